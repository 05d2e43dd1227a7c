"""Algorithms that run many circuits: solving, counting and the chromatic number."""
