"""Stands in for the package `uro`, for programs that import this file or a copy of it.

It loads the package of the checkout that it lies in, or else the installed one, or else that of
the checkout or installation whose library URO_LIBRARY names. A new program needs only
`pip install`.
"""

import os
import sys
from importlib import import_module, util
from pathlib import Path


def _find_package() -> Path:
    folders = [Path(__file__).resolve().parent.parent.parent / "python", *map(Path, sys.path)]
    if library := os.environ.get("URO_LIBRARY"):
        for parent in Path(library).resolve().parents:
            folders += [parent / "python", parent / "share/doc/uro/python"]
    for folder in folders:
        # Another project on PyPI also has a package called `uro`.
        if os.path.isfile(folder / "uro/_abi.py"):
            return folder / "uro/__init__.py"
    raise ImportError(
        f"{__file__} needs the package uro-lang: `pip install` Uro's checkout or wheel"
    )


def _load_package() -> dict[str, object]:
    spec = util.spec_from_file_location(__name__, _find_package())
    assert spec and spec.loader
    package = sys.modules[__name__] = util.module_from_spec(spec)
    spec.loader.exec_module(package)
    # Programs send this file to Spark's workers, and look for the examples beside it.
    package.__file__ = __file__
    # Programs that lay out Arrow's structures themselves use these.
    for module, names in {
        "._abi": ["Array", "Release", "Schema", "Stream", "library"],
        "._batches": ["without_rows"],
        "._capsules": ["lend", "open_capsule", "release_array", "release_schema", "take"],
    }.items():
        for name in names:
            setattr(package, "_" + name, getattr(import_module(module, __name__), name))
    return vars(package)


globals().update(_load_package())
