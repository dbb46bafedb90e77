"""The command that adds a package to this very installation, whichever tool made it."""

from __future__ import annotations

import json
import sys
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

#: The file that each tool leaves in an environment of its own, and how it installs paintmix afresh.
_TOOLS = {"uv-receipt.toml": "uv tool install --force", "pipx_metadata.json": "pipx install --force"}


def install_command(requirement: str) -> str:
    """Give the command that installs or upgrades a package here. The `requirement` is quoted for the shell."""
    if find_spec("pip"):
        return f"{sys.executable} -m pip install {requirement}"
    if (Path(sys.prefix) / "pipx_metadata.json").exists():
        return f"pipx runpip paintmix install {requirement}"
    return f"uv pip install --python {sys.executable} {requirement}"


def how_to_reinstall(extra: str = "") -> str:
    """Say how to install paintmix again from where it came, with its dependencies and perhaps an `extra`."""
    extras = f"[{extra}]" if extra else ""
    source = _source()
    requirement = f'"paintmix{extras} @ {source}"' if source else f'".{extras}"'
    tool = next((command for mark, command in _TOOLS.items() if (Path(sys.prefix) / mark).exists()), None)
    command = f"{tool} {requirement}" if tool else install_command(requirement)
    return f"Run: {command}" if source else f"In the paintmix folder, run: {command}"


def _source() -> str:
    """Give the URL of the wheel or the repository that was installed (PEP 610), or "" for a folder."""
    try:
        origin = json.loads(metadata.distribution("paintmix").read_text("direct_url.json") or "{}")
    except (metadata.PackageNotFoundError, ValueError):
        return ""
    if vcs := origin.get("vcs_info"):
        return f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return str(origin["url"]) if "archive_info" in origin else ""
