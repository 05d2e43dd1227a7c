"""The arithmetic of amplitude amplification, for spaces of any size."""

from __future__ import annotations

from fractions import Fraction
from math import asin, ceil, exp, isqrt, log, pi, sin, sqrt

GOAL = 0.9
"""The success that a search is planned for."""

_GOAL_ANGLE = asin(sqrt(GOAL))


def angle(solutions: int, size: int) -> Fraction:
    """The t of sin²(t) = solutions / size. A fraction, as a float would underflow."""
    if size // max(solutions, 1) < 2**80:
        return Fraction(asin(sqrt(solutions / size)))
    return Fraction(1, isqrt(size // solutions)) if solutions else Fraction(0)


def success(solutions: int, size: int, iterations: int) -> float:
    """sin²((2r + 1) t), the chance of a solution after r ordinary iterations."""
    if not iterations:
        return solutions / size
    return sin((2 * iterations + 1) * angle(solutions, size) % Fraction(pi)) ** 2


def least_iterations(solutions: int, size: int, goal: float = GOAL) -> int:
    """The fewest iterations, with any phases, that reach `goal`."""
    turns = (Fraction(asin(sqrt(goal))) / angle(solutions, size) - 1) / 2
    return max(0, ceil(turns - Fraction(1, 10**9)))


def matched_phase(solutions: int, size: int, iterations: int) -> float:
    """The phase with which enough iterations succeed with certainty (Long, quant-ph/0106071)."""
    ratio = float(Fraction(pi) / (4 * iterations + 2) / angle(solutions, size))
    if iterations < 2**30:
        ratio = sin(pi / (4 * iterations + 2)) / sqrt(solutions / size)
    return pi if ratio > 1 - 1e-12 else 2 * asin(ratio)


def log_iterations(log_share: float, *, smooth: bool) -> float | None:
    """The logarithm of `least_iterations`, from that of the share of solutions. None for none."""
    if log_share < -60:
        return log(_GOAL_ANGLE / 2) - log_share / 2
    turns = (_GOAL_ANGLE / asin(min(exp(log_share / 2), 1)) - 1) / 2 - 1e-9
    if smooth:
        return log(max(turns, 0) + 0.5)
    return log(ceil(turns)) if turns > 0 else None
