"""The command line. Each module holds a few commands, and each command is a function of the Python API."""

import gc
import io
import os
import sys
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, NoReturn, TextIO, cast

import typer

from analytic.errors import BoltconeError, SolverError
from boltcone.version import __version__
from validation.tasks.shortages import NO_ROOM, shortage

COMMANDS = {
    "start": ("init", "schema"),
    "analyse": ("stiffness", "check", "curve"),
    "pattern": ("pattern",),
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
    output = _WatchedStream(sys.stdout)
    try:
        with redirect_stdout(cast(TextIO, output) if sys.stdout else None):
            _run()
    except (Exception, SystemExit) as error:
        if output.fault is not None:
            _discard(sys.stdout)
            if isinstance(output.fault, BrokenPipeError):  # typer and rich exit with 1, which here is a failed check
                sys.exit(_CLOSED_PIPE)
            cause = "is full" if output.fault.errno in NO_ROOM else "cannot be written"
            _fail(
                f"standard output {cause} ({output.fault.strerror}), so what was printed is incomplete; "
                "free some space on its disk, or send it elsewhere"
            )
        if isinstance(error, SystemExit):
            if isinstance(error.__context__, BrokenPipeError):
                sys.exit(_CLOSED_PIPE)
            raise
        if os.environ.get("BOLTCONE_DEBUG") and not isinstance(error, BoltconeError):
            raise
        if message := shortage(error):
            _fail(message)
        if isinstance(error, BoltconeError):
            _fail(str(error), error.exit_status)
        _fail(f"boltcone failed unexpectedly ({type(error).__name__}: {error}). Set BOLTCONE_DEBUG=1 to see where.")


def _run() -> None:
    try:
        build_app("".join(sys.argv[1:2]))(prog_name="boltcone")
    finally:
        if sys.stdout:
            sys.stdout.flush()  # or its failure would come after the exit status is set


class _WatchedStream:
    """A stream that remembers its own failure, since an OSError does not say which stream it came from."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.fault: OSError | None = None

    def write(self, text: str) -> Any:
        return self._watch(self._stream.write, text)

    def flush(self) -> None:
        self._watch(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _watch(self, action: Callable[..., object], *arguments: str) -> object:
        try:
            return action(*arguments)
        except OSError as error:
            self.fault = error
            raise


def _discard(stream: TextIO) -> None:
    """Drop what a failed stream still holds, or Python would try again as it exits, and change the exit status."""
    with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _fail(message: str, status: int = SolverError.exit_status) -> NoReturn:
    with suppress(ImportError, MemoryError):  # with no memory left, even this import may fail
        from boltcone.output.tables.terminal import printable

        message = printable(message)
    try:
        print(f"Error: {message}", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)
    sys.exit(status)
