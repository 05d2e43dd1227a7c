"""From options and names to a list of passes."""
