"""The errors that the command line reports without a traceback."""

import difflib


class InputError(ValueError):
    """A file, parameter or argument cannot be used. The message names it and the cause.

    The command line prints the message alone and exits 2, even when a notebook cell raised it.
    """

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows: the message alone."""
        return [f"InputError: {self}"]


class ChapterError(RuntimeError):
    """A chapter or the site failed to build. The command line exits 1."""


def nearest(word: str, choices: list[str]) -> str:
    """A sentence that offers the closest choice, and lists them all."""
    close = difflib.get_close_matches(word.lower(), choices, n=1)
    offer = f"Did you mean {close[0]}? " if close else ""
    return f"{offer}The choices are: {', '.join(choices) or 'none'}."
