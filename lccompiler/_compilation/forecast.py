"""What to expect from the real device."""

from __future__ import annotations

from math import ceil, log, log1p

from lccompiler._compilation.figures import Forecast, Trimmed
from lccompiler._core.circuit import Circuit
from lccompiler._core.search import Search
from lccompiler._core.target import Target
from lccompiler.passes._amplify.noise import NoiseModel

_CONFIDENCE = 0.99
_MOST_PRICED = 10**18


def forecast(
    search: Search, circuit: Circuit, target: Target, guessing: float | None
) -> Forecast | None:
    """Estimates from the device's error rates, or None if it has none."""
    if circuit.device.errors is None:
        return None
    model = NoiseModel(search, circuit)
    success, best = model.success(), model.best_iterations()
    shots = shots_needed(success)
    priced = shots is not None and shots * search.iterations < _MOST_PRICED
    fewer = Trimmed(iterations=best, success_probability=model.success(best))
    return {
        "success_probability": success,
        "error_free": model.error_free(),
        "guessing": guessing,
        "beats_guessing": _beats(success, guessing),
        "classical": search.valid_share,
        "beats_classical": _beats(success, search.valid_share),
        "shots": shots,
        "hqc": target.price(circuit, shots) if shots and priced else None,
        "fewer_iterations": fewer if best < search.iterations else None,
        "calibrated": circuit.device.calibrated or None,
    }


def _beats(success: float | None, baseline: float | None) -> bool | None:
    return None if success is None or baseline is None else success > baseline


def shots_needed(success: float | None) -> int | None:
    """The shots among which one is valid, with a confidence of 99%."""
    if success is None or success < 1e-300:
        return None
    return 1 if success >= _CONFIDENCE else ceil(log(1 - _CONFIDENCE) / log1p(-success))
