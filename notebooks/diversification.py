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
# # Too few names to diversify
#
# A replication of {cite:t}`kuhlen`, *Imperfect Portfolio Diversification as the Cause for the Credit Spread Puzzle*, an undated working paper.
#
# ## Question and answer
#
# In 2005 a Baa bond paid {{ baa_spread }} basis points (bp) a year more than a government bond. Its expected loss from default was {{ baa_loss }} bp. What were the other {{ baa_premium }} bp for?
#
# Kuhlen's answer is that nobody suffers exactly the expected loss. A portfolio of a few dozen bonds suffers no default in most years and several in a bad one, and its owner wants to be paid for that uncertainty. If each unit of risk earns what it does in the stock market, the premium grows with the *square root* of the default probability.
#
# That one-parameter curve passes within {{ worst_miss }} bp of all four investment-grade spreads. It fits only if a portfolio behaves like **{{ fitted_names }} independent names**, a *name* being one borrower. Much of this chapter is about how to read that number.
#
# By the end you should be able to:
#
# - split a spread into expected loss and premium;
# - price undiversified default risk by standard deviation, downside deviation and value at risk;
# - turn an "effective number of names" into a default correlation, and judge whether it is believable.
#
# ## Parameters

# %% tags=["parameters"]
lgd = 0.6
equity_premium = 0.1
equity_volatility = 0.2

# %% tags=["wide"]
import numpy as np
import pandas as pd

from credit_lib.finance import correlation
from credit_lib.papers.diversification import fit, model
from credit_lib.provenance import Source
from credit_lib.report import Chapter, plot, rounding_bounds, show_source

chapter = Chapter("diversification", globals())

# %% [markdown]
# ## Data
#
# The paper prints all the data that it uses, so its exhibits can be *replicated*: we start from its own inputs. Default and loss rates are Moody's, and spreads are those of Merrill Lynch bond indices, net of the value of any right to repay early. They are shown in italics in Tables I and III. We know them only as rounded, and the tolerances allow for that.

# %% tags=["wide"]
chapter.sources(
    Source("Five-year default probabilities by rating (Moody's)", "printed", "1970-2004"),
    Source("Five-year credit loss rates by rating (Moody's)", "printed", "1982-2006"),
    Source("Average spreads by rating (Merrill Lynch)", "printed", "2005, and 1997-2006"),
)
table_1, half_1 = chapter.printed("Table I") / 100, chapter.rounding("Table I") / 100
table_3, half_3 = chapter.printed("Table III") / 100, chapter.rounding("Table III") / 100
quoted = chapter.printed("Text", "Inputs")
PD5, SPREAD, LOSS5 = "Five-year default probability (%)", "Spread s (%)", "Five-year loss rate (%)"
p5, spread = table_1.loc[PD5], table_1.loc[SPREAD]
loss5, long_spread = table_3.loc[LOSS5], table_3.loc[SPREAD]
ig, junk = ["Aaa", "Aa", "A", "Baa"], ["B", "Caa-C"]
g_eye, g_eye_junk = chapter.printed("Figure 1").item(), chapter.printed("Figure 2").item()
rounded = (p5, half_1.loc[PD5]), (spread, half_1.loc[SPREAD])
ROUNDING = "half the last printed digit, plus what rounding of the printed inputs can do"


def shown(value, form=".1f"):
    if not np.isfinite(value):
        return "undefined"
    return format(value, ".2g" if value < 1 else form)


def rating_chart(x, y, xlabel, ylabel, log=True):
    """The ratings as labelled dots, above the line where a spread only covers the loss."""
    figure, ax = plot.axes(xlabel, ylabel, size=(4.4, 3.6))
    grid = (
        np.geomspace(x.min() / 2, x.max() * 2, 120) if log else np.linspace(0, x.max() * 1.15, 200)
    )
    ax.plot(100 * grid, 100 * grid, ":", color=plot.GREY, label="Expected loss alone")
    ax.plot(100 * x, 100 * y, "o", color=plot.BLACK, ms=4.5, zorder=5)
    for rating in x.index:
        at = (100 * x[rating], 100 * y[rating])
        above = log and rating not in junk
        offset = (-3, 13 if rating == "Ba" else 6) if above else (6, -12)
        ax.annotate(rating, at, offset, textcoords="offset points", ha="right" if above else "left")
    if log:
        ax.set(xscale="log", yscale="log")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_formatter("{x:g}")
    return figure, ax, grid


# %% [markdown]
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
show_source(model.annualise, model.explained_fraction)
p = model.annualise(p5, years=5)
scaled = spread / lgd
explained = model.explained_fraction(p, spread, lgd)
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
def table_one(p5, spread):
    p = model.annualise(p5, 5)
    rows = {
        PD5: p5,
        "Annual default probability p (%)": p,
        "Loss given default L (%)": pd.Series(lgd, p.index),
        SPREAD: spread,
        "Spread per unit of loss s/L (%)": spread / lgd,
        "Explained fraction e (%)": model.explained_fraction(p, spread, lgd),
    }
    return 100 * pd.DataFrame(rows).T


chapter.table(
    "Table I",
    table_one(p5, spread).round(10),
    "replicated",
    "Default rates and spreads by rating.",
    digits=2,
    bounds=rounding_bounds(table_one, *rounded),
    rule=ROUNDING,
)
chapter.values(
    baa_spread=f"{10_000 * spread['Baa']:.0f}",
    baa_loss=f"{loss_bp['Baa']:.0f}",
    baa_premium=f"{premium_bp['Baa']:.0f}",
    e_aaa=f"{100 * explained['Aaa']:.0f}",
    e_baa=f"{100 * explained['Baa']:.0f}",
    e_caa=f"{100 * explained['Caa-C']:.0f}",
)

# %% [markdown]
# ## A premium for unexpected loss
#
# ### The risk and its price
#
# Hold $N$ bonds in equal amounts, and let each default independently with probability $p$. Work per unit of loss, as if $L=1$. The paper writes $y$ for the government yield and $r$ for the portfolio's expected return, which is
#
# $$r=y+\hat s-p. \tag{3}$$
#
# The number of defaults $D$ is *binomial*: each bond adds 1 with probability $p$, and so adds $p(1-p)$ to the variance, making $\sigma_D^2=Np(1-p)$. The portfolio loses $D/N$, so its return has the standard deviation
#
# $$\sigma_r=\frac{\sigma_D}{N}=\sqrt{\frac{p(1-p)}{N}}. \tag{4}$$
#
# What does a unit of standard deviation earn? The paper borrows the answer from stocks, with premium $r_e$ and volatility $\sigma_e$. Their Sharpe ratio is the *price of risk*:
#
# $$R=r_e/\sigma_e. \tag{5}$$

# %% tags=["row"]
show_source(model.loss_deviation)
price = equity_premium / equity_volatility

# %% tags=["exhibit"]
historical = quoted["Historical equity premium (%)"] / quoted["Historical equity volatility (%)"]
prices = {"R, as assumed": price, "R, world stocks 1900-2005": historical}
chapter.table(
    "Text",
    prices,
    "derived",
    "The price of risk, from the parameters and from the historical moments that the paper quotes.",
    part="price of risk",
    digits=3,
)

# %% [markdown]
# ### The square-root law
#
# The key assumption is that default risk earns the same price:
#
# $$R=\frac{r-y}{\sigma_r}=\frac{\hat s-p}{\sigma_r}. \tag{6}$$
#
# Solve for the spread and put in equation 4:
#
# $$\hat s=p+\frac{R}{\sqrt N}\sqrt{p(1-p)}. \tag{7}$$
#
# Spreads cannot tell a high price of risk from a small portfolio, because $R$ and $N$ enter only through
#
# $$g=R/\sqrt N. \tag{8}$$
#
# That leaves one parameter:
#
# $$\hat s=p+g\sqrt{p(1-p)}. \tag{9}$$
#
# For small $p$ the square root dwarfs $p$ itself, which is why the safest bonds show the largest puzzle. The paper sets $g$ by eye. The equation is linear in $g$, so we can fit it by least squares to the four investment-grade ratings, and find $g$ = {{ g }}.

# %% tags=["row"]
show_source(model.scaled_spread, fit.fit_g)
ours = fit.fit_g(p[ig], scaled[ig])

# %% tags=["exhibit"]
X, Y = "Annual default probability p (%)", "Spread per unit of loss s/L (%)"
figure, ax, grid = rating_chart(p[ig], scaled[ig], X, Y, log=False)
ax.plot(100 * grid, 100 * model.scaled_spread(grid, ours.g), label=f"Fitted, g = {ours.g:.3f}")
ax.plot(100 * grid, 100 * model.scaled_spread(grid, g_eye), "--", label=f"The paper's g = {g_eye}")
ax.legend(loc="upper left")
chapter.figure(
    "Figure 1",
    figure,
    "replicated",
    "Investment-grade spreads and equation 9.",
    alt="Four ratings lie far above the expected-loss line, along a square-root curve.",
    results={"g, investment grade": ours.g},
    digits=3,
)
misses_bp = 10_000 * (lgd * model.scaled_spread(p[ig], ours.g) - spread[ig])
chapter.values(g=f"{ours.g:.3f}", worst_miss=f"{np.ceil(misses_bp.abs().max()):.0f}")

# %% [markdown]
# ### How many names is that?
#
# Given a price of risk, equation 8 turns $g$ into a number of independent names:
#
# $$N=(R/g)^2. \tag{10}$$
#
# Our $g$ gives $N$ = {{ fitted_names }}, where a real portfolio holds 50 to 100. The paper grants that its own $N$ looks far too small, and answers that defaults are not independent. They come in bursts: {{ clustered_ig }}% of the investment-grade defaults of 35 years fell within three of those years, against {{ clustered_junk }}% for speculative grade.

# %% tags=["row"]
show_source(model.effective_names)
names = model.effective_names(ours.g, price)

clustered = {
    grade: quoted[f"Defaults in 2000-02, {grade}"] / quoted[f"Defaults in 1970-2004, {grade}"]
    for grade in ("investment", "speculative")
}

# %% tags=["exhibit"]
by_g = {
    f"N at g = {g}": float(model.effective_names(g, price))
    for g in (g_eye, quoted["Alternative g"], g_eye_junk)
}
chapter.table(
    "Text",
    by_g,
    "derived",
    "Equation 10 at the paper's values of g.",
    part="effective names",
    digits=1,
)
chapter.table(
    "Text",
    {f"{grade.capitalize()} grade (%)": 100 * share for grade, share in clustered.items()},
    "derived",
    "Defaults of 2000-02 as a share of those of 1970-2004.",
    part="clustering",
    digits=1,
)
chapter.values(
    fitted_names=shown(names),
    clustered_ig=f"{100 * clustered['investment']:.0f}",
    clustered_junk=f"{100 * clustered['speculative']:.0f}",
)

# %% [markdown]
# ### Speculative grade
#
# Does one curve serve all ratings? Carried over to B, the investment-grade curve asks for a spread of {{ b_model }}%, and the market paid {{ b_market }}%.
#
# The paper draws a second curve for B and Caa-C. Fitting those two points gives $g$ = {{ g_junk }}. {{ junk_reading }}
#
# Ba is used in neither fit. Its own $g$ would be {{ g_ba }}.

# %% tags=["row"]
speculative = fit.fit_g(p[junk], scaled[junk])
junk_names = model.effective_names(speculative.g, price)

# The g that would price each rating exactly
own_g = (scaled - p) / model.loss_deviation(p, 1)

# %% tags=["exhibit"]
figure, ax, grid = rating_chart(p, scaled, X, Y)
ax.plot(100 * grid, 100 * model.scaled_spread(grid, g_eye), label=f"g = {g_eye}")
ax.plot(100 * grid, 100 * model.scaled_spread(grid, g_eye_junk), "-.", label=f"g = {g_eye_junk}")
ax.legend()
chapter.figure(
    "Figure 2",
    figure,
    "replicated",
    "All seven ratings, with the paper's two curves.",
    alt="Scaled spread against default probability on logarithmic axes, for seven ratings and two values of g.",
    results={"g, B and Caa-C": speculative.g},
    digits=3,
)
if speculative.g <= 0:
    junk_reading = "That is not positive: with this loss given default, those spreads do not cover expected loss, and no number of names explains them."
else:
    better = "the better" if junk_names > names else "no better"
    junk_reading = f"That is {shown(junk_names, ',.0f')} names: on this reading, junk portfolios are {better} diversified."
chapter.values(
    b_model=f"{100 * lgd * model.scaled_spread(p['B'], ours.g):.1f}",
    b_market=f"{100 * spread['B']:.1f}",
    g_junk=f"{speculative.g:.3f}",
    g_ba=f"{own_g['Ba']:.2f}",
    junk_reading=junk_reading,
)

# %% [markdown]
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
# When defaults are rare, nearly *all* the variance is on the downside. The same spread then needs about twice as many names. The best whole number is {{ downside_ig }}.

# %% tags=["row"]
show_source(model.downside_deviation, model.downside_spread)
downside_names = [fit.fit_downside_names(p[group], scaled[group], price) for group in (ig, junk)]

# %% tags=["exhibit"]
by_eye = chapter.printed("Figure 3").astype(int)
figure, ax, grid = rating_chart(p, scaled, X, Y)
for n, style in zip(by_eye, ("-", "-."), strict=True):
    ax.plot(100 * grid, 100 * model.downside_spread(grid, n, price), style, label=f"N = {n}")
ax.legend()
chapter.figure(
    "Figure 3",
    figure,
    "replicated",
    "Equation 13 at the paper's two values of N.",
    alt="Scaled spread against default probability on logarithmic axes, with downside-deviation curves for 5 and 100 names.",
    results=dict(zip(by_eye.index, downside_names, strict=True)),
)
chapter.values(
    downside_ig=f"{downside_names[0]}" if np.isfinite(downside_names[0]) else "400 or more"
)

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
# $N$ appears in the loss and in the confidence level, so we solve for it numerically, one rating at a time.

# %% tags=["row"]
show_source(model.confidence_level, model.var_spread)
roots = {rating: fit.var_roots(p[rating], scaled[rating], price) for rating in ig}


# %% tags=["exhibit"]
def table_two(p5, spread):
    p = model.annualise(p5[ig], 5)
    n = pd.Series({r: fit.var_roots(p[r], spread[r] / lgd, price)[0] for r in ig})
    return pd.DataFrame(
        {"Names N": n, "Confidence level (%)": 100 * model.confidence_level(p, n)}
    ).T


var_table, var_bounds = table_two(p5, spread), rounding_bounds(table_two, *rounded)
printed_names = chapter.printed("Table II").loc["Names N"]
var_table.loc["Level at the printed N (%)"] = 100 * model.confidence_level(p[ig], printed_names)
chapter.table(
    "Table II",
    var_table,
    "replicated",
    "The number of names at which equation 17 gives the observed spread.",
    digits=1,
    bounds=var_bounds,
    rule=ROUNDING,
)

# %% [markdown]
# ### A second root
#
# The premium in equation 17 does not keep falling as $N$ grows. The confidence level sinks towards 50%, where the value at risk of stocks is zero and its price infinite. The curve turns back up and can cross the observed spread again.
#
# {{ second_root }} Such a root comes from dividing by almost zero, and says nothing about diversification. Nor does the one that the absolute value creates below 50%. Table II takes the smallest.
#
# The same trouble confines the method to investment grade. Twenty Ba names already bring the confidence level down to {{ ba_level }}%.

# %% tags=["row"]
show_source(fit.var_roots)
ba_level = model.confidence_level(p["Ba"], names=quoted["Names in the Ba example"])

# %% tags=["exhibit"]
n_grid = np.linspace(3, 0.985 * np.log(0.5) / np.log(1 - p["Baa"]), 400)
figure, ax = plot.axes("Number of names N", Y, size=(4.4, 2.9))
ax.plot(n_grid, 100 * model.var_spread(p["Baa"], n_grid, price), label="Equation 17")
ax.axhline(100 * scaled["Baa"], color=plot.ORANGE, ls="--", label="Observed")
ax.plot(roots["Baa"], [100 * scaled["Baa"]] * 2, "o", color=plot.BLACK)
ax.set_ylim(bottom=0)
ax.legend(loc="upper center")
chapter.figure(
    None,
    figure,
    "replicated",
    "The Baa spread that equation 17 asks for.",
    name="var_roots",
    alt="A U-shaped curve of required spread against the number of names, with the observed spread as a level line.",
    results={"first": roots["Baa"][0], "second": roots["Baa"][1], "observed": 100 * scaled["Baa"]},
)
chapter.table(
    "Text",
    {"Confidence level for 20 Ba names (%)": 100 * ba_level},
    "derived",
    "Equation 14 below investment grade.",
    part="value at risk",
    digits=1,
)
chapter.values(
    ba_level=f"{100 * ba_level:.0f}",
    second_root=f"For Baa it does so at N = {roots['Baa'][1]:.0f}, a confidence level of {100 * model.confidence_level(p['Baa'], roots['Baa'][1]):.0f}%."
    if np.isfinite(roots["Baa"][1])
    else "With these parameters the Baa curve never comes down to the observed spread, so it has no root above 50%. Where it does come down, the second root lies near that level.",
)

# %% [markdown]
# ## A check on other data
#
# One year of spreads may be unusual, and $L$ need not be the same for all ratings. So the paper tries ten-year average spreads against Moody's *loss* rates $l=pL$, annualised as in equation 1. Multiply equation 9 by $L$:
#
# $$s=l+g\sqrt{l\,(1-p)\,L}. \tag{18}$$
#
# For small $p$ the paper then writes
#
# $$s\approx l+g\sqrt l. \tag{19}$$
#
# But letting $p\to0$ in equation 18 leaves $g\sqrt{lL}$. Equation 19 has also dropped $\sqrt L$ = {{ root_lgd }}. The figure shows both. For investment grade, equation 19 misses by {{ miss_19 }} bp on average and equation 18 by {{ miss_18 }} bp. Fitted afresh to these data, equation 18 gives $g$ = {{ g_long }}, against {{ g }} before.

# %% tags=["row"]
show_source(model.spread_from_loss, model.approximate_spread)
loss = model.annualise(loss5, years=5)
by_18 = model.spread_from_loss(loss, g_eye, lgd)
by_19 = model.approximate_spread(loss, g_eye)

# Equation 18 over L is equation 9 again
implied_p = (loss[ig] / lgd).where(loss[ig] < lgd)
refit = fit.fit_g(implied_p, long_spread[ig] / lgd)

# %% tags=["exhibit"]
miss_18, miss_19 = (
    10_000 * (fitted - long_spread)[ig].abs().mean(skipna=False) for fitted in (by_18, by_19)
)
figure, ax, grid = rating_chart(
    loss, long_spread, "Annual loss rate l (%)", "Spread s, 1997-2006 (%)"
)
for g, style in ((g_eye, "-"), (g_eye_junk, "-.")):
    ax.plot(
        100 * grid, 100 * model.approximate_spread(grid, g), style, label=f"Equation 19, g = {g}"
    )
ax.plot(
    100 * grid,
    100 * model.spread_from_loss(grid, g_eye, lgd),
    "--",
    label=f"Equation 18, g = {g_eye}",
)
ax.legend()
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
    root_lgd=f"{np.sqrt(lgd):.2f}",
    miss_18=shown(miss_18, ".0f"),
    miss_19=f"{miss_19:.0f}",
    g_long=f"{refit.g:.3f}" if np.isfinite(refit.g) else "undefined",
    overstated=f"{100 * (lgd**-0.5 - 1):.0f}",
)


# %% tags=["wide"]
def table_three(loss5):
    rows = {
        LOSS5: loss5,
        "Annual loss rate l (%)": model.annualise(loss5, 5),
        SPREAD: long_spread,
        f"Equation 18 at g = {g_eye} (%)": by_18,
        f"Equation 19 at g = {g_eye} (%)": by_19,
    }
    return 100 * pd.DataFrame(rows).T


chapter.table(
    "Table III",
    table_three(loss5).round(10),
    "replicated",
    "Loss rates and ten-year average spreads. The last two rows are our addition.",
    digits=2,
    bounds=rounding_bounds(table_three, (loss5, half_3.loc[LOSS5])),
    rule=ROUNDING,
)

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
    else f"Of {compared} printed numbers, {matches} match ours and {misses} differ.",
    aa_root=shown(var_table.loc["Names N", "Aa"]),
    aa_low=shown(var_bounds[0].loc["Names N", "Aa"], ".2f"),
    aa_high=shown(var_bounds[1].loc["Names N", "Aa"], ".2f"),
)

# %% [markdown]
# ## Where we differ and why

# %% tags=["wide"]
chapter.differences()

# %% [markdown] tags=["difference"]
# **Table II has whole numbers, and we report roots.** The roots are sensitive to the two-digit inputs. For Aa ours is {{ aa_root }}, and rounding of the inputs allows anything from {{ aa_low }} to {{ aa_high }}; the paper prints 32. Equation 17 can also have a second, meaningless root, which the paper does not mention.

# %% [markdown] tags=["difference"]
# **Equation 19 drops a factor.** It should read $s\approx l+g\sqrt{lL}$. As printed, it makes the premium {{ overstated }}% larger than equation 18 does for the same $g$ and a small $p$. Unless $L=1$, Figure 4 therefore shares its values of $g$ with Figure 2 but not its model.

# %% [markdown] tags=["difference"]
# **The paper fits by eye, and we by least squares.** It says so of $g=0.3$, and gives no method for its other round values. Figures 1 to 4 draw the paper's values of $g$ and $N$. The numbers under Figures 1 to 3 are our fits to the same points.

# %% [markdown] tags=["difference"]
# **One word in section IV.** The text says that the *sub*-investment-grade data are well described with $N=5$. The same sentence gives $N=100$ to B and Caa-C, and at the paper's parameters the curve for $N=5$ in Figure 3 passes through Aaa to Baa. Investment grade appears to be meant.

# %% [markdown]
# ## Beyond the paper
#
# ### How well is N known?
#
# Plain least squares listens mostly to Baa, the largest spread. Dividing each point by its risk $\sqrt{p(1-p)}$ gives the ratings equal say; the estimate is then the mean of their own values of $g$.
#
# Both fits come with a 95% interval, and equation 10 carries it over to $N$: from {{ n_low }} to {{ n_high }} on the plain fit.
#
# Read those intervals as a measure of how closely four points follow a curve. They leave out the error in the default rates, which rest on 40 defaults, and any doubt about $R$, whose square multiplies $N$.

# %% tags=["row"]
equal_say = 1 / model.loss_deviation(p[ig], 1)
fits = {"Plain": ours, "Equal say": fit.fit_g(p[ig], scaled[ig], equal_say)}
# A higher g means fewer names
implied = {
    name: model.effective_names(np.array([f.g, f.high, f.low]), price) for name, f in fits.items()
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
chapter.values(n_low=shown(implied["Plain"][1]), n_high=shown(implied["Plain"][2]))

# %% [markdown]
# ### What correlation would do it?
#
# Give each of $n$ names the value 1 if it defaults and 0 if not, and let each pair of those values have the *default correlation* $\rho$. The variance of their sum is $n$ terms of $p(1-p)$ and $n(n-1)$ terms of $\rho\,p(1-p)$. Divide by $n^2$:
#
# $$\sigma_r^2=p(1-p)\,\frac{1+(n-1)\rho}{n}. \tag{D1}$$
#
# This equals the variance of $N$ independent names when
#
# $$\rho=\frac{n/N-1}{n-1}. \tag{D2}$$
#
# {{ needed }}
#
# To judge that, let a firm default when the return on its assets, a normal variable, falls low enough. The *asset correlation* of two such returns sets the chance $p_2$ that both firms fail, and
#
# $$\rho=\frac{p_2-p^2}{p(1-p)}. \tag{D3}$$
#
# Rare events are far less correlated than the returns behind them. An asset correlation of 0.2, taken as an example, gives Baa a default correlation of {{ mild_rho }}, and leaves 100 names as good as {{ mild_names }}. {{ needed_assets }}
#
# History offers a check. By equation 4, {{ fitted_names }} names would give the yearly Baa default rate a standard deviation of {{ swing }} bp. The paper of the [next chapter](baa_spread.md) quotes under 50 bp for all of Moody's Baa issuers over 1920-2008, and holding only 100 of them raises that to at most {{ observed_swing }} bp.

# %% tags=["row"]
show_source(correlation.default_correlation, correlation.independent_names)
held = 100
needed = (held / names - 1) / (held - 1)
assets = {r: correlation.asset_correlation(p[r], needed) for r in ig}
mild = correlation.default_correlation(p[ig], 0.2)
mild_names = correlation.independent_names(held, mild)

# %% tags=["exhibit"]
possible = 0 < needed < 1
rows = {
    "Default correlation needed": pd.Series(needed if possible else np.nan, ig),
    "Asset correlation needed": pd.Series(assets),
    "Default correlation if assets have 0.2": mild,
    "Effective names in that case": mild_names,
}
chapter.table(
    None,
    pd.DataFrame(rows).T,
    "replicated",
    f"What makes {held} names behave like {shown(names)}.",
    name="correlation",
    digits=dict(zip(rows, (2, 2, 3, 0), strict=True)),
)
chapter.values(
    needed=f"For 100 names to act like {names:.1f}, the default correlation must be {needed:.2f}."
    if possible
    else f"No correlation between 0 and 1 makes 100 names act like {shown(names)}.",
    needed_assets=f"To reach {needed:.2f} takes an asset correlation of {assets['Baa']:.2f}."
    if possible
    else "",
    swing=f"{10_000 * model.loss_deviation(p['Baa'], names):,.0f}",
    # The pool's variance, at its upper end, plus that of drawing 100 names from the pool
    observed_swing=f"{10_000 * np.hypot(0.005, model.loss_deviation(p['Baa'], held)):.0f}",
    mild_rho=f"{mild['Baa']:.3f}",
    mild_names=f"{mild_names['Baa']:.0f}",
    mild_share=f"{100 * price * model.loss_deviation(p['Baa'], mild_names['Baa']) / (scaled - p)['Baa']:.0f}",
)

# %% [markdown]
# ### Try it
#
# Move the number of names and the price of risk in equation 7. Check that four times the names does exactly what half the price does: compare 3 names at 0.25 with 12 at 0.5. Then see how many of the seven ratings one setting can fit.

# %% tags=["row"]
grid = np.geomspace(1e-4, 0.2, 25)
curves = {
    (n, r): model.scaled_spread(grid, r / np.sqrt(n))
    for n in (1, 2, 3, 5, 12, 25, 50, 100, 400)
    for r in (0.125, 0.25, 0.37, 0.5, 0.75, 1.0)
}

# %% tags=["exhibit"]
N, R = "Independent names N", "Price of risk R"
lines = [
    pd.DataFrame({X: 100 * x, Y: 100 * np.asarray(y), "Series": series, N: n, R: r})
    for (n, r), curve in curves.items()
    for series, x, y in (
        ("Equation 7", grid, curve),
        ("Observed", p, scaled),
        ("Expected loss", grid, grid),
    )
]
chapter.slider(
    pd.concat(lines, ignore_index=True),
    "replicated",
    "The model against the seven ratings.",
    x=X,
    y=Y,
    color="Series",
    controls=[N, R],
    start={N: 3, R: 0.5},
    points=["Observed"],
    log_x=True,
    log_y=True,
    alt="Scaled spread against default probability, with sliders for the number of names and the price of risk.",
)

# %% [markdown]
# ## Takeaways
#
# - Expected loss is {{ e_baa }}% of the Baa spread and {{ e_aaa }}% of the Aaa spread. Within investment grade, the premium grows roughly as the square root of the default probability.
# - Spreads identify only $g=R/\sqrt N$. "{{ fitted_names }} names" is a way of stating the size of the premium, given an assumed price of risk; it is not a measurement of diversification.
# - The answer depends on the measure of risk: {{ fitted_names }} names by standard deviation, {{ downside_ig }} by downside deviation, and {{ var_baa }} for Baa by value at risk.
# - With 100 names and an asset correlation of 0.2, the model accounts for {{ mild_share }}% of the Baa premium. The model also leaves out taxes, liquidity, and the risk that spreads move with no default at all. Later chapters take those up.
#
# ## Exercises

# %% tags=["hide"]
chapter.values(var_baa=shown(roots["Baa"][0], ".0f"))

# %% [markdown] tags=["exercise"]
# **By hand.** A bond has $p=1\%$ and $L=0.5$. Investors hold 25 independent names and ask a price of risk of 0.5. What is its spread, and how much of it is expected loss?

# %% [markdown] tags=["solution"]
# Here $g=0.5/\sqrt{25}=0.1$ and $\sqrt{p(1-p)}\approx0.0995$, so $\hat s\approx1\%+0.995\%$. Multiply by $L$: the spread is about 100 bp, and half of it is expected loss.

# %% tags=["solution"]
answer = 0.5 * model.scaled_spread(0.01, g=0.1)
share = model.explained_fraction(0.01, answer, lgd=0.5)
print(f"spread {10_000 * answer:.1f} bp, explained {share:.1%}")

# %% [markdown] tags=["exercise"]
# **Where the puzzle fades.** Use equation 9 to write $e$ in terms of $p$ and $g$. At what default probability does expected loss make up half of the spread?

# %% [markdown] tags=["solution"]
# Dividing through by $p$ gives $1/e=1+g\sqrt{(1-p)/p}$. So $e=1/2$ when $g^2(1-p)=p$, that is at $p=g^2/(1+g^2)$.

# %% tags=["solution"]
halfway = ours.g**2 / (1 + ours.g**2)
print(f"p = {halfway:.2%}; there, e = {halfway / model.scaled_spread(halfway, ours.g):.2f}")

# %% [markdown] tags=["exercise"]
# **Twice the names.** Show that the downside deviation $d$ tends to $\sigma_D$ as $p\to0$ and to $\sigma_D/\sqrt2$ as $Np$ grows. What does each limit mean for the $N$ implied by equation 13?

# %% [markdown] tags=["solution"]
# When $Np<1$ the only outcome better than the mean is $k=0$, and it adds at most $(Np)^2$ to a variance of about $Np$. So $d\to\sigma_D$, and equation 13 is equation 7 with $\sqrt2R$ for $R$: the implied $N$ doubles. When $Np$ is large the binomial is nearly symmetric, $d\to\sigma_D/\sqrt2$, and the two equations agree.

# %% tags=["solution"]
for n, chance in [(5, 0.0002), (5, 0.02), (100, 0.05), (2000, 0.1)]:
    ratio = model.downside_deviation(chance, n) / np.sqrt(n * chance * (1 - chance))
    print(f"N = {n:4}, p = {chance:6}: d / sigma = {ratio:.3f}")

# %% [markdown] tags=["exercise"]
# **Check equation D1 by simulation.** Draw 100 Ba firms for 50,000 years, with asset returns $\sqrt{0.2}\,Z+\sqrt{0.8}\,\varepsilon_i$. Both terms are standard normal; all firms share the year's $Z$, and each has its own $\varepsilon_i$. From the variance of the default rate, find the effective number of names, and compare it with the formula.

# %% [markdown] tags=["solution"]
# A firm defaults when its return is below $\Phi^{-1}(p)$. Once $Z$ is known the firms are independent, so each year's count is one binomial draw. Equation 4 then turns the variance into $N$.

# %% tags=["solution"]
from scipy.stats import norm

rng = np.random.default_rng(0)
common = rng.standard_normal(50_000)
given_z = norm.cdf((norm.ppf(p["Ba"]) - np.sqrt(0.2) * common) / np.sqrt(0.8))
rate = rng.binomial(100, given_z) / 100
formula = correlation.independent_names(100, correlation.default_correlation(p["Ba"], 0.2))
print(f"simulated N = {p['Ba'] * (1 - p['Ba']) / rate.var():.1f}, formula N = {formula:.1f}")

# %% [markdown] tags=["exercise"]
# **A small project: is it a square root?** Fit $\hat s-p=g\,p^{b}$ to the four investment-grade ratings, and test $b=1/2$. Do it again on Table III's data, with $s-l=g\,l^b$. Then ask what else could make the premium grow more slowly than $p$: try a constant premium, such as one for liquidity, plus one proportional to $p$.

# %% tags=["solution"]
from scipy import stats

for label, x, gap in [("Table I", p, scaled - p), ("Table III", loss, long_spread - loss)]:
    line = stats.linregress(np.log(x[ig]), np.log(gap[ig]))
    margin = stats.t.ppf(0.975, 2) * line.stderr
    verdict = "rejected" if abs(line.slope - 0.5) > margin else "not rejected"
    print(f"{label}: b = {line.slope:.2f} +/- {margin:.2f}, so 1/2 is {verdict} at 5%")

rival = stats.linregress(loss_bp[ig], premium_bp[ig])
worst = (premium_bp - rival.intercept - rival.slope * loss_bp)[ig].abs().max()
print(f"Rival: {rival.intercept:.0f} bp + {rival.slope:.1f} x loss, worst miss {worst:.1f} bp")
print(f"Square root: worst miss {misses_bp.abs().max():.1f} bp")

# %% [markdown] tags=["solution"]
# Taking logarithms makes $b$ the slope of a line. The rival has one more parameter and no role for diversification. With four points, a good fit is weak evidence for either story.
