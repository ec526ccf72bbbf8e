"""Draw the variable TrueType fonts in `variable/`. Needs `fonttools[woff]`.

`headway.ttf` has the letters of one word, drawn with overlaps as designers do. The others hold a
glyph for each case of removal.
"""

import math
from collections.abc import Callable
from typing import Any

from fontTools.ttLib import TTCollection, newTable
from fontTools.ttLib.tables import otTables
from fontTools.ttLib.tables._g_l_y_f import Glyph
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.varLib import builder as stores
from fontTools.varLib.hvar import add_HVAR
from generate import (
    AXES,
    HERE,
    OVERLAP_COMPOUND,
    USE_MY_METRICS,
    Contour,
    add_raw,
    box,
    composite,
    disc,
    finish,
    part,
    program,
    reloaded,
    simple,
    start,
    with_weight_map,
    wrapped,
)

LIGHT, BOLD, WIDE = {"wght": (-1, -1, 0)}, {"wght": (0, 1, 1)}, {"wdth": (0, 1, 1)}
X_HEIGHT, CAP_HEIGHT, ASCENDER, DESCENDER, OVERSHOOT = 520, 700, 740, -210, 12
THIN_STEM, REGULAR_STEM, BLACK_STEM = 36, 92, 168

Points = list[tuple[float, float, int]]
# The contours, and the advance.
Letter = tuple[list[Points], float]


def bar(left: float, bottom: float, right: float, top: float) -> Points:
    return [(left, bottom, 1), (left, top, 1), (right, top, 1), (right, bottom, 1)]


def diagonal(foot: float, head: float, width: float, bottom: float = 0) -> Points:
    sides = [(foot, bottom), (head, X_HEIGHT), (head + width, X_HEIGHT), (foot + width, bottom)]
    return [(x, y, 1) for x, y in sides]


def arc(left: float, right: float, inset: float, eighths: int = 8) -> Points:
    """Anticlockwise from the right, on an oval that is `inset` within the x-height."""
    rx, ry = (right - left) / 2, X_HEIGHT / 2 + OVERSHOOT - inset
    points = []
    for sixteenth in range(2 * eighths + 1):
        angle, is_handle = sixteenth * math.pi / 8, sixteenth % 2
        reach = 1 / math.cos(math.pi / 8) if is_handle else 1
        if is_handle or sixteenth % 4 == 0 or sixteenth == 2 * eighths:
            x, y = rx * reach * math.cos(angle), ry * reach * math.sin(angle)
            points.append((left + rx + x, X_HEIGHT / 2 + y, 1 - is_handle))
    return points


def horizontal(stem: float) -> float:
    return 10 + 0.72 * stem


def letter_h(stem: float) -> Letter:
    right, half = 560 + 0.8 * stem, horizontal(stem) / 2 + 4
    stems = [bar(x, 0, x + stem, CAP_HEIGHT) for x in (70, right - stem)]
    return [*stems, bar(70 + stem / 2, 360 - half, right - stem / 2, 360 + half)], right + 65


def letter_e(stem: float) -> Letter:
    right, half = 520 + 0.4 * stem, 0.4 * horizontal(stem)
    low = X_HEIGHT / 2 - half
    outer, inner = arc(35, right, 0, 7), arc(35 + stem, right - 0.9 * stem, horizontal(stem), 7)
    ring = [*outer[::-1], (right, low, 1), (right - 0.9 * stem, low, 1), *inner]
    return [ring, bar(35 + stem / 2, low, right - stem / 2, low + 2 * half)], right + 30


def bowl_and_stem(top: float) -> Callable[[float], Letter]:
    def draw(stem: float) -> Letter:
        left = 500 - 0.35 * stem
        outer = arc(35, left + 0.4 * stem, 0)[-1:0:-1]
        counter = arc(35 + stem, left + 0.06 * stem, horizontal(stem))[:-1]
        return [outer, counter, bar(left, 0, left + stem, top)], left + stem + 55

    return draw


def letter_w(stem: float) -> Letter:
    step = 160 + 0.1 * stem
    xs = [10 + step * place for place in range(5)]
    strokes = [diagonal(xs[foot], xs[foot + side], stem) for foot in (1, 3) for side in (-1, 1)]
    return strokes, xs[4] + stem + 10


def letter_y(stem: float) -> Letter:
    step, width = 205 + 0.05 * stem, 1.04 * stem
    foot = 10 + step + step * DESCENDER / X_HEIGHT
    long = diagonal(foot, 10 + 2 * step, width, DESCENDER)
    short = diagonal(10 + step, 10, width)
    return [short, long], 20 + 2 * step + width


LETTERS = {
    "H": letter_h,
    "a": bowl_and_stem(X_HEIGHT),
    "d": bowl_and_stem(ASCENDER),
    "e": letter_e,
    "w": letter_w,
    "y": letter_y,
}


def rounded(letter: Letter) -> tuple[list[Contour], int]:
    contours, advance = letter
    return [[(round(x), round(y), on) for x, y, on in c] for c in contours], round(advance)


def headway() -> Any:
    glyphs, advances, variations = {".notdef": simple(box(50, 0, 450, 700))}, {}, {}
    for name, draw in LETTERS.items():
        contours, advances[name] = rounded(draw(REGULAR_STEM))
        glyphs[name], variations[name] = simple(*contours), []
        for region, stem in [(LIGHT, THIN_STEM), (BOLD, BLACK_STEM)]:
            master, advance = rounded(draw(stem))
            pairs = zip(simple(*master).coordinates, glyphs[name].coordinates, strict=True)
            deltas = [(x - x0, y - y0) for (x, y), (x0, y0) in pairs]
            variations[name].append(moving(region, deltas, advance - advances[name]))
    builder = start(list(glyphs), is_ttf=True)
    builder.setupCharacterMap({ord(name): name for name in LETTERS})
    builder.setupNameTable({"familyName": "Headway", "styleName": "Regular", "psName": "Headway"})
    builder.setupGlyf(glyphs)
    builder.setupFvar(AXES[:1], [])
    builder.setupGvar(variations)
    font = finish(builder, advances, {})
    del font["DSIG"]
    return font


def moving(region: Any, deltas: list[Any], advance: int = 0, origin: int = 0) -> Any:
    return TupleVariation(region, [*deltas, (origin, 0), (advance, 0), (0, 0), (0, 0)])


def built(table: dict[str, Any], axes: list[Any]) -> Any:
    """`table` has each glyph and its variations. Deltas that are `None` are inferred."""
    builder = start(list(table), is_ttf=True)
    builder.setupGlyf({name: glyph for name, (glyph, _) in table.items()})
    builder.setupFvar(axes, [])
    builder.setupGvar({name: variations for name, (_, variations) in table.items()})
    return builder


def directions() -> Any:
    """Ink of opposite directions that cancels."""

    def second_moves(first: Contour, second: Contour, deltas: list[Any]) -> Any:
        return simple(first, second), [moving(BOLD, [(0, 0)] * len(first) + deltas)]

    wider = [(20, 0), (20, 0), (-20, 0), (-20, 0)]
    looped = [(0, 0, 1), (0, 400, 1), (450, 400, 1), (400, 450, 1), (400, 0, 1)]
    table = {
        ".notdef": (simple(box(50, 0, 450, 700)), []),
        "dot": (simple(box(0, 0, 100, 100)), []),
        "against": second_moves(box(0, 200, 500, 300), box(200, 0, 300, 500)[::-1], wider),
        "against.dot": (composite(part("against"), part("dot", y=600)), []),
        "twisted": second_moves(looped, box(300, 300, 500, 500), [(10, 10)] * 4),
        "mirrored": (
            composite(part("dot"), part("dot", x=150, y=50, transform=[[-1, 0], [0, 1]])),
            [moving(BOLD, [(0, 0), (10, 0)])],
        ),
        "leaving": second_moves(box(0, 0, 400, 400), box(200, 100, 300, 200)[::-1], [(180, 0)] * 4),
    }
    font = finish(built(table, AXES[:1]), {}, {})
    del font["DSIG"]
    return font


def cases() -> Any:
    still = [(0, 0)] * 4
    thicker = [(0, -20), (0, 20), (0, 20), (0, -20), (-25, 0), (-25, 0), (25, 0), (25, 0)]
    cross = [box(0, 200, 500, 300), box(200, 0, 300, 500)]
    slant = [(0, 100, 1), (0, 200, 1), (330, 800, 1), (330, 700, 1)]
    spike = box(100, 0, 300, 400)
    spike[2:2] = [(-200, 950, 1), (100, 400, 1)]
    mirror = [[-0.5, 0], [0, 0.5]]
    pair = [box(0, 0, 100, 400), box(150, 150, 250, 250)]
    table = {
        ".notdef": (simple(box(50, 0, 450, 700)), []),
        "space": (Glyph(), [moving(BOLD, [], 30)]),
        "dot": (
            simple(box(0, 0, 100, 100), hinted=True),
            [moving(BOLD, [*still[:2], (9, 0), (9, 0)])],
        ),
        "ring": (
            simple(disc(0, 0, 500), disc(100, 100, 300)[::-1], hinted=True, flagged=True),
            [moving(BOLD, [(-30, -10), None, (30, 10)] + [None] * 5, 60)],
        ),
        "cross": (
            simple(*cross, hinted=True, flagged=True),
            [
                moving(BOLD, thicker, 40),
                moving(LIGHT, [(-x, -y) for x, y in thicker], -30),
                # It moves no point of the outline.
                TupleVariation(WIDE, [None] * 8 + [(-13, 0), (70, 0), (0, 21), (0, -34)]),
            ],
        ),
        "discs": (
            simple(disc(0, 0, 400), disc(250, 30, 400)),
            [
                moving(BOLD, [None] * 4 + [(-90, 45)] + [None] * 3),
                moving(WIDE, still + [(40, 0)] * 4),
            ],
        ),
        "tilting": (
            simple(box(200, 0, 300, 900), slant),
            [moving(BOLD, [*still, (0, 0), (0, 0), (900, 0), (900, 0)])],
        ),
        "spike": (simple(spike), [moving(BOLD, [*still[:2], (-50, 0), (0, 0), (20, 0), (20, 0)])]),
        "joining": (simple(*pair), [moving(BOLD, still + [(-80, 0)] * 4)]),
        "backward": (simple(*(c[::-1] for c in pair)), [moving(BOLD, still + [(15, 7)] * 4)]),
        "peg": (simple(*cross), [moving(BOLD, thicker)]),
        "ring.dot": (
            composite(part("ring", OVERLAP_COMPOUND), part("dot", y=600), hinted=True),
            [moving(BOLD, [(0, 0), (30, 40)])],
        ),
        "cross.dot": (
            composite(
                part("cross", USE_MY_METRICS | OVERLAP_COMPOUND), part("dot", y=600), hinted=True
            ),
            [
                moving(BOLD, [(0, 0), (30, 40)], 40),
                moving(LIGHT, still[:2], -30),
                moving(WIDE, still[:2], 70, -13),
            ],
        ),
        "cross.dots": (composite(part("cross.dot"), part("dot", x=300, y=600)), []),
        "cross.small": (composite(part("cross", transform=mirror, x=300)), []),
        "joining.dot": (composite(part("joining"), part("dot", y=600)), []),
        "tilting.large": (composite(part("tilting", transform=[[1.9, 0], [0, 1.9]])), []),
        "ring.bar": (
            composite(
                part("ring", USE_MY_METRICS),
                part("dot", x=-40, y=230, transform=[[1.5, 0], [0, 0.5]]),
            ),
            [moving(BOLD, [(0, 0), (-20, -25)], 60)],
        ),
        "ring.dots": (
            composite(part("ring.dot"), part("dot", x=50, y=650)),
            [moving(WIDE, [(0, 0), (25, 0)])],
        ),
        "drifting": (
            composite(part("dot"), part("dot", x=150, y=30)),
            [moving(BOLD, [(0, 0), (-90, 0)])],
        ),
        "matched": (composite(part("peg"), part("dot", firstPt=6, secondPt=0)), []),
        "lost": (composite(part("spike"), part("dot", firstPt=2, secondPt=0)), []),
        "cutout": (composite(part(".notdef"), part("peg", x=370, y=200, transform=mirror)), []),
    }
    builder = built(table, AXES)
    font = with_weight_map(finish(builder, {"dot": 300}, {"ring": 11, "spike": -5}))
    del font["DSIG"]
    builder.addOpenTypeFeatures("table GDEF { LigatureCaretByIndex [cross ring] 2; } GDEF;")
    font["prep"], font["cvar"] = newTable("prep"), newTable("cvar")
    font["prep"].program = program("PUSH[ ] 511 SCANCTRL[ ]")
    font["maxp"].maxStackElements = font["maxp"].maxSizeOfInstructions = 16
    add_raw(font, "cvt ", bytes([0, 100]))
    # One region, in which the one value grows by 40.
    add_raw(font, "cvar", bytes.fromhex("00010000 0001 0010 0003 a000 40000000 000028"))
    return reloaded(font)


def with_bearing_maps(font: Any) -> Any:
    """`HVAR` with true advances. Its maps of side bearings are only there to be dropped."""
    add_HVAR(font)
    order, table = font.getGlyphOrder(), font["HVAR"].table
    table.LsbMap = table.RsbMap = stores.buildVarIdxMap([0] * len(order), order)
    return font


def coupled() -> Any:
    """With `avar` 2, the weight drives the width, and the width alone goes only a quarter of its way."""
    font, tags = cases(), [axis[0] for axis in AXES]
    table = font["avar"].table = otTables.avar()
    font["avar"].majorVersion, table.VarIdxMap = 2, None
    data = stores.buildVarData([0, 1], [[0, 0], [12288, -12288]], optimize=False)
    table.VarStore = stores.buildVarStore(stores.buildVarRegionList([BOLD, WIDE], tags), [data])
    return font


def collection() -> Any:
    """Two faces that share their outlines, and one with others."""
    result = TTCollection()
    result.fonts = [reloaded(font) for font in (cases(), with_bearing_maps(cases()), headway())]
    return result


def main() -> None:
    fonts = {
        "headway.ttf": headway(),
        "cases.ttf": cases(),
        "cases.woff": wrapped(cases(), "woff"),
        "cases.woff2": wrapped(with_bearing_maps(cases()), "woff2"),
        "cases.ttc": collection(),
        "directions.ttf": directions(),
        "coupled.ttf": coupled(),
    }
    for name, font in fonts.items():
        font.save(HERE / "variable" / name)


if __name__ == "__main__":
    main()
