"""Runs the `console` blocks of pages: FOLDER ROOT PAGE...

Output must be as shown, where `...` stands for any text.
"""

import pathlib
import re
import shutil
import subprocess
import sys

folder, root, *pages = map(pathlib.Path, sys.argv[1:])
shutil.rmtree(folder, ignore_errors=True)
shutil.copytree(root / "examples", folder / "examples")
commands = 0
for page in pages:
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            output = subprocess.run(["bash", "-c", command], cwd=folder, text=True,
                                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
            pattern = ".*".join(map(re.escape, shown.strip().split("...")))
            assert re.fullmatch(pattern, output.strip(), re.S), f"{page}: {command}\n{output}"
            commands += 1
    for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / link).exists(), f"{page}: {link}"
assert commands > 0
