"""The bolt, screw or stud."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from analytic.errors import InputError, require_choice, require_positive, require_within
from analytic.joint.material import Material, Strength
from analytic.joint.thread import Thread

BoltKind = Literal["through", "tapped", "stud"]
HeadStyle = Literal["hex", "socket"]
Rolling = Literal["before", "after"]


@dataclass(frozen=True)
class Segment:
    """A stretch of the bolt with one outer diameter."""

    length: float
    diameter: float
    threaded: bool = False

    def __post_init__(self) -> None:
        require_positive(length=self.length, diameter=self.diameter)


@dataclass(frozen=True, kw_only=True)
class Bolt:
    """A through bolt with its nut, a screw in a tapped part, or a stud with a nut on top."""

    thread: Thread
    strength: Strength
    material: Material
    bearing_diameter: float
    """d_et, of head and nut alike."""
    head_height: float
    """For a stud, the height of the nut on top."""
    nut_height: float
    kind: BoltKind = "through"
    head: HeadStyle = "hex"
    engagement: float | None = None
    """The length of thread in the tapped part; a screw or stud needs it."""
    threaded_length: float = 0.0
    """Free thread inside the grip."""
    fully_threaded: bool = False
    steps: tuple[Segment, ...] = ()
    """Stretches of the shank from the head down. What they leave has `shank_diameter`."""
    shank_diameter: float | None = None
    """None for the thread's nominal diameter."""
    bore_diameter: float = 0.0
    rolled: Rolling = "before"
    """Whether the thread was rolled before or after heat treatment."""
    fatigue_limit: float | None = None
    """σ_D, where the user knows it."""

    def __post_init__(self) -> None:
        require_choice(get_args(BoltKind), type=self.kind)
        require_choice(get_args(HeadStyle), head=self.head)
        require_choice(get_args(Rolling), rolled=self.rolled)
        require_positive(
            bearing_diameter=self.bearing_diameter,
            head_height=self.head_height,
            nut_height=self.nut_height,
            engagement=self.engagement,
            shank_diameter=self.shank_diameter,
            fatigue_limit=self.fatigue_limit,
        )
        require_within(0, math.inf, threaded_length=self.threaded_length, bore_diameter=self.bore_diameter)
        shank = [step.diameter for step in self.steps] + [self.shank_diameter or self.thread.diameter]
        widest, narrowest = max(*shank, self.thread.diameter), min(*shank, self.thread.core_diameter)
        if self.bearing_diameter <= widest:
            raise InputError(
                f"bolt.bearing_diameter ({self.bearing_diameter:g} mm) must exceed "
                f"the bolt's own diameter ({widest:g} mm)"
            )
        if self.bore_diameter >= narrowest:
            raise InputError(
                f"bolt.bore_diameter ({self.bore_diameter:g} mm) leaves no wall: "
                f"it must be below the narrowest section ({narrowest:.4g} mm)"
            )
        if self.is_tapped != (self.engagement is not None):
            raise InputError("bolt.engagement belongs to a bolt.type of 'tapped' or 'stud', and they need it")
        if self.fully_threaded and (self.steps or self.shank_diameter or self.threaded_length):
            raise InputError("a fully threaded bolt takes no step, shank_diameter or threaded_length")

    @property
    def is_tapped(self) -> bool:
        """Whether the last part holds the thread, in place of a nut."""
        return self.kind != "through"

    def segments(self, free_length: float) -> tuple[Segment, ...]:
        """The bolt from the top bearing face down to the nut or the first engaged thread."""
        nominal = self.thread.diameter
        threaded = free_length if self.fully_threaded else self.threaded_length
        stated = threaded + sum(step.length for step in self.steps)
        round_off = 1e-6 * nominal
        if stated > free_length + round_off:
            raise InputError(
                f"bolt.threaded_length and the steps add up to {stated:g} mm, "
                f"but the bolt is only {free_length:g} mm long between its ends"
            )
        plain = list(self.steps)
        if free_length - stated > round_off:
            plain.append(Segment(free_length - stated, self.shank_diameter or nominal))
        thread = [Segment(threaded, nominal, threaded=True)] if threaded > round_off else []
        return tuple(thread + plain if self.kind == "stud" else plain + thread)
