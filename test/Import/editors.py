"""Each editor's way to write a net is read as that editor means it, or refused by name."""

import json
import pathlib
import subprocess
import sys


def net(body, tail=""):
    return f'<pnml><net id="n">{body}</net>{tail}</pnml>'


def label(tag, text, holder="text"):
    return f"<{tag}><{holder}>{text}</{holder}></{tag}>"


def pipe(tag, text):
    return label(tag, text, "value")


def place(name, inner="", attributes=""):
    return f'<place id="{name}" {attributes}>{inner}</place>'


def arc(source, target, inner="", attributes=""):
    return f'<arc id="{source}{target}" source="{source}" target="{target}" {attributes}>{inner}</arc>'


FIVE, T, U = label("initialMarking", 5), '<transition id="t"/>', '<transition id="u"/>'


def mover(a=place("a", FIVE), b=place("b"), takes=arc("a", "t"), gives=arc("t", "b"), more="", t=T,
          tail=""):
    """By default it moves five tokens from a to b, one by one."""
    return net(a + b + t + takes + gives + more, tail=tail)


def moved(*counts):
    return {(5 - n, n) for n in counts}


ALL, IN_PAIRS = moved(0, 1, 2, 3, 4, 5), {(5, 0), (3, 1), (1, 2)}
PAGES = (f'<page id="g">{place("a", FIVE)}<page id="h">{T}<referencePlace id="r" ref="s"/>'
         f'{arc("r", "t")}</page></page><page id="i"><referencePlace id="s" ref="a"/>{place("b")}'
         f'<referenceTransition id="v" ref="t"/>{arc("v", "b")}</page>')
SHARED = ('<pnml><shared-place name="a" initialMarking="5"/><shared-place name="b" initialMarking="0"/>'
          '<shared-transition name="t"/><constant name="TWO" value="2"/>'
          '<net id="left" active="true"><place id="a" name="a" initialMarking="5"/>'
          '<transition id="t" name="t"/>'
          '<inputArc source="a" target="t" inscription="[0,inf)" weight="TWO"/></net>'
          '<net id="right" active="true"><place id="b" name="b"/><transition id="t" name="t"/>'
          '<outputArc source="t" target="b" inscription="1"/></net>'
          f'<net id="off" active="false"><place id="b" name="b"/>{U}{arc("u", "b")}</net></pnml>')
SUBPROCESS = (f'<page id="t"><net>{place("a")}{place("b")}{U}{arc("a", "u", label("inscription", 2))}'
              f'{arc("u", "b")}</net></page>')

# By name: the file, the reachable values of a and b, and a warning.
READ = {
    "standard": (mover(takes=arc("a", "t", label("inscription", 2))), IN_PAIRS),
    "pages": (net(PAGES), ALL),
    "prefixes": ('<n:pnml xmlns:n="x"><n:net><n:place id="a"><n:initialMarking><n:text><![CDATA[1]]>'
                 f'</n:text></n:initialMarking></n:place>{place("b")}</n:net></n:pnml>', {(1, 0)}),
    "parallel arcs": (mover(more=arc("a", "t")), IN_PAIRS),
    "arcs first": (net(arc("a", "t") + arc("t", "b") + T + place("b") + place("a", FIVE)), ALL),
    "read": (mover(more=arc("a", "t", '<type value="read"/>' + label("inscription", 4))),
             moved(0, 1, 2)),
    "test": (mover(takes=arc("a", "t", attributes='type="test" weight="6"')), moved(0)),
    "inhibitor": (mover(more=arc("b", "t", '<type value="inhibitor"/>' + label("inscription", 2))),
                  moved(0, 1, 2)),
    "ProM inhibitor": (mover(more=arc("b", "t", label("arctype", "inhibitor"))), moved(0, 1)),
    "ProM reset": (mover(more=arc("a", "t", label("arctype", "reset"))), {(5, 0), (0, 1)}),
    "reset, then give": (mover(more=arc("b", "t", label("arctype", "reset"))),
                         {(5, 0), *((a, 1) for a in range(5))}),
    "PIPE": (mover(a=place("a", pipe("initialMarking", "Default,5") + pipe("capacity", 0)),
                   takes=arc("a", "t", pipe("inscription", "Default,2") + '<type value="normal"/>')),
             IN_PAIRS),
    "PIPE capacity": (mover(b=place("b", pipe("capacity", 3))), moved(0, 1, 2, 3)),
    "PIPE loop at capacity": (mover(a=place("a", FIVE + pipe("capacity", 5)),
                                    takes=arc("a", "t", label("inscription", 2)), more=arc("t", "a")),
                              moved(0, 1, 2, 3, 4)),
    "room first": (mover(a=place("a", FIVE + "<capacity>5</capacity>"), more=arc("t", "a")), moved(0)),
    "PIPE inhibitor": (mover(more=arc("b", "t", pipe("inscription", "Default,2")
                                      + '<type value="inhibitor"/>')),
                       moved(0, 1, 2), "PIPE, ProM and pm4py ignore its weight"),
    "PIPE priority": (mover(more=f'<transition id="u">{pipe("priority", 2)}</transition>'
                                 + arc("a", "u", label("inscription", 4))),
                      {(5, 0), (1, 0), (0, 1)}, "the net has priorities"),
    "TAPAAL": (mover(a=place("a", attributes='initialMarking="5" invariant="&lt; inf"'),
                     takes=arc("a", "t", attributes='type="timed" inscription="[0,inf)" weight="2"')),
               IN_PAIRS),
    "TAPAAL inhibitor": (mover(more='<inhibitorArc source="b" target="t" weight="3"/>'),
                         moved(0, 1, 2, 3)),
    "TAPAAL transport": (mover(takes='<transportArc source="a" transition="t" target="b" weight="2"/>',
                               gives=""), moved(0, 2, 4)),
    "TAPAAL components": (SHARED, IN_PAIRS),
    "WoPeD subprocess": (mover(more=SUBPROCESS), IN_PAIRS),
    "unknown label": (mover(b=place("b", "<mood>calm</mood><graphics/>")), ALL, "'mood' is unknown"),
}
REFUSED = {
    "coloured net": ['<pnml><net type="http://www.pnml.org/version-2009/grammar/symmetricnet"/></pnml>',
                     mover(b=place("b", "<hlinitialMarking/>")),
                     mover(b=place("b", pipe("initialMarking", "Default,1,Red,2")))],
    "timed net": [mover(takes=arc("a", "t", attributes='inscription="[2,4]"')),
                  mover(b=place("b", attributes='invariant="&lt;= 3"')),
                  mover(t='<transition id="t" urgent="true"/>')],
    "net with data": [mover(t='<transition id="t" guard="x &gt; 1"/>')],
    "an arc of type 'equal'": [mover(takes=arc("a", "t", '<type value="equal"/>'))],
    "an arc with the label 'delay'": [mover(takes=arc("a", "t", "<delay/>"))],
    "the arc has two weights": [mover(takes=arc("a", "t", label("inscription", 2), 'weight="3"'))],
    "the arc has two types": [mover(takes=arc("a", "t", '<type value="reset"/>', 'type="read"'))],
    "at least 1": [mover(takes=arc("a", "t", label("inscription", 0)))],
    "expected a natural number": [mover(b=place("b", label("initialMarking", text)))
                                  for text in ("-1", "1.5", "1,000", "N", "&x;")],
    "more tokens than its capacity": [mover(a=place("a", FIVE + pipe("capacity", 4)))],
    "joins two places": [mover(more=arc("a", "b"))],
    "names 'c', which is no place": [mover(more=arc("c", "t")),
                                     mover(more='<finalmarkings><marking><place idref="c"/></marking>'
                                                "</finalmarkings>")],
    "already taken": [mover(more=place("t")), mover(more=place("a"))],
    "leads back to itself": [mover(more='<referencePlace id="r" ref="r"/>' + arc("r", "t"))],
    "of the other kind": [mover(more='<referencePlace id="r" ref="t"/>' + arc("r", "t"))],
    "several nets": [mover(tail='<net id="m"/>')],
    "has no net": ["<pnml/>"],
    "give a file of formulas to --query": ["<property-set/>"],
    "no well-formed XML": ["", mover()[:-9], mover() + mover()],
    "may not define entities": ['<!DOCTYPE pnml [<!ENTITY x SYSTEM "five.txt">]>' + mover()],
}

folder = pathlib.Path(sys.argv[1])
folder.mkdir(exist_ok=True)
path, formulas = folder / "net.pnml", folder / "all.formula"
MARKINGS = [(a, b) for a in range(7) for b in range(7)]
formulas.write_text(" : ".join(f"EF (a = {a} AND b = {b})" for a, b in MARKINGS))


def run(text):
    path.write_text(text)
    command = ["cprogc", "--json", "--query", formulas, path]
    return subprocess.run(command, capture_output=True, text=True)


for name, (text, expected, *warning) in READ.items():
    result = run(text)
    assert result.returncode == 0, (name, result)
    answers = map(json.loads, result.stdout.splitlines())
    found = {MARKINGS[int(answer["property"]) - 1] for answer in answers if answer["formula"]}
    assert found == expected, (name, found)
    assert warning[0] in result.stderr if warning else not result.stderr, (name, result.stderr)
for message, texts in REFUSED.items():
    for text in texts:
        result = run(text)
        assert result.returncode == 1 and message in result.stderr and "net.pnml:1:" in result.stderr, \
            (text, result.stderr)
