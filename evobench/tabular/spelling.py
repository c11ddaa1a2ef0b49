"""How tables spell numbers, marks and captions. Every reader of tables goes by these."""

import re
from functools import lru_cache

# What a PDF's text has in place of a character that its font does not name.
GLYPH = r"(?:\(cid:\d+\)|[\x00-\x08\x0e-\x1f\ufffd\ue000-\uf8ff])"

_POWER = r"(?:\{ ?[-+]? ?\d+ ?\}|\([-+]?\d+\)|[-+]? ?\d+)"
_TIMES_TEN = rf" ?[xX×*·∙⋅] ?10(?:(?:\^|\*\*) ?{_POWER}| ?- ?\d+(?![\d.,])|\+?\d+)"
_EXPONENT = rf"(?: ?[eE] ?\^?{_POWER}|{_TIMES_TEN})"
_DIGITS = r"(?:\d(?:[\d.,']|_(?=\d))*|\.\d+)"
NUMBER = rf"[-+]?(?:10\^{_POWER}|{_DIGITS}{_EXPONENT}?)"
SPACED_NUMBER = rf"(?:[-+] ?)?(?:10\^{_POWER}|{_DIGITS}(?: \d[\d.,]*){{0,6}}{_EXPONENT}?)"
PLUS_MINUS = r"(?:±|\+/?-)"

_SIGNS = r"[-+=≈~∼≃≅≡*†‡§¶#!↑↓↔⇑⇓•∘◦○●⊕⊖⊙▲▼△▽★⋆∗✓]"
_RAISED_MARK = rf"[\^_]\{{(?:\(?{_SIGNS}{{1,3}}\)?|[a-z,]{{1,5}}|[A-Z])\}}"
MARK = rf"(?:{_SIGNS}|\({_SIGNS}\)|\[{_SIGNS}\]|{_RAISED_MARK})"
_GAP = r"(?:-+|/|\\|n/?a|n\.a\.?|#n/a|nan|null|none|not reached|[.·…] ?[.·] ?[.·])"
_NO_NUMBER = r"(?:n/?a|nan)"
MISSING = re.compile(
    rf"|{_GAP}(?: ?± ?{_GAP}| ?\({_GAP}\))?"
    rf"|(?:{_NO_NUMBER}(?: ?\((?:{_NO_NUMBER}|0)\))?|\({_NO_NUMBER}\))(?: ?{MARK})?",
    re.I,
)

_STARTS_NUMBER = re.compile(rf"(?:[*(±<≤>≈~ ]|\+/?-)*(?:[-+]|{GLYPH})? ?[.,]?\d")
_CAPTION = re.compile(
    r"[#*_ ]*(?:table\.?|tab\.|tabla|tabela|表) ?"
    r"((?-i:[A-Z][.-][IVXL]+\b)|(?-i:[A-Z][.-]?)?\d+(?:\.\d+)?(?-i:[a-z]\b)?"
    r"|(?-i:[IVXL]+\b))[*_]*(?:$| ?[.:|\-(]| +(?-i:[^a-z ])| continued|[\u4e00-\u9fff])",
    re.I,
)


@lru_cache(maxsize=2**16)
def looks_numeric(text: str) -> bool:
    """Say whether a cell is meant as a number, even one that cannot be read."""
    if not _STARTS_NUMBER.match(text):
        return "\\" in text and re.search(r"\d\.\d", text) is not None
    if re.search(r"\d[.,]\d|\\", text):
        return True
    return not re.search(r"[^\W\d_]{2}|\d[- ]?[dD]\)?$", re.sub(rf"{GLYPH}|(?i:nan)", "", text))


def is_whole(text: str) -> bool:
    return re.fullmatch(r"\d{1,9}(?:[.,]0)?", text) is not None


def is_marks(text: str) -> bool:
    return re.fullmatch(rf"(?:{MARK} ?){{1,4}}", text) is not None


def is_verdict(text: str) -> bool:
    """Say whether the text is a word that stands for a mark, as Yes and Rejected do."""
    verdict = r"(?i)yes|no|true|false|(?:not )?(?:rejected|accepted|significant)"
    return re.fullmatch(verdict, text) is not None


def is_bracketed(text: str) -> bool:
    """Say whether the text is a std that stands apart from its mean: (0.3) or ±0.3."""
    return looks_numeric(text) and re.match(rf"\**(?:\(|{PLUS_MINUS})", text) is not None


def caption_number(text: str) -> str:
    """Return a caption's number: '5' for 'Table 5: Results', but '' for 'Table 5 shows'."""
    found = _CAPTION.match(text)
    return found[1] if found else ""
