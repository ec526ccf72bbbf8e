#!/usr/bin/env python3
"""picture.py BEFORE.ufo AFTER.ufo GLYPH... > FILE.svg: the picture in the README."""

import sys

import ufoLib2
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.svgPathPen import SVGPathPen

ROW, MARGIN, BASELINE = 1080, 60, 830


def row(font: ufoLib2.Font, names: list[str], top: int) -> tuple[str, float]:
    parts, x = [], float(MARGIN)
    for name in names:
        recording, path = DecomposingRecordingPen(font), SVGPathPen(None, lambda v: f"{v:g}")
        font[name].draw(recording)
        recording.replay(path)
        points = [points[-1] for _, points in recording.value if points]
        dots = "".join(f'<circle cx="{x:g}" cy="{y:g}" r="11"/>' for x, y in points)
        parts.append(
            f'<g transform="matrix(1 0 0 -1 {x:g} {top + BASELINE})">'
            f'<path d="{path.getCommands()}"/>{dots}</g>'
        )
        x += font[name].width
    return "\n".join(parts), x + MARGIN


if __name__ == "__main__":
    fonts = [ufoLib2.Font.open(path) for path in sys.argv[1:3]]
    (before, width), (after, _) = (row(f, sys.argv[3:], i * ROW) for i, f in enumerate(fonts))
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {2 * ROW}" width="560">')
    print("<style>path{fill:#dbe7f5;stroke:#1d3557;stroke-width:6}circle{fill:#d1495b}</style>")
    print(f'<rect width="100%" height="100%" fill="#fff"/>\n{before}\n{after}\n</svg>')
