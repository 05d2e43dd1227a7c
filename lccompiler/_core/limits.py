"""Sizes past which lcc refuses at once. docs/limits.md lists them."""

FILE_BYTES = 64 * 2**20
NESTING = 32
TREE_VALUES = 5_000_000
"""Values in a YAML or JSON file, an alias counting for all that it stands for."""
VERTICES = 100_000
EDGES = 2_000_000
SEPARATIONS = 2_000_000
FORBIDDEN = 2_000_000
LITERALS = 2_000_000
GRAPH6_BYTES = 2_000_000
"""One graph6 line, which spends a bit on every pair of vertices: about 4,900 vertices."""
COLORS = 4096
LIST_ENTRIES = 10_000_000
"""The lengths of all lists, added up."""
EMITTED_GATES = 5_000_000
