"""Formats that coneviz does not read. Each is refused by name, with a way to bring it in."""

import io
import re
import zipfile
from contextlib import suppress

from coneviz.basics.errors import InputError

_CONVERT = (
    'Convert it to CBF, as JuMP does with write_to_file(read_from_file(name), "model.cbf"), '
    "or type its constraints, with the bounds such as x > 0 that the format takes for granted."
)
_BUILD = "and give the arrays to cv.Problem(A, cone) or cv.Problem.from_matrices."
_EXPORT = "Save the sheet as CSV or as .xlsx, and give that."
_ADVICE = {
    "an MPS file": _CONVERT,
    "an LP file": _CONVERT,
    "a LIBSVM file": "Read it with sklearn.datasets.load_svmlight_file, and give the points and "
    "their labels as a CSV table or a DataFrame.",
    "an ARFF file": "Save it as CSV in Weka, or read it with scipy.io.arff.loadarff and give it as "
    "a DataFrame.",
    "a MATLAB file": f"Read a .mat file with scipy.io.loadmat, {_BUILD}",
    "a NumPy file": f"Read it with numpy.load, {_BUILD}",
    "an .xls workbook, or one with a password": f"Remove any password. {_EXPORT}",
    "an OpenDocument file": _EXPORT,
    "an Office file other than an .xlsx workbook": _EXPORT,
}
_SUFFIXES = {
    ".mps": "an MPS file",
    ".qps": "an MPS file",
    ".lp": "an LP file",
    ".libsvm": "a LIBSVM file",
    ".arff": "an ARFF file",
    ".mat": "a MATLAB file",
}
_BEGINNINGS = {
    rb"MATLAB \d\.\d MAT-file|# Created by Octave": "a MATLAB file",
    rb"\x93NUMPY": "a NumPy file",
    rb"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password",
    rb"(?s)PK\x03\x04.{,100}opendocument": "an OpenDocument file",
}
# A text is of the format if each of the patterns begins one of its lines.
_LINES = {
    "an MPS file": (r"rows *+$", r"[negl][ \t]++\S++ *+$"),
    "an LP file": (
        r"m(?:ax|in)(?:imi[sz]e|imum)? *+$",
        r"(?:s\.?t\.?|subject to|such that):? *+$",
        r"end *+$|bounds *+$|\w++ ?:.*[<>=]",
    ),
    "an ARFF file": (r"@relation\s", r"@attribute\s"),
    "a LIBSVM file": (r"\A[-+\d.,]++(?: qid:\d++)?(?:[ \t]++(?!0\d)\d++:[-+.\de]++)++ *+$",),
}


def refuse_foreign_bytes(data: bytes) -> None:
    """Refuse a binary file of another program. Call it for what is no workbook."""
    for beginning, kind in _BEGINNINGS.items():
        if re.match(beginning, data):
            raise _refusal(kind)
    if not data.startswith(b"PK\x03\x04"):
        return
    names = []
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "[Content_Types].xml" in names:
        raise _refusal("an Office file other than an .xlsx workbook")
    if names and all(name.endswith(".npy") for name in names):
        raise _refusal("a NumPy file")


def refuse_foreign_name(suffix: str) -> None:
    """Refuse a file by its name's ending."""
    if suffix in _SUFFIXES:
        raise _refusal(_SUFFIXES[suffix])


def refuse_foreign_text(text: str) -> None:
    """Refuse a text by how it begins."""
    head = re.sub(r"(?m)^[ \t]*+(?:#.*+)?\n?", "", text[:100_000]).lower()
    for kind, patterns in _LINES.items():
        if all(re.search(f"^(?:{pattern})", head, re.MULTILINE) for pattern in patterns):
            raise _refusal(kind)


def _refusal(kind: str) -> InputError:
    return InputError(f"This is {kind}, which coneviz does not read. {_ADVICE[kind]}")
