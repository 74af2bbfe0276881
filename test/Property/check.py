"""Compares cprogc with breadth-first search on seeded random programs."""

import argparse
import collections
import json
import pathlib
import random
import subprocess
import sys

from families import FAMILIES, generate


def decide(paths, flags):
    command = ["cprogc", "--json", "-j2", *flags, *map(str, paths)]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    answers = [json.loads(line) for line in output.splitlines()]
    assert len(answers) == len(paths), output
    return answers


def compile_to(form, path):
    """The path of the compiled file, or None if the form does not exist."""
    output = path.with_suffix(".out.cprog" if form == "cprog" else ".mlir")
    command = ["cprogc", f"--emit={form}", "--timeout=20", str(path), "-o", str(output)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0 or "error: the" in result.stderr, (path, result)
    return output if result.returncode == 0 else None


def certificate_fails(path, flags):
    script = path.with_suffix(".smt2")
    command = ["cprogc", *flags, f"--certificate={script}", str(path)]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        return "a fault in cprog" in result.stderr
    output = subprocess.run(["z3", "-T:10", str(script)], capture_output=True, text=True).stdout
    return not set(output.split()) <= {"unsat", "timeout", "unknown"}


def fault_of(program, expected, answer, options):
    verdict = answer.get("verdict")
    if verdict == "unknown":
        required = options.decides == "all" or (options.decides == "searched" and expected)
        return "unknown: " + answer["reason"] if required else None
    if verdict is None or verdict != (expected or verdict):
        return f"expected {expected}, but got {answer}"
    if verdict == "reachable" and not options.via and program.accepts(answer["witness"]) is False:
        return "the witness is wrong"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--route", default="auto")
    parser.add_argument("--timeout", default="30")
    parser.add_argument("--via", help="decide this compiled form in place of the source")
    parser.add_argument("--decides", choices=["all", "searched", "some"], default="some")
    parser.add_argument("--certify", action="store_true", help="give each certificate to z3")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    flags = [f"--route={options.route}", f"--timeout={options.timeout}"]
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
    for (program, expected, path), answer in zip(cases, decide([c[2] for c in cases], flags)):
        verdicts[answer.get("verdict")] += 1
        fault = fault_of(program, expected, answer, options)
        if options.certify and answer.get("verdict") == "unreachable" and not fault:
            fault = "z3 rejects the certificate" if certificate_fails(path, flags) else None
        if fault:
            faults += 1
            print(f"{path}: {fault}")
    print(f"{faults} faults in {dict(verdicts)}")
    return 1 if faults or verdicts["unknown"] == len(cases) else 0


if __name__ == "__main__":
    sys.exit(main())
