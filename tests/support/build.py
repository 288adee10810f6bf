"""The build under test. URO_BUILD names its directory, and the default is build/."""

import os
from pathlib import Path

from support.environment import ROOT

BUILD = Path(os.environ.get("URO_BUILD", ROOT / "build")).resolve()
URO = BUILD / "uro"
SANITIZED = "URO_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
