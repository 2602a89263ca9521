"""What a notebook shows: exhibits with their evidence, compared with print."""

from credit_lib.report import plot
from credit_lib.report.book import book_results
from credit_lib.report.chapter import Chapter
from credit_lib.report.compare import rounding_bounds
from credit_lib.report.output import show_source

__all__ = ["Chapter", "book_results", "plot", "rounding_bounds", "show_source"]
