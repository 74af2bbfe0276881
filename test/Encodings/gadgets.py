"""Compares random gadgets, and mutants of them, with their equations and with breadth-first search."""

import copy
import itertools
import pathlib
import random
import sys

from comparing import check_seeds, compare, numbers, parser_for, solves

sys.path.append(str(pathlib.Path(__file__).parent.parent / "Property"))
from model import Operation, Program  # noqa: E402

# The counters. The last four are naturals that are 0 between the parts of a gadget.
A, B, RESULT, P, Q, R, S = range(7)


def of(counter, factor=1, constant=0):
    return {counter: factor}, constant


def put(**values):
    return "update", {globals()[name]: value for name, value in values.items()}


def add(*changes):
    """Each is a counter and a constant or an expression."""
    expressions = [(counter, ({}, gain) if isinstance(gain, int) else gain) for counter, gain in changes]
    return "update", {counter: ({**terms, counter: terms.get(counter, 0) + 1}, constant)
                      for counter, (terms, constant) in expressions}


def differ(relation, left, right):
    return relation, ({left: 1, right: -1}, 0)


def drain(counter, *gains, by=1):
    return ("loop", [add((counter, -by), *gains)])


def half(counter, sign):
    return {Operation(sign, of(counter), ({}, 2)): 1}, 0


# Each part adds `factor` times its term to the result.

def shuttle(x, y, factor, rng):
    return f"x{x}*x{y}", [
        put(P=of(x), Q=of(y)),
        ("loop", [add((P, -1)), drain(Q, (R, 1), (RESULT, factor)), ("zero", Q),
                  drain(R, (Q, 1)), ("zero", R)]),
        ("zero", P)]


def nested(x, y, factor, rng):
    relation = rng.choice(["<", "!="])
    return f"x{x}*x{y}", [("while", differ("<", P, x), [
        put(Q=({}, 0)), ("while", differ(relation, Q, y), [add((Q, 1), (RESULT, factor))]),
        add((P, 1))])]


def odd_numbers(x, y, factor, rng):
    return f"x{x}^2", [put(P=of(x)), drain(P, (Q, 1), (RESULT, of(Q, 2 * factor, factor))), ("zero", P)]


def triangle(x, y, factor, rng):
    return f"x{x}*(x{x} - 1)", [("while", differ("<", P, x), [
        put(Q=of(P)), drain(Q, (RESULT, 2 * factor)), ("zero", Q), add((P, 1))])]


def peasant(x, y, factor, rng):
    return f"x{x}*x{y}", [put(P=of(x), Q=of(y)), ("while", (">", of(Q)), [
        ("if", ("!=", half(Q, "%")), [add((RESULT, of(P, factor)))], []),
        put(P=of(P, 2), Q=half(Q, "/"))])]


def either_order(x, y, factor, rng):
    return f"(x{x} + 2*x{y})", [
        put(P=of(x), Q=of(y)),
        ("loop", [("choose", [add((P, -1), (RESULT, factor))], [add((Q, -1), (RESULT, 2 * factor))])]),
        ("zero", P), ("zero", Q)]


def toggle(x, y, factor, rng):
    return f"x{x}", [
        put(P=of(x)), ("loop", [add((P, -1), (RESULT, of(Q, 2 * factor))), put(Q=of(Q, -1, 1))]),
        ("zero", P), add((RESULT, of(Q, factor)))]


def divide(x, y, factor, rng):
    step = rng.randint(2, 3)
    return f"x{x}", [
        put(P=of(x)), drain(P, (Q, 1), by=step), ("assume", ("<", of(P, 1, -step))),
        drain(Q, (RESULT, step * factor)), ("zero", Q), add((RESULT, of(P, factor)))]


def subtract(x, y, factor, rng):
    return f"x{x}", [
        put(P=of(x), S=of(y, 1, 1)), ("while", differ(">=", P, S), [add((P, of(S, -1)), (Q, 1))]),
        drain(Q, (RESULT, of(S, factor))), ("zero", Q), add((RESULT, of(P, factor)))]


PARTS = [shuttle, nested, odd_numbers, triangle, peasant, either_order, toggle, divide, subtract]


def generate(rng):
    terms, body = [], []
    for part in rng.choices(PARTS, k=rng.randint(1, 2)):
        factor = rng.choice([1, 2, -1, 3])
        term, statements = part(*rng.choices([A, B], k=2), factor, rng)
        terms.append(f"({factor})*{term}")
        body += [*statements, put(P=({}, 0), Q=({}, 0), R=({}, 0), S=({}, 0))]
    return f"integers x{RESULT}'\nx{RESULT}' = {' + '.join(terms)}\nx{A} + x{B} >= 0\n", body


def blocks_in(block):
    yield block
    for statement in block:
        for part in statement[1:]:
            if isinstance(part, list):
                yield from blocks_in(part)


def mutate(body, rng):
    """Drops a statement, changes a constant or a comparison, or makes a statement block on one value."""
    body = copy.deepcopy(body)
    block, index = rng.choice([(block, i) for block in blocks_in(body) for i in range(len(block))])
    kind, *parts = block[index]
    if rng.random() < 0.15:
        block.insert(index, ("assume", ("!=", of(rng.choice([P, Q]), 1, -rng.randint(1, 3)))))
    elif kind == "update" and rng.random() < 0.8:
        counter, (terms, constant) = rng.choice(list(parts[0].items()))
        parts[0][counter] = terms, constant + rng.choice([-1, 1])
    elif kind in ("while", "if", "assume"):
        block[index] = kind, (rng.choice(["<", "<=", "!=", ">", ">="]), parts[0][1]), *parts[1:]
    else:
        del block[index]
    return body


def program_of(body, starts=((0, None), (0, None))):
    return Program([*starts, *[(0, 0)] * 5], body, naturals=[P, Q, R, S])


def results_from(body, a, b):
    finals, _ = program_of(body, [(a, a), (b, b)]).explore()
    return {final[RESULT] for final in finals}


def agrees(equations, body, answer):
    def is_solution(a, b, result):
        return solves(equations, {f"x{A}": a, f"x{B}": b, f"x{RESULT}'": result})

    if answer.get("difference") == "extra":
        start, end = (numbers(answer["witness"][key]) for key in ("initial", "final"))
        return (program_of(body).accepts(answer["witness"]) is not False
                and not is_solution(start[f"x{A}"], start[f"x{B}"], end[f"x{RESULT}"]))
    if answer.get("difference") == "missing":
        a, b, result = (int(answer["solution"][name]) for name in (f"x{A}", f"x{B}", f"x{RESULT}'"))
        return is_solution(a, b, result) and result not in results_from(body, a, b)
    for a, b in itertools.product(range(4), repeat=2):
        results = results_from(body, a, b)
        is_sound = all(is_solution(a, b, result) for result in results)
        is_complete = any(is_solution(a, b, result) for result in results)
        if answer.get("sound", True) > is_sound or answer.get("complete", True) > is_complete:
            return False
    return True


def check_seed(options, seed):
    rng = random.Random(seed)
    text, right = generate(rng)
    equations = options.folder / f"{seed}.dioph"
    equations.write_text(text)
    outcomes = []
    for number, body in enumerate([right, *(mutate(right, rng) for _ in range(options.mutants))]):
        path = equations.with_suffix(f".{number}.cprog")
        path.write_text(program_of(body).text())
        answer = compare(equations, path, f"--timeout={options.timeout}")
        assert agrees(text, body, answer) and (number or answer["verdict"] != "different"), answer
        if answer["verdict"] == "unknown":
            print(path, answer["reason"])
        outcomes.append(("mutant" if number else "gadget", answer.get("difference", answer["verdict"])))
    return outcomes


def main():
    parser = parser_for(__doc__, count=40, timeout=60)
    parser.add_argument("--mutants", type=int, default=3, help="of each gadget")
    tally = check_seeds(check_seed, parser.parse_args())
    sys.exit(any("unknown" in outcome for outcome in tally))


if __name__ == "__main__":
    main()
