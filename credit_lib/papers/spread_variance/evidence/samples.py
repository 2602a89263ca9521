"""The samples on which a panel's VARs are fitted."""

from collections.abc import Iterator

import pandas as pd

from credit_lib.papers.spread_variance.theory.measures import RETURN, build_sample

MAIN, DIRECT = "All prices", "Loss forecast directly"
QUOTES, TAME = "Dealers' quotes only", "No return above 100%"
NO_JUNK_MATRIX, NO_SAFE_MATRIX = "No high-yield matrix prices", "No high-grade matrix prices"
MATRIX = "Matrix prices only"
ABSURD = 1.0  # a month's total return


def others(
    panel: pd.DataFrame, frame: pd.DataFrame, curves: pd.DataFrame
) -> Iterator[tuple[str, pd.DataFrame]]:
    """Every other sample that a merged `panel` allows, where `frame` is its main one."""

    def where(used: pd.Series) -> pd.DataFrame:
        return frame.assign(**{RETURN: frame[RETURN].where(used)})

    yield "His filters as worded", build_sample(panel, curves, spare=False).frame
    if (absurd := frame["total_return"] > ABSURD).any():
        yield TAME, where(~absurd)
    for label, dropped in _by_kind_of_price(panel).items():
        if dropped.any() and not dropped.all():
            yield label, build_sample(panel[~dropped].reset_index(drop=True), curves).frame
    months = frame["month"].drop_duplicates().sort_values()
    early = frame["month"] < months.iloc[len(months) // 2]
    parts = {"First half": early, "Second half": ~early}
    parts["Without 2008-09"] = ~frame["month"].dt.year.isin((2008, 2009))
    if "callable" in frame:
        parts |= {"Callable bonds": frame["callable"], "Bonds with no call": ~frame["callable"]}
    yield from ((label, where(used)) for label, used in parts.items() if not used.all())


def _by_kind_of_price(panel: pd.DataFrame) -> dict[str, pd.Series]:
    """The rows that each sample drops."""
    if "matrix" not in panel or not panel["matrix"].any():
        return {}
    matrix, dropped = panel["matrix"], {}
    if "rating" in panel:
        junk, alive = panel["rating"].isin(("Ba", "B", "HY")), matrix & ~panel["default"]
        dropped = {NO_JUNK_MATRIX: alive & junk, NO_SAFE_MATRIX: alive & ~junk}
    return {QUOTES: matrix, **dropped, MATRIX: ~matrix}
