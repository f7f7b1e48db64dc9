"""The course as HTML files that need no server: each notebook, run once and recorded."""
