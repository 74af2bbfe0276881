"""Petri nets and their formulas, with a search, a replay and writers of their own.

A formula is `("le", A, B)`, whose sides are numbers or lists of places, `("fireable", [t...])`,
`("deadlock",)`, `("not", F)`, `("and", F...)` or `("or", F...)`.
"""

import dataclasses


@dataclasses.dataclass
class Transition:
    takes: dict
    gives: dict
    reads: dict = dataclasses.field(default_factory=dict)
    inhibits: dict = dataclasses.field(default_factory=dict)
    resets: tuple = ()

    def is_enabled(self, marking):
        return (all(marking[p] >= n for arcs in (self.takes, self.reads) for p, n in arcs.items())
                and all(marking[p] < n for p, n in self.inhibits.items()))

    def guard(self):
        needs = (("le", n, [p]) for arcs in (self.takes, self.reads) for p, n in arcs.items())
        return "and", ("le", 0, 0), *needs, *(("le", [p], n - 1) for p, n in self.inhibits.items())

    def fire(self, marking):
        after = list(marking)
        for place, tokens in self.takes.items():
            after[place] -= tokens
        for place in self.resets:
            after[place] = 0
        for place, tokens in self.gives.items():
            after[place] += tokens
        return tuple(after)


@dataclasses.dataclass
class Net:
    initial: tuple
    transitions: list

    def holds(self, formula, marking):
        kind, *parts = formula
        if kind == "le":
            a, b = (side if isinstance(side, int) else sum(marking[p] for p in side) for side in parts)
            return a <= b
        if kind == "fireable":
            return any(self.transitions[t].is_enabled(marking) for t in parts[0])
        if kind == "deadlock":
            return not any(t.is_enabled(marking) for t in self.transitions)
        truths = (self.holds(part, marking) for part in parts)
        return all(truths) if kind == "and" else any(truths) != (kind == "not")

    def search(self, most):
        """Some reachable markings, and whether they are all."""
        markings, seen = [self.initial], {self.initial}
        for marking in markings:
            if len(markings) > most:
                return markings, False
            for after in (t.fire(marking) for t in self.transitions if t.is_enabled(marking)):
                if after not in seen:
                    seen.add(after)
                    markings.append(after)
        return markings, True

    def replay(self, run, marking):
        """The marking after the run of a witness, or None if that blocks."""
        for step in run:
            if marking is None:
                break
            if "repeat" in step:
                marking = self.repeat(step["run"], int(step["repeat"]), marking)
            elif step["choice"] < len(self.transitions):
                t = self.transitions[step["choice"]]
                marking = t.fire(marking) if t.is_enabled(marking) else None
        return marking

    def repeat(self, run, rounds, marking):
        """From the second round on the markings lie on a line, so its ends speak for all."""
        for _ in range(min(rounds, 2)):
            before, marking = marking, marking and self.replay(run, marking)
        if rounds <= 2 or marking is None:
            return marking
        return self.replay(run, tuple(b + (rounds - 3) * (b - a) for a, b in zip(before, marking)))

    def accepts(self, formula, witness):
        start, end = (tuple(int(witness[key][f"p{p}"]) for p in range(len(self.initial)))
                      for key in ("initial", "final"))
        return (start, end) == (self.initial, self.replay(witness["run"], start)) and \
            self.holds(formula, end)

    def smt(self, formula):
        if isinstance(formula, int):
            return str(formula)
        if isinstance(formula, list):
            return "(+ 0 " + " ".join(f"p{p}" for p in formula) + ")"
        kind, *parts = formula
        if kind == "deadlock":
            return self.smt(("not", ("fireable", range(len(self.transitions)))))
        if kind == "fireable":
            return self.smt(("or", *(self.transitions[t].guard() for t in parts[0])))
        return f"({'<=' if kind == 'le' else kind} {' '.join(map(self.smt, parts))})"

    def obligations(self, invariant, target):
        """A script whose queries are unsat if the term is inductive and excludes the target."""
        places = range(len(self.initial))
        now = f"(I {' '.join(f'p{p}' for p in places)})"
        faults = [f"(not (I {' '.join(map(str, self.initial))}))", f"(and {now} {self.smt(target)})"]
        for t in self.transitions:
            after = " ".join(f"(+ {0 if p in t.resets else f'(- p{p} {t.takes.get(p, 0)})'} "
                             f"{t.gives.get(p, 0)})" for p in places)
            faults.append(f"(and {now} {self.smt(t.guard())} (not (I {after})))")
        return (f"(define-fun I ({' '.join(f'(p{p} Int)' for p in places)}) Bool {invariant})\n"
                + "".join(f"(declare-const p{p} Int) (assert (>= p{p} 0))\n" for p in places)
                + "".join(f"(push) (assert {fault}) (check-sat) (pop)\n" for fault in faults))

    def pnml(self, target=None):
        def label(tag, text):
            return f"<{tag}><text>{text}</text></{tag}>"
        lines = [f'<place id="p{p}">{label("initialMarking", n)}</place>'
                 for p, n in enumerate(self.initial)]
        for number, t in enumerate(self.transitions):
            lines.append(f'<transition id="t{number}"/>')
            for kind, arcs in [("normal", t.takes), ("read", t.reads), ("inhibitor", t.inhibits),
                               ("reset", dict.fromkeys(t.resets, 1))]:
                lines += [f'<arc source="p{p}" target="t{number}"><type value="{kind}"/>'
                          f'{label("inscription", n)}</arc>' for p, n in arcs.items()]
            lines += [f'<arc source="t{number}" target="p{p}">{label("inscription", n)}</arc>'
                      for p, n in t.gives.items()]
        own = f'<toolspecific tool="cprog">{contest_file([target])}</toolspecific>' if target else ""
        return '<pnml><net id="n"><page id="g">\n' + "\n".join(lines) + f"\n</page>{own}</net></pnml>\n"

    def lola(self):
        def listed(tokens):
            return ", ".join(f"p{p}: {n}" for p, n in tokens) + ";"
        return (f"PLACE {', '.join(f'p{p}' for p in range(len(self.initial)))};\n"
                f"MARKING {listed(enumerate(self.initial))}\n" + "".join(
                    f"TRANSITION t{number} CONSUME {listed(t.takes.items())} "
                    f"PRODUCE {listed(t.gives.items())}\n" for number, t in enumerate(self.transitions)))


def exactly(marking):
    return "and", *(test for p, n in enumerate(marking) for test in [("le", [p], n), ("le", n, [p])])


def contest_formula(formula):
    def tagged(tag, *texts):
        return f"<{tag}>{''.join(texts)}</{tag}>"
    if isinstance(formula, int):
        return tagged("integer-constant", str(formula))
    if isinstance(formula, list):
        return tagged("tokens-count", *(tagged("place", f"p{p}") for p in formula))
    kind, *parts = formula
    if kind == "fireable":
        return tagged("is-fireable", *(tagged("transition", f"t{t}") for t in parts[0]))
    tags = {"le": "integer-le", "not": "negation", "and": "conjunction", "or": "disjunction"}
    return tagged(tags.get(kind, kind), *map(contest_formula, parts))


def contest_file(targets):
    """Every second target is written as an invariant. The ids count from 1."""
    forms = ["<all-paths><globally><negation>{}</negation></globally></all-paths>",
             "<exists-path><finally>{}</finally></exists-path>"]
    return "<property-set>" + "".join(
        f"<property><id>{number}</id><formula>{forms[number % 2].format(contest_formula(target))}"
        "</formula></property>\n" for number, target in enumerate(targets, 1)) + "</property-set>"


def lola_formula(formula):
    if isinstance(formula, int):
        return str(formula)
    if isinstance(formula, list):
        return " + ".join(f"p{p}" for p in formula)
    kind, *parts = formula
    if kind == "fireable":
        return "(" + " OR ".join(f"FIREABLE(t{t})" for t in parts[0]) + ")"
    if kind in ("deadlock", "not"):
        return " ".join([kind.upper(), *map(lola_formula, parts)])
    return "(" + f" {'<=' if kind == 'le' else kind.upper()} ".join(map(lola_formula, parts)) + ")"


def lola_file(targets):
    return " :\n".join(["AG NOT ", "EF "][number % 2] + lola_formula(target)
                       for number, target in enumerate(targets, 1))
