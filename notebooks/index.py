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
# # Why credit pays
#
# *Five papers on the credit spread puzzle, derived, recomputed and checked.*
#
# A company pays more to borrow than the Treasury does, because it might not pay back. But it pays far more than that. From {{ first_year }} to {{ last_year }}, bonds rated Baa yielded {{ mean_spread }} basis points (bp) a year over Treasuries on average. Defaults at that rating cost about {{ loss }} bp a year. What is the rest for?

# %% tags=["hide", "needs-results"]
import numpy as np

from credit_lib import data
from credit_lib.report import Chapter, book_results, plot

chapter = Chapter("index", globals())
results = book_results()
spread_bp = 10_000 * (data.embedded("BAA").series - data.embedded("GS10").series).dropna()
loss_bp = 10_000 * 0.6 * -np.log(1 - data.embedded("sp_defaults").frame.loc["BBB", 10]) / 10

# %% tags=["wide"]
figure, ax = plot.axes("Year", "Basis points a year", size=(7.5, 3.2))
dates = spread_bp.index.to_timestamp()
ax.fill_between(dates, loss_bp, spread_bp, color=plot.SKY, alpha=0.3, lw=0, label="The puzzle")
ax.plot(dates, spread_bp, lw=1, label="Baa yield less the ten-year Treasury yield")
ax.axhline(loss_bp, color=plot.ORANGE, label="Expected loss from default")
ax.set(ylim=(0, None), xlim=(dates[0], dates[-1]))
ax.legend(loc="upper left")
chapter.figure(
    None,
    figure,
    "proxy",
    "The spread, and what it has to cover.",
    name="puzzle",
    alt="The Baa spread from 1953 to 2018 stays far above a flat line for expected loss, and peaks near 600 basis points in 2008.",
    results={"mean_spread_bp": spread_bp.mean(), "expected_loss_bp": loss_bp},
    note="Yields are Moody's and the Federal Reserve's. The loss is S&P's ten-year BBB default rate for 1981-2016, as an annual rate, with 40% recovered.",
)


# %% tags=["hide"]
def value(paper, id_):
    return results.loc[(paper, id_), "value"]


def tally(rows):
    matches, misses = (rows["status"].eq(status).sum() for status in ("match", "differs"))
    if not matches + misses:
        return "Nothing was judged against print in this build."
    return f"Of the {matches + misses} numbers that can be judged, {matches} match."


on_ibbotson = (
    results.loc[("credit_risk_premium", "exhibit_2.panel_a.spread_change.corporate"), "evidence"]
    == "replicated"
)
simulated = {
    paper: "a simulation"
    if results.loc[(paper, id_), "evidence"] == "simulated"
    else "the builder's own panel"
    for paper, id_ in (("spread_variance", "panel.loss_ratio"), ("cds_premia", "panel.ratio"))
}
chapter.values(
    first_year=spread_bp.index[0].year,
    last_year=spread_bp.index[-1].year,
    stored=f"{results['published'].count():,}",
    mean_spread=f"{spread_bp.mean():.0f}",
    loss=f"{loss_bp:.0f}",
    total=tally(results),
    **{paper: tally(rows) for paper, rows in results.groupby("chapter")},
    names=f"{value('diversification', 'fitted_names.investment'):.1f}",
    risk_premium=f"{value('baa_spread', 'split.risk_premium'):.0f}",
    intercept=f"{value('baa_spread', 'split.spread'):.0f}",
    average=f"{value('baa_spread', 'splits.mean_spread.spread'):.0f}",
    hedged=f"{value('credit_risk_premium', 'corp_xs.mean'):.2f}",
    bills=f"{value('credit_risk_premium', 'bill_term.mean'):.2f}",
    premium_data="Its early exhibits run on the paper's own bond returns."
    if on_ibbotson
    else "This build lacks the public file of bond returns, so it runs on real stand-ins; the scorecard records a build that has the file.",
    bond_panel=simulated["spread_variance"],
    cds_panel=simulated["cds_premia"],
)

# %% [markdown]
# ## Five answers
#
# **[Kuhlen](diversification.md): defaults cannot be diversified away.** Price their randomness as stock risk is priced, and one curve fits every investment-grade spread, if a portfolio acts like only {{ names }} independent names.
#
# **[The Baa spread paper](baa_spread.md): there is little puzzle left** once taxes and illiquidity are paid for, since the {{ risk_premium }} bp that remain are an ordinary reward for market risk.
#
# **[Asvanunt and Richardson](credit_risk_premium.md): investors did earn a premium,** which earlier work missed by hedging away too much interest-rate risk.
#
# **[Nozawa](spread_variance.md): a wider spread foretells losses and returns about equally** from one bond to another, and almost only returns for the market as a whole.
#
# **[Berndt, Douglas, Duffie and Ferguson](cds_premia.md): the price of default risk swings** more than tenfold over time, with interest rates and sentiment, while expected loss hardly moves.
#
# The [closing chapter](closing.md) puts the five on one scale.
#
# ## What did and did not replicate
#
# The papers' numbers are stored as data and set beside ours by machine, {{ stored }} times in this build. Most rest on licensed data, and cannot be judged. {{ total }} The [scorecard](scorecard.md) covers each exhibit, and [one page](differences.md) lists every difference.
#
# - **Kuhlen** prints all his inputs. {{ diversification }} One equation drops a factor.
# - **The Baa spread paper** uses public data. {{ baa_spread }} Its {{ intercept }} bp spread is a regression intercept; the average spread was {{ average }} bp.
# - **Asvanunt and Richardson** use some public data and some licensed. {{ premium_data }} {{ credit_risk_premium }} Their hedged position is not self-financing: of the {{ hedged }}% a year that it gives us, {{ bills }} points are interest on bills.
# - **Nozawa's** bond prices are licensed, so **we cannot confirm his estimates**. We recompute his later tables from his first, and run the whole method on {{ bond_panel }}. {{ spread_variance }}
# - **Berndt and her co-authors** use licensed quotes, so **we cannot confirm their estimates** either. We recompute their worked examples, and run the whole method on {{ cds_panel }}. {{ cds_premia }}
#
# ## How to read this book
#
# Each step of a chapter is a row: the derivation, the code that does it, and the exhibit that comes out. Every exhibit has a badge that says what it rests on.
#
# | Badge | The exhibit is |
# |---|---|
# | <span class="cb-badge cb-replicated">replicated</span> | computed from the paper's own inputs |
# | <span class="cb-badge cb-derived">derived</span> | recomputed from other numbers that the paper prints |
# | <span class="cb-badge cb-proxy">proxy</span> | real data, but not the paper's |
# | <span class="cb-badge cb-simulated">simulated</span> | a test of the method on an invented economy, and no evidence about the real one |
#
# If credit is new to you, start with the [primer](primer.md). To teach from the book, see the [six-week plan](guide/teaching.md). To change an assumption or bring your own data, see [rerunning a chapter](guide/rerunning.md).
