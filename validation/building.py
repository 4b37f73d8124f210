"""How the studies and the evidence get their joints."""

from collections.abc import Callable, Mapping
from typing import Any

from analytic.joint import Joint

Build = Callable[[Mapping[str, Any]], Joint]
"""Makes a joint from a dictionary laid out like a joint file. Files are read at the front door, so it is passed in."""
