//! A bad glyph is named, with the cause, and the others go on.

use super::*;
use crate::model::limits::COMPONENT_DEPTH;
use crate::process::remover::{Failure, call};

fn font() -> Font {
    Font::new(SOURCE).with("good", &pair(), &[])
}

#[track_caller]
fn assert_unreadable(font: &Font, faults: &[(&str, &str)]) {
    for (options, good) in
        [(Options::default(), Status::Changed), (checking(), Status::Overlapping)]
    {
        let run = font.run(&options);
        assert_eq!(run.status("good"), good);
        for (name, words) in faults {
            assert_cause(run.status(name), Status::Unreadable, words);
            assert_eq!(run.edit(name), None);
        }
    }
}

#[test]
fn a_missing_component() {
    let font = font().with("a", &pair(), &[("ghost", at(0, 0))]).with("b", &[], &[("a", at(0, 0))]);
    assert_unreadable(
        &font,
        &[("a", "'ghost' is missing"), ("b", "uses 'a': its component 'ghost'")],
    );
}

#[test]
fn circular_components() {
    let mut font = font()
        .with("a", &[], &[("later", at(0, 0))])
        .with("b", &[], &[("a", at(0, 0))])
        .with("user", &[], &[("b", at(0, 0)), ("good", at(0, 0))])
        .with("self", &[], &[("later", at(0, 0))]);
    font.glyphs[1].1.components[0].base = Ok(2);
    font.glyphs[4].1.components[0].base = Ok(4);
    assert_unreadable(&font, &["a", "b", "user", "self"].map(|name| (name, "circular")));
}

#[test]
fn bad_coordinates() {
    let font = font()
        .with("nan", &[contour("0,0l NaN,0l 9,9l")], &[])
        .with("open", &[contour("0,0m inf,0l")], &[])
        .with("far", &[contour("0,0l 1e30,0l 9,9l")], &[])
        .with("user", &[], &[("nan", at(0, 0))])
        .with("skewed", &[], &[("good", Affine::scale(f64::NAN))])
        .with("vast", &[], &[("good", Affine::scale(1e6))]);
    let faults = [
        ("nan", "NaN"),
        ("open", "inf"),
        ("far", "1e30"),
        ("user", "uses 'nan'"),
        ("skewed", "transform"),
        ("vast", "beyond the limit"),
    ];
    assert_unreadable(&font, &faults);
}

#[test]
fn malformed_contours() {
    let font = font().with("line", &[contour("0,0l 9,0l 9,9o")], &[]).with(
        "move",
        &[contour("0,0l 9,0m 9,9l")],
        &[],
    );
    assert_unreadable(&font, &[("line", "(0, 0) ends a line"), ("move", "(9, 0) is a move")]);
}

/// Glyph `n` holds `copies` of glyph `n - 1`, and glyph 0 is empty.
fn tower(levels: usize, copies: usize) -> Font {
    let mut font = font().with("0", &[], &[]);
    for level in 1..=levels {
        let components = vec![Component { base: Ok(level), transform: Affine::IDENTITY }; copies];
        let glyph = Glyph { contours: Vec::new(), components };
        font.glyphs.push((level.to_string(), glyph, Role::Editable));
    }
    font
}

#[test]
fn components_that_nest_too_deep() {
    let font = tower(20_000, 1);
    assert_unreadable(&font, &[("65", "deeper than the limit of 64"), ("20000", "uses '65'")]);
    assert_eq!(font.remove().status(&COMPONENT_DEPTH.to_string()), Status::Clean);
}

#[test]
fn a_component_bomb_is_counted_and_not_expanded() {
    assert_unreadable(&tower(40, 100), &[("3", "500000 segments"), ("40", "500000 segments")]);
}

#[test]
fn a_pile_of_components_past_the_work_limit_does_not_hold_its_base_back() {
    let run = font().with("pile", &[], &[("good", at(0, 0)); 5_000]).remove();
    assert_cause(run.status("pile"), Status::Left, "work limit is 1000000 meetings");
    assert_eq!(run.status("good"), Status::Changed);
}

#[test]
fn an_unsupported_glyph_and_its_users_are_unchecked() {
    let font = font().in_role(Role::Unsupported("it has a stroke".into()));
    let run = font.with("user", &pair(), &[("good", at(0, 0))]).remove();
    assert!(run.processed.changes.is_empty());
    for name in ["good", "user"] {
        assert_cause(run.status(name), Status::Unchecked, "it has a stroke");
    }
}

#[test]
fn a_panic_in_the_engine_leaves_one_glyph() {
    let result: Result<(), Failure> = call(|| panic!("out of {}", "order"));
    assert_cause(result.unwrap_err().into(), Status::Left, "out of order");
}
