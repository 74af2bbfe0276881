#!/usr/bin/env python3
"""Multiplies the states, the counters and the digits by ten until cprogc gives up."""

import argparse
import functools
import pathlib
import sys
import tempfile
from collections.abc import Callable

import plots
from compare import BUILD
from generators import graph, pipeline
from process import Limits, Outcome, run
from report import print_head, print_row

BASE = {"states": 10, "counters": 4, "digits": 10}
FACTORS = [1, 10, 100, 1000]


def scaled_graph(kind: str, axis: str, factor: int) -> str:
    return graph(kind, **{**BASE, axis: BASE[axis] * factor})


def measure(program: Callable[[int], str], binary: str, limits: Limits) -> list[Outcome]:
    """Stops at the first factor without an answer."""
    outcomes = []
    for factor in FACTORS:
        with tempfile.NamedTemporaryFile("w", suffix=".cprog") as file:
            file.write(program(factor))
            file.flush()
            outcome = run([binary, file.name], limits)
        verdict = outcome.output.split("\n")[0]
        if verdict == "unreachable":
            sys.exit(f"a wrong verdict at {factor} times the size")
        if verdict != "reachable":
            break
        outcomes.append(outcome)
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cprogc", default=str(pathlib.Path(BUILD, "bin/cprogc")), metavar="BINARY")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--plot", type=pathlib.Path, metavar="SVG")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    series: dict[tuple[str, str], Callable[[int], str]] = {
        (kind, f"{size} {axis}"): functools.partial(scaled_graph, kind, axis)
        for kind in ("zvass", "permutation", "transfer", "all-ones") for axis, size in BASE.items()}
    series["Petri net", "20 counters"] = lambda factor: pipeline(20 * factor)
    print_head("Class", "Scaled from", *(f"×{factor}" for factor in FACTORS))
    curves: dict[str, plots.Points] = {}
    for labels, program in series.items():
        outcomes = measure(program, options.cprogc, Limits(options.timeout, 2048))
        cells = [f"{outcome.seconds:.2f} s, {outcome.megabytes:.0f} MB" for outcome in outcomes]
        print_row(*labels, *cells, *["gives up"] * (len(FACTORS) - len(cells)))
        curves[", ".join(labels)] = [(factor, o.seconds) for factor, o in zip(FACTORS, outcomes)]
    if options.plot:
        plots.curves(options.plot, curves, "times the size", "seconds", log_axes="xy")


if __name__ == "__main__":
    main()
