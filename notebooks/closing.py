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
# # Five answers on one scale
#
# Take one Baa bond. How much of its spread is expected loss, how much is premium, and how much did its owners earn? The five papers seem to give five answers. This chapter reads them from the other chapters' results, puts them in basis points (bp) a year, and accounts for the gaps.
#
# Three quantities must be kept apart, as in the [primer](primer.md#promised-expected-and-earned):
#
# - the **spread** is promised, and can be read from a price;
# - the **expected premium** is the spread less the expected loss, and needs a default probability;
# - the **realised return** is what was earned, and needs a long history.
#
# Nothing here comes from a simulated economy. An exhibit that mixes chapters takes the weakest of their badges.

# %% tags=["hide", "needs-results"]
import numpy as np
import pandas as pd

from credit_lib import data
from credit_lib.claims import verdicts_in_words
from credit_lib.econometrics.bootstrap import block_interval
from credit_lib.finance.bonds import par_bond_return
from credit_lib.report import Chapter, book_claims, book_results, plot, show_claims
from credit_lib.spec import load_paper

chapter = Chapter("closing", globals())
results, claims = book_results(), book_claims()
kuhlen, baa_paper, earned, nozawa = (
    results.loc[paper, "value"]
    for paper in (
        "diversification",
        "baa_spread",
        "credit_risk_premium",
        "spread_variance",
    )
)
their_print = load_paper("cds_premia").printed
medians = {
    row: their_print["Table III", "By rating", row, "Baa"].value for row in ("CDS", "ExpL", "Prem")
}
baa, treasury = data.embedded("BAA").series, data.embedded("GS10").series
bbb_defaults = data.embedded("sp_defaults").frame.loc["BBB"]
evidence = (
    "derived"
    if results.loc[("baa_spread", "split.spread"), "evidence"] == "replicated"
    else "proxy"
)


def verdict(paper, claim):
    found = claims.loc[paper, claim]
    return found["verdict"] + (", on recorded estimates" if found["source"] == "recorded" else "")


# %% language="markdown"
# ## What the tests found
#
# {{ claim_tally }} Below are those on which the data gave a plain answer; the [front page](index.md) lists them all.

# %% tags=["wide"]
show_claims(verdicts=("holds", "fails"))
chapter.values(claim_tally=verdicts_in_words(claims["verdict"]))

# %% language="markdown"
# ## What was expected
#
# Three papers split the *level* of a Baa spread $s$ into an expected loss $\ell$ and a premium,
#
# $$\pi=s-\ell. \tag{1}$$
#
# The Baa spread paper appears twice: with its own regression intercept, and with the plain average over its months. The row for Berndt and others is copied from their paper: the medians for credit default swaps (CDS) on Baa firms. Medians need not add up, and these do not.
#
# They agree on the shape of the answer. Expected loss is {{ share_low }}% to {{ share_high }}% of the spread. They disagree on its size: the premium runs from {{ premium_low }} to {{ premium_high }} bp.
#
# The Baa paper's {{ risk_slice }} bp is a narrower thing than $\pi$. It is what remains after tax and illiquidity are also taken out. The other papers leave those in.

# %% tags=["row"]
spread_and_loss = {
    "Kuhlen": (kuhlen["split_bp.baa.spread"], kuhlen["split_bp.baa.expected_loss"]),
    "Baa paper, intercept": (baa_paper["split.spread"], baa_paper["split.default"]),
    "Baa paper, average": (baa_paper["splits.mean_spread.spread"], baa_paper["split.default"]),
    "Berndt and others": (medians["CDS"], medians["ExpL"]),
}
levels = pd.DataFrame(spread_and_loss, ["Spread", "Loss"]).T
levels["Premium"] = levels["Spread"] - levels["Loss"]
levels.loc["Berndt and others", "Premium"] = medians["Prem"]
levels["Loss share (%)"] = 100 * levels["Loss"] / levels["Spread"]

# %% tags=["exhibit"]
figure, ax = plot.axes("Basis points a year", size=(4.4, 2.7))
labels = [label.replace(", ", ",\n") for label in levels.index]
for name, left, color in (("Loss", 0, plot.ORANGE), ("Premium", levels["Loss"], plot.SKY)):
    bars = ax.barh(labels, levels[name], left=left, color=color, label=f"Expected {name.lower()}")
    ax.bar_label(bars, fmt="%.0f", label_type="center", size=8.5)
ax.invert_yaxis()
ax.grid(False, axis="y")
figure.legend(loc="outside upper center", ncols=2)
chapter.figure(
    None,
    figure,
    evidence,
    "A Baa spread, split four ways.",
    name="splits",
    alt="Four stacked bars. In each, expected loss is a small part and the premium a large one.",
    results={
        "lowest_premium_bp": levels["Premium"].min(),
        "highest_premium_bp": levels["Premium"].max(),
    },
)
chapter.table(
    None,
    levels,
    evidence,
    "The same, in bp a year.",
    name="expected",
    digits=0,
    note="Berndt and others' spread, loss and premium are printed, not ours.",
)
chapter.values(
    share_low=f"{levels['Loss share (%)'].min():.0f}",
    share_high=f"{levels['Loss share (%)'].max():.0f}",
    premium_low=f"{levels['Premium'].min():.0f}",
    premium_high=f"{levels['Premium'].max():.0f}",
    risk_slice=f"{baa_paper['split.risk_premium']:.0f}",
)

# %% language="markdown"
# ## What one more basis point means
#
# Nozawa asks about the *margin*. Of two Baa bonds, one has the wider spread. How is the difference split?
#
# From his printed estimates, {{ margin_loss }}% of it is expected loss and {{ margin_return }}% is expected return. His spreads are gaps in price, summed over the bond's life; dividing all three by the duration gives annual rates in about the same proportions.
#
# A marginal share need not equal an average one. If every bond carried the same charge for illiquidity, it would be in the level and not in the margin. So it is a separate finding that {{ margin_reading }}.

# %% tags=["row"]
margin = 100 * pd.Series(
    {"Expected loss": nozawa["figure_1.loss_baa"], "Expected return": nozawa["figure_1.return_baa"]}
)
margin["Left unassigned"] = 100 - margin.sum()

# %% tags=["exhibit"]
chapter.table(
    None, margin, "derived", "An extra 100 bp of spread on a Baa bond.", name="margin", digits=0
)
chapter.values(
    margin_loss=f"{margin['Expected loss']:.0f}",
    margin_return=f"{margin['Expected return']:.0f}",
    margin_reading="his share of loss lies within the range of the other three papers"
    if levels["Loss share (%)"].min() <= margin["Expected loss"] <= levels["Loss share (%)"].max()
    else "his share of loss lies outside the range of the other three papers",
)

# %% language="markdown"
# ## What was earned
#
# Only Asvanunt and Richardson set out to measure a realised return, and their long history is of Aaa and Aa bonds, not Baa. On {{ high_grade_data }}, their formula gives {{ hedged }} bp, of which {{ bills }} bp is interest on bills. Whether what is left can be told from zero is a claim of [their chapter](credit_risk_premium.md), which finds {{ net_least }} to {{ net_most }} bp across its variants (verdict: *{{ net_verdict }}*).
#
# To get a figure for Baa, we treat Moody's yield as that of a ten-year par bond, subtract the return on a ten-year Treasury, and charge the Baa paper's expected loss, since a yield index never defaults. Over that paper's months this earns {{ baa_earned }} bp, beside an average expected premium of {{ baa_expected }} bp.
#
# The two differ mainly because the spread did not end where it began: it went from {{ first_spread }} to {{ last_spread }} bp, and each widening costs its size times the duration.
#
# How well is that mean known? We redraw history in blocks of months, and the answer turns on their length. Spreads that widen tend to narrow again, and only a long block keeps both moves. With one-year blocks the interval is {{ baa_low }} to {{ baa_high }} bp; with ten-year blocks, {{ long_low }} to {{ long_high }}. {{ zero_reading }} Long blocks have their own fault: sixty years hold only six, and so few make an interval too narrow.

# %% tags=["row"]
gap = par_bond_return(baa, 10) - par_bond_return(treasury, 10)
monthly_bp = 120_000 * gap["1953-06":"2013-11"]
monthly_bp -= baa_paper["split.default"]
by_block = {
    months: block_interval(
        monthly_bp.to_frame("Baa"),
        pd.DataFrame.mean,
        block=months,
        draws=1000,
        rng=np.random.default_rng(0),
    ).loc["Baa"]
    for months in (12, 36, 60, 120)
}
baa_return = by_block[12]

# %% tags=["exhibit"]
high_grade = {
    label: [100 * earned[f"bootstrap.{key}_premium.{end}"] for end in baa_return.index]
    for label, key in (
        ("High grade, the paper's formula", "equation_3"),
        ("High grade, self-financed", "self_financed"),
    )
}
returns = pd.DataFrame(
    {**high_grade, "Baa, from yields": list(baa_return)}, ["Mean", "Low", "High"]
).T
chapter.table(
    None,
    returns,
    "proxy",
    "Realised excess returns in bp a year, with 95% intervals from one-year blocks.",
    name="realised",
    digits=0,
)
blocks = pd.DataFrame({f"{n} months": list(ends) for n, ends in by_block.items()}, returns.columns)
blocks = blocks.T.drop(columns="Mean")
chapter.table(None, blocks, "proxy", "The Baa interval, by block length.", name="blocks", digits=0)
above = [n for n, ends in by_block.items() if ends["low"] > 0]
net = claims.loc["credit_risk_premium", "premium_net_of_cash"]
on_ibbotson = results.loc[("credit_risk_premium", "corp_xs.mean"), "evidence"] == "replicated"
chapter.values(
    high_grade_data="their bonds for 1936-88"
    if on_ibbotson
    else "this build's stand-in for their bonds, made from yields",
    net_least=f"{100 * net['least']:.0f}",
    net_most=f"{100 * net['most']:.0f}",
    net_verdict=verdict("credit_risk_premium", "premium_net_of_cash"),
    long_low=f"{by_block[120]['low']:.0f}",
    long_high=f"{by_block[120]['high']:.0f}",
    zero_reading=f"It lies above zero for {len(above)} of the {len(by_block)} lengths tried.",
    hedged=f"{returns['Mean'].iloc[0]:.0f}",
    bills=f"{100 * earned['bill_term.mean']:.0f}",
    baa_earned=f"{baa_return['estimate']:.0f}",
    baa_expected=f"{levels.loc['Baa paper, average', 'Premium']:.0f}",
    first_spread=f"{10_000 * (baa - treasury)['1953-05']:.0f}",
    last_spread=f"{10_000 * (baa - treasury)['2013-11']:.0f}",
    baa_low=f"{baa_return['low']:.0f}".replace("-", "−"),
    baa_high=f"{baa_return['high']:.0f}",
)

# %% [markdown]
# ## The five side by side
#
# Each paper fills only some of the columns, and a blank is something that it does not measure. Nozawa's row is the split of one more 100 bp, not of a whole spread. The last row is Berndt and others' own, as printed.

# %% tags=["wide"]
five = levels.drop(index="Baa paper, average").iloc[:, :3]
five.columns = ["Spread", "Expected loss", "Expected premium"]
five.loc["Nozawa, at the margin"] = [100, margin["Expected loss"], margin["Expected return"]]
five.loc["Asvanunt and Richardson, self-financed", "Realised return"] = returns["Mean"].iloc[1]
five["Instrument"] = [
    "Index of Baa bonds, 2005",
    "Moody's Baa yield, 1953-2013",
    "Five-year CDS on Baa firms, 2002-15",
    "Single Baa bonds, 1973-2011",
    "Long bonds of the highest grades",
]
chapter.table(
    None, five.iloc[[0, 1, 4, 3, 2]], "proxy", "Five answers, in bp a year.", name="five", digits=0
)

# %% language="markdown"
# ## Why they disagree
#
# ### Different years and different instruments
#
# Hold the instrument fixed, and give each paper the Moody's Baa spread over its own years. What differs between those is the **period**. What then separates each from its paper's number is the **instrument**, or the way of averaging.
#
# Moody's index holds bonds of twenty years and more, and we set it against a ten-year Treasury, so it includes some pay for maturity: {{ maturity }} bp on average over the Baa paper's years, and more in recent decades. Kuhlen's bonds have durations near five years, and his spreads are net of call options. A CDS also runs five years, ties up little cash, and is not quoted against Treasuries, whose safety and tax status hold their yields down.
#
# The periods differ by up to {{ period_gap }} bp, and the instruments by up to {{ instrument_gap }} bp.

# %% tags=["row"]
moodys = 10_000 * (baa - treasury).dropna()
years = {
    "Kuhlen": ("2005-01", "2005-12"),
    "Baa paper, intercept": ("1953-06", "2013-11"),
    "Berndt and others": ("2002-01", "2015-12"),
}
same_years = pd.Series({paper: moodys[first:last].mean() for paper, (first, last) in years.items()})
instrument = levels["Spread"][list(years)] - same_years

# %% tags=["exhibit"]
bridge = pd.DataFrame(
    {"Moody's, same years": same_years, "Gap": instrument, "The paper": same_years + instrument}
)
chapter.table(
    None,
    bridge,
    "proxy",
    "From one yardstick to each paper's spread, in bp.",
    name="bridge",
    digits=0,
)
chapter.values(
    maturity=f"{claims.loc[('baa_spread', 'maturity_in_spread'), 'estimate']:.0f}",
    period_gap=f"{np.ptp(same_years):.0f}",
    instrument_gap=f"{instrument.abs().max():.0f}",
)

# %% language="markdown"
# ### Different horizons
#
# The Baa paper's expected loss is {{ loss_multiple }} times Kuhlen's, though both start from Moody's default counts. One reason is the horizon: twenty years against five. A Baa firm seldom defaults directly. It is downgraded first, so its average hazard grows with the time allowed.
#
# S&P's counts show the effect on a single sample. With 40% recovery, the loss is {{ loss_5 }} bp a year over five years and {{ loss_20 }} bp over twenty. The two papers also count defaults over different decades.
#
# Either way the losses span only {{ loss_range }} bp, and the spreads {{ spread_range }} bp. The papers disagree about the premium mainly because they price different things.

# %% tags=["row"]
horizon = bbb_defaults.index.to_numpy(dtype=float)
hazard = -np.log(1 - bbb_defaults) / horizon
loss_bp = 10_000 * 0.6 * hazard

# %% tags=["exhibit"]
figure, ax = plot.axes("Horizon (years)", "Expected loss (bp a year)", size=(4.4, 3))
ax.plot(horizon, loss_bp, "o-", ms=3, label="S&P's BBB issuers, 1981-2016")
for paper, at, marker in (
    ("Kuhlen", 5, "s"),
    ("Berndt and others", 5, "^"),
    ("Baa paper, intercept", 20, "D"),
):
    ax.plot(at, levels.loc[paper, "Loss"], marker, label=paper.split(",")[0])
ax.set(ylim=(0, None), xticks=[1, 5, 10, 15, 20])
ax.legend(loc="lower right")
chapter.figure(
    None,
    figure,
    "proxy",
    "Expected loss depends on how long you wait.",
    name="horizon",
    alt="Expected loss rises with the horizon. Two papers sit at five years and one at twenty.",
    results={"five_years_bp": loss_bp[5], "twenty_years_bp": loss_bp[20]},
)
chapter.values(
    loss_multiple=f"{baa_paper['split.default'] / levels.loc['Kuhlen', 'Loss']:.1f}",
    loss_5=f"{loss_bp[5]:.0f}",
    loss_20=f"{loss_bp[20]:.0f}",
    loss_range=f"{np.ptp(levels['Loss']):.0f}",
    spread_range=f"{np.ptp(levels['Spread']):.0f}",
)

# %% language="markdown"
# ## Two halves: one fact?
#
# Kuhlen's premium grows as the *square root* of expected loss. Berndt and others find that the log CDS rate rises about *half* as fast as log expected loss. Is that the same finding twice?
#
# Not quite, because one is about the premium and the other about the whole spread. Let $\pi\propto\ell^{\,b}$, and let $e=\ell/s$ be the share of loss. Differentiate $s=\ell+\pi$:
#
# $$\frac{d\log s}{d\log\ell}=e+(1-e)\,b. \tag{2}$$
#
# With $b$ below one, the spread's slope is therefore above the premium's exponent. Berndt and others print a slope of {{ their_slope }} with ratings, and $e$ = {{ their_share }} for their median firm, which implies $b$ = {{ implied_b }}. The real quotes of their chapter give a slope of {{ our_slope }} ({{ slope_source }}).
#
# The ratings differ too. Kuhlen claims his law for investment grade alone, where his data give $b$ = {{ kuhlen_b }}; over all ratings they give {{ kuhlen_all }}. Across his chapter's variants, the exponent runs from {{ b_least }} to {{ b_most }} (verdict on a half: *{{ root_verdict }}*).
#
# What the two share is looser: pay rises much less than in proportion to *measured* loss. Error in that measure flattens both slopes, and our quotes cannot say by how much.

# %% tags=["row"]
slope = their_print["Table IX", "", "Ratings / I", "log(ExpL)"].value
share = 1 - their_print["Table III", "By year", "Prem/CDS", "All"].value
implied_b = (slope - share) / (1 - share)

# %% tags=["exhibit"]
slopes = pd.DataFrame(
    {
        "Kuhlen, Aaa to Baa": [
            kuhlen[f"slopes.{y}_aaa_baa.his_2005"] for y in ("spread", "premium")
        ],
        "Kuhlen, all ratings": [kuhlen[f"slopes.{y}_all.his_2005"] for y in ("spread", "premium")],
        "Berndt and others": [slope, implied_b],
    },
    ["Spread", "Premium"],
).T
chapter.table(
    None,
    slopes,
    "derived",
    "Slopes on expected loss, in logarithms.",
    name="halves",
    digits=2,
    note="Berndt and others' first slope is printed; equation 2 gives the second.",
)
rising, root = (
    claims.loc[key]
    for key in (("cds_premia", "rates_rise_with_loss"), ("diversification", "square_root"))
)
chapter.values(
    their_slope=f"{slope:.3f}",
    their_share=f"{share:.2f}",
    implied_b=f"{implied_b:.2f}",
    our_slope=f"{rising['estimate']:.2f}",
    slope_source="a recorded estimate" if rising["source"] == "recorded" else "from this build",
    kuhlen_b=f"{slopes.iloc[0, 1]:.2f}",
    kuhlen_all=f"{slopes.iloc[1, 1]:.2f}",
    b_least=f"{root['least']:.2f}",
    b_most=f"{root['most']:.2f}",
    root_verdict=verdict("diversification", "square_root"),
    rivals_verdict=verdict("diversification", "beats_rivals"),
    names_verdict=verdict("diversification", "few_names"),
    beta_verdict=verdict("baa_spread", "beta_earns_premium"),
    market_verdict=verdict("spread_variance", "market_moves_with_returns"),
    varies_verdict=verdict("cds_premia", "premium_varies"),
)

# %% language="markdown"
# ## What the premium pays for
#
# This is the deepest disagreement, and these numbers cannot settle it.
#
# **Defaults that will not diversify.** Kuhlen takes a risk that the others do not: one parameter must fit four ratings, so his law can be wrong. It fits his own data closely, and his chapter sets it against rival laws of its size (*{{ rivals_verdict }}*). The step from the law to "a handful of names" also needs an assumed price of risk, and disasters rarer than our history (*{{ names_verdict }}*).
#
# **Tax, illiquidity and market risk.** The Baa paper's risk premium is a remainder, so the spread cannot contradict it. But the beta that would earn it can be measured, and its chapter asks whether that beta is large enough (*{{ beta_verdict }}*).
#
# **A price that moves.** Nozawa, and Berndt and her co-authors, report that the premium moves for all bonds at once, and is highest in bad times. A tax rate cannot do that. Kuhlen's model can, if his price of risk or his number of names moves with the times; he studies averages, and does not say. Their data are licensed, so we tested them on weaker data: Nozawa's market result (*{{ market_verdict }}*) and the swings of Berndt's ratio (*{{ varies_verdict }}*).
#
# ## Takeaways
#
# - For a Baa bond, expected loss is {{ share_low }}% to {{ share_high }}% of the spread. The rest is premium in the wide sense: pay for risk, tax, illiquidity and maturity.
# - A premium of "{{ premium_low }} bp" and one of "{{ premium_high }} bp" can both be right. Ask which years, which instrument and which horizon.
# - Realised returns are a blunt test. Ours put the Baa premium at {{ baa_earned }} bp, within {{ baa_low }} to {{ baa_high }} by short blocks and {{ long_low }} to {{ long_high }} by long ones.
# - That a premium exists is better established than any account of why.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **By hand.** A manager says: "Baa bonds yield `promised_bp` over Treasuries, so you will earn that much more." That year defaults cost `lost_bp`, and the spread widens by `widening_bp` on a duration of 7. What do you earn?

# %% tags=["given"]
promised_bp = 180  # 120 to 260 by 5
lost_bp = 30  # 10 to 60 by 1
widening_bp = 40  # 5 to 80 by 1

# %% tags=["answer"]
chapter.answer("by_hand", None)  # In bp

# %% tags=["solution"] magic_args="Solution" language="markdown"
# Subtract the losses, and then the change in the spread times the duration. The first step is tens of basis points, and the second is often hundreds.

# %% tags=["solution"]
# Solution
chapter.solution("by_hand", promised_bp - lost_bp - 7 * widening_bp, tolerance=0.5)

# %% [markdown] tags=["exercise"]
# **Kuhlen's question, the others' data.** Take the row of Berndt and others, a loss given default of 0.6 and a price of risk of `risk_price`. How many independent names does it imply?

# %% tags=["given"]
risk_price = 0.5  # 0.2 to 0.7 by 0.01

# %% tags=["answer"]
chapter.answer("names", None)

# %% tags=["solution"]
# Solution
p = medians["ExpL"] / 10_000 / 0.6
g = medians["Prem"] / 10_000 / 0.6 / np.sqrt(p * (1 - p))
chapter.solution("names", (risk_price / g) ** 2, tolerance=0.1)

# %% [markdown] tags=["exercise"]
# **Try to make the two halves one fact.** Suppose that Kuhlen's $b=1/2$ is exact, and that expected loss is `loss_share` of the spread. What slope would Berndt and others find? Is there a share at which it is as low as theirs?

# %% tags=["given"]
loss_share = 0.26  # 0.05 to 0.6 by 0.01

# %% tags=["answer"]
chapter.answer("halves", None)

# %% tags=["solution"] magic_args="Solution" language="markdown"
# By equation 2 the slope is $(1+e)/2$. It is as low as theirs only if loss is about half as large a share as they find, or if error in the loss flattens their slope.

# %% tags=["solution"]
# Solution
chapter.solution("halves", (1 + loss_share) / 2, tolerance=0.003)

# %% [markdown] tags=["exercise"]
# **How long to wait?** Average `monthly_bp` within each whole year, and take the years as independent. How many would it take for the standard error of the mean Baa return to fall to `wanted_bp`?

# %% tags=["given"]
wanted_bp = 20  # 10 to 50 by 1

# %% tags=["answer"]
chapter.answer("waiting", None)  # In years

# %% tags=["solution"]
# Solution
yearly = monthly_bp.groupby(monthly_bp.index.year).mean().iloc[1:-1]
wait = (yearly.std() / wanted_bp) ** 2
chapter.solution("waiting", wait, tolerance=0.02 * wait)

# %% [markdown] tags=["exercise"]
# **A small project: does the expected premium come true?** Sort months into thirds by their Baa spread, `moodys`. What is the mean of `monthly_bp` over the `months_ahead` months that follow the widest third? Why does this overstate what a trader could have known?

# %% tags=["given"]
months_ahead = 60  # 12 to 84 by 1

# %% tags=["answer"]
chapter.answer("come_true", None)  # In bp a year

# %% tags=["solution"]
# Solution
ahead = monthly_bp.rolling(months_ahead).mean().shift(-months_ahead).dropna()
start = moodys[ahead.index]
thirds = pd.qcut(start, 3, labels=["narrow", "middle", "wide"])
means = pd.DataFrame({"spread": start, "earned": ahead}).groupby(thirds, observed=True).mean()
print(means.round().to_string())
chapter.solution("come_true", means.loc["wide", "earned"], tolerance=3)

# %% tags=["solution"] magic_args="Solution" language="markdown"
# The thirds are cut with hindsight. The windows overlap, so there are few separate ones. And we charge the same loss in every year, although defaults are highest just when spreads are wide.
