"""Write the manual's reference from the docstrings: `python -m tools.reference docs/reference.md`."""

from __future__ import annotations

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

_INTRODUCTION = """\
# Reference

This page lists every public call and class. [Library](library.md) shows how they are used together.
It is made from the docstrings by `make reference`, and the tests run their examples.

The signatures use these names for what an argument may be.

| Name | May be |
| --- | --- |
| `Colors` | One colour in [any form](library.md#mixing), or an array, an image or a column of them |
| `Amount` | A number, or an array of numbers |
| `MixtureLike`, `PartsLike` | A dict of paint to parts. The first may also be one paint or colour |
| `PaletteLike` | A `Palette`, a table, a ready box's name, a list of pigments' names, or a dict of name to colour |
| `FileLike` | A path, a stream or bytes |
| `TableLike`, `ImageLike` | One of those; or a DataFrame, and a Pillow image or an array |
| `Batch` | A recipe and how it came out, as in `({"PW6": 8, "PB29": 1}, "#7f9be2")` |
| `Limit` | A whole number, or `"auto"` |
| `Progress` | A function that is called with a step's name and the share done |
| `Latent` | What `to_latent` gives: a tuple for one colour, and an array for many |
| `Array`, `Vector`, `Matrix` | A NumPy array; three floats; three rows of three |
"""
#: Each section's module, and its names if that has no `__all__`.
_SECTIONS = {
    "paintmix": ("paintmix", ()),
    "paintmix.calibration": ("paintmix.calibration", ()),
    "What a profile gives": ("paintmix.profile.profile", ("MixingMatrix", "Fit", "Regression", "Error")),
    "paintmix.gslc": ("paintmix.gslc", ("mix_rgb", "mix_xyz")),
}
#: These members of public classes serve paintmix itself.
_INTERNAL = ("of", "mixed_as", "with_expected", "workings")
_WIDTH = 116
_LISTS = ("Args", "Attributes", "Raises")
_SECTION = re.compile(r"^(Args|Attributes|Raises|Returns|Examples?):\n((?:(?: .*)?\n)+)", re.MULTILINE)
_EXAMPLE = re.compile(r"^>>> .*\n(?:.+\n)*", re.MULTILINE)


def reference() -> str:
    """Render the whole page."""
    blocks = [_INTRODUCTION]
    for title, (package, listed) in _SECTIONS.items():
        module = import_module(package)
        things = {name: getattr(module, name) for name in listed or module.__all__}
        names = sorted(things, key=lambda name: (inspect.isclass(things[name]), name))
        index = ", ".join(f"[`{name}`](#{name.lower()})" for name in names)
        blocks += [f"## {title}", textwrap.fill(index, 120, break_on_hyphens=False)]
        for name in names:
            blocks += [f"### {name}", *_entry(ast.parse(textwrap.dedent(inspect.getsource(things[name]))).body[0])]
    return "\n\n".join(block.strip("\n") for block in blocks if block) + "\n"


def _entry(node: ast.stmt) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef):
        yield f"```text\n{_signature(node)}\n```"
        yield _markdown(ast.get_docstring(node) or "")
    elif isinstance(node, ast.ClassDef):
        members = [line for member in node.body if (line := _member(member))]
        yield "```text\n" + "\n".join([f"class {node.name}", *members]) + "\n```"
        yield _markdown(ast.get_docstring(node) or "")
        yield "\n".join(_summaries(node))


def _signature(function: ast.FunctionDef, indent: str = "") -> str:
    """Write a signature on one line, or with one parameter to a line if it is too long for that."""
    arguments = function.args
    defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + arguments.defaults
    parameters = [_parameter(*each) for each in zip(arguments.args, defaults, strict=True) if each[0].arg != "self"]
    parameters += ["*"] * bool(arguments.kwonlyargs)
    parameters += map(_parameter, arguments.kwonlyargs, arguments.kw_defaults)
    result = f" -> {ast.unparse(function.returns)}" if function.returns else ""
    line = f"{indent}{function.name}({', '.join(parameters)}){result}"
    if len(line) <= _WIDTH:
        return line
    lines = [f"{function.name}(", *(f"    {parameter}," for parameter in parameters), f"){result}"]
    return textwrap.indent("\n".join(lines), indent)


def _parameter(argument: ast.arg, default: ast.expr | None) -> str:
    return ast.unparse(argument) + (f" = {ast.unparse(default)}" if default else "")


def _is_public(member: ast.stmt) -> bool:
    """Tell whether a class's member is for programs: a field, or a method with a docstring."""
    if isinstance(member, ast.AnnAssign):
        return not ast.unparse(member.target).startswith("_")
    if not isinstance(member, ast.FunctionDef):
        return False
    is_internal = member.name.startswith("_") or member.name in _INTERNAL
    return member.name == "__init__" or (not is_internal and bool(ast.get_docstring(member)))


def _member(member: ast.stmt) -> str:
    if isinstance(member, ast.AnnAssign) and _is_public(member):
        return f"    {ast.unparse(member.target)}: {ast.unparse(member.annotation)}"
    if not (isinstance(member, ast.FunctionDef) and _is_public(member)):
        return ""
    if member.returns and any("property" in ast.unparse(decorator) for decorator in member.decorator_list):
        return f"    {member.name}: {ast.unparse(member.returns)}"
    return _signature(member, "    ")


def _summaries(node: ast.ClassDef) -> Iterator[str]:
    """Sum up each method that the class's own docstring does not list."""
    listed = re.findall(r"^    (\w+): ", ast.get_docstring(node) or "", re.MULTILINE)
    methods = (member for member in node.body if isinstance(member, ast.FunctionDef) and member.name not in listed)
    for member in methods:
        if _is_public(member) and (text := ast.get_docstring(member)):
            yield _item(member.name, text.partition("\n\n")[0])


def _item(names: str, text: str) -> str:
    quoted = ", ".join(f"`{name}`" for name in names.split(", "))
    return textwrap.fill(f"- {quoted}: {' '.join(text.split())}", 120, subsequent_indent="  ", break_on_hyphens=False)


def _markdown(docstring: str) -> str:
    """Turn a docstring's sections into lists and paragraphs, and fence its examples."""

    def section(match: re.Match[str]) -> str:
        body = textwrap.dedent(match[2]).strip("\n")
        if match[1] in _LISTS:
            entries = (entry.partition(": ") for entry in re.split(r"\n(?=\S)", body))
            return "\n".join(_item(names, text) for names, _, text in entries) + "\n\n"
        return f"Returns: {body}\n\n" if match[1] == "Returns" else f"{body}\n\n"

    text = _SECTION.sub(section, f"{docstring}\n")
    return _EXAMPLE.sub(lambda example: f"```pycon\n{example[0]}```\n", text)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8")
