# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---
# %% [markdown]
# # What credit has earned
#
# A replication of {cite:t}`asvanunt2017`, *The Credit Risk Premium*.
#
# ## Question and answer
#
# A spread is a promise. What did the owners of corporate bonds actually earn for bearing credit risk?
#
# Subtract the return on long government bonds, and the paper finds next to nothing: {{ printed_simple }}% a year over 1936-2014. Asvanunt and Richardson point out that this subtracts too much, because the government bonds had the longer duration. With durations matched they find {{ printed_hedged }}%. Their headline figure, which switches to a broader bond index in 1988, is {{ printed_spliced }}%. On that, the best portfolio of credit, government bonds and stocks would have held {{ printed_weight }}% in credit.
#
# On {{ bond_data }}, their method gives us **{{ hedged_mean }}% a year** from {{ whole_span }}. But their hedged position is not free to hold, and interest on the money it ties up accounts for {{ bill_mean }} percentage points. What is left for credit risk is **{{ financed_mean }}%**, which {{ financed_verdict }} ($t$ = {{ financed_t }}).
#
# By the end you should be able to:
#
# - estimate a duration from returns, and hedge with it using only the past;
# - tell whether a return is an excess return, by adding up the money invested;
# - find the portfolio with the most reward for its risk, and test its weights;
# - turn the quotes of a credit default swap (CDS) index into returns;
# - say how little even a long history reveals about a mean.
#
# ## Parameters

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
from credit_lib.finance import isda, isda_index, portfolio
from credit_lib.papers.credit_risk_premium import (
    assets,
    findings,
    from_print,
    hedge,
    indices,
    market,
    regimes,
    samples,
    simulate,
    tables,
    validity,
)
from credit_lib.papers.credit_risk_premium.assets import ASSETS, MARKETS
from credit_lib.papers.credit_risk_premium.hedge import BILL_TERM, PAPER, SELF_FINANCED, SIMPLE
from credit_lib.papers.credit_risk_premium.samples import LEAST_MONTHS, evidence, span
from credit_lib.papers.credit_risk_premium.tables import DEVIATION, MEAN, SHARPE, WEIGHT
from credit_lib.provenance import Source
from credit_lib.report import Chapter, plot, show_source
from credit_lib.results import default_id

chapter = Chapter("credit_risk_premium", globals())

# %% [markdown]
# ## Data
#
# The paper uses Ibbotson's long-term corporate and government bond returns from 1926, Barclays' bond indices from 1973 and 1988, and Markit's CDS indices from 2004. It also needs Moody's Baa yield less its Aaa yield, as near to each month's end as can be had: the month's average until 1961, its last week until 1985, then its last day (endnote 5). Ibbotson's series are in a public workbook. The indices are licensed, but you can [bring your own](guide/data.md).
#
# {{ data_story }}
#
# Where the workbook is absent, we price a 20-year Aaa bond and a 10-year Treasury bond at par from monthly average yields. Averages lag month-end prices, so both sides of a hedge must be of one kind. This pair is a rough stand-in. From 1963-05 to 2014-12 the paper's method gives {{ overlap_par }}% a year on the pair and {{ overlap_ibbotson }}% on Ibbotson's returns, but the monthly correlation of the two is only {{ overlap_correlation }} ({{ findings_from }}). [Other measures](#where-we-differ-and-why) of the premium agree less well.
#
# {{ index_story }}

# %% tags=["wide"]
EMBEDDED = ["AAA", "BAA", "GS10", "french_factors", "treasury_curve", "INDPRO"]
PUBLIC = ["goyal_welch", *sorted(market.SPLICE_KEYS), "french_momentum", "CFNAI", "CPIAUCNS"]
PUBLIC += ["spf_level", "moodys_defaults", "treasury_curve_daily"]
OWN = ["index_returns", "index_proxies", "BAMLCC0A0CMTRIV", "BAMLHYH0A0HYM2TRIV"]
found = {key: file for key in PUBLIC + OWN if (file := data.load(key))}
fallbacks = {
    "CPIAUCSL": "CPIAUCNS" not in found,
    "UNRATE": "moodys_defaults" not in found,
    "GS5": "index_returns" in found or "index_proxies" in found,
}
found |= {key: data.best(key) for key in EMBEDDED + [k for k, use in fallbacks.items() if use]}
files = {key: dataset.frame for key, dataset in found.items()}

ibbotson = "goyal_welch" in files
bonds = market.ibbotson_bonds(files) if ibbotson else market.par_bonds(files)
own = indices.collect(files, window_months)
# After July 1988 the workbook's returns are not the vintage that the authors had.
genuine = pd.Series(ibbotson & (bonds.index < samples.BARCLAYS_START), bonds.index)
genuine_hedge = genuine & market.SPLICE_KEYS.issubset(files)
complete = findings.NEEDS.issubset(files)
quoted = findings.compute(files) if complete else findings.RECORDED

lacking = [
    Source(
        "Corporate and government bond returns, priced from yields",
        "embedded",
        span(bonds.index),
        improve="Goyal and Welch's workbook, for Ibbotson's returns",
    )
] * (not ibbotson)
lacking += [
    Source(
        "High-yield, CDS and European index returns that you have not supplied",
        "simulated",
        improve="index_returns.csv, or index_proxies.csv for look-alikes",
    )
] * any(name not in own.series for panel in MARKETS for name in panel.needs)
chapter.sources(*(dataset.source for dataset in found.values()), *lacking)

if not ibbotson:
    story = "This build has no workbook, so its bond exhibits are proxies. The command “credit-book data fetch” downloads it."
elif complete:
    story = "This build has the workbook and Moody's weekly and daily yields. Up to July 1988 those are the paper's own inputs. Some later returns in the workbook differ from the authors', so exhibits that use them are proxies."
else:
    story = "This build has the workbook, but not all of Moody's weekly and daily yields (WAAA, WBAA, DAAA, DBAA). Monthly averages stand in for them, so the hedged returns are proxies."
chapter.values(
    **quoted,
    findings_from="computed here at the paper's settings"
    if complete
    else "recorded from a build on the public files at the paper's settings, not computed here",
    data_story=story,
    index_story=" ".join(
        [
            "This build has index series of yours, and uses them in place of Barclays' and Markit's wherever they reach."
        ]
        + [
            f"We estimate {' and '.join(own.estimated)} from total returns, by a self-financed hedge with a 10-year Treasury bond whose first window is in sample. Spreads tend to fall when yields rise, so such a hedge is smaller than an index provider's, and leaves some term premium in."
        ]
        * bool(own.estimated)
        + [
            f"We compute {' and '.join(own.cds_parts)} from your quotes, discounting any spreads at the five-year US Treasury yield."
        ]
        * bool(own.cds_parts)
    )
    if own.series
    else "This build has no index series. Exhibits 6 to 13 therefore use the same two bonds throughout, and Exhibits 14 to 16 are simulated.",
    bond_data="Ibbotson's returns" if ibbotson else "bonds priced from yields (a proxy)",
)

GC = {"govt": "Government", "corp": "Corporate"}
WAYS = [PAPER, SELF_FINANCED]
ROUNDING = "half the last printed digit, plus the summed effect of rounding each printed input"
DIGITS = dict.fromkeys((MEAN, DEVIATION, SHARPE, tables.DOWNSIDE, tables.SORTINO, "F"), 2)
DIGITS[WEIGHT] = 0
COLOR = {PAPER: plot.BLUE, SELF_FINANCED: plot.ORANGE, SIMPLE: plot.GREY}
rngs = dict(zip(("bonds", *MARKETS), np.random.default_rng(seed).spawn(8), strict=True))


def shown(value, form=".2f"):
    return format(value, form).replace("-", "−") if np.isfinite(value) else "undefined"


def differs_from_zero(t):
    return f"{'differs' if abs(t) > 1.96 else 'cannot be told'} from zero at the 5% level"


def asked(first):
    """The months from `first` that the parameters ask for."""
    return pd.period_range(max(start, first), end, freq="M")


def index_panel(exhibit, kind, caption):
    """The columns of Panel B that come from the user's indices, if there are any."""
    names = {"Investment grade": f"us_ig_{kind}", "High yield": f"us_hy_{kind}"}
    months = asked("1988-08")
    frame = pd.DataFrame({label: own.get(name).reindex(months) for label, name in names.items()})
    frame = frame.loc[:, frame.count() >= LEAST_MONTHS]
    if frame.size:
        flags = pd.DataFrame({name: own.flags(name) for name in names.values()}).eq(True)
        summary = tables.moments(frame).iloc[: 2 if kind == "total" else 3]
        note = " ".join(f"{label}: {span(frame[label].dropna().index)}." for label in frame)
        part = "Panel B, indices"
        chapter.table(exhibit, summary, evidence(flags, months), caption, part=part, note=note)


def rolling_chart(exhibit, returns, badge, caption):
    ratios = tables.rolling_sharpe(returns).reindex(sample.whole).dropna(how="all", axis=1)
    if ratios.empty:
        return chapter.unavailable(
            exhibit, "No month reported has five years of returns behind it."
        )
    figure, ax = plot.axes("Last month of the five years", "Sharpe ratio", size=(9, 3.2))
    spare = iter(plot.COLORS[2:] if PAPER in ratios else plot.COLORS)
    for name, style in zip(ratios, ("-", "--", "-.", ":"), strict=False):
        color = COLOR.get(name) or next(spare)
        ax.plot(ratios.index.to_timestamp(), ratios[name], style, color=color, label=name, lw=1.2)
    ax.axhline(0, color=plot.BLACK, lw=0.6)
    figure.legend(loc="outside upper center", ncols=4)
    alt = f"Five-year Sharpe ratios over time of: {', '.join(ratios)}."
    results = {f"Mean ratio, {name}": ratios[name].mean() for name in ratios}
    chapter.figure(exhibit, figure, badge, caption, alt=alt, results=results)


def printed_panel(read, exhibit, label):
    """One printed portfolio table, as a Series by row and asset."""
    table = read(exhibit).filter(like=f"{label} / ")
    return table.rename(columns=lambda column: column.split(" / ")[1]).stack().dropna()


def derived_tables(exhibit, found, captions, name):
    """Recomputed cells in two tables: the rows known for every asset, then the portfolio's own."""
    value, slack = (
        pd.concat({label: pair[i].unstack(sort=False) for label, pair in found.items()}, axis=1)
        for i in (0, 1)
    )
    only_portfolio = value.index.isin([MEAN, DEVIATION])
    frames = value[~only_portfolio], value[only_portfolio].dropna(axis=1)
    for frame, caption, ending in zip(frames, captions, ("", " portfolio"), strict=True):
        frame = frame[sorted(frame, key=lambda c: (c[0], [*ASSETS, "Portfolio"].index(c[1])))]
        options = {"digits": DIGITS | {WEIGHT: 1}, "slack": slack, "rule": ROUNDING}
        chapter.table(exhibit, frame, "derived", caption, name=name + ending, **options)


def check_identities(exhibit, *labels, tag=""):
    found = {
        label: from_print.with_rounding(
            from_print.identities,
            *(printed_panel(read, exhibit, label) for read in (chapter.printed, chapter.rounding)),
        )
        for label in labels
    }
    captions = (
        "Each printed mean over its printed risk.",
        "The printed weights times the printed means.",
    )
    derived_tables(exhibit, found, captions, f"{exhibit} derived {tag}")


# %% [markdown]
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
# If the government bond is the longer, this is a bet on credit *and* a bet against duration. The mean of $z$, the *term premium*, has usually been positive, so the second bet loses and hides the first.
#
# Exhibit 1 gives a first clue to which is the longer. From {{ first_span }}, government bond returns have a standard deviation of {{ govt_sd }}% a year and corporate bond returns of {{ corp_sd }}%. With equal durations, credit risk should make the second the larger. {{ clue }}
#
# We annualise as the paper does: means times 12, deviations times $\sqrt{12}$. The *Sharpe ratio* of an excess return is its mean over its standard deviation: the reward for each unit of risk.

# %% tags=["row"]
show_source(tables.moments, portfolio.sharpe)

# bonds has a row a month: the returns govt,
# corp and bill, and the changes dy and ds
totals = bonds[["govt", "corp"]]

# %% tags=["exhibit"]
usable = hedge.measures(bonds, hedge.hedge_ratio(bonds, window_months))
usable = usable.assign(equity=market.equity(files)).dropna().index
sample = samples.split(usable, start, end)


def total_returns(part):
    months = sample.panels[part]
    summary = tables.moments(totals.loc[months]).iloc[:2].rename(columns=GC)
    caption = f"Total returns, {span(months)}."
    chapter.table("Exhibit 1", summary, evidence(genuine, months), caption, part=part)


periods = [part for part in sample.panels if part != "Panel C"]
for part in periods:
    total_returns(part)
index_panel("Exhibit 1", "total", "Total returns of your indices.")
summary = tables.moments(totals.loc[sample.first]).rename(columns=GC)
chapter.values(
    govt_sd=shown(summary.Government[DEVIATION], ".1f"),
    corp_sd=shown(summary.Corporate[DEVIATION], ".1f"),
    clue="It is not, so the government bond looks the longer."
    if summary.Corporate[DEVIATION] < summary.Government[DEVIATION]
    else "Here it is, so the clue settles nothing.",
    whole_span=span(sample.whole),
    first_span=span(sample.first),
    window=window_months,
)

# %% [markdown]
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
# Each $\beta$ is minus an *empirical* duration. If corporate yields follow government yields only in part, $-\beta^C$ falls short of the duration of the bond's cash flows. The spread is there because it tends to widen when yields fall; without it, $\beta^C$ would pick up some credit risk.
#
# Durations drift, so each month $t$ gets its own estimates, from the {{ window }} months that end at $t-1$. A month with missing data is left out of the window, and a window that lacks over a tenth of its months gives no estimate.
#
# From {{ first_span }} the government bond's duration averages {{ govt_duration }} years and the corporate bond's {{ corp_duration }}. {{ hedge_reading }} {{ spread_reading }}
#
# A row marked $t$ gives the estimate above it over its standard error. Beyond about ±2, chance is an unlikely explanation.

# %% tags=["row"]
show_source(hedge.rate_betas)
betas = hedge.rate_betas(bonds, window_months)
h = betas.corp / betas.govt

# Panel A: one regression over all those months
fitted = bonds.loc[sample.first[0] - window_months : sample.first[-1]]
x = fitted[["dy", "ds"]].set_axis(["Yield change", "Spread change"], axis=1)
fits = {
    "Government": tables.regression(fitted.govt, x[["Yield change"]]),
    "Corporate": tables.regression(fitted.corp, x),
}

# %% tags=["exhibit"]
early = evidence(genuine_hedge, sample.first)
caption = f"Equations 1 and 2, {span(fitted.index)}."
chapter.table("Exhibit 2", tables.side_by_side(fits), early, caption, part="Panel A")
rolled = betas.loc[sample.first].rename(columns=GC).describe().loc[["mean", "25%", "50%", "75%"]]
rolled.index = chapter.printed("Exhibit 2", "Panel B").index
caption = f"Rolling slopes on the yield change, {span(sample.first)}."
chapter.table("Exhibit 2", rolled, early, caption, part="Panel B")
chapter.values(
    govt_duration=shown(-rolled.Government["Mean"], ".1f"),
    corp_duration=shown(-rolled.Corporate["Mean"], ".1f"),
    spread_reading="The slope on the spread is positive here, so it is no duration: a bond of the top grade gains when the spread widens through a fall in Aaa yields."
    if fits["Corporate"]["Spread change"] > 0
    else "",
    hedge_reading="A one-for-one hedge sells too much."
    if h[sample.first].mean() < 1
    else "In these months a one-for-one hedge sells too little, not too much.",
)

# %% [markdown]
# ### The credit excess return
#
# Sell just enough of the government bond to cancel $z$ in equation R1. That takes the *hedge ratio* $h=D_C/D_G$, so the paper defines
#
# $$R^{XS}_t=R^C_t-h_tR^G_t,\quad h_t=\frac{\beta^C_t}{\beta^G_t}. \tag{3}$$
#
# From {{ first_span }} this earns {{ first_hedged }}% a year, where the simple difference earns {{ first_simple }}%.

# %% tags=["row"]
show_source(hedge.hedged)
xs = pd.DataFrame({PAPER: hedge.hedged(bonds, h), SIMPLE: hedge.hedged(bonds, 1)})


# %% tags=["exhibit"]
def excess_returns(part):
    months = sample.panels[part]
    summary, badge = tables.moments(xs.loc[months]), evidence(genuine_hedge, months)
    chapter.table("Exhibit 3", summary, badge, f"Credit excess returns, {span(months)}.", part=part)


for part in periods:
    excess_returns(part)
index_panel("Exhibit 3", "excess", "Excess returns of your indices.")

# %% [markdown]
# ### The whole sample
#
# Panel C of Exhibits 1 and 3 joins the two periods. We compute it from our returns, and we can also check it with no data at all. The paper's Panels A and B cover $n_1=631$ and $n_2=317$ months, and their moments fix those of all $T=948$. With monthly means $m_i$ and deviations $\sigma_i$,
#
# $$\begin{aligned}Tm&=\textstyle\sum_i n_im_i,\cr(T-1)\,\sigma^2&=\textstyle\sum_i(n_i-1)\,\sigma_i^2\cr&+\textstyle\sum_i n_i(m_i-m)^2.\end{aligned}\tag{R3}$$
#
# This also gives the paper's headline, which it prints in Exhibit 6. Equation 3's {{ printed_early }}% until 1988, followed by {{ printed_index }}% for Barclays' investment-grade index, averages {{ pooled_headline }}%.
#
# The printed panels of Exhibit 1 imply means of {{ pooled_totals }}, a little above those in its Panel C. No conclusion rests on them.

# %% tags=["row"]
show_source(from_print.pooled)


# %% tags=["exhibit"]
def pool(early, late):
    """The pooled moments of two printed columns, each (exhibit, part, column), and their slack."""
    periods = {"early": early, "late": late}
    cells = (
        pd.DataFrame({name: read(*at[:2])[at[2]] for name, at in periods.items()}).stack()
        for read in (chapter.printed, chapter.rounding)
    )
    return from_print.with_rounding(from_print.pooled, *cells)


def pooled_table(exhibit, part, columns, caption):
    value, slack = (pd.DataFrame({c: pair[i] for c, pair in columns.items()}) for i in (0, 1))
    options = {"part": part, "name": f"{exhibit} pooled", "slack": slack, "rule": ROUNDING}
    chapter.table(exhibit, value, "derived", caption, **options)
    return value.loc[MEAN]


pooled_means = {}
for exhibit, labels, ours in (
    ("Exhibit 1", GC.values(), total_returns),
    ("Exhibit 3", (PAPER, SIMPLE), excess_returns),
):
    columns = {c: pool((exhibit, "Panel A", c), (exhibit, "Panel B", c)) for c in labels}
    pooled_means[exhibit] = pooled_table(exhibit, "Panel C", columns, "From printed A and B.")
    ours("Panel C")
halves = ("Exhibit 3", "Panel A", PAPER), ("Exhibit 3", "Panel B, indices", "Investment grade")
headline = pooled_table(
    "Exhibit 6", "Panel A", {"Credit": pool(*halves)}, "From printed Exhibit 3."
)
printed_early, printed_index = (chapter.printed(*at[:2]).loc[MEAN, at[2]] for at in halves)
chapter.values(
    printed_early=shown(printed_early),
    printed_index=shown(printed_index),
    pooled_headline=shown(headline.Credit),
    pooled_totals=" and ".join(f"{shown(mean)}%" for mean in pooled_means["Exhibit 1"]),
)

# %% [markdown]
# ### The first decade
#
# The first window costs the paper its first decade, and with it the Depression. Endnote 6 brings those years back by hedging them with their own estimate, which no investor could have known. Doing the same here gives {{ endnote_mean }}% from {{ endnote_span }}.
#
# The paper also quotes the monthly correlation of equation 3 with the simple difference. Ours from {{ first_span }} is {{ two_correlation }}. A correlation ignores means, so it cannot tell us whether the two agree on the premium.

# %% tags=["row"]
# Endnote 6: the first estimate also hedges
# the months from which it came
filled = hedge.hedge_ratio(bonds, window_months, from_first=True)
longer = hedge.hedged(bonds, filled)[: sample.first[-1]]

# %% tags=["exhibit"]
two = xs.loc[sample.first]
chapter.table(
    "Text",
    {"Mean (bp)": 120_000 * longer.mean(), "Sharpe": portfolio.sharpe(longer)},
    early,
    f"Equation 3 with the first window included, {span(longer.index)}.",
    part="endnote 6",
)
chapter.table(
    "Text",
    {
        "Correlation": two[PAPER].corr(two[SIMPLE]),
        "With the first window included": longer.corr(xs[SIMPLE]),
    },
    early,
    f"Equation 3 against the simple difference, {span(sample.first)}.",
    part="the two measures",
    digits=4,
)
printed_c = chapter.printed("Exhibit 3", "Panel C").loc[MEAN]
chapter.values(
    first_hedged=shown(1200 * two[PAPER].mean()),
    first_simple=shown(1200 * two[SIMPLE].mean()),
    two_correlation=shown(two[PAPER].corr(two[SIMPLE])),
    endnote_mean=shown(1200 * longer.mean()),
    endnote_span=span(longer.index),
    printed_simple=shown(printed_c[SIMPLE]),
    printed_hedged=shown(printed_c[PAPER]),
    printed_weight=shown(
        printed_panel(chapter.printed, "Exhibit 9", PAPER)[WEIGHT, "Credit"], ".0f"
    ),
)

# %% [markdown]
# ### Who pays for the position?
#
# An excess return is the return on a position that costs nothing. Equation 3 buys one dollar of corporate bonds and sells $h$ dollars of government bonds, so it costs $1-h$. Put equation R1 into it:
#
# $$R^{XS}=c+(1-h)\,r^f. \tag{R4}$$
#
# The duration has gone, as intended. But the money tied up earns the bill rate, and equation 3 counts that as credit premium. Borrow the $1-h$, and the position is *self-financed*:
#
# $$\begin{aligned}R^{SF}&=R^{XS}-(1-h)\,r^f\cr&=(R^C-r^f)-h\,(R^G-r^f).\end{aligned}\tag{R5}$$
#
# From {{ first_span }}, $h$ averages {{ mean_h }} and the bill rate {{ mean_bill }}%. Equation 3 reports {{ first_hedged }}% a year, and the *bill term* $(1-h)\,r^f$ averages {{ first_bill }}%. That leaves {{ first_financed }}%, which {{ first_verdict }} ($t$ = {{ first_t }}).
#
# The authors are right to match durations. On its own, that adds $(1-h)(R^G-r^f)$ to the simple difference, or {{ over_hedge }} points a year here. {{ gap_reading }}
#
# We give the regressions and portfolios below *both ways*: by equation 3, and self-financed.

# %% tags=["row"]
show_source(hedge.self_financed, tables.means)
measures = hedge.measures(bonds, h)
before = tables.means(measures.loc[sample.first])
overall = tables.means(measures.loc[sample.whole])

# %% tags=["exhibit"]
IDS = {
    PAPER: "equation_3",
    BILL_TERM: "bill_term",
    SELF_FINANCED: "self_financed",
    SIMPLE: "simple",
}
whole = evidence(genuine_hedge, sample.whole)
for frame in (before, overall):
    frame.loc[BILL_TERM, "t"] = np.nan
if len(sample.first) < len(sample.whole):
    caption = f"Equation 3 and its two parts, {span(sample.first)}."
    chapter.table(None, before, early, caption, name="financing_early", digits=2)
chapter.table(
    None,
    overall,
    whole,
    f"Equation 3 and its two parts, {span(sample.whole)}.",
    name="financing",
    digits=2,
    ids={(row, c): f"{IDS[row]}.{s}" for row in IDS for c, s in ((MEAN, "mean"), ("t", "t"))},
)
figure, ax = plot.axes("", "Sum of monthly returns (%)")
summed = 100 * measures.loc[sample.whole, list(COLOR)].cumsum()
for name, style in zip(COLOR, ("-", "-", ":"), strict=True):
    ax.plot(summed.index.to_timestamp(), summed[name], style, color=COLOR[name], label=name)
ax.legend()
ax.tick_params(axis="x", labelrotation=30)
chapter.figure(
    None,
    figure,
    whole,
    "The gap between the two solid lines is interest on bills.",
    name="summed_returns",
    alt="Summed monthly returns over time of equation 3, its self-financed form and the simple difference.",
    results=summed.iloc[-1].to_dict(),
)
chapter.values(
    mean_h=shown(h[sample.first].mean()),
    mean_bill=shown(1200 * bonds.bill[sample.first].mean(), ".1f"),
    first_bill=shown(before[MEAN][BILL_TERM]),
    first_financed=shown(before[MEAN][SELF_FINANCED]),
    first_t=shown(before.t[SELF_FINANCED]),
    first_verdict=differs_from_zero(before.t[SELF_FINANCED]),
    over_hedge=shown(before[MEAN][SELF_FINANCED] - before[MEAN][SIMPLE]),
    gap_reading=""
    if before[MEAN][SELF_FINANCED] > before[MEAN][SIMPLE]
    else "It is negative because the simple difference's extra bet on duration happened to pay in these months.",
    hedged_mean=shown(overall[MEAN][PAPER]),
    simple_mean=shown(overall[MEAN][SIMPLE]),
    simple_reading="cost it money"
    if overall[MEAN][SIMPLE] < overall[MEAN][SELF_FINANCED]
    else "happened to pay",
    bill_mean=shown(overall[MEAN][BILL_TERM]),
    financed_mean=shown(overall[MEAN][SELF_FINANCED]),
    financed_t=shown(overall.t[SELF_FINANCED]),
    financed_verdict=differs_from_zero(overall.t[SELF_FINANCED]),
)

# %% [markdown]
# ### Two cases where we know the answer
#
# A measure of the credit premium should find none in a bond that cannot default. So treat a five-year *Treasury* bond as the corporate bond, and hedge it with a ten-year one. Equation 3 reports a "credit premium" of {{ placebo_hedged }}% a year ($t$ = {{ placebo_hedged_t }}). Self-financed, it is {{ placebo_financed }}% ($t$ = {{ placebo_financed_t }}). That remainder is not credit either: equation R1 supposes that every year of duration earns the same, and along a real yield curve it need not. Some of a corporate bond's self-financed return may have the same source.
#
# Next, simulate equation R1 with durations of 6 and 12 years, bills at 4%, a term premium of 0.1% per year of duration, and a credit premium of 0.5%. Equations R2, R4 and R5 then predict all three measures. The same code that ran on the real data estimates the durations.

# %% tags=["row"]
five_year = market.treasury_return(files, years=5)
safe = market.against_treasury(files, five_year)
placebo = hedge.measures(safe, hedge.hedge_ratio(safe, window_months))

economy = simulate.bond_market(1200, rngs["bonds"])
known = hedge.measures(economy, hedge.hedge_ratio(economy, window_months))

# %% tags=["exhibit"]
placebo, known = (frame[list(COLOR)].dropna() for frame in (placebo.loc[:"2014-12"], known))
verdicts = tables.means(placebo)
caption = f"The credit premium of a Treasury bond, from month-end yields, {span(placebo.index)}."
chapter.table(None, verdicts, "proxy", caption, name="placebo", digits=2)
chapter.table(
    None,
    1200 * known.mean(),
    "simulated",
    f"Mean returns in {len(known):,} simulated months, in percent a year.",
    name="known_premium",
    digits=2,
    truth=100 * simulate.TRUE_MEANS,
    slack=1200 * simulate.STANDARD_ERRORS * known.sem(),
    rule="four standard errors",
)
chapter.values(
    placebo_hedged=shown(verdicts[MEAN][PAPER]),
    placebo_hedged_t=shown(verdicts.t[PAPER], ".1f"),
    placebo_financed=shown(verdicts[MEAN][SELF_FINANCED]),
    placebo_financed_t=shown(verdicts.t[SELF_FINANCED], ".1f"),
)

# %% [markdown]
# ### The same question as a regression
#
# The paper's cross-check is to regress one excess return on the other, and read the premium from the intercept:
#
# $$R^C_t-r^f_t=\alpha+\beta\,(R^G_t-r^f_t)+\varepsilon_t. \tag{4}$$
#
# This is equation R5 with a constant hedge ratio $\beta$. Leave out the bill rate, and it becomes equation 3 with a constant hedge ratio: the intercept gains about $(1-\beta)\,r^f$.
#
# With total returns our intercept is {{ total_bp }} basis points (bp) a month ($t$ = {{ total_t }}). With excess returns, as equation 4 is written, it is {{ excess_bp }} bp ($t$ = {{ excess_t }}). The printed numbers stand beside the first, because on the paper's data [that is the regression they match](#where-we-differ-and-why).

# %% tags=["row"]
show_source(hedge.intercepts)
alphas = hedge.intercepts(bonds.loc[sample.first])

# %% tags=["exhibit"]
chapter.table(
    "Exhibit 4",
    alphas,
    evidence(genuine, sample.first),
    f"Corporate on government bond returns, {span(sample.first)}.",
    digits=dict(zip(alphas.index, (4, 2, 2, 2, 0), strict=True)),
)
chapter.values(
    total_bp=shown(10_000 * alphas.iloc[0, 0], ".1f"),
    total_t=shown(alphas.iloc[1, 0]),
    excess_bp=shown(10_000 * alphas.iloc[0, 1], ".1f"),
    excess_t=shown(alphas.iloc[1, 1]),
)

# %% [markdown]
# ### Can estimated durations be trusted?
#
# For recent years Barclays reports durations and excess returns worked out from each bond's cash flows. The paper compares three measures there: the *reported* one, equation 3 with the *analytic* durations, and equation 3 with *empirical* ones.
#
# {{ check_data }}
#
# The empirical duration has a correlation of {{ check_durations }} with the analytic one. The lowest correlation among the three returns is {{ check_correlation }}, and their means lie within {{ check_gap }} bp a month.
#
# Such a check tests the durations, but it says little about financing. The bill term is nearly constant, so it hardly moves a correlation; and it vanishes from the means as $h$ nears 1 or the bill rate nears 0. Here $h$ averages {{ check_h }} and the bill rate {{ check_bill }}%.

# %% tags=["row"]
show_source(validity.three_ways)
has_analytics = set(validity.COLUMNS) <= set(own.series)
checked = validity.from_indices(files, own) if has_analytics else validity.from_yields(files)
three = validity.three_ways(checked, window_months)

# %% tags=["exhibit"]
months = pd.period_range(validity.FIRST, "2014-12", freq="M")
three = three.reindex(months).dropna()
if len(three) < LEAST_MONTHS:
    has_analytics = False
    three = validity.three_ways(validity.from_yields(files), window_months).reindex(months).dropna()
returns = three[["reported", "analytic", "empirical"]]
is_barclays = has_analytics and set(validity.COLUMNS) <= own.genuine
check = {
    "Correlation of the two durations": three.estimate.corr(three.corp_duration),
    "Lowest correlation among the three returns": returns.corr().min(axis=None),
    "Widest gap between their means (bp a month)": 10_000 * np.ptp(returns.mean()),
    "Bill term (bp a month)": 10_000 * ((1 - three.h) * three.bill).mean(),
}
chapter.table(
    "Text",
    check,
    evidence(pd.Series(is_barclays, three.index), months),
    f"Empirical against analytic durations, {span(three.index)}.",
    part="duration check",
    digits=dict(zip(check, (2, 3, 1, 1), strict=True)),
)
chapter.values(
    check_data="We do so on your investment-grade and Treasury indices."
    if has_analytics
    else "Lacking a long enough history of those, we use ten-year par bonds at the Baa and Treasury yields. Their durations have a formula, and the reported return is the Baa bond's less that of its own cash flows priced at Treasury yields.",
    check_correlation=shown(check["Lowest correlation among the three returns"], ".3f"),
    check_gap=shown(check["Widest gap between their means (bp a month)"], ".1f"),
    check_durations=shown(check["Correlation of the two durations"]),
    check_h=shown(three.h.mean()),
    check_bill=shown(1200 * three.bill.mean(), ".1f"),
)

# %% [markdown]
# ### Five years at a time
#
# A long-run mean hides what one investor would have lived through. Exhibit 5 gives the Sharpe ratio of the past five years, month by month. Equation 3 and the simple difference part company when $h$ is far from 1 and government bonds earn a lot, because the gap between them is $(1-h)R^G$.

# %% tags=["row"]
show_source(tables.rolling_sharpe)

# %% tags=["wide"]
grades = {"Investment-grade index": "us_ig_excess", "High-yield index": "us_hy_excess"}
grades = {label: name for label, name in grades.items() if name in own.series}
lines = measures[[PAPER, SIMPLE]].assign(**{k: own.get(v)["1988-08":] for k, v in grades.items()})
rolling_chart(
    "Exhibit 5", lines, whole, "Rolling five-year Sharpe ratios of credit excess returns."
)

# %% [markdown]
# ## Does credit add anything to stocks and government bonds?
#
# A firm's bonds and its shares are claims on the same assets, so credit might offer nothing that stocks and government bonds do not. The paper compares the three, each from its best source: credit from Barclays after July 1988, and government bonds from Barclays after 1972.
#
# {{ splice_story }}
#
# Credit has a Sharpe ratio of {{ credit_sharpe }} by equation 3 and {{ financed_sharpe }} self-financed, against {{ equity_sharpe }} for stocks. Its correlation with stocks is {{ equity_correlation }}. {{ timing_warning }}
#
# Pearson's correlation is the ordinary one. Spearman's uses ranks, so a few wild months cannot drive it.

# %% tags=["row"]
# Credit, Government and Equity excess returns
ways = {
    way: assets.spliced(files, own, measures[way], bonds.govt, genuine_hedge)
    for way in (PAPER, SELF_FINANCED)
}
both = {way: found.returns.loc[sample.whole] for way, found in ways.items()}
premia = both[PAPER]
pearson = premia.corr()
spearman = premia.corr("spearman")

# %% tags=["exhibit"]
spliced = evidence(ways[PAPER].genuine, sample.whole)
caption = f"Three excess returns, {span(sample.whole)}."
chapter.table("Exhibit 6", tables.moments(premia), spliced, caption, part="Panel A")
above = np.triu(np.ones((3, 3), dtype=bool), 1)
caption = "Correlations: Pearson's above the diagonal, Spearman's below."
chapter.table(
    "Exhibit 6", pearson.where(above, spearman.where(above.T)), spliced, caption, part="Panel B"
)
taken = {
    "credit": own.get("us_ig_excess")["1988-08":].index.intersection(sample.whole),
    "government bonds": own.get("us_treasury_total")["1973-01":].index.intersection(sample.whole),
}
taken = " and ".join(f"{name} from {span(months)}" for name, months in taken.items() if len(months))
chapter.values(
    splice_story=f"We take {taken} from your indices, and the rest from the two bonds above. An index's excess return is already self-financed, so it is the same both ways."
    if taken
    else "Without those indices we keep the two bonds above throughout. Our government bond is longer than Barclays' Treasury index, which matters for the weights to come.",
    credit_sharpe=shown(portfolio.sharpe(premia.Credit)),
    financed_sharpe=shown(portfolio.sharpe(both[SELF_FINANCED].Credit)),
    equity_sharpe=shown(portfolio.sharpe(premia.Equity)),
    equity_correlation=shown(pearson.Credit.Equity),
    timing_warning=""
    if ibbotson
    else "Take such correlations lightly here: our bonds come from monthly average yields and our stocks, the whole market, from month-end prices.",
)

# %% tags=["wide"]
caption = "Rolling five-year Sharpe ratios of credit, government bonds and stocks."
rolling_chart("Exhibit 7", ways[PAPER].returns, spliced, caption)

# %% [markdown]
# ### What the other premia leave unexplained
#
# Regress the credit return on other excess returns $f_t$:
#
# $$R^{XS}_t=\alpha+b'f_t+\varepsilon_t. \tag{R6}$$
#
# The intercept is what credit earns beyond a portfolio of the $f$ that mimics it.
#
# Model I takes government bonds, II stocks, and III both. IV adds last month's stock return, in case bond prices are stale. V adds three bets within the stock market: small firms over big (SMB), cheap over dear (HML), and recent winners over losers (UMD). {{ momentum_note }}
#
# By equation 3, the intercept is positive with $t>1.96$ in {{ alphas_hedged }} of the five models. Self-financed, that holds in {{ alphas_financed }}.

# %% tags=["row"]
factors = assets.factors(files, ways[PAPER].returns).loc[sample.whole]
names = list(factors)
models = {"I": names[:1], "II": names[1:2], "III": names[:2], "IV": names[:3], "V": names}


def explain(credit, factors, which=models):
    fits = {m: tables.regression(credit, factors[models[m]]) for m in which}
    return tables.side_by_side(fits)


explained = {way: explain(both[way].Credit, factors) for way in both}

# %% tags=["exhibit"]
intercepts = pd.DataFrame(
    {
        (way, label): scale * fit.loc[row]
        for way, fit in explained.items()
        for label, row, scale in (("α (% a year)", "Intercept", 1200), ("t", "Intercept, t", 1))
    }
)
chapter.table(
    None, intercepts, spliced, "Exhibit 8's intercepts, both ways.", name="alpha", digits=2
)
counts = [(intercepts[way, "t"] > 1.96).sum() for way in WAYS]
words = ["none", "one", "two", "three", "four", "each"]
chapter.values(
    alphas_hedged=words[counts[0]],
    alphas_financed=words[counts[1]],
    momentum_note="" if "UMD" in factors else "This build lacks UMD, so model V goes without it.",
)

# %% tags=["wide"]
chapter.table(
    "Exhibit 8",
    explained[PAPER].reindex(chapter.printed("Exhibit 8").index),
    spliced,
    f"Monthly credit excess returns on other premia, {span(sample.whole)}.",
)

# %% [markdown]
# ### The best mix
#
# With mean excess returns $\mu$ and covariance $\Sigma$, the paper chooses *long-only* weights, $w\ge0$, summing to at most one, to maximise the Sharpe ratio
#
# $$\frac{w'\mu}{\sqrt{w'\Sigma w}}. \tag{R7}$$
#
# Scale does not matter to a ratio, so let them sum to one. A regression finds them. The ideal excess return would be a positive constant, so regress the number 1 on the returns, with no intercept. Hold $k$ units of a portfolio with monthly mean $m$ and deviation $\sigma$. Over $T$ months, the sum of squared residuals is
#
# $$\begin{aligned}\mathrm{SSR}&=\textstyle\sum_t(1-kR_t)^2\cr&=T\,[1-2km+k^2(m^2+\sigma^2)].\end{aligned}$$
#
# It is least at $k=m/(m^2+\sigma^2)$. With $\theta=m/\sigma$, that leaves
#
# $$\mathrm{SSR}=\frac{T}{1+\theta^2}. \tag{R8}$$
#
# Least squares therefore maximises the Sharpe ratio $\theta$, and non-negative least squares (`nnls`) does so with no negative weight.
#
# It also gives a test, due to Britten-Jones. "The best weights are equal" puts $K-1$ restrictions on the $K=3$ coefficients. Compare the fit under them with the free fit, in which weights may be negative:
#
# $$F=\frac{(\mathrm{SSR}_{\text{equal}}-\mathrm{SSR})/(K-1)}{\mathrm{SSR}/(T-K)}. \tag{R9}$$
#
# A large $F$ means that equal weights fit much worse. Credit gets {{ weight_hedged }}% by equation 3, and {{ weight_financed }}% self-financed. At the 5% level, the test {{ test_verdict }}. Failing to reject one set of weights does not show that it is the right one.

# %% tags=["row"]
show_source(portfolio.max_sharpe, portfolio.britten_jones)
weights = {way: portfolio.max_sharpe(both[way]) for way in both}
tests = {way: portfolio.britten_jones(both[way]) for way in both}

# %% tags=["wide"]
chapter.table(
    "Exhibit 9",
    pd.concat({way: tables.portfolio_table(both[way]) for way in WAYS}, axis=1),
    spliced,
    f"The best long-only portfolio, {span(sample.whole)}.",
    digits=DIGITS,
    ids={(WEIGHT, way, "Credit"): f"credit_weight.{IDS[way]}" for way in WAYS},
)
rejected = tuple(bool(tests[way].pvalue < 0.05) for way in WAYS)
VERDICTS = {
    (True, True): "rejects equal weights both ways",
    (True, False): "rejects equal weights only by equation 3",
    (False, True): "rejects equal weights only when self-financed",
    (False, False): "does not reject equal weights either way",
}
chapter.values(
    weight_hedged=shown(100 * weights[PAPER].Credit, ".0f"),
    weight_financed=shown(100 * weights[SELF_FINANCED].Credit, ".0f"),
    test_verdict=VERDICTS[rejected],
)

# %% [markdown]
# ### Checking the paper without its data
#
# Weights, the $F$ statistic and regression coefficients depend on the data only through means and covariances, and Exhibit 6 prints those. So we build 948 artificial months with exactly the printed moments, and pass them to the same functions.
#
# That gives weights of {{ derived_weights }} and $F$ = {{ derived_f }}. It checks the authors' arithmetic and ours, though not their data.
#
# The same device shows what financing would do to *their* portfolio. Their credit series uses equation 3 for 631 of its 948 months, when the bill term averaged {{ paper_bill_term }}% ({{ findings_from }}). Taking it out lowers the printed mean from {{ printed_spliced }}% to about {{ corrected_mean }}%, and the weight on credit to about {{ corrected_weight }}%.

# %% tags=["row"]
inputs, half = (
    from_print.exhibit_6_inputs(read("Exhibit 6", "Panel A"), read("Exhibit 6", "Panel B"))
    for read in (chapter.printed, chapter.rounding)
)
# 948 months with exactly those moments
twin = from_print.stand_in(inputs)
twin_weights = portfolio.max_sharpe(twin)
twin_test = portfolio.britten_jones(twin)


# %% tags=["exhibit"]
def exhibit_9(inputs):
    repeated = [(row, name) for row in (MEAN, DEVIATION) for name in ASSETS]
    return tables.portfolio_table(from_print.stand_in(inputs)).stack().drop(repeated)


derived = {PAPER: from_print.with_rounding(exhibit_9, inputs, half)}
captions = "The best weights, from Exhibit 6's printed moments.", "That portfolio's moments."
derived_tables("Exhibit 9", derived, captions, "Exhibit 9 derived")
chapter.table(
    "Text",
    {"5% critical value": twin_test.critical},
    "derived",
    "The F distribution with 2 and 945 degrees of freedom.",
    part="F test",
    digits=3,
)
bill_term = float(quoted["paper_bill_term"])
early_share = from_print.PERIODS.early / from_print.MONTHS
corrected = twin.assign(Credit=twin.Credit - bill_term / 1200 * early_share)
chapter.values(
    derived_weights=", ".join(f"{100 * w:.1f}%" for w in twin_weights),
    derived_f=shown(twin_test.statistic),
    critical=shown(twin_test.critical, ".3f"),
    printed_spliced=shown(inputs[MEAN, "Credit"]),
    corrected_mean=shown(1200 * corrected.Credit.mean(), ".1f"),
    corrected_weight=shown(100 * portfolio.max_sharpe(corrected).Credit, ".0f"),
)


# %% tags=["wide"]
def exhibit_8(inputs):
    twin = from_print.stand_in(inputs)
    return explain(twin.Credit, twin, which=["I", "II", "III"])


value, slack = from_print.with_rounding(exhibit_8, inputs, half)
caption = "The first three models, from Exhibit 6's printed moments."
chapter.table(
    "Exhibit 8", value, "derived", caption, name="Exhibit 8 derived", slack=slack, rule=ROUNDING
)

# %% [markdown]
# ## When does credit pay?
#
# ### Growth and inflation
#
# Growth makes debts safer. Inflation shrinks them, but it may also come with trouble. The paper describes each month from 1972 by two composites. Each is the mean of two *z-scores* (a series less its mean, over its deviation), and is "up" when above its median. One series is a level: the Chicago Fed's index of activity, or a year's inflation. The other is a surprise: industrial production growth, or inflation, less what was forecast a year before.
#
# The paper does not name its forecasters. For growth we use {{ growth_names }}. For inflation we use {{ inflation_names }}.
#
# {{ growth_reading }}
#
# This describes the past and is no trading rule: the months are sorted by what happened in them, with medians from the whole sample.

# %% tags=["row"]
show_source(regimes.is_high)
months = sample.whole[sample.whole >= "1972-01"]
growth = regimes.growth_indicators(files).reindex(months)
prices = regimes.inflation_indicators(files).reindex(months)
g, i = regimes.is_high(growth).align(regimes.is_high(prices), join="inner")


# %% tags=["wide"]
def regime_chart(states, size):
    found = {way: regimes.by_regime(both[way].Credit, states) for way in WAYS}
    figure, ax = plot.axes("", "Sharpe ratio of credit", size=size)
    places = np.arange(len(states))
    for shift, way in zip((-0.2, 0.2), WAYS, strict=True):
        bars = ax.bar(places + shift, found[way].loc[SHARPE], 0.38, color=COLOR[way], label=way)
        ax.bar_label(bars, fmt=shown, padding=2, fontsize=8)
    ax.set_xticks(places, [name.replace(", ", "\n") for name in states])
    ax.axhline(0, color=plot.BLACK, lw=0.6)
    ax.grid(visible=False, axis="x")
    ax.margins(y=0.12)
    figure.legend(loc="outside upper center", ncols=2)
    return figure, found


by_growth, by_prices = (
    {"Growth up": g, "Growth down": ~g},
    {"Inflation up": i, "Inflation down": ~i},
)
corners = {f"{a}, {b.lower()}": x & y for a, x in by_growth.items() for b, y in by_prices.items()}
if len(g) < LEAST_MONTHS:
    chapter.unavailable("Exhibit 10", "Too few of the months reported fall after 1971.")
    reading = ""
else:
    figure, by_state = regime_chart(by_growth | by_prices | corners, (9, 3.4))
    ratios = by_state[PAPER].loc[SHARPE]
    chapter.figure(
        "Exhibit 10",
        figure,
        "proxy",
        f"Sharpe ratios by growth and inflation, {span(g.index)}.",
        alt="Bars of the Sharpe ratio of credit in eight environments, by equation 3 and self-financed.",
        results=pd.concat({way: by_state[way].loc[SHARPE] for way in WAYS}),
    )
    reading = f"By equation 3, the Sharpe ratio is {shown(ratios['Growth up'])} with growth up and {shown(ratios['Growth down'])} with growth down. The best of the four combinations is {ratios[list(corners)].idxmax().lower()}; the worst is {ratios[list(corners)].idxmin().lower()}. In the paper the best has both up, and the worst has growth down and inflation up. Self-financed, our best is {by_state[SELF_FINANCED].loc[SHARPE, list(corners)].idxmax().lower()}."
chapter.values(
    growth_names=", and ".join(growth),
    inflation_names=", and ".join(prices),
    growth_reading=reading,
)

# %% [markdown]
# ### Defaults
#
# The paper's third composite is built from the change in Moody's investment-grade default rate, and from its surprise: the default rate less the spread at the start of the year, which stands for what the market expected.
#
# We use {{ default_names }}.
#
# {{ default_reading }}

# %% tags=["row"]
distress = regimes.default_indicators(files).reindex(sample.whole)
high = regimes.is_high(distress)
states = {"High": high, "Low": ~high}

# %% tags=["exhibit"]
if min(high.sum(), (~high).sum()) < 6:
    chapter.unavailable("Exhibit 11", "Too few of the months reported have a default composite.")
    reading = ""
else:
    figure, by_state = regime_chart(states, (4.4, 3.0))
    figure.axes[0].set_xlabel(
        "Default composite" if distress.shape[1] > 1 else "Rise in unemployment"
    )
    ours = by_state[PAPER].loc[[MEAN, SHARPE]].unstack()
    chapter.figure(
        "Exhibit 11",
        figure,
        "proxy",
        f"Sharpe ratios by default environment, {span(high.index)}.",
        alt="Bars of the Sharpe ratio of credit when the default composite is high and when it is low.",
        results=ours,
        digits=2,
    )
    agrees = ours["High", MEAN] < ours["Low", MEAN]
    reading = f"By equation 3, credit earns {shown(ours['High', MEAN], '.1f')}% a year when this is high and {shown(ours['Low', MEAN], '.1f')}% when it is low. That is {'the order' if agrees else 'the reverse of the order'} that the paper finds."
chapter.values(default_names=", and ".join(distress), default_reading=reading)

# %% [markdown]
# ## Does it hold up?
#
# ### Fat tails
#
# The Sharpe ratio sees only a mean and a variance, and a lender's risk lies in rare large losses. Exhibit 12 divides the returns by their deviation and sorts them. It plots each against its *normal quantile*: the value that a standard normal sample would have at the same rank. Normal returns would follow the straight line; fat tails bend away from it at both ends.
#
# The *excess kurtosis* measures fat tails, and is zero for a normal variable. It is {{ kurtosis_credit }} for credit, {{ kurtosis_government }} for government bonds and {{ kurtosis_equity }} for stocks.

# %% tags=["row"]
standard = premia / premia.std()
ranks = np.arange(1, len(premia) + 1)
normal = stats.norm.ppf((ranks - 0.5) / len(premia))

# %% tags=["wide"]
figure, panels = plot.axes("Normal quantile", columns=3, sharey=True)
panels[0].set_ylabel("Return / standard deviation")
for ax, name in zip(panels, ASSETS, strict=True):
    ax.axline((0, 0), slope=1, color=plot.GREY, lw=1)
    # A curve through 41 quantiles shows the tails without giving away any month's return.
    at = np.linspace(normal[1], normal[-2], 41)
    ax.plot(at, np.interp(at, normal, np.sort(standard[name])), lw=2)
    ax.set_title(name)
chapter.figure(
    "Exhibit 12",
    figure,
    spliced,
    f"Quantiles of monthly returns against the normal distribution's, {span(sample.whole)}.",
    alt="Three quantile plots, for credit, government bonds and stocks, each with the line that normal returns would follow.",
    results=pd.concat({"Skewness": premia.skew(), "Excess kurtosis": premia.kurt()}),
    note="Each curve joins 41 quantiles, from the second-lowest month to the second-highest.",
)
chapter.values(**{f"kurtosis_{name.lower()}": shown(premia[name].kurt(), ".1f") for name in ASSETS})

# %% [markdown]
# ### Counting only losses
#
# The Sortino ratio divides the mean by the *downside deviation*, which ignores gains. With a target return of zero,
#
# $$d=\sqrt{\frac1T\sum_t\min(R_t,0)^2}. \tag{R10}$$
#
# No regression maximises this ratio, so we search over the weights. The mean is linear in them and $d$ is convex, so the search cannot stop at a false peak.
#
# For a symmetric return with a small mean, $d\approx\sigma/\sqrt2$, and the two ratios choose the same portfolio. It takes *skewness*, one tail longer than the other, to part them by much. Credit's weight goes from {{ weight_hedged }}% to {{ sortino_hedged }}% by equation 3, and from {{ weight_financed }}% to {{ sortino_financed }}% self-financed.
#
# Printed moments cannot give these weights. The two small tables check only that the paper's cells agree with one another.

# %% tags=["row"]
show_source(portfolio.downside_deviation, portfolio.max_sortino)
sortino = {way: portfolio.max_sortino(both[way]) for way in both}

# %% tags=["exhibit"]
check_identities("Exhibit 13", PAPER)

# %% tags=["wide"]
chapter.table(
    "Exhibit 13",
    pd.concat({way: tables.sortino_table(both[way]) for way in WAYS}, axis=1),
    spliced,
    f"The long-only portfolio with the best Sortino ratio, {span(sample.whole)}.",
    digits=DIGITS,
)
chapter.values(
    sortino_hedged=shown(100 * sortino[PAPER].Credit, ".0f"),
    sortino_financed=shown(100 * sortino[SELF_FINANCED].Credit, ".0f"),
)

# %% [markdown]
# ### High-yield bonds
#
# Ibbotson's bonds were of the highest grades, with little credit risk to be paid for. The paper repeats Exhibit 9 in seven other markets, starting with US high yield. Those returns come from Barclays' own hedge or from swaps, so equation 3 and its bill term play no part. Its high-yield portfolio holds {{ printed_hy }}% in credit, and the $F$ test rejects equal weights.
#
# Each market runs on your series if you have supplied them. Otherwise the same code runs on a *simulation* of the paper's length, with round numbers that were fitted to nothing. A simulation says nothing about the market. It shows how far a sample this short can stray from a known truth. A tick there is a weak test: four standard errors of the mean stock return come to {{ equity_band }} points a year in the shortest sample.
#
# What we can always check is that the printed cells agree with one another. Whole-number weights allow only a loose check on the portfolio's mean: Exhibit 14's add up to {{ printed_hy_sum }}%.


# %% tags=["row"]
show_source(tables.portfolio_table, from_print.identities)


# %% tags=["exhibit"]
def returns_of(panel):
    """Real returns if any, else simulated ones."""
    real = assets.of_market(files, own, panel)
    months = asked(panel.first)
    returns = real.returns.reindex(months).dropna()
    if len(returns) >= LEAST_MONTHS:
        return returns, evidence(real.genuine, months), None
    months = pd.period_range(panel.first, "2014-12", freq="M")
    draw = simulate.three_assets(panel.kind, months, rngs[panel])
    return draw.returns, "simulated", draw


markets = {panel: returns_of(panel) for panel in MARKETS}


def market_note(panel):
    returns, _, draw = markets[panel]
    if not draw:
        return f"{panel.label}, {span(returns.index)}."
    absent = ", ".join(name for name in panel.needs if name not in own.series)
    why = f"for want of {absent}" if absent else "as your series cover too few of the months asked"
    return f"{panel.label}, {len(returns)} months simulated {why}."


def market_tables(caption, panels, name=""):
    """Markets side by side, in one table for each kind of evidence."""
    exhibit = panels[0].exhibit
    for badge in dict.fromkeys(markets[panel][1] for panel in panels):
        group = {panel: markets[panel] for panel in panels if markets[panel][1] == badge}
        frame = pd.concat({p.label: tables.portfolio_table(m[0]) for p, m in group.items()}, axis=1)
        ids = {(row, *c): default_id(exhibit, row, *c) for row in frame.index for c in frame}
        options = {"ids": ids, "name": name, "digits": DIGITS}
        if badge == "simulated":
            options["truth"] = pd.concat({p.label: m[2].truth for p, m in group.items()}, axis=1)
            options["slack"] = pd.concat({p.label: m[2].slack for p, m in group.items()}, axis=1)
            options["rule"] = "four standard errors"
        note = " ".join(map(market_note, group))
        chapter.table(exhibit, frame, badge, caption, note=note, **options)
        name = panels[-1].credit


check_identities("Exhibit 14", MARKETS[0].label)
printed_hy = printed_panel(chapter.printed, "Exhibit 14", MARKETS[0].label)
cds_months = pd.period_range(MARKETS[2].first, "2014-12", freq="M")
chapter.values(
    printed_hy=shown(printed_hy[WEIGHT, "Credit"], ".0f"),
    printed_hy_sum=shown(printed_hy[WEIGHT].sum(), ".0f"),
    equity_band=shown(simulate.equity_band(len(cds_months)), ".0f"),
)

# %% tags=["wide"]
market_tables("High-yield bonds, government bonds and stocks.", MARKETS[:1])

# %% [markdown]
# ### From CDS quotes to returns
#
# A *CDS index* is one contract on a basket of firms: CDX in North America, iTraxx in Europe. Selling protection on it is credit risk with almost no interest-rate risk, so there is nothing to hedge. The seller receives a fixed coupon $C_0$. If the quoted spread $C$, the primer's CDS rate, is higher, she also gets a fee up front; if lower, she pays one. Quoted like a bond, the contract's price is
#
# $$P=1-(C-C_0)\,A(C), \tag{R11}$$
#
# where the annuity $A$ is the value of one a year, paid until default or maturity. The market's convention, the ISDA Standard Model, fixes how to compute it: find the constant hazard rate at which a contract paying $C$ is fair, and value the real one at that rate. We use QuantLib's engine.
#
# A month's return then has four parts:
#
# - **carry**, the coupon;
# - the price change as the quoted **spread** moves;
# - the **roll**: each March and September a new, longer series starts, and the quote jumps without any loss to the holder of the old one;
# - **defaults**: a name that was worth $P$ is now worth its recovery.
#
# In the code, `held` is the month-end price of the contract that was held, and `unrolled` is its price at the newest series' quote. They differ only in a roll month.

# %% tags=["row"]
show_source(isda_index.index_returns)

# %% tags=["exhibit"]
if own.cds_parts:
    name, parts = list(own.cds_parts.items())[-1]
    badge, caption = "proxy", f"The return on {name}, from your quotes, {span(parts.index)}."
else:
    panel = MARKETS[2]
    draw = markets[panel][2] or simulate.three_assets(panel.kind, cds_months, rngs[panel])
    parts = draw.cds_parts
    badge, caption = "simulated", "The return on a simulated high-yield index, from its quotes."
yearly = 1200 * parts.assign(Total=parts.sum(axis=1)).mean()
figure, ax = plot.axes("", "Mean return (% a year)")
bars = ax.bar(yearly.index, yearly, color=[plot.SKY] * 4 + [plot.BLUE])
ax.bar_label(bars, fmt=shown, padding=2)
ax.axhline(0, color=plot.BLACK, lw=0.6)
ax.grid(visible=False, axis="x")
ax.margins(y=0.12)
chapter.figure(
    None,
    figure,
    badge,
    caption,
    name="cds_return",
    alt="Bars of the mean return from carry, spread changes, the roll and defaults, and their total.",
    results=yearly,
)

# %% tags=["wide"]
market_tables("US CDS indices, each with government bonds and stocks.", MARKETS[1:3])
check_identities("Exhibit 15", *(panel.label for panel in MARKETS[1:3]))

# %% [markdown]
# ### Was it luck?
#
# A sample that ends with lower spreads than it began with contains a gain that nobody should expect again. Let the price fall by $D_S$, the *spread duration*, for each unit of spread. Over $Y$ years, that gain is
#
# $$\frac{D_S\,(C_{\text{first}}-C_{\text{last}})}{Y} \tag{R12}$$
#
# a year. For the high-yield index the paper's quotes give {{ windfall }} bp, which takes its Sharpe ratio from {{ sharpe_with }} to {{ sharpe_without }}. Tightening explains little of the return. The investment-grade index went from {{ ig_first }} to {{ ig_last }} bp, which leaves almost nothing to adjust.

# %% tags=["row"]
first, last, duration = chapter.printed("Text", "tightening inputs")
windfall_bp = duration * (first - last) / (129 / 12)


def sharpe_without(printed):
    mean = printed[MEAN, "Credit"] - windfall_bp / 100
    return mean / printed[DEVIATION, "Credit"]


# %% tags=["exhibit"]
cdx_hy = [
    printed_panel(read, "Exhibit 15", "B: CDX HY") for read in (chapter.printed, chapter.rounding)
]
value, slack = from_print.with_rounding(sharpe_without, *cdx_hy)
chapter.table(
    "Text",
    {
        "Tightening (bp)": first - last,
        "Gain in all (bp)": duration * (first - last),
        "Gain a year (bp)": windfall_bp,
        "Sharpe without it": value,
    },
    "derived",
    "The CDX high-yield index, 2004-04 to 2014-12, from the paper's quotes.",
    part="spread tightening",
    slack={"Sharpe without it": slack},
    rule=ROUNDING,
)
ig_first, ig_last = chapter.printed("Text", "investment-grade quotes")
chapter.values(
    ig_first=shown(ig_first, ".0f"),
    ig_last=shown(ig_last, ".0f"),
    windfall=shown(windfall_bp, ".0f"),
    sharpe_with=shown(cdx_hy[0][SHARPE, "Credit"]),
    sharpe_without=shown(value),
)

# %% [markdown]
# ### Europe
#
# The last exhibit takes European bonds from 1999 and European CDS indices from 2004, each with European government bonds and the Euro Stoxx 50. The paper finds a positive mean and a positive weight for credit in all four, with higher Sharpe ratios for the swaps. But these samples are short. A Sharpe ratio measured over $Y$ years has a standard error of about $1/\sqrt Y$: 0.25 for the bonds, and 0.31 for the swaps.

# %% tags=["wide"]
for panels, kind, name in ((MARKETS[3:5], "bonds", ""), (MARKETS[5:], "CDS indices", "itraxx")):
    market_tables(f"European {kind}, each with government bonds and stocks.", panels, name)
    check_identities("Exhibit 16", *(panel.label for panel in panels), tag=kind)

# %% [markdown]
# ## Printed against ours
#
# {{ verdict }}

# %% tags=["wide"]
chapter.scorecard()
compared, matches, misses = chapter.tally()
chapter.values(
    verdict="The parameters are not the paper's, so its numbers stand beside ours and are not judged."
    if chapter.changed
    else f"We can judge {compared} numbers, from the paper's own inputs or from others that it prints. Of those, {matches} match. Proxies and simulations stand beside print and are not judged against it."
)

# %% [markdown]
# ## Where we differ and why

# %% tags=["wide"]
chapter.differences()

# %% [markdown] tags=["difference"]
# **Equation 3 is not self-financing.** It holds $1-h$ of the bill rate. Of the {{ paper_mean }}% a year that it gives for 1936-88, {{ paper_bill_term }} points are that interest, and {{ paper_rest }}% remains, with $t$ = {{ paper_rest_t }} ({{ findings_from }}). The authors are right that a simple difference over-hedges, and their numbers follow from their formula. But the evidence for a premium in those years is weaker than it appears. With the bill term taken out of their printed mean, credit's weight in Exhibit 9 would fall from {{ printed_weight }}% to about {{ corrected_weight }}%. Their returns from Barclays and from CDS indices are not affected.

# %% [markdown] tags=["difference"]
# **Exhibit 4's numbers come from total returns.** Total returns give an intercept of {{ alpha_total }} with $t$ = {{ alpha_total_t }}, as printed. Excess returns, which equation 4 and the exhibit's note specify, give {{ alpha_excess }} with $t$ = {{ alpha_excess_t }} ({{ findings_from }}).

# %% [markdown] tags=["difference"]
# **The window ends the month before.** The paper does not say whether month $t$ is in its own window. We leave it out, as an investor must. On the public files, with the spread spliced as in endnote 5, a test finds every month of 1936-88 within 0.02 bp of the series that the authors publish.

# %% [markdown] tags=["difference"]
# **After 1988 the public series are not the authors'.** The workbook's government bond returns depart from theirs, mostly after 2003, so our Panels B and C of Exhibits 1 and 3 are proxies. Its stock returns are another vendor's version of the S&P 500, and Exhibits 6 to 13 also need Barclays' indices. Our tables for those are proxies too, unless you supply the paper's own series.

# %% [markdown] tags=["difference"]
# **Bonds priced from yields are not Ibbotson's.** They stand in when the workbook is absent. They never default and are never downgraded, and their Treasury bond has ten years to run, not twenty. From 1963-05 to 2014-12, equation 3 gives {{ overlap_par }}% a year on them and {{ overlap_ibbotson }}% on Ibbotson's, but that closeness is partly luck. Self-financed, the two give {{ overlap_par_financed }}% and {{ overlap_ibbotson_financed }}%; the simple difference gives {{ overlap_par_simple }}% and {{ overlap_ibbotson_simple }}%. So the stand-in does not show the paper's over-hedging in that sample. We price it exactly, compounding twice a year; the common shortcut of crediting a twelfth of the yield each month would turn {{ overlap_par }}% into {{ overlap_simple_interest }}% (all {{ findings_from }}).

# %% [markdown] tags=["difference"]
# **The critical value of the F test.** With three assets and 948 months it is {{ critical }} at the 5% level, where the text has 3.08. No conclusion changes.

# %% [markdown] tags=["difference"]
# **The environments are built from substitutes.** The paper names no source for its forecasts, and the public table of Moody's default rates has no investment-grade total. Exhibits 10 and 11 name what we use instead, and are always proxies.

# %% [markdown]
# ## Beyond the paper
#
# ### How sure can we be?
#
# Our $t$ statistics assume independent months, and the weights come with no standard error at all. A *block bootstrap* mends both faults. Draw runs of {{ block }} consecutive months at random until they make a new history, recompute the mean and the weights, and repeat {{ draws }} times.
#
# The 95% interval for the self-financed premium runs from {{ premium_low }}% to {{ premium_high }}%. For credit's weight it runs from {{ weight_low }}% to {{ weight_high }}% by equation 3, and from {{ financed_low }}% to {{ financed_high }}% self-financed.
#
# We resample hedged returns, so each month keeps the hedge ratio that it had.


# %% tags=["row"]
labels = pd.Index(["Premium", *(f"{name} weight" for name in ASSETS)])


def estimates(drawn):
    # Three assets, then the hedged return
    premium = 12 * drawn.to_numpy()[:, 3].mean()
    weights = portfolio.max_sharpe(drawn.iloc[:, :3])
    return pd.Series([premium, *weights], labels)


block = min(block_months, len(premia) // 2)
intervals = {}
for way, returns in both.items():
    history = returns.assign(Hedged=measures[way])
    rng = np.random.default_rng(seed)
    intervals[way] = block_interval(history, estimates, block=block, draws=draws, rng=rng)

# %% tags=["exhibit"]
interval = 100 * pd.concat(intervals)
chapter.table(
    None,
    interval.rename(columns=str.capitalize),
    spliced if spliced == whole else "proxy",
    f"Estimates and 95% intervals in percent, {span(sample.whole)}.",
    name="bootstrap",
    digits=2,
    note="The premium is that of the two bonds; the weights are Exhibit 9's.",
)
ends = {
    "premium": ((SELF_FINANCED, "Premium"), ".2f"),
    "weight": ((PAPER, "Credit weight"), ".0f"),
    "financed": ((SELF_FINANCED, "Credit weight"), ".0f"),
}
chapter.values(
    block=block,
    draws=f"{draws:,}",
    **{
        f"{name}_{side}": shown(interval.loc[row, side], form)
        for name, (row, form) in ends.items()
        for side in ("low", "high")
    },
)

# %% [markdown]
# ### Since the paper
#
# The paper's sample ends in 2014, which makes the later years a fair test, if a short one. We take every series at hand that has a year or more of them.
#
# The bonds priced from yields ("par bonds") reach {{ later_end }}. Self-financed, they have earned {{ later_mean }}% a year since 2014, which {{ later_verdict }} ($t$ = {{ later_t }}). Their bill term was {{ later_bill }}%: it is small when bills pay little, and negative when $h$ exceeds 1.


# %% tags=["row"]
def since_2015(bonds):
    h = hedge.hedge_ratio(bonds, window_months)
    return hedge.measures(bonds, h)["2015-01":].dropna()


par = since_2015(market.par_bonds(files))
later = {("Par bonds", way): par[way] for way in both}
if ibbotson:
    recent = since_2015(bonds)
    later |= {("Ibbotson", way): recent[way] for way in both}
for panel in ("us_ig_excess", *(m.credit for m in MARKETS)):
    later["Your index", panel] = own.get(panel)["2015-01":]

# %% tags=["exhibit"]
later = pd.DataFrame({name: series for name, series in later.items() if len(series) >= 12})
since = tables.means(par)
chapter.table(
    None,
    tables.means(later).assign(Months=later.count()),
    "proxy",
    "Credit excess returns from 2015-01.",
    name="after_2014",
    digits={MEAN: 2, "t": 2, "Months": 0},
)
chapter.values(
    later_end=par.index[-1],
    later_mean=shown(since[MEAN][SELF_FINANCED]),
    later_t=shown(since.t[SELF_FINANCED]),
    later_verdict=differs_from_zero(since.t[SELF_FINANCED]),
    later_bill=shown(since[MEAN][BILL_TERM]),
)

# %% [markdown]
# ### Try it: the hedge window
#
# A short window follows a drifting duration, but noisily. A long one is steady, but stale. Move it, and watch which line depends on it most. So that all the lines start together, the first window is hedged in sample, as in endnote 6.

# %% tags=["row"]
by_window = {
    window: hedge.measures(bonds, hedge.hedge_ratio(bonds, window, from_first=True))
    for window in (24, 36, 60, 90, 120, 180, 240)
}

# %% tags=["exhibit"]
WINDOW, TOTAL = "Window (months)", "Sum of monthly returns (%)"
step = max(1, len(sample.whole) // 120)
lines = pd.concat(
    {
        window: 100 * frame.loc[sample.whole, list(COLOR)].cumsum().iloc[::-step].stack()
        for window, frame in by_window.items()
    },
    names=[WINDOW, "Month", "Measure"],
)
chapter.slider(
    lines.sort_index(level="Month", sort_remaining=False).rename(TOTAL).reset_index(),
    whole,
    "The three measures, by the length of the hedge window.",
    x="Month",
    y=TOTAL,
    color="Measure",
    controls=[WINDOW],
    start={WINDOW: 120},
    alt="Summed returns of the three measures over time, with a slider for the hedge window.",
)

# %% [markdown]
# ### Try it: how much credit?
#
# Keep the paper's printed moments, but choose credit's mean and its correlation with stocks yourself. The paper's own point is a mean of {{ printed_spliced }}% at a correlation of about 0.3. See how steeply the weight rises with the mean, and compare that with the width of the bootstrap interval above.


# %% tags=["row"]
def best_mix(premium, correlation):
    chosen = inputs.copy()
    chosen[MEAN, "Credit"] = premium
    chosen["r", "Credit-Equity"] = correlation
    return portfolio.max_sharpe(from_print.stand_in(chosen))


# %% tags=["exhibit"]
RHO, PREMIUM = "Correlation with stocks", "Credit premium (% a year)"
mixes = {
    (rho, premium): 100 * best_mix(premium, rho)
    for rho in (0.0, 0.15, 0.3, 0.45, 0.6, 0.75)
    for premium in np.linspace(0, 2.5, 26)
}
chapter.slider(
    pd.concat(mixes, names=[RHO, PREMIUM, "Asset"]).rename(WEIGHT).reset_index(),
    "derived",
    "The best long-only weights, by the credit premium.",
    x=PREMIUM,
    y=WEIGHT,
    color="Asset",
    controls=[RHO],
    start={RHO: 0.3},
    alt="Weights of credit, government bonds and stocks against the credit premium, with a slider for its correlation with stocks.",
)

# %% [markdown]
# ## Takeaways
#
# - Match durations before you subtract. From {{ whole_span }} the simple difference earns {{ simple_mean }}% a year, and the self-financed, duration-matched position {{ financed_mean }}%. The gap is a bet on interest rates hidden in the simple difference, which here {{ simple_reading }}.
# - Then add up the money. Equation 3 reports {{ hedged_mean }}%, of which {{ bill_mean }} points are interest on bills. It finds {{ placebo_hedged }}% even in a Treasury bond.
# - Realised returns are noisy. The self-financed premium could be anywhere from {{ premium_low }}% to {{ premium_high }}%, and credit's best weight from {{ financed_low }}% to {{ financed_high }}%.
# - These are bonds of the highest grades. A small premium here does not mean a small one for Baa or high-yield bonds, and the paper's evidence from indices and swaps stands apart from equation 3.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **By hand.** Bills pay 5%. A government bond of duration 12 earns 7%. A "corporate bond" is really a fund with a third of its money in that bond and the rest in bills. What do the simple difference, equation 3 and equation R5 report as its credit premium?

# %% [markdown] tags=["solution"]
# The fund earns $7/3+10/3=5.67\%$ and has a duration of 4, so $h=1/3$. The simple difference is $-1.33\%$. Equation 3 gives $5.67-7/3=3.33\%$, which is two thirds of the bill rate. Only equation R5 gives the right answer, zero.

# %% tags=["solution"]
fund = pd.DataFrame({"govt": [7.0], "bill": [5.0], "corp": [7 / 3 + 2 * 5 / 3]})
print(hedge.measures(fund, pd.Series([1 / 3])).iloc[0].round(2).to_string())

# %% [markdown] tags=["exercise"]
# **Two intercepts.** Suppose that the bill rate is constant. Show that the two regressions of Exhibit 4 have the same slope, and intercepts that differ by $(1-\beta)\,r^f$. How close does that come in the data, where the bill rate moves?

# %% [markdown] tags=["solution"]
# Subtracting a constant from both variables changes no covariance, so $\beta$ stays. An intercept is $\bar y-\beta\bar x$, so it falls by $r^f-\beta r^f$.

# %% tags=["solution"]
gap = alphas.loc["Intercept", "Total returns"] - alphas.loc["Intercept", "Excess returns"]
formula = (1 - alphas.loc["Beta", "Total returns"]) * bonds.bill[sample.first].mean()
print(f"gap {10_000 * gap:.2f} bp a month, formula {10_000 * formula:.2f} bp")

# %% [markdown] tags=["exercise"]
# **The break-even premium.** An asset improves the best portfolio of some others exactly when its intercept on them, as in equation R6, is positive. At the paper's printed moments, how small could the credit premium be before credit's weight falls to zero?

# %% [markdown] tags=["solution"]
# Lowering the mean lowers the intercept one for one, and leaves the slopes alone. So the break-even premium is $b'\mu_f$: what the mimicking portfolio of government bonds and stocks earns.

# %% tags=["solution"]
fit = tables.regression(twin.Credit, twin[["Government", "Equity"]])
break_even = 1200 * (twin.Credit.mean() - fit["Intercept"])
print(f"break-even premium {break_even:.2f}% a year")
for premium in (break_even - 0.02, break_even + 0.02):
    weight = best_mix(premium, inputs["r", "Credit-Equity"]).Credit
    print(f"at {premium:.2f}%, credit's weight is {weight:.1%}")

# %% [markdown] tags=["exercise"]
# **Why the spread is in equation 2.** Drop $\Delta s$ from the corporate regression in Panel A of Exhibit 2. Predict the change in $\beta^C$ from the omitted-variable formula, then check it.

# %% [markdown] tags=["solution"]
# The short regression's slope is $\beta^C+\beta^S\gamma$, where $\gamma$ is the slope of $\Delta s$ on $\Delta y$. If both $\beta^S$ and $\gamma$ are negative, the bond seems to have less duration than it has.

# %% tags=["solution"]
rows = fitted[["corp", "dy", "ds"]].dropna()
long = tables.regression(rows.corp, rows[["dy", "ds"]])
short = tables.regression(rows.corp, rows[["dy"]])
gamma = tables.regression(rows.ds, rows[["dy"]]).dy
print(f"with the spread {long.dy:.3f}, without {short.dy:.3f}")
print(f"predicted {long.dy + long.ds * gamma:.3f}, from gamma = {gamma:.3f}")

# %% [markdown] tags=["exercise"]
# **Is the spread duration 4?** Price a five-year contract with a coupon of 500 bp at the paper's two high-yield quotes, with interest at 2%. What spread duration do the prices imply? Why is it less than five?

# %% tags=["solution"]
from datetime import date

today, maturity = date(2014, 12, 19), date(2019, 12, 20)
curve = isda.flat_curve(today, 0.02)
wide, tight = (isda.clean_price(today, maturity, bp / 1e4, 0.05, curve) for bp in (first, last))
print(f"prices {100 * wide:.2f} and {100 * tight:.2f}")
print(f"spread duration {(tight - wide) / ((first - last) / 1e4):.2f}")

# %% [markdown] tags=["solution"]
# A change in the spread is worth something only while the names survive, and later payments are discounted. Both shorten the annuity $A$ of equation R11.

# %% [markdown] tags=["exercise"]
# **A small project: weights that you could have known.** Exhibit 9 uses hindsight. Starting a third of the way through the sample, choose the weights each year from the past alone, with the self-financed credit return. Compare the Sharpe ratio with that of equal weights, of the same rule without credit, and of the weights chosen with hindsight.


# %% tags=["solution"]
def in_real_time(returns, first):
    years = range(first, len(returns), 12)
    return pd.concat(returns[t : t + 12] @ portfolio.max_sharpe(returns[:t]) for t in years)


returns = both[SELF_FINANCED]
cut = len(returns) // 3
tested = returns[cut:]
rules = {
    "Past data only": in_real_time(returns, cut),
    "The same, without credit": in_real_time(returns.drop(columns="Credit"), cut),
    "Equal weights": tested.mean(axis=1),
    "Hindsight": tested @ portfolio.max_sharpe(tested),
}
ratios = portfolio.sharpe(pd.DataFrame(rules))
print(ratios.round(2).to_string())
print(f"adding credit changed the ratio by {ratios.iloc[0] - ratios.iloc[1]:+.2f}")
print(f"standard error of each: about {(12 / len(tested)) ** 0.5:.2f}")

# %% [markdown] tags=["solution"]
# No fixed long-only weights can beat hindsight, so its ratio is a ceiling on them, not a forecast. The first two rows answer the investor's question: would adding credit have helped someone who had to estimate its premium as she went?
