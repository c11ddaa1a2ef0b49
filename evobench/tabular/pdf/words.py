"""Join pieces into words, with their powers and subscripts, and words into runs."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from evobench.inputs.numbers import plain_characters
from evobench.tabular.pdf.geometry import Text, joined
from evobench.tabular.pdf.glyphs import TOUCHING

# All in ems.
_RUN_GAP = 0.9  # the gutter between two columns of a page is wider
_STRETCHED_GAP = 2.0  # justified prose may have so much between two words
_UNEVEN = 1.5  # a stretched space may be so many times the space before it
_OVERLAP = 0.6
_MORE_OVERLAP_IN_SCRIPT = 1
_SAME_BASE = 0.12
_SCRIPT_GAP = 0.3
_MORE_GAP_IN_SCRIPT = 0.2
_HIGHEST_FULL_SIZE, _LOWEST_FULL_SIZE = 0.5, 0.35
_LOWERED = 0.06  # small type is a subscript only if it stands this low
_HIGHEST_SCRIPT, _LOWEST_SCRIPT = 0.62, 0.42
_RAISED = 0.22  # type of full size is a power only if it stands this high
_SCRIPT_SIZE = 0.9
_SLASHES = str.maketrans("∕⁄⧵∖", "////")
_BAND = 6.0  # points; runs are kept by the band of their baseline, to be found quickly
_LATEST_RUNS = 3  # of a band, which a piece may continue
_SAME_SIZE = 0.1  # points


@dataclass(slots=True)
class _Run:
    """A run that is being built from the left."""

    base: float
    size: float
    right: float
    words: list[Text] = field(default_factory=list)
    script: str = ""  # '^' or '_' while its last word has one open


def text_runs(pieces: list[Text]) -> list[Text]:
    """Return the runs of the pieces, from the top down.

    They are joined by their places alone, as a file may draw a word's parts at different times.
    """
    runs: list[_Run] = []
    bands: defaultdict[tuple[int, bool], list[_Run]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.left):
        band, reach = int(piece.base // _BAND), 1 + int(piece.size // _BAND)
        best, best_cost = None, float("inf")
        for near in range(band - reach, band + reach + 1):
            for run in bands.get((near, piece.hidden), ())[-_LATEST_RUNS:]:
                if (cost := _cost(run, piece)) < best_cost:
                    best, best_cost = run, cost
        if best is None:
            best = _Run(piece.base, piece.size, piece.left)
            runs.append(best)
            bands[band, piece.hidden].append(best)
        _add(best, piece)
    finished = [joined(words) for run in runs if (words := _finished(run))]
    return sorted(finished, key=lambda run: (run.base, run.left))


def _cost(run: _Run, piece: Text) -> float:
    """Return how badly the piece continues the run, or infinity if it cannot."""
    em = max(run.size, piece.size)
    gap, shift = (piece.left - run.right) / em, (piece.base - run.base) / em
    most_overlap, script_gap = _OVERLAP, _SCRIPT_GAP
    if run.script:
        most_overlap += _MORE_OVERLAP_IN_SCRIPT
        script_gap += _MORE_GAP_IN_SCRIPT
    if not -most_overlap < gap < _STRETCHED_GAP:
        return float("inf")
    if abs(shift) <= _SAME_BASE:
        fits = gap < _RUN_GAP or _is_stretched_prose(run, piece)
    elif piece.size < _SCRIPT_SIZE * run.size:
        fits = gap < script_gap and -_HIGHEST_SCRIPT < shift < _LOWEST_SCRIPT
    else:
        fits = gap < _SCRIPT_GAP and -_HIGHEST_FULL_SIZE < shift < _LOWEST_FULL_SIZE
    return max(gap, 0) + abs(shift) if fits else float("inf")


def _is_stretched_prose(run: _Run, piece: Text) -> bool:
    """Say whether the gap before the piece is a space of justified prose.

    Justifying stretches all the spaces of a line alike. A gutter is far wider than they are.
    """
    if len(run.words) < 2 or abs(piece.size - run.size) >= _SAME_SIZE:
        return False
    before, last = run.words[-2:]
    is_alike = piece.left - run.right < _UNEVEN * (last.left - before.right)
    return is_alike and _is_word(last.text) and _is_word(piece.text)


def _is_word(text: str) -> bool:
    return (
        text.rstrip(",.;").isalpha()
        and text.islower()
        and text not in ("ave", "avg", "std", "mean")
    )


def _script(run: _Run, piece: Text) -> str:
    """Return '^' if the piece is a superscript, '_' if it is a subscript, and else ''."""
    shift = (piece.base - run.base) / run.size
    if piece.size < _SCRIPT_SIZE * run.size:
        if shift < -_SAME_BASE:
            return "^"
        return "_" if shift > _LOWERED else ""
    follows_ten = run.script == "^" or run.words[-1].text.endswith("10")
    return "^" if shift < -_RAISED and follows_ten else ""


def _add(run: _Run, piece: Text) -> None:
    script = _script(run, piece) if run.words else ""
    touches = piece.left - run.right < TOUCHING * max(run.size, piece.size)
    if run.script == "_" and script == "^" and re.search(r"[x×] ?10[-−\d]*$", run.words[-1].text):
        script = "_"  # the power of a lowered std
    if run.script and script != run.script:
        run.words[-1].text += "}"
    if run.words and (touches or script):
        word = run.words[-1]
        if piece.text[0].isdigit() and not script and not any(map(str.isdigit, word.text)):
            word.bold = piece.bold  # a sign may come from a font that has no bold
        opening = f"{script}{{" if script and script != run.script else ""
        word.text += opening + piece.text
        word.right = max(word.right, piece.right)
    else:
        run.words.append(piece)
    if not script and piece.size > run.size / _SCRIPT_SIZE:
        word = run.words[-1]
        word.base, word.size = piece.base, piece.size
        run.base, run.size = piece.base, piece.size
    run.script, run.right = script, max(run.right, piece.right)


def _finished(run: _Run) -> list[Text]:
    if run.script:
        run.words[-1].text += "}"
    for word in run.words:
        if not word.text.isascii():
            word.text = plain_characters(word.text.translate(_SLASHES))
            word.text = re.sub(r"(?<=\d[eE])þ(?=\d)", "+", word.text)  # as Elsevier spells it
        if "^" in word.text:  # a mark that follows a power is raised with it
            word.text = re.sub(r"(10\^\{[-+]?\d+)([^\d{}]+)\}", r"\1}^{\2}", word.text)
    return [word for word in run.words if word.text]
