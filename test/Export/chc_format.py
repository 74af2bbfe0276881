"""Checks Horn clauses on standard input against the rules of the CHC-COMP format."""

import re
import sys

stack = [[]]
for token in re.findall(r";.*|\|[^|]*\||[()]|[^\s()]+", sys.stdin.read()):
    if token == "(":
        stack.append([])
    elif token == ")":
        closed = stack.pop()
        stack[-1].append(closed)
    elif not token.startswith(";"):
        stack[-1].append(token)
logic, *commands, last = stack[0]
assert logic == ["set-logic", "HORN"] and last == ["check-sat"]
predicates = {command[1] for command in commands if command[0] == "declare-fun"}


def arguments(term):
    """None unless the term applies a predicate."""
    name, *rest = [term] if isinstance(term, str) else term
    return rest if name in predicates else None


heads = []
for _, (quantifier, bindings, (arrow, body, head)) in commands[len(predicates):]:
    variables = [name for name, _ in bindings]
    assert quantifier == "forall" and arrow == "=>" and variables, head
    for atom in [head, *(body[1:] if body[0] == "and" else [body])]:
        assert all(argument in variables for argument in arguments(atom) or []), atom
    assert head == "false" or len(set(arguments(head))) == len(arguments(head)), head
    heads.append(head)
assert heads.index("false") == len(heads) - 1
