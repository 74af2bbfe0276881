"""Takes random polynomials and values through the monogenic system."""

import math
import pathlib
import random
import sys

from check import compile_to, decide


def generate(rng):
    """Equations that fix the unknowns, and the value that `r` must then have."""
    signed = rng.random() < 0.5
    values = {name: rng.randint(-40 * signed, 40) for name in "xyz"[:rng.randint(1, 3)]}
    terms = [(rng.randint(-9, 9), rng.choices(list(values), k=rng.randint(0, 4))) for _ in range(3)]
    text = "integers r" + (", " + ", ".join(values) if signed else "") + "\n"
    text += "".join(f"{name} = {value}\n" for name, value in values.items())
    text += "r = " + " + ".join("*".join([f"({c})", *names]) for c, names in terms) + "\n"
    return text, sum(c * math.prod(values[n] for n in names) for c, names in terms)


def main(folder, count):
    folder.mkdir(exist_ok=True)
    cases = []
    for seed in range(count):
        text, value = generate(random.Random(seed))
        for suffix, more in [("free", ""), ("other", f"r != {value}\n")]:
            path = folder / f"{seed}-{suffix}.dioph"
            path.write_text(text + more)
            cases.append((compile_to("monogenic", path), None if more else value))
    for (path, value), answer in zip(cases, decide([path for path, _ in cases], [])):
        assert answer["verdict"] == ("unreachable" if value is None else "reachable"), answer
        assert value is None or int(answer["witness"]["initial"]["r"]) == value, path


main(pathlib.Path(sys.argv[1]), int(sys.argv[2]))
