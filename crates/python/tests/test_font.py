"""The command, and the function that does the same."""

import multiprocessing
import os
import subprocess
import sys
import sysconfig
import threading
from importlib.metadata import version
from pathlib import Path

import pytest
import ufoLib2
from fontTools.ttLib import TTFont
from shapes import UNION, area, demo_font

import overlap_remove

VERDICTS = Path(__file__).parents[3] / "testdata" / "verdicts"
from overlap_remove import Finding, process_font


@pytest.fixture
def path(tmp_path):
    demo_font().save(tmp_path / "Démo.ufo")
    return tmp_path / "Démo.ufo"


def statuses(report):
    return {glyph.name: glyph.status for glyph in report.glyphs}


def test_a_check_returns_the_findings(path):
    report = process_font(path, check=True, glyphs="pa*")
    (glyph,) = report.glyphs
    assert (report.ok, report.fonts[0].glyph_count, glyph.status) == (False, 1, "overlapping")
    assert Finding("crossing", 100, 50, components=False) in glyph.findings
    assert glyph.file == path / "glyphs" / "pair.glif"


def test_removal_writes_a_copy_or_in_place(path, tmp_path):
    copy = tmp_path / "Copy.ufo"
    report = process_font(str(path), copy, threads=1)
    assert statuses(report) == {
        "pair": "changed",
        "apart": "fixed-in-base",
        "stacked": "decomposed",
    }
    assert (report.ok, report.fonts[0].output) == (True, copy)
    assert [area(ufoLib2.Font.open(p)["pair"]) for p in [path, copy]] == [20_000, UNION]
    assert statuses(process_font(path, keep_components=True))["stacked"] == "kept-components"
    assert area(ufoLib2.Font.open(path)["pair"]) == UNION


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"glyphs": ["absent"]}, overlap_remove.Error, "absent"),
        ({"layers": ["absent"]}, overlap_remove.Error, "absent"),
        ({"glyphs": []}, ValueError, "empty"),
        ({"grid": 0}, ValueError, "grid"),
        ({"direction": "left"}, ValueError, "keep, ccw, cw"),
        ({"tolerance": 0}, ValueError, "tolerance must be a positive number"),
    ],
)
def test_bad_options_are_refused(path, options, error, words):
    with pytest.raises(error, match=words):
        process_font(path, **options)


def test_an_unreadable_font_is_named(tmp_path):
    with pytest.raises(overlap_remove.Error, match="Absent.ufo"):
        process_font(tmp_path / "Absent.ufo")


def test_the_gil_is_released(path):
    # With this interval the main thread runs only when the other gives the GIL up by itself.
    steps = []

    def work():
        process_font(str(path), check=True)
        steps.append("worked")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=lambda: [work() for _ in range(200)])
        thread.start()
        steps.append("went on")
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert steps[-1] == "worked"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_worker_does_not_hang(path):
    process_font(path, check=True)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(process_font, [path]).get(timeout=120).ok


def test_the_command_is_installed(path):
    def run(*arguments):
        command = Path(sysconfig.get_path("scripts"), "overlap-remove")
        return subprocess.run([command, *arguments], capture_output=True, text=True, check=False)

    assert run("--version").stdout.split() == ["overlap-remove", version("overlap-remove")]
    runs = [run("--check", path), run(path), run("--check", path), run("--nonsense")]
    assert [result.returncode for result in runs] == [1, 0, 0, 2]
    assert "pair" in runs[0].stdout


def test_importing_does_not_need_ufo2ft():
    code = "import sys; from overlap_remove import *; sys.exit('ufo2ft' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_verdict_follows_the_options():
    font = VERDICTS / "strokes.glyphs"
    report = overlap_remove.process_font(font, check=True)
    assert (report.ok, [glyph.status for glyph in report.glyphs]) == (False, ["unchecked"])
    assert overlap_remove.process_font(font, check=True, allow_unchecked=True).ok
    assert overlap_remove.process_font(font, check=True, exit_zero=True).ok


def test_holes_are_named_or_filled_and_strokes_refused(tmp_path):
    [kept] = overlap_remove.process_font(VERDICTS / "mirrored.ttf", tmp_path / "kept.ttf").glyphs
    assert "10000 square units at (350, 350)" in kept.warnings[0]
    overlap_remove.process_font(
        VERDICTS / "mirrored.ttf", tmp_path / "fixed.ttf", fix_directions=True
    )
    assert TTFont(tmp_path / "fixed.ttf")["glyf"]["cross"].endPtsOfContours == [11]
    with pytest.raises(overlap_remove.Error, match="single-line font"):
        overlap_remove.process_font(VERDICTS / "single-line.ttf", check=True)
