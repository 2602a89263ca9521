"""What the book records of a real panel: each VAR's moments, and tables with their firms."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from credit_lib.papers.spread_variance.evidence.estimates import summaries
from credit_lib.papers.spread_variance.evidence.samples import ABSURD, DIRECT
from credit_lib.papers.spread_variance.theory import var
from credit_lib.papers.spread_variance.theory.moments import MATURITIES, Moments, moments_of

if TYPE_CHECKING:
    from credit_lib.papers.spread_variance.evidence.estimates.method import Study


Record = Any  # tables by name: a dict, or what `Chapter.estimates` returns
_ROUNDED = dict.fromkeys(["1%", "5%", "10%", "25%", "Median", "75%", "90%", "95%", "99%"], 2)
_FEWEST_FIRMS = 10


def recorded(label: str, kind: str, moments: Moments, firms: int) -> dict[str, pd.DataFrame]:
    """Moments as tables. A covariance keeps only its lower triangle."""
    names = moments.names
    entries = [f"{row} on {column}" for row in names for column in names]
    shares = [f"{name} at {months}" for months in MATURITIES for name in names]
    tables = {"A": pd.DataFrame(moments.A, names, names)}
    for part, values in {"V": moments.V, **moments.states}.items():
        lower = np.where(np.tri(len(values), dtype=bool), values, np.nan)
        tables[part] = pd.DataFrame(lower, entries if part == "V" else shares)
    return {f"{label} / {kind} / {part}": t.assign(firms=firms) for part, t in tables.items()}


def read(record: Record, label: str, kind: str, rho: float) -> Moments | None:
    """The "basic", "market", "joint" or "long" VAR of a sample, if the record has it."""

    def values(part: str) -> np.ndarray:
        table = record[f"{label} / {kind} / {part}"].drop(columns="firms").to_numpy(dtype=float)
        return np.where(np.isnan(table), table.T, table)

    if f"{label} / {kind} / A" not in record:
        return None
    over = [
        part for part in ("bonds", "market", "within") if f"{label} / {kind} / {part}" in record
    ]
    names = list(record[f"{label} / {kind} / A"].index)
    moments = Moments(names, values("A"), values("V"), {part: values(part) for part in over})
    return (
        moments.with_return_plus(record["facts"]["rho"].item() - rho)
        if label == DIRECT
        else moments
    )


def add_moments(
    record: dict[str, pd.DataFrame], label: str, kind: str, fitted: var.Var, over: list[str]
) -> None:
    """Record a fitted VAR, with the covariances named in `over`."""
    frame = fitted.frame
    firms = summaries.firms(frame).iloc[fitted.rows].nunique()
    if kind == "basic":
        classes = var.rating_classes(frame).cat.categories if "rating" in frame else []
        counts = {"Bond-months": fitted.fit.nobs, "Defaults": fitted.defaults, "firms": firms}
        row = pd.DataFrame(counts | {"classes": " ".join(classes) or "All"}, [label])
        record["samples"] = pd.concat([record.get("samples"), row])
    record |= recorded(label, kind, moments_of(fitted, *over), firms)


def descriptions(study: "Study", fitted: var.Var, rho: float) -> dict[str, pd.DataFrame]:
    """Tables of the main sample, each with its count of firms and with its percentiles rounded."""
    frame, firms = fitted.frame, study.record["samples"]["firms"].item()
    wild = np.flatnonzero(frame["total_return"] > ABSURD)
    absurd = np.isin(wild, fitted.rows) | np.isin(wild - 1, fitted.rows)
    facts = study.tables["Text", "Sample"] | {
        "Known defaults": study.known_defaults,
        "Absurd returns": int(absurd.sum()),
        "First month": str(frame["month"].min()),
        "Last month": str(frame["month"].max()),
        "rho": rho,
    }
    tables = {", ".join(k): t for k, t in study.tables.items() if k[0] == "Table I"}
    tables |= {
        "Table II, Panel B": study.tables["Table II", "Panel B"],
        "Table II, Panel C": study.tables["Table II", "Panel C"],
        "implied loss": summaries.implied_loss_moments(fitted),
        "facts": pd.DataFrame(facts, ["Sample"]),
        "steps": pd.DataFrame({"Rows": study.steps}),
        "errors": study.errors.to_frame("Error"),
        "borders": pd.DataFrame({"Spread": study.borders.round(2)}),
    }
    tables = {name: table.assign(firms=firms) for name, table in tables.items()}
    returns = summaries.return_table(frame, counted=True)
    cells = {"Table V, Panel A": returns.set_axis(returns.index.map(" / ".join))}
    if "matrix" in frame:
        cells["kinds of price"] = summaries.by_kind_of_price(fitted)
    tables |= {name: table[table["firms"] >= _FEWEST_FIRMS] for name, table in cells.items()}
    return {name: table.round(_ROUNDED) for name, table in tables.items()}
