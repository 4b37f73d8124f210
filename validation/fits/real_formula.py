"""Fits analytic/formulas/fitted_real.toml to the real model, and tries it on other joints.

Run `python -m validation.fits.real_formula`; it takes about ten minutes on two cores. Terms are chosen one at a time,
each being the product of up to four ratios that best explains what is left (orthogonal matching pursuit).
"""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from analytic.formulas.fitted import COEFFICIENTS
from analytic.formulas.fitted_real import TERMS, Proportions, bolt_form, fitted_real, load_factor_form, parts_form
from fem.arrays import Array
from fem.results.stiffness import solve_stiffness
from validation.studies.space import Plates, scattered_real
from validation.tasks.batch import solve_all

Form = Callable[[Any, Array], Array]

_TOLERANCE = 4e-3
_EDGE_WEIGHT = 0.7
_POWER = 5  # weighs the worst joints, since the worst error is what a designer has to allow for


def proportions_of(joints: Sequence[Plates]) -> Proportions:
    """Many joints as arrays."""

    def each(name: str) -> Array:
        return np.array([getattr(plates, name) for plates in joints], dtype=float)

    same = ("hole", "grip", "friction", "pitch", "modulus_ratio", "poisson", "split", "head", "nut", "flats")
    return Proportions(
        outer=each("width") * each("bearing_ratio"),
        bearing=each("bearing_ratio"),
        free_thread=each("free_thread") * each("grip"),
        socket=(each("head") == 1) & (each("flats") > 1),
        **{name: each(name) for name in same},
    )


def model_values(plates: Plates) -> tuple[float, float, float]:
    """What `fitted_real` returns, by finite elements."""
    joint = plates.joint(_TOLERANCE)
    found, diameter = solve_stiffness(joint), joint.bolt.thread.diameter
    assert found.bolt_compliance
    assert found.load_factor
    return found.area / diameter**2, found.bolt_compliance * joint.bolt.material.modulus * diameter, found.load_factor


def fit_formula(joints: Proportions, values: Array, weights: Array) -> dict[str, Any]:
    """The content of the file. Each result is fitted on top of those before it."""
    ratios = joints.ratios
    names = [" ".join(term) for size in range(1, 5) for term in combinations_with_replacement(ratios, size)]
    products = np.array([np.prod([ratios[name] for name in term.split()], axis=0) for term in names]).T

    def pursue(form: Form, start: Sequence[float], target: Array, count: int) -> tuple[dict[str, Any], Array]:
        chosen: list[int] = []
        known, factors = len(start), np.array(start, dtype=float)

        def errors(factors: Array, nudge: float = 0.0) -> Array:
            return np.asarray(
                weights * (form(factors[:known], products[:, chosen] @ factors[known:] + nudge) / target - 1)
            )

        while len(chosen) < count:
            basis = np.zeros((len(target), 0))
            if len(factors):
                solved = least_squares(errors, factors)
                factors, basis = solved.x, np.linalg.qr(solved.jac)[0]
            slopes = products * ((errors(factors, 1e-6) - errors(factors)) / 1e-6)[:, None]
            slopes -= basis @ (basis.T @ slopes)
            gains = (errors(factors) @ slopes) ** 2 / ((slopes**2).sum(axis=0) + 1e-12)
            gains[chosen] = 0
            chosen.append(int(gains.argmax()))
            factors = np.append(factors, 0)
        factors = least_squares(errors, factors).x
        factors = least_squares(lambda x: np.sign(e := 100 * errors(x)) * np.abs(e) ** (_POWER / 2), factors).x.round(4)
        terms = {names[term]: factor for term, factor in zip(chosen, factors[known:].tolist(), strict=True)}
        return {"constants": factors[:known].tolist(), "terms": terms}, (errors(factors) / weights + 1) * target

    fit: dict[str, Any] = {"ranges": {name: [float(own.min()), float(own.max())] for name, own in ratios.items()}}
    fit["parts"], area = pursue(lambda c, z: joints.grip / parts_form(joints, c, z), COEFFICIENTS, values[:, 0], 36)
    fit["bolt"], bolt = pursue(lambda c, z: bolt_form(joints, c, z), (1, 1), values[:, 1], 20)
    parts = joints.grip / area / joints.modulus_ratio
    fit["load_factor"], _ = pursue(lambda _, z: load_factor_form(joints, parts, bolt, z), (), values[:, 2], 28)
    return fit


def as_toml(fit: dict[str, Any]) -> str:
    """The file's text."""
    lines = ["# The terms of `fitted_real`, written by `python -m validation.fits.real_formula`.", "", "[ranges]"]
    lines += [f"{name} = [{low:.4g}, {high:.4g}]" for name, (low, high) in fit["ranges"].items()]
    for result in ("parts", "bolt", "load_factor"):
        lines += ["", f"[{result}]", f"constants = {fit[result]['constants']}", "", f"[{result}.terms]"]
        lines += [f'"{term}" = {factor}' for term, factor in fit[result]["terms"].items()]
    return "\n".join(lines) + "\n"


def main() -> None:
    """Write the file, and print its errors on joints that it has not seen."""
    even = scattered_real(500, 101) + scattered_real(300, 202)
    edges = scattered_real(600, 102, to_edges=0.5) + scattered_real(200, 203, to_edges=0.5)
    weights = np.array([1.0] * len(even) + [_EDGE_WEIGHT] * len(edges))
    fit = fit_formula(proportions_of(even + edges), np.array(solve_all(model_values, even + edges)), weights)
    TERMS.write_text(as_toml(fit), encoding="utf-8")
    trial = scattered_real(300, 303)
    errors = 100 * (np.transpose(fitted_real(proportions_of(trial), fit)) / solve_all(model_values, trial) - 1)
    for name, own in zip(("A_p", "δ_v", "load factor"), errors.T, strict=True):
        print(f"{name}: RMS {np.sqrt(np.mean(own**2)):.2f} %, worst {np.abs(own).max():.2f} %")


if __name__ == "__main__":
    main()
