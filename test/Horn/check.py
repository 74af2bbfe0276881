"""Compares cprogc with breadth-first search on random clauses, and checks its evidence."""

import collections
import pathlib
import random
import sys

from evidence import confirmed_verdict
from systems import FAMILIES, generate

sys.path.insert(0, str(pathlib.Path(__file__).parent.parent / "Property"))
from check import conclude, parser_for  # noqa: E402


def main():
    parser = parser_for(__doc__, FAMILIES)
    parser.set_defaults(timeout="60")
    parser.add_argument("--decides", choices=["searched", "reachable", "some"], default="searched",
                        help="which must be decided: those that search decides, its runs, or any one")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    flags = [f"--route={options.route}", f"--timeout={options.timeout}"]
    verdicts, faults = collections.Counter(), 0
    for seed in range(options.seed, options.seed + options.count):
        text, expected = generate(options.family, random.Random(seed))
        is_due = {"searched": expected, "reachable": expected == "reachable", "some": True}
        if not is_due[options.decides]:
            continue
        path = options.folder / f"{options.family}-{seed}.smt2"
        path.write_text(text)
        try:
            verdict = confirmed_verdict(text, flags)
            verdicts[verdict] += 1
            if verdict != "unknown" or options.decides != "some":
                assert verdict == (expected or verdict), f"expected {expected}, but got {verdict}"
        except AssertionError as fault:
            faults += 1
            print(f"{path}: {fault}")
    return conclude(faults, verdicts)


if __name__ == "__main__":
    sys.exit(main())
