"""project_tree.py OWN VENDORED DIRECTORY: a tree of files, with more of them in node_modules."""

import subprocess
import sys
from pathlib import Path


def main() -> None:
    top = Path(sys.argv[3])
    for count, folder in (sys.argv[1], top), (sys.argv[2], top / "node_modules"):
        folder.mkdir(exist_ok=True)
        generator = Path(__file__).with_name("file_tree.py")
        subprocess.run([sys.executable, generator, count, folder], check=True)


if __name__ == "__main__":
    main()
