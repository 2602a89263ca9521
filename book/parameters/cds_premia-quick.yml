# A small simulated panel for a quick run, with the short lag length that many programs default to.
firms: 60
lags: 8
