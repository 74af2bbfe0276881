"""Runs the `console` blocks of pages: FOLDER ROOT PAGE...

Output must be as shown, where `...` stands for any text.
"""

import pathlib
import re
import shutil
import subprocess
import sys


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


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
    for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / link if link else page
        assert linked.exists(), f"{page}: {link}"
        assert not anchor or anchor in anchors_of(linked), f"{page}: {link}#{anchor}"
assert commands > 0
