"""Programs as data, with a reading of the language that shares no code with cprogc."""

import collections
import operator

RELATIONS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}
END = 0

# An expression is (coefficients by counter, constant). A condition is
# (relation, expression), ("and" | "or", left, right) or ("not", inner).


def evaluate(expr, values):
    terms, constant = expr
    return constant + sum(factor * values[i] for i, factor in terms.items())


def holds(condition, values):
    kind = condition[0]
    if kind in RELATIONS:
        return RELATIONS[kind](evaluate(condition[1], values), 0)
    if kind == "not":
        return not holds(condition[1], values)
    return (all if kind == "and" else any)(holds(c, values) for c in condition[1:])


def expr_text(expr):
    terms, constant = expr
    return " + ".join([f"{f} * x{i}" for i, f in terms.items()] + [str(constant)])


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
    if kind == "assume":
        return "assume " + condition_text(parts[0])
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
        "label": "{}:", "halt": "halt", "zero": "zero? x{}",
        "transfer": "transfer x{} into x{}", "remove": "remove x{} from x{}",
        "square": "square x{} into x{}", "scale": "multiply x{} with {} into x{}",
        "multiply": "multiply x{} with x{} into x{}",
    }[kind].format(*parts)


def effect(statement, values):
    """The new values by counter, or None if the statement blocks."""
    kind, *parts = statement
    if kind == "update":
        return {i: evaluate(e, values) for i, e in parts[0].items()}
    if kind == "assume":
        return {} if holds(parts[0], values) else None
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
        self.target = []
        self.edges = [[]]  # By node, pairs of a statement or None, and a node.
        self.choosers = set()
        self.labels = collections.defaultdict(self.add_node)
        self.entry = self.wire(body, END)

    def add_node(self):
        self.edges.append([])
        return len(self.edges) - 1

    def wire(self, block, after):
        for statement in reversed(block):
            kind, *parts = statement
            node = self.labels[parts[0]] if kind == "label" else self.add_node()
            if kind in ("while", "if"):
                yes, no = ("assume", parts[0]), ("assume", ("not", parts[0]))
            if kind == "loop":
                ways = [(None, after), (None, self.wire(parts[0], node))]
            elif kind == "while":
                ways = [(no, after), (yes, self.wire(parts[1], node))]
            elif kind == "if":
                ways = [(yes, self.wire(parts[1], after)), (no, self.wire(parts[2], after))]
            elif kind == "choose":
                ways = [(None, self.wire(branch, after)) for branch in parts]
            elif kind == "goto":
                ways = [(None, self.labels[label]) for label in parts]
            elif kind in ("halt", "label"):
                ways = [(None, END if kind == "halt" else after)]
            else:
                ways = [(statement, after)]
            if len(ways) > 1 or kind == "choose":
                self.choosers.add(node)
            self.edges[node], after = ways, node
        return after

    def text(self):
        lines = []
        for i, (low, high) in enumerate(self.starts):
            lines.append(f"{'naturals' if i in self.naturals else 'counters'} x{i}")
            lines.append(f"init x{i} >= {low}" + ("" if high is None else f", x{i} <= {high}"))
        lines += ["target " + condition_text(c) for c in self.target]
        return "\n".join(lines + [statement_text(s) for s in self.body]) + "\n"

    def step(self, statement, values):
        changes = effect(statement, values) if statement else {}
        if changes is None or any(v < 0 and i in self.naturals for i, v in changes.items()):
            return None
        return tuple(changes.get(i, v) for i, v in enumerate(values))

    def hits(self, values):
        return all(holds(c, values) for c in self.target)

    def explore(self, limit=4000):
        """Breadth-first search: the final values, and whether they are all."""
        firsts = [()]
        for low, high in self.starts:
            values = range(low, (low + 3 if high is None else high) + 1)
            firsts = [first + (v,) for first in firsts for v in values]
        queue = [(self.entry, first) for first in firsts]
        seen = set(queue)
        complete = all(high is not None for _, high in self.starts)
        for node, values in queue:
            if len(seen) > limit or any(abs(v) > 10**60 for v in values):
                complete = False
                continue
            for statement, after in self.edges[node]:
                following = (after, self.step(statement, values))
                if following[1] is not None and following not in seen:
                    seen.add(following)
                    queue.append(following)
        return [values for node, values in queue if node == END], complete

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
                    yield step["choice"]

        def read(key):
            return tuple(int(witness[key][f"x{i}"]) for i in range(len(self.starts)))

        if length(witness["run"]) > 20000:
            return None
        node, values, choices = self.entry, read("initial"), expand(witness["run"])
        if not all(lo <= v and (hi is None or v <= hi) for v, (lo, hi) in zip(values, self.starts)):
            return False
        while node != END and values is not None:
            statement, node = self.edges[node][next(choices) if node in self.choosers else 0]
            values = self.step(statement, values)
        return next(choices, None) is None and values == read("final") and self.hits(values)
