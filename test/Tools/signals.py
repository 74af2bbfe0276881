"""A closed pipe, Ctrl-C and a terminal: ENDLESS_PROGRAM QUICK_PROGRAM."""

import contextlib
import os
import pty
import signal
import subprocess
import sys

endless, quick = sys.argv[1:]

reader, writer = os.pipe()
os.close(reader)
result = subprocess.run(["cprogc", quick], stdout=writer, stderr=subprocess.PIPE, text=True)
assert result.returncode == 1 and "Broken pipe" in result.stderr, result

ERASE = b"\r\x1b[K"


def on_terminal(arguments, progress, ending):
    """What a terminal gets after the first progress line."""
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        ["cprogc", *arguments], stdout=terminal, stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    os.close(terminal)
    shown = b""
    while progress not in shown:
        shown += os.read(screen, 100)
    if ending:
        process.send_signal(ending)
    with contextlib.suppress(OSError):
        while chunk := os.read(screen, 100):
            shown += chunk
    assert process.wait() == (-ending if ending else 2)
    return shown.partition(progress)[2]


assert on_terminal(["--timeout=0", endless], b"deciding: ", signal.SIGINT).endswith(ERASE)
assert on_terminal(["--timeout=0", quick, endless], b"1 of 2 files done", signal.SIGTERM).endswith(ERASE)
shown = on_terminal(["--timeout=2", "-j2", endless, quick], b"1 of 2 files done", None)
assert shown.rpartition(ERASE)[2].startswith(endless.encode() + b": unknown"), shown
