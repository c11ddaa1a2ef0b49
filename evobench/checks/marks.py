"""What a mark of significance says. Whom a sign favours differs from paper to paper."""

import re
from enum import Enum


class Mark(Enum):
    PLUS = "+"
    TIE = "="
    MINUS = "-"
    REJECTED = "rejected"  # a difference, in either direction
    KEPT = "not rejected"

    @property
    def is_significant(self) -> bool:
        return self not in (Mark.TIE, Mark.KEPT)


_SPELLINGS = {
    Mark.PLUS: r"[+↑⊕▲]|w(?:in)?",
    Mark.TIE: r"[=≈~∼≃≅≡↔⊙]|t(?:ie)?",
    Mark.MINUS: r"[-↓⊖▼]|l(?:oss|ose)?",
    Mark.REJECTED: r"reject(?:ed)?|yes|1",
    Mark.KEPT: r"not ?rejected|accept(?:ed)?|retain(?:ed)?|no|0",
}


def mark_of(printed: str) -> Mark | None:
    """Return what a mark says, or None if only its paper can explain it, as with a dagger."""
    text = re.sub(r"[\^_{}()\[\]]", "", printed).strip().lower()
    return next((mark for mark, words in _SPELLINGS.items() if re.fullmatch(words, text)), None)
