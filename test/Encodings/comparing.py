"""What the tests of --encodes share."""

import argparse
import collections
import concurrent.futures
import itertools
import json
import pathlib
import re
import subprocess


def parser_for(description, count, timeout):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--seed", type=int, default=0, help="the first")
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--timeout", type=int, default=timeout)
    return parser


def check_seeds(check, options):
    """Prints and returns how often `check` gave each outcome, which is a tuple of words."""
    options.folder.mkdir(exist_ok=True)
    seeds = range(options.seed, options.seed + options.count)
    with concurrent.futures.ProcessPoolExecutor(2) as pool:
        tally = collections.Counter(itertools.chain(*pool.map(check, [options] * len(seeds), seeds)))
    for outcome, count in sorted(tally.items()):
        print(count, *outcome)
    return tally


def compare(equations, program, *flags):
    command = ["cprogc", "--json", f"--encodes={equations}", *flags, str(program)]
    answer = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    assert "error" not in answer, answer
    return answer


def numbers(values):
    return {name: int(value) for name, value in values.items()}


def solves(text, values):
    """Whether the values, by the names of the unknowns, satisfy a .dioph file."""
    def in_python(line):
        line = re.sub(r"[a-z]\w*'?", lambda name: f"({values[name[0]]})", line)
        return re.sub(r"(?<![<>!])=", "==", line).replace("^", "**")

    lines = text.splitlines()
    integers = re.findall(r"[\w']+", lines.pop(0))[1:] if text.startswith("integers") else []
    return (all(values[name] >= 0 for name in unknowns_of(text) if name not in integers)
            and all(eval(in_python(line)) for line in lines))


def unknowns_of(text):
    return sorted(set(re.findall(r"[a-z]\w*'?", text)) - {"integers"})
