//! The check and the flags on variable fonts.

use serde_json::json;

use super::variable_font::is_flagged;
use super::{Outcome, fixture};
use crate::common::Sandbox;

const OVERLAPPING: [&str; 6] = ["always", "heavy", "corner", "passing", "drifting", "user"];

#[test]
fn the_check_finds_overlaps_at_peaks_at_corners_and_between() {
    for name in ["variable.ttf", "variable.otf"] {
        let run = Outcome::of(fixture(name), &["--check"], 1);
        assert_eq!(run.glyph("heavy")["location"], json!({"wght": 900.0}));
        assert_eq!(run.glyph("corner")["location"], json!({"wght": 900.0, "wdth": 200.0}));
        // A quarter of the way in normalized coordinates, which `avar` puts halfway.
        assert_eq!(run.glyph("passing")["location"], json!({"wght": 650.0}));
        assert!(run.glyph(".notdef").is_null());
    }
}

#[test]
fn the_check_follows_components_and_the_selection() {
    let run = Outcome::of(fixture("variable.ttf"), &["--check"], 1);
    assert_eq!(run.with_status("overlapping"), OVERLAPPING);
    assert_eq!(run.glyph("always")["location"], json!({}));
    assert_eq!(run.glyph("drifting")["location"], json!({"wdth": 200.0}));
    assert_eq!(run.glyph("drifting")["findings"][0]["components"], true);
    Outcome::of(fixture("variable.ttf"), &["--check", "--glyphs", "clean,apart"], 0);
}

#[test]
fn flags_go_on_exactly_the_glyphs_that_overlap_somewhere() {
    let run = Outcome::of(fixture("variable.ttf"), &["--set-flags"], 0);
    assert_eq!(run.with_status("flagged"), OVERLAPPING);
    assert!(OVERLAPPING.iter().all(|name| is_flagged(&run.after, name)));
    for name in ["clean", "apart"] {
        assert!(is_flagged(&run.before, name) && !is_flagged(&run.after, name), "{name}");
    }
    run.after.assert_checksums();
    assert!(run.before.ids().all(|id| run.after.outline(id) == run.before.outline(id)));
    for tag in [b"gvar", b"hmtx", b"hhea", b"maxp"] {
        assert_eq!(run.after.table(tag), run.before.table(tag));
    }
    let again = Outcome::of(run.after.file, &["--set-flags"], 0);
    assert!(again.after.file == again.before.file);
}

#[test]
fn the_flag_goes_on_the_first_point_alone() {
    let run = Outcome::of(fixture("variable.ttf"), &["--set-flags"], 0);
    let flags = |font| super::truetype::simple(font, "always").glyph_data()[..3].to_vec();
    assert_eq!(flags(&run.before)[..2], [0x3F, 2]);
    assert_eq!(flags(&run.after), [0x77, 0x3F, 1]);
}

#[test]
fn flags_on_a_static_font_keep_instructions_and_skip_excluded_glyphs() {
    let run = Outcome::of(fixture("shapes.ttf"), &["--set-flags", "--exclude", "buried"], 0);
    let flagged = ["discs", "ring.bar", "buried", "ring"].map(|name| is_flagged(&run.after, name));
    assert_eq!(flagged, [true, true, false, false]);
    for id in ["cross", "cross.dot"].map(|name| run.before.id(name)) {
        assert_eq!(run.after.record(id), run.before.record(id));
    }
}

#[test]
fn cff_has_no_flags() {
    Sandbox::with("binary/shapes.otf")
        .run(&["shapes.otf", "--set-flags"])
        .exits(2)
        .says("TrueType");
}
