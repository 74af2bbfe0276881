"""How each solver is called, and how it says its verdict."""

import dataclasses
import functools
import pathlib
import re
import subprocess
from collections.abc import Callable

import equations
import nets
from process import Limits, run

# The file that a peer reads for a case, or None if there is none.
Translation = Callable[[pathlib.Path], pathlib.Path | None]


@dataclasses.dataclass(frozen=True)
class Result:
    verdict: str | None
    seconds: float
    refused: bool = False


@dataclasses.dataclass(frozen=True)
class Solver:
    name: str
    # None for a case that the solver cannot read.
    command: Callable[[pathlib.Path], list[str] | None]
    reachable: str
    unreachable: str
    # What it says of an input that it does not take.
    refusal: str
    # Whether the two words swap their meanings for a case.
    is_negated: Callable[[pathlib.Path], bool] = lambda case: False

    def solve(self, case: pathlib.Path, limits: Limits) -> Result | None:
        command = self.command(case)
        if command is None:
            return None
        outcome = run(command, limits)
        # A short run is mostly noise, so it counts as the median of three.
        if outcome.seconds < 0.3:
            outcomes = [outcome, run(command, limits), run(command, limits)]
            outcome = sorted(outcomes, key=lambda o: o.seconds)[1]
        patterns = [self.reachable, self.unreachable][::-1 if self.is_negated(case) else 1]
        for verdict, pattern in zip(["reachable", "unreachable"], patterns):
            if re.search(pattern, outcome.output, re.MULTILINE):
                return Result(verdict, outcome.seconds)
        refused = re.search(self.refusal, outcome.output + outcome.errors, re.MULTILINE)
        return Result(None, outcome.seconds, bool(refused))


def cprogc(binary: str) -> Solver:
    return Solver("cprogc", lambda case: [binary, *nets.our_arguments(case)], r"\Areachable$",
                  r"\Aunreachable$", r": error: ")


def horn_clauses(compiler: str, scratch: pathlib.Path) -> Translation:
    @functools.cache
    def translate(case: pathlib.Path) -> pathlib.Path | None:
        if case.suffix == ".smt2":
            return case
        clauses = scratch / f"{case.parent.name}-{case.name}.smt2"
        emit = [compiler, "--emit=chc", "--timeout=5", "--memory=1000", *nets.our_arguments(case),
                "-o", str(clauses)]
        return clauses if subprocess.run(emit, capture_output=True).returncode == 0 else None

    return translate


def spacer(binary: str, clauses_of: Translation) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        clauses = clauses_of(case)
        # With slicing Spacer gives wrong answers on translated programs.
        options = ["fp.xform.slice=false"] if clauses != case else []
        return [binary, *options, str(clauses)] if clauses else None

    return Solver("spacer", command, r"\Aunsat$", r"\Asat$", r"^\(error ")


def smt(binary: str, scratch: pathlib.Path) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        if case.suffix != ".dioph":
            return None
        script = scratch / f"{case.parent.name}-{case.stem}-equations.smt2"
        script.write_text(equations.smtlib_of(equations.read(case)))
        return [binary, str(script)]

    return Solver(pathlib.Path(binary).name, command, r"\Asat$", r"\Aunsat$", r"^\(error ")


def sympy(python: str) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        script = pathlib.Path(__file__).with_name("ask_sympy.py")
        return [python, "-B", str(script), str(case)] if case.suffix == ".dioph" else None

    return Solver("sympy", command, r"\Asat$", r"\Aunsat$", r"^(NotImplemented|Type|Value)Error")


def golem(binary: str, engine: str, clauses_of: Translation) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        clauses = clauses_of(case)
        return [binary, "--logic=QF_LIA", f"--engine={engine}", str(clauses)] if clauses else None

    return Solver(f"golem-{engine}", command, r"\Aunsat$", r"\Asat$", r"^\(error ")


def mist(binary: str, algorithm: str) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        return [binary, f"--{algorithm}", str(case)] if case.suffix == ".spec" else None

    return Solver(f"mist-{algorithm}", command, r"concludes unsafe|^Reachable", r"concludes safe",
                  r"syntax error|hey fieu|Cannot assign|Too many transfers|only accepts Petri Net")


def bfc(binary: str) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        translation = pathlib.Path(f"{case}.tts")
        if not translation.exists():
            return None
        return [binary, "--target", f"{translation}.prop", str(translation)]

    return Solver("bfc", command, r"VERIFICATION FAILED", r"VERIFICATION SUCCESSFUL", r"INPUT ERROR")


def verifypn(binary: str, compiler: str, scratch: pathlib.Path) -> Solver:
    def command(case: pathlib.Path) -> list[str] | None:
        net, name = nets.split(case)
        if net.suffix not in (".pnml", ".lola"):
            return None
        if not name:
            net = scratch / f"{case.parent.name}-{case.name}.pnml"
            if not nets.translate(case, compiler, net):
                return None
        queries = net.with_suffix(".xml")
        number = list(nets.formulas_in(queries)).index(name or "target") + 1
        return [binary, "-x", str(number), "-s", "RPFS", str(net), str(queries)]

    def is_invariant(case: pathlib.Path) -> bool:
        net, name = nets.split(case)
        formula = nets.formulas_in(net.with_suffix(".xml"))[name] if name else None
        return formula is not None and formula.find("formula/all-paths") is not None

    return Solver("verifypn", command, r"^FORMULA \S+ TRUE", r"^FORMULA \S+ FALSE", r"^ERROR",
                  is_invariant)
