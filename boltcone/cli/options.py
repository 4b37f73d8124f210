"""Arguments and output that the commands share."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from analytic.errors import InputError
from analytic.joint import Joint
from boltcone.files.document import with_values
from boltcone.files.fields import choice_reader
from boltcone.files.joints.joint_file import as_joint, document_of, joint_from_dict
from boltcone.files.quantities import Kind, quantity
from boltcone.output.tables.terminal import printable, show
from boltcone.output.units import SYSTEMS, Units
from boltcone.results.base import Result

_CLEAR = "\r" + " " * 50 + "\r"


def measured(flag: str, kind: Kind, description: str) -> Any:
    """An option that takes a number, with or without a unit."""

    def parse(text: str) -> float:
        return parse_quantity(flag, text, kind)

    return typer.Option(flag, parser=parse, metavar=kind.name.split("_")[0], help=description)


def parse_quantity(flag: str, text: str, kind: Kind) -> float:
    """A number from the command line. The error is not a ValueError, which typer would reword."""
    try:
        return quantity(text, kind)
    except InputError as error:
        raise typer.BadParameter(str(error), param_hint=flag) from None


def word(flag: str, words: tuple[str, ...], description: str) -> Any:
    """An option that takes one of some words, in any letter case."""
    read = choice_reader(words)

    def parse(text: str) -> str:
        try:
            return read(text)
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(flag, parser=parse, metavar="NAME", help=f"{description}: {', '.join(words)}.")


JointPath = Annotated[Path, typer.Argument(metavar="FILE", help="A joint file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]
Ideal = Annotated[bool, typer.Option("--ideal", help="Take the ideal model: a smooth thread and no friction.")]
UnitSystem = Annotated[str, word("--units", SYSTEMS, "The units of the output")]
CalibrationPath = Annotated[
    Path | None,
    typer.Option("--calibration", metavar="FILE", help="Use this calibration in place of the model."),
]


def read_joint(path: Path | None, calibration: Path | None = None, ideal: bool = False) -> Joint:
    """The joint in a file, with a calibration in place of its own `[stiffness]` table."""
    joint = as_joint(path, ideal)
    if joint.is_solid and sys.stderr and sys.stderr.isatty():
        _show_progress()
    for section in joint.origin.sections:
        print(f"Read {printable(section)}", file=sys.stderr)
    if calibration is None:
        return joint
    return joint_from_dict(
        with_values(document_of(joint), {"stiffness": {"calibration": str(calibration.absolute())}}),
        joint.origin.source,
    )


def _show_progress() -> None:
    """On one line of the terminal, which each step clears, for as long as the command runs."""
    from fem.progress import listen

    def show_step(doing: str, done: int, total: int) -> None:
        print(
            f"{_CLEAR}{doing} ({done + 1}/{total})…" * (done < total) or _CLEAR, end="\r", file=sys.stderr, flush=True
        )

    listen(show_step)


def emit(result: Result, as_json: bool, units: str = "metric", *, passed: bool = True) -> None:
    """Print a result, and exit with status 1 if it failed."""
    if as_json:
        print(json.dumps(result.to_dict(units), indent=2), flush=True)
    else:
        show(result.blocks(Units(units)))
    if not passed:
        raise typer.Exit(1)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, if that is a terminal. Yields the function that takes (done, total)."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda done, total: None
        return
    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console, transient=True) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
