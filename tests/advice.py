"""Whether a text names only keys that its reader can use, and which texts each method can print."""

import ast
import functools
import importlib.util
import re
import typing

import yaml
from pydantic import BaseModel, TypeAdapter, ValidationError

from tests.support import ROOT
from wavereport.methods import METHODS
from wavereport.records.options import KINDS
from wavereport.results.catalogue import CATALOGUE
from wavereport.spec.model import Spec

BLANK = "…"  # stands for what an f-string fills in


def _within(annotation):
    yield annotation
    for part in typing.get_args(annotation):
        yield from _within(part)


@functools.cache
def fields_of(model):
    """Each key, with those of the sections inside it."""
    found = list(model.model_fields.items())
    for field in model.model_fields.values():
        for part in _within(field.annotation):
            if isinstance(part, type) and not typing.get_args(part) and issubclass(part, BaseModel):
                found += fields_of(part)
    return found


def _accepts(field, value):
    if BLANK in value or "..." in value:
        return True
    annotation = typing.Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    try:
        TypeAdapter(annotation).validate_python(yaml.safe_load(value))
    except ValidationError:
        return False
    return True


def takes(model, token):
    """Whether `token` is a key of the model, a key with a valid value, or one of a key's choices."""
    key, _, value = (part.strip() for part in token.partition(":"))
    if any(name == key and (not value or _accepts(field, value)) for name, field in fields_of(model)):
        return True
    return any(
        token in [each for each in _within(field.annotation) if isinstance(each, str)] for _, field in fields_of(model)
    )


def _stands_alone(token):
    """A method, a key with its section, a top-level key, a command or an example of a value."""
    section, dot, key = token.partition(".")
    if dot and section in ("site", "design", "report"):
        return takes(Spec.model_fields[section].annotation, key)
    return (
        token.removeprefix("method: ") in METHODS
        or token in Spec.model_fields
        or token.startswith(("--", "wavereport ", "{", BLANK))
    )


def misplaced(text, method=None):
    """The keys in the text that `method` does not take, and whose place the text does not give.

    With no method, the text is about a source. Another method's key needs that method's name in the same sentence,
    or at the head of the rest, as in "For `pot`: ...". A source's key needs the word "source".
    """
    own, found = [METHODS[method].options] if method else list(KINDS.values()), []
    for sentence in re.split(r"(?<=[.?!]) (?=[A-Z`])", text):
        if head := re.match(r"For `(\w+)`:", sentence):
            own = [METHODS[head[1]].options]
        tokens = re.findall(r"`([^`]+)`", sentence)
        named = [METHODS[name].options for token in tokens if (name := token.removeprefix("method: ")) in METHODS]
        sources = list(KINDS.values()) if re.search(r"\bsource\b", sentence) else []
        for token in tokens:
            is_placed = any(takes(model, token) for model in own + sources) or (named and takes(named[0], token))
            if not is_placed and not _stands_alone(token):
                found.append(token)
    return found


@functools.cache
def _module(name):
    """Its top-level definitions, and the module and name behind each import."""
    path = ROOT.joinpath(*name.split("."))
    package = name if path.is_dir() else name.rpartition(".")[0]
    path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    if not path.exists():
        return {}, {}
    definitions, imports = {}, {}
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            definitions[node.name] = node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = [
                each.id for each in ast.walk(node) if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
            ]
            definitions |= dict.fromkeys(names, node)
        elif isinstance(node, ast.ImportFrom) and node.level:
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            imports |= {each.asname or each.name: (origin, each.name) for each in node.names}
    return definitions, imports


def _uses(module, node):
    imports = _module(module)[1]
    for each in ast.walk(node):
        if isinstance(each, ast.Name):
            yield imports.get(each.id, (module, each.id))
        elif isinstance(each, ast.Attribute) and isinstance(each.value, ast.Name) and each.value.id in imports:
            yield ".".join(imports[each.value.id]), each.attr


def _strings(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return  # a docstring
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else BLANK for part in node.values)
        children = [part for part in node.values if not isinstance(part, ast.Constant)]
    else:
        children = ast.iter_child_nodes(node)
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    for child in children:
        yield from _strings(child)


@functools.cache
def texts_of(method):
    """The strings of everything in methods/ and analysis/ that the method's code leads to."""
    package = f"wavereport.methods.{method}"
    waiting = [(package, "METHOD"), (f"{package}.computation", "compute"), (f"{package}.presentation", "present")]
    seen, texts = set(), set()
    while waiting:
        module, name = place = waiting.pop()
        if place in seen or not module.startswith(("wavereport.methods", "wavereport.analysis")):
            continue
        seen.add(place)
        if node := _module(module)[0].get(name):
            texts |= set(_strings(node))
            waiting += _uses(module, node)
    return texts


def codes_of(method):
    """With those that the runner raises for any method. `trend` is also the name of a key."""
    codes = (texts_of(method) & CATALOGUE.keys()) | {"not-applicable", "breakdown", "wind-height"}
    return codes if method == "trend" else codes - {"trend"}
