"""Wide gates to narrow ones."""
