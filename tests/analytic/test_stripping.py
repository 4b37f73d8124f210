"""Stripping, from the published areas of an M12 6g/6H. Those rest on rounded limits, which ours meet to 0.5 %."""

import math

import pytest

import boltcone
from analytic.formulas import stripping
from analytic.standards import thread
from tests.analytic.worked import keys, near, sides, steps, worked

LEAST_NUT, LEAST_BOLT = 313.41 / 12, 227.71 / 12
BASIC_NUT, BASIC_BOLT, AREA = 0.875 * math.pi * 12, 0.75 * math.pi * 10.1056, 84.267
PLATE = {"thickness": 30, "outer_diameter": 60, "material": "34CrNiMo6"}
LIMITS = 5e-3


def m12(base=None, preload=30_000, method="textbook", load=None, **bolt):
    parts = [PLATE, {"thickness": 30, "outer_diameter": 60, **base} if base else PLATE]
    bolt = {"thread": "M12", "bearing_diameter": 18, **bolt}
    return worked(parts, bolt, {"preload": preload}, load={"axial_max": 4000, **(load or {})}, method=method)


@pytest.mark.parametrize(
    ("name", "limits", "unit", "tolerance"),
    [
        ("M8", (7.76, 7.042, 6.912, 7.348), 1, 0.006),
        ("M24", (23.577, 21.803, 21.252, 22.316), 1, 0.009),
        ("#10-32", (0.1831, 0.1658, 0.164, 0.1736), 25.4, 0.003),
        ("1/2-13", (0.4876, 0.4435, 0.434, 0.4565), 25.4, 0.013),
    ],
)
def test_the_limits_of_size_of_iso_965_and_asme_b1_1(name, limits, unit, tolerance):
    found = stripping.least_material_sizes(thread(name))
    assert list(vars(found).values()) == pytest.approx([unit * each for each in limits], abs=tolerance)


def test_alexander_s_factors_hold_their_end_values():
    assert stripping.bending_factors(0.1) == near((0.897, 1.055), 1e-3)
    assert stripping.bending_factors(5) == near((1.187, 0.897), 1e-3)
    assert [stripping.widening_factor(each) for each in (1.4, 1.9, 4)] == near([0.75, 1, 1])


def test_a_soft_tapped_part_strips_and_three_engagements_would_do():
    c3 = 1.0519  # at R_s = 170 × 32.99/(480 × 23.81) = 0.4907
    check = m12({"material": "AW-6082"}, engagement=4).checks["thread_stripping"]
    basic, least = c3 * 170 * BASIC_NUT, c3 * 170 * LEAST_NUT
    assert sides(check) == near((31_000, basic * (4 - 1.4)), 1e-3)
    assert steps(check) == near(
        {
            "L": 4,
            "τ_n": 170,
            "τ_b": 480,
            "A_n": 4 * LEAST_NUT,
            "A_b": 4 * LEAST_BOLT,
            "C_1": 1,
            "F_basic": basic * 2.6,
            "F_least": least * 4,
            "L_load": 31_000 / basic + 1.4,
            "L_VDI": 1.2 * 800 * AREA / least + 3.5,
            "L_H28": 2 * AREA / LEAST_NUT * 800 / 290,
        },
        LIMITS,
    )
    assert "The internal thread is the weaker. An engagement of 6.66 mm" in check.remedy
    deep = m12({"material": "AW-6082"}, 45_000, engagement=20).checks["thread_stripping"]
    assert (deep.capacity, steps(deep)["L_load"]) == near((least * 20, 46_000 / least), LIMITS)


def test_in_a_hard_part_the_bolt_s_thread_strips():
    c2 = 1.168  # at R_s = 720 × 32.99/(480 × 23.81) = 2.078
    check = m12(engagement=10).checks["thread_stripping"]
    assert (check.capacity, steps(check)["L_H28"]) == near((c2 * 480 * LEAST_BOLT * 10, 2 * AREA / LEAST_BOLT), LIMITS)
    assert "The bolt's thread is the weaker" in check.remedy


def test_by_vdi_the_bolt_must_break_first():
    check = m12({"shear_strength": 100}, engagement=20, method="vdi2230").checks["thread_stripping"]
    assert sides(check) == near((1.2 * 800 * AREA, 1.0552 * 100 * LEAST_NUT * 16.5), LIMITS)
    assert steps(check)["L_H28"] == near(AREA * 800 / (100 * LEAST_NUT), LIMITS)


@pytest.mark.parametrize("method", ["textbook", "vdi2230"])
def test_less_than_a_turn_holds_nothing(method):
    assert m12(engagement=1, method=method).checks["thread_stripping"].capacity == 0


def test_a_thin_boss_widens_and_an_unknown_one_is_open():
    boss = m12({"material": "AW-6082", "outer_diameter": 18}, engagement=20).checks["thread_stripping"]
    assert boss.capacity == near(0.84 * 1.0519 * 170 * LEAST_NUT * 20, LIMITS)
    tapered = {"outline": [[5.5, 0], [7, 0], [13, 30], [5.5, 30]], "material": "AW-6082"}
    checks = worked([PLATE, tapered], {"thread": "M12", "bearing_diameter": 18, "engagement": 20}).checks
    assert steps(checks["thread_stripping"])["C_1"] == near(0.84)
    unknown = m12({"E": 3000, "limiting_pressure": 100}, engagement=20)
    assert (list(unknown.not_checked), keys(unknown)) == (["thread_stripping"], ["part.2.shear_strength"])
    assert unknown.open_points[0].reason.startswith("Stripping of the tapped thread: it is 31000 N")


@pytest.mark.parametrize(
    ("bolt", "proof_load"),
    [
        ({}, 800 * AREA),
        ({"nut_class": 5}, 500 * AREA),
        ({"nut_class": "A2-70"}, 700 * AREA),
        ({"nut_proof_stress": 300}, 300 * AREA),
        ({"nut_class": "04", "nut_height": 5.4, "nut_diameter": 24}, 0.9 * 380 * AREA),
        ({"nut_height": 4.8}, 400 * AREA),
        ({"type": "stud", "head_height": 7.2, "nut_class": 6}, 450 * AREA),
    ],
)
def test_a_nut_is_credited_with_no_more_than_its_proof_load(bolt, proof_load):
    assert sides(m12(**bolt).checks["nut_stripping"]) == near((31_000, proof_load))


def test_a_low_nut_strips_first_and_a_weak_one_needs_another_class():
    low = m12(nut_height=2).checks["nut_stripping"]
    c2 = 1.0545  # at R_s = 32.99/23.81 = 1.385
    assert low.capacity == near(0.84 * c2 * 480 * BASIC_BOLT * 0.6, 2e-3)
    assert "must be 4.46 mm high" in low.remedy
    assert "must be 9.29 mm high" in m12(nut_height=5, nut_proof_stress=380).checks["nut_stripping"].remedy
    assert "a proof stress of 368 MPa" in m12(nut_proof_stress=300).checks["nut_stripping"].remedy
    assert steps(m12(nut_diameter=19.2).checks["nut_stripping"])["C_1"] == near(0.91)
    assert steps(m12(type="stud", head_diameter=19.2).checks["nut_stripping"])["C_1"] == near(0.91)


def test_a_solid_insert_has_three_ways_to_fail():
    """NASA TM-106943, tables IV and V: a 1/2-20 insert of A286 in 6061 holds 49564 and 15744 lbf."""
    psi, pound = 6.894757e-3, 4.448222
    insert = {"insert_area": 0.5831 * 25.4**2, "insert_shear_strength": 85_000 * psi, "engagement": 15}
    checks = m12({"shear_strength": 27_000 * psi}, **insert).checks
    assert sides(checks["insert_pullout"]) == near((31_000, 15_744 * pound))
    assert sides(checks["insert_stripping"]) == near((31_000, 49_564 * pound))
    assert steps(checks["thread_stripping"])["τ_n"] == near(85_000 * psi)


def test_a_wire_insert_shears_the_parent_on_the_larger_hole():
    checks = m12({"material": "AW-6082", "outer_diameter": 18}, insert="wire", engagement=18).checks
    assert checks["insert_pullout"].capacity == near(0.84 * 170 * 0.75 * math.pi * 13.1367 * (18 - 1.125 * 1.75))
    assert (steps(checks["thread_stripping"])["τ_n"], "insert_stripping" in checks) == (290, False)
    assert steps(m12(insert="wire", engagement=2).checks["thread_stripping"])["τ_n"] == 850


def test_threads_lose_strength_with_temperature():
    warm = {"temperature_change": 80}
    cold, hot = (m12(load=warm, strength_retained=share).checks["nut_stripping"] for share in (1, 0.5))
    assert (hot.capacity, steps(hot)["F_basic"]) == near((cold.capacity / 2, steps(cold)["F_basic"] / 2))
    base = {"material": "S235", "strength_retained": 0.5}
    found = steps(m12(base, load=warm, engagement=12, strength_retained=0.8).checks["thread_stripping"])
    assert (found["τ_n"], found["τ_b"], found["L_H28"]) == near((145, 384, 2 * AREA / LEAST_NUT * 640 / 170), LIMITS)
    assert m12(base, load=warm, insert_area=100).checks["insert_pullout"].capacity == near(14_500)


@pytest.mark.parametrize(
    ("bolt", "message"),
    [
        ({"nut_class": "7"}, "nut_class '7' is unknown"),
        ({"nut_class": 8, "nut_proof_stress": 800}, "not both"),
        ({"insert": "solid"}, "needs insert_area"),
        ({"insert": "wire", "type": "through"}, "sits in a tapped part"),
        ({"insert_shear_strength": 500}, "needs an insert"),
    ],
)
def test_refusals(bolt, message):
    with pytest.raises(boltcone.InputError, match=message):
        m12(**bolt)
