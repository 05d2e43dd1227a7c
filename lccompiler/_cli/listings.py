"""`lcc targets` and `lcc passes`."""

import inspect
from dataclasses import asdict
from typing import Any

from lccompiler._cli.console import answer
from lccompiler._cli.flags import Json
from lccompiler._reports.layout import table


def targets(as_json: Json = False) -> None:
    """List the targets and their devices."""
    from lccompiler._pipelines.registry import all_targets

    found: list[dict[str, Any]] = []
    rows = [("Target", "Qubits", "Coupling", "2q error", "Formats (the first is the default)")]
    for target in all_targets():
        device, default = target.device, target.device.name == target.devices()[0]
        formats = list(dict.fromkeys([target.choose_format(None), *target.formats]))
        usual = formats == list(target.formats)
        found.append(
            {
                "target": target.name,
                "device": device.name,
                "default": default,
                "qubits": device.capacity,
                "gates": sorted(device.gates),
                "formats": formats,
                "errors": device.errors and asdict(device.errors),
                "source": device.source,
            }
        )
        rows.append(
            (
                f"{target.name}:{device.name}" + (" (default)" if default else ""),
                str(device.capacity or "any"),
                "all-to-all" if device.coupling is None else "sparse",
                f"{device.errors.two_qubit:.2%}" if device.errors else "-",
                ", ".join(formats) if default or not usual else "",
            )
        )
    answer({"targets": found}, table(rows, right=(1, 3)), as_json)


def passes(as_json: Json = False) -> None:
    """List the passes, and the order in which each method runs them."""
    from typing import get_args

    from lccompiler._compilation.compile import pipeline
    from lccompiler._pipelines.options import Method
    from lccompiler._pipelines.registry import pass_class, pass_names

    found: list[dict[str, Any]] = []
    rows = [("Pass", "IRs", "What it does")]
    for name in pass_names():
        kind = pass_class(name)
        options = list(inspect.signature(kind).parameters)
        summary = (inspect.getdoc(kind) or "").split("\n")[0]
        source, result = kind.source.__name__, kind.result.__name__
        found.append(
            {"name": name, "from": source, "to": result, "summary": summary, "options": options}
        )
        rows.append((name, f"{source} > {result}", summary))
    methods = {m: [each.name for each in pipeline(method=m).passes] for m in get_args(Method)}
    order = table([("Method", "Passes"), *((m, ", ".join(names)) for m, names in methods.items())])
    answer({"passes": found, "methods": methods}, [*table(rows), "", *order], as_json)
