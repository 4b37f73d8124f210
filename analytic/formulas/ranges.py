"""Conditions on a joint. Each gives the reason why the joint breaks it, or an empty string."""

from collections.abc import Callable

from analytic.joint import Joint

Condition = Callable[[Joint], str]


def plain(joint: Joint) -> str:
    """Every clamped part is a plain ring."""
    clamped = joint.parts[:-1] if joint.bolt.is_tapped else joint.parts
    return "" if all(part.is_plain for part in clamped) else "a part is not a plain ring"


def through(joint: Joint) -> str:
    """The bolt has a nut."""
    return "the joint is tapped" if joint.bolt.is_tapped else ""


def one_material(joint: Joint) -> str:
    """All layers have one modulus."""
    return "the layers differ in material" if len({layer.material.modulus for layer in joint.layers}) > 1 else ""


def one_diameter(joint: Joint) -> str:
    """All layers have one outer diameter, or are all too wide for it to matter."""
    counted = {min(layer.outer_diameter, 3 * joint.bolt.bearing_diameter) for layer in joint.layers}
    return "the layers differ in diameter" if len(counted) > 1 else ""


def holds_cone(slope: float) -> Condition:
    """The cones of this slope stay inside every layer."""

    def condition(joint: Joint) -> str:
        top = 0.0
        for layer in joint.layers:
            widest = min(top + layer.thickness, joint.grip - top, joint.grip / 2)
            if layer.outer_diameter < joint.bolt.bearing_diameter + 2 * slope * widest:
                return "the parts are narrower than the cone"
            top += layer.thickness
        return ""

    return condition


def between(symbol: str, low: float, high: float, values: Callable[[Joint], list[float]]) -> Condition:
    """Some ratios of the joint lie in a range."""

    def condition(joint: Joint) -> str:
        for value in values(joint):
            if not low * (1 - 1e-9) <= value <= high * (1 + 1e-9):
                return f"{symbol} = {value:.3g} is not within {low:g} to {high:g}"
        return ""

    return condition


def modulus_ratios(joint: Joint) -> list[float]:
    """E_part/E_bolt of each layer."""
    return [layer.material.modulus / joint.bolt.material.modulus for layer in joint.layers]
