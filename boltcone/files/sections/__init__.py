"""One part's section from a DXF drawing, a gmsh .geo file or a 2D mesh.

In a file x is the radius and y points up. The readers raise errors in the file's own coordinates.
"""

from pathlib import Path

from analytic import limits
from analytic.errors import InputError
from analytic.joint.outline import Outline
from boltcone.files.quantities import Kind, is_unit, quantity
from boltcone.files.text import AnyPath, open_binary

__all__ = ["read_section"]


def read_section(path: AnyPath, unit: str | None = None) -> Outline:
    """The section as (radius, depth) points in mm. `unit` serves a file that states none; default mm."""
    path = Path(path)
    with open_binary(path, limits.DATA_FILE_BYTES) as stream:
        is_empty = not stream.read(1)
    try:
        if is_empty:
            raise InputError("the file is empty")
        return _read(path, None if unit is None else _millimetres_per(unit))
    except InputError as error:
        raise InputError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None


def _millimetres_per(unit: str) -> float:
    if not is_unit(unit):
        raise InputError(f'the unit \'{unit}\' is unknown; give a length such as "mm" or "in"')
    return quantity(f"1 {unit}", Kind.LENGTH)


def _read(path: Path, scale: float | None) -> Outline:
    suffix = path.suffix.lower()
    if suffix == ".dxf":
        from boltcone.files.sections.dxf import read_dxf

        return read_dxf(path, scale)
    if suffix == ".geo":
        from boltcone.files.sections.geo import read_geo

        return read_geo(path, scale or 1.0)
    from boltcone.files.sections.mesh import read_mesh

    return read_mesh(path, scale or 1.0)
