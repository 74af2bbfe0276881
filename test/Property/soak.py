"""Gives each of many random programs to each route under --strict, and compares with search."""

import argparse
import collections
import pathlib
import random
import re
import subprocess
import sys
import types

from check import conclude, decide, fault_of
from families import FAMILIES, generate

BATCH = 250


def faults_in(cases, route, timeout, verdicts):
    answers = decide([path for *_, path in cases], [f"--route={route}", f"--timeout={timeout}"])
    options = types.SimpleNamespace(relax=False, via=None, decides="some")
    for (program, expected, path), answer in zip(cases, answers, strict=True):
        verdicts[answer.get("verdict")] += 1
        crashed = "was killed" in answer.get("reason", "")
        if fault := "it crashed" if crashed else fault_of(program, expected, answer, options):
            yield f"{path} by {route}: {fault}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("--seed", type=int, default=10**6)
    parser.add_argument("--timeout", type=float, default=0.25,
                        help="for one route; all together get 20 times that")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    table = subprocess.check_output(["cprogc", "--list-routes"], text=True)
    routes = re.findall(r"^\| `(\S+)`", table, re.M)
    families, verdicts, faults = sorted(FAMILIES), collections.Counter(), 0
    for first in range(0, options.count, BATCH):
        cases = []
        for seed in range(options.seed + first, options.seed + min(first + BATCH, options.count)):
            family = families[seed % len(families)]
            program, expected = generate(family, random.Random(seed))
            path = options.folder / f"{family}-{seed}.cprog"
            path.write_text(program.text())
            cases.append((program, expected, path))
        for route in ["auto", *routes]:
            timeout = options.timeout * (20 if route == "auto" else 1)
            for fault in faults_in(cases, route, timeout, verdicts):
                faults += 1
                print(fault, flush=True)
        print(f"{first + len(cases)} programs", file=sys.stderr)
    return conclude(faults, verdicts)


if __name__ == "__main__":
    sys.exit(main())
