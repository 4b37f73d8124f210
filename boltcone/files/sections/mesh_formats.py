"""Giving each mesh format to the reader that loses least of it, and refusing by name what that would still lose."""

import re
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from analytic.errors import InputError
from boltcone.files.sections.abaqus import read_deck
from boltcone.files.sections.isolation import run_reader

Arrays = dict[str, NDArray[Any]]

_NASTRAN = (".bdf", ".nas", ".fem")
_NASTRAN_READ = ("CTRIA3", "CTRIAR", "CTRIA6", "CTRIAX6", "CQUAD4", "CQUADR", "CQUAD8", "CQUAD9", "CSHEAR")
_NASTRAN_SOLIDS = ("CTETRA", "CPYRA", "CPYRAM", "CPENTA", "CHEXA")
_NASTRAN_SHAPES = re.compile(
    r"(?im)^ *(C(?:TRI|TRAX|QUA|QPS|TPS|PLST|SHEAR|CONE|AXI|TAXI|QAXI|TETRA|PYRA|PENTA|HEXA)[A-Z]*\d?\*?"
    r"|INCLUDE|GRDSET|BEGIN +(?:SUPER|MODULE)|=)"
)


def mesh_arrays(source: Path | bytes, suffix: str) -> Arrays:
    """The "points", any "warnings", and blocks of cells whose names start with their kind, as meshio spells it."""
    if isinstance(source, Path):
        return _run("meshio", source, suffix)
    if suffix == ".inp":
        return read_deck(source.decode())
    if suffix == ".msh" and source.startswith(b"$"):
        return _gmsh_arrays(source)
    if suffix in (".vtk", ".vtu", ".vtp"):
        return _vtk_arrays(source, suffix)
    if suffix in _NASTRAN:
        return _nastran_arrays(source.decode(errors="replace"), suffix)
    if suffix in (".dat", ".tec") and len(re.findall(rb"(?im)^ *ZONE\b", source)) > 1:
        raise InputError("it has more than one ZONE, of which meshio reads the first; merge them")
    if suffix == ".mdpa":
        _refuse_renumbered(source)
    if suffix == ".mesh" and len(re.findall(rb"(?m)^ *Vertices\b", source)) > 1:
        raise InputError("it has more than one block of Vertices; merge them")
    return _run("meshio", source, suffix)


def _run(library: str, source: Path | bytes, suffix: str) -> Arrays:
    arrays = run_reader(library, source, suffix)
    if "error" in arrays:
        raise InputError(f"not a .dxf, a .geo or a mesh that {library} can read: {arrays['error']}")
    return arrays


def _gmsh_arrays(content: bytes) -> Arrays:
    content = re.sub(rb"(?s)\A(\$Comments.*?\$EndComments\s*)+", b"", content)
    # gmsh goes by the first line, and would run anything that it does not know as a script.
    header = re.match(rb"\$MeshFormat\s+(\d)[\d.]*[ \t]+(\d)|\$NOD\s", content)
    if not header:
        raise InputError("not a .dxf, a .geo or a mesh that gmsh can read: it does not start with $MeshFormat")
    for block in (b"Nodes", b"Elements"):
        if len(re.findall(rb"(?m)^\$" + block + rb"\s", content)) > 1:
            raise InputError(f"it has more than one ${block.decode()} block; open it in gmsh and save it again")
    if header[2] == b"0":
        content = re.sub(rb"[ \t]*\n\s*", b"\n", content)
    arrays = _run("gmsh", content, ".msh")
    if header[2] == b"0" and b"\n$Elements\n" in content:
        body, end, _ = content.partition(b"\n$Elements\n")[2].partition(b"\n$EndElements")
        stated = sum(map(int, body.partition(b"\n")[0].split()[: 2 if header[1] == b"4" else 1]))
        if not end or body.count(b"\n") != stated:
            raise InputError("its $Elements block is cut short, or holds other lines than its first one counts")
    return arrays


def _vtk_arrays(content: bytes, suffix: str) -> Arrays:
    if suffix != ".vtk":  # text has become UTF-8 by now
        content = re.sub(rb"\A(<\?xml[^>]*?) encoding=[\"'][\w-]*[\"']", rb"\1", content)
    arrays = _run("vtk", content, suffix)
    count = int(arrays.pop("count", 0))
    lists = re.findall(rb'<DataArray(?=[^>]*Name="types")(?=[^>]*"ascii")[^>]*>([^<]*)', content)
    if (listed := sum(len(each.split()) for each in lists)) > count:
        raise InputError(f"it lists {listed} cells, but its NumberOfCells says {count}")
    return arrays


def _nastran_arrays(text: str, suffix: str) -> Arrays:
    bulk = re.split(r"(?im)^ *BEGIN +BULK.*\n", text)  # gmsh writes the bulk data alone
    if len(bulk) > 2:
        raise InputError("it has more than one BEGIN BULK; write the one part into one file")
    cards = re.split(r"(?im)^ENDDATA", bulk[-1])[0].upper().expandtabs(8)
    shapes = _NASTRAN_SHAPES.findall(cards)
    for name in shapes:
        if name not in _NASTRAN_READ + _NASTRAN_SOLIDS:
            raise InputError(f"the card '{name}' cannot be read; write the mesh as plain GRID, CTRIA and CQUAD cards")
    numbers = re.findall(r"(?m)^GRID\*?[ ,]+(\d+)[ ,]", cards)
    if len(set(numbers)) < len(numbers):
        raise InputError("two GRID cards have the same number")
    arrays = _run("meshio", f"BEGIN BULK\n$\n{cards or '$'}\nENDDATA\n".encode(), suffix)
    read = sum(len(cells) for name, cells in arrays.items() if not name.startswith(("points", "line", "vertex")))
    if read != len(shapes):
        raise InputError(f"it has {len(shapes)} element cards, but meshio reads {read}; start each in the first column")
    return arrays


def _refuse_renumbered(content: bytes) -> None:
    """meshio takes the nodes of a Kratos file to be one block, numbered from 1."""
    blocks = re.findall(rb"(?ms)^Begin Nodes[^\n]*\n(.*?)(?:^ *End Nodes|\Z)", content)
    numbers = [int(number) for block in blocks for number in re.findall(rb"(?m)^[ \t]*(\d{1,18})\s", block)]
    if len(blocks) > 1 or numbers != list(range(1, len(numbers) + 1)):
        raise InputError("its nodes are not one block numbered 1, 2, 3 …, which meshio would misplace; renumber them")
