"""A closed pipe, Ctrl-C and a terminal: ENDLESS_PROGRAM QUICK_PROGRAM."""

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

screen, terminal = pty.openpty()
process = subprocess.Popen(
    ["cprogc", "--timeout=0", endless], stderr=terminal,
    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
os.close(terminal)
shown = b""
while b"deciding: " not in shown:
    shown += os.read(screen, 100)
process.send_signal(signal.SIGINT)
assert process.wait() == -signal.SIGINT
