"""Draws the plots of the benchmarks as SVG, with gnuplot."""

import pathlib
import subprocess

Points = list[tuple[float, float]]


def draw(path: pathlib.Path, script: list[str]) -> None:
    setup = ["set terminal svg size 720,400 noenhanced background 'white'", "set grid",
             "set key outside right Left reverse"]
    plot = subprocess.run(["gnuplot"], input="\n".join(setup + script) + "\n", text=True, check=True,
                          stdout=subprocess.PIPE)
    path.write_text(plot.stdout)


def curves(path: pathlib.Path, series: dict[str, Points], across: str, up: str, log_axes: str) -> None:
    shown = {name: points for name, points in series.items() if points}
    # gnuplot has eight colours.
    styles = (f"'-' with lines linewidth 2 dashtype {1 + i // 8} title '{name}'"
              for i, name in enumerate(shown))
    script = [f"set logscale {log_axes}", f"set xlabel '{across}'", f"set ylabel '{up}'",
              "plot " + ", ".join(styles)]
    for points in shown.values():
        script += [f"{x} {y}" for x, y in points] + ["e"]
    draw(path, script)


def bars(path: pathlib.Path, groups: list[str], series: dict[str, list[float]], up: str) -> None:
    script = ["set style data histogram", "set style fill solid", "set yrange [0:]",
              f"set ylabel '{up}'",
              "plot " + ", ".join(f"'-' using 2:xtic(1) title '{name}'" for name in series)]
    for heights in series.values():
        script += [f"{group} {height}" for group, height in zip(groups, heights)] + ["e"]
    draw(path, script)
