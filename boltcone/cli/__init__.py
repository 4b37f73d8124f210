"""The command line. Each module holds a few commands, and each command is a function of the Python API."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from analytic.errors import BoltconeError, SolverError
from boltcone.version import __version__

COMMANDS = {
    "start": ("init", "schema"),
    "analyse": ("stiffness", "check", "curve"),
    "design": ("torque", "size", "ballscrew"),
    "pictures": ("view", "plot", "report"),
    "export": ("export",),
    "sweep": ("sweep",),
    "formulas": ("validate", "calibrate"),
}
"""By the module that holds them."""
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
_CLOSED_PIPE = 141  # as a shell reports SIGPIPE


def build_app(command: str = "") -> typer.Typer:
    """The program with the module of this command alone, which starts faster, or else with all."""
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for module in [module for module, names in COMMANDS.items() if command in names] or COMMANDS:
        app.add_typer(import_module(f"boltcone.cli.{module}").app)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"boltcone {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Bolted joints: the textbook model beside finite elements.

    Exit status: 0 done, 1 a check failed, 2 bad input, 3 the solver or a system library failed.

    Example: boltcone init && boltcone check joint.toml
    """


def main() -> None:
    """Run a command, and turn any failure into one message and its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page has no Greek letters
            stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    # Two savings at start-up: imports make no garbage, and we use no pydantic plugin.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    try:
        build_app("".join(sys.argv[1:2]))(prog_name="boltcone")
    except SystemExit as stop:
        if isinstance(stop.__context__, BrokenPipeError):  # typer and rich exit with 1, which here is a failed check
            sys.exit(_CLOSED_PIPE)
        raise
    except BoltconeError as error:
        _fail(str(error), error.exit_status)
    except Exception as error:
        if os.environ.get("BOLTCONE_DEBUG"):
            raise
        cause = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
        _fail(
            f"boltcone failed unexpectedly ({cause}). Set BOLTCONE_DEBUG=1 to see where.",
            SolverError.exit_status,
        )


def _fail(message: str, status: int) -> NoReturn:
    from boltcone.output.tables.terminal import printable

    print(f"Error: {printable(message)}", file=sys.stderr)
    sys.exit(status)
