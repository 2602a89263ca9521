"""Asvanunt and Richardson (2017), "The Credit Risk Premium".

Returns are monthly decimals on a `PeriodIndex`. Where a function takes `files`, that is a mapping
from catalogue key to frame, holding every embedded input and whichever others are at hand.
"""
