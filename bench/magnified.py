#!/usr/bin/env python3
"""Compares the time for programs with bounds a million times as large with that for the originals."""

import argparse
import functools
import pathlib
import subprocess

from compare import BUILD
from process import medians
from report import print_head, print_row

INPUTS = pathlib.Path(__file__).resolve().parent.parent / "test/Cases/Inputs"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cprogc", default=str(BUILD / "bin/cprogc"), metavar="BINARY")
    parser.add_argument("--rounds", type=int, default=101)
    options = parser.parse_args()

    def decide(case: pathlib.Path) -> None:
        subprocess.run([options.cprogc, "--json", "--growing-repeats", case], check=True,
                       stdout=subprocess.DEVNULL)

    print_head("Case", "Original", "Magnified", "Ratio")
    for case in sorted(INPUTS.glob("magnified/*.cprog")):
        original = next(other for other in INPUTS.glob(f"*/{case.name}") if other != case)
        small, large = medians([functools.partial(decide, c) for c in (original, case)], options.rounds)
        print_row(case.stem, f"{1000 * small:.1f} ms", f"{1000 * large:.1f} ms", f"{large / small:.2f}")


if __name__ == "__main__":
    main()
