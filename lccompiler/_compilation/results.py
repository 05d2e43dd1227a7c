"""From what a machine gave back to colorings."""

from __future__ import annotations

import os
from typing import Any

from lccompiler._compilation.compilation import Compilation
from lccompiler._readers.manifest import load_manifest
from lccompiler._readers.results import read_results
from lccompiler._readers.text import FilePath
from lccompiler._results.decode import Decoded, decode_outcomes
from lccompiler._results.manifest import Manifest

Compiled = Compilation | Manifest | FilePath
"""A path is that of a manifest, or of the circuit file beside one."""


def decode(compiled: Compiled, results: Any) -> Decoded:
    """The colorings in `results`, each checked against the original problem.

    `results` is a JSON file, a mapping from outcome to count or probability, a pytket
    `BackendResult` or a Qiskit result. Those that do not fit the circuit raise `InputError`.
    """
    manifest = as_manifest(compiled)
    return decode_outcomes(manifest, read_results(results, manifest))


def as_manifest(compiled: Compiled) -> Manifest:
    """What the bits of that circuit mean."""
    if isinstance(compiled, str | os.PathLike):
        return load_manifest(compiled)
    return compiled if isinstance(compiled, Manifest) else compiled.manifest()
