"""Writing a file whole or not at all, and never over an input."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from analytic.errors import InputError
from boltcone.files.text import AnyPath


def refuse_overwrite(path: AnyPath, inputs: Iterable[AnyPath] = ()) -> None:
    """Refuse a path that is one of `inputs` or cannot be written. Call it before long work."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a possible file name")
    target = Path(os.path.realpath(path))
    with _write_faults(path):
        for source in map(Path, inputs):
            linked = target.exists() and source.exists() and target.samefile(source)
            if linked or target == Path(os.path.realpath(source)):
                raise InputError(f"{path}: this would write over the input {source}; choose another name")
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: there is no folder {target.parent}")
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is a folder, a pipe or a device")
        if not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot be written: it or its folder is read-only")


@contextmanager
def whole_file(path: AnyPath, inputs: Iterable[AnyPath] = ()) -> Iterator[Path]:
    """An empty temporary file with the same suffix, which becomes `path` if the block succeeds."""
    refuse_overwrite(path, inputs)
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.with_name(f".boltcone-{uuid.uuid4().hex}{Path(path).suffix}")
    try:
        with _write_faults(path):
            draft.touch(exist_ok=False)
            yield draft
            with suppress(OSError):  # the target may be new, or its disk may know no permissions
                shutil.copymode(target, draft)
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: AnyPath, text: str, inputs: Iterable[AnyPath] = ()) -> None:
    """Write `text` as UTF-8."""
    with whole_file(path, inputs) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace", newline="\n")


@contextmanager
def _write_faults(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno is None:  # a library that failed to load, say, and not the disk
            raise
        is_full = errno.errorcode.get(error.errno) in ("ENOSPC", "EDQUOT", "EFBIG")
        way_out = "; free some space, or write it to another disk" * is_full
        raise InputError(f"{path}: cannot be written: {error.strerror}{way_out}") from None
