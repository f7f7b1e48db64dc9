"""How large an input may be. Past a limit it is refused before anything is allocated."""

MAX_TRACE_BYTES = 512 * 2**20
"""The memory that a trace may take, while it is recorded and when it is opened."""
