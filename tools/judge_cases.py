#!/usr/bin/env python3
"""judge_cases.py JUDGE_FOLDER CASES.json: holds the stress run's exported results to the judge.

GEOS now and then loses a face of a degenerate input. So each spot where the judge sees the fill
move is put to fontTools' winding test, and a verdict that fails it is listed as refuted.
"""

import importlib
import json
import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import shapely
from fontTools.pens.pointInsidePen import PointInsidePen
from fontTools.svgLib.path import parse_path

REFUTED = "refuted fill verdict"


def is_ink(outline: str, point: tuple[float, float]) -> bool:
    pen = PointInsidePen(None, point)
    parse_path(outline, pen)
    return bool(pen.getResult())


def faults_of(case: dict[str, Any]) -> list[str]:
    sys.path.insert(0, sys.argv[1])
    judge = importlib.import_module("judge")
    pens = [judge.SegmentPen(), judge.SegmentPen()]
    for pen, key in zip(pens, ("before", "after"), strict=True):
        parse_path(case[key], pen)
    tolerance = max(judge.GRID_TOLERANCE * (case["grid"] or 0), judge.FLOAT_TOLERANCE)
    faults = list(judge.judge_glyph(pens[0].outline, pens[1].outline, tolerance)[1])
    if "fill" in faults:
        regions = [judge.Ink(pen.outline, judge.COARSE).region for pen in pens]
        parts = shapely.get_parts(shapely.symmetric_difference(*regions))
        thick = [part for part in parts if judge.thicker_than(part, tolerance)]
        spots = [shapely.maximum_inscribed_circle(part, 0.001).coords[0] for part in thick]
        if all(is_ink(case["before"], spot) == is_ink(case["after"], spot) for spot in spots):
            faults[faults.index("fill")] = REFUTED
    return faults


def main() -> int:
    cases = json.loads(Path(sys.argv[2]).read_text())
    totals: Counter[str] = Counter()
    with Pool() as pool:
        for case, faults in zip(cases, pool.imap(faults_of, cases, chunksize=20), strict=True):
            totals.update(faults)
            if faults:
                print(f"seed {case['seed']}: {', '.join(faults)}", flush=True)
    refuted = totals.pop(REFUTED, 0)
    print(f"{len(cases)} outlines, faults {totals.total()}, refuted verdicts {refuted}")
    return 1 if totals else 0


if __name__ == "__main__":
    sys.exit(main())
