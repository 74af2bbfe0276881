import json
import pathlib
import re
import sys

patterns = [rule["match"] for rule in json.loads(pathlib.Path(sys.argv[1]).read_text())["patterns"]]
table = re.search(r"isKeyword\(.*?\{(.*?)\n\}", pathlib.Path(sys.argv[2]).read_text(), re.S)[1]
keywords = re.findall(r'"(\w+)"', table)
assert "loop" in keywords
for word in keywords + ["zero?", "1_000", "// note"]:
    assert any(re.fullmatch(pattern, word) for pattern in patterns), word
assert not any(re.search(pattern, "looping") for pattern in patterns)
