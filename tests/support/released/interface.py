"""Describes what a program can rely on, in the same way for the release and for this version."""

import ast
import dataclasses
import inspect
import json
import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from itertools import count
from pathlib import Path

from celery import current_app
from django.apps import apps
from django.core.management import BaseCommand, get_commands, load_command_class
from django.forms.models import model_to_dict

import sizing
from catalog.models import Valve, ValveType
from sizing.result import Result
from sizing.size import size_records, size_tag

CHECKOUT = Path(sizing.__file__).parents[1]
PACKAGES = {path.parent.name for path in CHECKOUT.glob("*/__init__.py")} - {"tests", "benchmarks"}

# Nothing connects to these: the settings are only printed.
ENVIRONMENT = {
    "VALVESITE_DATA": "data-folder",
    "DATABASE_URL": "postgresql://someone:phrase@127.0.0.1:1/valves",
    "REDIS_URL": "redis://127.0.0.1:2/3",
    "SECRET_KEY": "a key",
    "ALLOWED_HOSTS": "one.example, two.example",
    "SITE_URL": "https://valves.example",
    "EMAIL_URL": "smtp+tls://sender:word@127.0.0.1:3?from=valves@example.com",
    "OPEN_SIGNUP": "1",
    "TRUSTED_PROXIES": "2",
    "REQUESTS_A_MINUTE": "17",
    "TIME_ZONE": "Europe/Rome",
}
_EFFECTS = """
import json, os
from django.conf import settings as s
print(json.dumps({
    "VALVESITE_DATA": os.path.relpath(s.DATA_FOLDER),
    "DATABASE_URL": [s.DATABASES["default"][k] for k in ("USER", "PASSWORD", "HOST", "PORT", "NAME")],
    "REDIS_URL": s.CELERY_BROKER_URL,
    "SECRET_KEY": s.SECRET_KEY,
    "ALLOWED_HOSTS": sorted(s.ALLOWED_HOSTS),
    "SITE_URL": [s.SECURE_SSL_HOST, s.SECURE_SSL_REDIRECT],
    "EMAIL_URL": [s.EMAIL_HOST, s.EMAIL_PORT, s.EMAIL_HOST_USER, s.EMAIL_USE_TLS, s.DEFAULT_FROM_EMAIL],
    "OPEN_SIGNUP": s.OPEN_SIGNUP,
    "TRUSTED_PROXIES": s.ALLAUTH_TRUSTED_PROXY_COUNT,
    "REQUESTS_A_MINUTE": s.REQUESTS_A_MINUTE,
    "TIME_ZONE": s.TIME_ZONE,
}))
"""


def environment():
    """What each variable sets."""
    variables = os.environ | ENVIRONMENT | {"DJANGO_SETTINGS_MODULE": "valvesite.settings"}
    command = [sys.executable, "-B", "-c", _EFFECTS]
    return json.loads(subprocess.check_output(command, env=variables, cwd=CHECKOUT))


def commands():
    djangos = _arguments(BaseCommand())
    found = {}
    for name, app in sorted(get_commands().items()):
        if app.partition(".")[0] in PACKAGES:
            arguments = _arguments(load_command_class(app, name))
            own = {flag: each for flag, each in arguments.items() if flag not in djangos}
            required = [flag for flag, each in own.items() if each["required"]]
            found[name] = own | {"required": required}
    return found


def _arguments(command):
    found, places = {}, count(1)
    for action in command.create_parser("valvesite", "")._actions:
        for flag in action.option_strings or [f"argument {next(places)}"]:
            found[flag] = {
                "values": action.nargs,
                "required": action.required,
                "default": action.default,
                "choices": _each(action.choices or ()),
            }
    return found


def _each(names):
    """As keys, to which a later version may add."""
    return dict.fromkeys(names, True)


def _parameters(function):
    parameters = inspect.signature(function).parameters.values()
    return {
        each.name: "by name" if each.kind is each.KEYWORD_ONLY else f"by name, or at {place}"
        for place, each in enumerate(parameters)
    } | {"required": [each.name for each in parameters if each.default is each.empty]}


def tasks():
    """A message gives its arguments by position."""
    current_app.loader.import_default_modules()
    return {
        name: {"arguments": len(_parameters(task.run)["required"])}
        for name, task in sorted(current_app.tasks.items())
        if not name.startswith("celery.")
    }


def model_paths():
    """The model that each import path gives."""
    found = {}
    for model in apps.get_models():
        if model._meta.app_label in PACKAGES:
            for module in (f"{model._meta.app_label}.models", model.__module__):
                found[f"{module}.{model.__name__}"] = model._meta.label
    return found


def model_at(path):
    module, _dot, name = path.rpartition(".")
    return getattr(import_module(module), name)._meta.label


def sizing_names():
    modules = [each.name for each in pkgutil.walk_packages(sizing.__path__, "sizing.")]
    fields = [field.name for field in dataclasses.fields(Result)]
    return {
        "modules": _each(import_module(name).__name__ for name in modules),
        "size_records": _parameters(size_records),
        "size_tag": _parameters(size_tag),
        "Result": _each(name for name in (*fields, *dir(Result)) if not name.startswith("_")),
    }


def _source_nodes():
    for package in PACKAGES:
        for path in (CHECKOUT / package).rglob("*.py"):
            if "migrations" not in path.parts:
                yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def texts_in_the_source():
    return {node.value for node in _source_nodes() if isinstance(node, ast.Constant)}


def codes():
    """Of errors and warnings, found by the names of the calls that the release makes them with."""
    makers = {"message", "Message", "fail", "warn", "_warn", "assume", "note"}
    found = set()
    for call in (node for node in _source_nodes() if isinstance(node, ast.Call) and node.args):
        name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
        if name in makers and isinstance(call.args[0], ast.Constant):
            found.add(call.args[0].value)
    return sorted(code for code in found if code.isidentifier())


def builtin_valves():
    own_keys = ("id", "team", "type", "version", "tested_version")
    valves = Valve.objects.filter(team=None).select_related("type").prefetch_related("points")
    return {
        "styles": {
            style.name: model_to_dict(style, exclude=(*own_keys, "name"))
            for style in ValveType.objects.filter(team=None).order_by("name")
        },
        "valves": {
            valve.model: model_to_dict(valve, exclude=(*own_keys, "model"))
            | {"style": valve.type.name}
            | {"curve": [[p.travel, p.kv, p.fl, p.xt, p.fd] for p in valve.points.all()]}
            for valve in valves.order_by("pk")
        },
    }


def api_operations(client):
    """The OpenAPI description, with its references followed and without its prose."""
    description = client.get("/api/v1/openapi.json").json()
    schemas = description["components"]["schemas"]
    found = {}
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            parameters = {each["name"]: each for each in operation["parameters"]}
            found[f"{method.upper()} {path}"] = {
                "security": operation["security"],
                "parameters": _plain(parameters, schemas),
                "required": [name for name, each in parameters.items() if each["required"]],
                "body": _plain(operation.get("requestBody"), schemas),
                **{
                    str(status): _plain(answer, schemas, is_answer=True)
                    for status, answer in sorted(operation["responses"].items())
                },
            }
    return found


def _plain(node, schemas, *, is_answer=False):
    if isinstance(node, list):
        return [_plain(each, schemas, is_answer=is_answer) for each in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return _plain(schemas[node["$ref"].rpartition("/")[2]], schemas, is_answer=is_answer)
    if "properties" in node:
        node = {"required": []} | node
    # An answer may promise more keys, and a request may accept more values.
    grows = "required" if is_answer else "enum"
    return {
        key: _each(value) if key == grows else _plain(value, schemas, is_answer=is_answer)
        for key, value in node.items()
        if not (key in ("title", "description") and isinstance(value, str))
    }
