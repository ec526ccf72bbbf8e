"""Draw the small binary fonts beside this script. Needs `fonttools[woff]`.

They are written by fontTools so that the tests do not read our own encoders' output.
"""

from io import BytesIO
from pathlib import Path
from typing import Any

from fontTools.cffLib import FDArrayIndex, FDSelect, FontDict, PrivateDict, SubrsIndex
from fontTools.cffLib.CFFToCFF2 import convertCFFToCFF2
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.sfnt import WOFFFlavorData
from fontTools.ttLib.tables import ttProgram
from fontTools.ttLib.tables._g_l_y_f import Glyph, GlyphComponent, GlyphCoordinates
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.ttLib.woff2 import WOFF2FlavorData

HERE = Path(__file__).parent
USE_MY_METRICS, OVERLAP_COMPOUND, SCALED_OFFSET, OVERLAP_SIMPLE = 0x200, 0x400, 0x800, 0x40
AXES = [("wght", 100, 400, 900, "Weight"), ("wdth", 100, 100, 200, "Width")]
WEIGHT_MAP = {-1.0: -1.0, 0.0: 0.0, 0.5: 0.25, 1.0: 1.0}

Contour = list[tuple[int, int, int]]


def box(left: int, bottom: int, right: int, top: int) -> Contour:
    return [(left, bottom, 1), (left, top, 1), (right, top, 1), (right, bottom, 1)]


def disc(x: int, y: int, size: int) -> Contour:
    """All its on-curve points are implied."""
    return [(px, py, 0) for px, py, _ in box(x, y, x + size, y + size)]


def program(assembly: str) -> Any:
    result = ttProgram.Program()
    result.fromAssembly(assembly)
    return result


def simple(*contours: Contour, hinted: bool = False, flagged: bool = False) -> Any:
    glyph, points = Glyph(), [point for contour in contours for point in contour]
    glyph.numberOfContours = len(contours)
    glyph.endPtsOfContours = [sum(map(len, contours[: i + 1])) - 1 for i in range(len(contours))]
    glyph.coordinates = GlyphCoordinates([point[:2] for point in points])
    glyph.flags = bytearray(point[2] for point in points)
    glyph.flags[0] |= OVERLAP_SIMPLE * flagged
    glyph.program = program("PUSH[ ] 1 MDAP[1] IUP[0] IUP[1]" if hinted else "")
    return glyph


def part(base: str, flags: int = 0, **placement: Any) -> Any:
    component = GlyphComponent()
    component.glyphName, component.flags = base, flags
    vars(component).update(placement if "firstPt" in placement else {"x": 0, "y": 0} | placement)
    return component


def composite(*parts: Any, hinted: bool = False) -> Any:
    glyph = Glyph()
    glyph.numberOfContours, glyph.components = -1, list(parts)
    if hinted:
        glyph.program = program("PUSH[ ] 5 MDAP[1]")
    return glyph


def start(names: list[str], is_ttf: bool) -> Any:
    builder = FontBuilder(1000, isTTF=is_ttf)
    builder.updateHead(created=3_800_000_000, modified=3_800_000_000)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({0x41 + i: name for i, name in enumerate(names[1:])})
    builder.setupNameTable({"familyName": "Shapes", "styleName": "Regular", "psName": "Shapes"})
    return builder


def finish(builder: Any, advances: dict[str, int], shifts: dict[str, int]) -> Any:
    """Adds the metrics. A glyph in `shifts` is drawn that far to the right of its points."""
    font, horizontal, vertical = builder.font, {}, {}
    for name in font.getGlyphOrder():
        if "glyf" in font:
            left, top = (getattr(font["glyf"][name], edge, 0) for edge in ("xMin", "yMax"))
        else:
            strings = font["CFF2" if "CFF2" in font else "CFF "].cff[0].CharStrings
            left, _, _, top = strings[name].calcBounds(strings) or (0, 0, 0, 0)
        horizontal[name] = (advances.get(name, 600), round(left) + shifts.get(name, 0))
        vertical[name] = (1000, 880 - round(top))
    builder.setupHorizontalMetrics(horizontal)
    builder.setupHorizontalHeader(ascent=880, descent=-120)
    builder.setupVerticalMetrics(vertical)
    builder.setupVerticalHeader(ascent=500, descent=-500)
    builder.setupOS2(usWinAscent=880, usWinDescent=120)
    builder.setupPost()
    builder.setupDummyDSIG()
    return font


def add_raw(font: Any, tag: str, data: bytes) -> None:
    font[tag] = DefaultTable(tag)
    font[tag].data = data


def truetype() -> Any:
    spike = box(100, 0, 300, 400)
    spike[2:2] = [(-200, 950, 1), (100, 400, 1)]
    glyphs = {
        ".notdef": simple(box(50, 0, 450, 700)),
        "space": Glyph(),
        "cross": simple(box(0, 200, 500, 300), box(200, 0, 300, 500), hinted=True, flagged=True),
        "ring": simple(disc(0, 0, 500), disc(100, 100, 300)[::-1], hinted=True),
        "discs": simple(disc(0, 0, 400), disc(250, 30, 400)),
        "spike": simple(spike),
        "buried": simple(box(0, 0, 400, 400), box(100, 100, 200, 200)),
        "dot": simple(box(0, 0, 100, 100), hinted=True),
        "cross.dot": composite(
            part("cross", USE_MY_METRICS | OVERLAP_COMPOUND), part("dot", y=600), hinted=True
        ),
        "ring.dot": composite(part("ring", USE_MY_METRICS), part("dot", y=600), hinted=True),
        "spike.dot": composite(part("spike"), part("dot", x=400)),
        "ring.bar": composite(
            part("ring", USE_MY_METRICS), part("dot", x=20, y=230, transform=[[1.5, 0], [0, 0.5]])
        ),
        "scaled": composite(
            part("dot"), part("dot", SCALED_OFFSET, x=150, y=150, transform=[[0.5, 0], [0, 0.5]])
        ),
        "matched": composite(part("cross"), part("dot", firstPt=6, secondPt=0)),
        "lost": composite(part("spike"), part("dot", firstPt=2, secondPt=0)),
    }
    builder = start(list(glyphs), is_ttf=True)
    builder.setupGlyf(glyphs)
    font = finish(builder, {"dot": 300}, {"cross": 7, "ring": 11, "spike": -5, "spike.dot": 3})
    builder.addOpenTypeFeatures("""
        markClass dot <anchor 0 0> @top;
        feature mark { pos base [cross ring] <anchor 250 500 contourpoint 2> mark @top; } mark;
        table GDEF { LigatureCaretByIndex [cross ring] 2; Attach [cross ring] 2; } GDEF;
    """)
    font["prep"] = newTable("prep")
    font["prep"].program = program("PUSH[ ] 511 SCANCTRL[ ]")
    font["maxp"].maxStackElements = font["maxp"].maxSizeOfInstructions = 16
    font["head"].flags |= 0x14  # instructions may depend on the size, and alter advances
    count = len(glyphs)
    add_raw(font, "cvt ", bytes([0, 100]))
    # Every glyph is 9 pixels wide at 10 pixels per em, and linear from 50.
    row = bytes([10, 9] + [9] * count + [0] * (-(count + 2) % 4))
    add_raw(font, "hdmx", bytes([0, 0, 0, 1, 0, 0, 0, len(row)]) + row)
    add_raw(font, "LTSH", bytes([0, 0, 0, count] + [50] * count))
    heights = "0002 0a14 000a 0005 0000 0014 0020 0000"
    add_raw(font, "VDMX", bytes.fromhex(f"0001 0001 0001 01000000 000c {heights}"))
    # One baseline, at 300 and on point 2 of glyph 2.
    axis = "0004 000a 0001 726f6d6e 0001 6c61746e 0008 0006 0000 0000 0000 0001 0006"
    add_raw(font, "BASE", bytes.fromhex(f"00010000 0008 0000 {axis} 0002 012c 0002 0002"))
    add_raw(font, "Note", b"not a table that anybody knows")
    return font


def charstring(source: str) -> Any:
    def token(word: str) -> Any:
        if word.startswith("#"):
            return bytes.fromhex(word[1:])
        return word if word[0].isalpha() else float(word) if "." in word else int(word)

    return T2CharString(program=[token(word) for word in source.split()])


def subroutines(*sources: str) -> Any:
    index = SubrsIndex()
    for source in sources:
        index.append(charstring(source))
    return index


# Local subroutine -107 is used by clean and overlapping glyphs, -106 by an overlapping one alone.
LOCAL = ("500 100 -500 hlineto return", "100 500 -100 hlineto return")
CURVE = "110 90 90 110 110 -90 90 -110 -110 -90 -90 -110 -110 90 -90 110 hvcurveto return"
PRIVATE = {"nominalWidthX": 500, "defaultWidthX": 600, "BlueValues": [-10, 0, 500, 510]}
CHARSTRINGS = {
    ".notdef": "50 hmoveto 400 700 -400 hlineto endchar",
    "A": "50 200 100 hstemhm 200 100 hintmask #c0 200 vmoveto -107 callsubr"
    " 200 -300 rmoveto -106 callsubr endchar",
    "B": "200 100 hstem 200 vmoveto -107 callsubr endchar",
    "O": "200 hmoveto -107 callgsubr 250 30 rmoveto -107 callgsubr endchar",
    "F": "0.25 0.5 rmoveto -107 callsubr 200.5 -300 rmoveto 100 400 -100 hlineto endchar",
    "S": "100 hmoveto 200 400 -200 hlineto -300 550 300 -550 rlineto endchar",
    "acute": "-200 0 hmoveto 100 100 -100 hlineto endchar",
}
NAME_KEYED_ONLY = {
    "Aacute": "50 0 600 65 194 endchar",
    "Bacute": "20 50 250 66 194 endchar",
    "Sacute": "400 0 83 194 endchar",
    "Q": "200 50 rmoveto -107 callgsubr 250 30 rmoveto -107 callgsubr endchar",  # `O`, raised
}
ADVANCES = {"A": 550, "acute": 300, "Aacute": 550, "Bacute": 520}


def cff(sources: dict[str, str], advances: dict[str, int]) -> Any:
    builder = start(list(sources), is_ttf=False)
    strings = {name: charstring(source) for name, source in sources.items()}
    private = PRIVATE | {"BlueScale": 0.0375, "Subrs": subroutines(*LOCAL)}
    builder.setupCFF("Shapes", {"FullName": "Shapes"}, strings, private)
    builder.font["CFF "].cff.GlobalSubrs.append(charstring(CURVE))
    return finish(builder, advances, {})


def cid_keyed() -> Any:
    names = {name: f"cid{i:05}" if i else name for i, name in enumerate(CHARSTRINGS)}
    advances = {names[name]: ADVANCES.get(name, 600) for name in names}
    # The second Font DICT has other widths, and its subroutines in the other order.
    second = "150 200 vmoveto -106 callsubr 200 -300 rmoveto -107 callsubr endchar"
    sources = {names[name]: source for name, source in CHARSTRINGS.items()} | {"cid00020": second}
    font = cff(sources, advances | {"cid00020": 850})
    top, other = font["CFF "].cff[0], PrivateDict()
    vars(other).update(nominalWidthX=700, defaultWidthX=900, Subrs=subroutines(*LOCAL[::-1]))
    top.ROS, top.CIDCount, top.FDArray = ("Adobe", "Identity", 0), 21, FDArrayIndex()
    for number, private in enumerate([top.Private, other]):
        font_dict = FontDict()
        font_dict.FontName, font_dict.Private = f"Shapes-{number}", private
        top.FDArray.append(font_dict)
    top.FDSelect = FDSelect(format=3)
    top.FDSelect.gidArray = [0] * len(names) + [1]
    top.CharStrings["cid00020"].private = other
    del top.Private
    return font


def static_cff2() -> Any:
    font = reloaded(cff(CHARSTRINGS, ADVANCES))
    convertCFFToCFF2(font)
    return font


def variable_truetype() -> Any:
    def pair(gap: int, flagged: bool = False) -> Any:
        return simple(box(0, 0, 100, 400), box(100 + gap, 150, 130 + gap, 250), flagged=flagged)

    def shift(axis: str, by: int) -> Any:
        """Moves the second contour: one delta is given and the others are inferred."""
        return TupleVariation({axis: (0, 1, 1)}, [None] * 4 + [(by, 0)] + [None] * 7)

    stairs = [(10, 10, 1), (20, 110, 1), (120, 120, 1), (110, 20, 1)]
    glyphs = {
        ".notdef": simple(box(50, 0, 450, 700)),
        "clean": pair(100, flagged=True),
        "always": simple(stairs, box(50, 50, 300, 300)),  # its first flag repeats
        "heavy": pair(100),
        "corner": pair(100),
        "passing": pair(100),
        "drifting": composite(part(".notdef"), part(".notdef", x=500, y=100)),
        "user": composite(part("heavy")),
        "apart": composite(part("clean", OVERLAP_COMPOUND), part("clean", x=500)),
    }
    builder = start(list(glyphs), is_ttf=True)
    builder.setupGlyf(glyphs)
    builder.setupFvar(AXES, [])
    builder.setupGvar(
        {
            "clean": [shift("wght", 50)],
            "heavy": [shift("wght", -110)],
            "corner": [shift("wght", -55), shift("wdth", -55)],
            "passing": [shift("wght", -640)],
            "drifting": [TupleVariation({"wdth": (0, 1, 1)}, [(0, 0), (-150, 0)] + [(0, 0)] * 4)],
        }
    )
    return with_weight_map(finish(builder, {}, {}))


def variable_cff2() -> Any:
    def pair(weight: int, width: int) -> Any:
        return charstring(
            f"0 hmoveto 100 400 -100 hlineto 200 {weight} {width} 1 blend -250 rmoveto"
            " 30 100 -30 hlineto"
        )

    moves = {".notdef": (0, 0), "heavy": (-110, 0), "corner": (-55, -55), "passing": (-640, 0)}
    builder = start(list(moves), is_ttf=False)
    builder.setupFvar(AXES, [])
    strings = {name: pair(*move) for name, move in moves.items()}
    builder.setupCFF2(strings, regions=[{"wght": (0, 1, 1)}, {"wdth": (0, 1, 1)}])
    return with_weight_map(finish(builder, {}, {}))


def with_weight_map(font: Any) -> Any:
    font["avar"] = newTable("avar")
    font["avar"].segments = {"wght": WEIGHT_MAP, "wdth": {-1.0: -1.0, 0.0: 0.0, 1.0: 1.0}}
    return font


def reloaded(font: Any) -> Any:
    data = BytesIO()
    font.save(data)
    return TTFont(data, recalcTimestamp=False)


def wrapped(font: Any, flavor: str) -> Any:
    font = reloaded(font)
    font.flavor = flavor
    font.flavorData = WOFFFlavorData() if flavor == "woff" else WOFF2FlavorData()
    font.flavorData.majorVersion, font.flavorData.minorVersion = 3, 7
    font.flavorData.metaData = b'<?xml version="1.0"?><metadata version="1.0"/>'
    font.flavorData.privData = b"private"
    return font


def collection() -> Any:
    """Two faces with the same outlines and other metrics, and two with the same CFF."""
    shifted = reloaded(truetype())
    shifted["hmtx"]["spike"] = (700, -150)
    result = TTCollection()
    result.fonts = [reloaded(font) for font in (truetype(), shifted, cid_keyed(), cid_keyed())]
    return result


def main() -> None:
    fonts = {
        "shapes.ttf": truetype(),
        "shapes.otf": cff(CHARSTRINGS | NAME_KEYED_ONLY, ADVANCES),
        "cid.otf": cid_keyed(),
        "cff2.otf": static_cff2(),
        "shapes.woff": wrapped(truetype(), "woff"),
        "shapes.woff2": wrapped(truetype(), "woff2"),
        "cid.woff2": wrapped(cid_keyed(), "woff2"),
        "shapes.ttc": collection(),
        "variable.ttf": variable_truetype(),
        "variable.otf": variable_cff2(),
    }
    for name, font in fonts.items():
        font.save(HERE / name)


if __name__ == "__main__":
    main()
