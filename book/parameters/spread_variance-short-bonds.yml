# Long-run coefficients for a five-year bond, on a simulated panel a quarter of the paper's size.
horizon_months: 60
bond_months: 200000
