"""The `chapter` of a homework notebook."""

from credit_lib.report.chapter import Chapter
from credit_lib.spec import load_paper


class Homework(Chapter):
    """A chapter's printed numbers and answer cells. It has no parameters, and shows nothing."""

    def __init__(self, name: str) -> None:
        self._open(load_paper(name), moved=())
