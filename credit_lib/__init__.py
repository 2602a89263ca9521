"""The library behind the book: finance, econometrics, data and publishing."""
