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
# # A primer on credit
#
# This chapter assumes only that you can discount a cash flow. It builds, in order, the ideas that the five papers take for granted. The [notation page](notation.md) lists them for later.
#
# By the end you should be able to:
#
# - compute a bond's yield, spread and duration;
# - turn a table of default rates into an expected loss, and into the rate on a credit default swap;
# - tell a physical probability from a risk-neutral one;
# - keep apart three things that are all quoted in basis points: the spread, the expected premium and the realised return.
#
# ## The running example
#
# We follow one bond. It has {{ years }} years to run, pays a coupon of {{ coupon }}% once a year, and is rated BBB by Standard & Poor's (S&P), which is Baa in Moody's spelling. That is the lowest rung of *investment grade*. A basis point (bp) is a hundredth of one percent.

# %% tags=["hide"]
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from credit_lib import data
from credit_lib.finance import cds
from credit_lib.report import Chapter, plot, show_source

chapter = Chapter("primer", globals())
baa, treasury, defaults = (data.embedded(key) for key in ("BAA", "GS10", "sp_defaults"))
date = pd.Period("2018-12", "M")

# %% tags=["wide"]
chapter.sources(baa.source, treasury.source, defaults.source)

# %% [markdown]
# ## Yield and spread
#
# A bond promises coupons $c$ and, after $T$ years, its face value of 1. Its *yield* $y$ is the one discount rate at which those promises are worth its price:
#
# $$P(y)=\sum_{t=1}^{T}\frac{c}{(1+y)^t}+\frac{1}{(1+y)^T}. \tag{1}$$
#
# Price and yield say the same thing, in opposite directions. When $y=c$ the price is 1, and the bond is *at par*.
#
# A company may break its promises, so its bond costs less than the same promises from the Treasury, which yield $r$. The gap is the *credit spread*:
#
# $$s=y-r. \tag{2}$$
#
# In December 2018 Moody's Baa index yielded {{ y }}% and ten-year Treasuries {{ r }}%. We give our bond that spread, {{ s }} bp, though the index holds longer bonds than ours.


# %% tags=["row"]
def price(y, coupon=0.05, years=10):
    t = np.arange(1, years + 1)
    discount = (1 + y) ** -t
    return coupon * discount.sum() + discount[-1]


y, r = baa.series[date], treasury.series[date]
spread = y - r

# %% tags=["exhibit"]
grid = np.linspace(0.01, 0.09, 60)
figure, ax = plot.axes("Yield (%)", "Price per 100 of face value")
ax.plot(100 * grid, [100 * price(rate) for rate in grid])
for label, rate in (("At the Treasury yield", r), ("At the Baa yield", y)):
    ax.plot(100 * rate, 100 * price(rate), "o", color=plot.BLACK)
    ax.annotate(label, (100 * rate, 100 * price(rate)), (7, 3), textcoords="offset points")
chapter.figure(
    None,
    figure,
    "proxy",
    "The same promises at two yields.",
    name="price_and_yield",
    alt="Price falls as yield rises. The Baa yield lies further down the curve than the Treasury yield.",
    results={"spread_bp": 10_000 * spread},
)
coupon, years = price.__defaults__
chapter.values(
    y=f"{100 * y:.2f}",
    r=f"{100 * r:.2f}",
    s=f"{10_000 * spread:.0f}",
    years=years,
    coupon=f"{100 * coupon:.0f}",
)

# %% [markdown]
# ## Duration
#
# The slope of that curve, per unit of price, is the bond's (modified) *duration*:
#
# $$D=-\frac{1}{P}\frac{dP}{dy}. \tag{3}$$
#
# It is measured in years, and is a little less than the average wait for the bond's payments. Ours is {{ duration }}, so a rise of one percentage point in the yield costs about {{ duration }}% of the price.
#
# The yield can rise because $r$ does or because $s$ does. An investor who wants credit risk alone buys the bond and sells Treasuries *of the same duration*. The moves in $r$ then cancel. What is left is the *credit excess return*.

# %% tags=["row"]
step = 1e-6
slope = (price(y + step) - price(y - step)) / (2 * step)
duration = -slope / price(y)

shifts = np.array([-0.01, 0.001, 0.01, 0.03])
exact = [price(y + shift) / price(y) - 1 for shift in shifts]
estimate = -duration * shifts

# %% tags=["exhibit"]
changes = pd.DataFrame(
    {"Exact": exact, "By duration": estimate}, index=[f"Yield {10_000 * d:+.0f} bp" for d in shifts]
)
chapter.table(
    None, 100 * changes, "proxy", "The change in price, in percent.", name="duration", digits=2
)
chapter.values(duration=f"{duration:.1f}")

# %% [markdown]
# ## Default and the hazard rate
#
# Rating agencies count how many firms of each rating had defaulted after $t$ years. Call that share $F(t)$, the *cumulative default probability*. The rest, $S(t)=1-F(t)$, survived.
#
# The *hazard rate* $\lambda$ is the rate at which survivors default. If it is constant, survival decays as a discount factor does:
#
# $$S(t)=e^{-\lambda t},\quad \lambda=-\frac{\ln S(t)}{t}. \tag{4}$$
#
# When small, $\lambda$ is close to the annual default probability $p$.
#
# It is not in fact constant. A BBB firm's hazard averages {{ hazard_1 }} bp over one year and {{ hazard_10 }} bp over ten, because good firms are downgraded before they fail. For CCC firms it falls: those that survive have recovered, or have lost their rating, after which a default goes uncounted.

# %% tags=["row"]
cumulative = defaults.frame  # ratings by years
horizons = cumulative.columns.to_numpy(dtype=float)
hazards = -np.log(1 - cumulative) / horizons
hazard = hazards.loc["BBB", 10]

# %% tags=["exhibit"]
figure, ax = plot.axes("Horizon (years)", "Average hazard rate (bp a year)")
for rating in ("CCC", "B", "BB", "BBB", "A"):
    (line,) = ax.plot(horizons, 10_000 * hazards.loc[rating], "o-", ms=3)
    end = (horizons[-1], 10_000 * hazards.loc[rating].iloc[-1])
    ax.annotate(rating, end, (5, -3), textcoords="offset points", color=line.get_color())
ax.set(yscale="log", xlim=(0, 23), xticks=[1, 5, 10, 15, 20])
ax.yaxis.set_major_formatter("{x:,.0f}")
chapter.figure(
    None,
    figure,
    "proxy",
    "Hazard rates from S&P's default counts.",
    name="hazard",
    alt="Hazard rates by horizon on a logarithmic axis: rising for A and BBB, falling for CCC.",
    results={"bbb_ten_years_bp": 10_000 * hazard},
)
chapter.values(hazard_1=f"{10_000 * hazards.loc['BBB', 1]:.0f}", hazard_10=f"{10_000 * hazard:.0f}")

# %% [markdown]
# ## Recovery and expected loss
#
# A default is not a total loss. Bondholders recover a fraction of their claim, and lose the rest: the *loss given default* $L$. A recovery of 40% is the usual assumption, and ours. The *expected loss* a year is
#
# $$\ell=\lambda L. \tag{5}$$
#
# If investors cared only about averages, the spread would equal $\ell$. Whatever is left over is the *expected premium*:
#
# $$\pi=s-\ell. \tag{6}$$
#
# Our bond pays {{ s }} bp to cover an expected loss of {{ loss }} bp. That $\pi$ is so much larger than $\ell$ is the **credit spread puzzle**. The premium may pay for risk, but also for taxes, or for the cost of selling in a hurry.

# %% tags=["row"]
lgd = 1 - 0.4
loss = hazard * lgd
premium = spread - loss

# %% tags=["exhibit"]
parts = pd.Series({"Spread": spread, "Expected loss": loss, "Expected premium": premium})
chapter.table(
    None, 10_000 * parts, "proxy", "Our bond's spread, in bp a year.", name="split_bp", digits=0
)
chapter.values(loss=f"{10_000 * loss:.0f}")

# %% [markdown]
# ## Credit default swaps
#
# A *credit default swap* (CDS) is insurance on a bond. The buyer pays a rate $C$ a year, in quarters, until the firm defaults or the contract ends. At default the seller pays $L$.
#
# With discount factors $d_k$ at the payment dates $t_k$, the seller expects to pay
#
# $$\text{protection}=L\sum_k d_k\,[F(t_k)-F(t_{k-1})] \tag{7}$$
#
# and to receive $C$ times
#
# $$\text{annuity}=\tfrac14\sum_k d_k\,S(t_{k-1}). \tag{8}$$
#
# The rate that breaks even is their ratio. With a constant hazard it is almost exactly $\lambda L$, whatever the interest rate or maturity. So a CDS rate is a spread with no bond attached, and it can be split in the same way.

# %% tags=["row"]
show_source(cds.expected_loss_rate)
t = cds.payment_times(5)
five_year = hazards[5].to_numpy()
curves = 1 - np.exp(-np.outer(five_year, t))
fair = cds.expected_loss_rate(curves, lgd, np.exp(-r * t))

# %% tags=["exhibit"]
rates = pd.DataFrame(
    {"Break-even CDS rate": fair, "Hazard × L": five_year * lgd}, index=hazards.index
)
chapter.table(
    None, 10_000 * rates, "proxy", "Five-year contracts, in bp a year.", name="cds_bp", digits=1
)

# %% [markdown]
# ## Physical and risk-neutral probability
#
# The default rates above are *physical*: they say how often firms fail. Now run equation 5 backwards, and ask what hazard would make the market's spread exactly fair:
#
# $$\lambda^{Q}=s/L. \tag{9}$$
#
# This is the *risk-neutral* hazard. It is a price written as a probability, and nobody believes it as a forecast. Defaults cluster in recessions, when a dollar is worth most to investors, so prices weigh those outcomes more than their frequency does.
#
# The ratio of the two is another way to quote the premium:
#
# $$\frac{\lambda^Q}{\lambda}=\frac{s}{\ell}=1+\frac{\pi}{\ell}. \tag{10}$$
#
# Our bond is priced as if default were {{ multiple }} times as likely as it has been.

# %% tags=["row"]
neutral = spread / lgd
ahead = np.linspace(0, 10, 41)
physical_f = 1 - np.exp(-hazard * ahead)
neutral_f = 1 - np.exp(-neutral * ahead)

# %% tags=["exhibit"]
figure, ax = plot.axes("Horizon (years)", "Probability of default by then (%)")
ax.plot(ahead, 100 * neutral_f, label="Risk-neutral, from the spread")
ax.plot(ahead, 100 * physical_f, "--", label="Physical, from default counts")
ax.legend()
chapter.figure(
    None,
    figure,
    "proxy",
    "Two probabilities for one bond.",
    name="risk_neutral",
    alt="The risk-neutral default probability climbs several times faster than the physical one.",
    results={"multiple": neutral / hazard},
)
chapter.values(multiple=f"{neutral / hazard:.0f}")

# %% [markdown]
# ## Promised, expected and earned
#
# Hold the hedged bond for a year. You collect the spread, bear the year's default losses, and gain or lose as the spread moves. The *realised* excess return is roughly
#
# $$x\approx s-\text{losses}-D\,\Delta s. \tag{11}$$
#
# The spread $s$ is promised. The premium $\pi$ is expected, if spreads are not expected to move. Only $x$ is earned, and the last term swamps the others.
#
# The figure applies equation 11 to each year's Baa spread, with our bond's duration and its average loss. The premium averaged {{ mean_premium }} bp, while the return had a standard deviation of {{ noise }} bp. Taken as independent draws, all {{ n_years }} years fix the mean return only to within about {{ margin }} bp. That is why the papers need either very long histories or very many bonds.

# %% tags=["row"]
spreads = (baa.series - treasury.series).dropna()
december = spreads[spreads.index.month == 12]
expected = december.shift(1).dropna() - loss
earned = expected - duration * december.diff().dropna()
standard_error = earned.std() / np.sqrt(len(earned))

# %% tags=["exhibit"]
figure, ax = plot.axes("Year", "Percent a year")
ax.bar(earned.index.year, 100 * earned, color=plot.SKY, label="Realised, by equation 11")
ax.plot(expected.index.year, 100 * expected, color=plot.ORANGE, label="Expected premium")
ax.legend(loc="lower left")
chapter.figure(
    None,
    figure,
    "proxy",
    "A steady premium, and returns that hide it.",
    name="earned",
    alt="Yearly excess returns swing widely around a small, positive expected premium.",
    results={"mean_bp": 10_000 * earned.mean(), "deviation_bp": 10_000 * earned.std()},
)
chapter.values(
    mean_premium=f"{10_000 * expected.mean():.0f}",
    noise=f"{10_000 * earned.std():.0f}",
    n_years=len(earned),
    margin=f"{20_000 * standard_error:.0f}",
)

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# **By hand.** A bond has a spread of 150 bp, an annual default probability of 0.5% and a recovery of 40%. Find its expected loss, its premium and its risk-neutral hazard.

# %% [markdown] tags=["solution"]
# The expected loss is $0.5\%\times0.6=30$ bp and the premium is 120 bp. The risk-neutral hazard is $1.5\%/0.6=2.5\%$, five times the physical one.

# %% [markdown] tags=["exercise"]
# **Yield from price.** Our bond falls to a price of 90. What is its yield? How close does duration come to it?

# %% tags=["solution"]
solved = brentq(lambda rate: price(rate) - 0.9, 0, 1)
guess = y - (0.9 / price(y) - 1) / duration
print(f"exact {solved:.2%}, by duration {guess:.2%}")

# %% [markdown] tags=["exercise"]
# **Breaking even.** By how much can the spread widen in a year before the hedged position loses money, with average default losses?

# %% tags=["solution"]
cushion = premium / duration  # Equation 11 with x = 0
print(
    f"{10_000 * cushion:.0f} bp; a typical year's move is {10_000 * december.diff().std():.0f} bp"
)

# %% [markdown] tags=["exercise"]
# **Can recovery solve the puzzle?** Find the share of our bond's spread that is expected loss if bondholders recover 60%, 40% or nothing.

# %% tags=["solution"]
for recovery in (0.6, 0.4, 0.0):
    print(f"recovery {recovery:.0%}: {hazard * (1 - recovery) / spread:.0%} of the spread")

# %% [markdown] tags=["exercise"]
# **A small project: how good is equation 9?** Price our bond exactly: pay each coupon only if the firm has survived, pay 40% of face value at the end of the year of default, and discount at the Treasury yield. Find the hazard that gives the market price.


# %% tags=["solution"]
def risky_price(rate):
    dates = np.arange(1, years + 1)
    alive = np.exp(-rate * dates)
    failing = np.exp(-rate * (dates - 1)) - alive
    flows = coupon * alive + (1 - lgd) * failing + alive * (dates == years)
    return flows @ (1 + r) ** -dates


implied = brentq(lambda rate: risky_price(rate) - price(y), 0, 1)
print(f"exact {implied:.2%}, by equation 9 {neutral:.2%}")
