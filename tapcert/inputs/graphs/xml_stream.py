"""What the readers of XML share: a streaming parser that has limits and expands no entity."""

import re
from abc import ABC, abstractmethod
from xml.parsers import expat

from tapcert.errors import InputError, shown
from tapcert.inputs.text import line_at
from tapcert.model.limits import MAX_EDGES, MAX_NODES, at_most

_OWN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][\w.:-]{0,200});")
_ROOT = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*+)?>)*+"
    r"<(?:[\w.-]++:)?([\w.-]++)(?=[\s>]|/>)",
    re.S | re.I,
)


def root_element(text: str) -> str | None:
    """The name of the first element, without its prefix, if the text starts as XML does."""
    found = _ROOT.match(text)
    return found[1] if found else None


class XmlReader(ABC):
    """`text` gathers character data until a handler empties it."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self._skipped_lines = 0
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self.start
        self._parser.EndElementHandler = self.end
        self._parser.CharacterDataHandler = self.text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._refuse_entity

    @abstractmethod
    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...

    def parse(self, text: str) -> None:
        at_most(MAX_NODES, text.count("<node "), "nodes")
        at_most(MAX_EDGES, text.count("<edge "), "edges or links")
        # Behind a DTD that it does not fetch, expat drops an unknown entity from an id in silence.
        if "<!DOCTYPE" in text and (entity := _OWN_ENTITY.search(text)):
            raise _no_entities(line_at(text, entity.start()), entity[1])
        body = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(body))
        try:
            self._parser.Parse(body, True)
        except expat.ExpatError as error:
            line = error.lineno + self._skipped_lines
            raise InputError(
                f"line {line}: malformed XML: {expat.ErrorString(error.code)}"
            ) from None

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def required(self, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise InputError(f"line {self.line}: the attribute {shown(name)} is missing")
        return attributes[name].strip()

    def gathered(self) -> str:
        return "".join(self.text).strip()

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise _no_entities(self.line, name)


def _no_entities(line: int, name: str) -> InputError:
    return InputError(f"line {line}: XML entities such as {shown(name)} are not allowed")
