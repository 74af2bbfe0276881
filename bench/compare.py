#!/usr/bin/env python3
"""Runs folders of cases with cprogc and its peers, and writes a table and a cactus plot."""

import argparse
import concurrent.futures
import pathlib
import shutil
import sys
import tempfile

import nets
import report
import solvers
from process import Limits

BUILD = pathlib.Path(__file__).resolve().parent.parent / "build"


def expected_verdicts(folder: pathlib.Path) -> dict[str, str]:
    """From the first two columns of `expected.tsv`, or from names that end in `-yes` or `-no`."""
    table = folder / "expected.tsv"
    rows = [[case.name, verdict] for ending, verdict in [("yes", "reachable"), ("no", "unreachable")]
            for case in folder.glob(f"*-{ending}.*")]
    rows += [line.split("\t") for line in table.read_text().splitlines()] if table.exists() else []
    return {row[0]: row[1] for row in rows if row[1:2] in (["reachable"], ["unreachable"])}


def cases_in(folder: pathlib.Path) -> list[pathlib.Path]:
    cases = []
    for file in sorted(folder.iterdir()):
        if file.suffix == ".pnml":
            cases += nets.cases_of(file)
        elif file.suffix in (".cprog", ".dioph", ".spec", ".smt2", ".lola"):
            cases.append(file)
    return cases


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=pathlib.Path)
    parser.add_argument("--cprogc", default=str(BUILD / "bin/cprogc"), metavar="BINARY")
    for peer in ("z3", "golem", "mist", "bfc", "verifypn"):
        parser.add_argument(f"--{peer}", metavar="BINARY")
    parser.add_argument("--smt", action="append", default=[], metavar="BINARY",
                        help="a solver that gets equations as they are; may be repeated")
    parser.add_argument("--sympy", metavar="PYTHON", help="an interpreter that has SymPy")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--cpu-time", action="store_true",
                        help="limit and compare processor time over all threads, not elapsed time")
    parser.add_argument("--memory", type=int, default=2048, metavar="MB")
    parser.add_argument("--jobs", type=int, default=1, help="runs of a one-threaded peer at a time")
    parser.add_argument("--out", type=pathlib.Path, default=BUILD / "bench", metavar="FOLDER")
    options = parser.parse_args()
    peers = [options.z3, options.golem, options.mist, options.bfc, options.verifypn, options.sympy,
             *options.smt]
    for binary in [options.cprogc, *filter(None, peers), "gnuplot", "time"]:
        if not shutil.which(binary):
            parser.error(f"cannot run {binary}")
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is no folder")
    return options


def main() -> int:
    options = parse_options()
    limits = Limits(options.timeout, options.memory, options.cpu_time)
    rows = [report.Row(case, expected_verdicts(folder).get(case.name), {})
            for folder in options.folders for case in cases_in(folder)]
    with tempfile.TemporaryDirectory() as scratch:
        clauses = solvers.horn_clauses(options.cprogc, pathlib.Path(scratch))
        # cprogc and BFC use several threads, so they run alone.
        field = [(solvers.cprogc(options.cprogc), 1)]
        if options.z3:
            field += [(solvers.spacer(options.z3, clauses), options.jobs)]
        if options.golem:
            field += [(solvers.golem(options.golem, engine, clauses), options.jobs)
                      for engine in ("spacer", "trl", "split-tpa")]
        if options.mist:
            field += [(solvers.mist(options.mist, a), options.jobs) for a in ("backward", "ic4pn")]
        field += [(solvers.smt(binary, pathlib.Path(scratch)), options.jobs) for binary in options.smt]
        if options.sympy:
            field += [(solvers.sympy(options.sympy), options.jobs)]
        if options.verifypn:
            field += [(solvers.verifypn(options.verifypn, options.cprogc, pathlib.Path(scratch)),
                       options.jobs)]
        if options.bfc:
            field += [(solvers.bfc(options.bfc), 1)]
        for solver, jobs in field:
            print(f"running {solver.name}", file=sys.stderr)
            with concurrent.futures.ThreadPoolExecutor(jobs) as pool:
                pending = [pool.submit(solver.solve, row.case, limits) for row in rows]
            for row, future in zip(rows, pending):
                if result := future.result():
                    row.results[solver.name] = result
    names = [solver.name for solver, _ in field]
    options.out.mkdir(parents=True, exist_ok=True)
    report.write_cases(rows, names, options.out / "cases.tsv")
    report.write_cactus(rows, names, options.out / "cactus.svg")
    table = report.summary(rows, names)
    (options.out / "summary.md").write_text(table)
    print(table, end="")
    return 1 if any(row.is_wrong(report.OURS) for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
