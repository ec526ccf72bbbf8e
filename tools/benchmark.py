#!/usr/bin/env python3
"""Runs overlap-remove and its peers on the same fonts, and prints the ratios. See docs/speed.md.

A font is a path, or npm:PACKAGE:FILE for a file in an npm package.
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
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import peers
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
print(time.perf_counter() - start, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""

Argument = str | Path | float


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float


def bench(*arguments: Argument) -> Any:
    return json.loads(subprocess.check_output([BENCH, *map(str, arguments)]))


def cost(command: Sequence[Argument], output: Path) -> Cost:
    """One run of a whole command."""
    shutil.rmtree(output, ignore_errors=True)
    output.unlink(missing_ok=True)
    line = subprocess.check_output([sys.executable, "-S", "-c", MEASURE, *map(str, command)])
    return Cost(*map(float, line.split()))


def fetch(font: str, folder: Path) -> Path:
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


def compare_engines(font: Path, folder: Path) -> None:
    glyphs = list(outlines(font))
    step = max(1, len(glyphs) // SAMPLE)
    whole, sample = write(folder / "all", glyphs), write(folder / "sample", glyphs[::step])
    grid, results = FINE if font.suffix == ".ufo" else 1, folder / "results"
    paths = peers.skia_paths(glyphs)
    turns = [
        {"skia": peers.skia_seconds(paths, ROUNDS), **bench("engine", whole, grid, ROUNDS)}
        for _ in range(TURNS)
    ]
    best = {figure: min(turn[figure] for turn in turns) for figure in turns[0]}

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


def compare_commands(font: Path, folder: Path) -> None:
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
    for _ in range(TURNS):
        runs[name].append(cost([*script, font, output], output))
        they_left = left()
        for threads in "12" * TURNS:
            runs[threads].append(cost([COMMAND, "-j", threads, font, "-o", output], output))
    theirs, one, two = map(min, runs.values())
    print(f"  {name}: {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB, {they_left} glyphs left")
    print(
        f"  whole command, 2 threads: {two.seconds:.3f} s, {two.megabytes:.0f} MB, {left()} left; "
        f"{theirs.seconds / two.seconds:.1f}x as fast in {two.megabytes / theirs.megabytes:.2f} "
        f"of the memory; {one.seconds / two.seconds:.2f}x one thread"
    )


def large(kind: str, segments: int, grid: float, count: int, rounds: int = 5) -> float:
    """The mean time of some large outlines. Fails unless all are verified."""
    return float(bench("large", kind, segments, grid, count, rounds)["seconds"])


def compare_grids() -> None:
    turns = [[large("ovals", 100_000, grid, 4, 1) for grid in (FINE, 1)] for _ in range(TURNS)]
    fine, integer = map(min, zip(*turns, strict=True))
    print(f"25,000 ovals, verified: {fine:.2f} s on the fine grid, ", end="")
    print(f"{integer:.2f} s on the integer grid; {integer / fine:.2f}x the time")


def compare_sizes(folder: Path) -> None:
    print("One outline at constant density (memory is the whole process)")
    times: dict[int, list[float]] = {1_000: [], 10_000: [], 100_000: []}
    for segments in [*times] * TURNS:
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
    fonts = parser.parse_args().fonts
    for target in (["-p", "overlap-remove"], ["-p", "overlap-stress", "--example", "bench"]):
        subprocess.run(["cargo", "build", "-q", "--release", *target], cwd=ROOT, check=True)
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as name:
        for font in (fetch(font, Path(name)) for font in fonts):
            compare_engines(font, Path(name))
            compare_commands(font, Path(name))
        compare_sizes(Path(name))
        compare_grids()
    print(f"{time.perf_counter() - start:.0f} s on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
