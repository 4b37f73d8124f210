"""The command that shares a load among a group of bolts."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from boltcone.cli.options import AsJson, JointPath, UnitSystem, emit
from boltcone.commands.pattern import pattern
from boltcone.output.tables.terminal import printable

app = typer.Typer()


@app.command("pattern")
def pattern_command(
    file: JointPath,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also draw it, as .png, .svg or .pdf.")
    ] = None,
    units: UnitSystem = "metric",
    as_json: AsJson = False,
) -> None:
    """The axial and transverse load on each bolt of a pattern.

    Example: boltcone pattern bracket.toml -o bracket.png
    """
    emit(pattern(file, output, units=units), as_json, units)
    if output:
        print(f"Wrote {printable(str(output))}", file=sys.stderr)
