"""Files that repeat each other agree, and the layers keep to themselves."""

from importlib.metadata import version
import json
from pathlib import Path
import re
import runpy
import tomllib

import pytest
import yaml

from custom_components.led_sign import PLATFORMS

ROOT = Path(__file__).parents[2]
HOME = ROOT / "custom_components" / "led_sign"
MANIFEST = json.loads((HOME / "manifest.json").read_text())
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_manifest_and_the_package_agree():
    assert MANIFEST["version"] == PROJECT["version"]
    assert MANIFEST["requirements"] == [d for d in PROJECT["dependencies"] if "==" in d]
    assert list(MANIFEST) == ["domain", "name", *sorted(list(MANIFEST)[2:])]


def test_the_tests_run_on_the_oldest_supported_home_assistant():
    oldest = json.loads((ROOT / "hacs.json").read_text())["homeassistant"]
    assert version("homeassistant") == oldest
    assert f"Home Assistant {oldest} or newer" in PAGES[0].read_text()


def test_the_quality_scale_is_answered_with_reasons():
    rules = yaml.safe_load((HOME / "quality_scale.yaml").read_text())["rules"]
    assert len(rules) == 54
    assert all(answer == "done" or answer["comment"] for answer in rules.values())


def test_the_library_never_imports_home_assistant_or_itself_by_name():
    for path in (HOME / "signlink").rglob("*.py"):
        imports = re.findall(
            r"^\s*(?:from|import) (\w+)", path.read_text(), re.MULTILINE
        )
        assert not {"homeassistant", "custom_components", "signlink"} & {*imports}, path


@pytest.mark.parametrize("platform", PLATFORMS)
def test_no_platform_mentions_a_family(platform):
    source = (HOME / f"{platform}.py").read_text()
    assert not re.search(r"c-?power|scl|supercomm|family", source, re.IGNORECASE)


def test_the_librarys_example(tmp_path, capsys):
    page = (ROOT / "docs/library.md").read_text()
    example = tmp_path / "example.py"
    example.write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    runpy.run_path(str(example))
    assert capsys.readouterr().out == "21.0\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
            assert anchor in slugs, name
