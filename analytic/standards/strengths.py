"""Property classes of ISO 898-1 and grades of SAE J429."""

import re

from analytic.errors import InputError, suggestion
from analytic.joint.material import Strength
from analytic.joint.thread import Thread
from analytic.standards.tables import Row, fold, rows

MPA_PER_KSI = 6.894757293168


def default_class(thread: Thread) -> str:
    """The usual class of a general-purpose bolt with this thread."""
    return "SAE 5" if thread.unified else "8.8"


def strength(name: str, thread: Thread) -> Strength:
    """The strengths of a class ("8.8") or grade ("SAE 5") at the thread's diameter."""
    iso, sae = rows("strengths", "iso"), rows("strengths", "sae")
    folded = fold(name)
    number = re.sub(r"^(iso(898\.?1)?)?(property)?(class|grade)?", "", folded)
    if ranges := [row for row in iso if row["name"] == number]:
        return _iso_class(_range_of(thread, ranges))
    number = re.sub(r"^(sae)?(j429)?(grade|gr\.?)?", "", folded)
    if ranges := [row for row in sae if row["name"] == f"SAE {number}"]:
        # On a metric bolt, "8" is more likely short for 8.8, which is much weaker than SAE 8.
        if not thread.unified and not folded.startswith(("sae", "j429")):
            raise InputError(
                f"class '{name}' is ambiguous on a metric thread; write an ISO class like '8.8', or 'SAE {number}'"
            )
        return _sae_grade(_range_of(thread, ranges))
    raise InputError(f"class '{name}' is unknown; {suggestion(name, (row['name'] for row in iso + sae))}")


def _range_of(thread: Thread, ranges: list[Row]) -> Row:
    for row in ranges:
        if round(thread.diameter, 6) <= row["largest_diameter"]:
            return row
    raise InputError(
        f"class {row['name']} ends at a diameter of {row['largest_diameter']:g} mm; "
        f"for {thread.designation} choose another, or give yield_strength and tensile_strength"
    )


def _iso_class(row: Row) -> Strength:
    hundreds, tenths = (float(digits) for digits in row["name"].split("."))
    return Strength(
        row["name"],
        nominal_tensile=100 * hundreds,
        nominal_yield=10 * hundreds * tenths,
        minimum_tensile=float(row["tensile"]),
        minimum_yield=float(row["yield"]),
        proof=float(row["proof"]) if "proof" in row else None,
    )


def _sae_grade(row: Row) -> Strength:
    tensile, yielding, proof = (MPA_PER_KSI * row[key] for key in ("tensile_ksi", "yield_ksi", "proof_ksi"))
    return Strength(row["name"], tensile, yielding, tensile, yielding, proof)
