"""The cells of a workbook or a data frame as CSV, so that one reader serves every table."""

import csv
import io
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

import numpy as np

from coneviz.formats.decoding import check_length
from coneviz.formats.numerals import numeral


def cell_text(value: object) -> str:
    """A cell on one line. A number keeps every bit, and can be read in one way only."""
    if value is None:
        return ""
    if isinstance(value, bool | np.bool_ | Integral):
        return str(value)
    if isinstance(value, Real):
        text = repr(float(value)).removesuffix(".0")
        return text + "0" if numeral(text).is_ambiguous else text
    return " ".join(str(value).split())


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """One line for each row, up to the limit on a file's size."""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    for row in rows:
        writer.writerow(row)
        check_length(file.tell(), "As text the table")
    return file.getvalue()
