"""The RDF terms that Python has no type for. Each is a `str`, and equal to its text."""

import re
from typing import Self

_URL_OR_URN = re.compile(r'(https?://|urn:)[^\x00-\x20<>"{}|^`\\]+', re.I)


def reads_as_iri(text: str) -> bool:
    """Whether a table takes this plain string for an IRI."""
    return bool(_URL_OR_URN.fullmatch(text))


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
    """A text with a language, or with a datatype whose value Python cannot hold."""

    datatype: IRI | None
    language: str | None

    def __new__(cls, text: str, datatype: str | None = None, language: str | None = None) -> Self:
        if datatype and language:
            raise ValueError("a literal has a datatype or a language, not both")
        literal = super().__new__(cls, text)
        literal.datatype = IRI(datatype) if datatype else None
        literal.language = language or None
        return literal

    def __repr__(self) -> str:
        more = f"language={self.language!r}" if self.language else f"datatype={self.datatype!r}"
        return f"Literal({str.__repr__(self)}, {more})"
