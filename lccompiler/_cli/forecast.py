"""The rows of a summary that say what to expect from the real device."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from lccompiler._results.numbers import plural


def forecast_rows(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """None for a device without error rates."""
    forecast = summary["forecast"]
    if forecast is None:
        return
    chance, guessing = forecast["success_probability"], forecast["guessing"]
    if chance is None:
        yield (
            "Forecast",
            f"{forecast['error_free']:.2g} of shots meet no error, estimated from error rates",
        )
        return
    yield "Forecast", f"{chance:.2g} estimated from error rates; guessing gives {guessing:.2g}"
    if forecast["shots"]:
        price = f", about {forecast['hqc']:.3g} HQC" if forecast["hqc"] else ""
        yield (
            "",
            f"{plural(forecast['shots'], 'shot')} for a valid coloring with 99% confidence{price}",
        )
    if not forecast["beats_guessing"]:
        yield "Warning", "on this device, the circuit will not beat guessing from the lists"
    if fewer := forecast["fewer_iterations"]:
        count, better = plural(fewer["iterations"], "iteration"), fewer["success_probability"]
        yield "Advice", f"{count} would give {better:.2g} under noise: use --iterations noise"
