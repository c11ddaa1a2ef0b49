"""The text that a piece of LaTeX prints. Nothing is run."""

import re

from evobench.inputs.numbers import plain_characters
from evobench.tabular.formats import siunitx

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"  # braces, four deep
OPTION = r"(?:\s*\[[^\[\]]*\])"
BOLD = r"\\(?:textbf|mathbf|bf|bfseries|bm|pmb|boldsymbol|boldmath|fontseries\{bx?\})(?![a-zA-Z])"

# Commands by the number of their arguments that print nothing.
_SILENT_ARGUMENTS = {
    1: "cellcolor rowcolor color textcolor colorbox phantom hphantom vphantom hspace vspace label "
    "cite citep citet ref footnote tnote rotatebox raisebox scalebox parbox cline hhline "
    "cmidrule noalign arrayrulecolor rowfont Xhline Xcline cdashline tabincell addvspace "
    "fontseries sisetup SetCell SetRow includegraphics bibliography bibliographystyle",
    2: "multirow rule resizebox fontsize setlength renewcommand",
    3: "specialrule",
}
_ONLY_OPTIONS = "(?:top|mid|bottom)rule|addlinespace|makecell|shortstack|thead|makebox|bigstrut"


def _silent(names: str, count: int) -> str:
    command = rf"\\(?:{'|'.join(names.split())})(?![a-zA-Z])\*?(?:\([lr]*\))?"
    arguments = rf"(?:{OPTION}*\s*(?:{GROUP}|\*)){{{count}}}"
    if count == 2:  # \multirow{2}{*}[1ex]{text}
        arguments += f"{OPTION}?"
    return command + arguments


_SILENT = re.compile(
    "|".join(
        [
            *(_silent(names, count) for count, names in _SILENT_ARGUMENTS.items()),
            rf"\\begin\{{\w+\*?\}}{OPTION}?(?:{GROUP})?|\\end\{{\w+\*?\}}",
            rf"\\(?:{_ONLY_OPTIONS}){OPTION}{{0,2}}",
        ]
    )
)
_FORMATTING = re.compile(
    r"text(?:bf|it|rm|sf|tt|sc|sl|up|normal)?|math(?:bf|it|rm|sf|tt|cal|bb|normal)|"
    r"(?:bf|md)(?:series)?|(?:it|sc|sl|up)(?:shape)?|(?:rm|sf|tt)(?:family)?|em|emph|bm|pmb|hl|"
    r"bold(?:symbol|math)|u?u?line|underline|[mhf]box|ensuremath|operatorname|left|right|"
    r"tiny|(?:script|footnote|normal)size|small|[lL]arge|centering|ragged(?:left|right)|"
    r"(?:display|text|script)style|h(?:dash)?line|strut|relax|protect|xspace|selectfont|"
    r"arraybackslash|smash|h?fill?|footnotemark|"
    # Names that authors give to their own emphasis.
    r"(?:second)?best|bold|first|second|third|win(?:ner)?|highlight|red|blue|gr[ae]y"
)
_SYMBOLS = {
    "pm": "±", "textpm": "±", "times": "×", "texttimes": "×", "cdot": "·", "approx": "≈",
    "thickapprox": "≈", "simeq": "≈", "sim": "∼", "equiv": "=", "dagger": "†", "dag": "†",
    "ddagger": "‡", "ddag": "‡", "ast": "*", "star": "*", "uparrow": "↑", "downarrow": "↓",
    "leftrightarrow": "↔", "bullet": "•", "circ": "∘", "blacktriangle": "▲", "triangle": "△",
    "blacktriangledown": "▼", "triangledown": "▽", "oplus": "⊕", "ominus": "⊖", "odot": "⊙",
    "S": "§", "infty": "∞", "textminus": "-", "textendash": "-", "textemdash": "-",
    "textless": "<", "textgreater": ">", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥",
    "textbar": "|", "mu": "μ", "sigma": "σ", "alpha": "α", "textsuperscript": "^",
    "textsubscript": "_", "quad": " ", "qquad": " ", "newline": " ", "linebreak": " ", "par": " ",
    "textasciitilde": "∼", "diagbox": "", "backslashbox": "",
}  # fmt: skip
_UNDERSCORE = "\ue003"  # stands for a printed underscore while the markup is taken out


def from_latex(text: str) -> str:
    """Return the text that the LaTeX prints.

    Scripts stay as ^{...} and _{...}. A macro that is not known stays as it is written.
    """
    text = _SILENT.sub("", siunitx.with_plain_numbers(text))
    text = re.sub(r"\\\\(?:\[[^\]]*\])?|\\[ ;:]|~", " ", text)
    text = re.sub(r"\\[,!/-]", "", text).replace("\\_", _UNDERSCORE)
    text = re.sub(r"(?<!\\)\$([^$]*)\$", _math, text)
    text = re.sub(r"\\([a-zA-Z]+)\s*", _macro, text)
    text = re.sub(r"\^\s*([^\s{\\])", r"^{\1}", text)
    text = re.sub(r"\\[()]|(?<!\\)\$", "", text)
    text = _without_braces(re.sub(r"\\([%&#$])", r"\1", text))
    text = re.sub("-{2,3}", "-", text).replace(_UNDERSCORE, "_")
    text = re.sub(r"[\^_]\{\s*\}", "", text)
    return " ".join(plain_characters(text).split())


def _math(found: re.Match[str]) -> str:
    """Return a formula without its spaces, which converters of PDFs put between all characters."""
    math = re.sub(r"(?<![a-zA-Z])\s+|\s+(?![a-zA-Z])", "", found[1])
    return re.sub(r"_(\w)", r"_{\1}", math)


def _macro(found: re.Match[str]) -> str:
    if found[1] in _SYMBOLS:
        return _SYMBOLS[found[1]]
    return "" if _FORMATTING.fullmatch(found[1]) else f"\\{found[1]} "


def _without_braces(text: str) -> str:
    """Remove all braces but those of a superscript or a subscript."""
    kept: list[str] = []
    are_scripts: list[bool] = []  # for each brace that is open
    previous = ""
    for character in text:
        is_kept = True
        if character == "{":
            is_kept = previous in ("^", "_")
            are_scripts.append(is_kept)
        elif character == "}":
            is_kept = bool(are_scripts) and are_scripts.pop()
        if is_kept:
            kept.append(character)
        if not character.isspace():
            previous = character
    return "".join(kept)
