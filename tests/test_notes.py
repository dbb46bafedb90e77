"""Every note can be put into words, and every wording is used."""

import ast

from helpers import ROOT

from paintmix.notes import WORDS, Note

SOURCE = [path for top in ("paintmix", "cli", "tui") for path in (ROOT / top).rglob("*.py") if path.name != "notes.py"]
NODES = [node for path in SOURCE for node in ast.walk(ast.parse(path.read_text("utf-8")))]


def test_every_wording_is_used():
    assert set(WORDS) <= {node.value for node in NODES if isinstance(node, ast.Constant)}


def test_every_note_has_words_and_the_values_that_they_need():
    calls = [node for node in NODES if isinstance(node, ast.Call) and ast.unparse(node.func) == "Note" and node.args]
    checked = 0
    for call in calls:
        codes = [call.args[0].body, call.args[0].orelse] if isinstance(call.args[0], ast.IfExp) else call.args
        for code in codes:
            if isinstance(code, ast.Constant) and code.value in WORDS:
                checked += bool(str(Note(code.value, **{keyword.arg: "x" for keyword in call.keywords})))
    assert checked > 50


def test_a_users_braces_stay_text():
    assert str(Note("some", amount="{paint}", paint="{0}")) == "{paint} {0}"
