"""Compares cprogc with breadth-first search on seeded random nets, and replays its witnesses."""

import collections
import json
import pathlib
import random
import re
import subprocess
import sys

from kinds import FAMILIES
from net import contest_file, lola_file

sys.path.append(str(pathlib.Path(__file__).parent.parent / "Property"))
from check import certificate_fails, compile_to, conclude, decide, parser_for, run_z3  # noqa: E402

TARGETS_PER_NET = 4
# By --decides, the expected verdicts of the cases that it takes. Only `some` allows an `unknown`.
ASKED = {"some": ["reachable", "unreachable", None], "searched": ["reachable", "unreachable"],
         "reachable": ["reachable"]}


def output_of(*command, text=None):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def ask_together(path, net, targets, flags):
    """The answers to one file of formulas, in their order."""
    is_lola = path.suffix == ".lola"
    queries = path.with_suffix(".formula" if is_lola else ".xml")
    path.write_text(net.lola() if is_lola else net.pnml())
    queries.write_text((lola_file if is_lola else contest_file)(targets))
    command = ["cprogc", "--json", *flags, f"--query={queries}", path]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    answers = sorted(map(json.loads, output.splitlines()), key=lambda answer: int(answer["property"]))
    assert len(answers) == len(targets), output
    for number, answer in enumerate(answers, 1):
        assert answer.get("formula") == {"reachable": number % 2 == 1, "unreachable": number % 2 == 0,
                                         "unknown": None}[answer["verdict"]], answer
    return answers


def ask_with_trail(path, net, target, options):
    """Decides the reduced net, and has z3 check the model and the certificate of the given one."""
    reach = f"--vass-reach=route={options.route} timeout={options.timeout} certify"
    output = output_of("cprog-opt", "--vass-start-trail", "--vass-start-trail=certify", "--cprog-reduce",
                       reach, text=output_of("cprogc", "--emit=vass", path))
    answer = {"verdict": re.search(r'verdict = "(\w+)"', output)[1], "reason": output,
              "is reduced": "vass.reduced" in output}
    if answer["verdict"] == "unreachable":
        term = re.search(r'model = {choose1 = "([^"]*)"', output)[1]
        script = path.with_suffix(".smt2")
        script.write_text(net.obligations(term.replace("\\0A", "\n"), target))
        assert set(run_z3(20, script)) == {"unsat"}, script
        script.write_text(re.search(r'script = "([^"]*)"', output)[1].replace("\\0A", "\n"))
        assert set(run_z3(20, script)) == {"unsat"}, script
    return answer


def fault_of(net, target, expected, answer, options):
    verdict = answer.get("verdict")
    if verdict == "unknown":
        return None if options.decides == "some" else "unknown: " + answer["reason"]
    if verdict is None or verdict != (expected or verdict):
        return f"expected {expected}, but got {answer}"
    if verdict == "reachable" and not options.via and not net.accepts(target, answer["witness"]):
        return "the witness is wrong"
    return None


def main():
    parser = parser_for(__doc__, FAMILIES)
    parser.add_argument("--decides", choices=ASKED, default="some")
    parser.add_argument("--certify", action="store_true", help="give each certificate to z3")
    parser.add_argument("--together", choices=["pnml", "lola"], help="ask 16 formulas in one file")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    flags = [f"--route={options.route}", f"--timeout={options.timeout}"]
    cases, answers = [], []
    for seed in range(options.seed, options.seed + options.count):
        net, draw = FAMILIES[options.family](random.Random(seed))
        stem = options.folder / f"{options.family}-{seed}"
        drawn = [draw() for _ in range(16 if options.together else TARGETS_PER_NET)]
        drawn = [case for case in drawn if case[1] in ASKED[options.decides]]
        for number, (target, expected) in enumerate(drawn, 1):
            cases.append((pathlib.Path(f"{stem}-{number}.pnml"), net, target, expected))
            cases[-1][0].write_text(net.pnml(target))
        if options.together and len(drawn) > 1:
            path = stem.with_suffix("." + options.together)
            answers += ask_together(path, net, [target for target, _ in drawn], flags)
        elif options.together:
            del cases[len(answers):]
    if options.via == "trail":
        answers = [ask_with_trail(path, net, target, options) for path, net, target, _ in cases]
        assert sum(answer["is reduced"] for answer in answers) > len(answers) / 2
    elif not options.together:
        paths = [compile_to(options.via, path) if options.via else path for path, *_ in cases]
        answers = decide(paths, flags)
    verdicts, faults = collections.Counter(answer.get("verdict") for answer in answers), 0
    for (path, *case), answer in zip(cases, answers, strict=True):
        fault = fault_of(*case, answer, options)
        if options.certify and answer.get("verdict") == "unreachable" and certificate_fails(path, flags):
            fault = "the certificate is missing, or z3 rejects it"
        if fault:
            faults += 1
            print(f"{path}: {fault}")
    return conclude(faults, verdicts)


if __name__ == "__main__":
    sys.exit(main())
