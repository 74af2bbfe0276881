import json
import pathlib
import re
import sys

grammar, expressions, parser = (pathlib.Path(path).read_text() for path in sys.argv[1:])
patterns = [rule["match"] for rule in json.loads(grammar)["patterns"]]


def words_of(function, source):
    return re.findall(r'"(\w+)"', re.search(function + r"\(.*?\{(.*?)\n\}", source, re.S)[1])


keywords, unreserved = words_of("cprog::keywords", expressions), words_of("newerKindOf", parser)
assert "loop" in keywords and "assert" in unreserved
for word in keywords + unreserved + ["zero?", "1_000", "// note"]:
    assert any(re.fullmatch(pattern, word) for pattern in patterns), word
for text in ["looping", "assert += 1", "havoc, x = 1, 2", "break[0] = 1"]:
    assert not any(re.match(pattern, text) for pattern in patterns), text
