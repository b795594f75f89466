"""Data flows one way, as docs/architecture.md draws it."""

import ast
import re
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
TEXTS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): (
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}
TREES = {name: ast.parse(text) for name, text in TEXTS.items()}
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


# Each catches whatever another's code raises, and reports the cause.
MAY_CATCH_ANYTHING = {
    "audit.note_file": "pypdf, on a damaged PDF",
    "case.registry": "a plug-in, as it is imported",
    "engine.processes": "a job in another process; the traceback is printed",
    "reading.tables.workbook": "the zip and XML readers, on a damaged workbook",
    "report.writers.pages": "a user's template",
    "report.writers.sheets": "openpyxl, on a full disk; any other error is raised again",
    "studies.rows": "one row of a batch; the traceback is printed",
}


def catches_anything(node):
    if isinstance(node, ast.ExceptHandler):
        caught = [node.type] if node.type else [ast.Name("BaseException")]
    elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("suppress"):
        caught = node.args
    else:
        return False
    names = {getattr(part, "id", "") for each in caught for part in ast.walk(each)}
    return bool(names & {"Exception", "BaseException"})


def test_only_the_modules_that_run_foreign_code_catch_every_error():
    found = {name for name, tree in TREES.items() if any(map(catches_anything, ast.walk(tree)))}
    assert found == {f"calcreport.{name}" for name in MAY_CATCH_ANYTHING}


# Most commands need none of these, and each would add from 10 to 300 ms to their start.
SLOW_TO_LOAD = (
    *("scipy", "calcreport.solvers.ground.by_elements"),
    *("sympy", "calcreport.engine.formula.symbolic"),
    *("calcreport.report.writers", "calcreport.report.compose"),
    *("pint", "openpyxl", "PIL"),
)


def late_imports_of(tree):
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        for node in ast.walk(function):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


def test_outside_the_command_line_and_the_writers_only_slow_libraries_are_imported_late():
    late = [
        (name, module)
        for name, tree in TREES.items()
        if not name.startswith(("calcreport.cli", "calcreport.report.writers"))
        for module in late_imports_of(tree)
        if not module.startswith(SLOW_TO_LOAD)
    ]
    assert late == []


def test_one_module_starts_processes():
    starters = re.compile(r"\b(multiprocessing|subprocess|ProcessPoolExecutor|os\.fork)\b")
    found = [name for name, text in TEXTS.items() if starters.search(text)]
    assert found == ["calcreport.engine.processes"]


def test_no_private_attribute_of_pydantic_is_touched():
    private = re.compile(r"__pydantic_|__private_attributes__|__fields|PrivateAttr|pydantic\w*\._")
    assert [name for name, text in TEXTS.items() if private.search(text)] == []


def test_a_folder_has_about_fifteen_modules_at_most():
    counts = Counter(name.rpartition(".")[0] for name in TREES.keys() - PACKAGES)
    assert {folder: count for folder, count in counts.items() if count > 17} == {}
