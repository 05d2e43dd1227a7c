"""Figures and colorings as text for people."""
