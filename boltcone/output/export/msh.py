"""The quadratic mesh in gmsh's format 2.2, which the most programs read."""

from boltcone.output.export.deck_mesh import anticlockwise, upright
from boltcone.output.export.labels import STAMP, body_names
from fem.axisymmetric.space import Space

_SIX_NODE_TRIANGLE = 9


def msh(space: Space) -> str:
    """The whole text of the file, with a physical surface for each body."""
    points = upright(space.points)
    names = [f'2 {tag} "{name}"' for tag, name in enumerate(body_names(space.bodies.section), start=1)]
    nodes = [f"{tag} {x!r} {y!r} 0" for tag, (x, y) in enumerate(points.tolist(), start=1)]
    bodies, triangles = space.bodies.mesh.regions + 1, anticlockwise(points, space.nodes) + 1
    elements = [
        " ".join(map(str, (tag, _SIX_NODE_TRIANGLE, 2, bodies[index], bodies[index], *triangles[index])))
        for tag, index in enumerate(bodies.argsort(kind="stable"), start=1)
    ]
    sections = {
        "MeshFormat": ["2.2 0 8"],
        "Comments": [f"{STAMP}. Lengths are in mm. x is the radius, and y points to the head."],
        "PhysicalNames": [str(len(names)), *names],
        "Nodes": [str(len(nodes)), *nodes],
        "Elements": [str(len(elements)), *elements],
    }
    return "".join("\n".join([f"${name}", *lines, f"$End{name}\n"]) for name, lines in sections.items())
