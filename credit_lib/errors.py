"""The error that stands for a user's mistake."""


class InputError(ValueError):
    """A file, parameter or argument cannot be used. The message names it and the cause.

    The command line prints the message alone and exits 2, even when a notebook cell raised it.
    """
