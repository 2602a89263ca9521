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
# # Berndt, Douglas, Duffie and Ferguson: the price of default insurance
#
# A credit default swap (CDS) insures a bond against default. Subtract the insurer's expected loss from its rate, and what remains is the price of bearing the risk. In *Corporate Credit Risk Premia*, {cite:t}`berndt2018` measure that premium for 505 US firms, daily from 2002 to 2015.
#
# - **It is large.** The median rate is 83 basis points (bp) a year, and the median premium **2.92 times expected loss**. So the whole rate is 3.9 times that loss.
# - **It does not keep pace with loss.** A firm with 10% more expected loss pays a rate only 5.4% higher.
# - **It is high in bad times.** It runs from 0.75 times expected loss in March 2005 to 9.7 times in January 2009.
#
# If so, a widening spread says much about investors, and not only about defaults. We make the paper's exhibits again from {{ quotes }}.
#
# ## Parameters and data
#
# The paper's quotes and default probabilities are licensed. Quotes and ratings are enough for this chapter, and share prices and debt complete it: see [the panel layout](guide/cds-panel.md). {{ data_story }}

# %% tags=["parameters"]
maturity_years = 5
scenario_expected_loss_bp = 30.0
lags = 63
last_year = 2015
assumed_recovery = 0.4
firms = 505
seed = 0

# %% tags=["wide"]
from dataclasses import replace

import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.data.cds import inputs, layout
from credit_lib.econometrics.variants import ENDS, around, variant_table
from credit_lib.finance import cds, default_curves
from credit_lib.papers.cds_premia.checks import by_hand, simulation, trials, truth
from credit_lib.papers.cds_premia.checks.printed import ROUNDING, Printed
from credit_lib.papers.cds_premia.display import figures
from credit_lib.papers.cds_premia.display.tables import Exhibits
from credit_lib.papers.cds_premia.evidence import claims, placebos, records, released
from credit_lib.papers.cds_premia.evidence.estimates import (
    financials,
    method,
    regressions,
    summaries,
)
from credit_lib.papers.cds_premia.evidence.samples import firm_days, macro
from credit_lib.papers.cds_premia.theory import market, ratings, specifications
from credit_lib.papers.cds_premia.theory.losses import BP
from credit_lib.provenance import Source
from credit_lib.report import Chapter, kept, plot, rounding_bounds, show_source
from credit_lib.results import default_id
from credit_lib.spec import load_paper

chapter = Chapter("cds_premia", globals())
printed = Printed(chapter.printed, chapter.rounding, rounding_bounds)
beta = chapter.printed("Table VII")["IX / coef."].drop(["R²", "RMSE"])
dates, by_year = chapter.printed("Text", "Section 6.3"), chapter.printed("Table III", "By year")

sp = data.embedded("sp_defaults")
moodys, banks = data.load("moodys_defaults"), data.load("us_financials")
baa, aaa = (data.best(key).require("1982-01", "2015-12") for key in ("BAA", "AAA"))
rates = ratings.notch_default_rates(sp.frame)
other_rates = moodys and ratings.mean_yearly_rates(moodys.frame)
series, series_sources = inputs.macro_series()
for name, key in (("rate_1y", "GS1"), ("rate_5y", "GS5")):
    series[name] = macro.continued(series[name], data.best(key).series)
constant_lgd = chapter.printed("Text", "Section 7.2").loc["Constant", "Median LGD"]
settings = method.Settings(
    rates, maturity_years, lags, last_year, assumed_recovery, constant_lgd, seed
)

# The study runs on the panel as it comes, and again with a default probability from share prices.
own = inputs.own_panel()
plain = mapped = tested = None
if own:
    files = own.panel, own.market, own.recoveries, series, settings
    plain, mapped = kept(trials.on_panel, *files), kept(records.on_market, *files)
    tested = kept(claims.claims_by_measure, own.panel, series, settings, other_rates)
    # Copies of this notebook that know no market measure read the record "quotes".
    older = kept(released.claims_on_panel, own.panel, series, settings, other_rates)
    older = records.publishable(released.estimates(plain) | older)
    as_given = chapter.estimates("quotes", older, data=records.described(plain))
    panel_sources = own.sources
else:
    made_up = "For the appendix: firm-days, market statistics, and sentiment and the VIX if absent"
    unread = data.passed_over("cds_market", "cds_recoveries")
    panel_sources = [Source(made_up, "simulated", "2002-15", improve="cds_panel.csv", notes=unread)]
by_market = chapter.estimates("market", mapped, data=mapped and records.described(mapped))
years = own and own.panel["date"].dt.year
about = own and f"each month's last CDS quote of each firm, {summaries.years_of(years)}"
tested = chapter.estimates("claims", tested, data=about, follows=["assumed_recovery"])

# The exhibits use the best measure at hand: EDFs, or else share prices, or else ratings.
is_plain = bool(own) and (not mapped or firm_days.has_edfs(own.panel))
quotes = levels = replace(as_given, tables=plain) if is_plain else by_market
if not own:
    levels = chapter.estimates("market", None, follows=["assumed_recovery"])
    moved = records.at_recovery(levels.tables, firm_days.ASSUMED_RECOVERY, assumed_recovery)
    levels = replace(levels, tables=moved)
chapter.sources(
    Source("Medians, regression tables and scenario inputs", "printed", "2002-15"),
    *panel_sources,
    *(found.source for found in (sp, baa, aaa, moodys, banks) if found),
    *series_sources,
)
FOLLOWING = ("Table III", "Figure 1", "Figure 5", "Figure 6", "Figure 7")
YEARLY = {"Figure 1": ["CDS", "ExpL"], "Figure 5": ["Prem", "Prem/ExpL"]}
drawn = set()


def stacked(columns=1, size=None):
    """Two panels go one above the other, to fit beside their row."""
    return plot.axes(rows=columns, size=(4.4, 4.8) if size else None)


def show(exhibits, evidence, *, shown=True, **more):
    for label, content, caption, options in exhibits:
        options = options | more
        if content is None:
            if shown:
                chapter.unavailable(label, caption)
        elif "alt" not in options:
            chapter.table(label, content, evidence, caption, shown=shown, **options)
        elif shown:
            chapter.figure(label, content, evidence, caption, **options)
        else:
            del options["alt"]
            chapter.table(label, options.pop("results"), evidence, caption, shown=False, **options)


def draw(*keys):
    """The paper's exhibits on real quotes. Those from share prices have result ids of their own."""
    for key in keys:
        source = levels if key.partition(",")[0] in FOLLOWING else quotes
        named = not is_plain and (own or key == "filters")
        ids = {"name": default_id("market", key), "ids": {}} if named else {}
        exhibits = list(Exhibits(source.tables, stacked).of(key))
        if key in YEARLY and key in source:
            for ax in exhibits[0].content.axes:
                ax.margins(x=0.02)
            figures.printed_dots(exhibits[0].content, by_year.loc[YEARLY[key]])
        if key == "Figure 5" and not own:  # The record is monthly; ids keep the paper's word.
            ends = exhibits[0].options["results"]
            ids = {
                "results": ends.set_axis(["Lowest", "Highest"]),
                "ids": {k: default_id(key, f"{k} daily Prem/ExpL") for k in ("Lowest", "Highest")},
                "note": f"Our monthly ratio runs from {ends.min():.2f} to {ends.max():.1f}, and the paper's daily one from 0.75 to 9.7.",
            }
        show(exhibits, "proxy", source=source, **ids)
        drawn.add(key)


def said(words, *numbers):
    """A sentence with its numbers, or nothing if the panel lacks one."""
    if np.isnan(numbers).any():
        return ""
    return words.format(*numbers).replace(" -", " −")


def cell(table, row, column):
    return flat[table].get(column, {}).get(row, np.nan) if table in flat else np.nan


flat = records.publishable(plain) if is_plain else levels.tables
chapter.values(
    quotes=quotes.data,
    data_story="This run uses your panel. Its exhibits are marked proxy: real data, shown beside the printed numbers and not judged against them. Nothing simulated enters them."
    if own
    else "This run has no panel, so it shows estimates that we recorded from one. Its losses and premia follow the assumed recovery rate. The quotes, ratings and share prices were posted by third parties, and we could not check them against their vendors.",
)

# %% [markdown]
# ## What we find

# %% tags=["wide"]
chapter.claims(headline=True)

# %% [markdown]
# ## Splitting a CDS rate
#
# ### The rate that breaks even
#
# At a CDS rate $C_t$, the buyer pays $\Delta C_t$ at the end of each quarter ($\Delta=1/4$) that the firm begins alive. If it defaults, the seller pays the loss given default $L$. Write $D_{t,y}=1$ for a default within $y$ years of $t$.
#
# A dollar is worth more in bad times than in good: a payment $Z$ at the end of quarter $k$ is worth $E_t[Z\,m_k]$ today, where $m_k$ is the *stochastic discount factor*. A new contract is worth nothing, so its two legs are equal:
#
# $$\begin{aligned}&\Delta C_t\sum_k E_t\big[(1-D_{t,k\Delta})\,m_k\big]\cr &\quad=\sum_k E_t\big[L\,D_{t+k\Delta,\Delta}\,m_k\big].\end{aligned}\tag{1}$$
#
# Defaults come in bad times, when $m_k$ is high, and that raises $C_t$. Replace $m_k$ by the Treasury discount factor $d_k$, and the effect is gone. With $F_k=E_t[D_{t,k\Delta}]$, the rate that just pays for expected losses is
#
# $$\mathrm{ExpL}_t=\frac{\sum_k d_k\,L\,(F_{k+1}-F_k)}{\Delta\sum_k d_k(1-F_k)}.\tag{3}$$
#
# Figure 1 is the paper in one picture: the gap between the CDS rate and ExpL is the premium. It is wide, and it moves.

# %% tags=["row"]
show_source(cds.expected_loss_rate)

# %% tags=["exhibit"]
draw("Figure 1")

# %% language="markdown"
# ### A default probability from ratings
#
# Equation 3 needs $F$ at every quarter. The simplest source is the history of firms with the same rating, known at a few horizons $y$. Convert each to a hazard,
#
# $$h(y)=-\frac{\log(1-F(y))}{y},\tag{R1}$$
#
# and join those with straight lines. We use S&P's rates for 1981-2016, and a recovery of {{ recovery }} where a panel has no estimate.
#
# **Try it.** The paper prints its annuity in another form. In `make lab`, open `expected_loss_rate` from the heading over its code, set `alive = 1 - in_period`, and run all. Which ratings move, and why?

# %% tags=["row"]
history = sp.frame.loc[:, :5]
curve = default_curves.interpolated_curve(history.to_numpy(), list(history), 5)
times = cds.payment_times(5)
discount = cds.discount_factors(0.03, 0.03, times)
lost = 1 - assumed_recovery
loss = cds.expected_loss_rate(curve, lost, discount)

# %% tags=["exhibit"]
table = pd.DataFrame({"Defaults in 5 years, %": 100 * history[5], "ExpL, bp a year": BP * loss})
caption = "Five-year expected loss from S&P's default rates, at 3% interest."
chapter.table(None, table, "proxy", caption, name="rating_loss", digits=1)
chapter.values(recovery=f"{100 * assumed_recovery:g}%")

# %% language="markdown"
# ### A default probability that moves
#
# Ratings change slowly, so the paper uses Moody's *expected default frequencies* (EDFs), which follow share prices. We build a measure of our own from the same idea.
#
# A firm defaults if its assets $A$ end below its debt $B$. If log assets are normal, with volatility $\sigma$ and no expected return, then in $y$ years that takes a fall of
#
# $$\mathrm{DD}=\frac{\log(A/B)-\sigma^2y/2}{\sigma\sqrt y}\tag{R5}$$
#
# standard deviations: the *distance to default*. Following Bharath and Shumway, $A$ is equity plus debt, and $\sigma$ mixes their volatilities.
#
# Merton's model reads the probability off the normal curve, as $\Phi(-\mathrm{DD})$. That will not do, because normal tails are too thin: its yearly median runs from {{ merton_low }} to {{ merton_high }} bp, where the EDFs' runs from {{ edf_range }}. So we keep only the one-year distance, and map it to the default rates of the firms' ratings: by rank (the *quantile map*) or by a fitted line (the *regression map*). No CDS rate enters either.
#
# On the book's quotes the quantile map comes close to the EDFs by rating. But it overreacts to 2009, and covers only firms still listed in 2017. Here its highest year is {{ our_range }} times its lowest, against the paper's 1.8. **We chose it from ten measures after seeing that it fits the paper best.** So it draws the exhibits, but is a claim's main measure only where it is the less kind of the two.

# %% tags=["row"]
show_source(market.distance_to_default, market.by_quantile, market.by_regression)

# %% tags=["exhibit"]
figure, pair = plot.axes(ylabel="Median (bp a year)", rows=2, size=(4.4, 5.6))
for ax, part, xlabel in zip(pair, ("By rating", "By year"), ("Rating", "Year"), strict=True):
    ours = by_market[f"Table II, maps, {part}"].drop(columns="All", errors="ignore").T.dropna()
    theirs = chapter.printed("Table II", part).loc["EDF"].drop("All", errors="ignore")
    if part == "By year":
        ours, theirs = ours.rename(int), theirs.rename(int)
        ax.locator_params(axis="x", integer=True, nbins=5)
    ax.plot(theirs, "s-", ms=4, color=plot.BLACK, label="The paper's EDFs")
    for name, line in ours.items():
        ax.plot(line, "o:" if name == "Merton" else "o-", ms=3, label=name)
    ax.set(xlabel=xlabel, yscale="log")
    ax.yaxis.set_major_formatter("{x:g}")
pair[0].legend(loc="lower right")
ranges = ours.max() / ours.min()
chapter.figure(
    None,
    figure,
    "proxy",
    "Five-year default probabilities from share prices, beside the paper's Table II.",
    name="market.maps",
    alt="Median default probability by rating and by year. Two maps stay near the paper's EDFs, and Merton's own probability swings far more.",
    results=ranges.add_suffix(", highest year over lowest"),
    source=by_market,
)
chapter.values(
    merton_low=f"{ours['Merton'].min():.1f}",
    merton_high=f"{ours['Merton'].max():,.0f}",
    edf_range=f"{theirs.min():.0f} to {theirs.max():.0f}",
    our_range=f"{ranges['Quantile map']:.1f}",
)

# %% language="markdown"
# ## How large is the premium?
#
# ### Across firms
#
# The premium is what is left of the rate:
#
# $$C_t=\mathrm{ExpL}_t+\mathrm{Prem}_t.\tag{4}$$
#
# Any charge for illiquidity lands in it. So does any error in $F$. {{ level }}
#
# In basis points the premium grows as the rating falls. Per unit of expected loss the paper finds a *tent*, highest in the middle: 1.8 for Aa, 2.1 for A, 4.0 for Ba and 2.5 for Caa. {{ tent }} The shape needs a loss that follows share prices: with loss from ratings, the best firms pay the most per unit.

# %% tags=["row"]
show_source(summaries.decompose)

# %% tags=["exhibit"]
draw("Table III, By rating")
median = cell("Table III, By year", "Prem/ExpL", "All")
chapter.values(
    level=said("Our median premium is {:.2f} times expected loss, against 2.92.", median),
    tent=said(
        "Ours are {:.1f}, {:.1f}, {:.1f} and {:.1f}.",
        *(cell("Table III, By rating", "Prem/ExpL", k) for k in ("Aa", "A", "Ba", "Caa")),
    ),
)

# %% language="markdown"
# ### Over time
#
# The paper's premium peaks in 2002, 2008-09 and late 2011, and each time falls back slowly. Per unit of loss it was 1.3 in 2006, 5.2 in 2008, 4.7 in 2009 and 3.9 in 2015. {{ years }}
#
# Much hangs on the measure of loss. One that overreacts to share prices, as the quantile map does, leaves too little premium after a crash and too much after a boom. The sample matters too: before 2010 the book's firms are few and safe, and in 2009 their rates were far below the paper's.

# %% tags=["row"]
show_source(summaries.daily_medians)

# %% tags=["exhibit"]
draw("Figure 5")
ratios = (cell("Table III, By year", "Prem/ExpL", str(k)) for k in (2006, 2008, 2009, 2015))
chapter.values(years=said("Ours are {:.1f}, {:.1f}, {:.1f} and {:.1f}.", *ratios))

# %% language="markdown"
# ### In bad times
#
# If the premium pays for risk, it should be high when times are bad. The paper correlates it with twelve indicators, and Table IV has those at hand. The paper's ratio of premium to loss follows consumer sentiment (CSENT, $-0.71$) and the five-year Treasury rate ($-0.68$) most closely. {{ correlations }}
#
# In the paper the ratio is also twice as volatile for investment-grade (IG) firms as for high-yield (HY) firms. The book's quotes cannot test that, since their high yield starts after the crisis.

# %% tags=["row"]
show_source(macro.comovement)

# %% tags=["exhibit"]
draw("Table IV")
mood, interest = (cell("Table IV", name, "Prem/ExpL / All") for name in ("CSENT", "Trsy rate"))
verb = "agrees with" if mood < 0 else "is the opposite of"
words = "Our correlations are {:.2f} and {:.2f}, so our sign on sentiment " + verb + " theirs."
slump = cell("Table IV", "NBER recession", "Prem/ExpL / All")
slump = said(" With recessions ours is {:.2f}, against their 0.50.", slump)
chapter.values(correlations=said(words, mood, interest) + slump)

# %% language="markdown"
# ## Does it rise in proportion?
#
# ### The slope
#
# If the premium were a fixed multiple of expected loss, the rate would rise one for one with it in logs. For firm $i$, in month $m$, the paper fits
#
# $$\begin{aligned}\log\frac{C^i_t}{\mathrm{ExpL}^i_t}={}&\beta_0+\beta_1\log\mathrm{ExpL}^i_t\cr &+\beta^i+\beta_m+\epsilon^i_t.\end{aligned}\tag{5}$$
#
# The slope of $\log C$ is then $1+\beta_1$. The *fixed effects* $\beta^i$ and $\beta_m$ give each firm and month its own level. Specification I has neither, I(F) the firms' and I(FM) both. With neither, the paper's slope is $1-0.445=0.555$: twice the expected loss costs only 1.5 times as much. {{ slope }}
#
# The standard errors (s.e.) are Driscoll and Kraay's, which let quotes move together across firms and nearby dates.

# %% tags=["row"]
show_source(regressions.Regressions.fit_one)

# %% tags=["exhibit"]
draw("Figure 7", "Table V")
chapter.values(
    slope=said("Our slope is {:.3f}.", cell("Figure 7", "Slope", "Fit")),
)

# %% language="markdown"
# ### Firm and month effects
#
# The effects lift the paper's $R^2$ from 26% to 84%. {{ explained }} So much of the variation is about *who* and *when*.
#
# Figure 8 draws both, as multipliers $e^{\beta^i}$ and $e^{\beta_m}$. In the paper, a firm with a low rating pays more for the same expected loss, and every firm paid more in the crisis.

# %% tags=["row"]
show_source(summaries.multipliers)

# %% tags=["exhibit"]
draw("Figure 8")
fits = (cell("Table V", "R²", f"{name} / coef.") for name in ("I", "I(FM)"))
chapter.values(explained=said("Ours goes from {:.0%} to {:.0%}.", *fits))

# %% language="markdown"
# ## Who pays, and when?
#
# ### Clienteles and slow-moving capital
#
# Fixed effects describe but do not explain. The paper replaces them with the firm's traits $X$ and the economy's state $Y$:
#
# $$\begin{aligned}\log\frac{C^i_t}{\mathrm{ExpL}^i_t}={}&\beta_0+\beta_1\log\mathrm{ExpL}^i_t\cr &+X^i_t\beta_X+Y_t\beta_Y+\epsilon^i_t.\end{aligned}\tag{6}$$
#
# **Who.** At the same expected loss, an A firm pays 46% less than a Baa firm, and a Ba firm 112% more. {{ clienteles }} The authors see *clienteles*: rules keep many investors out of high yield, so the few who remain charge more. Rates also rise with the share's option-*implied volatility* (IV), and with the *smirk*, the extra IV of a put struck far below the price.
#
# **When.** Rates are high when the Treasury rate and sentiment are low, with slopes of $-0.22$ and $-1.00$. {{ when }} The authors see *slow-moving capital*. Losses shrink the capital that bears credit risk, and until new investors arrive its price stays high, as insurance does after a hurricane.
#
# Both are readings of a regression: nobody here observes who holds the risk.

# %% tags=["row"]
show_source(specifications.terms)

# %% tags=["exhibit"]
draw("Table VII")
chapter.values(
    clienteles=said(
        "We find {:+.0f}% and {:+.0f}%.",
        *(cell("rating effects", f"{letter} against Baa, %", "") for letter in ("A", "Ba")),
    ),
    when=said(
        "Ours are {:.2f} and {:.2f}.",
        *(cell("Table VII", name, "IX / coef.") for name in ("Trsy rate", "log(CSENT)")),
    ),
)

# %% language="markdown"
# ### One firm on one day
#
# Specification IX prices any firm. Take 31 December 2003, when the Treasury rate was 3.25%, sentiment 93.7, and the *notional* amount of CDS outstanding \$2.7 trillion. Take a consumer-goods firm with implied volatilities of 25% and 30%. Rated Baa2, with {{ scenario_loss }} bp of expected loss, it pays **{{ scenario_cds }} bp** by the printed coefficients: a premium of {{ scenario_ratio }} times that loss.
#
# Now move only the economy. With 30 bp of loss, a Baa3 firm pays {{ cds_2003 }} bp in 2003, {{ cds_2008 }} bp at the end of 2008 and {{ cds_2013 }} bp in 2013. {{ our_path }} In the appendix, Figures 12 and 13 take it step by step.
#
# Move the sliders, and notice how flat the two firms' curves stay. Given the rating and the volatility, expected loss hardly moves the rate.

# %% tags=["row"]
show_source(specifications.fitted_log_ratio, specifications.Scenario.ratio)
anchors = chapter.printed("Text", "Calibration")
steps = specifications.firm_steps(beta, dates.loc["2003"], anchors)
ratio_baa2 = steps["Baa2"].ratio(scenario_expected_loss_bp)


# %% tags=["exhibit"]
chapter.values(
    scenario_loss=f"{scenario_expected_loss_bp:g}",
    scenario_cds=f"{scenario_expected_loss_bp * (1 + ratio_baa2):,.0f}",
    scenario_ratio=f"{ratio_baa2:.2f}",
)
chapter.slider(
    figures.slider_lines({name: steps[name] for name in ("Baa2", "Baa3")}),
    "derived",
    "The CDS rate that the printed specification IX predicts.",
    x=figures.LOSS_AXIS,
    y=figures.CDS_AXIS,
    color="Firm",
    controls=["Treasury rate (%)", "Sentiment"],
    start={"Treasury rate (%)": 3.25, "Sentiment": 95},
    alt="Fitted CDS rates against expected loss for two ratings, with sliders for the Treasury rate and sentiment.",
)

# %% language="markdown"
# ## Does it hold up?
#
# A premium is only as good as the loss subtracted. So each claim is tried with Moody's ratings, S&P's ratings and both maps. Unless a panel has EDFs, ratings are the main measure for level and slope, so these numbers differ from the exhibits above. For the claims about time it is whichever map is least kind to the claim.
#
# ### The level
#
# The paper's median rate is 3.9 times loss by EDFs, and 3.2 times by ratings. Earlier studies found 1.1 to 2.6, partly because they divided means, which gives most weight to the weakest firms.
#
# The intervals count only the scatter of quotes. The larger error is in the default rates, for defaults are rare and come in bunches. In our placebo the true ratio is 1.5, but loss is measured from 36 simulated years of defaults, among 500 firms a rating. {{ table_error }}

# %% tags=["row"]
show_source(claims.median_ratio, placebos.default_years)

# %% tags=["exhibit"]
variants = {name: tested[name].copy() for name in load_paper("cds_premia").claims if name in tested}
since = tested["since"]["estimate"].copy() if "since" in tested else pd.Series()
if tested.recorded:
    scale = (1 - firm_days.ASSUMED_RECOVERY) / (1 - assumed_recovery)
    level = variants["rates_exceed_loss"]
    level.loc[~level.index.isin(["Recovery 25%", "Recovery 55%"]), ENDS] *= scale
    since["rates_exceed_loss"] *= scale


def estimate(name, label=None):
    """A variant's estimate, by its label or its measure; by default the main one."""
    if name not in variants:
        return np.nan
    tried = variants[name]
    by_measure = tried.groupby("measure")["estimate"].first()
    return {None: tried["estimate"].iloc[0], **tried["estimate"], **by_measure}.get(label, np.nan)


def judge(name, *sentences):
    if name not in variants:
        return chapter.untested(name, claims.UNREACHED)
    words, placebo = " ".join(filter(None, sentences)), tested[f"{name} placebo"]
    return chapter.claim(
        name, variants[name], placebo, "proxy", sentence=words, since=since.get(name), source=tested
    )


name = "rates_exceed_loss"
basis = "ratings" if np.isnan(estimate(name, "EDFs")) else "EDFs"
found = {
    name: judge(
        name,
        said(f"Insurance costs {{:.1f}} times the loss that {basis} imply.", estimate(name)),
        said("For firms rated B and below it is {:.1f} times.", estimate(name, "B and below")),
        "Defaults come in rare bunches, so history may understate the true loss.",
    )
}
reach = tested["table error"].iloc[:, 0] if "table error" in tested else [np.nan]
words = "One time in twenty it finds {1:.1f} or more. That assumes that firms' assets correlate 0.2. At 0.1 the bar is {0:.1f}, and at 0.3 it is {2:.1f}, so the verdict can turn on this assumption."
chapter.values(table_error=said(words, *reach))

# %% language="markdown"
# ### A falling ratio, or a noisy loss?
#
# A slope below one may say nothing about prices. Suppose that every firm pays the same multiple of its *true* loss, and that we measure the log of that loss with an independent error $u$. A firm whose loss is overstated then looks cheap, and
#
# $$\text{slope}=1-\frac{\operatorname{var}(u)}{\operatorname{var}(\log\mathrm{ExpL})}.\tag{R2}$$
#
# Ratings do not err in that way. A rating's default rate is the *average* of its members', so differences among them leave the slope alone. What can mislead is a table that is wrong for a whole rating, and that is our placebo.
#
# The two maps rank firms alike, but the quantile map spreads them much further apart. The same rates over a wider range of loss make a flatter line: {{ maps }}. Only real defaults could say which map is right, and the book's firms are survivors.

# %% tags=["row"]
show_source(claims.coefficient)

# %% tags=["exhibit"]
name = "less_than_in_proportion"
doubled = [2 ** estimate(name, label) for label in (None, *market.MAPS)]
found[name] = judge(
    name,
    said(
        f"By {basis}, twice the expected loss costs {{:.1f}} times as much to insure.", doubled[0]
    ),
    said(
        "By share prices it costs {:.1f} or {:.1f} times as much, depending on how we turn them into default probabilities.",
        *doubled[1:],
    )
    or "Errors in the measured loss could explain part of any shortfall.",
)
slopes = (estimate(name, label) for label in market.MAPS)
chapter.values(maps=said("{:.2f} against {:.2f}", *slopes) or "its slope is the lower")

# %% language="markdown"
# ### The swing
#
# The month effects of equation 5 are a moving premium only if the measure sees all that investors feared. And a crisis is one observation, however many firms go through it. In our placebo the true ratio of rate to loss only doubles, while true loss has a cycle of its own. {{ calm }}
#
# Realised defaults give a second test, with no model. {{ episode }}
#
# For more cycles, regress the next five years' Baa default rate on the year's opening spread of Baa over Aaa bonds. If a wide spread were all expected loss, the elasticity would be one. It is {{ elasticities }}. The figure's "elasticity" rows show the swing in Baa rates that each leaves unexplained.


# %% tags=["row"]
def foretold(defaults, spread, first_year):
    """Elasticity of later defaults to the spread."""
    ahead = defaults.rolling(5).mean().shift(-4)
    eve = spread[spread.index.month == 12]
    eve = eve.set_axis(eve.index.year + 1)
    both = pd.DataFrame({"y": ahead, "x": np.log(eve)})
    both = both.loc[first_year:].dropna()
    model = smf.poisson("y ~ x", both)
    lasting = {"cov_type": "HAC", "cov_kwds": {"maxlags": 5}}
    fit = model.fit(disp=False, **lasting)
    return around(fit.params["x"], fit.bse["x"])


# %% tags=["exhibit"]
realised = None
if moodys:
    import statsmodels.formula.api as smf

    defaults = moodys.frame["Baa"].set_axis(moodys.frame.index.year)
    spread = data.embedded("BAA").series - data.embedded("AAA").series
    lines = [(f"from {year}", *foretold(defaults, spread, year)) for year in (1970, 1920)]
    ahead = (100 * defaults.rolling(5).mean().shift(-4)).loc[firm_days.FIRST_YEAR :].dropna()
    realised = {"elasticity": variant_table(lines), "ahead": ahead.round(2).to_frame("% a year")}
realised = chapter.estimates("realised", realised, data="Moody's yearly Baa default rates")
name, episode = "premium_varies", ""
elasticity, ahead = realised["elasticity"], realised["ahead"]["% a year"]
january = tested["January"] if "January" in tested else pd.DataFrame(columns=["Median Baa rate"])
january = january[january.index.isin(ahead.index) & (january.index <= last_year)]
if len(january) > 1:
    rate = january["Median Baa rate"]
    calm, crisis, rise = rate.idxmin(), rate.idxmax(), rate.max() / rate.min()
    lines = [("Baa, by later defaults", rise * ahead[calm] / ahead[crisis], np.nan, np.nan)]
    for span, (middle, low, high) in elasticity.iterrows():
        lines.append((f"Baa, elasticity {span}", *rise ** (1 - np.array([middle, high, low]))))
    variants[name] = pd.concat([variants[name], variant_table(lines)])
    episode = f"The median Baa rate was {rate[calm]:.0f} bp in January {calm}, and {rate[crisis]:.0f} bp in January {crisis}. Over the five years that followed, {ahead[calm]:.2f}% and {ahead[crisis]:.2f}% of Baa firms defaulted each year."
is_long = own and (years.min() < 2005 or last_year > firm_days.LAST_YEAR)
crises = "few crises" if is_long else "one crisis"
found[name] = judge(
    name,
    said(
        "At the same measured loss, a firm's insurance cost {:.1f} times as much in the dearest month as in the cheapest.",
        estimate(name),
    ),
    f"That rests on {crises}, when investors may have expected more defaults than we measure.",
)
chapter.values(
    episode=episode,
    calm=said(
        "Without the crisis, in 2010-15, the swing is {:.1f}.",
        *(estimate(name, f"{main}, 2010-15") for main in variants[name]["measure"].iloc[:1]),
    )
    if name in variants
    else "",
    elasticities=", and ".join(
        said(f"{{:.2f}} ({{:.2f}} to {{:.2f}}) {span}", *ends).replace("(-", "(−")
        for span, ends in elasticity.iterrows()
    ),
)

# %% language="markdown"
# ### What survives every measure
#
# A finding survives if it is true with every measure, and so is its whole interval where it has one. A verdict also asks about other years and about chance.
#
# - **These survive:** {{ survivors }}.
# - **These do not:** {{ casualties }}.
#
# The appendix tests the three claims not drawn above.

# %% tags=["wide"]
SHORT = {
    "rates_exceed_loss": "rates exceed loss by more than half",
    "rates_rise_with_loss": "rates rise with loss",
    "less_than_in_proportion": "rates rise less than in proportion",
    "premium_varies": "rates swing over twofold against loss",
    "high_when_sentiment_is_low": "rates are high when sentiment is low",
    "high_when_interest_is_low": "rates are high when interest is low",
}
declared, table, survives = load_paper("cds_premia").claims, {}, {True: [], False: []}
for name, tried in variants.items():
    claim, firsts = declared[name], tried.groupby("measure", sort=False)[ENDS].first()
    survives[claim.admits(*firsts.to_numpy()[firsts.notna()])].append(SHORT[name])
    ours = firsts["estimate"].reindex(sorted(firsts.index, key=market.MAPS.__contains__))
    table[SHORT[name].capitalize()] = {"Statistic": claim.statistic, "True if": claim.side, **ours}
if table:
    caption = "Each claim's main estimate, with each measure of default probability. Its own figure has the intervals."
    table = pd.DataFrame.from_dict(table, orient="index")
    chapter.table(None, table, "proxy", caption, name="by_measure", digits=2, source=tested)
chapter.values(
    survivors="; ".join(survives[True]) or "none",
    casualties="; ".join(survives[False]) or "none",
)
firsts = {k: v.groupby("measure")[ENDS].first() for k, v in variants.items()}
shares = "EDFs" if is_plain else "Quantile map"
headlines = {
    label: [paper, *firsts[name].loc[measure] - less]
    for label, paper, name, measures, less in (
        ("Median premium (times expected loss)", 2.92, "rates_exceed_loss", [shares], 1),
        ("Median CDS rate, by ratings (times loss)", 3.2, "rates_exceed_loss", claims.RATED, 0),
        (
            "Slope of log rate on log loss, by ratings",
            0.567,
            "rates_rise_with_loss",
            claims.RATED,
            0,
        ),
    )
    for measure in measures
    if name in firsts and measure in firsts[name].index
}
chapter.headlines(pd.DataFrame(headlines, ["paper", *ENDS]).T, source=tested)

# %% [markdown]
# ## Where we differ

# %% tags=["difference"] language="markdown"
# **Our data are not the paper's.** {{ limits }}

# %% [markdown] tags=["difference"]
# **We did not have the online appendices.** So the rule for dropping spikes in quotes, the lags, the details of the default curve and the discounting are ours. Default rates are S&P's for both agencies' ratings, where the paper has Moody's by notch.

# %% tags=["difference"] language="markdown"
# **The annuity.** In the premium leg of equations 2 and 3 the paper prints $1-D_{t+k\Delta,\Delta}$, where its equation 1 has $1-D_{t,k\Delta}$. Read literally, the buyer would skip one payment at default and then go on paying. We follow equation 1. The literal form lowers expected loss by {{ gap_baa }}% for a Baa firm and by {{ gap_worst }}% for a Ca-C firm. The printed medians cannot show which form the authors computed.

# %% [markdown] tags=["difference"]
# **Two points of wording.** The introduction credits the predictors with 82% of the variation, and Table VII prints 0.812. Section 6.2 says that specification VI underestimates rates in 2003-07, then that its residuals were lower in those years. The second reading fits the sign on the Treasury rate.

# %% tags=["wide"]
annuities = printed.annuities()
chapter.values(
    gap_baa=f"{-annuities.loc['Baa', 'Gap, %']:.1f}",
    gap_worst=f"{-annuities.loc['Ca-C', 'Gap, %']:.0f}",
    limits=("Know the limits of your panel: does it keep the firms that later failed? " * bool(own))
    + "The quotes behind our recorded estimates are monthly, start in 2006 and lean to survivors. Before 2010 they hold only about 50 members of an investment-grade index, so the jump in firms that year moves every median over time. They have no utilities, EDFs or option prices: three years' realised volatility stands in for implied, and the smirk, notional and four of Table IV's indicators are left out.",
    grades=said(
        f"By {basis} the rate is {{:.1f}} times loss: {{:.1f}} for investment grade, and {{:.1f}} for B and below.",
        *(estimate("rates_exceed_loss", k) for k in (None, "Investment grade", "B and below")),
    ),
    slopes=said(
        f"Ours is {{:.2f}} by {basis}, and {{:.2f}} or {{:.2f}} by share prices.", *np.log2(doubled)
    )
    or said("Ours is {:.2f}.", np.log2(doubled[0])),
    swing=said("Rates moved {:.1f}-fold against measured loss.", estimate("premium_varies")),
    **{f"verdict_{name}": finding.verdict for name, finding in found.items()},
)

# %% language="markdown"
# ## Takeaways
#
# - **The paper:** about three quarters of a CDS rate is premium. Per unit of expected loss it falls as loss rises, and it is highest in bad times. The authors point to clienteles and slow-moving capital.
# - **The level** (verdict: *{{ verdict_rates_exceed_loss }}*). {{ grades }} The weak point is the default rate, which decades of history still measure poorly.
# - **The slope** (*{{ verdict_less_than_in_proportion }}*). The paper's is 0.555, where proportion would give 1. {{ slopes }} A slope is set as much by how far a measure spreads firms apart as by prices.
# - **The swing** (*{{ verdict_premium_varies }}*). {{ swing }} That is a moving premium only if true default risk moved less, and a decade holds too few crises to show it.
# - A premium is a remainder. It inherits every error in the default probability, across firms and over time.
#
# ## Exercises

# %% tags=["exercise-setup"]
import numpy as np

from credit_lib import data

BP = 10_000
beta = chapter.printed("Table VII")["IX / coef."].drop(["R²", "RMSE"])  # As printed
bond_spread = data.embedded("BAA").series - data.embedded("AAA").series  # Monthly
treasury_rate = 100 * data.embedded("GS5").series  # Five years, in percent

# %% [markdown] tags=["exercise"]
# **The credit triangle.** A firm that begins a quarter alive defaults in it with probability $q$, the same in every quarter. Show that equation 3 gives $4qL$ at any maturity and any interest rates. What annual default probability, in bp, would justify a rate of `quoted_bp` with no premium, if default loses `lost` of the principal?

# %% tags=["given"]
quoted_bp = 180  # 40 to 600 by 5
lost = 0.55  # 0.4 to 0.8 by 0.01

# %% tags=["answer"]
chapter.answer("triangle", None)  # The annual default probability, in bp

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Here $F_{k+1}-F_k=q(1-F_k)$, so the two sums cancel and leave $qL/\Delta$. Solve for $q$ and compound it over four quarters. This is the *risk-neutral* default probability: compare it with the paper's median EDF of 38 bp.

# %% tags=["solution"]
# Solution
quarterly = quoted_bp / BP / (4 * lost)
chapter.solution("triangle", BP * (1 - (1 - quarterly) ** 4), tolerance=1)

# %% [markdown] tags=["exercise"]
# **Bad times.** A Baa3 firm pays 91 bp when the Treasury rate is 3.25% and sentiment is 93.7. They move to `treasury_percent` and `sentiment_index`, and nothing else changes. The printed specification IX, in `beta`, gives the slopes of its log rate on the first (`Trsy rate`) and on the log of the second (`log(CSENT)`). What does it pay now, in bp?

# %% tags=["given"]
treasury_percent = 1.9  # 0.5 to 5 by 0.1
sentiment_index = 68  # 55 to 105 by 1

# %% tags=["answer"]
chapter.answer("bad_times", None)  # The CDS rate, in bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The model is linear in logs, so each change multiplies the rate. Expected loss has not moved: all of the change is premium.

# %% tags=["solution"]
# Solution
from_rate = np.exp(beta["Trsy rate"] * (treasury_percent - 3.25))
from_mood = (sentiment_index / 93.7) ** beta["log(CSENT)"]
chapter.solution("bad_times", 91 * from_rate * from_mood, tolerance=0.6)

# %% [markdown] tags=["exercise"]
# **Elasticity.** For the log of rate over expected loss, specification IX has $-1.104$ on log expected loss and $0.037$ on its square. By what percent does the CDS rate rise for a 1% rise in an expected loss of `loss_level_bp`? Why is this so far below the 0.555 of specification I?

# %% tags=["given"]
loss_level_bp = 45  # 5 to 200 by 1

# %% tags=["answer"]
chapter.answer("elasticity", None)  # To three decimals

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Add $\log\mathrm{ExpL}$ to both sides and differentiate. The result is small because it holds the rating and the option prices fixed, and those carry most of the news about default.

# %% tags=["solution"]
# Solution
elasticity = 1 + beta["log(ExpL)"] + 2 * beta["log(ExpL)²"] * np.log(loss_level_bp)
chapter.solution("elasticity", elasticity, tolerance=0.001)

# %% [markdown] tags=["exercise"]
# **Which average?** Log expected loss is normal across firms, with standard deviation `spread_of_logs`. Log rates lie exactly on a line through it with slope `line_slope`, and the median of CDS/ExpL is 3.9. What is the mean rate over the mean loss?

# %% tags=["given"]
spread_of_logs = 1.2  # 0.8 to 1.6 by 0.02
line_slope = 0.6  # 0.4 to 0.8 by 0.01

# %% tags=["answer"]
chapter.answer("which_average", None)  # The ratio of means, to two decimals

# %% tags=["solution"] magic_args="Solution" language="markdown"
# A lognormal's mean is its median times $e^{\sigma^2/2}$, and log rates vary less than log losses. So the ratio of means is the lower one, which is part of why earlier studies found smaller premia.

# %% tags=["solution"]
# Solution
of_means = 3.9 * np.exp((line_slope**2 - 1) * spread_of_logs**2 / 2)
chapter.solution("which_average", of_means, tolerance=0.01)

# %% [markdown] tags=["exercise"]
# **Break a claim.** Make "less than in proportion" appear where it is false. Every firm pays exactly four times its true expected loss, whose log has standard deviation `true_deviation`. Its measure is off by an independent error whose log has standard deviation `error_deviation`. What slope does a regression of log rates on log measured loss find? Derive it, then simulate it.

# %% tags=["given"]
true_deviation = 0.9  # 0.6 to 1.4 by 0.02
error_deviation = 0.7  # 0.3 to 1.1 by 0.02

# %% tags=["answer"]
chapter.answer("break_a_claim", None)  # The slope, to three decimals

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# This is equation R2. In that world the $R^2$ equals the slope, so noise alone cannot give the paper's slope of 0.558 with an $R^2$ of 0.359 for EDFs: the true ratio must vary too. For ratings it prints 0.567 and 0.534, which noise nearly can.

# %% tags=["solution"]
# Solution
attenuated = true_deviation**2 / (true_deviation**2 + error_deviation**2)
chapter.solution("break_a_claim", attenuated, tolerance=0.003)

# %% [markdown] tags=["exercise"]
# **One decade, one cycle.** The paper finds that log CDS rates fall by 0.2 for each point on the Treasury rate. Regress the log of `bond_spread` on `treasury_rate` and a constant, over the 120 months from January of `first_year`. What is the slope? Then try every first year from 1960 to 2008. What does that say about a standard error from one decade?

# %% tags=["given"]
first_year = 2002  # 1960 to 2008 by 1

# %% tags=["answer"]
chapter.answer("one_cycle", None)  # The slope, to three decimals

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The slope is positive in nearly every decade that starts by 1990, and negative in most later ones. Within a decade both series are slow waves, so 120 months hold only one or two independent moves, and more firms would add none. That is why the chapter's placebo shifts the indicator's whole history.


# %% tags=["solution"]
# Solution
def decade_slope(year):
    months = slice(f"{year}-01", f"{year + 9}-12")
    return np.polyfit(treasury_rate[months], np.log(bond_spread[months]), 1)[0]


every = [decade_slope(year) for year in range(1960, 2009)]
print(f"From {min(every):.2f} to {max(every):.2f}")
chapter.solution("one_cycle", decade_slope(first_year), tolerance=0.001)

# %% language="markdown"
# ## Appendix
#
# ### The other claims
#
# For sentiment and interest rates we regress log rates on log loss and both indicators, with firm effects. The paper's Table VII also holds ratings and option prices fixed.
#
# A decade holds one or two credit cycles, and any two slow waves will seem related. So the placebo shifts the indicator's history by every number of months. {{ spurious }}
#
# The shifts overlap, so a small p says only that the timing fits in these years. It does not show that the link returns in another cycle: in the last exercise, its sign changes with the decade. Nor does it allow for the paper having chosen these two indicators from twelve, on much the same years.

# %% tags=["row"]
show_source(placebos.every_shift)

# %% tags=["exhibit"]
name = "high_when_sentiment_is_low"
judge(
    name,
    said(
        "For the same measured loss, 10% lower consumer sentiment goes with a change of {:+.0%} in CDS rates.",
        0.9 ** estimate(name) - 1,
    ),
    said("With loss from ratings it is {:+.0%}.", 0.9 ** estimate(name, "Moody's") - 1),
)
name = "high_when_interest_is_low"
judge(
    name,
    said(
        "For the same measured loss, a Treasury rate one point lower goes with a change of {:+.0%} in CDS rates.",
        np.exp(-estimate(name)) - 1,
    ),
    said(
        "By ratings, over 2006-21, it is {:+.0%}.", np.exp(-estimate(name, "Moody's, 2006-21")) - 1
    ),
    f"This rests on {crises}, and shows no cause.",
)
shifts = tested[f"{name} placebo"] if name in variants else pd.DataFrame(columns=ENDS)
words = (
    "For the Treasury rate, {:.0%} of these shifted histories give an interval that excludes zero."
)
chapter.values(spurious=said(words, (shifts["low"] * shifts["high"] > 0).mean()))
name = "rates_rise_with_loss"
rises = judge(
    name,
    said(
        "A 10% higher expected loss goes with a change of {:+.1%} in the CDS rate.",
        1.1 ** estimate(name) - 1,
    ),
    "That mostly compares one firm with another.",
)

# %% tags=["wide"]
chapter.claims()

# %% [markdown]
# ### The sample
#
# We apply the paper's filters. A quote needs a measure of default risk and, if Markit graded it, a good grade. It must not be a *needle*, a spike of a few days that no event explains; monthly quotes cannot show one. And its firm needs a year of quotes.
#
# A date is drawn only if it has 50 firms, or a tenth of a smaller panel. A monthly indicator counts from the first day of the next month. Consumption growth is over 12 months.

# %% tags=["row"]
show_source(firm_days.spikes)

# %% tags=["exhibit"]
draw("filters", "sizes", "Figure 2")

# %% tags=["wide"]
draw("Table I", *(f"Table II, By {part}" for part in ("year", "sector", "rating")))
draw("Table III, By year", "Table III, By sector")

# %% [markdown]
# ### The rest of the method
#
# **Refined ratings.** Agencies change a rating slowly, but they signal first. The paper moves a rating by one notch for an outlook, and by two for a place on the watchlist. In the regressions, high yield means a refined rating below Baa3.
#
# **The benchmark curve.** There are three points: the 1- and 5-year default probabilities, and the 10-year default rate of the refined rating. The paper joins them with a Nelson-Siegel-Svensson curve. We give that form to the hazard $u$ years ahead,
#
# $$\begin{aligned}\lambda(u)={}&b_0+b_1e^{-u/\tau_1}+b_2\tfrac u{\tau_1}e^{-u/\tau_1}\cr &+b_3\tfrac u{\tau_2}e^{-u/\tau_2},\end{aligned}\tag{R3}$$
#
# with $\tau_1=2$ and $\tau_2=5$ years. Of the coefficients that hit all three points we take the smoothest. A negative hazard is set to zero and its neighbours shrink, and a 10-year rate below the 5-year one is raised to it. Discounting reads the 1- and 5-year Treasury rates as zero rates; monthly averages continue a daily file that ends early.
#
# **Frailty.** Defaults cluster more than models predict, so part of a crisis premium may be expected loss. Let $\mathrm{FR}_t$ be the past year's defaults over the number that ratings predicted. That uses hindsight, so the paper goes half way:
#
# $$\mathrm{ExpL}_t\times\frac{1+\mathrm{FR}_t}2.\tag{R4}$$
#
# It finds lower premia in 2002-03 and 2008-10, and large swings still. Four other estimates of loss given default, and 1- and 10-year contracts, change its regressions little.

# %% tags=["row"]
show_source(ratings.refine, default_curves.svensson_curve, macro.frailty_ratio)

# %% tags=["exhibit"]
draw("Figure 3", "Figure 4")
if own:
    draw("The frailty adjustment", "lgd", "maturity")

# %% [markdown]
# ### The regressions in full
#
# Figure 6 shows why the paper works in logs: in levels, the scatter grows with the loss.
#
# Table VI adds the firm's traits step by step. What they leave is a common wave (Figure 9), and the economy's state removes part of it (Figure 11). Figure 10 has the multipliers of specification IX.

# %% tags=["row"]
show_source(summaries.density)

# %% tags=["exhibit"]
draw("Figure 6", "rating effects")

# %% tags=["wide"]
draw("Table VI", "Figure 9", "Figure 11", "Figure 10")

# %% [markdown]
# ### The fitted ratio, step by step
#
# Figure 12 starts with the Baa3 firm of December 2003, and changes it step by step. In the paper, the fall into high yield more than doubles the premium. It draws its multipliers without printing them, so we recover three from the points that it quotes.
#
# Figure 13 holds the firm still, and moves the economy to 2008 and then to 2013.

# %% tags=["row"]
show_source(specifications.macro_steps)


# %% tags=["exhibit"]
def journeys(firm):
    """The curves of Figure 12, and of Figure 13's two panels."""
    to_2008 = specifications.macro_steps(firm["Baa3"], dates.loc["2008"], "2008")
    in_2008 = to_2008["and 2008 notional"]
    return (
        {label: step for label, step in firm.items() if label != "Baa2"},
        {"End of 2003": firm["Baa3"], **to_2008},
        {"End of 2008": in_2008, **specifications.macro_steps(in_2008, dates.loc["2013"], "2013")},
    )


def path_bp(curves):
    """The rate at 30 bp of loss in 2003, 2008 and 2013."""
    ends = curves[1]["End of 2003"], curves[2]["End of 2008"], curves[2]["and 2013 notional"]
    return [30 * (1 + step.ratio(30)) for step in ends]


# Our specification IX, in which a regressor that we left out counts for nothing.
fitted = {name: np.nan_to_num(cell("Table VII", name, "IX / coef.")) for name in beta.index}
baa2, baa3, ba1 = (cell("Figure 10", notch, "Multiplier") for notch in ("Baa2", "Baa3", "Ba1"))
goods, bank = (
    cell("Figure 10, sectors", k, "Multiplier") for k in ("Consumer goods", "Financials")
)
multipliers = np.array([baa2 * goods, baa3 * goods, ba1 * goods, ba1 * goods, ba1 * bank])
our_steps = {
    label: replace(step, beta=fitted, multiplier=multiplier)
    for (label, step), multiplier in zip(steps.items(), multipliers, strict=True)
}
theirs, ours = journeys(steps), journeys(our_steps)
is_fitted = bool(fitted["Constant"]) and np.isfinite(multipliers).all()
points, point_slack = printed.quoted_points()
later = {label: step.ratio(30) for label, step in list(theirs[2].items())[1:]}
for label, panels, by_print, caption in (
    ("Figure 12", [0], points.iloc[:4], "The fitted ratio as one change follows another."),
    ("Figure 13", [1, 2], {**points.iloc[4:], **later}, "The same, as the economy changes."),
):
    figure, grid = plot.axes(rows=len(panels), size=(4.4, 0.5 + 2.7 * len(panels)), squeeze=False)
    for ax, panel in zip(grid.flat, panels, strict=True):
        figures.scenario_curves(ax, theirs[panel], ours[panel] if is_fitted else None)
    alt = "Falling curves of premium per unit of expected loss, as printed and as we fit them."
    judged = {"digits": 2, "slack": point_slack, "rule": ROUNDING}
    if not is_fitted:
        chapter.figure(label, figure, "derived", caption, alt=alt, results=by_print, **judged)
        continue
    chapter.table(label, by_print, "derived", caption, shown=False, **judged)
    chapter.figure(
        label,
        figure,
        "proxy",
        f"{caption} Ours is solid, and the printed one dashed.",
        alt=alt,
        results={f"{k}, ours": v.ratio(30) for panel in panels for k, v in ours[panel].items()},
        name=default_id("fitted", label),
        note="Without notional, our last step moves nothing."
        * (label == "Figure 13" and not fitted["1/notional"]),
        source=quotes,
    )
chapter.values(
    **{f"cds_{y}": f"{bp:.0f}" for y, bp in zip(dates.index, path_bp(theirs), strict=True)},
    our_path=said("Our fit gives {:.0f}, {:.0f} and {:.0f} bp.", *path_bp(ours)),
)

# %% language="markdown"
# ### Other default probabilities
#
# The paper tries six more measures (Tables VIII and IX). Alone, EDFs explain 36% of the variation in log rates and ratings 53%. A mix does better than either, so each knows something that the other does not. {{ mix }} With a market measure we leave out IX for refined ratings, whose loss only repeats its dummies.
#
# The choice matters most across ratings. Set the paper's rates against S&P's history, and the ratio for Ba falls from 4.0 to {{ sp_ba }}. The paper reports this direction itself, in section 7.1.
#
# But that compares the prices of 2002-15 with the defaults of other years. By Moody's one-year rates, the ratio for Ba is {{ ba_long }} over 1920-2014 and {{ ba_matched }} over 2002-14. For B it is {{ b_long }} and {{ b_matched }}, or {{ b_later }} without 2002. So the tent's right side depends on the years chosen. Its left side appears only with a market measure, and there a handful of defaults decides the history.

# %% tags=["row"]
show_source(financials.flat_loss_bp)
with_sp = printed.with_history(sp.frame)

# %% tags=["exhibit"]
matched = chapter.estimates(
    "default_years",
    {"ratios": printed.with_yearly_rates(other_rates)} if moodys else None,
    data="Moody's yearly default rates by rating, 1920-2014",
)
spans = matched["ratios"]
figure, ax = plot.axes()
figures.tent(
    ax,
    pd.concat([with_sp[["Prem/ExpL"]].T.set_axis(["S&P, 1981-2016"]), spans]),
    chapter.printed("Table III", "By rating").loc["Prem/ExpL"],
)
chapter.figure(
    None,
    figure,
    "proxy",
    "The paper's median CDS rates against each estimate of expected loss.",
    name="sp_ratio",
    alt="Premium per unit of expected loss by rating, with EDFs and with four histories of default rates.",
    results=with_sp["Prem/ExpL"],
    note="S&P's are five-year rates. Moody's are one-year rates, which understate five-year risk for all but the weakest firms.",
)
table, caption = with_sp[["ExpL", "Prem", "Prem/ExpL"]].T, "The numbers behind that figure."
chapter.table("Table III", table, "proxy", caption, part="By rating", name="sp", shown=False)
chapter.table(None, spans, "proxy", caption, name="default_years", source=matched, shown=False)
draw("rating ratios")
chapter.values(
    mix=said(
        "Ours are {:.0%} for share prices, {:.0%} for ratings and {:.0%} for their average.",
        *(cell("Table IX", f"{name} / I", "R²") for name in ("Market", "Ratings", "Combined")),
    ),
    sp_ba=f"{with_sp.loc['Ba', 'Prem/ExpL']:.1f}",
    **{k: f"{v:.1f}" for k, v in zip(("ba_long", "ba_matched"), spans["Ba"], strict=False)},
    **{k: f"{v:.1f}" for k, v in zip(("b_long", "b_matched", "b_later"), spans["B"], strict=True)},
)

# %% tags=["wide"]
draw("Table VIII")
if is_plain or not own:
    draw("Table IX")
if mapped:
    rows = [row for row in mapped["Table IX"].index if row.partition(" / ")[0] == "Market"]
    ids = {(r, c): default_id("Table IX", r, c) for r in rows for c in mapped["Table IX"]}
    slopes = Exhibits(mapped, stacked).of("Table IX")
    show(slopes, "proxy", source=by_market, name="market.table_ix", ids=ids)

# %% [markdown]
# ### The paper's arithmetic
#
# Many numbers in the text follow from the tables. A coefficient $\beta$ turns a change $x$ into a proportional change $e^{\beta x}-1$, and the root mean squared error (RMSE) gives a band around the fit in the same way. A match here tests our reading of the formulas, and not the data.
#
# The premium's share of the rate is $x/(1+x)$ when $x=\mathrm{Prem}/\mathrm{ExpL}$, and a median passes through any rising function. So one row of Table III determines another. That is one identity, and we judge it once.

# %% tags=["row"]
show_source(specifications.effect)

# %% tags=["exhibit"]
show(printed.examples(), "derived")
firm = {
    ("Expected loss, bp", "expected_loss_baa2"): scenario_expected_loss_bp,
    ("CDS rate, bp", "cds_baa2"): scenario_expected_loss_bp * (1 + ratio_baa2),
    ("Premium, bp", "premium_baa2"): scenario_expected_loss_bp * ratio_baa2,
    ("Prem/ExpL", "ratio_baa2"): ratio_baa2,
    ("Baa3 multiplier", "multiplier_baa3"): steps["Baa3"].multiplier,
}
ids = {label: f"scenario.{name}" for label, name in firm}
table = dict(zip(ids, firm.values(), strict=True))
caption = "The Baa2 firm on 31 December 2003, five-year contract."
chapter.table(None, table, "derived", caption, name="scenario", digits=3, ids=ids)

# %% tags=["wide"]
for exhibit in printed.medians():
    show([exhibit], "derived", shown=exhibit.label == "Text")
caption = "What error in EDFs would alone explain the printed slope, and where IX's premium ends."
chapter.table(None, printed.noise(steps["Baa2"]), "derived", caption, name="noise", digits=2)
caption = (
    "Five-year expected loss in bp a year, from Table II's medians, on flat curves at 3% interest."
)
chapter.table(None, annuities, "derived", caption, name="annuity", digits=1)

# %% [markdown]
# ### Cases solved by hand
#
# A simulation cannot catch a mistake that its own code shares. So we plant cases that can be solved on paper, and send them through the code that serves every panel. Ratings are numbered from 1 (Aaa) to 21 (C).

# %% tags=["wide"]
cases = kept(by_hand.cases)
chapter.table(
    None,
    cases["computed"],
    "simulated",
    "Two steady firms for one year.",
    name="by_hand",
    digits=4,
    truth=cases["planted"],
    slack=1e-6,
    rule="a millionth, for the computer's rounding",
)

# %% language="markdown"
# ### The method on a simulation
#
# {{ simulated }}

# %% tags=["wide"]
tables = plain
if not own:
    given = simulation.Calibration(
        firm_counts=chapter.printed("Table I"),
        edf_by_rating_bp=chapter.printed("Table II", "By rating").loc["EDF"],
        edf_by_sector_bp=chapter.printed("Table II", "By sector").loc["EDF"],
        beta=beta,
        notional=dates["CDS notional, $ trillion"].to_dict(),
        credit_spread=baa.series - aaa.series,
        default_rates=rates,
    )
    tables = kept(trials.on_simulation, given, series, settings, firms, layout.check_panel)
    cells = {
        "Median expected loss, bp": ("Table III, By year", "ExpL", "All"),
        "Median Prem/ExpL": ("Table III, By year", "Prem/ExpL", "All"),
        **{f"{k}: log(ExpL)": ("Table V", "log(ExpL)", (k, "coef.")) for k in ("I", "I(FM)")},
        **{
            f"IX: {k}": ("Table VII", k, ("IX", "coef."))
            for k in ("log(IV)", "Trsy rate", "log(CSENT)")
        },
    }
    ours, planted, slack = (
        pd.Series(
            {k: tables[name + end].loc[row, column] for k, (name, row, column) in cells.items()}
        )
        for end in ("", " truth", " slack")
    )
    rule = "5% for a median, and four standard deviations for a coefficient"
    caption = "What the method finds in the simulation, and what we planted."
    judged = {"truth": planted, "slack": slack, "rule": rule}
    chapter.table(None, ours, "simulated", caption, name="planted", digits=3, **judged)

# Every number of the simulation, or of the panel as it came, is judged and kept but not drawn.
banks_lead = bool(banks) and not own  # Real data takes the ids of Table IV before a simulation.
if own and not is_plain:  # What only share prices give stays blank under the plain ids.
    given = records.publishable(plain)
    for key in mapped.keys() & {"Table VI", "Table VII", "Table IX", "rating effects"}:
        blank = np.nan * mapped[key][~mapped[key].index.str.startswith("Market / ")]
        tables = tables | {key: given[key].combine_first(blank) if key in given else blank}
study = Exhibits(tables, plot.axes)
for key in study.names():
    if not (is_plain and key in drawn):
        named = {"name": "panel.macro"} if key == "Table IV" and banks_lead else {}
        show(study.of(key), "proxy" if own else "simulated", shown=False, **named)
if own:
    yearly = plain["Table III, By year"].loc["Prem/ExpL"]
    chapter.table(None, yearly, "proxy", "The ratio by year.", name="yearly_ratio", shown=False)
chapter.values(
    simulated="A run with no panel simulates one here, and checks that the method finds what was planted."
    if own
    else "To test the code, we simulate a daily panel of the paper's size. Its rates obey the printed specification IX plus noise, and we spoil some quotes. Any likeness to the paper was planted, and proves nothing. "
    f"The fitted curve finds expected loss to within {tables['miss'].iloc[0, 0]:.1%} on 99 firm-days in 100. The table shows a few results; `results.csv` has them all."
)

# %% language="markdown"
# ### Twenty financial firms: a test that is no evidence
#
# One public workbook holds daily CDS rates, share prices and balance sheets for 20 US financial firms. In place of an EDF we tried Merton's model. We find the value and volatility of assets by the shortcut in the code, or from Merton's two equations.
#
# Rescaled to the paper's median EDF for financial firms, the shortcut gives a premium with Table IV's sign on {{ signs_rescaled }} indicators. That looks like support. But a constant loss scores {{ signs_constant }}, and the solved model {{ signs_solved }}. The test sees only that CDS rates rose in the crisis.
#
# Likewise, these firms' yearly medians correlate {{ rates_together }} with the paper's, but that is for raw rates. For the ratio of premium to loss it is {{ ratios_together }}.

# %% tags=["row"]
show_source(financials.naive_assets)

# %% tags=["exhibit"]
signs = chapter.printed("Table IV")["Prem / All"]
median_edf = chapter.printed("Table II", "By sector").loc["EDF", "Financials"] / BP
trial = banks and kept(financials.trial, banks.frame, series, signs, by_year, median_edf, lags)
about = "daily CDS rates of 20 US financial firms, 2002-15"
record = chapter.estimates("financials", trial and records.publishable(trial), data=about)
trial = replace(record, tables=trial or record.tables)
models = trial["models"]
chapter.values(
    signs_rescaled=models.loc["Shortcut, rescaled", "Signs agreeing"],
    signs_constant=models.loc["Constant loss", "Signs agreeing"],
    signs_solved=models.loc["Solved, 5 years", "Signs agreeing"],
    rates_together=f"{trial['rates'].iloc[0, 0]:.2f}",
    ratios_together=f"{models.loc['Shortcut, rescaled'].iloc[-1]:.2f}",
)

# %% tags=["wide"]
chapter.table(
    None,
    models,
    "proxy",
    "Each model's median loss in bp, the slope of log CDS on its log, and its agreement with Tables IV and III.",
    name="financials.merton",
    digits={"Median ExpL": 0, "Slope": 2, "s.e.": 2, "Ratio's correlation": 2},
    note="The workbook names no tenor, and we read its rates as five-year quotes. We drop unchanged quotes, and the two mortgage agencies once the government took them over.",
    source=trial,
)
chapter.table(
    "Table IV",
    trial["macro"],
    "proxy",
    "The financial firms' daily median premium: its standard deviation, and its correlations.",
    name="" if banks_lead else "financials.macro",
    source=trial,
    shown=False,
)
caption = "Median CDS rate of the financial firms, in bp."
options = {"part": "By year", "name": "financials.yearly", "source": trial, "shown": False}
chapter.table("Table II", trial["yearly"], "proxy", caption, **options)
caption = "How those yearly medians correlate with the paper's."
chapter.table(
    None, trial["rates"].loc["CDS"], "proxy", caption, name="financials", source=trial, shown=False
)

# %% [markdown]
# ### A million rows are not a million facts
#
# Today's residual resembles yesterday's, and every other firm's. Driscoll and Kraay multiply each row's regressors by its residual, add these across firms into one $h_t$ per date, and allow nearby dates to be correlated:
#
# $$\begin{aligned}V&=\tfrac{n}{n-k}(X'X)^{-1}S\,(X'X)^{-1},\cr S&=\sum_{|s-t|\le\ell}\Big(1-\tfrac{|s-t|}{\ell+1}\Big)h_sh_t',\end{aligned}\tag{R6}$$
#
# where $V$ is the covariance of the $k$ estimates, $X$ stacks the $n$ rows, and $\ell$ is the number of lags. The paper does not state its $\ell$. Our default is a quarter: 63 trading days, 13 weeks or 3 months.
#
# To see why, keep the regressors of about eight firms, draw simulated noise 100 times, and count how often a 95% interval holds the planted slope. That noise has a half-life of seven days. Real mispricing may last for years, so the claims use twelve months.

# %% tags=["row"]
show_source(truth.covers)

# %% tags=["exhibit"]
if "coverage" in tables:
    caption = "Percent of 95% intervals that hold the planted slope."
    note = "With 100 draws, each figure has a standard error of at most 5 points."
    chapter.table(
        None, tables["coverage"], "simulated", caption, name="coverage", digits=1, note=note
    )
else:
    chapter.unavailable("This experiment", "It needs daily quotes.")

# %% language="markdown"
# ### Scorecard
#
# Only *derived* numbers are judged against print. {{ tally }}

# %% tags=["wide"]
chapter.scorecard()
chapter.differences()
chapter.values(tally=chapter.tally_in_words())
