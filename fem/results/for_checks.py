"""The finite element model as a source of `Stiffness` for the checks."""

from collections.abc import Sequence
from functools import lru_cache

from analytic.formulas import load_split
from analytic.formulas.bolts import textbook_bolt
from analytic.formulas.stiffness import BentParts, State, Stiffness
from analytic.joint import Joint
from fem.results.curve import FemCurve, solve_states
from fem.results.reuse import current_store, reusing_solves
from fem.results.stiffness import FemResult


def stiffness_from(joint: Joint, result: FemResult) -> Stiffness:
    """Forces come from the model itself, unless it has no bolt or only `introduction` says where the load enters."""
    load = joint.load
    bolt = result.bolt_compliance or textbook_bolt(joint)
    warnings = result.warnings
    # A load that nobody placed must not lever the parts together.
    levered = (result.load_factor or 0) >= 1 and not load.is_placed
    if result.load_factor is None:
        factor = load_split.load_factor(bolt, result.part_compliance, load.introduction)
        warnings += (f"the {result.bearing} bearing meshes no bolt, so δ_v and the load split are the textbook's",)
    elif levered:
        factor = load_split.load_factor(bolt, result.part_compliance, load.introduction)
        warnings += (f"the checks take the springs' load factor, and not the model's {result.load_factor:.3f}",)
    else:
        factor = result.load_factor * (1 if load.is_placed else load.introduction)
        if load.is_placed and load.introduction != 1:
            warnings += ("load.introduction serves the formulas alone: the model applies the load where you placed it",)

    stores = [current_store()]

    @lru_cache(1)
    def solved(states: tuple[State, ...]) -> FemCurve:
        # The tightened joint serves once, so that a verdict does not hold on to its matrices.
        with reusing_solves(stores.pop() if stores else None):
            return solve_states(joint, states)

    def moments(states: Sequence[State]) -> Sequence[float]:
        return solved(tuple(states)).bending

    def bent_parts(states: Sequence[State]) -> list[BentParts]:
        curve = solved(tuple(states))
        return [BentParts(own, point.flange) for own, point in zip(curve.hinge_stresses, curve.points, strict=True)]

    def response(states: Sequence[State]) -> tuple[list[float], tuple[str, ...]]:
        curve = solved(tuple(states))
        return [point.bolt_force for point in curve.points], curve.warnings

    follows_model = result.load_factor is not None and not levered and (load.is_placed or load.introduction == 1)
    return Stiffness(
        source="fem",
        area=result.area,
        bolt_compliance=bolt,
        part_compliance=result.part_compliance,
        load_factor=factor,
        warnings=warnings,
        model=result.model,
        lift_off=result.lift_off,
        carrying_areas=result.carrying_areas,
        response=response if follows_model else None,
        moments=moments if follows_model and not joint.is_round else None,
        bent_parts=bent_parts if follows_model and not joint.is_round else None,
    )
