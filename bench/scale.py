#!/usr/bin/env python3
"""Multiplies the states, the counters and the digits by ten until cprogc gives up."""

import argparse
import functools
import pathlib
import sys
import tempfile
from collections.abc import Callable

from compare import BUILD
from generators import graph, pipeline
from process import Limits, run

BASE = {"states": 10, "counters": 4, "digits": 10}
FACTORS = [1, 10, 100, 1000]


def scaled_graph(kind: str, axis: str, factor: int) -> str:
    return graph(kind, **{**BASE, axis: BASE[axis] * factor})


def measure(program: Callable[[int], str], binary: str, limits: Limits) -> list[str]:
    cells = []
    for factor in FACTORS:
        with tempfile.NamedTemporaryFile("w", suffix=".cprog") as file:
            file.write(program(factor))
            file.flush()
            outcome = run([binary, file.name], limits)
        verdict = outcome.output.split("\n")[0]
        if verdict != "reachable":
            cells.append("WRONG" if verdict == "unreachable" else "gives up")
            break
        cells.append(f"{outcome.seconds:.2f} s, {outcome.megabytes:.0f} MB")
    return cells + [""] * (len(FACTORS) - len(cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cprogc", default=str(pathlib.Path(BUILD, "bin/cprogc")), metavar="BINARY")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    series: dict[str, Callable[[int], str]] = {
        f"{kind} | {size} {axis}": functools.partial(scaled_graph, kind, axis)
        for kind in ("zvass", "permutation", "transfer", "all-ones") for axis, size in BASE.items()}
    series["Petri net | 20 counters"] = lambda factor: pipeline(20 * factor)
    print("| Class | Scaled from | " + " | ".join(f"×{factor}" for factor in FACTORS) + " |")
    print("| --- " * (2 + len(FACTORS)) + "|")
    for name, program in series.items():
        cells = measure(program, options.cprogc, Limits(options.timeout, 2048))
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
