"""Estimators that statsmodels lacks, or runs too slowly."""

from credit_lib.econometrics.panel import PanelResult, panel_ols

__all__ = ["PanelResult", "panel_ols"]
