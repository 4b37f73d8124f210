"""Commands that help to write an input file."""

import json
from pathlib import Path
from typing import Annotated

import typer

from boltcone.cli.options import word
from boltcone.commands.starter import KINDS, init, schema

app = typer.Typer()

FileKind = Annotated[str, word("--kind", tuple(KINDS), "The kind of file")]


@app.command("init")
def init_command(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="By default joint.toml or ballscrew.toml.")
    ] = None,
    kind: FileKind = "joint",
) -> None:
    """Write a commented starter file, and its schema for your editor.

    Example: boltcone init cover.toml
    """
    path = init(file or f"{kind}.toml", kind)
    print(f"Wrote {path}. Edit it, then run: boltcone {'check' if kind == 'joint' else kind} {path}")


@app.command("schema")
def schema_command(kind: FileKind = "joint") -> None:
    """Print the JSON Schema of an input file.

    Example: boltcone schema > joint.schema.json
    """
    print(json.dumps(schema(kind), indent=2))
