use skrifa::raw::TableProvider;
use skrifa::raw::tables::gdef::CaretValue;
use skrifa::raw::tables::glyf::{Anchor, CompositeGlyph, CompositeGlyphFlags, Glyph, SimpleGlyph};
use skrifa::raw::tables::gpos::{AnchorTable, MarkBasePos, PositionSubtables};

use super::font::{Font, words};
use super::{Outcome, fixture};

const CLEAN: [&str; 5] = [".notdef", "space", "ring", "dot", "ring.dot"];

pub fn simple<'a>(font: &'a Font, name: &str) -> SimpleGlyph<'a> {
    let Glyph::Simple(glyph) = font.glyph(name) else { panic!("{name} is a composite") };
    glyph
}

pub fn composite<'a>(font: &'a Font, name: &str) -> CompositeGlyph<'a> {
    let Glyph::Composite(glyph) = font.glyph(name) else { panic!("{name} is simple") };
    glyph
}

fn instructions<'a>(font: &'a Font, name: &str) -> &'a [u8] {
    match font.glyph(name) {
        Glyph::Simple(glyph) => glyph.instructions(),
        Glyph::Composite(glyph) => glyph.instructions().unwrap_or_default(),
    }
}

#[test]
fn overlaps_go_and_nothing_moves() {
    let run = Outcome::removal("shapes.ttf");
    assert_eq!(run.with_status("changed"), ["cross", "discs", "spike", "buried"]);
    assert_eq!(run.with_status("decomposed"), ["ring.bar", "scaled"]);
    assert_eq!(run.with_status("fixed-in-base"), ["cross.dot", "spike.dot", "matched", "lost"]);
    run.assert_sound();
}

#[test]
fn clean_glyphs_and_other_tables_keep_their_bytes() {
    let Outcome { before, after, report, .. } = Outcome::removal("shapes.ttf");
    for name in CLEAN {
        assert_eq!(after.record(after.id(name)), before.record(before.id(name)), "{name}");
    }
    for tag in [b"cmap", b"name", b"post", b"OS/2", b"prep", b"cvt ", b"Note"] {
        assert_eq!(after.table(tag).unwrap(), before.table(tag).unwrap());
    }
    assert_eq!(after.table(b"DSIG"), None);
    assert!(report["warnings"].to_string().contains("DSIG"));
}

#[test]
fn a_font_with_nothing_to_change_keeps_its_bytes_and_its_signature() {
    let run = Outcome::of(fixture("shapes.ttf"), &["--glyphs", "ring,dot"], 0);
    assert!(run.after.file == run.before.file);
}

#[test]
fn changed_glyphs_and_their_users_lose_instructions_and_flags() {
    let run = Outcome::removal("shapes.ttf");
    for name in ["cross", "cross.dot"] {
        assert!(!instructions(&run.before, name).is_empty());
        assert_eq!(instructions(&run.after, name), [0u8; 0]);
        assert!(run.glyph(name)["warnings"].to_string().contains("instructions"), "{name}");
    }
    assert!(!simple(&run.after, "cross").has_overlapping_contours());
    let first = composite(&run.after, "cross.dot").components().next().unwrap();
    assert!(!first.flags.contains(CompositeGlyphFlags::OVERLAP_COMPOUND));
    assert!(first.flags.contains(CompositeGlyphFlags::USE_MY_METRICS));
}

#[test]
fn implied_points_stay_implied() {
    let run = Outcome::removal("shapes.ttf");
    let on_curve = simple(&run.after, "discs").points().filter(|point| point.on_curve).count();
    // The two crossings, and the point that was implied on each side of each.
    assert!((2..=6).contains(&on_curve), "{on_curve}");
}

#[test]
fn matched_points_are_renumbered_or_become_offsets() {
    let Outcome { after, .. } = Outcome::removal("shapes.ttf");
    let anchor = |name| composite(&after, name).components().nth(1).unwrap().anchor;
    let joint = simple(&after, "cross").points().position(|p| (p.x, p.y) == (300, 500)).unwrap();
    assert_eq!(anchor("matched"), Anchor::Point { base: joint as u16, component: 0 });
    assert_eq!(anchor("lost"), Anchor::Offset { x: -200, y: 950 });
}

#[test]
fn boxes_bearings_and_maxima_follow_the_outlines() {
    let Outcome { after, .. } = Outcome::removal("shapes.ttf");
    let font = after.tables();
    for (name, left_bearing) in [("spike", 95), ("spike.dot", 103)] {
        let glyph = after.glyph(name);
        assert_eq!((glyph.x_min(), glyph.y_max()), (100, 400), "{name}");
        assert_eq!(font.hmtx().unwrap().side_bearing(after.id(name)), Some(left_bearing));
        assert_eq!(font.vmtx().unwrap().side_bearing(after.id(name)), Some(880 - 400));
    }
    // It took its origin from `ring`, which is drawn 11 units to the right.
    assert_eq!(font.hmtx().unwrap().side_bearing(after.id("ring.bar")), Some(11));

    // With `lost` gone, the spike alone made the font's box as large as it was.
    let without_lost = Font::new(fixture("shapes.ttf")).with_records(&[("lost", Vec::new())]);
    let Outcome { after, .. } = Outcome::of(without_lost, &[], 0);
    let font = after.tables();
    let head = font.head().unwrap();
    assert_eq!([head.x_min(), head.y_min(), head.x_max(), head.y_max()], [0, 0, 650, 700]);
    let hhea = font.hhea().unwrap();
    let extremes =
        [hhea.min_left_side_bearing(), hhea.min_right_side_bearing(), hhea.x_max_extent()];
    assert_eq!(extremes.map(|value| value.to_i16()), [0, -50, 650]);
    assert_eq!(font.vhea().unwrap().min_top_side_bearing().to_i16(), 180);
    let maxp = font.maxp().unwrap();
    let most = ["cross", "discs", "ring.bar"].map(|name| simple(&after, name).num_points());
    assert_eq!(maxp.max_points().map(usize::from), most.into_iter().max());
    assert_eq!(maxp.max_composite_points(), Some(12 + 4));
}

#[test]
fn device_metrics_of_changed_glyphs_become_linear() {
    let Outcome { after, .. } = Outcome::removal("shapes.ttf");
    for (name, width, linear_from) in [("cross", 6, 1), ("cross.dot", 6, 1), ("ring", 9, 50)] {
        let id = after.id(name).to_u32() as usize;
        assert_eq!(after.table(b"hdmx").unwrap()[10 + id], width, "{name}");
        assert_eq!(after.table(b"LTSH").unwrap()[4 + id], linear_from, "{name}");
    }
    // `lost` reaches 1050 units, which is past the record for 10 pixels but not that for 20.
    assert_eq!(after.table(b"VDMX").unwrap()[16..], words(&[10, 11, 0, 20, 32, 0]));
}

#[test]
fn point_numbers_in_layout_tables_become_coordinates_for_changed_glyphs_alone() {
    let Outcome { after, .. } = Outcome::removal("shapes.ttf");
    let font = after.tables();
    let lookup = font.gpos().unwrap().lookup_list().unwrap().lookups().get(0).unwrap();
    let Ok(PositionSubtables::MarkToBase(subtables)) = lookup.subtables() else { panic!() };
    let Ok(MarkBasePos::Format1(subtable)) = subtables.get(0) else { panic!() };
    let bases = subtable.base_array().unwrap();
    let anchor = |i| {
        let record = bases.base_records().get(i).unwrap();
        record.base_anchors(bases.offset_data()).get(0).unwrap().unwrap()
    };
    assert!(
        matches!(anchor(0), AnchorTable::Format1(at) if (at.x_coordinate(), at.y_coordinate()) == (250, 500))
    );
    assert!(matches!(anchor(1), AnchorTable::Format2(at) if at.anchor_point() == 2));

    let gdef = font.gdef().unwrap();
    let ligatures = gdef.lig_caret_list().unwrap().unwrap().lig_glyphs();
    let caret = |i| ligatures.get(i).unwrap().caret_values().get(0).unwrap();
    assert!(matches!(caret(0), CaretValue::Format1(at) if at.coordinate() == 500));
    assert!(matches!(caret(1), CaretValue::Format2(at) if at.caret_value_point_index() == 2));
    let attached = gdef.attach_list().unwrap().unwrap().coverage().unwrap();
    assert!(attached.iter().eq([after.id("ring")]));

    assert!(after.table(b"BASE").unwrap().ends_with(&words(&[1, 300, 2, 2])));
}

#[test]
fn layout_tables_that_name_no_changed_glyph_keep_their_bytes() {
    let Outcome { before, after, .. } =
        Outcome::of(fixture("shapes.ttf"), &["--glyphs", "discs"], 0);
    assert!(after.file != before.file);
    for tag in [b"GPOS", b"GDEF", b"BASE"] {
        assert_eq!(after.table(tag), before.table(tag));
    }
}

#[test]
fn drop_hinting_takes_all_instructions_and_their_tables() {
    let run = Outcome::of(fixture("shapes.ttf"), &["--drop-hinting"], 0);
    for name in ["ring", "dot", "ring.dot"] {
        assert!(!instructions(&run.before, name).is_empty());
        assert_eq!(instructions(&run.after, name), [0u8; 0]);
    }
    for tag in [b"prep", b"cvt ", b"hdmx", b"LTSH", b"VDMX"] {
        assert_eq!(run.after.table(tag), None);
    }
    run.assert_sound();
}

#[test]
fn loca_grows_when_short_offsets_no_longer_reach() {
    let font = Font::new(fixture("shapes.ttf"));
    let room = 2 * usize::from(u16::MAX) - font.table(b"glyf").unwrap().len();
    let mut padded = font.record(font.id("dot")).to_vec();
    padded.resize(padded.len() + room, 0);
    let run = Outcome::of(font.with_records(&[("dot", padded)]), &["--glyphs", "ring.bar"], 0);
    assert_eq!(run.after.tables().head().unwrap().index_to_loc_format(), 1);
    assert_eq!(run.after.record(font.id("lost")), font.record(font.id("lost")));
}

#[test]
fn a_font_without_names_is_reported_by_its_characters() {
    let font = Font::new(fixture("shapes.ttf"));
    let post = [&[0, 3, 0, 0], &font.table(b"post").unwrap()[4..32]].concat();
    let run = Outcome::of(font.with_tables(&[(b"post", &post)]), &["--glyphs", "B,D"], 0);
    assert_eq!(run.with_status("changed"), ["B", "D"]);
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    for name in ["shapes.ttf", "shapes.otf", "shapes.woff"] {
        let [one, four] = ["1", "4"].map(|threads| Outcome::of(fixture(name), &["-j", threads], 0));
        assert!(one.after.file == four.after.file, "{name}");
    }
}

#[test]
fn a_fractional_grid_is_made_whole_with_a_warning() {
    let warnings = |name, grid| {
        Outcome::of(fixture(name), &["--grid", grid], 0).report["warnings"].to_string()
    };
    assert!(warnings("shapes.ttf", "2.5").contains("the grid is 3, not 2.5"));
    assert!(warnings("shapes.ttf", "0.1").contains("the grid is 1, not 0.1"));
    assert!(!warnings("shapes.ttf", "2").contains("grid"));
    assert!(!warnings("shapes.otf", "2.5").contains("grid"));
}
