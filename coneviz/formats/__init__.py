"""Problems from files, models and typed text: JSON, SDPA, CBF, tables, CVXPY and constraints."""

from coneviz.formats.reading import dumps, load, loads, save

__all__ = ["dumps", "load", "loads", "save"]
