import re

import pytest
from support import EXAMPLES, ROOT, result

import calcreport

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [p.name for p in PAGES[1:] if p.relative_to(ROOT).as_posix() not in readme] == []


def test_the_guide_gives_the_figures_that_it_quotes_and_lists_every_starter(tmp_path):
    guide = (ROOT / "docs" / "first-note.md").read_text(encoding="utf-8")
    (tmp_path / "cables").mkdir()
    names = ("cables/630-al.yaml", "field.yaml", "route.yaml")
    for name, text in zip(names, re.findall(r"```yaml\n(.*?)```", guide, re.DOTALL), strict=True):
        (tmp_path / name).write_text(text, encoding="utf-8")
    for name in names[1:]:
        calc = calcreport.calculate(tmp_path / name)
        assert calc.passed and f"{result(calc):.1f} A" in guide
        warned = {re.split(r":| \(", each)[0] for each in calc.warnings}
        assert warned == ({"River", "Bridge", "Sheath voltage"} if name == "route.yaml" else set())
    assert [name for name in EXAMPLES if f"`{name}`" not in guide] == []
