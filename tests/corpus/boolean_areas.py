"""boolean_areas.py SHARED: the four operations against the results stored by booleanOperations.

Run it with a Python that has this package. The first contour is the subject and the rest the clip;
union takes them all.
"""

import sys
from pathlib import Path

import ufoLib2
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.perimeterPen import PerimeterPen
from ufoLib2.objects import Glyph

import overlap_remove

# That library flattens curves into steps of about 5 units, then fits curves to what it cut.
FLATTENING_ERROR = 0.05


def measure(glyph: Glyph) -> tuple[float, float]:
    area, perimeter = AreaPen(), PerimeterPen()
    glyph.draw(area)
    glyph.draw(perimeter)
    return abs(area.value), perimeter.value


def main() -> int:
    font = ufoLib2.Font.open(Path(sys.argv[1]) / "corpus/cases-booleanoperations/test.ufo")
    passed = failed = 0
    for operation in ("union", "difference", "intersection", "xor"):
        for expected in font.layers[operation]:
            contours, result = font[str(expected.name)].contours, Glyph()
            operands = [contours] if operation == "union" else [contours[:1], contours[1:]]
            getattr(overlap_remove, operation)(*operands, result.getPointPen())
            (area, _), (their_area, perimeter) = measure(result), measure(expected)
            if abs(area - their_area) <= FLATTENING_ERROR * perimeter:
                passed += 1
            else:
                failed += 1
                print(f"{operation} of {expected.name}: area {area:.1f}, not {their_area:.1f}")
    print(f"booleans: {passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
