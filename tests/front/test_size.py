"""`size` goes on past a size that cannot be solved, and says so."""

import sys

import pytest

import boltcone
from tests.conftest import EXAMPLES

COVER = EXAMPLES / "cover.toml"
ARGUMENTS = ("size", COVER, "--stiffness", "textbook")


@pytest.fixture
def unsolvable(monkeypatch):
    def make(error, applies):
        def check(joint, **options):
            if applies(joint.bolt.thread.diameter):
                raise error
            return boltcone.check(joint, **options)

        monkeypatch.setattr(sys.modules[boltcone.size.__module__], "check", check)

    return make


@pytest.mark.parametrize("error", [boltcone.SolverError("it did not settle"), boltcone.InputError("it is too large")])
def test_the_next_size_is_verified_in_its_place(cli, unsolvable, error):
    assert boltcone.size(COVER, stiffness="textbook").thread == "M10"
    unsolvable(error, lambda diameter: diameter == 10)
    found = cli(*ARGUMENTS, "--json").json
    assert (found["thread"], found["undecided"], found["verdict"]) == ("M12", ["M10"], "passed")
    assert found["trials"][-2] == {"thread": "M10", "passed": False, "faults": [str(error)], "verdict": "undecided"}
    assert "a smaller bolt may do. Left undecided, since the calculation failed: M10." in cli(*ARGUMENTS).out


def test_no_size_is_recommended_unverified(cli, unsolvable):
    unsolvable(boltcone.SolverError("it did not settle"), lambda diameter: diameter >= 10)
    shown = cli(*ARGUMENTS)
    assert (shown.status, "None of the sizes that could be checked passes" in shown.out) == (1, True)
    assert boltcone.size(COVER, stiffness="textbook").thread is None


def test_a_fault_that_every_size_has_stays_an_error(cli, unsolvable):
    unsolvable(boltcone.SolverError("a library is missing"), lambda _: True)
    shown = cli(*ARGUMENTS)
    assert (shown.status, "a library is missing" in shown.err) == (3, True)
