"""The `lcc` program. It imports next to nothing until it can answer for Ctrl-C and for crashes."""

import gc
import os
import sys
from collections.abc import Sequence

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code. Without `arguments`, it owns the process."""
    try:
        return _main(arguments)
    except KeyboardInterrupt:
        print("lcc: interrupted", file=sys.stderr)
        return _INTERRUPTED


def _main(arguments: Sequence[str] | None) -> int:
    from lccompiler._cli.interrupts import Interrupts
    from lccompiler._core.errors import UNEXPECTED

    words, traceback = _take_flag(sys.argv[1:] if arguments is None else arguments, "--traceback")
    # The IRs are millions of tuples without cycles, which the collector would scan again and again.
    gc.set_threshold(1_000_000)
    # The matrices are small, so on a busy machine more threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with Interrupts(ignore_afterwards=arguments is None):
            from lccompiler._cli.app import run

            return run(words)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A library may also exit, or panic.
        _report(error, traceback)
        return UNEXPECTED


def _take_flag(words: Sequence[str], flag: str) -> tuple[list[str], bool]:
    """The other words, and whether `flag` was among them. After `--` all words are names."""
    end = words.index("--") if "--" in words else len(words)
    return [word for word in words[:end] if word != flag] + list(words[end:]), flag in words[:end]


def _report(error: BaseException, with_traceback: bool) -> None:
    import traceback

    if with_traceback:
        traceback.print_exception(error)
    summary = " ".join(traceback.format_exception_only(error)[0].split())[:200].rstrip(".")
    shown = "".join(c if c.isprintable() else "?" for c in summary)
    ask = "the lines above" if with_traceback else "the output of --traceback"
    print(f"lcc: unexpected error: {shown}. Please report it, with {ask}.", file=sys.stderr)
