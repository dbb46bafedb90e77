"""The examples in the docstrings run, and every public call has one."""

import doctest
import inspect
import pkgutil
import shutil
from importlib import import_module

import pytest
from helpers import FIXTURES, chart, scan

import paintmix
import paintmix.calibration

NAMES = {name: getattr(paintmix, name) for name in paintmix.__all__}
CALLS = [
    call
    for package in (paintmix, paintmix.calibration)
    for name in package.__all__
    if inspect.isfunction(call := getattr(package, name))
]


def modules_with_examples():
    found = [module.name for module in pkgutil.walk_packages(paintmix.__path__, "paintmix.")]
    names = {"paintmix", *found, *(call.__module__ for call in CALLS)}
    modules = (import_module(name) for name in sorted(names) if "._" not in name)
    return [module for module in modules if ">>> " in inspect.getsource(module)]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.__name__)
def test_every_public_call_has_an_example(call):
    assert f"{call.__name__}(" in "".join(each.source for each in doctest.DocTestParser().get_examples(call.__doc__))


@pytest.mark.parametrize("module", modules_with_examples(), ids=lambda module: module.__name__)
def test_examples_print_what_they_show(module):
    scan(*chart())
    shutil.copy(FIXTURES / "profile-v1.json", "mine.json")
    result = doctest.testmod(module, extraglobs=NAMES, optionflags=doctest.ELLIPSIS)
    assert (result.failed, result.attempted > 0) == (0, True)
