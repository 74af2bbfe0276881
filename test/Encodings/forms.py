"""Compares the monogenic forms of random equations with those, and then mutants of the forms."""

import itertools
import math
import random
import re
import subprocess
import sys

from comparing import check_seeds, compare, numbers, parser_for, solves, unknowns_of
from monogenic import System

MARGINS = {"=": 0, "<=": 1, "<": 2, ">=": -1, ">": -2, "!=": 2}


def generate(rng):
    """Up to three lines in up to four unknowns. Most systems have a planted solution."""
    names = "wxyz"[:rng.randint(1, 4)]
    integers = [name for name in names if rng.random() < 0.4]
    planted = {name: rng.randint(-3 * (name in integers), 3) for name in names}
    is_planted = rng.random() < 0.9
    lines = ["integers " + ", ".join(integers)] * bool(integers)
    for _ in range(rng.randint(1, 3)):
        terms = [(rng.choice([-1, 1]) * rng.randint(1, 5), rng.choices(names, k=rng.randint(1, 4)))
                 for _ in range(rng.randint(1, 4))]
        relation = rng.choice(["=", "=", *MARGINS])
        value = sum(factor * math.prod(planted[name] for name in monomial) for factor, monomial in terms)
        left = " + ".join("*".join([f"({factor})", *monomial]) for factor, monomial in terms)
        right = value + MARGINS[relation] if is_planted else rng.randint(-20, 20)
        lines.append(f"{left} {relation} {right}")
    return "\n".join(lines) + "\n"


def mutate(text, rng):
    """Changes one number by one, or drops one test of the target."""
    target = re.search(r"vass.target @\S+ where (.*)", text)
    spans = [number.span() for line in re.finditer(r" (?:where|do) (?:(?! choices).)*", text)
             for number in re.compile(r"(?<![\w%])\d+").finditer(text, *line.span())]
    if not spans or (target and rng.random() < 0.5):
        tests = target[1].split(" and ")
        del tests[rng.randrange(len(tests))]
        return text[:target.start(1)] + (" and ".join(tests) or "true") + text[target.end(1):]
    start, end = rng.choice(spans)
    number = int(text[start:end])
    return text[:start] + str(number + (rng.choice([-1, 1]) if number else 1)) + text[end:]


def check_by_search(equations, text, answer, rng):
    """Fails if the search contradicts the answer. Returns False if it had to cut a loop short."""
    system, names = System(text), unknowns_of(equations)
    if answer.get("difference") == "extra":
        assert system.replay(answer["witness"])
        assert not solves(equations, numbers(answer["witness"]["initial"]))
        return True
    if answer.get("difference") == "missing":
        solution = numbers(answer["solution"])
        assert solves(equations, solution) and not system.has_run(solution)
        return system.has_run(solution) is False
    points = [dict(zip(names, values)) for values in itertools.product(range(-3, 4), repeat=len(names))]
    rng.shuffle(points)
    solutions = [point for point in points if solves(equations, point)]
    results = [(system.has_run(point), point in solutions) for point in solutions[:8] + points[:16]]
    assert all(has_run in (None, expected) for has_run, expected in results)
    return all(has_run or not expected for has_run, expected in results)


def check_seed(options, seed):
    """The outcome for the form, and for each of its mutants."""
    rng = random.Random(seed)
    equations, form = options.folder / f"{seed}.dioph", options.folder / f"{seed}.mlir"
    form.write_text("")
    # Where all terms cancel, there is nothing to mutate.
    while " where %" not in form.read_text():
        equations.write_text(generate(rng))
        subprocess.run(["cprogc", "--emit=monogenic", equations, "-o", form], check=True)
    outcomes = []
    for number in range(options.mutants + 1):
        path = form.with_suffix(f".{number}.mlir")
        path.write_text(mutate(form.read_text(), rng) if number else form.read_text())
        answer = compare(equations, path, f"--timeout={options.timeout}")
        assert number or answer["verdict"] != "different", answer
        try:
            is_exact = answer["verdict"] == "unknown" or check_by_search(
                equations.read_text(), path.read_text(), answer, rng)
        except AssertionError as error:
            raise AssertionError(f"the search contradicts the answer for {path}") from error
        if answer["verdict"] == "unknown":
            print(path, answer["reason"])
        outcomes.append(("mutant" if number else "form", answer.get("difference", answer["verdict"]),
                         *["(the search was not exhaustive)"] * (not is_exact)))
    return outcomes


def main():
    parser = parser_for(__doc__, count=200, timeout=60)
    parser.add_argument("--mutants", type=int, default=1, help="of each form")
    sys.setrecursionlimit(100_000)
    tally = check_seeds(check_seed, parser.parse_args())
    sys.exit(any("unknown" in outcome for outcome in tally))


if __name__ == "__main__":
    main()
