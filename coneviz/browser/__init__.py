"""The kernel of a live site: it runs in Pyodide, in a worker, and speaks to one page."""
