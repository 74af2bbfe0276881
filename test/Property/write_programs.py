"""Writes random programs: FOLDER FAMILY COUNT."""

import pathlib
import random
import sys

from families import generate

folder = pathlib.Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for seed in range(int(sys.argv[3])):
    (folder / f"{seed}.cprog").write_text(generate(sys.argv[2], random.Random(seed))[0].text())
