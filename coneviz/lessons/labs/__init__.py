"""The three labs, in which the student writes the code and a check tries it."""
