"""Bloomberg's tickers for the book's series, each without its last word, Index."""

# The series that Asvanunt and Richardson name, and the column of an index table that each fills.
INDICES = {
    "LUACTRUU": "us_ig_total_level",
    "LF98TRUU": "us_hy_total_level",
    "LUATTRUU": "us_treasury_total_level",
    "SPXT": "sp500_total_level",
    "SX5T": "eurostoxx_total_level",
    "LEATTREU": "eu_govt_total_level",
    "LUACOAS": "us_ig_spread",
}
# Published excess-return indices on CDX, where the authors priced the contracts themselves.
PROXIES = {"ERIXCDIG": "cdx_ig_level", "ERINCDHY": "cdx_hy_level"}
# FRED's series that Bloomberg carries at the same frequency and in the same unit.
FRED = {
    "DBAA": "MOODCBAA",
    "DAAA": "MOODCAAA",
    "DGS1": "H15T1Y",
    "DGS5": "H15T5Y",
    "VIXCLS": "VIX",
    "UNRATE": "USURTOT",
    "UMCSENT": "CONSSENT",
    "CPIAUCNS": "CPURNSA",
    "CFNAI": "CFNAI",
}
DATES = ("date", "dates")
FIELDS = ("px_last", "last price")


def signatures(*tickers: str) -> tuple[tuple[str, ...], ...]:
    """The names by which an export of any of these is known."""
    return tuple((f"{t} Index", other) for t in tickers for other in (*DATES, *FIELDS))
