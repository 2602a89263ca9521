# The price of risk from world stock returns over 1900-2005, as the paper quotes them.
equity_premium: 0.061
equity_volatility: 0.167
