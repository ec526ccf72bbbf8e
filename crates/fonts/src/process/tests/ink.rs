//! Glyphs whose result draws nothing.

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
fn what_shows_nothing_still_goes() {
    let font = Font::new(SOURCE)
        .with("stray", &[contour("0,0l 100,100l")], &[])
        .with("cancelled", &[square(), reversed(square())], &[])
        .with("speck", &[rectangle(0, 0, 1, 1), rectangle(0, 0, 1, 1)].map(reversed), &[]);
    for options in [reading(FillRule::Positive), coarse()] {
        let run = font.run(&options);
        for name in ["stray", "cancelled", "speck"] {
            assert_eq!((run.status(name), run.points(name)), (Status::Changed, vec![]), "{name}");
        }
    }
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
