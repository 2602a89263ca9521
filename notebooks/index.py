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
# # Why credit pays
#
# *Five papers on the credit spread puzzle, derived, recomputed and tested.*
#
# A company pays more to borrow than the Treasury does, because it might not pay back. But it pays far more than that. From {{ first_year }} to {{ last_year }}, bonds rated Baa yielded {{ mean_spread }} basis points (bp) a year over Treasuries on average. Defaults at that rating cost about {{ loss }} bp a year. What is the rest for?
#
# This book teaches five answers, and tests each paper's main claims on real data. {{ claim_tally }} {{ in_short }}

# %% tags=["hide", "needs-results"]
import numpy as np

from credit_lib import data
from credit_lib.claims import verdicts_in_words
from credit_lib.report import Chapter, book_claims, book_results, plot, show_claims

chapter = Chapter("index", globals())
results, claims = book_results(), book_claims()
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
    note="Yields are Moody's and the Federal Reserve's. Moody's bonds are the longer, so a little of the gap is pay for maturity. The loss is S&P's ten-year BBB default rate for 1981-2016, as an annual rate, with 40% recovered.",
)


# %% tags=["hide"]
def tally(basis):
    status = results.loc[results["basis"] == basis, "status"]
    return f"{status.eq('match').sum()} of {len(status)}"


# Each sentence appears only while the verdicts that it rests on stand.
SUMMARY = {
    "The gap itself is real: bonds and default swaps both pay far more than their expected loss.": {
        ("diversification", "loss_is_small"): ["holds"],
        ("cds_premia", "rates_exceed_loss"): ["holds"],
    },
    "Whether high-grade bondholders earned a premium that can be told from zero depends on the years counted.": {
        ("credit_risk_premium", "premium_net_of_cash"): ["depends"],
    },
    "Our data establish none of the explanations offered for the gap.": {
        key: ["depends", "fails", "untested"]
        for key in [
            ("diversification", "few_names"),
            ("baa_spread", "beta_earns_premium"),
            ("cds_premia", "premium_varies"),
        ]
    },
}
standing = [
    sentence
    for sentence, needs in SUMMARY.items()
    if all(claims.loc[key, "verdict"] in allowed for key, allowed in needs.items())
]
chapter.values(
    in_short=" ".join(standing),
    first_year=spread_bp.index[0].year,
    last_year=spread_bp.index[-1].year,
    mean_spread=f"{spread_bp.mean():.0f}",
    loss=f"{loss_bp:.0f}",
    claim_tally=verdicts_in_words(claims["verdict"]),
    unjudged=f"{results.loc[results['status'] == 'not_compared', 'published'].count():,}",
    **{basis: tally(basis) for basis in ("data", "monte_carlo", "arithmetic")},
)

# %% language="markdown"
# ## What the papers claim, and what we found
#
# Each claim is tested under every reasonable *variant* that we tried, such as other years or another table of default rates, and on a *placebo*: data in which it is false.
#
# - It **holds** if nine variants in ten agree, and **fails** if the data rule it out. One that holds has passed this test on this data, and no more.
# - It **depends** if variants disagree.
# - It is **untested** if our data cannot tell. That is no mark against the paper: three of the five rest on licensed data that are richer than ours.
#
# The numbers in the five summaries are the papers' own. "Ours" marks a claim that we add, and "recorded" an estimate that we made earlier, from files that this build lacks. Some of those are vendors' data as third parties posted them, [unchecked against the vendors](data.md).
#
# ### Kuhlen: too few names?
#
# He argues that defaults cannot be diversified away. If their randomness is priced as stock risk is, the premium grows as the square root of the default probability. That curve fits his four investment-grade spreads, provided that a portfolio acts like only about three independent names. [Read the chapter.](diversification.md)

# %% tags=["wide"]
show_claims("diversification")

# %% language="markdown"
# ### The Baa spread paper: no puzzle at all?
#
# It splits a spread of 144 bp into 41 for default, 39 for tax and 4 for illiquidity, and argues that the 60 left are an ordinary reward for stock-market risk. [Read the chapter.](baa_spread.md)

# %% tags=["wide"]
show_claims("baa_spread")

# %% language="markdown"
# ### Asvanunt and Richardson: did investors earn a premium?
#
# They argue that earlier work missed it by hedging away too much interest-rate risk. By their measure credit earned 1.37% a year over 1936-2014, and deserved a large place in a portfolio. Part of that measure is interest on cash, so we test it net of that too. [Read the chapter.](credit_risk_premium.md)

# %% tags=["wide"]
show_claims("credit_risk_premium")

# %% language="markdown"
# ### Nozawa: what does a wide spread foretell?
#
# Both losses and returns, he finds. From one bond to another, expected losses vary 0.67 times as much as spreads, and expected returns 0.52 times. For the market as a whole it is nearly all return: 0.27 and 0.96. [Read the chapter.](spread_variance.md)

# %% tags=["wide"]
show_claims("spread_variance")

# %% language="markdown"
# ### Berndt, Douglas, Duffie and Ferguson: what does default insurance cost?
#
# In credit default swaps (CDS), they find a median premium of 2.92 times expected loss. Their ratio moves more than tenfold, and is highest in bad times. [Read the chapter.](cds_premia.md)

# %% tags=["wide"]
show_claims("cds_premia")

# %% tags=["wide"]
# A paper that joins the book is listed here until it is given a summary above.
summarised = {
    "diversification",
    "baa_spread",
    "credit_risk_premium",
    "spread_variance",
    "cds_premia",
}
for paper in claims.index.unique("chapter").difference(summarised):
    show_claims(paper)

# %% language="markdown"
# The [closing chapter](closing.md) puts the five answers on one scale.
#
# ## Do we get their numbers?
#
# That is a smaller question: a match shows that we ran the same sum, not that the finding is true. In this build, our numbers match the printed ones in
#
# - {{ data }} cases computed from a paper's own data;
# - {{ monte_carlo }} from a paper's random design, run again;
# - {{ arithmetic }} that only check a paper's numbers against one another.
#
# Another {{ unjudged }} printed numbers are not judged, most for want of licensed data. **We cannot confirm Nozawa's estimates, nor those of Berndt and her co-authors.** The [scorecard](scorecard.md) covers each exhibit, and [one page](differences.md) lists every difference.
#
# ## How to read this book
#
# Each step of a chapter is a row: the derivation, the code that does it, and the exhibit that comes out. Every exhibit has a badge that says what it rests on.
#
# | Badge | The exhibit is |
# |---|---|
# | `replicated` | computed from the paper's own inputs |
# | `derived` | recomputed from other numbers that the paper prints |
# | `printed` | the paper's own numbers, copied |
# | `proxy` | real data, but not the paper's |
# | `simulated` | a test of the method on an invented economy, and no evidence about the real one |
#
# If credit is new to you, start with the [primer](primer.md). To teach from the book, see the [six-week plan](guide/teaching.md). To change an assumption or bring your own data, see [rerunning a chapter](guide/rerunning.md). The book was written by language models, and no human expert has reviewed it.
