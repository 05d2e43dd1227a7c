"""A wrong option of a pass fails when the pass is made."""

from __future__ import annotations

from functools import cache
from numbers import Real
from typing import Any, Literal, get_args, get_origin, get_type_hints

from lccompiler._core.errors import InputError


def check_options(made: Any) -> None:
    """For `__post_init__`: hold each choice and each number to its field's annotation."""
    for option, kind in _annotations(made.__class__).items():
        value, place = getattr(made, option), f"pass {made.name}"
        if get_origin(kind) is Literal and value not in get_args(kind):
            remedy = f"Choose from {', '.join(get_args(kind))}"
            raise InputError(f"{option}={value!r} is unknown", place=place, remedy=remedy)
        is_number = kind is int or (kind == int | None and value is not None)
        negative = isinstance(value, Real) and value < 0 and option != "seed"
        if is_number and (negative or not isinstance(value, Real) or value % 1):
            cause = f"{option}={value!r} is not allowed"
            raise InputError(cause, place=place, remedy="Give a whole number from 0 on")


@cache
def _annotations(kind: Any) -> dict[str, Any]:
    """Those of the built-in class, as a user's subclass answers for its own fields."""
    own = next(base for base in kind.__mro__ if base.__module__.startswith("lccompiler."))
    return {k: v for k, v in get_type_hints(own).items() if k in own.__dataclass_fields__}
