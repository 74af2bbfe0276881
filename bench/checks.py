#!/usr/bin/env python3
"""Measures what bounds checks cost two kernels, and what erasing them costs the compiler."""

import argparse
import array
import ctypes
import pathlib
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable

import plots
from compare import BUILD
from process import medians
from report import print_head, print_row

KERNELS = pathlib.Path(__file__).parent.parent / "examples/code/kernels.mlir"
CHECKED = ["--generate-runtime-verification", "--convert-linalg-to-loops",
           "--generate-runtime-verification", "--cse", "--canonicalize"]
LOWERING = ["--llvm-request-c-wrappers", "--lower-affine", "--convert-scf-to-cf", "--convert-to-llvm",
            "--reconcile-unrealized-casts"]
OURS = "--cprog-discharge-asserts=remarks=false warnings=false"
UPSTREAM = "--int-range-optimizations"


def output_of(command: list[str], text: str) -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


class Matrix:
    def __init__(self, size: int) -> None:
        self.cells = array.array("i", (i % 7 for i in range(size * size)))
        address = self.cells.buffer_info()[0]
        self.descriptor = (ctypes.c_int64 * 7)(address, address, 0, size, size, size, 1)


def call_of(library: ctypes.CDLL, name: str, matrices: list[Matrix]) -> Callable[[], object]:
    function = getattr(library, f"_mlir_ciface_{name}")
    return lambda: function(*(matrix.descriptor for matrix in matrices))


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.source = KERNELS.read_text()
        self.checked = output_of([self.tool("mlir-opt"), *CHECKED], self.source)

    def tool(self, name: str) -> str:
        return str(self.options.llvm / name)

    def load(self, text: str, path: pathlib.Path) -> ctypes.CDLL:
        lowered = output_of([self.tool("mlir-opt"), "--canonicalize", *LOWERING], text)
        code = output_of([self.tool("mlir-translate"), "--mlir-to-llvmir"], lowered)
        flags = ["-O2", "-w", "-shared", "-fPIC", "-x", "ir"]
        output_of([self.tool("clang"), *flags, "-", "-o", str(path)], code)
        return ctypes.CDLL(str(path))

    def run_kernels(self, folder: pathlib.Path) -> None:
        ranged = output_of([self.tool("mlir-opt"), UPSTREAM], self.checked)
        forms = {
            "No checks": output_of([self.tool("mlir-opt"), "--convert-linalg-to-loops"], self.source),
            "Checks": self.checked,
            "After `int-range-optimizations`": ranged,
            "After `cprog-discharge-asserts`": output_of([self.options.cprog_opt, OURS], self.checked)}
        libraries = [self.load(text, folder / f"{i}.so") for i, text in enumerate(forms.values())]
        n = self.options.size
        kernels = {"matmul": (n, n, n), "convolve": (4 * n + 4, 5, 4 * n)}
        ratios: dict[str, list[float]] = {form: [] for form in forms}
        print_head("", *forms)
        for name, sizes in kernels.items():
            operands = [[Matrix(size) for size in sizes] for _ in libraries]
            seconds = medians([call_of(library, name, own) for library, own in zip(libraries, operands)],
                              self.options.rounds)
            assert all(own[2].cells == operands[0][2].cells for own in operands), "the results differ"
            print_row(f"Time of `{name}`",
                      *(f"{1000 * own:.1f} ms ({own / seconds[0]:.2f})" for own in seconds))
            for form, own in zip(forms, seconds):
                ratios[form].append(own / seconds[0])
        if self.options.plot:
            series = {form.replace("`", ""): own for form, own in ratios.items()}
            plots.bars(self.options.plot, list(kernels), series, "time, relative to no checks")

    def run_passes(self, count: int, folder: pathlib.Path) -> None:
        copies = (re.sub(r"@\w+", rf"\g<0>{i}", self.source) for i in range(count // 2))
        text = output_of([self.tool("mlir-opt"), *CHECKED], "".join(copies))
        path = folder / "module.mlir"
        path.write_text(text)
        forms = [text, output_of([self.tool("mlir-opt"), UPSTREAM], text),
                 output_of([self.options.cprog_opt, OURS], text)]
        print_row(f"Assertions in {count:,} kernels", 0, *(f"{f.count('cf.assert'):,}" for f in forms))

        def pass_seconds(tool: str, flag: str, name: str, *flags: str) -> float:
            command = [tool, flag, "--mlir-timing", *flags, str(path), "-o", "/dev/null"]
            reports = [subprocess.run(command, capture_output=True, text=True, check=True).stderr
                       for _ in range(3)]
            # The last column is the elapsed time.
            return statistics.median(float(re.findall(rf"([\d.]+) \( *[\d.]+%\) +{name}", report)[0])
                                     for report in reports)

        ours = (self.options.cprog_opt, OURS, "CProgDischargeAsserts")
        upstream = pass_seconds(self.tool("mlir-opt"), UPSTREAM, "ArithIntRangeOpts")
        threaded, alone = pass_seconds(*ours), pass_seconds(*ours, "--mlir-disable-threading")
        print_row("Time of the pass on them", "", "", f"{upstream:.3f} s",
                  f"{threaded:.3f} s; {alone:.3f} s on one thread ({alone / upstream:.1f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cprog-opt", default=str(pathlib.Path(BUILD, "bin/cprog-opt")),
                        metavar="BINARY")
    parser.add_argument("--llvm", type=pathlib.Path, default="/usr/lib/llvm-22/bin", metavar="FOLDER")
    parser.add_argument("--size", type=int, default=300, help="the rows of a matrix")
    parser.add_argument("--rounds", type=int, default=31)
    parser.add_argument("--kernels", type=int, nargs="+", default=[10, 1000], metavar="COUNT")
    parser.add_argument("--plot", type=pathlib.Path, metavar="SVG")
    benchmark = Benchmark(parser.parse_args())
    with tempfile.TemporaryDirectory() as folder:
        benchmark.run_kernels(pathlib.Path(folder))
        for count in benchmark.options.kernels:
            benchmark.run_passes(count, pathlib.Path(folder))


if __name__ == "__main__":
    main()
