"""Changes the program in certificates until its target is reachable, and sees each script fail.

usage: mutate.py FOLDER 'OPTIONS AND FILE'...

Only the part of a script that states the program tells whether a change has done that: z3 unrolls it.
"""

import random
import re
import shlex
import subprocess
import sys
from pathlib import Path

STEP = re.compile(r"; Step (\d+).* leads from \|at(\d+) .* to \|at(\d+) ")
DEFINITION = r"(\(define-fun \|{} {}\| \((.*?)\) (?:Bool|Counters) )(.*)\)\n"
MOST_TRIES, WANTED = 30, 2


def z3(script, seconds):
    return subprocess.run(["timeout", str(seconds), "z3", "-in"], input=script, text=True,
                          capture_output=True).stdout.split()


def distances(steps, state, forwards):
    found = {state: 0}
    for known in (order := [state]):
        for _, *ends in steps:
            here, there = ends if forwards else reversed(ends)
            if here == known and there not in found:
                found[there] = found[here] + 1
                order.append(there)
    return found


class Program:
    def __init__(self, text):
        self.text = text
        self.steps = [tuple(map(int, step)) for step in STEP.findall(text)]
        self.start = int(re.search(r"; A run starts \|at(\d+)", text)[1])
        self.end = int(re.search(r"; It ends \|at(\d+)", text)[1])
        self.slots = re.findall(r"\(define-fun (\|counter .*?\|)", text)

    def definition(self, role, step):
        return re.search(DEFINITION.format(role, step), self.text)

    def changed(self, role, step, change):
        old = self.definition(role, step)
        return Program(self.text.replace(old[0], f"{old[1]}{change(old[3])})\n"))

    def mutant(self, dice, is_drastic):
        last = [step for step in self.steps if step[2] == self.end]
        pool = dice.choice([self.steps, last or self.steps]) if is_drastic else self.steps
        step = dice.choice(pool)[0]
        if is_drastic:
            free = Program(self.text.replace("; A run", "(declare-const any Counters)\n; A run"))
            return free.changed("guard", step, lambda _: "true").changed("step", step, lambda _: "any")
        if dice.random() < 0.4 or not self.slots:
            return self.changed("guard", step, lambda _: "true")
        slot, amount = dice.choice(self.slots), dice.choice(["1", "(- 1)"])
        return self.changed("step", step, lambda old:
                            f"(let ((a {old})) (store a {slot} (+ (select a {slot}) {amount})))")

    def reaches_target(self):
        far, near = distances(self.steps, self.start, True), distances(self.steps, self.end, False)
        depth = max(far.values()) + (3 if len(self.steps) < 100 else 1)
        lines = [self.text, *(f"(declare-const m{i} Counters) (declare-const s{i} Int)"
                              for i in range(depth + 1))]
        lines.append(f"(assert (and (init m0) (= s0 {self.start}) "
                     f"(target m{depth}) (= s{depth} {self.end})))")
        for i in range(depth):
            ways = [f"(and (= s{i} {self.end}) (= s{i + 1} s{i}) (= m{i + 1} m{i}))"]
            for step, source, goal in self.steps:
                if far.get(source, depth) > i or near.get(goal, depth) >= depth - i:
                    continue
                count = self.definition("guard", step)[2].count("Int")
                inputs = [f"in{i}_{step}_{k}" for k in range(count)]
                lines += [f"(declare-const {name} Int)" for name in inputs]
                given = " ".join([f"m{i}", *inputs])
                ways.append(f"(and (= s{i} {source}) (= s{i + 1} {goal}) (|guard {step}| {given}) "
                            f"(= m{i + 1} (|step {step}| {given})))")
            lines.append(f"(assert (or false {' '.join(ways)}))")
        return z3("\n".join([*lines, "(check-sat)"]), 3) == ["sat"]


def fault_of(arguments, path):
    subprocess.run(["cprogc", "--expect=unreachable", f"--certificate={path}", *shlex.split(arguments)],
                   check=True, stdout=subprocess.DEVNULL)
    script = path.read_text()
    if z3(script, 200) != ["unsat"] * script.count("(check-sat)"):
        return "z3 does not confirm it"
    text, mark, proof = script.partition("\n; PROOF")
    dice, caught = random.Random(1), 0
    for turn in range(MOST_TRIES):
        mutant = Program(text).mutant(dice, is_drastic=turn >= MOST_TRIES // 3)
        if not mutant.reaches_target():
            continue
        path.write_text(mutant.text + mark + proof.partition("(reset)")[0])
        answers = set(z3(path.read_text(), 200))
        if not answers - {"unsat"} or not answers <= {"sat", "unsat", "unknown"}:
            return f"it still passes, or is damaged, as {path}"
        caught += 1
        if caught == WANTED:
            break
    return None if caught else "no change made the target reachable"


def main():
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for arguments in sys.argv[2:]:
        if fault := fault_of(arguments, folder / "proof.smt2"):
            sys.exit(f"{arguments}: {fault}")


main()
