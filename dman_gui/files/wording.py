"""The separators that the messages of several readers share."""

from dman_gui.model.messages import Message

CLAUSES = Message("separator.clauses-comma", ", ")
"""Between clauses. Chinese has another comma for this than between the items of a list."""
SEMICOLON = Message("separator.clauses-semicolon", "; ")
SENTENCES = Message("separator.full-stop", ". ")
