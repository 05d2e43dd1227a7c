"""The `lcc` program. Commands import the compiler only when they run, so that help is quick."""

from __future__ import annotations

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from lccompiler._cli import batch, compile, estimate, listings, results, search, verify
from lccompiler._cli.console import note
from lccompiler._core.errors import LccError, LccWarning

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

for command in (
    compile.compile,
    results.decode,
    results.run,
    verify.verify,
    estimate.estimate,
    search.solve,
    search.count,
    search.chromatic,
    batch.batch,
    listings.targets,
    listings.passes,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def lcc(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Compile list-coloring problems to quantum circuits, and decode their results."""
    if version:
        from importlib import metadata

        print("lcc", metadata.version("lccompiler"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    # The IRs are millions of tuples without cycles, which the collector would scan again and again.
    gc.set_threshold(1_000_000)
    # The matrices are small, so on a busy machine more threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", LccWarning)
            warnings.showwarning = lambda message, *_: note(f"warning: {message}")
            return int(app(arguments, prog_name="lcc", standalone_mode=False) or 0)
    except LccError as error:
        note(f"error: {error}")
        return error.exit_code
    except typer.TyperException as error:
        note(f"error: {error.format_message().rstrip('.')}. See `lcc --help`.")
        return 2
    except MemoryError:
        note("error: the machine ran out of memory. See `lcc estimate` for the size.")
        return 3
    except (KeyboardInterrupt, typer.Abort):
        note("interrupted")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
