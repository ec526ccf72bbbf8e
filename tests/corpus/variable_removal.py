"""Check removal from variable fonts with programs that share no code with the product.

    variable_removal.py OVERLAP_REMOVE SHARED FONT... [--seeds N...] [--every N] [--only CHECK...]

A FONT is a file, or a PyPI package such as `fontpkg-oswald==4.103`, or `twelve` for the families
that the docs quote. The checks:

    judge      it finds no fault, and no overlap in a glyph that the report does not call left
    again      --check names only the glyphs that were left, and a second run changes nothing
    ots        the OpenType Sanitizer accepts the result
    drawing    FreeType, HarfBuzz and fontTools draw it alike at random locations
    switches   all three draw the right shape at each switch, and one step to either side
    instancer  pinned, and with narrower axes, it still draws the right shapes
"""

import argparse
import importlib
import json
import logging
import random
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import ots
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont
from variable_drawing import Drawer

TWELVE = [
    *["inter==4.1.post1", "montserrat==9.0", "open-sans==3.3", "roboto==3.15", "raleway==4.26"],
    *["oswald==4.103", "work-sans==2.12", "dm-sans==4.4", "playfair-display==1.203"],
    *["rubik==2.300", "manrope==4.505", "lora==3.8"],
]
RENDERERS = ["fonttools", "harfbuzz", "freetype"]
LOCATIONS = 3
# FreeType rounds the offset of each component, and fontTools the side bearing.
RENDERERS_ROUNDING = 1.0
# The instancer rounds the points, the offsets and the deltas of each region anew.
INSTANCER_ROUNDING = 1.5
# Few glyphs switch, so a sample takes at least this many.
FEWEST_SWITCHING = 8
SHOWN = 20


@dataclass
class Removal:
    program: Path
    shared: Path
    before: Path
    after: Path
    statuses: dict[str, str]
    every: int

    def having(self, *statuses: str) -> list[str]:
        return [name for name, status in self.statuses.items() if status in statuses]

    def cleaned(self) -> list[str]:
        return self.having("changed", "decomposed", "fixed-in-base")

    def sample(self, seed: int) -> list[str]:
        return self.cleaned()[seed % self.every :: self.every]

    def module(self, name: str) -> Any:
        sys.path.insert(0, str(self.shared / "judge"))
        return importlib.import_module(name)

    def outline(self, recording: Any) -> Any:
        pen = self.module("judge").SegmentPen()
        recording.replay(pen)
        return pen.outline

    def faults(self, before: Any, after: Any, em: int, slack: float) -> list[str]:
        """What the judge holds against the outline of a glyph that was cleaned."""
        judge = self.module("judge_variable")
        tolerance = max(judge.LEAST_TOLERANCE, judge.TOLERANCE_IN_EMS * em) + slack
        _, overlaps, faults = judge.judge_at(before, after, tolerance)
        return [*faults, *["overlap"] * overlaps]


def report_of(program: Path, *arguments: str | Path) -> dict[str, Any]:
    command = [program, "--format", "json", *arguments]
    run = subprocess.run(command, check=False, capture_output=True, text=True)
    if run.returncode not in (0, 1):
        sys.exit(f"{arguments}: exit status {run.returncode}\n{run.stdout}{run.stderr}")
    return dict(json.loads(run.stdout)["fonts"][0])


def check_judge(removal: Removal, seed: int) -> Iterator[str]:
    command = [sys.executable, removal.shared / "judge/judge_variable.py", "--json"]
    command += [removal.before, removal.after, f"--seed={seed}", f"--every={removal.every}"]
    verdict = json.loads(subprocess.run(command, check=False, stdout=subprocess.PIPE).stdout)
    print(f"{removal.before.name}: judge, seed {seed}: {verdict['totals']}", flush=True)
    for fault, places in verdict["faults"].items():
        yield from (f"{name}: {fault} at {place}" for name, place in places.items())
    for name in sorted(set(verdict["left"]) - set(removal.having("left"))):
        yield f"{name} shows an overlap, but is reported as {removal.statuses.get(name, 'clean')}"


def check_again(removal: Removal, _seed: int) -> Iterator[str]:
    glyphs = report_of(removal.program, "--check", removal.after)["glyphs"]
    named = {glyph["name"] for glyph in glyphs if glyph["status"] != "clean"}
    for name in sorted(named ^ set(removal.having("left"))):
        yield f"{name}: --check and the report differ on whether it still overlaps"
    second = removal.after.with_suffix(".second" + removal.after.suffix)
    report_of(removal.program, removal.after, "-o", second)
    if second.read_bytes() != removal.after.read_bytes():
        yield "a second run changes the font"


def check_ots(removal: Removal, _seed: int) -> Iterator[str]:
    output = removal.after.with_suffix(".sanitized")
    run = ots.sanitize(str(removal.after), str(output), capture_output=True, text=True)
    if run.returncode:
        yield run.stderr


def points_of(outline: Any) -> Any:
    """Renderers differ on whether a contour without extent is drawn."""
    contours = [{point for segment in contour for point in segment} for contour in outline]
    drawn = [list(points) for points in contours if np.ptp(list(points), axis=0).max() > 0.1]
    return np.concatenate([np.zeros((0, 2)), *drawn])


def distance(ours: Any, theirs: Any) -> float:
    """The farthest that a point of one is from all points of the other, across or up."""
    if not (len(ours) and len(theirs)):
        return 0.0 if len(ours) == len(theirs) else float("inf")
    pairs = abs(ours[:, None] - theirs[None]).max(axis=2)
    return float(max(pairs.min(axis=0).max(), pairs.min(axis=1).max()))


def check_drawing(removal: Removal, seed: int) -> Iterator[str]:
    rng, drawer = random.Random(seed), Drawer(removal.after)
    for name in removal.sample(seed):
        for location in (drawer.anywhere(rng) for _ in range(LOCATIONS)):
            drawn = {r: removal.outline(getattr(drawer, r)(name, location)) for r in RENDERERS}
            for renderer in ["fonttools", "freetype"]:
                apart = distance(points_of(drawn["harfbuzz"]), points_of(drawn[renderer]))
                if apart > RENDERERS_ROUNDING:
                    yield f"{name}: harfbuzz and {renderer} are {apart:.2f} apart at {location}"


def check_switches(removal: Removal, seed: int) -> Iterator[str]:
    rng, before, after = random.Random(seed), Drawer(removal.before), Drawer(removal.after)
    em = after.font["head"].unitsPerEm
    places = {
        name: list(after.beside_switches(name, rng))
        for name in removal.having("changed", "decomposed")
    }
    switching = [name for name in places if places[name]]
    sample = switching[:: max(1, min(removal.every, len(switching) // FEWEST_SWITCHING))]
    for name in sample:
        for location in places[name]:
            for renderer in RENDERERS:
                # FreeType rounds the offsets of components, which can close a gap of the input.
                truthful = "harfbuzz" if renderer == "freetype" else renderer
                old = getattr(before, truthful)(name, location)
                new = getattr(after, renderer)(name, location)
                slack = RENDERERS_ROUNDING / 2 * (renderer != "harfbuzz")
                for fault in removal.faults(removal.outline(old), removal.outline(new), em, slack):
                    yield f"{name}: {fault} in {renderer} at {location}"
    print(f"{removal.before.name}: drew {len(sample)} of {len(switching)} glyphs that switch")


def check_instancer(removal: Removal, seed: int) -> Iterator[str]:
    rng, before = random.Random(seed), TTFont(removal.before)
    axes, em = before["fvar"].axes, before["head"].unitsPerEm
    pinned = {a.axisTag: (rng.uniform(a.minValue, a.maxValue),) * 2 for a in axes}
    narrowed = {
        a.axisTag: tuple(
            a.defaultValue + rng.uniform(0.6, 0.95) * (end - a.defaultValue)
            for end in (a.minValue, a.maxValue)
        )
        for a in axes
    }
    for kind, limits, count in [("pinned", pinned, 1), ("narrowed", narrowed, LOCATIONS)]:
        font = TTFont(removal.after)
        # Layout is slow to instantiate, and is not changed.
        for tag in {"GPOS", "GSUB", "GDEF", "STAT"} & set(font.keys()):
            del font[tag]
        file = removal.after.with_suffix(f".{kind}{seed}{removal.after.suffix}")
        instantiateVariableFont(font, limits, inplace=True, optimize=False).save(file)
        instance = TTFont(file)
        for _ in range(count):
            location = {tag: rng.uniform(*limit) for tag, limit in limits.items()}
            sets = [f.getGlyphSet(location=location) for f in (before, instance)]
            old, new = (removal.module("judge").Master(glyphs, em, True, True) for glyphs in sets)
            for name in removal.sample(seed):
                outlines = old.outline(name), new.outline(name)
                for fault in removal.faults(*outlines, em, INSTANCER_ROUNDING):
                    yield f"{name}: {fault} when {kind} to {limits}, at {location}"


CHECKS = {
    "judge": check_judge,
    "instancer": check_instancer,
    "switches": check_switches,
    "drawing": check_drawing,
    "again": check_again,
    "ots": check_ots,
}
UNSEEDED = {"again", "ots"}


def run_check(check: str, removal: Removal, seed: int) -> list[str]:
    logging.disable(logging.WARNING)
    return [f"{removal.before.name}: {check}: {fault}" for fault in CHECKS[check](removal, seed)]


def fetch(package: str, folder: Path) -> Path:
    """The upright variable font of a package."""
    wheels = folder / package
    pip = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "--only-binary=:all:"]
    subprocess.run([*pip, "-d", wheels, package], check=True)
    with zipfile.ZipFile(next(wheels.glob("*.whl"))) as wheel:
        names = [name for name in wheel.namelist() if "/files/" in name and name.endswith(".ttf")]
        [upright] = [name for name in names if "italic" not in name.lower()]
        return Path(wheel.extract(upright, wheels))


def remove(font: Path, folder: Path, args: argparse.Namespace) -> Removal:
    after, saved = folder / font.name, folder / f"{font.name}.json"
    if not (args.reuse and saved.exists()):
        saved.write_text(json.dumps(report_of(args.program, font, "-o", after)))
    statuses = {glyph["name"]: glyph["status"] for glyph in json.loads(saved.read_text())["glyphs"]}
    removal = Removal(args.program, args.shared, font, after, statuses, args.every)
    summarize(font.name, [removal])
    return removal


def summarize(label: str, removals: list[Removal]) -> float:
    """Returns the share that was cleaned."""
    cleaned = sum(len(removal.cleaned()) for removal in removals)
    total = cleaned + sum(len(removal.having("left")) for removal in removals)
    size = sum(removal.before.stat().st_size for removal in removals)
    growth = sum(removal.after.stat().st_size for removal in removals) / size - 1
    share = cleaned / total if total else 1.0
    print(f"{label}: cleaned {cleaned} of {total} ({share:.1%}), size {growth:+.1%}", flush=True)
    return share


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("fonts", nargs="+")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--every", type=int, default=1, metavar="N", help="draw every Nth glyph")
    parser.add_argument("--only", nargs="+", choices=CHECKS, default=list(CHECKS))
    parser.add_argument("--skip", nargs="+", choices=CHECKS, default=[])
    parser.add_argument("--results", type=Path, help="keep the results in this folder")
    parser.add_argument("--reuse", action="store_true", help="check the results that are there")
    parser.add_argument("--least-share", type=float, default=0.9, help="that must be cleaned")
    args = parser.parse_args()
    twelve = [f"fontpkg-{family}" for family in TWELVE]
    names = [name for given in args.fonts for name in (twelve if given == "twelve" else [given])]
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        folder = args.results or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        fonts = [fetch(name, folder) if "==" in name else Path(name) for name in names]
        removals = [remove(font, folder, args) for font in fonts]
        jobs = [
            pool.submit(run_check, check, removal, seed)
            for check in args.only
            if check not in args.skip
            for removal in removals
            for seed in (args.seeds[:1] if check in UNSEEDED else args.seeds)
        ]
        count = 0
        for faults in (job.result() for job in jobs):
            count += len(faults)
            for fault in faults[:SHOWN]:
                print(fault, flush=True)
        share = summarize("in all", removals)
    print(f"faults {count}")
    return int(count > 0 or share < args.least_share)


if __name__ == "__main__":
    sys.exit(main())
