"""Say in one line that this Python is older than pyproject.toml allows. Any Python can run this file."""

import re
import sys

with open("pyproject.toml", "rb") as file:
    oldest = re.search(r'requires-python = ">=([\d.]+)"', file.read().decode("utf-8")).group(1)
if sys.version_info < tuple(map(int, oldest.split("."))):
    found = sys.version.split()[0]
    print("paintmix needs Python " + oldest + " or later, not " + found + ". Name one, as in PYTHON=python" + oldest)
    sys.exit(1)
