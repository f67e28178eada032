"""The RDF terms that Python has no type for. Each is a `str`, and equal to its text."""

import re
from typing import Self

from sparqal import _native

URL_OR_URN = re.compile(r"(https?://|urn:).", re.I)


def is_absolute_iri(text: str) -> bool:
    return ":" in text[1:] and not has_surrogates(text) and _native.is_valid_iri(text)


def has_surrogates(text: str) -> bool:
    return not text.isascii() and re.search(r"[\ud800-\udfff]", text) is not None


def reads_as_iri(text: str) -> bool:
    """Whether a table takes this plain string for an IRI."""
    return bool(URL_OR_URN.match(text)) and is_absolute_iri(text)


class _Text(str):
    __slots__ = ()

    def __new__(cls, text: str) -> Self:
        if not isinstance(text, str):
            raise TypeError(f"`{cls.__name__}` takes a string, not {text!r}")
        return super().__new__(cls, text)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str.__repr__(self)})"


class IRI(_Text):
    """An IRI, without angle brackets."""

    __slots__ = ()


class BlankNode(_Text):
    """A blank node. Its label means nothing outside its answer."""

    __slots__ = ()


class Term(_Text):
    """For `params`: a term as the source would spell it, such as `Term(":Harbour")`."""

    __slots__ = ()


class Literal(str):
    """A text with a language, or with a datatype whose value Python cannot hold.

    Two of them are equal only if their languages and datatypes are too.
    """

    datatype: IRI | None
    language: str | None

    def __new__(cls, text: str, datatype: str | None = None, language: str | None = None) -> Self:
        if datatype and language:
            raise ValueError("a literal has a datatype or a language, not both")
        literal = super().__new__(cls, text)
        literal.datatype = IRI(datatype) if datatype else None
        literal.language = language or None
        return literal

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Literal) and vars(self) != vars(other):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def __repr__(self) -> str:
        more = f"language={self.language!r}" if self.language else f"datatype={self.datatype!r}"
        return f"Literal({str.__repr__(self)}, {more})"
