"""Import paths of earlier releases, each answered by the module that took its place."""

import importlib
import sys
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

_FORMATS = "columns containers datestrings delimited header numerals parquet tables workbook"
_RUN = (
    "cache check cluster execute files harvest outdir pairing parameters project record runner "
    "sweep terminal"
)
# A module that was divided names each of its heirs.
_PAPERS = {
    "diversification": {
        "claims": "evidence.released evidence.estimates evidence.samples",
        "counting_error": "evidence.released",
        "figures": "display.figures",
        "fit": "theory",
        "laws": "theory",
        "model": "theory",
        "tables": "checks",
        "wording": "display.sentences",
        "yearly": "evidence.samples",
    },
    "baa_spread": {
        "claims": "evidence.samples evidence.claims evidence.released evidence.records",
        "cointegration": "theory.diagnostics",
        "diagnostics": "theory.diagnostics",
        "error_correction": "theory.error_correction",
        "figures": "display.figures",
        "market_risk": "theory.market_risk",
        "persistence": "theory.persistence",
        "pricing": "theory.pricing",
        "printed_checks": "checks.printed",
        "sampling_error": "checks.truth",
        "simulation": "theory.monte_carlo",
        "stability": "evidence.estimates evidence.samples",
        "time_diversification": "theory.persistence",
        "wording": "display.sentences",
    },
    "credit_risk_premium": {
        "assets": "evidence.samples.assets",
        "claims": "evidence.claims",
        "figures": "display.figures",
        "findings": "evidence.records",
        "from_print": "checks.printed",
        "hedge": "theory.hedge",
        "indices": "evidence.samples.indices",
        "intervals": "evidence.placebos",
        "market": "evidence.samples.market",
        "markets": "evidence.estimates.other_markets checks.simulation display.tables",
        "published": "evidence.records",
        "regimes": "evidence.samples.regimes",
        "samples": "evidence.samples.periods",
        "simulate": "checks.simulation",
        "tables": "theory.statistics",
        "validity": "evidence.estimates.validity",
        "words": "display.sentences",
    },
    "spread_variance": {
        "claims": "evidence.claims display.sentences",
        "decomposition": "theory.decomposition",
        "describe": "evidence.estimates.summaries",
        "economy": "checks.economy",
        "figures": "display.figures",
        "forecasts": "evidence.estimates.forecasts",
        "from_print": "checks.printed",
        "laboratory": "checks.trials",
        "long_run": "theory.long_run",
        "measures": "theory.measures",
        "portfolios": "evidence.estimates.portfolios",
        "simulate": "checks.simulation",
        "study": "evidence.estimates.method display.tables",
        "truth": "checks.truth",
        "var": "theory.var",
    },
    "cds_premia": {
        "by_hand": "checks.by_hand",
        "claims": "evidence.claims evidence.released",
        "exhibits": "display.tables",
        "figures": "display.figures",
        "financials": "evidence.estimates.financials",
        "firm_months": "evidence.samples.firm_days",
        "from_print": "checks.printed",
        "lgd": "theory.lgd",
        "losses": "theory.losses",
        "macro": "evidence.samples.macro",
        "placebos": "evidence.released",
        "planted": "checks.trials",
        "quote_calendar": "evidence.samples.calendar",
        "ratings": "theory.ratings",
        "regressions": "evidence.estimates.regressions",
        "sample": "evidence.samples.firm_days",
        "scenario": "theory.specifications display.figures",
        "simulate": "checks.simulation",
        "simulated_firms": "checks.economy",
        "simulated_market": "checks.economy",
        "specifications": "theory.specifications",
        "stages": "evidence.released evidence.records evidence.claims checks.trials",
        "study": "evidence.estimates.method",
        "summaries": "evidence.estimates.summaries",
        "true_summaries": "checks.trials",
        "truth": "checks.truth",
        "worked": "checks.printed",
    },
}
MOVED = {
    **{f"data.{name}": f"data.formats.{name}" for name in _FORMATS.split()},
    **{f"data.{n}": f"data.series.{n}" for n in ("extract", "indices", "public", "timeseries")},
    **{f"data.bond_{n}": f"data.bonds.{n}" for n in ("layout", "merge", "panel", "vendors")},
    **{f"data.cds_{n}": f"data.cds.{n}" for n in ("inputs", "layout", "market", "vendors")},
    **{f"data.{name}": f"data.download.{name}" for name in ("fetch", "receipts")},
    **{f"publish.{name}": f"run.{name}" for name in _RUN.split()},
    **{f"publish.{name}": f"publish.homework.{name}" for name in ("assign", "givens", "mark")},
    "publish.submissions": "publish.homework.submissions publish.homework.answers",
    "data.financials": "data.cds.financials",
    "data.trace": "data.bonds.trace",
    **{
        f"papers.{paper}.{old}": " ".join(f"papers.{paper}.{heir}" for heir in new.split())
        for paper, modules in _PAPERS.items()
        for old, new in modules.items()
    },
}


class Finder(Loader):
    """Python asks this last, so it sees only the names that no file answers to."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == "credit_lib" and rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.partition(".")[2]]
        heirs = [importlib.import_module(f"credit_lib.{name}") for name in new.split()]
        if len(heirs) == 1:
            sys.modules[module.__name__] = heirs[0]
            return
        for heir in reversed(heirs):
            vars(module).update({k: v for k, v in vars(heir).items() if not k.startswith("__")})
