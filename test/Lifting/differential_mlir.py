"""Compares verdicts and discharged code with native runs of random MLIR functions."""

import collections
import json
import random
import re
import subprocess

from native import RETURNED, UNDEFINED, Library, claim_about, inputs_for, parse_options, report
from random_mlir import WIDTHS, Function

PRELUDE = "".join(f"func.func private @use_{kind}(%x: {kind}) {{\nreturn\n}}\n" for kind in WIDTHS)
CALLBACKS = """func.func private @end(i32)
func.func private @observe(i32, i64)
"""
LOWERING = ["--lower-affine", "--convert-scf-to-cf", "--arith-expand", "--convert-to-llvm",
            "--reconcile-unrealized-casts"]


def resize(name, value, source, target):
    if source == target:
        return f"{name} = arith.bitcast {value} : i64 to i64"
    grows = WIDTHS[source] < WIDTHS[target]
    cast = "index_cast" if "index" in (source, target) else "extsi" if grows else "trunci"
    return f"{name} = arith.{cast} {value} : {source} to {target}"


def text_of(function, claims=None):
    lines = []
    for line in function.helpers + function.lines:
        if isinstance(line, str):
            lines.append(line)
            continue
        number, value, kind = line
        lines.append(resize(f"%wide{number}", value, kind, "i64"))
        if claims:
            relation, constant = claims[number]
            lines += [f"%c{number} = arith.constant {constant} : i64",
                      f"%ok{number} = arith.cmpi {'s' * (relation != 'ne')}{relation}, %wide{number}, "
                      f"%c{number} : i64", f'cf.assert %ok{number}, "{number}"']
        else:
            lines += [f"%c{number} = arith.constant {number} : i32",
                      f"func.call @observe(%c{number}, %wide{number}) : (i32, i64) -> ()"]
    return "\n".join(lines) + "\n"


def build(path, text, functions):
    """Each `cf.assert` becomes a call, and each function gets a caller on 64 bits."""
    # Without a branch, LLVM may move a division ahead of the call.
    text = re.sub(r'cf.assert (%\w+), "(-?\d+)"',
                  r"scf.if \1 {} else { %how = arith.constant \2 : i32 "
                  "func.call @end(%how) : (i32) -> () }",
                  text.replace("//native ", ""))
    for f in functions:
        text += "\n".join([
            f"func.func @run_{f.name}(%a: i64, %b: i64) -> i64 {{", resize("%x", "%a", "i64", f.kind),
            resize("%y", "%b", "i64", f.kind),
            f"%r = call @{f.name}(%x, %y) : ({f.kind}, {f.kind}) -> {f.kind}",
            resize("%w", "%r", f.kind, "i64"), "return %w : i64\n}\n"])
    path.write_text(text + CALLBACKS)
    lowered = subprocess.check_output(["mlir-opt", *LOWERING, path])
    path.with_suffix(".ll").write_bytes(
        subprocess.check_output(["mlir-translate", "--mlir-to-llvmir"], input=lowered))
    return Library(path.with_suffix(".ll"))


def numbers_by_line(text):
    return {line: int(found[1]) for line, words in enumerate(text.split("\n"), 1)
            if (found := re.match(r'cf.assert .*"(\d+)"', words))}


def check_verdicts(path, function, library, failing, timeout, tally):
    numbers = numbers_by_line(path.read_text())
    done = subprocess.run(["cprogc", "--json", "--each", f"--timeout={timeout}", path],
                          capture_output=True, text=True)
    assert done.returncode in (0, 2), f"{path}: {done.stderr}"
    for answer in map(json.loads, done.stdout.splitlines()):
        tally[answer["verdict"]] += 1
        if answer["verdict"] == "unknown":
            tally["not modelled"] += "not modelled" in answer["reason"]
            continue
        number = numbers[int(answer["property"].split(":")[0])]
        if answer["verdict"] == "unreachable":
            assert number not in failing, f"{path}: assertion {number} does fail"
            continue
        a, b = (int(answer["witness"]["initial"].get(name, 0)) for name in "ab")
        outcome = library.outcome(f"run_{function.name}", a, b)
        assert outcome == number, f"{path}: on {a}, {b} the outcome is {outcome}, not {number}"


def discharge(path, library, tally):
    numbers = numbers_by_line(path.read_text())
    done = subprocess.run(["cprog-opt", "--cprog-discharge-asserts=effort=20", path],
                          capture_output=True, text=True, check=True)
    tally["erased"] += done.stderr.count(": remark: erased")
    for line, name, words in re.findall(r":(\d+):\d+: warning: .* '(\w+)' is called(.*)", done.stderr):
        values = dict(re.findall(r"(arg\d) = (-?\d+)", words))
        outcome = library.outcome(f"run_{name}", *(int(values.get(f"arg{i}", 0)) for i in (0, 1)))
        # Poison that is never used does not stop the pass's runs.
        assert outcome in (numbers[int(line)], UNDEFINED), f"{path}:{line}: {words} gives {outcome}"
        tally["warned"] += 1
    return re.sub(r"^module \{|^\}", "", done.stdout, flags=re.M)


def main():
    options = parse_options(__doc__)
    folder, rng, tally = options.folder, random.Random(options.seed), collections.Counter()
    functions = [Function(rng, f"f{i}", rng.choice(["i8"] * 5 + ["i16", "i32", "i64", "index"]))
                 for i in range(options.count)]
    inputs = {f: inputs_for(rng, WIDTHS[f.kind]) for f in functions}
    probing = build(folder / "probing.mlir", PRELUDE + "".join(map(text_of, functions)), functions)
    texts = {}
    for f in functions:
        probing.sweep(f"run_{f.name}", inputs[f])
        texts[f] = text_of(f, [claim_about(rng, probing.probe(i), WIDTHS[kind])
                               for i, kind in enumerate(f.probes)])
    whole = folder / "whole.mlir"
    whole.write_text(PRELUDE + "".join(texts.values()))
    before = build(folder / "before.mlir", whole.read_text(), functions)
    after = build(folder / "after.mlir", discharge(whole, before, tally), functions)
    for f in functions:
        outcomes, results = before.sweep(f"run_{f.name}", inputs[f])
        defined = [i for i, outcome in enumerate(outcomes) if outcome != UNDEFINED]
        kept = type(inputs[f])("q", [x for i in defined for x in inputs[f][2 * i:2 * i + 2]])
        for i, *behaviour in zip(defined, *after.sweep(f"run_{f.name}", kept)):
            assert behaviour == [outcomes[i], results[i]], f"{f.name} changed on input {i}"
        path = folder / f"{f.name}.mlir"
        path.write_text(PRELUDE + texts[f])
        check_verdicts(path, f, before, set(outcomes) - {RETURNED}, options.timeout, tally)
    report(tally)


main()
