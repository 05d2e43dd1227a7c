"""Constraints on colors as tables over bits. Several stages price or build them."""
