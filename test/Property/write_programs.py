"""Writes random programs: FOLDER FAMILY COUNT."""

import pathlib
import random
import sys

from families import generate

folder = pathlib.Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for seed in range(int(sys.argv[3])):
    program, _ = generate(sys.argv[2], random.Random(seed))
    (folder / f"{sys.argv[2]}-{seed}.cprog").write_text(program.text())
