"""The joint: all that an analysis needs to know."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

from analytic import limits
from analytic.errors import InputError, require_choice, require_positive, require_within
from analytic.joint.bolt import Bolt, Segment
from analytic.joint.layers import Layer, equivalent_layers
from analytic.joint.loading import Load, Shear, Tightening
from analytic.joint.part import Part, part_label
from analytic.joint.provenance import Origin
from analytic.joint.stack import Stack, assemble

Bearing = Literal["elastic", "rigid", "pressure"]
Interface = Literal["contact", "stuck", "bonded"]


@dataclass(frozen=True, kw_only=True)
class FemOptions:
    """The choices that belong to the finite element model alone."""

    bearing: Bearing = "elastic"
    interfaces: Interface | tuple[Interface, ...] = "contact"
    """Between the parts: one word for all, or one for each from the head down."""
    under_head: Interface = "contact"
    under_nut: Interface = "contact"
    thread_diameter: float | None = None
    """Of the smooth cylinder that stands for the thread. None for the pitch diameter."""
    tolerance: float = 1e-3
    """The relative error allowed in the compliances."""

    def __post_init__(self) -> None:
        require_choice(get_args(Bearing), bearing=self.bearing)
        require_choice(get_args(Interface), under_head=self.under_head, under_nut=self.under_nut)
        for kind in [self.interfaces] if isinstance(self.interfaces, str) else self.interfaces:
            require_choice(get_args(Interface), interfaces=kind)
        require_positive(thread_diameter=self.thread_diameter)
        require_within(limits.FINEST_TOLERANCE, limits.COARSEST_TOLERANCE, tolerance=self.tolerance)
        if self.bearing != "elastic" and {self.under_head, self.under_nut} != {"contact"}:
            raise InputError("under_head and under_nut need the bolt in the model: set bearing = 'elastic'")


@dataclass(frozen=True, kw_only=True)
class GivenStiffness:
    """The user's own values, or a calibration's. What is missing comes from the textbook."""

    area: float | None = None
    part_compliance: float | None = None
    bolt_compliance: float | None = None
    load_factor: float | None = None
    source: str = "given"
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_positive(area=self.area, part_compliance=self.part_compliance)
        require_positive(bolt_compliance=self.bolt_compliance)
        if self.load_factor is not None and not -1 < self.load_factor < 1:
            raise InputError(f"load_factor must lie between -1 and 1, not {self.load_factor:g}")
        if self.area is not None and self.part_compliance is not None:
            raise InputError("give area or part_compliance, not both: each fixes the other")


@dataclass(frozen=True, kw_only=True)
class Joint:
    """One bolt and the parts that it clamps, from the head down. An impossible one cannot be built."""

    bolt: Bolt
    parts: tuple[Part, ...]
    name: str = ""
    tightening: Tightening = field(default_factory=Tightening)
    load: Load = field(default_factory=Load)
    shear: Shear = field(default_factory=Shear)
    fem: FemOptions = field(default_factory=FemOptions)
    stiffness: GivenStiffness | None = None
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "parts", tuple(self.parts))
        if not 1 <= len(self.parts) <= limits.PARTS:
            raise InputError(f"the joint has {len(self.parts)} parts; give 1 to {limits.PARTS}")
        if len(self.interfaces) != len(self.parts) - 1:
            raise InputError(
                f"fem.interfaces lists {len(self.interfaces)} kinds, "
                f"but {len(self.parts)} parts have {len(self.parts) - 1} interfaces"
            )
        thread = self.bolt.thread
        least = max(0.9 * thread.core_diameter, self.bolt.bore_diameter)
        if not least < self.thread_diameter <= thread.diameter * (1 + 1e-9):
            raise InputError(
                f"fem.thread_diameter must lie between {least:.4g} and {thread.diameter:g} mm "
                f"for {thread.designation}, not {self.thread_diameter:g}"
            )
        _ = self.stack  # assembling it finds every geometric fault
        if any(case.warming for case in self.load.cases):
            self.require_expansions()

    def require_expansions(self) -> None:
        """Refuse a temperature change unless every body's expansion is known."""
        materials = {part_label(index, part): part.material for index, part in enumerate(self.parts)}
        for label, material in {"the bolt": self.bolt.material, **materials}.items():
            if material.expansion is None:
                raise InputError(f"a temperature change needs the expansion of {label}: give it, or name a material")

    @cached_property
    def stack(self) -> Stack:
        """The parts in place, with the faces on which they touch."""
        return assemble(self.bolt, self.parts)

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """The plain stack that the formulas see."""
        return equivalent_layers(self.stack, self.parts)

    @property
    def grip(self) -> float:
        """L_p, from the head's bearing face to the nut's, or to the face of the tapped part."""
        return self.stack.grip

    @property
    def length_over_modulus(self) -> float:
        """Σ(L_i/E_i), which links A_p and δ_p."""
        return sum(layer.thickness / layer.material.modulus for layer in self.layers)

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The bolt between its head and its nut or engaged thread."""
        return self.bolt.segments(self.stack.free_length)

    @property
    def interfaces(self) -> tuple[Interface, ...]:
        """The kind of each interface between parts, from the head down."""
        kinds = self.fem.interfaces
        return (kinds,) * (len(self.parts) - 1) if isinstance(kinds, str) else tuple(kinds)

    @property
    def thread_diameter(self) -> float:
        """The diameter that the finite element model gives the thread."""
        return self.fem.thread_diameter or self.bolt.thread.pitch_diameter
