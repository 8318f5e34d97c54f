"""The manual's examples run, its links lead somewhere, and its schema is true."""

import json
import re
import shlex
import shutil
from pathlib import Path

import ezdxf
import jsonschema
import openpyxl
import pytest

import layout_studio as ls
from docs import make_schema
from layout_studio.cli import main
from layout_studio.core.bundled import bundled
from tests.support import CASES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(language, code, id=f"{page.stem}-{language}")
    for page in PAGES
    for language, code in re.findall(
        r"```(python|sh|json)\n(.*?)```", page.read_text("utf-8"), re.S
    )
    if not code.startswith(("python ", "pip "))
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The files that the examples name."""
    shutil.copy(bundled("sample_projects") / "seafront.layout.json", tmp_path)
    site = ezdxf.new(units=ezdxf.units.M)
    site.modelspace().add_circle((0, 0), 20, dxfattribs={"layer": "Site"})
    site.saveas(tmp_path / "site.dxf")
    (tmp_path / "pallets.csv").write_text("Name,L,W,H\nA,1200,800,900\nB,1200,800,900\n")
    fleet = openpyxl.Workbook()
    for row in (("Name", "Length", "Width", "Height", "Limit"), ("Van", 4, 2, 2, 900)):
        fleet.active.append(row)
    fleet.save(tmp_path / "fleet.xlsx")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_an_example_runs(language, code, folder, capsys):
    if language == "json":
        (folder / "example").write_text(code)
        assert ls.load(folder / "example").scenarios
        return
    if language == "python":
        exec(code, {})
    for line in code.splitlines() if language == "sh" else ():
        program, *arguments = shlex.split(line, comments=True)
        assert (program, main(arguments)) == ("layout-studio", 0)
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if heading:
            assert f"# {heading.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_the_schema_knows_every_field_and_accepts_every_project():
    def fields(schema):
        return {name: list(part.get("properties", ())) for name, part in schema["$defs"].items()}

    schema = json.loads(make_schema.PATH.read_text("utf-8"))
    assert fields(schema) == fields(make_schema.schema()), "Run docs/make_schema.py"
    validator = jsonschema.Draft202012Validator(schema)
    for path in (*bundled("sample_projects").iterdir(), *CASES.glob("*.json")):
        content = json.loads(path.read_text("utf-8"))
        validator.validate(content)
    content["scenarios"][0]["problem"]["clearence"] = 1
    assert not validator.is_valid(content)
