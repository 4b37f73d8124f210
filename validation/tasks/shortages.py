"""Failures that come from the machine and not from us: too little memory, or too little room on a disk."""

import errno
import re

OUT_OF_MEMORY = (
    "out of memory; close other programs, or ask for less: a larger [fem] tolerance, a simpler outline, "
    "or fewer --workers"
)
NO_ROOM = frozenset(getattr(errno, name) for name in ("ENOSPC", "EDQUOT", "EFBIG") if hasattr(errno, name))

# How C++, SuperLU, the loader and the threading module say it.
_SAYS_NO_MEMORY = re.compile(
    r"(?i)bad_alloc|malloc fails|(not enough|out of|cannot allocate) memory|failed to map segment|start new thread"
)


def shortage(error: BaseException) -> str | None:
    """The cause and the way out, if this error or the one behind it is a shortage."""
    for cause in filter(None, (error, error.__cause__)):
        is_foreign = not hasattr(cause, "exit_status")  # our own messages may quote the user's text
        if isinstance(cause, MemoryError) or (is_foreign and _SAYS_NO_MEMORY.search(str(cause))):
            return OUT_OF_MEMORY
    is_scratch_full = getattr(error, "sqlite_errorname", "") in ("SQLITE_FULL", "SQLITE_IOERR_WRITE")
    if is_scratch_full or (isinstance(error, OSError) and (error.errno in NO_ROOM or "usable temporary" in str(error))):
        file = getattr(error, "filename", None) or "a temporary file"
        return f"there is no room on the disk for {file}; free some space, or set TMPDIR to a folder on another disk"
    return None
