//! Which components stay components.

use super::*;
use crate::process::inspect;
use crate::{Direction, FillRule};

fn blocks(conventions: Conventions) -> Font {
    Font::new(conventions).with("block", &[square()], &[]).with("pair", &pair(), &[])
}

#[test]
fn an_overlap_inside_a_base_is_fixed_there() {
    let font = blocks(SOURCE).with("a", &[], &[("pair", at(0, 0)), ("block", at(0, 300))]);
    let run = font.with("nested", &[], &[("a", at(7, 7))]).remove();
    assert_eq!(run.status("pair"), Status::Changed);
    for name in ["a", "nested"] {
        assert_eq!((run.status(name), run.edit(name)), (Status::FixedInBase, None));
        assert!(run.report(name).unwrap().findings.iter().all(|finding| finding.components));
    }
}

#[test]
fn only_the_components_that_take_part_are_decomposed() {
    let parts = [("block", at(0, 0)), ("pair", at(0, 500)), ("block", at(50, 50))];
    let run = blocks(SOURCE).with("a", &[], &parts).remove();
    assert_eq!(run.status("a"), Status::Decomposed);
    assert_eq!(run.edit("a").unwrap().decomposed, [0, 2]);
    assert_eq!(run.area("a"), 17_500.0);
    assert_eq!(run.processed.changes.iter().map(|c| c.depth).collect::<Vec<_>>(), [0, 1]);

    let run = blocks(TRUETYPE).with("a", &[], &parts).remove();
    assert_eq!(run.edit("a").unwrap().decomposed, [0, 1, 2]);
    assert_eq!(run.area("a"), 35_000.0);
}

#[test]
fn own_contours_merge_without_decomposing() {
    let run = blocks(SOURCE).with("a", &pair(), &[("block", at(0, 500))]).remove();
    assert_eq!(run.status("a"), Status::Changed);
    assert_eq!((run.glyph("a").components.len(), run.area("a")), (1, 17_500.0));
}

#[test]
fn points_from_a_component_have_no_source() {
    let run = blocks(SOURCE).with("a", &[square()], &[("block", at(50, 50))]).remove();
    let points = &run.edit("a").unwrap().contours[0].points;
    let sources: Vec<_> = points.iter().filter_map(|point| point.source).collect();
    assert_eq!(sources, [(0, 0), (0, 1), (0, 3)]);
}

#[test]
fn overlapping_counters_take_the_component_around_them_along() {
    let counters = pair().map(reversed);
    let font = blocks(SOURCE).with("slab", &[rectangle(-50, -50, 250, 250)], &[]);
    let run = font.with("a", &counters, &[("block", at(900, 0)), ("slab", at(0, 0))]).remove();
    assert_eq!(run.edit("a").unwrap().decomposed, [1]);
    // Where both counters lie, the winding is -1: ink.
    assert_eq!(run.area("a"), 90_000.0 - 15_000.0);
}

#[test]
fn a_cut_out_whose_base_is_rewound_is_decomposed() {
    // The small contour runs against most of the ink, so cleaning the base turns it around.
    let [first, second] = pair();
    let font = blocks(SOURCE)
        .with("base", &[first, second, reversed(rectangle(300, 0, 320, 20))], &[])
        .with("slab", &[rectangle(280, -20, 340, 40)], &[])
        .with("a", &[], &[("block", at(0, 900)), ("slab", at(0, 0)), ("base", at(0, 0))]);
    let run = font.remove();
    assert_eq!(run.edit("a").unwrap().decomposed, [1, 2]);
    assert_eq!(run.area("a"), 17_500.0 + 3_600.0 - 400.0);
}

#[test]
fn a_mirrored_component_is_reversed_only_in_a_source() {
    let parts = [("block", at(0, 0)), ("block", at(150, 50) * Affine::FLIP_X)];
    assert_eq!(blocks(SOURCE).with("a", &[], &parts).remove().area("a"), 17_500.0);
    assert_eq!(blocks(TRUETYPE).with("a", &[], &parts).remove().area("a").abs(), 15_000.0);
}

#[test]
fn magnified_rounding_is_not_passed_on() {
    let wedge = contour("0,50l 200,57l 200,150l");
    let run = Font::new(TRUETYPE)
        .with("base", &[square(), wedge], &[])
        .with("small", &[], &[("base", Affine::scale(0.5))])
        .with("large", &[], &[("base", Affine::scale(20.0))])
        .remove();
    assert_eq!(run.status("small"), Status::FixedInBase);
    assert_eq!(run.status("large"), Status::Decomposed);
    assert!(run.points("large").contains(&contour("2000,1070l").points[0]));
}

#[test]
fn transformed_points_land_on_the_grid() {
    let turned = at(60, 10) * Affine::rotate(0.3);
    let off_grid = contour("0.00001,0l 100,0l 100,100l 0,100l");
    for own in [square(), off_grid] {
        let run =
            blocks(SOURCE).with("a", std::slice::from_ref(&own), &[("block", turned)]).remove();
        let points = run.points("a");
        assert_eq!(points[0], own.points[0]);
        for value in points[1..].iter().flat_map(|point| [point.x, point.y]) {
            assert_eq!(format!("{value:.3}").parse(), Ok(value));
        }
    }
}

#[test]
fn a_base_that_stays_is_merged_in_its_users() {
    let font = blocks(SOURCE).with("a", &[], &[("block", at(0, 500)), ("pair", at(0, 0))]);
    let run = font.run(&only("a"));
    assert_eq!((run.edit("pair"), run.report("pair")), (None, None));
    assert_eq!(run.edit("a").unwrap().decomposed, [1]);

    let font = Font::new(SOURCE).with("_part", &pair(), &[]).in_role(Role::Helper);
    let run = font.with("a", &[], &[("_part", at(0, 0))]).remove();
    assert_eq!((run.processed.glyph_count, run.processed.changes.len()), (1, 1));
    assert_eq!(run.status("a"), Status::Decomposed);
}

#[test]
fn a_decomposed_component_brings_its_open_contours_but_not_its_anchors() {
    let base = [square(), contour("0,0m 10,10l"), contour("5,5m")];
    let font = Font::new(SOURCE).with("base", &base, &[]);
    let run = font.with("a", &[square()], &[("base", at(50, 50))]).remove();
    assert_eq!(run.glyph("a").contours[1..], [contour("50,50m 60,60l")]);
    assert_eq!(run.report("a").unwrap().warnings.len(), 1);
}

#[test]
fn rewinding_keeps_the_components_that_then_draw_right() {
    let options = Options { direction: Direction::Clockwise, ..Options::default() };
    let run = blocks(SOURCE)
        .with("apart", &[], &[("block", at(0, 0)), ("block", at(200, 0))])
        .with("holed", &[reversed(rectangle(10, 10, 20, 20))], &[("block", at(0, 0))])
        .run(&options);
    assert_eq!(run.area("block"), -10_000.0);
    assert_eq!(run.report("apart"), None);
    assert_eq!(run.area("holed"), -9_900.0);
}

#[test]
fn the_positive_rule_drops_what_runs_backwards() {
    let options = Options { fill_rule: FillRule::Positive, ..Options::default() };
    let run = Font::new(SOURCE)
        .with("dots", &[reversed(rectangle(10, 10, 20, 20)), rectangle(200, 0, 220, 20)], &[])
        .with("holed", &[square()], &[("dots", at(0, 0))])
        .run(&options);
    assert_eq!(run.glyph("dots").contours, [rectangle(200, 0, 220, 20)]);
    assert_eq!((run.status("holed"), run.area("holed")), (Status::Decomposed, 10_300.0));
}

#[test]
fn a_check_and_an_inspection_agree_and_change_nothing() {
    let font = blocks(SOURCE).with("a", &[], &[("block", at(0, 0)), ("block", at(50, 50))]);
    let options = Options { keep_drawings: true, ..checking() };
    let run = font.run(&options);
    assert!(run.processed.changes.is_empty());
    for name in ["pair", "a"] {
        let report = inspect(&font, font.index(name).unwrap(), &options);
        assert_eq!(run.report(name), Some(&report));
        assert_eq!(report.status, Status::Overlapping);
        let drawings = report.drawings.unwrap();
        assert_eq!((drawings.before.area(), drawings.after.unwrap().area()), (20_000.0, 17_500.0));
    }
    assert_eq!(inspect(&font, 0, &options).status, Status::Clean);
}
