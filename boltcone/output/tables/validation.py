"""Findings and evidence as tables to read."""

from collections.abc import Sequence

from boltcone.output.tables.blocks import Grid, Text
from boltcone.output.tables.common import outcome
from boltcone.output.units import figure
from validation.evidence.record import Comparison, Evidence
from validation.studies.findings import Finding, Spread
from validation.studies.idealisation import VARIANTS, Idealisation
from validation.studies.one_sided import PlanFinding, PryingFinding


def group_title(group: str) -> str:
    """What the formulas are set against."""
    others = {"measured": "the measurements", "real": "FE with real threads and friction"}
    return others.get(group, f"ideal FE with the {group} bearing")


def _cells(spread: Spread | None) -> list[str]:
    return (
        [f"{100 * spread.bias:+.1f}", f"{100 * spread.rms:.1f}", f"{100 * spread.worst:+.1f}"] if spread else [""] * 3
    )


def findings_grid(findings: Sequence[Finding], group: str, cases: Sequence[str]) -> Grid:
    """Each formula's errors in percent, for these cases."""
    chosen = [finding for finding in findings if finding.group == group and finding.case in cases]
    with_factor = any(finding.load_factor_error for finding in chosen)
    rows: list[list[str | Text]] = []
    for index, finding in enumerate(chosen):
        first = index == 0 or chosen[index - 1].formula != finding.formula
        at = finding.area_error.worst_at
        where = f"{at['D_p/d_et']:.2f}, {at['L_p/D']:.1f}"
        factor = _cells(finding.load_factor_error) * with_factor
        unsafe = finding.unsafe_for.replace("static and fatigue", "bolt").replace(" force", "")
        rows.append(
            [
                Text(finding.formula * first, "strong"),
                finding.case,
                str(finding.joints),
                *_cells(finding.area_error),
                where,
                *factor,
                unsafe,
            ]
        )
    headings = ["", "Case", "n", "A_p bias", "RMS", "Worst", "At", *["Φ bias", "RMS", "Worst"] * with_factor, "Unsafe"]
    return Grid(f"Errors in % against {group_title(group)}", headings, "llrrrrr" + "rrr" * with_factor + "l", rows)


LEGEND = Text(
    "At: D_p/d_et and L_p/D of the worst A_p. Unsafe: what the worst error flatters. Too low a load factor Φ flatters "
    "the bolt's static and fatigue checks, and too high a one the clamp force.",
    "faint",
)


def idealisation_grids(variants: Sequence[Idealisation]) -> list[Grid]:
    """What each variant of the model changes, and each formula's bias against it."""
    if not variants:
        return []

    def shown(*ratios: float | None) -> list[str]:
        return ["" if ratio is None else f"{100 * ratio:+.1f}" for ratio in ratios]

    changes = [
        [
            each.model,
            *shown(
                each.area_change, each.bolt_compliance_change, each.load_factor_change, *each.load_factor_change_range
            ),
        ]
        for each in variants
    ]
    title = "Each model and friction against the real one with 0.12, in %, on the same joints"
    grids = [Grid(title, ("", "A_p", "δ_v", "Φ", "Φ least", "Φ most"), "lrrrrr", changes)]
    models = variants[: len(VARIANTS)]
    for symbol, biases in (("A_p", [m.area_bias for m in models]), ("Φ", [m.load_factor_bias for m in models])):
        rows = [[name, *shown(*(bias.get(name) for bias in biases))] for name in biases[0]]
        headings = ("", *(each.model for each in models))
        grids.append(
            Grid(f"Each formula's bias in {symbol} against those, in %", headings, "l" + "r" * len(models), rows)
        )
    return grids


def one_sided_grids(plans: Sequence[PlanFinding], prying: Sequence[PryingFinding]) -> list[Grid]:
    """The closed forms for joints that are not round, against the 3D model."""
    if not plans:
        return []
    rows = [
        [
            *(f"{length:g}" for length in (each.edge, each.width, each.thickness)),
            *(f"{100 * ratio:+.1f}" for ratio in (each.area_change, each.equal_area_error, each.equivalent_error)),
        ]
        for each in plans
    ]
    headings = ("Edge/D", "Width/D", "t/D", "Against a wide plate", "Disc of equal area", "Equivalent diameter")
    by_bar: dict[tuple[float, ...], dict[str, str]] = {}
    for each in prying:
        errors = f"{100 * each.least_error:+.1f} to {100 * each.most_error:+.1f}" + " *" * (not each.in_range)
        by_bar.setdefault((each.far_edge, each.lever_arm, each.thickness), {})[each.formula] = errors
    names = list(dict.fromkeys(each.formula for each in prying))
    return [
        Grid("A_p of rectangular plates in 3D, and the error of a round stand-in, in %", headings, "rrrrrr", rows),
        Grid(
            "Bolt force of pried plates, error in % of the preload; below 0 is unsafe, * is outside its range",
            ("Far edge/D", "Lever arm/D", "t/D", *names),
            "rrr" + "r" * len(names),
            [
                [*(f"{length:g}" for length in bar), *(own.get(name, "") for name in names)]
                for bar, own in by_bar.items()
            ],
        ),
    ]


def evidence_grid(evidence: Sequence[Evidence], *, by_kind: bool) -> Grid:
    """Each source, or each kind of source, with the comparison that comes nearest to its tolerance."""
    groups: dict[tuple[str, ...], list[Comparison]] = {}
    for item in evidence:
        groups.setdefault((item.kind,) if by_kind else (item.name, item.provenance), []).extend(item.comparisons)
    rows: list[list[str | Text]] = []
    for label, comparisons in groups.items():
        worst = max(comparisons, key=lambda comparison: abs(comparison.deviation) / comparison.tolerance)
        figures = (f"{100 * worst.deviation:+.2g} %", f"{100 * worst.tolerance:.2g} %")
        rows.append([*label, str(len(comparisons)), *figures, outcome(all(each.passed for each in comparisons))])
    labels = ("",) if by_kind else ("", "Provenance")
    headings = (*labels, "Values", "Worst", "Allowed", "")
    return Grid("Evidence for the solver and the formulas", headings, "l" * len(labels) + "rrrl", rows)


def failures(evidence: Sequence[Evidence]) -> list[Text]:
    """A line for each comparison that fails."""
    return [
        Text(f"{item.name}, {each.quantity}: {figure(each.found)} against {figure(each.expected)} expected.", "bad")
        for item in evidence
        for each in item.comparisons
        if not each.passed
    ]
