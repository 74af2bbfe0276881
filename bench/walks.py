#!/usr/bin/env python3
"""Compares the steps per second of the random walks of cprog and of verifypn.

Each net gets a place that counts the steps. verifypn tells none of its own, so it is timed up to a
number of them, and its walk must not end in a deadlock before. Ours go on for a given time."""

import argparse
import pathlib
import re
import statistics
import tempfile
from xml.etree import ElementTree

import nets
from compare import BUILD
from process import Limits, run
from report import print_head, print_row

COUNTER = "steps_so_far"
LIMITS = Limits(seconds=20, megabytes=2048, cpu_time=True)


def write_with_counter(net: pathlib.Path, path: pathlib.Path) -> None:
    tree = ElementTree.ElementTree(nets.parse(net))
    page = next(tree.iter("page"))
    ElementTree.SubElement(page, "place", id=COUNTER)
    for name in [transition.attrib["id"] for transition in tree.iter("transition")]:
        ElementTree.SubElement(page, "arc", id=f"{COUNTER}_{name}", source=name, target=COUNTER)
    tree.write(path)


def write_query(steps: int, path: pathlib.Path) -> None:
    path.write_text(
        "<property-set><property><id>steps</id><formula><exists-path><finally><integer-le>"
        f"<integer-constant>{steps}</integer-constant><tokens-count><place>{COUNTER}</place>"
        "</tokens-count></integer-le></finally></exists-path></formula></property></property-set>")


def our_rate(binary: str, net: pathlib.Path, query: pathlib.Path) -> float | None:
    seconds = 1
    write_query(2**60, query)
    steps = re.search(r"(\d+) steps", run([binary, str(net), str(query), str(seconds)], LIMITS).output)
    return int(steps[1]) / seconds if steps else None


def their_rate(binary: str, net: pathlib.Path, query: pathlib.Path) -> float | None:
    """The time for one step is what it takes to start."""
    many, times = 100_000, []
    for steps in (1, many + 1):
        write_query(steps, query)
        outcome = run([binary, "-x", "1", "-q", "0", "-r", "0", "-s", "RandomWalk", str(2 * many),
                       str(net), str(query)], Limits(3, LIMITS.megabytes, cpu_time=True))
        if "TRUE" not in outcome.output:
            return None
        times.append(outcome.seconds)
    return many / (times[1] - times[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nets", nargs="+", type=pathlib.Path)
    parser.add_argument("--verifypn", required=True, metavar="BINARY")
    parser.add_argument("--walk-rate", default=str(BUILD / "bin/walk-rate"), metavar="BINARY")
    options = parser.parse_args()
    print_head("Net", "cprog", "verifypn", "Ratio")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        net, query = pathlib.Path(scratch, "net.pnml"), pathlib.Path(scratch, "query.xml")
        for path in options.nets:
            write_with_counter(path, net)
            theirs = their_rate(options.verifypn, net, query)
            ours = theirs and our_rate(options.walk_rate, net, query)
            if ours and theirs:
                rows.append((ours, theirs, ours / theirs))
                print_row(path.stem, f"{ours:,.0f}", f"{theirs:,.0f}", f"{ours / theirs:.1f}")
    if rows:
        ours, theirs, ratio = map(statistics.geometric_mean, zip(*rows))
        print_row(f"geometric mean of {len(rows)}", f"{ours:,.0f}", f"{theirs:,.0f}", f"{ratio:.1f}")


if __name__ == "__main__":
    main()
