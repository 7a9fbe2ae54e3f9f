#!/usr/bin/env python3
"""Print what halving and doubling each tuning constant does to the time, as a Markdown table.

    scripts/tuning.py [--rounds 3] [PATTERN]

A tuning constant is one whose comment ends "Measured on `CORPUS...` with `ALGORITHM`." The script builds a copy of
the crate in which each can be scaled from the environment, and runs those corpora on one thread. `moved` is drawn
by fresh.py, so run oracle/setup.sh first. A figure is the geometric mean, over the curves, of the time over that
with the constant as it is. The three settings take turns, and each curve's best round counts.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from common import ROOT, read_rows

COPY = ROOT / "target" / "tuning"
CONSTANT = re.compile(r"Measured on `(.+)` with `(\w+)`\.\n\s*(?:pub\S* )?const (\w+): (\w+) = ([\d_]+);")
# The seed of the curves that the constants are tuned on. Published figures use another.
TUNING_SEED = 1
SCALES = (1.0, 0.5, 2.0)


@dataclass(frozen=True)
class Constant:
    file: Path
    corpora: str
    algorithm: str
    name: str
    kind: str
    value: str

    @property
    def label(self) -> str:
        return f"{self.file.with_suffix('').as_posix().removesuffix('/mod')}::{self.name}"

    def adjustable(self, text: str) -> str:
        """The file's text, with the constant read from the environment."""
        scale = f'std::env::var("SCALE_{self.label}").map_or(1.0, |text| text.parse::<f64>().unwrap())'
        value = f"std::sync::LazyLock::new(|| ({self.value} as f64 * {scale}).max(1.0) as {self.kind})"
        text = re.sub(rf"(?<!const )\b{self.name}\b", f"(*{self.name})", text)
        return re.sub(
            rf"const {self.name}: .*;", f"static {self.name}: std::sync::LazyLock<{self.kind}> = {value};", text
        )


def build_copy() -> list[Constant]:
    for name in ("src", "corpora", "benches"):
        shutil.rmtree(COPY / name, ignore_errors=True)
        shutil.copytree(ROOT / name, COPY / name)
    for name in ("Cargo.toml", "Cargo.lock", "build.rs", "README.md"):
        shutil.copy(ROOT / name, COPY)
    files = {path: path.read_text(encoding="utf-8") for path in sorted((COPY / "src").rglob("*.rs"))}
    constants = [
        Constant(path.relative_to(COPY / "src"), *found)
        for path, text in files.items()
        for found in CONSTANT.findall(text)
    ]
    for constant in constants:
        own = COPY / "src" / constant.file
        files[own] = constant.adjustable(files[own])
        # Elsewhere it is named through its module.
        through = constant.label.rsplit("/", 1)[-1]
        files = {path: text if path == own else text.replace(through, f"(*{through})") for path, text in files.items()}
    for path, text in files.items():
        path.write_text(text, encoding="utf-8")
    environment = {**os.environ, "RUSTFLAGS": "-Awarnings"}
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=COPY, env=environment, check=True)
    return constants


def times(constant: Constant, scale: float) -> dict[str, float]:
    """The seconds of each curve. One that does not finish counts with the time that it was given."""
    corpora = ["moved.csv" if name == "moved" else name for name in constant.corpora.split()]
    options = ["--algorithm", constant.algorithm, "--threads", "1", "--timeout", "5", "--quiet", "--out", "out"]
    environment = {**os.environ, f"SCALE_{constant.label}": str(scale)}
    command = [str(COPY / "target" / "release" / "curvebench"), "run", *corpora, *options]
    subprocess.run(command, cwd=COPY, env=environment, check=True, stdout=subprocess.DEVNULL)
    return {row["name"]: float(row["seconds"]) for row in read_rows(COPY / "out")}


def effects(constant: Constant, rounds: int) -> list[float]:
    """Of halving and of doubling."""
    best: dict[float, dict[str, float]] = {scale: {} for scale in SCALES}
    for _ in range(rounds):
        for scale, known in best.items():
            known.update({name: min(time, known.get(name, time)) for name, time in times(constant, scale).items()})
    return [geometric_mean(best[scale][name] / time for name, time in best[1.0].items()) for scale in SCALES[1:]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pattern", nargs="?", default="", help="measure only the constants whose path or name match")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    constants = build_copy()
    with (COPY / "moved.csv").open("wb") as file:
        subprocess.run([str(ROOT / "scripts" / "fresh.py"), "moved", str(TUNING_SEED)], stdout=file, check=True)
    print("| constant | value | halved | doubled |\n| :-- | --: | --: | --: |")
    for constant in constants:
        if re.search(args.pattern, constant.label):
            halved, doubled = effects(constant, args.rounds)
            print(f"| `{constant.label}` | {int(constant.value):,} | {halved:.2f} | {doubled:.2f} |", flush=True)


if __name__ == "__main__":
    main()
