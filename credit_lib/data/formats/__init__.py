"""Bytes to tables: text, workbooks, Parquet, archives, dates and numerals."""
