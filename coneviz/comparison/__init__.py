"""Deep against plain separation: the same set described in different ways, and what that does."""
