import re
import shlex
import shutil

import pytest
import yaml

from docs import generate
from tests.published import all_checks
from tests.support import ROOT, command
from wavereport.methods import METHODS
from wavereport.spec.load import load_spec

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def test_the_generated_pages_are_current():
    """If not, run `python3 dev.py docs`."""
    assert page("spec") == generate.text_of(generate.spec_page())
    assert page("caveats") == generate.text_of(generate.caveats_page())
    assert re.findall("^## (.*)", page("validation"), re.MULTILINE) == [check.title for check in all_checks()]


def test_every_method_is_described():
    assert [name for name in METHODS if f"| `{name}` |" not in page("methods")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere_and_examples_are_valid_specs(path):
    text = path.read_text("utf-8")
    links = re.findall(r"\]\(([^)#]+)", text)
    assert [link for link in links if not (path.parent / link).exists()] == []
    base = {"site": {"name": "A"}, "sources": {"buoy": {"path": "a.csv"}}, "analyses": {"storms": {"method": "pot"}}}
    for block in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL):
        assert load_spec(base | yaml.safe_load(block)).spec.version == 1


def test_the_tutorial_ends_in_a_report_that_can_be_issued(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "configs" / "synthetic.csv.gz", "waves.csv.gz")
    text, path = page("tutorial"), tmp_path / "site.yaml"
    assert command(*shlex.split(re.search(r"wavereport (init .*)", text)[1])).status == 0
    spec = yaml.safe_load(path.read_text("utf-8"))
    for block in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL):
        spec |= yaml.safe_load(block)
    path.write_text(yaml.safe_dump(spec))
    issued = command("build", path, "--strict", "--format", "json")
    assert (issued.status, issued.err) == (0, "")
