"""Runs the command on every static font of the corpus, and on the hard cases.

Each run must exit 0 and satisfy the judge; `--check` must then pass, and a second run must change
no byte. UFOs are also run with `--grid 1`, and their segments are counted against skia-pathops.
"""

import argparse
import importlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pathops
from fontTools.ttLib import TTFont

HARD_CASES = Path(__file__).parents[2] / "testdata" / "hard-cases.json"
MOST_SEGMENTS_OVER_SKIA = 1.03


@dataclass
class Job:
    font: Path
    options: list[str]
    judge_options: list[str]


def jobs(corpus: Path, hard_cases: Path) -> Iterator[Job]:
    """The slowest come first."""
    for font in [*corpus.glob("*/*.glyphs"), *corpus.glob("*/*.glyphspackage")]:
        yield Job(font, ["--per-master"], [])
    for font in sorted(corpus.glob("*/*.[ot]tf")):
        if "fvar" not in TTFont(font, lazy=True):
            yield Job(font, [], [])
    for font in [*sorted(corpus.glob("*/*.ufo")), hard_cases]:
        yield Job(font, [], [])
        yield Job(font, ["--grid", "1"], ["--tolerance", "1.5"])


def content(font: Path) -> dict[Path, bytes]:
    return {file: file.read_bytes() for file in [font, *font.rglob("*")] if file.is_file()}


def segments_over_skia(before: Path, after: Path) -> float:
    """Over the glyphs that draw differently now, as drawn."""
    judge = importlib.import_module("judge")
    [old], [new] = judge.masters(before), judge.masters(after)
    ours = theirs = 0
    for name in sorted(old.glyphs.keys()):
        outline, result = old.outline(name), new.outline(name)
        if outline == result:
            continue
        path = pathops.Path()
        for contour in outline:
            path.moveTo(*contour[0][0])
            for segment in contour:
                draw = [path.lineTo, path.quadTo, path.cubicTo][len(segment) - 2]
                draw(*(value for point in segment[1:] for value in point))
            path.close()
        try:
            path.simplify()
        except pathops.PathOpsError:
            continue
        pen = judge.SegmentPen()
        path.draw(pen)
        ours += sum(map(len, result))
        theirs += sum(map(len, pen.outline))
    return ours / theirs if theirs else 1.0


def run(job: Job, command: Path, judge: Path) -> bool:
    def call(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(arguments, capture_output=True, text=True, check=False)

    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder) / job.font.name
        if job.font.is_dir():
            shutil.copytree(job.font, result, copy_function=shutil.copyfile)
        else:
            shutil.copyfile(job.font, result)
        for inner in [result, *result.rglob("*")]:
            inner.chmod(0o755 if inner.is_dir() else 0o644)
        removal = call(command, *job.options, result)
        verdict = call(sys.executable, judge, job.font, result, *job.judge_options)
        check = call(command, "--check", result)
        first = content(result)
        again = call(command, *job.options, result)
        steps = {"removal": removal, "judge": verdict, "check": check, "second run": again}
        if job.font.suffix.startswith(".glyphs"):
            reader = command.parent / "examples" / "load_with_glyphs_reader"
            steps["glyphs-reader"] = call(reader, result)
        faults = [
            f"{name}: {step.stdout}{step.stderr}" for name, step in steps.items() if step.returncode
        ]
        if content(result) != first:
            faults.append("a second run changed it")
        summary = verdict.stdout.strip().rpartition("\n")[2]
        if job.font.suffix == ".ufo" and not job.options and job.font.name != "hard-cases.ufo":
            ratio = segments_over_skia(job.font, result)
            summary += f"; {ratio:.3f} of Skia's segments"
            if ratio > MOST_SEGMENTS_OVER_SKIA:
                faults.append("too many segments")
    print(
        "\n  ".join([f"{' '.join([job.font.name, *job.options])}: {summary}", *faults]), flush=True
    )
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--only", default="", help="the fonts whose path holds this")
    args = parser.parse_args()
    judge = args.shared / "judge"
    sys.path.insert(0, str(judge))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        hard_cases = Path(folder) / "hard-cases.ufo"
        subprocess.run(
            [sys.executable, judge / "cases_to_ufo.py", HARD_CASES, hard_cases], check=True
        )
        chosen = [j for j in jobs(args.shared / "corpus", hard_cases) if args.only in str(j.font)]
        passed = list(pool.map(lambda job: run(job, args.command, judge / "judge.py"), chosen))
    print(f"corpus: {sum(passed)} passed, {len(passed) - sum(passed)} failed")
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
