"""The errors that the command line reports without a traceback."""


class InputError(ValueError):
    """A file, parameter or argument cannot be used. The message names it and the cause.

    The command line prints the message alone and exits 2, even when a notebook cell raised it.
    """


class ChapterError(RuntimeError):
    """A chapter or the site failed to build. The command line exits 1."""
