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
# # What a wide spread foretells
#
# A replication of {cite:t}`nozawa2016`, *What Drives the Cross-Section of Credit Spreads?*
#
# ## Question and answer
#
# One bond trades at a wider spread than another. Will it lose more to default, or earn more? It must do one or the other: a bond that survives is repaid at par, so today's discount ends up as either a loss or a return. Nozawa turns that piece of accounting into a measurement, with no model of why firms default.
#
# His answer is **both, about equally**. Across US bonds from 1973 to 2011, expected losses vary 0.67 times as much as spreads, and expected returns 0.52 times. The mix depends on the rating. From his printed estimates we find that an extra point of spread brings {{ top_return }} points of expected return on a bond rated A or better, and {{ junk_return }} on one rated B or worse. For the market as a whole, he finds that spreads move almost only with expected returns.
#
# His bond prices are licensed, so **we cannot confirm his estimates**. We check the arithmetic from one printed table to the next, build the whole method, and try it where the answer is known. In our model economy, expected losses and returns vary {{ true_loss }} and {{ true_return }} times as much as spreads, and the method finds {{ lab_loss }} and {{ lab_return }}.
#
# You will need regression, and how to multiply matrices. By the end you should be able to:
#
# - derive the identity that ties a spread to future losses and returns;
# - turn a one-month forecasting equation into a forecast over a bond's life, with a standard error;
# - say why single bonds and the market can give opposite answers;
# - test an estimator on an economy whose truth you know, and explain where it falls short.
#
# ## Parameters

# %% tags=["parameters"]
rho = 0.992
horizon_months = 144
rho_equity = 0.967
bond_months = 791864
seed = 0

# %% tags=["wide"]
import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.data.bonds import layout as bond_layout
from credit_lib.data.bonds import merge as bond_merge
from credit_lib.data.bonds import panel as bond_panel
from credit_lib.econometrics.pooled import PooledFit
from credit_lib.finance import merton, treasury
from credit_lib.papers.spread_variance import describe, economy, forecasts, measures, simulate, var
from credit_lib.papers.spread_variance.decomposition import ERROR, ESTIMATE, RATIOS, Decomposition
from credit_lib.papers.spread_variance.long_run import long_run, one_month, ratios, stock_long_run
from credit_lib.papers.spread_variance.truth import Truth
from credit_lib.provenance import Source
from credit_lib.report import Chapter, plot, rounding_bounds, show_source

chapter = Chapter("spread_variance", globals())

# %% [markdown]
# ## Data
#
# Three kinds of evidence follow, and the badges keep them apart.
#
# 1. **The paper's printed numbers.** Its estimated matrix is an input from which we *derive* later tables.
# 2. **A bond panel.** {{ panel_is }} The guide's [page on bond panels](guide/bond-panel.md) describes the files that the chapter reads.
# 3. **Public series**, a *proxy* for one of the paper's claims.

# %% tags=["wide"]
own = bond_panel.load()
par_yields, curve_sources = bond_panel.par_yields()
deciles = data.load("he_kelly_manela")
baa, aaa = data.best("BAA"), data.best("AAA")
evidence = "proxy" if own else "simulated"
chapter.sources(
    Source("The paper's VAR matrix and long-run coefficients", "printed", "1973-01 to 2011-12"),
    *(own.sources if own else []),
    Source(
        "A model economy" + (", only to test the method" if own else " of firms and their bonds"),
        "simulated",
        "1973-01 to 2011-12",
        improve=""
        if own
        else "bond_panel.csv, WRDS Bond Returns or Open Source Bond Asset Pricing",
    ),
    *curve_sources,
    *([deciles.source] if deciles else []),
    baa.source,
    aaa.source,
)
chapter.values(
    panel_is="Tables I to V are estimated on your files. They are real data but not the paper's, so they are a proxy, shown beside print and never judged."
    if own
    else "No panel was supplied, so Tables I to V are estimated on a simulated one. They test the method, and say nothing about US bonds.",
    this_panel="your panel" if own else "the simulated panel",
)
CLASSES = ["A+", "Baa", "Ba", "B-"]
SPREAD_AXIS = "Spread above the month's mean (%)"
ROUNDING = "half the last printed digit, plus what rounding of the printed matrix can do"
ROUNDED_INPUTS = "half the last printed digit, plus what rounding of the printed inputs can do"
THREE_ERRORS = "three standard errors from the model's true value"
SHRINKS = "The VAR drops a terminal term, sees only part of what investors know, and chains one linear forecast over decades."
SHARED = " It also counts the approximation error that all bonds share as loss."
CHANCE = "With few defaults the standard errors are themselves noisy, so this can be chance; a distant rho also misplaces the identity's error."
chance = CHANCE if chapter.changed else ""


def reach(function):
    """How far rounding of the 36 printed entries can move `function(A)`, to first order."""
    half = chapter.rounding("Table I", "Panel C").loc[STATE, STATE].to_numpy() / 100
    nudges = np.diag(half.ravel()).reshape(-1, *half.shape)
    return sum(abs(function(A + nudge) - function(A)) for nudge in nudges)


def show_ratios(label, part, table, caption, truth=None, why=SHRINKS, **more):
    """A table of ratios, judged against the truth if the panel is the simulated one."""
    if truth is not None:
        slack = 3 * table[ERROR].to_frame(ESTIMATE)
        more |= {"truth": truth.to_frame(ESTIMATE), "slack": slack, "rule": THREE_ERRORS}
        more["truth_reason"] = why
    show(label, part, table, caption, **more)


def show(label, part, table, caption, digits=2, **more):
    name = f"panel {label} {part}"
    chapter.table(label, table, evidence, caption, part=part, name=name, digits=digits, **more)


def truth_of(fitted):
    return None if own else Truth(history, fitted, rho)


def attempt(label, needs, work):
    """Do `work`, or say which columns the panel lacks for it."""
    columns = {
        measures.STOCK_RETURN: "stock_return",
        measures.BOOK_TO_MARKET: "book_equity and market_equity",
        measures.SIZE: "market_equity",
        measures.SHARE_PRICE: "share_price",
    }
    if lacking := [columns[name] for name in needs if name not in frame]:
        return chapter.unavailable(label, f"The panel needs {'; '.join(lacking)}.")
    try:
        return work()
    except var.ThinPanel as error:
        return chapter.unavailable(label, f"Here {error}.")


# %% [markdown]
# ## The identity
#
# ### One month
#
# Pair each corporate bond with a *matching Treasury* that promises the same payments. Their prices $P$ and $P^f$ include accrued interest. The log price gap is the **spread** while the bond is alive, and the **credit loss** in the month $t_D$ when it defaults:
#
# $$s_t=\log(P^f_t/P_t),\quad t<t_D, \tag{4}$$
#
# $$l_t=\log(P^f_t/P_t),\quad t=t_D. \tag{5}$$
#
# Each is zero at other times. This $s$ is a *price* spread, about the yield spread times the duration: 100 bp on a bond of duration 8 is $s\approx8\%$.
#
# With a coupon $C$, the bond's gross return is $(P_{t+1}+C_{t+1})/P_t$. Write $\delta=\log(P/C)$ and $c=\log C$. The log return is then
#
# $$r_{t+1}=\log(1+e^{\delta_{t+1}})-\delta_t+\Delta c_{t+1}.$$
#
# Replace the first term by its tangent, whose slope $\rho=P/(P+C)$ is just under one. With $\Delta$ for a month's change and $k$ for a constant,
#
# $$r_{t+1}\approx\rho\delta_{t+1}-\delta_t+\Delta c_{t+1}+k. \tag{A2}$$
#
# Do the same for the Treasury, with the same $\rho$, and subtract. The coupons are equal until default, so $\delta^f-\delta=s$. At default, assume that the coupon is cut in the same proportion as the price. Then $\delta^f-\delta=0$, which is $s$ again, and $\Delta c^f-\Delta c=l$. The return in excess of the Treasury's is therefore
#
# $$r^e_{t+1}\approx s_t-\rho s_{t+1}-l_{t+1}. \tag{3}$$
#
# You earn whatever the spread gives up over the month, less any credit loss. The coupons have cancelled, so monthly data will do.

# %% tags=["row"]
show_source(measures.spread_and_loss)

# %% [markdown]
# ### A bond's whole life
#
# Solve equation 3 for $s_t$, and substitute for $s_{t+1}$, then $s_{t+2}$, and so on. With $T$ months to run, the chain ends at $s_{t+T}=0$:
#
# $$s_t\approx\sum_{j=1}^{T}\rho^{j-1}(r^e_{t+j}+l_{t+j}). \tag{6}$$
#
# After a default the investor holds Treasuries, and every later term is zero. Equation 6 holds on each path, so it holds in expectation, $E_t$. The spread is a long-run expected loss plus a long-run expected return:
#
# $$s_t\approx s^l_t+s^r_t, \tag{7}$$
#
# $$s^l_t=E_t\sum\rho^{j-1}l_{t+j}, \tag{8}$$
#
# $$s^r_t=E_t\sum\rho^{j-1}r^e_{t+j}. \tag{10}$$
#
# The paper's measures are the **volatility ratios** $\sigma(s^l)/\sigma(s)$ and $\sigma(s^r)/\sigma(s)$, where $\sigma$ is a standard deviation over bonds and months. If spreads were all expected loss they would be 1 and 0; this is the *expected credit loss hypothesis*. The two need not add to one, because $s^l$ and $s^r$ need not move together.

# %% tags=["row"]
show_source(ratios)

# %% [markdown]
# ## From the printed matrix to the long run
#
# ### Forecasting with a VAR
#
# Expectations cannot be seen, so the paper forecasts. A bond's state $X$ has six entries: its excess return; its spread; its spread again if it is rated Baa, Ba, or B and below (B-); and its duration times its default probability (PD). Each is measured from that month's mean across bonds. A vector autoregression (VAR) regresses each entry on last month's six. Its coefficients fill the matrix $A$, and $W$ holds the surprises:
#
# $$X_{t+1}=AX_t+W_{t+1}. \tag{12}$$
#
# Let the row $e_1=(1,0,\dots,0)$ pick out the return, and $e_2$ the spread. Next month's expected return is $e_1AX_t$. Losses are not in the state, but equation 3 gives their forecast:
#
# $$E_t\,l_{t+1}=(e_2-\rho e_2A-e_1A)X_t.$$
#
# The paper calls this row $e_LA$. Table I prints $A$, so we can compute it. The matrix is copied below, times 100: each row forecasts one variable from the six columns.

# %% tags=["row"]
show_source(one_month)
printed = chapter.printed("Table I", "Panel C")
STATE = list(printed.columns[:6])
A = printed.loc[STATE, STATE].to_numpy() / 100
implied_loss = one_month(A, rho)[0]

# %% tags=["wide"]
printed.loc[STATE, STATE]

# %% tags=["wide"]
chapter.table(
    "Table II",
    pd.DataFrame([100 * implied_loss], ["Implied loss"], STATE),
    "derived",
    "Next month's loss as the printed matrix forecasts it, times 100.",
    part="Panel C",
    slack=pd.DataFrame([100 * reach(lambda A: one_month(A, rho)[0])], ["Implied loss"], STATE),
    rule=ROUNDING,
)

# %% [markdown]
# ### A weak forecast, one month ahead
#
# Read the matrix's first row. A point of spread adds {{ first_month }} points to next month's return on a bond rated A or better (A+). For a lower rating, add that rating's entry.
#
# This is a faint signal. The $R^2$ is the variance of the forecast over that of the return, and the paper prints both standard deviations. What makes it matter is the second row: most of the spread is still there next month, to be earned again.

# %% tags=["row"]
by_class = 100 * (A[0, 1] + A[0, 2:4])
text = chapter.printed("Text", "Sample")
forecast_sd = text.filter(like="expected return").item()
sd = chapter.printed("Table I", "Panel B")["Std."]


def r_squared(forecast_sd, return_sd):
    return (forecast_sd / return_sd) ** 2


# %% tags=["exhibit"]
chapter.table(
    "Text",
    pd.Series(by_class, ["Baa", "Ba"]),
    "derived",
    "Next month's return on the spread, times 100.",
    part="Section II.C",
    digits=2,
)
chapter.table(
    "Table I",
    pd.DataFrame({"R²": {"Return": r_squared(forecast_sd, sd["Return"])}}),
    "derived",
    "The fit of the return equation.",
    part="Panel C",
    digits=3,
    bounds=rounding_bounds(r_squared, (forecast_sd, 0.005), (sd["Return"], 0.005)),
    rule=ROUNDED_INPUTS,
)
chapter.values(first_month=f"{A[0, 1]:.3f}")

# %% [markdown]
# ### Adding up the months
#
# Each further month multiplies a forecast by $A$ and discounts it by $\rho$. Summing to maturity,
#
# $$s^l_t=e_LG(T)X_t, \tag{13}$$
#
# $$s^r_t=e_1G(T)X_t, \tag{14}$$
#
# where $G(T)=A\sum_{j=0}^{T-1}(\rho A)^j$. The paper writes this geometric sum with a matrix inverse. We add the terms, which gives every maturity on the way. Each pass of the loop doubles their number, since $(\rho A)^n$ turns the first $n$ into the next $n$.
#
# Read the "Spread" column. For an A+ bond, a point of spread forecasts {{ top_loss }} points of loss and {{ top_return }} of return.

# %% tags=["row"]
show_source(long_run)
paths = long_run(A, rho, horizon_months)
coefficients = pd.DataFrame(paths[-1], ["Loss", "Return"], STATE)

# %% tags=["wide"]
chapter.table(
    "Table II",
    coefficients,
    "derived",
    f"Long-run coefficients from the printed matrix, at {horizon_months} months.",
    part="Panel A",
    digits=3,
    slack=0 * coefficients + reach(lambda A: long_run(A, rho, horizon_months)[-1]),
    rule=ROUNDING,
)

# %% [markdown]
# ### One slope for each rating
#
# A rating's slope is the coefficient on the spread plus its own interaction. The slope of expected loss goes from {{ top_loss }} for A+ to {{ junk_loss }} for B-. In the paper's estimates, a safe bond with a wide spread is cheap, and a risky bond with a wide spread is in trouble.
#
# The paper joins these slopes into one bent line, at borders that it does not print. We draw each from the origin here, and the bent line later, on a panel.


# %% tags=["row"]
def slopes(A, rho, months):
    b = long_run(A, rho, months)[-1]
    extra = np.c_[[0, 0], b[:, 2:5]]
    return b[:, [1]] + extra


by_rating = slopes(A, rho, horizon_months)

# %% tags=["exhibit"]
ends = chapter.printed("Table I", "Panel B").loc["Spread", ["5%", "95%"]].to_numpy()
figure, panels = plot.axes(SPREAD_AXIS, rows=2, size=(4.4, 4.8), sharex=True, sharey=True)
for ax, row, what in zip(panels, by_rating, ("loss", "return"), strict=True):
    for rating, slope in zip(CLASSES, row, strict=True):
        ax.plot(ends, slope * ends, label=rating)
    ax.set(ylabel=f"Expected {what} (%)")
panels[0].set(xlabel="")
panels[0].legend(ncols=2)
labels = [f"{what}, {rating}" for what in ("Loss", "Return") for rating in CLASSES]
summed = np.tile([0, 0.005, 0.005, 0.005], 2)  # the text adds two rounded coefficients
chapter.figure(
    "Figure 1",
    figure,
    "derived",
    "Long-run forecasts by rating, from the 5th to the 95th percentile of spreads.",
    alt="Expected loss and expected return against the spread, with one line for each rating.",
    results=dict(zip(labels, by_rating.ravel(), strict=True)),
    slack=pd.Series(reach(lambda A: slopes(A, rho, horizon_months)).ravel() + summed, labels),
    rule=ROUNDING + "; slopes below A+ are printed as sums of two rounded numbers",
    digits=3,
)
chapter.values(
    top_loss=f"{by_rating[0, 0]:.2f}",
    top_return=f"{by_rating[1, 0]:.2f}",
    junk_loss=f"{by_rating[0, 3]:.2f}",
    junk_return=f"{by_rating[1, 3]:.2f}",
)

# %% [markdown]
# ### The maturity, and what is left over
#
# The paper shows these coefficients at its average maturity, which it does not print. Our default of 144 months is the whole number of years that fits the table best, so the table above rests on one number that we chose. But from 10 to 30 years no coefficient moves by more than {{ drift }}.
#
# The paper's equation 15 says that the two rows add up to $e_2$, so that all of the spread is accounted for. The sum telescopes, and one term survives:
#
# $$(e_1+e_L)G(T)=e_2-e_2(\rho A)^T. \tag{R1}$$
#
# Equation 6 had no such term, because a spread is zero at maturity. But the state holds the spread *less the month's mean*, which is not, and a constant $A$ cannot see maturity coming. This *terminal term* is {{ terminal }} of an A+ spread at {{ horizon }} months, and {{ terminal_short }} at two years.

# %% tags=["row"]
months = np.array([24, 60, 120, 144, 180, 360])
every = long_run(A, rho, 360)
left_over = [np.linalg.matrix_power(rho * A, T)[1, 1] for T in months]

# %% tags=["exhibit"]
printed_rows = chapter.printed("Table II", "Panel A").loc[["Loss", "Return"], STATE].to_numpy()
chapter.table(
    None,
    pd.DataFrame(
        {
            "Loss": every[months - 1, 0, 1],
            "Return": every[months - 1, 1, 1],
            "Left over": left_over,
            "Worst gap": abs(every[months - 1] - printed_rows).max(axis=(1, 2)),
        },
        pd.Index(months, name="Months"),
    ),
    "derived",
    "Where a point of A+ spread goes, by maturity, and the largest gap to the 12 printed coefficients.",
    name="maturity",
    digits=3,
)
paper_ratios = chapter.printed("Table II", "Panel B")[ESTIMATE]


def unassigned(five):
    """The share of the spread's variance that covaries with neither forecast."""
    return 1 - five.iloc[0] * five.iloc[2] - five.iloc[1] * five.iloc[3]


chapter.values(
    drift=f"{np.ptp(every[119:], axis=0).max():.3f}",
    horizon=horizon_months,
    terminal=f"{1 - paths[-1, :, 1].sum():.1%}",
    terminal_short=f"{left_over[0]:.0%}",
    paper_unassigned=f"{unassigned(paper_ratios):.0%}",
    rho_nudged=f"{100 * one_month(A, 0.9922)[0, 1]:.3f}",
    rho_exact=f"{100 * one_month(A, 0.992)[0, 1]:.3f}",
    gap_nudged=f"{abs(long_run(A, 0.9922, 144)[-1] - printed_rows).max():.3f}",
    gap_exact=f"{abs(long_run(A, 0.992, 144)[-1] - printed_rows).max():.3f}",
)

# %% [markdown]
# ### The headline ratios
#
# The two ratios need every bond's state and maturity, so we cannot recompute them. We can come close. Table II prints the standard deviation of each forecast at the *average* maturity, and Table I that of the spread.
#
# Their quotients are not quite the ratios, so we do not judge them. Here and in Tables III and IV, they lie within {{ rough_gap }} of print.


# %% tags=["row"]
def rough_ratios(table, spread_sd):
    rows = chapter.printed(table, "Panel A").loc[["Loss", "Return"]]
    return rows["Std. of forecast"] / spread_sd


rough = rough_ratios("Table II", sd["Spread"])

# %% tags=["exhibit"]
chapter.table(
    "Table II",
    rough.set_axis(RATIOS[:2]).to_frame(ESTIMATE),
    "derived",
    "The volatility ratios at the average maturity.",
    part="Panel B",
    digits=3,
)
raw_sd = chapter.printed("Table I", "Panel A").loc["Spread", "Std."]
rough_gaps = [
    rough_ratios(table, below).to_numpy() - chapter.printed(table, "Panel B")[ESTIMATE].iloc[:2]
    for table, below in {
        "Table II": sd["Spread"],
        "Table III": sd["Spread"],
        "Table IV": raw_sd,
    }.items()
]
chapter.values(rough_gap=f"{np.abs(rough_gaps).max():.3f}")

# %% [markdown]
# ### Try it
#
# Move $\rho$ and the horizon. At one month almost nothing is forecast; watch how many years the ratings take to part. Then nudge $\rho$. Loss is inferred as a remainder, so an error in $\rho$ is counted as loss every month. Had the spread been all expected loss, every line would lie on the diagonal.

# %% tags=["row"]
rho_grid = np.arange(988, 997) / 1000
horizons = (1, 6, 12, 24, 36, 60, 96, 144, 240, 360)
grid = {(r, T): slopes(A, r, T)[0] for r in rho_grid for T in horizons}

# %% tags=["exhibit"]
LOSS_AXIS, RHO, HORIZON = "Long-run expected loss (%)", "rho", "Horizon in months"
lines = [
    (x, slope * x, rating, r, T)
    for (r, T), row in grid.items()
    for rating, slope in zip([*CLASSES, "All of the spread"], [*row, 1], strict=True)
    for x in (-10.0, 0.0, 15.0)
]
chapter.slider(
    pd.DataFrame(lines, columns=[SPREAD_AXIS, LOSS_AXIS, "Rating", RHO, HORIZON]),
    "derived",
    "Expected loss against the spread, from the printed matrix.",
    x=SPREAD_AXIS,
    y=LOSS_AXIS,
    color="Rating",
    controls=[RHO, HORIZON],
    start={RHO: 0.992, HORIZON: 144},
    alt="Long-run expected loss against the spread by rating, with sliders for rho and the horizon.",
)

# %% [markdown]
# ## From prices to a panel
#
# ### Matching Treasuries
#
# The Treasury publishes par yields at a few maturities. A cubic spline, which is a smooth curve through them, fills in every half-year. Let $D_n$ be today's price of a dollar due in $n$ half-years. A bond whose coupon is the par yield $c_n$ is worth one, so $D_n$ follows from the earlier factors:
#
# $$D_n=\frac{1-\frac{c_n}{2}\sum_{k<n}D_k}{1+c_n/2}. \tag{R2}$$
#
# The matching Treasury is the corporate bond's own coupons and principal, valued at these factors. Quoted corporate prices leave out accrued interest, so we add it. The book's tests check all three steps against QuantLib.

# %% tags=["row"]
show_source(treasury.bootstrap)
curves = treasury.zero_curves(par_yields)

# %% tags=["exhibit"]
figure, ax = plot.axes("Maturity (years)", "Yield (% a year)")
zero_yields = 200 * (curves ** (-0.5 / curves.columns.to_numpy()) - 1)
dates = ["1989-03", "1992-09", "2008-12"]
for month, color in zip(dates, plot.COLORS, strict=False):
    ax.plot(curves.columns, zero_yields.loc[month], color=color, label=month)
    ax.plot(par_yields.columns, 100 * par_yields.loc[month], "o", ms=3, color=color)
ax.legend(ncols=3, loc="lower right")
chapter.figure(
    None,
    figure,
    "proxy",
    "Treasury par yields (dots) and the zero-coupon yields that they imply (lines).",
    name="zero_yield",
    alt="Three Treasury curves: high and inverted in 1989, rising in 1992 and low in 2008.",
    results={f"Ten years, {month}": zero_yields.loc[month, 10.0] for month in dates},
)

# %% [markdown]
# ### An economy where we know the answer
#
# Data drawn from the fitted VAR would be sure to confirm it. Our economy has no VAR in it. Firms wander over 17 rating notches and default with a monthly probability $h$, paying on average $R=40\%$ of the matching Treasury. Investors demand a monthly premium $\pi$, which moves with the rating, a market-wide price of risk, and the firm's own exposure to it.
#
# A dollar promised in $n$ months is worth $q_n$ riskless dollars, where $q_0=1$ and
#
# $$q_n=e^{-\pi}\,[(1-h)E\,q_{n-1}+hR]. \tag{R3}$$
#
# Coupon bonds of 10 to 30 years are priced with $q$ on the real Treasury curve. The same backward step gives the true expected loss, with $\bar l$ the mean loss at default:
#
# $$s^l_n=h\,\bar l+\rho(1-h)E\,s^l_{n-1}. \tag{R4}$$
#
# The true $s^r$ is the rest of the spread, so it takes in the identity's error. The constants were set to give roughly the paper's mean spread and number of defaults, so agreement on those proves nothing.

# %% tags=["row"]
show_source(economy.payment_values, economy.expected_losses)
history = simulate.draw_history(curves, bond_months, seed)

# %% [markdown]
# ### Merging and filtering
#
# The simulation hands over what a researcher would get: clean prices from two vendors, with noise, gaps and misprints, and a file of default prices. From here on, simulated and real files go through the same code.
#
# Trades count only in a month's last five days. Where sources overlap, the first wins. A default with no price gets one from the file of defaults. Then come the paper's three filters: no price above the matching Treasury, none below one cent, and no two adjacent returns whose product is below $-0.04$.
#
# No lag crosses a missing month, and a default's month is kept, since it holds the loss that we came to measure. {{ defaults_kept }}


# %% tags=["row"]
show_source(measures.bounces)


def prepare(files):
    panel = bond_merge.merge(files)
    sample = measures.build_sample(panel.frame, curves)
    return panel, sample


def simulated(pricing):
    raw = simulate.raw_files(history, pricing, rho)
    return [bond_layout.checked(*item) for item in raw.items()]


files = own.files if own else simulated("priced risk")
panel, sample = prepare(files)
frame = sample.frame

# %% tags=["exhibit"]
steps = {step: count for step, count in panel.counts.items() if count}
*prices, bounces = sample.removed.items()
steps |= {step: -count for step, count in prices}
steps |= {"Bond-months kept": len(frame), bounces[0]: -bounces[1]}
chapter.table(
    None,
    steps,
    evidence,
    "From prices to bond-months.",
    name="sample",
    note="The third filter blanks returns and keeps their rows.",
)
known_defaults = int(panel.frame["default"].sum()) + panel.unpriced_defaults
returns = {"Panel A": describe.return_table(frame)}
overlap = -panel.counts["Priced by a source of higher priority"]
if overlap:
    files = [file.without(bond_layout.ISSUER) for file in reversed(files)]
    returns["Panel B"] = describe.return_table(prepare(files)[1].frame)
del panel, files

# %% [markdown]
# ### Choosing $\rho$
#
# The error in equation 3 is $r^e+l-s_t+\rho s_{t+1}$. Its variance is a parabola in $\rho$, so the best value is a regression slope. It should be near $1/(1+C/P)$, where $C/P$ is a typical month's coupon yield.
#
# On {{ this_panel }} the best $\rho$ is {{ best_rho }}. At this run's $\rho$ the error has a standard deviation of {{ error_bp }} bp a month, against {{ return_bp }} bp for the excess return itself. {{ rho_warning }}

# %% tags=["row"]
show_source(describe.approximation_error)
rhos = np.linspace(0.97, 1, 61)
error, best_rho = describe.approximation_error(frame, rhos)

# %% tags=["exhibit"]
figure, ax = plot.axes("ρ", "Std. of the error (bp a month)", size=(4.4, 2.8))
ax.plot(rhos, 1e4 * error)
ax.axvline(0.992, color=plot.GREY, ls=":", label="The paper's ρ")
ax.legend()
error_here = 1e4 * describe.approximation_error(frame, np.array([rho]))[0].item()
chapter.figure(
    None,
    figure,
    evidence,
    "The error of the log-linear identity.",
    name="approximation",
    alt="The standard deviation of the approximation error against rho.",
    results={"Error (bp)": error_here},
)
chapter.values(
    best_rho=f"{best_rho:.4f}",
    rho_warning="This run's ρ is far from the best, so the identity fits badly, and the tables below count its error as loss or return."
    if abs(rho - best_rho) > 0.004
    else "",
    error_bp=f"{error_here:.0f}",
    return_bp=f"{1e4 * frame['Return'].std():.0f}",
)

# %% [markdown]
# ## The paper's tables, on a panel
#
# Every table in this section is estimated on {{ this_panel }}. The paper's numbers stand beneath ours for orientation, and are not judged.
#
# ### The VAR
#
# The state's last entry needs a default probability. In Merton's model a firm defaults if its assets $V$ are worth less than its debt $K$ in a year's time, and shareholders keep any excess. The price and volatility of the stock then give two equations for $V$ and its volatility $\sigma_V$. With $r_f$ the riskless rate and $\Phi$ the normal distribution function,
#
# $$PD=\Phi\!\left(-\frac{\log(V/K)+r_f-\sigma_V^2/2}{\sigma_V}\right).$$
#
# One matrix $A$ is fitted to all bonds by least squares. Shocks hit many bonds at once, so the errors are *clustered*: each month counts as one observation. With $u_t=\sum_iX_{it}W_{i,t+1}$ for one equation, summed over bonds $i$, and $H=\sum XX^\top$, that row of $A$ has covariance
#
# $$H^{-1}\Big(\sum_tu_tu_t^\top\Big)H^{-1}. \tag{R5}$$
#
# {{ state_note }}

# %% tags=["row"]
show_source(merton.distance_to_default, PooledFit.cluster_moves)
basic = var.fit_var(frame, var.basic_state(frame))

# %% tags=["exhibit"]
used_defaults = int(frame["default"].to_numpy()[basic.rows + 1].sum())
facts = {
    "Bond-months": basic.fit.nobs,
    "Defaults": used_defaults,
    "Best rho": best_rho,
    "Std. of next month's expected return (%)": 100 * (basic.x @ basic.fit.coefficients[0]).std(),
}
show("Text", "Sample", facts, "The VAR's sample.", digits=3)
lacks = [
    *([] if "rating" in frame else ["ratings"]),
    *([] if measures.RISK in frame else ["default probabilities"]),
]
chapter.values(
    defaults_kept=f"Of {known_defaults} known defaults, {used_defaults} reach the VAR"
    + (
        "."
        if used_defaults == known_defaults
        else "; the rest lack a price then, or a complete record the month before."
    )
    + (
        ""
        if used_defaults
        else " With none, every estimate of loss below is only approximation error."
    ),
    state_note=f"Your panel has no {' or '.join(lacks)}, so the state leaves them out."
    if lacks
    else "",
)

# %% tags=["wide"]
show("Table I", "Panel A", describe.summary(basic, demean=False), "The variables, in percent.")
show("Table I", "Panel B", describe.summary(basic, demean=True), "The same, less monthly means.")
show(
    "Table I",
    "Panel C",
    describe.var_table(basic),
    "The VAR matrix times 100. Each row forecasts one variable; errors are clustered by month.",
)

# %% [markdown]
# ### The decomposition
#
# For the ratios, each bond gets equations 13 and 14 at its own maturity. Any such number is a function $f(A)$, and the *delta method* gives its variance:
#
# $$\operatorname{var}f\approx f'(A)\operatorname{var}(A)f'(A)^\top. \tag{R6}$$
#
# We take the derivative by nudging each entry of $A$.
#
# The volatility ratio is {{ loss_ratio }} for losses and {{ return_ratio }} for returns. The second is {{ return_t }} standard errors from zero, its value if spreads were all expected loss. {{ truth_note }}

# %% tags=["row"]
show_source(PooledFit.delta_errors)
split = Decomposition(basic, rho)
panel_a = split.coefficients(horizon_months)
panel_b = split.ratios()

# %% tags=["exhibit"]
truth = truth_of(basic)
show_ratios(
    "Table II",
    "Panel B",
    panel_b,
    "How much the two expectations vary.",
    truth and truth.ratios(),
    ids={(RATIOS[0], ESTIMATE): "panel.loss_ratio", (RATIOS[1], ESTIMATE): "panel.return_ratio"},
)
chapter.values(
    loss_ratio=f"{panel_b.iloc[0, 0]:.2f}",
    return_ratio=f"{panel_b.iloc[1, 0]:.2f}",
    return_t=f"{panel_b.iloc[1, 0] / panel_b.iloc[1, 1]:.1f}",
    truth_note=""
    if own
    else "A cross marks an estimate that is more than three standard errors from the truth; where the error is large, a tick says little. We look into the gaps under “Beyond the paper”.",
)

# %% tags=["wide"]
show(
    "Table II",
    "Panel A",
    panel_a,
    f"Long-run coefficients at {horizon_months} months. The last column is in percent.",
)
if len(classes := var.rating_classes(frame).cat.categories if "rating" in frame else []) > 1:
    fitted = split.slopes_by_rating(horizon_months, classes[0])
    borders = 100 * describe.rating_borders(basic)
    figure, panels = plot.axes(SPREAD_AXIS, columns=2, sharey=True)
    for ax, what in zip(panels, ("Loss", "Return"), strict=True):
        slope, band = fitted.loc[what].to_numpy(), fitted.loc[f"{what} (s.e.)"].to_numpy()
        for sign, style in ((0, "-"), (1, "--"), (-1, "--")):
            line = describe.kinked_line(borders, slope + sign * band)
            ax.plot(*line, style, color=plot.BLUE, lw=0.8 if sign else 1.8)
        for rating, left, right in zip(classes, borders, borders[1:], strict=False):
            if right > left:
                ax.axvline(left, color=plot.GREY, lw=0.6)
                where = ax.get_xaxis_transform()
                ax.text((left + right) / 2, 0.94, rating, transform=where, ha="center")
        ax.set(ylabel=f"Long-run expected {what.lower()} (%)")
        ax.grid(False, axis="x")
    chapter.figure(
        "Figure 1",
        figure,
        evidence,
        "The slopes joined where neighbouring ratings' spreads meet, with one standard error dashed.",
        name="panel figure 1",
        alt="Expected loss and expected return against the spread, bending at each rating border.",
        results={f"{w}, {r}": fitted.loc[w, r] for w in ("Loss", "Return") for r in classes},
        digits=2,
    )
else:
    chapter.unavailable(
        "Figure 1 on the panel", "It needs a rating column with two classes or more."
    )

# %% [markdown]
# ### Three checks
#
# So far loss was a remainder, which takes in the error of the approximation. Panel C regresses the actual loss on the state, and compares. Panel D puts the error on the other side: it replaces the return with $s_t-\rho s_{t+1}-l_{t+1}$, so that loss is forecast directly. The volatility ratio of losses is then {{ direct_ratio }}, against {{ loss_ratio }} before.
#
# Panel E asks whether more information changes the answer. Its state has three months each of bond returns, PD, stock returns, book-to-market, firm size and share price.

# %% tags=["row"]
show_source(var.with_exact_return)
panel_c = describe.loss_regressions(basic, rho)
exact = var.with_exact_return(frame, rho)


def decompose(frame):
    fit = var.fit_var(frame, var.basic_state(frame))
    return Decomposition(fit, rho)


panel_d = decompose(exact).ratios()

# %% tags=["exhibit"]
show_ratios("Table II", "Panel D", panel_d, "Forecasting loss directly.", truth and truth.ratios())
chapter.values(direct_ratio=f"{panel_d.iloc[0, 0]:.2f}")


# %% tags=["wide"]
def long_var():
    fitted = var.fit_var(frame, var.long_state(frame))
    known = truth_of(fitted)
    table = Decomposition(fitted, rho).ratios()
    show_ratios("Table II", "Panel E", table, "The long VAR.", known and known.ratios())


judged = {}
if truth:
    slack = 3 * panel_c.loc[["Loss (s.e.)"]].set_axis(["Loss"])
    judged = {"truth": truth.loss_regression(), "slack": slack, "rule": THREE_ERRORS}
    judged["truth_reason"] = chance
show("Table II", "Panel C", panel_c, "Next month's loss on the state, times 100.", **judged)
attempt("Table II, Panel E", var.LONG_NEEDS, long_var)

# %% [markdown]
# ### Bonds and stocks together
#
# A stock has an identity of its own. Let $bm$ be the log book-to-market ratio (the equity's value in the accounts over its market value), $r^{eq}$ the excess return, and $y$ the log return on book equity above the bill rate. Book and market value each grow by their return less the same dividend, so the tangent that gave equation A2 now gives
#
# $$bm_t\approx r^{eq}_{t+1}-y_{t+1}+\rho_{eq}bm_{t+1}. \tag{R7}$$
#
# Iterate forward for ever:
#
# $$bm_t\approx bm^r_t-bm^y_t, \tag{R8}$$
#
# where $bm^r$ and $bm^y$ are the expected discounted sums of $r^{eq}$ and $y$. A stock is cheap when it will earn much, or when the firm will earn *little*. Add $r^{eq}$ and $bm$ to the state. As with losses, R7 gives the forecast of $y$ as a remainder.
#
# The paper's equation 18 has a plus where R8 has a minus. Its own Table III settles the matter. Either sign turns the printed row for stock returns into one for profitability, and only the minus gives the row that is printed.
#
# The paper finds that book-to-market is almost all expected profitability. It also finds the *distress anomaly*: where a bond's expected loss is high, the stock's expected return is low. Our economy has no such effect built in.

# %% tags=["row"]
show_source(stock_long_run)
table_3 = chapter.printed("Table III", "Panel A")
bm_r = table_3.loc["Stock return"].iloc[:8]
bm = np.eye(8)[-1]
minus, plus = bm_r - bm, bm - bm_r

# %% tags=["exhibit"]
stock_sd = table_3.loc[["Profitability", "Stock return"], "Std. of forecast"].set_axis(
    ["Volatility ratio, profitability", "Volatility ratio, stock return"]
)
bm_sd = sd["Book-to-market"]
stock_sd = stock_sd.to_frame(ESTIMATE)
chapter.table(
    "Table III",
    stock_sd / bm_sd,
    "derived",
    "The stocks' ratios, from the standard deviations in Tables I and III.",
    part="Panel C",
    digits=3,
    bounds=rounding_bounds(np.divide, (stock_sd, 0.005), (bm_sd, 0.005)),
    rule=ROUNDED_INPUTS,
)

# %% tags=["wide"]
chapter.table(
    "Table III",
    pd.DataFrame({"Profitability": minus, "The same, with a plus": plus}).T,
    "derived",
    "Long-run profitability from the printed row for stock returns, by equation R8 and by equation 18.",
    part="Panel A",
    digits=2,
    slack=0.005,
    rule=ROUNDED_INPUTS,
)


# %% tags=["wide"]
def joint_var():
    fitted = var.fit_var(frame, var.basic_state(frame, var.JOINT_NEEDS))
    joint, known = Decomposition(fitted, rho), truth_of(fitted)
    table, stocks = joint.coefficients(horizon_months, rho_equity), joint.stock_ratios(rho_equity)
    show("Table III", "Panel A", table, "Long-run coefficients for bonds and stocks.")
    show_ratios("Table III", "Panel B", joint.ratios(), "Bonds.", known and known.ratios())
    caption = "Stocks, and how their parts move with the bonds'."
    show_ratios("Table III", "Panel C", stocks, caption, known and known.stock_ratios(rho_equity))
    try:
        annual, monthly = (joint.stock_ratios(r).iloc[1, 0] for r in (0.967, 0.967 ** (1 / 12)))
    except var.ThinPanel:
        return ""
    return f"On {'your' if own else 'the simulated'} panel, the volatility ratio of stock returns is {annual:.3f} with the first and {monthly:.3f} with the second."


chapter.values(stock_rho_effect=attempt("Table III on the panel", var.JOINT_NEEDS, joint_var) or "")

# %% [markdown]
# ### The market as a whole
#
# Subtracting monthly means removes the market. To study it, keep the raw variables, and add their equal-weighted means and a constant to the state. One bond should not forecast the market, so that block of $A$ is zero. Averaging the fitted $s^l$ and $s^r$ over bonds gives the market's.
#
# What survives the averaging is measured by the *diversification factor*, the market's variance over the mean variance of a single bond:
#
# $$\sigma^2(s^u_{EW})\,/\,\bar\sigma^2(s^u_i),\quad u=l,r. \tag{25}$$
#
# The paper finds 0.08 for losses and 1.17 for returns: bad news about default strikes firms one by one, while premia rise together. That is how the market's spread can move almost only with the premium when a single bond's does not.
#
# On {{ this_panel }} the factors are {{ factor_loss }} and {{ factor_return }}{{ factor_truth }}. Mind the standard errors. However many bonds there are, the market has one history, here of {{ market_months }} months.
#
# The market is also where the approximation bites. No fixed $\rho$ suits coupon yields that move with interest rates, and the error is shared by all bonds, so averaging keeps it. We therefore repeat the exercise as in panel D, forecasting loss directly. The factors become {{ factors_exact }}. The market's volatility ratio for losses goes from {{ market_loss }} to {{ market_exact }}{{ market_truth }}.

# %% tags=["row"]
show_source(var.market_state)
pooled = var.fit_var(frame, var.market_state(frame))
market = Decomposition(pooled, rho)
market_ratios = market.market_ratios()
again = var.fit_var(exact, var.market_state(exact))
exact_ratios = Decomposition(again, rho).market_ratios()

# %% tags=["exhibit"]
known = truth_of(pooled)
market_truth = known and known.market_ratios()
judged = {}
if known:
    judged = {"truth": market_truth[:2].to_frame(ESTIMATE), "truth_reason": chance}
    judged |= {"slack": 3 * exact_ratios[ERROR].to_frame(ESTIMATE), "rule": THREE_ERRORS}
chapter.table(
    None,
    exact_ratios.iloc[:2],
    evidence,
    "The market, forecasting loss directly.",
    name="market_direct",
    digits=2,
    **judged,
)

# %% tags=["wide"]
caption = f"Long-run coefficients at {horizon_months} months, with market variables."
show("Table IV", "Panel A", market.coefficients(horizon_months), caption)
show_ratios(
    "Table IV", "Panel B", market.ratios(), "Single bonds.", known and known.ratios(demean=False)
)
show_ratios("Table IV", "Panel C", market_ratios, "The market.", market_truth, SHRINKS + SHARED)
chapter.values(
    factor_loss=f"{market_ratios.iloc[-2, 0]:.2f}",
    factor_return=f"{market_ratios.iloc[-1, 0]:.2f}",
    factor_truth=""
    if own
    else ", where the truth is {:.2f} and {:.2f}".format(*market_truth.iloc[-2:]),
    factors_exact="{:.2f} and {:.2f}".format(*exact_ratios[ESTIMATE].iloc[-2:]),
    market_loss=f"{market_ratios.iloc[0, 0]:.2f}",
    market_exact=f"{exact_ratios.iloc[0, 0]:.2f}",
    market_truth="" if own else f"; the truth is {market_truth.iloc[0]:.2f}",
    market_months=pooled.months.max() + 1,
)
del pooled, market, known, again, exact

# %% [markdown]
# ### Does the order of the sources matter?
#
# Table V runs the merge twice, the second time with the priority reversed. {{ order_verdict }}

# %% tags=["wide"]
captions = ("Monthly total returns in percent.", "The same, with the priority reversed.")
for (part, table), caption in zip(returns.items(), captions, strict=False):
    show("Table V", part, table, caption)
chapter.values(
    order_verdict=f"That puts {overlap:,} other prices in play, and moves no mean return by more than {(returns['Panel A'] - returns['Panel B'])['Mean'].abs().max():.3f} percentage points."
    if overlap
    else "Here no two sources price the same bond-month, so there is only one panel to show."
)

# %% [markdown]
# ## What public data can say
#
# ### The author's own portfolios
#
# If spreads were all expected loss, bonds with wide spreads would earn no more than others once their defaults were counted. The data set of He, Kelly and Manela includes Nozawa's ten portfolios of bonds sorted by spread. {{ deciles_verdict }}
#
# These are total returns, so any difference in interest-rate risk is in them too. They can show the sign of the paper's effect, but not the split.

# %% tags=["row"]
show_source(forecasts.mean_return)
if deciles:
    ten = deciles.frame.filter(like="US_bonds").dropna()
    gap = ten["US_bonds_20"] - ten["US_bonds_11"]
    mean, se = forecasts.mean_return(gap, lags=12)

# %% tags=["exhibit"]
if deciles:
    over = ten.sub(ten["US_bonds_11"], axis="index")
    means, errors = 100 * np.array([forecasts.mean_return(over[name], 12) for name in over]).T
    figure, ax = plot.axes(
        "Portfolio, from narrow to wide spreads", "Return above the first (% a month)"
    )
    ax.errorbar(range(1, 11), means, 2 * errors, fmt="o", capsize=3)
    ax.set_xticks(range(1, 11))
    chapter.figure(
        None,
        figure,
        "proxy",
        f"Mean returns from {ten.index[0]} to {ten.index[-1]}, with bars of two standard errors (Newey-West, 12 lags).",
        name="deciles",
        alt="Mean return of each spread-sorted portfolio above the lowest, with error bars.",
        results={"Top less bottom": 100 * mean, "t": mean / se},
    )
    verdict = f"The top one earns {100 * mean:.2f}% a month more than the bottom one, with a t-statistic of {mean / se:.1f}."
else:
    chapter.unavailable(
        "The figure of portfolio returns", "Run credit-book data fetch to get its file."
    )
    verdict = "That file is not in the data folder."
chapter.values(deciles_verdict=verdict)

# %% [markdown]
# ### Baa against Aaa
#
# Treat Moody's Baa and Aaa yields as those of 20-year par bonds, and regress the discounted returns of one over the other on today's price spread. This is equation 10 with no VAR. Over five years, a point of spread has been followed by {{ index_slope }} points of return.
#
# **Read this with care.** An index drops a bond when it is downgraded, so these returns contain no credit loss, and equation 6 then *forces* the slope towards one as the horizon grows. The regression shows how quickly the market's spread falls back, and cannot show what share of it is loss. The yields are also monthly averages, Aaa is not riskless, and overlapping returns on a slow-moving spread flatter the t-statistics.

# %% tags=["row"]
show_source(forecasts.forecast)
spread, excess = forecasts.index_spread_and_return(baa.series, aaa.series)
index_fits = {
    f"{months} months": forecasts.forecast(spread, excess, rho, months) for months in (12, 36, 60)
}

# %% tags=["exhibit"]
chapter.table(
    None,
    pd.DataFrame(index_fits).T,
    "proxy",
    f"Baa less Aaa returns on the earlier spread, {spread.dropna().index[0]} to {spread.dropna().index[-1]}.",
    name="index_forecast",
    digits={"Slope": 2, "t": 1, "R²": 2},
)
chapter.values(index_slope=f"{index_fits['60 months']['Slope']:.2f}")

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
    else f"Of the {compared} printed numbers that follow from others, {matches} match ours. Many are no more than a sum or a quotient. They check the paper's arithmetic and our formulas, not its data."
)

# %% [markdown]
# ## Where we differ and why

# %% tags=["wide"]
chapter.differences()

# %% [markdown] tags=["difference"]
# **One entry of Table II depends on the fourth decimal of $\rho$.** With $\rho=0.992$, the printed matrix gives {{ rho_exact }} for the implied loss on the spread, where panel C prints 0.19. With 0.9922 it gives {{ rho_nudged }}. The worst gap to panel A, at 144 months, also falls from {{ gap_exact }} to {{ gap_nudged }}. The paper may well have used an unrounded value.

# %% [markdown] tags=["difference"]
# **Equation 15 leaves out a terminal term.** The loss and return coefficients add up to $e_2-e_2(\rho A)^T$, not $e_2$. That hardly matters at the average maturity, but the ratios use each bond's own. Each ratio times its correlation with the spread is a share of the spread's variance, and the two shares in the printed Table II, panel B, leave {{ paper_unassigned }} assigned to neither part.

# %% [markdown] tags=["difference"]
# **Equation 18 has a plus sign where a minus belongs.** Higher expected profitability lowers book-to-market. The paper's own $e_y$ and the rows of its Table III both have the minus, so this looks like a misprint with no effect on its results.

# %% [markdown] tags=["difference"]
# **The stocks' discount coefficient has an annual size, in a monthly VAR.** A coefficient of 0.967 means a payout of 3.4% of the price each period: usual for a year, but not for a month. It halves the weight on the future every 21 months, where the monthly equivalent, 0.9972, takes 21 years. We keep 0.967 as the paper states it; the printed numbers cannot tell us whether it was converted. {{ stock_rho_effect }}

# %% [markdown] tags=["difference"]
# **We had to choose some details.** Duration is the matching Treasury's unless the panel gives one, and the riskless rate is the six-month Treasury's. The default month counts in the lowest rating class and is spared by the filters, unless its price is over twice the Treasury's. Equation 24's constant is estimated but, as in the paper's formula, left out of $s^l$ and $s^r$. We do not reproduce footnote 1's correlations with yield spreads, the shares of firms by size and of overlapping sources, or the online appendix.

# %% [markdown] tags=["difference"]
# **Some printed cells are missing here.** Our copy of the paper is illegible in one correlation of Table III, two of Table IV, and the last three rows of Table V.

# %% [markdown]
# ## Beyond the paper
#
# These tests always use the model economy, because they need its truth.
#
# ### Does the method find a premium that is not there?
#
# Keep the same ratings and defaults, and change only the prices. First set every spread equal to its expected loss, as the hypothesis says. The ratios should be 1 and 0, and the VAR finds {{ null_loss }} and {{ null_return }}, with standard errors of {{ null_errors }}. {{ null_verdict }}
#
# Then let investors be risk neutral, with $\pi=0$. That is *not* the same economy. A default that pays 40% costs 0.6 of the price but $-\log0.4=0.92$ in logs. The spread pays for the first number and $l$ counts the second, so expected log returns are negative. The true ratio for returns is {{ neutral_return }} with no premium at all, so a ratio above zero does not prove one. {{ neutral_verdict }}


# %% tags=["row"]
def experiment(pricing):
    unused = ["stock_return", "book_equity", "share_price"]
    files = [file.without(unused) for file in simulated(pricing)]
    found = decompose(prepare(files)[1].frame)
    return found, Truth(history, found.var, rho)


tables, truths = {}, {}
for pricing in ("all expected loss", "risk neutral"):
    estimate, known = experiment(pricing)
    tables[pricing] = estimate.ratios()
    truths[pricing] = known.ratios()

# %% tags=["exhibit"]
del estimate, known
for pricing, rows in (
    ("all expected loss", RATIOS[:2]),
    ("risk neutral", [*RATIOS[:2], RATIOS[3]]),
):
    table = tables[pricing].loc[rows]
    chapter.table(
        None,
        table,
        "simulated",
        f"The VAR when prices are {pricing}.",
        name=pricing,
        digits=2,
        truth=truths[pricing][rows].round(10).to_frame(ESTIMATE),
        slack=3 * table[ERROR].to_frame(ESTIMATE),
        rule=THREE_ERRORS,
        truth_reason=chance,
    )
neutral_corr = truths["risk neutral"].iloc[3]
null = tables["all expected loss"].iloc[:2]
null_holds = (abs(null[ESTIMATE] - [1, 0]) <= 3 * null[ERROR]).all()
chapter.values(
    null_loss=f"{null.iloc[0, 0]:.2f}",
    null_return=f"{null.iloc[1, 0]:.2f}",
    null_errors="{:.2f} and {:.2f}".format(*null[ERROR]),
    null_verdict="Both are within three errors of the truth, so it raises no false alarm."
    if null_holds
    else "That is more than three errors off, so in this draw it would wrongly reject the hypothesis.",
    neutral_return=f"{truths['risk neutral'].iloc[1]:.2f}",
    neutral_verdict=f"The sign tells the cases apart: expected returns have a correlation of {neutral_corr:.2f} with spreads here, and of +0.64 in the paper.".replace(
        "-", "−"
    )
    if neutral_corr < 0
    else "At this run's ρ, the error of the identity hides their sign.",
)

# %% tags=["hide"]
lab, lab_truth, lab_ratios, lab_d = split, truth, panel_b, panel_d
if own:
    lab, lab_truth = experiment("priced risk")
    lab_ratios = lab.ratios()
    lab_d = decompose(var.with_exact_return(lab.var.frame, rho)).ratios()

# %% [markdown]
# ### Does it measure a premium that is there?
#
# With priced risk the true ratios are {{ true_loss }} and {{ true_return }}, and the VAR finds {{ lab_loss }} and {{ lab_return }}. {{ lab_verdict }} The table walks from one to the other in four steps.
#
# 1. **Net of the market.** Equations 13 and 14 sum losses and returns *less their monthly means*, over a bond's own life. For a short bond those sums are near zero, although its spread is far below the mean. Even a perfect forecaster would leave that part out: it is the terminal term of R1.
# 2. **Seen in the state.** Investors know the notch and the premium; the VAR knows six numbers. This column is the best line through those, at each maturity.
# 3. **VAR, panel D.** A VAR does not fit that line. It fits one month, for all maturities alike, and chains the forecast over decades. That can err either way, and sampling error enters here too.
# 4. **VAR.** The paper's main version infers loss as a remainder, so the identity's error moves from return to loss.
#
# The paper notes the second point, and calls its volatilities lower bounds. Only that step is sure to lower them. The last row is the share of the spread's variance that neither part explains; in the paper it is {{ paper_unassigned }}.
#
# The files and filters are not the cause: the book's tests find such a gap too, with the model's exact prices and a few lines of least squares. But its size belongs to our economy, and is no correction to the paper. The paper reports that a simulation of its own, which we have not seen, recovers the truth.

# %% tags=["row"]
show_source(Truth.steps)
walk = lab_truth.steps()
walk["VAR, panel D"] = lab_d[ESTIMATE]
walk["VAR"] = lab_ratios[ESTIMATE]

# %% tags=["wide"]
walk.loc["Variance left over"] = walk.apply(unassigned).round(10) + 0.0
chapter.table(None, walk, "simulated", "From the truth to the estimate.", name="walk", digits=2)
actual, found = 100 * lab_truth.demeaned(), 100 * lab.fitted()
figure, panels = plot.axes(columns=2)
for k, (ax, what) in enumerate(zip(panels, ("loss", "return"), strict=True)):
    bins = pd.DataFrame({"true": actual[:, k], "found": found[:, k]}).groupby(
        pd.qcut(actual[:, k], 40, labels=False, duplicates="drop")
    )
    x = bins["true"].mean()
    low, high = (bins["found"].quantile(q) for q in (0.1, 0.9))
    ax.plot(x, x, ":", color=plot.GREY, label="Perfect recovery")
    ax.fill_between(x, low, high, alpha=0.2, label="10th to 90th percentile")
    ax.plot(x, bins["found"].mean(), "o-", ms=3, color=plot.BLUE, label="Mean estimate")
    ax.set(xlabel=f"True expected {what}, demeaned (%)", ylabel=f"The VAR's expected {what} (%)")
panels[0].legend()
tracks = [np.corrcoef(actual[:, k], found[:, k])[0, 1] for k in (0, 1)]
chapter.figure(
    None,
    figure,
    "simulated",
    f"Estimate against truth, in 40 equal groups of bond-months. The correlations are {tracks[0]:.2f} and {tracks[1]:.2f}.",
    name="recovery",
    alt="The VAR's expected loss and return against their true values, beside the diagonal.",
    results={"Correlation, loss": tracks[0], "Correlation, return": tracks[1]},
)
true_pair, found_pair = walk["Truth"].to_numpy()[:2], walk["VAR"].to_numpy()[:2]
ordered = (true_pair[0] < true_pair[1]) == (found_pair[0] < found_pair[1])
understated = ["neither", "one", "both"][(found_pair < true_pair).sum()]
chapter.values(
    true_loss=f"{true_pair[0]:.2f}",
    true_return=f"{true_pair[1]:.2f}",
    lab_loss=f"{found_pair[0]:.2f}",
    lab_return=f"{found_pair[1]:.2f}",
    lab_verdict=f"It gets their order {'right' if ordered else 'wrong'}, and understates {understated}.",
)
del actual, found, bins

# %% [markdown]
# ### Are the standard errors right?
#
# The delta method draws a straight line through a curved function. A bootstrap does not: draw months with replacement, keeping all the bonds of a month together, and fit again. For the two volatility ratios, the bootstrap's errors are {{ boot_loss }} and {{ boot_return }} times the delta method's.
#
# Both methods measure how the estimate would vary from sample to sample. Neither can see a bias that every sample shares.

# %% tags=["row"]
show_source(PooledFit.bootstrap)
rng = np.random.default_rng(seed)
boot = lab.bootstrap_errors(draws=500, rng=rng)
agreement = boot / lab_ratios[ERROR]

# %% tags=["exhibit"]
chapter.table(
    None,
    pd.DataFrame({"Delta method": lab_ratios[ERROR], "Bootstrap": boot}),
    "simulated",
    "Each number's standard error, found in two ways.",
    name="standard_errors",
    digits=3,
    note="The bootstrap's is half the central 68% range of 500 draws, because a rare draw gives an explosive VAR.",
)
chapter.values(boot_loss=f"{agreement.iloc[0]:.2f}", boot_return=f"{agreement.iloc[1]:.2f}")

# %% [markdown]
# ## Takeaways
#
# - A price spread is discounted future losses plus discounted future excess returns. That is accounting; only the split needs data.
# - From the paper's matrix, a point of spread forecasts {{ top_return }} points of return for A+ bonds, {{ baa_return }} for Baa and {{ junk_return }} for B-. These describe *differences* between bonds, not the level of the average spread.
# - In the paper, default news diversifies away and premia do not, so the market's spread moves mostly with the premium.
# - On our model economy the VAR finds ratios of {{ lab_loss }} and {{ lab_return }} where the truth is {{ true_loss }} and {{ true_return }}. Such ratios belong to a forecasting model as much as to the bonds.
# - "Expected return" is everything that is not default: pay for risk, for illiquidity, or plain mispricing.
#
# ## Exercises

# %% tags=["hide"]
chapter.values(baa_return=f"{by_rating[1, 1]:.2f}")

# %% [markdown] tags=["exercise"]
# **By hand.** A bond costs 90 and its matching Treasury 100. No coupon is due next month, and the Treasury stays at 100. Find $s$, $l$ and the exact $r^e$ if the bond (a) rises to 91, (b) defaults and trades at 40. Compare with equation 3 at $\rho=0.992$.

# %% [markdown] tags=["solution"]
# Today $s=\log(100/90)=10.5\%$. In (a) the spread falls to 9.4% and the return is $\log(91/90)=1.10\%$. Equation 3 gives a little more, because $\rho$ spreads the coupons evenly over the months and this month had none. In (b) $s=0$ and $l=\log(100/40)=91.6\%$, and equation 3 is exact.

# %% tags=["solution"]
for price, default in [(91, False), (40, True)]:
    s_next, loss = measures.spread_and_loss(price, 100, default)
    linear = np.log(100 / 90) - 0.992 * s_next - loss
    print(f"exact {np.log(price / 90):.2%}, equation 3 {linear:.2%}")

# %% [markdown] tags=["exercise"]
# **One variable.** Suppose $E_ts_{t+1}=\phi s_t$ and $E_tr^e_{t+1}=b\,s_t$. Find the long-run return coefficient for a very long bond. Evaluate it with the paper's $b=0.0281$, $\phi=0.9776$ and $\rho=0.992$. Why does the full matrix give another answer?

# %% [markdown] tags=["solution"]
# The sum is $b(1+\rho\phi+\dots)=b/(1-\rho\phi)$. The spread is persistent, so a small monthly return is collected about 33 times over. The full matrix gives a little less, because bonds migrate to ratings where spreads mean losses.

# %% tags=["solution"]
print(f"one variable {0.0281 / (1 - 0.992 * 0.9776):.2f}")
print(f"full matrix  {long_run(A, 0.992, 1200)[-1, 1, 1]:.2f}")

# %% [markdown] tags=["exercise"]
# **The missing variance.** Show that if $s=s^l+s^r$ exactly, then the two volatility ratios, each times its correlation with $s$, add up to one. How near do the paper's panels B, D and E of Table II come?

# %% [markdown] tags=["solution"]
# Take the covariance of both sides with $s$ and divide by $\sigma^2(s)$. Each term $\operatorname{cov}(s^u,s)/\sigma^2(s)$ is a ratio times a correlation. The shortfall is the terminal term of equation R1.

# %% tags=["solution"]
for part in ("Panel B", "Panel D", "Panel E"):
    a, b, corr_a, corr_b, _ = chapter.printed("Table II", part)[ESTIMATE]
    print(
        f"{part}: loss {a * corr_a:.2f} + return {b * corr_b:.2f} = {a * corr_a + b * corr_b:.2f}"
    )

# %% [markdown] tags=["exercise"]
# **Survivors only.** A colleague tidies the simulated panel by dropping every bond that ever defaults. Predict what happens to the forecast of next month's return on the spread, then try it.

# %% [markdown] tags=["solution"]
# The wide spreads stay, and the losses that justified them go. Expect what was loss to be counted as return, above all in the lowest rating.

# %% tags=["solution"]
everyone = lab.var.frame
doomed = everyone["bond"].isin(everyone["bond"][everyone["default"]])
survivors = everyone[~doomed].reset_index(drop=True)
tidied = var.fit_var(survivors, var.basic_state(survivors))
for label, fit in [("All bonds", lab.var), ("Survivors", tidied)]:
    b = pd.Series(100 * fit.fit.coefficients[0], fit.names).filter(like="Spread")
    print(f"{label}: best rating {b.iloc[0]:.2f}, worst {b.iloc[0] + b.iloc[1:][-1:].sum():.2f}")

# %% [markdown] tags=["exercise"]
# **A small project: no VAR at all.** For simulated bonds that mature by the end of the sample, add up the discounted losses that actually followed each month. Regress that sum on the spread, and compare the slope with the true $\operatorname{cov}(s^l,s)/\sigma^2(s)$ on the same rows. Why does the paper not simply do this?

# %% [markdown] tags=["solution"]
# A bond defaults at most once, so the sum is its loss discounted from that month. The regression assumes nothing about dynamics. But it must wait for each bond to mature, so it throws away recent long bonds, and its rows overlap so much that it rests on a few defaults. Real panels also lose bonds to calls and gaps.

# %% tags=["solution"]
rows = everyone.iloc[lab.var.rows]
events = everyone[everyone["default"]].set_index("bond")
event = events.assign(at=events["month"].array.asi8).reindex(rows["bond"])
now = rows["month"].array.asi8
realised = np.nan_to_num(event["Loss"] * rho ** (event["at"] - now - 1))
done = now + rows["months_left"].to_numpy() <= now.max()
true_loss, _, s = lab_truth.raw[done].T
print(f"{done.mean():.0%} of rows; slope {np.polyfit(s, realised[done], 1)[0]:.2f}")
print(f"true slope {np.polyfit(s, true_loss, 1)[0]:.2f}")
