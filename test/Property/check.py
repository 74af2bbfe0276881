"""Compares cprogc with breadth-first search on seeded random programs."""

import argparse
import collections
import json
import pathlib
import random
import re
import subprocess
import sys

from families import FAMILIES, generate

PASSES = {"accelerated": ["--vass-accelerate"], "reduced": ["--cprog-simplify", "--cprog-reduce"]}
SUFFIXES = {"cprog": ".out.cprog", "pnml": ".out.pnml", "smtlib": ".smt2", "chc": ".smt2"}
TIMED_OUT = 124


def decide_each(paths, flags):
    """For each path, the answers for its properties."""
    command = ["cprogc", "--json", "-j2", *flags, *map(str, paths)]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    answers = collections.defaultdict(list)
    for answer in map(json.loads, output.splitlines()):
        answers[answer["file"]].append(answer)
    assert len(answers) == len(paths), output
    return list(answers.values())


def decide(paths, flags):
    return [answer for [answer] in decide_each(paths, flags)]


def run_z3(seconds, *arguments):
    """Its answers, where being stopped counts as one more `unknown`."""
    # With its own limit, -T, z3 may print `timeout` beside an answer.
    command = ["timeout", str(seconds), "z3", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True)
    return result.stdout.split() + ["unknown"] * (result.returncode == TIMED_OUT)


def ask_z3(form, path):
    """The answer that a formula stands for."""
    output = run_z3(2, "fp.xform.slice=false", path)
    if set(output) == {"unknown"}:
        return {"verdict": "unknown", "reason": "z3 gave up"}
    verdicts = ["reachable", "unreachable"][::1 if form == "smtlib" else -1]
    answer = " ".join(word for word in output if word != "unknown")
    return {"verdict": dict(zip(["sat", "unsat"], verdicts)).get(answer), "output": output}


def compile_to(form, path):
    """The path of the compiled file, or None if the form does not exist."""
    output = path.with_suffix(SUFFIXES.get(form, ".mlir"))
    if form in PASSES:
        source = compile_to("vass", path)
        output = path.with_suffix(f".{form}.mlir")
        subprocess.run(["cprog-opt", *PASSES[form], source, "-o", output], check=True)
        return output
    command = ["cprogc", f"--emit={form}", "--timeout=20", str(path), "-o", str(output)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0 or re.search("error: (the|this is no)", result.stderr), (path, result)
    return output if result.returncode == 0 else None


def certificate_fails(path, flags):
    script = path.with_suffix(".smt2")
    command = ["cprogc", *flags, f"--certificate={script}", str(path)]
    first = subprocess.run(command, capture_output=True, text=True)
    if "a fault in cprog" in first.stderr:
        return True
    # A proof needs a certificate, which a short limit may cut off.
    if first.returncode and subprocess.run([*command, "--timeout=30"], capture_output=True).returncode:
        return True
    return not set(run_z3(10, script)) <= {"unsat", "unknown"}


def expectation_for(program, name):
    hit = any(map(program.hits, program.finals)) if name == "target" else name in program.failing()
    return "reachable" if hit else "unreachable" if program.complete else None


def is_vacuous(program, kind, name):
    """False only if the search shows that it is not."""
    if kind == "assertion":
        return any(not program.tested[id(a)] for a in program.assertions
                   if name in (None, program.name_of(a)))
    if kind == "init":
        return not program.finals and not any(program.tested.values())
    return bool(program.target) and (kind == "target" or not program.finals)


def fault_of(program, expected, answer, options):
    verdict, name = answer.get("verdict"), answer.get("property")
    if name:
        expected = expectation_for(program, name)
        if verdict == "reachable" and answer.get("failed", "target") != name:
            return f"the witness for {name} ends elsewhere"
    if options.relax and verdict == "reachable":
        return None
    if "vacuous" in answer and not options.via and not is_vacuous(program, answer["vacuous"], name):
        return f"it is not vacuous: {answer}"
    if verdict == "unknown":
        required = options.decides == "all" or (options.decides == "searched" and expected)
        return "unknown: " + answer["reason"] if required else None
    if verdict is None or verdict != (expected or verdict):
        return f"expected {expected}, but got {answer}"
    if verdict == "reachable" and not options.via and program.accepts(answer["witness"]) is False:
        return "the witness is wrong"
    return None


def parser_for(description, families):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("family", choices=families)
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--route", default="auto")
    parser.add_argument("--timeout", default="30")
    parser.add_argument("--via", help="decide this compiled form in place of the source")
    return parser


def conclude(faults, verdicts):
    """Prints the summary, and returns the exit status."""
    print(f"{faults} faults in {dict(verdicts)}")
    return 1 if faults or verdicts["unknown"] == verdicts.total() else 0


def main():
    parser = parser_for(__doc__, FAMILIES)
    parser.add_argument("--decides", choices=["all", "searched", "some"], default="some")
    parser.add_argument("--certify", action="store_true", help="give each certificate to z3")
    parser.add_argument("--each", action="store_true", help="compare each property")
    parser.add_argument("--relax", action="store_true", help="only `unreachable` must hold")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    flags = [f"--route={options.route}", f"--timeout={options.timeout}"]
    flags += ["--each"] * options.each + ["--relax"] * options.relax
    cases = []
    for seed in range(options.seed, options.seed + options.count):
        program, expected = generate(options.family, random.Random(seed))
        # Without an expected verdict, an undecidable program would only use up time.
        if expected is None and options.decides == "searched":
            continue
        path = options.folder / f"{options.family}-{seed}.cprog"
        path.write_text(program.text())
        path = compile_to(options.via, path) if options.via else path
        if path:
            cases.append((program, expected, path))
    verdicts, faults = collections.Counter(), 0
    paths = [path for _, _, path in cases]
    by_z3 = options.via in ("smtlib", "chc")
    outputs = [[ask_z3(options.via, path)] for path in paths] if by_z3 else decide_each(paths, flags)
    for (program, expected, path), answers in zip(cases, outputs):
        verdicts.update(answer.get("verdict") for answer in answers)
        found = [fault_of(program, expected, answer, options) for answer in answers]
        if options.each and [a.get("property") for a in answers] != program.properties():
            found.append(f"the properties are not {program.properties()}")
        proved = any(answer.get("verdict") == "unreachable" for answer in answers)
        if options.certify and proved and certificate_fails(path, flags):
            found.append("the certificate is missing, or z3 rejects it")
        for fault in filter(None, found):
            faults += 1
            print(f"{path}: {fault}")
    return conclude(faults, verdicts)


if __name__ == "__main__":
    sys.exit(main())
