"""Imports run one way, so that each part can be read without those above it."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "credit_lib"
BASE = {
    "errors",
    "installed",
    "prose",
    "provenance",
    "spec",
    "claims",
    "results",
    "markup",
    "summary",
}
MAY_IMPORT = {
    "finance": {"errors"},
    "econometrics": {"errors"},
    "papers": {"finance", "econometrics", "errors", "spec"},
    "data": BASE | {"finance"},
    "report": BASE,
    "run": BASE | {"data", "report"},
    "publish": BASE | {"data", "report", "run"},
    "cli": BASE | {"publish", "run", "data"},
    "__main__": {"cli"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


@pytest.mark.parametrize("part", sorted({*MAY_IMPORT, *BASE}))
def test_a_part_imports_only_those_below_it(part):
    paths = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    assert paths
    for path in paths:
        for name in (name for name in imported(path) if name[0] == "credit_lib"):
            assert name[1] in MAY_IMPORT.get(part, BASE) | {part}, (path, name)
            if name[1] == "papers":
                assert name[2] == path.relative_to(PACKAGE).parts[1], "no paper imports another"
