"""The material of the bolt or of a part: its keys, and standard data wherever the file is silent."""

from dataclasses import replace
from typing import Any

from analytic import standards
from analytic.joint.material import MOST_POISSON, Material
from boltcone.files.fields import (
    Table,
    number,
    text,
)
from boltcone.files.quantities import Kind
from boltcone.files.reader import Values


class MaterialKeys(Table):
    """What bolt and parts share."""

    material: str | None = text("A named material; steel unless E is given", standards.material)
    modulus: float | None = number("Young's modulus", Kind.STRESS, 0.1, 2e6, alias="E")
    poisson: float | None = number("Poisson's ratio", Kind.RATIO, 0, MOST_POISSON)
    expansion: float | None = number("Thermal expansion", Kind.EXPANSION, -1e-3, 1e-3)


class PartMaterialKeys(MaterialKeys):
    """What a part has besides."""


_GIGAPASCALS = (25, 700)  # the moduli of solids in GPa; in MPa they would be a rubber's or a soft gasket's
_RUBBERY = 0.45


def build_material(table: Values[Any], is_bolt: bool = False) -> Material:
    """A body known only by its modulus gets no expansion, which steel's would silently get wrong."""
    name = table.take("material", "" if table.given.modulus else "steel")
    known = standards.material(name or "steel")
    modulus = table.take("modulus", known.modulus)
    poisson = table.take("poisson", known.poisson)
    if table.bare("E") and _GIGAPASCALS[0] <= modulus <= _GIGAPASCALS[1] and (is_bolt or poisson < _RUBBERY):
        table.warn(
            "E",
            f'= {modulus:g} is read as MPa. If you meant GPa, write "{modulus:g} GPa"; if not, "{modulus:g} MPa"',
        )
    steel_like = is_bolt and abs(modulus / known.modulus - 1) < 0.035
    material = Material(
        modulus,
        poisson,
        table.take("expansion", known.expansion if name or steel_like else None),
        name=known.name if name else "",
    )
    if is_bolt:
        return material
    return replace(material, **table.take_all(("limiting_pressure", "tensile_strength"), known))
