"""Make .venv afresh, unless it is whole and was made from the Python that runs this file."""

import subprocess
import sys
import venv

IDENTITY = "import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)"


def output(*command: str) -> bytes | None:
    """What a command prints, or None if it fails."""
    try:
        return subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None


is_same_python = output(".venv/bin/python", "-c", IDENTITY) == output(sys.executable, "-c", IDENTITY)
if not (is_same_python and output(".venv/bin/pip", "--version")):
    print(f"Making .venv with Python {sys.version.split()[0]}.", flush=True)
    venv.create(".venv", clear=True, symlinks=True, with_pip=True)
