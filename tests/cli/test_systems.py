"""The command in surroundings other than a Linux terminal."""

import errno
import os
import subprocess
import sys

import pytest

from paintmix.cli import main, mix
from paintmix.tui.terminal import color_advice

RUN = [sys.executable, "-m", "paintmix.cli"]


def test_a_pipe_in_cp1252_gets_words_and_no_escapes():
    printed = subprocess.check_output(
        [*RUN, "mix", "Flag Red", "White", "--figures"], env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert b"error dE " in printed


def test_a_closed_standard_output_is_an_error_and_no_traceback(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert main(["paints"]) == 2
    assert "standard output is closed" in capsys.readouterr().err


def test_a_closed_pipe_on_windows_is_quiet(monkeypatch, capsys):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(mix, "run", closed)
    monkeypatch.setattr(sys, "platform", "win32")
    assert (main(["mix", "Black"]), capsys.readouterr().err) == (141, "")


def test_a_suggested_command_is_quoted_for_cmd(monkeypatch):
    from paintmix.cli.output import command_line

    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line("--layout", "my chart.csv") == '--layout "my chart.csv"'


@pytest.mark.parametrize(("build", "advice"), [("455.1", "use iTerm2"), ("466", "export COLORTERM=truecolor")])
def test_an_old_macos_terminal_is_not_told_to_claim_truecolor(monkeypatch, build, advice):
    monkeypatch.setenv("TERM_PROGRAM", "Apple_Terminal")
    monkeypatch.setenv("TERM_PROGRAM_VERSION", build)
    assert color_advice("256").endswith(advice)
