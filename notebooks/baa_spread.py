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
# # The Baa spread paper: four slices and no puzzle
#
# **The question.** A Baa bond pays far more over a Treasury than defaults cost. Is the rest really a puzzle, once taxes and illiquidity have had their share?
#
# **The answer** of this unsigned paper {cite:p}`baa_spread` is no. It estimates the long-run spread from the yields of 1953-2013 and subtracts three costs. In basis points (bp) a year,
#
# **144 spread = 39 tax + 4 illiquidity + 41 default + 60 risk premium.**
#
# A beta of only 0.08 against the stock market would earn those 60 bp. Nor need anyone be paid for holding few bonds, it adds: hold them for decades, and good and bad years average out. If so, there is nothing for [Kuhlen's theory](diversification.md) to explain.
#
# ## Parameters and data
#
# The paper uses two public series, both monthly averages: Moody's Baa yield and the ten-year Treasury yield. The book embeds both, and prefers the files in your [data folder](data.md). Its other inputs are borrowed from Moody's and from earlier studies, and we take them as quoted. The Treasury curve, stock returns and yearly default rates serve only our tests of its claims. {{ whose_data }}
#
# Our copy of *The Baa Corporate Credit Spread: Estimation and Determinants* shows no author and no year, and the title comes from a repost of its abstract.

# %% tags=["parameters"]
start = "1953-06"
end = "2013-11"
recovery = 0.4268
cumulative_default = 0.13228
default_rate_sd_bp = 47.3
correlation = -0.7
tax_rate = 0.04875
illiquidity_bp = 4.35
runs = 10000
repetitions = 100
seed = 0

# %% tags=["wide"]
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.econometrics import normality
from credit_lib.econometrics.variants import around, variant_table
from credit_lib.finance.correlation import asset_correlation
from credit_lib.papers.baa_spread.checks import printed, truth
from credit_lib.papers.baa_spread.display import figures, sentences
from credit_lib.papers.baa_spread.evidence import claims, estimates, placebos, records, samples
from credit_lib.papers.baa_spread.theory import (
    diagnostics,
    market_risk,
    monte_carlo,
    persistence,
    pricing,
)
from credit_lib.papers.baa_spread.theory import error_correction as ecm
from credit_lib.provenance import Source
from credit_lib.report import Chapter, kept, plot, rounding_bounds, show_source
from credit_lib.report.recorded import read_recorded

chapter = Chapter("baa_spread", globals())

series = {key: data.best(key) for key in ("BAA", "GS10")}
history = 100 * pd.DataFrame({key: found.series for key, found in series.items()})
yields = ecm.window(history, start, end)
stocks, curve = data.best("french_factors"), data.embedded("treasury_curve")
moodys = data.load("moodys_defaults")
chapter.sources(
    *(found.source for found in (*series.values(), stocks, moodys) if found),
    replace(curve.source, improve=""),
    Source("Default and recovery rates, tax, illiquidity and equity premiums", "printed"),
)
quoted = chapter.printed("Text", "Borrowed inputs")
calibrated = chapter.printed("Text", "Calibration")
embedded = 100 * pd.DataFrame({key: data.embedded(key).series for key in series})
paper_yields = ecm.window(embedded, "1953-06", "2013-11")

# The claims' samples: this run's months first, and each against the 10- and 20-year Treasury.
with_long = samples.with_long_yields(history, curve.frame)
spans = samples.samples(with_long, start, end)
pairs = {(f"{tenor[:2]}y", sample): pair for sample, tenor, pair in samples.pairs(spans)}
this_sample = next(iter(spans))
# A sample and its extension are near-duplicates, and share a vote.
halves = [name for name, span in spans.items() if len(span) < len(yields)]
votes = {name: 1 if name in halves else 1 / (len(spans) - len(halves)) for name in spans}
after = history.loc["2013-12" : ecm.last_unbroken_month(history, "2013-11")]
has_later = len(after) >= ecm.MIN_MONTHS


def evidence_of(sample):
    """Later months and revised values are real data, but not the paper's."""
    return "replicated" if ecm.within_paper(sample, paper_yields) else "proxy"


def whole(number):
    """Rounded for a sentence, with a proper minus sign."""
    return f"{number:z,.0f}".replace("-", "−")


def dissent(variants, boundary):
    """Names the lowest variant, if over a tenth of the votes lie below the boundary."""
    voting = variants[variants.vote > 0]
    if np.average(voting.estimate <= boundary, weights=voting.vote) <= 0.1:
        return ""
    return (
        f" The choice matters: “{voting.estimate.idxmin()}” gives {whole(voting.estimate.min())}."
    )


evidence = evidence_of(yields)
whose = sentences.whose_yields(yields, paper_yields)
chapter.values(whose_data=f"This run's regressions cover {start} to {end}. {whose}")
rng, reference_rng = np.random.default_rng(seed).spawn(2)
paper_rate = calibrated["Mean Baa yield (%)"] / 100 - calibrated["Spread (bp)"] / 10_000
paper_excess = chapter.printed("Table 2").loc["Means / Excess return", "Mean"] / 10_000

# %% language="markdown"
# ## What we find
#
# The paper's own method, run again, leaves {{ risk }} bp for risk. We then test its three main claims.

# %% tags=["wide"]
chapter.claims(headline=True)

# %% [markdown]
# ## What a spread has to pay for
#
# Lend one dollar at the promised yield $k$. With probability $p$ the borrower defaults, and you recover the fraction $\alpha$ of what you were owed. You lend only if you expect to earn the risk-free rate $r$ and an excess return $x$:
#
# $$\begin{aligned}&(1+k)(1-p)+\alpha(1+k)\,p\cr &\qquad=1+r+x.\end{aligned} \tag{1}$$
#
# The left side is $(1+k)(1-D)$, where $D=p(1-\alpha)$ is the expected loss, which the paper calls the *default premium*. Write $k=r+s$ and solve for the spread:
#
# $$s=\frac{x+D\,(1+r)}{1-D}. \tag{2}$$
#
# The same spread prices a bond of [any maturity](#why-maturity-drops-out) at par. The excess return pays for tax, illiquidity and risk: $x=\tau+\ell+\pi$. All these rates are small, so $s\approx\tau+\ell+D+\pi$. That is the paper's plan: measure $s$, $\tau$, $\ell$ and $D$, and call the rest $\pi$. (In this chapter $D$ is not duration, and $\ell$ is not the loss.)

# %% tags=["row"]
show_source(pricing.par_spread)
# The paper's own numbers
r, x = paper_rate, paper_excess
p = calibrated["Hazard rate (bp)"] / 10_000
alpha = quoted["Mean recovery (%)"] / 100

exact = pricing.par_spread(r, x, p, alpha)
simple = x + p * (1 - alpha)


def price(k, years):
    j = np.arange(1, years + 1)
    alive = (1 - p) ** (j - 1)
    flows = alive * ((1 - p) * k + p * alpha * (1 + k))
    flows[-1] += (1 - p) ** years
    return 100 * flows @ (1 + r + x) ** -j


prices = {n: [price(r + exact, n), price(r + simple, n)] for n in (1, 10, 30)}

# %% tags=["exhibit"]
rows = {"Spread (bp)": [10_000 * exact, 10_000 * simple]}
rows |= {f"Price, {n}-year bond": both for n, both in prices.items()}
chapter.table(
    None,
    pd.DataFrame(rows, ["Equation 2", "Simple sum"]).T,
    "derived",
    "On the paper's numbers, equation 2 gives par at every maturity, and the simple sum comes close.",
    name="par_example",
    digits=2,
)

# %% [markdown]
# ## Estimating the spread
#
# ### Two yields on a leash
#
# The Baa yield $B_t$ and the Treasury yield $T_t$ both wander. An *error-correction model* supposes that they cannot stray far from each other. The Baa yield responds to this month's Treasury move, carries on some of its own last move, and closes part of last month's gap $u$ from a long-run line. With $\Delta$ for a monthly change and $e$ for the residual,
#
# $$\begin{aligned}\Delta B_t&=c_1\Delta T_t+c_2\Delta B_{t-1}\cr &\quad+c_3\,u_{t-1}+e_t,\cr u_t&=B_t-c_4-c_5T_t.\end{aligned} \tag{B1}$$
#
# If $c_3<0$, the gap closes. If also $c_5=1$, the spread returns to $c_4$. That coefficient is the paper's estimate of the spread: 144 bp, with a standard error of 59.
#
# The model looks nonlinear, but multiplying out leaves a linear regression, with the constant $-c_3c_4$ and the slope $-c_3c_5$ on $T_{t-1}$. Two divisions recover $c_4$ and $c_5$.

# %% tags=["row"]
show_source(ecm.fit_ecm)
fit = ecm.fit_ecm(yields)
c1, c2, c3, c4, c5 = fit.params

# %% tags=["exhibit"]
spreads_bp = 100 * (yields.BAA - yields.GS10)
figure, panels = plot.axes(rows=2, size=(4.4, 4.4), sharex=True)
figures.history(*panels, yields, c4)
chapter.figure(
    None,
    figure,
    evidence,
    f"The two yields and their difference, {yields.index[0]} to {end}.",
    name="observed_spread",
    alt="The Baa and Treasury yields over time. Below them, their spread, with level lines at its mean and at the model's intercept.",
    results={"mean": spreads_bp.mean(), "highest": spreads_bp.max(), "lowest": spreads_bp.min()},
)

# %% language="markdown"
# ### Reading the coefficients
#
# Let the Treasury yield rise by one point and stay there. The Baa yield rises by $c_1$ = {{ c1 }} in the same month. Momentum multiplies that by $1+c_2+c_2^2+\dots$, for a short-run effect of $c_1/(1-c_2)$ = {{ short_run }}. {{ short_run_reading }}
#
# Error correction should do the rest. {{ adjustment }}
#
# The long-run effect is $c_5$ = {{ c5 }}. {{ unit_slope }} The paper finds its own, 1.08, close enough to one to read $c_4$ as the spread. The appendix asks [whether there is a leash](#is-there-a-leash) at all.
#
# Yields are calm in some years and wild in others, and one month's surprise may be related to the next. The $t$-statistics allow for both; the [appendix](#the-standard-errors) shows how.

# %% tags=["row"]
short_run = c1 / (1 - c2)
months_to_adjust = -1 / c3

robust = ecm.inference(fit)
# The paper first checks that the yield has no drift
drift = ecm.fit_constant(yields)

# %% tags=["exhibit"]
coefficients = pd.concat(
    [ecm.coefficient_table(drift, ecm.inference(drift).cov), ecm.coefficient_table(fit, robust.cov)]
)
chapter.table(
    "Table 1",
    coefficients,
    evidence,
    "The change in the Baa yield, in percent. The constant is a separate regression.",
    part="Coefficients",
    note="At the paper's settings, two t-statistics miss in the seventh digit.",
)
implied = ecm.implied_table(fit, robust.cov)
chapter.values(
    c1=f"{c1:.2f}", c5=f"{c5:.2f}", short_run=f"{short_run:.2f}", **sentences.coefficients(implied)
)

# %% language="markdown"
# ## The split
#
# ### Three costs
#
# **Default.** Take it that a share $P$ = {{ cumulative }}% of Baa issuers default within 20 years, and that creditors recover {{ recovered }}%. With a constant hazard rate, survival is $e^{-20p}=1-P$, so
#
# $$p=-\frac{\ln(1-P)}{20}. \tag{4}$$
#
# **Tax.** US states tax corporate interest and exempt Treasury interest. The tax falls on the whole yield and not just on the spread, so a rate of {{ tax_rate }}% costs {{ tax }} bp.
#
# **Illiquidity.** A corporate bond costs more to sell than a Treasury. The paper borrows an estimate of the charge for that; this run uses {{ illiquidity_given }} bp.
#
# Spread, hazard and recovery are all estimates. The paper makes each a normal variable, whose deviation is the *standard error of its estimate*: the regression's for $c_4$, that of a mean of 89 annual default rates, and that of a mean of 1,124 recoveries.

# %% tags=["row"]
show_source(pricing.hazard_rate)
hazard = pricing.hazard_rate(cumulative_default, 20)
tax_bp = tax_rate * 100 * yields.BAA.mean()

years = quoted["Years of default rates"]
firms = quoted["Firms in the recovery sample"]
recovery_sd = quoted["Recovery, std. dev."]
design = monte_carlo.Design(
    spread_bp=100 * c4,
    spread_sd_bp=100 * robust.errors[3],
    hazard_bp=10_000 * hazard,
    hazard_sd_bp=default_rate_sd_bp / np.sqrt(years),
    recovery=recovery,
    recovery_sd=recovery_sd / np.sqrt(firms),
    correlation=correlation,
)

# %% tags=["exhibit"]
calibration = {
    "Regression months": len(fit.resid),
    "Spread (bp)": design.spread_bp,
    "Its standard error (bp)": design.spread_sd_bp,
    "Hazard rate (bp)": design.hazard_bp,
    "Mean Baa yield (%)": yields.BAA.mean(),
    "Its std. deviation (%)": yields.BAA.std(),
    "Tax premium (bp)": tax_bp,
}
chapter.table("Text", calibration, evidence, "What feeds the simulation.", part="Calibration")
chapter.values(
    cumulative=f"{100 * cumulative_default:g}",
    recovered=f"{100 * recovery:g}",
    tax_rate=f"{100 * tax_rate:g}",
    illiquidity_given=f"{illiquidity_bp:g}",
)

# %% language="markdown"
# ### The draws
#
# A *Monte Carlo* simulation finds a distribution by drawing from it many times. Start from three independent standard normals: $z_1$ moves the spread and $z_2$ the hazard. Recoveries are poor when defaults are many, so the paper gives them a correlation $\gamma$ of −0.7 with the hazard, by moving them with
#
# $$z_\alpha=\gamma\,z_2+\sqrt{1-\gamma^2}\,z_3. \tag{B2}$$
#
# Each draw yields a default premium $D$ and an excess return $s-D$. Table 2 sums up {{ repetitions }} repetitions of {{ runs }} draws. Read it in two steps: a row is a statistic of one repetition, and the columns describe it across repetitions.
#
# The paper's argument is in the excess return. One draw has a deviation of 59 bp, but the mean of 10,000 has only 0.6. It reads those draws as 200 bonds held for 50 years, and calls the fall *time diversification*.

# %% tags=["row"]
show_source(monte_carlo.draw)
repeated = kept(monte_carlo.simulate, design, runs, repetitions, rng)
summary = monte_carlo.summarise(repeated)

# %% tags=["exhibit"]
errors = kept(truth.standard_errors, design, runs, repetitions, reference_rng)
one = monte_carlo.draw(design, runs, reference_rng)
figure, ax = plot.axes()
figures.draws(ax, one)
chapter.figure(
    None,
    figure,
    evidence,
    "One repetition, on a logarithmic scale.",
    name="draws",
    alt="Histograms of the simulated spread, default premium and excess return.",
    results={"Share of negative excess returns": np.mean(one[2] < 0)},
)

# %% tags=["wide"]
# Our run and the paper's are independent, so their difference has sqrt(2) times the error of one.
allowed = 4 * np.sqrt(2) * errors
MONTE_CARLO = "rounding, plus four standard errors of the difference between two independent runs"
chapter.table(
    "Table 2",
    summary.assign(**{"Jarque-Bera p": monte_carlo.jarque_bera(repeated)}),
    evidence,
    f"{repetitions} repetitions of {runs:,} draws; in bp, except t-statistics and p-values.",
    note="The paper's rows are our columns. We judge four numbers of the default premium; the rest repeat them, or read back the spread that was put in.",
    basis="monte_carlo",
    slack=allowed,
    rule=f"{MONTE_CARLO}, worked out from the design",
)

# %% language="markdown"
# ### What is left
#
# From the mean spread of the draws, take away default, tax and illiquidity. What remains, {{ risk }} bp, is the premium for risk. As a remainder, it inherits every error in the other slices.
#
# Is that a lot? In the capital asset pricing model a premium is the asset's [beta](primer.md#regression-and-beta) times the premium on stocks, $\pi_e$, so
#
# $$\beta=\pi/\pi_e. \tag{B3}$$
#
# The paper tries 6.18%, from Mehra and Prescott, and 7.4%, an average since 1900. It finds both betas plausible, and concludes that there is no puzzle.

# %% tags=["row"]
show_source(pricing.split)
mean = repeated["Means"].mean()
default_bp = mean["Default premium"]
parts = pricing.split(mean["Spread"], default_bp, tax_bp, illiquidity_bp)
risk_bp = parts["Risk premium"]

equity_bp = 100 * quoted.filter(like="Equity premium")
betas = risk_bp / equity_bp

# %% tags=["exhibit"]
slices_bp = {**parts, "Spread": mean["Spread"]}
chapter.table("Text", slices_bp, evidence, "In bp a year.", part="The split", digits=2)
labels = ["Risk premium (bp)", "Beta, Mehra-Prescott", "Beta, since 1900"]
chapter.table(
    "Text",
    pd.Series([risk_bp, *betas], labels),
    evidence,
    "The betas that the risk premium implies.",
    part="Betas",
    basis="monte_carlo",
    slack={labels[0]: allowed.loc[("Means", "Excess return"), "Mean"]},
    rule=MONTE_CARLO,
)
chapter.values(
    runs=f"{runs:,}",
    repetitions=repetitions,
    spread_error=whole(design.spread_sd_bp),
    tax=whole(tax_bp),
    risk=whole(risk_bp),
)

# %% language="markdown"
# ## Does it hold up?
#
# ### An intercept is not a mean
#
# In the long run $B=c_4+c_5T$, so the long-run *spread* depends on the level of rates:
#
# $$s(T)=c_4+(c_5-1)\,T. \tag{B4}$$
#
# So $c_4$ is the spread at a Treasury yield of zero. The paper drops the second term, because its $c_5$ is near one. At the mean Treasury yield of {{ mean_treasury }}% that term is {{ slope_term }} bp, and the long-run spread is {{ long_run }} bp. Its standard error is {{ long_run_error }} bp, against {{ spread_error }} for the intercept.
#
# The paper charges tax on the *mean* yield, so the mean spread, {{ mean_spread }} bp, is the consistent thing to split. **From here on the mean is our main measure, in place of the paper's intercept.**

# %% tags=["row"]
show_source(ecm.long_run_spread)
treasury = yields.GS10.mean()
level, error = ecm.long_run_spread(fit, robust.cov, treasury)

# %% tags=["exhibit"]
starts = {
    "Intercept": 100 * c4,
    "Long run at mean yield": 100 * level,
    "Mean spread": spreads_bp.mean(),
}
figure, ax = plot.axes()
figures.long_run(ax, yields, fit, robust.cov)
chapter.figure(
    None,
    figure,
    evidence,
    f"The intercept is read off at a yield of zero. The sample's lowest is {yields.GS10.min():.1f}%.",
    name="long_run",
    alt="Monthly spreads against the Treasury yield, with the long-run line, its confidence band, and its intercept at a yield of zero.",
    results={"At the mean yield": 100 * level, "Standard error": 100 * error},
)
splits = pd.DataFrame(
    {name: pricing.split(s, default_bp, tax_bp, illiquidity_bp) for name, s in starts.items()}
).T
splits.insert(0, "Spread", pd.Series(starts))
splits["Beta"] = splits["Risk premium"] / equity_bp.iloc[1]
caption = "The split from three starting points, in bp."
chapter.table(None, splits, evidence, caption, name="splits", shown=False)
chapter.values(
    mean_treasury=f"{treasury:.1f}",
    slope_term=whole(100 * (level - c4)),
    long_run=whole(100 * level),
    long_run_error=whole(100 * error),
    mean_spread=whole(spreads_bp.mean()),
)

# %% language="markdown"
# ### Is there a premium?
#
# Take the three costs from the mean spread. Then vary the sample, and the Treasury: Moody's bonds have 20 years or more to run, so a 20-year Treasury ("20y") matches them better than the paper's ten-year. We also try equation B4 at the mean yield, and twice the cost of default.
#
# The intervals take the costs as known. On simulated spreads as slow as this one they catch the true mean {{ coverage }} of the time, where 95% is meant; the $p$-value allows for that.
#
# Not all of what is left need be pay for risk: some may be [pay for maturity](#twenty-years-against-ten). {{ maturity }}
#
# The paper also has no slice for the issuer's right to *call* a bond, that is, to repay it early. On [real Baa bonds of 1973-97](closing.md#how-much-of-the-spread-is-the-call), our recorded estimate of it is {{ call_low }} to {{ call_high }} bp, according to how bonds are matched. It is poorly pinned down for bonds as long as Moody's.


# %% tags=["row"]
def left_of(spread, pair):
    tax = 100 * tax_rate * pair.BAA.mean()
    costs = default_bp + illiquidity_bp + tax
    return 100 * spread - costs


def premium(pair):
    spread = pair.BAA - pair.GS10
    return left_of(persistence.mean_interval(spread), pair)


def at_zero(pair):
    fit = ecm.fit_ecm(pair)
    error = ecm.inference(fit).errors[3]
    return left_of(around(fit.params["c(4)"], error), pair)


by_mean = {key: premium(pair) for key, pair in pairs.items()}
by_intercept = {key: at_zero(pair) for key, pair in pairs.items()}
by_line = left_of(around(level, error), yields)
no_premium = kept(placebos.zero_mean, spreads_bp, seed)

# %% tags=["exhibit"]
ON_YIELDS = "Moody's Baa yield and the 10- and 20-year Treasury yields"
AT_ZERO = "The intercept is the spread at a Treasury yield of zero, which the sample never saw"
ours = by_mean["10y", this_sample]
rows = [("mean", *key, *ends) for key, ends in by_mean.items()]
rows += [("line at the mean yield", "10y", "", *by_line)]
rows += [("mean, default doubled", "10y", "", *ours - default_bp)]
rows += [("intercept", *key, *ends) for key, ends in by_intercept.items()]
variants = variant_table(rows, "measure", "Treasury", "sample")
variants["vote"] = variants["sample"].map(votes).fillna(1) * (variants.measure != "intercept")
chapter.claim(
    "premium_remains",
    variants.assign(reason=AT_ZERO),
    no_premium,
    "proxy",
    sentence=f"The average spread leaves {whole(ours[0])} bp. The paper's 60 comes from its fitted spread at a Treasury yield of zero. Neither deducts pay for long maturity, or for the issuer's right to repay early."
    + dissent(variants, 0),
    since=premium(after)[0] if has_later else None,
    data=ON_YIELDS,
)
calls = read_recorded("closing", "calls")["calls"].set_index(["sample", "rating", "quantity"])
call_bp = sorted(
    calls.estimate[matched, "Baa", "Gap"] * calls.estimate[matched, "Baa", "Share"] / 100
    for matched in ("Like with like", "Same coupon too")
)
maturity, beyond = "The embedded curve ends before this sample, so we cannot price maturity.", ""
if ("20y", this_sample) in by_mean:
    matched_bp = by_mean["20y", this_sample][0]
    maturity = f"The 20-year Treasury puts that at {whole(ours[0] - matched_bp)} bp."
    beyond = f"Net of maturity and calls, roughly {whole(matched_bp - call_bp[1])} to {whole(matched_bp - call_bp[0])} bp are left."
chapter.values(
    maturity=maturity,
    beyond=beyond,
    coverage=f"{np.mean(no_premium.low * no_premium.high < 0):.0%}",
    call_low=whole(call_bp[0]),
    call_high=whole(call_bp[1]),
    risk_on_mean=whole(ours[0]),
)

# %% language="markdown"
# ### Does beta earn it?
#
# The paper's beta is *implied*: it is the value that would make the premium fair. We can measure it. With a duration of $d$ years, a Baa bond's monthly return over a like Treasury is about
#
# $$\frac{s_{t-1}}{12}-d\,\Delta s_t. \tag{B5}$$
#
# Regress that on the stock market's excess return. The yields are monthly averages, so part of any move shows up a month late: we add last month's market return, and sum the two slopes.
#
# Beta then earns the share $\beta\pi_e/\pi$ of the premium; 100% leaves no puzzle. All three terms are estimates: even 113 years leave $\pi_e$ with a standard error of {{ equity_error }} bp. The interval holds every share $q$ for which $\beta\pi_e-q\pi$ is within 1.96 standard errors of zero (Fieller's method).
#
# We try both of the paper's equity premiums with every other choice. "20/10y, month" is a 20-year bond, its spread over the ten-year Treasury, and monthly returns. A 10-year bond stands for one that may be repaid early.
#
# At the paper's settings the verdict is a close call. With its 7.4% alone, over nine variants in ten would agree, and $p$ would sit on the line between *leans* and not.
#
# An index of *current* Baa yields never shows losses from downgrades and defaults, so their risk is left out.

# %% tags=["row"]
show_source(market_risk.credit_returns)
market = stocks.frame.mkt_rf
yearly_sd_bp = 10_000 * market.std() * np.sqrt(12)
equity_error = yearly_sd_bp / np.sqrt(113)
equity = equity_bp.iloc[1], equity_error


def beta_of(pair, years=20, months=1):
    bonds = market_risk.credit_returns(pair, years)
    return market_risk.beta(bonds, market, months)


def share(beta, premium, stocks_bp=equity[0]):
    middle, _, high = premium
    risk = middle, (high - middle) / 1.96
    stocks = stocks_bp, equity_error
    return market_risk.share_earned(beta, stocks, risk)


# %% tags=["exhibit"]
def reaches(pair):
    return market.reindex(pair.index).count() >= 60


def shares(premiums, periods, stocks_bp):
    for (tenor, sample), ends in premiums.items():
        pair = pairs[tenor, sample]
        if sample in periods and ends[0] > 0 and reaches(pair):
            for years, (step, months) in product((20, 10), {"month": 1, "year": 12}.items()):
                label = f"{years}/{tenor}", step, sample, f"{stocks_bp / 100:g}%"
                yield *label, *share(beta_of(pair, years, months), ends, stocks_bp)


measured_beta = beta_of(yields) if reaches(yields) else (np.nan, np.nan)
if ours[0] > 0 and reaches(yields):
    rows = [
        ("", *row)
        for stocks_bp in equity_bp.iloc[::-1]
        for row in shares(by_mean, [this_sample, *halves], stocks_bp)
    ]
    at_intercept = list(shares(by_intercept, [this_sample], equity[0]))
    rows += [("intercept", *row[:2], "", "", *row[4:]) for row in at_intercept[:1]]
    variants = variant_table(rows, "measure", "bond", "returns", "sample", "stocks")
    variants["vote"] = 1.0 * (variants.measure != "intercept")
    bonds = market_risk.credit_returns(yields, 20)
    half = kept(placebos.half_earned, bonds, market, ours[0], no_premium, equity, seed)
    main, lowest = variants.iloc[0], variants.loc[variants.estimate[variants.vote > 0].idxmin()]
    floor = f"as little as {whole(main.low)}%" if main.low > 0 else "none"
    measured = f"Baa's measured beta of {measured_beta[0]:z.2f} earns {whole(main.estimate)}% of the {whole(ours[0])} bp premium, though its error allows {floor}. The share varies with years and method, down to {whole(lowest.estimate)}% on {lowest.returns}ly returns of {lowest['sample']}."
    on_intercept = [row[4] for row in at_intercept]
    still = reaches(after) and premium(after)[0] > 0
    chapter.claim(
        "beta_earns_premium",
        variants.assign(reason=AT_ZERO),
        half,
        "proxy",
        sentence=measured,
        note=f"From the intercept, {len(on_intercept)} variants give {whole(min(on_intercept))} to {whole(max(on_intercept))}."
        if on_intercept
        else "",
        since=share(beta_of(after), premium(after))[0] if still else None,
        data="Returns made from yields, and French's market returns",
    )
else:
    measured = "In this run the mean spread leaves no premium for beta to earn."
    if ours[0] > 0:
        measured = "The stock returns at hand cover less than five years of this sample."
    chapter.untested("beta_earns_premium", measured)
chapter.values(measured=measured, equity_error=whole(equity_error))
implied_by_paper = chapter.printed("Text", "Betas")
headlines = {
    "Spread, by its model (bp)": (
        calibrated["Spread (bp)"],
        *around(100 * c4, design.spread_sd_bp),
    ),
    "Risk premium, ours from the mean spread (bp)": (implied_by_paper["Risk premium (bp)"], *ours),
    "Beta, implied and measured": (implied_by_paper["Beta, since 1900"], *around(*measured_beta)),
}
chapter.headlines(pd.DataFrame(headlines, ["paper", "estimate", "low", "high"]).T.dropna())

# %% language="markdown"
# ### Does time diversify?
#
# The paper's draws cannot say. They stand for doubt about *averages*, and an error in an average is the same for every bond in every year. No bond in them ever defaults.
#
# So we ask Moody's yearly Baa default rates. If years were independent, as the paper assumes, an average of 30 would keep $1/\sqrt{30}$, or 18%, of one year's deviation. We measure that share over all 30-year spells of the paper's 1920-2008. Bad years came in runs: in random order, they leave as much risk in {{ shuffled }} tries.
#
# A century holds only three separate spells, so the interval is wide. As a check we fit [a model](#how-long-bad-years-last) in which each year's rate follows the last two ("two lags"). Both leave out changes in spreads, which matter to a holder who may have to sell.

# %% tags=["row"]
show_source(persistence.risk_by_spells)

# %% tags=["exhibit"]
by_era = by_order = None  # Then the record is shown.
if moodys:
    rates = moodys.frame.Baa
    by_era = kept(records.default_history, rates)
    by_order = kept(records.default_runs, rates)
covered = f"Moody's yearly Baa default rates, {rates.index[0]}-{rates.index[-1]}" if moodys else ""
defaults = chapter.estimates("defaults", by_era, data=covered)
bad_runs = chapter.estimates("default_runs", by_order, data=covered)
facts = pd.concat([defaults["facts"], bad_runs["facts"]]).value
tried = pd.concat([defaults["variants"], bad_runs["variants"]]).set_index("source of the estimate")
tried = tried.rename({"a model": "one lag"}).loc[["history", "two lags", "one lag"]]
rows = tried[["holding period", "sample", "estimate", "low", "high"]].itertuples()
variants = variant_table(rows, "method", "years", "sample")
spells = bad_runs["spells"]
papers_years, postwar = spells.columns[[0, -1]]
variants["vote"] = np.where(variants["sample"] == postwar, 1, 0.5) * (variants.method != "one lag")
chapter.claim(
    "time_diversifies",
    variants.assign(reason="One lag forgets a bad year far sooner than the default rates did"),
    bad_runs["placebo"],
    "proxy",
    sentence=f"A 30-year holder keeps {spells.loc[30, papers_years]:.0f}% of one year's default risk, and a 20-year holder {spells.loc[20, papers_years]:.0f}%. Independent years would leave 18% after 30. Much turns on the Depression: since 1946, 30 years leave {spells.loc[30, postwar]:.0f}%.",
    source=bad_runs,
)
chapter.values(
    thirty_years=whole(spells.loc[30, papers_years]),
    shuffled=f"{facts['Shuffles that leave as much']:.0f} of {facts['Shuffles']:,.0f}",
    moodys_sd=f"{facts['Deviation (bp)']:.1f} for {papers_years}",
)

# %% language="markdown"
# ### Try it: can default losses close the gap?
#
# Move the recovery rate and the tax rate, and see what 20-year default rate brings each line down to zero. At this run's rates, {{ break_even }} This run assumes {{ cumulative }}%.
#
# **Change a formula.** In `make lab`, click the heading over `hazard_rate` to open its file. Make the function return the simple average, `cumulative / years`, save, and Run All. Before you look: does the risk premium rise or fall, and which printed numbers stop matching? Then undo the edit.

# %% tags=["row"]
# What default would have to cost
room_bp = spreads_bp.mean() - tax_bp - illiquidity_bp

# %% tags=["exhibit"]
at = {figures.RECOVERY: round(100 * recovery, 2), figures.TAX: round(100 * tax_rate, 3)}
net_bp = {f"From the {n.lower()}": starts[n] - illiquidity_bp for n in ("Intercept", "Mean spread")}
chapter.slider(
    figures.remainder_lines(net_bp, yields.BAA.mean(), at),
    evidence,
    "What is left for risk.",
    x=figures.DEFAULTS,
    y=figures.LEFT,
    color="From",
    controls=list(at),
    start=at,
    alt="The risk premium against the 20-year default rate, with sliders for recovery and tax.",
)
chapter.values(break_even=sentences.break_even(room_bp, recovery))

# %% language="markdown"
# ## Where we differ and why
#
# Number-by-number comparisons are in the [appendix](#printed-against-ours).

# %% [markdown] tags=["difference"]
# **We judge the premium on the mean spread.** The paper's tables are made its way, from the intercept. That is the spread at a Treasury yield of zero, so in our tests of its claims it is drawn but has no vote.

# %% tags=["difference"] language="markdown"
# **43.7 or 47.3.** The text and the note to Table 2 disagree on the deviation of the default rate. The default premium has a deviation of {{ sd_by_text }} bp with the first and {{ sd_by_note }} bp with the second. Table 2 prints 3.252, so our default is 47.3. A later edition of Moody's rates gives {{ moodys_sd }}.

# %% tags=["difference"] language="markdown"
# **Equations 2 and 3 are our derivation.** Equation 2 is missing from our copy and equation 3 is garbled, so their printed form may differ. The paper's split uses the simple sum, and so does ours. The exact form would charge the expected loss on interest too, moving {{ dropped }} bp from the risk premium to default.

# %% [markdown] tags=["difference"]
# **One comparison we do not make.** The conclusion sets a Baa volatility of 2.95% against that of stocks. That figure is the standard deviation of the yield's *level* over sixty years. The risk of holding the bond depends on *changes* in the yield, times duration, so the two volatilities are not on one scale.

# %% language="markdown"
# ## Takeaways
#
# - The paper splits a Baa spread of 144 bp into 39 for tax, 4 for illiquidity, 41 for default and 60 for risk. Tax takes about as much as default, because it falls on the whole yield.
# - Its 144 bp is the spread at a Treasury yield of zero. The mean spread is {{ mean_spread }} bp, and leaves {{ risk_on_mean }}. But two slices are missing, maturity and the issuer's call. {{ beyond }}
# - The paper infers a beta of 0.08. {{ measured }}
# - More draws make a simulation precise; they do not make its inputs better known. Time does diversify default losses, but bad years come in runs: thirty years leave {{ thirty_years }}% of one year's risk, not 18%.
# - A spread is a promise. [Real Baa bonds of 1973-97](closing.md#what-each-rating-promised-and-earned) promised {{ promised }} bp and earned {{ earned }}, with a wide interval ({{ earned_ends }}). Default within the year cost {{ lost }} bp, changes of rating {{ rerated }}, and other changes in price the rest. The paper's 41 is a 20-year average, which includes defaults that follow a downgrade.

# %% tags=["hide"]
real = read_recorded("closing", "ratings")["ratings"].set_index(["sample", "rating", "quantity"])
real = real.sort_index().loc["All bonds", "Baa"][["estimate", "low", "high"]].map(whole)
chapter.values(
    promised=real.estimate["Promised"],
    earned=real.estimate["Earned"],
    earned_ends=f"{real.low['Earned']} to {real.high['Earned']}",
    lost=real.estimate["Default"],
    rerated=real.estimate["New rating"],
)

# %% [markdown]
# ## Exercises

# %% tags=["exercise-setup"]
import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.papers.baa_spread.theory import error_correction as ecm
from credit_lib.papers.baa_spread.theory import pricing
from credit_lib.papers.baa_spread.theory.diagnostics import dickey_fuller

# Monthly yields in percent: Moody's Baa, and the ten-year Treasury
embedded = 100 * pd.DataFrame({key: data.embedded(key).series for key in ("BAA", "GS10")})
table_1 = chapter.printed("Table 1", "Coefficients").Estimate

# %% [markdown] tags=["exercise"]
# **By hand.** A bond yields `bond_yield` when Treasuries yield 5%. Its hazard rate is `bond_hazard` and its recovery 40%. The tax rate is 5% and illiquidity costs 10 bp. Take the three costs from its spread. What is left as a risk premium, in bp?

# %% tags=["given"]
bond_yield = 0.08  # 0.072 to 0.095 by 0.001
bond_hazard = 0.01  # 0.004 to 0.016 by 0.001

# %% tags=["answer"]
chapter.answer("by_hand", None)  # The risk premium, in bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Default costs the hazard rate times 0.6. Tax costs 5% of the whole yield, not of the spread.

# %% tags=["solution"]
# Solution
slices = pricing.split(10_000 * (bond_yield - 0.05), 6000 * bond_hazard, 500 * bond_yield, 10)
chapter.solution("by_hand", slices["Risk premium"], tolerance=0.5)

# %% [markdown] tags=["exercise"]
# **Follow a shock.** In equation B1, $B$ is the Baa yield and $T$ the Treasury's. Start on the long-run line, $u=0$, with the paper's coefficients, which `table_1` holds. In month 0, raise the Treasury yield by `shock_bp` for good. By how many bp has the spread changed in month `months_later`?

# %% tags=["given"]
shock_bp = 100  # 50 to 300 by 10
months_later = 12  # 3 to 36 by 1

# %% tags=["answer"]
chapter.answer("shock", None)  # The change in the spread, in bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Measure both yields from their starting values, so that $c_4$ drops out. If the gap closes, the spread ends $c_5-1$ times the shock from where it began.

# %% tags=["solution"]
# Solution
_, k1, k2, k3, _, k5 = table_1
baa = move = shock_bp * k1
for _ in range(months_later):
    move = k2 * move + k3 * (baa - shock_bp * k5)
    baa += move
chapter.solution("shock", baa - shock_bp, tolerance=0.2)

# %% [markdown] tags=["exercise"]
# **Take the paper at its word.** Impose $c_5=1$ on equation B1, so that $c_4$ really is the long-run spread. Estimate it on the frame `embedded`, which holds both yields in percent, for the regression months from January of `first_year` to December of `last_year`.

# %% tags=["given"]
first_year = 1960  # 1955 to 1980 by 1
last_year = 2010  # 2000 to 2018 by 1

# %% tags=["answer"]
chapter.answer("unit_slope", None)  # The long-run spread, in bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The gap becomes last month's spread less $c_4$. Regress on that spread and a constant, which is $-c_3c_4$. The result lies near the sample's mean spread.

# %% tags=["solution"]
# Solution
months = ecm.window(embedded, f"{first_year}-01", f"{last_year}-12")
change, gap = months.diff(), (months.BAA - months.GS10).shift()
columns = np.column_stack([change.GS10, change.BAA.shift(), gap, np.ones(len(months))])
b = np.linalg.lstsq(columns[2:], change.BAA.iloc[2:])[0]
chapter.solution("unit_slope", -100 * b[3] / b[2], tolerance=0.5)

# %% [markdown] tags=["exercise"]
# **When does random recovery matter?** Let the default rate have a deviation of `yearly_rate_sd_bp` from year to year, and recovery one of `yearly_recovery_sd`, with a correlation of −0.7. How many bp does the correlation add to expected loss? Why does it add next to nothing in the paper, which divides those deviations by $\sqrt{89}$ and $\sqrt{1124}$?

# %% tags=["given"]
yearly_rate_sd_bp = 45  # 30 to 90 by 1
yearly_recovery_sd = 0.1  # 0.05 to 0.2 by 0.01

# %% tags=["answer"]
chapter.answer("random_recovery", None)  # The extra expected loss, in bp

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# With $L=1-\alpha$, $E[pL]=E[p]\,E[L]+\operatorname{Cov}(p,L)$, and the sign of the correlation turns. The extra term is proportional to both deviations, so the paper's is smaller by a factor of 316.

# %% tags=["solution"]
# Solution
extra_bp = 0.7 * yearly_rate_sd_bp * yearly_recovery_sd
chapter.solution("random_recovery", extra_bp, tolerance=0.02)

# %% [markdown] tags=["exercise"]
# **Try to break a claim.** Does the spread return to a level in every era? The Dickey-Fuller test asks whether it could be a random walk. Run `dickey_fuller(frame, "BIC")`, which returns a $t$-statistic and its $p$-value, on the frame `embedded` from January of `era_start`, for `era_years` years. What is the $p$-value? If it is above 0.05, have you shown that the yields are not tied?

# %% tags=["given"]
era_start = 1970  # 1954 to 1985 by 1
era_years = 25  # 15 to 30 by 1

# %% tags=["answer"]
chapter.answer("break_the_tie", None)  # The p-value

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# No. A gap that closes by 2% a month takes three years to halve, so a few decades hold only a handful of swings, and the test often misses a tie that is there. Simulate such a gap to see how often.

# %% tags=["solution"]
# Solution
era = embedded.loc[f"{era_start}-01" : f"{era_start + era_years - 1}-12"]
chapter.solution("break_the_tie", dickey_fuller(era, "BIC")[1], tolerance=0.002)

# %% language="markdown"
# ## Appendix
#
# ### Is there a leash?
#
# The model assumes that the yields are *cointegrated*: each may wander without limit, but the gap $u$ may not. The paper's evidence is a $t$-statistic of 2.70 for $c_3$. But a gap that merely wanders also seems to close, in any finite sample, so nearly every estimate is positive and the usual 1.96 is too low a bar. The placebo sets the right one: it refits the model to yields made with $c_3=0$.
#
# The textbook test is *Dickey and Fuller's*. It regresses the change in a gap on its level and its past changes,
#
# $$\Delta u_t=\theta u_{t-1}+\sum_j\phi_j\Delta u_{t-j}+e_t, \tag{B6}$$
#
# and compares the $t$-statistic of $\theta$ with that of a random walk. With a fitted slope $c_5$, as in the paper, it is called the *Engle-Granger* test; with a slope of one, the gap is the spread. The table also varies the number of past changes, or *lags*: more by Akaike's rule, fewer by Schwarz's.
#
# {{ tied }} All these tests are weak when a gap closes slowly, so a high $p$-value does not show that there is no leash.

# %% tags=["row"]
show_source(ecm.gap_closed, diagnostics.engle_granger, diagnostics.dickey_fuller)
closed = {key: ecm.gap_closed(pair) for key, pair in pairs.items()}
untied = kept(placebos.no_tie, yields, seed)
tests = kept(claims.cointegration_tests, spans)

# %% tags=["exhibit"]
variants = variant_table([(*key, *ends) for key, ends in closed.items()], "Treasury", "sample")
by_luck = np.mean(
    untied.estimate / (untied.high - untied.estimate) * 1.96 >= -c3 / robust.errors[2]
)
chapter.claim(
    "yields_tied",
    variants.assign(vote=variants["sample"].map(votes)),
    untied,
    "proxy",
    sentence=f"The paper's model closes {-100 * c3:z.1f}% of the gap a month, and yields with no tie give as strong a result {by_luck:.0%} of the time. Of {len(tests)} textbook tests, {sum(tests.estimate < 0.05)} find a tie.",
    since=ecm.gap_closed(ecm.window(history, *after.index[[0, -1]]))[0] if has_later else None,
    data=ON_YIELDS,
)
grid = tests.pivot(index=["Treasury", "sample", "lags"], columns="slope", values="estimate")
grid.index = [f"{tenor[:2]}y, {sample}, {lags}" for tenor, sample, lags in grid.index]
caption = "P-values of the textbook tests. A small one finds a tie."
chapter.table(None, grid.rename(columns=str.capitalize), "proxy", caption, name="ties", digits=3)
chapter.values(tied=sentences.ties(tests))

# %% language="markdown"
# ### Twenty years against ten
#
# Moody's Baa yield is that of bonds with 20 years or more to run. Taking away a *ten*-year Treasury yield leaves some of the slope of the Treasury curve in the spread:
#
# $$\begin{aligned}B-T_{10}&=(B-T_{20})\cr &\quad+(T_{20}-T_{10}).\end{aligned} \tag{B7}$$
#
# Only the first term is pay for credit. The second moves in long swings, so its mean is poorly known. A period with next to no gap votes by its sign, however small, so read the sizes and not just the verdict.
#
# The Treasury published no 20-year yield from January 1987 to September 1993; our source fills those months in, and the row "as published" leaves out any that the sample holds. Before 1977 and in 2002-05 its 30-year yield is the 20-year plus a near constant, and so no second witness.

# %% tags=["row"]
show_source(persistence.mean_interval)
slope_bp = 100 * (with_long["20"] - with_long.GS10).dropna()
tested = kept(claims.maturity_in_spread, spans, seed)

# %% tags=["exhibit"]
if ("20y", this_sample) not in pairs:
    why = f"The embedded curve ends in {slope_bp.index[-1]}, before this sample does."
    chapter.untested("maturity_in_spread", why)
else:
    variants, no_slope = tested
    means = variants[variants.Treasury == "20-year"].set_index("sample").estimate
    eras = " and ".join(f"{whole(bp)} in {era}" for era, bp in means.filter(halves).items())
    chapter.claim(
        "maturity_in_spread",
        variants.assign(vote=variants["sample"].map(votes) / 2),
        no_slope,
        "proxy",
        sentence=f"The 20-year Treasury yield less the ten-year averaged {whole(means.iloc[0])} bp in {this_sample}."
        + f" By period, it was {eras}." * bool(eras),
        note=f"The lowest is {variants.estimate.min():.1f} bp.".replace("-", "−"),
        since=slope_bp["2013-12":].mean(),
        data="The US Treasury curve, with unpublished yields filled in",
    )

# %% language="markdown"
# ### How long bad years last
#
# Let the yearly default rate have the autocorrelation $a_j$ at $j$ years. Summing the covariances, its average over $H$ years has this share of one year's variance:
#
# $$\frac1H\Big[1+2\sum_{j=1}^{H-1}\Big(1-\frac jH\Big)a_j\Big]. \tag{B8}$$
#
# The risk left is its square root. Independent years have $a_j=0$. If each year's rate follows only the last, then $a_j=\phi^j$, and Moody's Baa rates give $\phi$ = {{ phi }}. That model forgets too fast: it puts $a_2$ at {{ phi_squared }}, where history has {{ second_lag }}. So it has no vote on the claim. A model with two lags matches $a_2$ too, and leaves {{ by_two }}% after 30 years, against {{ by_one }}% with one.

# %% tags=["row"]
show_source(persistence.risk_left, persistence.risk_from_slopes)
phi = facts["Autocorrelation"]
slopes = facts[["First slope", "Second slope"]].to_numpy()
left = {
    years: {
        "Two lags": persistence.risk_from_slopes(slopes, years),
        "One lag": persistence.risk_left(phi, years),
        "Independent years": persistence.risk_left(0, years),
    }
    for years in range(1, 31)
}

# %% tags=["exhibit"]
left = 100 * pd.DataFrame(left).T
figure, ax = plot.axes("Years held", "Risk left (% of one year's)")
ax.plot(spells[papers_years], "o", ms=3, color=plot.BLACK, label=f"History, {papers_years}")
ax.plot(left, label=list(left))
ax.set_ylim(0)
ax.legend()
chapter.figure(
    None,
    figure,
    "proxy",
    "The deviation of the average Baa default rate, by holding period.",
    name="risk_left",
    alt="Risk left falls with the years held: fastest for independent years, then with one lag, and slowest with two lags and in history.",
    results=left.loc[30],
    source=bad_runs,
)
rule = {"30 years": left.loc[30, "Independent years"]}
caption = "Risk left by independent years, in percent."
chapter.table(None, rule, "derived", caption, name="square_root_rule", shown=False)
chapter.values(
    phi=f"{phi:.2f}",
    phi_squared=f"{phi**2:.2f}",
    second_lag=f"{facts['Autocorrelation at two years']:.2f}",
    by_one=whole(left.loc[30, "One lag"]),
    by_two=whole(left.loc[30, "Two lags"]),
)

# %% language="markdown"
# ### Time diversification when bonds default
#
# Equation B8 concerns the default rate of all Baa issuers. A portfolio adds the luck of its own few. Hold $N$ bonds for $H$ years, replacing those that fail. Let $\rho_j$ be the correlation between the defaults of two bonds $j$ years apart. Summing all the covariances, the average default rate has the variance
#
# $$\begin{aligned}\frac{p(1-p)}{H}\Big[&\frac{1+(N-1)\rho_0}{N}\cr &+2\sum_{j=1}^{H-1}\Big(1-\frac jH\Big)\rho_j\Big].\end{aligned} \tag{B9}$$
#
# With no correlation this is $p(1-p)/(NH)$, the paper's square-root rule. Now let firms' asset returns share one normal factor, as in [the chapter on diversification](diversification.md). For a large pool's annual default rate to have a deviation of {{ rate_sd }} bp takes an asset correlation of {{ asset_correlation }}. Bad years also come in runs; as an example, give the factor an autocorrelation of 0.5, though one lag understates those runs.
#
# Over 50 years, the average annual loss on 200 bonds then has a deviation of {{ sd_persistent }} bp, against {{ sd_independent }} bp with independent defaults. The 10,000 bond-years are worth about {{ effective }} independent ones. In a single year the deviation is {{ sd_one_year }} bp.

# %% tags=["row"]
show_source(persistence.default_rate_sd)
rate_variance = (default_rate_sd_bp / 10_000) ** 2
rho_0 = rate_variance / (hazard * (1 - hazard))
shared = asset_correlation(hazard, rho_0)

cases = {
    "Independent": (0, 0),
    "Shared factor": (shared, 0),
    "Persistent factor": (shared, 0.5),
}
risk = {
    name: {h: persistence.default_rate_sd(hazard, 200, h, *case) for h in (1, 10, 50)}
    for name, case in cases.items()
}

# %% tags=["exhibit"]
to_loss_bp = 10_000 * (1 - recovery)
loss_sd = to_loss_bp * pd.DataFrame(risk).T
chapter.table(
    None,
    loss_sd.set_axis(["1 year", "10 years", "50 years"], axis=1),
    "derived",
    "Deviation of the average annual default loss on 200 bonds, in bp.",
    name="time_diversification",
    digits=1,
    note="Default losses only. A holder who may have to sell also bears changes in spreads.",
)
chapter.values(
    rate_sd=f"{default_rate_sd_bp:g}",
    asset_correlation=f"{shared:.2g}",
    sd_independent=f"{loss_sd.loc['Independent', 50]:.1f}",
    sd_persistent=f"{loss_sd.loc['Persistent factor', 50]:.1f}",
    sd_one_year=f"{loss_sd.loc['Persistent factor', 1]:.0f}",
    effective=f"{round(hazard * (1 - hazard) / risk['Persistent factor'][50] ** 2, -1):,.0f}",
)

# %% language="markdown"
# ### Other samples
#
# A coefficient that describes the bond market should survive new data. {{ later }}
#
# The figure moves the last month of the sample forward a year at a time. {{ wander }} Each point is a headline that the same method would have produced.

# %% tags=["row"]
periods = samples.later_spans(history, start, end)
by_sample = estimates.estimates(history, periods)
growing = samples.expanding_spans(history, start, end)
path = kept(estimates.estimates, history, growing)

# %% tags=["exhibit"]
latest, intercept = ecm.last_unbroken_month(history, end), 100 * path["c(4)"]
later_evidence = evidence_of(ecm.window(history, start, latest))
figure, ax = plot.axes()
figures.expanding(ax, path, end)
chapter.figure(
    None,
    figure,
    later_evidence,
    f"Estimates on samples that start in {start}.",
    name="expanding",
    alt="The estimated intercept, its confidence band and the mean spread, against the last month of the sample.",
    results={"Lowest": intercept.min(), "Highest": intercept.max()},
)

# %% tags=["wide"]
chapter.table(
    None,
    by_sample,
    later_evidence,
    "The model on each sample, with yields in percent.",
    name="later",
    digits=3,
    note=" ".join(f"{name}: {a} to {b}." for name, (a, b) in periods.items()),
)
chapter.values(
    later=sentences.extension(by_sample, latest),
    wander=f"Up to {latest} the intercept ranges from {intercept.min():.0f} to {intercept.max():.0f} bp."
    if len(path) > 1
    else "This run leaves room for only one point.",
)

# %% [markdown]
# ### Why maturity drops out
#
# Does a long bond need a different spread? It survives $j$ years with probability $(1-p)^j$. Coupon and recovery together give year $j$ the expected cash flow $(1-p)^j\,C$, where $C=k+p\alpha(1+k)/(1-p)$.
#
# The principal is weighted in the same way. So we may move survival into the discount rate, and value a *safe* bond with coupon $C$. That bond is at par when its discount rate equals its coupon:
#
# $$\frac{1+r+x}{1-p}-1=C. \tag{3}$$
#
# Multiply by $1-p$ and equation 1 is back. Maturity has dropped out.

# %% language="markdown"
# ### The standard errors
#
# Let row $t$ of $J$ hold the derivatives of the fitted value with respect to the five coefficients. Over $n$ months, the coefficients have the covariance matrix
#
# $$V=\frac{n}{n-5}\,(J'J)^{-1}S\,(J'J)^{-1}, \tag{B10}$$
#
# where $S$ estimates the variance of the sum of the *scores* $J_te_t$. Newey and West's $S$ adds up their autocovariances, with weights that fall in a straight line to zero at a lag called the *bandwidth*. The standard errors are the square roots of the diagonal of $V$.
#
# The printed $t$-statistics need one more step, *prewhitening*: regress the scores on their own past, apply Newey-West to what is left, and undo that filter. The Akaike criterion, which weighs fit against the number of coefficients, gives the filter an order of {{ var_order }}, and the automatic bandwidth is {{ bandwidth }}. That gives $c_1$ a $t$-statistic of {{ t_c1 }}, where plain Newey-West gives {{ t_c1_plain }}.
#
# A function $f(c)$ of the coefficients has the variance $g'Vg$, where $g$ is its gradient: the *delta method*.

# %% tags=["row"]
show_source(ecm.inference)
unfiltered = ecm.plain_newey_west(fit)

# %% tags=["exhibit"]
chapter.table("Table 1", implied, evidence, "Functions of the coefficients.", part="Implied values")
chapter.values(
    var_order=robust.order,
    bandwidth=f"{robust.bandwidth:.2f}",
    t_c1=f"{abs(c1) / robust.errors[0]:.2f}",
    t_c1_plain=f"{abs(c1) / np.sqrt(unfiltered[0, 0]):.2f}",
)

# %% [markdown] tags=["difference"]
# **The standard errors need more than the note says.** Table 1 mentions Newey-West errors, the Akaike criterion and an automatic bandwidth. We inferred the rest from the printed values: a prewhitening filter without constant, of up to $n^{1/3}$ lags compared on a common sample; a bandwidth from the sum of the filtered scores, with yields in percent; and the factor $n/(n-5)$. Breusch-Godfrey is in its $F$ form.

# %% [markdown] tags=["difference"]
# **Three samples, not one.** The paper dates its data from June 1953, which is right for the error-correction model. Its constant-only regression is reproduced from May, and its mean yield from April: each uses every month that its lags allow. We do the same, relative to `start`.

# %% language="markdown"
# ### What is left in the residuals
#
# A good model leaves residuals that their own past cannot predict. Let $a_j$ be their correlation with themselves $j$ months earlier. The Ljung-Box statistic adds up the first $m$ of these *autocorrelations*, squared:
#
# $$Q(m)=n(n+2)\sum_{j=1}^{m}\frac{a_j^2}{n-j}. \tag{B11}$$
#
# If they are pure noise, it is $\chi^2$ with $m$ degrees of freedom. The same statistic on *squared* residuals, $Q^2$, looks for calm and stormy spells. Breusch-Godfrey tests serial correlation in a way that stays valid with a lagged dependent variable, and Jarque-Bera tests normality.
#
# A small $p$-value is evidence against well-behaved residuals. For the error-correction model, {{ rejections }}. Equation B10 allows for stormy spells and does not assume normality. Serial correlation matters more, since it can bias $c_2$.

# %% tags=["row"]
show_source(diagnostics.residual_tests)
models = {"Constant only": drift, "Error correction": fit}
checks = pd.DataFrame({name: diagnostics.residual_tests(m) for name, m in models.items()})
r2 = diagnostics.adjusted_rsquared(fit, yields.BAA.diff())

# %% tags=["exhibit"]
failed = [name for name, p in checks["Error correction"].items() if p < 0.05]
chapter.table(
    "Table 1",
    pd.concat([checks, pd.DataFrame({"Error correction": {"Adjusted R²": r2}})]),
    evidence,
    "P-values of the residual tests, and the fit.",
    part="Diagnostics",
)
chapter.values(
    rejections=f"these tests reject at 5%: {', '.join(failed)}" if failed else "none rejects at 5%",
)

# %% language="markdown"
# ### Are the statistics normal?
#
# Table 2 describes six statistics of each repetition. Its "$t$-statistic" is the mean over the standard deviation, with a one-sided $p$-value; one that is always zero cannot be tested for normality.
#
# Take the $n$ values of one statistic, subtract their mean, divide by their deviation, and sort the results $z_i$. Let $u_i=\Phi(z_i)$, the chance that a standard normal falls below $z_i$. If the values are normal, $u_i$ stays near $(i-\tfrac12)/n$. Table 3 measures the gap in four ways:
#
# - Lilliefors takes the largest gap;
# - Cramér-von Mises sums the squared gaps;
# - Watson does the same after removing their mean;
# - Anderson-Darling gives more weight to the tails.
#
# We find each $p$-value by applying the same statistic to 20,000 samples that really are normal.
#
# Means should pass, since an average of many independent draws is nearly normal. Extremes should not: the largest of many normal draws is skewed to the right. In our run the tests reject in {{ central_rejections }} cases for the first four statistics, and in {{ extreme_rejections }} for maxima and minima.
#
# These $p$-values are themselves random, so we do not judge them: almost any simulation would put most of them on the paper's side of 0.05, and the rest is luck.

# %% tags=["row"]
show_source(normality.normality_statistics)
pvalues = kept(normality.normality_pvalues, repeated, reference_rng)

# %% tags=["wide"]
chapter.table("Table 3", pvalues, evidence, "P-values of four tests of normality.", digits=4)
central, extreme = (part.dropna().to_numpy() for part in (pvalues.iloc[:12], pvalues.iloc[12:]))
chapter.values(
    central_rejections=f"{np.sum(central < 0.05)} of {central.size}",
    extreme_rejections=f"{np.sum(extreme < 0.05)} of {extreme.size}",
)

# %% [markdown]
# ### The paper's intervals
#
# The text draws 95% intervals from Table 2, and divides each mean by its deviation across repetitions for a "long-run" $t$-statistic. We check that arithmetic from the printed table. The statistic says only that the computer has drawn enough.


# %% tags=["row"]
show_source(printed.intervals)
table_2 = printed.moments(chapter.printed("Table 2"))
intervals = printed.intervals(*table_2)

# %% tags=["wide"]
roundings = printed.moments(chapter.rounding("Table 2"))
chapter.table(
    "Text",
    intervals,
    "derived",
    "Intervals and long-run t-statistics, recomputed from the printed Table 2.",
    part="Intervals",
    digits=3,
    bounds=rounding_bounds(printed.intervals, *zip(table_2, roundings, strict=True)),
    rule="half the last printed digit, plus what rounding of the printed inputs can do",
)

# %% language="markdown"
# ### The same numbers without simulation
#
# The paper simulates because the product of two normal variables has an awkward distribution. Its moments, though, are simple. Write a bar for a mean and $\sigma$ for a deviation. Let $L=1-\alpha$, and let $v=-\gamma\,\sigma_p\sigma_L$ be the covariance of $p$ and $L$. Then
#
# $$E[D]=\bar p\bar L+v, \tag{B12}$$
#
# $$\begin{aligned}\operatorname{Var}D&=\bar p^2\sigma_L^2+\bar L^2\sigma_p^2+2\bar p\bar Lv\cr &\quad+\sigma_p^2\sigma_L^2+v^2.\end{aligned} \tag{B13}$$
#
# The spread is independent of $D$, so their variances add up to that of the excess return.
#
# This is our addition, and it gives the simulation exact values to be checked against. It also shows what random recovery contributes to the mean: $v$ = {{ covariance }} bp.

# %% tags=["row"]
show_source(monte_carlo.premium_moments)
exact_moments = monte_carlo.exact_moments(design)


# %% tags=["exhibit"]
def moments_in(table):
    return pd.DataFrame({"Mean": table.Mean["Means"], "Std. dev.": table.Mean["Std. deviations"]})


chapter.table(
    None,
    moments_in(summary),
    "simulated",
    "Simulated moments above their closed forms, in bp.",
    name="moments",
    digits=3,
    truth=exact_moments,
    slack=4 * moments_in(errors),
    rule="four Monte Carlo standard errors",
)
chapter.values(
    covariance=f"{exact_moments.Mean['Default premium'] - design.hazard_bp * (1 - recovery):.3f}"
)

# %% language="markdown"
# ### Two cross-checks on the print
#
# The paper gives two values for the deviation of the annual default rate: 43.7 bp in the text and 47.3 bp under Table 2. Equation B13 can tell which was used. Run it backwards from the printed deviation of the default premium, and it asks for {{ implied_sd }} bp.
#
# Second, the mean of a difference is the difference of the means, on any set of draws. So the printed mean spread, less the printed mean default premium, should be the printed mean excess return.

# %% tags=["row"]
show_source(printed.premium_sd)
paper_mean, paper_sd, _ = table_2
papers = printed.paper_design(quoted, calibrated)
implied_sd = printed.implied_rate_sd(papers, paper_sd["Default premium"])

difference = paper_mean["Spread"] - paper_mean["Default premium"]

# %% tags=["exhibit"]
SD, EXCESS = "Default-rate std. dev. (bp)", "Mean excess return (bp)"
# The mean of 100 deviations, each from 10,000 draws, has a relative error of 1 / sqrt(2,000,000).
slack = {SD: 4 * implied_sd / np.sqrt(2e6), EXCESS: roundings[0].iloc[:2].sum()}
chapter.table(
    "Text",
    {SD: implied_sd, EXCESS: difference},
    "derived",
    "What Table 2 implies, beside what the text says.",
    part="Cross-checks",
    slack=slack,
    rule="rounding, plus four Monte Carlo standard errors in the first row",
)
text_sd = chapter.printed("Text", "Cross-checks")[SD]
chapter.values(
    implied_sd=f"{implied_sd:.1f}",
    sd_by_text=f"{printed.premium_sd(papers, text_sd):.2f}",
    sd_by_note=f"{monte_carlo.premium_moments(papers)[1]:.2f}",
    difference=f"{difference:.4f}",
    gap=f"{difference - paper_mean['Excess return']:.3f}",
    separate_error=f"{np.sqrt((paper_sd**2).sum() / 1e6):.3f}",
    dropped=f"{default_bp * yields.BAA.mean() / 100:z.1f}",
)

# %% tags=["difference"] language="markdown"
# **The grand means do not subtract.** In Table 2, 144.3768 less 40.68484 is {{ difference }}, not 103.5990. The gap of {{ gap }} bp would be natural if each column came from its own draws, for it would then have a standard error of {{ separate_error }} bp. We use one set of draws for all three.

# %% language="markdown"
# ### Printed against ours
#
# {{ verdict }}

# %% tags=["wide"]
chapter.scorecard()
chapter.differences()
verdict = chapter.tally_in_words()
if chapter.changed:
    verdict = "Printed numbers are judged only at the default parameters and seed. In this run they stand beside ours with no verdict."
elif evidence == "proxy":
    verdict += " Only the paper's own arithmetic is judged, because the yields are not the paper's."
chapter.values(verdict=verdict)
