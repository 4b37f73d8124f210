"""The `[bolt]` table: its keys, and standard data wherever the file is silent."""

from dataclasses import replace
from typing import Any, get_args

from analytic import standards
from analytic.joint.bolt import Bolt, BoltKind, HeadStyle, Rolling, Segment
from analytic.joint.material import Strength
from analytic.joint.thread import Thread
from boltcone.files import fields
from boltcone.files.fields import (
    LONGEST,
    Table,
    choice,
    length,
    number,
    stress,
    text,
)
from boltcone.files.joints.material import MaterialKeys, build_material
from boltcone.files.quantities import Kind
from boltcone.files.reader import Values


class StepTable(Table):
    """A stretch of a stepped shank, from the head down."""

    length: float = length("Its length", default=...)
    diameter: float = fields.length("Its diameter", default=...)


class BoltTable(MaterialKeys):
    """The bolt, screw or stud."""

    thread: str = text('Such as "M10", "M10x1.25", "3/8-16 UNC" or "#10-32"', standards.thread, default=...)
    strength: str | None = text('Property class or SAE grade, such as "8.8" or "SAE 5"', alias="class")
    kind: str | None = choice(
        "With a nut, or screwed into the last part", get_args(BoltKind), {"screw": "tapped"}, alias="type"
    )
    head: str | None = choice("The head's style", get_args(HeadStyle))
    bearing_diameter: float | None = length("d_et, of head and nut")
    head_height: float | None = length("Height of the head, or of a stud's nut")
    nut_height: float | None = length("Height of the nut")
    engagement: float | None = length("Length of thread in the tapped part")
    threaded_length: float | None = number("Free thread inside the grip", Kind.LENGTH, 0, LONGEST)
    fully_threaded: bool | None = fields.switch("Whether the thread runs up to the head")
    shank_diameter: float | None = length("Of the plain shank, if it is waisted or fitted")
    bore_diameter: float | None = number("Of a hollow bolt", Kind.LENGTH, 0, LONGEST)
    yield_strength: float | None = stress("R_p0.2, in place of the class's")
    tensile_strength: float | None = stress("R_m, in place of the class's")
    rolled: str | None = choice("Thread rolled before or after heat treatment", get_args(Rolling))
    fatigue_limit: float | None = stress("σ_D, in place of the value from VDI 2230")
    step: list[StepTable] | None = None


def build_bolt(table: Values[BoltTable], thread: Thread, steps: list[Values[Any]]) -> Bolt:
    """The bolt. Standard sizes are looked up only if they are needed, since the tables have gaps."""
    table.take("thread", "")
    kind = table.take("kind", "tapped" if table.given.engagement else "through")
    style = table.take("head", "hex")
    strength = _strength(table, thread)
    rolled = table.take("rolled", "before")

    def standard_height() -> float:
        return standards.nut_height(thread) if kind == "stud" else standards.head(style, thread).height

    head_height = table.take("head_height", lambda: (kind == "stud" and table.given.nut_height) or standard_height())
    fully_threaded = bool(table.take("fully_threaded", None))
    return Bolt(
        thread=thread,
        strength=strength,
        material=build_material(table, is_bolt=True),
        kind=kind,
        head=style,
        bearing_diameter=table.take("bearing_diameter", lambda: standards.head(style, thread).bearing_diameter),
        head_height=head_height,
        nut_height=table.take("nut_height", lambda: standards.nut_height(thread)) if kind == "through" else head_height,
        engagement=table.take("engagement", None if kind == "through" else thread.diameter),
        threaded_length=table.take("threaded_length", None if fully_threaded else 0.0) or 0.0,
        fully_threaded=fully_threaded,
        steps=tuple(Segment(step.take("length", 0.0), step.take("diameter", 0.0)) for step in steps),
        shank_diameter=table.take("shank_diameter", None),
        bore_diameter=table.take("bore_diameter", None) or 0.0,
        rolled=rolled,
        fatigue_limit=table.take("fatigue_limit", None),
    )


def _strength(table: Values[BoltTable], thread: Thread) -> Strength:
    own_yield, own_tensile = table.given.yield_strength, table.given.tensile_strength
    for key in ("yield_strength", "tensile_strength"):
        if (table.take(key, None) or 100) < 10 and table.bare(key):
            table.warn(key, "is read in MPa, and is very low for a bolt")
    if own_yield and own_tensile:
        return Strength(table.take("strength", "") or "own strength", own_tensile, own_yield, own_tensile, own_yield)
    strength = standards.strength(table.take("strength", lambda: standards.default_class(thread)), thread)
    if own_yield:
        nominal, minimum = max(strength.nominal_tensile, own_yield), max(strength.minimum_tensile, own_yield)
        return Strength(strength.name, nominal, own_yield, minimum, own_yield)
    return replace(strength, nominal_tensile=own_tensile, minimum_tensile=own_tensile) if own_tensile else strength
