"""Curves, bonds, credit default swaps, default probabilities and portfolios."""
