"""Writes the project file's JSON Schema from the models that read it."""

import json
from pathlib import Path
from typing import Any

from pydantic.json_schema import models_json_schema

from layout_studio.files.migrations import CURRENT_VERSION
from layout_studio.files.project_file import FORMAT
from layout_studio.kinds.registry import KINDS
from layout_studio.project import Project

PATH = Path(__file__).parent / "layout.schema.json"


def schema() -> dict[str, Any]:
    models = Project, *(kind.problem_type for kind in KINDS.values())
    refs, whole = models_json_schema([(model, "validation") for model in models])
    definitions = whole["$defs"]
    _, *problems = refs.values()
    blank = {"properties": {"kind": {"enum": list(KINDS)}}, "additionalProperties": False}
    definitions["Problem"] = {"type": "object", "required": ["kind"], "anyOf": [*problems, blank]}
    project = definitions.pop("Project")
    versions = list(range(1, CURRENT_VERSION + 1))
    project["properties"] |= {"format": {"const": FORMAT}, "version": {"enum": versions}}
    project["required"] += ["format", "version"]
    draft = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": draft, **project, "title": "Layout Studio project", "$defs": definitions}


if __name__ == "__main__":
    PATH.write_text(json.dumps(schema(), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
