# Ten-year contracts, whose expected loss leans on the rating's default rate beyond year five.
maturity_years: 10
