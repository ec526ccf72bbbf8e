//! What removal takes besides overlaps, and the directions that nesting asks for.

use overlap_core::kurbo::BezPath;
use overlap_core::{Losses, Options, correct_directions, foresee, remove_overlaps};

const STEM: &str = "M100 0 H200 V600 H100 Z";
const RING: &str = "M0 0 H500 V500 H0 Z M100 100 V400 H400 V100 Z";

fn glyph() -> Options {
    Options::default().in_font_units()
}

fn path(parts: &[&str]) -> BezPath {
    BezPath::from_svg(&parts.join(" ")).unwrap()
}

/// Also asserts that removal tells the same.
fn losses(parts: &[&str]) -> Losses {
    let (overlaps, losses) = foresee(&path(parts), &glyph()).unwrap();
    assert!(!overlaps.is_empty());
    assert_eq!(remove_overlaps(&path(parts), &Options::default()).unwrap().losses, losses);
    losses
}

fn strokes(parts: &[&str]) -> Vec<i32> {
    losses(parts).strokes.iter().map(|stroke| stroke.length.round() as i32).collect()
}

fn holes(parts: &[&str]) -> Vec<i32> {
    losses(parts).holes.iter().map(|hole| hole.area.round() as i32).collect()
}

fn reversals(parts: &[&str]) -> Vec<usize> {
    let corrections = correct_directions(&path(parts), &glyph()).unwrap().into_iter();
    corrections.filter(|correction| correction.reverse).map(|found| found.contour).collect()
}

#[test]
fn what_is_drawn_there_and_back_is_a_stroke() {
    assert_eq!(strokes(&[STEM, "M300 0 V250 Z"]), [250]);
    assert_eq!(strokes(&[STEM, "M100 300 H200 Z"]), [100], "buried");
    assert_eq!(strokes(&["M0 0 H100 V50 H30 V20 V50 H100 V100 H0 Z"]), [100], "a bent spike");
    assert_eq!(strokes(&["M30 50 H100 V100 H0 V0 H100 V50 Z"]), [70], "from its tip");
    assert_eq!(strokes(&["M0 0 H9 V5 H50 V0 H59 V9 H50 V5 H9 V9 H0 Z"]), [41], "a bridge");
    assert_eq!(strokes(&[STEM, "M300 0 H310 V10 H300 Z M300 0 V10 H310 V0 Z"]), [40], "twins");
    assert!(losses(&["M0 0 Q50 90 100 0 Q50 90 0 0 Z"]).everything);
}

#[test]
fn seams_slits_and_notches_are_no_strokes() {
    assert_eq!(strokes(&[STEM, "M200 0 H300 V600 H200 Z"]), [0; 0]);
    assert_eq!(strokes(&["M0 0 H90 V90 H0 V40 H30 V60 H60 V30 H30 V40 H0 Z"]), [0; 0]);
    assert_eq!(strokes(&[STEM, "M100 100 V200 H150 V100 Z"]), [0; 0]);
}

#[test]
fn ink_that_cancels_is_a_hole() {
    let bar = "M0 250 V350 H300 V250 Z";
    assert_eq!(losses(&[STEM, bar]).holes[0].position.round(), (150.0, 300.0).into());
    assert_eq!(reversals(&[STEM, bar]), [5]);
    assert_eq!(holes(&[STEM, "M110 250 V350 H210 V250 Z"]), [9000], "mostly inside");
    assert_eq!(holes(&[RING, "M80 240 V260 H420 V240 Z"]), [400, 400], "across a counter");
    let looped = ["M100 0 H300 V440 L340 400 H60 L100 440 Z", "M0 380 H400 V600 H0 Z"];
    assert_eq!(holes(&looped), [800, 800]);
    assert!(correct_directions(&path(&looped), &glyph()).unwrap()[0].untwist);
}

#[test]
fn counters_are_no_holes_and_keep_their_direction() {
    for parts in [
        [RING, "M-50 240 H550 V260 H-50 Z"],
        [RING, "M20 240 H480 V260 H20 Z"],
        [RING, RING],
        ["M0 0 H500 V500 H0 Z M220 150 V350 H280 V150 Z", "M50 200 H450 V300 H50 Z"],
        [RING, "M50 50 H53 V53 H50 Z"],
        [RING, "M380 200 V300 H480 V200 Z"],
        ["M50 0 H400 V400 H50 Z M30 50 V350 H350 V50 Z", "M0 0 H60 V600 H0 Z"],
        ["M0 0 H400 V400 H0 Z", "M50 50 V350 H350 L402 200 L350 50 Z"],
    ] {
        // A dot that runs the other way, so that no shortcut applies.
        let parts = [parts[0], parts[1], "M900 0 V9 H909 V0 Z"];
        assert_eq!((holes(&parts), reversals(&parts)), (vec![], vec![]), "{parts:?}");
    }
}

#[test]
fn a_counter_that_runs_like_its_outer_contour_is_turned() {
    assert_eq!(reversals(&["M0 0 H500 V500 H0 Z M100 100 H400 V400 H100 Z"]), [5]);
    let mirrored_ring = "M150 100 V300 H350 V100 Z M220 150 H300 V250 H220 Z";
    assert_eq!(reversals(&[STEM, mirrored_ring]), [5, 10]);
}

#[test]
fn the_loops_of_an_eight_are_its_counters() {
    let edges_of_one_stroke = [
        "M0 100 C0 -130 400 -130 400 100 C400 300 100 350 100 500 C100 600 300 600 300 500 C300 350 0 300 0 100 Z",
        "M400 500 C400 730 0 730 0 500 C0 300 300 250 300 100 C300 0 100 0 100 100 C100 250 400 300 400 500 Z",
    ];
    let twisted_around_counters = [
        "M0 0 H400 V200 L0 400 V600 H400 V400 L0 200 Z",
        "M99 50 V150 H300 V50 Z M99 450 H300 V550 H99 Z",
    ];
    for parts in [edges_of_one_stroke, twisted_around_counters] {
        assert_eq!(holes(&parts), [0; 0]);
        assert_eq!(correct_directions(&path(&parts), &glyph()), Ok(vec![]));
    }
    let thin_stem = "M100 0 H120 V440 L160 400 H60 L100 440 Z";
    assert_eq!(holes(&[thin_stem, "M0 380 H400 V600 H0 Z"]), [800, 800]);
}

#[test]
fn a_spike_in_ink_is_told_from_a_stroke_of_its_own() {
    let is_buried_spike = |parts: &[&str]| losses(parts).strokes[0].buried_spike;
    assert!(is_buried_spike(&["M0 0 H100 V50 H30 H100 V100 H0 Z"]));
    assert!(!is_buried_spike(&["M0 0 H100 V50 H170 H100 V100 H0 Z"]));
    assert!(!is_buried_spike(&[STEM, "M120 300 H180 Z"]));
}
