//! Glyphs that draw nothing, and results that would lose ink.

use super::*;
use crate::FillRule;

fn reading(fill_rule: FillRule) -> Options {
    Options { fill_rule, ..Options::default() }
}

fn coarse() -> Options {
    Options { grid: Some(400.0), ..Options::default() }
}

#[test]
fn neither_the_positive_rule_nor_a_grid_empties_a_glyph() {
    for conventions in [SOURCE, TRUETYPE] {
        let font = Font::new(conventions)
            .with("pair", &pair().map(reversed), &[])
            .with("block", &[reversed(square())], &[])
            .with("user", &[], &[("pair", at(0, 0))])
            .with("two", &[], &[("block", at(0, 0)), ("block", at(50, 50))]);
        for (options, cause) in
            [(reading(FillRule::Positive), "runs clockwise"), (coarse(), "grid of 400")]
        {
            let run = font.run(&options);
            assert!(run.processed.changes.is_empty());
            for name in ["pair", "user", "two"] {
                assert_cause(run.status(name), Status::Left, cause);
            }
        }
    }
}

#[test]
fn a_glyph_without_ink_is_clean() {
    let font = Font::new(SOURCE)
        .with("stray", &[contour("0,0l 100,100l")], &[])
        .with("cancelled", &[square(), reversed(square())], &[])
        .with("user", &[], &[("cancelled", at(0, 0)), ("cancelled", at(50, 50))]);
    for options in [Options::default(), checking(), reading(FillRule::Positive), coarse()] {
        assert_eq!(font.run(&options).processed.reports, []);
    }
}

#[test]
fn a_speck_is_judged_at_the_size_at_which_it_is_drawn() {
    let specked = [square(), contour("200,0l 200.1,0l")];
    let font = Font::new(SOURCE).with("a", &specked, &[]).with(PAINTED, &specked, &[]);
    let run = font.with("large", &[], &[("a", Affine::scale(20.0))]).run(&checking());
    let statuses = ["a", PAINTED, "large"].map(|name| run.status(name));
    assert_eq!(statuses, [Status::Clean, Status::Overlapping, Status::Overlapping]);
    let one_step = Font::new(TRUETYPE).with("a", &[square(), contour("200,0l 201,0l")], &[]);
    assert_eq!(one_step.run(&checking()).status("a"), Status::Clean);
}

#[test]
fn a_font_that_says_it_is_stroked_is_refused_unless_glyphs_are_named() {
    let font = Font { says_stroked: true, ..Font::new(SOURCE).with("a", &pair(), &[]) };
    let refusal = process(&font, &Options::default(), &()).err().unwrap();
    assert!(refusal.0.contains("its PaintType is 2"));
    assert_eq!(font.run(&only("a")).status("a"), Status::Changed);
}

#[test]
fn rounding_is_guarded_in_a_painted_composite_and_a_small_em() {
    let x = [contour("0,0l 30,41l 35,41l 5,0l"), contour("29,0l 0,41l 5,41l 34,0l")];
    let font = Font::new(TRUETYPE).with("x", &x, &[]).with("exact", &pair(), &[]);
    let run = font.clone().with(PAINTED, &[], &[("x", at(0, 0))]).remove();
    assert_cause(run.status(PAINTED), Status::Left, "20 times");
    assert_cause(run.status("x"), Status::Left, "would alter the shape of 'painted'");
    let run = font.clone().with(PAINTED, &[], &[("exact", at(0, 0))]).remove();
    assert_eq!(run.status(PAINTED), Status::FixedInBase);

    let conventions = Conventions { units_per_em: 16.0, ..TRUETYPE };
    let run = Font { conventions, ..font }.with("user", &[], &[("x", at(0, 0))]).remove();
    assert_cause(run.status("x"), Status::Left, "0.01 em");
    assert_cause(run.status("user"), Status::Left, "0.01 em");
    assert_eq!(run.status("exact"), Status::Changed);
}

#[test]
fn the_even_odd_rule_may_empty_a_glyph() {
    let twice = Font::new(SOURCE).with("a", &[square(), square()], &[]);
    assert_eq!(twice.run(&reading(FillRule::EvenOdd)).points("a"), []);
}

#[test]
fn own_contours_may_all_go_if_a_component_still_draws() {
    let run = Font::new(SOURCE)
        .with("block", &[square()], &[])
        .with("a", &[reversed(square())], &[("block", at(200, 0))])
        .run(&reading(FillRule::Positive));
    assert_eq!((run.status("a"), run.points("a")), (Status::Changed, vec![]));
}
