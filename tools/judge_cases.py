#!/usr/bin/env python3
"""judge_cases.py JUDGE_FOLDER CASES.json: holds the stress run's exported results to the judge."""

import importlib
import json
import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from typing import Any

from fontTools.svgLib.path import parse_path


def faults_of(case: dict[str, Any]) -> list[str]:
    sys.path.insert(0, sys.argv[1])
    judge = importlib.import_module("judge")
    pens = [judge.SegmentPen(), judge.SegmentPen()]
    for pen, key in zip(pens, ("before", "after"), strict=True):
        parse_path(case[key], pen)
    tolerance = max(judge.GRID_TOLERANCE * (case["grid"] or 0), judge.FLOAT_TOLERANCE)
    return list(judge.judge_glyph(pens[0].outline, pens[1].outline, tolerance)[1])


def main() -> int:
    cases = json.loads(Path(sys.argv[2]).read_text())
    totals: Counter[str] = Counter()
    with Pool() as pool:
        for case, faults in zip(cases, pool.imap(faults_of, cases, chunksize=20), strict=True):
            totals.update(faults)
            if faults:
                print(f"seed {case['seed']}: {', '.join(faults)}", flush=True)
    print(f"{len(cases)} outlines, faults {totals.total()}")
    return 1 if totals else 0


if __name__ == "__main__":
    sys.exit(main())
