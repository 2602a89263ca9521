# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-jupyter,-cellView
#     formats: ipynb,py:percent
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#       jupytext_version: 1.19.8
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% tags=["setup"]
# %reload_ext credit_lib.report.live

# %% language="markdown"
# # Asvanunt and Richardson: what credit has earned
#
# A spread is a promise. {cite:t}`asvanunt2017` ask what the owners of corporate bonds actually earned for bearing credit risk, and whether it was more than the stock market's premium in disguise.
#
# Corporate less government bond returns average only {{ printed_simple }}% a year over 1936-2014. The paper's answer is that this subtracts too much, because the government bonds had the longer duration. With durations matched, and a broader index of bonds after 1988, credit earned **{{ printed_spliced }}% a year, with a Sharpe ratio of {{ printed_sharpe }}**, and the best mix of credit, government bonds and stocks held **{{ printed_weight }}% in credit**.
#
# ## Parameters and data
#
# The paper uses Ibbotson's long-term bond returns from 1926, which are in a public workbook, and licensed indices from Barclays and Markit, which you can [bring yourself](guide/data.md). {{ bond_data }} The appendix describes [each choice and substitute](#the-data).

# %% tags=["parameters"]
window_months = 120
start = "1936-01"
end = "2014-12"
block_months = 12
draws = 1000
seed = 0

# %% tags=["wide"]
import numpy as np
import pandas as pd
from scipy import stats

from credit_lib import data
from credit_lib.econometrics.bootstrap import block_interval
from credit_lib.econometrics.variants import ENDS, around
from credit_lib.finance import isda_index, portfolio
from credit_lib.finance.bonds import price_after_a_month
from credit_lib.papers.credit_risk_premium.checks import simulation
from credit_lib.papers.credit_risk_premium.display import figures, sentences
from credit_lib.papers.credit_risk_premium.display.sentences import numbers, shown
from credit_lib.papers.credit_risk_premium.display.tables import in_pairs
from credit_lib.papers.credit_risk_premium.evidence import claims, placebos, records
from credit_lib.papers.credit_risk_premium.evidence.estimates import other_markets, validity
from credit_lib.papers.credit_risk_premium.evidence.samples import (
    assets,
    indices,
    market,
    periods,
    regimes,
)
from credit_lib.papers.credit_risk_premium.evidence.samples.assets import MARKETS
from credit_lib.papers.credit_risk_premium.evidence.samples.periods import (
    LEAST_MONTHS,
    evidence,
    span,
)
from credit_lib.papers.credit_risk_premium.theory import hedge, statistics
from credit_lib.papers.credit_risk_premium.theory.hedge import (
    BILL_TERM,
    PAPER,
    SELF_FINANCED,
    SIMPLE,
)
from credit_lib.papers.credit_risk_premium.theory.statistics import (
    DEVIATION,
    DIGITS,
    MEAN,
    SHARPE,
    WEIGHT,
)
from credit_lib.provenance import Source
from credit_lib.report import Chapter, kept, plot, show_source
from credit_lib.report.grid import as_frame, label_of
from credit_lib.report.recorded import read_recorded
from credit_lib.results import default_id

chapter = Chapter("credit_risk_premium", globals())

OPTIONAL = ["goyal_welch", *sorted(market.SPLICE_KEYS), "authors_returns", "french_momentum"]
OPTIONAL += ["CFNAI", "CPIAUCNS", "spf_level", "moodys_defaults", "treasury_curve_daily"]
OPTIONAL += ["index_returns", "index_proxies", "BAMLCC0A0CMTRIV", "BAMLHYH0A0HYM2TRIV"]
OPTIONAL += ["euro_rates", "itraxx_spreads"]
found = {key: file for key in OPTIONAL if (file := data.load(key))}
needed = dict.fromkeys(["AAA", "BAA", "GS10", "french_factors", "treasury_curve", "INDPRO"], True)
needed["CPIAUCSL"], needed["UNRATE"] = "CPIAUCNS" not in found, "moodys_defaults" not in found
needed["GS5"] = "index_returns" in found or "index_proxies" in found
found |= {key: data.best(key) for key, use in needed.items() if use}
files = {key: dataset.frame for key, dataset in found.items()}

ibbotson = "goyal_welch" in files
bonds = market.ibbotson_bonds(files) if ibbotson else market.par_bonds(files)
own = indices.collect(files, window_months)
has_index = "us_ig_excess" in own.series
usable = hedge.measures(bonds, hedge.hedge_ratio(bonds, window_months))
sample = periods.split(usable.assign(equity=market.equity(files)).dropna().index, start, end)
first_part = "Panel A" if "Panel A" in sample.panels else "Panel C"
settings = claims.Settings(window_months, start, end, block_months, seed)
# After July 1988 the workbook's returns are not the vintage that the authors had.
genuine = pd.Series(ibbotson & (bonds.index < periods.BARCLAYS_START), bonds.index)
genuine_hedge = genuine & market.SPLICE_KEYS.issubset(files)
early, whole = evidence(genuine_hedge, sample.first), evidence(genuine_hedge, sample.whole)

lacking = []
if not ibbotson:
    title = "Corporate and government bond returns, priced from yields"
    improve = "Goyal and Welch's workbook, for Ibbotson's returns"
    lacking.append(Source(title, "embedded", span(bonds.index), improve=improve))
if not {panel.credit for panel in MARKETS} <= own.series.keys():
    title = "Tests of the method in the markets whose indices you have not supplied"
    improve = "Bloomberg's exports, index_returns.csv, or index_proxies.csv for look-alikes"
    lacking.append(Source(title, "simulated", improve=improve, notes=data.passed_over()))
chapter.sources(*(dataset.source for dataset in found.values()), *lacking)

# %% tags=["wide"]
WAYS = [PAPER, SELF_FINANCED]
WORKBOOK = "Ibbotson's bond returns in Goyal and Welch's workbook"
INDICES = "exports of bond and CDS indices, not checked against their vendors"
SPLICED = WORKBOOK + ", then a bond index" * has_index
public = chapter.estimates("public", kept(records.on_public_files, files), data=WORKBOOK)

# Without the workbook, the page shows what this same code gave with it. The stand-in bonds are
# still computed, and are shown only where a record could not follow the reader's choices.
resampled = (window_months, start, end) != (120, "1936-01", "2014-12")
record = None if ibbotson or resampled or has_index else chapter.estimates("exhibits", None)
made = {}


def best(key, values):
    """The version of a frame or Series that the page shows."""
    frame = as_frame(values)
    if frame.index.nlevels > 1:
        frame = frame.set_axis([label_of(row) for row in frame.index])
    made[key] = frame.set_axis([label_of(column) for column in frame.columns], axis=1)
    if record is None:
        return values
    if list(record[key]) == [""]:
        return record[key][""]
    return record[key].set_axis(record[key].columns.str.split(" / ", expand=True), axis=1)


def show(exhibit, table, badge, caption, **options):
    """Judge our table, and draw its best version."""
    key = default_id(exhibit or "", options.get("part", ""), options.get("name", ""))
    chapter.table(exhibit, table, badge, caption, shown=record is None, **options)
    table, badge = best(key, table), best(f"{key} badge", pd.Series([badge])).iloc[0]
    if record:
        chapter.table(exhibit, table, badge, caption, source=record, **options)
    return table


def draw(exhibit, figure, results, badge, caption, **options):
    """The same for a figure of `best` numbers."""
    if record:
        chapter.table(exhibit, results, badge, caption, shown=False)
    results, badge = best(f"{exhibit} results", results), "proxy" if record else badge
    chapter.figure(exhibit, figure, badge, caption, results=results, source=record, **options)


spans = best("months", pd.Series({"first": span(sample.first), "whole": span(sample.whole)}))
first_span, whole_span = spans["first"], spans["whole"]
printed_3, printed_6 = (chapter.printed(f"Exhibit {n}", f"Panel {p}") for n, p in ("3C", "6A"))
if record:
    bond_data = "This build has no workbook (“credit-book data fetch” downloads it), so exhibits marked “recorded” come from a run on the real files. If you change the window or the months, they give way to a rough stand-in: a 20-year Aaa bond and a 10-year Treasury bond, priced from yields."
else:
    bond_data = sentences.bond_data(files, end)
chapter.values(
    **public["quoted"].text,
    **numbers(
        printed_simple=printed_3[SIMPLE][MEAN],
        printed_hedged=printed_3[PAPER][MEAN],
        printed_spliced=printed_6.Credit[MEAN],
        printed_sharpe=printed_6.Credit[SHARPE],
        printed_hy=chapter.printed("Exhibit 14").iloc[0, 0],
    ),
    **numbers(".0f", printed_weight=chapter.printed("Exhibit 9").loc[WEIGHT].iloc[0]),
    bond_name="Ibbotson's bonds" if ibbotson or record else "stand-in bonds priced from yields",
    stand_in_warning=""
    if ibbotson or record
    else "For this rerun, Exhibits 1 to 13 use rough stand-in bonds, priced from yields, so most of their distance from print is due to the data.",
    bond_data=bond_data,
    whole_span=whole_span,
    first_span=first_span,
    window=window_months,
)

# %% language="markdown"
# ## What we find
#
# We get {{ our_spliced }}% for their {{ printed_spliced }}%. For 1936-88, where we have their data, we match their {{ paper_mean }}%. But their position ties up cash, and {{ paper_bill_term }} points of that {{ paper_mean }} are interest on it. So we test their claims net of that interest. {{ stand_in_warning }}

# %% tags=["wide"]
chapter.claims(headline=True)

# %% language="markdown"
# ## Is there a premium?
#
# ### Why a simple difference over-hedges
#
# A one-month Treasury *bill* earns the risk-free rate $r^f$. A government bond earns that, plus its duration $D_G$ times $z$, the month's reward for one year of duration. A corporate bond also earns a credit return $c$:
#
# $$\begin{aligned}R^G&=r^f+D_G\,z,\cr R^C&=r^f+D_C\,z+c.\end{aligned}\tag{R1}$$
#
# We want the mean of $c$. The simple difference gives
#
# $$R^C-R^G=c-(D_G-D_C)\,z. \tag{R2}$$
#
# If the government bond is the longer, this is a bet on credit *and* a bet against duration. The mean of $z$, the *term premium*, has usually been positive, so the second bet loses and hides the first. Exhibit 1 hints at this. In Ibbotson's history of long bonds, the paper's source until 1988, the corporate bond is the calmer despite its credit risk.

# %% tags=["row"]
show_source(statistics.moments, portfolio.sharpe)

# bonds has a row a month: the returns govt,
# corp and bill, and the changes dy and ds
totals = bonds[["govt", "corp"]].rename(columns=hedge.NAMES)
exhibit_1 = statistics.moments(totals.loc[sample.first])

# %% tags=["exhibit"]
badge = evidence(genuine, sample.first)
_ = show("Exhibit 1", exhibit_1.iloc[:2], badge, f"Total returns, {first_span}.", part=first_part)

# %% language="markdown"
# ### Durations from returns
#
# Ibbotson's series come with no durations. But a duration is a slope: $\Delta P/P\approx-D\,\Delta y$. So regress the government return on the change in its yield,
#
# $$R^G_t=\alpha_G+\beta^G\Delta y_t+\varepsilon_t, \tag{1}$$
#
# and the corporate return on that same change and on the change in the Baa-Aaa spread $s$:
#
# $$\begin{aligned}R^C_t=\alpha_C&+\beta^C\Delta y_t\cr&+\beta^S\Delta s_t+\varepsilon_t.\end{aligned}\tag{2}$$
#
# Each $\beta$ is minus an *empirical* duration. The spread is there because it tends to widen when yields fall; without it, $\beta^C$ would pick up some credit risk. A $t$ is an estimate over its standard error: beyond about ±2, chance is an unlikely explanation.
#
# Panel A is one regression over all the months. But durations drift, so for the hedge each month $t$ gets its own estimates, from the {{ window }} months that end at $t-1$ (Panel B). On {{ bond_name }} they average {{ govt_duration }} years for the government bond and {{ corp_duration }} for the corporate bond. {{ duration_reading }}

# %% tags=["row"]
show_source(hedge.rate_betas)
betas = hedge.rate_betas(bonds, window_months)
rolling = betas.loc[sample.first].describe()

# Panel A also takes the first window's months
begin = sample.first[0] - window_months
fit = bonds.loc[begin : sample.first[-1]]
x = pd.DataFrame({"Yield change": fit.dy})
equation_1 = statistics.regression(fit.govt, x)
x["Spread change"] = fit.ds
equation_2 = statistics.regression(fit.corp, x)

# %% tags=["exhibit"]
table = statistics.side_by_side({"Government": equation_1, "Corporate": equation_2})
caption = f"Equations 1 and 2, {best('fitted months', pd.Series([span(fit.index)])).iloc[0]}."
one_fit = show("Exhibit 2", table, early, caption, part="Panel A")
caption = f"Rolling slopes on the yield change, {first_span}."
rows = {"mean": "Mean"} | {f"{p}%": f"{p}th percentile" for p in (25, 50, 75)}
table = rolling.loc[list(rows)].rename(index=rows, columns=hedge.NAMES)
rolled = -show("Exhibit 2", table, early, caption, part="Panel B").loc["Mean"]
chapter.values(
    **numbers(".1f", govt_duration=rolled.Government, corp_duration=rolled.Corporate),
    duration_reading=sentences.over_hedging(rolled.Corporate / rolled.Government),
    slope_reading=sentences.spread_slope(one_fit.Corporate["Spread change"]),
)

# %% language="markdown"
# ### The credit excess return
#
# Sell just enough of the government bond to cancel $z$ in equation R1. That takes the *hedge ratio* $h=D_C/D_G$, so the paper defines
#
# $$R^{XS}_t=R^C_t-h_tR^G_t,\quad h_t=\frac{\beta^C_t}{\beta^G_t}. \tag{3}$$
#
# This is its central result. Hedged so, {{ bond_name }} earn {{ first_hedged }}% a year, where the simple difference ($h=1$) earns {{ first_simple }}%. The *Sharpe ratio*, the mean over the standard deviation, is the reward for each unit of risk.

# %% tags=["row"]
show_source(hedge.hedged)
h = betas.corp / betas.govt
xs = pd.DataFrame({PAPER: hedge.hedged(bonds, h)})
xs[SIMPLE] = hedge.hedged(bonds, 1)
exhibit_3 = statistics.moments(xs.loc[sample.first])

# %% tags=["exhibit"]
caption, note = f"Credit excess returns, {first_span}.", "The appendix has the later panels."
first_means = show("Exhibit 3", exhibit_3, early, caption, part=first_part, note=note).loc[MEAN]
chapter.values(**numbers(first_hedged=first_means[PAPER], first_simple=first_means[SIMPLE]))

# %% language="markdown"
# ### Who pays for the position?
#
# Here we add a step. An excess return is the return on a position that costs nothing. Equation 3 buys one dollar of corporate bonds and sells $h$ dollars of government bonds, so it costs $1-h$. Put equation R1 into it:
#
# $$R^{XS}=c+(1-h)\,r^f. \tag{R3}$$
#
# The duration has gone, as intended. But the money tied up earns the bill rate, and this *bill term* is counted as credit premium. Borrow the $1-h$, and the position is *self-financed*:
#
# $$\begin{aligned}R^{SF}&=R^{XS}-(1-h)\,r^f\cr&=(R^C-r^f)-h\,(R^G-r^f).\end{aligned}\tag{R4}$$
#
# Over the whole sample, that takes the premium from {{ hedged_mean }}% a year to {{ financed_mean }}%. As a check, treat a five-year *Treasury* bond as the corporate bond. It cannot default, yet equation 3 gives it a “credit premium” of {{ safe_hedged }}%. Even self-financed it has {{ safe_financed }}%, since not every year of duration earns the same.
#
# **Try it.** Nobody borrows at the bill rate. In `make lab`, open `self_financed` from the heading over its code, add `0.005 / 12` to `bonds.bill`, and Run All. How much of the Treasury's return is left?

# %% tags=["row"]
show_source(hedge.self_financed)
measures = hedge.measures(bonds, h)
overall = statistics.means(measures.loc[sample.whole])

five_year = market.treasury_return(files, years=5)
safe = market.against_treasury(files, five_year)
h_safe = hedge.hedge_ratio(safe, window_months)
no_credit = hedge.measures(safe, h_safe).dropna()
no_credit = no_credit[:"2014-12"]
safe_means = statistics.means(no_credit[[*WAYS, SIMPLE]])

# %% tags=["exhibit"]
IDS = dict(zip(measures, ("equation_3", "bill_term", "self_financed", "simple"), strict=True))
overall.loc[BILL_TERM, "t"] = np.nan
ids = {(row, c): f"{IDS[row]}.{s}" for row in IDS for c, s in ((MEAN, "mean"), ("t", "t"))}
caption = f"Equation 3 and its two parts, {whole_span}."
parts = show(None, overall, whole, caption, name="financing", digits=2, ids=ids)[MEAN]
caption = f"A five-year Treasury bond hedged with a ten-year one, {span(no_credit.index)}."
chapter.table(None, safe_means, "proxy", caption, name="placebo", digits=2)
chapter.values(
    **numbers(hedged_mean=parts[PAPER], financed_mean=parts[SELF_FINANCED]),
    **numbers(safe_hedged=safe_means[MEAN][PAPER], safe_financed=safe_means[MEAN][SELF_FINANCED]),
)

# %% language="markdown"
# ### The same question as a regression
#
# The paper's cross-check is to regress one excess return on the other, and read the premium from the intercept:
#
# $$R^C_t-r^f_t=\alpha+\beta\,(R^G_t-r^f_t)+\varepsilon_t. \tag{4}$$
#
# This is equation R4 with a constant hedge ratio $\beta$. Leave out the bill rate, and it becomes equation 3: the intercept gains about $(1-\beta)\,r^f$.
#
# The paper prints an intercept with $t$ = 2.65. On its data, equation 4 as written gives **$t$ = {{ alpha_excess_t }}**. Leaving out the bill rate gives {{ alpha_total_t }}, and every other printed number.

# %% tags=["row"]
show_source(hedge.intercepts)
alphas = hedge.intercepts(bonds.loc[sample.first])

# %% tags=["exhibit"]
caption = f"Corporate on government bond returns, {first_span}."
digits = dict(zip(alphas.index, (4, 2, 2, 2, 0), strict=True))
_ = show("Exhibit 4", alphas.iloc[:, ::-1], evidence(genuine, sample.first), caption, digits=digits)

# %% language="markdown"
# ### Five years at a time
#
# A long-run mean hides what one investor would have lived through, so Exhibit 5 follows the Sharpe ratio of the past five years. The gap between equation 3 and the simple difference is $(1-h)R^G$. They part company when $h$ is far from 1 and government bonds earn a lot.

# %% tags=["row"]
show_source(statistics.rolling_sharpe)
credit = measures[[PAPER, SIMPLE]].copy()
# own holds the index series, if there are any
for grade, name in indices.GRADES.items():
    index = own.get(f"{grade}_excess")
    credit[f"{name} index"] = index["1988-08":]
exhibit_5 = statistics.rolling_sharpe(credit)


# %% tags=["exhibit"]
def rolling_chart(exhibit, ratios, badge, caption):
    ratios = ratios.reindex(sample.whole).dropna(how="all", axis=1)
    if ratios.empty:
        return chapter.unavailable(exhibit, "No month reported has five years of returns.")
    quarters = best(exhibit, ratios.iloc[::-3].iloc[::-1].round(2))
    figure, ax = plot.axes("Last month of the five years", "Sharpe ratio", size=(4.4, 2.4))
    figures.lines(ax, quarters.set_axis(pd.PeriodIndex(quarters.index, freq="M")))
    alt = f"Five-year Sharpe ratios over time of: {', '.join(quarters)}."
    draw(exhibit, figure, ratios.mean().add_prefix("Mean ratio, "), badge, caption, alt=alt)


hyphens = {f"{name} index": f"{name.replace(' ', '-')} index" for name in indices.GRADES.values()}
rolling_chart(
    "Exhibit 5", exhibit_5.rename(columns=hyphens), whole, "Five-year Sharpe ratios of credit."
)

# %% language="markdown"
# ## Does credit add to stocks and government bonds?
#
# ### Three premia
#
# A firm's bonds and its shares are claims on the same assets, so credit might offer nothing new. The paper compares three excess returns, each from its best source: Barclays' indices for credit after July 1988, and for government bonds after 1972. It finds similar Sharpe ratios. {{ splices }}
#
# Our credit has a Sharpe ratio of {{ credit_sharpe }} by equation 3 and {{ financed_sharpe }} self-financed, against {{ equity_sharpe }} for stocks. Only the months before the index have a bill term. The exhibits follow the paper in using equation 3.

# %% tags=["row"]
# Credit, Government and Equity excess returns
ways = {way: assets.spliced(files, own, measures[way], bonds.govt, genuine_hedge) for way in WAYS}
all_months = ways[PAPER].returns
premia = all_months.loc[sample.whole]
net = ways[SELF_FINANCED].returns.loc[sample.whole]

exhibit_6 = statistics.moments(premia)

# %% tags=["exhibit"]
spliced = evidence(ways[PAPER].genuine, sample.whole)
caption = f"Three excess returns, {whole_span}."
three = show("Exhibit 6", exhibit_6, spliced, caption, part="Panel A")
splices = sentences.splices(own, sample.whole)
chapter.values(
    **numbers(
        credit_sharpe=three.Credit[SHARPE],
        financed_sharpe=best("net moments", statistics.moments(net)).Credit[SHARPE],
        equity_sharpe=three.Equity[SHARPE],
    ),
    splices=best("splices", pd.Series([splices])).iloc[0],
)

# %% [markdown]
# The paper's correlation between credit and stocks is only 0.29. Exhibit 7 follows the three premia through time: where credit and stocks part, holding both spreads the risk.

# %% tags=["row"]
pearson, spearman = premia.corr(), premia.corr("spearman")
exhibit_7 = statistics.rolling_sharpe(all_months)

# %% tags=["exhibit"]
above = np.triu(np.ones((3, 3), dtype=bool), 1)
caption = "Correlations: Pearson's above the diagonal, and Spearman's, of ranks, below."
show("Exhibit 6", pearson.where(above, spearman.where(above.T)), spliced, caption, part="Panel B")
rolling_chart("Exhibit 7", exhibit_7, spliced, "Five-year Sharpe ratios of the three premia.")

# %% language="markdown"
# ### What the other premia leave unexplained
#
# Regress the credit return on other excess returns $f_t$:
#
# $$R^{XS}_t=\alpha+b'f_t+\varepsilon_t. \tag{R5}$$
#
# The intercept is what credit earns beyond a portfolio of the $f$ that mimics it. The paper finds 7 to 11 basis points (bp) a month, significant in all five models.
#
# Model I takes government bonds, II stocks, and III both. IV adds last month's stock return, in case bond prices are stale. V adds bets within the stock market: small firms over big (SMB), cheap over dear (HML) and, if its file is at hand, recent winners over losers (UMD).
#
# The bill term is nearly constant, so it goes almost wholly into the intercept. In model III our intercept is {{ alpha_gross }}% a year by equation 3, and {{ alpha_net }}% self-financed.

# %% tags=["row"]
factors = assets.factors(files, all_months).loc[sample.whole]
models = {"I": ["Government"], "II": ["Equity"]}
models["III"] = ["Government", "Equity"]
models["IV"] = [*models["III"], "Equity, last month"]
models["V"] = list(factors)


def explain(credit):
    fits = {m: statistics.regression(credit, factors[x]) for m, x in models.items()}
    return statistics.side_by_side(fits)


exhibit_8 = explain(premia.Credit)
explained_net = explain(net.Credit)

# %% tags=["exhibit"]
table = exhibit_8.reindex(chapter.printed("Exhibit 8").index)
show("Exhibit 8", table, spliced, f"Credit on other premia, {whole_span}.")
rows = {"α (% a year)": ("Intercept", 1200), "t": ("Intercept, t", 1)}
fits = dict(zip(WAYS, (exhibit_8, explained_net), strict=True))
intercepts = pd.DataFrame(
    {(w, k): scale * fits[w].loc[row] for w in WAYS for k, (row, scale) in rows.items()}
)
chapter.table(None, intercepts, spliced, "Intercepts both ways.", name="alpha", shown=False)
third = best("alpha", intercepts).loc["III"].xs("α (% a year)", level=1)
chapter.values(**numbers(alpha_gross=third[PAPER], alpha_net=third[SELF_FINANCED]))

# %% language="markdown"
# ### The best mix
#
# The paper chooses *long-only* weights, $w\ge0$, to maximise the Sharpe ratio $\theta=w'\mu/\sqrt{w'\Sigma w}$. A regression finds them: regress the number 1 on the returns, with no intercept. For $k$ units of a portfolio with monthly mean $m$ and deviation $\sigma$, the squared residuals over $T$ months sum to
#
# $$T\,[1-2km+k^2(m^2+\sigma^2)].$$
#
# That is least at $k=m/(m^2+\sigma^2)$, which leaves
#
# $$\mathrm{SSR}=\frac{T}{1+\theta^2}. \tag{R6}$$
#
# So non-negative least squares (`nnls`) maximises $\theta$. Britten-Jones's test of equal weights compares their fit with the free one, for $K=3$ assets:
#
# $$F=\frac{(\mathrm{SSR}_{\text{equal}}-\mathrm{SSR})/(K-1)}{\mathrm{SSR}/(T-K)}. \tag{R7}$$
#
# An $F$ above about 3 rejects equal weights. The paper's is 1.17, so its {{ printed_weight }}% cannot be told from a third. We give credit {{ weight_hedged }}% by equation 3, and {{ weight_financed }}% self-financed. Neither is precise: [their intervals](#how-sure-are-the-weights) are {{ weight_low }}% to {{ weight_high }}%, and {{ financed_low }}% to {{ financed_high }}%.

# %% tags=["row"]
show_source(portfolio.best_weights, portfolio.britten_jones)
exhibit_9 = statistics.portfolio_table(premia)
mix_net = statistics.portfolio_table(net)


# %% tags=["exhibit"]
def allocation(exhibit, gross, financed, caption, ids=None):
    """Draw the mix by equation 3, and give credit's weight both ways."""
    table, other = pd.concat({PAPER: gross}, axis=1), pd.concat({SELF_FINANCED: financed}, axis=1)
    table = show(exhibit, table, spliced, caption, digits=DIGITS, ids=ids)
    cells = {(r, *c): default_id(exhibit, r, label_of(c)) for r in other.index for c in other} | (
        ids or {}
    )
    chapter.table(exhibit, other, spliced, caption, name="net", ids=cells, shown=False)
    return table[PAPER].Credit[WEIGHT], best(f"{exhibit} net", financed).Credit[WEIGHT]


ids = {(WEIGHT, way, "Credit"): f"credit_weight.{IDS[way]}" for way in WAYS}
held = allocation("Exhibit 9", exhibit_9, mix_net, f"The best long-only mix, {whole_span}.", ids)
chapter.values(**numbers(".0f", weight_hedged=held[0], weight_financed=held[1]))

# %% language="markdown"
# ## When does credit pay?
#
# Growth makes debts safer. Inflation shrinks them, but may come with trouble. The paper sorts the months by three composites, each the mean of two *z-scores* (a series less its mean, over its deviation):
#
# - **Growth:** an index of activity, and the surprise in industrial production.
# - **Inflation:** a year's inflation, and its surprise.
# - **Defaults:** the change in the investment-grade default rate, and that rate less the spread at the start of the year.
#
# The paper concludes that credit pays more with growth up, and with inflation up; its only loss comes with growth down and inflation up. {{ growth_reading }}
#
# The paper finds 0.5% a year when defaults are high and 2.2% when they are low. {{ default_reading }}
#
# Our composites use [substitutes](#the-data), and the appendix asks [whether these gaps are more than chance](#good-times-and-bad). They are no trading rule: the months are sorted by what happened in them.

# %% tags=["row"]
show_source(regimes.is_high)
months = sample.whole[sample.whole >= "1972-01"]
growth = regimes.growth_indicators(files).reindex(months)
prices = regimes.inflation_indicators(files).reindex(months)
distress = regimes.default_indicators(files).reindex(sample.whole)

states = regimes.environments(regimes.is_high(growth), regimes.is_high(prices))
high = regimes.is_high(distress)


def by_state(states):
    both = {PAPER: premia.Credit, SELF_FINANCED: net.Credit}
    return {way: regimes.by_regime(x, states) for way, x in both.items()}


exhibit_10 = by_state(states)
exhibit_11 = by_state({"High": high, "Low": ~high})


# %% tags=["exhibit"]
def regime_chart(exhibit, moments, months, label=""):
    ours = pd.DataFrame({way: moments[way].loc[SHARPE] for way in WAYS})
    ratios, months = best(exhibit, ours), best(f"{exhibit} months", pd.Series([span(months)]))
    figure, ax = plot.axes("Sharpe ratio of credit", label, size=(4.4, 1.1 + 0.3 * len(ratios)))
    figures.bars(ax, ratios)
    return figure, ours, ratios, months.iloc[0]


growth_reading = default_reading = ""
if len(months := states["Growth up"].index) < LEAST_MONTHS:
    chapter.unavailable("Exhibit 10", "Too few of the months reported have both composites.")
else:
    figure, ours, ratios, months = regime_chart("Exhibit 10", exhibit_10, months)
    caption, alt = f"By growth and inflation, {months}.", "Sharpe ratios in eight states."
    draw("Exhibit 10", figure, ours.unstack(), "proxy", caption, alt=alt)
    growth_reading = sentences.environments(ratios[PAPER])
if min(high.sum(), (~high).sum()) < 6:
    chapter.unavailable("Exhibit 11", "Too few of the months reported have a default composite.")
else:
    label = "Defaults" if record or "moodys_defaults" in files else "Job losses"
    figure, _, _, months = regime_chart("Exhibit 11", exhibit_11, high.index, label)
    ours = exhibit_11[PAPER].loc[[MEAN, SHARPE]]
    caption, alt = f"By {label.lower()}, {months}.", "Sharpe ratios in two states."
    draw("Exhibit 11", figure, ours.unstack(), "proxy", caption, alt=alt, digits=2)
    default_reading = sentences.defaults(best("by defaults", ours).unstack(), label)
chapter.values(growth_reading=growth_reading, default_reading=default_reading)

# %% language="markdown"
# ## The paper's own checks
#
# ### Fat tails
#
# The Sharpe ratio sees only a mean and a variance, and a lender's risk lies in rare large losses. Exhibit 12 plots sorted returns against what a normal sample would have at the same rank: fat tails bend away from the line at both ends. So the paper chooses its mix again by the Sortino ratio, which divides the mean by the *downside deviation*,
#
# $$d=\sqrt{\frac1T\sum_t\min(R_t,0)^2}. \tag{R8}$$
#
# The paper's weight on credit hardly moves, from {{ printed_weight }}% to 46%. Ours goes from {{ weight_hedged }}% to {{ sortino_hedged }}% by equation 3, and from {{ weight_financed }}% to {{ sortino_financed }}% self-financed. The two ratios rank portfolios alike unless one tail is much longer than the other.

# %% tags=["row"]
show_source(portfolio.downside_deviation)
ranks = (np.arange(len(premia)) + 0.5) / len(premia)
normal = stats.norm.ppf(ranks)
at = np.linspace(normal[1], normal[-2], 41)
standard = premia / premia.std()
exhibit_12 = pd.DataFrame({k: np.interp(at, normal, np.sort(x)) for k, x in standard.items()}, at)
exhibit_13 = statistics.sortino_table(premia)

# %% tags=["exhibit"]
figure, ax = plot.axes("Normal quantile", "Return / standard deviation", size=(4.4, 2.6))
for name, curve in best("Exhibit 12", exhibit_12).items():
    ax.plot(curve, label=name)
ax.axline((0, 0), slope=1, color="grey", lw=1, ls="--", label="Normal")
ax.legend()
shape = pd.concat({"Skewness": premia.skew(), "Excess kurtosis": premia.kurt()})
alt = "Quantiles of credit, government bond and stock returns against those of a normal variable."
draw("Exhibit 12", figure, shape, spliced, f"Quantiles of monthly returns, {whole_span}.", alt=alt)
caption = f"The mix with the best Sortino ratio, {whole_span}."
held = allocation("Exhibit 13", exhibit_13, statistics.sortino_table(net), caption)
chapter.values(**numbers(".0f", sortino_hedged=held[0], sortino_financed=held[1]))

# %% language="markdown"
# ### High yield and swaps
#
# Ibbotson's bonds were of the highest grades, with little credit risk to be paid for. So the paper repeats Exhibit 9 in seven other markets, and credit gets a positive weight in each. None of these returns has a bill term. Selling protection on a *CDS index*, one contract on a basket of firms, is the cleanest case: there is almost no interest-rate risk to hedge. America's is called CDX, with investment-grade (IG) and high-yield (HY) baskets.
#
# Where we lack a bond index's excess return, [its total return less Treasuries](#stand-ins-for-an-excess-return) stands in. The published swap indices start in 2007, three years after the paper's, and two series for CDX high yield [disagree](#two-series-for-cdx-high-yield): {{ cdx_published }}% a year for the published one, which we prefer, and {{ cdx_compiled }}% for the other.

# %% tags=["row"]
show_source(statistics.portfolio_table)
# That table, for each market with two years of data
real = other_markets.real(files, own, start, end)

# %% tags=["exhibit"]
# The Treasury index and stocks can be the paper's own even where credit is not.
others = {
    panel: moments
    for panel in MARKETS[:2]
    if (moments := other_markets.other_assets(files, own, panel.first)).size
    and not (panel in real and real[panel].badge != "proxy")
}
MIX = "Credit, government bonds and stocks, and their best mix."


def market_tables(panels, **more):
    for first, table, badge, options in in_pairs(panels):
        ids = {
            (row, label, asset): default_id(first.exhibit, row, label, asset)
            for row in table.index
            for label, asset in table
            if not (label == first.label and asset in others.get(first, ()) and row in three.index)
        }
        options |= {"name": f"{badge} {first.credit}", "ids": ids, "digits": DIGITS, **more}
        chapter.table(first.exhibit, table, badge, MIX, **options)


def market_exhibit(name, chosen):
    """These markets on the reader's series, or else as recorded."""
    panels = {panel: real[panel] for panel in chosen if panel in real}
    tables, months = other_markets.for_the_record(panels, chosen[0].exhibit)
    source = chapter.estimates(name, tables, data=f"{INDICES}, {months}")
    market_tables(panels)
    if source.recorded:
        table = pd.concat(dict(source.tables), axis=1)
        months = source.data.removeprefix(f"{INDICES}, ")
        options = {"name": name, "digits": DIGITS, "source": source, "note": f"{months}."}
        chapter.table(chosen[0].exhibit, table, "proxy", MIX, **options)


market_exhibit("exhibit_14", MARKETS[:1])

# %% tags=["wide"]
market_exhibit("exhibit_15", MARKETS[1:3])
tested = claims.tested("premium_in_indices", claims.index_premia(own, settings), settings)
_ = chapter.estimates("indices", tested or None, data=INDICES)

# %% language="markdown"
# ### Europe
#
# Europe's CDS indices are iTraxx Main, for investment grade, and Crossover, for high yield. We have those from 2007, and the Euro Stoxx 50 for stocks. We build the rest.
#
# - **Governments:** a seven-year German par bond, priced from the yields nearest each month's end. Of five maturities that we tried, this comes closest to the printed moments.
# - **High-yield bonds:** an index's total return, less a four-year German bond's.
# - **iTraxx Main before 2007:** each day's spread $C$ earns $C\,\Delta t-4.5\,\Delta C$. On the day that a new series starts we leave out $\Delta C$, which nobody earned.
#
# {{ europe_a }} Samples this short say little one by one: a Sharpe ratio measured over $Y$ years has a standard error of about $1/\sqrt Y$. The appendix [pools them](#all-the-indices-together).


# %% tags=["row"]
def bund(ends, years):
    """A German bond's return, from month-end yields."""
    slope = (ends.yield_10 - ends.yield_2) / 8
    y = ends.yield_2 + (years - 2) * slope
    sold_at = y - slope / 12
    price = price_after_a_month(y.shift(), sold_at, years)
    return price - 1


def from_spreads(q):
    """An index's monthly return, from daily quotes."""
    years = q.index.to_series().diff().dt.days / 360
    move = q.spread.diff().where(q.series.diff() == 0, 0)
    earned = q.spread.shift() * years - 4.5 * move
    return earned.groupby(q.index.to_period("M")).sum()


# %% tags=["exhibit"]
built = {}
if (rates := files.get("euro_rates")) is not None:
    months = rates.index.to_period("M")
    days = pd.period_range(months[0], months[-1] - 1).to_timestamp("M")
    ends = rates.reindex(days, method="nearest", tolerance="4D").to_period("M")
    cash = rates.overnight.groupby(months).mean()
    built = {"eu_govt_total": bund(ends, 7), "eu_bill": cash * cash.index.days_in_month / 360}
    if (level := ends.get("high_yield_level")) is not None:
        built["eu_hy_excess"] = level / level.shift() - 1 - bund(ends, 4)
if (quotes := files.get("itraxx_spreads")) is not None:
    complete = market.month_ends(quotes.spread).diff().notna()
    built["itraxx_main"] = from_spreads(quotes).where(complete).iloc[:-1]
for name in built.keys() - own.genuine:
    own.series[name] = own.get(name).combine_first(built[name])
real = other_markets.real(files, own, start, end)
market_exhibit("exhibit_16_bonds", MARKETS[3:5])
panel_a = chapter.printed("Exhibit 16")[f"{MARKETS[3].label} / Credit"]
chapter.values(
    europe_a=""
    if MARKETS[3] in real
    else f"We have no series for Panel A, where investment-grade bonds earn a printed {panel_a[MEAN]:.2f}% a year and {panel_a[WEIGHT]:.0f}% of the mix."
)

# %% tags=["wide"]
market_exhibit("exhibit_16_swaps", MARKETS[5:])

# %% language="markdown"
# ## Does it hold up?
#
# ### Is the gap in durations real?
#
# By equation R2, the slope of the simple difference on $\Delta y$ is $D_G-D_C$. The paper's one regression gives 8.62 less 6.84, or 1.78 years. That is less than the gap between its rolling averages, because one regression is ruled by the large yield changes after 1970, when the two durations were closer.
#
# Stale corporate prices would fake a gap in monthly returns, so we also try quarterly and annual ones. Noise in the government bond's own yield would fake one too, so we also try the ten-year yield. The rows marked “no spread” leave out $\Delta s$.
#
# Each claim's $p$ comes from a *placebo*: 1,000 histories like the real one, but with no effect in them. Here each block of months gets a random sign, which removes the slope but leaves the wild months beside the large moves in yields.

# %% tags=["row"]
show_source(placebos.no_slope)

# %% tags=["exhibit"]
history = chapter.estimates(
    "ibbotson", claims.on_ibbotson(files, settings) if ibbotson else None, data=WORKBOOK
)
joined = chapter.estimates(
    "spliced", claims.on_spliced(files, own, settings) if ibbotson else None, data=SPLICED
)


def sharing(variants, *choices):
    """Variants that agree in these choices are near-duplicates, and share one vote."""
    return variants.assign(vote=1 / variants.groupby(list(choices)).estimate.transform("size"))


def later(name):
    """An estimate after the paper's sample, on the investment-grade index."""
    return afterwards["since"].estimate.get(name, np.nan)


french, index = files["french_factors"], own.get("us_ig_excess")["2015-01":]
x = pd.DataFrame({"govt": own.get("us_treasury_total") - french.rf, "equity": french.mkt_rf})
good = regimes.is_high(regimes.growth_indicators(files).reindex(index.index)).to_frame()
after = [
    claims.mean_of("mean", index, block_months, {}),
    claims.Variant("intercept", 1200 * index, claims.after_one(x), None, {}),
    claims.Variant("growth", 1200 * index, good.assign(one=1), block_months, {}),
]
after = claims.tested("since", after, settings).get("since")
after = None if after is None else {"since": after}
afterwards = chapter.estimates("since", after, data=INDICES)

name = "simple_difference_over_hedges"
if name in history:
    gaps = sharing(history[name], "horizon", "sample")
    gap = gaps.estimate.iloc[0]
    sentence = (
        "Corporate less government bond returns are partly a bet on interest rates: "
        f"the government bonds had {abs(gap):.1f} years {'more' if gap > 0 else 'less'} duration (sensitivity to rates). "
        f"Other periods and methods give {shown(gaps.estimate.min(), '.1f')} to {shown(gaps.estimate.max(), '.1f')}."
    )
    chapter.claim(
        name, gaps, history[f"{name} placebo"], "proxy", sentence=sentence, source=history
    )
else:
    chapter.untested(name, "Too few of the months asked have the data.")
exact = read_recorded("closing", "hedge")["hedge"].set_index(["sample", "quantity"])
exact = exact.estimate["All"] / 100
chapter.values(
    **numbers(exact=exact["Exact"], exact_neutral=exact["Exact, with no beta"]),
    **numbers(exact_formula=exact["Their formula"], exact_financed=exact["Theirs, net of bills"]),
)

# %% language="markdown"
# ### Is there a premium net of cash?
#
# The main estimate is the mean of equation R4 on Ibbotson's bonds. The paper spends 1926-35 estimating its first hedge, and so misses the worst of the Depression. Hedging those years with hindsight (its endnote 6), or with a shorter window, brings them back. We also try a constant hedge, the index after 1988, and Newey-West errors, which allow for returns that are related from month to month.
#
# Three doubts cut the other way.
#
# - **The early years.** Until 1945 the corporate returns were worked out from an average yield and an assumed coupon. So we start in 1946.
# - **Stale prices.** If corporate prices follow Treasuries with a lag, the hedge is too small and leaves term premium in. So we add earlier months' government returns to equation 4.
# - **Treasuries themselves.** A shorter Treasury, hedged with Ibbotson's long bond, may earn a net return too. So we subtract it. The ten-year bond is the closest match in duration.
#
# The rows share five votes: one for the paper's start, one for the earlier start, and one for each doubt. Estimates above zero hold {{ votes_for }}% of them, where “leans” needs 90%. With a vote for each Treasury, they would hold {{ votes_apart }}%.
#
# In this claim and the next, “since” is measured on the investment-grade index, from 2015.


# %% tags=["row"]
def net_return(pair):
    h = hedge.hedge_ratio(pair, window_months)
    return hedge.self_financed(pair, h)[start:end]


def treasury_net(years):
    bond = market.treasury_return(files, years)
    return net_return(bonds.assign(corp=bond))


def doubts():
    """Each estimate is the intercept of y on x."""
    ours, nothing = net_return(bonds), bonds[[]]
    y = ours["1946":]
    yield "early years", "after the war", y, nothing

    corp = bonds.corp - bonds.bill
    govt = bonds.govt - bonds.bill
    for y in (corp[start:end], corp[:end]):
        for n in (1, 2, 3):
            x = pd.DataFrame({k: govt.shift(k) for k in range(n + 1)})
            yield "stale prices", f"{n}-month lag", y, x

    for years in (10, 7, 5, 3):
        y = ours - treasury_net(years)
        label = f"less {years}-year Treasury"
        yield "Treasuries", label, y, nothing


# %% tags=["exhibit"]
name, tables = "premium_net_of_cash", None
if ibbotson:
    at_120 = hedge.measures(bonds, hedge.hedge_ratio(bonds, 120))["1936-01":"1988-07"]
    sizes = {"gross": overall[MEAN][PAPER], "early bill term": 1200 * at_120[BILL_TERM].mean()}
    rows = list(doubts())
    if has_index and sample.whole[-1] >= periods.BARCLAYS_START:
        rows.insert(
            0, (history[name]["first year"].iloc[0], "index after 1988", net.Credit, bonds[[]])
        )
    more = (
        claims.Variant(f"{{}}, {label}", 1200 * y, claims.after_one(x), None, {"doubt": doubt})
        for doubt, label, y, x in rows
    )
    tables = {"sizes": pd.Series(sizes).to_frame("mean")}
    tables["doubts"] = claims.tested("doubts", more, settings)["doubts"]
doubted = chapter.estimates("doubts", tables, data=SPLICED)

variants = pd.concat([history[name].rename(columns={"first year": "doubt"}), doubted["doubts"]])
variants, sizes = sharing(variants, "doubt"), doubted["sizes"]["mean"]
main, positive = variants.iloc[0], variants.estimate > 0
treasuries = variants.estimate[variants.doubt == "Treasuries"]
sentence = (
    f"The paper's formula gives high-grade bonds {shown(sizes.gross)}% a year over {main.name.split(',')[0]}; after paying for the cash tied up, {shown(main.estimate)}%"
    + (", which could be chance." if main.low <= 0 <= main.high else ".")
)
if len(treasuries):
    sentence += f" Subtracting what Treasuries earn, hedged alike, leaves {shown(treasuries.min(), '.1f')}% to {shown(treasuries.max(), '.1f')}%."
placebo, options = history[f"{name} placebo"], {"since": later("mean"), "source": doubted}
net_of_cash = chapter.claim(name, variants, placebo, "proxy", sentence=sentence, **options)
net_range = variants.estimate
apart = variants.vote.mask(variants.doubt == "Treasuries", 1)
chapter.values(
    **numbers(".0f", votes_for=100 * np.average(positive, weights=variants.vote)),
    **numbers(".0f", votes_apart=100 * np.average(positive, weights=apart)),
)

# %% language="markdown"
# ### Does it add to the other premia?
#
# The main estimate is the intercept of Exhibit 8's model III, which holds both other premia. Equation 3 could pass this test on its bill term alone, so the claim counts only self-financed returns. We chose that after seeing both sets of results; the appendix has [the same tests by equation 3](#intercepts-with-the-interest-left-in).
#
# In the placebo, credit keeps its exposures and loses its intercept, and the residuals are drawn again in blocks of months.

# %% tags=["row"]
show_source(placebos.without_effect)

# %% tags=["exhibit"]
name = "adds_to_other_premia"
variants = joined[name].assign(model=joined[name].estimate.round(9))
main = variants.iloc[0]
sentence = (
    f"Credit earned {shown(joined['with_interest'].estimate.iloc[0])}% a year more than the mix of stocks and government bonds that best mimics it; "
    f"after paying for the cash tied up, {shown(main.estimate)}%. The data allow {shown(main.low, '.1f')}% to {shown(main.high, '.1f')}%."
)
placebo, options = joined[f"{name} placebo"], {"since": later("intercept"), "source": joined}
additive = chapter.claim(
    name, sharing(variants, "model"), placebo, "proxy", sentence=sentence, **options
)
ANSWERS = {
    "holds": "Yes",
    "leans": "Probably",
    "fails": "No",
    "depends": "That depends on the test",
}
chapter.values(
    net_verdict=ANSWERS.get(net_of_cash.verdict, "These data cannot tell"),
    additive_verdict=ANSWERS.get(additive.verdict, "These data cannot tell"),
    **numbers(net_mean=net_of_cash.estimate, net_alpha=additive.estimate),
    **numbers(".1f", weakest=net_range.min(), strongest=net_range.max()),
)

# %% [markdown]
# ## Where we differ and why

# %% tags=["difference"] language="markdown"
# **Equation 3 is not self-financing.** Of the {{ paper_mean }}% a year that it gives for 1936-88, {{ paper_bill_term }} points are interest on bills, and {{ paper_rest }}% remains. The authors' numbers follow from their formula, and their returns from indices are not affected. But take that interest out of their printed moments, and their headline {{ printed_spliced }}% would be about {{ corrected_mean }}%, and credit's weight about {{ corrected_weight }}%, not {{ printed_weight }}%.

# %% tags=["difference"] language="markdown"
# **Exhibit 4 seems to use total returns.** They give its printed intercept of {{ alpha_total }} ($t$ = {{ alpha_total_t }}). Excess returns, which its note specifies, give {{ alpha_excess }} ($t$ = {{ alpha_excess_t }}).

# %% tags=["difference"] language="markdown"
# **We do not find that credit pays more with inflation.** The paper concludes that it does, though its account of Exhibit 10 finds that only when growth is up. On Ibbotson's bonds alone, in 1972-2014, our Sharpe ratio is {{ inflation_up }} with inflation up and {{ inflation_down }} with it down. The paper does not name its forecasters, so ours is not its exact test.

# %% tags=["difference"] language="markdown"
# **Smaller things.** Exhibit 14's government and stock columns seem to start in January 1988, not August. One slope of Exhibit 2 turns on two spreads that differ by 1 bp. The appendix has [the evidence](#small-differences) for both.

# %% language="markdown"
# ## Takeaways
#
# - **The paper:** match durations before you subtract. That turns {{ printed_simple }}% a year into {{ printed_hedged }}%, or {{ printed_spliced }}% with a broad index after 1988. Credit then takes {{ printed_weight }}% of the best portfolio, and pays most in good times.
# - **Then add up the money.** A hedge that ties up cash earns interest on it, so equation 3 finds {{ safe_hedged }}% a year even in a Treasury bond. [On single bonds of 1973-98](closing.md#the-hedge-beside-the-exact-one) it gives {{ exact_formula }}%, or {{ exact_financed }}% net of that interest. Hedging each bond's own payments gives {{ exact }}%, or {{ exact_neutral }}% without its remaining bet on rates. None is precise.
# - **Is there a premium net of cash?** {{ net_verdict }}: we get {{ net_mean }}% a year, and other choices give {{ weakest }}% to {{ strongest }}%. [Bond and swap indices](#all-the-indices-together), which have no bill term, had a Sharpe ratio of {{ index_sharpe }}.
# - **Does it add to stocks and government bonds?** {{ additive_verdict }}: net of cash, those two explain all but {{ net_alpha }}% a year.
# - **Even a long history says little about a mean.** With a deviation of 4% a year, eighty years leave a standard error of 0.45 points.
#
# ## Exercises
#
# So that everyone gets the same answers, the exercises use what comes with the book. `practice_bonds` is a pair of bonds priced from yields, `practice_returns` has its self-financed credit return beside government bonds and stocks, and `moments_6` has the printed moments of Exhibit 6.

# %% tags=["exercise-setup"]
import pandas as pd

from credit_lib import data
from credit_lib.finance import isda, portfolio
from credit_lib.papers.credit_risk_premium.checks import printed
from credit_lib.papers.credit_risk_premium.evidence.samples import assets, market
from credit_lib.papers.credit_risk_premium.theory import hedge, statistics

practice = {key: data.embedded(key).frame for key in ("AAA", "BAA", "GS10", "french_factors")}
practice_bonds = market.par_bonds(practice)
practice_returns = assets.self_financed(practice, practice_bonds)
moments_6 = printed.exhibit_6_inputs(*(chapter.printed("Exhibit 6", f"Panel {p}") for p in "AB"))

# %% [markdown] tags=["exercise"]
# **By hand.** Bills pay `bill_pct` percent, and a government bond 2 points more. A "corporate bond" is really a fund with `fund_share` of its money in that bond and the rest in bills. What credit premium does equation 3 report for it?

# %% tags=["given"]
bill_pct = 5.0  # 1 to 8 by 0.25
fund_share = 0.35  # 0.2 to 0.8 by 0.05

# %% tags=["answer"]
chapter.answer("by_hand", None)  # In percent a year

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The fund's duration is its share times the bond's, so $h$ is that share. The hedge removes the bond and leaves the bills: equation 3 reports $(1-h)\,r^f$. Equation R4 gives the right answer, zero.

# %% tags=["solution"]
# Solution
fund_pct = fund_share * (bill_pct + 2) + (1 - fund_share) * bill_pct
chapter.solution("by_hand", fund_pct - fund_share * (bill_pct + 2), tolerance=0.01)

# %% [markdown] tags=["exercise"]
# **Break a claim.** Hedge `practice_bonds` with a window of `my_window` months and take the self-financed return in every month that has one (`hedge.hedge_ratio`, `hedge.self_financed`). Remove the `best_months` highest returns. What is $t$ now? Is that a fair attack on the premium net of cash?

# %% tags=["given"]
my_window = 48  # 30 to 108 by 6
best_months = 4  # 2 to 12 by 1

# %% tags=["answer"]
chapter.answer("break_it", None)  # The t statistic

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# It shows how much of the mean a few months carry, but it is not fair: dropping only the best months lowers any mean, even a true one. A fair variant drops as many of the worst, or chooses months without looking at their returns.

# %% tags=["solution"]
# Solution
mine = hedge.self_financed(practice_bonds, hedge.hedge_ratio(practice_bonds, my_window))
trimmed = mine.dropna().sort_values().iloc[:-best_months]
chapter.solution("break_it", trimmed.mean() / trimmed.sem(), tolerance=0.02)

# %% [markdown] tags=["exercise"]
# **The break-even premium.** An asset improves the best portfolio of some others exactly when its intercept on them is positive. The paper prints means of 1.60% a year for government bonds and 7.83% for stocks, and deviations of 3.66% for credit, 5.23% for government bonds and 15.70% for stocks. The correlation of government bonds is −0.002 with credit and 0.095 with stocks. Let credit's correlation with stocks be `stock_correlation`. Below what mean does credit's weight fall to zero?

# %% tags=["given"]
stock_correlation = 0.5  # 0.1 to 0.8 by 0.01

# %% tags=["answer"]
chapter.answer("break_even", None)  # In percent a year

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Lowering the mean lowers the intercept of equation R5 one for one, and leaves the slopes alone. So the break-even premium is $b'\mu_f$: what the mimicking portfolio earns.

# %% tags=["solution"]
# Solution
unpaid = printed.with_credit(moments_6, 0, stock_correlation)
shortfall = statistics.regression(unpaid.Credit, unpaid[["Government", "Equity"]])["Intercept"]
chapter.solution("break_even", -1200 * shortfall, tolerance=0.005)

# %% [markdown] tags=["exercise"]
# **Is the spread duration 4?** That is the fall in price for each unit of rise in the spread. The paper assumes 4 years for CDX high yield, a CDS index that has a coupon of 500 bp and is quoted at 30% recovery. With `isda.clean_price` and `isda.flat_curve`, price on 2014-12-19 a contract to 2019-12-20 at `quote_bp`, and at 10 bp more, with interest at 2%. What spread duration do the prices imply?

# %% tags=["given"]
quote_bp = 380  # 200 to 1500 by 10

# %% tags=["answer"]
chapter.answer("spread_duration", None)  # In years

# %% tags=["solution"] magic_args="Solution" language="markdown"
# It is below five. A change in the spread is worth something only while the names survive, and later payments are discounted. Both shorten the annuity $A$ of equation R10.

# %% tags=["solution"]
# Solution
from datetime import date

today, maturity = date(2014, 12, 19), date(2019, 12, 20)
tight, wide = (
    isda.clean_price(today, maturity, bp / 1e4, 0.05, isda.flat_curve(today, 0.02), recovery=0.3)
    for bp in (quote_bp, quote_bp + 10)
)
chapter.solution("spread_duration", (tight - wide) / 0.001, tolerance=0.01)

# %% [markdown] tags=["exercise"]
# **Weights that you could have known.** The paper's best mix uses hindsight. Take `practice_returns`, skip the first `learning_pct` percent of its months (rounding down), and from there choose the weights every 12 months from all earlier months (`portfolio.max_sharpe`). What Sharpe ratio results?

# %% tags=["given"]
learning_pct = 33  # 20 to 70 by 1

# %% tags=["answer"]
chapter.answer("real_time", None)  # The annual Sharpe ratio

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Compare it with that of the weights chosen with hindsight, and then with the same rule without credit. That answers the investor's question: would credit have helped someone who had to estimate its premium as she went?

# %% tags=["solution"]
# Solution
three_assets = practice_returns
earned = pd.concat(
    three_assets[t : t + 12] @ portfolio.max_sharpe(three_assets[:t])
    for t in range(len(three_assets) * learning_pct // 100, len(three_assets), 12)
)
chapter.solution("real_time", portfolio.sharpe(earned), tolerance=0.002)

# %% language="markdown"
# ## Appendix
#
# ### Equation 3 on Treasury bonds
#
# A measure of the credit premium should find none where there is no credit risk. We hedge three Treasury bonds with a ten-year one, in each period.

# %% tags=["row"]
name = "premium_without_credit"
tests = claims.tested(name, claims.treasury_premia(files, settings), settings)
recent = hedge.hedged(safe, h_safe)["2015-01":]

# %% tags=["exhibit"]
sentence = (
    f"The paper's formula gives a five-year Treasury bond, which cannot default, a “credit premium” of {shown(safe_means[MEAN][PAPER])}% a year. "
    f"Taking out interest on bills leaves {shown(safe_means[MEAN][SELF_FINANCED])}%."
)
options = {"since": 1200 * recent.mean(), "data": "Treasury bonds priced from month-end yields"}
_ = chapter.claim(name, *tests.values(), "proxy", sentence=sentence, **options)

# %% language="markdown"
# ### Good times and bad
#
# The paper gives no standard errors for Exhibits 10 and 11. We regress the credit return on whether a month was a good one: by growth, by defaults, and by the two parts of each. The main estimate is that for growth; the paper's size is its gap for defaults, the only one that it prints. “Since” is the gap for growth on the investment-grade index, from 2015.
#
# {{ default_sort }}

# %% tags=["row"]
show_source(regimes.opening_spread)

# %% tags=["exhibit"]
name = "pays_in_good_times"
if name in joined:
    variants = joined[name]
    gap = {row: shown(value, ".1f") for row, value in variants.estimate.items()}
    rows = [f"{row}, {PAPER.lower()}" for row in ("Growth", "Defaults", claims.SPREAD_FIXED)]
    sentence = f"The gap between good times and bad runs from {shown(variants.estimate.min(), '.1f')} to {shown(variants.estimate.max(), '.1f')} points a year, by the measure of good times."
    if set(rows) <= gap.keys() and variants.estimate.min() < 0:
        sentence = "Credit earned {} points a year more with strong growth, and {} more with low defaults. The choice of measure matters: with the year's first spread held fixed, low defaults add {}.".format(
            *map(gap.get, rows)
        )
    options = {"sentence": sentence, "since": later("growth"), "source": joined}
    chapter.claim(name, variants.assign(vote=0.5), joined[f"{name} placebo"], "proxy", **options)
else:
    chapter.untested(name, "Too few of the months asked have the data.")
chapter.values(default_sort=sentences.default_sort(joined.tables.get(name)))

# %% language="markdown"
# ### All the indices together
#
# The indices lived through the same crisis, so they are not separate tests. For the main estimate we scale each to the same deviation, and average those that a month has. The mean of that series is an average of their Sharpe ratios, and its error allows for their moving together.
#
# Each index then has its own rows: to the end of the sample, after it, and over both. “Since” is the pooled estimate after the sample.


# %% tags=["row"]
def pooled(variants):
    by_sample = {}
    for v in variants:
        if len(v.y) >= LEAST_MONTHS and v.choices["index"] != "CDX HY compiled":
            by_sample.setdefault(v.choices["sample"], []).append(v.y)
    for period, scaled in by_sample.items():
        y = pd.concat(scaled, axis=1).sort_index().mean(axis=1)
        x, choices = pd.DataFrame({"one": 1.0}, y.index), {"sample": period, "index": "All"}
        yield claims.Variant("All, {}", y, x, block_months, choices)


name = "premium_in_indices"
single = list(claims.index_premia(own, settings))
tests = claims.tested(name, [*pooled(single), *single], settings)

# %% tags=["exhibit"]
if tests:
    then = [v.y.mean() for v in pooled(v for v in single if (v.y.index > end).all())]
    tests["since"] = pd.DataFrame({"estimate": then[:1] or [np.nan]})
source = chapter.estimates("all_indices", tests or None, data=INDICES)
variants = source[name].replace({"index": {"CDX HY compiled": "CDX HY"}})
main, since = variants.iloc[0], source["since"].estimate.iloc[0]
sentence = (
    f"Bond and swap indices had an average Sharpe ratio of {shown(main.estimate)}"
    + (", which these years cannot tell from zero." if main.low <= 0 <= main.high else ".")
    + (f" In the years after the sample it was {shown(since)}." if np.isfinite(since) else "")
)
afterward = f" in the sample, and {shown(since)} after it" if np.isfinite(since) else ""
chapter.values(index_sharpe=shown(main.estimate) + afterward)
variants, options = sharing(variants, "index"), {"since": since, "source": source}
_ = chapter.claim(name, variants, source[f"{name} placebo"], "proxy", sentence=sentence, **options)

# %% language="markdown"
# ### Two series for CDX high yield
#
# One is the published excess-return index, under Bloomberg's ticker `ERINCDHY`. The other comes from a table that its owner compiled by a method that is not stated. Their series for CDX investment grade are the same; for high yield they are not.
#
# In the files behind our record, the gap does not build up evenly, as a difference in carry would. About half falls in ten months, and a fifth in the other Marches and Septembers, when the index rolls into a new series. The widest is April 2009. That month, swaps on Charter and Idearc were [settled at under 3 cents on the dollar](https://www.risk.net/infrastructure/1500548/auctions-held-credit-derivatives-referencing-three-us-companies).
#
# When a defaulted name leaves an index, its price jumps up, and the seller pays out about as much. A series chained from prices would keep the jump and miss the payment. So **the compiled series seems to leave out default losses and the cost of rolling**, and we prefer the published one. That is an inference: we have neither one's method.
#
# The paper's mean of 6.06% is nearer the compiled one, but includes three years that we lack. Its deviation of 8.96% is not: even with no risk at all in those years, the compiled series would have {{ least_deviation }}%. Both are among the variants of the claim above.

# %% tags=["row"]
pair = {"Published": own.get("cdx_hy"), "Compiled": own.get("cdx_hy_compiled")}
pair = pd.DataFrame(pair).dropna()[:"2014-12"]
gap = pair.Compiled - pair.Published
widest = gap.index.isin(gap.abs().nlargest(10).index)
rolls = gap.index.month.isin(isda_index.ROLL_MONTHS)
kinds = {
    "The ten widest months": widest,
    "Other roll months": rolls & ~widest,
    "All other months": ~rolls & ~widest,
}
shares = {kind: [part.sum(), 1200 * (gap * part).mean()] for kind, part in kinds.items()}

# %% tags=["exhibit"]
tables = {
    "moments": statistics.moments(pair),
    "gap": pd.DataFrame(shares, ["Months", "Points a year"]).T,
}
tables = tables if len(pair) >= LEAST_MONTHS else None
source = chapter.estimates("cdx_high_yield", tables, data=f"{INDICES}, {span(pair.index)}")
caption = "Selling protection on CDX high yield, to 2014."
chapter.table(None, source["moments"], "proxy", caption, name="cdx_hy", digits=2, source=source)
caption, digits = "Where the gap between the means arises.", {"Months": 0, "Points a year": 2}
chapter.table(None, source["gap"], "proxy", caption, name="cdx_gap", digits=digits, source=source)
two, share = source["moments"], (source["gap"].Months.sum() - 1) / (129 - 1)
chapter.values(
    **numbers(cdx_published=two.Published[MEAN], cdx_compiled=two.Compiled[MEAN]),
    **numbers(least_deviation=two.Compiled[DEVIATION] * share**0.5),
)

# %% language="markdown"
# ### Stand-ins for an excess return
#
# Barclays' excess returns are hard to get, so where they are lacking we make one from total returns. A regression hedge is a poor one for high yield: spreads fall when yields rise, so the bonds seem to have almost no duration, and the term premium stays in. On Bloomberg's indices, subtracting Treasuries one for one does far better.
#
# The tables compare each way with an excess-return index, in the months that they share. For high yield the paper prints {{ printed_hy }}% and a Sharpe ratio of 0.26. {{ grade_stand_in }} {{ index_data }}

# %% tags=["row"]
show_source(indices.stand_ins)

# %% tags=["exhibit"]
tracked = other_markets.stand_in_tests(files, own, window_months)
tracking = chapter.estimates("stand_ins", tracked, data=INDICES)
note = "The tracking error is the deviation of the gap from the excess index."
for grade, table in tracking.tables.items():
    caption = f"{indices.GRADES[grade]}, from 1988-08 or the series' start, to 2014."
    options = {"name": f"stand_in {grade}", "digits": 2, "source": tracking, "note": note}
    chapter.table(None, table, "proxy", caption, **options)
chapter.values(
    index_data=sentences.index_data(own),
    grade_stand_in=sentences.grade_stand_in(tracking.tables.get("us_ig")),
)

# %% language="markdown"
# ### The data
#
# The spread is Moody's Baa yield less its Aaa yield, as near to each month's end as can be had: the month's average until 1961, its last week until 1985, then its last day (endnote 5). The paper does not say whether month $t$ is in its own window. We leave it out, as an investor must. A window that lacks over a tenth of its months gives no estimate.
#
# Where the workbook is absent, the live results come from bonds priced from yields. They never default and are never downgraded, and being priced from monthly averages they lag month-end stock prices. From 1963-05 to 2014-12, equation 3 gives {{ overlap_par }}% a year on them and {{ overlap_ibbotson }}% on Ibbotson's, but that closeness is partly luck: the monthly correlation is {{ overlap_correlation }}. Self-financed, the two give {{ overlap_par_financed }}% and {{ overlap_ibbotson_financed }}%; the simple difference gives {{ overlap_par_simple }}% and {{ overlap_ibbotson_simple }}%. So the stand-in does not show the paper's over-hedging in that sample, and no claim rests on it. We price it exactly; crediting a twelfth of the yield each month would give {{ overlap_simple_interest }}%. These figures, and those quoted for the paper's own data, are at its settings.
#
# The workbook's stock returns are another vendor's version of the S&P 500; the authors' file, when present, supplies theirs. For growth we use {{ growth_names }}. For inflation we use {{ inflation_names }}. For defaults we use {{ default_names }}. A composite is “up” or “high” when above its median. European cash is the overnight rate, EONIA, and German yields between two and ten years lie on a straight line.
#
# The claims' intervals are Newey and West's, with {{ lags }} months of lags (at most a quarter of the sample). The two claims for which the paper gives $t$ statistics use its ordinary errors, and Newey and West's as variants.

# %% tags=["wide"]
composites = {"growth_names": growth, "inflation_names": prices, "default_names": distress}
names = pd.Series({key: ", and ".join(frame) for key, frame in composites.items()})
chapter.values(**best("indicators", names), lags=block_months)

# %% [markdown]
# ### Try it: the hedge window
#
# A short window follows a drifting duration, but noisily. A long one is steady, but stale. Move it, and watch which line depends on it most. The gap between equation 3 and its self-financed form is the bill term. So that every window has the same months, the first is hedged in sample.

# %% tags=["row"]
by_window = {}
for window in (24, 36, 60, 90, 120, 180, 240):
    ratio = hedge.hedge_ratio(bonds, window, from_first=True)
    x = hedge.measures(bonds, ratio)[: sample.whole[-1]].dropna()
    for year in x.index.year.unique()[::10]:
        by_window[window, year] = 1200 * x.loc[str(year) :, [*WAYS, SIMPLE]].mean()

# %% tags=["exhibit"]
WINDOW, FROM, RETURN = "Window (months)", "First year", "Mean from then on (% a year)"
means = pd.concat(by_window).reset_index().set_axis([WINDOW, FROM, "Measure", RETURN], axis=1)
means = best("by window", means)
chapter.slider(
    means.assign(**{FROM: pd.PeriodIndex(means[FROM].astype(str), freq="M")}),
    "recorded" if record else "proxy",
    "The three measures, by the first year and the length of the hedge window.",
    x=FROM,
    y=RETURN,
    color="Measure",
    controls=[WINDOW],
    start={WINDOW: 120},
    alt="Mean returns of the three measures by first year, with a slider for the hedge window.",
)
sums = 100 * measures.loc[sample.whole, [*WAYS, SIMPLE]].sum()
chapter.table(None, sums, whole, "Summed returns (%).", name="summed_returns", shown=False)

# %% language="markdown"
# ### Try it: how much credit?
#
# Weights, the $F$ statistic and regression coefficients depend on the data only through means and covariances, and Exhibit 6 prints those. So we can build 948 artificial months with exactly the printed moments, and pass them to the same functions.
#
# Here you choose credit's mean and its correlation with stocks. The paper's point is {{ printed_spliced }}% at a correlation of about 0.3. Its credit series uses equation 3 for 631 of the 948 months; take out their bill term, and the mean is about {{ corrected_mean }}%.

# %% tags=["row"]
inputs, half = (
    printed.exhibit_6_inputs(read("Exhibit 6", "Panel A"), read("Exhibit 6", "Panel B"))
    for read in (chapter.printed, chapter.rounding)
)
twin = printed.stand_in(inputs)
interest = doubted["sizes"]["mean"]["early bill term"] * 631 / 948
corrected = twin.assign(Credit=twin.Credit - interest / 1200)

# %% tags=["exhibit"]
RHO, PREMIUM = "Correlation with stocks", "Credit premium (% a year)"
chapter.slider(
    kept(printed.best_mixes, inputs, [RHO, PREMIUM, "Asset", WEIGHT]),
    "derived",
    "The best long-only weights, by the credit premium.",
    x=PREMIUM,
    y=WEIGHT,
    color="Asset",
    controls=[RHO],
    start={RHO: 0.3},
    alt="The best weights against the credit premium, with a slider for its correlation with stocks.",
)
chapter.values(
    **numbers(".1f", corrected_mean=1200 * corrected.Credit.mean()),
    **numbers(".0f", corrected_weight=100 * portfolio.max_sharpe(corrected).Credit),
)

# %% language="markdown"
# ### How sure are the weights?
#
# The weights come with no standard error. A *block bootstrap* supplies one. Draw runs of {{ block }} consecutive months at random until they make a new history, recompute the mean and the weights, and repeat {{ draws }} times. We resample hedged returns, so each month keeps the hedge ratio that it had.


# %% tags=["row"]
def statistic(drawn):
    # Three assets, then the hedged return
    premium = 12 * drawn[:, 3].mean()
    return [premium, *portfolio.best_weights(drawn[:, :3])]


block = min(block_months, len(premia) // 2)
intervals = {}
for way, returns in ((PAPER, premia), (SELF_FINANCED, net)):
    rows = returns.assign(Hedged=measures[way]).to_numpy()
    rng = np.random.default_rng(seed)
    intervals[way] = block_interval(rows, statistic, block=block, draws=draws, rng=rng)

# %% tags=["exhibit"]
labels = ["Premium", *(f"{name} weight" for name in premia)]
interval = 100 * pd.concat({way: intervals[way].set_axis(labels) for way in WAYS})
interval = show(
    None,
    interval.rename(columns=str.capitalize).set_axis(list(map(label_of, interval.index))),
    spliced if spliced == whole else "proxy",
    f"Estimates and 95% intervals in percent, {whole_span}.",
    name="bootstrap",
    digits=2,
    note="The premium is that of the two bonds; the weights are Exhibit 9's.",
)
weights = interval.loc[[f"{way} / Credit weight" for way in WAYS]]
ends = weights[["Low", "High"]].to_numpy().ravel()
names = ("weight_low", "weight_high", "financed_low", "financed_high")
chapter.values(
    block=block, draws=f"{draws:,}", **numbers(".0f", **dict(zip(names, ends, strict=True)))
)

# The paper's best-known numbers, for the front page
first, all_years = 1200 * xs[PAPER][sample.first], 1200 * premia.Credit
ours = [around(x.mean(), x.sem()) for x in (first, all_years)] + [weights.iloc[0].to_numpy()]
labels = ["Premium, 1936-88 (% a year)", "Premium, 1936-2014 (% a year)", "Weight in best mix (%)"]
ours = {"ours": pd.DataFrame(ours, labels, ENDS)}
nearest = ibbotson and has_index
source = chapter.estimates("headlines", ours if nearest and not resampled else None, data=SPLICED)
theirs = [chapter.printed("Exhibit 3", "Panel A")[PAPER][MEAN], printed_6.Credit[MEAN]]
theirs.append(chapter.printed("Exhibit 9").loc[WEIGHT].iloc[0])
chapter.headlines(source["ours"].assign(paper=theirs), source=source)
chapter.values(our_spliced=shown(source["ours"].estimate.iloc[1]))
mixes = {PAPER: exhibit_9, SELF_FINANCED: mix_net}
_ = chapter.estimates("exhibit_9", mixes if nearest else None, data=SPLICED)

# %% [markdown]
# ### Since the paper
#
# The paper's sample ends in 2014, which makes the later years a fair test, if a short one. We take every series at hand that has a year or more of them.
#
# Take the workbook's later rows with care. Newer vintages stop being Ibbotson's series: from 2019 the yield is a monthly average of the ten-year rate, and in 2022 the government bond's duration breaks. A hedge made from those would be wrong, so we read nothing after 2018, and we have no published series against which to check 2015-18.

# %% tags=["row"]
par = market.par_bonds(files)
since = {"Par bonds": hedge.measures(par, hedge.hedge_ratio(par, window_months))[WAYS]}
if ibbotson:
    since["Ibbotson"] = measures[WAYS]

# %% tags=["exhibit"]
since = other_markets.since_2015(own, since.items())
NAMES = {
    "us_ig_excess": "US investment grade",
    **{m.credit: m.label.split(": ")[-1] for m in MARKETS},
}
NAMES |= {"eu_ig_excess": "European IG bonds", "eu_hy_excess": "European HY bonds"}
labels = [NAMES.get(series, f"{source}, {series.lower()}") for source, series in since.index]
rows = dict(zip(labels, since.index, strict=True))
ids = {
    (label, c): default_id("after_2014", label_of(row), c)
    for label, row in rows.items()
    for c in since
}
options = {"name": "after_2014", "digits": {MEAN: 2, "t": 2, "Months": 0}, "ids": ids}
_ = show(None, since.set_axis(labels), "proxy", "Credit excess returns from 2015-01.", **options)

# %% language="markdown"
# ### Can estimated durations be trusted?
#
# For recent years Barclays reports durations and excess returns worked out from each bond's cash flows. The paper compares three measures there: the *reported* one, equation 3 with the *analytic* durations, and equation 3 with *empirical* ones. From 1999 it finds them correlated above 0.99, with means within 1 bp. {{ check_data }}
#
# Such a check tests the durations, but it says little about financing. The bill term is nearly constant, so it hardly moves a correlation; and it vanishes from the means as $h$ nears 1 or the bill rate nears 0. Here $h$ averages {{ check_h }} and the bill rate {{ check_bill }}%.

# %% tags=["row"]
show_source(validity.three_ways)
trio, on_indices = validity.best_at_hand(files, own, window_months)

# %% tags=["exhibit"]
check = validity.agreement(trio)
flags = pd.Series(on_indices and set(validity.COLUMNS) <= own.genuine, trio.index)
chapter.table(
    "Text",
    check,
    evidence(
        flags & own.flags("us_ig_excess"), pd.period_range(validity.FIRST, "2014-12", freq="M")
    ),
    f"Empirical against analytic durations, {span(trio.index)}.",
    part="duration check",
    digits=dict(zip(check, (2, 3, 1, 1), strict=True)),
)
chapter.values(
    **numbers(check_h=trio.h.mean(), check_bill=1200 * trio.bill.mean()),
    check_data="We do so on your investment-grade and Treasury indices."
    if on_indices
    else "Lacking a long enough history of those, we use ten-year par bonds at the Baa and Treasury yields. The reported return is the Baa bond's less that of its own cash flows priced at Treasury yields.",
)

# %% language="markdown"
# ### The later panels
#
# Panels B and C of Exhibits 1 and 3 run to 2014. After 1988 the public workbook's government bond returns depart from the authors', so our rebuilt series must too. The authors publish their own monthly returns. A statistic of *their* series shows only that they summarised it rightly; it is *ours*, rebuilt from the raw returns, that tests how they made it.
#
# Endnote 6 hedges the first window with its own estimate, and so starts ten years sooner. {{ slope_reading }}

# %% tags=["row"]
panels = {}
for part, months in sample.panels.items():
    if part != first_part:
        panels["Exhibit 1", part] = statistics.moments(totals.loc[months]).iloc[:2]
        panels["Exhibit 3", part] = statistics.moments(xs.loc[months])

# Endnote 6
filled = hedge.hedge_ratio(bonds, window_months, from_first=True)
longer = hedge.hedged(bonds, filled)[: sample.first[-1]]

# %% tags=["exhibit"]
badges = {
    (exhibit, part): evidence(genuine if exhibit == "Exhibit 1" else genuine_hedge, months)
    for exhibit, part in panels
    for months in [sample.panels[part]]
}
for exhibit, kind in (("Exhibit 1", "total"), ("Exhibit 3", "excess")):
    table, badge, _ = other_markets.index_moments(own, kind, start, end)
    if table.size:
        panels[exhibit, "Panel B, indices"], badges[exhibit, "Panel B, indices"] = table, badge
lines = {}
for (exhibit, part), table in sorted(panels.items()):
    chapter.table(exhibit, table, badges[exhibit, part], "Moments.", part=part, shown=False)
    theirs = chapter.printed(exhibit, part)
    for series in table:
        label = f"{exhibit[-1]}{part[6]}: {series}"
        lines[label] = pd.concat(
            {"Ours": table[series], "Printed": theirs[series].map(shown)}
        ).swaplevel()
table = pd.DataFrame(lines).T[
    [(m, whose) for m in (MEAN, DEVIATION) for whose in ("Ours", "Printed")]
]
note = "Panel B is from 1988-08, or an index's first month if later; Panel C has all the months."
caption = "Total returns (1) and excess returns (3), by exhibit and panel."
show(None, table, "proxy", caption, name="later_panels", digits=2, note=note)

AUTHORS = "the series that the authors publish"
source = chapter.estimates("authors", records.panels(files), data=AUTHORS)
for part, table in source.tables.items():
    options = {"part": part, "name": f"authors {part}", "source": source, "shown": False}
    chapter.table("Exhibit 3", table, "derived", "The authors' published series.", **options)
tables = records.beside_ours(files)
source = chapter.estimates("rebuilt", tables, data=f"{WORKBOOK}, and {AUTHORS}")
caption = "Equation 3 at the paper's settings, as we rebuild it and as the authors publish it."
chapter.table(None, source["moments"], "proxy", caption, name="rebuilt", digits=2, source=source)

endnote = pd.Series({"Mean (bp)": 120_000 * longer.mean(), "Sharpe": portfolio.sharpe(longer)})
show("Text", endnote, early, "Equation 3 with the first window included.", part="endnote 6")
correlations = {
    "Correlation": xs.loc[sample.first].corr().iloc[0, 1],
    "With the first window included": longer.corr(xs[SIMPLE]),
}
caption = f"Equation 3 against the simple difference, {first_span}."
show("Text", pd.Series(correlations), early, caption, part="the two measures", digits=4)
if len(sample.first) < len(sample.whole):
    before = statistics.means(measures.loc[sample.first])
    before.loc[BILL_TERM, "t"] = np.nan
    chapter.table(None, before, early, "The early years.", name="financing_early", shown=False)

# %% language="markdown"
# ### Intercepts with the interest left in
#
# These are the tests of whether credit adds to the other premia, by equation 3. {{ with_interest }}

# %% tags=["exhibit"]
gross = joined["with_interest"][ENDS].rename(columns=str.capitalize)
caption = "Equation 3's intercepts and 95% intervals, in percent a year. No claim counts them."
chapter.table(None, gross, "proxy", caption, name="with_interest", digits=2, source=joined)
chapter.values(
    with_interest=sentences.with_interest(joined["with_interest"], joined["with_interest placebo"])
)

# %% language="markdown"
# ### Small differences
#
# **Exhibit 14.** Its note says that the sample starts in 1988-08. The printed government column (3.11 and 4.46) and stock column (7.85 and 14.41) both fit a start in 1988-01, the first mean to within 0.01. Exhibit 15's columns (2.72 and 4.23; 7.33 and 14.32) fit the start that it states.
#
# **Exhibit 2.** The slope on the spread is printed as −0.6831. We get {{ spread_slope }}, or {{ spread_slope_lower }} with the spreads of 1983-12 and 1985-12 each 1 bp lower. The same two changes remove the last gap between our series and the authors' before 1988.

# %% tags=["exhibit"]
words_for = "the paper's Treasury index and stock returns"
starts = chapter.estimates("start_months", other_markets.start_months(files, own), data=words_for)
caption = "Excess returns to 2014-12, from three starts."
chapter.table(None, starts["moments"], "proxy", caption, name="starts", digits=2, source=starts)
for panel, moments in others.items():
    table = pd.concat({panel.label: moments}, axis=1)
    ids = {(row, *c): default_id(panel.exhibit, row, *c) for row in table.index for c in table}
    caption = f"The paper's own series, {panel.first} to 2014-12."
    chapter.table(
        panel.exhibit, table, "replicated", caption, name="own series", ids=ids, shown=False
    )

# %% language="markdown"
# ### Checking the paper without its data
#
# These checks use printed numbers alone, so they test the authors' arithmetic and ours, and not their data.
#
# The paper's Panels A and B cover $n_1=631$ and $n_2=317$ months, and their moments fix those of all $T=948$. With monthly means $m_i$ and deviations $\sigma_i$,
#
# $$\begin{aligned}Tm&=\textstyle\sum_i n_im_i,\cr(T-1)\,\sigma^2&=\textstyle\sum_i(n_i-1)\,\sigma_i^2\cr&+\textstyle\sum_i n_i(m_i-m)^2.\end{aligned}\tag{R9}$$
#
# That also gives the headline of Exhibit 6: equation 3 until 1988, then Barclays' index. Exhibit 6's moments in turn fix Exhibit 9 and three models of Exhibit 8. All these are judged against print and counted [below](#printed-against-ours), where any miss is listed.
#
# In Exhibits 13 to 16 we can only divide each mean by its risk, and weight the means. Of those {{ identities }} cells, {{ identities_agreeing }} agree with print within rounding. They repeat two identities that Exhibit 9 tests, so we do not count them.

# %% tags=["row"]
show_source(printed.pooled)

# %% tags=["exhibit"]
ROUNDING = "half the last printed digit, plus the summed effect of rounding each printed input"
headline = ("Exhibit 3", "Panel A", PAPER), ("Exhibit 3", "Panel B, indices", "Investment grade")
pools = {
    (exhibit, "Panel C"): {c: ((exhibit, "Panel A", c), (exhibit, "Panel B", c)) for c in columns}
    for exhibit, columns in (("Exhibit 1", hedge.NAMES.values()), ("Exhibit 3", (PAPER, SIMPLE)))
}
for (exhibit, part), halves in (pools | {("Exhibit 6", "Panel A"): {"Credit": headline}}).items():
    value, slack = printed.pooled_columns(chapter.printed, chapter.rounding, halves)
    options = {"part": part, "name": f"{exhibit} pooled", "slack": slack, "rule": ROUNDING}
    chapter.table(
        exhibit, value, "derived", "From the two printed periods.", shown=False, **options
    )
critical = {"5% critical value": portfolio.britten_jones(twin).critical}
caption = "The F distribution with 2 and 945 degrees of freedom."
chapter.table("Text", critical, "derived", caption, part="F test", digits=3)

# %% tags=["wide"]
mix = f"{PAPER} / Portfolio"
ids = {(r, mix): default_id("Exhibit 9 derived portfolio", r, mix) for r in (MEAN, DEVIATION)}
for exhibit, function in (("Exhibit 8", printed.exhibit_8), ("Exhibit 9", printed.exhibit_9)):
    value, slack = kept(printed.with_rounding, function, inputs, half)
    options = {"name": f"{exhibit} derived", "slack": slack, "rule": ROUNDING, "ids": ids}
    caption = "From Exhibit 6's printed moments."
    chapter.table(exhibit, value, "derived", caption, shown=False, **options)
names = [f"Exhibit {number}" for number in range(13, 17)]
read = ({name: read(name) for name in names} for read in (chapter.printed, chapter.rounding))
cells, agreeing = kept(printed.all_identities, *read)
table, names = printed.identities_table(cells)
ids = {cell: default_id(*labels) for cell, labels in names.items()}
caption = "Each printed mean over its printed risk, and the printed weights times the means."
chapter.table(None, table, "derived", caption, name="identities", digits=2, ids=ids)
chapter.values(identities=len(cells), identities_agreeing=agreeing)

# %% language="markdown"
# ### From CDS quotes to returns
#
# The seller of protection on a CDS index receives a fixed coupon $C_0$. If the quoted spread $C$ is higher, she also gets a fee up front; if lower, she pays one. Quoted like a bond, the contract's price is
#
# $$P=1-(C-C_0)\,A(C), \tag{R10}$$
#
# where the annuity $A$ is the value of one a year, paid until default or maturity. The ISDA Standard Model fixes how to compute it: find the constant hazard rate at which a contract paying $C$ is fair, and value the real one at that rate. We use QuantLib's engine, with a recovery of 30% for CDX high yield and 40% for the rest. In place of swap curves we discount at the five-year Treasury yield, and iTraxx at your European bill rate; without that, iTraxx too is discounted at the US yield.
#
# A month's return has four parts: **carry**, the coupon; the price change as the **spread** moves; the **roll**, when a new, longer series starts each March and September; and **defaults**.
#
# **Was it luck?** A sample that ends with lower spreads than it began with holds a gain that nobody should expect again. With a *spread duration* $D_S$, over $Y$ years, it is
#
# $$\frac{D_S\,(C_{\text{first}}-C_{\text{last}})}{Y} \tag{R11}$$
#
# a year. The paper's quotes give {{ windfall }} bp for high yield, a small part of its return. The investment-grade index went from {{ ig_first }} to {{ ig_last }} bp.

# %% tags=["row"]
show_source(isda_index.index_returns)
first, last, duration = chapter.printed("Text", "tightening inputs")
windfall_bp = duration * (first - last) / (129 / 12)


def sharpe_without(printed):
    mean = printed[MEAN, "Credit"] - windfall_bp / 100
    return mean / printed[DEVIATION, "Credit"]


# %% tags=["exhibit"]
drawn = kept(simulation.simulated, seed)
parts, badge = drawn[MARKETS[2]].draw.cds_parts, "simulated"
caption = "The return on a simulated high-yield index, from its quotes."
for name, parts in list(own.cds_parts.items())[-1:]:
    badge, caption = "proxy", f"The return on {name}, from your quotes, {span(parts.index)}."
yearly = 1200 * parts.assign(Total=parts.sum(axis=1)).mean()
figure, ax = plot.axes("Mean return (% a year)", size=(4.4, 2.3))
figures.bars(ax, yearly.to_frame())
alt = "Bars of the mean return from carry, spread changes, the roll and defaults, and their total."
chapter.figure(None, figure, badge, caption, name="cds_return", alt=alt, results=yearly)

cdx_hy = (printed.panel(r, "Exhibit 15", "B: CDX HY") for r in (chapter.printed, chapter.rounding))
value, slack = printed.with_rounding(sharpe_without, *cdx_hy)
luck = {"Tightening (bp)": first - last, "Gain in all (bp)": duration * (first - last)}
luck |= {"Gain a year (bp)": windfall_bp, "Sharpe without it": value}
caption = "The CDX high-yield index, 2004-04 to 2014-12, from the paper's quotes."
options = {"part": "spread tightening", "slack": {"Sharpe without it": slack}, "rule": ROUNDING}
chapter.table("Text", luck, "derived", caption, **options)
ig_first, ig_last = chapter.printed("Text", "investment-grade quotes")
chapter.values(**numbers(".0f", ig_first=ig_first, ig_last=ig_last, windfall=windfall_bp))

# %% language="markdown"
# ### The method on simulations
#
# Simulate equation R1 with durations of 6 and 12 years, bills at 4%, a term premium of 0.1% per year of duration, and a planted credit premium of 0.5%. Equations R2 to R4 then predict all three measures. The same code that ran on the real data estimates the durations.
#
# Each market of Exhibits 14 to 16 for which you have no series is also run on a simulation of the paper's length, with round numbers that were fitted to nothing. That tests the code, so it is counted below and not drawn. It shows how far a sample this short can stray from a planted value: four standard errors of the mean stock return come to {{ equity_band }} points a year in the shortest.

# %% tags=["row"]
(rng,) = np.random.default_rng(seed).spawn(1)
economy = simulation.bond_market(1200, rng)
known = hedge.measures(economy, hedge.hedge_ratio(economy, window_months))

# %% tags=["exhibit"]
known = known[[*WAYS, SIMPLE]].dropna()
chapter.table(
    None,
    1200 * known.mean(),
    "simulated",
    f"Mean returns in {len(known):,} simulated months, in percent a year.",
    name="known_premium",
    digits=2,
    truth=100 * simulation.TRUE_MEANS,
    slack=1200 * simulation.STANDARD_ERRORS * known.sem(),
    rule="four standard errors",
)
chapter.values(**numbers(".0f", equity_band=simulation.equity_band(129)))

# %% tags=["wide"]
market_tables({panel: draw for panel, draw in drawn.items() if panel not in real}, shown=False)

# %% language="markdown"
# ### Printed against ours
#
# {{ tally }} Proxies and simulations stand beside print and are not judged against it.

# %% tags=["wide"]
chapter.scorecard()
chapter.differences()
chapter.values(tally=chapter.tally_in_words())
if ibbotson:
    chapter.estimates(
        "exhibits", made, data=WORKBOOK + f"; from Exhibit 5 on, also {INDICES}" * has_index
    )
