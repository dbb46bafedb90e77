"""Print pip constraints that hold each dependency to the oldest release that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["calibration"]):
    print("==".join(re.split(">=|,", requirement)[:2]))
