#!/usr/bin/env python3
"""The Python peers of the benchmark. `peers.py IN.ufo OUT.ufo` is the usual script for a UFO."""

import sys
import time
from collections.abc import Callable
from typing import Any

import pathops
import ufoLib2


def skia_script(source: str, target: str) -> None:
    font = ufoLib2.Font.open(source, validate=False)
    for glyph in font:
        if contours := list(glyph):
            glyph.clearContours()
            pathops.union(contours, glyph.getPen())
    font.save(target, overwrite=True, validate=False)


def timed(job: Callable[[], Any]) -> tuple[float, bool]:
    """Seconds, and whether the job came through."""
    start = time.perf_counter()
    try:
        job()
    except Exception:  # noqa: BLE001 (a peer that gives up is a figure, whatever it raises)
        return time.perf_counter() - start, False
    return time.perf_counter() - start, True


def svg_of(drawing: Any) -> str:
    from outlines import ClosedPathPen

    pen = ClosedPathPen()
    drawing.draw(pen)
    return "".join(pen.closed)


def parsed(outline: str, drawing: Any) -> Any:
    from fontTools.svgLib.path import parse_path

    parse_path(outline, drawing.getPen())
    return drawing


def skia_paths(outlines: list[str]) -> list[Any]:
    return [parsed(outline, pathops.Path()) for outline in outlines]


def skia_seconds(paths: list[Any], rounds: int) -> float:
    """Times Skia's call alone: each outline's best of some rounds, summed."""
    best = [float("inf")] * len(paths)
    for _ in range(rounds):
        for index, path in enumerate(paths):
            copy = pathops.Path(path)
            start = time.perf_counter()
            try:
                copy.simplify(fix_winding=False, keep_starting_points=False)
            except pathops.PathOpsError:
                pass
            best[index] = min(best[index], time.perf_counter() - start)
    return sum(best)


def skia_results(paths: list[Any]) -> list[str]:
    """As users get them, with the winding fixed. Changes the paths."""
    return [svg_of(path) if timed(path.simplify)[1] else "" for path in paths]


def boolean_operations(outlines: list[str]) -> tuple[float, list[str]]:
    import booleanOperations

    def union(outline: str) -> tuple[float, str]:
        glyph, result = parsed(outline, ufoLib2.objects.Glyph()), ufoLib2.objects.Glyph()
        seconds, done = timed(lambda: booleanOperations.union(list(glyph), result.getPointPen()))
        return seconds, svg_of(result) if done else ""

    results = [union(outline) for outline in outlines]
    return sum(seconds for seconds, _ in results), [result for _, result in results]


if __name__ == "__main__":
    skia_script(sys.argv[1], sys.argv[2])
