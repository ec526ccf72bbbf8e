"""Draw the variable CFF2 fonts whose overlaps need new regions. Needs `fonttools`."""

from typing import Any

from fontTools.ttLib import newTable
from fontTools.ttLib.tables import otTables
from fontTools.varLib.builder import buildVarData, buildVarIdxMap, buildVarRegionList, buildVarStore
from generate import AXES, HERE, charstring, finish, start

# The last starts at its peak. List 0 has the first alone; list 1, the Private DICT's, has all.
REGIONS = [{"wght": (0, 1, 1)}, {"wdth": (0, 1, 1)}, {"wght": (0.5, 0.5, 1)}]
BAR = "0 200 rmoveto 600 60 150 0 0 1 blend -600 hlineto"
# A stem that leans over as the bar thickens, so that their crossings move along curves.
LEANING = (
    f"{BAR} 100 -260 -150 0 0 1 blend rmoveto 80 0 20.5 0 1 blend hlineto"
    " 0 380 0 0 1 blend 500 rlineto -80 0 -20.5 0 1 blend hlineto"
)
# Its second side has no length at the default.
SPROUT = "200 hlineto 0 0 40.25 0 0 30 0 8 2 blend rlineto 300 vlineto -200 hlineto"
CHARSTRINGS = {
    ".notdef": "0 vsindex 50 hmoveto 400 50 1 blend 700 -400 -50 1 blend hlineto",
    "hinted": f"0 50 10 0 0 1 blend hstem 20 hmoveto {SPROUT}",
    "leaning": LEANING,
    "twin": LEANING,
    "chosen": "0 vsindex 0 200 rmoveto 600 60 -600 hlineto"
    " 100 -260 rmoveto 80 40 1 blend 500 -80 -40 1 blend hlineto",
    "sprouting": f"{BAR} 100 -260 -150 0 0 1 blend rmoveto {SPROUT}",
}


def metrics_variations(names: list[str]) -> Any:
    table = newTable("HVAR")
    table.table = otTables.HVAR()
    table.table.Version = 0x00010000
    regions = buildVarRegionList(REGIONS[:1], [axis[0] for axis in AXES])
    table.table.VarStore = buildVarStore(regions, [buildVarData([0], [[0]], optimize=False)])
    for name in ("AdvWidthMap", "LsbMap", "RsbMap"):
        setattr(table.table, name, buildVarIdxMap([0] * len(names), names))
    return table


def font(regions: list[Any]) -> Any:
    builder = start(list(CHARSTRINGS), is_ttf=False)
    builder.setupFvar(AXES, [])
    strings = {name: charstring(source) for name, source in CHARSTRINGS.items()}
    builder.setupCFF2(strings, fdArrayList=[{"vsindex": 1}], regions=regions)
    store = builder.font["CFF2"].cff[0].VarStore.otVarStore
    store.VarData = [buildVarData(members, None, optimize=False) for members in ([0], [0, 1, 2])]
    store.VarDataCount = len(store.VarData)
    builder.font["HVAR"] = metrics_variations(list(CHARSTRINGS))
    return finish(builder, {}, {})


def main() -> None:
    font(REGIONS).save(HERE / "blends.otf")
    # Unused regions fill the 65,535 bytes of the store.
    full = font(REGIONS + REGIONS[:1] * 5454)
    full.flavor = "woff"
    full.save(HERE / "blends-full.woff")


if __name__ == "__main__":
    main()
