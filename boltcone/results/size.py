"""The first-size rule, and the search for the smallest bolt."""

from dataclasses import dataclass

from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.tables.common import verdict_line, verdict_word, warning_blocks
from boltcone.output.units import Units
from boltcone.results.base import Result
from boltcone.results.check import CheckResult

UNDECIDED = "undecided"


@dataclass(frozen=True)
class FirstSize(Result):
    """The rule A_s = (152 W/σ_s)^(2/3)."""

    load: float
    required_area: float
    thread: str | None
    """The smallest of the series with that stress area; None if even the largest falls short."""
    warnings: tuple[str, ...]

    def blocks(self, units: Units) -> list[Block]:
        """One line."""
        needs = f"{units.quantity(self.load, 'N')} on one bolt needs A_s = {units.quantity(self.required_area, 'mm²')}"
        return [
            Text(f"First-size rule: {needs}, so {self.thread or 'more than any standard bolt'}."),
            *warning_blocks(self.warnings),
        ]


@dataclass(frozen=True)
class Trial:
    """One size in the search."""

    thread: str
    passed: bool
    faults: tuple[str, ...]
    """The checks that failed, or why the size does not fit or could not be solved."""
    verdict: str = "failed"
    """As for a check, or "undecided" if the size could not be solved."""


@dataclass(frozen=True, kw_only=True)
class SizeResult(Result):
    """The search, and the check of the size that it found."""

    thread: str | None
    """None if no size was seen to pass."""
    first_size: FirstSize
    trials: tuple[Trial, ...]
    replaced: tuple[str, ...]
    """The file's keys that hold for its own size alone, and gave way to standard or scaled values."""
    undecided: tuple[str, ...] = ()
    """The sizes that could not be solved, and may pass. All are smaller than `thread`."""
    check: CheckResult | None
    verdict: str
    """Of the size that was found: "passed" or "incomplete". "failed" if there is none."""

    def blocks(self, units: Units) -> list[Block]:
        """The rule, the trials, and the winner's checks."""
        rows = [(trial.thread, _outcome(trial), ", ".join(trial.faults)) for trial in self.trials]
        blocks = [*self.first_size.blocks(units), Grid("", ("Thread", "", "Why not"), "lll", rows)]
        if self.replaced:
            blocks.append(Text(f"Set anew for each size: {', '.join(self.replaced)}.", "faint"))
        undecided = f"Left undecided, since the calculation failed: {', '.join(self.undecided)}."
        if self.check is None and self.undecided:
            return [*blocks, Text(f"None of the sizes that could be checked passes. {undecided}", "bad")]
        if self.check is None:
            return [
                *blocks,
                Text("No standard size passes. Try a higher class, more bolts or a better tool.", "bad"),
            ]
        tightened = f"tightened to {units.quantity(self.check.tightening_torque, 'N·m')}"
        smallest = "Of those checked, the smallest bolt" if self.undecided else "The smallest bolt"
        doubt = warning_blocks([f"a smaller bolt may do. {undecided}"] if self.undecided else [])
        if self.verdict == "passed":
            answer = Text(f"{smallest} that passes is {self.thread}, {tightened}.", "good")
        else:
            line = verdict_line(self.check.checks, self.check.open_points)
            answer = Text(f"{smallest} that fails no check is {self.thread}, {tightened}. {line.text}", line.tone)
        return [*blocks, self.check.summary(units), *self.check.closing()[:-1], *doubt, answer]


def _outcome(trial: Trial) -> Text:
    return Text(UNDECIDED, "warning") if trial.verdict == UNDECIDED else verdict_word(trial.verdict)
