"""Seeded random programs with assertions, `havoc`, quotients, products and jumps out of loops."""

from model import RELATIONS, Operation, Program, holds

D = 3


def constant(value):
    return {}, value


def affine(rng):
    terms = {i: rng.choice([1, 1, 1, -1, 2]) for i in rng.sample(range(D), rng.choice([1, 1, 2]))}
    return terms, rng.choice([0, 0, 1, -1, 3])


def expression(rng, signs, depth=1):
    if not signs or rng.random() < 0.35:
        return affine(rng)
    sign = rng.choice(signs)
    left = expression(rng, signs, 0) if depth > 0 and rng.random() < 0.25 else affine(rng)
    right = affine(rng) if sign == "*" else constant(rng.choice([2, 2, 3] + [1, 4, 7] * (sign != "^")))
    rest = rng.choice([{}, {}, {rng.randrange(D): 1}])
    return {Operation(sign, left, right): rng.choice([1, 1, -1, 2]), **rest}, rng.randint(-2, 2)


def condition(rng, signs):
    def comparison():
        terms, offset = expression(rng, signs)
        return rng.choice(list(RELATIONS)), (terms, offset + rng.randint(-4, 2))
    if rng.random() < 0.2:
        return rng.choice(["and", "or"]), comparison(), comparison()
    return comparison()


class Generator:
    """With `flat`, no cycle has a guard, a quotient or a product, but for its assertions."""

    def __init__(self, rng, signs, flat):
        self.rng, self.signs, self.flat = rng, signs, flat

    def simple(self, in_cycle, indexed):
        rng, i = self.rng, self.rng.randrange(D)
        plain = self.flat and in_cycle
        kind = rng.choice(["add"] * 4 + ["assert"] * 2 + ["havoc"] + ["update"] * 3 * (not plain)
                          + ["assume"] * (not plain))
        if kind == "add":
            return "update", {i: ({i: 1, **({"i": 1} if indexed else {})}, rng.randint(-2, 3))}
        if kind == "update":
            return kind, {j: expression(rng, self.signs) for j in {i, rng.choice([i, i, 0])}}
        if kind == "havoc":
            return kind, i, not plain and rng.random() < 0.85
        # The condition of an assertion is filled in later.
        return [kind, ("==", constant(0))] if kind == "assert" else (kind, condition(rng, self.signs))

    def statement(self, depth, in_cycle, may_leave, index):
        rng, plain = self.rng, self.flat and in_cycle
        kinds = ["simple"] * 5 + ["leave"] * may_leave
        if depth > 0:
            kinds += ["loop", "choose"] + ["for", "pick"] * (index is None) + ["if"] * (not plain)
            kinds += ["while", "bounded"] * (not self.flat)
        kind = rng.choice(kinds)
        if kind == "simple":
            return self.simple(in_cycle, index == "here")
        if kind == "leave":
            jump = [(rng.choice(["break", "continue"]),)]
            return ("choose", jump, []) if plain else ("if", condition(rng, self.signs), jump, [])
        cycles = kind in ("loop", "while", "bounded")
        index = "here" if kind in ("for", "pick") else index and "outside"

        def inner():
            return self.block(depth - 1, in_cycle or cycles, may_leave or cycles or kind == "for", index)
        if kind in ("for", "pick"):
            first = rng.randint(-1, 1)
            return kind, range(first, first + rng.randint(1, 3)), inner()
        if kind == "bounded":
            i = rng.randrange(D)
            count = [("update", {i: ({i: 1}, 1)})]
            return "while", ("<", ({i: 1}, -rng.choice([4, 9, 150]))), count + inner()
        test = [condition(rng, self.signs)] if kind in ("if", "while") else []
        return kind, *test, *[inner() for _ in range(1 if cycles else 2)]

    def block(self, depth, in_cycle=False, may_leave=False, index=None):
        count = self.rng.randint(1 + depth // 2, 2 + depth)
        return [self.statement(depth, in_cycle, may_leave, index) for _ in range(count)]


def program_with_assertions(rng, signs, flat=False):
    """Most of its assertions hold on all values that a search finds there."""
    body = Generator(rng, signs, flat).block(2) + [["assert", ("==", constant(0))]] * rng.randint(0, 1)
    naturals = [i for i in range(D) if not flat and rng.random() < 0.15]
    lows = [rng.randint(0 if naturals else -3, 3) for _ in range(D)]
    program = Program([(v, rng.choice([v] * 4 + [v + 3] * 3 + [None])) for v in lows], body, naturals)
    program.init = [condition(rng, signs)] * (rng.random() < 0.15)
    program.explore(limit=1500)
    for assertion in program.assertions:
        for _ in range(rng.choice([1, 30, 30, 30])):
            assertion[1] = condition(rng, signs)
            if all(holds(assertion[1], values) for values in program.tested[id(assertion)]):
                break
    if not program.assertions or rng.random() < 0.3:
        program.target = [condition(rng, signs) for _ in range(rng.randint(1, 3))]
    return program


FAMILIES = {
    "assertions": lambda rng: program_with_assertions(rng, "*/%^"),
    "quotients": lambda rng: program_with_assertions(rng, "/%"),
    "flat-assertions": lambda rng: program_with_assertions(rng, "*/%^", flat=True),
    "flat-quotients": lambda rng: program_with_assertions(rng, "/%", flat=True),
    "flat-affine": lambda rng: program_with_assertions(rng, "", flat=True),
}
