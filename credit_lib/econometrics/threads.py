"""Spreads NumPy work over a few threads. The results do not depend on how many there are."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_WORTH_THREADS = 100_000
_MOST_THREADS = 4


def spread(function: Callable[[Item], Answer], items: Iterable[Item], rows: int) -> list[Answer]:
    """`function` of each item, in order. `rows` is the size of the data that they work on."""
    if rows < _WORTH_THREADS:
        return [function(item) for item in items]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        return list(pool.map(function, items))
