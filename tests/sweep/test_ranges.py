import numpy as np
import pytest

from boltcone import InputError
from boltcone.files.sweeps.keys import find_key, resembles_key
from boltcone.files.sweeps.ranges import Variation, parse_variation, variation


@pytest.mark.parametrize(
    ("text", "keys", "values", "unit"),
    [
        ("Part.1.Thickness=5:25:3", ["part.1.thickness"], [5, 15, 25], "mm"),
        ("part.*.outer diameter = 1in:2 in:3", ["part.outer_diameter"], [25.4, 38.1, 50.8], "mm"),
        ("thickness_2=1:100:3:log", ["part.2.thickness"], [1, 10, 100], "mm"),
        ("axial_max=0:10kN:3", ["load.axial_max"], [0, 5000, 10000], "N"),
        ("part.poisson=0.1:0.5:5", ["part.poisson"], [0.1, 0.2, 0.3, 0.4, 0.5], ""),
        ("E_1=70 GPa,2e5", ["part.1.E"], [70000, 200000], "MPa"),
        ("thickness=2,5;3,5", ["part.thickness"], [2.5, 3.5], "mm"),
        ("bolt.thread=M8, 3/8-16 UNC", ["bolt.thread"], ["M8", "3/8-16 UNC"], ""),
        ("class=8.80E+00,10.900000000000002", ["bolt.class"], ["8.8", "10.9"], ""),
        ("load.ring=[20, 30];[40, 50]", ["load.ring"], [[20, 30], [40, 50]], ""),
        ("part.1.outline.3.1+load.ring.2=30", ["part.1.outline.3.1", "load.ring.2"], [30], "mm"),
    ],
)
def test_variations(text, keys, values, unit):
    assert parse_variation(text) == Variation(tuple(keys), tuple(values), unit)


def test_python_values():
    assert variation("thickness", np.array([1, 2])).values == variation("thickness", ["1 mm", 2]).values == (1.0, 2.0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("part.1.thicknes=1", "did you mean 'thickness'"),
        ("thicknes_2=1", "did you mean 'part.2.thickness'"),
        ("E=1", "bolt.E or part.E"),
        ("friction=0.1", "tightening.thread_friction or"),
        ("part.0.thickness=1", "counted from 1"),
        ("part.1=1", "this is a table"),
        ("bolt.E.1=1", "single value"),
        ("thickness", "KEY=VALUES"),
        ("thickness=", "no values"),
        ("thickness=1:2", "start:stop:count"),
        ("thickness=1:2:0.5", "counts the values"),
        ("thickness=1:2:1", "counts the values"),
        ("thickness=1:2:1000001", "limit"),
        ("thickness=0:2:3:log", "above 0"),
        ("thickness=1:2in:3", "only '2in' has a unit"),
        ("thickness=1:2kN:3", "measures something else"),
        ("thickness=nan", "not a number"),
        ("axial_max=5,000,10,000", "semicolons"),
        ("thread=M8:M12:3", "no range"),
        ("thickness+axial_max=1", "the same thing"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_variation(text)


def test_short_names():
    assert {find_key(name).name for name in ("Thickness 2", "part2_thickness", "PART.02.thickness")} == {
        "part.2.thickness"
    }
    assert all(map(resembles_key, ("thikness_1", "bolts.thread", "diameter", "outer diam", "Bolt")))
    assert not any(map(resembles_key, ("supplier", "Part No.", "id", "comment", "mass")))
