"""Data flows one way, as docs/architecture.md draws it."""

import ast
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from support import ROOT

import calcreport

_PHYSICS = {"engine", "standards", "reading"}
MAY_IMPORT = {
    "engine": set(),
    "standards": {"engine"},
    "reading": {"engine"},
    "cables": _PHYSICS,
    "installation": {*_PHYSICS, "cables"},
    "case": {*_PHYSICS, "cables", "installation"},
    "solvers": {*_PHYSICS, "cables", "installation", "case"},
    "methods": {*_PHYSICS, "cables", "installation", "case", "solvers"},
    "report": {"engine", "reading"},
    "studies": {"engine", "reading", "case", "report"},
    "project": {"engine", "reading", "case", "report", "studies"},
    "audit": {"engine", "reading", "case", "report", "studies", "project"},
    "api": {"engine", "standards", "reading", "case", "report", "studies"},
    "editor": {"engine", "reading", "case", "report", "studies", "project", "audit"},
    "cli": {"engine", "reading", "case", "report", "studies", "audit", "api", "editor"},
}
PACKAGE = ROOT / "calcreport"
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}
PACKAGES = {name.rpartition(".")[0] for name in TREES}


def imports_of(tree):
    """This project's modules that are imported anywhere in a file, inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in TREES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                if node.module in TREES:
                    yield name if name in TREES else node.module


IMPORTS = {name: set(imports_of(tree)) for name, tree in TREES.items()}


def layer_of(module):
    return [*module.split("."), ""][1]


def test_every_package_has_its_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == MAY_IMPORT.keys()


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_package_imports_only_from_below(layer):
    allowed = {layer, "version", *MAY_IMPORT[layer]}
    inside = (name for name in IMPORTS if layer_of(name) == layer)
    wrong = [(name, to) for name in inside for to in IMPORTS[name] if layer_of(to) not in allowed]
    assert wrong == []


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(TREES)


@pytest.mark.parametrize("parent", sorted(PACKAGES - {"", "calcreport"}))
def test_nor_do_the_sub_packages_of_a_package(parent):
    def child(name):
        return name.removeprefix(f"{parent}.").partition(".")[0]

    graph = {}
    for name in (name for name in IMPORTS if name.startswith(f"{parent}.")):
        siblings = {child(to) for to in IMPORTS[name] if to.startswith(f"{parent}.")}
        graph.setdefault(child(name), set()).update(siblings - {child(name)})
    assert set(TopologicalSorter(graph).static_order()) == graph.keys()


def test_a_class_name_means_one_thing():
    classes = (node for tree in TREES.values() for node in tree.body)
    counts = Counter(node.name for node in classes if isinstance(node, ast.ClassDef))
    repeated = {name for name, count in counts.items() if count > 1 and name[0] != "_"}
    assert repeated <= set(calcreport.__all__)  # a public class may wrap the engine's


def test_no_module_runs_text_as_code():
    banned = {"eval", "exec", "sympify", "parse_expr"}
    used = {
        getattr(node, "id", None) or getattr(node, "attr", None)
        for tree in TREES.values()
        for node in ast.walk(tree)
    }
    assert not used & banned
