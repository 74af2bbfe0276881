"""However a file was saved or typed, the result is that of the clean one."""

import json
import pathlib
import subprocess
import sys

CLEAN = {
    "cprog": "// caf\xe9 \u20ac\ncounters NAME, y\ninit y >= 2, y <= 2\n"
             "target NAME == 3^2 * 2 - 1 * 4, y != 3\nloop { NAME += 7 }\n",
    "dioph": "# caf\xe9 \u20ac\nNAME^2 - 3 * y = 2 * 5\nNAME >= 4\nNAME <= 5\ny != 2\n",
    "spec": "# caf\xe9 \u20ac\nvars NAME y\nrules\ny >= 1 -> y' = y - 1, NAME' = NAME + 1;\n"
            "init NAME = 0, y = 2\ntarget NAME >= 2\n",
}
PASTED = {">=": "\u2265", "<=": "\u2264", "!=": "\u2260", " - ": " \u2212 ", "^2": "\xb2"}


def paste(text, times):
    for typed, symbol in {**PASTED, "*": times}.items():
        text = text.replace(typed, symbol)
    return text.encode()


VARIANTS = {
    "bom": lambda t: t.encode("utf-8-sig"),
    "utf16": lambda t: t.encode("utf-16"),
    "utf16be": lambda t: ("\ufeff" + t).encode("utf-16-be"),
    "utf16-unmarked": lambda t: t.encode("utf-16-le"),
    "cp1252": lambda t: t.encode("cp1252"),
    "crlf": lambda t: t.replace("\n", "\r\n").encode(),
    "cr": lambda t: t.replace("\n", "\r").encode(),
    "unfinished": lambda t: t.rstrip().encode(),
    "tabs": lambda t: t.replace(" ", "\t").encode(),
    "nbsp": lambda t: t.replace(" ", "\xa0").encode(),
    "with spaces": lambda t: t.encode(),
    "cross": lambda t: paste(t, "\xd7"),
    "dot": lambda t: paste(t, "\xb7"),
}


def result_of(path, data, name="x"):
    path.write_bytes(data)
    output = subprocess.run(["cprogc", "--json", path], capture_output=True, check=True).stdout
    final = json.loads(output)["witness"]["final"]
    return final[name], final["y"]


folder = pathlib.Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for suffix, expected in [("cprog", ("14", "2")), ("dioph", ("5", "5")), ("spec", ("2", "0"))]:
    text = CLEAN[suffix].replace("NAME", "x")
    assert result_of(folder / f"upper.{suffix.upper()}", text.encode()) == expected
    for label, variant in VARIANTS.items():
        assert result_of(folder / f"{label}.{suffix}", variant(text)) == expected, (suffix, label)
    for name in ["gr\xf6\xdfe", "\u03b1\u03b2"]:
        data = CLEAN[suffix].replace("NAME", name).encode()
        assert result_of(folder / f"named.{suffix}", data, name) == expected, (suffix, name)

# SMT-LIB has no other spelling for its operators, and other letters only between bars.
CLAUSES = "; caf\xe9 \u20ac\n(declare-rel |gr\xf6\xdfe| (Int))\n(declare-var x Int)\n" \
          "(rule (|gr\xf6\xdfe| 7)) ; a fact\n(query (and (|gr\xf6\xdfe| x) (> x 0)))\n"
for label, variant in VARIANTS.items():
    path = folder / f"{label}.smt2"
    path.write_bytes(variant(CLAUSES))
    output = subprocess.run(["cprogc", "--json", path], capture_output=True, check=True).stdout
    fact = {"clause": "4:1", "predicate": "gr\xf6\xdfe", "arguments": ["7"]}
    assert json.loads(output)["derivation"] == [fact, {"clause": "5:1"}], label

NETS = {
    "pnml": ('<?xml version="1.0" encoding="UTF-8"?>\n<pnml>\n<net id="n">\n<place id="gr\xf6\xdfe">\n'
             '<initialMarking><text>\n 3\n</text></initialMarking></place>\n<transition id="t"/>\n'
             '<arc source="t" target="gr\xf6\xdfe"/>\n</net>\n</pnml>\n',
             "<property-set><property>\n<id>caf\xe9</id><formula><exists-path><finally><integer-eq>\n"
             "<tokens-count><place> gr\xf6\xdfe </place></tokens-count><integer-constant>5"
             "</integer-constant></integer-eq></finally></exists-path></formula></property>"
             "</property-set>"),
    "lola": ("{ caf\xe9 \u20ac }\nPLACE gr\xf6\xdfe;\nMARKING gr\xf6\xdfe : 3;\n"
             "TRANSITION t\nCONSUME ;\nPRODUCE gr\xf6\xdfe;\n",
             "EF (2 * gr\xf6\xdfe - 1 >= 9 AND\ngr\xf6\xdfe <= 6 AND gr\xf6\xdfe != 6)\n"),
    "tts": ("# caf\xe9 \u20ac\n2 2\n0 0 -> 1 1\n", "1|1\n"),
}
for suffix, texts in NETS.items():
    for label, variant in VARIANTS.items():
        # In a tag that is no XML.
        if (suffix, label) == ("pnml", "nbsp"):
            continue
        paths = [folder / f"{label}.{suffix}", folder / f"{label}.query"]
        for path, text in zip(paths, texts):
            path.write_bytes(variant(text))
        result = subprocess.run(["cprogc", "--json", paths[0], "--query", paths[1]], capture_output=True)
        assert result.returncode == 0, (suffix, label, result)
        final = json.loads(result.stdout)["witness"]["final"]
        assert final.get("gr\xf6\xdfe") == "5" or final["l1"] == "1", (suffix, label)
