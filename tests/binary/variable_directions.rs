//! Directions, fill rules and cancelling ink in a variable TrueType font.

use kurbo::{Point, Shape};
use skrifa::raw::types::F2Dot14;

use super::variable_font::{TOLERANCE, cases, is_composite, locations, outline_at};
use super::{Outcome, fixture};

#[test]
fn a_direction_holds_everywhere_and_rewinds_clean_glyphs() {
    for (direction, sign) in [("cw", -1.0), ("ccw", 1.0)] {
        let options = ["--direction", direction];
        cases(&["--check", "--glyphs", "dot,backward", "--direction", direction], 1);
        let run = cases(&options, 0);
        run.assert_varies_alike(TOLERANCE, |_| true);
        for location in locations(&run.after) {
            for id in run.after.ids().filter(|id| *id != run.after.id("space")) {
                let area = outline_at(&run.after, id, &location).area();
                assert!(sign * area > 0.0, "{direction}: {id} at {location:?}");
            }
        }
        let again = Outcome::of(run.after.file, &options, 0);
        assert!(again.after.file == again.before.file, "{direction}");
    }
}

#[test]
fn a_direction_does_not_make_a_mirrored_user_hold_its_base_back() {
    for more in [&["--glyphs", "cross"][..], &["--glyphs", "cross*", "--keep-components"]] {
        let run = cases(&[&["--direction", "cw"], more].concat(), 0);
        assert_eq!(run.with_status("changed"), ["cross"]);
        run.assert_untouched(&["cross.small"]);
    }
}

#[test]
fn a_glyph_is_not_emptied() {
    let run = cases(&["--fill-rule", "positive", "--glyphs", "discs"], 1);
    assert!(run.glyph("discs")["reason"].to_string().contains("lose all its ink"));
    run.assert_varies_alike(0.01, |_| false);
}

/// Each glyph, and a point at which its ink cancels in the heaviest weight.
const HOLES: [(&str, (f64, f64)); 4] = [
    ("against", (250.0, 250.0)),
    ("against.dot", (250.0, 250.0)),
    ("twisted", (410.0, 410.0)),
    ("mirrored", (75.0, 75.0)),
];

fn is_ink_in_bold(run: &Outcome, name: &str, point: (f64, f64)) -> bool {
    let outline = outline_at(&run.after, run.after.id(name), &[F2Dot14::ONE]);
    outline.winding(Point::from(point)) != 0
}

#[test]
fn a_hole_where_ink_cancels_stays_with_a_warning() {
    let run = Outcome::of(fixture("variable/directions.ttf"), &["--exclude", "leaving"], 0);
    for (name, point) in HOLES {
        assert!(run.glyph(name)["warnings"].to_string().contains("--fix-directions"), "{name}");
        assert!(!is_ink_in_bold(&run, name, point), "{name}");
    }
    run.assert_varies_alike(TOLERANCE, |name| name != "leaving");
}

#[test]
fn fixing_directions_fills_it_in_every_weight() {
    let options = ["--fix-directions", "--exclude", "leaving"];
    let run = Outcome::of(fixture("variable/directions.ttf"), &options, 0);
    for (name, point) in HOLES {
        assert!(is_ink_in_bold(&run, name, point), "{name}");
        assert!(!run.glyph(name)["warnings"].to_string().contains("cancels"), "{name}");
    }
    assert!(is_composite(&run.after, "against.dot") && !is_composite(&run.after, "mirrored"));
    let halfway = outline_at(&run.after, run.after.id("against"), &[F2Dot14::from_f32(0.5)]);
    assert_eq!(halfway.area().abs(), 500.0 * 100.0 + 120.0 * 400.0);
    let again = Outcome::of(run.after.file, &options, 0);
    assert!(again.after.file == again.before.file);
}

#[test]
fn a_counter_that_breaks_through_its_wall_is_not_turned() {
    let options = ["--fix-directions", "--glyphs", "leaving", "--exit-zero"];
    let run = Outcome::of(fixture("variable/directions.ttf"), &options, 0);
    run.assert_varies_alike(TOLERANCE, |_| false);
}

#[test]
fn a_stroke_of_no_width_goes_with_a_warning() {
    let run = cases(&["--glyphs", "spike,lost"], 0);
    assert!(run.glyph("spike")["warnings"].to_string().contains("deletes a stroke"));
}
