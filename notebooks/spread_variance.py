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
# # Nozawa: what a wide spread foretells
#
# One bond trades at a wider spread than another. Will it lose more to default, or earn more? It must do one or the other, since a bond that survives is repaid at par. In *What Drives the Cross-Section of Credit Spreads?*, {cite:t}`nozawa2016` turns that piece of accounting into a measurement. On 791,864 monthly prices of US bonds, from 1973 to 2011, he finds three things.
#
# 1. **Across bonds it is both, about equally.** Expected losses vary 0.67 times as much as spreads, and expected returns 0.52 times.
# 2. **The mix depends on the rating.** An extra point of spread brings 0.90 points of expected return on a bond rated A or better, and 0.12 on one rated B or worse.
# 3. **For the market as a whole it is nearly all return.** Over time, expected losses vary 0.27 times as much as its spread, and expected returns 0.96 times.
#
# ## Parameters and data
#
# With a [bond panel](guide/bond-panel.md) in the data folder, everything is estimated on it. Without one, the chapter starts from moments that we recorded, so `rho` and `horizon_months` still move the real results. They come from a third party's copy of the Lehman Brothers database, which the book does not contain. We could not check it against the vendor, and inferred its fields without a codebook.

# %% tags=["parameters"]
rho = 0.992
horizon_months = 144
rho_equity = 0.967
bond_months = 791864
seed = 0

# %% tags=["wide"]
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.data.bonds import panel as bond_panel
from credit_lib.data.bonds.layout import checked
from credit_lib.data.bonds.merge import merge
from credit_lib.econometrics.pooled import PooledFit, least_squares
from credit_lib.econometrics.variants import ENDS, around
from credit_lib.finance import merton, treasury
from credit_lib.papers.spread_variance.checks import economy, printed, trials
from credit_lib.papers.spread_variance.checks.printed import ROUNDING, STATE, reach
from credit_lib.papers.spread_variance.checks.truth import Truth
from credit_lib.papers.spread_variance.display import figures
from credit_lib.papers.spread_variance.display.tables import CAPTIONS
from credit_lib.papers.spread_variance.evidence import claims, placebos, records, samples
from credit_lib.papers.spread_variance.evidence.estimates import (
    forecasts,
    method,
    portfolios,
    summaries,
)
from credit_lib.papers.spread_variance.evidence.samples import DIRECT, MAIN, QUOTES, TAME
from credit_lib.papers.spread_variance.theory import measures, var
from credit_lib.papers.spread_variance.theory.decomposition import (
    DIVERSIFICATION,
    ERROR,
    ESTIMATE,
    FITTED_SD,
    RATIOS,
    STOCK_RATIOS,
    with_errors,
)
from credit_lib.papers.spread_variance.theory.long_run import (
    long_run_sum,
    one_month,
    ratios,
    return_share,
    slopes,
    stock_long_run,
)
from credit_lib.papers.spread_variance.theory.moments import Moments, covariance, loadings
from credit_lib.provenance import Source
from credit_lib.report import Chapter, kept, plot, rounding_bounds, show_source

chapter = Chapter("spread_variance", globals())
own = bond_panel.load()
par_yields, curve_sources = bond_panel.par_yields()
curves = treasury.zero_curves(par_yields)
ice, ten = data.load("ice_ratings"), data.load("he_kelly_manela")
baa, aaa = data.best("BAA"), data.best("AAA")
too_short = portfolios.shortfall(ice.frame) if ice else ""
chapter.sources(
    Source("The paper's tables", "printed", "1973-01 to 2011-12"),
    *(own.sources if own else []),
    *(found.source for found in (ice, ten, baa, aaa) if found),
    *curve_sources,
    Source(
        "A model economy, in the appendix",
        "simulated",
        "1973-01 to 2011-12",
        improve="" if own else "A bond panel: credit-book data fetch osbap",
        notes=(*data.passed_over(), *filter(None, [too_short])),
    ),
)
mine = own and kept(method.on_panel, own.files, merge, curves, rho, seed, rho_equity)
tables, lacking = mine.at(horizon_months, rho_equity) if mine else ({}, {})
del own


@cache
def lehman():
    """The recorded estimates. Nothing in them but the placebos' seed is tied to a parameter."""
    followed = ("rho", "horizon_months", "rho_equity", "bond_months")
    about = "The Lehman Brothers bond database, 1973-01 to 1998-03, from a third party's copy"
    found = chapter.estimates("bonds", None, follows=followed)
    # The long-run formulas run live on its moments, so an edit of that file is followed too.
    ignored = tuple(name for name in found.ignored if not name.endswith("theory/long_run.py"))
    return replace(found, data=about, ignored=ignored)


if mine:
    span = "{First month} to {Last month}".format(**mine.record["facts"].iloc[0])
    bonds = chapter.estimates("bonds", mine.record, data=f"A panel of single bonds, {span}")
else:
    bonds = lehman()
facts, PAIR = bonds["facts"].iloc[0], "{:.2f} and {:.2f}".format

usable = ice.frame if ice and not too_short else None
about = f"Seven ICE BofA indices by rating, {ice.source.coverage}" if ice else ""
indices, later = (
    chapter.estimates(name, None if usable is None else kept(make, usable, *more), data=about)
    for name, make, *more in [("indices", portfolios.study, seed), ("later", portfolios.later)]
)


def having(table):
    """The estimates on your panel if they include this table, or else the recorded ones."""
    return bonds if table in bonds else lehman()


# The fitted VARs. A panel that lacks what one needs leaves it to the record.
rated = lehman() if "Figure 1" in lacking else bonds
whole, priced = having(f"{MAIN} / market / A"), having(f"{QUOTES} / basic / A")
basic, direct = (records.read(bonds, label, "basic", rho) for label in (MAIN, DIRECT))
with_ratings = records.read(rated, MAIN, "basic", rho)
market = records.read(whole, MAIN, "market", rho)
classes = rated["samples"].loc[MAIN, "classes"].split()


def show(label, part, table=None, source=bonds, evidence="proxy", **more):
    """One of the paper's tables; by default, as it was estimated or recorded."""
    if table is None:
        table = tables[label, part] if mine else source[f"{label}, {part}"].drop(columns="firms")
    if (label, part) == method.RATIOS_OF["basic"]:
        more["ids"] = {(RATIOS[0], ESTIMATE): "panel.loss_ratio"}
        more["ids"][RATIOS[1], ESTIMATE] = "panel.return_ratio"
    more = {"part": part, "name": f"panel {label} {part}", "digits": 2, "source": source, **more}
    chapter.table(label, table, evidence, CAPTIONS[label, part], **more)


def show_or_printed(label, part, **selection):
    """A table that needs stock data: on your panel if it has them, or else as printed."""
    if (label, part) in tables:
        return show(label, part)
    caption, note = CAPTIONS[label, part], "As printed: it needs the issuers' stock data."
    return chapter.as_printed(label, caption, part=part, note=note, **selection)


def ratio_table(found, labels=RATIOS):
    return pd.DataFrame(np.transpose(found), labels, [ESTIMATE, ERROR])


def coefficient_table(found, moments):
    values, errors = found
    values = pd.DataFrame(values, ["Loss", "Return"], [*moments.names, FITTED_SD])
    return with_errors(values, errors)


# %% language="markdown"
# ## What we find
#
# {{ our_bonds }} Across bonds, expected losses and returns vary **{{ bond_pair }}** times as much as spreads; for the market, **{{ market_pair }}** times. Those ratios need not add to one, so the tests below use shares, which do.

# %% tags=["wide"]
chapter.claims(headline=True)
our_bonds = "We repeat his estimates on the first of his four sources, the Lehman Brothers database of 1973-98."
if mine:
    our_bonds = f"We repeat his estimates on the bond panel in the data folder, {span}."
if facts["Defaults"] < claims.FEWEST_DEFAULTS:
    our_bonds += f" It has {facts['Defaults']} usable defaults, and under {claims.FEWEST_DEFAULTS} cannot measure a loss, so it gives no verdict: those come from the Lehman Brothers database."
chapter.values(our_bonds=our_bonds)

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
#
# A ratio has no sign, so noise alone makes it positive. Our tests use *return's share*, $\operatorname{cov}(s^r,s)/\operatorname{cov}(s^l+s^r,s)$: how much of a wider spread comes back as return. The rest is loss. The paper's numbers put it at 40%.

# %% tags=["row"]
show_source(ratios, return_share)

# %% language="markdown"
# ## Forecasting a bond's life
#
# ### The bonds
#
# Three filters remove likely errors: a price above the matching Treasury, a price under one cent on the dollar, and two adjacent returns whose product is below $-0.04$. We exempt defaults, since they are what is being measured. This leaves {{ rows }} bond-months.
#
# {{ lost }} {{ absurd }}
#
# {{ unlike }} So our numbers stand beside print, and are not judged against it.

# %% tags=["exhibit"]
show("Table I", "Panel A")
show("Table I", "Panel B")


def two_ratios(source, label):
    fit = records.read(source, label, "basic", rho)
    return fit.estimate(lambda A: ratios(covariance(A, rho, fit.states["bonds"]))[:2])


known, reached, wild = facts[["Known defaults", "Defaults", "Absurd returns"]]
lost = f"Of {known:,} known defaults, {reached:,} reach the regressions."
if not reached:
    lost += " With none, every estimate of loss is only approximation error."
elif reached < known:
    lost = f"The losses of {known - reached:,} of the {known:,} known defaults do not reach the regressions, which need usable prices in that month and the two before. That makes returns look more important than they are."
absurd = "No return in the sample exceeds 100% in a month."
if wild:
    absurd = f"And {wild:,} return{'s are' if wild > 1 else ' is'} absurd, above 100% in a month."
if wild and TAME in bonds["samples"].index:
    (before, error), (after, _) = (np.array(two_ratios(bonds, x))[:, 0] for x in (MAIN, TAME))
    absurd += f" Leaving them out moves the volatility ratio for losses from {before:.2f} to {after:.2f}, or by {abs(after - before) / error:.1f} standard errors."
unlike = "His sample runs to 2011, needs stock data on each issuer, and takes its defaults from Moody's; ours takes a bond's first D rating."
if mine:
    unlike = "This is not his sample"
    unlike += f", and it has no {' or '.join(mine.absent)}." if mine.absent else "."
chapter.values(rows=f"{facts['Bond-months']:,}", lost=lost, absurd=absurd, unlike=unlike)

# %% language="markdown"
# ### One month: the VAR
#
# Expectations cannot be seen, so the paper forecasts. He groups ratings into four classes: A or better (which he calls A+), Baa, Ba, and B or worse (B-). A bond's state $X$ holds its excess return, its spread, and its spread again under its class if that is below A+. He adds its duration times its default probability, which needs stock data{{ without_risk }}. Each entry is measured from that month's mean across bonds. A vector autoregression (VAR) regresses each entry on last month's state, with one matrix $A$ for all bonds:
#
# $$X_{t+1}=AX_t+W_{t+1}. \tag{12}$$
#
# Take the first row. A point of spread adds {{ next_return }} points to next month's return on an A+ bond; for a lower class, add that class's entry. This is a faint signal. What makes it matter is the second row: {{ persists }} of the spread is still there next month, to be earned again.

# %% tags=["row"]
show_source(var.cross_section, var.by_rating, least_squares)

# %% tags=["wide"]
show("Table I", "Panel C")
chapter.values(next_return=f"{basic.A[0, 1]:.3f}", persists=f"{basic.A[1, 1]:.0%}")
chapter.values(without_risk="" if measures.RISK in basic.names else "; our state goes without it")

# %% language="markdown"
# ### Every month: the long-run sum
#
# Let the row $e_1=(1,0,\dots,0)$ pick out the return, and $e_2$ the spread. Next month's expected return is $e_1AX_t$. Losses are not in the state, but equation 3 gives their forecast as a remainder, which the paper calls $e_LAX_t$:
#
# $$E_t\,l_{t+1}=(e_2-\rho e_2A-e_1A)X_t.$$
#
# Each further month multiplies a forecast by $A$ and discounts it by $\rho$. The geometric sum to maturity is $G(T)=A(I-\rho A)^{-1}[I-(\rho A)^T]$, and so
#
# $$s^l_t=e_LG(T)X_t, \tag{13}$$
#
# $$s^r_t=e_1G(T)X_t. \tag{14}$$
#
# Read the "Spread" column. Over {{ horizon }}, a point of A+ spread forecasts {{ top_loss }} points of loss and {{ top_return }} of return. In the code, `basic` is the fitted VAR, and `estimate` gives any function of its matrix with a standard error.

# %% tags=["row"]
show_source(one_month, long_run_sum)


def panel_a(fit):
    def table(A):
        b = long_run_sum(A, rho, horizon_months)
        return np.c_[b, 100 * fit.deviation(b)]

    return fit.estimate(table)


long_run = panel_a(basic)

# %% tags=["wide"]
show("Table II", "Panel A", coefficient_table(long_run, basic))
top_loss, top_return = (f"{x:z.2f}".replace("-", "−") for x in long_run[0][:, 1])
horizon = f"{horizon_months:,} month{'s' * (horizon_months > 1)}"
chapter.values(horizon=horizon, top_loss=top_loss, top_return=top_return)

# %% language="markdown"
# ## The results
#
# ### Across bonds: both parts matter
#
# Give every bond equations 13 and 14 at its own maturity, and measure how much they vary. He finds 0.67 for losses and 0.52 for returns. The second is over eight standard errors from zero, so he rejects the expected credit loss hypothesis. **We find {{ bond_pair }}**, which are {{ bond_gaps }} of our standard errors away from his.
#
# Shocks hit all bonds at once, so the errors are *clustered*: each month counts as one observation.

# %% tags=["row"]
show_source(covariance)


def panel_b(fit):
    states = fit.states["bonds"]
    return fit.estimate(lambda A: ratios(covariance(A, rho, states)))


across = panel_b(basic)

# %% tags=["exhibit"]
show("Table II", "Panel B", ratio_table(across))
paper_ratios = chapter.printed("Table II", "Panel B")[ESTIMATE]
gaps = abs(across[0] - paper_ratios) / across[1]
chapter.values(bond_pair=PAIR(*across[0]), bond_gaps="{:.1f} and {:.1f}".format(*gaps))

# %% language="markdown"
# ### Is the remainder really loss?
#
# Equation 3 is an approximation, and its error lands in the remainder. Panel C, below, forecasts both the actual loss and the remainder ("implied loss"); with no error the two rows would agree. Panel D replaces the return with $s_t-\rho s_{t+1}-l_{t+1}$, so that loss is forecast directly and return takes the error.
#
# That moves his ratio for losses from 0.67 to 0.69, and ours from {{ direct_move }}. He chose $\rho=0.992$ as the best fit of equation 3; on these bonds the best is {{ best_rho }}.
#
# Panel E adds lags and stock variables to the state. It reverses the order of his two ratios, so their rough equality is surer than their order.

# %% tags=["row"]
show_source(var.with_exact_return)
implied = basic.estimate(lambda A: one_month(A, rho)[0])
panel_d = panel_b(direct)

# %% tags=["exhibit"]
show("Table II", "Panel D", ratio_table(panel_d))
show_or_printed("Table II", "Panel E", rows=RATIOS[:2])

# %% tags=["wide"]
panel_c = bonds["Table II, Panel C"].drop(columns="firms")
panel_c.iloc[2:, :-1] = 100 * np.array(implied)
total = [1, -rho] @ bonds["implied loss"].to_numpy()[:, :2] @ [1, -rho]
panel_c.loc["Implied loss", "R²"] = basic.deviation(implied[0]) ** 2 / total
show("Table II", "Panel C", panel_c)
chapter.values(
    direct_move=f"{across[0][0]:.2f} to {panel_d[0][0]:.2f}", best_rho=f"{facts['Best rho']:.3f}"
)

# %% language="markdown"
# ### By rating: cheap, or in trouble
#
# A rating's slope is the long-run coefficient on the spread, plus that on the spread times the rating. In the paper, the slope of expected loss rises from 0.09 for A+ to 0.89 for B-, and that of expected return falls to match. A safe bond with a wide spread is cheap. A risky bond with a wide spread is in trouble.
#
# **Our slope of expected loss goes from {{ slope_ends }}.** As he does, we join the slopes into one line, which bends where the spreads of neighbouring ratings meet.

# %% tags=["row"]
show_source(slopes)
by_rating, errors = with_ratings.estimate(lambda A: slopes(A, rho, horizon_months, len(classes)))

# %% tags=["exhibit"]
by_rating = with_errors(pd.DataFrame(by_rating, ["Loss", "Return"], classes), errors)
figure, panels = plot.axes(rows=2, size=(4.4, 4.4), sharex=True, sharey=True)
figures.bent_lines(panels, by_rating, rated["borders"]["Spread"].to_numpy())
panels[0].set(xlabel="")


def by_label(table):
    return {f"{w}, {r}": table.loc[w, r] for w in ("Loss", "Return") for r in table}


chapter.figure(
    "Figure 1",
    figure,
    "proxy",
    f"Forecasts over {horizon}, with one standard error dashed. The table has their slopes.",
    name="panel figure 1",
    alt="Expected loss and expected return against the spread, with a slope for each rating.",
    results=by_label(by_rating),
    digits=2,
    source=rated,
)
ends = (f"{by_rating.loc['Loss', c]:z.2f}".replace("-", "−") + f" for {c}" for c in classes)
best, *_, worst = ends
chapter.values(slope_ends=f"{best} to {worst}")

# %% [markdown]
# ### Try it
#
# Move the horizon. At one month almost nothing is forecast; watch how many years the ratings take to part. Then nudge $\rho$. Loss is a remainder, so an error in $\rho$ is counted as loss every month.
#
# **Change a formula.** In `make lab`, click the heading over `long_run_sum`. Set `to_maturity` to `eye`, as if no bond ever matured, save, and choose Run All. Table II is worked out afresh from the real bonds' moments. Which ratio in panel B moves more, and why? Undo the edit afterwards.

# %% tags=["exhibit"]
chapter.slider(
    figures.slider_lines(with_ratings.A, classes),
    "proxy",
    "Expected loss against the spread, from the VAR behind Figure 1.",
    x=figures.SPREAD_AXIS,
    y=figures.LOSS_AXIS,
    color="Rating",
    controls=[figures.RHO, figures.HORIZON],
    start={figures.RHO: 0.992, figures.HORIZON: 144},
    alt="Long-run expected loss against the spread by rating, with sliders for rho and the horizon.",
)

# %% [markdown]
# ### Bonds and stocks together
#
# A stock has an identity of its own. Let $bm$ be the log book-to-market ratio, $r^{eq}$ the excess return, and $y$ the log return on book equity above the bill rate. The tangent that gave equation A2 now gives
#
# $$bm_t\approx r^{eq}_{t+1}-y_{t+1}+\rho_{eq}bm_{t+1}. \tag{R1}$$
#
# Iterate for ever, and $bm\approx bm^r-bm^y$, the expected discounted sums of $r^{eq}$ and $y$. A stock is cheap when it will earn much, or when the firm will earn *little*.
#
# With $r^{eq}$ and $bm$ in the state, he finds that book-to-market is almost all expected profitability (ratios of 1.02 and 0.10). He also finds the *distress anomaly*: a bond's expected loss has a correlation of −0.94 with its stock's expected return.

# %% tags=["row"]
show_source(stock_long_run)

# %% tags=["exhibit"]
show_or_printed("Table III", "Panel C", rows=[*STOCK_RATIOS[:3], STOCK_RATIOS[4]])

# %% language="markdown"
# ### The market: nearly all return
#
# Subtracting monthly means removes the market. To study it, he keeps the raw variables and adds their equal-weighted means to the state (panel A, below). The means are forecast from the means alone. For single bonds his ratios become 0.69 and 0.63, and ours {{ single_pair }}.
#
# Now average the fitted $s^l$ and $s^r$ over each month's bonds. For these market series he finds 0.27 and 0.96. **We find {{ market_pair }}.**
#
# Why the different answer? The *diversification factor* is the market's variance over the mean variance of a single bond:
#
# $$\sigma^2(s^u_{EW})\,/\,\bar\sigma^2(s^u_i),\quad u=l,r. \tag{25}$$
#
# He finds 0.08 for losses and 1.17 for returns: bad news about default strikes firms one by one and averages away, while premia rise together. Ours are {{ factors }}. Both rise with the variance of the market's spread, and ours is {{ calmer }} times that of his sample, which includes 2008.

# %% tags=["row"]
show_source(var.with_market)


def for_the_market(A, fit=market):
    cov = covariance(A, rho, fit.states["market"])
    own = covariance(A, rho, fit.states["within"])
    factors = np.diag(cov) / np.diag(own)
    return np.append(ratios(cov), factors[:2])


singly = panel_b(market)
together = market.estimate(for_the_market)

# %% tags=["exhibit"]
show("Table IV", "Panel B", ratio_table(singly), whole)
note = "Two estimates are illegible in our copy of the paper."
show("Table IV", "Panel C", ratio_table(together, RATIOS + DIVERSIFICATION), whole, note=note)
ours, his = (
    table("Panel A").loc["Spread", "Std."] ** 2 - table("Panel B").loc["Spread", "Std."] ** 2
    for table in (lambda p: whole[f"Table I, {p}"], lambda p: chapter.printed("Table I", p))
)
chapter.values(
    single_pair=PAIR(*singly[0]),
    market_pair=PAIR(*together[0]),
    factors=PAIR(*together[0][-2:]),
    calmer=f"{ours / his:.2f}",
)
best_known = {
    "Loss across bonds (volatility ratio)": [paper_ratios.iloc[0], *around(*across)[0]],
    "Return across bonds (volatility ratio)": [paper_ratios.iloc[1], *around(*across)[1]],
    "Return for the market (volatility ratio)": [
        chapter.printed("Table IV", "Panel C").loc[RATIOS[1], ESTIMATE],
        *around(*together)[1],
    ],
}
chapter.headlines(pd.DataFrame(best_known, ["paper", *ENDS]).T, source=bonds)

# %% tags=["wide"]
show("Table IV", "Panel A", coefficient_table(panel_a(market), market), whole)

# %% language="markdown"
# ## Does it hold up?
#
# ### Do spreads forecast returns?
#
# If spreads were all expected loss, return's share would be zero. Each figure from here on shows one claim under every choice that we tried. The main one takes all prices, as he does: dealers' quotes, and *matrix prices*, which a formula works out from the quotes of similar bonds.
#
# The *placebo* redraws whole histories in which the claim just fails, and tests each as we test the real one. It keeps the panel's wild prices and its waves of defaults. The estimates "since its sample" come from bond indices, described [below](#after-1998).

# %% tags=["row"]
show_source(placebos.with_share)

# %% tags=["exhibit"]
since = later["from 2012"]["estimate"].copy()
since[claims.HALF] = since[claims.RETURNS]
main_estimates = {}


def weigh(name, sentence):
    """Test a claim on your panel if it reaches it, or else on the recorded moments."""
    source = having(f"{name}, placebo")
    variants = claims.Test(name, source, rho, rho_equity).variants()
    found = variants.query("vote > 0")["estimate"]
    main_estimates[name] = found[MAIN]
    moved = source.recorded and rho != source["facts"]["rho"].item()
    chapter.claim(
        name,
        variants,
        source[f"{name}, placebo"].drop(columns="firms"),
        "proxy",
        sentence=sentence(found[MAIN], found, source),
        since=since.get(name),
        note="The placebo was drawn at the paper's ρ." if moved else "",
        source=source,
    )


def percent(share):
    return f"{share:z.0%}".replace("-", "−")


def years(source):
    return "{First month:.4} to {Last month:.4}".format(**source["facts"].iloc[0])


def elsewhere(found):
    if QUOTES in found:
        return f"dealers' quotes alone, without modelled prices, give {percent(found[QUOTES])}"
    return f"other samples and methods give {percent(found.min())} to {percent(found.max())}"


weigh(
    claims.RETURNS,
    lambda share, found, source: (
        f"From {years(source)}, {percent(share)} of one bond's extra spread comes back as return; Nozawa's tables imply 40%. The size is less sure: {elsewhere(found)}."
    ),
)

# %% language="markdown"
# ### Which prices?
#
# Matrix prices make up about {{ matrix_share }} of {{ priced_sample }}. He keeps them, and reports that his result survives without them, in an online appendix that we have not seen. **Here, without them, the volatility ratios move from {{ all_pair }} to {{ quote_pair }}.**
#
# A matrix price can miss a firm's troubles. If it is still high at default, the loss goes unseen; if it is too low and is then corrected, that looks like a return. The second table {{ shows }} both, in the price at default and in the return on cheap bonds.
#
# {{ located }}
#
# Quotes alone are no pure sample either. They keep {{ quoted_defaults }} defaults, and the bonds that dealers choose to quote may differ in other ways. We picked the samples that split matrix prices by grade, and the one without absurd returns, after seeing results.

# %% tags=["exhibit"]
kinds = [MAIN, TAME, QUOTES, samples.NO_JUNK_MATRIX, samples.NO_SAFE_MATRIX, samples.MATRIX]
labels = [label for label in [*kinds, "Second half"] if label in priced["samples"].index]
by_sample = {label: two_ratios(priced, label)[0] for label in labels}
sizes = priced["samples"]
by_sample = pd.DataFrame(by_sample, ["Loss", "Return"]).T.assign(Defaults=sizes["Defaults"])
caption = "The two volatility ratios, by the prices used."
chapter.table(None, by_sample, "proxy", caption, name="prices", digits=2, source=priced)
shown = bonds if "kinds of price" in bonds and len(bonds["kinds of price"]) == 2 else lehman()
kind = shown["kinds of price"].drop(columns=["firms", "Defaults"])
kind["Typical price at default (%)"] = 100 * np.exp(-kind.pop("Mean loss at default (%)") / 100)
caption = "The two kinds of price, in percent of the Treasury's. A cheap bond is under 50."
chapter.table(None, kind.astype(object).T, "proxy", caption, name="kinds", digits=1, source=shown)
located, loss = "", by_sample["Loss"]
moved = abs(loss[QUOTES] - loss[MAIN]) / two_ratios(priced, MAIN)[1][0]
if {samples.NO_JUNK_MATRIX, samples.NO_SAFE_MATRIX} <= set(loss.index):
    junk, safe = (1 - sizes["Bond-months"] / sizes.loc[MAIN, "Bond-months"])[kinds[3:5]]
    located = f"Dropping only the high-yield matrix prices, {junk:.0%} of the sample, moves the loss ratio to {loss[kinds[3]]:.2f}. Dropping the high-grade ones, {safe:.0%} of the sample, gives {loss[kinds[4]]:.2f}."
    if moved > 2 and (loss[kinds[3]] - loss[MAIN]) / (loss[QUOTES] - loss[MAIN]) > 0.5:
        located = f"Most of the change in the ratio for losses comes from high yield. {located}"
if "Second half" in loss:
    located += f" All prices in the later half of the years give {loss['Second half']:.2f}."
chapter.values(
    matrix_share=f"{1 - sizes.loc[QUOTES, 'Bond-months'] / sizes.loc[MAIN, 'Bond-months']:.0%}",
    all_pair=PAIR(*by_sample.loc[MAIN]),
    quote_pair=PAIR(*by_sample.loc[QUOTES]),
    priced_sample="the Lehman sample" if priced.recorded else "this panel",
    prices_matter="depends on" if moved > 2 else "is not clearly moved by",
    located=located,
    shows="shows" if (kind.loc["Matrix"] > kind.loc["Quote"]).iloc[-2:].all() else "looks for",
    quoted_defaults="{:,} of the {:,}".format(*sizes.loc[[QUOTES, MAIN], "Defaults"]),
)

# %% [markdown]
# ### Is high yield different?
#
# Take return's share of the slopes in Figure 1, at 144 months. Average it over the investment-grade classes, and subtract the average for high yield. What is not return is loss, so a gap above zero means more loss in high yield. In the placebo the split is the same at every rating.

# %% tags=["row"]
show_source(claims.rating_gap)


# %% tags=["exhibit"]
def by_grade(gap, found, source):
    names = source["samples"].loc[MAIN, "classes"].split()
    b = slopes(records.read(source, MAIN, "basic", rho).A, rho, 144, len(names))
    safe = (b[0] / b.sum(axis=0))[np.isin(names, ("A+", "Baa", "IG"))].mean()
    return f"Expected loss makes up {percent(safe)} of an extra point of spread in investment grade, and {percent(safe + gap)} in high yield; Nozawa's slopes imply 14% and 67%. Other choices give gaps of {100 * found.min():z.0f} to {100 * found.max():z.0f} points."


weigh(claims.RATINGS, by_grade)

# %% language="markdown"
# ### Does the market move with returns?
#
# "Mostly" means a share above a half. However many bonds there are, the market has one history, with a handful of crises in it. Its spread moves slowly, and returns fall as it rises; in a short sample, that alone can make it seem to forecast returns. So this placebo rebuilds the market's path from redrawn shocks, and has the same bias. With the true share at a half, 95% of its histories give {{ market_draws }}.

# %% tags=["exhibit"]
weigh(
    claims.MARKET,
    lambda share, found, source: (
        f"From {years(source)}, {percent(share)} of a move in the average bond spread was expected return; Nozawa's tables imply 85%. That is one short history, and {elsewhere(found)}."
    ),
)
draws = having(f"{claims.MARKET}, placebo")[f"{claims.MARKET}, placebo"]["estimate"]
chapter.values(market_draws=" to ".join(map(percent, draws.quantile([0.025, 0.975]))))

# %% language="markdown"
# ### After 1998
#
# The Lehman database ends in March 1998. From then on we have ICE BofA's seven indices, from AAA to CCC. An index with duration $D$ and yield $y$ would return $y/12-D\,\Delta y$ in a month if its bonds kept their promises. Any shortfall is its loss. The same VAR, on its return and spread, gives the table. **{{ after }}.**
#
# Seven averages tell less than thousands of bonds, and can be biased: in redrawn histories where return has no share, the typical estimate is {{ index_bias }}. And an index counts a downgrade as a loss, since the bond falls in price and then leaves. So this split resembles his, but is not the same quantity.

# %% tags=["row"]
show_source(portfolios.flows)

# %% tags=["exhibit"]
SHARES = {
    claims.RETURNS: "Across bonds",
    claims.RATINGS: "Gap between grades",
    claims.MARKET: "The market",
}
after = later["from 1998-04"].loc[list(SHARES)]
columns = {"Our bonds": pd.Series(main_estimates), "Indices": after["estimate"]}
columns |= {"Low": after["low"], "High": after["high"], "From 2012": since[after.index]}
caption = "Return's share on indices from April 1998, with its 95% interval, and after his sample."
table = pd.DataFrame(columns).loc[after.index].rename(SHARES)
chapter.table(None, table, "proxy", caption, name="after_1998", digits=2, source=later)
leaning, clear = (after[end] > [0, 0, 0.5] for end in ENDS[:2])
count = ["No estimate lies", "One estimate lies", "Two estimates lie", "All three estimates lie"]
doubts = np.array(["bonds", "the gap between grades", "the market"])[leaning & ~clear]
doubt = f", though for {' and '.join(doubts)} the interval reaches the other" if len(doubts) else ""
chapter.values(
    after=f"{count[leaning.sum()]} on his side{doubt}",
    index_bias=f"{indices[f'{claims.RETURNS}, placebo']['estimate'].median():.2f}",
)

# %% [markdown]
# ## Where we differ and why
#
# The first point is about data. The others touch none of his conclusions on bonds; two more, about last digits, are in the appendix.

# %% tags=["difference"] language="markdown"
# **The split across bonds {{ prices_matter }} which prices are used.** In {{ priced_sample }}, all prices give {{ all_pair }}, and dealers' quotes alone {{ quote_pair }}, where he finds 0.67 and 0.52 and reports much the same without matrix prices. His sample needs stock data on the issuer and has Moody's prices at default, so it may hold fewer bad prices than ours. It seems to have some: before April 1998 his high-yield returns have a monthly standard deviation of 51%.

# %% tags=["difference"] language="markdown"
# **Equation 15 leaves out a terminal term.** It says that the loss and return coefficients add up to $e_2$, but the sum telescopes to $e_2-e_2(\rho A)^T$. That hardly matters at the average maturity, but it does for short bonds. His Table II, panel B, leaves {{ paper_unassigned }} of the spread's variance with neither part.

# %% [markdown] tags=["difference"]
# **Equation 18 has a plus sign where a minus belongs.** Higher expected profitability lowers book-to-market. The rows of his Table III have the minus, so this looks like a misprint in the 2016 version, from which we work.

# %% [markdown] tags=["difference"]
# **The stocks' discount coefficient has an annual size, in a monthly VAR.** At 0.967 it halves the weight on the future every 21 months; the monthly equivalent, 0.9972, takes 21 years. We keep 0.967 as stated, since the printed numbers cannot tell us whether it was converted.

# %% language="markdown"
# ## Takeaways
#
# - A price spread is discounted future losses plus discounted future excess returns. That is accounting; only the split needs data.
# - Across bonds, Nozawa finds the two about equal: expected losses vary 0.67 times as much as spreads, and expected returns 0.52 times. We find **{{ bond_pair }}**. Ask what the prices are before trusting the split: in {{ priced_sample }}, dealers' quotes alone give {{ quote_pair }}.
# - The worse the rating, the more of a wide spread is loss, he finds. Our slope of expected loss goes from **{{ slope_ends }}**.
# - The market's spread moves with expected returns, he finds, because default news diversifies away and premia do not. His two ratios are 0.27 and 0.96, and ours **{{ market_pair }}**.
# - All this is about *differences* and *changes* in spreads, not the level of the average spread, which the [closing chapter](closing.md#what-each-rating-promised-and-earned) splits on the same bonds. And "expected return" is everything that is not default: pay for risk, for illiquidity, or a price that was simply wrong.
#
# ## Exercises

# %% tags=["exercise-setup"]
import numpy as np

from credit_lib import data
from credit_lib.papers.spread_variance.theory.long_run import one_month, slopes

# The paper's VAR matrix, and Moody's monthly yields as decimals.
A = chapter.printed("Table I", "Panel C").iloc[::2, :6].to_numpy() / 100
baa_less_aaa = data.embedded("BAA").series - data.embedded("AAA").series

# %% [markdown] tags=["exercise"]
# **By hand.** A bond costs `price_now`, and its matching Treasury stays at 100. No coupon is due. Next month the bond either keeps its price, or defaults and trades at `price_at_default`; the chance of that is `default_chance`. What is its expected excess return by equation 3, with $\rho=0.992$, in bp?

# %% tags=["given"]
price_now = 90  # 70 to 95 by 1
price_at_default = 40  # 20 to 55 by 1
default_chance = 0.004  # 0.002 to 0.02 by 0.001

# %% tags=["answer"]
chapter.answer("by_hand", None)  # In bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# If it survives, $l=0$ and the return is $(1-\rho)s$: equation 3 spreads the coupons evenly over the months. If it defaults, next month's $s$ is zero and the return is $s-l$, which is exact.

# %% tags=["solution"]
# Solution
s_now, l_then = np.log(100 / price_now), np.log(100 / price_at_default)
expected = (1 - default_chance) * (1 - 0.992) * s_now + default_chance * (s_now - l_then)
chapter.solution("by_hand", 1e4 * expected, tolerance=0.5)

# %% [markdown] tags=["exercise"]
# **One variable.** Suppose that $E_ts_{t+1}=\phi s_t$ and $E_tr^e_{t+1}=b\,s_t$, where $\phi$ is `phi`, $b$ is `one_month_slope` and $\rho=0.992$. How many points of return does a point of spread forecast over `life_months`?

# %% tags=["given"]
phi = 0.97  # 0.94 to 0.975 by 0.001
one_month_slope = 0.025  # 0.01 to 0.03 by 0.001
life_months = 60  # 24 to 240 by 12

# %% tags=["answer"]
chapter.answer("one_variable", None)  # Points of return

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The sum is $b(1+\rho\phi+\dots)=b\,[1-(\rho\phi)^T]/(1-\rho\phi)$. The spread is persistent, so a small monthly return is collected many times over.

# %% tags=["solution"]
# Solution
collected = (1 - (0.992 * phi) ** life_months) / (1 - 0.992 * phi)
chapter.solution("one_variable", one_month_slope * collected, tolerance=0.005)

# %% [markdown] tags=["exercise"]
# **Ratios do not add up.** Suppose that $s=s^l+s^r$ exactly. The volatility ratio of losses is `loss_ratio`, and the correlation of $s^l$ with $s^r$ is `correlation`. What is the volatility ratio of returns?

# %% tags=["given"]
loss_ratio = 0.67  # 0.3 to 0.9 by 0.01
correlation = 0.18  # -0.3 to 0.6 by 0.02

# %% tags=["answer"]
chapter.answer("ratios", None)  # The ratio

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Take variances and divide by $\sigma^2(s)$: $1=a^2+x^2+2cax$, for ratios $a$ and $x$ and correlation $c$. Take the positive root. The paper's own ratio is below what this gives on its numbers, because of the terminal term.

# %% tags=["solution"]
# Solution
root = np.sqrt(1 - loss_ratio**2 * (1 - correlation**2))
chapter.solution("ratios", root - correlation * loss_ratio, tolerance=0.005)

# %% [markdown] tags=["exercise"]
# **A downgrade.** Each year a share `downgraded` of a BBB index falls to BB and leaves it. The yield spread of those bonds first widens by `widening_bp`, at a duration of 6. Use the slope of expected return that the paper prints for Ba, 0.54. How much of the index's yearly loss would a holder of the bonds expect to earn back, in bp of the index?

# %% tags=["given"]
downgraded = 0.04  # 0.02 to 0.08 by 0.005
widening_bp = 150  # 80 to 300 by 10

# %% tags=["answer"]
chapter.answer("downgrade", None)  # In bp a year

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The bonds' price spread rises by the duration times the widening, and the index loses that on the share that leaves. To a holder, only part of it is expected loss. The rest comes back as return, which the BBB index never sees.

# %% tags=["solution"]
# Solution
chapter.solution("downgrade", downgraded * 6 * widening_bp * 0.54, tolerance=0.2)

# %% [markdown] tags=["exercise"]
# **The market's spread.** The series `baa_less_aaa` is Moody's Baa yield less its Aaa yield. Take the `sample_years` calendar years that start with `first_year`, and regress each month's value on the one before, with a constant; use only pairs that lie within those years. Call the slope $\phi$, and suppose that the market's price spread is as persistent. If it were all expected return, how much excess return would one point of it forecast for next month, in bp? Use equation 3 with $\rho=0.992$. In a short sample, $\phi$ comes out too low: which way does that push your answer?

# %% tags=["given"]
first_year = 1973  # 1950 to 1988 by 1
sample_years = 25  # 15 to 30 by 1

# %% tags=["answer"]
chapter.answer("market_spread", None)  # In bp

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# With no loss to forecast, equation 3 gives $E_tr^e_{t+1}=(1-\rho\phi)s_t$ plus a constant, and a point is 100 bp. A $\phi$ that is too low makes the spread seem to fall back faster than it does, so the answer is too high. Short samples overstate how well spreads forecast returns.

# %% tags=["solution"]
# Solution
gap = baa_less_aaa.loc[str(first_year) : str(first_year + sample_years - 1)].to_numpy()
persistence = np.polyfit(gap[:-1], gap[1:], 1)[0]
chapter.solution("market_spread", 100 * (1 - 0.992 * persistence), tolerance=0.05)

# %% [markdown] tags=["exercise"]
# **Break a claim.** Vendors often stop quoting a bond just before it defaults. Suppose that a share `unseen` of every loss went unrecorded, with spreads as they are, so that returns looked higher by as much. Add that share of the loss row of `one_month(A, 0.992)` to the return row of the printed matrix `A`. What is the long-run slope of *return* for B- bonds over `bond_life` months? Would high yield still look different?

# %% tags=["given"]
unseen = 0.5  # 0.1 to 0.9 by 0.02
bond_life = 120  # 36 to 240 by 12

# %% tags=["answer"]
chapter.answer("unseen_defaults", None)  # The slope

# %% [markdown] tags=["written"]
# *Your reasoning:*

# %% tags=["solution"] magic_args="Solution" language="markdown"
# What was loss is now counted as return, above all in the lowest rating, and the ratings draw together. With every loss unseen, all spreads would seem to be premia. That is why the paper takes such care to find a price for every default.

# %% tags=["solution"]
# Solution
biased = A.copy()
biased[0] += unseen * one_month(A, 0.992)[0]
chapter.solution("unseen_defaults", slopes(biased, 0.992, bond_life)[1, 3], tolerance=0.005)

# %% [markdown]
# ## Appendix
#
# ### Is it about half each?
#
# This is return's share again, with a harder question: does each part have at least a quarter? The claim has two boundaries, so there is a placebo at each. The verdict is sensitive to what gets a vote: it needs nine votes in ten, and a sample of matrix prices alone has none, since nobody would defend it.

# %% tags=["exhibit"]
weigh(
    claims.HALF,
    lambda share, found, _: (
        f"With all prices, return makes up {percent(share)} of a difference in spreads, and loss {percent(1 - share)}. Return's part runs from {percent(found.min())} ({found.idxmin().lower()}) to {percent(found.max())} ({found.idxmax().lower()})."
    ),
)

# %% language="markdown"
# ### His own portfolios
#
# If spreads were all expected loss, bonds with wide spreads would earn no more than others once their defaults were counted. The public data set of He, Kelly and Manela includes Nozawa's ten portfolios of bonds sorted by spread, which test the sign of his effect without a VAR. The ninth earns {{ ninth }}% a month more than the first.
#
# The errors are Newey-West's, with 12 lags. These are total returns, so any difference in interest-rate risk is in them too; two variants hedge it. For the years since his sample we take ICE's CCC index less its AAA, each over Treasuries.

# %% tags=["row"]
show_source(forecasts.mean_return)

# %% tags=["exhibit"]
returns = ten.frame.filter(like="US_bonds").dropna() if ten else None
deciles = chapter.estimates(
    "deciles",
    kept(forecasts.decile_study, returns, par_yields, seed) if ten else None,
    data=f"Nozawa's ten portfolios, {returns.index[0]} to {returns.index[-1]}" if ten else "",
)
lead, _, high = deciles["means"].iloc[-1]
twins = deciles["variants"].index.isin(["Tenth less first", "No lags", "36 lags"])
chapter.claim(
    claims.DECILES,
    deciles["variants"].assign(vote=np.where(twins, 1 / 3, 1)),
    deciles["placebo"],
    "proxy",
    sentence=f"The tenth of bonds with the widest spreads earned {abs(lead):.2f}% a month {'more' if lead > 0 else 'less'} than the tenth with the narrowest, after defaults. These are his own portfolios, so the test is not independent.",
    since=since[claims.DECILES],
    source=deciles,
)
chapter.values(ninth=f"{deciles['means']['estimate'].iloc[8]:.2f}")
figure, ax = plot.axes(size=(4.4, 2.8))
figures.deciles(ax, deciles["means"])
chapter.figure(
    None,
    figure,
    "proxy",
    "Mean returns above the first portfolio's, with 95% intervals.",
    name="deciles",
    alt="Mean return of each spread-sorted portfolio above the lowest, with error bars.",
    results={"Top less bottom": lead, "t": 1.96 * lead / (high - lead)},
    source=deciles,
)

# %% [markdown]
# ### The distress anomaly
#
# The test regresses a stock's long-run expected return, discounted at `rho_equity`, on its bond's expected loss.

# %% tags=["row"]
show_source(claims.stock_slope)

# %% tags=["exhibit"]
if f"{claims.DISTRESS}, placebo" in bonds:
    weigh(
        claims.DISTRESS,
        lambda slope, found, _: (
            f"A point more of expected loss on a bond goes with {abs(slope):.2f} points {'more' if slope > 0 else 'less'} expected return on its issuer's stock. Other choices give slopes of {found.min():z.2f} to {found.max():z.2f}."
            if np.isfinite(slope)
            else "The fitted VAR is explosive at this rho_equity, so a stock's long-run return does not exist."
        ),
    )
else:
    why = "It needs a bond panel with defaults and each issuer's stock return and book-to-market."
    chapter.untested(claims.DISTRESS, why)

# %% language="markdown"
# ### From prices to a panel
#
# Trades count only in a month's last five days. Where sources overlap, the first wins. No lag crosses a missing month. The one-cent filter looks at the quoted price, before accrued interest is added.
#
# We had to choose some details. Duration is the matching Treasury's unless the panel gives one, and the riskless rate is the six-month Treasury's. A default's month counts in the lowest rating class. The filters spare it unless its price is over twice the Treasury's, and a default priced under a cent is taken at a cent. The variant "his filters as worded" spares nothing.

# %% tags=["exhibit"]
note, steps = "The third filter blanks returns and keeps their rows.", bonds["steps"]["Rows"]
more = {"name": "sample" if mine else "bond sample", "note": note, "source": bonds}
chapter.table(None, steps, "proxy", "From prices to bond-months.", **more)
show("Text", "Sample", facts[chapter.printed("Text", "Sample").index], digits=3)

# %% language="markdown"
# ### Table V, in part
#
# The paper tabulates returns before and after March 1998, then does so again with the priority of its four sources reversed. {{ order_note }} Our copy of the paper is illegible in the table's last three rows.

# %% tags=["wide"]
first, second = (tables.get(("Table V", part)) for part in ("Panel A", "Panel B"))
if second is None:
    show("Table V", "Panel A", note="Partial: the paper's panel B needs overlapping sources.")
    order_note = "One source fills only the block for its own years, so our table is partial."
else:
    show("Table V", "Panel A")
    show("Table V", "Panel B")
    order_note = f"Here that moves no mean return by more than {(first - second)['Mean'].abs().max():.3f} percentage points."
chapter.values(order_note=order_note)

# %% language="markdown"
# ### Choosing $\rho$
#
# The error in equation 3 is $r^e+l-s_t+\rho s_{t+1}$. Its variance is a parabola in $\rho$, so the best value is a regression slope. It should be near $1/(1+C/P)$, where $C/P$ is a month's coupon yield. The widest spreads weigh most in that regression, and they belong to bonds whose coupons are large beside their prices.
#
# On these bonds the best $\rho$ is {{ best_rho }}. At this run's $\rho$ the error has a standard deviation of {{ error_bp }} bp a month, against {{ return_bp }} bp for the excess return itself. The tables count that error as loss, or in panel D as return.

# %% tags=["row"]
show_source(summaries.approximation_error)

# %% tags=["exhibit"]
errors = bonds["errors"]["Error"]
error_bp = np.polynomial.Polynomial.fit(errors.index, errors**2, 2)(rho) ** 0.5
figure, ax = plot.axes(size=(4.4, 2.8))
figures.approximation(ax, errors)
chapter.figure(
    None,
    figure,
    "proxy",
    "The error of the log-linear identity.",
    name="approximation" if mine else "bond approximation",
    alt="The standard deviation of the approximation error against rho.",
    results={"Error (bp)": error_bp},
    source=bonds,
)
return_bp = 100 * bonds["Table I, Panel A"].loc["Return", "Std."]
chapter.values(error_bp=f"{error_bp:,.0f}", return_bp=f"{return_bp:,.0f}")

# %% language="markdown"
# ### Standard errors, and what is recorded
#
# With $u_t=\sum_iX_{it}W_{i,t+1}$ and $H=\sum XX^\top$, a row of $A$ has the clustered covariance
#
# $$H^{-1}\Big(\sum_tu_tu_t^\top\Big)H^{-1}. \tag{R2}$$
#
# A ratio is a function $f(A)$, and the *delta method* gives its variance as $J\operatorname{var}(A)J^\top$, where $J$ is the slope of $f$. As in the paper, the states' variances are taken as known.
#
# The record holds no bond: only $A$, its covariance, and covariances of the state. To keep each bond's maturity, its state is shared among nine maturities with the weights of a cubic spline. At the recorded $\rho$, panel B of Table II made this way is within {{ spline_gap }} of the same table made bond by bond.

# %% tags=["row"]
show_source(PooledFit.cluster_moves, Moments.estimate, loadings)

# %% tags=["hide"]
shared_out = ratios(covariance(basic.A, facts["rho"], basic.states["bonds"]))
gap = abs(shared_out - bonds["Table II, Panel B"][ESTIMATE]).max()
chapter.values(spline_gap=f"{np.ceil(1e4 * gap) / 1e4:.4f}")

# %% language="markdown"
# ### With stock data
#
# The last entry of his state needs a default probability. In Merton's model a firm defaults if its assets $V$ are worth less than its debt $K$ in a year's time. The price and volatility of the stock give two equations for $V$ and its volatility $\sigma_V$. With $r_f$ the riskless rate and $\Phi$ the normal distribution function,
#
# $$PD=\Phi\!\left(-\frac{\log(V/K)+r_f-\sigma_V^2/2}{\sigma_V}\right).$$
#
# A panel with stock data gets that entry, panel E of Table II, and Table III. Our copy of the paper is illegible in one correlation of Table III. We do not reproduce footnote 1's correlations with yield spreads, or the shares of firms by size and of overlapping sources.

# %% tags=["row"]
show_source(merton.distance_to_default)

# %% tags=["wide"]
show_or_printed("Table III", "Panel A")
show_or_printed("Table III", "Panel B")
for exhibit, why in lacking.items():
    chapter.unavailable(f"{exhibit} on the panel" if exhibit == "Figure 1" else exhibit, why)

# %% language="markdown"
# ### The market, forecasting loss directly
#
# Table IV's VAR has a constant, which the paper's formula leaves out of $s^l$ and $s^r$. The market is also where the approximation could bite: no fixed $\rho$ suits coupon yields that move with interest rates, and all bonds share the error. So we repeat panel C with return as the remainder.

# %% tags=["exhibit"]
again = records.read(whole, DIRECT, "market", rho)
table = ratio_table(again.estimate(lambda A: for_the_market(A, again)[:2]), RATIOS[:2])
more = {"name": "market_direct" if mine else "bond market direct", "source": whole}
chapter.table(None, table, "proxy", "The market, forecasting loss directly.", digits=2, **more)

# %% language="markdown"
# ### The indices in full
#
# These tables use every month of the indices. We estimate each one's duration $D$ from how its return moves with its yield. Its price spread is $D$ times its yield spread. Downgrades are why even AAA shows a loss of {{ aaa_loss }} bp a year; upgrades count as negative losses.
#
# An index never matures, so the sums run for ever. It also keeps buying longer bonds, which raises its price spread at no cost to anyone. That calls for a lower $\rho$, near $1-1/(12D)$. As the paper does, we take the one that makes equation 3 fit best. No one $\rho$ suits indices of different durations, and the standard errors make no allowance for that. We added the variants that take $\rho$ from the mean duration after seeing results.

# %% tags=["exhibit"]
digits = {**dict.fromkeys(indices["ratios"], 2), "ρ": 3, "Duration": 1}
caption = "Where each index's spread went, in bp a year. Duration is in years."
whole_bp = {"Spread": 0, "Loss": 0, "Return": 0, "Duration": 1}
more = {"evidence": "proxy", "source": indices}
chapter.table(None, indices["means"], caption=caption, name="index_means", digits=whole_bp, **more)
caption = "Volatility ratios across indices, and over time for their mean."
chapter.table(None, indices["ratios"], caption=caption, name="index_ratios", digits=digits, **more)
for loss in ("remainder", "direct"):
    table = indices[f"ratios by duration, {loss}"]
    chapter.table(None, table, caption=caption, name=f"index_ratios_{loss}", shown=False, **more)
table = pd.concat({label: indices[name]["estimate"] for name, label in SHARES.items()}, axis=1)
caption = "Return's share on the indices, under each choice."
chapter.table(None, table, caption=caption, name="index_shares", digits=2, **more)
chapter.values(aaa_loss=f"{indices['means'].loc['AAA', 'Loss']:.0f}")

# %% language="markdown"
# ### The paper's arithmetic
#
# His printed matrix should give his long-run coefficients, and his printed deviations his ratios. We follow each such number from one table to the next. {{ tally }}
#
# Equations 13 and 14 are applied at a maturity that we had to choose, but the first table shows how little depends on it beyond ten years. "Left over" is the terminal term. Equation 6 had none, because a spread is zero at maturity. But the state holds the spread *less the month's mean*, which is not.
#
# The second table turns the printed row for stock returns into one for profitability, with each sign in equation 18: only the minus gives the row that is printed.

# %% tags=["exhibit"]
A = chapter.printed("Table I", "Panel C").loc[STATE, STATE].to_numpy() / 100
table_2 = chapter.printed("Table II", "Panel A").loc[["Loss", "Return"]]
caption = "Where a point of A+ spread goes, and the largest gap to the 12 printed coefficients."
by_maturity = printed.by_maturity(A, rho, table_2[STATE].to_numpy())
chapter.table(None, by_maturity, "derived", caption, name="maturity", digits=3)


# %% tags=["wide"]
def derived(label, part, values, caption, shown=False, **allowance):
    more = {"part": part, "digits": 2, "rule": ROUNDING if allowance else "", "shown": shown}
    chapter.table(label, values, "derived", caption, **more, **allowance)


def quotient(label, part, above, below, power, caption):
    bounds = rounding_bounds(lambda x, y: (x / y) ** power, (above, 0.005), (below, 0.005))
    derived(label, part, (above / below) ** power, caption, bounds=bounds)


b = pd.DataFrame(long_run_sum(A, rho, horizon_months), table_2.index, STATE)
slack = 0 * b + reach(lambda A: long_run_sum(A, rho, horizon_months), A)
derived("Table II", "Panel A", b, "Long-run coefficients from the printed matrix.", slack=slack)
lines = pd.DataFrame(slopes(A, rho, horizon_months), table_2.index, figures.CLASSES)
derived("Figure 1", "", by_label(lines), "Slopes from the printed matrix.")
sd = chapter.printed("Table I", "Panel B")["Std."]
bond_sd = table_2[FITTED_SD].set_axis(RATIOS[:2]).to_frame(ESTIMATE)
quotient("Table II", "Panel B", bond_sd, sd["Spread"], 1, "The ratios at the average maturity.")
row, slack = printed.implied_loss(A, rho)
derived("Table II", "Panel C", row, "Next month's loss by the matrix, times 100.", slack=slack)
by_class = pd.Series(100 * (A[0, 1] + A[0, 2:4]), ["Baa", "Ba"])
derived("Text", "Section II.C", by_class, "Next month's return on the spread, times 100.")
fitted_sd = chapter.printed("Text", "Sample").filter(like="expected return").item()
fitted_sd = pd.DataFrame({"R²": {"Return": fitted_sd}})
quotient("Table I", "Panel C", fitted_sd, sd["Return"], 2, "The fit of the return equation.")
table_3 = chapter.printed("Table III", "Panel A")
stock_sd = table_3.loc[["Profitability", "Stock return"], "Std. of forecast"]
stock_sd = stock_sd.set_axis(STOCK_RATIOS[:2]).to_frame(ESTIMATE)
quotient("Table III", "Panel C", stock_sd, sd["Book-to-market"], 1, "The stocks' two ratios.")
minus = table_3.loc["Stock return"].iloc[:8] - np.eye(8)[-1]
signs = pd.DataFrame({"Profitability": minus, "The same, with a plus": -minus}).T
derived("Table III", "Panel A", signs, "Long-run profitability, by each sign.", True, slack=0.005)

# %% [markdown] tags=["difference"]
# **His ratio for losses is 0.67, and his printed deviations give 0.660.** The deviations are for a bond of average maturity, and the ratio takes each bond's own. He does not print that average; our 144 months is the whole number of years that fits his table best.

# %% tags=["difference"] language="markdown"
# **One entry of Table II depends on the fourth decimal of $\rho$.** With 0.992, the printed matrix gives {{ rho_exact }} for next month's loss on the spread, where panel C prints 0.19. With 0.9922 it gives {{ rho_nudged }}. He may well have used an unrounded value.

# %% tags=["hide"]
chapter.values(
    paper_unassigned=f"{trials.unassigned(paper_ratios):.0%}",
    rho_nudged=f"{100 * one_month(A, 0.9922)[0, 1]:.3f}",
    rho_exact=f"{100 * one_month(A, 0.992)[0, 1]:.3f}",
)

# %% language="markdown"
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
# ### Matching Treasuries
#
# The Treasury publishes par yields at a few maturities. A cubic spline, which is a smooth curve through them, fills in every half-year. Let $D_n$ be today's price of a dollar due in $n$ half-years. A bond whose coupon is the par yield $c_n$ is worth one, so $D_n$ follows from the earlier factors:
#
# $$D_n=\frac{1-\frac{c_n}{2}\sum_{k<n}D_k}{1+c_n/2}. \tag{R3}$$
#
# The matching Treasury is the corporate bond's own coupons and principal, valued at these factors. Quoted corporate prices leave out accrued interest, so we add it. The book's tests check all three steps against QuantLib.

# %% tags=["row"]
show_source(treasury.bootstrap)

# %% tags=["exhibit"]
figure, ax = plot.axes(size=(4.4, 2.8))
chapter.figure(
    None,
    figure,
    "proxy",
    "Treasury par yields (dots) and the zero-coupon yields that they imply (lines).",
    name="zero_yield",
    alt="Three Treasury curves: high and inverted in 1989, rising in 1992 and low in 2008.",
    results=figures.zero_yields(ax, curves, par_yields),
)

# %% [markdown]
# ### An economy with a planted answer
#
# Does the method work? He reports that it does in a simulation, in an online appendix that we have not seen. Here is ours. Data drawn from a VAR would be sure to confirm it, so our economy has none. Firms wander over 17 rating notches, and now and then fall into *distress*. From there they default with a monthly chance $h$ of 7%, or recover. Few default straight from health. A default pays on average $R=40\%$ of the matching Treasury.
#
# Let $S_n$ be the chance of surviving $n$ months. Investors discount what is at risk by a premium $\pi$, which moves with the rating, a market-wide price of risk, and the firm's exposure to it. A dollar promised in $n$ months is worth, in riskless dollars,
#
# $$q_n=R+(1-R)\,e^{-n\pi}S_n. \tag{R4}$$
#
# With $\bar l$ the mean loss at default, stepping back from maturity gives the planted expected loss. The planted $s^r$ is the rest of the spread.
#
# $$s^l_n=h\,\bar l+\rho(1-h)E\,s^l_{n-1}. \tag{R5}$$
#
# **We fitted the economy to the numbers in this table**, by trial on two other seeds, so agreement on them proves nothing. We fitted the size and persistence of the premium, the chances of distress, default and recovery from it, the range of recoveries and the noise in prices. We did not fit any long-run ratio, nor the stocks, which have no distress anomaly built in.

# %% tags=["row"]
show_source(economy.payment_values, economy.expected_losses)

# %% tags=["exhibit"]
trial, repriced = kept(trials.run, curves.loc[:"2011-12"], bond_months, seed, rho, checked, merge)
likeness = {
    "Ours": trials.resemblance(lambda *key: trial.study.tables[key]),
    "The paper": trials.resemblance(chapter.printed),
}
caption = "One history of the economy, against Table I and panel C of Table II."
note = "Coefficients are times 100. The paper's market deviations follow from its panels A and B."
chapter.table(
    None, pd.DataFrame(likeness), "simulated", caption, name="likeness", digits=2, note=note
)


def judged(table, planted):
    """How to judge an estimate against what was planted, if this history is a fair test."""
    if planted is None or not trial.fair:
        return {}
    return trials.judging(table, planted, by_chance=chapter.changed)


# %% language="markdown"
# ### Does the method find what was planted?
#
# Equations 13 and 14 sum losses and returns *less their monthly means*, over a bond's own life. So they aim at the second column below, not at the whole of equations 8 and 10, which is the first. The planted ratios are then {{ planted_pair }}, and the VAR finds {{ found_pair }}, with standard errors of {{ found_errors }}. {{ lab_verdict }}
#
# The other columns show two errors that can offset each other. Investors know the notch and the premium, where the VAR knows six numbers; the best line through those is "seen in the state", and the paper rightly calls it a lower bound. But a VAR does not fit that line. It fits one month and chains the forecast over decades, which can err either way.
#
# This is one history of one economy, whose ratios were not set to match his, and it says nothing about US bonds. Change `seed` to draw another.

# %% tags=["row"]
show_source(Truth.demeaned)

# %% tags=["wide"]
walk = trial.walk.rename(columns={"Truth": "Whole", "Net of the market": "Planted"})
caption = "From what was planted to the estimate."
ids = trials.walk_ids(walk)
chapter.table(None, walk, "simulated", caption, name="walk", digits=2, ids=ids)
figure, panels = plot.axes(columns=2)
figures.recovery(panels, trial.recovery)
chapter.figure(
    None,
    figure,
    "simulated",
    "Estimated against planted, in 40 equal groups of bond-months. The correlations are {:.2f} and {:.2f}.".format(
        *trial.tracking
    ),
    name="recovery",
    alt="The VAR's expected loss and return against their planted values, beside the diagonal.",
    results=dict(zip(["Correlation, loss", "Correlation, return"], trial.tracking, strict=True)),
)
errors = trial.errors["Delta method"]
chapter.values(
    planted_pair=PAIR(*walk["Planted"]),
    found_pair=PAIR(*walk["VAR"]),
    found_errors=PAIR(*errors),
    lab_verdict=f"The larger gap is {((walk['VAR'] - walk['Planted']).abs() / errors)[RATIOS[:2]].max():.1f} standard errors."
    if trial.fair
    else "This run has too few defaults, or a ρ too far from the best, to judge the method by.",
)

# %% language="markdown"
# ### Does it find a premium that is not there?
#
# Keep the same ratings and defaults, and change only the prices. First set every spread equal to its expected loss, as the hypothesis says. The ratios should be near 1 and 0, and the VAR finds {{ null_pair }}, with standard errors of {{ null_errors }}.
#
# Then let investors be risk neutral, with $\pi=0$. That is *not* the same economy. A default that pays 40% costs 0.6 of the price but $-\log0.4=0.92$ in logs. The spread pays for the first number and $l$ counts the second, so expected log returns are negative. The planted ratio for returns is {{ neutral_return }} with no premium at all, so a ratio above zero does not prove one. Look at the sign: expected returns have a correlation with spreads of {{ neutral_corr }} here, and of 0.64 in the paper. {{ unfair }}

# %% tags=["exhibit"]
for pricing, (table, planted) in repriced.items():
    rows = table.iloc[[0, 1, 3] if pricing == "risk neutral" else [0, 1]]
    caption = f"The VAR when prices are {pricing}."
    chapter.table(None, rows, "simulated", caption, name=pricing, digits=2, **judged(rows, planted))
null, neutral = repriced["all expected loss"][0], repriced["risk neutral"][1]
chapter.values(
    unfair="" if trial.fair else "With this run's ρ or its few defaults, these can be far off.",
    null_pair=PAIR(*null[ESTIMATE]),
    null_errors=PAIR(*null[ERROR]),
    neutral_return=f"{neutral.iloc[1]:.2f}",
    neutral_corr=f"{neutral.iloc[3]:.2f}".replace("-", "−"),
)

# %% language="markdown"
# ### Are the standard errors right?
#
# The delta method draws a straight line through a curved function. A bootstrap does not: draw months with replacement, keeping all the bonds of a month together, and fit again. For the two volatility ratios, its errors are {{ boot_pair }} times the delta method's. Neither can see a bias that every sample shares.

# %% tags=["row"]
show_source(PooledFit.bootstrap)

# %% tags=["exhibit"]
note = "The bootstrap's is half the central 68% range of 500 draws, because a rare draw gives an explosive VAR."
caption = "Each number's standard error, found in two ways."
chapter.table(None, trial.errors, "simulated", caption, name="standard_errors", digits=3, note=note)
chapter.values(boot_pair=PAIR(*trial.errors["Bootstrap"] / errors))

# %% language="markdown"
# ### Printed against ours
#
# {{ simulated_too }}

# %% tags=["wide"]
if not mine:
    study, planted = trial.study, trial.planted(rho_equity)
    simulated, impossible = study.at(horizon_months, rho_equity)
    for key in filter(simulated.__contains__, CAPTIONS):
        judging = judged(simulated[key], planted.get(key))
        show(*key, simulated[key], None, "simulated", shown=False, **judging)
    for exhibit, why in impossible.items():
        chapter.unavailable(exhibit, why)

    def unseen(name, values, label=None, **judging):
        chapter.table(label, values, "simulated", "", name=name, shown=False, **judging)

    unseen("sample", study.steps)
    unseen("approximation", {"Error (bp)": study.error})
    if "Figure 1" not in impossible:
        lines = study.fits["basic"].slopes_by_rating(horizon_months, study.classes[0])
        unseen("panel figure 1", by_label(lines), "Figure 1")
    if (key := method.MARKET_DIRECT) in simulated:
        table = simulated[key].iloc[:2]
        unseen("market_direct", table, **judged(table, planted.get(key)))
chapter.scorecard()
chapter.differences()
chapter.values(
    simulated_too="This counts the numbers computed in this run."
    if mine
    else "This counts the numbers computed in this run, so it leaves out the recorded ones. Every table is also estimated on the simulated economy, and checked against what was planted where that is known; those twins are in `results.csv`, and are not drawn.",
    tally="The parameters are not the paper's, so in this run none is judged."
    if chapter.changed
    else f"{chapter.tally_in_words()} They check the paper's arithmetic and our formulas, not its data.",
)
