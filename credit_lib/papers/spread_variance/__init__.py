"""Nozawa, "What Drives the Cross-Section of Credit Spreads?" (version of 1 October 2016)."""
