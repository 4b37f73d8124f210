"""Our packages have everyday names, so a user's own module of the same name can hide one."""

import sys
from importlib.util import find_spec
from pathlib import Path


def _refuse_shadowing() -> None:
    home = Path(__file__).resolve().parent.parent
    for name in ("analytic", "fem", "validation"):
        loaded = sys.modules.get(name)
        spec = None if loaded else find_spec(name)
        found = getattr(loaded, "__file__", None) if loaded else spec and spec.origin
        if found and Path(found).resolve().parent != home / name:
            message = f"{found} shadows boltcone's own '{name}' package. Rename it, or run from another folder."
            if sys.argv[:1] == ["-m"] or Path(sys.argv[0] if sys.argv else "").stem == "boltcone":
                print(f"Error: {message}", file=sys.stderr)
                raise SystemExit(3)
            raise ImportError(message, name=name)


_refuse_shadowing()
