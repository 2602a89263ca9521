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
# # Kuhlen: too few names to diversify
#
# ## The paper
#
# {cite:t}`kuhlen`, *Imperfect Portfolio Diversification as the Cause for the Credit Spread Puzzle*, an undated working paper.
#
# **The question.** In 2005 a Baa bond paid 124 basis points (bp) a year more than a government bond. Its expected loss from default was 21 bp. What were the other 103 bp for?
#
# **His answer** is that nobody suffers exactly the expected loss. A few dozen bonds have no default in most years and one or two in a bad one, and their owner wants pay for that risk. If it earns what stock risk does, the premium grows as the *square root* of the default probability. That curve fits all four investment-grade ratings, provided that a portfolio acts like only **2.8 independent names**, a *name* being one borrower. If he is right, the puzzle needs no taxes, illiquidity or market risk.
#
# ## Parameters and data
#
# The paper prints all its data, so we start from its own inputs, in italics in Tables I and III. Default and loss rates are Moody's. Spreads are those of Merrill Lynch's global indices, net of the value of any right to repay early.
#
# We test its claims on ICE's US indices by rating, Moody's yearly default rates and a panel of default swaps. Without those files in your [data folder](data.md), the tests start from our recorded averages, and still follow the parameters. {{ unused }}

# %% tags=["parameters"]
lgd = 0.6
equity_premium = 0.1
equity_volatility = 0.2

# %% tags=["wide"]
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy.stats import norm

from credit_lib import data
from credit_lib.econometrics.variants import ENDS
from credit_lib.finance import correlation
from credit_lib.papers.diversification import checks, theory
from credit_lib.papers.diversification.checks import LOSS, LOSS5, PD, PD5, SCALED, SPREAD
from credit_lib.papers.diversification.display import figures, sentences
from credit_lib.papers.diversification.evidence import (
    estimates,
    placebos,
    records,
    released,
    samples,
)
from credit_lib.papers.diversification.evidence.claims import Market
from credit_lib.provenance import Source
from credit_lib.report import Chapter, kept, plot, rounding_bounds, show_source
from credit_lib.report.recorded import read_recorded

chapter = Chapter("diversification", globals())

# %% tags=["wide"]
table_1, half_1 = chapter.printed("Table I") / 100, chapter.rounding("Table I") / 100
table_3, half_3 = chapter.printed("Table III") / 100, chapter.rounding("Table III") / 100
quoted = chapter.printed("Text", "Inputs")
p5, spread = table_1.loc[PD5], table_1.loc[SPREAD]
loss5, long_spread = table_3.loc[LOSS5], table_3.loc[SPREAD]
ig, junk = samples.INVESTMENT, samples.JUNK
g_eye, g_eye_junk = chapter.printed("Figure 1").item(), chapter.printed("Figure 2").item()
rounded = (p5, half_1.loc[PD5]), (spread, half_1.loc[SPREAD])
ROUNDING = "half the last printed digit, plus what rounding of the printed inputs can do"

ice, moodys, swaps = map(data.load, ("ice_ratings", "moodys_defaults", "cds_panel"))
sp = data.embedded("sp_defaults")
chapter.sources(
    Source("Five-year default and loss rates by rating (Moody's)", "printed", "1970-2006"),
    Source("Average spreads by rating (Merrill Lynch)", "printed", "2005, and 1997-2006"),
    *(found.source for found in (sp, ice, moodys, swaps) if found),
)


def moments(name, tables, what):
    """This run's tables, or without them the recorded ones. No parameter enters either."""
    follows = ("lgd", "equity_premium", "equity_volatility")
    return chapter.estimates(name, tables, data=what, follows=follows)


yearly_spreads = ice and samples.index_spreads(ice.frame)
found = ice and records.spread_moments(yearly_spreads, samples.LAST_YEAR_OF_PAPER)
years = found and samples.span(yearly_spreads)
indices = moments("bond_means", found, f"ICE's US spreads by rating, {years}")

# The placebo has the default correlation that makes 50 names as risky as 10.
found = moodys and kept(records.default_moments, moodys.frame, (50 / 10 - 1) / 49)
years = found and found["correlation"].years.iloc[0]
history = moments("default_history", found, f"Moody's yearly default rates by rating, {years}")

unused = (ice and indices.recorded) or (moodys and history.recorded)
chapter.values(unused="One of your files has too few years, and is not used." if unused else "")

# %% [markdown]
# ## What we find

# %% tags=["wide"]
chapter.claims(headline=True)

# %% language="markdown"
# ## The size of the puzzle
#
# Highly rated firms almost never default within a year, so the paper starts from five-year default probabilities $p_5$. Surviving five years is surviving one year five times, $1-p_5=(1-p)^5$, which gives the annual probability
#
# $$p = 1-(1-p_5)^{1/5}. \tag{1}$$
#
# A default costs the fraction $L$ of the bond's value, so the expected loss is $pL$ a year. Its share of the spread $s$ is
#
# $$e=\frac{pL}{s}=\frac{p}{\hat s},\quad \hat s=\frac{s}{L}. \tag{2}$$
#
# The *scaled spread* $\hat s$ is what the bond would pay if default took everything. With no premium it would equal $p$. In fact expected loss is {{ e_aaa }}% of the Aaa spread, {{ e_baa }}% of the Baa spread and {{ e_caa }}% of the Caa-C spread: the better the rating, the greater the puzzle.

# %% tags=["row"]
show_source(theory.annualise, theory.explained_fraction)
p = theory.annualise(p5, years=5)
scaled = spread / lgd
explained = theory.explained_fraction(p, spread, lgd)
loss_bp = 10_000 * p * lgd
premium_bp = 10_000 * spread - loss_bp

# %% tags=["exhibit"]
split = pd.DataFrame({"Spread": 10_000 * spread, "Expected loss": loss_bp, "Premium": premium_bp})
chapter.table(
    None,
    split,
    "replicated",
    "The spread and its two parts, in bp a year.",
    name="split_bp",
    digits=1,
)

# %% tags=["wide"]
chapter.table(
    "Table I",
    checks.table_one(p5, spread, lgd),
    "replicated",
    "Default rates and spreads by rating.",
    digits=2,
    bounds=rounding_bounds(partial(checks.table_one, lgd=lgd), *rounded),
    rule=ROUNDING,
)
e_aaa, e_baa, e_caa = (f"{100 * explained[rating]:.0f}" for rating in ("Aaa", "Baa", "Caa-C"))
chapter.values(e_aaa=e_aaa, e_baa=e_baa, e_caa=e_caa)

# %% [markdown]
# ## A premium for unexpected loss
#
# ### The risk and its price
#
# Hold $N$ bonds in equal amounts, and let each default independently with probability $p$. Work per unit of loss, as if $L=1$. With the government yield $y$, the portfolio's expected return is
#
# $$r=y+\hat s-p. \tag{3}$$
#
# The number of defaults $D$ is *binomial*: each bond adds $p(1-p)$ to its variance. The portfolio loses $D/N$, so its return has the standard deviation
#
# $$\sigma_r=\frac{\sigma_D}{N}=\sqrt{\frac{p(1-p)}{N}}. \tag{4}$$
#
# What does a unit of that risk earn? The paper borrows the answer from stocks, with premium $r_e$ and volatility $\sigma_e$. Their Sharpe ratio is the *price of risk*,
#
# $$R=r_e/\sigma_e. \tag{5}$$
#
# The key assumption is that default risk earns the same:
#
# $$R=\frac{r-y}{\sigma_r}=\frac{\hat s-p}{\sigma_r}. \tag{6}$$
#
# Solve for the spread:
#
# $$\hat s=p+\frac{R}{\sqrt N}\sqrt{p(1-p)}. \tag{7}$$
#
# Move the sliders. Compare 3 names at a price of 0.25 with 12 at 0.5, and see how many ratings one setting can fit.

# %% tags=["row"]
show_source(theory.loss_deviation)
price = equity_premium / equity_volatility
lines = figures.model_lines(p, scaled)

# %% tags=["exhibit"]
chapter.slider(
    lines,
    "replicated",
    "The model against the seven ratings.",
    x=PD,
    y=SCALED,
    color="Series",
    controls=[figures.NAMES, figures.PRICE],
    start={figures.NAMES: 3, figures.PRICE: 0.5},
    points=["Observed"],
    log_x=True,
    log_y=True,
    alt="Scaled spread against default probability, with sliders for the number of names and the price of risk.",
)

# %% language="markdown"
# ### The square-root law
#
# Spreads cannot tell a high price of risk from a small portfolio, because $R$ and $N$ enter only through
#
# $$g=R/\sqrt N. \tag{8}$$
#
# That leaves one parameter:
#
# $$\hat s=p+g\sqrt{p(1-p)}. \tag{9}$$
#
# For small $p$ the square root dwarfs $p$ itself, which is why the safest bonds show the largest puzzle. The paper sets $g$ by eye. The equation is linear in $g$, so we can fit it by least squares to the four investment-grade ratings, and find $g$ = {{ g }}. The curve passes within {{ worst_miss }} bp of all four spreads.

# %% tags=["row"]
show_source(theory.scaled_spread, theory.fit_g)
ours = theory.fit_g(p[ig], scaled[ig])

# %% tags=["exhibit"]
figure, ax = plot.axes(PD, SCALED)
curves = {
    f"Fitted, g = {ours.g:.3f}": partial(theory.scaled_spread, g=ours.g),
    f"The paper's g = {g_eye}": partial(theory.scaled_spread, g=g_eye),
}
figures.ratings(ax, p[ig], scaled[ig], curves, log=False)
chapter.figure(
    "Figure 1",
    figure,
    "replicated",
    "Investment-grade spreads and equation 9.",
    alt="Scaled spread against default probability for four ratings, with the expected-loss line and two square-root curves.",
    results={"g, investment grade": ours.g},
    digits=3,
)
misses_bp = 10_000 * (lgd * theory.scaled_spread(p[ig], ours.g) - spread[ig])
chapter.values(g=f"{ours.g:.3f}", worst_miss=f"{np.ceil(misses_bp.abs().max()):.0f}")

# %% language="markdown"
# ### How many names is that?
#
# Given a price of risk, equation 8 turns $g$ into a number of independent names:
#
# $$N=(R/g)^2. \tag{10}$$
#
# Our $g$ gives $N$ = {{ fitted_names }}. {{ names_reading }} The paper grants that its $N$ looks unrealistic, and answers that defaults come in bursts, perhaps because one failure brings on others. Of 40 investment-grade defaults in 35 years, 24 fell in 2000-02.

# %% tags=["row"]
show_source(theory.effective_names)
names = theory.effective_names(ours.g, price)
his_g = g_eye, quoted["Alternative g"], g_eye_junk
his_names = theory.effective_names(np.array(his_g), price)

# %% tags=["exhibit"]
chapter.table(
    "Text",
    pd.Series(his_names, [f"N at g = {g}" for g in his_g]),
    "derived",
    "Equation 10 at the paper's values of g.",
    part="effective names",
    digits=1,
)
chapter.values(fitted_names=sentences.number(names), names_reading=sentences.names(names))

# %% language="markdown"
# ### Speculative grade
#
# Does one curve serve all ratings? Carried over to B, the investment-grade curve asks for a spread of {{ b_model }}%, and the market paid {{ b_market }}%.
#
# The paper draws a second curve for B and Caa-C. Fitting those two points gives $g$ = {{ g_junk }}. {{ junk_reading }} The paper warns that 0.1, or 25 names, fits almost as well as its 0.05. Ba is in neither fit.

# %% tags=["row"]
speculative = theory.fit_g(p[junk], scaled[junk])
b_spread = lgd * theory.scaled_spread(p["B"], ours.g)

# %% tags=["exhibit"]
figure, ax = plot.axes(PD, SCALED, size=(4.4, 3.6))
curves = {f"g = {g}": partial(theory.scaled_spread, g=g) for g in (g_eye, g_eye_junk)}
figures.ratings(ax, p, scaled, curves)
chapter.figure(
    "Figure 2",
    figure,
    "replicated",
    "All seven ratings, with the paper's two curves.",
    alt="Scaled spread against default probability on logarithmic axes, for seven ratings and two values of g.",
    results={"g, B and Caa-C": speculative.g},
    digits=3,
)
chapter.values(
    b_model=f"{100 * b_spread:.1f}",
    b_market=f"{100 * spread['B']:.1f}",
    g_junk=f"{speculative.g:.3f}",
    junk_reading=sentences.junk(speculative.g, ours.g, price),
)

# %% [markdown]
# **Try it: change the formula.** In `make lab`, the heading over `loss_deviation` opens its file. Make it return `(p * (1 - p)) ** 0.3 / np.sqrt(names)`, save, and choose Run All. Does Figure 1 fit better or worse, and how many names does it now need? Undo the edit afterwards.

# %% language="markdown"
# ## Other measures of risk
#
# ### Downside deviation
#
# A bond portfolio can do only a little better than expected, and much worse. Standard deviation treats the two alike. So start from the probability of exactly $k$ defaults,
#
# $$\Phi_B(k)=\binom{N}{k}p^k(1-p)^{N-k}, \tag{11}$$
#
# and count only the outcomes worse than the mean. That gives the *downside deviation* $d$:
#
# $$d^2=\sum_{k\ge Np}\Phi_B(k)\,(k-Np)^2. \tag{12}$$
#
# Stock returns are taken to be *normal*, the symmetric bell curve. They have half their variance on each side, so their downside deviation is $\sigma_e/\sqrt2$ and its price is $\sqrt2R$. Equation 7 becomes
#
# $$\hat s=p+\sqrt2\,R\,\frac{d}{N}. \tag{13}$$
#
# When defaults are rare, nearly *all* the variance is on the downside. The same spread then needs more names: the paper takes 5 for investment grade, in place of 2.8. {{ downside }}

# %% tags=["row"]
show_source(theory.downside_deviation, theory.downside_spread)
downside_names = [theory.fit_downside_names(p[group], scaled[group], price) for group in (ig, junk)]

# %% tags=["exhibit"]
by_eye = chapter.printed("Figure 3").astype(int)
figure, ax = plot.axes(PD, SCALED, size=(4.4, 3.6))
curves = {f"N = {n}": partial(theory.downside_spread, names=n, price=price) for n in by_eye}
figures.ratings(ax, p, scaled, curves)
chapter.figure(
    "Figure 3",
    figure,
    "replicated",
    "Equation 13 at the paper's two values of N.",
    alt="Scaled spread against default probability on logarithmic axes, with downside-deviation curves for 5 and 100 names.",
    results=dict(zip(by_eye.index, downside_names, strict=True)),
)
chapter.values(downside=sentences.downside(downside_names[0]))

# %% [markdown]
# ### Value at risk
#
# *Value at risk* (VaR) is the loss that is reached only in the worst few years. At a *confidence level* $CL$ of 99%, those are one year in a hundred.
#
# For an investment-grade portfolio the bad event is a single default. At least one happens with probability
#
# $$P_{D\ge1}=1-(1-p)^N. \tag{14}$$
#
# One default is therefore the loss at the confidence level $CL=(1-p)^N$. Less the expected $Np$ defaults, and as a share of the portfolio, it is
#
# $$\mathrm{VaR}_B=\frac{1-Np}{N}. \tag{15}$$
#
# A normal variable stays under $z$ standard deviations above its mean with probability $\Phi(z)$, so $\Phi^{-1}(0.99)=2.33$. The value at risk of stocks at the same level is
#
# $$\mathrm{VaR}_N=\sigma_e\,|\Phi^{-1}(CL)|. \tag{16}$$
#
# Pay $r_e/\mathrm{VaR}_N$ for each unit of $\mathrm{VaR}_B$:
#
# $$\hat s=p+\frac{R\,(1/N-p)}{|\Phi^{-1}(CL)|}. \tag{17}$$
#
# $N$ appears in the loss and in the confidence level, so we solve for it numerically, one rating at a time. The paper finds 18 to 43 names: nearer a real portfolio, but no longer one number for all ratings.

# %% tags=["row"]
show_source(theory.confidence_level, theory.var_spread)
var_table = checks.table_two(p, scaled, price)


# %% tags=["exhibit"]
def from_five_years(p5, spread):
    return checks.table_two(theory.annualise(p5, 5), spread / lgd, price)


coarse = checks.table_two(table_1.loc[PD], table_1.loc[SCALED] * 0.6 / lgd, price)
var_table.loc["N from Table I's rounded rows"] = coarse.loc["Names N"]
printed_names = chapter.printed("Table II").loc["Names N"]
var_table.loc["Level at the printed N (%)"] = 100 * theory.confidence_level(p[ig], printed_names)
chapter.table(
    "Table II",
    var_table,
    "replicated",
    "The number of names at which equation 17 gives the observed spread. The last two rows are our addition.",
    digits=1,
    bounds=rounding_bounds(from_five_years, *rounded),
    rule=ROUNDING,
)

# %% language="markdown"
# ## His check on other data
#
# One year of spreads may be unusual, and $L$ need not be the same for all ratings. So the paper tries ten-year average spreads against Moody's *loss* rates $l=pL$, annualised as in equation 1. Multiply equation 9 by $L$:
#
# $$s=l+g\sqrt{l\,(1-p)\,L}. \tag{18}$$
#
# For small $p$ the paper then writes
#
# $$s\approx l+g\sqrt l. \tag{19}$$
#
# But letting $p\to0$ in equation 18 leaves $g\sqrt{lL}$. Equation 19 has also dropped the factor $\sqrt L$. {{ dropped }} At $g=0.3$, equation 19 misses the investment-grade spreads by {{ miss_19 }} bp on average, and equation 18 by {{ miss_18 }} bp. Fitted afresh, equation 18 gives $g$ = {{ g_long }}, against {{ g }} before.

# %% tags=["row"]
show_source(theory.spread_from_loss, theory.approximate_spread)
loss = theory.annualise(loss5, years=5)
by_18 = theory.spread_from_loss(loss, g_eye, lgd)
by_19 = theory.approximate_spread(loss, g_eye)

# Equation 18 over L is equation 9 again
implied_p = (loss[ig] / lgd).where(loss[ig] < lgd)
refit = theory.fit_g(implied_p, long_spread[ig] / lgd)

# %% tags=["exhibit"]
miss_18, miss_19 = (
    10_000 * (fitted - long_spread)[ig].abs().mean(skipna=False) for fitted in (by_18, by_19)
)
figure, ax = plot.axes(LOSS, "Spread s, 1997-2006 (%)", size=(4.4, 3.6))
curves = {
    f"Equation 19, g = {g}": partial(theory.approximate_spread, g=g) for g in (g_eye, g_eye_junk)
}
curves[f"Equation 18, g = {g_eye}"] = partial(theory.spread_from_loss, g=g_eye, lgd=lgd)
figures.ratings(ax, loss, long_spread, curves)
chapter.figure(
    "Figure 4",
    figure,
    "replicated",
    "Spreads against loss rates. The dashed curve is our addition.",
    alt="Spread against loss rate on logarithmic axes for seven ratings, with the curves of equations 18 and 19.",
    results={
        "Mean miss of equation 18 (bp)": miss_18,
        "Mean miss of equation 19 (bp)": miss_19,
        "Refitted g": refit.g,
    },
)
chapter.values(
    dropped=sentences.dropped_factor(lgd),
    miss_18=sentences.number(miss_18, ".0f"),
    miss_19=f"{miss_19:.0f}",
    g_long=sentences.number(refit.g, ".2f"),
)

# %% tags=["wide"]
table_three = partial(checks.table_three, spread=long_spread, g=g_eye, lgd=lgd)
chapter.table(
    "Table III",
    table_three(loss5),
    "replicated",
    "Loss rates and ten-year average spreads. The last two rows are our addition.",
    digits=2,
    bounds=rounding_bounds(table_three, (loss5, half_3.loc[LOSS5])),
    rule=ROUNDING,
)

# %% language="markdown"
# ## Does it hold up?
#
# ### Other years, other default tables
#
# Four points from one year are few. We try ICE's US indices over {{ ice_years }}, with three tables of default rates: Moody's (his Table I), Moody's loss rates over $L$ (his Table III), and S&P's. Like him, we take a long history as what investors expect.
#
# The weak link is the default table. His rests on 40 investment-grade defaults, perhaps two of them Aaa, and on 35 years that may have been unusually calm. The next two tests [allow for both](#three-errors), and for the years of spreads that we happened to see.
#
# Fitted to these spreads, his model needs $N$ = {{ ice_names }}. {{ ice_reading }}

# %% tags=["row"]
means = indices["means"][p.index]
g_ice = pd.Series({years: theory.fit_g(p[ig], s[ig] / lgd).g for years, s in means.iterrows()})
names_ice = theory.effective_names(g_ice, price)

# %% tags=["hide"]
# His defaults, shared out in proportion to p
safe, risky = p[ig], p.drop(ig)
counts = pd.concat([40 * safe / safe.sum(), 1222 * risky / risky.sum()])

defaults = samples.default_tables(p, loss, sp.frame[5], lgd)
spreads = means.copy()
spreads.loc["his 2005"] = spread
spreads.loc["his decade"] = long_spread
cycle = history["cycle"]["Baa to B"]
bonds = Market(spreads / lgd, defaults, indices.tables, counts, cycle)

# All years first, then each table in each part
whole, *parts = means.index
cases = [("Table I", whole)] if parts else []
cases += product(defaults, parts or [whole])

# %% tags=["exhibit"]
rows = (10_000 * means).T
rows.loc["Fitted g"], rows.loc["Names N"] = g_ice, names_ice
chapter.table(
    None,
    rows,
    "proxy",
    "Mean spreads in bp, and equations 9 and 10 fitted to investment grade.",
    name="index_means",
    digits={**dict.fromkeys(p.index, 0), "Fitted g": 2, "Names N": 1},
    source=indices,
)


def since(variants, periods=indices["means"], last=samples.LAST_YEAR_OF_PAPER):
    """The first variant's estimate among those that start after the paper's sample."""
    later = variants.years.isin(periods.index[periods.start > last])
    return next(iter(variants.estimate[later]), None)


ice_names = rows.loc["Names N", whole]
chapter.values(
    ice_years=whole, ice_names=sentences.number(ice_names), ice_reading=sentences.names(ice_names)
)

# %% language="markdown"
# ### Is expected loss a small part?
#
# First the puzzle itself, by equation 2. We count it as real if expected loss is under half of the spread.
#
# Each line of the figure is one way to measure that, with another rating, default table or period; the top line is our main one. The *placebo* asks how often a world in which loss is exactly half would look as good as ours.
#
# Two harsher tables give {{ long_share }}% and {{ worst_share }}%: Moody's twenty-year rate for 1920-2008, which the [next paper](baa_spread.md) uses, and the worst five years, repeated for ever.
#
# How calm might his 35 years have been? We judge by the swings of Baa, Ba and B defaults together, since a Baa firm is usually downgraded before it fails. Baa's "own swings" are wilder, and stretch the interval to {{ erratic }}%. At the paper's parameters, they would make the verdict *unclear*.


# %% tags=["row"]
def explained_pct(p, scaled):
    return 100 * p[0] / scaled[0]


harsh = defaults.copy()
harsh["20-year rate"] = theory.annualise(0.13228, 20)
harsh["worst years"] = p * history["worst"].multiple["Baa"]
more = [("Table I", "his 2005"), ("20-year rate", whole), ("worst years", whole)]

on_baa = bonds.variants(explained_pct, ["Baa"], cases)
on_a = bonds.variants(explained_pct, ["A"], cases)
on_harsh = replace(bonds, defaults=harsh).variants(explained_pct, ["Baa"], more)
wilder = replace(bonds, cycle=history["cycle"]["Baa"])
erratic = wilder.variants(explained_pct, ["Baa"], cases[:1], "Own swings")

placebo = placebos.on_spreads(bonds, explained_pct, 2 * p[["Baa"]])

# %% tags=["exhibit"]
repeat = erratic.assign(vote=0.0, reason="“own swings” repeats the main estimate")
shares = pd.concat([on_baa, on_a, repeat, on_harsh])
endless = shares.table == "worst years"  # A scenario, so it has no interval.
shares.loc[endless, ["low", "high", "vote"]] = np.nan, np.nan, 0.0
shares.loc[endless, "reason"] = "nobody expects the worst years for ever"
share = chapter.claim(
    "loss_is_small",
    shares,
    placebo,
    "proxy",
    sentence=f"Default costs {shares.estimate.iloc[0]:.0f}% of the US Baa spread over {whole}, where he found 17%. Defaults are rare and his years may have been calm, so it could be {shares.high.iloc[0]:.0f}%.",
    since=since(shares),
    source=indices,
)
chapter.values(erratic=f"{erratic.high.item():.0f}")
long_share, worst_share = shares.estimate.iloc[-2:].map("{:.0f}".format)
chapter.values(long_share=long_share, worst_share=worst_share, share=f"{share.estimate:.0f}")

# %% language="markdown"
# ### Is it a square root?
#
# Free the power in equation 9, and take logarithms:
#
# $$\ln(\hat s-p)=\ln g+b\,\ln\big(p(1-p)\big). \tag{D1}$$
#
# A constant premium has $b=0$, his has $b=1/2$, and one proportional to $p$ has $b=1$. We ask only that $b$ lie between 0.25 and 1: forty defaults could not confirm a much narrower band, even if the law were exact.
#
# Errors in $p$ would flatten an ordinary slope. So we regress the other way round, weigh each rating by its defaults, and invert the slope. A $b$ under a half means that the safest bonds pay more than his law allows. The rows "Aa-Baa" leave out Aaa, in case its bonds are longer.
#
# The appendix tries [rival laws](#against-rival-laws), [default swaps](#default-swaps) and [speculative grade](#beyond-investment-grade).

# %% tags=["row"]
show_source(theory.weighted_exponent)


def with_power(b, baa):
    """Spreads that follow equation D1 exactly."""
    risk = safe * (1 - safe)
    premium = (risk / risk["Baa"]) ** b
    return safe + premium * (baa - p["Baa"])


def power(weights):
    return partial(theory.weighted_exponent, counts=weights)


weighted = power(counts[ig])
more = [("Table I", "his 2005"), ("Table III", "his decade")]
powers = pd.concat(
    [
        bonds.variants(weighted, ig, cases + more),
        bonds.variants(power(counts[ig[1:]]), ig[1:], cases),
        bonds.variants(power(None), ig, cases[:1], "Unweighted"),
    ]
)

baa = bonds.scaled.loc[whole, "Baa"]
drawn = partial(kept, placebos.on_spreads, bonds, weighted)
placebo = pd.concat(drawn(with_power(b, baa), b) for b in (0.25, 1.0))

# %% tags=["exhibit"]
main, on_ice = powers.iloc[0], powers.estimate[powers.years.isin(means.index)]
on_his = powers.estimate[powers.years == "his 2005"].item()
flat = ": the premium grows less than in proportion" if main.high < 1 else ""
half = "includes" if main.low < 0.5 < main.high else "excludes"
half = f"With so few defaults it could be {main.low:z.2f} to {main.high:.2f}, which {half} his 0.5."
root = chapter.claim(
    "square_root",
    powers,
    placebo,
    "proxy",
    sentence=f"His own spreads give a power of {on_his:.2f}. US indices give {main.estimate:.2f}{flat}. {half}",
    note=f"Across default tables and periods, the indices give {sentences.spread_of(on_ice)}.",
    since=since(powers),
    source=indices,
)
chapter.values(b=f"{main.estimate:.2f}", b_his=f"{on_his:.2f}", half=half)

# %% language="markdown"
# ### Do defaults cluster enough?
#
# So far $N$ came from spreads. It can also be counted, from defaults alone.
#
# Give each of $n$ names the value 1 if it defaults and 0 if not, and let each pair have the *default correlation* $\rho$. The variance of their sum is $n$ terms of $p(1-p)$ and $n(n-1)$ terms of $\rho\,p(1-p)$. So they are as risky as $N$ independent names, where
#
# $$N=\frac{n}{1+(n-1)\rho}. \tag{D2}$$
#
# For very many names the default rate has the variance $\rho\,p(1-p)$, so Moody's yearly rates reveal $\rho$. We hold fifty names, his typical portfolio.
#
# He needs 2.8 names for investment grade and 100 for B. Fewer names mean more risk. Fifty Baa bonds were as safe as {{ seen }} independent ones, and fifty B bonds as {{ seen_b }}.

# %% tags=["row"]
show_source(theory.implied_correlation, correlation.independent_names)
clustering = history["correlation"]
rho = clustering.groupby("rating").estimate.first()
own_g = (scaled - p) / theory.loss_deviation(p, 1)
needed = own_g.apply(theory.effective_names, price=price)
seen = correlation.independent_names(50, rho)

# %% tags=["exhibit"]
columns = {"Spreads need": needed, "50 names had": seen, "All issuers had": 1 / rho}
chapter.table(
    None,
    pd.DataFrame(columns).loc[p.index[1:-1]],
    "proxy",
    "Independent names: as his spreads need them, and as defaults have shown them.",
    name="names_seen",
    digits=1,
    source=history,
)
chapter.values(seen=f"{seen['Baa']:.0f}", seen_b=f"{seen['B']:.0f}")

# %% language="markdown"
# ### A handful of names?
#
# We count fewer than ten as a handful, and try other ratings, periods and portfolios. Counting five years at a time allows for runs of bad years.
#
# Two things speak for him. The risk of {{ seen }} names explains {{ earned }}% of the premium by standard deviation, but {{ var_share }}% of Baa's by value at risk. And a record can miss what investors fear. {{ disaster }} But he argues from the clustering that was seen.
#
# Defaults are not a portfolio's only risk, either. Bond prices move together, and the closing chapter [counts names from returns](closing.md#how-many-issuers-are-enough). There he is nearly right about the number, but not about its cause.


# %% tags=["row"]
def names_from(rho, held):
    # More correlation means fewer names
    ends = rho[["estimate", "high", "low"]]
    found = correlation.independent_names(held, ends)
    return found.set_axis(ENDS, axis=1)


tried = clustering[clustering.rating.isin(ig)]
few = names_from(tried, 50)
for held in (20, 100):
    few.loc[f"Baa, {held} names held"] = names_from(tried, held).iloc[0]
placebo = names_from(history["placebo"], 50)

# %% tags=["exhibit"]
earned = 100 * np.sqrt(names / seen["Baa"])
calm = history["placebo"].defaults[placebo.estimate >= seen["Baa"]]
as_calm = f"The interval reflects only the years seen. Were ten names the truth, {len(calm) / len(placebo):.0%} of histories would look as safe"
as_calm += f", though with {calm.mean():.0%} as many defaults as Moody's saw." if len(calm) else "."
handful = chapter.claim(
    "few_names",
    few,
    placebo,
    "proxy",
    sentence=f"His spreads need a portfolio as risky as {sentences.number(names)} independent bonds. Judged by {tried.years.iloc[0]} defaults, fifty Baa bonds are as safe as {seen['Baa']:.0f} independent ones, which explains {earned:,.0f}% of the premium. History may miss rare disasters.",
    since=next(iter(few.estimate[: len(tried)][tried.start > 2004]), None),
    note=as_calm,
    source=history,
)
by_var = theory.var_spread(p["Baa"], seen["Baa"], price)
chapter.values(
    earned=f"{earned:,.0f}",
    var_share=f"{100 * (by_var - p['Baa']) / (scaled - p)['Baa']:,.0f}",
    disaster=sentences.disaster(p["Baa"], (50 / names - 1) / 49),
)
issuers = read_recorded("closing", "issuers")["issuers"]
baa_risk = issuers.query("sample == 'All bonds' and rating == 'Baa'").set_index("quantity").estimate
chapter.values(
    by_returns=f"{(baa_risk['One issuer (%)'] / baa_risk['All issuers (%)']) ** 2:.0f}",
    from_defaults=format(baa_risk["Default's share (%)"], ".0f"),
)
best_known = {
    "Expected loss (% of the Baa spread)": share,
    "Power of default probability": root,
    "Independent names (ours from defaults)": handful,
}
rows = {label: [f.paper, f.estimate, f.low, f.high] for label, f in best_known.items()}
chapter.headlines(
    pd.DataFrame(rows, ["paper", *ENDS]).T, source=indices if indices.recorded else history
)

# %% language="markdown"
# ## Where we differ and why
#
# Number-by-number comparisons are in the [appendix](#printed-against-ours).

# %% [markdown] tags=["difference"]
# **Table II has whole numbers, and we solve exactly.** The solutions are sensitive to the two-digit inputs. We start from the five-year probabilities. At the paper's parameters, starting from the rounded annual rows of Table I comes closer to its 43, 32, 26 and 18, and is probably what it did.

# %% [markdown] tags=["difference"]
# **Equation 19 drops a factor.** It should read $s\approx l+g\sqrt{lL}$. At the paper's $L$ of 0.6, Figure 4 therefore shares its values of $g$ with Figure 2 but not its model.

# %% [markdown] tags=["difference"]
# **The paper fits by eye, and we by least squares.** It says so of $g=0.3$, and gives no method for its other round values. Figures 1 to 4 draw the paper's values of $g$ and $N$. The numbers under Figures 1 to 3 are our fits to the same points.

# %% language="markdown"
# ## Takeaways
#
# - **The puzzle.** Expected loss is 17% of the Baa spread in the paper, and {{ share }}% on US indices over {{ ice_years }}.
# - **The shape.** One square-root curve covers the rest for his four investment-grade ratings. Left free, the power is {{ b_his }} on his spreads and {{ b }} on ours. {{ half }}
# - **The cause.** Spreads reveal only $g=R/\sqrt N$, so "three names" restates the size of the premium. Counted from defaults, fifty Baa bonds are as safe as {{ seen }} independent names, which explains {{ earned }}% of that premium.
# - **What will not diversify** is the swing in prices. On [real bonds of 1973-98](closing.md#how-many-issuers-are-enough), all Baa issuers together were as risky as {{ by_returns }} independent names, near his figure. But defaults made only {{ from_defaults }}% of the variance of a hundred of them. Later chapters take up that market risk, and taxes and liquidity.
#
# ## Exercises

# %% tags=["exercise-setup"]
import numpy as np

from credit_lib.finance import correlation
from credit_lib.papers.diversification import theory

# Kuhlen's Table I for Aaa to Baa, as decimals
printed = chapter.printed("Table I").loc[:, "Aaa":"Baa"] / 100
five_year_chances = printed.loc["Five-year default probability (%)"]
market_spreads = printed.loc["Spread s (%)"]

# %% [markdown] tags=["exercise"]
# **By hand.** A bond defaults with probability `chance` a year, and then loses half its value. Investors hold `held_names` independent names and ask a price of risk of 0.5. By equation 7, which gives the spread per unit of loss, what is its spread in bp?

# %% tags=["given"]
chance = 0.01  # 0.002 to 0.03 by 0.001
held_names = 25  # 10 to 60 by 1

# %% tags=["answer"]
chapter.answer("by_hand", None)  # The spread, in bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Equation 8 gives $g$, and equation 9 the scaled spread. Multiply that by $L=0.5$.

# %% tags=["solution"]
# Solution
by_hand = 0.5 * theory.scaled_spread(chance, g=0.5 / np.sqrt(held_names))
chapter.solution("by_hand", 10_000 * by_hand, tolerance=0.5)

# %% [markdown] tags=["exercise"]
# **Where the puzzle fades.** Use equation 9 to write the explained share $e=p/\hat s$ in terms of $p$ and $g$. With $g$ = `market_g`, at what default probability does expected loss make up the share `loss_share` of the spread?

# %% tags=["given"]
market_g = 0.3  # 0.15 to 0.45 by 0.01
loss_share = 0.5  # 0.3 to 0.7 by 0.05

# %% tags=["answer"]
chapter.answer("puzzle_fades", None)  # The annual default probability, in percent

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Dividing through by $p$ gives $1/e=1+g\sqrt{(1-p)/p}$. So the odds of default, $p/(1-p)$, are $\big(ge/(1-e)\big)^2$.

# %% tags=["solution"]
# Solution
odds = (market_g * loss_share / (1 - loss_share)) ** 2
chapter.solution("puzzle_fades", 100 * odds / (1 + odds), tolerance=0.05)

# %% [markdown] tags=["exercise"]
# **Twice the names.** Show that the downside deviation $d$ of equation 12, with $\Phi_B$ from equation 11, tends to $\sigma_D=\sqrt{Np(1-p)}$ as $p\to0$ and to $\sigma_D/\sqrt2$ as $Np$ grows. What does each limit mean for the $N$ of equation 13, beside that of equation 7? Then find $d$ for `pool_size` names that default with probability `pool_chance`.

# %% tags=["given"]
pool_size = 40  # 10 to 100 by 1
pool_chance = 0.02  # 0.005 to 0.05 by 0.005

# %% tags=["answer"]
chapter.answer("downside", None)  # The downside deviation, in defaults

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# When $Np<1$ the only outcome better than the mean is $k=0$, and it adds at most $(Np)^2$ to a variance of about $Np$. So $d\to\sigma_D$, and equation 13 is equation 7 with $\sqrt2R$ for $R$: the implied $N$ doubles. When $Np$ is large the binomial is nearly symmetric, $d\to\sigma_D/\sqrt2$, and the two equations agree.

# %% tags=["solution"]
# Solution
chapter.solution("downside", theory.downside_deviation(pool_chance, pool_size), tolerance=0.005)

# %% [markdown] tags=["exercise"]
# **Count the names.** You hold `firm_count` firms that each default with probability 1.68%, as Ba firms do. Their asset returns are $\sqrt a\,Z+\sqrt{1-a}\,\varepsilon_i$, with $a$ = `asset_rho`. Both terms are standard normal; all firms share the year's $Z$. A firm defaults when its return is in the lowest 1.68%. How many independent names are they worth? Use equation D2 and equation D3, in which $p_2$ is the chance that two given firms both default, or simulate a few million years.

# %% tags=["given"]
firm_count = 80  # 40 to 200 by 5
asset_rho = 0.2  # 0.05 to 0.3 by 0.01

# %% tags=["answer"]
chapter.answer("count_names", None)  # The effective number of names

# %% tags=["solution"] magic_args="Solution" language="markdown"
# A firm defaults when its return is below $\Phi^{-1}(p)$, so $p_2$ is a bivariate normal probability. To simulate, note that once $Z$ is known the firms are independent, so each year's count is one binomial draw. Equation 4 then turns the variance of the default rate into $N$.

# %% tags=["solution"]
# Solution
pair_rho = correlation.default_correlation(0.0168, asset_rho)
chapter.solution("count_names", correlation.independent_names(firm_count, pair_rho), tolerance=0.3)

# %% [markdown] tags=["exercise"]
# **Try to break a claim.** The square root of 2005 rests on a handful of defaults. Suppose that the five-year Aaa default probability is really `aaa_five_years`, and that `other_costs_bp` of every spread pays for tax and illiquidity. Take the rest from `five_year_chances` and `market_spreads`, make the chances annual by equation 1, and let $\hat s=s/0.6$. Fit equation D1 to the four ratings by ordinary least squares. What is the exponent $b$? Which way does each change move it?

# %% tags=["given"]
aaa_five_years = 0.0005  # 0.0002 to 0.002 by 0.0001
other_costs_bp = 10  # 2 to 22 by 1

# %% tags=["answer"]
chapter.answer("break_the_root", None)  # The exponent

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# A safer Aaa stretches the horizontal axis and lowers the exponent. A constant cost takes most, in proportion, from the smallest premium, and raises it. So an exponent near a half can be made or unmade by things that the model leaves out.

# %% tags=["solution"]
# Solution
new_p = theory.annualise(five_year_chances.mask(printed.columns == "Aaa", aaa_five_years), 5)
new_premium = (market_spreads - other_costs_bp / 10_000) / 0.6 - new_p
chapter.solution("break_the_root", theory.exponent(new_p, new_premium), tolerance=0.005)

# %% language="markdown"
# ## Appendix
#
# ### All six claims

# %% tags=["wide"]
chapter.claims()

# %% language="markdown"
# ### Three errors
#
# Each interval on spreads is the middle 95% of 1,000 values, with three errors drawn for each. A placebo adds the same errors to spreads that lie exactly on the claim's boundary.
#
# - **The count.** A rate that rests on $k$ defaults is off by a factor whose logarithm has the deviation $1/\sqrt k$. The paper does not say how its 40 and 1,222 defaults divide among ratings. We share them in proportion to the rates, and use those counts for every table.
# - **The cycle.** All rates are high or low together. We draw 35 years from Moody's record in blocks of ten, and compare their default rate with the whole record's, averaging over Baa, Ba and B. Baa's record alone has no default from 1941 to 1969, so some of its draws are far calmer than his years, which include 2000-02. It also holds the counting error, which would then enter twice. We saw both results before choosing.
# - **The years.** Mean spreads are uncertain, the more so because one year resembles the last.

# %% tags=["row"]
luck = np.exp(1.96 / np.sqrt(counts))
calm_35, stormy_35 = cycle.quantile([0.025, 0.975])

# %% tags=["exhibit"]
chapter.table(
    None,
    pd.DataFrame({"Defaults counted": counts, "Rate may be off by a factor of": luck}),
    "derived",
    "The counting error, at 95%.",
    name="counting_error",
    digits=1,
    note=f"The cycle multiplies all the rates by a further {calm_35:.2f} to {stormy_35:.2f}.",
)

# %% language="markdown"
# ### What correlation would do it?
#
# To judge a default correlation $\rho$, let a firm default when the return on its assets, a normal variable, falls low enough. The *asset correlation* of two such returns sets the chance $p_2$ that both firms fail, and
#
# $$\rho=\frac{p_2-p^2}{p(1-p)}. \tag{D3}$$
#
# Rare events are far less correlated than the returns behind them. An asset correlation of 0.2 gives Baa a default correlation of {{ mild_rho }}, and leaves 100 names as good as {{ mild_names }}. {{ needed }}

# %% tags=["row"]
show_source(correlation.default_correlation)
held = 100
rho_needed = (held / names - 1) / (held - 1)
assets = {r: correlation.asset_correlation(p[r], rho_needed) for r in ig}
mild = correlation.default_correlation(p[ig], 0.2)
mild_names = correlation.independent_names(held, mild)

# %% tags=["exhibit"]
possible = 0 < rho_needed < 1
rows = {
    "Default correlation needed": pd.Series(rho_needed if possible else np.nan, ig),
    "Asset correlation needed": pd.Series(assets),
    "Default correlation if assets have 0.2": mild,
    "Effective names in that case": mild_names,
}
chapter.table(
    None,
    pd.DataFrame(rows).T,
    "replicated",
    f"What makes {held} names behave like {sentences.number(names)}.",
    name="correlation",
    digits=dict(zip(rows, (2, 2, 3, 0), strict=True)),
)
chapter.values(
    needed=sentences.correlation_needed(names, rho_needed, assets["Baa"]),
    mild_rho=f"{mild['Baa']:.3f}",
    mild_names=f"{mild_names['Baa']:.0f}",
)

# %% language="markdown"
# ### Against rival laws
#
# A law can miss and still be the best of its size. Three rivals also have one parameter. The premium might be *constant*, like a charge for illiquidity. It might be *proportional* to $p$. Or it might pay for market risk, as in *Merton's* model, where investors move each firm's five-year default point by the same $\lambda$:
#
# $$q_5=\Phi\big(\Phi^{-1}(p_5)+\lambda\big). \tag{D4}$$
#
# Then $\hat s$ is $q_5$ made annual by equation 1. We set $\lambda$ to the mean of the four ratings' own values.
#
# A law's *miss* is the deviation across ratings of the logarithm of actual over fitted premium, in percent. The main contest is with the constant. A power of 0.25 lies halfway between the two, and is the placebo.
#
# A win over Merton's model says little. Were that model exact, miscounted defaults would still let the square root beat it {{ false_wins }} of the time, by the [fits below](#a-second-parameter).


# %% tags=["row"]
def merton_premium(p, scaled):
    own = norm.isf((1 - scaled) ** 5) - norm.isf((1 - p) ** 5)
    return theory.merton(p, own.mean(axis=0)) - p


rivals = {
    "Constant": lambda p, scaled: 1,
    "Proportional": lambda p, scaled: p,
    "Merton": merton_premium,
}


def lead(p, scaled, rival):
    laws = theory.loss_deviation(p, 1), rivals[rival](p, scaled)
    root, other = (np.log((scaled - p) / law).std(axis=0) for law in laws)
    return 100 * (root - other)


contests = pd.concat(bonds.variants(partial(lead, rival=name), ig, cases, name) for name in rivals)
placebo = placebos.on_spreads(bonds, partial(lead, rival="Constant"), with_power(0.25, baa))

# %% tags=["exhibit"]
wins = (contests.estimate < 0).groupby(contests.label).agg(sentences.how_many)
close = contests.low.iloc[0] < 0 < contests.high.iloc[0]
limit = " Default rates are too uncertain to tell it from a constant." if close else ""
rivalry = chapter.claim(
    "beats_rivals",
    contests,
    placebo,
    "proxy",
    sentence=f"The square root fits better than a proportional premium in {wins['Proportional']} cases, than Merton's model in {wins['Merton']}, and than a constant in {wins['Constant']}.{limit}",
    since=since(contests),
    source=indices,
)

# %% language="markdown"
# ### Beyond investment grade
#
# For speculative grade he finds a $g$ one sixth as large. We fit both, with and without Ba, and divide.
#
# His measure of risk counts defaults alone. A low ratio does not say that junk bonds earn less for each unit of the volatility of their returns.


# %% tags=["row"]
def fitted_g(p, scaled):
    risk = theory.loss_deviation(p, 1)
    return (risk * (scaled - p)).sum(axis=0) / (risk**2).sum(axis=0)


def g_ratio(p, scaled):
    return fitted_g(p[4:], scaled[4:]) / fitted_g(p[:4], scaled[:4])


ratios = pd.concat(
    bonds.variants(g_ratio, ig + group, cases, f"{group[0]}-Caa") for group in (junk, ["Ba", *junk])
)
one_g = theory.scaled_spread(p[ig + junk], g_ice[whole])
placebo = placebos.on_spreads(bonds, g_ratio, one_g)

# %% tags=["exhibit"]
lower = chapter.claim(
    "junk_earns_less",
    ratios,
    placebo,
    "proxy",
    sentence=f"For each unit of default risk, speculative grade earned {ratios.estimate.iloc[0]:z.2f} times the premium of investment grade over {whole}, where he found 0.17. Risk here means defaults alone, not swings in price.",
    since=since(ratios),
    source=indices,
)

# %% language="markdown"
# ### Default swaps
#
# A credit default swap (CDS) has one maturity for every rating, and no coupon to be taxed. If the law is about default risk, it should show there too.
#
# We take each year's median five-year rate for each rating with ten firms or more, and average over the years that have three investment-grade ratings. Each agency's ratings go with its own default tables. {{ panel_limits }}

# %% tags=["hide"]
agencies = {"rating": ["Table I", "Table III"], "rating_sp": ["S&P"]}
rates, firms, quotes = {}, {}, {}
for agency, name, whose in (
    ("rating", "swap_means", "Moody's"),
    ("rating_sp", "swap_means_sp", "S&P"),
):
    found = years = None
    if swaps:
        rates[agency] = medians = samples.swap_rates(swaps.frame, agency, fewest_firms=10)
        if len(medians):
            firms[agency] = samples.fewest_firms(swaps.frame, agency, medians)
            found = records.spread_moments(medians[ig], medians.index[(len(medians) - 1) // 2])
            found, years = (
                found and records.with_firms(found, firms[agency]),
                samples.span(medians),
            )
    quotes[agency] = moments(
        name, found, f"Median CDS rates of US firms by {whose} rating, {years}"
    )
# A claim is recorded or live as a whole.
quotes = {agency: q for agency, q in quotes.items() if q.recorded == quotes["rating"].recorded}

# %% tags=["row"]
markets, found = {}, []
for agency, medians in quotes.items():
    cds = medians["means"].filter(ig) / lgd
    market = markets[agency] = Market(cds, defaults, medians.tables, counts, cycle)
    group, tables = list(cds), agencies[agency]
    found.append(market.variants(power(counts[group]), group, product(tables, cds.index)))
swap_powers = pd.concat(found)

cds = markets["rating"].scaled.iloc[0]
drawn = partial(kept, placebos.on_spreads, markets["rating"], power(counts[cds.index]))
placebo = pd.concat(drawn(with_power(b, cds["Baa"])[cds.index], b) for b in (0.25, 1.0))

# %% tags=["exhibit"]
on_swaps = chapter.claim(
    "square_root_cds",
    swap_powers,
    placebo,
    "proxy",
    sentence=f"In default swaps the premium grows as the {swap_powers.estimate.iloc[0]:z.2f} power of default probability, or {sentences.spread_of(swap_powers.estimate)} by default table and period. It rests on {len(cds)} ratings and the same few defaults.",
    since=since(swap_powers, quotes["rating"]["means"]),
    source=quotes["rating"],
)
if quotes["rating"].recorded:
    limits = "The recorded panel leans to survivors, and has too few Aaa firms."
    limits += " Your panel has too few years or firms, and is not used." if swaps else ""
chapter.values(panel_limits=limits if quotes["rating"].recorded else "")

# %% language="markdown"
# ### How well is N known?
#
# Plain least squares listens mostly to Baa, the largest spread. Dividing each point by its risk $\sqrt{p(1-p)}$ gives the ratings equal say; the estimate is then the mean of their own values of $g$.
#
# Both fits come with a 95% interval, and equation 10 carries it over to $N$: from {{ n_low }} to {{ n_high }} on the plain fit.
#
# Read those intervals as a measure of how closely four points follow a curve. They leave out the error in the default rates, which rest on 40 defaults, and any doubt about $R$, whose square multiplies $N$.

# %% tags=["row"]
equal_say = 1 / theory.loss_deviation(p[ig], 1)
fits = {"Plain": ours, "Equal say": theory.fit_g(p[ig], scaled[ig], equal_say)}
# A higher g means fewer names
implied = {
    name: theory.effective_names(np.array([f.g, f.high, f.low]), price) for name, f in fits.items()
}

# %% tags=["exhibit"]
chapter.table(
    None,
    pd.DataFrame(
        {name: [f.g, f.low, f.high, *implied[name]] for name, f in fits.items()},
        index=["g", "g, low", "g, high", "N", "N, low", "N, high"],
    ),
    "replicated",
    "Two fits to the investment-grade spreads, with 95% intervals.",
    name="fits",
    ids={("N", "Plain"): "fitted_names.investment"},
)
chapter.values(
    n_low=sentences.number(implied["Plain"][1]), n_high=sentences.number(implied["Plain"][2])
)

# %% language="markdown"
# ### Year by year
#
# The figure fits each year alone, by ordinary least squares. For bonds the power runs from {{ b_range }}, and $g$ from {{ g_range }}.
#
# With default rates held at their long-run values, the model can explain a general widening only by worse diversification or a higher price of risk. In a recession investors surely expect more defaults too, and $g$ absorbs that.

# %% tags=["row"]
show_source(estimates.exponents, estimates.yearly_g)
printed_spreads = pd.DataFrame({"Table I": spread, "Table III": long_spread})
bond_years = ice and kept(released.bond_study, yearly_spreads, printed_spreads, defaults, lgd)
swap_years = swaps and kept(released.swap_study, rates, defaults, lgd)


# %% tags=["exhibit"]
def each_year(name, found, what):
    years = found and samples.span(found["by year"])
    follows = ("equity_premium", "equity_volatility")
    return chapter.estimates(name, found, data=f"{what}, {years}", follows=follows)


bond_years = each_year("bonds", bond_years, "ICE's US spreads by rating")
swap_years = swap_years and records.with_firms(swap_years, min(firms.values()))
swap_years = each_year("swaps", swap_years, "Median CDS rates of US firms by rating")
paths = {"Bonds": bond_years["by year"]}
if bond_years.recorded == swap_years.recorded:
    paths["Swaps"] = swap_years["by year"]
g_path = paths["Bonds"].g
figure, panels = plot.axes(rows=2, size=(4.4, 3.6), sharex=True)
figures.by_year(*panels, paths, g_eye)
chapter.figure(
    None,
    figure,
    "proxy",
    "Investment grade, with Table I's default rates.",
    name="by_year",
    alt="The fitted exponent and the fitted g in each year, with level lines at the paper's values.",
    results={"Lowest g": g_path.min(), "Highest g": g_path.max()},
    note=f"Swaps: {swap_years.data}." if "Swaps" in paths else "",
    source=bond_years,
)
chapter.values(
    b_range=sentences.spread_of(paths["Bonds"].Exponent), g_range=sentences.spread_of(g_path)
)

# %% language="markdown"
# ### A second parameter
#
# Here each law is fitted to each year's four spreads, and its miss is its typical error in percent of the spread. The first four laws have one parameter and the rest two. A constant plus a proportional premium owes nothing to diversification: compare it with a constant plus a square root.

# %% tags=["row"]
show_source(theory.miss)

# %% tags=["exhibit"]
caption = "Each law's miss on bonds, with Table I's default rates."
chapter.table(
    None, bond_years["misses"], "proxy", caption, name="bond_misses", digits=0, source=bond_years
)
chapter.values(false_wins=f"{bond_years['false wins'].share.item():.0%}")

# These go to results.csv alone. The swaps' are never recorded, so three firms make a median.
undrawn = {"bond_slopes": bond_years["slopes"].T} if not bond_years.recorded else {}
thin = swaps and {agency: samples.swap_rates(swaps.frame, agency) for agency in agencies}
if thin := thin and kept(released.swap_study, thin, defaults, lgd):
    undrawn |= {"swap_misses": thin["misses"], "swap_slopes": thin["slopes"].T}
for name, table in undrawn.items():
    chapter.table(None, table, "proxy", "Fits to yearly spreads.", name=name, shown=False)

# %% language="markdown"
# ### Slopes on his spreads
#
# Equation D1 by ordinary least squares, for the premium and for the whole spread. The [closing chapter](closing.md) sets these slopes beside that of Berndt and others.

# %% tags=["row"]
curves = pd.DataFrame({"His 2005": spread / 0.6, "One g for all": theory.scaled_spread(p, g_eye)})
slopes = curves.apply(partial(estimates.slopes, p))

# %% tags=["exhibit"]
chapter.table(None, slopes, "replicated", "Slopes at his L of 0.6.", name="slopes", digits=2)

# %% language="markdown"
# ### A second root
#
# The premium in equation 17 does not keep falling as $N$ grows. The confidence level sinks towards 50%, where the value at risk of stocks is zero and its price infinite. The curve turns back up and can cross the observed spread again.
#
# {{ second_root }} Such a root comes from dividing by almost zero, and says nothing about diversification. Nor does the one that the absolute value creates below 50%. Table II takes the smallest.
#
# The same trouble confines the method to investment grade. Twenty Ba names already bring the confidence level down to {{ ba_level }}%.

# %% tags=["row"]
show_source(theory.var_roots)
roots = theory.var_roots(p["Baa"], scaled["Baa"], price)
ba_level = theory.confidence_level(p["Ba"], names=quoted["Names in the Ba example"])

# %% tags=["exhibit"]
figure, ax = plot.axes("Number of names N", SCALED, size=(4.4, 2.9))
figures.var_curve(ax, p["Baa"], scaled["Baa"], price, roots)
chapter.figure(
    None,
    figure,
    "replicated",
    "The Baa spread that equation 17 asks for.",
    name="var_roots",
    alt="A U-shaped curve of required spread against the number of names, with the observed spread as a level line.",
    results={"first": roots[0], "second": roots[1], "observed": 100 * scaled["Baa"]},
)
chapter.table(
    "Text",
    {"Confidence level for 20 Ba names (%)": 100 * ba_level},
    "derived",
    "Equation 14 below investment grade.",
    part="value at risk",
    digits=1,
)
second_root = sentences.second_root(p["Baa"], roots[1])
chapter.values(ba_level=f"{100 * ba_level:.0f}", second_root=second_root)

# %% [markdown] tags=["difference"]
# **One word in section IV.** The text says that the *sub*-investment-grade data are well described with $N=5$. The same sentence gives $N=100$ to B and Caa-C, and at the paper's parameters the curve for $N=5$ in Figure 3 passes through Aaa to Baa. Investment grade appears to be meant.

# %% [markdown]
# ### The paper's arithmetic
#
# The price of risk, from the parameters and from the historical moments that the paper quotes; and the share of defaults that fell in 2000-02.

# %% tags=["row"]
historical = quoted["Historical equity premium (%)"] / quoted["Historical equity volatility (%)"]
clustered = {
    grade: quoted[f"Defaults in 2000-02, {grade}"] / quoted[f"Defaults in 1970-2004, {grade}"]
    for grade in ("investment", "speculative")
}

# %% tags=["exhibit"]
prices = {"R, as assumed": price, "R, world stocks 1900-2005": historical}
chapter.table("Text", prices, "derived", "The price of risk.", part="price of risk", digits=3)
chapter.table(
    "Text",
    {f"{grade.capitalize()} grade (%)": 100 * share for grade, share in clustered.items()},
    "derived",
    "Defaults of 2000-02 as a share of those of 1970-2004.",
    part="clustering",
    digits=1,
)

# %% language="markdown"
# ### Printed against ours
#
# {{ verdict }}

# %% tags=["wide"]
chapter.scorecard()
chapter.differences()
chapter.values(
    verdict="The parameters are not the paper's, so its numbers stand beside ours and are not judged."
    if chapter.changed
    else chapter.tally_in_words()
)
