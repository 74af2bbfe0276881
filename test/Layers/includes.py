"""Checks each #include against the table of a page: ROOT PAGE."""

import os
import pathlib
import re
import sys

root, page = map(pathlib.Path, sys.argv[1:])
rows = re.findall(r"^\| `(?:lib/)?(\w+)[^|]*\|[^|]*\|([^|]*)\|$", page.read_text(), re.M)
allowed = {}
for layer, uses in rows:
    named = [other for other in allowed if "all above" in uses or other in re.findall(r"\w+", uses)]
    allowed[layer] = {layer}.union(*(allowed[other] for other in named))

# What all routes share is headers only.
SHARED_BY_ENGINES = {"Route.h"}


def place_of(path):
    """The layer, and for an engine the name of its route."""
    parts = path.relative_to(root).parts
    layer, *rest = parts[2:] if parts[0] == "include" else parts[1:] if parts[0] == "lib" else parts
    if layer == "Engines" and rest[0] not in SHARED_BY_ENGINES:
        return layer, rest[0].removesuffix(".h").replace("-", "").lower()
    return {"Dialect": "dialects", "Runtime.h": "Math"}.get(layer, layer), None


def faults_in(path):
    layer, route = place_of(path)
    for name in re.findall(r'^#include [<"](.*\.h)[">]', path.read_text(), re.M):
        if name.startswith("z3") and layer != "Smt":
            yield name
        if name.startswith("mlir/") and "dialects" not in allowed[layer]:
            yield name
        folder = root / "include" if name.startswith("cprog/") else path.parent
        header = pathlib.Path(os.path.normpath(folder / name))
        if header.exists():
            other, other_route = place_of(header)
            if other not in allowed[layer] or (layer == other and other_route not in (None, route)):
                yield name


sources = [path for top in ("include", "lib", "dialects", "tools") for path in (root / top).rglob("*")
           if path.suffix in (".h", ".cpp") and path.parent != root / "include/cprog/Solver"]
faults = [f"{path.relative_to(root)} includes {name}" for path in sources for name in faults_in(path)]
sys.exit("\n".join(faults) or 0)
