"""A course as a folder of notebooks, the links that lead to its pages, and students' work."""
