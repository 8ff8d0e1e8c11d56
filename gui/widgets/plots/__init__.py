"""Plots in the colours of the theme, which zoom, are read with a cursor, and ask to be exported."""

from .plot import Plot, PlotRequests
from .series import CURVE_ROLES, Level, Series

__all__ = ["CURVE_ROLES", "Level", "Plot", "PlotRequests", "Series"]
