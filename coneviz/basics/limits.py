"""How large an input may be. Past a limit it is refused before anything is allocated."""

from coneviz.basics.errors import InputError

MAX_FILE_BYTES = 16 * 2**20
"""A problem file, both as stored and after decompression."""

MAX_LINES = 1_000_000
"""The lines of a problem file."""

MAX_PARTS = 500
"""The files inside a workbook. Each sheet is one."""

MAX_UPLOAD_BYTES = 6 * 2**20
"""A file sent from a page. Jupyter drops a connection that carries more than 10 MiB at once."""

MAX_TRACE_BYTES = 512 * 2**20
"""The memory that a trace may take, while it is recorded and when it is opened."""

MAX_PAGE_TRACE_BYTES = 96 * 2**20
"""The same in the playground, whose visitors share a server."""

MAX_PAGE_STEPS = 200_000
"""The oracle calls of one run in the playground."""

MAX_PAGE_SECONDS = 60.0
"""The length of one run in the playground."""

MAX_TYPED_LENGTH = 200_000
"""The characters of typed constraints."""

MAX_LINK_LENGTH = 200_000
"""The characters of the state in a link."""

MAX_NESTING = 32
"""Brackets inside brackets, in JSON and in typed constraints."""

MAX_UNKNOWNS = 1_000
"""The columns of A, counted before equalities are eliminated."""

MAX_ROWS = 200_000
"""The rows of A. A semidefinite block of k × k matrices has k(k + 1)/2."""

MAX_ENTRIES = 10_000_000
"""Rows times unknowns, for A is stored densely."""

MAX_BLOCKS = 2_000
"""The factors of K."""


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a problem that has more than `limit` of something."""
    if count > limit:
        raise InputError(
            f"The problem has {count:,} {what}, and the limit is {limit:,}. Use a smaller one."
        )


def check_size(*, unknowns: int = 0, rows: int = 0, blocks: int = 0) -> None:
    """Refuse dimensions that are past a limit. Call it with what a file declares."""
    check_limit(unknowns, MAX_UNKNOWNS, "unknowns")
    check_limit(blocks, MAX_BLOCKS, "blocks")
    check_limit(rows, MAX_ROWS, "rows")
    check_limit(rows * unknowns, MAX_ENTRIES, "entries (rows times unknowns)")
