"""The library behind the book: finance, econometrics, data and publishing."""

import sys

from credit_lib._moved import Finder

sys.meta_path.append(Finder())
