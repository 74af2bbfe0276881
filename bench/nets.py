"""The cases that Petri nets give. `NET.pnml:ID` stands for one formula of `NET.xml`."""

import pathlib
import subprocess
from xml.etree import ElementTree


def parse(path: pathlib.Path) -> ElementTree.Element:
    """Without namespaces."""
    root = ElementTree.parse(path).getroot()
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def formulas_in(path: pathlib.Path) -> dict[str, ElementTree.Element]:
    return {entry.findtext("id", "").strip(): entry for entry in parse(path).iter("property")}


def cases_of(net: pathlib.Path) -> list[pathlib.Path]:
    queries = net.with_suffix(".xml")
    if not queries.exists():
        return [net]
    return [net.with_name(f"{net.name}:{name}") for name in formulas_in(queries)]


def split(case: pathlib.Path) -> tuple[pathlib.Path, str]:
    """The file, and the id if there is one."""
    stem, _, name = case.name.partition(".pnml:")
    return case.with_name(f"{stem}.pnml") if name else case, name


def our_arguments(case: pathlib.Path) -> list[str]:
    file, name = split(case)
    if name:
        return [f"--query={file.with_suffix('.xml')}", f"--property={name}", str(file)]
    if file.suffix == ".lola":
        return [f"--query={file.with_suffix('.formula')}", str(file)]
    return [str(file)]


def formula_for(markings: ElementTree.Element) -> str:
    tests = "".join(
        f"<integer-eq><tokens-count><place>{place.get('idref')}</place></tokens-count>"
        f"<integer-constant>{place.findtext('text')}</integer-constant></integer-eq>"
        for place in markings.iter("place"))
    return ("<property-set><property><id>target</id><formula><exists-path><finally><conjunction>"
            f"{tests}<true/></conjunction></finally></exists-path></formula></property></property-set>")


def translate(case: pathlib.Path, compiler: str, net: pathlib.Path) -> bool:
    """Writes the case as a net without a target, and a file of one formula beside it."""
    emit = [compiler, "--emit=pnml", *our_arguments(case), "-o", str(net)]
    if subprocess.run(emit, capture_output=True).returncode != 0:
        return False
    root = parse(net)
    target = root[0][-1]
    if target.tag == "page":
        return False
    root[0].remove(target)
    ElementTree.ElementTree(root).write(net)
    net.with_suffix(".xml").write_text(formula_for(target) if target.tag == "finalmarkings"
                                       else ElementTree.tostring(target[0], encoding="unicode"))
    return True
