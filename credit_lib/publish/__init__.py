"""Runs the notebooks and turns them into a site. Knows no paper by name."""
