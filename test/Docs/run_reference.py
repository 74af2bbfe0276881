"""Runs the example of each operation and each pass in the reference pages."""

import pathlib
import re
import subprocess
import sys


def in_context(example, dialect):
    """Declares what the example of an operation uses."""
    if re.match(r"\w+\.(program|system) ", example):
        return example
    names = set(re.findall(r"%(\w+)", example)) - set(re.findall(r"^%(\w+) =", example, re.M))
    lines = [f'%{name} = {dialect}.counter "{name}"' for name in names] + [example]
    if dialect == "cprog":
        return "cprog.program @p {\n" + "\n".join(lines) + "}"
    lines += ["vass.state @p", "vass.state @q"]
    lines += [f"vass.{op} @p" for op in ("init", "target") if f"vass.{op}" not in example]
    return "vass.system @s {\n" + "\n".join(lines) + "\n}"


def optimised(text, *flags):
    return subprocess.run(["cprog-opt", *flags], input=text, text=True, check=True,
                          stdout=subprocess.PIPE).stdout


for page in sys.argv[1:]:
    sections = re.findall(r"^### `((?:-|cprog\.|vass\.)[^`]+)`(.*?)(?=^##+ [^O#]|\Z)",
                          pathlib.Path(page).read_text(), re.M | re.S)
    assert sections, page
    for name, text in sections:
        example = re.search(r"```mlir\n(.*?)```", text, re.S)[1]
        if name.startswith("-"):
            assert optimised(example, name) != optimised(example), name
        else:
            assert name in optimised(in_context(example, name.split(".")[0])), name
