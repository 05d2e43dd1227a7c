"""How hard to search for savings of a few percent."""

_FULL_UP_TO = 32
"""Problems with up to this many edges get the full budget: their circuits may run on a device."""
_LEAST_SHARE = 16
"""No problem gets less than one part in this many, as large ones often repeat a few tables."""


def effort(full: int, edges: int) -> int:
    """A budget for a problem with that many edges.

    It shrinks as they grow: it would reach few of them, in a circuit too large to run anyway.
    """
    return max(full * _FULL_UP_TO // max(edges, _FULL_UP_TO), full // _LEAST_SHARE)
