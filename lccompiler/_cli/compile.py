"""`lcc compile`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from lccompiler._cli.console import answer, infeasible_is_an_answer, progress, say
from lccompiler._cli.flags import Compiling, File, Format, Json, Reading, TargetName, with_groups
from lccompiler._core.errors import InputError

if TYPE_CHECKING:
    from lccompiler._compilation.compilation import Compilation
    from lccompiler._core.pipeline import Stage


@with_groups
def compile(
    file: File,
    *,
    target: TargetName = "generic",
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="OUT", help="The circuit file, or - for standard output."),
    ] = None,
    format: Format = None,
    as_json: Json = False,
    reading: Reading,
    compiling: Compiling,
    draw: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the blocks to a .png, .svg or .pdf.")
    ] = None,
    dump_after: Annotated[
        list[str] | None, Option(metavar="PASS", help="Print the IR after PASS to standard error.")
    ] = None,
) -> None:
    """Compile a problem to a circuit file and its manifest."""
    from lccompiler._cli.report import describe

    if output == "-" and as_json:
        cause = "the circuit and the JSON would share standard output"
        raise InputError(cause, place="-o -", remedy="Name a file, or leave out --json")
    with infeasible_is_an_answer(as_json):
        compilation = compile_file(file, target, reading, compiling, format, dump_after or [])
    if draw and compilation.status == "compiled":
        from lccompiler._pictures.blocks import draw_blocks

        draw_blocks(compilation.search, compilation.program, draw)
    if compilation.status == "solved":
        answer(compilation.summary, describe(compilation), as_json)
    elif output == "-":
        sys.stdout.buffer.write(compilation.to_bytes(format))
        say(
            [*describe(compilation), "No manifest was written: decoding needs -o FILE."], sys.stderr
        )
    else:
        extension = compilation.target.formats[compilation.target.choose_format(format)]
        stem = "stdin" if file == "-" else Path(file).stem
        path = Path(output or f"{stem}.{compilation.target.name}.{extension}")
        if path.resolve() in {Path(f).resolve() for f in (file, reading.lists, target) if f}:
            raise InputError("it is also an input", place=str(path), remedy="Name another with -o")
        with progress("writing"):
            manifest = compilation.write(path, format)
        files = {"circuit_file": str(path), "manifest_file": str(manifest)}
        answer(compilation.summary | files, describe(compilation, path, manifest), as_json)


def compile_file(
    file: str,
    target: str,
    reading: Reading,
    compiling: Compiling,
    format: str | None = None,
    dump_after: list[str] | None = None,
) -> "Compilation":
    """Read and compile, showing progress. Mistakes in the flags are found before the work."""
    from lccompiler._compilation.compile import compile, pipeline
    from lccompiler._pipelines.registry import find_target

    found, options = find_target(target), compiling.options()
    found.choose_format(format)
    problem = reading.load(file)
    for name in dump_after or ():
        pipeline(found, problem=problem, **options).until(name)
    with progress("compiling") as report:

        def on_stage(stage: "Stage") -> None:
            report(f"{stage.name} done")
            if stage.name in (dump_after or ()):
                say(
                    [f"# after {stage.name}, {stage.seconds:.2f} s", *str(stage.ir).split("\n")],
                    sys.stderr,
                )

        return compile(problem, found, on_stage=on_stage, **options)
