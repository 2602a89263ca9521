"""Berndt, Douglas, Duffie and Ferguson (2018), "Corporate Credit Risk Premia"."""
