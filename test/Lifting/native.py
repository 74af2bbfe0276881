"""Runs generated functions natively, and chooses assertions that barely hold or barely fail."""

import argparse
import array
import ctypes
import pathlib
import subprocess

RETURNED, UNDEFINED = -1, -2
HARNESS = pathlib.Path(__file__).parent / "Inputs" / "harness.c"


class Probe(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int64) for name in ("count", "least", "most", "last")] + [
        ("low_bytes", ctypes.c_uint8 * 256)]


class Library:
    def __init__(self, source, *flags):
        path = source.with_suffix(".so")
        subprocess.run(["clang", "-w", "-shared", "-fPIC", "-Wl,-Bsymbolic", *flags, source, HARNESS,
                        "-o", path], check=True)
        self.code = ctypes.CDLL(str(path))

    def sweep(self, name, inputs):
        """Takes the arguments in a row. Gives the outcomes and the results."""
        results = array.array("q", inputs)
        self.code.sweep(getattr(self.code, name), ctypes.c_int64(len(inputs) // 2),
                        ctypes.c_void_p(inputs.buffer_info()[0]),
                        ctypes.c_void_p(results.buffer_info()[0]))
        return results[0::2], results[1::2]

    def outcome(self, name, a, b):
        return self.sweep(name, array.array("q", [signed(a, 64), signed(b, 64)]))[0][0]

    def probe(self, number):
        return (Probe * 64).in_dll(self.code, "probes")[number]


def signed(value, bits):
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def edgy(rng, bits):
    return signed(rng.choice([rng.randint(-9, 9), rng.randint(-300, 300), rng.getrandbits(bits),
                              (1 << rng.randrange(bits)) + rng.randint(-2, 2),
                              (1 << bits - 1) + rng.randint(-3, 3)]), bits)


ALL_BYTES = array.array("q", [x for a in range(-128, 128) for b in range(-128, 128) for x in (a, b)])


def inputs_for(rng, bits):
    return ALL_BYTES if bits == 8 else array.array("q", [edgy(rng, bits) for _ in range(8000)])


def claim_about(rng, probe, bits):
    """A relation and a constant, on signed values."""
    missing = [byte for byte in range(256) if not probe.low_bytes[byte]]
    claims = [("le", probe.most), ("ge", probe.least)] * 2 + [("lt", probe.most), ("gt", probe.least),
                                                              ("ne", probe.last)]
    if missing and bits >= 8:
        claims += [("ne", signed(probe.last & ~255 | rng.choice(missing), bits))] * 3
    return rng.choice(claims)


def parse_options(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--timeout", type=float, default=1)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    return options


def report(tally):
    print(*(f"{key}: {count}" for key, count in sorted(tally.items())), sep="\n")
