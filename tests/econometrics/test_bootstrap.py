import numpy as np
import pandas as pd
import pytest

from credit_lib.econometrics.bootstrap import block_interval
from credit_lib.errors import InputError


def interval(data, block, seed=0, draws=800):
    rng = np.random.default_rng(seed)
    return block_interval(data, pd.DataFrame.mean, block=block, draws=draws, rng=rng)


@pytest.mark.parametrize(("block", "long_run_deviation"), [(1, 2), (100, 4)])
def test_only_blocks_see_serial_dependence(block, long_run_deviation):
    """A sum of four neighbouring shocks has a deviation of 2, and of 4 in the long run."""
    shocks = np.random.default_rng(1).normal(size=10_003)
    row = interval(pd.DataFrame({"x": np.convolve(shocks, np.ones(4), "valid")}), block).loc["x"]
    assert row.high - row.low == pytest.approx(2 * 1.96 * long_run_deviation / 100, rel=0.2)
    assert row.low < row.estimate < row.high


def test_the_seed_fixes_the_interval():
    data = pd.DataFrame({"x": np.random.default_rng(1).normal(size=50)})
    assert interval(data, 5, draws=50).equals(interval(data, 5, draws=50))
    assert not interval(data, 5, draws=50).equals(interval(data, 5, seed=1, draws=50))


def test_a_block_of_most_of_the_sample_is_refused():
    with pytest.raises(InputError, match="1 to 5 rows.*got 6"):
        interval(pd.DataFrame({"x": range(10)}), 6)


def test_an_array_gives_the_same_interval_as_a_frame():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 2)))
    found = [
        block_interval(
            rows, lambda x: x.mean(axis=0), block=6, draws=50, rng=np.random.default_rng(1)
        )
        for rows in (frame, frame.to_numpy())
    ]
    np.testing.assert_allclose(*found)
