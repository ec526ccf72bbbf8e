#!/usr/bin/env python3
"""Runs overlap-remove and its peers on the same fonts, and prints the ratios. See docs/speed.md.

A font is a path, npm:PACKAGE:FILE for a file in an npm package, or pypi:PACKAGE for the upright font
in a package such as fontpkg-inter. A variable font is set against the making of one instance.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import peers
from fontTools.ttLib import TTFont
from outlines import outlines

ROOT = Path(__file__).resolve().parent.parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
COMMAND, BENCH = RELEASE / "overlap-remove", RELEASE / "examples" / "bench"
ROUNDS = 3
# What is compared runs in turns, so that a slow minute of the machine does not decide a ratio.
TURNS = 3
# Slow peers are timed, and all results judged, on this many glyphs spread over the font.
SAMPLE = 1000
# The grid of a UFO.
FINE = 0.001

# Linux carries a parent's peak memory over to its child, so a small process does the spawning.
MEASURE = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, fd, os.devnull, os.O_WRONLY, 0) for fd in (1, 2)]
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)
sys.exit(os.waitstatus_to_exitcode(status))
"""

Argument = str | Path | float


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float
    cpu_seconds: float = 0


def bench(*arguments: Argument) -> Any:
    return json.loads(subprocess.check_output([BENCH, *map(str, arguments)]))


def cost(command: Sequence[Argument], output: Path, may_leave_glyphs: bool = False) -> Cost:
    """One run of a whole command."""
    shutil.rmtree(output, ignore_errors=True)
    output.unlink(missing_ok=True)
    measure = [sys.executable, "-S", "-c", MEASURE, *map(str, command)]
    run = subprocess.run(measure, stdout=subprocess.PIPE, check=False)
    if not (may_leave_glyphs and run.returncode == 1 and output.exists()):
        run.check_returncode()
    return Cost(*map(float, run.stdout.split()))


def fetch_wheel(package: str, folder: Path) -> Path:
    wheels = folder / package
    pip = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "--only-binary=:all:"]
    subprocess.run([*pip, "-d", str(wheels), package], check=True)
    with zipfile.ZipFile(next(wheels.glob("*.whl"))) as wheel:
        fonts = [name for name in wheel.namelist() if name.endswith(".ttf")]
        upright = [name for name in fonts if "italic" not in name.lower()]
        if len(upright) != 1:
            sys.exit(f"{package} has {len(upright)} upright fonts, not one")
        return Path(wheel.extract(upright[0], wheels))


def fetch(font: str, folder: Path) -> Path:
    if font.startswith("pypi:"):
        return fetch_wheel(font.removeprefix("pypi:"), folder)
    if not font.startswith("npm:"):
        return Path(font)
    _, package, file = font.split(":")
    archive = subprocess.check_output(["npm", "pack", "--silent", package], cwd=folder, text=True)
    with tarfile.open(folder / archive.strip()) as files:
        if (content := files.extractfile(f"package/{file}")) is None:
            sys.exit(f"{package} has no file {file}")
        (folder / Path(file).name).write_bytes(content.read())
    return folder / Path(file).name


def write(file: Path, lines: list[str]) -> Path:
    file.write_text("".join(f"{line}\n" for line in lines))
    return file


def compare_engines(font: Path, folder: Path, turns: int) -> None:
    glyphs = list(outlines(font))
    step = max(1, len(glyphs) // SAMPLE)
    whole, sample = write(folder / "all", glyphs), write(folder / "sample", glyphs[::step])
    grid, results = FINE if font.suffix == ".ufo" else 1, folder / "results"
    paths = peers.skia_paths(glyphs)
    runs = [
        {"skia": peers.skia_seconds(paths, ROUNDS), **bench("engine", whole, grid, ROUNDS)}
        for _ in range(turns)
    ]
    best = {figure: min(run[figure] for run in runs) for figure in runs[0]}

    def row(name: str, seconds: float, judged: bool) -> None:
        faults = bench("judge", sample, results) if judged else {"wrong": "", "left": ""}
        each = seconds / best["segments"] * 1e6
        print(
            f"  {name:<22}{each:>10.3f}{best['skia'] / seconds:>10.3g}x"
            f"{faults['wrong']:>7}{faults['left']:>6}"
        )

    print(f"{font.name}: {len(glyphs)} glyphs, {best['segments']} segments, ", end="")
    print(f"{len(glyphs[::step])} judged")
    print(f"  {'':<22}{'µs/segment':>10}{'vs Skia':>11}{'wrong':>7}{'left':>6}")
    row("ours, check", best["check"], judged=False)
    row("ours, removal", best["removal"], judged=False)
    bench("results", "ours", sample, results)
    row("ours, verified", best["verified"], judged=True)
    write(results, peers.skia_results(paths[::step]))
    row("skia-pathops", best["skia"], judged=True)
    share = len(glyphs) / len(glyphs[::step])
    row("linesweeper", bench("results", "linesweeper", sample, results)["seconds"] * share, True)
    # It takes no quadratics.
    if not any("Q" in glyph for glyph in glyphs):
        seconds, lines = peers.boolean_operations(glyphs[::step])
        write(results, lines)
        row("booleanOperations", seconds * share, judged=True)


def compare_commands(font: Path, folder: Path, turns: int) -> None:
    output = folder / f"result{font.suffix}"
    if font.suffix == ".ufo":
        name, script = "ufoLib2 + skia-pathops", [sys.executable, peers.__file__]
    elif font.suffix in (".ttf", ".otf"):
        name, script = "fontTools", [sys.executable, "-m", "fontTools.ttLib.removeOverlaps"]
    else:
        return

    def left() -> int:
        check = [str(COMMAND), "--check", "--format", "json", str(output)]
        report = json.loads(subprocess.run(check, capture_output=True, check=False).stdout)
        return sum(bool(glyph["findings"]) for glyph in report["fonts"][0]["glyphs"])

    runs: dict[str, list[Cost]] = {name: [], "1": [], "2": []}
    for _ in range(turns):
        runs[name].append(cost([*script, font, output], output))
        they_left = left()
        for threads in "12" * ROUNDS:
            runs[threads].append(cost([COMMAND, "-j", threads, font, "-o", output], output))
    theirs, one, two = map(min, runs.values())
    print_costs(name, theirs, two)
    print(f"  {one.seconds / two.seconds:.2f}x one thread; ", end="")
    print(f"glyphs left: {they_left} by the peer, {left()} by us")


def print_costs(peer: str, theirs: Cost, ours: Cost) -> None:
    for name, run in ((peer, theirs), ("whole command, 2 threads", ours)):
        print(
            f"  {name}: {run.seconds:.3f} s, {run.cpu_seconds:.3f} s of CPU, {run.megabytes:.0f} MB"
        )
    print(
        f"  {theirs.seconds / ours.seconds:.1f}x as fast, {theirs.cpu_seconds / ours.cpu_seconds:.1f}x "
        f"by CPU time, in {ours.megabytes / theirs.megabytes:.2f} of the memory"
    )


def default_location(font: Path) -> list[str]:
    """As the instancer takes it. Empty unless the font is variable."""
    if font.suffix not in (".ttf", ".otf") or "fvar" not in (tables := TTFont(font, lazy=True)):
        return []
    return [f"{axis.axisTag}={axis.defaultValue}" for axis in tables["fvar"].axes]


def compare_variable(font: Path, location: list[str], folder: Path, turns: int) -> None:
    output = folder / f"result{font.suffix}"
    instancer = [sys.executable, "-m", "fontTools.varLib.instancer", "--remove-overlaps"]
    theirs, ours = [], []
    for _ in range(turns):
        theirs.append(cost([*instancer, "-o", output, font, *location], output))
        ours.append(cost([COMMAND, "-j", "2", font, "-o", output], output, may_leave_glyphs=True))
    print(f"{font.name}: the whole variable font, against the instance at {' '.join(location)}")
    print_costs("fontTools", min(theirs), min(ours))


def large(kind: str, segments: int, grid: float, count: int, rounds: int = 5) -> float:
    """The mean time of some large outlines. Fails unless all are verified."""
    return float(bench("large", kind, segments, grid, count, rounds)["seconds"])


def compare_grids(turns: int) -> None:
    runs = [[large("ovals", 100_000, grid, 4, 1) for grid in (FINE, 1)] for _ in range(turns)]
    fine, integer = map(min, zip(*runs, strict=True))
    print(f"25,000 ovals, verified: {fine:.2f} s on the fine grid, ", end="")
    print(f"{integer:.2f} s on the integer grid; {integer / fine:.2f}x the time")


def compare_sizes(folder: Path, turns: int) -> None:
    print("One outline at constant density (memory is the whole process)")
    times: dict[int, list[float]] = {1_000: [], 10_000: [], 100_000: []}
    for segments in [*times] * turns:
        times[segments].append(large("field", segments, FINE, 200_000 // segments))
    previous = None
    for segments, seconds in times.items():
        once = cost([BENCH, "large", "field", segments, FINE, 1, 1], folder / "nothing")
        now = Cost(min(seconds), once.megabytes)
        line = f"  {segments:>7} segments: {now.seconds * 1e3:7.1f} ms, {now.megabytes:5.0f} MB"
        if previous:
            line += f"; {now.seconds / previous.seconds:.1f}x the time"
            line += f", {now.megabytes / previous.megabytes:.1f}x the memory"
        print(line)
        previous = now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", nargs="*")
    parser.add_argument("--turns", type=int, default=TURNS, help="how often each peer runs")
    arguments = parser.parse_args()
    for target in (["-p", "overlap-remove"], ["-p", "overlap-stress", "--example", "bench"]):
        subprocess.run(["cargo", "build", "-q", "--release", *target], cwd=ROOT, check=True)
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as name:
        folder, turns = Path(name), arguments.turns
        for font in (fetch(font, folder) for font in arguments.fonts):
            if location := default_location(font):
                compare_variable(font, location, folder, turns)
            else:
                compare_engines(font, folder, turns)
                compare_commands(font, folder, turns)
        compare_sizes(folder, turns)
        compare_grids(turns)
    print(f"{time.perf_counter() - start:.0f} s on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
