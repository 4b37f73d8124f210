"""Patterns in a joint file, through each command."""

import pytest

import boltcone
from boltcone import InputError
from tests.conftest import EXAMPLES, joint, plate

BRACKET = EXAMPLES / "bracket-pattern.toml"
SQUARE = {"grid": {"columns": 2, "rows": 2, "pitch": [100, 100]}}
PLATES = [plate(material="S355")] * 2


def square(**load):
    return joint(PLATES, pattern=SQUARE, load={"introduction": 1, **load})


def test_a_file_with_no_bolt_in_inches(cli, tmp_path):
    file = tmp_path / "ring.toml"
    file.write_text(
        '[pattern]\ncircle = {diameter = "10 in", count = 4}\n'
        '[load]\nforce = [0, 0, "4 kip"]\nmoment = ["500 lbf*ft", 0, "2000 lbf*in"]\n'
    )
    found = cli("pattern", file, "--json", "--units", "inch", "-o", tmp_path / "ring.svg").json
    bolts = found["cases"][0]["bolts"]
    assert [bolt["axial"] for bolt in bolts] == pytest.approx([1000, 1600, 1000, 400])
    assert [bolt["transverse"] for bolt in bolts] == pytest.approx([100] * 4)
    assert (bolts[1]["x"], bolts[1]["y"], found["cases"][0]["most_axial"]) == pytest.approx((0, 5, 2))
    assert (tmp_path / "ring.svg").stat().st_size
    assert cli("check", file).status == 2


def test_check_names_the_worst_bolt_and_equals_it_alone():
    result = boltcone.check(square(force=[0, 1200, 8000], moment=[400, -200, 0]), stiffness="textbook")
    load = {"introduction": 1, "axial_max": 2000 + 2000 + 1000, "transverse": 300}
    alone = boltcone.check(joint(PLATES, load=load), stiffness="textbook")
    assert (result.worst_bolt, result.checks["slip"].case, result.verdict) == ("4", "bolt 4", alone.verdict)
    assert {n: c.margin for n, c in result.checks.items()} == pytest.approx(
        {n: c.margin for n, c in alone.checks.items()}
    )
    assert result.separation_factor == pytest.approx(alone.separation_factor)


def test_a_load_cycles_from_zero_unless_its_other_end_is_given():
    def amplitude(**keys):
        return boltcone.check(square(moment=[400, 0, 0], **keys), stiffness="textbook").checks["fatigue"].demand

    assert amplitude(moment_min=[-400, 0, 0]) == pytest.approx(2 * amplitude())
    assert amplitude(moment_min=[400, 0, 0]) == 0


@pytest.mark.parametrize(("second", "ratio"), [(-400, 2), (400, 1)])
def test_only_one_bolt_s_own_cases_alternate(second, ratio):
    cases = [{"moment": [400, 0, 0]}, {"moment": [second, 0, 0]}]
    apart, in_turn = (
        boltcone.check(square(case=cases, alternating=each), stiffness="textbook").checks["fatigue"]
        for each in (False, True)
    )
    assert in_turn.demand == pytest.approx(ratio * apart.demand)
    assert ("in turn" in in_turn.case) == (ratio > 1)


def test_every_bolt_takes_the_temperature_of_its_case():
    cases = [{"name": "cold", "force": [0, 0, 4000]}, {"name": "warm", "force": [0, 0, 8000], "temperature_change": 50}]
    rows = boltcone.check(square(case=cases, alternating=False), stiffness="textbook").rows()
    found = {(row["case"], row["axial_max"], row["temperature_change"]) for row in rows}
    assert found == {("cold", 1000, 0), ("warm", 2000, 50)}


def test_size_and_the_margins_file(cli, tmp_path):
    found = boltcone.size(BRACKET, stiffness="vdi2230")
    assert (found.thread, found.check.worst_bolt, found.first_size.load) == ("M12", "5", pytest.approx(7500))
    outcome = cli("check", BRACKET, "--stiffness", "vdi2230", "-o", tmp_path / "m.csv", "--strict")
    assert (outcome.status, "The worst is bolt 5, lifting" in outcome.out) == (0, True)
    assert len((tmp_path / "m.csv").read_text().splitlines()) == 1 + 6 * 3


def test_a_sweep_varies_one_component_and_names_the_bolt():
    rows = boltcone.sweep(square(moment=[100, 0, 0]), {"load.moment.1": [400, -400]}, check=True, workers=1).rows
    assert [row["governing_case"] for row in rows] == ["bolt 3", "bolt 1"]


def test_tilting_says_what_the_centroid_would_give():
    tilting = joint(PLATES, pattern=SQUARE | {"edge": [[-80, -100], [80, -100]]}, load={"moment": [1000, 0, 0]})
    for result in (boltcone.pattern(tilting), boltcone.check(tilting, stiffness="textbook")):
        assert any("1.67 times as high" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("pattern", "load", "message"),
    [
        (SQUARE, {"count": 4}, "load.count: beside a"),
        (SQUARE, {"case": [{"axial_max": 4}]}, "load.case.1.axial_max: beside a"),
        (None, {"force": [0, 0, 1]}, "load.force: needs a"),
        (SQUARE, {"force": [1, 2]}, r"expected \[x, y, z\]"),
        (SQUARE, {"moment": ["1 kN", 0, 0]}, "measures something else"),
        (SQUARE | {"positions": [[0, 0]]}, {}, "not both"),
        ({}, {}, "give positions"),
        ({"circle": {"diameter": 100}}, {}, "pattern.circle.count: is required"),
        ({"positions": [[0, 0], [50, 0], [0, 0]]}, {}, "bolts 1 and 3 are in the same place"),
        ({"positions": [[0, 0], [3, 0]]}, {}, "3 mm apart"),
        (SQUARE | {"edge": [[0, 0], [1, 0]]}, {}, "between the bolts"),
        (SQUARE | {"weights": [1, 2]}, {}, "2 weights for 4 bolts"),
        ({"positions": [[0, 0], [50, 0]]}, {"case": [{}, {"moment": [9, 0, 0]}]}, "load.case.2: the bolts lie on one"),
    ],
)
def test_refusals(pattern, load, message):
    with pytest.raises(InputError, match=message):
        joint(load=load, **({} if pattern is None else {"pattern": pattern}))
