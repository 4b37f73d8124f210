"""Signs that a DXF drawing is not full size."""

import math
import re
from collections.abc import Sequence

from ezdxf.lldxf.const import DXFError

from boltcone.files.sections.dxf_blocks import Placed
from boltcone.files.sections.section import Unit

TEXTS = ("TEXT", "MTEXT", "ATTRIB")
DIMENSIONS = ("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION")
_LINEAR = (0, 1)  # a DIMENSION's types
_NUMBER = r"\d+(?:[.,]\d+)?"
_TYPED_LENGTH = re.compile(rf"(?i)(%%c|[Ø⌀])? *({_NUMBER})")
_STATED_SCALE = re.compile(rf"(?i)(?:scale|ma(?:ss|ß)stab|[ée]chelle|\bM)\W*({_NUMBER}) *: *({_NUMBER})")
_ROUNDING = 0.02
_NO_MACHINE_SCALE = 100  # left over from a builder's template


def scale_warnings(entities: Sequence[Placed], unit: Unit) -> list[str]:
    """A warning if the dimensions, or for lack of them a note, disagree with the lengths as drawn."""
    dimensions = [each for each in entities if each.kind == "DIMENSION" and each.entity.dimtype in _LINEAR]
    for placed in dimensions:
        factor = _shown_over_drawn(placed)
        # Dimensions may be in mm or inches, whatever the drawing's unit.
        honest = (1, unit.millimetres, unit.millimetres / 25.4)
        if factor < _NO_MACHINE_SCALE and not any(math.isclose(factor, each, rel_tol=_ROUNDING) for each in honest):
            return [_warning(f"a dimension shows {factor:.4g} times the length that is drawn", factor, unit)]
    for placed in () if dimensions else entities:
        if placed.kind in TEXTS and (match := _STATED_SCALE.search(placed.entity.plain_text())):
            drawn, true = map(_number, match.groups())
            if drawn and true and drawn != true:
                return [_warning(f"a note says '{match[0]}'", true / drawn, unit)]
    return []


def _shown_over_drawn(placed: Placed) -> float:
    dimension = placed.entity
    try:
        factor = abs(float(dimension.override().get("dimlfac", 1) or 1))
        typed = _TYPED_LENGTH.fullmatch(dimension.dxf.text.strip())
        if typed and (drawn := dimension.get_measurement()):
            factor = _number(typed[2]) / float(drawn)
            if typed[1] and math.isclose(factor, 2, rel_tol=_ROUNDING):  # a diameter, measured from the axis
                factor = 1
    except (DXFError, ArithmeticError, AttributeError, TypeError):  # a damaged dimension says nothing
        return 1.0
    return factor / float(placed.matrix.ux.magnitude or 1)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _warning(sign: str, factor: float, unit: Unit) -> str:
    return (
        f'{sign}, but the lines are read as full size; confirm that with unit = "{unit.millimetres:g} mm", '
        f'or scale them with "{factor * unit.millimetres:.6g} mm"'
    )
