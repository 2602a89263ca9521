"""The caption of each exhibit and panel."""

CAPTIONS = {
    ("Text", "Sample"): "The VAR's sample.",
    ("Table I", "Panel A"): "The variables, in percent.",
    ("Table I", "Panel B"): "The same, less monthly means.",
    ("Table I", "Panel C"): "The VAR matrix times 100. Each row forecasts one variable.",
    ("Table II", "Panel A"): "Long-run coefficients. The last column is in percent.",
    ("Table II", "Panel B"): "How much the two expectations vary across bonds.",
    ("Table II", "Panel C"): "Next month's loss on the state, times 100.",
    ("Table II", "Panel D"): "Forecasting loss directly.",
    ("Table II", "Panel E"): "The long VAR.",
    ("Table III", "Panel A"): "Long-run coefficients for bonds and stocks.",
    ("Table III", "Panel B"): "Bonds, with stock variables in the state.",
    ("Table III", "Panel C"): "Stocks, and how their parts move with the bonds'.",
    ("Table IV", "Panel A"): "Long-run coefficients, with market variables.",
    ("Table IV", "Panel B"): "Single bonds, with market variables in the state.",
    ("Table IV", "Panel C"): "How much the market's two expectations vary over time.",
    ("Table V", "Panel A"): "Monthly total returns in percent.",
    ("Table V", "Panel B"): "The same, with the priority of the sources reversed.",
}
