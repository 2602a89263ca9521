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
# # The price of default insurance
#
# A replication of {cite:t}`berndt2018`, *Corporate Credit Risk Premia*.
#
# ## Question and answer
#
# A credit default swap (CDS) insures a bond against default. Subtract the insurer's expected loss from its rate, and what remains is the price of bearing the risk. How large is that premium, and what moves it?
#
# The paper measures it for 505 US firms, daily from 2002 to 2015. The median CDS rate was 83 basis points (bp) a year, and the median expected loss only 22 bp. The premium per unit of expected loss varied more than tenfold over time. And once ratings, option prices and the economy are accounted for, expected loss itself moves the CDS rate very little. By the paper's fullest regression, a Baa2 firm with {{ scenario_loss }} bp of expected loss at the end of 2003 would have paid **{{ scenario_cds }} bp**, a premium of {{ scenario_ratio }} times its expected loss.
#
# The paper's data are licensed, so **this chapter cannot confirm its estimates**. It recomputes what follows from the printed tables, tries the findings on the real data that are free, and runs the whole method on {{ panel_words }}. The badge on each exhibit says which of these you are looking at.
#
# By the end you should be able to:
#
# - turn a curve of default probabilities into the CDS rate that would just break even;
# - read a log-linear panel regression as a set of multipliers on the CDS rate;
# - explain why a million observations need Driscoll-Kraay standard errors;
# - say how a measured premium depends on the default probability behind it.
#
# ## Parameters

# %% tags=["parameters"]
maturity_years = 5
scenario_expected_loss_bp = 30.0
lags = 63
last_year = 2015
firms = 505
seed = 0

# %% tags=["wide"]
import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from scipy.optimize import brentq

from credit_lib import data
from credit_lib.data.cds import inputs as cds_inputs
from credit_lib.data.cds import layout as cds_layout
from credit_lib.data.cds import market as cds_market
from credit_lib.econometrics import panel_ols
from credit_lib.finance import cds, default_curves
from credit_lib.papers.cds_premia import (
    financials,
    lgd,
    losses,
    macro,
    ratings,
    regressions,
    sample,
    scenario,
    simulate,
    specifications,
    summaries,
    true_summaries,
    truth,
    worked,
)
from credit_lib.provenance import Source
from credit_lib.report import Chapter, plot, rounding_bounds, show_source

chapter = Chapter("cds_premia", globals())

# %% [markdown]
# ## Data
#
# The paper joins Markit's CDS quotes to Moody's *expected default frequencies* (EDFs), which are annualized default probabilities estimated from a firm's leverage and share price. It adds Moody's ratings and option-implied volatilities. If you hold such data, put them in [the panel layout](guide/cds-panel.md) and they replace the simulation.
#
# {{ panel_story }}

# %% tags=["wide"]
BP = losses.BP
printed_2, printed_3 = (
    {part: chapter.printed(table, part) for part in ("By year", "By sector", "By rating")}
    for table in ("Table II", "Table III")
)
beta = chapter.printed("Table VII")["IX / coef."].drop(["R²", "RMSE"])
dates = chapter.printed("Text", "Section 6.3")

sp = data.embedded("sp_defaults")
rates = ratings.notch_default_rates(sp.frame)
series, series_sources = cds_inputs.macro_series()
quotes, own = data.load("us_financials"), cds_inputs.own_panel()
if own:
    economy, kind, panel = None, "proxy", own.panel
    market, recoveries, panel_series, panel_sources = (
        own.market,
        own.recoveries,
        series,
        own.sources,
    )
else:
    baa, aaa = (data.best(key).require("1982-01", "2015-12") for key in ("BAA", "AAA"))
    given = simulate.Calibration(
        firm_counts=chapter.printed("Table I"),
        edf_by_rating_bp=printed_2["By rating"].loc["EDF"],
        edf_by_sector_bp=printed_2["By sector"].loc["EDF"],
        beta=beta,
        notional=dates["CDS notional, $ trillion"].to_dict(),
        credit_spread=baa.series - aaa.series,
        default_rates=rates,
    )
    economy = simulate.simulate(
        given, series, firms=firms, maturity_years=maturity_years, seed=seed
    )
    kind, panel = "simulated", cds_layout.check_panel(economy.panel, "the simulated panel")
    market, recoveries, panel_series = economy.market, economy.recoveries, economy.series
    made_up = "Firm-days, CDS notional, index options, default counts and recoveries"
    panel_sources = [Source(made_up, "simulated", "2002-15", improve="cds_panel.parquet or .csv")]
    for key, title, file in (
        ("sentiment", "Consumer sentiment", "UMCSENT"),
        ("vix", "VIX", "VIXCLS"),
    ):
        if key not in series:
            panel_sources.append(Source(title, "simulated", "2002-15", improve=f"{file}.csv"))
    panel_sources += [baa.source, aaa.source]

chapter.sources(
    Source("Medians, regression tables and scenario inputs", "printed", "2002-15"),
    *panel_sources,
    *([quotes.source] if quotes else []),
    sp.source,
    *series_sources,
)
chapter.values(
    panel_words="your own panel" if own else "a simulated panel whose truth is known",
    panel_story=(
        "This run uses your panel. It is real data but not the paper's, so its exhibits are marked "
        "proxy: they stand beside the printed numbers and are not judged. Only counts, medians, "
        "densities and regression results reach the page."
        if own
        else "This run simulates the panel. Its firms follow Table I, their EDFs scatter around "
        "Table II, and their CDS rates obey the paper's fullest regression (IX) plus noise, under real "
        "interest rates and a real credit cycle. So any likeness to the printed tables was put "
        "there by us and proves nothing. What the simulation tests is the method: does it find "
        "what we hid?"
    ),
)

ROUNDING = "half the last printed digit, plus what rounding of the printed inputs can do"
LOSS_AXIS, RATIO_AXIS = "Expected loss (bp a year)", "Premium / expected loss"
FEW = f"It needs days with at least {summaries.FEWEST_FIRMS} firms."


def possible(label, condition, why):
    if not condition:
        chapter.unavailable(label, why)
    return condition


def time_axis(ax):
    """At most five date labels, which is all that a narrow panel holds."""
    locator = AutoDateLocator(minticks=2, maxticks=6)
    ax.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))


def draw_truth(ax, line, label="Truth"):
    """As about 50 dots, since a second line would hide the estimate."""
    ax.plot(line.iloc[:: max(1, len(line) // 50)], "o", ms=2.2, color=plot.BLACK, label=label)
    ax.legend()


def time_chart(frame, ylabel, **style):
    figure, ax = plot.axes("", ylabel)
    for name, line in frame.items():
        ax.plot(line, lw=0.9, label=name, **style)
    time_axis(ax)
    if frame.shape[1] > 1:
        ax.legend()
    return figure, ax


def plain_log(axis):
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


# %% [markdown]
# ## Splitting a CDS rate
#
# ### The rate that breaks even
#
# At a CDS rate $C_t$, the buyer pays $\Delta C_t$ at the end of each quarter ($\Delta=1/4$) that the firm begins alive. If it defaults in a quarter, the seller pays the loss given default $L$. Write $D_{t,y}=1$ for a default within $y$ years of $t$, and 0 otherwise.
#
# A dollar is worth more in bad times than in good. The *stochastic discount factor* $m_k$ captures this: a payment $Z$ at the end of quarter $k$ is worth $E_t[Z\,m_k]$ today. The paper writes it $M_{t+(k+1)\Delta}/M_t$. A new contract is worth nothing, so over its $K$ quarters the two legs are equal:
#
# $$\begin{aligned}&\Delta C_t\sum_{k=0}^{K-1}E_t\big[(1-D_{t,k\Delta})\,m_k\big]\cr &\quad=\sum_{k=0}^{K-1}E_t\big[L\,D_{t+k\Delta,\Delta}\,m_k\big].\end{aligned}\tag{1}$$
#
# Defaults come in bad times, when $m_k$ is high, and that raises $C_t$. To remove the effect, replace $m_k$ by its mean, the Treasury discount factor $d_k$. With the default probability $F_k=E_t[D_{t,k\Delta}]$, and $L$ independent of default, the rate $\mathrm{ExpL}_t$ of a risk-neutral insurer solves
#
# $$\begin{aligned}&\Delta\,\mathrm{ExpL}_t\sum_k d_k(1-F_k)\cr &\quad=\sum_k d_k\,L\,(F_{k+1}-F_k),\end{aligned}\tag{2}$$
#
# $$\mathrm{ExpL}_t=\frac{\sum_k d_k\,L\,(F_{k+1}-F_k)}{\Delta\sum_k d_k(1-F_k)}.\tag{3}$$

# %% tags=["row"]
show_source(cds.expected_loss_rate)
times = cds.payment_times(5)
discount = cds.discount_factors(0.03, 0.03, times)
medians = printed_2["By rating"].T
edf = medians[["EDF"]].to_numpy() / BP
curve = default_curves.cumulative_probability(edf, times)
loss_given = 1 - medians[["Recovery"]].to_numpy()
break_even = BP * cds.expected_loss_rate(curve, loss_given, discount)

# %% tags=["exhibit"]
annuities = pd.DataFrame(
    {"Ours": break_even, "Read literally": BP * losses.as_printed(curve, loss_given, discount)},
    index=medians.index,
)
annuities["Gap, %"] = 100 * (annuities["Read literally"] / annuities["Ours"] - 1)
chapter.table(
    None,
    annuities,
    "derived",
    "Five-year expected loss in bp a year, from each rating's median EDF and recovery rate in Table II.",
    name="annuity",
    digits=1,
    note="Flat default curves and 3% interest. The second column is explained below.",
)
gaps = -annuities["Gap, %"]
chapter.values(gap_baa=f"{gaps['Baa']:.1f}", gap_worst=f"{gaps['Ca-C']:.0f}")

# %% [markdown] tags=["difference"]
# **The annuity in equations 2 and 3.** The paper prints $1-D_{t+k\Delta,\Delta}$ in the premium leg of both, where its equation 1 has $1-D_{t,k\Delta}$. Read literally, the buyer would skip one payment at default and then go on paying. We follow equation 1. The literal form lowers expected loss by {{ gap_baa }}% for a Baa firm and by {{ gap_worst }}% for a Ca-C firm. For the three lowest ratings, the paper's median losses of 79, 220 and 431 bp lie nearer the literal form, but medians of firms with sloping curves cannot show which one its calculations used.

# %% [markdown]
# ### The premium is what is left
#
# The paper defines the credit risk premium by
#
# $$C_t=\mathrm{ExpL}_t+\mathrm{Prem}_t.\tag{4}$$
#
# Whatever else is in the price, such as a charge for illiquidity, lands in $\mathrm{Prem}_t$. So does any error in the default probability.
#
# The printed medians allow two checks. On a flat curve, equation 3 is very nearly $L$ times the EDF: the median EDF of 38 bp gives {{ flat_all }} bp, against a median expected loss of 22. These are medians of different things, so we show them and do not judge them.
#
# The second check is exact. The premium's share of the rate is $x/(1+x)$ when $x=\mathrm{Prem}/\mathrm{ExpL}$, and a median passes through any rising function. So one column of Table III determines another.

# %% tags=["row"]
show_source(summaries.decompose)


def share(ratio):
    return ratio / (1 + ratio)


# %% tags=["exhibit"]
all_ratios = pd.concat([table.loc["Prem/ExpL"] for table in printed_3.values()])


def quoted_ratios(ratio):
    named = ["All", "2004", "2008", "2012", "Financials", "Utilities", "Aaa", "Ba", "Ca-C"]
    covered = (1 - share(ratio[named])).add_prefix("ExpL/CDS, ")
    return pd.concat([pd.Series({"CDS/ExpL, All": 1 + ratio["All"]}), covered])


chapter.table(
    "Text",
    quoted_ratios(all_ratios),
    "derived",
    "Ratios that the paper quotes, from the median Prem/ExpL of its Table III.",
    part="Sections 3 and 4",
    digits=3,
    bounds=rounding_bounds(quoted_ratios, (all_ratios, 0.005)),
    rule=ROUNDING,
)

# %% tags=["wide"]
for part, table in printed_2.items():

    def from_print(ratio, table=table):
        flat = financials.flat_loss_bp(table.loc["EDF"] / BP, 1 - table.loc["Recovery"])
        return pd.DataFrame({"ExpL": flat, "Prem/CDS": share(ratio)}).T

    ratio = printed_3[part].loc["Prem/ExpL"]
    chapter.table(
        "Table III",
        from_print(ratio),
        "derived",
        "Expected loss from Table II on a flat curve, and the premium's share from Prem/ExpL.",
        part=part,
        name=f"from_print.{part.split()[1]}",
        digits={"ExpL": 1, "Prem/CDS": 3},
        bounds=rounding_bounds(from_print, (ratio, 0.005)),
        rule=ROUNDING,
    )
    if part == "By year":
        chapter.values(flat_all=f"{from_print(ratio).loc['ExpL', 'All']:.1f}")

# %% [markdown]
# ## What free data can say
#
# ### Default rates by rating
#
# In the paper the premium per unit of expected loss has a *tent shape*: it rises from 1.43 for Aaa firms to 4.01 for Ba, and falls beyond. Does that survive another source of default probabilities?
#
# We put S&P's historical default rates through equation 3, and set the result against the paper's median CDS rates. The ratio now peaks at {{ sp_peak }} and is {{ sp_ba }} for Ba firms: {{ sp_verdict }}.
#
# Section 7 of the paper gives the reason. Rating histories put less default risk on good firms than EDFs do, and much more on bad ones. The shape of the premium across ratings is as much a fact about EDFs as about prices.

# %% tags=["row"]
history = sp.frame.loc[:, :5]
by_letter = medians.iloc[:7]
sp_curve = default_curves.interpolated_curve(history.to_numpy(), history.columns, 5)
sp_loss = BP * cds.expected_loss_rate(sp_curve, loss_given[:7], discount)
by_history = summaries.decompose(by_letter["CDS"], sp_loss)

# %% tags=["exhibit"]
figure, ax = plot.axes("Rating", RATIO_AXIS)
ax.axhline(0, color=plot.GREY, lw=0.8)
ax.plot(by_history["Prem/ExpL"], "o-", label="With S&P default rates")
ax.plot(printed_3["By rating"].loc["Prem/ExpL"], "s--", label="With EDFs, as printed")
ax.legend(loc="upper right")
chapter.figure(
    None,
    figure,
    "proxy",
    "The paper's median five-year CDS rates against two estimates of expected loss.",
    name="sp_ratio",
    alt="Premium per unit of expected loss by rating, with historical default rates and with EDFs.",
    results=by_history["Prem/ExpL"],
    note="S&P's rates are not adjusted for withdrawn ratings, and its CCC/C class stands for Caa.",
)
sp_peak = by_history["Prem/ExpL"].idxmax()
chapter.values(
    sp_peak=sp_peak,
    sp_ba=f"{by_history.loc['Ba', 'Prem/ExpL']:.2f}",
    sp_verdict="the tent stands" if sp_peak == "Ba" else "the paper's tent does not appear",
)

# %% tags=["wide"]
chapter.table(
    "Table III",
    by_history[["ExpL", "Prem", "Prem/ExpL"]].T,
    "proxy",
    "Expected loss and premium in bp a year, with S&P's default rates in place of EDFs.",
    part="By rating",
    name="sp",
    digits={"ExpL": 1, "Prem": 1},
)

# %% [markdown]
# ### Real quotes for twenty financial firms
#
# One public workbook holds daily CDS rates, share prices and balance sheets for 20 US financial firms. It names neither vendor nor tenor, and we read the rates as five-year quotes. We drop unchanged quotes, and the two mortgage agencies once the government took them over.
#
# In place of an EDF we use Merton's model: the firm defaults if its assets $A$, with volatility $\sigma_A$ and drift $r$, are below its debt $B$ after $y$ years. With $\Phi$ the normal distribution function,
#
# $$F(y)=\Phi\!\left(-\frac{\log\frac AB+(r-\frac{\sigma_A^2}2)y}{\sigma_A\sqrt y}\right).\tag{R1}$$
#
# A bank's debt is about ten times its equity, so the level of this probability hangs on the guess for $\sigma_A$. We take the shortcut shown in the code, keep only its movements, and **rescale it so that its median is 88 bp a year**, the paper's median EDF for financial firms. The level of the premium is then borrowed, not measured.
#
# {{ bank_story }}

# %% tags=["row"]
show_source(financials.naive_assets)
if quotes:
    banks = financials.clean(quotes.frame)
    assets = financials.naive_assets(banks)
    naive = financials.merton_edf(banks, assets, 5)
    target = printed_2["By sector"].loc["EDF", "Financials"]
    rescaled = naive * target / BP / naive.median()
    bank_loss = financials.flat_loss_bp(rescaled)
    bank_split = summaries.decompose(banks["cds_bp"], bank_loss)

# %% tags=["exhibit"]
NO_QUOTES = "It needs Example_Large.xlsx, which credit-book data fetch downloads."
bank_story = "The workbook is not in the data folder, so this run has no results from it."
if possible("The evidence from financial firms", bool(quotes), NO_QUOTES):
    variants = {
        "Shortcut, 5 years": naive,
        "Shortcut, 1 year": financials.merton_edf(banks, assets, 1),
        "Solved, 5 years": financials.merton_edf(banks, financials.solved_assets(banks, 5), 5),
        "Shortcut, rescaled": rescaled,
    }
    fragility = {}
    for name, probability in variants.items():
        bank_bp = financials.flat_loss_bp(probability)
        pairs = banks.assign(y=np.log(banks["cds_bp"]), x=np.log(bank_bp))
        line = panel_ols(pairs, "y", ["x"], time="date", lags=lags)
        fragility[name] = {
            "Median ExpL": bank_bp.median(),
            "Slope": line.params["x"],
            "s.e.": line.bse["x"],
        }
    fragility = pd.DataFrame(fragility).T
    chapter.table(
        None,
        fragility,
        "proxy",
        "Merton's expected loss in bp a year, and the slope of log CDS on its log.",
        name="financials.merton",
        digits={"Median ExpL": 0, "Slope": 2, "s.e.": 2},
        note=f"{len(banks):,} firm-days. Solved means that asset value and volatility come from Merton's two equations for the share price. The paper's slope is 0.555.",
    )

# %% tags=["wide"]
if quotes:
    yearly = summaries.group_medians(bank_split[["CDS"]], banks.assign(sector=None, rating=np.nan))
    yearly = yearly["By year"]
    together = yearly.loc["CDS"].drop("All").corr(printed_2["By year"].loc["CDS"])
    chapter.table(
        "Table II",
        yearly,
        "proxy",
        "Median CDS rate of the financial firms, in bp.",
        part="By year",
        name="financials.yearly",
    )
    bank_daily = summaries.daily_medians(bank_split, banks["date"], summaries.FEWEST_FIRMS).dropna()
    figure, (left, right) = plot.axes(columns=2)
    left.plot(bank_daily["CDS"], lw=0.8, label="CDS rate")
    left.plot(bank_daily["ExpL"], lw=0.8, label="Expected loss, rescaled")
    left.set(ylabel="Daily median (bp a year)")
    left.legend()
    right.plot(yearly.loc["CDS"].drop("All").rename(int), "o-", label="These financial firms")
    right.plot(
        printed_2["By year"].loc["CDS"].drop("All").rename(int),
        "s--",
        label="The paper's 505 firms",
    )
    right.set(ylabel="Yearly median CDS rate (bp)")
    right.legend()
    chapter.figure(
        None,
        figure,
        "proxy",
        "Real CDS rates of US financial firms.",
        name="financials",
        alt="Daily median CDS rate and expected loss of financial firms, and their yearly medians beside the paper's.",
        results={"Yearly correlation": together},
    )
    bank_story = (
        f"Their yearly medians correlate {together:.2f} with the paper's. Unscaled, the model gives "
        f"a median expected loss of {fragility.iloc[0, 0]:.0f} bp against a CDS rate of "
        f"{bank_split['CDS'].median():.0f} bp. The log-log slope is {fragility.iloc[0, 1]:.2f} with "
        f"five-year probabilities and {fragility.iloc[1, 1]:.2f} with one-year ones, so lean on neither."
    )
chapter.values(bank_story=bank_story)

# %% [markdown]
# ## The panel
#
# ### Building the sample
#
# From here on we follow the paper step by step, on {{ panel_words }}. A firm-day is kept if:
#
# 1. it lies between 2002 and `last_year`, and has a CDS rate and both EDFs;
# 2. Markit grades the quote BB or better or, if ungraded, assigns it one of three accepted *composite levels*, its labels for how a quote was put together;
# 3. it has a recovery estimate;
# 4. it is not a *needle*, a one-day spike that no event explains;
# 5. the firm has a year of such days.
#
# The paper gives no rule for needles. Ours is a value three times above or below both its neighbours, net of that day's median move, in the CDS rate or the EDFs but not both. A year is 250 rows.

# %% tags=["row"]
show_source(sample.spikes)
kept = sample.build_sample(panel, maturity_years, last_year)
rows = kept.rows
days = pd.DatetimeIndex(rows["date"].unique()).sort_values()
daily = macro.daily_macro(panel_series, market, days)

# %% tags=["exhibit"]
del panel


def against_truth(true, slack, rule):
    return {"truth": true, "slack": slack, "rule": rule}


def narrow(true):
    """Of the years, only All: fifteen columns with true values do not fit a printed page."""
    return true[["All"]] if "All" in true else true


judging, whole_economy = {}, bool(economy) and last_year >= sample.LAST_YEAR
if whole_economy:
    spoilt = economy.truth["fault"].value_counts().to_frame("Dropped")
    judging = against_truth(
        spoilt, 0, "none; each filter must find exactly the rows that we spoilt"
    )
chapter.table(
    None,
    kept.counts,
    kind,
    "Firm-days and firms after each filter.",
    name="filters",
    **judging,
)

# %% tags=["wide"]
has_rating, has_sector = rows["rating"].notna().any(), rows["sector"].notna().any()
NO_RATING = "It needs a rating column in the panel."
if possible("Table I", has_rating or has_sector, "It needs a rating or a sector column."):
    judging = against_truth(economy.firm_counts, 0, "none") if whole_economy else {}
    chapter.table(
        "Table I",
        summaries.firm_counts(rows),
        kind,
        "Firms by sector and median rating. NR is not rated.",
        note="Simulated ratings drift, so only the last two columns have a truth."
        if whole_economy
        else "",
        **judging,
    )

# %% [markdown]
# ### Prices move more than probabilities
#
# The paper's first fact needs no model. Between 2006 and 2009 its median CDS rate went from 41 to 156 bp, while its median EDF went only from 37 to 47 bp. Across sectors the two are barely related: utilities and financial firms paid much the same, with EDFs of 13 and 88 bp.
#
# A day is drawn only if it has enough firms: 50 in the paper, and a tenth of the firms in a smaller panel.

# %% tags=["row"]
show_source(summaries.daily_medians)
levels = pd.DataFrame(
    {"CDS": BP * rows["cds"], "EDF": BP * rows["edf_5y"], "Recovery": rows["recovery"]}
)
fewest = summaries.firms_needed(rows)
daily_levels = summaries.daily_medians(levels[["CDS", "EDF"]], rows["date"], fewest)

# %% tags=["exhibit"]
enough = daily_levels["CDS"].notna().any()
YEARS = f"{maturity_years}-year"
OTHER_TENOR = "" if maturity_years == 5 else "The printed numbers are for five-year contracts."
if possible("Figure 2", enough, FEW):
    figure, ax = time_chart(daily_levels, "Daily median (bp a year)")
    chapter.figure(
        "Figure 2",
        figure,
        kind,
        f"Median {YEARS} CDS rate and five-year EDF.",
        alt="Two daily lines: the median CDS rate and the median EDF.",
        results=daily_levels.max().add_prefix("Highest "),
    )

# %% tags=["wide"]
true_quotes = true_summaries.quote_medians(economy) if whole_economy else {}
UNSPOILT = "none; a true value is the median of the quotes that we did not spoil"
for part, table in summaries.group_medians(levels, rows).items():
    judging = against_truth(narrow(true_quotes[part]), 0, UNSPOILT) if true_quotes else {}
    chapter.table(
        "Table II",
        table,
        kind,
        f"Median {YEARS} CDS rate and five-year EDF in bp, and recovery rate.",
        part=part,
        note=OTHER_TENOR,
        **judging,
    )

# %% [markdown]
# ### Refined ratings
#
# Agencies change a rating slowly, but they signal first. The paper folds the signal in: an outlook moves the rating one notch, and a place on the watchlist two. A Baa3 firm with a negative outlook counts as Ba1. We number the notches from 1 (Aaa) to 21 (C).
#
# The paper counts up to 0.69 changes a year in a firm's refined rating, against 0.32 in the plain one. Its outlooks begin in November 2003, and before then the two ratings are equal.

# %% tags=["row"]
show_source(ratings.refine)
changes = summaries.rating_changes(rows)

# %% tags=["exhibit"]
if possible("Figure 3", has_rating, NO_RATING):
    figure, ax = plot.axes("Year", "Rating changes per firm")
    for offset, (name, counts) in zip((-0.2, 0.2), changes.items(), strict=True):
        ax.bar(counts.index + offset, counts, 0.4, label=name)
    ax.locator_params(axis="x", integer=True, nbins=6)
    ax.margins(y=0.15)
    ax.legend(ncols=2, loc="upper left")
    chapter.figure(
        "Figure 3",
        figure,
        kind,
        "Rating changes per firm and year.",
        alt="Bars for each year: changes in the alphanumeric rating and in the refined rating.",
        results={
            f"{name}, {word} year": changes[name].agg(how)
            for name in changes
            for word, how in (("lowest", "min"), ("highest", "max"))
        },
    )

# %% [markdown]
# ### From three probabilities to a curve
#
# Equation 3 needs $F$ at every quarter. We have three points: the 1- and 5-year EDFs, and the 10-year default rate of the firm's refined rating. The paper joins them with a Nelson-Siegel-Svensson curve: a level, a slope and two humps. We give that form to the hazard rate $u$ years ahead,
#
# $$\begin{aligned}\lambda(u)={}&b_0+b_1e^{-u/\tau_1}+b_2\tfrac u{\tau_1}e^{-u/\tau_1}\cr &+b_3\tfrac u{\tau_2}e^{-u/\tau_2},\end{aligned}\tag{R2}$$
#
# so that $F(y)=1-\exp(-\int_0^y\lambda)$. We fix $\tau_1=2$ and $\tau_2=5$ years. The four coefficients can hit three points in many ways, and we take the smoothest. That answer is *linear* in the three cumulative hazards, so one small matrix fits every firm-day.
#
# Survival must never rise. A negative quarterly hazard is set to zero, and the other quarters between the same two points shrink to compensate. A 10-year rate below the 5-year probability is raised to it, as happens on {{ raised }}% of these firm-days.

# %% tags=["row"]
show_source(default_curves.svensson_curve)
pricer = losses.LossModel(rows, daily, rates, maturity_years)
loss_bp = pricer.benchmark()
split = summaries.decompose(BP * rows["cds"], loss_bp)

# %% tags=["exhibit"]
curves = BP * summaries.median_curves(pricer.knots, rows)
figure, ax = plot.axes("Horizon (years)", "Default probability (bp a year)", size=(4.4, 4.0))
for name, line in curves.items():
    style = {"color": plot.BLACK, "ls": "--"} if name == "All" else {}
    ax.plot(line, label=name, **style)
ax.set(yscale="log")
plain_log(ax.yaxis)
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)
chapter.figure(
    "Figure 4",
    figure,
    kind,
    "Median fitted default probability by rating, annualized.",
    note="The best and worst classes may hold only a few firms, so their curves can be out of order.",
    alt="One curve per rating of annualized default probability against horizon, on a log scale.",
    results=curves.loc[5.0].add_suffix(" at 5 years"),
)
chapter.values(raised=f"{100 * np.mean(pricer.knots[:, 2] < pricer.knots[:, 1]):.0f}")

# %% [markdown] tags=["difference"]
# **Details from the online appendices are ours.** We did not have the appendices. We chose the decay times, the smoothness rule and the repair of negative hazards; the rule for needles; discounting from the 1- and 5-year Treasury rates, read as zero rates; and 12-month growth in consumer spending. Default rates by rating are S&P's for 1981-2016, interpolated in logs between letters, where the paper has Moody's by notch. In the regressions, high yield means a refined rating below Baa3.

# %% [markdown]
# ### The premium over time
#
# Now equation 4 can be applied to every firm-day. In the paper, expected loss is a low and steady floor under a CDS rate that peaks in 2002, 2008-09 and 2011. The gap between them is the premium, and its daily median runs from 0.75 to 9.7 times expected loss.
#
# {{ premium_story }}

# %% tags=["row"]
daily_split = summaries.daily_medians(split[["CDS", "ExpL"]], rows["date"], fewest)
premia = summaries.medians_by_grade(split, rows, fewest)
tables = summaries.group_medians(split, rows)

# %% tags=["exhibit"]
SHAPE = "5% of ExpL and of CDS/ExpL, for the curve's unknown shape between its points"
if economy:
    true_split = true_summaries.split(economy, rows)
    true_premia = summaries.medians_by_grade(true_split, rows, fewest)
if possible("Figure 1", enough, FEW):
    figure, ax = time_chart(daily_split, "Daily median (bp a year)")
    ax.fill_between(daily_split.index, daily_split["ExpL"], daily_split["CDS"], alpha=0.12, lw=0)
    judging = {}
    if economy:
        true = summaries.daily_medians(true_split[["ExpL"]], rows["date"], fewest)
        draw_truth(ax, true["ExpL"], "True ExpL")
        peak = true.max().add_prefix("Highest ")
        judging = against_truth(peak, true_summaries.TOLERANCE * peak, SHAPE)
    chapter.figure(
        "Figure 1",
        figure,
        kind,
        f"Median {YEARS} CDS rate and expected loss.",
        alt="Two daily lines, the median CDS rate and the median expected loss, with the gap shaded.",
        results=daily_split.max().add_prefix("Highest "),
        **judging,
    )


# %% tags=["wide"]
def ratio_range(medians):
    ratio = medians["Prem/ExpL", "All"]
    return pd.Series(
        {"Lowest daily Prem/ExpL": ratio.min(), "Highest daily Prem/ExpL": ratio.max()}
    )


if possible("Figure 5", enough, FEW):
    figure, pair = plot.axes(columns=2)
    for ax, name, label in zip(
        pair, ("Prem", "Prem/ExpL"), ("Premium (bp a year)", RATIO_AXIS), strict=True
    ):
        ax.plot(premia[name, "All"], lw=0.8, color=plot.SKY, label="Estimate")
        if economy:
            draw_truth(ax, true_premia[name, "All"])
        ax.set(ylabel=label)
        time_axis(ax)
    judging = {}
    if economy:
        true = ratio_range(true_premia)
        judging = against_truth(true, true_summaries.TOLERANCE * (1 + true), SHAPE)
    chapter.figure(
        "Figure 5",
        figure,
        kind,
        "Daily median premium, in basis points and per unit of expected loss.",
        alt="Two daily lines: the median premium and the median ratio of premium to expected loss.",
        results=ratio_range(premia),
        **judging,
    )

premium_story = f"In this panel the median ratio is {split['Prem/ExpL'].median():.2f}."
true_losses = {}
if economy:
    true_losses = summaries.group_medians(true_split[["ExpL", "Prem/ExpL"]], rows)
    miss = (loss_bp / true_split["ExpL"] - 1).abs()
    premium_story += (
        " The simulated firms' true hazards are step functions, which the fitted curve does not "
        f"know. It still finds their expected loss to within {100 * miss.quantile(0.99):.1f}% on "
        f"99 firm-days in 100, and misses by {100 * miss.max():.1f}% at worst. We allow the "
        "tables' medians 5%, which is about what moving a default by a year does to its present value at "
        "the sample's highest interest rate."
    )
chapter.values(premium_story=premium_story)
for part, table in tables.items():
    judging, note = {}, OTHER_TENOR
    if economy:
        true = narrow(true_losses[part])
        distressed = true.loc["ExpL"][true.loc["ExpL"] > true_summaries.DISTRESSED_BP]
        true = true.drop(columns=distressed.index)
        judging = against_truth(true, true_summaries.loss_tolerance(true), SHAPE)
        if len(distressed):
            note += (
                f" Above {true_summaries.DISTRESSED_BP:.0f} bp the timing of default matters more "
                "than the tolerance allows for, so these true losses are not judged: "
                f"{'; '.join(f'{name}, {loss:.1f} bp' for name, loss in distressed.items())}."
            )
    chapter.table(
        "Table III",
        table,
        kind,
        f"Median {YEARS} CDS rate, expected loss and premium in bp, and two median ratios.",
        part=part,
        digits={"ExpL": 1},
        ids={("Prem/ExpL", "All"): "panel.ratio"},
        note=note.strip(),
        **judging,
    )

# %% [markdown]
# ### The premium and the economy
#
# If the premium pays for risk, it should be high when times are bad. The paper correlates its daily median with twelve indicators. It rises with volatility, and falls with consumer sentiment, consumption growth and interest rates. Per unit of expected loss it is twice as volatile for investment-grade (IG) firms as for high-yield (HY) firms.
#
# A monthly figure counts from the first day of the next month. The table has a row for each indicator that this run has data for: Trsy is the Treasury, CSENT is consumer sentiment, and the VIX and IV are volatilities implied by option prices. Even the paper's fourteen years hold only two or three credit cycles, so read these correlations as description.
#
# {{ macro_story }}

# %% tags=["row"]
correlations = macro.comovement(premia, daily)
if quotes:
    real = macro.daily_macro(series, cds_market.no_market(), bank_daily.index)
    bank_premia = bank_daily[["Prem", "Prem/ExpL"]].add_suffix(" / All")
    bank_correlations = macro.comovement(bank_premia, real)

# %% tags=["exhibit"]
CORRELATIONS = (
    "Standard deviation of the daily median premium, and its correlation with each indicator"
)
banks_lead = bool(quotes) and not own
macro_story = "" if own else "The simulated premia respond to the economy because we built them to."
if quotes:
    chapter.table(
        "Table IV",
        bank_correlations,
        "proxy",
        f"{CORRELATIONS}: the financial firms.",
        name="" if banks_lead else "financials.macro",
        note="Expected loss is the rescaled Merton estimate. The printed numbers are for all 505 firms.",
    )
    found = bank_correlations.drop("Standard deviation")
    agreeing = (found * chapter.printed("Table IV").reindex_like(found) > 0).sum()
    macro_story += (
        " The financial firms are a real test. Their premium in basis points has the paper's sign "
        f"on {agreeing.iloc[0]} of {len(found)} indicators. Their ratio has it on "
        f"{agreeing.iloc[1]}, and leans harder on Merton's probabilities."
    )

# %% tags=["wide"]
if possible("The panel's Table IV" if banks_lead else "Table IV", enough, FEW):
    judging = {}
    if economy:
        true = macro.comovement(true_premia, daily)
        rule = "5% of a standard deviation, and 0.05 for a correlation; a true value uses the true expected loss"
        judging = against_truth(true, true_summaries.comovement_tolerance(true), rule)
    chapter.table(
        "Table IV",
        correlations,
        kind,
        f"{CORRELATIONS}: the panel.",
        name="panel.macro" if banks_lead else "",
        note=OTHER_TENOR,
        **judging,
    )
chapter.values(macro_story=macro_story.strip())

# %% [markdown]
# ## What explains the premium?
#
# ### Expected loss alone
#
# If the premium were a fixed multiple of expected loss, the CDS rate would rise one for one with it in logs. The paper finds a slope of 0.555. So a firm with twice the expected loss pays only about half as much again, and its premium per unit of loss is lower.
#
# In levels the cloud fans out, which is why the paper works in logs. We draw it as a density, and leave out cells with fewer than five firm-days.
#
# The regressions share one sample, the firm-days that have all the predictors introduced below. On it, the slope is {{ slope }}.

# %% tags=["row"]
model = regressions.Regressions(rows, loss_bp, daily, lags)
line = panel_ols(model.design, "log(CDS)", ["log(ExpL)"], time="date", lags=lags)
slope = line.params["log(ExpL)"]


# %% tags=["exhibit"]
def density(x, y, log):
    """Firm-days per cell, for all but the outer thousandth of each variable."""
    scale, unscale = (np.log, np.exp) if log else (np.asarray, np.asarray)
    top = 0.9995 if log else 0.99
    spans = [scale(np.quantile(v, [0.0005, top])) for v in (x, y)]
    counts, across, up = np.histogram2d(scale(x), scale(y), bins=70, range=spans)
    figure, ax = plot.axes(LOSS_AXIS, "CDS rate (bp a year)")
    norm = LogNorm(5, max(counts.max(), 10))
    cells = ax.pcolormesh(unscale(across), unscale(up), np.ma.masked_less(counts.T, 5), norm=norm)
    figure.colorbar(cells, label="Firm-days", format="{x:g}")
    ax.set(xlim=unscale(across[[0, -1]]), ylim=unscale(up[[0, -1]]))
    grid = unscale(across)
    ax.plot(grid, grid, "--", color=plot.PURPLE, label="No premium")
    if log:
        ax.set(xscale="log", yscale="log")
        plain_log(ax.xaxis)
        plain_log(ax.yaxis)
    return figure, ax, grid


figure, ax, grid = density(loss_bp, split["CDS"], log=False)
ax.legend(loc="upper right", frameon=True, framealpha=1)
chapter.figure(
    "Figure 6",
    figure,
    kind,
    "CDS rates against expected losses, up to the 99th percentile of each.",
    alt="A density of firm-days by expected loss and CDS rate, with the line where the two are equal.",
    results={"Correlation": loss_bp.corr(split["CDS"])},
)
figure, ax, grid = density(loss_bp, split["CDS"], log=True)
ax.plot(grid, np.exp(line.params["const"]) * grid**slope, color=plot.ORANGE, label="Least squares")
ax.legend(loc="upper left", frameon=True, framealpha=1)
chapter.figure(
    "Figure 7",
    figure,
    kind,
    "The same on logarithmic scales.",
    alt="The same density on log scales, with a fitted straight line.",
    results={"Slope": slope, "s.e.": line.bse["log(ExpL)"]},
    ids={"Slope": "panel.slope", "s.e.": "panel.slope_se"},
)
sizes = {
    "Firms": rows["firm"].nunique(),
    "Firm-days": len(rows),
    "Firms in the regressions": model.design["firm"].nunique(),
    "Firm-days in the regressions": len(model.design),
}
chapter.table("Text", sizes, kind, "The size of the sample.", part="Section 2.4")
chapter.values(slope=f"{slope:.3f}")

# %% [markdown]
# ### Firms and months
#
# Take the log ratio as the outcome, and give each firm $i$ and month $m$ its own intercept:
#
# $$\begin{aligned}\log\frac{C^i_t}{\mathrm{ExpL}^i_t}={}&\beta_0+\beta_1\log\mathrm{ExpL}^i_t\cr &+\beta^i+\beta_m+\epsilon^i_t.\end{aligned}\tag{5}$$
#
# These intercepts are called *fixed effects*. Specification I has neither kind, I(F) has the firms' and I(FM) both. They lift the paper's $R^2$ from 26% to 84%. Most of the premium's variation is therefore about *who* and *when*.
#
# A coefficient $\beta$ turns a change $x$ into a proportional change $e^{\beta x}-1$. The paper's root mean squared error (RMSE) converts in the same way, into a band around the fit. Those are the numbers of its section 5, which we recompute here.
#
# The standard errors (s.e.) are Driscoll and Kraay's, which allow errors to be correlated across firms and over time. *Beyond the paper* shows why that matters.

# %% tags=["row"]
show_source(worked.effect)
fits = model.fit(*specifications.SPECIFICATIONS)


# %% tags=["exhibit"]
def worked_table(section, caption):
    ours, low, high = {}, {}, {}
    for label, item in worked.WORKED[section].items():
        cells = [(table, row, f"{spec} / coef.") for table, row, spec in item.cells]
        inputs = [
            (chapter.printed(t).loc[r, c], chapter.rounding(t).loc[r, c]) for t, r, c in cells
        ]
        ours[label] = item.formula(*(value for value, _ in inputs))
        low[label], high[label] = rounding_bounds(item.formula, *inputs)
    chapter.table(
        "Text", ours, "derived", caption, part=section, digits=2, bounds=(low, high), rule=ROUNDING
    )


worked_table("Section 5", "What the printed specification I implies.")

# %% tags=["wide"]
other_losses, other_pds = pricer.alternatives()
if economy:
    population = truth.Population(model, economy.truth["log_cds"], other_losses, simulate.NOISE)
    true_cds = np.exp(economy.truth["log_cds"]) / BP
    noiseless = model.refit("I(FM)", "VI", loss_bp=loss_bp, cds=true_cds)
FOUR_SD = "four times an upper bound on the estimator's true standard deviation"
ERRORS = f"Driscoll-Kraay standard errors with {lags} lags. {OTHER_TENOR}".strip()


def fitted(label, name):
    return possible(label, name in fits, f"Specification {name} is off: {model.skipped.get(name)}.")


def regression_table(label, names, caption, note):
    off = [name for name in names if name not in fits]
    for name in off:
        fitted(label if off == names else f"Column {name} of {label}", name)
        if off == names:
            return
    names, judging = [name for name in names if name in fits], {}
    if economy:
        projected = pd.concat({(name, "coef."): population.project(name) for name in names}, axis=1)
        true, deviation = (projected.xs(k, axis=1, level=2) for k in ("truth", "sd"))
        if label == "Table VI":
            true = true.drop(columns="I")  # It is judged in Table V.
        if "IX" in names:
            true["IX", "coef."] = beta
            true.loc["Constant", ("IX", "coef.")] += simulate.MATURITY_SHIFT[maturity_years]
        judging = against_truth(true, 4 * deviation, FOUR_SD)
    table = regressions.coefficient_table({name: fits[name] for name in names})
    chapter.table(label, table, kind, caption, note=f"{note} {ERRORS}", **judging)


PROJECTION = " A true value is what the same regression gives without the noise." if economy else ""
regression_table(
    "Table V",
    ["I", "I(F)", "I(FM)"],
    "Log CDS/ExpL on log expected loss and fixed effects.",
    "Our effects average zero, so under them our constant is not comparable with the paper's."
    + PROJECTION,
)
letters = summaries.median_letter(rows["refined"], rows["firm"])


def intercepts(fit):
    """As multipliers: the median firm's in each rating class, and each month's."""
    firm, month = (np.exp(fit.effects[name]) for name in ("firm", "month"))
    months = pd.PeriodIndex.from_ordinals(month.index, freq="M").to_timestamp()
    return firm.groupby(letters).median(), month.set_axis(months)


if fitted("Figure 8", "I(FM)"):
    by_grade, by_month = intercepts(fits["I(FM)"])
    figure, (left, right) = plot.axes(columns=2)
    left.bar(by_grade.index.astype(str), by_grade)
    left.set(
        xlabel="Median refined rating" if has_rating else "No ratings supplied",
        ylabel="Median firm multiplier",
    )
    right.plot(by_month, color=plot.SKY, label="Estimate")
    if economy:
        true_grade, true_month = intercepts(noiseless["I(FM)"])
        left.plot(
            true_grade.index.astype(str), true_grade, "D", ms=4, color=plot.ORANGE, label="Truth"
        )
        left.legend(loc="upper left")
        draw_truth(right, true_month)
    right.set(ylabel="Month multiplier")
    time_axis(right)
    chapter.figure(
        "Figure 8",
        figure,
        kind,
        "The intercepts of I(FM) as multipliers on the CDS rate.",
        alt="Bars of the median firm multiplier by rating, and a line of the monthly multiplier.",
        results={"Highest month over lowest": by_month.max() / by_month.min()},
        note="The paper finds that they rise as the rating falls, and peak in 2002, 2008-09 and late 2011."
        + PROJECTION,
    )

# %% [markdown]
# ### Who: ratings, options and sectors
#
# Intercepts describe but do not explain. The paper replaces them with the firm's characteristics $X$ and the economy's state $Y$:
#
# $$\begin{aligned}\log\frac{C^i_t}{\mathrm{ExpL}^i_t}={}&\beta_0+\beta_1\log\mathrm{ExpL}^i_t\cr &+X^i_t\beta_X+Y_t\beta_Y+\epsilon^i_t.\end{aligned}\tag{6}$$
#
# Each specification adds to the one before:
#
# - **II**, a *dummy* (1 if true, else 0) for each refined rating, against Baa2;
# - **III**, the share's *implied volatility* (IV), read from the price of a 91-day put option struck near today's price; and the *smirk*, that of a put struck well below, divided by it;
# - **IV**, sectors, against consumer goods;
# - **V**, rating changes in the past six months;
# - **VI**, curvature, and separate option slopes for HY firms.
#
# Ratings alone take the paper's $R^2$ from 26% to 58%, and options take it to 70%. Meanwhile $\beta_1$ falls to about $-0.9$. At $-1$ the CDS rate would not respond to expected loss at all.

# %% tags=["row"]
show_source(specifications.terms)

# %% tags=["exhibit"]
worked_table(
    "Section 6.1",
    "Percent change in the CDS rate per unit of expected loss, by the printed Table VI.",
)
footnote = chapter.printed("Text", "Footnote 10")
chapter.table(
    "Text",
    {
        "Typical IV, %": 100 * np.exp(footnote["Mean of log(IV)"]),
        "One deviation of IV, %": worked.effect(footnote["Deviation of log(IV)"]),
        "One deviation of the smirk, %": worked.effect(footnote["Deviation of log(smirk)"]),
    },
    "derived",
    "The sizes of the shocks used in section 6.1, which the paper gives as round figures.",
    part="Footnote 10",
    digits=1,
)
if "II" in fits:
    by_notch = np.log(model.multipliers(fits["II"], "rating"))
    by_class = by_notch.groupby(by_notch.index.str.rstrip("123")).mean().reindex(["A", "Baa", "Ba"])
    chapter.table(
        "Text",
        {f"{k} against Baa, %": worked.effect(by_class[k] - by_class["Baa"]) for k in ("A", "Ba")},
        kind,
        "Rating effects in specification II, whose dummies the paper does not print.",
        part="Rating effects",
    )

# %% tags=["wide"]
regression_table(
    "Table VI",
    ["I", "II", "III", "IV", "V", "VI"],
    "Log CDS/ExpL on the firm's characteristics.",
    "Rating dummies enter from II and sector dummies from IV." + PROJECTION,
)

# %% [markdown]
# ### When: rates, sentiment and liquidity
#
# Average the residuals of VI across firms, day by day. If the firms' own traits were the whole story, that average would be noise. In the paper it is a slow wave, which three market-wide variables mostly remove:
#
# - **VII** adds the five-year Treasury rate, in percent;
# - **VIII** adds Michigan's consumer sentiment (CSENT), and the reciprocal of all CDS *notional*, the debt insured, in trillions of dollars, as a gauge of illiquidity;
# - **IX** lets the rate and notional act differently on HY firms.
#
# The $R^2$ reaches 81%, against 84% for the firm and month intercepts. {{ wave_story }}


# %% tags=["row"]
def daily_residual(fit):
    return fit.resid.groupby(model.design["date"]).mean()


waves = {name: daily_residual(fits[name]) for name in ("VI", "IX") if name in fits}

# %% tags=["exhibit"]
crowded = model.design["date"].value_counts().sort_index() >= summaries.FEWEST_FIRMS
waves = {name: wave.where(crowded) for name, wave in waves.items()}
reach = 1.05 * max((wave.abs().max() for wave in waves.values()), default=0)
for label, name, words in (
    ("Figure 9", "VI", "the firm's traits"),
    ("Figure 11", "IX", "the economy too"),
):
    if fitted(label, name) and possible(label, crowded.any(), FEW):
        figure, ax = time_chart(
            waves[name].to_frame("Estimate"), "Mean residual (log points)", color=plot.SKY
        )
        note = ""
        if economy and name == "VI":
            draw_truth(ax, daily_residual(noiseless[name]).where(crowded))
            note = PROJECTION.strip()
        elif economy:
            note = "IX is the simulation's true model, so the truth is zero. What remains is the noise that its firms share."
        figure.set_figheight(2.5)
        ax.axhline(0, color=plot.BLACK, lw=0.8)
        ax.set(ylim=(-reach, reach))
        chapter.figure(
            label,
            figure,
            kind,
            f"Daily mean residual of specification {name}, which controls for {words}.",
            alt=f"A daily line of the mean residual of specification {name}, around zero.",
            results={"Standard deviation": waves[name].std()},
            note=note,
        )
wave_story = ""
if len(waves) == 2 and crowded.any():
    wave_story = f"In this panel the wave's standard deviation goes from {waves['VI'].std():.2f} to {waves['IX'].std():.2f}."
chapter.values(wave_story=wave_story)

# %% tags=["wide"]
regression_table(
    "Table VII",
    ["VII", "VIII", "IX"],
    "Log CDS/ExpL on the firm's characteristics and the economy.",
    "All have rating and sector dummies."
    + (" The true values of IX are the printed ones, because we planted them." if economy else ""),
)
if fitted("Figure 10", "IX"):
    multipliers = {group: model.multipliers(fits["IX"], group) for group in ("rating", "sector")}
    base = {group: found.index[0] for group, found in multipliers.items()}
    by_notch = multipliers["rating"].reindex(ratings.NOTCHES).dropna()
    by_sector = multipliers["sector"].sort_values()
    figure, (left, right) = plot.axes(columns=2, size=(9, 3.6))
    left.bar(by_notch.index, by_notch, label="Estimate")
    left.set(ylabel=f"Multiplier ({base['rating']} = 1)")
    left.tick_params(axis="x", rotation=90)
    right.barh(by_sector.index, by_sector)
    right.set(xlabel=f"Multiplier ({base['sector'].lower()} = 1)")
    if economy:
        planted = np.exp(simulate.RATING_EFFECTS[by_notch.index])
        left.plot(planted, "D", ms=4, color=plot.ORANGE, label="Truth")
        left.legend(loc="upper left")
        planted = [np.exp(simulate.SECTOR_EFFECTS.get(name, 0)) for name in by_sector.index]
        right.plot(planted, by_sector.index, "D", ms=4, color=plot.ORANGE)
    chapter.figure(
        "Figure 10",
        figure,
        kind,
        "Multipliers on the CDS rate for refined ratings and sectors, by specification IX.",
        alt="Bars of the multiplier for each refined rating and for each sector.",
        results={**by_notch, **by_sector},
    )

# %% [markdown] tags=["difference"]
# **The sign of the paper's residual wave.** Section 6.2 says that specification VI underestimates CDS rates in 2003-07 and overestimates them from 2008. Its next paragraph says that residuals were lower before the recession and higher after it. With residuals taken as actual minus fitted, as ours are, that means the reverse. The second reading agrees with the negative coefficient on the Treasury rate, so the first may be a slip of wording.

# %% [markdown]
# ## How much does it matter?
#
# ### One firm on one day
#
# This section needs no panel: it uses the printed specification IX. Take 31 December 2003, when the Treasury rate was 3.25%, sentiment 93.7 and notional \$2.7 trillion. Take a consumer-goods firm with implied volatilities of 25% and 30% and no rating news. If it is rated Baa2, every dummy is zero and equation 6 gives its ratio directly: {{ scenario_ratio }} at {{ scenario_loss }} bp.
#
# The paper's example is rated Baa3, and it draws that multiplier without printing it. We recover it, {{ baa3_multiplier }}, from the quoted premium of 61 bp at 30 bp of expected loss. The Ba1 and financial-sector multipliers come from two more quoted points. Those three are inputs. The rest of each curve is a prediction that the text lets us check.

# %% tags=["row"]
show_source(specifications.fitted_log_ratio, scenario.Scenario.ratio, scenario.Scenario.through)
anchors = chapter.printed("Text", "Calibration")
steps = scenario.firm_steps(beta, dates.loc["2003"], anchors)
ratio_baa2 = steps["Baa2"].ratio(scenario_expected_loss_bp)


# %% tags=["exhibit"]
def quoted_points(inputs):
    """The points of Figures 12 and 13 that the text quotes."""
    found = scenario.firm_steps(inputs["beta"], inputs["2003"], inputs["anchors"])
    crisis = scenario.macro_steps(found["Baa3"], inputs["2008"], "2008")
    points = {
        "Baa3 at 30 bp": found["Baa3"].ratio(30),
        "Baa3 at 70 bp": found["Baa3"].ratio(70),
        "Baa3 premium at 70 bp, in bp": 70 * found["Baa3"].ratio(70),
        "Ba1 with higher IV at 30 bp": found["and IV up by half"].ratio(30),
    }
    return pd.Series(points | {label: step.ratio(30) for label, step in crisis.items()})


inputs = pd.concat({"beta": beta, "anchors": anchors, **dates.T})
halves = pd.concat(
    {
        "beta": chapter.rounding("Table VII")["IX / coef."][beta.index],
        "anchors": chapter.rounding("Text", "Calibration"),
        **chapter.rounding("Text", "Section 6.3").T,
    }
)
points = quoted_points(inputs)
nudged = (inputs + halves * unit for unit in np.eye(len(inputs)))
point_slack = sum((quoted_points(values) - points).abs() for values in nudged)
loss_grid = np.linspace(5, 120, 116)


def draw_steps(ax, steps):
    for label, step in steps.items():
        ax.plot(loss_grid, step.ratio(loss_grid), label=label)
    ax.axvline(30, color=plot.GREY, lw=0.8, ls=":")
    ax.set_yscale("function", functions=(np.log1p, np.expm1))
    ax.set_yticks([0, 1, 2, 5, 10, 20, 50], labels=["0", "1", "2", "5", "10", "20", "50"])
    ax.set(ylim=(-0.15, 60))
    ax.legend(loc="upper right")


figure, ax = plot.axes(LOSS_AXIS, RATIO_AXIS, size=(4.4, 3.8))
draw_steps(ax, {label: step for label, step in steps.items() if label != "Baa2"})
chapter.figure(
    "Figure 12",
    figure,
    "derived",
    "The fitted ratio as one change follows another.",
    alt="Four falling curves of premium per unit of expected loss: Baa3, then Ba1, higher volatility and the financial sector.",
    results=points.iloc[:4],
    digits=2,
    slack=point_slack,
    rule=ROUNDING,
    note="The scale is logarithmic in CDS/ExpL, so a multiplier shifts a whole curve by one distance.",
)
baa2 = {
    "Expected loss, bp": scenario_expected_loss_bp,
    "CDS rate, bp": scenario_expected_loss_bp * (1 + ratio_baa2),
    "Premium, bp": scenario_expected_loss_bp * ratio_baa2,
    "Prem/ExpL": ratio_baa2,
    "Baa3 multiplier": steps["Baa3"].multiplier,
}
names = ["expected_loss_baa2", "cds_baa2", "premium_baa2", "ratio_baa2", "multiplier_baa3"]
chapter.table(
    None,
    baa2,
    "derived",
    "The Baa2 firm on 31 December 2003, five-year contract.",
    name="scenario",
    digits=dict(zip(baa2, (1, 1, 1, 3, 3), strict=True)),
    ids={label: f"scenario.{name}" for label, name in zip(baa2, names, strict=True)},
)
chapter.values(
    scenario_loss=f"{scenario_expected_loss_bp:g}",
    scenario_cds=f"{baa2['CDS rate, bp']:.0f}",
    scenario_ratio=f"{ratio_baa2:.3f}",
    baa3_multiplier=f"{steps['Baa3'].multiplier:.3f}",
)

# %% [markdown]
# ### The same firm in a crisis
#
# Hold the Baa3 firm still, and move the economy to the end of 2008, one variable at a time. The Treasury rate falls to 1.56%, sentiment to 55.3, and notional grows to \$54.6 trillion. At an unchanged expected loss of 30 bp, its CDS rate goes from {{ cds_2003 }} to {{ cds_2008 }} bp.
#
# Five years later it is back to {{ cds_2013 }} bp, mainly because sentiment has recovered to 75.1. The paper also works out the effect of each variable alone, from its specifications VII and VIII.

# %% tags=["row"]
show_source(scenario.economy)
crisis = scenario.economy(dates.loc["2008"])
in_2008 = steps["Baa3"].changed(**crisis)
cds_2008 = 30 * (1 + in_2008.ratio(30))

# %% tags=["exhibit"]
worked_table(
    "Section 6.2", "Percent change in the CDS rate, and the error band, by the printed Table VII."
)

# %% tags=["wide"]
to_2008 = scenario.macro_steps(steps["Baa3"], dates.loc["2008"], "2008")
to_2013 = scenario.macro_steps(in_2008, dates.loc["2013"], "2013")
figure, (left, right) = plot.axes(LOSS_AXIS, RATIO_AXIS, columns=2, size=(9, 3.6))
draw_steps(left, {"End of 2003": steps["Baa3"], **to_2008})
draw_steps(right, {"End of 2008": in_2008, **to_2013})
chapter.figure(
    "Figure 13",
    figure,
    "derived",
    "The Baa3 firm's fitted ratio as the economy moves from 2003 to 2008 (left) and on to 2013 (right).",
    alt="Falling curves of premium per unit of expected loss, shifted by the Treasury rate, sentiment and notional.",
    results={**points.iloc[4:], **{label: step.ratio(30) for label, step in to_2013.items()}},
    digits=2,
    slack=point_slack,
    rule=ROUNDING,
    note="The numbers are read at 30 bp. On the right, the last two curves nearly coincide.",
)
ends = {"2003": steps["Baa3"], "2013": to_2013["and 2013 notional"]}
chapter.values(
    cds_2008=f"{cds_2008:.0f}",
    **{f"cds_{year}": f"{30 * (1 + end.ratio(30)):.0f}" for year, end in ends.items()},
)

# %% [markdown]
# ### Try it
#
# Move the Treasury rate and sentiment, with all else as at the end of 2003. The height of a curve above the line of expected loss is the premium.
#
# Notice how flat the curves are. Given the rating and the option prices, a rise in expected loss from 10 to 100 bp multiplies the CDS rate by less than the move from 2003 to 2008 did.


# %% tags=["row"]
def fitted_cds(firm, loss, rate_percent, sentiment):
    moved = firm.changed(rate_5y=rate_percent / 100, sentiment=sentiment)
    return loss * (1 + moved.ratio(loss))


# %% tags=["exhibit"]
axis = np.array([5, 10, 15, 20, 30, 45, 60, 80, 100, 120.0])
shown_firms = {"Baa2": steps["Baa2"], "Baa3": steps["Baa3"]}
grid = [
    (rate, sentiment, name, x, y)
    for rate in np.arange(0.75, 5.3, 0.5)
    for sentiment in range(55, 106, 5)
    for name, line in (
        *((name, fitted_cds(firm, axis, rate, sentiment)) for name, firm in shown_firms.items()),
        ("Expected loss", axis),
    )
    for x, y in zip(axis, line, strict=True)
]
controls, CDS_AXIS = ["Treasury rate (%)", "Sentiment"], "CDS rate (bp a year)"
chapter.slider(
    pd.DataFrame(grid, columns=[*controls, "Firm", LOSS_AXIS, CDS_AXIS]).round(2),
    "derived",
    "The CDS rate that the printed specification IX predicts.",
    x=LOSS_AXIS,
    y=CDS_AXIS,
    color="Firm",
    controls=controls,
    start=dict(zip(controls, (3.25, 95), strict=True)),
    alt="Fitted CDS rates against expected loss for two ratings, with sliders for the Treasury rate and sentiment.",
)

# %% [markdown]
# ## Other measures of expected loss
#
# ### Default probabilities
#
# A premium is only as good as the probability subtracted, so the paper tries six more. Each is known at a few horizons $y$. We convert those to spot hazards,
#
# $$h(y)=-\frac{\log(1-F(y))}{y},\tag{R3}$$
#
# join them with straight lines, hold them flat at both ends, and apply equation 3.
#
# The outcome is now $\log C$, the same for every measure, which adds one to $\beta_1$. Alone, EDFs explain 36% of it in the paper and refined ratings 56%. Mixing the two does better than either, so each knows something that the other does not. With the controls of IX, the choice hardly matters to the fit.

# %% tags=["row"]
show_source(default_curves.interpolated_curve)
by_measure = {
    measure: model.refit("I", "I(FM)", "IX", loss_bp=loss) for measure, loss in other_losses.items()
}

# %% tags=["exhibit"]
rmse = chapter.printed("Table IX")["RMSE"]


def rmse_falls(edf, scaled, combined):
    names = ["Fall in RMSE, scaled refined ratings, %", "Fall in RMSE, combined, %"]
    return pd.Series(100 * (1 - np.array([scaled, combined]) / edf), names)


chapter.table(
    "Text",
    rmse_falls(*rmse[["EDFs / I", "Scaled refined ratings / I", "Combined / I"]]),
    "derived",
    "What mixing in refined ratings gains over EDFs alone, by the printed Table IX.",
    part="Section 7.1",
    digits=1,
)

# %% tags=["wide"]
every_loss = {"Benchmark": loss_bp, **other_losses}
every_pd = {"Benchmark": BP * rows["edf_5y"], **other_pds}
measures = {
    name: {
        "Definition": losses.MEASURES[name],
        "PD": every_pd[name].median(),
        "ExpL": loss.median(),
        "Prem/ExpL": (split["CDS"] / loss).median() - 1,
    }
    for name, loss in every_loss.items()
}
absent = ", ".join(name for name in losses.MEASURES if name not in measures)
judging, rivals = {}, ""
if economy:
    aimed = ["Benchmark", "EDFs"] if maturity_years <= 5 else ["Benchmark"]
    true = pd.DataFrame(dict.fromkeys(aimed, true_losses["By year"]["All"]))
    judging = against_truth(true.T, true_summaries.loss_tolerance(true).T, SHAPE)
    rivals = " There is one true loss. Only the measures that see the true probabilities up to maturity are judged against it; the gap of the others is their bias."
chapter.table(
    "Table VIII",
    pd.DataFrame.from_dict(measures, orient="index"),
    kind,
    "The measures of default probability (PD). The paper lists them; we add their medians.",
    digits={"PD": 1, "ExpL": 1, "Prem/ExpL": 2},
    note="PD is annualized at the longest horizon up to five years; PD and ExpL are in bp."
    + (f" The panel lacks the columns for: {absent}." if absent else rivals),
    **judging,
)
if "Ratings" in other_losses:
    by_rating = other_losses["Ratings"]
    caa = ratings.letter(rows["rating"]) == "Caa"
    quoted = {
        "CDS/ExpL, median": (split["CDS"] / by_rating).median(),
        "CDS/ExpL, ratio of means": split["CDS"][by_rating.notna()].mean() / by_rating.mean(),
    }
    for name in other_losses.columns.intersection(["Ratings", "EDFs", "RMI PDs"]):
        quoted[f"Median ExpL of Caa firms, {name}, bp"] = other_losses[name][caa].median()
    chapter.table(
        "Text",
        pd.Series(quoted).dropna(),
        kind,
        "The ratio with rating-based probabilities, and how far three measures part on weak firms.",
        part="Sections 4.1 and 7.1",
        note=OTHER_TENOR,
    )

judging = {}
if economy:
    projected = pd.DataFrame.from_dict(
        {
            (measure, name): population.project(name, measure).unstack()
            for measure, found in by_measure.items()
            for name in found
        },
        orient="index",
    )
    judging = against_truth(projected["truth"], 4 * projected["sd"], FOUR_SD)
if "IX" not in fits:
    fitted("Specification IX of Table IX", "IX")
chapter.table(
    "Table IX",
    regressions.measure_table(by_measure),
    kind,
    "Log CDS rate on each measure's log expected loss.",
    note=f"I(FM) has firm and month effects, and IX all the controls of Table VII; as in Table V, our constant under effects is not comparable with the paper's. Our rating default rates are fixed over time, so in IX the rating dummies leave the refined-rating slope almost nothing to be estimated from.{PROJECTION} {ERRORS}",
    **judging,
)
del by_measure

# %% [markdown]
# ### Frailty
#
# Defaults cluster more than the models predict. If investors see a hidden common cause, a *frailty*, then part of a crisis premium is really expected loss.
#
# Let $\mathrm{FR}_t$ be the past year's defaults over the number that ratings predicted, for IG and HY firms separately. That ratio uses hindsight, so the paper goes half way:
#
# $$\mathrm{ExpL}_t\times\frac{1+\mathrm{FR}_t}2.\tag{R4}$$
#
# It finds lower premia in 2002-03 and 2008-10, higher ones at most other times, and large swings still.

# %% tags=["row"]
show_source(macro.frailty_ratio)
frail = losses.frailty_adjusted(loss_bp, rows, daily)
both = pd.DataFrame({"Benchmark": split["Prem/ExpL"], "With frailty": split["CDS"] / frail - 1})

# %% tags=["exhibit"]
both = summaries.daily_medians(both, rows["date"], fewest)
why = "It needs ratings, and default counts with their predictions in cds_market.csv."
if possible("The frailty adjustment", both["With frailty"].notna().any(), why):
    figure, ax = time_chart(both, RATIO_AXIS)
    chapter.figure(
        None,
        figure,
        kind,
        "The daily median ratio before and after the frailty adjustment.",
        name="frailty",
        alt="Two daily lines of the median premium per unit of expected loss, with and without frailty.",
        results=both.std().add_prefix("Standard deviation, "),
    )

# %% [markdown]
# ### Loss given default, and maturity
#
# The benchmark $L$ is one minus Markit's recovery estimate. The paper tries four others: a constant; the average over all defaults of earlier years; that of last year alone; and one that depends on the rating and on the years until default. Their medians lie between 0.55 and 0.62. Beside probabilities that differ by multiples, that is too little to change its regressions.
#
# It also repeats the work for 1- and 10-year contracts, with similar results. We do both below. To see every exhibit at another maturity, set `maturity_years`.
#
# {{ thinning }}

# %% tags=["row"]
constant = chapter.printed("Text", "Section 7.2").loc["Constant", "Median LGD"]
step = 1 + len(rows) // 250_000
few = rows.iloc[::step]
variants = lgd.lgd_variants(
    few, market, recoveries, constant=constant, maturity_years=maturity_years
)
pricer = losses.LossModel(few, daily, rates, maturity_years)
usual = pricer.benchmark()
by_lgd = {"Benchmark": (1 - few["recovery"].median(), usual)}
for name, fraction in variants:
    by_lgd[name] = np.nanmedian(fraction[:, -1]), pricer.benchmark(fraction)

# %% tags=["exhibit"]
fullest = [name for name in fits if "(" not in name][-1]
thinned = regressions.Regressions(few, usual, daily, lags)
chapter.values(
    thinning=f"Neighbouring days say much the same, so these two tables use one firm-day in {step}."
    if step > 1
    else "Both tables use every firm-day."
)


def summary(loss, quote=None):
    """Medians, and the error of the fullest specification that the data allow."""
    fit = thinned.refit(fullest, loss_bp=loss, cds=quote).get(fullest)
    ratio = BP * (few["cds"] if quote is None else quote) / loss - 1
    return {"ExpL": loss.median(), "Prem/ExpL": ratio.median(), "RMSE": fit.rmse if fit else np.nan}


DIGITS = {"ExpL": 1, "Prem/ExpL": 2, "RMSE": 3, "Median LGD": 2}
FULLEST = f"ExpL (bp) and Prem/ExpL are medians; the RMSE is that of specification {fullest}."
chapter.table(
    "Text",
    pd.DataFrame({k: {"Median LGD": level, **summary(v)} for k, (level, v) in by_lgd.items()}).T,
    kind,
    "Estimates of loss given default (LGD).",
    part="Section 7.2",
    digits=DIGITS,
    note=FULLEST
    + ("" if len(by_lgd) == 5 else " The others need cds_market.csv and cds_recoveries.csv."),
)
by_maturity = {
    f"{years}-year": summary(
        losses.LossModel(few, daily, rates, years).benchmark(), few[f"cds_{years}y"]
    )
    for years in (1, 5, 10)
    if few[f"cds_{years}y"].notna().any()
}
chapter.table(
    None,
    pd.DataFrame(by_maturity).T,
    kind,
    "Each maturity in the panel.",
    name="maturity",
    digits=DIGITS,
    note=FULLEST,
)

# %% [markdown]
# ## Printed against ours
#
# Only *derived* numbers are judged against print. They test the paper's arithmetic and our reading of its formulas, not its data. {{ tally }}

# %% tags=["wide"]
chapter.table(
    "Text",
    {
        "Variation explained by the predictors, %": 100
        * chapter.printed("Table VII").loc["R²", "IX / coef."]
    },
    "derived",
    "The introduction's summary, against the printed specification IX.",
    part="Section 1",
    digits=1,
    slack=0.05,
    rule=ROUNDING,
)
chapter.scorecard()
compared, matched, _ = chapter.tally()
chapter.values(
    tally="The parameters are not the paper's, so this run judges none."
    if chapter.changed
    else f"Of {compared}, {matched} match."
)

# %% [markdown]
# ## Where we differ and why
#
# The boxes above cover the annuity, the choices that we made for want of the appendices, and the sign of the residuals. Two smaller points remain.

# %% [markdown] tags=["difference"]
# **An $R^2$ of 82% or 81%.** The introduction credits the observable predictors with 82% of the variation. Table VII prints 0.812, and section 6.2 says 81%. The introduction may refer to the larger model of the online appendix.

# %% [markdown] tags=["difference"]
# **The lag length is ours.** The paper does not state how many lags its Driscoll-Kraay errors use. Our default is 63 trading days, a quarter, for the reason shown [beyond the paper](#beyond-the-paper). With fewer lags the errors of a persistent panel are usually smaller.

# %% tags=["wide"]
chapter.differences()

# %% [markdown]
# ## Beyond the paper
#
# ### A million rows are not a million facts
#
# Today's residual resembles yesterday's, and every other firm's. Plain standard errors ignore both. Driscoll and Kraay's first multiply each row's regressors $x^i_t$ by its residual $\hat\epsilon^i_t$, add these across firms into one $h_t$ per day, and then allow neighbouring days to be correlated:
#
# $$\begin{aligned}V&=\tfrac{n}{n-k}(X'X)^{-1}S\,(X'X)^{-1},\cr S&=\sum_{|s-t|\le\ell}\Big(1-\tfrac{|s-t|}{\ell+1}\Big)h_sh_t',\end{aligned}\tag{R5}$$
#
# where $V$ is the covariance of the $k$ estimates, $X$ stacks the $n$ rows of regressors, and $\ell$ is the number of lags. To test them we keep the regressors of {{ coverage_firms }} firms, redraw the simulation's noise 100 times, and count how often a 95% interval holds the truth. For the Treasury rate, plain errors manage {{ cover_plain }}%. Eight lags, a common default for 14 years of days, give {{ cover_short }}%, and {{ lags }} give {{ cover_chosen }}%.
#
# Our noise has a half-life of seven days. Real mispricing may last for years, and then even a quarter's lags would be too few.

# %% tags=["row"]
show_source(truth.covers)
numbers = model.design["firm"].unique()
eight = numbers[:: 1 + len(numbers) // 8]
some = model.design.query("firm in @eight")
covered = truth.coverage(
    some,
    ["log(ExpL)", "Trsy rate"],
    simulate.NOISE,
    lags=sorted({8, lags}),
    draws=100,
    rng=np.random.default_rng(seed),
)

# %% tags=["exhibit"]
chapter.table(
    None,
    covered,
    "simulated",
    "Percent of 95% intervals that hold the true slope.",
    name="coverage",
    digits=1,
    note="With 100 draws, each figure has a standard error of at most 5 points.",
)
on_rate = covered["Trsy rate"]
chapter.values(
    coverage_firms=some["firm"].nunique(),
    lags=lags,
    cover_plain=f"{on_rate['Plain']:.0f}",
    cover_short=f"{on_rate['Driscoll-Kraay, 8 lags']:.0f}",
    cover_chosen=f"{on_rate[f'Driscoll-Kraay, {lags} lags']:.0f}",
)

# %% [markdown]
# ### A falling ratio, or a noisy probability?
#
# Expected loss is on both sides of equation 5. Suppose the true ratio is the same for every firm, but log expected loss is measured with an independent error $u$. A firm whose loss is overstated then shows a low ratio, and
#
# $$\beta_1=-\frac{\operatorname{var}(u)}{\operatorname{var}(\log\mathrm{ExpL})}.\tag{R6}$$
#
# The printed slope, $R^2$ and RMSE of specification I give the denominator. Noise alone would produce the slope of $-0.445$ if an EDF were typically off by a factor of {{ noise_factor }}. That is no proof that it is. But the paper's own measures differ by more: it reports median losses of 66, 198 and 693 bp for Caa firms.
#
# Specification IX points the same way. Its CDS rate is so flat in expected loss that the Baa2 firm's fitted premium turns negative above {{ zero_premium }} bp. The market may simply not believe an EDF that far from the rating.

# %% tags=["row"]
first = chapter.printed("Table V")["I / coef."]
b1, r2 = first["log(ExpL)"], first["R²"]
explained_sd = first["RMSE"] * np.sqrt(r2 / (1 - r2))
loss_sd = explained_sd / abs(b1)
noise_sd = loss_sd * np.sqrt(-b1)
zero_premium = brentq(steps["Baa2"].ratio, 5, 500)

# %% tags=["exhibit"]
chapter.table(
    None,
    {
        "Standard deviation of log ExpL": loss_sd,
        "Noise needed, in logs": noise_sd,
        "Noise needed, as a factor": np.exp(noise_sd),
        "Baa2 premium is zero at, bp": zero_premium,
    },
    "derived",
    "What measurement error would have to be.",
    name="noise",
    digits=2,
)
chapter.values(noise_factor=f"{np.exp(noise_sd):.1f}", zero_premium=f"{zero_premium:.0f}")

# %% [markdown]
# ## Takeaways
#
# - A CDS rate is expected loss plus a remainder. In the paper's sample the remainder is about three quarters of the median rate.
# - The remainder moves far more than the default probability does. Ratings and option prices say who pays most, and interest rates and sentiment say when.
# - A premium is expected, not realised, and it inherits every error in the default probability. With S&P's default rates in place of EDFs, {{ sp_verdict }}.
# - The paper's worked examples follow from its tables. Its estimates rest on licensed data, and a simulation can vouch only for the method.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **The credit triangle.** A firm that begins a quarter alive defaults in it with probability $q$, the same in every quarter. Show that equation 3 gives $4qL$ at any maturity and any interest rates. With $L=0.6$, what annual default probability would justify the median CDS rate of 83 bp with no premium?

# %% [markdown] tags=["solution"]
# Here $F_{k+1}-F_k=q(1-F_k)$, so the two sums cancel and leave $qL/\Delta$. Set that to 83 bp and annualize $q$. The answer is the *risk-neutral* default probability: compare it with the median EDF of 38 bp.

# %% tags=["solution"]
q = 0.0083 / (4 * 0.6)
check = cds.expected_loss_rate(1 - (1 - q) ** (4 * times), 0.6, discount)
print(f"{BP * (1 - (1 - q) ** 4):.0f} bp a year; equation 3 returns {BP * check:.1f} bp")

# %% [markdown] tags=["exercise"]
# **Elasticity.** Differentiate specification IX to find the percent change in the CDS rate for a 1% rise in expected loss. Evaluate it at 10, 30 and 100 bp. Why is it so far below the 0.555 of specification I?

# %% [markdown] tags=["solution"]
# Add $\log\mathrm{ExpL}$ to both sides. The elasticity is $1+\beta_1+2\beta_2\log\mathrm{ExpL}$, where $\beta_2$ multiplies the square. It is small because it holds the rating and the option prices fixed, and those carry most of the news about default.

# %% tags=["solution"]
for level in (10, 30, 100):
    elasticity = 1 + beta["log(ExpL)"] + 2 * beta["log(ExpL)²"] * np.log(level)
    print(f"{level:3} bp: {elasticity:.3f}")

# %% [markdown] tags=["exercise"]
# **Audit the tables.** Tables V to VII are said to share one outcome and one sample. What must then be true of $\mathrm{RMSE}/\sqrt{1-R^2}$? Check it on the printed numbers.

# %% [markdown] tags=["solution"]
# With a million rows the degrees of freedom hardly matter, so the ratio is the outcome's standard deviation in every column. The spread below is what rounding to three decimals allows.

# %% tags=["solution"]
printed = pd.concat([chapter.printed(f"Table {n}") for n in ("V", "VI", "VII")], axis=1)
implied = (printed.loc["RMSE"] / np.sqrt(1 - printed.loc["R²"])).dropna()
print(f"{len(implied)} columns, from {implied.min():.3f} to {implied.max():.3f}")

# %% [markdown] tags=["exercise"]
# **A slope from nothing.** Simulate 100,000 firms that all pay exactly four times their true expected loss. Add the measurement error found above, keeping the variance of measured log loss at the paper's. Run specification I. Which printed number does pure noise fail to reproduce?

# %% tags=["solution"]
rng = np.random.default_rng(0)
true_log = rng.normal(np.log(22), np.sqrt(loss_sd**2 - noise_sd**2), 100_000)
measured = true_log + rng.normal(0, noise_sd, 100_000)
outcome = np.log(4) + true_log - measured
line = np.polyfit(measured, outcome, 1)
print(f"slope {line[0]:.3f}, RMSE {np.std(outcome - np.polyval(line, measured)):.3f}")

# %% [markdown] tags=["solution"]
# The slope is close to the printed $-0.445$, but the RMSE is well short of 0.817. Noise can explain why the ratio falls, yet the true ratio must still vary a great deal across firms and days.

# %% [markdown] tags=["exercise"]
# **Which average?** Earlier studies divide the mean spread by the mean expected loss, and find lower ratios than this paper's median of ratios. Compute both on the panel, and explain the gap.

# %% tags=["solution"]
print(f"median of ratios {(split['CDS'] / loss_bp).median():.2f}")
print(f"ratio of means   {split['CDS'].mean() / loss_bp.mean():.2f}")

# %% [markdown] tags=["solution"]
# The ratio of means weights each firm-day's ratio by its expected loss. When $\beta_1<0$ the heavily weighted firms have the low ratios, which pulls it down. With rating-based probabilities the paper reports 3.2 for the median and 2.2 for the ratio of means.

# %% [markdown] tags=["exercise"]
# **A small project: is the Treasury effect stable?** Interest rates fell once in this sample, around the crisis, so their coefficient may stand for anything else that changed then. Regress the log ratio on log expected loss and the Treasury rate in each half of the sample, with firm effects. Then do it on real data, with your own panel or with `banks` and `bank_split`.


# %% tags=["solution"]
def by_half(frame):
    late, found = frame["date"] > frame["date"].median(), {}
    for name, half in (("early", frame[~late]), ("late", frame[late])):
        fit = panel_ols(
            half, "y", ["log(ExpL)", "Trsy rate"], time="date", effects=["firm"], lags=lags
        )
        found[name] = f"{fit.params['Trsy rate']:.3f} (s.e. {fit.bse['Trsy rate']:.3f})"
    return found


samples = {f"The panel ({kind})": model.design.rename(columns={regressions.LOG_RATIO: "y"})}
if quotes:
    rate = 100 * real["rate_5y"].reindex(banks["date"]).to_numpy()
    columns = {"log(ExpL)": np.log(bank_loss), "Trsy rate": rate}
    outcome = np.log(bank_split["CDS"] / bank_loss)
    samples["The financial firms (proxy)"] = banks.assign(y=outcome, **columns)
print(pd.DataFrame({name: by_half(frame) for name, frame in samples.items()}).T)

# %% [markdown] tags=["solution"]
# Compare the gap between the halves with their standard errors. In the simulation the Treasury effect is constant by construction, so any gap there comes from the variables left out, such as sentiment and volatility. That is the yardstick for reading a gap in real data.
