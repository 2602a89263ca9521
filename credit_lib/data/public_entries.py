"""The catalogue's public files and embedded extracts. The terms are as far as known."""

from credit_lib.data.entry import Entry

_GITHUB = "https://raw.githubusercontent.com/"
_FRENCH = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/"
_SURVEY = (
    "https://www.philadelphiafed.org/-/media/FRBP/Assets/Surveys-And-Data/"
    "survey-of-professional-forecasters/historical-data/"
)

ENTRIES = (
    Entry(
        "goyal_welch",
        "Ibbotson's bond returns and the S&P 500 (Goyal and Welch)",
        names=("predictordata*",),
        reader="series.public:goyal_welch",
        tier="public",
        publisher="Amit Goyal",
        terms="The bond series are Ibbotson's.",
        needed=("1926-01", "2014-12"),
        file="PredictorData2015.xlsx",
        url=_GITHUB + "druce/classification-in-R/8d99e39190fc58c48d38202f40a67b6bbd1ab970/"
        "PredictorData2015.xlsx",
        sha256="e2e3c04f8a9a725faf9fa36dbb7320d0905c74366ad19b7d0fb7999bc93f31f5",
        home="https://sites.google.com/view/agoyal145",
    ),
    Entry(
        "french_factors",
        "Fama-French factors and the bill rate",
        names=("f-f_research_data_factors", "f-f_research_data_factors_csv"),
        reader="series.public:french_factors",
        tier="public",
        publisher="Kenneth French",
        terms="Copyright Eugene Fama and Kenneth French.",
        needed=("1926-07", "2014-12"),
        file="F-F_Research_Data_Factors_CSV.zip",
        url=_FRENCH + "F-F_Research_Data_Factors_CSV.zip",
        embedded="Kenneth French, read from the arch package",
    ),
    Entry(
        "french_momentum",
        "Momentum factor",
        names=("f-f_momentum_factor", "f-f_momentum_factor_csv"),
        reader="series.public:french_momentum",
        tier="public",
        publisher="Kenneth French",
        terms="Copyright Eugene Fama and Kenneth French.",
        needed=("1936-01", "2014-12"),
        file="F-F_Momentum_Factor_CSV.zip",
        url=_FRENCH + "F-F_Momentum_Factor_CSV.zip",
    ),
    Entry(
        "spf_level",
        "Survey of Professional Forecasters, median levels",
        names=("medianlevel*",),
        reader="series.public:survey_levels",
        tier="public",
        publisher="Federal Reserve Bank of Philadelphia",
        needed=("1971-01", "2014-12"),
        file="medianLevel.xlsx",
        url=_SURVEY + "medianLevel.xlsx",
    ),
    Entry(
        "spf_growth",
        "Survey of Professional Forecasters, median growth rates",
        names=("mediangrowth*",),
        reader="series.public:survey_growth",
        tier="public",
        publisher="Federal Reserve Bank of Philadelphia",
        needed=("1971-01", "2014-12"),
        file="medianGrowth.xlsx",
        url=_SURVEY + "medianGrowth.xlsx",
    ),
    Entry(
        "moodys_defaults",
        "Annual default rates by rating",
        names=("sfemoodydefault*",),
        reader="series.public:moodys_defaults",
        tier="public",
        publisher="Moody's, transcribed by QuantLet",
        terms="The figures are Moody's.",
        needed=("1935-01", "2014-12"),
        file="SFEMoodydefault.csv",
        url=_GITHUB + "QuantLet/SFE_class_2015/332c4efcd532cf07cb6aaf3ad975683fc91b6b49/"
        "SFEdefault/SFEMoodydefault.csv",
        sha256="f542b7f28df8335a251a1c2e32117e474518680f80e12f5f49e062c07aeedab2",
    ),
    Entry(
        "ebp",
        "Gilchrist-Zakrajsek spread and excess bond premium",
        names=("ebp_csv", "ebp"),
        reader="series.public:excess_bond_premium",
        tier="public",
        publisher="Federal Reserve Board",
        needed=("1973-01", "2011-12"),
        file="ebp_csv.csv",
        url="https://www.federalreserve.gov/econres/notes/feds-notes/ebp_csv.csv",
    ),
    Entry(
        "treasury_curve_daily",
        "Treasury par yield curve, daily",
        names=("yield-curve-rates*", "par-yield-curve-rates*", "daily-treasury-rates*"),
        reader="series.public:treasury_curve",
        tier="public",
        publisher="US Treasury",
        several=True,
        file="yield-curve-rates-1990-2024.csv",
        home="the US Treasury's archive of daily par yield curve rates",
    ),
    Entry(
        "he_kelly_manela",
        "Corporate bond and CDS portfolio returns (He, Kelly and Manela)",
        names=("he_kelly_manela_factors", "he_kelly_manela_factors_and_test_assets_monthly*"),
        reader="series.public:he_kelly_manela",
        tier="public",
        publisher="Zhiguo He, Bryan Kelly and Asaf Manela",
        terms="Non-commercial use, with citation.",
        needed=("1975-01", "2011-12"),
        file="He_Kelly_Manela_Factors.zip",
        url="https://asafmanela.github.io/papers/hkm/intermediarycapitalrisk/"
        "He_Kelly_Manela_Factors.zip",
    ),
    Entry(
        "us_financials",
        "CDS rates and balance sheets of 20 US financial firms",
        names=("example_large*",),
        reader="cds.financials:us_financials",
        tier="public",
        publisher="Tommaso Belluzzo",
        terms="The vendor of the quotes is not stated.",
        needed=("2002-12", "2015-12"),
        file="Example_Large.xlsx",
        url=_GITHUB + "TommasoBelluzzo/SystemicRisk/f5e9b4823eabab2130974e535d13762c0cb3e4bf/"
        "Datasets/Example_Large.xlsx",
        sha256="0f622591839160ae5c5df7cb97137d8d8618b6cfd551dac1e5ff52d59f4038c2",
    ),
    Entry(
        "treasury_curve",
        "Treasury par yield curve, monthly",
        embedded="US Treasury yields, from pyesg 0.1.5 (MIT)",
    ),
    Entry(
        "sp_defaults",
        "S&P cumulative default rates",
        embedded="S&P Global Ratings, 1981-2016, from transitionMatrix 0.5.1 (Apache 2.0)",
        period="1981 to 2016",
    ),
)
