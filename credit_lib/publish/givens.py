"""The numbers that an exercise gives, drawn afresh for each student."""

import hashlib
import json
import re
from decimal import Decimal

from credit_lib.errors import InputError

_NUMBER = r"(-?\d[\d_]*(?:\.\d+)?)"
_GIVEN = re.compile(rf"(\w+) = {_NUMBER} +# {_NUMBER} to {_NUMBER} by {_NUMBER}\b(.*)")


def drawn(source: str, *key: object) -> str:
    """A `given` cell with each value drawn from its range. The draw depends on `key` alone."""
    lines = [line for line in source.splitlines() if line.strip()]
    return "\n".join(line if line.startswith("#") else _drawn(line, key) for line in lines)


def _drawn(line: str, key: tuple[object, ...]) -> str:
    found = _GIVEN.fullmatch(line.rstrip())
    low, high, step = map(Decimal, found.group(3, 4, 5) if found else "100")
    if not found or step <= 0 or high < low:
        raise InputError(f"a given is written 'name = 2  # 1 to 5 by 0.5'; got {line!r}")
    chance = int.from_bytes(hashlib.sha256(json.dumps([*key, found[1]]).encode("ascii")).digest())
    value = low + step * (chance % (int((high - low) / step) + 1))
    remark = found[6].strip(" ,;:.")
    return f"{found[1]} = {value:f}" + (f"  # {remark}" if remark else "")
