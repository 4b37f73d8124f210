"""`case-c-pressure-bonded` at 0.1 % with an error estimate, against NGSolve.

Both sides mesh, and solve at orders 3 and 4, on one thread in a warm process. NGSolve gets its best set-up with
hindsight: of a range of meshes, graded or geometrically refined toward the two bearing edges, the fastest one
on which both the step between the orders and the true error are within 0.1 %. That search is not timed.
boltcone runs at its defaults, without knowing the answer, and its estimate carries a safety factor as well.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from analytic.joint import Joint
from benchmarks.figures import Figure, Unavailable, at_most, duration
from benchmarks.references import ACCURACY, error_of, reference_joint
from benchmarks.timing import best_times
from fem.results.stiffness import solve_stiffness

try:
    import ngsolve as ng  # type: ignore[import-untyped]
    from netgen.geom2d import SplineGeometry  # type: ignore[import-untyped]
except ImportError:
    raise Unavailable("needs NGSolve: pip install ngsolve") from None

NAME = "case-c-pressure-bonded"
_FINALISTS = 5


@dataclass(frozen=True)
class Meshing:
    """How Netgen refines the bearing edges."""

    corner_size: float
    grading: float
    geometric_levels: int


def run() -> Iterator[Figure]:
    """boltcone's time over NGSolve's."""
    ng.SetNumThreads(1)
    ng.ngsglobals.msg_level = 0
    joint = reference_joint(NAME)
    meshing = _cheapest(joint)
    ours, theirs = best_times([partial(solve_stiffness, joint), partial(_solve, joint, meshing)], 40)
    result, (coarse, fine) = solve_stiffness(joint), _solve(joint, meshing)
    details = (
        f"boltcone {duration(ours)}, error {error_of(NAME, vars(result)):.3%}, estimate {result.error_estimate:.3%}; "
        f"NGSolve {ng.__version__} {duration(theirs)}, error {_error(fine):.3%}, step {abs(coarse / fine - 1):.3%}"
    )
    yield at_most(f"`{NAME}`: time over NGSolve's", ours / theirs, 1, details)


def _error(compliance: float) -> float:
    return error_of(NAME, {"part_compliance": compliance})


def _cheapest(joint: Joint) -> Meshing:
    accurate = []
    for settings in product((30, 4, 2, 1, 0.5, 0.25), (0.3, 0.6, 0.9), (0, 1, 2)):
        coarse, fine = _solve(joint, Meshing(*settings))
        if max(_error(fine), abs(coarse / fine - 1)) <= ACCURACY:
            accurate.append(Meshing(*settings))
    for repeats in (2, 10):
        times = best_times([partial(_solve, joint, meshing) for meshing in accurate], repeats)
        accurate = sorted(accurate, key=dict(zip(accurate, times, strict=True)).__getitem__)[:_FINALISTS]
    return accurate[0]


def _solve(joint: Joint, meshing: Meshing) -> list[float]:
    """δ_p at orders 3 and 4."""
    mesh = _mesh(joint, meshing)
    return [_compliance(joint, mesh, order) for order in (3, 4)]


def _mesh(joint: Joint, meshing: Meshing) -> Any:
    part, grip = joint.parts[0], joint.grip
    bore, edge, rim = part.hole_diameter / 2, joint.bolt.bearing_diameter / 2, part.outer_diameter / 2
    geometry = SplineGeometry()
    points = [
        geometry.AppendPoint(x, y, **({"maxh": meshing.corner_size, "hpref": 1} if x == edge else {}))
        for x, y in ((bore, 0), (edge, 0), (rim, 0), (rim, grip), (edge, grip), (bore, grip))
    ]
    for index, name in enumerate(("nut", "free", "free", "free", "head", "free")):
        geometry.Append(["line", points[index], points[(index + 1) % len(points)]], bc=name)
    mesh = ng.Mesh(geometry.GenerateMesh(grading=meshing.grading))
    if meshing.geometric_levels:
        mesh.RefineHP(meshing.geometric_levels, factor=0.2)
    return mesh


def _compliance(joint: Joint, mesh: Any, order: int) -> float:
    """The work of a unit force, spread over both bearing faces."""
    material, radius = joint.parts[0].material, ng.x
    shear = material.modulus / (2 * (1 + material.poisson))
    lame = 2 * shear * material.poisson / (1 - 2 * material.poisson)
    space = ng.VectorH1(mesh, order=order)
    trial, test = space.TnT()

    def strain(displacement: Any) -> Any:
        gradient = ng.Grad(displacement)
        return ng.CF((gradient[0, 0], gradient[1, 1], displacement[0] / radius, gradient[0, 1] + gradient[1, 0]))

    rows = [[lame + 2 * shear * (i == j) for j in range(3)] + [0] for i in range(3)] + [[0, 0, 0, shear]]
    elasticity = ng.CF(tuple(2 * math.pi * entry for row in rows for entry in row), dims=(4, 4))
    energy = (radius * ng.InnerProduct(elasticity * strain(trial), strain(test))).Compile()
    stiffness = ng.BilinearForm(energy * ng.dx, symmetric=True, condense=True).Assemble()
    pressure = 2 * math.pi * radius / joint.stack.head.area * test[1]
    force = ng.LinearForm(pressure * ng.ds("nut") - pressure * ng.ds("head")).Assemble().vec
    free = space.FreeDofs(coupling=True)
    free.Clear(space.Range(1).start)  # one axial unknown holds the body
    # No force acts inside an element, so the condensed solution alone gives the work.
    displacement = force.CreateVector()
    displacement.data = stiffness.mat.Inverse(free, inverse="sparsecholesky") * force
    return float(ng.InnerProduct(force, displacement))
