"""Opening the blocks of a DXF drawing.

The blocks' matrices are multiplied here. ezdxf's own way transforms each inner INSERT, which cannot hold the result
where a turned block lies within a stretched one.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ezdxf.math import Matrix44

from analytic.errors import InputError
from boltcone.files.sections.loops import MOST_EDGES

_DEEPEST_BLOCK = 20
_HATCH_BLOCK = re.compile(r"(?i)\*X\d*")  # how R12 stores a hatch


class Placed(NamedTuple):
    """An entity, with what it inherits from the blocks around it."""

    entity: Any
    kind: str
    matrix: Any
    layer: str
    linetype: str
    is_hatching: bool


def placed_entities(document: Any) -> Iterator[Placed]:
    """Every entity that model space shows."""
    layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
    space = Placed(None, "", Matrix44(), "0", "", False)
    for count, placed in enumerate(_opened(document.modelspace(), space, layers, 0)):
        if count > MOST_EDGES:
            raise InputError(
                f"the drawing has more than the limit of {MOST_EDGES:,} entities; export the section alone"
            )
        if placed:
            yield placed


def _opened(entities: Iterable[Any], outer: Placed, layers: dict[str, Any], depth: int) -> Iterator[Placed | None]:
    """None stands for each entity that is skipped, so that all can be counted."""
    for entity in entities:
        kind, name = entity.dxftype(), _attribute(entity, "layer", "0")
        name = outer.layer if name == "0" else name
        layer = layers.get(name.casefold())
        # A layer that is off hides only its own members of a block; a frozen one hides all.
        is_hidden = layer is not None and (layer.is_frozen() or (layer.is_off() and kind != "INSERT"))
        if is_hidden or _attribute(entity, "invisible", 0):
            yield None
            continue
        linetype = _attribute(entity, "linetype", "BYLAYER")
        inherited = {"BYLAYER": "" if layer is None else layer.dxf.linetype, "BYBLOCK": outer.linetype}
        placed = Placed(entity, kind, outer.matrix, name, inherited.get(linetype.upper(), linetype), outer.is_hatching)
        if kind != "INSERT":
            yield placed
            continue
        yield from (placed._replace(entity=text, kind="ATTRIB") for text in entity.attribs)
        block = _block_of(entity, depth)
        is_hatching = outer.is_hatching or bool(_HATCH_BLOCK.fullmatch(entity.dxf.name))
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield None
            inner = placed._replace(matrix=copy.matrix44() @ outer.matrix, is_hatching=is_hatching)
            yield from _opened(block, inner, layers, depth + 1)


def _attribute(entity: Any, name: str, default: Any) -> Any:
    if entity.dxf.is_supported(name):
        return entity.dxf.get(name, default)
    # An entity that ezdxf does not know still has a layer, by which it can be left out.
    known = entity.graphic_properties() if hasattr(entity, "graphic_properties") else {}
    return known.get(name, default)


def _block_of(insert: Any, depth: int) -> Any:
    block = insert.block()
    if block is None:
        fault = "is not defined in this file"
    elif block.block.is_xref or block.block.is_xref_overlay:
        fault = "refers to another file; bind it, or freeze its layer"
    elif insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
        fault = "is clipped; explode and trim it"
    elif depth > _DEEPEST_BLOCK:
        fault = "is repeated within itself"
    elif insert.mcount > MOST_EDGES:
        fault = f"is repeated more than the limit of {MOST_EDGES:,} times"
    else:
        return block
    raise InputError(f"the block '{insert.dxf.name}' {fault}")
