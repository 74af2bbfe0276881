"""Compares random programs that have few runs with the equation whose roots are their end values."""

import itertools
import pathlib
import random
import sys

from comparing import check_seeds, compare, parser_for

sys.path.append(str(pathlib.Path(__file__).parent.parent / "Property"))
from families import FAMILIES  # noqa: E402
from model import holds  # noqa: E402


def generate(family, rng):
    """A program that search exhausts, a counter, and the few values with which that ends."""
    while True:
        program = FAMILIES[family](rng)
        program.starts = [(low, low + 2 if high is None else high) for low, high in program.starts]
        finals, is_complete = program.explore()
        counter = rng.randrange(len(program.starts))
        values = {final[counter] for final in finals if all(holds(c, final) for c in program.target)}
        if is_complete and 0 < len(values) <= 8:
            return program, counter, values


def check_seed(options, seed):
    rng = random.Random(seed)
    program, counter, values = generate(options.family, rng)
    path = options.folder / f"{options.family}-{seed}.cprog"
    path.write_text(program.text())
    name, member = f"x{counter}'", rng.choice(sorted(values))
    other = next(value for value in itertools.count(member) if value not in values)
    outcomes = []
    for expected, roots, value in [("equivalent", values, None), ("extra", values - {member}, member),
                                   ("missing", values | {other}, other)]:
        equations = path.with_suffix(f".{expected}.dioph")
        product = " * ".join(["1", *(f"({name} - {root})" for root in roots)])
        equations.write_text(f"integers {name}\n{product} = 0\n")
        answer = compare(equations, path, f"--timeout={options.timeout}")
        outcome = answer.get("difference", answer["verdict"])
        outcomes.append((outcome,))
        if outcome == "unknown":
            print(equations, answer["reason"])
            continue
        assert outcome == expected, answer
        shown = answer.get("values", answer.get("solution"))
        assert value is None or shown == {name: str(value)}, answer
    return outcomes


def main():
    parser = parser_for(__doc__, count=40, timeout=60)
    parser.add_argument("family", help="one in which some programs have few runs")
    sys.exit(("unknown",) in check_seeds(check_seed, parser.parse_args()))


if __name__ == "__main__":
    main()
