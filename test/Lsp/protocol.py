"""Speaks to cprog-lsp directly, about what Neovim does not send or show."""

import json
import subprocess
import sys
from pathlib import Path

server = subprocess.Popen(["cprog-lsp", "--stdio", "--timeout=0"],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def send_text(text):
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(text), text))
    server.stdin.flush()


def send(method, params, **more):
    send_text(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode())


def receive(wanted):
    while True:
        length = int(server.stdout.readline().split()[1])
        server.stdout.readline()
        message = json.loads(server.stdout.read(length))
        if message.get("method") == "window/workDoneProgress/create":
            send_text(json.dumps({"jsonrpc": "2.0", "id": message["id"], "result": None}).encode())
        if wanted(message):
            return message


def call(method, params):
    send(method, params, id=method)
    return receive(lambda message: message.get("id") == method)


def diagnostics():
    return receive(lambda message: "diagnostics" in message.get("params", {}))["params"]["diagnostics"]


def progress(kind):
    return receive(lambda m: m.get("params", {}).get("value", {}).get("kind") == kind)["params"]


def show(name, text, language=""):
    document = {"uri": f"file:///nowhere/{name}"}
    item = {**document, "languageId": language, "version": 1, "text": text}
    send("textDocument/didOpen", {"textDocument": item})
    return {"textDocument": document}, diagnostics()


call("initialize", {"capabilities": {"window": {"workDoneProgress": True}}})

# Nothing that a client sends ends the server.
send_text(b"{ no json")
send("textDocument/didOpen", {"textDocument": 7})
send("textDocument/didSave", {"textDocument": {"uri": "file:///never/opened"}})
assert "error" in call("textDocument/rename", {})
assert "error" in call("workspace/executeCommand", {"command": "other"})
assert call("textDocument/documentSymbol", {"textDocument": {"uri": "file:///closed"}})["result"] is None

# Columns are in units of UTF-16, and an error in a macro points to its use.
_, [error] = show("a%20b.cprog", "macro f(a) { a += 1 }\ncounters é; f(3)")
assert error["range"]["start"] == {"line": 0, "character": 13}, error
assert error["relatedInformation"][0]["location"]["range"]["start"] == {"line": 1, "character": 12}
_, [error, *_] = show("wide.lola", "{ 🙂 } PLACES")
assert error["range"]["start"] == {"line": 0, "character": 7}, error

# Without a suffix the language tells the format.
assert show("equations", "x^2 = 2", "dioph")[1] == []
assert show("a.smt2", "(assert")[1][0]["severity"] == 1

root = Path(sys.argv[1])
document, _ = show("triples.cprog", (root / "examples/loops/triples.cprog").read_text())
send("textDocument/didSave", document)
[verdict] = diagnostics()
assert verdict["message"].startswith("holds by") and "\ninvariants:\n" in verdict["message"], verdict
assert verdict["relatedInformation"][0]["message"].startswith("invariant: "), verdict

document, _ = show("middle.c", (root / "examples/code/middle-broken.c").read_text())
send("textDocument/didSave", document)
[verdict] = diagnostics()
assert verdict["message"].startswith("fails with low = "), verdict
assert verdict["range"]["start"]["line"] == 6, verdict

# This run would never end, but for the button of its progress.
document, _ = show("collatz.cprog", (root / "test/Portfolio/Inputs/collatz.cprog").read_text())
send("textDocument/didSave", document)
begun = progress("begin")
assert begun["value"]["cancellable"]
send("window/workDoneProgress/cancel", {"token": begun["token"]})
assert progress("end")["token"] == begun["token"]

send("textDocument/didSave", document)
progress("begin")
send("textDocument/didClose", document)
assert diagnostics() == []

call("shutdown", None)
send("exit", None)
assert server.wait() == 0
