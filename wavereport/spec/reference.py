"""The spec described from its own models: as a JSON Schema, and as rows for the terminal and the manual."""

import ast
import inspect
import itertools
import json
import textwrap
import typing

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema

from ..core.errors import InputError, suggestion
from ..methods import METHODS
from .model import Spec


def _descriptions(model: type[BaseModel]) -> dict[str, str]:
    """Of each key: its field's own, or the string under it in the class that last declares it."""
    found: dict[str, str] = {}
    for each in reversed(model.__mro__[: model.__mro__.index(BaseModel)]):
        definition = ast.parse(textwrap.dedent(inspect.getsource(each))).body[0]
        for key, below in itertools.pairwise([*getattr(definition, "body", []), None]):
            if isinstance(key, ast.AnnAssign) and isinstance(key.target, ast.Name):
                found[key.target.id] = (
                    inspect.cleandoc(ast.literal_eval(below.value)) if isinstance(below, ast.Expr) else ""
                )
    return {key: field.description or found.get(key, "") for key, field in model.model_fields.items()}


class _Described(GenerateJsonSchema):
    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        made = super().model_schema(schema)
        for key, text in _descriptions(schema["cls"]).items():
            if text:
                made["properties"][key]["description"] = text
        return made


def json_schema() -> JsonSchemaValue:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Spec.model_json_schema(
        schema_generator=_Described
    )


def method_list() -> list[list[str]]:
    return [[name, method.summary] for name, method in METHODS.items()]


def method_keys(name: str) -> list[list[str]]:
    if name not in METHODS:
        raise InputError(f"there is no method '{name}'. {suggestion(name, METHODS)}")
    return [["key", "default", "meaning"], *(row for row in keys_of(METHODS[name].options) if row[0] != "method")]


def keys_of(model: type[BaseModel]) -> list[list[str]]:
    """Each key with its default and its meaning."""
    described = _descriptions(model)
    defaults = model.model_construct().model_dump(mode="json", warnings=False)
    return [
        [key, _default(field, defaults.get(key)), _meaning(field, described[key])]
        for key, field in model.model_fields.items()
    ]


def _default(field: FieldInfo, value: object) -> str:
    if field.is_required():
        return "required"
    if value in (None, []) or isinstance(value, dict):
        return ""
    return (
        value
        if isinstance(value, str)
        else json.dumps(value).replace(".0,", ",").replace(".0]", "]").removesuffix(".0")
    )


def _choices(annotation: object) -> list[object]:
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    members = [each for each in typing.get_args(annotation) if each is not type(None)]
    return _choices(members[0]) if len(members) == 1 else []


def _meaning(field: FieldInfo, description: str) -> str:
    text = " ".join(description.split())
    choices = _choices(field.annotation)
    if len(choices) > 1 and not all(f"`{choice}`" in text for choice in choices):
        return f"{text} One of {', '.join(f'`{choice}`' for choice in choices)}."
    return text
