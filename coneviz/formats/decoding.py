"""From bytes to text, however the file was saved."""

import codecs
import gzip
import io
import re
import zlib

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_FILE_BYTES

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}", " ")
    | dict.fromkeys("\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}\N{SOFT HYPHEN}", "")
    | {"\N{MINUS SIGN}": "-"}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
    | {"\N{FULLWIDTH FULL STOP}": ".", "\N{FULLWIDTH HYPHEN-MINUS}": "-"}
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
_CODE_FENCE = re.compile(r"^```[\w-]*+ *+$", re.MULTILINE)


def check_length(length: int, what: str = "The file") -> None:
    """Refuse a file that is past the limit."""
    if length > MAX_FILE_BYTES:
        raise InputError(
            f"{what} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB. Use a smaller one."
        )


def decompress(data: bytes) -> bytes:
    """The contents of a gzipped file, read no further than the limit. Others pass unchanged."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            contents = file.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("The gzip file is damaged or cut short. Get a fresh copy.") from None
    check_length(len(contents), "After decompression the file")
    return contents


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text in `data`, and a note if its encoding had to be guessed."""
    encoding = _wide_encoding(data)
    if encoding is None and b"\0" in data:
        raise InputError(
            "This is not a text file: it holds a zero byte. Give problem JSON, a CSV table, "
            "SDPA, CBF, typed constraints or a saved trace."
        )
    try:
        return data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError:
        if encoding is not None:
            raise InputError(f"The file is damaged {encoding}. Save it again as UTF-8.") from None
    note = (
        "What is not UTF-8 in the file was read as Windows-1252. "
        "If names look wrong, save it as UTF-8."
    )
    return data.decode(errors="surrogateescape").translate(_STRAY_BYTES), [note]


def even_lines(text: str) -> str:
    """`text` with one kind of line end, without a byte-order mark or Markdown's fences."""
    text = re.sub("\r\r?\n|\r", "\n", text).lstrip("\N{ZERO WIDTH NO-BREAK SPACE}")
    return _CODE_FENCE.sub("", text).rstrip("\x1a")


def plain_signs(text: str) -> str:
    """`text` with the spaces, minus signs and wide digits of word processors made plain."""
    return text if text.isascii() else text.translate(_LOOK_ALIKES)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the zero in every second byte."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 8:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 8:
        return "utf-16-be"
    return None
