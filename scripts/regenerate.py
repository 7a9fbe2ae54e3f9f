#!/usr/bin/env python3
"""Regenerate every table and figure in results/, docs/ and the README.

    scripts/regenerate.py [PART...]

The parts are baselines, columns, bounds, local, search, pictures, study, methods, cgal, arrangement, msolve,
adapters, alarms, scaling, kernel and tuning. All of them take about an hour on an otherwise idle machine. Most need
oracle/setup.sh to have been run.

A table replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in the documents.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean, median

from common import ROOT, Row, build, curvebench, read_rows

SCRATCH = ROOT / "target" / "regenerate"
# Nothing has been tuned on the curves of this seed. Change it if that stops being so.
FRESH_SEED = 61803


def publish(name: str, text: str) -> None:
    pattern = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.DOTALL)
    places = 0
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        page, count = pattern.subn(
            lambda match: f"{match[1]}{text.strip()}\n{match[2]}", path.read_text(encoding="utf-8")
        )
        path.write_text(page, encoding="utf-8")
        places += count
    if not places:
        raise SystemExit(f"no document has a place for {name}")


def table(header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> str:
    rule = [":--" if k < text_columns else "--:" for k in range(len(header))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def run(*arguments: str | Path) -> list[Row]:
    curvebench("run", *arguments, "--quiet", "--out", SCRATCH)
    return read_rows(SCRATCH)


def fresh(corpus: str) -> str:
    """The path of a new draw of this corpus."""
    path = SCRATCH.with_name(f"{corpus}.csv")
    command = [str(ROOT / "scripts" / "fresh.py"), corpus, str(FRESH_SEED)]
    path.write_bytes(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return str(path)


def baselines() -> None:
    subprocess.run([ROOT / "scripts" / "baselines.sh", "refresh"], check=True)


def columns() -> None:
    publish("columns", curvebench("columns"))


def bounds() -> None:
    run("classic", "--true-values")
    (ROOT / "results" / "bounds.tex").write_text(curvebench("table", SCRATCH, "--format", "latex"), encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        curvebench("report", SCRATCH, "--out", folder, "--pictures", "0")
        (ROOT / "docs" / "images" / "bounds.svg").write_bytes(Path(folder, "bounds.svg").read_bytes())
    chosen = ["--true-values", "--local-bounds", "--filter"]
    run("classic", *chosen, "^(circle|trott|nodal-cubic|astroid|rose-8|tiny-loop)$")
    columns = (
        "bound_depth,proved_depth,ev_aux_true_bits,delta4_true_bits,local_depth,depth,local_boxes,boxes,least_boxes"
    )
    publish("bounds", curvebench("table", SCRATCH, "--format", "markdown", "--columns", columns))
    run("classic", "random", *chosen, "^(circle|trott|almost-node|nodal-cubic|astroid|kostlan-10)$")
    parts = [
        "ev_bits,ev_proved_bits,ev_true_bits,delta3_bits,delta3_proved_bits,delta3_true_bits",
        "bound_depth,proved_depth,adaptive_depth,local_depth,depth,least_depth",
        "adaptive_boxes,local_boxes,boxes,least_boxes",
    ]
    tables = [curvebench("table", SCRATCH, "--format", "markdown", "--columns", part) for part in parts]
    publish("bounds-in-full", "\n".join(tables))


def local() -> None:
    """The geometric mean and the greatest of the upper bound over the boxes, and of those over the lower bound."""
    corpora = ["classic", fresh("moved"), "singular", "random"]
    runs = {f"`{Path(corpus).stem}`": run(corpus, "--local-bounds", "--algorithm", "pv,cxy") for corpus in corpora}
    runs["All four"] = [row for rows in runs.values() for row in rows]
    for name, over, under in (("local", "local_boxes", "boxes"), ("least", "boxes", "least_boxes")):
        lines = []
        for label, rows in runs.items():
            cells = [label]
            for algorithm in ("pv", "cxy"):
                ratios = [int(row[over]) / int(row[under]) for row in rows if row["algorithm"] == algorithm]
                cells += [figure(geometric_mean(ratios)), figure(max(ratios))]
            lines.append(cells)
        header = [f"`{over}` / `{under}`", "`pv`, geometric mean", "greatest", "`cxy`, geometric mean", "greatest"]
        publish(name, table(header, lines))


def search() -> None:
    """Looks for a curve of low degree that breaks the printed bound on EV."""
    pick, corpus, lines = random.Random(FRESH_SEED), SCRATCH.with_suffix(".csv"), []

    def sparse(degree: int) -> str:
        powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        support = {*pick.sample(powers, pick.randint(3, 7)), (top := pick.randint(0, degree), degree - top)}
        sizes = ["1", "1", "2", "2^32", "2^64", "2^64", "(2^64-1)", "(2^64-2^32+1)"]
        return "0" + "".join(f"{pick.choice('+-')}{pick.choice(sizes)}*x^{i}*y^{j}" for i, j in sorted(support))

    def greatest_ratio(text: str, timeout: str) -> str:
        corpus.write_text(text)
        rows = run(corpus, "--box", "-1,1,-1,1", "--true-values", "--algorithm", "auto", "--timeout", timeout)
        known = [float(row["ev_true_bits"]) / int(row["ev_bits"]) for row in rows if row["ev_true_bits"]]
        return f"{max(known):.3f}"

    for degree in range(3, 8):
        tight = greatest_ratio(curvebench("generate", "tight-ev", "--degree", str(degree)), "5")
        lines.append([degree, tight, greatest_ratio("\n".join(sparse(degree) for _ in range(500)), "0.05")])
    publish("ev-search", table(["degree", "`tight-ev`", "500 sparse curves"], lines, text_columns=0))


def pictures() -> None:
    curve = "(x^2+y^2)(x^2+y^2+x)^2 = 4(x^2-y^2)^2"
    curvebench("mesh", curve, "--box", "-3.25,1.75,-2.5,2.5", "--quadtree", "--out", "docs/images/scarabaeus.svg")
    harnack = curvebench("generate", "harnack", "--degree", "8").splitlines()[1].split(",")[1]
    curvebench("mesh", harnack, "--box", "plane", "--out", "docs/images/harnack-8.svg")
    region = "1 < x^2 + y^2 <= 4 and y >= |x| - 1"
    curvebench("mesh", region, "--box", "-2.5,2.5,-2,2.5", "--out", "docs/images/region.svg")
    curvebench("mesh", "y^2 = x^3, y = x^2, x + y = 1", "--box", "-1.5,2,-1.5,2", "--out", "docs/images/curves.svg")
    curvebench("mesh", "x^3*y + y^3*z + z^3*x", "--box", "projective", "--out", "docs/images/klein.svg")


def study() -> None:
    folder = SCRATCH.with_name("study")
    script = ROOT / "examples" / "study" / "study.sh"
    subprocess.run([script, folder], env={**os.environ, "CURVEBENCH": build()}, check=True)
    for question in ("degree", "size", "node", "cusp"):
        fits = []
        for name in (f"{question}-boxes", f"{question}-depth"):
            shutil.copyfile(folder / f"{name}.svg", ROOT / "docs" / "images" / f"study-{name}.svg")
            fits.append((folder / f"{name}.txt").read_text(encoding="utf-8"))
        publish(f"study-{question}", f"```text\n{''.join(fits)}```")
    for name in ("enclosures-excess", "enclosures-time"):
        shutil.copyfile(folder / f"{name}.svg", ROOT / "docs" / "images" / f"study-{name}.svg")
    for name in ("bounds", "excess", "time"):
        publish(f"study-{name}", (folder / f"{name}.md").read_text(encoding="utf-8"))


def methods() -> None:
    """Boxes and time relative to pv with bernstein, over the curves that both finish."""
    lines = []
    for corpus in ["classic", "singular", "random", "field", "hard"]:
        options = [corpus, "--threads", "1", "--max-boxes", "1000000", "--repeat", "1" if corpus == "hard" else "3"]
        rows = run(*options, "--algorithm", "pv,cxy,hybrid,auto") + run(*options, "--enclosure", "taylor,natural")
        groups: dict[str, list[Row]] = {}
        for row in rows:
            groups.setdefault(f"`{row['algorithm']}`, `{row['enclosure']}`", []).append(row)
        reference = next(iter(groups.values()))
        for method, own in groups.items():
            pairs = [(a, b) for a, b in zip(own, reference, strict=True) if a["status"] == b["status"] == "ok"]
            ratios = [
                figure(geometric_mean(float(a[key]) / float(b[key]) for a, b in pairs)) if pairs else "–"
                for key in ("boxes", "seconds")
            ]
            finished = sum(row["status"] == "ok" for row in own)
            lines.append([f"`{corpus}`" if own is reference else "", method, f"{finished} of {len(own)}", *ratios])
    publish("methods", table(["corpus", "method", "finished", "boxes", "time"], lines, text_columns=2))


def cgal() -> None:
    path, script = ROOT / "results" / "versus-cgal.csv", str(ROOT / "scripts" / "versus_cgal.py")

    def timed(*arguments: str) -> list[str]:
        command = [script, "--timeout", "10", *arguments]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines(keepends=True)

    in_plane = timed("--plane", "random", "whole", "singular")
    in_boxes = timed("classic", "singular", "hard", fresh("moved"), fresh("frontier"))
    path.write_text("".join(in_plane + in_boxes[1:]), encoding="utf-8")
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in read_rows(path):
        if row["corpus"] != "random" or int(row["degree"]) >= 10:
            groups.setdefault((row["domain"], row["corpus"]), []).append(row)
    lines: dict[str, list[list[str]]] = {}
    for (domain, corpus), rows in groups.items():
        ratios = [float(row["ratio"]) for row in rows if row["ratio"]]
        label = f"`{corpus}`" + (", degree 10 and up" if corpus == "random" else "")
        figures = [figure(geometric_mean(ratios)), figure(min(ratios))]
        lines.setdefault(domain, []).append([label, f"{len(ratios)} of {len(rows)}", *figures])
    for domain, own in lines.items():
        publish(f"cgal-{domain}", table(["corpus", "curves", "times as fast as CGAL", "least"], own))
    rated = sorted((row for row in read_rows(path) if row["ratio"]), key=lambda row: float(row["ratio"]))
    worst = rated[: max(6, sum(float(row["ratio"]) < 1 for row in rated))]
    numbers = ("cgal_ms", "curvebench_ms", "ratio")
    cells = [
        [f"`{r['name']}`", f"`{r['corpus']}`, {r['domain']}", *(figure(float(r[k])) for k in numbers)] for r in worst
    ]
    publish("worst", table(["curve", "corpus", "CGAL, ms", "curvebench, ms", "ratio"], cells, text_columns=2))


def against(peer: str, corpus: str, labels: dict[str, str], timeout: int) -> None:
    """Writes results/versus-PEER.csv, and publishes its means and its lowest ratios."""
    path = ROOT / "results" / f"versus-{peer}.csv"
    command = [str(ROOT / "scripts" / "versus_peers.py"), peer, fresh(corpus), "--timeout", str(timeout)]
    path.write_bytes(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    rows, lines = sorted(read_rows(path), key=lambda row: float(row["ratio"])), []
    for kind, label in labels.items():
        ratios = [float(row["ratio"]) for row in rows if row["kind"] == kind]
        lines.append([label, str(len(ratios)), figure(geometric_mean(ratios)), figure(min(ratios))])
    worst = [
        [f"`{r['name']}`, {r['kind']}", *(figure(float(r[k])) for k in ("peer_ms", "curvebench_ms", "ratio"))]
        for r in rows[: max(4, sum(float(row["ratio"]) < 1 for row in rows))]
    ]
    means = table(["curves", "number", "times as fast", "least"], lines)
    publish(peer, f"{means}\n\n{table(['lowest ratios', 'peer, ms', 'curvebench, ms', 'ratio'], worst)}")


def arrangement() -> None:
    against("arrangement", "parts", {"typed": "Typed as products", "expanded": "Expanded"}, timeout=10)


def msolve() -> None:
    against("msolve", "large", {"singular": "With singular points in the box", "smooth": "Without"}, timeout=40)


def box_width(row: Row) -> float:
    """The longer side."""
    xmin, xmax, ymin, ymax = (Fraction(row[key].lstrip("'")) for key in ("xmin", "xmax", "ymin", "ymax"))
    return float(max(xmax - xmin, ymax - ymin))


def adapters() -> None:
    """Needs contourpy and isosurfaces from PyPI, and oracle/setup.sh."""
    settings = {
        "cgal": "CGAL 5.5, exact",
        "contourpy": f"{version('contourpy')}, 400 × 400 points",
        "isosurfaces": f"{version('isosurfaces')}, depth 5 and 10,000 cells",
    }
    lines = []
    for name, setting in settings.items():
        cells = [f"`{name}`", setting]
        for corpus in ("classic", "field"):
            command = f"{name}={sys.executable} adapters/with_{name}.py"
            rows = run(corpus, "--threads", "1", "--distance", "--mesher", command)
            right = [row for row in rows if row["status"] == "ok"]
            cells += [
                f"{len(right)} of {len(rows)}",
                figure(median(1000 * float(r["seconds"]) for r in rows if r["seconds"])),
                f"{median(float(r['distance']) / box_width(r) for r in right):.2g}",
            ]
        lines.append(cells)
    header = ["adapter", "settings", "right on `classic`", "ms", "distance", "right on `field`", "ms", "distance"]
    publish("adapters", table(header, lines, 2))
    [bicorn] = run("classic", "--filter", "^bicorn$", "--mesher", f"mine={sys.executable} adapters/with_contourpy.py")
    command_line = [build(), "check", bicorn["polynomial"], str(SCRATCH / bicorn["mesh"])]
    subprocess.run([*command_line, "--out", str(ROOT / "docs" / "images" / "mismatch.svg")], check=False)


def alarms() -> None:
    """Compares 51 runs of one binary, each with the one before."""

    def timed(name: str, *options: str) -> Path:
        out = SCRATCH.with_name(name)
        curvebench("run", "classic", "--threads", "1", "--repeat", "5", "--quiet", "--out", out, *options)
        return out

    def fails(baseline: Path, current: Path) -> bool:
        command = [build(), "compare", str(baseline), str(current), "--time-threshold", "10"]
        return subprocess.run(command, capture_output=True, check=False).returncode == 1

    def slowed(source: Path, factor: float, only: int | None) -> Path:
        rows, out = read_rows(source), SCRATCH.with_name("slowed")
        for row in rows if only is None else [rows[only]]:
            row["seconds_samples"] = " ".join(str(factor * float(t)) for t in row["seconds_samples"].split())
        shutil.copytree(source, out, dirs_exist_ok=True)
        with (out / "results.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
        return out

    counts: Counter[str] = Counter()
    earlier = timed("even")
    for turn in range(50):
        time.sleep(1)
        later = timed("even" if turn % 2 else "odd")
        counts["The same binary"] += fails(earlier, later)
        counts["`--exact-only`"] += fails(earlier, timed("exact", "--exact-only"))
        counts["All samples multiplied by 1.5"] += fails(earlier, slowed(later, 1.5, None))
        for factor in (2, 3):
            counts[f"One curve's samples multiplied by {factor}"] += fails(earlier, slowed(later, factor, turn))
        earlier = later
    publish("alarms", table(["second run", "alarms in 50 comparisons"], counts.items()))


def process(*arguments: str | Path) -> tuple[float, int]:
    """The wall time and the peak resident bytes of one run (Linux)."""
    start = time.perf_counter()
    child = subprocess.Popen([build(), "run", *arguments, "--quiet", "--out", SCRATCH])
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"curvebench run {arguments} failed")
    return time.perf_counter() - start, 1024 * usage.ru_maxrss


def scaling() -> None:
    """Each ratio is the median over pairs of runs made one after the other."""
    corpus = SCRATCH.with_suffix(".csv")

    def asymptote(size: int, *options: str) -> tuple[int, float]:
        """The boxes of all phases, and the seconds, for x(xy - 1) in [-size, size]²."""
        corpus.write_text(f"polynomial,xmin,xmax,ymin,ymax\nx(xy-1),-{size},{size},-{size},{size}\n")
        [row] = run(corpus, "--max-boxes", "20000000", "--repeat", "3", *options)
        return int(row["boxes"]) + int(row["balance_boxes"]), float(row["seconds"])

    def ratio(first: Callable[[], float], second: Callable[[], float]) -> str:
        return figure(median(first() / second() for _ in range(7)))

    def cost(size: int, *options: str, threads: int = 1) -> Callable[[], float]:
        def per_box() -> float:
            boxes, seconds = asymptote(size, "--threads", str(threads), *options)
            return seconds / boxes

        return per_box

    lines = [
        ["x(xy − 1), R = 100: million boxes a second", ratio(lambda: 1e-6, cost(100))],
        ["The same: time with `--exact-only` over time without", ratio(cost(100, "--exact-only"), cost(100))],
        ["Time for a box at R = 800 (10 million boxes) over that at R = 80 (100,000)", ratio(cost(800), cost(80))],
        ["Two threads against one, R = 300 (1.6 million boxes)", ratio(cost(300), cost(300, threads=2))],
        ["Two threads against one, R = 800", ratio(cost(800), cost(800, threads=2))],
    ]

    def drawn(family: str, name: str, threads: int) -> Callable[[], float]:
        path, options = paths[family], ["--algorithm", "auto", "--threads", str(threads), "--repeat", "1"]
        return lambda: float(run(path, "--filter", f"^{name}$", *options)[0]["seconds"])

    paths = {family: fresh(family) for family in ("large", "parts")}
    for family, name in (("large", "rational-30"), ("parts", "octics-5"), ("parts", "lines-60")):
        lines.append([f"Two threads against one, `{name}`", ratio(drawn(family, name, 1), drawn(family, name, 2))])

    def per_crossing(count: int) -> Callable[[], float]:
        def seconds() -> float:
            pick = random.Random(FRESH_SEED).randint
            product = "".join(f"({pick(-255, 255)}x+{pick(1, 255)}y+({pick(-255, 255)}))" for _ in range(count))
            corpus.write_text(f"polynomial\n{product}\n")
            [row] = run(corpus, "--box", "plane", "--threads", "1", "--timeout", "2")
            return float(row["seconds"]) / len(row["branches"].split())

        return seconds

    lines.append(
        ["Time for a crossing of 200 lines over that for one of 25", ratio(per_crossing(200), per_crossing(25))]
    )
    seconds, peak = process(Path(paths["parts"]), "--filter", "^lines-100$", "--threads", "1", "--meshes")
    lines.append(["Seconds of the whole command for `lines-100`, with its bounds and its mesh file", figure(seconds)])
    lines.append(["Its peak resident megabytes", figure(peak / 1e6)])
    boxes, _ = asymptote(800)
    lines.append(
        ["Peak resident bytes for a box, R = 800", figure(process(corpus, "--max-boxes", "20000000")[1] / boxes)]
    )
    corpus.write_text(curvebench("generate", "kostlan", "--degree", "4..7", "--count", "2500"))
    wall = ratio(lambda: process(corpus, "--threads", "1")[0], lambda: process(corpus, "--threads", "2")[0])
    lines.append(["Two threads against one, whole run of 10,000 Kostlan curves of degree 4 to 7", wall])
    corpus.write_text(curvebench("generate", "kostlan", "--degree", "50,100", "--count", "3"))
    rows = run(corpus, "--threads", "1")
    for degree in ("50", "100"):
        slowest = max(float(row["seconds"]) for row in rows if row["degree"] == degree)
        lines.append([f"Seconds for the slowest of three Kostlan curves of degree {degree}", figure(slowest)])
    publish("scaling", table(["measurement", "value"], lines))
    machine = json.loads((SCRATCH / "run.json").read_text())["machine"]
    publish("machine", "Measured on: {processor}, {cores} cores, {architecture} {system}.".format(**machine))


def kernel() -> None:
    command = ["cargo", "bench", "--features", "internals", "--bench", "kernels", "--", "split/(limit|bernstein)"]
    subprocess.run(command, cwd=ROOT, check=True)

    def rate(name: str) -> tuple[float, float]:
        """Nanoseconds, and multiply-adds in each."""
        folder = ROOT / "target" / "criterion" / "split" / name / "new"
        nanoseconds = json.loads((folder / "estimates.json").read_text())["median"]["point_estimate"]
        return nanoseconds, json.loads((folder / "benchmark.json").read_text())["throughput"]["Elements"] / nanoseconds

    limit = rate("limit")[1]
    rates = {degree: rate(f"bernstein/{degree}") for degree in (3, 10, 30, 100)}
    lines = [[degree, figure(ns), figure(2 * speed), f"{speed / limit:.0%}"] for degree, (ns, speed) in rates.items()]
    publish(
        "kernel", table(["degree", "ns for a split", "GFLOP/s", f"of the limit, {figure(2 * limit)} GFLOP/s"], lines, 0)
    )


def tuning() -> None:
    script = ROOT / "scripts" / "tuning.py"
    publish("tuning", subprocess.run([script, "--rounds", "2"], check=True, stdout=subprocess.PIPE, text=True).stdout)


def main() -> None:
    parts = {
        part.__name__: part
        for part in (
            baselines,
            columns,
            bounds,
            local,
            search,
            pictures,
            study,
            methods,
            cgal,
            arrangement,
            msolve,
            adapters,
            alarms,
            scaling,
            kernel,
            tuning,
        )
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    SCRATCH.parent.mkdir(exist_ok=True)
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
