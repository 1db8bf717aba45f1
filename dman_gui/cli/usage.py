"""Typer's own words, in help and in usage errors, put into the user's language.

Typer has no catalogue that DMAN could add to, so its English is recognised by pattern. A text
that no pattern fits, as from another version of Typer, is shown in English.
"""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import typer
from typer.core import TyperCommand, TyperGroup

from dman_gui.cli.terminal import notify
from dman_gui.language import ENGLISH, N_, current_language, tr

# Typer does not export this class, and its module differs between versions.
if TYPE_CHECKING:
    UsageError = typer.BadParameter
else:
    UsageError = typer.BadParameter.__base__

_HELP_PHRASES = {
    r"^Usage: ": N_("Usage: "),
    r"^Arguments:$": N_("Arguments:"),
    r"^Options:$": N_("Options:"),
    r"^Commands:$": N_("Commands:"),
    r"Show this message and exit\.": N_("Show this message and exit."),
    r"\[required\]": N_("[required]"),
    r"\[default:\s": N_("[default: "),
}
_ERROR_PHRASES = {
    r"^Missing argument (?P<name>.+)\.$": N_("Missing argument {name}."),
    r"^No such command (?P<name>'.*?')\.": N_("No such command {name}."),
    r"^No such option:? (?P<name>\S+)": N_("No such option: {name}"),
    r" \(Possible options: (?P<names>.+)\)$": N_(" (Possible options: {names})"),
    r" Did you mean (?P<names>.+)\?$": N_(" Did you mean {names}?"),
    r"^Option (?P<name>\S+) requires an argument\.$": N_("Option {name} requires an argument."),
    r"^Option (?P<name>\S+) does not take a value\.$": N_("Option {name} does not take a value."),
    r"^Got unexpected extra argument\S* (?P<words>.+)$": N_("Unexpected arguments: {words}"),
    r"^Invalid value for (?P<name>.+?): ": N_("Invalid value for {name}: "),
    r"(?:Value error, )?(?P<value>'[^']*') is not one of (?P<names>.+)\.$": N_(
        "{value} is not one of {names}."
    ),
    r"(?:Value error, )?(?P<value>'[^']*') does not match the formats? .+": N_(
        "{value} is not a date such as 2026-01-31."
    ),
    r"Input should be a valid (?:number|integer).*|'[^']*' is not a valid (?:float|int).*": N_(
        "a number is needed."
    ),
    r"Input should be greater than or equal to (?P<limit>\S+)": N_("it must be at least {limit}."),
    r"Input should be less than or equal to (?P<limit>\S+)": N_("it must be at most {limit}."),
}


class TranslatedCommand(TyperCommand):
    """A command whose help has its headings in the user's language."""

    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx), _HELP_PHRASES)


class TranslatedGroup(TyperGroup):
    """The same for `dman` itself."""

    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx), _HELP_PHRASES)


def report_usage_error(error: UsageError) -> None:
    if error.ctx is not None:
        hint = tr("Try '{command} -h' for help.").format(command=error.ctx.command_path)
        notify([_translated(error.ctx.get_usage(), _HELP_PHRASES), hint, ""])
    cause = _translated(error.format_message(), _ERROR_PHRASES)
    notify([tr("Error: {cause}").format(cause=cause)])


def _translated(text: str, phrases: Mapping[str, str]) -> str:
    if current_language() == ENGLISH:
        return text
    for pattern, phrase in phrases.items():
        for found in reversed(list(re.finditer(pattern, text, re.MULTILINE))):
            translation = tr(phrase).format_map(found.groupdict())
            text = text[: found.start()] + translation + text[found.end() :]
    return text
