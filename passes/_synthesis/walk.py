"""Rotations of a clean qubit by an angle that depends on other qubits.

This is a uniformly controlled rotation (Möttönen et al., quant-ph/0407010) with don't-cares. A CZ
from qubit i negates the angle so far wherever i is 1. So between rotations, a sequence of CZs
*walks* through parities of the controls, one bit a step, and the final angle is a sum with one
signed term for each parity visited. The paper visits them all. Here only the rows that can occur
matter, so the signs of a short walk often span the wanted angles. A beam search looks for one.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.gates import Gate, gate
from lccompiler._core.logic import bits

Angles = tuple[tuple[int, float], ...]
"""For each row of control bits that can occur, the a of the state cos a |0> + sin a |1>."""
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_STEP_WORK = 2**18
"""The multiplications that one step of the search may take. Large tables get a narrow beam."""
_WIDEST_BEAM = 48
"""The most walks that are kept, so that small tables stay quick."""
_MOST_CONTROLS = 7
"""Each control doubles the parities to search. Past this many, redundant ones are dropped."""
_DISCOUNT = 0.6
"""The share of a parity's worth that a walk is credited with for each step that it lies away."""

# The bounds of rounding noise, which must neither decide a tie nor become a gate.
_ZERO_SQUARED_ERROR = 1e-20
_ZERO_LENGTH = 1e-6
_ZERO_SINGULAR_VALUE = 1e-10
_SCORE_DIGITS = 9
_ANGLE_DIGITS = 13


@lru_cache(maxsize=2**14)
def rotate(angles: Angles, target: int) -> tuple[Gate, ...]:
    """Gates that take `target` from 0 to each row's state. Bit i of a row is qubit i."""
    controls = _controls(angles)
    by_row = {_select(row, controls): angle for row, angle in angles}
    wanted = np.array(list(by_row.values()))
    signs = _signs(np.array(list(by_row)), len(controls))
    walk = _shortest_walk(signs, wanted, len(controls))

    # A rotation is negated by the CZs that follow it, so the walk starts at the last gate.
    gates = []
    for mask, previous, angle in zip(walk, [None, *walk], _terms(signs[walk], wanted)):
        if previous is not None:
            (changed,) = bits(mask ^ previous)
            gates.append(gate("cz", controls[changed], target))
        if angle:
            gates.append(gate("ry", target, angle=2 * angle))
    return tuple(reversed(gates))


def _controls(angles: Angles) -> list[int]:
    """The qubits that vary among the rows, less those that the angle can be told without."""
    first_row = angles[0][0]
    mask = 0
    for row, _ in angles:
        mask |= row ^ first_row
    for bit in bits(mask):
        without = mask & ~(1 << bit)
        rows_left = len({row & without for row, _ in angles})
        needed = len({(row & without, angle) for row, angle in angles}) > rows_left
        # A bit that the others determine may still shorten the walk, so it stays if there is room.
        redundant = rows_left == len({row & mask for row, _ in angles})
        shortcut = redundant and mask.bit_count() <= _MOST_CONTROLS
        if not needed and not shortcut:
            mask = without
    return list(bits(mask))


def _select(row: int, qubits: list[int]) -> int:
    """The bits of `row` at these places, side by side."""
    return sum((row >> qubit & 1) << i for i, qubit in enumerate(qubits))


def _signs(rows: Integers, controls: int) -> Floats:
    """For each mask and row: -1 if the row's parity under the mask is odd, and else 1."""
    masks = np.arange(1 << controls)
    signs: Floats = 1.0 - 2.0 * (np.bitwise_count(masks[:, None] & rows) & 1)
    return signs


class _Beam(NamedTuple):
    """Walks of one length. The first axis of each array runs over them."""

    walks: Integers
    """The masks visited."""
    projectors: Floats
    """Onto what the signs of those masks do not span."""
    residuals: Floats
    """What they leave of the wanted angles, by least squares."""

    def errors(self) -> Floats:
        errors: Floats = (self.residuals**2).sum(axis=1)
        return errors


def _shortest_walk(signs: Floats, wanted: Floats, controls: int) -> list[int]:
    """A walk from mask 0, one bit a step, whose rows of `signs` span `wanted`."""
    rows = len(wanted)
    work_per_walk = max(controls, 1) * rows * (len(signs) + rows)
    beam_width = min(max(_STEP_WORK // work_per_walk, 1), _WIDEST_BEAM)
    # The signs of mask 0 are all 1, so it accounts for the mean.
    beam = _Beam(
        walks=np.zeros((1, 1), dtype=np.int64),
        projectors=(np.eye(rows) - 1 / rows)[None],
        residuals=(wanted - wanted.mean())[None],
    )
    while not (done := beam.errors() <= _ZERO_SQUARED_ERROR).any():
        beam = _step(beam, signs, controls, beam_width)
    return [int(mask) for mask in beam.walks[np.argmax(done)]]


def _step(beam: _Beam, signs: Floats, controls: int, beam_width: int) -> _Beam:
    """Extend each walk by a CZ from each control, and keep the best."""
    rows = signs.shape[1]
    ends = beam.walks[:, -1:] ^ (1 << np.arange(controls))
    # Gram-Schmidt: what each new mask adds to its walk's span, and what is left over then.
    directions = _normalized(signs[ends] @ beam.projectors)
    explained = directions * (directions @ beam.residuals[:, :, None])
    residuals = (beam.residuals[:, None] - explained).reshape(-1, rows)
    ends, directions = ends.ravel(), directions.reshape(-1, rows)

    outlook = (residuals**2).sum(axis=1) - _credit(ends, residuals, signs)
    scores = np.round(outlook / beam.errors().min(), _SCORE_DIGITS)
    best = _best_distinct(scores, ends, beam_width)
    parents, added = best // controls, directions[best]
    return _Beam(
        walks=np.column_stack([beam.walks[parents], ends[best]]),
        projectors=beam.projectors[parents] - added[:, :, None] * added[:, None, :],
        residuals=residuals[best],
    )


def _normalized(vectors: Floats) -> Floats:
    """Unit vectors along the last axis. A vector that is only rounding noise becomes 0."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.where(lengths > _ZERO_LENGTH, vectors / np.maximum(lengths, _ZERO_LENGTH), 0.0)


def _credit(ends: Integers, residuals: Floats, signs: Floats) -> Floats:
    """The error that the best mask near each end would remove, discounted by its distance.

    It leads a walk across steps that gain nothing themselves.
    """
    masks, rows = signs.shape
    gains = (residuals @ signs.T) ** 2 / rows
    credit: Floats = (gains * _discounts(masks)[ends[:, None] ^ np.arange(masks)]).max(axis=1)
    return credit


@cache
def _discounts(masks: int) -> Floats:
    """For each XOR of two masks, the discount for the steps between them."""
    discounts: Floats = _DISCOUNT ** np.bitwise_count(np.arange(masks)).astype(float)
    return discounts


def _best_distinct(scores: Floats, ends: Integers, most: int) -> Integers:
    """The walks of lowest score. Those that agree in score and end are likely alike: one stays."""
    keys = list(zip(scores.tolist(), ends.tolist()))
    first_with: dict[tuple[float, int], int] = {}
    for walk in np.argsort(scores, kind="stable").tolist():
        first_with.setdefault(keys[walk], walk)
        if len(first_with) == most:
            break
    return np.array(list(first_with.values()))


def _terms(signs: Floats, wanted: Floats) -> list[float]:
    """The angle for each visited mask, such that their signed sums are the wanted angles."""
    angles = np.linalg.lstsq(signs.T, wanted, rcond=_ZERO_SINGULAR_VALUE)[0]
    return [round(float(angle), _ANGLE_DIGITS) for angle in angles]
