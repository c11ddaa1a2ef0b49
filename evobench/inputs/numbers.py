"""Numbers as people write them: 3e5, 300,000, −12 569.5, 1.2×10^-5."""

import re
import unicodedata
from decimal import Decimal

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒﹣", "-") | dict.fromkeys("\u200b\u200e\u2060\xad"))
# Some fonts give their minus the code of a soft hyphen. Only after a letter, and before no digit,
# does one mark where a word may be broken.
_SOFT_MINUS = re.compile(r"(?<![^\W\d_])\xad|\xad(?= ?\.?\d)")
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER = re.compile(
    r"\s*(?:[x×*·∙⋅]\s*10\s*(?:\^|\*\*|(?=-))|[eE])\s*[{(]?\s*([-+]?)\s*(\d+)[})]?$"
)
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)", re.ASCII)
_GROUPED = r"[-+]?[1-9]\d{{0,2}}([{marks}])\d{{3}}(\1\d{{3}})*({point}\d*)?"


def plain_characters(text: str) -> str:
    """Replace typographic dashes, spaces, superscripts and full-width forms by ASCII."""
    if text.isascii():
        return text.strip()
    text = _SOFT_MINUS.sub("-", text)
    text = _SUPERSCRIPTS.sub(lambda power: "^" + power.group(), text)
    return unicodedata.normalize("NFKC", text).translate(_DASHES).replace("’", "'").strip()


def canonical(text: str, *, decimal_comma: bool = False) -> str:
    """Return the number in Python's spelling with its printed digits, or raise a ValueError."""
    digits = re.sub(r"^([-+]?)10\^", r"\g<1>1x10^", plain_characters(text))
    exponent = ""
    if power := _POWER.search(digits):
        digits, exponent = digits[: power.start()], f"e{power[1]}{power[2]}"
    digits = re.sub(r"^([-+]) ", r"\1", digits)
    point, comma = (",", ".") if decimal_comma else (".", ",")
    # Typeset tables group the decimals too: 12 569.486 6
    digits = re.sub(rf"[{point}](\d{{3}} )+\d{{1,3}}$", lambda m: m[0].replace(" ", ""), digits)
    if grouped := re.fullmatch(_GROUPED.format(marks=f"{comma} _'", point=f"[{point}]"), digits):
        digits = digits.replace(grouped[1], "")
    if comma in digits or not _PLAIN.fullmatch(digits := digits.replace(point, ".")):
        hint = "; write decimals with a point" if re.search(r"\d,\d", digits) else ""
        raise ValueError(f"'{text}' is not a number{hint}")
    if len(exponent) > 6 or abs(float(digits + exponent)) == float("inf"):
        raise ValueError(f"'{text}' is beyond the range of a float")
    return digits + exponent


def whole(text: str) -> int:
    """Return the integer that `text` spells, or raise a ValueError."""
    spelled = canonical(text)
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", spelled):
        raise ValueError(f"'{text}' could be a decimal or thousands; leave out the point")
    number = Decimal(spelled)
    if number != number.to_integral_value():
        raise ValueError(f"must be a whole number, not {text}")
    return int(number)
