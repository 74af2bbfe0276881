"""Each habit from another language gets a note that names what to write."""

import subprocess

HEAD = "const N = 2; counters x, y, c[2]\n"

ERRORS = {
    # Declarations
    "int z": "write 'counters z'",
    "let z = 1": "write 'counters z'",
    "unsigned z": "write 'naturals z'",
    "bool z": "write 'counters z', and use 0 and 1",
    "final M = 3": "write 'const M = ...'",
    "def f(a) { skip }": "write 'macro f(...) { ... }'",
    "counters z = 5": "write 'init z == 5' on the next line",
    "counters z = 5 + N": "write 'init z == ...' on the next line",
    "counters z: int": "write 'counters' for integers, or 'naturals'",
    "counters z w": "write ',' between the names",
    # Updates
    "x--": "write 'x -= 1'",
    "x++": "write 'x += 1'",
    "c[0]++": "write 'c[...] += 1'",
    "++x": "write 'x += 1' or 'x -= 1'",
    "--x": "write 'x += 1' or 'x -= 1'",
    "x *= 2": "write 'x = x * ...'",
    "x /= 2": "write 'x = x / ...'",
    "x %= 2": "write 'x = x % ...'",
    "x := 1": "write 'x = ...'",
    "x <- 1": "write 'x = ...'",
    "x' = 1": "write 'x = ...'",
    "x == 1": "to test a condition, write 'assume' before it",
    "x = *": "write 'havoc x' to give it any value",
    "y = ?": "write 'havoc y' to give it any value",
    "x = __VERIFIER_nondet_int()": "write 'havoc x' for any value",
    "read y": "write 'havoc y'",
    "havoc(x)": "write 'havoc x', without parentheses",
    # Numbers
    "x = 1e6": "write '10^6'",
    "x = 2.5e3": "write '25 * 10^2'",
    "x = 2.0": "write '2'",
    "x = 0x10": "numbers are decimal: write '16'",
    "x = 0b101": "numbers are decimal: write '5'",
    "x = 0o17": "numbers are decimal: write '15'",
    "x = 10UL": "numbers have no suffix: write '10'",
    "x = 3y": "for a product, write '3*y'",
    "x = 1,000": "to group digits, write '1_000'",
    # Expressions
    "x = y ** 2": "write '^'",
    "x = y mod 2": "write '%'",
    "x = y div 2": "write '/'",
    "x = y << 1": "write '* 2^k'",
    "x = y >> 1": "write '/ 2^k'",
    "x = y ? 1 : 2": "write 'if COND { x = ... } else { x = ... }'",
    "x = y > 0 ? 1 : 2": "write 'if COND { x = ... } else { x = ... }'",
    "x = abs(y)": "write 'if x < 0 { x = -x }'",
    "x = max(x, y)": "write an 'if' that compares the two",
    "x = pow(y, 2)": "write 'x^2'",
    "x = sqrt(y)": "write 'havoc r; assume r >= 0, r^2 <= x, x < (r + 1)^2'",
    "x = y(x + 1)": "a product needs '*'",
    "x = x / y": "to divide x by y, write 'havoc q, r;",
    "x = x / -2": "'x / -2' is '-x / 2'",
    "x = 2^y": "for a power of 2, write a loop that doubles",
    "x = c[y]": "to index by a counter k, write 'choose i in 0..N",
    # Conditions
    "assume x > 0 && y > 0": "write 'and'",
    "assume x > 0 || y > 0": "write 'or'",
    "assume !(x > 0)": "write 'not'",
    "assume x <> 0": "write '!='",
    "assume x !== 0": "write '!='",
    "assume x === 0": "write '=='",
    "assume x =< 0": "write '<='",
    "assume x => 0": "write '>='",
    "assert x > 0 -> y > 0": "write 'not A or B' for an implication",
    "assert x > 0, \"why\"": "there is no text; write it in a comment",
    "assert x = 0": "write '==' to compare",
    "Assert x > 0": "keywords are lower case: write 'assert'",
    "asert x > 0": "did you mean 'assert'?",
    "require x > 0": "write 'assume' and the condition",
    "__VERIFIER_assume(x > 0)": "write 'assume' and the condition",
    "invariant x > 0": "write 'assert' and the condition",
    "reach_error()": "write 'assert false'",
    # Control
    "if x > 0 { skip } elif x < 0 { skip }": "write 'else if'",
    "if x > 0 { skip }\nelif x < 0 { skip }": "write 'else if'",
    "if x > 0: skip": "write the block in '{' and '}'",
    "while x > 0 do skip": "write the block in '{' and '}'",
    "if * { skip }": "write 'choose { ... } or { ... }'",
    "while * { skip }": "write 'loop { ... }'",
    "while (*) { skip }": "write 'choose' for any branch, or 'loop' for any number of rounds",
    "loop 3 { skip }": "'loop' runs any number of times",
    "for (x = 0; x < 3; x++) { skip }": "write 'for i in 0..10 { ... }' for constant bounds",
    "for i in range(3) { skip }": "write 'for i in 0..n'",
    "for i in 0..=3 { skip }": "write 'a..b + 1', since 'a..b' leaves out b",
    "for i in 0..x { skip }": "'for' is unrolled; to count up to a counter, write 'while i < n",
    "choose i in 0..x { skip }": "for a counter as the bound, write 'havoc i;",
    "do { skip }": "write 'while true { ...; if COND { break } }'",
    "switch x { skip }": "write 'if' and 'else if'",
    "either { skip } or { skip }": "write 'choose { ... } or { ... }'",
    "return": "write 'halt' to go to the end",
    "break": "to go to the end, write 'halt'",
    "pass": "write 'skip'",
    "print(x)": "there is no output",
    "/* a\n note */": "write '//' before each line of it",
}

WARNINGS = {
    "x = 7 // 2": "write '/', which rounds down, or '#' for a comment",
    "x = (x + y) // N + 1": "write '/', which rounds down",
    "assume x > y // 2": "write '/', which rounds down",
    "#define M 3": "write 'const M = 3'",
}

QUIET = ["x = 7 // 2 days", "x = 7 // half", "x = 7 # 2", "// 2", "x = 7; // 2", "x = 1 // y"]


def read(line):
    return subprocess.run(["cprogc", "--emit=mlir", "-"], input=HEAD + line + "\n",
                          capture_output=True, text=True)


faults = []
for status, kind, habits in [(1, "error", ERRORS), (0, "warning", WARNINGS)]:
    for line, hint in habits.items():
        result = read(line)
        first = result.stderr.splitlines()[:4]
        if result.returncode != status or len(first) < 4 or f": {kind}: " not in first[0] \
                or "note: " + hint not in first[3]:
            faults.append(f"{line}\n{result.stderr}")
faults += [line for line in QUIET if read(line).stderr]
assert not faults, "\n".join(faults)
