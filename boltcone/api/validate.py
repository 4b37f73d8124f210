"""`boltcone validate`: every formula against the model or against measurements, and the evidence for the model."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytic.errors import InputError, require_choice
from analytic.formulas.bolts import textbook_bolt
from analytic.formulas.table import Estimate
from analytic.joint import Joint
from analytic.load_split import load_factor
from boltcone.display.blocks import Block, Text
from boltcone.display.common import warning_blocks
from boltcone.display.result import Result
from boltcone.display.units import Units
from boltcone.files.joint_file import joint_from_dict
from boltcone.files.output import refuse_overwrite
from boltcone.files.text import AnyPath
from boltcone.research import tables
from validation import study
from validation.batch import Progress, solve_all
from validation.evidence.record import Evidence
from validation.findings import Finding, findings
from validation.space import Plates

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OwnFormula = Callable[..., float] | str


@dataclass(frozen=True, kw_only=True)
class Validation(Result):
    """A formula's error is a finding. Only the evidence can fail."""

    passed: bool
    method: str
    findings: tuple[Finding, ...]
    evidence: tuple[Evidence, ...]
    warnings: tuple[str, ...]
    observations: list[study.Observation] = field(repr=False)
    misses: dict[str, list[study.Miss]] = field(repr=False)
    candidates: dict[str, study.Candidate] = field(repr=False)

    @property
    def groups(self) -> list[str]:
        """The bearing models, or "measured"."""
        return list(dict.fromkeys(each.group for each in self.observations))

    def finding(self, formula: str, case: str = "all", group: str | None = None) -> Finding:
        """One formula's statistics; by default against the elastic bearing or the measurements."""
        wanted = (formula, case, group or self.groups[0])
        for each in self.findings:
            if (each.formula, each.case, each.group) == wanted:
                return each
        raise InputError(f"there is no finding for formula '{formula}', case '{case}', against '{wanted[2]}'")

    def blocks(self, units: Units) -> list[Block]:
        """The evidence, each case for the first group, and the totals for the others."""
        first, *others = self.groups
        return [
            tables.evidence_grid(self.evidence, by_kind=True),
            *(tables.findings_grid(self.findings, group, ("all",)) for group in others),
            tables.findings_grid(self.findings, first, ("a", "b", "c", "all", "own range")),
            tables.LEGEND,
            Text(self.method),
            *warning_blocks(self.warnings),
            *self.closing(),
        ]

    def closing(self) -> list[Text]:
        """Whether the evidence holds."""
        count = sum(len(item.comparisons) for item in self.evidence)
        if self.passed:
            return [Text(f"PASSED: all {count} comparisons with outside values hold.", "good")]
        return [*tables.failures(self.evidence), Text("FAILED: do not trust this installation's results.", "bad")]

    def figures(self) -> "dict[str, Figure]":
        """The error maps and the A_p curves, by the names of their files."""
        from boltcone.research import plots

        maps = {f"error-map-{group}": plots.error_maps(self.misses, group) for group in self.groups}
        measured = self.groups == ["measured"]
        return maps | {
            "area-curves": plots.parity(self.misses)
            if measured
            else plots.area_curves(self.observations, self.candidates)
        }

    def to_pandas(self) -> Any:
        """The findings, one row each."""
        import pandas

        return pandas.json_normalize(self.to_dict()["findings"])


def validate(
    formulas: Mapping[str, Callable[..., float]] | Iterable[OwnFormula] | OwnFormula = (),
    *,
    measured: AnyPath | None = None,
    extent: str = "default",
    output: AnyPath | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Judge the built-in formulas, and your own, against the model or against a table of measurements.

    A formula is a function, or "FILE.py:FUNCTION", that returns A_p in mm² from parameters named in
    `validation.study.ARGUMENTS`. `extent` is "quick", "default" or "full". `output` is a folder for the files.
    """
    from boltcone.research.inputs import read_measurements
    from validation.evidence.exact import exact_evidence
    from validation.evidence.published import published_evidence
    from validation.evidence.reference import reference_evidence

    require_choice(study.EXTENTS, extent=extent)
    own, inputs = _own_formulas(formulas)
    candidates = study.candidates(own)
    observations, warnings = ([], ()) if measured is None else read_measurements(measured)
    inputs += [] if measured is None else [Path(measured)]
    for name in own:  # a slip in it should not cost a minute
        candidates[name](observations[0].joint if observations else Plates(width=2, grip=3).joint())
    folder = None if output is None else _folder(Path(output), inputs)
    if observations:
        candidates["fem"] = _model_as_candidate([each.joint for each in observations], workers, progress)
        method = f"{len(observations)} measured joints; 'fem' is the model, with each joint's own settings."
    else:
        observations = study.observe(extent, workers, progress)
        worst = max(each.error_estimate or 0 for each in observations)
        method = f"{len(observations)} plain two-plate joints, each solved to {100 * worst:.2g} % or better."
    misses = {name: study.misses(observations, candidate) for name, candidate in candidates.items()}
    silent = tuple(
        f"{name} gave no value for {len(observations) - len(found)} joints"
        for name, found in misses.items()
        if len(found) < len(observations)
    )
    evidence = tuple(
        item for source in (exact_evidence, reference_evidence, published_evidence) for item in source(joint_from_dict)
    )
    result = Validation(
        passed=all(item.passed for item in evidence),
        method=method,
        findings=tuple(finding for name, found in misses.items() for finding in findings(name, found)),
        evidence=evidence,
        warnings=(*warnings, *silent),
        observations=observations,
        misses=misses,
        candidates=candidates,
    )
    if folder:
        from boltcone.research.files import write_all

        write_all(result, folder, inputs)
    return result


def _own_formulas(
    formulas: Mapping[str, Callable[..., float]] | Iterable[OwnFormula] | OwnFormula,
) -> tuple[dict[str, Callable[..., float]], list[Path]]:
    from boltcone.research.inputs import load_formula

    if isinstance(formulas, Mapping):
        return dict(formulas), []
    named: dict[str, Callable[..., float]] = {}
    files = []
    for formula in [formulas] if isinstance(formulas, str) or callable(formulas) else formulas:
        if isinstance(formula, str):
            file, name, function = load_formula(formula)
            files.append(file)
        else:
            name, function = getattr(formula, "__name__", "own").strip("<>"), formula
        if name in named:
            raise InputError(f"two formulas are named '{name}'")
        named[name] = function
    return named, files


def _folder(folder: Path, inputs: list[Path]) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    for name in ("joints.csv", "statistics.csv", "results.json", "report.html"):
        refuse_overwrite(folder / name, inputs)
    return folder


def _model_as_candidate(joints: list[Joint], workers: int | None, progress: Progress | None) -> study.Candidate:
    from fem.stiffness import solve_stiffness

    results = dict(zip(joints, solve_all(solve_stiffness, joints, workers, progress), strict=True))

    def candidate(joint: Joint) -> Estimate:
        found = results[joint]
        bolt = found.bolt_compliance or textbook_bolt(joint)
        factor = load_factor(bolt, found.part_compliance) if found.load_factor is None else found.load_factor
        return Estimate(
            area=found.area,
            part_compliance=found.part_compliance,
            bolt_compliance=bolt,
            load_factor=factor,
            outside_range=(),
        )

    return candidate
