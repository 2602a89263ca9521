"""Kuhlen, "Imperfect Portfolio Diversification as the Cause for the Credit Spread Puzzle"."""
