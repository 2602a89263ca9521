"""The book's inputs: the only part of the library that reads data files.

`load` reads a file from the data folder, `embedded` the copy that comes with the book, and `best`
the first of the two that exists. pandas is imported only when something is read.
"""

from credit_lib.data.dataset import Dataset, best, describe, embedded, files, load, passed_over
from credit_lib.data.locate import folder

__all__ = ["Dataset", "best", "describe", "embedded", "files", "folder", "load", "passed_over"]
