"""`boltcone check`: from loads to verdict."""

from dataclasses import dataclass, field, replace

from analytic.checks.verdict import CHECK_METHODS, Verdict, verify
from analytic.errors import InputError, require_choice
from analytic.formulas.table import FORMULAS, estimate, formula_stiffness, given_stiffness
from analytic.joint import Joint
from analytic.origin import Setting
from analytic.stiffness import Stiffness
from boltcone.display import common
from boltcone.display.blocks import Block, Grid, Text
from boltcone.display.result import Result
from boltcone.display.units import Units, percent
from boltcone.files.joint_file import as_joint
from boltcone.files.text import AnyPath

STRAIGHT_LINE_DOUBT = (
    "a load on a ring or a wall bends the joint diagram, and a stored load factor is only its slope at zero load: "
    "the real bolt force can be far higher. Confirm the verdict with --stiffness fem"
)


@dataclass(frozen=True, kw_only=True)
class CheckResult(Verdict, Result):
    """The verdict with the chosen stiffness, and beside it the one with the method's own formula."""

    name: str
    beside: Verdict | None
    disagreements: tuple[str, ...]
    """The checks that pass with one stiffness and fail with the other."""
    defaults: dict[str, Setting]
    joint: Joint = field(repr=False)

    def blocks(self, units: Units) -> list[Block]:
        """The values in between first, so that the verdict ends up in view."""
        name = self.name or self.joint.bolt.thread.designation
        title = f"{name}: {self.method} method, {self.stiffness.source} stiffness"
        return [
            Text(title, "strong"),
            *common.default_blocks(self.defaults, units),
            common.step_grid("Assembly and stiffness", self.steps, units),
            self.forces(units),
            *common.audit_blocks(self.checks, units),
            self.summary(units),
            *common.warning_blocks(self.warnings),
            *common.closing_blocks(self.checks, self.not_checked),
        ]

    def forces(self, units: Units) -> Grid:
        """Each load case on one bolt."""
        columns = {
            "C max": "load_max",
            "C min": "load_min",
            "Thermal": "thermal_change",
            "Bolt max": "bolt_force_max",
            "Clamp min": "clamp_min",
        }
        rows: list[list[str | Text]] = [
            [
                case.name,
                *(units.number(getattr(case, name), "N") for name in columns.values()),
                Text("open", "bad") if case.open else "closed",
            ]
            for case in self.cases
        ]
        return Grid(units.heading("Forces on one bolt", "N"), ("Case", *columns, "Joint"), "lrrrrrl", rows)

    def summary(self, units: Units) -> Grid:
        """Every check, with its outcome by the other stiffness."""
        rows = [common.check_cells(check, units) for check in self.checks.values()]
        if self.beside is None:
            return Grid("", common.CHECK_HEADINGS, "lrrrl", rows)
        for row, name in zip(rows, self.checks, strict=True):
            other = self.beside.checks[name]
            row += [
                percent(other.margin),
                common.outcome(other.passed),
                Text("differs" * (name in self.disagreements), "warning"),
            ]
        return Grid("", (*common.CHECK_HEADINGS, f"With {self.beside.stiffness.source} A_p", "", ""), "lrrrlrll", rows)


def check(joint: Joint | AnyPath, *, stiffness: str | Stiffness | None = None, method: str = "textbook") -> CheckResult:
    """Every check that applies to the joint, by the "textbook" or the "vdi2230" method.

    `stiffness` is "fem", "given" for the joint's `[stiffness]` table, a formula's name, or a `Stiffness`.
    By default it is that table if there is one, and otherwise "fem".
    """
    joint = as_joint(joint)
    require_choice(CHECK_METHODS, method=method)
    chosen = stiffness if isinstance(stiffness, Stiffness) else _stiffness_named(joint, stiffness, method)
    verdict = verify(joint, chosen, method)
    beside = (
        verify(joint, formula_stiffness(joint, method), method)
        if chosen.source != method and estimate(joint, method)
        else None
    )
    differing = [name for name, own in verdict.checks.items() if beside and beside.checks[name].passed != own.passed]
    warnings = [*joint.origin.warnings, *verdict.warnings]
    for name in differing:
        passes, fails = (chosen.source, method) if verdict.checks[name].passed else (method, chosen.source)
        warnings.append(f"the {name} check passes with the {passes} stiffness and fails with the {fails} one")
    warnings += _unheeded(joint, chosen, method)
    return CheckResult(
        **vars(replace(verdict, warnings=tuple(warnings))),
        name=joint.name,
        beside=beside,
        disagreements=tuple(differing),
        defaults={
            key: value
            for key, value in joint.origin.defaults().items()
            if chosen.source == "fem" or not key.startswith("fem.")
        },
        joint=joint,
    )


def _unheeded(joint: Joint, stiffness: Stiffness, method: str) -> list[str]:
    """What the file states, and this stiffness or method cannot take into account."""
    found = []
    if joint.load.is_placed and stiffness.response is None:
        found.append(
            "only the elastic model knows load.ring and load.depth; this stiffness uses load.introduction"
            if stiffness.source in (*FORMULAS, "fem")
            else STRAIGHT_LINE_DOUBT
        )
    typed = {setting.key for setting in joint.origin.settings if not setting.is_default}
    used, other = ("roughness_rz", "roughness") if method == "vdi2230" else ("roughness", "roughness_rz")
    if f"tightening.{other}" in typed and f"tightening.{used}" not in typed:
        found.append(f"tightening.{other} is not used: the {method} method takes its embedding from {used}")
    return found


def _stiffness_named(joint: Joint, name: str | None, method: str) -> Stiffness:
    name = name or ("given" if joint.stiffness else "fem")
    require_choice(["fem", "given", *FORMULAS], stiffness=name)
    if name == "fem":
        from fem.seam import stiffness_from
        from fem.stiffness import solve_stiffness

        return stiffness_from(joint, solve_stiffness(joint))
    if name != "given":
        return formula_stiffness(joint, name)
    if joint.stiffness is None:
        raise InputError("the stiffness 'given' needs a [stiffness] table in the joint file")
    return given_stiffness(joint, joint.stiffness, method)
