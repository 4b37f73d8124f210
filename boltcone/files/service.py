"""The tightening and the loads of a joint file."""

from dataclasses import fields
from typing import Any

from analytic import standards
from analytic.errors import InputError
from analytic.service import Load, LoadCase, Ring, Shear, Tightening, Wall
from boltcone.files.joint_schema import CaseKeys, CaseTable, LoadTable, TighteningTable, TransverseTable
from boltcone.files.reader import Values

_USUAL_EMBEDDING = 0.2  # mm; the tables end at a quarter of this
_OF_GRIP = ("friction", "safety")
_OF_BUSH = ("bush_bore", "bush_yield_strength", "bush_tensile_strength")
_UNUSED_BY = {
    "friction": ("diameter", "bearing_length", "shear_ratio", "pressure_ratio", *_OF_BUSH),
    "fitted": _OF_GRIP + _OF_BUSH,
    "bush": _OF_GRIP,
}


def build_tightening(table: Values[TighteningTable]) -> Tightening:
    """The assembly. A stated number goes before what a finish or a tool implies."""
    given, usual = table.given, Tightening()
    finish, tool = table.take("finish", ""), table.take("tool", "")
    least, most = standards.friction(finish) if finish else (usual.thread_friction, None)
    thread_friction = table.take("thread_friction", least)
    head_friction = table.take("head_friction", least if finish else thread_friction)
    set_otherwise = given.preload or given.torque
    if set_otherwise and given.utilisation:
        table.warn("utilisation", f"is not used, since the {'preload' if given.preload else 'torque'} is given")
    if table.bare("embedding") and (given.embedding or 0) > _USUAL_EMBEDDING:
        table.warn(
            "embedding",
            f'= {given.embedding:g} is read as mm. If you meant micrometres, write "{given.embedding:g} µm"',
        )
    return Tightening(
        thread_friction=thread_friction,
        head_friction=head_friction,
        thread_friction_max=table.take("thread_friction_max", most and max(most, thread_friction)),
        head_friction_max=table.take("head_friction_max", most and max(most, head_friction)),
        utilisation=usual.utilisation if set_otherwise else table.take("utilisation", usual.utilisation),
        scatter=table.take("scatter", standards.scatter(tool) if tool else usual.scatter),
        **table.take_all(("friction_diameter", "preload", "torque", "embedding"), usual),
        **(table.take_all(("roughness", "roughness_rz"), usual) if given.embedding is None else {}),
    )


def build_load(table: Values[LoadTable], case_tables: list[Values[CaseTable]]) -> Load:
    """The load cases, and where the load enters."""
    own_case = [key for key in CaseKeys.model_fields if key in table.typed]
    if case_tables and own_case:
        raise InputError(f"with [[load.case]] tables, {own_case[0]} belongs in each case")
    cases = [] if case_tables else [_case(table, "")]
    for index, case_table in enumerate(case_tables, start=1):
        with table.reader.faults_at(case_table.place):
            cases.append(_case(case_table, case_table.take("name", "") or f"case {index}"))
    return Load(
        cases=tuple(cases) or (LoadCase(),),
        head_side=_entry(table, "head", 0),
        nut_side=_entry(table, "nut", 1),
        **table.take_all(("count", "introduction", "clamp_required", "seat_angle"), Load()),
    )


def _case(table: Values[Any], name: str) -> LoadCase:
    highest = table.take("axial_max", 0.0)
    return LoadCase(
        name=name,
        axial_max=highest,
        axial_min=table.take("axial_min", min(highest, 0.0)),
        **table.take_all(("transverse", "temperature_change", "bolt_temperature_change"), LoadCase()),
    )


def _entry(table: Values[LoadTable], side: str, position: int) -> Ring | Wall | None:
    table.only_one_of("ring", "depth", f"{side}_ring", f"{side}_depth")
    ring = table.take("ring", None) or table.take(f"{side}_ring", None)
    depths = table.take("depth", None)
    depth = depths[position] if depths else table.take(f"{side}_depth", None)
    return Ring(*ring) if ring else None if depth is None else Wall(depth)


def build_shear(table: Values[TransverseTable], load: Load) -> Shear:
    """What carries a transverse load. Its defaults are only worth a mention if there is one."""
    if not table.typed and not any(case.transverse for case in load.cases):
        return Shear()
    carrier = table.given.carrier or Shear().carrier
    unused = _UNUSED_BY[carrier]
    for key in unused:
        if key in table.typed:
            table.warn(key, f"is not used, since the carrier is '{carrier}'")
    return Shear(**table.take_all([field.name for field in fields(Shear) if field.name not in unused], Shear()))
