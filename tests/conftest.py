"""Helpers for all tests. Import them as `from tests.conftest import ...`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import boltcone

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "validation" / "data" / "joints"
EXAMPLES = ROOT / "examples"


def plate(thickness=15, outer_diameter=60, **keys):
    return {"thickness": thickness, "outer_diameter": outer_diameter, "hole_diameter": 11, **keys}


def document(parts=None, bolt=None, ideal=True, **tables):
    """The reference M10 bolt through two steel plates, with any table changed. The ideal model is the faster one."""
    bolt = {"thread": "M10", "bearing_diameter": 16, **(bolt or {})}
    if ideal:
        tables["fem"] = {"thread": "smooth", "friction": 0, **tables.get("fem", {})}
    return {"bolt": bolt, "part": parts or [plate(), plate()], **tables}


def joint(parts=None, bolt=None, **tables):
    return boltcone.joint_from_dict(document(parts, bolt, **tables))


def real_joint(parts=None, bolt=None, **tables):
    return joint(parts, bolt, ideal=False, **tables)


def run(*arguments, cwd=None, env=None):
    """The command line in a process of its own."""
    command = [sys.executable, "-m", "boltcone", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, env=env, check=False)


class Outcome:
    def __init__(self, status, out, err):
        self.status, self.out, self.err = status, out, err

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(monkeypatch, capsys):
    """The command line in this process, which saves half a second a call."""
    from boltcone.cli import main

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["boltcone", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return Outcome(exit_.value.code or 0, *capsys.readouterr())

    return call
