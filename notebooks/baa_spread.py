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
# # Four slices of the Baa spread
#
# A replication of *The Baa Corporate Credit Spread: Estimation and Determinants* {cite:p}`baa_spread`. Our copy shows no author and no year, and the title comes from a repost of its abstract.
#
# ## Question and answer
#
# A Baa bond pays more than a Treasury, and only part of the difference is there to cover defaults. Is the rest really a puzzle, once taxes and illiquidity have had their share?
#
# The paper says no. It estimates the long-run spread from sixty years of yields, subtracts three costs, and finds the remainder small enough to be an ordinary reward for market risk. Its method gives us, in basis points (bp) a year,
#
# **{{ spread }} spread = {{ tax }} tax + {{ illiquidity }} illiquidity + {{ default }} default + {{ risk }} risk premium.**
#
# The last slice is a remainder, so it inherits every error in the others. The {{ spread }} bp is a regression's intercept, with a standard error of {{ spread_error }} bp, and the average spread over the same months was {{ mean_spread }} bp. Start from that, and the risk premium is {{ risk_on_mean }} bp.
#
# By the end you should be able to:
#
# - derive the spread of a par bond from its default probability, recovery and required return;
# - read the short run and the long run from an error-correction model;
# - say what a Monte Carlo standard error measures, and what it does not;
# - work out how much default risk a long holding period removes.
#
# ## Parameters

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

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from scipy import optimize, stats

from credit_lib import data
from credit_lib.econometrics import normality
from credit_lib.finance.correlation import asset_correlation
from credit_lib.papers.baa_spread import diagnostics, pricing, sampling_error, simulation
from credit_lib.papers.baa_spread import error_correction as ecm
from credit_lib.papers.baa_spread.time_diversification import default_rate_sd
from credit_lib.provenance import Source
from credit_lib.report import Chapter, plot, rounding_bounds, show_source

chapter = Chapter("baa_spread", globals())

# %% [markdown]
# ## Data
#
# The paper uses two public series, both monthly averages: Moody's Baa yield and the ten-year Treasury yield. The book embeds both, and prefers the files in your [data folder](data.md) if it has them. Everything else is a figure that the paper borrows from Moody's or from earlier studies; we take those as it quotes them. Stock returns serve only the last exercise.
#
# {{ whose_data }}

# %% tags=["wide"]
series = {key: data.best(key) for key in ("BAA", "GS10")}
history = 100 * pd.DataFrame({key: found.series for key, found in series.items()})
yields = ecm.window(history, start, end)
stocks = data.embedded("french_factors")
chapter.sources(
    *(found.source for found in series.values()),
    replace(stocks.source, improve=""),
    Source("Baa default rates (Moody's)", "printed", "1920-2008"),
    Source("Recovery, tax rate, illiquidity and equity premiums", "printed"),
)
quoted = chapter.printed("Text", "Borrowed inputs")
calibrated = chapter.printed("Text", "Calibration")
example = (
    calibrated["Mean Baa yield (%)"] / 100 - calibrated["Spread (bp)"] / 10_000,
    chapter.printed("Table 2").loc["Means / Excess return", "Mean"] / 10_000,
    calibrated["Hazard rate (bp)"] / 10_000,
    quoted["Mean recovery (%)"] / 100,
)
embedded = 100 * pd.DataFrame({key: data.embedded(key).series for key in series})
paper_yields = ecm.window(embedded, "1953-06", "2013-11")


def evidence_of(sample):
    """Later months and revised values are real data, but not the paper's."""
    return "replicated" if ecm.within_paper(sample, paper_yields) else "proxy"


evidence = evidence_of(yields)
if evidence == "replicated":
    whose = "all" if len(yields) == len(paper_yields) else "some"
    whose = f"These are {whose} of the paper's months."
elif ecm.within_paper(yields.loc[:"2013-11"], paper_yields):
    whose = "The paper stops at 2013-11, so what rests on these yields is marked proxy."
else:
    whose = "Your files differ from the paper's yields in some of its months, so what rests on them is marked proxy and is not judged."
chapter.values(
    whose_data=f"This run's regressions cover {start} to {end}. {whose}",
    example="r = {:.2%}, x = {:.2%}, p = {:.2%} and a recovery of {:.0%}".format(*example),
)
rng, reference_rng = np.random.default_rng(seed).spawn(2)

# %% [markdown]
# ## What a spread has to pay for
#
# ### One year
#
# Lend one dollar at the promised yield $k$. With probability $p$ the borrower defaults, and you recover the fraction $\alpha$ of what you were owed. You lend only if you expect to earn the risk-free rate $r$ and an excess return $x$:
#
# $$\begin{aligned}&(1+k)(1-p)+\alpha(1+k)\,p\cr &\qquad=1+r+x.\end{aligned} \tag{1}$$
#
# The excess return has three parts, $x=\tau+\ell+\pi$: premiums for tax, illiquidity and risk (the paper writes $t$ and $\rho$ for the first two). The left side is $(1+k)(1-D)$, where $D=p(1-\alpha)$ is the expected loss, which the paper calls the *default premium*. Write $k=r+s$ and solve for the spread:
#
# $$s=\frac{x+D\,(1+r)}{1-D}. \tag{2}$$
#
# All these rates are small, so $s\approx\tau+\ell+D+\pi$. That sum is the paper's plan: measure $s$, $\tau$, $\ell$ and $D$, and call the rest $\pi$.
#
# Mind the letters: in this chapter $D$ is not duration, $\ell$ is not the loss, and the primer's expected premium is $x$.

# %% tags=["row"]
show_source(pricing.par_spread)
# An example, on the paper's own numbers
r, x, p, alpha = example
exact = pricing.par_spread(r, x, p, alpha)
simple = x + p * (1 - alpha)

# %% [markdown]
# ### Many years
#
# Does a long bond need a different spread? It survives $j$ years with probability $(1-p)^j$, and defaults in year $j$ with probability $(1-p)^{j-1}p$. Coupon and recovery together give that year the expected cash flow $(1-p)^j\,C$, where
#
# $$C=k+\frac{p\,\alpha\,(1+k)}{1-p}.$$
#
# The principal, due in year $n$, is likewise weighted by $(1-p)^n$. So we may move survival into the discount rate, and value a *safe* bond with coupon $C$. A safe bond is at par when its discount rate equals its coupon:
#
# $$\frac{1+r+x}{1-p}-1=C. \tag{3}$$
#
# Multiply by $1-p$ and equation 1 is back. Maturity has dropped out.
#
# The table checks this on the paper's numbers: {{ example }}.


# %% tags=["row"]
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
# The Baa yield $B_t$ and the Treasury yield $T_t$ wander for decades, but never far from each other. An *error-correction model* describes such a pair. The Baa yield responds to this month's Treasury move, carries on some of its own last move, and closes part of last month's gap $u$ from a long-run line. With $\Delta$ for a monthly change and $e$ for the residual,
#
# $$\begin{aligned}\Delta B_t&=c_1\Delta T_t+c_2\Delta B_{t-1}\cr &\quad+c_3\,u_{t-1}+e_t,\cr u_t&=B_t-c_4-c_5T_t.\end{aligned} \tag{B1}$$
#
# If $c_3<0$, the gap closes. If also $c_5=1$, the spread returns to $c_4$. That coefficient is the paper's estimate of the spread.
#
# The model looks nonlinear, but multiplying out leaves a linear regression, with the constant $-c_3c_4$ and the slope $-c_3c_5$ on $T_{t-1}$. Two divisions recover $c_4$ and $c_5$.

# %% tags=["row"]
show_source(ecm.fit_ecm)
fit = ecm.fit_ecm(yields)
c1, c2, c3, c4, c5 = fit.params

# %% tags=["exhibit"]
spreads_bp = 100 * (yields.BAA - yields.GS10)
dates = yields.index.to_timestamp()
figure, (top, bottom) = plot.axes(rows=2, size=(4.4, 4.4), sharex=True)
top.plot(dates, yields.BAA, label="Baa", lw=1.1)
top.plot(dates, yields.GS10, label="Ten-year Treasury", lw=1.1)
top.set_ylabel("Yield (%)")
top.legend()
bottom.plot(dates, spreads_bp, color=plot.BLACK, lw=0.9)
bottom.axhline(spreads_bp.mean(), color=plot.GREEN, label="Mean")
bottom.axhline(100 * c4, color=plot.PURPLE, ls="--", label="Intercept $c_4$")
bottom.set(xlabel="Year", ylabel="Spread (bp)")
bottom.legend()
chapter.figure(
    None,
    figure,
    evidence,
    f"The two yields and their difference, {yields.index[0]} to {end}.",
    name="observed_spread",
    alt="Baa and Treasury yields move together over time. Below them, their spread, with level lines at its mean and at the model's intercept.",
    results={"mean": spreads_bp.mean(), "highest": spreads_bp.max(), "lowest": spreads_bp.min()},
)

# %% [markdown]
# ### How sure are we?
#
# Yields are calm in some years and wild in others, and one month's surprise may be related to the next. The standard errors must allow for both. Let row $t$ of $J$ hold the derivatives of the fitted value with respect to the five coefficients. Over $n$ months, the coefficients have the covariance matrix
#
# $$V=\frac{n}{n-5}\,(J'J)^{-1}S\,(J'J)^{-1}, \tag{B2}$$
#
# where $S$ estimates the variance of the sum of the *scores* $J_te_t$. Newey and West's $S$ adds up their autocovariances, with weights that fall in a straight line to zero at a lag called the *bandwidth*. The standard errors are the square roots of the diagonal of $V$.
#
# The printed $t$-statistics need one more step, *prewhitening*: regress the scores on their own past, apply Newey-West to what is left, and undo that filter. The Akaike criterion, which weighs fit against the number of coefficients, gives the filter an order of {{ var_order }}, and the automatic bandwidth is {{ bandwidth }}. That gives $c_1$ a $t$-statistic of {{ t_c1 }}, where plain Newey-West gives {{ t_c1_plain }}.
#
# The paper first checks for drift, by regressing $\Delta B_t$ on a constant alone. {{ drift }}

# %% tags=["row"]
show_source(ecm.inference)
robust = ecm.inference(fit)
drift = ecm.fit_constant(yields)
drift_cov = ecm.inference(drift).cov

# %% tags=["exhibit"]
coefficients = pd.concat(
    [ecm.coefficient_table(drift, drift_cov), ecm.coefficient_table(fit, robust.cov)]
)
chapter.table(
    "Table 1",
    coefficients,
    evidence,
    "The change in the Baa yield, in percent. The constant is a separate regression.",
    part="Coefficients",
)
t = coefficients["Absolute t"]
unfiltered = ecm.plain_newey_west(fit)
chapter.values(
    var_order=robust.order,
    bandwidth=f"{robust.bandwidth:.2f}",
    t_c1=f"{t['c(1)']:.2f}",
    t_c1_plain=f"{abs(c1) / np.sqrt(unfiltered[0, 0]):.2f}",
    drift=f"With a t-statistic of {t['Constant']:.2f}, we find "
    + ("no sign of any." if t["Constant"] < 1.96 else "some in this sample."),
)

# %% [markdown]
# ### Reading the coefficients
#
# Let the Treasury yield rise by one point and stay there. The Baa yield rises by $c_1$ = {{ c1 }} in the same month. Momentum multiplies that by $1+c_2+c_2^2+\dots$, for a short-run effect of $c_1/(1-c_2)$ = {{ short_run }}. {{ short_run_reading }}
#
# Error correction should do the rest. {{ adjustment }}
#
# The long-run effect is $c_5$ = {{ c5 }}. {{ unit_slope }} The paper finds it close enough to one to read $c_4$ as the spread; we come back to that step [below](#an-intercept-is-not-a-mean).

# %% tags=["row"]
short_run = c1 / (1 - c2)
months_to_adjust = -1 / c3

# Delta method: the variance of f(c) is g' V g,
# where g is the gradient of f
implied = ecm.implied_table(fit, robust.cov)

# %% tags=["exhibit"]
chapter.table("Table 1", implied, evidence, "Functions of the coefficients.", part="Implied values")
t_slope = implied.loc["c(5) − 1", "Absolute t"]
chapter.values(
    c1=f"{c1:.2f}",
    c5=f"{c5:.2f}",
    short_run=f"{short_run:.2f}",
    short_run_reading="That is less than one, so the spread narrows at first when rates rise."
    if short_run < 1
    else "That is more than one, so the spread widens when rates rise.",
    adjustment=f"It closes {-c3:.1%} of the gap each month, so the paper's measure of adjustment time is {months_to_adjust:.0f} months."
    if c3 < 0
    else "In this sample, though, the gap does not close: the model has no long run, and the spread estimated from it means little.",
    unit_slope=f"Its distance from one has a t-statistic of {t_slope:.2f}, which is "
    + ("not significant." if t_slope < 1.96 else "significant at 5%."),
)

# %% [markdown]
# ### What is left in the residuals
#
# A good model leaves residuals that their own past cannot predict. Let $a_j$ be their correlation with themselves $j$ months earlier. The Ljung-Box statistic adds up the first $m$ of these *autocorrelations*, squared:
#
# $$Q(m)=n(n+2)\sum_{j=1}^{m}\frac{a_j^2}{n-j}. \tag{B3}$$
#
# If they are pure noise, it is $\chi^2$ with $m$ degrees of freedom. The same statistic on *squared* residuals, $Q^2$, looks for calm and stormy spells. Breusch-Godfrey tests serial correlation in a way that stays valid with a lagged dependent variable, and Jarque-Bera tests normality.
#
# A small $p$-value is evidence against well-behaved residuals. For the error-correction model, {{ rejections }}. Equation B2 allows for stormy spells and does not assume normality. Serial correlation matters more, since it can bias $c_2$.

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

# %% [markdown]
# ## Calibrating the costs
#
# **Default.** Take it that a share $P$ = {{ cumulative }}% of Baa issuers default within 20 years, and that creditors recover {{ recovered }}%. With a constant hazard rate, survival is $e^{-20p}=1-P$, so
#
# $$p=-\frac{\ln(1-P)}{20}. \tag{4}$$
#
# **Tax.** US states tax corporate interest and exempt Treasury interest. The tax falls on the whole yield and not just on the spread, so a rate of {{ tax_rate }}% costs {{ tax }} bp.
#
# **Illiquidity.** A corporate bond costs more to sell than a Treasury. The paper borrows an estimate of the charge for that; this run uses {{ illiquidity_given }} bp.
#
# **Uncertainty.** The paper makes spread, hazard and recovery normal variables. Each gets the *standard error of its estimate* as its deviation: the regression's for $c_4$; that of a mean of 89 annual default rates; and that of a mean of 1,124 recoveries. Keep this in mind. What varies is our knowledge of three averages, and no bond in the simulation ever defaults.

# %% tags=["row"]
show_source(pricing.hazard_rate)
hazard = pricing.hazard_rate(cumulative_default, 20)
tax_bp = tax_rate * 100 * yields.BAA.mean()

years = quoted["Years of default rates"]
firms = quoted["Firms in the recovery sample"]
recovery_sd = quoted["Recovery, std. dev."]
design = simulation.Design(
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

# %% [markdown]
# ## The simulation
#
# ### The draws
#
# A *Monte Carlo* simulation finds a distribution by drawing from it many times. Start from three independent standard normals: $z_1$ moves the spread and $z_2$ the hazard.
#
# Recoveries are poor in the years when defaults are many, so the paper gives them a negative correlation $\gamma$ with the hazard. To build it, move the recovery by the mixture
#
# $$z_\alpha=\gamma\,z_2+\sqrt{1-\gamma^2}\,z_3. \tag{B4}$$
#
# Each draw yields a default premium $D=p(1-\alpha)$ and an excess return $x=s-D$. One *repetition* is {{ runs }} draws, boiled down to six statistics for each variable. Its "$t$-statistic" is the mean over the standard deviation, with a one-sided $p$-value.
#
# Table 2 describes those statistics across {{ repetitions }} repetitions. Read it in two steps: the row "Maxima / Spread" concerns the largest spread of each repetition, and the column "Minimum" gives the smallest of those.

# %% tags=["row"]
show_source(simulation.draw, simulation.describe)
repeated = simulation.simulate(design, runs, repetitions, rng)
summary = simulation.summarise(repeated)

# %% tags=["exhibit"]
one = simulation.draw(design, runs, reference_rng)
figure, ax = plot.axes("bp a year", "Share of draws (%)")
bins = np.linspace(one.min(), one.max(), 90)
for name, draws in zip(simulation.VARIABLES, one, strict=True):
    ax.hist(draws, bins, weights=np.full(runs, 100 / runs), histtype="step", lw=1.4, label=name)
ax.set(yscale="log")
ax.yaxis.set_major_formatter("{x:g}")
ax.legend()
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
errors = sampling_error.standard_errors(design, runs, repetitions, reference_rng)
# Our run and the paper's are independent, so their difference has sqrt(2) times the error of one.
allowed = 4 * np.sqrt(2) * errors
MONTE_CARLO = "four standard errors of the difference between two independent runs, worked out from the design"
JB = "Jarque-Bera p"
table_2 = summary.assign(**{JB: simulation.jarque_bera(repeated)})
chapter.table(
    "Table 2",
    table_2,
    evidence,
    f"{repetitions} repetitions of {runs:,} draws; in bp, except t-statistics and p-values.",
    note="Rows and columns are exchanged from the paper's layout. A p-value that is zero to machine precision in every repetition cannot be tested for normality.",
    slack=allowed,
    cutoff=pd.DataFrame({JB: 0.05}, table_2.index),
    rule=f"{MONTE_CARLO}; for Jarque-Bera, the same conclusion at 5%",
)
chapter.values(runs=f"{runs:,}", repetitions=repetitions)

# %% [markdown]
# ### Are the statistics normal?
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
# These $p$-values are themselves random, so we compare only conclusions. Even those are a matter of luck. Given fresh samples of {{ repetitions }} maxima, which are certainly not normal, the four tests reject between {{ power_low }} and {{ power_high }} of the time.

# %% tags=["row"]
show_source(normality.normality_statistics)
pvalues = normality.normality_pvalues(repeated, reference_rng)

# %% tags=["wide"]
chapter.table(
    "Table 3",
    pvalues,
    evidence,
    "P-values of four tests of normality.",
    digits=4,
    cutoff=0.05,
    rule="the same conclusion at 5%",
)
true_maxima = pd.DataFrame(sampling_error.normal_maxima(runs, (repetitions, 500), reference_rng))
power = (normality.normality_pvalues(true_maxima, reference_rng, draws=4000) < 0.05).mean()
central, extreme = (part.dropna().to_numpy() for part in (pvalues.iloc[:12], pvalues.iloc[12:]))
chapter.values(
    central_rejections=f"{np.sum(central < 0.05)} of {central.size}",
    extreme_rejections=f"{np.sum(extreme < 0.05)} of {extreme.size}",
    power_low=f"{power.min():.0%}",
    power_high=f"{power.max():.0%}",
)

# %% [markdown]
# ## The split
#
# ### Four slices and a beta
#
# Take tax, illiquidity and the simulated default premium from the simulated spread. What remains, {{ risk }} bp, is the premium for risk.
#
# Is that a lot? In the capital asset pricing model a premium is the asset's [beta](primer.md#regression-and-beta) times the premium on stocks, $\pi_e$, so
#
# $$\beta=\pi/\pi_e. \tag{B5}$$
#
# The paper tries two values: 6.18%, which it takes from Mehra and Prescott, and 7.4%, an average since 1900. With them our betas are {{ beta_high }} and {{ beta_low }}. The paper finds its own, both under a tenth, entirely plausible for a corporate bond, and concludes that there is no puzzle.
#
# Notice that this beta is *implied*: it is the value that would make the premium fair. The paper does not measure it. The last exercise does.

# %% tags=["row"]
show_source(pricing.split)
mean = summary.loc["Means", "Mean"]
default_bp = mean["Default premium"]
parts = pricing.split(mean["Spread"], default_bp, tax_bp, illiquidity_bp)
risk_bp = parts["Risk premium"]

equity_bp = 100 * quoted.filter(like="Equity premium")
betas = risk_bp / equity_bp

# %% tags=["exhibit"]
leeway = allowed.loc["Means", "Mean"].rename({"Excess return": "Risk premium"})
chapter.table(
    "Text",
    {**parts, "Spread": mean["Spread"]},
    evidence,
    "The paper's headline, in bp a year.",
    part="The split",
    digits=2,
    slack=leeway,
    rule="rounding, plus Monte Carlo error as in Table 2",
)
labels = ["Risk premium (bp)", "Beta, Mehra-Prescott", "Beta, since 1900"]
chapter.table(
    "Text",
    pd.Series([risk_bp, *betas], labels),
    evidence,
    "The betas that the risk premium implies.",
    part="Betas",
    slack=leeway["Risk premium"] / pd.Series([1, *equity_bp], labels),
    rule="rounding, plus Monte Carlo error as in Table 2",
)
chapter.values(
    spread=f"{mean['Spread']:.0f}",
    spread_error=f"{design.spread_sd_bp:.0f}",
    tax=f"{tax_bp:.0f}",
    illiquidity=f"{illiquidity_bp:.0f}",
    default=f"{default_bp:z.0f}",
    risk=f"{risk_bp:z.0f}",
    beta_high=f"{betas.iloc[0]:.3f}",
    beta_low=f"{betas.iloc[1]:.3f}",
)

# %% [markdown]
# ### The argument from time
#
# In the paper's run, the 95% interval for a single draw of the excess return includes zero. But the mean of $n$ independent draws has the standard error
#
# $$\sigma/\sqrt n. \tag{B6}$$
#
# The paper reads its 10,000 draws as 200 bonds held for 50 years. The deviation then falls a hundredfold, and the excess return seems all but certain. It calls this *time diversification*: what cannot be spread over issuers can be spread over years.
#
# Here we check its arithmetic, starting from its own Table 2. We test the reasoning [below](#how-much-does-time-diversify).


# %% tags=["row"]
def intervals(mean, sd, sd_of_means):
    columns = {
        "95% low": mean - 1.96 * sd,
        "95% high": mean + 1.96 * sd,
        "Error of a mean": sd / np.sqrt(10_000),
        "Long-run t": mean / sd_of_means,
    }
    return pd.DataFrame(columns)


# %% tags=["wide"]
printed_2, half_2 = chapter.printed("Table 2"), chapter.rounding("Table 2")


def printed_column(statistic, column):
    """One printed number for each of the three variables, and half its last digit."""
    rows = [f"{statistic} / {name}" for name in simulation.VARIABLES]
    return [table.loc[rows, column].set_axis(simulation.VARIABLES) for table in (printed_2, half_2)]


means, deviations = printed_column("Means", "Mean"), printed_column("Std. deviations", "Mean")
inputs = means, deviations, printed_column("Means", "Std. dev.")
ROUNDING = "half the last printed digit, plus what rounding of the printed inputs can do"
chapter.table(
    "Text",
    intervals(*(value for value, _ in inputs)),
    "derived",
    "Intervals and long-run t-statistics, recomputed from the printed Table 2.",
    part="Intervals",
    digits=3,
    bounds=rounding_bounds(intervals, *inputs),
    rule=ROUNDING,
)

# %% [markdown]
# ### The same numbers without simulation
#
# The paper simulates because the product of two normal variables has an awkward distribution. Its moments, though, are simple. Write a bar for a mean and $\sigma$ for a deviation. Let $L=1-\alpha$, and let $v=-\gamma\,\sigma_p\sigma_L$ be the covariance of $p$ and $L$. Then
#
# $$E[D]=\bar p\bar L+v, \tag{B7}$$
#
# $$\begin{aligned}\operatorname{Var}D&=\bar p^2\sigma_L^2+\bar L^2\sigma_p^2+2\bar p\bar Lv\cr &\quad+\sigma_p^2\sigma_L^2+v^2.\end{aligned} \tag{B8}$$
#
# The spread is independent of $D$, so their variances add up to that of the excess return.
#
# This is our addition, and it gives the simulation a known truth to be checked against. It also shows what random recovery contributes to the mean: $v$ = {{ covariance }} bp.

# %% tags=["row"]
show_source(simulation.premium_moments)
truth = simulation.exact_moments(design)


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
    truth=truth,
    slack=4 * moments_in(errors),
    rule="four Monte Carlo standard errors",
)
chapter.values(
    covariance=f"{truth.Mean['Default premium'] - design.hazard_bp * (1 - recovery):.3f}"
)

# %% [markdown]
# ### Two cross-checks on the print
#
# The paper gives two values for the deviation of the annual default rate: 43.7 bp in the text and 47.3 bp under Table 2. Equation B8 can tell which was used. Run it backwards from the printed deviation of the default premium, and it asks for {{ implied_sd }} bp.
#
# Second, the mean of a difference is the difference of the means, on any set of draws. So the printed mean spread, less the printed mean default premium, should be the printed mean excess return.

# %% tags=["hide"]
paper_mean, paper_sd = means[0], deviations[0]
paper_design = replace(
    design,
    hazard_bp=calibrated["Hazard rate (bp)"],
    recovery=quoted["Mean recovery (%)"] / 100,
    correlation=quoted["Correlation"],
)


# %% tags=["row"]
def premium_sd(rate_sd_bp):
    error = rate_sd_bp / np.sqrt(years)
    trial = replace(paper_design, hazard_sd_bp=error)
    return simulation.premium_moments(trial)[1]


target = paper_sd["Default premium"]
implied_sd = optimize.brentq(lambda sd: premium_sd(sd) - target, 1, 200)

difference = paper_mean["Spread"] - paper_mean["Default premium"]

# %% tags=["exhibit"]
SD, EXCESS = "Default-rate std. dev. (bp)", "Mean excess return (bp)"
# The mean of 100 deviations, each from 10,000 draws, has a relative error of 1 / sqrt(2,000,000).
slack = {SD: 4 * implied_sd / np.sqrt(2e6), EXCESS: means[1].iloc[:2].sum()}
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
    sd_by_text=f"{premium_sd(text_sd):.2f}",
    sd_by_note=f"{premium_sd(quoted['Annual default rate, std. dev. (bp)']):.2f}",
    difference=f"{difference:.4f}",
    gap=f"{difference - paper_mean['Excess return']:.3f}",
    separate_error=f"{np.sqrt((paper_sd**2).sum() / 1e6):.3f}",
    dropped=f"{default_bp * yields.BAA.mean() / 100:z.1f}",
)

# %% [markdown]
# ## Printed against ours
#
# {{ verdict }}

# %% tags=["wide"]
chapter.scorecard()
compared, matches, misses = chapter.tally()
verdict = f"Of {compared} printed numbers, {matches} match ours and {misses} differ. "
if chapter.changed:
    verdict = "Printed numbers are judged only at the default parameters and seed. In this run they stand beside ours with no verdict."
elif evidence == "proxy":
    verdict += "Only the paper's own arithmetic is judged, because the yields are not the paper's."
else:
    verdict += "Regression results must agree to the last printed digit, simulated ones within Monte Carlo error, and normality tests in their conclusion."
chapter.values(verdict=verdict)

# %% [markdown]
# ## Where we differ and why

# %% tags=["wide"]
chapter.differences()

# %% [markdown] tags=["difference"]
# **43.7 or 47.3.** The text and the note to Table 2 disagree on the deviation of the default rate. By equation B8 the default premium has a deviation of {{ sd_by_text }} bp with the first and {{ sd_by_note }} bp with the second. Table 2 prints 3.252, so our default is 47.3. The split hardly depends on it.

# %% [markdown] tags=["difference"]
# **The grand means do not subtract.** In Table 2, 144.3768 less 40.68484 is {{ difference }}, not 103.5990. The gap of {{ gap }} bp would be natural if each column came from its own draws, for it would then have a standard error of {{ separate_error }} bp. We use one set of draws for all three.

# %% [markdown] tags=["difference"]
# **The standard errors need more than the note says.** Table 1 mentions Newey-West errors, the Akaike criterion and an automatic bandwidth. We inferred the rest from the printed values: a prewhitening filter without constant, of up to $n^{1/3}$ lags compared on a common sample; a bandwidth from the sum of the filtered scores, with yields in percent; and the factor $n/(n-5)$. Breusch-Godfrey is in its $F$ form.

# %% [markdown] tags=["difference"]
# **Three samples, not one.** The paper dates its data from June 1953, which is right for the error-correction model. Its constant-only regression is reproduced from May, and its mean yield from April: each uses every month that its lags allow. We do the same, relative to `start`.

# %% [markdown] tags=["difference"]
# **Equations 2 and 3 are our derivation.** Equation 2 is missing from our copy and equation 3 is garbled, so their printed form may differ. The paper's split uses the simple sum, and so does ours. The exact form would charge the expected loss on interest too, moving {{ dropped }} bp from the risk premium to default.

# %% [markdown] tags=["difference"]
# **One comparison we do not make.** The conclusion sets a Baa volatility of 2.95% against that of stocks. That figure is the standard deviation of the yield's *level* over sixty years. The risk of holding the bond depends on *changes* in the yield, times duration, so the two volatilities are not on one scale.

# %% [markdown]
# ## Beyond the paper
#
# ### An intercept is not a mean
#
# In the long run $B=c_4+c_5T$, so the long-run *spread* depends on the level of rates:
#
# $$s(T)=c_4+(c_5-1)\,T. \tag{B9}$$
#
# So $c_4$ is the spread at a Treasury yield of zero. Failing to reject $c_5=1$ does not make the second term vanish: at the mean Treasury yield of {{ mean_treasury }}% it is {{ slope_term }} bp.
#
# At that yield the long-run spread is {{ long_run }} bp, with a standard error of {{ long_run_error }} bp against {{ spread_error }} for the intercept. The plain average of the spread is {{ mean_spread }} bp.
#
# The paper charges tax on the *mean* yield, so the mean spread is the consistent thing to split. That leaves a risk premium of {{ risk_on_mean }} bp, and a beta of {{ beta_on_mean }} in place of {{ beta_low }}.

# %% tags=["row"]
show_source(ecm.long_run_spread)
treasury = yields.GS10.mean()
level, error = ecm.long_run_spread(fit, robust.cov, treasury)

starting_points = {
    "Intercept": 100 * c4,
    "Long run at mean yield": 100 * level,
    "Mean spread": spreads_bp.mean(),
}
splits = {
    name: pricing.split(s, default_bp, tax_bp, illiquidity_bp)
    for name, s in starting_points.items()
}

# %% tags=["exhibit"]
grid = np.linspace(0, yields.GS10.max(), 60)
line, band = 100 * np.array([ecm.long_run_spread(fit, robust.cov, x) for x in grid]).T
figure, ax = plot.axes("Ten-year Treasury yield (%)", "Baa spread (bp)")
ax.plot(yields.GS10, spreads_bp, ".", color=plot.GREY, ms=2.5, alpha=0.6, label="Months")
ax.plot(grid, line, label="Long run, with 95% band")
ax.fill_between(grid, line - 1.96 * band, line + 1.96 * band, alpha=0.15, lw=0)
ax.plot(0, 100 * c4, "D", color=plot.ORANGE, label="Intercept $c_4$")
ax.legend()
chapter.figure(
    None,
    figure,
    evidence,
    "The intercept lies outside the data.",
    name="long_run",
    alt="Monthly spreads against the Treasury yield, with the long-run line, its confidence band, and its intercept at a yield of zero.",
    results={"At the mean yield": 100 * level, "Standard error": 100 * error},
)

# %% tags=["wide"]
compared_splits = pd.DataFrame(splits).T
compared_splits.insert(0, "Spread", pd.Series(starting_points))
compared_splits["Beta"] = compared_splits["Risk premium"] / equity_bp.iloc[1]
chapter.table(
    None,
    compared_splits,
    evidence,
    "The split from three starting points, in bp. Beta uses the equity premium of 7.4%.",
    name="splits",
    digits=dict.fromkeys(compared_splits, 2) | {"Beta": 3},
)
chapter.values(
    mean_treasury=f"{treasury:.1f}",
    slope_term=f"{100 * (level - c4):.0f}",
    long_run=f"{100 * level:.0f}",
    long_run_error=f"{100 * error:.0f}",
    mean_spread=f"{spreads_bp.mean():.0f}",
    risk_on_mean=f"{splits['Mean spread']['Risk premium']:.0f}",
    beta_on_mean=f"{compared_splits.Beta['Mean spread']:.3f}",
)

# %% [markdown]
# ### Try it: can default losses close the gap?
#
# The risk premium is what the other slices leave, so a gloomier view of default shrinks it. Move the recovery rate and the tax rate, and see what 20-year default rate it takes to bring each line down to zero.
#
# At this run's recovery and tax rates, {{ break_even }}


# %% tags=["row"]
def remainder(spread_bp, cumulative, alpha, tax):
    p = pricing.hazard_rate(cumulative, 20)
    loss_bp = 10_000 * p * (1 - alpha)
    paid_bp = tax * 100 * yields.BAA.mean()
    return spread_bp - loss_bp - paid_bp - illiquidity_bp


# %% tags=["exhibit"]
X, Y, R, T = "20-year default rate (%)", "Risk premium (bp)", "Recovery (%)", "Tax rate (%)"
shares = np.linspace(0, 0.5, 11)
recoveries = sorted({0, 10, 20, 30, 40, 50, 60, 70, 80, round(100 * recovery, 2)})
taxes = sorted({0, 2.5, 7.5, 10, round(100 * tax_rate, 3)})
lines = [
    pd.DataFrame(
        {
            X: 100 * shares,
            Y: remainder(starting_points[name], shares, alpha / 100, tax / 100),
            "From": f"From the {name.lower()}",
            R: alpha,
            T: tax,
        }
    )
    for name in ("Intercept", "Mean spread")
    for alpha in recoveries
    for tax in taxes
]
chapter.slider(
    pd.concat(lines, ignore_index=True),
    evidence,
    "What is left for risk.",
    x=X,
    y=Y,
    color="From",
    controls=[R, T],
    start={R: round(100 * recovery, 2), T: round(100 * tax_rate, 3)},
    alt="The risk premium against the 20-year default rate, with sliders for recovery and tax.",
)
room = remainder(spreads_bp.mean(), 0, recovery, tax_rate) / 10_000
if room <= 0:
    break_even = "tax and illiquidity already use up the mean spread."
elif recovery == 1:
    break_even = "default costs nothing, so no default rate would do."
else:
    needed = 1 - np.exp(-20 * room / (1 - recovery))
    break_even = f"the mean spread leaves no risk premium if {needed:.0%} of Baa issuers default within 20 years. This run assumes {cumulative_default:.0%}."
chapter.values(break_even=break_even)

# %% [markdown]
# ### How much does time diversify?
#
# Equation B6 needs independent draws. But the paper's draws stand for doubt about *averages*, and an error in an average is the same for every bond in every year. Holding more bonds for longer does not shrink it. The small error of the simulated mean tells us only that the computer has drawn enough.
#
# The idea still deserves a test, in a model where bonds do default. Hold $N$ bonds for $H$ years, replacing those that fail. Let $\rho_j$ be the correlation between the defaults of two bonds $j$ years apart. Summing all the covariances, the average default rate has the variance
#
# $$\begin{aligned}\frac{p(1-p)}{H}\Big[&\frac{1+(N-1)\rho_0}{N}\cr &+2\sum_{j=1}^{H-1}\Big(1-\frac jH\Big)\rho_j\Big].\end{aligned} \tag{B10}$$
#
# With no correlation this is $p(1-p)/(NH)$, the square-root rule of equation B6. Now let firms' asset returns share one normal factor, as in [the chapter on diversification](diversification.md). For a large pool's annual default rate to have a deviation of {{ rate_sd }} bp takes an asset correlation of {{ asset_correlation }}. Bad years also come in runs; as an example, give the factor an autocorrelation of 0.5.
#
# Over 50 years, the average annual loss on 200 bonds then has a deviation of {{ sd_persistent }} bp, against {{ sd_independent }} bp with independent defaults. The 10,000 bond-years are worth about {{ effective }} independent ones. Time does help, for the deviation in a single year is {{ sd_one_year }} bp. But counting bond-years as independent draws gives it too much credit.

# %% tags=["row"]
show_source(default_rate_sd)
rate_variance = (default_rate_sd_bp / 10_000) ** 2
rho_0 = rate_variance / (hazard * (1 - hazard))
shared = asset_correlation(hazard, rho_0)

cases = {
    "Independent": (0, 0),
    "Shared factor": (shared, 0),
    "Persistent factor": (shared, 0.5),
}
risk = {
    name: {h: default_rate_sd(hazard, 200, h, *case) for h in (1, 10, 50)}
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
H, S, A, F = "Years held", "Deviation of average loss (bp)", "Asset correlation", "Persistence"
horizons = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 40, 50]
lines = [
    (h, to_loss_bp * default_rate_sd(hazard, 200, h, *case), name, a, phi)
    for a in (0.0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3)
    for phi in (0.0, 0.25, 0.5, 0.75, 0.9, 1.0)
    for name, case in {"Shared factor": (a, phi), "Independent": (0, 0)}.items()
    for h in horizons
]
chapter.slider(
    pd.DataFrame(lines, columns=[H, S, "Defaults", A, F]),
    "derived",
    "Equation B10 for 200 bonds. At a persistence of 1, time does nothing for the shared risk.",
    x=H,
    y=S,
    color="Defaults",
    controls=[A, F],
    start={A: 0.05, F: 0.5},
    log_y=recovery < 1,
    alt="The deviation of the average loss against years held, with sliders for asset correlation and persistence.",
)
chapter.values(
    rate_sd=f"{default_rate_sd_bp:g}",
    asset_correlation=f"{shared:.3f}",
    sd_independent=f"{loss_sd.loc['Independent', 50]:.1f}",
    sd_persistent=f"{loss_sd.loc['Persistent factor', 50]:.1f}",
    sd_one_year=f"{loss_sd.loc['Persistent factor', 1]:.0f}",
    effective=f"{round(hazard * (1 - hazard) / risk['Persistent factor'][50] ** 2, -1):,.0f}",
)

# %% [markdown]
# ### The years since
#
# A coefficient that describes the bond market should survive new data. {{ later }}
#
# The figure moves the last month of the sample forward a year at a time. {{ wander }} Each point is a headline that the same method would have produced.


# %% tags=["row"]
def estimate(first, last):
    sample = ecm.window(history, first, last)
    model = ecm.fit_ecm(sample)
    errors = ecm.inference(model).errors
    spread = sample.BAA - sample.GS10
    return {
        **model.params,
        "Error of c(4)": errors[3],
        "Mean spread": spread.mean(),
    }


latest = ecm.last_unbroken_month(history, end)

# %% tags=["exhibit"]
first, last = pd.Period(start, "M"), pd.Period(end, "M")
samples = {"This sample": (first, last)}
if latest > last:
    samples["Extended"] = first, latest
if latest >= last + ecm.MIN_MONTHS:
    samples["Later months alone"] = last + 1, latest
estimates = pd.DataFrame({name: estimate(*months) for name, months in samples.items()})
later_evidence = evidence_of(ecm.window(history, first, latest))

stops = pd.period_range(min(first + 359, last), latest)[::-12][::-1]
path = pd.DataFrame([estimate(first, stop) for stop in stops], stops.year + stops.month / 12)
intercept, margin = 100 * path["c(4)"], 196 * path["Error of c(4)"]
figure, ax = plot.axes("End of the sample", "Spread (bp)")
ax.plot(path.index, intercept, ".-", label="Intercept $c_4$, with 95% band")
ax.fill_between(path.index, intercept - margin, intercept + margin, alpha=0.15, lw=0)
ax.plot(100 * path["Mean spread"], ".--", label="Mean spread")
ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
ax.ticklabel_format(useOffset=False)
ax.axvline(last.year + last.month / 12, color=plot.GREY, ls=":", label="End of this sample")
figure.legend(loc="outside upper center", ncols=2)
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
    estimates.T,
    later_evidence,
    "The model on each sample, with yields in percent.",
    name="later",
    digits=3,
    note=" ".join(f"{name}: {a} to {b}." for name, (a, b) in samples.items()),
)
now = estimates.get("Extended")
chapter.values(
    later=f"The data at hand run unbroken to {latest}. With them the same-month response goes from {c1:.2f} to {now['c(1)']:.2f}, the long-run slope from {c5:.2f} to {now['c(5)']:.2f}, and the intercept from {100 * c4:.0f} to {100 * now['c(4)']:.0f} bp. The mean spread goes from {spreads_bp.mean():.0f} to {100 * now['Mean spread']:.0f} bp."
    if latest > last
    else "The data at hand have no complete month right after this sample, so we cannot extend it.",
    wander=f"Between {stops[0]} and {stops[-1]} the intercept ranges from {intercept.min():.0f} to {intercept.max():.0f} bp."
    if len(stops) > 1
    else "This run leaves room for only one point.",
)

# %% [markdown]
# ## Takeaways
#
# - A spread pays for more than default. Tax falls on the whole yield, and here takes {{ tax }} bp beside {{ default }} bp of expected loss.
# - The risk premium is a remainder: {{ risk }} bp from the intercept, {{ risk_on_mean }} bp from the mean spread. The intercept alone has a standard error of {{ spread_error }} bp.
# - The default slice uses a 20-year hazard, which includes defaults that follow a downgrade. A one-year or five-year rate answers a different question, so check the horizon before comparing chapters.
# - More draws make a simulation precise; they do not make its inputs better known. Time diversifies default losses only as far as bad years are independent.
# - An implied beta says what would justify the premium. Whether bondholders *earned* one is the subject of [the chapter on realised returns](credit_risk_premium.md).
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **By hand.** A bond yields 8% when Treasuries yield 6%. Its hazard rate is 1% and its recovery 40%. The tax rate is 5% and illiquidity costs 10 bp. Find its risk premium by the simple sum, and its beta if stocks earn a premium of 6%. What does equation 1 give exactly?

# %% [markdown] tags=["solution"]
# Default costs $100\times0.6=60$ bp and tax $800\times0.05=40$ bp, which leaves $200-60-40-10=90$ bp and a beta of 0.15. Exactly, the loss falls on 1.08 dollars and not on one, so it is 64.8 bp and the premium 85.2 bp.

# %% tags=["solution"]
for label, loss in {"simple": 60, "exact": 60 * 1.08}.items():
    left = pricing.split(200, loss, 40, 10)["Risk premium"]
    print(f"{label}: {left:.1f} bp, beta {left / 600:.3f}")

# %% [markdown] tags=["exercise"]
# **Follow a shock.** Start equation B1 on its long-run line, and raise the Treasury yield by 100 bp for good. Trace the change in the spread over ten years. Where should it end?

# %% [markdown] tags=["solution"]
# Measure both yields from their starting values, so that $c_4$ drops out. If the gap closes, the Baa yield ends $100\,c_5$ bp higher, and the spread $100\,(c_5-1)$ bp.

# %% tags=["solution"]
baa = move = 100 * c1
for month in range(121):
    if month in (0, 3, 12, 36, 120):
        print(f"month {month:3}: spread {baa - 100:+.1f} bp")
    move = c2 * move + c3 * (baa - 100 * c5)
    baa += move
print(f"long-run line: {100 * (c5 - 1):+.1f} bp")

# %% [markdown] tags=["exercise"]
# **Take the paper at its word.** Impose $c_5=1$, so that $c_4$ really is the long-run spread, and estimate the model again. Compare the result with the intercept and with the mean spread.

# %% [markdown] tags=["solution"]
# The gap becomes last month's spread less $c_4$. Regress on that spread and a constant; the constant is $-c_3c_4$.

# %% tags=["solution"]
change = yields.diff()
columns = [change.GS10, change.BAA.shift(), spreads_bp.shift() / 100, np.ones(len(yields))]
b = np.linalg.lstsq(np.column_stack(columns)[2:], change.BAA.iloc[2:])[0]
print(f"restricted {-100 * b[3] / b[2]:.0f} bp")
print(f"intercept {100 * c4:.0f} bp, mean {spreads_bp.mean():.0f} bp")

# %% [markdown] tags=["exercise"]
# **When does random recovery matter?** Prove equation B7. Then replace the two standard errors by deviations from year to year: the annual default rate's own, and 10 points for recovery. How much does the correlation now add to expected loss?

# %% [markdown] tags=["solution"]
# By the definition of covariance, $E[pL]=E[p]\,E[L]+\operatorname{Cov}(p,L)$, and $L=1-\alpha$ turns the sign of the correlation. The extra term is proportional to both deviations, so dividing them by $\sqrt{89}$ and $\sqrt{1124}$ all but removes it.

# %% tags=["solution"]
yearly = replace(design, hazard_sd_bp=default_rate_sd_bp, recovery_sd=0.10)
for label, case in {"standard errors": design, "yearly deviations": yearly}.items():
    extra = simulation.premium_moments(case)[0] - case.hazard_bp * (1 - case.recovery)
    print(f"{label}: {extra:+.3f} bp")

# %% [markdown] tags=["exercise"]
# **Predict a maximum.** The largest of $n$ independent standard normals has the distribution function $\Phi(z)^n$. Use that to predict the median of the row "Maxima / Spread" in Table 2. Why is that row not normal?

# %% [markdown] tags=["solution"]
# Set $\Phi(z)^n=\tfrac12$. A low maximum needs *every* draw to be low, while a high one needs a single high draw, so the distribution leans to the right.

# %% tags=["solution"]
z = stats.norm.ppf(0.5 ** (1 / runs))
print(f"predicted {design.spread_bp + z * design.spread_sd_bp:.1f} bp")
print(f"simulated {summary.Median['Maxima', 'Spread']:.1f} bp")

# %% [markdown] tags=["exercise"]
# **A small project: measure the beta.** With a duration of $d$ years, a Baa bond's monthly return over a like Treasury is about $s_{t-1}/12-d\,\Delta s_t$. Take $d=7$, and regress that on the stock market's excess return. The yields are monthly averages, so part of any move shows up a month late: add last month's market return, and sum the two slopes. Is the implied beta plausible?

# %% tags=["solution"]
from statsmodels.regression.linear_model import OLS

market = stocks.frame.mkt_rf
s = (history.BAA - history.GS10) / 100
returns = pd.DataFrame(
    {"bond": s.shift() / 12 - 7 * s.diff(), "now": market, "lag": market.shift()}
)
returns = returns.dropna()
capm = OLS(returns.bond, returns[["now", "lag"]].assign(constant=1.0))
total = capm.fit(cov_type="HAC", cov_kwds={"maxlags": 6}).t_test("now + lag")
print(f"{returns.index[0]} to {returns.index[-1]}")
beta, margin = total.effect.item(), 1.96 * total.sd.item()
print(f"measured beta {beta:.3f} +/- {margin:.3f}")
for name, implied_beta in compared_splits.Beta[["Intercept", "Mean spread"]].items():
    where = "inside" if abs(implied_beta - beta) <= margin else "outside"
    print(f"implied by the {name.lower()} {implied_beta:.3f}: {where} that interval")

# %% [markdown] tags=["solution"]
# An implied beta inside the interval is plausible on this evidence. But vary $d$: the measured beta is nearly proportional to it, so this test is only as good as the duration. The horizon matters too; compare the [primer's beta](primer.md#regression-and-beta), from yearly returns. The test also leaves out losses from downgrades and defaults, which an index of *current* Baa yields never shows.
