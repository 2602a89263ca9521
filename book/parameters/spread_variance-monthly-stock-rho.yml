# Discount stocks at the monthly equivalent of the annual 0.967.
rho_equity: 0.9972
