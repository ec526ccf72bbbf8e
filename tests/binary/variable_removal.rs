//! Removal from variable TrueType fonts.

use std::collections::BTreeMap;

use kurbo::Shape;
use overlap_fonts::{Options, memory};
use overlap_stress::oracle;
use serde_json::{Value, json};
use skrifa::MetadataProvider;
use skrifa::raw::TableProvider;
use skrifa::raw::types::F2Dot14;

use super::font::Font;
use super::truetype::simple;
use super::variable_font::{TOLERANCE, cases, deltas, is_flagged, locations, outline_at};
use super::{Outcome, fixture};
use crate::common::Sandbox;

const CHANGED: [&str; 6] = ["cross", "discs", "tilting", "spike", "joining", "peg"];

#[test]
fn every_container_comes_out_clean_and_varies_as_before() {
    for name in ["headway.ttf", "cases.ttf", "cases.woff", "cases.woff2", "cases.ttc"] {
        let run = Outcome::removal(&format!("variable/{name}"));
        assert_eq!(run.after.file[..4], run.before.file[..4]);
        run.assert_sound_everywhere(TOLERANCE);
    }
}

#[test]
fn only_what_overlaps_changes() {
    let run = cases(&[], 0);
    assert_eq!(run.with_status("changed"), CHANGED);
    run.assert_untouched(&[".notdef", "space", "dot", "backward"]);
    for tag in [b"fvar", b"avar", b"cvar", b"cvt ", b"prep", b"name", b"cmap"] {
        assert_eq!(run.after.table(tag).unwrap(), run.before.table(tag).unwrap());
    }
}

#[test]
fn clean_glyphs_lose_the_flag_and_nothing_else() {
    let run = cases(&[], 0);
    for name in ["ring", "ring.dot", "cross", "cross.dot"] {
        assert!(is_flagged(&run.before, name) && !is_flagged(&run.after, name), "{name}");
    }
    assert_eq!(deltas(&run.after, "ring"), deltas(&run.before, "ring"));
    assert!(simple(&run.after, "ring").points().eq(simple(&run.before, "ring").points()));
    cases(&["--exclude", "ring"], 0).assert_untouched(&["ring"]);
}

#[test]
fn all_four_phantom_points_keep_their_deltas() {
    let run = cases(&[], 0);
    for location in locations(&run.before) {
        for name in ["cross", "discs", "ring.bar"] {
            let phantoms = |font: &Font| {
                let tables = font.tables();
                let (glyf, loca) = (tables.glyf().unwrap(), tables.loca(None).unwrap());
                let gvar = tables.gvar().unwrap();
                gvar.phantom_point_deltas(&glyf, &loca, &location, font.id(name)).unwrap()
            };
            assert_eq!(phantoms(&run.after), phantoms(&run.before), "{name} at {location:?}");
        }
    }
}

#[test]
fn hints_and_point_references_go_for_changed_glyphs_alone() {
    let run = cases(&[], 0);
    let is_hinted = |name| !simple(&run.after, name).instructions().is_empty();
    assert_eq!(["cross", "ring", "dot"].map(is_hinted), [false, true, true]);
    let warnings = |name| run.glyph(name)["warnings"].to_string();
    assert!(warnings("cross").contains("instructions") && warnings("cross").contains("carets"));
    assert!(warnings("cross.dot").contains("instructions") && run.glyph("ring.dot").is_null());
}

#[test]
fn dropping_the_hinting_drops_its_variations() {
    let run = cases(&["--drop-hinting"], 0);
    assert!([b"cvar", b"cvt ", b"prep"].iter().all(|tag| run.after.table(tag).is_none()));
    assert!(simple(&run.after, "ring").instructions().is_empty());
    assert_eq!(deltas(&run.after, "ring"), deltas(&run.before, "ring"));
    run.assert_varies_alike(TOLERANCE, |_| true);
}

#[test]
fn maps_of_side_bearings_go_once_an_outline_changes() {
    let has_maps = |font: &Font| {
        let table = font.tables().hvar().unwrap();
        [table.lsb_mapping().is_some(), table.rsb_mapping().is_some()]
    };
    let run = Outcome::removal("variable/cases.woff2");
    assert_eq!([has_maps(&run.before), has_maps(&run.after)], [[true; 2], [false; 2]]);
    assert!(run.report["warnings"].to_string().contains("side bearings in 'HVAR'"));
    let run = Outcome::of(fixture("variable/cases.woff2"), &["--glyphs", "ring"], 0);
    assert_eq!(has_maps(&run.after), [true; 2]);
}

#[test]
fn axes_that_drive_each_other_are_followed() {
    let run = Outcome::removal("variable/coupled.ttf");
    assert_eq!(run.with_status("changed"), CHANGED);
    let heaviest = run.before.tables().axes().location([("wght", 900.0)]);
    assert_eq!(heaviest.coords(), [1.0, 0.75].map(F2Dot14::from_f32));
    assert_eq!(run.after.table(b"avar"), run.before.table(b"avar"));
    run.assert_sound_everywhere(TOLERANCE);
}

/// The weights at which a region of this glyph comes on at once.
fn switches(font: &Font, name: &str) -> Vec<F2Dot14> {
    let gvar = font.tables().gvar().unwrap();
    let data = gvar.glyph_variation_data(font.id(name)).unwrap().unwrap();
    let starts = data.tuples().filter_map(|tuple| {
        tuple.intermediate_start()?.get(0).filter(|start| Some(*start) == tuple.peak().get(0))
    });
    starts.filter(|start| *start != F2Dot14::ZERO).collect()
}

#[test]
fn the_shape_is_right_on_both_sides_of_a_switch() {
    let run = cases(&[], 0);
    for name in ["joining", "drifting"] {
        let (switches, id) = (switches(&run.after, name), run.after.id(name));
        assert!(!switches.is_empty(), "{name}");
        for bits in switches.iter().flat_map(|at| at.to_bits() - 1..=at.to_bits() + 1) {
            let at = [F2Dot14::from_bits(bits), F2Dot14::ZERO];
            let (old, new) = (outline_at(&run.before, id, &at), outline_at(&run.after, id, &at));
            let wrong = oracle::wrong_fill(&[&old], |old| old[0] != 0, &new, TOLERANCE);
            assert_eq!(
                (wrong, oracle::thick_overlap(&new, Some(&new), 0.5)),
                (None, None),
                "{at:?}"
            );
        }
    }
}

#[test]
fn a_glyph_that_is_left_keeps_its_outline_and_is_flagged_and_named() {
    let run = cases(&["--no-switching"], 1);
    let left = ["joining", "joining.dot", "drifting"];
    assert_eq!(run.with_status("left"), left);
    for name in left {
        assert!(is_flagged(&run.after, name) && !is_flagged(&run.before, name), "{name}");
        assert_eq!(deltas(&run.after, name), deltas(&run.before, name), "{name}");
    }
    assert!(simple(&run.after, "joining").points().eq(simple(&run.before, "joining").points()));
    assert!(run.glyph("joining.dot")["reason"].to_string().contains("uses 'joining'"));
    // The two shapes meet at a weight of 775.
    let weight = run.glyph("joining")["location"]["wght"].as_f64().unwrap();
    assert!((760.0..=900.0).contains(&weight), "{weight}");
    run.assert_varies_alike(TOLERANCE, |name| !left.contains(&name));

    let again = run.sandbox.run(&["font", "--no-switching"]).exits(1);
    again.says("joining at wght=").says("left as it was: its contours join or part");
    assert!(run.sandbox.read("font") == run.after.file);
    assert_eq!(Outcome::of(run.after.file, &["--check"], 1).with_status("overlapping"), left);
}

#[test]
fn a_wider_tolerance_takes_fewer_bytes_and_is_kept() {
    let (fine, coarse) = (cases(&[], 0), cases(&["--tolerance", "12"], 0));
    assert!(deltas(&coarse.after, "tilting").len() < deltas(&fine.after, "tilting").len());
    coarse.assert_sound_everywhere(12.0);
}

#[test]
fn options_that_deltas_cannot_keep_are_refused() {
    let sandbox = Sandbox::with("binary/variable/cases.ttf");
    sandbox.run(&["cases.ttf", "--tolerance", "0.5"]).exits(2).says("at least 1.5");
    sandbox.run(&["cases.ttf", "--grid", "10"]).exits(2).says("--tolerance");
    assert!(sandbox.read("cases.ttf") == fixture("variable/cases.ttf"));
}

#[test]
fn the_growth_is_in_the_summary_and_the_json() {
    let run = cases(&[], 0);
    let (before, after) = (run.before.file.len(), run.after.file.len());
    assert_eq!(run.report["sizes"], json!({"before": before, "after": after}));
    let share = 100.0 * (after as f64 / before as f64 - 1.0);
    let summary = format!("{before} B -> {after} B ({share:+.1}%)");
    Sandbox::with("binary/variable/cases.ttf").run(&["cases.ttf"]).exits(0).says(&summary);
}

#[test]
fn the_bytes_are_the_same_for_any_thread_count_and_in_memory() {
    let file = fixture("variable/cases.ttf");
    let (report, bytes) = memory::process_binary("font", file, None, &Options::default()).unwrap();
    let bytes = bytes.unwrap();
    assert_eq!(report.sizes.unwrap()[1], bytes.len() as u64);
    assert!(["1", "5"].iter().all(|jobs| cases(&["--jobs", jobs], 0).after.file == bytes));
    assert_eq!(memory::process_binary("font", bytes, None, &Options::default()).unwrap().1, None);
}

#[test]
fn the_proof_draws_a_glyph_before_and_after_at_the_location_that_it_names() {
    let run = cases(&["--report", "proof.html"], 0);
    let page = run.sandbox.text("proof.html");
    let lines = page.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let cards = BTreeMap::from_iter(
        lines.filter_map(|card| Some((card["name"].as_str()?.to_owned(), card))),
    );
    // Its crossings are exact at the masters, so the worst location is between them.
    let weight = run.glyph("tilting")["location"]["wght"].as_f64().unwrap();
    assert!(400.0 < weight && weight < 900.0, "{weight}");
    assert_eq!(cards["tilting"]["label"], format!("tilting at wght={weight}"));
    let at = run.before.tables().axes().location([("wght", weight as f32)]);
    let drawn = outline_at(&run.before, run.before.id("tilting"), at.coords());
    for (side, contours) in [("before", 2), ("after", 1)] {
        let data = cards["tilting"][side].as_str().unwrap();
        assert_eq!(data.matches('m').count(), contours);
        // Each point is relative to the one before, even after a contour has closed.
        let width =
            kurbo::BezPath::from_svg(&data.replace('z', "")).unwrap().bounding_box().width();
        assert!((width - drawn.bounding_box().width()).abs() < 0.5, "{side}: {width}");
    }
}

#[test]
fn damaged_deltas_are_never_rewritten() {
    let font = Font::new(fixture("variable/cases.ttf"));
    let damaged = |offset: usize, value: u16| {
        let (mut gvar, own) = (font.table(b"gvar").unwrap().to_vec(), deltas(&font, "discs"));
        let at = gvar.windows(own.len()).position(|bytes| bytes == own).unwrap();
        gvar[at + offset..][..2].copy_from_slice(&value.to_be_bytes());
        font.with_tables(&[(b"gvar", &gvar)])
    };
    // More regions than there are, and data of the first that is too long or too short.
    for (offset, value) in [(0, 0x8FFF), (4, 0x7FFF), (4, 2)] {
        let run = Outcome::of(damaged(offset, value), &["--glyphs", "discs,cross"], 1);
        assert!(run.glyph("discs")["reason"].to_string().contains("gvar"), "{offset}");
        assert_eq!(run.with_status("changed"), ["cross"]);
        assert_eq!(deltas(&run.after, "discs"), deltas(&run.before, "discs"));
    }
    // The deltas start outside the glyph's data.
    let sandbox = Sandbox::new();
    sandbox.write("font", damaged(2, 0x7FFF));
    sandbox.run(&["font"]).exits(2).says("'discs'").says("gvar");
}
