"""The errors that lcc reports, each with the exit code of the command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

UNEXPECTED = 70
"""The exit code of a crash: EX_SOFTWARE of sysexits.h. Python's own is 1, which here is a proof."""


class LccError(Exception):
    """A failure with a cause, and where known its place and a remedy."""

    exit_code: ClassVar[int] = 2

    def __init__(self, cause: str, *, place: str = "", remedy: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place
        self.remedy = remedy

    def __str__(self) -> str:
        text = f"{self.place}: {self.cause}" if self.place else self.cause
        return f"{text}. {self.remedy}." if self.remedy else text


class InfeasibleError(LccError):
    """The problem is proven to have no coloring."""

    exit_code = 1


class InputError(LccError):
    """A file, an option or a pipeline is wrong."""

    exit_code = 2


class LimitError(LccError):
    """The work is over a limit, or does not fit the device."""

    exit_code = 3


class VerificationError(LccError):
    """An IR or a circuit is not what it claims to be."""

    exit_code = 5


class LccWarning(UserWarning):
    """Part of the input was left out or assumed."""


def require(condition: object, fault: str) -> None:
    """One clause of an IR's verifier."""
    if not condition:
        raise VerificationError(fault)


@contextmanager
def extra(name: str, purpose: str) -> Iterator[None]:
    """Around the imports of an optional dependency."""
    try:
        yield
    except ImportError as error:
        remedy = f"Install it with: pip install 'lccompiler[{name}]'"
        raise InputError(f"it needs the extra `{name}`", place=purpose, remedy=remedy) from error
