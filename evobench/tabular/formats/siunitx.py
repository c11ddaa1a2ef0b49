"""Numbers as the LaTeX package siunitx takes them: in \\num, and in a column of type S."""

import re
from decimal import Decimal

_DIGITS = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_EXPONENT = r"[eEdD]\s*(?P<{}>[-+]?\s*\d+)"
_NUMBER = re.compile(
    rf"(?P<value>[-+]?\s*{_DIGITS})\s*"
    rf"(?:\(\s*(?P<compact>{_DIGITS})\s*\)\s*"
    rf"|(?:{_EXPONENT.format('own')}\s*)?(?:\+-|\\pm|±)\s*(?P<separate>{_DIGITS})\s*)?"
    rf"(?:{_EXPONENT.format('exponent')})?"
)
_COMMAND = re.compile(
    r"\\(?:num|tablenum|SI|qty)(?![a-zA-Z])\s*(?:\[[^\[\]]*\])?\s*\{(?P<number>[^{}]*)\}"
)
# In a column of type S, commands and groups in braces may stand before the number.
_BEFORE_NUMBER = re.compile(r"(?:\s|\\[a-zA-Z]+(?:\[[^\[\]]*\])?|\{[^{}]*\})*+")


def with_plain_numbers(text: str) -> str:
    """Spell \\num{1.23(4)} as 1.23 ± 0.04. A number that is not understood keeps its command."""

    def plain(command: re.Match[str]) -> str:
        written = command["number"].replace("\\,", "").strip()
        if re.match(r"[eEdD]", written):
            written = f"1{written}"
        number = _NUMBER.fullmatch(written)
        return f"{{{_spelled(number)}}}" if number else command[0]

    return _COMMAND.sub(plain, text)


def in_column(text: str) -> str:
    """Return a cell of a column of type S, with its number spelled plainly."""
    before = _BEFORE_NUMBER.match(text)
    number = _NUMBER.match(text, before.end() if before else 0)
    if number is None:
        return text
    space = " " if number[0][-1].isspace() else ""
    return f"{text[: number.start()]}{_spelled(number)}{space}{text[number.end() :]}"


def _spelled(number: re.Match[str]) -> str:
    """Spell the number plainly, with a decimal point for a comma.

    An exponent at the end is that of both the value and its uncertainty.
    """
    parts = {
        name: re.sub(r"\s", "", part).replace(",", ".")
        for name, part in number.groupdict("").items()
    }
    value, uncertainty = parts["value"], parts["compact"] or parts["separate"]
    if parts["compact"].isdigit():  # it counts in the value's last digits
        decimals = len(value.partition(".")[2])
        uncertainty = f"{Decimal(uncertainty).scaleb(-decimals):f}"
    power = f"e{parts['exponent']}" if parts["exponent"] else ""
    value += f"e{parts['own']}" if parts["own"] else power
    return f"{value} ± {uncertainty}{power}" if uncertainty else value
