"""Searches the runs of a system without guards whose only cycles are loops, on concrete values."""

import collections
import re


def condition(text):
    python = re.sub(r"%(\w+)", r"v['\1']", text).replace("<>", "!=")
    constants = {"": "True", "true": "True", "false": "False"}
    return compile(constants.get(python, python), "condition", "eval")


def fixed_by(text):
    equations = re.findall(r"(?:^|and )%(\w+) == (-?\d+)(?= and|$)", text)
    return {name: int(value) for name, value in equations}


def linear(text):
    """Its factors by counter, with the constant under None."""
    terms = collections.Counter()
    for sign, factor, name in re.findall(r"(-?) ?(?=[\d%])(\d*)(?: \* )?(?:%(\w+))?", text):
        terms[name or None] += int(sign + (factor or "1"))
    return terms


def change_of(text):
    """By counter, what a transition adds to it."""
    change = {}
    for name, value in re.findall(r"%(\w+) = ([^,]*)", text):
        terms = linear(value)
        terms[name] -= 1
        change[name] = {read: factor for read, factor in terms.items() if factor}
    return {name: terms for name, terms in change.items() if terms}


class System:
    def __init__(self, text):
        self.counters = re.findall(r"%(\w+) = vass.counter", text)
        self.start, init = re.search(r"vass.init @(\S+)(?: where (.*))?", text).groups("")
        self.end, target = re.search(r"vass.target @(\S+)(?: where (.*))?", text).groups("")
        self.init, self.target = condition(init), condition(target)
        self.first, self.last = fixed_by(init), fixed_by(target)
        self.tests = [(set(re.findall(r"%(\w+)", part)), condition(part))
                      for part in target.split(" and ")]
        self.loops, self.exits = collections.defaultdict(list), collections.defaultdict(list)
        self.leaving = collections.defaultdict(list)
        for source, destination, update in re.findall(r"transition @(\S+) -> @(\S+)(.*)", text):
            change = change_of(update.split(" choices")[0])
            self.leaving[source].append((destination, change))
            if source == destination:
                self.loops[source].append(change)
            else:
                self.exits[source].append((destination, change))
        self.later = {}
        # Whether the last search had to guess how often a loop runs, and so may have missed a run.
        self.guessed = False

    def changed_after(self, state):
        """The counters that a run to the target may still change after the loops of the state."""
        if state not in self.later:
            changed = set()
            for destination, change in self.exits[state]:
                after = self.changed_after(destination)
                for step in [*self.loops[destination], change]:
                    after = after | self.changed_by(step, after)
                changed |= after
            self.later[state] = changed
        return self.later[state]

    def changed_by(self, change, after):
        """Adding a multiple of a counter that is final, and must be 0, changes nothing."""
        return {name for name, terms in change.items()
                if any(read in after or read in change or self.last.get(read) != 0 for read in terms)}

    def counts(self, change, values, changed, is_signed):
        for name, terms in change.items():
            if name in self.last and name not in changed and set(terms) == {None}:
                count, rest = divmod(self.last[name] - values[name], terms[None])
                return [count] if rest == 0 and (count >= 0 or is_signed) else []
        self.guessed = True
        most = max((abs(values[name]) for name in change), default=0) + 2
        return sorted(range(-most * is_signed, most + 1), key=abs)

    def search(self, state, values, done=0):
        loops = self.loops[state]
        self.steps += 1
        if self.steps > 20_000:
            self.guessed = True
            return False
        if done < len(loops):
            change = loops[done]
            undone = {name: {read: -factor for read, factor in terms.items()}
                      for name, terms in change.items()}
            is_signed = loops[done + 1:] == [undone]
            changed = self.changed_after(state).union(*loops[done + 1 + is_signed:])
            return any(self.search(state, repeat(change, values, count), done + 1 + is_signed)
                       for count in self.counts(change, values, changed, is_signed))
        if state == self.end:
            return eval(self.target, {"v": values})
        if len(self.exits[state]) > 1 and not all(
                eval(test, {"v": values}) for read, test in self.tests
                if not read & self.changed_after(state)):
            return False
        return any(self.search(destination, repeat(change, values, 1))
                   for destination, change in self.exits[state])

    def has_run(self, unknowns):
        """True, False, or None if the search may have missed one."""
        values = {name: 0 for name in self.counters} | self.first | unknowns
        self.guessed, self.steps = False, 0
        if eval(self.init, {"v": values}) and self.search(self.start, values):
            return True
        return None if self.guessed else False

    def replay(self, witness):
        """Whether the witness leads from init to the target."""
        names = {re.sub(r"\W", "_", name): int(value) for name, value in witness["initial"].items()}
        state, values = self.start, names

        def follow(run):
            nonlocal state, values
            for step in run:
                [inner, *others] = step.get("run", [step])
                if "repeat" in step and others:
                    for _ in range(int(step["repeat"])):
                        follow(step["run"])
                    continue
                state, change = self.leaving[state][inner["choice"]]
                values = repeat(change, values, int(step.get("repeat", 1)))

        follow(witness["run"])
        return eval(self.init, {"v": names}) and state == self.end and eval(self.target, {"v": values})


def repeat(change, values, count):
    """The values after so many rounds. What a row reads changes at most by a constant."""
    result = dict(values)
    for name, terms in change.items():
        for read, factor in terms.items():
            rate = change.get(read, {})
            assert set(rate) <= {None}
            growth = rate.get(None, 0) * count * (count - 1) // 2
            result[name] += factor * (count * (values[read] if read else 1) + growth)
    return result
