"""The `[fem]` table: its keys, and the model that they choose."""

from typing import Any, get_args

from analytic import limits
from analytic.joint import Bearing, Interface
from boltcone.files import fields
from boltcone.files.fields import (
    Table,
    choice,
    length,
    number,
)
from boltcone.files.quantities import Kind

_FRICTIONLESS = {"frictionless": "contact"}


def _read_interfaces(value: Any) -> str | tuple[str, ...]:
    read = fields.choice_reader(get_args(Interface), _FRICTIONLESS)
    return tuple(map(read, value)) if isinstance(value, list | tuple) else read(value)


_INTERFACE_SCHEMA = {"enum": [*get_args(Interface), *_FRICTIONLESS]}


class FemTable(Table):
    """The finite element model."""

    bearing: str | None = choice("How the bolt presses on the parts", get_args(Bearing))
    interfaces: str | tuple[str, ...] | None = fields.key(
        '"contact", "stuck" or "bonded": one word for all interfaces between parts, or a list',
        _read_interfaces,
        {"anyOf": [_INTERFACE_SCHEMA, {"type": "array", "items": _INTERFACE_SCHEMA}]},
    )
    under_head: str | None = choice("The interface under the head", get_args(Interface), _FRICTIONLESS)
    under_nut: str | None = choice("The interface under the nut", get_args(Interface), _FRICTIONLESS)
    thread_diameter: float | None = length("Of the smooth cylinder that stands for the thread")
    tolerance: float | None = number(
        "The relative error allowed in the compliances",
        Kind.RATIO,
        limits.FINEST_TOLERANCE,
        limits.COARSEST_TOLERANCE,
    )
