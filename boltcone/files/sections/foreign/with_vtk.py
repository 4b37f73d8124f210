"""The points and cells that VTK finds in its own formats. meshio drops strips, pixels and all pieces but the last."""

import re
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

_STRIP, _PIXEL = 6, 8
_KINDS = {
    **dict.fromkeys((0, 1, 2), "vertex"),
    **dict.fromkeys((3, 4, 21, 35, 68, 75), "line"),
    5: "triangle",
    _STRIP: "triangle",
    7: "polygon",
    _PIXEL: "quad",
    9: "quad",
    22: "triangle6",
    23: "quad8",
    28: "quad9",
    34: "triangle7",
}
_LAGRANGE = {  # by type and nodes; a higher quad orders its sides in another way
    (69, 3): "triangle",
    (69, 6): "triangle6",
    (69, 7): "triangle7",
    (69, 10): "triangle10",
    (69, 15): "triangle15",
    (70, 4): "quad",
    (70, 9): "quad9",
}


def read(path: str) -> dict[str, Any]:
    """Arrays by name, or an error."""
    log: Any = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(log)
    reader: Any = vtkDataSetReader() if path.endswith(".vtk") else vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    found = reader.GetOutputDataObject(0)
    # VTK goes on after a fault, with whatever it has.
    if faults := log.GetOutput().strip():
        return {"error": re.sub(r"^\w+ \(\w+\): ", "", [*faults.splitlines(), ""][1].replace(path, "it")) or faults}
    if found is None or not found.IsA("vtkDataSet") or not found.GetNumberOfCells():
        return {"points": np.zeros((1, 3))}
    grid = found
    if not found.IsA("vtkUnstructuredGrid"):
        joiner: Any = vtkAppendFilter()
        joiner.AddInputData(found)
        joiner.Update()
        grid = joiner.GetOutput()
    as_array: Any = vtk_to_numpy
    nodes, offsets = as_array(grid.GetCells().GetConnectivityArray()), as_array(grid.GetCells().GetOffsetsArray())
    shapes = np.column_stack([[grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())], np.diff(offsets)])
    arrays = {"points": as_array(grid.GetPoints().GetData()).astype(float), "count": np.array(len(shapes))}
    for code, size in np.unique(shapes, axis=0).tolist():
        chosen = np.flatnonzero((shapes == (code, size)).all(axis=1))
        cells = nodes[offsets[chosen, None] + np.arange(size)]
        if code == _STRIP:
            cells = np.lib.stride_tricks.sliding_window_view(cells, 3, axis=1).reshape(-1, 3)
        elif code == _PIXEL:
            cells = cells[:, [0, 1, 3, 2]]
        kind = _KINDS.get(code) or _LAGRANGE.get((code, size)) or grid.GetCell(int(chosen[0])).GetClassName()
        arrays[f"{kind.removeprefix('vtk').lower().replace('voxel', 'hexahedron')} {code} {size}"] = cells
    return arrays
