"""HTML from Jinja templates, which escape every value that is not marked as safe."""

import functools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jinja2 import Environment


def render(template: str, **values: object) -> str:
    """Fill a template, named by its path in `boltcone/output`."""
    return _environment().get_template(template).render(values)


@functools.cache
def _environment() -> "Environment":
    import jinja2  # late, since most commands write no HTML

    return jinja2.Environment(
        loader=jinja2.PackageLoader("boltcone.output", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
