"""The reference joints and their independently converged values, which are good to about 0.03 %."""

import json
from collections.abc import Mapping
from pathlib import Path

import boltcone
from analytic.joint import Joint

ACCURACY = 0.001
FOLDER = Path(__file__).parent.parent / "validation" / "data" / "joints"
_EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def reference_joint(name: str) -> Joint:
    """At the default tolerance, which is ACCURACY."""
    return boltcone.load_joint(FOLDER / f"{name}.toml")


def error_of(name: str, found: Mapping[str, float]) -> float:
    """The worst relative error of the compliances that the reference has."""
    expected = _EXPECTED[name]
    keys = expected.keys() & {"part_compliance", "bolt_compliance"}
    return float(max(abs(found[key] / expected[key] - 1) for key in keys))
