"""Decides each file of a folder. Before the suffix, its name ends in -yes, -no or -unknown."""

import json
import pathlib
import subprocess
import sys

VERDICTS = {"yes": "reachable", "no": "unreachable", "unknown": "unknown"}

folder, *flags = sys.argv[1:]
files = sorted(path for path in pathlib.Path(folder).iterdir() if path.stem.rsplit("-")[-1] in VERDICTS)
done = subprocess.run(["cprogc", "--json", "--timeout=30", *flags, *files],
                      capture_output=True, text=True)
answers = map(json.loads, done.stdout.splitlines())
faults = [f"{path.name}: {answer}" for path, answer in zip(files, answers)
          if answer.get("verdict") != VERDICTS[path.stem.rsplit("-")[-1]]
          or "not modelled" not in answer.get("reason", "not modelled")]
assert files and len(done.stdout.splitlines()) == len(files), done.stderr
sys.exit("\n".join(faults) or 0)
