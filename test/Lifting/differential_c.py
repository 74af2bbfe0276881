"""Compares verdicts on random C, and on its optimised LLVM IR, with native runs."""

import collections
import json
import random
import subprocess

from native import RETURNED, UNDEFINED, Library, claim_about, inputs_for, parse_options, report
from random_c import Program

RELATIONS = {"le": "<=", "ge": ">=", "lt": "<", "gt": ">", "ne": "!="}
NATIVE = """void end(int), observe(int, long);
#define CHECK(number, holds) if (!(holds)) end(number)
"""
VERIFIED = """void reach_error(void);
#define CHECK(number, holds) if (!(holds)) reach_error()
"""
TRAPS = ["-fsanitize=signed-integer-overflow,integer-divide-by-zero", "-fsanitize-trap=all"]


def text_of(program, claims=None):
    def probe(number, value):
        if not claims:
            return f"observe({number}, {value});"
        relation, constant = claims[number]
        return f"CHECK({number}, (long){value} {RELATIONS[relation]} (long){constant % 2**64}ul);"

    return "".join((line if isinstance(line, str) else probe(*line)) + "\n" for line in program.lines)


def build(path, texts):
    path.write_text(NATIVE + "".join(
        f"{text}long run_{p.name}(long a, long b) {{ return {p.name}(a, b); }}\n"
        for p, text in texts.items()))
    return Library(path, *TRAPS)


def answers_for(path, timeout, *flags):
    done = subprocess.run(["cprogc", "--json", f"--timeout={timeout}", *flags, path],
                          capture_output=True, text=True)
    assert done.returncode in (0, 2), f"{path}: {done.stderr}"
    return map(json.loads, done.stdout.splitlines())


def outcome_of(answer, program, library):
    return library.outcome(f"run_{program.name}",
                           *(int(answer["witness"]["initial"].get(x, 0)) for x in "ab"))


def check_source(path, program, library, failing, timeout, tally):
    lines = path.read_text().split("\n")
    for answer in answers_for(path, timeout, "--each"):
        tally[answer["verdict"]] += 1
        if answer["property"] == "target":
            continue
        line = lines[int(answer["property"].split(":")[0]) - 1]
        number = int(line.removeprefix("CHECK(").split(",")[0])
        assert answer["verdict"] != "unreachable" or number not in failing, f"{path}: {number} does fail"
        if answer["verdict"] == "reachable":
            assert outcome_of(answer, program, library) == number, (path, answer)


def check_optimised(path, program, library, failing, timeout, tally):
    """The optimiser may give a meaning to runs that had none."""
    source, path = path, path.with_suffix(".ll")
    subprocess.run(["clang", "-w", "-O2", "-fno-vectorize", "-fno-slp-vectorize",
                    "-fno-discard-value-names", "-S", "-emit-llvm", source, "-o", path], check=True)
    answer, = answers_for(path, timeout)
    tally[f"{answer['verdict']} when optimised"] += 1
    assert answer["verdict"] != "unreachable" or not failing, f"{path} does fail"
    if answer["verdict"] == "reachable":
        assert outcome_of(answer, program, library) != RETURNED, (path, answer)


def main():
    options = parse_options(__doc__)
    folder, rng, tally = options.folder, random.Random(options.seed), collections.Counter()
    widths = [rng.choice([8, 8, 32]) for _ in range(options.count)]
    inputs = {Program(rng, f"f{i}", bits): inputs_for(rng, bits) for i, bits in enumerate(widths)}
    probing, texts = build(folder / "probing.c", {p: text_of(p) for p in inputs}), {}
    for p in inputs:
        probing.sweep(f"run_{p.name}", inputs[p])
        texts[p] = text_of(p, [claim_about(rng, probing.probe(i), 64) for i in range(p.probes)])
    library = build(folder / "checked.c", texts)
    for p in inputs:
        failing = set(library.sweep(f"run_{p.name}", inputs[p])[0]) - {RETURNED, UNDEFINED}
        path = folder / f"{p.name}.c"
        path.write_text(VERIFIED + texts[p])
        for check in (check_source, check_optimised):
            check(path, p, library, failing, options.timeout, tally)
    report(tally)


main()
