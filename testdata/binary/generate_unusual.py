"""Draw the fonts of `unusual/` that are named in `main`. The others there were made by hand."""

from typing import Any

from fontTools.ttLib import newTable
from fontTools.ttLib.tables import otTables
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.varLib.builder import buildVarData, buildVarRegionList, buildVarStore
from generate import (
    ADVANCES,
    AXES,
    CHARSTRINGS,
    HERE,
    NAME_KEYED_ONLY,
    SCALED_OFFSET,
    box,
    cff,
    charstring,
    cid_keyed,
    composite,
    finish,
    part,
    simple,
    start,
)

Format = otTables.PaintFormat
Paint = dict[str, Any]


def cross() -> Any:
    return simple(box(0, 200, 500, 300), box(200, 0, 300, 500))


def truetype(glyphs: dict[str, Any]) -> Any:
    glyphs = {".notdef": simple(box(50, 0, 450, 700))} | glyphs
    builder = start(list(glyphs), is_ttf=True)
    builder.setupGlyf(glyphs)
    finish(builder, {}, {})
    return builder


def paints() -> Any:
    """Glyphs 1 to 6 are painted at 1, 20, 1, 6, 1.75 and the golden ratio times their size."""

    def fill(name: str) -> Paint:
        solid = {"Format": Format.PaintSolid, "PaletteIndex": 0, "Alpha": 1.0}
        return {"Format": Format.PaintGlyph, "Glyph": name, "Paint": solid}

    def scaled(x: float, y: float, paint: Paint) -> Paint:
        return {"Format": Format.PaintTransform, "Transform": (x, 0, 0, y, 0, 0), "Paint": paint}

    def layers(*paints: Paint) -> Paint:
        return {"Format": Format.PaintColrLayers, "Layers": list(paints)}

    names = ["plain", "nested", "undone", "reused", "varying", "skewed"]
    builder = truetype({name: cross() for name in names})
    builder.setupFvar(AXES[:1], [])
    turned = {"Format": Format.PaintRotate, "angle": 30, "Paint": scaled(1, 5, fill("nested"))}
    reference = {"Format": Format.PaintColrGlyph, "Glyph": "reused"}
    growing = {"Format": Format.PaintVarScaleUniform, "scale": 1.25, "VarIndexBase": 0}
    skew = {"Format": Format.PaintSkew, "xSkewAngle": 45, "ySkewAngle": 0}
    blended = {
        "Format": Format.PaintComposite,
        "CompositeMode": "multiply",
        "SourcePaint": growing | {"Paint": fill("varying")},
        "BackdropPaint": skew | {"Paint": fill("skewed")},
    }
    regions = buildVarRegionList([{"wght": (0, 1, 1)}], ["wght"])
    builder.setupCOLR(
        {
            "plain": layers(fill("plain"), scaled(4, 4, turned), scaled(3, 3, reference)),
            "undone": scaled(8, 1, scaled(0.125, 1, fill("undone"))),
            "reused": scaled(-2, 1, fill("reused")),
            "varying": blended,
        },
        varStore=buildVarStore(regions, [buildVarData([0], [[8192]])]),
    )
    builder.setupCPAL([[(1, 0, 0, 1)]])
    return builder.font


def variable_components() -> Any:
    glyphs = {"assembled": simple(box(0, 0, 10, 10)), "stroke": cross(), "free": cross()}
    font = truetype(glyphs).font
    component = otTables.VarComponent()
    component.glyphName = "stroke"
    table = otTables.VARC()
    table.Version, table.Coverage = 0x00010000, otTables.Coverage()
    table.Coverage.glyphs = ["assembled"]
    table.MultiVarStore = table.ConditionList = table.AxisIndicesList = None
    table.VarCompositeGlyphs = otTables.VarCompositeGlyphs()
    table.VarCompositeGlyphs.VarCompositeGlyph = [otTables.VarCompositeGlyph([component] * 2)]
    font["VARC"] = newTable("VARC")
    font["VARC"].table = table
    return font


def moving_offset() -> Any:
    """The offset of the mirrored component is disputed everywhere but at the default."""
    mirrored = part(".notdef", SCALED_OFFSET, transform=[[-1, 0], [0, 1]])
    builder = truetype({"mirrored": composite(mirrored)})
    builder.setupFvar(AXES[:1], [])
    moves = TupleVariation({"wght": (0, 1, 1)}, [(300, 0)] + [(0, 0)] * 4)
    builder.setupGvar({"mirrored": [moves]})
    return builder.font


def name_keyed(**top: Any) -> Any:
    font = cff(CHARSTRINGS, ADVANCES)
    vars(font["CFF "].cff[0]).update(top)
    return font


def nested_matrices() -> Any:
    """The Top DICT scales to the em, and the first Font DICT doubles the width."""
    font = cid_keyed()
    font.recalcBBoxes = False
    top = font["CFF "].cff[0]
    top.FDArray[0].FontMatrix, top.FDArray[1].FontMatrix = [2, 0, 0, 1, 0, 0], [1, 0, 0, 1, 0, 0]
    font["hhea"].recalc(font)
    vars(font["head"]).update(xMin=-400, yMin=-200, xMax=1300, yMax=950)
    return font


def nested_accent() -> Any:
    """`Bacute` is built on `C`, which is an accented character itself."""
    sources = {"C": NAME_KEYED_ONLY["Aacute"], "Bacute": "0 0 67 194 endchar"}
    return cff(CHARSTRINGS | sources, ADVANCES)


def no_blends() -> Any:
    builder = start([".notdef", "A"], is_ttf=False)
    builder.setupFvar(AXES, [])
    bar = "200 vmoveto 500 100 -500 hlineto"
    sources = {".notdef": bar, "A": f"{bar} 200 -300 rmoveto 100 500 -100 hlineto"}
    strings = {name: charstring(source) for name, source in sources.items()}
    builder.setupCFF2(strings, regions=[{"wght": (0, 1, 1)}])
    return finish(builder, {}, {})


def main() -> None:
    fonts = {
        "paints.ttf": paints(),
        "variable-components.ttf": variable_components(),
        "moving-offset.ttf": moving_offset(),
        "stroked.otf": name_keyed(PaintType=2, StrokeWidth=20),
        "flat-matrix.otf": name_keyed(FontMatrix=[0.001, 0, 0.001, 0, 0, 0]),
        "nested-matrices.otf": nested_matrices(),
        "nested-accent.otf": nested_accent(),
        "no-blends.otf": no_blends(),
    }
    for name, font in fonts.items():
        font.save(HERE / "unusual" / name)


if __name__ == "__main__":
    main()
