"""Past a limit comes a located refusal, under a cap of 2 GB, and never a signal."""

import pathlib
import re
import resource
import subprocess
import sys

DEEP = 200_000
MACROS = "counters x\nmacro m0() { x += 1 }\n" + "".join(
    f"macro m{i}() {{ m{i - 1}(); m{i - 1}() }}\n" for i in range(1, 81)) + "m80()\n"
FUNCTIONS = "(define-fun f0 ((x Int)) Int (+ x 1))" + "".join(
    f"(define-fun f{i} ((x Int)) Int (f{i - 1} (f{i - 1} x)))" for i in range(1, 61))


def lets(first, step, times, last):
    return f"(let ((a {first})) " + f"(let ((a {step})) " * times + last + ")" * (times + 1)


def net(body):
    return f"<pnml><net>{body}</net></pnml>"


def chain(length):
    """Its arcs go through a long chain of references."""
    return net('<place id="r0"/><transition id="t"/>' + "".join(
        f'<referencePlace id="r{i + 1}" ref="r{i}"/><arc source="t" target="r{length - i}"/>'
        for i in range(length)) + f'<finalmarkings><marking><place idref="r0"><text>{length}</text>'
        "</place></marking></finalmarkings>")


def formula(text):
    return (f"<property-set><property><id>f</id><formula><exists-path><finally>{text}"
            "</finally></exists-path></formula></property></property-set>")


WIDE_NET = "PLACE p; MARKING;" + "".join(f"TRANSITION t{i} CONSUME p; PRODUCE;" for i in range(3000))
REFUSED_FORMULAS = {
    "negations.xml": formula("<negation>" * DEEP + "<true/>" + "</negation>" * DEEP),
    "deadlocks.xml": formula("<conjunction>" + "<deadlock/>" * 3000 + "</conjunction>"),
    "negations.formula": "EF " + "NOT " * DEEP + "TRUE",
    "parentheses.formula": "EF " + "(" * DEEP + "p > 0" + ")" * DEEP,
    "operators.formula": "EF " * DEEP + "p > 0",
    "implications.formula": "EF (p > 0" + " -> p > 1" * DEEP + ")",
    "equivalences.formula": "EF (p > 0" + "".join(f" <-> p > {i}" for i in range(80)) + ")",
    "product.formula": "EF p > " + " * ".join(["9" * 1000] * 1000),
}
REFUSED = {
    "tower.cprog": "const N = 9^9^9^9\n",
    "tower.dioph": "x = 9^9^9^9\n",
    "digits.cprog": "const N = " + "9" * 1_000_000,
    "digits.spec": "vars x\nrules\ninit x = " + "9" * 1_000_000,
    "array.cprog": "counters c[10^12]\n",
    "for.cprog": "for i in 0..10^15 { skip }\n",
    "fors.cprog": "for i in 0..10^5 { for j in 0..10^5 { skip } }\n",
    "macros.cprog": MACROS,
    "blocks.cprog": "loop {\n" * DEEP + "}\n" * DEEP,
    "elses.cprog": "counters x\n" + "if x == 0 { skip } else " * DEEP + "{ skip }\n",
    "parentheses.cprog": "const N = " + "(" * DEEP + "1" + ")" * DEEP,
    "parentheses.dioph": "(" * DEEP + "x" + ")" * DEEP + " = 1",
    "negations.cprog": "assume " + "not " * DEEP + "true",
    "degree.cprog": "counters y\ny = y^1001\n",
    "degree.dioph": "x^1000000 = 1\n",
    "monomials.dioph": "(a + b + c + d + e + f + g + h)^90 = 1\n",
    "pages.pnml": net("<page>" * DEEP + "</page>" * DEEP),
    "digits.pnml": net(f'<place id="p" initialMarking="{"9" * 1_000_000}"/>'),
    "finals.pnml": net("".join(f'<place id="p{i}"/>' for i in range(30_000))
                       + "<finalmarkings>" + "<marking/>" * 30_000 + "</finalmarkings>"),
    "priorities.pnml": net("".join(
        f'<place id="p{i}"/><transition id="t{i}"><priority>{i}</priority></transition>'
        f'<arc source="p{i}" target="t{i}"/>' for i in range(5000))),
    "digits.lola": "PLACE p; MARKING p: " + "9" * 1_000_000 + ";",
    "places.lola": "PLACE " + ",".join(f"p{i}" for i in range(1_000_001)) + "; MARKING;",
    "transitions.tts": "1 1\n" + "0 0 -> 0 0\n" * 500_001,
    "negations.smt2": "(assert " + "(not " * DEEP + "true" + ")" * (DEEP + 1),
    "digits.smt2": "(assert (= 0 " + "9" * 1_000_000 + "))",
    "squares.smt2": f"(assert {lets(9, '(* a a)', 60, '(= a 0)')})",
    "functions.smt2": FUNCTIONS,
    "heads.smt2": f"(declare-rel p ()) (rule {lets('p', '(and a a)', 60, 'a')})",
    "pairs.smt2": "(declare-var x Int) (query (distinct " + "x " * 20_000 + "))",
    "queries.smt2": "(declare-rel p (" + "Int " * 30_000 + "))" + "(query p)" * 30_000,
    "arguments.smt2": "(declare-rel p (" + "Int " * 1_000_001 + "))",
    "blocks.mlir": "cprog.program @p {\n" + "cprog.loop {\n" * DEEP + "}\n" * (DEEP + 1),
}
ACCEPTED = {
    "nested.cprog": "counters x\ntarget x == 5\n" + "loop {\n" * 990 + "x += 1" + "}\n" * 990,
    "number.mlir": 'cprog.program @p { %x = cprog.counter "x" cprog.target %x <> ' + "7" * 10**5 + "}",
    "sum.cprog": "counters x\nx = " + " + ".join(["1"] * DEEP),
    "wide.cprog": "counters c[100000]\nfor i in 0..100000 { c[99999 - i] += 1; target c[i] == 1 }\n",
    "references.pnml": chain(100_000),
    "states.tts": f"{2**60} {2**60}\n0 0 -> {2**59} {2**59}\n{2**59}|{2**59}\n",
    "lets.smt2": f"(declare-var x Int) (query {lets('x', '(+ a 1)', DEEP, '(= a 5)')})",
    "shared.smt2": "(declare-var x Int) (query "
                   + lets("(> x 0)", "(and (or a (> x 5)) (or a (< x 2)))", 100, "a") + ")",
    "equations.smt2": "".join(f"(declare-var y{i} Int)" for i in range(30_001)) + "(query (and "
                      + "".join(f"(= y{i + 1} (+ y{i} 1))" for i in range(30_000)) + "))",
    "chain.cprog": "counters x\ntarget x == 3\nfor i in 0..20000 { choose { x += 1 } or { skip } }\n",
}


def run(path, text, *before):
    path.write_text(text)
    return subprocess.run(
        ["cprogc", *before, path], capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)))


folder = pathlib.Path(sys.argv[1])
folder.mkdir(exist_ok=True)
(folder / "wide.lola").write_text(WIDE_NET)
for name, text in {**REFUSED, **REFUSED_FORMULAS}.items():
    result = run(folder / name, text, *[folder / "wide.lola", "--query"] * (name in REFUSED_FORMULAS))
    assert result.returncode == 1, (name, result)
    assert re.search(name + r":\d+:\d+: error: .*the limit is", result.stderr), (name, result)
for name, text in ACCEPTED.items():
    assert run(folder / name, text).stdout.startswith("reachable"), name
assert "the limit is 32 MB" in run(folder / "large.cprog", " " * (33 << 20)).stderr
