"""A user's rating history, in the plain layout or as Bloomberg's lists, given to CDS quotes."""

from pathlib import Path

import pandas as pd

from credit_lib.data import notes, ratings, unused
from credit_lib.data.cds import actions as lists
from credit_lib.data.cds import cells, layout
from credit_lib.data.formats import tables
from credit_lib.errors import InputError

_PLAIN = ("firm", "date", "rating", "outlook", "rating_sp")


def read_ratings(path: Path) -> pd.DataFrame:
    """Rating actions: each row holds from its date until the firm's next row."""
    if tables.has_columns(path, ["Curr Rtg"]):
        return lists.read_actions(path)
    table = tables.read_table(path, _PLAIN[:3], _PLAIN[3:])
    unused.note(table, _PLAIN)
    return layout.once_a_day(*cells.parsed(table, {name: name for name in _PLAIN}))


def rated(quotes: pd.DataFrame, actions: pd.DataFrame, named_in: str) -> pd.DataFrame:
    """The quotes with the ratings that held on their dates. `named_in` is where firms are named."""
    firms = quotes["firm"].astype("category").cat
    keys = pd.DataFrame({"firm": firms.codes.astype("int64"), "date": quotes["date"]})
    if "kind" in actions and "rating" in actions:
        raise InputError("cds_ratings mixes Bloomberg's lists with the plain layout: keep one kind")
    join = _from_lists if "kind" in actions else _from_plain
    held = join(keys, actions, firms.categories)
    if held["rating"].isna().all() and held.filter(["rating_sp"]).isna().all(axis=None):
        raise InputError(f"cds_ratings names no firm that {named_in} names, in the years quoted")
    unrated = held.filter(cells.RATINGS).isna().all(axis="columns")
    if unrated.any():
        never = int(unrated.groupby(keys["firm"]).all().sum())
        notes.add(
            f"No rating is known for {int(unrated.sum()):,} of {notes.count(len(keys), 'quote')}, "
            f"including all those of {notes.count(never, 'firm')}."
        )
    return quotes.assign(**held)


def _from_plain(keys: pd.DataFrame, actions: pd.DataFrame, firms: pd.Index) -> pd.DataFrame:
    changes = actions.assign(firm=firms.get_indexer(actions["firm"].astype(object)))
    if strangers := actions.loc[changes["firm"] < 0, "firm"].nunique():
        notes.add(f"cds_ratings has {notes.count(strangers, 'firm')} with no CDS quote, not used.")
    changes = changes[changes["firm"] >= 0].drop_duplicates()
    if changes.duplicated(["firm", "date"]).any():
        raise InputError("the cds_ratings files give a firm two ratings on one date: keep one")
    return lists.as_of(keys, changes)


def _from_lists(keys: pd.DataFrame, actions: pd.DataFrame, firms: pd.Index) -> pd.DataFrame:
    """A firm is called by its company's name, or by a ticker that no other had at the same time."""
    start, end = actions["date"].min(), actions["date"].max()
    by_name, by_ticker = (
        pd.Series(firms.get_indexer(cells.plain(actions[name]).astype(object)), actions.index)
        for name in ("name", "ticker")
    )
    relevant = actions[(actions["kind"] != "") & (by_ticker >= 0)]
    shared = [key for key, own in relevant.groupby("ticker") if lists.at_once(own, "name")]
    if shared:
        some = notes.count(len(shared), "ticker")
        notes.add(f"Several companies share each of {some} in cds_ratings: call the firm by name.")
    firm = by_name.where(by_name >= 0, by_ticker.mask(actions["ticker"].isin(shared), -1))
    own = actions.assign(firm=firm)[firm >= 0]
    notes.add(
        f"Of {notes.count(len(actions), 'rating action')}, {int((own['kind'] != '').sum()):,} are "
        "Moody's senior unsecured or S&P's local issuer ratings of a quoted firm. "
        f"The lists end on {end:%Y-%m-%d}, and later quotes have no rating."
    )
    held = {
        kind: lists.as_of(keys, lists.history(own[own["kind"] == kind], start, end))
        for kind in lists.KINDS
    }
    notches = {k: rows["notch"].where(rows["notch"] < ratings.DEFAULT) for k, rows in held.items()}
    return pd.DataFrame({**notches, "outlook": held["rating"]["watch"]})
