"""Programs as data, with a reading of the language that shares no code with cprogc."""

import collections
import operator

RELATIONS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}
END = 0

OPERATIONS = {"*": operator.mul, "/": operator.floordiv, "%": operator.mod, "^": operator.pow}
SMALL = range(-2, 3)

# An expression is (coefficients by term, constant). A term is a counter's number,
# an Operation, or "i", the index of a `for` or a `choose`. A condition is
# (relation, expression), ("and" | "or", left, right) or ("not", inner).


class Operation:
    def __init__(self, sign, left, right):
        self.sign, self.left, self.right = sign, left, right


def term_value(term, values):
    if isinstance(term, Operation):
        return OPERATIONS[term.sign](evaluate(term.left, values), evaluate(term.right, values))
    return values[term]


def evaluate(expr, values):
    terms, constant = expr
    return constant + sum(factor * term_value(term, values) for term, factor in terms.items())


def holds(condition, values):
    kind = condition[0]
    if kind in RELATIONS:
        return RELATIONS[kind](evaluate(condition[1], values), 0)
    if kind == "not":
        return not holds(condition[1], values)
    return (all if kind == "and" else any)(holds(c, values) for c in condition[1:])


def term_text(term):
    if isinstance(term, Operation):
        return f"(({expr_text(term.left)}) {term.sign} ({expr_text(term.right)}))"
    return term if term == "i" else f"x{term}"


def expr_text(expr):
    terms, constant = expr
    return " + ".join([f"{f} * {term_text(t)}" for t, f in terms.items()] + [str(constant)])


def condition_text(condition):
    kind = condition[0]
    if kind in RELATIONS:
        return f"{expr_text(condition[1])} {kind} 0"
    if kind == "not":
        return f"not ({condition_text(condition[1])})"
    return f" {kind} ".join(f"({condition_text(c)})" for c in condition[1:])


def block_text(block):
    return "{\n" + "".join(statement_text(s) + "\n" for s in block) + "}"


def statement_text(statement):
    kind, *parts = statement
    if kind == "update":
        left = ", ".join(f"x{i}" for i in parts[0])
        return f"{left} = " + ", ".join(map(expr_text, parts[0].values()))
    if kind in ("assume", "assert"):
        return f"{kind} {condition_text(parts[0])}"
    if kind == "havoc":
        return f"havoc x{parts[0]}" + f"; assume x{parts[0]} >= -2, x{parts[0]} <= 2" * parts[1]
    if kind in ("for", "pick"):
        word = "for" if kind == "for" else "choose"
        return f"{word} i in {parts[0].start}..{parts[0].stop} {block_text(parts[1])}"
    if kind == "loop":
        return "loop " + block_text(parts[0])
    if kind == "while":
        return f"while {condition_text(parts[0])} {block_text(parts[1])}"
    if kind == "if":
        return f"if {condition_text(parts[0])} " + " else ".join(map(block_text, parts[1:]))
    if kind == "choose":
        return "choose " + " or ".join(map(block_text, parts))
    if kind == "goto":
        return "goto " + " or ".join(parts)
    return {
        "label": "{}:", "halt": "halt", "break": "break", "continue": "continue",
        "zero": "zero? x{}",
        "transfer": "transfer x{} into x{}", "remove": "remove x{} from x{}",
        "square": "square x{} into x{}", "scale": "multiply x{} with {} into x{}",
        "multiply": "multiply x{} with x{} into x{}",
    }[kind].format(*parts)


def with_index(statement, index):
    """An update of the body of a `for` or a `choose` may read the index."""
    if statement[0] != "update":
        return statement
    return "update", {i: ({t: f for t, f in terms.items() if t != "i"}, c + index * terms.get("i", 0))
                      for i, (terms, c) in statement[1].items()}


def assertions_in(block):
    """In the order of the text."""
    for statement in block:
        if statement[0] == "assert":
            yield statement
        for part in statement[1:]:
            if isinstance(part, list):
                yield from assertions_in(part)


def effect(statement, values):
    """The new values by counter, or None if the statement blocks."""
    kind, *parts = statement
    if kind == "update":
        return {i: evaluate(e, values) for i, e in parts[0].items()}
    if kind == "assume":
        return {} if holds(parts[0], values) else None
    if kind == "assert":
        return {}
    if kind == "zero":
        return {} if values[parts[0]] == 0 else None
    emptied = parts[:2] if kind == "multiply" else parts[:1]
    if any(values[i] < 0 for i in emptied):
        return None
    factor = {"transfer": 1, "remove": -1, "square": values[parts[0]],
              "scale": parts[1], "multiply": values[emptied[-1]]}[kind]
    result = dict.fromkeys(emptied, 0)
    result[parts[-1]] = values[parts[-1]] + factor * values[parts[0]]
    return result


class Program:
    """`starts` has a range per counter, whose upper end may be None."""

    def __init__(self, starts, body, naturals=()):
        self.starts, self.body, self.naturals = starts, body, set(naturals)
        self.target, self.init = [], []
        self.assertions = list(assertions_in(body))
        self.exits = []  # For each open loop, where `break` and `continue` lead.
        self.edges = [[]]  # By node, pairs of a statement or None, and a node.
        self.choosers = set()
        self.labels = collections.defaultdict(self.add_node)
        self.entry = self.wire(body, END)

    def add_node(self):
        self.edges.append([])
        return len(self.edges) - 1

    def wire_round(self, block, after, leave):
        self.exits.append({"break": leave, "continue": after})
        first = self.wire(block, after)
        self.exits.pop()
        return first

    def wire(self, block, after):
        for statement in reversed(block):
            kind, *parts = statement
            node = self.labels[parts[0]] if kind == "label" else self.add_node()
            if kind in ("while", "if"):
                yes, no = ("assume", parts[0]), ("assume", ("not", parts[0]))
            if kind == "loop":
                ways = [(None, after), (None, self.wire_round(parts[0], node, after))]
            elif kind == "while":
                ways = [(no, after), (yes, self.wire_round(parts[1], node, after))]
            elif kind == "if":
                ways = [(yes, self.wire(parts[1], after)), (no, self.wire(parts[2], after))]
            elif kind == "choose":
                ways = [(None, self.wire(branch, after)) for branch in parts]
            elif kind == "pick":
                ways = [(None, self.wire([with_index(s, i) for s in parts[1]], after))
                        for i in parts[0]]
            elif kind == "for":
                first = after
                for i in reversed(parts[0]):
                    first = self.wire_round([with_index(s, i) for s in parts[1]], first, after)
                ways = [(None, first)]
            elif kind in ("break", "continue"):
                ways = [(None, self.exits[-1][kind])]
            elif kind == "goto":
                ways = [(None, self.labels[label]) for label in parts]
            elif kind in ("halt", "label"):
                ways = [(None, END if kind == "halt" else after)]
            else:
                ways = [(statement, after)]
            if len(ways) > 1 or kind in ("choose", "pick"):
                self.choosers.add(node)
            self.edges[node], after = ways, node
        return after

    def text(self):
        lines = []
        for i, (low, high) in enumerate(self.starts):
            lines.append(f"{'naturals' if i in self.naturals else 'counters'} x{i}")
            lines.append(f"init x{i} >= {low}" + ("" if high is None else f", x{i} <= {high}"))
        lines += ["init " + condition_text(c) for c in self.init]
        lines += ["target " + condition_text(c) for c in self.target]
        return "\n".join(lines + [statement_text(s) for s in self.body]) + "\n"

    def properties(self):
        """The names that `--each` gives, with the assertions in their order."""
        lines = enumerate(self.text().splitlines(), 1)
        names = [f"{number}:1" for number, line in lines if line.startswith("assert")]
        return names + ["target"] * bool(self.target or not names)

    def name_of(self, assertion):
        return self.properties()[[id(a) for a in self.assertions].index(id(assertion))]

    def step(self, statement, values, given=None):
        if statement and statement[0] == "havoc":
            changes = {statement[1]: given} if given in SMALL or not statement[2] else None
        else:
            changes = effect(statement, values) if statement else {}
        if changes is None or any(v < 0 and i in self.naturals for i, v in changes.items()):
            return None
        return tuple(changes.get(i, v) for i, v in enumerate(values))

    def hits(self, values):
        asked = bool(self.target or not self.assertions)
        return asked and all(holds(c, values) for c in self.target)

    def may_start(self, values):
        return all(holds(c, values) for c in self.init) and all(
            lo <= v and (hi is None or v <= hi) for v, (lo, hi) in zip(values, self.starts))

    def explore(self, limit=4000):
        """Breadth-first search: the final values, and whether they are all.

        It leaves the values that reach each assertion in `tested`, by the assertion's id.
        """
        self.tested = collections.defaultdict(list)
        firsts = [()]
        for low, high in self.starts:
            values = range(low, (low + 3 if high is None else high) + 1)
            firsts = [first + (v,) for first in firsts for v in values]
        queue = [(self.entry, first) for first in firsts if self.may_start(first)]
        seen = set(queue)
        complete = all(high is not None for _, high in self.starts)
        for node, values in queue:
            if len(seen) > limit or any(abs(v) > 10**60 for v in values):
                complete = False
                continue
            for statement, after in self.edges[node]:
                kind = statement and statement[0]
                if kind == "assert":
                    self.tested[id(statement)].append(values)
                    if not holds(statement[1], values):
                        continue
                complete = complete and (kind != "havoc" or statement[2])
                for given in SMALL if kind == "havoc" else [None]:
                    following = (after, self.step(statement, values, given))
                    if following[1] is not None and following not in seen:
                        seen.add(following)
                        queue.append(following)
        return [values for node, values in queue if node == END], complete

    def failing(self):
        """The names of the assertions that failed in the last search."""
        return {self.name_of(a) for a in self.assertions
                if not all(holds(a[1], values) for values in self.tested[id(a)])}

    def accepts(self, witness):
        """Replays a witness from `--json`. None if it is too long for that."""
        def length(run):
            return sum(int(s["repeat"]) * length(s["run"]) if "run" in s else 1 for s in run)

        def expand(run):
            for step in run:
                if "run" in step:
                    for _ in range(int(step["repeat"])):
                        yield from expand(step["run"])
                else:
                    yield step["choice"] if "choice" in step else int(step["value"])

        def read(key):
            return tuple(int(witness[key][f"x{i}"]) for i in range(len(self.starts)))

        if length(witness["run"]) > 20000:
            return None
        node, values, choices = self.entry, read("initial"), expand(witness["run"])
        if not self.may_start(values):
            return False
        while node != END and values is not None:
            statement, node = self.edges[node][next(choices) if node in self.choosers else 0]
            kind = statement and statement[0]
            if kind == "assert" and not holds(statement[1], values):
                ending = self.name_of(statement)
                break
            values = self.step(statement, values, next(choices) if kind == "havoc" else None)
        else:
            ending = values is not None and self.hits(values) and "target"
        return (next(choices, None) is None and values == read("final")
                and ending == witness.get("failed", "target"))
