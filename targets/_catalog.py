"""The data of the built-in all-to-all devices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from lccompiler._core.device import Device, stated_rates
from lccompiler._core.errors import InputError


def check_device(name: str, known: Sequence[str]) -> None:
    """Raise `InputError` unless `name` is known."""
    if name not in known:
        raise InputError(f"there is no device {name!r}", remedy=f"Choose one of {', '.join(known)}")


@cache
def listed(vendor: str) -> dict[str, dict[str, Any]]:
    """The entries of `vendor` in the table of all-to-all devices."""
    import yaml

    return dict(yaml.safe_load(Path(__file__).with_name("_devices.yaml").read_bytes())[vendor])


def listed_device(vendor: str, blank: Device) -> Device:
    """`blank`, filled in from the table of all-to-all devices."""
    check_device(blank.name, list(listed(vendor)))
    entry = listed(vendor)[blank.name]
    return replace(
        blank,
        qubits=entry["qubits"],
        errors=stated_rates(**entry["errors"]),
        source=entry["source"],
        calibrated=entry.get("calibrated", ""),
    )
