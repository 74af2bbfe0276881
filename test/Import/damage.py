"""Damages bytecode at random, which must never crash the reader: FILE MESSAGE."""

import pathlib
import random
import subprocess
import sys

source, message = pathlib.Path(sys.argv[1]), sys.argv[2]
whole = source.read_bytes()
rng = random.Random(1)
files = []
for i in range(400):
    damaged = bytearray(whole[:rng.randrange(4, len(whole))] if i % 10 == 0 else whole)
    for _ in range(3):
        damaged[rng.randrange(3, len(damaged))] = rng.choice([0, 1, 3, rng.randrange(256)])
    files.append(pathlib.Path(f"damaged{i}{source.suffix}"))
    files[-1].write_bytes(damaged)
command = ["cprogc", "-j2", "--classify", *files]
result = subprocess.run(command, capture_output=True, text=True, errors="replace")
assert len(result.stdout.splitlines()) == len(files) and "killed" not in result.stderr, result.stderr
assert message in result.stderr
