"""Estimators that statsmodels lacks, or runs too slowly."""
