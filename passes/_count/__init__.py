"""The numbers that may come from the whole problem."""
