"""What a reader dropped, could not match or left unused, on its way to `Source.notes`."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_OPEN: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def add(sentence: str) -> None:
    """Note something about the input that is being read. A repeated sentence is kept once."""
    said, sentence = _OPEN.get(), printable(sentence)
    if said is not None and sentence not in said:
        said.append(sentence)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Gather what is noted inside the block. An enclosing block does not get it as well."""
    said: list[str] = []
    token = _OPEN.set(said)
    try:
        yield said
    finally:
        _OPEN.reset(token)


def count(number: int, noun: str) -> str:
    """Such as "1 row" or "2,500 rows"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def printable(text: str) -> str:
    """The text with a question mark for each control character or undecodable byte."""
    return "".join(character if character.isprintable() else "?" for character in text)
