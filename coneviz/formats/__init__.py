"""Problems from files and typed text: JSON, SDPA, CBF, tables and constraints."""

from coneviz.formats.reading import dumps, load, loads, save

__all__ = ["dumps", "load", "loads", "save"]
