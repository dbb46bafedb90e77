"""What a program says when a package is missing, however paintmix was installed."""

import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

from paintmix import installing
from paintmix.errors import missing_extra

GIT = {"url": "https://example.org/paintmix", "vcs_info": {"vcs": "git", "commit_id": "abc"}}
WHEEL = {"url": "file:///paintmix.whl", "archive_info": {}}


@pytest.mark.parametrize(
    ("mark", "origin", "ending"),
    [
        ("uv-receipt.toml", GIT, 'uv tool install --force "paintmix[heic] @ git+https://example.org/paintmix@abc"'),
        ("pipx_metadata.json", WHEEL, 'pipx install --force "paintmix[heic] @ file:///paintmix.whl"'),
        ("pyvenv.cfg", {}, f'folder, run: uv pip install --python {sys.executable} ".[heic]"'),
    ],
)
def test_an_install_without_pip_is_not_sent_to_pip(monkeypatch, tmp_path, mark, origin, ending):
    (tmp_path / mark).touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(installing, "find_spec", lambda name: None)
    installed = SimpleNamespace(read_text=lambda name: json.dumps(origin))
    monkeypatch.setattr(installing.metadata, "distribution", lambda name: installed)
    assert str(missing_extra("This", "heic")).endswith(ending)


@pytest.mark.parametrize(("program", "words"), [("cli", ["mix", "red"]), ("tui", [])])
def test_either_program_names_what_an_install_of_the_runtime_lacks(program, words):
    code = f"""
import sys
sys.modules.update(dict.fromkeys(["rich", "textual", "numpy", "threadpoolctl", "platformdirs", "PIL"]))
sys.argv[1:] = {words}
from paintmix.{program} import main
sys.exit(main())"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "is not installed" in done.stderr
