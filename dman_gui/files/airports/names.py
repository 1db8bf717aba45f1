"""The names that DMAN itself gives to airports. Unlike a user's own, they can be translated."""

from dman_gui.model.messages import Message

ASSUMED_NAME = Message("airport-name.assumed", "Assumed from the list")
_NAMES = (
    ASSUMED_NAME,
    Message("airport-name.zspd", "Shanghai Pudong, northbound"),
    Message("airport-name.kewr", "Newark (assumed rules)"),
)


def translatable_name(name: str) -> str:
    """A file holds only the English, so the message is found again from that."""
    return next((message for message in _NAMES if message == name), name)
