"""Read YAML without guessing types, and remember the line of every key.

PyYAML would read `010` as 8, `NO` as false and `3e5` as text. Here every scalar stays text until
the schema says what it should be.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.text import read_text

Location = tuple[str | int, ...]

_STANDARD_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|seq|map|timestamp|value)")
_LOOK_ALIKES = {
    "：": "a full-width colon (：); type ': '",
    "，": "a full-width comma (，); type ','",
    "\t": "a tab; YAML needs spaces",
    "\u3000": "a full-width space; type plain spaces",
    "–": "a typographic dash (–); type '-'",
    "−": "a typographic minus (−); type '-'",
    "“": "typographic quotes (“); type plain ones",
}


class Unquoted(str):
    """A scalar written without quotes, which may be meant as a number or a truth value."""


@dataclass
class Document:
    """Plain data, and where each part of it was written."""

    data: Any
    name: str = "config"
    lines: dict[Location, int] = field(default_factory=dict)
    text: str = ""

    def fault(self, location: Location, message: str) -> InputError:
        """Return an error that names the file, the line and the key."""
        if self.data is not None:
            location = self._as_written(location)
        known = location
        while known and known not in self.lines:
            known = known[:-1]
        line = self.lines.get(known)
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
        parts = [f"{self.name}, line {line}" if line else self.name, key.lstrip("."), message]
        return InputError(": ".join(filter(None, parts)) + self.look_alike(line))

    def _as_written(self, location: Location) -> Location:
        """Return the location without the steps that a shorthand added, such as a list of one."""
        written: list[str | int] = []
        value = self.data
        for part in location:
            if isinstance(value, list | tuple) and isinstance(part, int):
                value = value[part]
            elif isinstance(value, Mapping) and not isinstance(part, int):
                value = value.get(part)
            else:
                continue
            written.append(part)
        return tuple(written)

    def look_alike(self, line: int | None) -> str:
        """Name a character near `line` that only looks like YAML's punctuation."""
        if line is not None:
            for number in (line, line - 1):
                text = "".join(self.text.split("\n")[max(number - 1, 0) : number])
                # A dash inside a number is read rightly, so it is not the cause.
                text = re.sub(r"[–−](?=\d)|#.*", "", text)
                for character, description in _LOOK_ALIKES.items():
                    if character in text:
                        return f" (line {number} has {description})"
        return ""


def read_yaml(path: Path) -> Document:
    return parse_yaml(read_text(path, limits.CONFIG_BYTES), str(path))


def parse_yaml(text: str, name: str) -> Document:
    # Text copied from a web page indents with no-break spaces; tabs after a line's first
    # character separate as spaces do.
    text = text.replace("\xa0", " ").replace("\u200b", "")
    text = re.sub(r"(?m)(?<=\S)[ ]*\t[ \t]*|^[ \t]+$", " ", text)
    document = Document(None, name, {(): 1}, text)
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        start = error.context_mark.line + 1 if error.context_mark else line
        context = f"{error.context} at line {start}, " if error.context and start != line else ""
        hint = document.look_alike(line) or document.look_alike(start)
        raise InputError(f"{name}, line {line}: {context}{error.problem}{hint}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"{name}, line {line}: a control character; delete it") from None
    except RecursionError:
        raise InputError(f"{name}: nested deeper than the limit of {limits.YAML_DEPTH}") from None
    except (ValueError, OverflowError) as error:  # an escape such as "\U99999999"
        raise InputError(f"{name}: a bad escape in a quoted text ({error})") from None
    if root is None:
        raise InputError(f"{name} is empty")
    document.data = _Builder(document).build(root, ())
    return document


class _Builder:
    """Turns nodes into plain data, counting as aliases are expanded."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.values = 0

    def build(self, node: yaml.Node, location: Location) -> Any:
        self._count(len(location))
        if not _STANDARD_TAG.fullmatch(node.tag):
            raise self.document.fault(location, f"the tag {node.tag} is not supported")
        if isinstance(node, yaml.ScalarNode):
            if node.tag.endswith(":null"):
                return None
            return node.value if node.style else Unquoted(node.value)
        if isinstance(node, yaml.SequenceNode):
            entries = {i: (item, item) for i, item in enumerate(node.value)}
            return list(self._children(entries, location).values())
        return self._children(self._entries(node, location, len(location)), location)

    def _children(
        self, entries: dict[Any, tuple[yaml.Node, yaml.Node]], location: Location
    ) -> dict[Any, Any]:
        children = {}
        for key, (written, value) in entries.items():
            self.document.lines[(*location, key)] = written.start_mark.line + 1
            children[key] = self.build(value, (*location, key))
        return children

    def _entries(
        self, node: yaml.Node, location: Location, depth: int
    ) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        """Return a mapping's entries. Its own keys override those that it merges with `<<`."""
        if not isinstance(node, yaml.MappingNode):
            raise self.document.fault(location, "<< merges mappings only")
        own: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        merged: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            self._count(depth)
            if not isinstance(key, yaml.ScalarNode):
                raise self.document.fault(location, "a key must be a word; quote text with braces")
            if key.tag.endswith(":merge"):
                for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    merged = self._entries(source, location, depth + 1) | merged
            elif key.value in own:
                first = own[key.value][0].start_mark.line + 1
                self.document.lines[(*location, key.value)] = key.start_mark.line + 1
                raise self.document.fault(
                    (*location, key.value), f"this key is given twice, first on line {first}"
                )
            else:
                own[key.value] = (key, value)
        return merged | own

    def _count(self, depth: int) -> None:
        self.values += 1
        if self.values > limits.YAML_VALUES:
            raise InputError(
                f"{self.document.name}: more than the limit of {limits.YAML_VALUES:,} values, "
                "with its aliases expanded"
            )
        if depth > limits.YAML_DEPTH:
            raise InputError(
                f"{self.document.name}: nested deeper than the limit of {limits.YAML_DEPTH}; "
                "does an alias contain itself?"
            )
