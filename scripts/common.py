"""What the scripts share. Importing this also makes the modules in oracle/ importable."""

from __future__ import annotations

import csv
import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Row = dict[str, str]

sys.path.insert(0, str(ROOT / "scripts" / "oracle"))
csv.field_size_limit(2**31 - 1)


@cache
def build() -> str:
    """The path of an up-to-date release binary, or of the one that $CURVEBENCH names."""
    if chosen := os.environ.get("CURVEBENCH"):
        return chosen
    command = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    return str(next(path for line in messages if (path := json.loads(line).get("executable"))))


def curvebench(*arguments: str | Path) -> str:
    """Run the binary from the repository's root, and return its standard output."""
    return subprocess.run([build(), *arguments], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def read_rows(source: Path) -> list[Row]:
    """The rows of a CSV file, or of the results in a run's folder."""
    with (source / "results.csv" if source.is_dir() else source).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
