"""Loads the Python files of scripts/, which import each other by their bare names."""

import importlib
import sys
from types import ModuleType

from support.environment import ROOT


def load_script(name: str) -> ModuleType:
    if str(ROOT / "scripts") not in sys.path:
        sys.path.append(str(ROOT / "scripts"))
    return importlib.import_module(name)
