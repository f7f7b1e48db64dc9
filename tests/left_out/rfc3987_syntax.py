"""Stands before the real package on the tests' path, so that jsonschema does without it.

The real one builds 39 parsers whenever a server starts, which is nearly half of that start. They
check the format "iri", which no schema of Jupyter's uses. The tests of an installation load it.
"""

raise ImportError("The tests leave this package out.")
