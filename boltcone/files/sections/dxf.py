"""The lines, centre lines and hatches in a DXF file's model space."""

import io
import logging
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf import filemanagement

from analytic import limits
from analytic.errors import InputError, suggestion
from boltcone.files.sections.drawing import Drawing
from boltcone.files.sections.dxf_blocks import Placed, placed_entities
from boltcone.files.sections.dxf_curves import CURVES, curves_of, hatched_area
from boltcone.files.sections.dxf_scale import DIMENSIONS, TEXTS, scale_warnings
from boltcone.files.sections.edges import ROUND_OFF, Edge, edges_along, in_plane, rows, size_of
from boltcone.files.sections.loops import MOST_EDGES
from boltcone.files.sections.section import Unit
from boltcone.files.text import read_bytes, read_lines

# ezdxf logs what it repairs, and with no handler Python would print that.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_UNITS = {  # by $INSUNITS
    1: Unit("inches", 25.4),
    2: Unit("feet", 304.8),
    4: Unit("mm", 1.0),
    5: Unit("centimetres", 10.0),
    6: Unit("metres", 1000.0),
    8: Unit("microinches", 25.4e-6),
    9: Unit("mils", 0.0254),
    13: Unit("micrometres", 0.001),
    14: Unit("decimetres", 100.0),
}
_ANNOTATIONS = {
    *TEXTS,
    *DIMENSIONS,
    *("ATTDEF", "ACAD_TABLE", "TOLERANCE", "LEADER", "MLEADER", "MULTILEADER"),
    *("SOLID", "POINT", "IMAGE", "WIPEOUT", "OLE2FRAME", "VIEWPORT"),
}
_LAYER_MEANS = {
    meaning: re.compile(rf"(?i)(?<![a-z])({words})(?![a-z])")
    for meaning, words in {
        "centre": r"cent(er|re)[ _-]?(lines?|marks?)|cent(er|re)s?(?![ _-]*[a-z])|cl|axis|axes|achsen?|mittellinien?",
        "hatch": "hatch(ing|es)?|schraffur(en)?",
        "annotation": "dims?|dimensions?|bema(ss|ß)ung|defpoints|text|notes?|title(block)?|border|schriftfeld",
    }.items()
}
_CHAIN_LINE = re.compile(r"(?i)cent(er|re)|dash_?dot|chain|mitte|strichpunkt|axis|iso(04|08|10)w")
_DASHED_LINE = re.compile(r"(?i)hidden|dash|dot|phantom|divide|verdeckt|strich|iso\d\dw")
_MOST_RECORDS = 4 * MOST_EDGES  # ezdxf takes 0.1 ms and 2 kB for each
_MOST_SAMPLES = 1_000_000


def read_dxf(path: Path, unit: Unit | None, layers: Sequence[str] = ()) -> Drawing:
    """What is visible in it. `unit` overrules the stated one; lines come from `layers` alone, if any are named."""
    try:
        document, unit_code = _load(path)
        entities = list(placed_entities(document))
        drawing = _with_unit(unit_code, unit)
        _fill(drawing, entities, _chosen(layers, entities))
        if not drawing.lines:
            _refuse_paper_space(document)
        if not re.search(r"\d", drawing.unit.name):  # a length such as "0.5 mm" settles the scale
            drawing.warnings += scale_warnings(entities, drawing.unit)
    except InputError:
        raise
    except MemoryError:
        raise InputError("there is not enough memory to read it; export the section alone") from None
    except Exception as error:  # a damaged file fails anywhere in ezdxf, and in any way
        raise InputError(f"not a readable DXF file: {str(error).strip() or 'it ends too early'}") from None
    return drawing


def _load(path: Path) -> tuple[Any, int]:
    content = read_bytes(path, limits.DATA_FILE_BYTES)
    if re.match(rb"AC10\d\d", content):
        raise InputError("this is a DWG file under another name; export the drawing as a DXF")
    if content.startswith(b"AutoCAD Binary DXF"):
        _refuse_too_many(len(re.findall(rb"\0(?:LINE|ARC|VERTEX|LWPOLYLINE|POINT|TEXT|INSERT)\0", content)))
        document, states_unit = filemanagement.readfile(path), b"$INSUNITS" in content
    else:
        text = "\n".join(map(str.rstrip, read_lines(path, limits.DATA_FILE_BYTES))).strip() + "\n"
        _refuse_too_many(len(re.findall(r"\n *0\n[A-Z]", text)))
        _refuse_too_many(len(re.findall(r"\n *10\n", text)) // 2)  # points, which one polyline may hold in any number
        if len(re.findall(r"SECTION\n *2\nENTITIES\n", text)) > 1:  # ezdxf would keep one
            raise InputError("it has more than one ENTITIES section; save it again from a CAD program")
        document, states_unit = filemanagement.read(io.StringIO(text)), "$INSUNITS" in text
    # ezdxf gives a file without a header one that says metres.
    return document, document.header.get("$INSUNITS", 0) if states_unit else 0


def _refuse_too_many(records: int) -> None:
    if records > _MOST_RECORDS:
        raise InputError(f"the drawing has more than the limit of {MOST_EDGES:,} entities; export the section alone")


def _with_unit(code: int, given: Unit | None) -> Drawing:
    stated = _UNITS.get(code)
    if code and not (stated or given):
        raise InputError(f"the drawing's unit ($INSUNITS = {code}) is no unit for a machine part; give `unit`")
    drawing = Drawing(given or stated or Unit())
    if given and stated and not math.isclose(given.millimetres, stated.millimetres):
        drawing.warnings.append(f'the drawing states that it is in {stated.name}; unit = "{given.name}" overrules that')
    return drawing


def _chosen(layers: Sequence[str], entities: Sequence[Placed]) -> set[str]:
    drawn = {each.layer.casefold(): each.layer for each in entities if each.kind in CURVES}
    for layer in layers:
        if drawn and layer.casefold() not in drawn:
            raise InputError(f"no visible line is on the layer '{layer}'; {suggestion(layer, drawn.values())}")
    return {layer.casefold() for layer in layers}


def _meaning(placed: Placed, chosen: set[str]) -> str:
    """What the drafter meant by a line, from its block, its line type and the name of its layer."""
    if placed.is_hatching:
        return "hatch"
    if _CHAIN_LINE.search(placed.linetype):
        return "centre"
    if placed.layer.casefold() not in chosen:
        for meaning, pattern in _LAYER_MEANS.items():
            if pattern.search(placed.layer):
                return meaning
        if chosen:
            return "unchosen"
    return "hidden" if _DASHED_LINE.search(placed.linetype) else "line"


def _fill(drawing: Drawing, entities: Sequence[Placed], chosen: set[str]) -> None:
    drawing.is_filtered = bool(chosen)
    meanings = [_meaning(each, chosen) for each in entities]
    if not any(meaning == "line" and each.kind in CURVES for each, meaning in zip(entities, meanings, strict=True)):
        meanings = [meaning if meaning == "unchosen" else "line" for meaning in meanings]  # the styles mean nothing
    curves: list[tuple[Placed, str, Any]] = []
    samples = 0
    for placed, meaning in zip(entities, meanings, strict=True):
        if placed.kind in ("HATCH", "MPOLYGON"):
            areas = hatched_area(placed)
            drawing.hatches += areas
            samples += int(shapely.get_num_coordinates(areas).sum()) if areas else 0
            _refuse_too_detailed(len(drawing.hatches), samples)
        elif placed.kind in ("XLINE", "RAY"):
            start, step = placed.entity.dxf.start, placed.entity.dxf.unit_vector
            ends = (complex(point.x, point.y) for point in placed.matrix.transform_vertices([start, start + step]))
            kept = drawing.endless_centre_lines if meaning == "centre" else drawing.construction_lines
            kept.append(Edge(next(ends), next(ends)))
        elif placed.kind not in _ANNOTATIONS and meaning != "unchosen":
            if placed.kind == "CIRCLE" and meaning == "line":
                centre = placed.matrix.transform(placed.entity.ocs().to_wcs(placed.entity.dxf.center))
                drawing.circles.append(complex(centre.x, centre.y))
            for points in curves_of(placed):
                curves.append((placed, meaning, points))
                samples += len(points)
                _refuse_too_detailed(len(curves), samples)
    _sort_edges(drawing, curves)


def _refuse_too_detailed(pieces: int, samples: int) -> None:
    if pieces > MOST_EDGES or samples > _MOST_SAMPLES:
        raise InputError(
            f"the drawing has more than the limit of {MOST_EDGES:,} entities, or of {_MOST_SAMPLES:,} points along "
            "curves and hatches; choose the section's `layer`, or export it alone"
        )


def _sort_edges(drawing: Drawing, curves: Sequence[tuple[Placed, str, Any]]) -> None:
    if not curves:
        return
    points = in_plane(np.concatenate([samples for _, _, samples in curves]))
    pieces = np.split(points, np.cumsum([len(samples) for _, _, samples in curves])[:-1])
    lists = {"line": drawing.lines, "centre": drawing.centre_lines, "hidden": drawing.hidden_lines}
    strokes: dict[int, list[Any]] = {}
    for (_, meaning, _), piece in zip(curves, pieces, strict=True):
        lists.get(meaning, drawing.annotation).extend(edges_along(piece, ROUND_OFF * size_of(piece)))
        if meaning == "hatch" and len(piece) == 2 and piece[0] != piece[1]:
            strokes.setdefault(round(np.angle(piece[1] - piece[0], deg=True)) % 180, []).append(rows(piece))
    drawing.hatches += map(shapely.MultiLineString, strokes.values())
    drawing.layers = sorted({placed.layer for placed, meaning, _ in curves if meaning == "line"})


def _refuse_paper_space(document: Any) -> None:
    for layout in document.layouts:
        if layout.is_any_paperspace and any(entity.dxftype() in (*CURVES, "INSERT") for entity in layout):
            raise InputError(
                f"the lines are in paper space, on the layout '{layout.name}', where their scale is unknown; "
                "move them to model space (in AutoCAD: CHSPACE, or EXPORTLAYOUT)"
            )
