"""Writes results as Markdown tables, and those of a comparison as a cactus plot too."""

import dataclasses
import pathlib
import statistics

import plots
from solvers import Result

OURS = "cprogc"


def line_of(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def print_row(*cells: object) -> None:
    print(line_of(*cells), flush=True)


def print_head(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))


@dataclasses.dataclass(frozen=True)
class Row:
    case: pathlib.Path
    expected: str | None
    results: dict[str, Result]

    def is_wrong(self, solver: str) -> bool:
        result = self.results.get(solver)
        return bool(result and result.verdict and self.expected not in (None, result.verdict))

    def is_refused(self, solver: str) -> bool:
        return solver in self.results and self.results[solver].refused

    def seconds(self, solver: str) -> float | None:
        """The time of a right answer."""
        result = self.results.get(solver)
        return result.seconds if result and result.verdict and not self.is_wrong(solver) else None

    def fastest_peer(self) -> float | None:
        times = [self.seconds(solver) for solver in self.results if solver != OURS]
        return min((t for t in times if t is not None), default=None)


def write_cases(rows: list[Row], solvers: list[str], path: pathlib.Path) -> None:
    def cell(row: Row, solver: str) -> str:
        seconds = row.seconds(solver)
        if row.is_refused(solver):
            return "refused"
        return "wrong" if row.is_wrong(solver) else "-" if seconds is None else f"{seconds:.4f}"

    lines = [["case", "verdict", *solvers]]
    lines += [[f"{row.case.parent.name}/{row.case.name}", row.results[OURS].verdict or "unknown",
               *(cell(row, solver) for solver in solvers)] for row in rows]
    path.write_text("".join("\t".join(line) + "\n" for line in lines))


def speed_up(rows: list[Row], slower_than: float) -> str:
    """The geometric mean of the fastest peer's time over ours, where both answer."""
    pairs = [(row.fastest_peer(), row.seconds(OURS)) for row in rows]
    ratios = [theirs / ours for theirs, ours in pairs if theirs and ours and theirs > slower_than]
    return f"{statistics.geometric_mean(ratios):.1f} on {len(ratios)}" if ratios else "-"


def summary(rows: list[Row], solvers: list[str]) -> str:
    def solved(group: list[Row], solver: str) -> str:
        if not any(solver in row.results for row in group):
            return "-"
        failures = {"wrong": sum(row.is_wrong(solver) for row in group),
                    "refused": sum(row.is_refused(solver) for row in group)}
        notes = ", ".join(f"{count} {kind}" for kind, count in failures.items() if count)
        right = sum(row.seconds(solver) is not None for row in group)
        return f"{right} ({notes})" if notes else str(right)

    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.case.parent.name, []).append(row)
    groups["all"] = rows
    head = ["Folder", "Cases", *solvers, "Speed-up", "Where the peer needs over 0.1 s"]
    lines = [head, ["---"] * len(head)]
    lines += [[name, str(len(group)), *(solved(group, solver) for solver in solvers),
               speed_up(group, 0), speed_up(group, 0.1)] for name, group in groups.items()]
    lost = [row.case.name for row in rows if row.fastest_peer() and row.seconds(OURS) is None]
    table = "".join(line_of(*line) + "\n" for line in lines)
    return table + (f"\nOnly a peer solves {', '.join(lost)}.\n" if lost else "")


def write_cactus(rows: list[Row], solvers: list[str], path: pathlib.Path) -> None:
    times = {s: sorted(filter(None, (row.seconds(s) for row in rows))) for s in solvers}
    plots.curves(path, {solver: list(enumerate(own, 1)) for solver, own in times.items()},
                 "cases solved", "seconds per case", log_axes="y")
