"""One identifier for a bond that several files write in different ways."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from credit_lib.data.bonds.layout import BondFile


def aligned(files: Sequence[BondFile]) -> tuple[list[BondFile], list[int]]:
    """The files with each identifier in its fullest spelling, and how many changed in each.

    A CUSIP may have lost its leading zeros or its check digit, or stand inside an ISIN. It is
    completed only if it fits one bond, which its own file does not list under another spelling.
    """
    held = [set(file.frame["bond"].cat.categories) for file in files]
    fuller = _fuller(set().union(*held)) if len(files) > 1 else {}
    renamed, counts = [], []
    for file, own in zip(files, held, strict=True):
        taken = own & set(fuller.values())
        changes = {
            short: fuller[short] for short in own & set(fuller) if fuller[short] not in taken
        }
        renamed.append(_renamed(file, changes) if changes else file)
        counts.append(len(changes))
    return renamed, counts


def _fuller(names: set[str]) -> dict[str, str]:
    """Each name that is a shortened form of exactly one bond, with that bond's fullest name."""
    fits: dict[str, set[str]] = defaultdict(set)
    fuller: dict[str, str] = {}
    for name in sorted(names, key=len, reverse=True):
        if len(fits.get(name, ())) == 1:
            (fuller[name],) = fits[name]
        for short in names.intersection(_shortened(name)) - {name}:
            fits[short].add(fuller.get(name, name))
    return fuller


def _shortened(name: str) -> Iterator[str]:
    if re.fullmatch(r"(US|CA)\w{9}\d", name):
        name = name[2:11]
    yield from (name, name.lstrip("0"))
    # Nine digits may be a mere serial number, unless the last checks the others.
    if len(name) == 9 and name[8].isdigit() and (not name.isdigit() or _checks(name)):
        yield from (name[:8], name[:8].lstrip("0"))


def _checks(digits: str) -> bool:
    """Whether nine digits end in the CUSIP check digit of the first eight."""
    weighted = "".join(str(int(digit) * (1 + place % 2)) for place, digit in enumerate(digits))
    return sum(map(int, weighted)) % 10 == 0


def _renamed(file: BondFile, changes: dict[str, str]) -> BondFile:
    bond = file.frame["bond"].cat
    codes, names = pd.factorize(bond.categories.map(lambda name: changes.get(name, name)))
    frame = file.frame.assign(bond=pd.Categorical.from_codes(codes[bond.codes], names))
    reserve = file.reserve.assign(bond=file.reserve["bond"].replace(changes))
    return replace(file, frame=frame, reserve=reserve)
