"""Under a cap of 2 GB, each reader takes a large input, and refuses one that is just past a limit."""

import pathlib
import re
import resource
import subprocess
import sys

NESTING, BITS, COUNTERS, TRANSITIONS, STATEMENTS, DEGREE, FILE = (
    1000, 1 << 19, 10**6, 500_000, 2 * 10**6, 1000, 32 << 20)
sys.set_int_max_str_digits(0)
NUMBER = str(1 << BITS)


def each(count, pattern, separator=""):
    return separator.join(pattern.format(i, i + 1) for i in range(count))


def nested(opening, core, closing, depth=NESTING + 1):
    return opening * depth + core + closing * depth


def net(body):
    return f"<pnml><net>{body}</net></pnml>"


def chain(form, length):
    """A token, or a value, goes down a chain to the target."""
    return {
        "cprog": f"naturals c[{length + 1}]\ninit c[0] == 1\ntarget c[{length}] >= 1\nloop {{\nchoose "
                 + each(length, "{{ c[{}], c[{}] += -1, 1 }}", "\nor ") + "\n}\n",
        "dioph": each(length, "x{1} = x{0} + 1\n"),
        "spec": f"vars {each(length + 1, 'p{} ')}\nrules\n"
                + each(length, "p{0} >= 1 -> p{0}' = p{0} - 1, p{1}' = p{1} + 1;\n")
                + f"init p0 = 1, {each(length, 'p{1} = 0', ', ')}\ntarget p{length} >= 1\n",
        "pnml": net('<place id="p0"><initialMarking><text>1</text></initialMarking></place>'
                    + each(length, '<place id="p{1}"/><transition id="t{0}"/>\n'
                                   '<arc id="a{0}" source="p{0}" target="t{0}"/>\n'
                                   '<arc id="b{0}" source="t{0}" target="p{1}"/>\n')
                    + f'<finalmarkings><marking><place idref="p{length}"><text>1</text></place>'
                      "</marking></finalmarkings>"),
        "lola": f"PLACE {each(length + 1, 'p{}', ', ')}; MARKING p0: 1;\n"
                + each(length, "TRANSITION t{0} CONSUME p{0}: 1; PRODUCE p{1}: 1;\n"),
        "tts": f"1 {length + 1}\n" + each(length, "0 {} -> 0 {}\n") + f"0|{length}\n",
        "smt2": "(set-logic HORN)" + each(length + 1, "(declare-fun p{} (Int) Bool)\n")
                + "(assert (p0 0))"
                + each(length, "(assert (forall ((x Int)) (=> (p{} x) (p{} (+ x 1)))))\n")
                + f"(assert (forall ((x Int)) (=> (and (p{length} x) (= x {length})) false)))",
        "mlir": "func.func @main(%v0: i32) {\n%one = arith.constant 1 : i32\n"
                + each(length, "%v{1} = arith.addi %v{0}, %one : i32\n")
                + f'%ok = arith.cmpi ne, %v{length}, %one : i32\ncf.assert %ok, "no"\nreturn\n}}\n',
        "ll": "declare void @reach_error()\ndefine void @main(i32 %v0) {\n"
              + each(length, "%v{1} = add i32 %v{0}, 1\n")
              + f"%ok = icmp ne i32 %v{length}, 1\nbr i1 %ok, label %end, label %fail\n"
                "fail:\ncall void @reach_error()\nunreachable\nend:\nret void\n}\n",
        "c": "#include <assert.h>\nvoid f(unsigned v) {\n"
             + "v += 1;\n" * length + "assert(v != 1);\n}\n",
    }[form]


# At least ten times as large as the median file of the benchmarks in that format.
LARGE = {"cprog": 20_000, "dioph": 1000, "spec": 30_000, "pnml": 30_000, "lola": 30_000, "tts": 30_000,
         "smt2": 10_000, "mlir": 10_000, "ll": 10_000, "c": 10_000}
JUST_PAST = {
    "nesting.cprog": lambda: nested("loop {", "", "}"),
    "nesting.dioph": lambda: nested("(", "x", ")") + " = 1",
    "nesting.pnml": lambda: nested("<pnml>", "", "</pnml>"),
    "nesting.smt2": lambda: "(assert " + nested("(not ", "true", ")") + ")",
    "nesting.mlir": lambda: nested("module {", "", "}", NESTING + 17),
    "nesting.ll": lambda: "@g = external global " + nested("[1 x ", "i8", "]", NESTING + 17),
    "bits.cprog": lambda: f"const N = {NUMBER}",
    "bits.dioph": lambda: f"x = 2^{BITS}",
    "bits.spec": lambda: f"vars x rules init x = {NUMBER}",
    "bits.pnml": lambda: net(f'<place id="p" initialMarking="{NUMBER}"/>'),
    "bits.lola": lambda: f"PLACE p; MARKING p: {NUMBER};",
    "bits.smt2": lambda: f"(assert (= 0 {NUMBER}))",
    "bits.mlir": lambda: f'cprog.program @p {{ %x = cprog.counter "x" cprog.target %x == {NUMBER} }}',
    "counters.cprog": lambda: f"counters c[{COUNTERS}], d",
    "counters.spec": lambda: f"vars {each(COUNTERS + 1, 'p{} ')} rules",
    "counters.pnml": lambda: net(each(COUNTERS + 1, '<place id="{}"/>')),
    "counters.lola": lambda: f"PLACE {each(COUNTERS + 1, 'p{}', ',')}; MARKING;",
    "counters.smt2": lambda: f"(declare-rel p ({'Int ' * (COUNTERS + 1)}))",
    "transitions.pnml": lambda: net(each(TRANSITIONS + 1, '<transition id="{}"/>')),
    "transitions.lola": lambda: "PLACE p; MARKING;" + each(
        TRANSITIONS + 1, "TRANSITION t{} CONSUME; PRODUCE;"),
    "transitions.tts": lambda: "1 1\n" + "0 0 -> 0 0\n" * (TRANSITIONS + 1),
    "statements.cprog": lambda: f"for i in 0..{STATEMENTS} {{}}",
    "terms.cprog": lambda: f"counters c[100]\nfor i in 0..200001 {{ "
                           f"assume {each(100, 'c[{}]', '+')} >= 0 }}",
    "terms.smt2": lambda: f"(declare-var x Int) (query (distinct {'x ' * 6400}))",
    "degree.cprog": lambda: f"counters y; y = y^{DEGREE + 1}",
    "degree.dioph": lambda: f"x^{DEGREE + 1} = 1",
    "monomials.dioph": lambda: f"({each(317, 'x{}', '+')}) * ({each(316, 'y{}', '+')}) = 1",
}


def run(name, text, *flags):
    path = pathlib.Path(sys.argv[1], name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    result = subprocess.run(
        ["cprogc", "--timeout=600", *flags, path], capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)))
    path.unlink()
    return result


def faults():
    for form, length in LARGE.items():
        flags = [f"--target=p{length} >= 1"] * (form == "lola")
        result = run(f"large.{form}", chain(form, length), *flags)
        if not result.stdout.startswith("reachable"):
            yield form, result
        if "the limit is 32 MB" not in (result := run(f"bytes.{form}", " " * (FILE + 1))).stderr:
            yield form, result
    for name, text in JUST_PAST.items():
        result = run(name, text())
        is_refused = re.search(name + r":\d+:\d+: error: .*the limit is", result.stderr)
        if result.returncode != 1 or not is_refused:
            yield name, result


sys.exit("\n".join(f"{name}: {result.returncode} {result.stdout[:200]} {result.stderr[:200]}"
                   for name, result in faults()) or 0)
