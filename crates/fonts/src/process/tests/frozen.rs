//! Glyphs that may not change keep their shape.

use super::*;

/// Cleaning `base` turns its small contour around, which `user` needs as a counter. Cleaning
/// `harmless` does not disturb `user`.
fn cut_out(user: &str) -> Font {
    let [first, second] = pair();
    let parts = [("slab", at(0, 0)), ("base", at(0, 0)), ("harmless", at(0, 900))];
    Font::new(SOURCE)
        .with("base", &[first, second, reversed(rectangle(300, 0, 320, 20))], &[])
        .with("slab", &[rectangle(280, -20, 340, 40)], &[])
        .with("harmless", &pair(), &[])
        .with("other", &[], &[("base", at(0, 0))])
        .with(user, &[], &parts)
}

#[track_caller]
fn assert_base_is_left(run: &Run, reason: &str) {
    assert_cause(run.status("base"), Status::Left, reason);
    assert_eq!(run.edit("base"), None);
    assert_eq!(run.status("harmless"), Status::Changed);
}

#[test]
fn an_excluded_user_keeps_its_base() {
    let run = cut_out("user").run(&Options { exclude: vec!["user".into()], ..Options::default() });
    assert_base_is_left(&run, "'user', which is not selected");
    assert_eq!(run.status("other"), Status::Decomposed);
}

#[test]
fn an_unsupported_user_keeps_its_base() {
    let run = cut_out("user").in_role(Role::Unsupported("it has a stroke".into())).remove();
    assert_base_is_left(&run, "'user', which cannot be changed");
}

#[test]
fn a_user_that_cannot_be_stored_keeps_its_base() {
    let run = cut_out(UNSTORABLE).remove();
    assert_base_is_left(&run, UNSTORABLE);
    assert_cause(run.status(UNSTORABLE), Status::Left, "no room");
}

#[test]
fn kept_components_keep_their_base() {
    let run = cut_out("user").run(&keeping());
    assert_base_is_left(&run, "'user', whose components are to be kept");
    assert_eq!(run.processed.changes.len(), 1);
}

#[test]
fn a_helper_does_not_hold_a_base_back_but_its_user_draws_the_same() {
    let font = cut_out("_part").in_role(Role::Helper).with("a", &[], &[("_part", at(0, 0))]);
    let run = font.remove();
    assert_eq!(run.status("base"), Status::Changed);
    assert_eq!(run.area("a"), 2.0 * 17_500.0 + 3_600.0 - 400.0);
}

#[test]
fn overlaps_between_kept_components_are_no_failure() {
    let font = Font::new(SOURCE)
        .with("block", &[square()], &[])
        .with("two", &[], &[("block", at(0, 0)), ("block", at(50, 50))])
        .with("nested", &[], &[("two", at(0, 0))])
        .with("mixed", &pair(), &[("block", at(120, 120))]);
    let check = Options { mode: Mode::Check, ..keeping() };
    assert_eq!(font.run(&check).status("mixed"), Status::Overlapping);

    let run = font.run(&keeping());
    assert_eq!(run.status("two"), Status::KeptComponents);
    assert_eq!((run.status("mixed"), run.area("mixed")), (Status::Changed, 17_500.0));
    assert_eq!(run.glyph("mixed").components.len(), 1);
    let checked = run.after.run(&check);
    for name in ["two", "nested", "mixed"] {
        assert_eq!(checked.status(name), Status::KeptComponents);
    }
}

#[test]
fn contours_that_only_merge_with_a_kept_component_are_left() {
    let run = Font::new(SOURCE)
        .with("slab", &[rectangle(-50, -50, 250, 250)], &[])
        .with("a", &pair().map(reversed), &[("slab", at(0, 0))])
        .run(&keeping());
    assert_cause(run.status("a"), Status::Left, "to be kept");
}

#[test]
fn an_overlap_in_a_base_that_may_not_change_is_reported_as_kept() {
    for (role, exclude) in [(Role::Helper, vec![]), (Role::Editable, vec!["base".to_owned()])] {
        let font = Font::new(SOURCE).with("base", &pair(), &[]).in_role(role);
        let font = font.with("a", &[], &[("base", at(0, 0))]);
        for mode in [Mode::Check, Mode::Remove] {
            let run = font.run(&Options { mode, exclude: exclude.clone(), ..keeping() });
            assert_eq!(run.status("a"), Status::KeptComponents);
            assert!(run.processed.changes.is_empty());
        }
    }
}
