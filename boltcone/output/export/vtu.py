"""Displacements and stresses as a VTK unstructured grid. meshio's writer would drop the format version."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.formulas.stiffness import State
from boltcone.output.export import FORMAT
from boltcone.output.export.deck_mesh import anticlockwise, upright
from boltcone.output.export.labels import STAMP
from fem.arrays import Array, Indices
from fem.results.field import STRESSES, Field

_TYPES = {3: 5, 6: 13, 8: 12}  # triangle, wedge and hexahedron, by the number of points


def vtu(field: Field) -> str:
    """The whole text of the file."""
    points = upright(field.points)
    # Turning the axis over changes the sign of the shear stress, and of no other.
    stresses = {name: own * (-1 if name == "shear" else 1) for name, own in zip(STRESSES, field.stress.T, strict=True)}
    on_points = {
        "displacement": _in_space(upright(field.displacement)),
        **{f"stress_{name}": values for name, values in stresses.items()},
        "von_mises": field.von_mises,
    }
    return vtu_text(
        _in_space(points),
        [anticlockwise(points, field.triangles)],
        field.region_of_point,
        on_points,
        state_facts(field.state, field.bolt_force),
        ("x is the radius, and y points to the head.", field.stiffness.model),
    )


def state_facts(state: State, bolt_force: float) -> dict[str, float]:
    """The field data of every file."""
    return {
        "boltcone_format": FORMAT,
        "preload": state.preload,
        "load": state.load,
        "temperature_change": state.warming.parts,
        "bolt_temperature_change": state.warming.bolt,
        "bolt_force": bolt_force,
    }


def vtu_text(
    points: Array,
    blocks: Sequence[Indices],
    body_of_point: Indices,
    on_points: Mapping[str, Array],
    facts: Mapping[str, float],
    notes: tuple[str, str],
) -> str:
    """Of blocks of linear cells of one kind each. The notes are on the axes, and the model's name."""
    sizes = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
    lines = [
        '<?xml version="1.0"?>',
        f"<!-- {STAMP}. Units are mm, N, MPa and K. {notes[0]} -->",
        f"<!-- Model: {notes[1]}. -->",
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
        "<UnstructuredGrid>",
        "<FieldData>",
        *(_array(name, np.array([value])) for name, value in facts.items()),
        "</FieldData>",
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(sizes)}">',
        f"<Points>{_array('points', points)}</Points>",
        "<Cells>",
        _array("connectivity", np.concatenate([block.ravel() for block in blocks])),
        _array("offsets", sizes.cumsum()),
        _array("types", np.array([_TYPES[size] for size in sizes.tolist()], dtype=np.uint8)),
        "</Cells>",
        '<PointData Scalars="stress_axial" Vectors="displacement">',
        *(_array(name, values) for name, values in on_points.items()),
        "</PointData>",
        f"<CellData>{_array('body', body_of_point[np.concatenate([block[:, 0] for block in blocks])] + 1)}</CellData>",
        "</Piece>",
        "</UnstructuredGrid>",
        "</VTKFile>",
    ]
    return "\n".join(lines) + "\n"


def _in_space(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.column_stack([vectors, np.zeros(len(vectors))])


def _array(name: str, values: NDArray[Any]) -> str:
    kind = {"f": "Float64", "i": "Int64", "u": "UInt8"}[values.dtype.kind]
    shape = f'NumberOfTuples="{len(values)}"' + (f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else "")
    numbers = " ".join(f"{value:.12g}" for value in values.ravel().tolist())
    return f'<DataArray type="{kind}" Name="{name}" {shape} format="ascii">\n{numbers}\n</DataArray>'
