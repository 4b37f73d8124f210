"""Commands that analyse one joint."""

import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from analytic.checks.verdict import CHECK_METHODS
from analytic.errors import InputError
from analytic.formulas.table import FORMULAS
from boltcone.cli.options import (
    AsJson,
    CalibrationPath,
    Ideal,
    JointPath,
    UnitSystem,
    emit,
    measured,
    parse_quantity,
    read_joint,
    word,
)
from boltcone.commands.check import check
from boltcone.commands.curve import curve
from boltcone.commands.loads import check_loads
from boltcone.commands.stiffness import stiffness
from boltcone.files.output import refuse_overwrite
from boltcone.files.quantities import Kind
from boltcone.files.sweeps.ranges import settled
from boltcone.output.tables.terminal import printable, show
from boltcone.output.units import Units

app = typer.Typer()

StiffnessName = Annotated[
    str | None,
    word("--stiffness", ("fem", "given", *FORMULAS), "By default the file's [stiffness] table, or else fem"),
]
CheckMethod = Annotated[str, word("--method", CHECK_METHODS, "The calculation")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 1 if the verdict is incomplete, too.")]


@app.command("stiffness")
def stiffness_command(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A joint file; by default a built-in example.")
    ] = None,
    bracket: Annotated[bool, typer.Option("--bracket", help="Add the frictionless and the stuck limit.")] = False,
    fem: Annotated[
        bool | None,
        typer.Option("--fem/--no-fem", help="Run the model; by default unless there is a calibration."),
    ] = None,
    calibration: CalibrationPath = None,
    units: UnitSystem = "metric",
    as_json: AsJson = False,
    ideal: Ideal = False,
) -> None:
    """A_p and the load factor: finite elements beside each formula.

    Example: boltcone stiffness joint.toml --bracket
    """
    emit(stiffness(read_joint(file, calibration, ideal), fem=fem, bracket=bracket), as_json, units)


@app.command("check")
def check_command(
    file: JointPath,
    stiffness: StiffnessName = None,
    method: CheckMethod = "textbook",
    calibration: CalibrationPath = None,
    units: UnitSystem = "metric",
    as_json: AsJson = False,
    ideal: Ideal = False,
    audit: Annotated[bool, typer.Option("--audit", help="Show every check, step and default.")] = False,
    strict: Strict = False,
    loads: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help="A .csv or .xlsx of forces on single bolts, in place of the file's loads."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="That workbook's sheet, by name or number.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the margins by bolt and case to a .csv or .xlsx."),
    ] = None,
) -> None:
    """Verify a joint, or every bolt of a pattern or a load table: passed, incomplete or failed.

    Example: boltcone check joint.toml --stiffness vdi2230 --method vdi2230
    """
    joint = read_joint(file, calibration, ideal)
    if sheet is not None and loads is None:
        raise InputError("--sheet names a sheet of the workbook in --loads, which is missing")
    result = (
        check_loads(joint, loads, output, sheet=sheet, stiffness=stiffness, method=method, units=units)
        if loads or output
        else check(joint, stiffness=stiffness, method=method)
    )
    if output:
        print(f"Wrote {printable(str(output))}", file=sys.stderr)
    if audit and not as_json:
        show(result.audit(Units(units)))
    else:
        emit(result, as_json, units)
    exit_on(result.verdict, strict)


def exit_on(verdict: str, strict: bool) -> None:
    """Exit with status 1 if a check failed or, being strict, if something is open."""
    if verdict == "failed" or (strict and verdict == "incomplete"):
        raise typer.Exit(1)


@app.command("curve")
def curve_command(
    file: JointPath,
    loads: Annotated[str | None, typer.Option(metavar="LIST", help="Loads on one bolt, such as 0,5000,10kN.")] = None,
    points: Annotated[int, typer.Option(help="Without --loads: this many, from compression to separation.")] = 50,
    preload: Annotated[float | None, measured("--preload", Kind.FORCE, "By default the highest preload.")] = None,
    temperature: Annotated[
        float | None, measured("--temperature", Kind.TEMPERATURE_CHANGE, "The change since assembly.")
    ] = None,
    case: Annotated[str | None, typer.Option(metavar="NAME", help="Take the temperature of this load case.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also write a .csv or .xlsx.")
    ] = None,
    units: UnitSystem = "metric",
    as_json: AsJson = False,
    ideal: Ideal = False,
) -> None:
    """Bolt and clamp force against the load, through opening.

    Example: boltcone curve joint.toml --loads 0,5000,20000 -o curve.csv
    """
    joint = read_joint(file, ideal=ideal)
    if output:
        from boltcone.files.tables.table import table_suffix

        refuse_overwrite(output, joint.origin.files)
        table_suffix(output, f". To draw the curve, run: boltcone plot {file} diagram -o FILE")
    result = curve(
        joint,
        None if loads is None else _forces(loads),
        points=points,
        preload=preload,
        temperature_change=temperature,
        case=case,
    )
    if output:
        result.write(output, units)
    emit(result, as_json, units)


def _forces(text: str) -> list[float]:
    items = [item for item in text.split(";" if ";" in text else ",") if item.strip()]
    if any(re.match(r"0\d", item) for item in items):
        raise typer.BadParameter("commas part the loads, so write thousands without one", param_hint="--loads")
    return [parse_quantity("--loads", item, Kind.FORCE) for item in settled(items)]
