"""What the figures were measured on."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path


def describe() -> str:
    """Processor, memory, system and libraries, and how busy the machine is."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    libraries = ", ".join(f"{name} {version(name)}" for name in ("boltcone", "numpy", "scipy", "scikit-fem", "gmsh"))
    return (
        f"{processor}, {cores} cores, {memory:.0f} GB; load average {os.getloadavg()[0]:.1f} at the start.\n"
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}, {libraries}."
    )
