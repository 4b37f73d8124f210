"""Displacements and stresses as a VTK unstructured grid. meshio's writer would drop the format version."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from boltcone.output.export import FORMAT
from boltcone.output.export.deck_mesh import anticlockwise, upright
from boltcone.output.export.labels import STAMP
from fem.results.field import STRESSES, Field

_TRIANGLE = 5


def vtu(field: Field) -> str:
    """The whole text of the file."""
    points, count = upright(field.points), len(field.triangles)
    facts = {
        "boltcone_format": FORMAT,
        "preload": field.state.preload,
        "load": field.state.load,
        "temperature_change": field.state.warming.parts,
        "bolt_temperature_change": field.state.warming.bolt,
        "bolt_force": field.bolt_force,
    }
    # Turning the axis over changes the sign of the shear stress, and of no other.
    stresses = {name: own * (-1 if name == "shear" else 1) for name, own in zip(STRESSES, field.stress.T, strict=True)}
    lines = [
        '<?xml version="1.0"?>',
        f"<!-- {STAMP}. Units are mm, N, MPa and K. x is the radius, and y points to the head. -->",
        f"<!-- Model: {field.stiffness.model}. -->",
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
        "<UnstructuredGrid>",
        "<FieldData>",
        *(_array(name, np.array([value])) for name, value in facts.items()),
        "</FieldData>",
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}">',
        f"<Points>{_array('points', _in_space(points))}</Points>",
        "<Cells>",
        _array("connectivity", anticlockwise(points, field.triangles).ravel()),
        _array("offsets", 3 * np.arange(1, count + 1)),
        _array("types", np.full(count, _TRIANGLE, dtype=np.uint8)),
        "</Cells>",
        '<PointData Scalars="stress_axial" Vectors="displacement">',
        _array("displacement", _in_space(upright(field.displacement))),
        *(_array(f"stress_{name}", values) for name, values in stresses.items()),
        _array("von_mises", field.von_mises),
        "</PointData>",
        f"<CellData>{_array('body', field.region_of_point[field.triangles[:, 0]] + 1)}</CellData>",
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
