"""The command that hands the model to other tools."""

from pathlib import Path
from typing import Annotated

import typer

from boltcone.cli.options import AsJson, Ideal, JointPath, emit, measured, read_joint
from boltcone.commands.export import export
from boltcone.files.quantities import Kind

app = typer.Typer()


@app.command("export")
def export_command(
    file: JointPath,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .vtu of displacements and stresses, a .msh of the mesh, or an .inp deck for CalculiX.",
        ),
    ],
    load: Annotated[float | None, measured("--load", Kind.FORCE, "An external load on one bolt.")] = None,
    preload: Annotated[float | None, measured("--preload", Kind.FORCE, "By default the highest preload.")] = None,
    temperature: Annotated[
        float | None, measured("--temperature", Kind.TEMPERATURE_CHANGE, "The change since assembly.")
    ] = None,
    case: Annotated[str | None, typer.Option(metavar="NAME", help="Take the temperature of this load case.")] = None,
    as_json: AsJson = False,
    ideal: Ideal = False,
) -> None:
    """Write the model for ParaView, gmsh or CalculiX.

    Example: boltcone export joint.toml --load 10kN -o joint.inp
    """
    emit(
        export(
            read_joint(file),
            output,
            load=load or 0.0,
            preload=preload,
            temperature_change=temperature,
            case=case,
            ideal=ideal,
        ),
        as_json,
    )
