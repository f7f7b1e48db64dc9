"""The list of the course's pages, and the links that lead to them."""
