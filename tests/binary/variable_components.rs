//! Removal from the composites of a variable TrueType font.

use skrifa::raw::tables::glyf::{Anchor, Glyph};

use super::variable_font::{TOLERANCE, cases, deltas, is_composite, is_flagged};

const FIXED_IN_BASE: [&str; 5] =
    ["cross.dot", "cross.dots", "cross.small", "joining.dot", "matched"];
const DECOMPOSED: [&str; 6] =
    ["tilting.large", "ring.bar", "ring.dots", "drifting", "lost", "cutout"];

#[test]
fn components_stay_unless_they_take_part_or_would_draw_otherwise() {
    let run = cases(&[], 0);
    assert_eq!(run.with_status("fixed-in-base"), FIXED_IN_BASE);
    assert_eq!(run.with_status("decomposed"), DECOMPOSED);
    for name in FIXED_IN_BASE.iter().chain(&["ring.dot"]) {
        assert!(is_composite(&run.after, name), "{name}");
        assert_eq!(deltas(&run.after, name), deltas(&run.before, name), "{name}");
    }
    assert!(!DECOMPOSED.iter().any(|name| is_composite(&run.after, name)));
}

#[test]
fn a_matched_point_that_survives_gets_its_new_number() {
    let run = cases(&[], 0);
    let Glyph::Composite(glyph) = run.after.glyph("matched") else { panic!("it is decomposed") };
    let anchor = glyph.components().last().unwrap().anchor;
    let Anchor::Point { base, component: 0 } = anchor else { panic!("{anchor:?}") };
    let point = super::truetype::simple(&run.after, "peg").points().nth(base.into()).unwrap();
    assert_eq!((point.x, point.y), (300, 500));
}

#[test]
fn a_user_that_is_not_selected_follows_its_base_if_it_draws_the_same() {
    let run = cases(&["--glyphs", "cross"], 0);
    assert_eq!(run.with_status("changed"), ["cross"]);
    assert!(is_composite(&run.after, "cross.dot"));
    run.assert_varies_alike(TOLERANCE, |name| name.starts_with("cross"));
}

#[test]
fn a_user_that_is_not_selected_holds_its_base_back_if_it_would_not() {
    for (base, user) in [("tilting", "tilting.large"), ("spike", "lost"), ("peg", "cutout")] {
        let run = cases(&["--glyphs", base], 1);
        let reason =
            format!("changing it would alter the shape of '{user}', which is not selected");
        assert_eq!(run.glyph(base)["reason"], reason);
        assert!(is_flagged(&run.after, base));
        run.assert_untouched(&[user]);
        run.assert_varies_alike(0.01, |_| false);
    }
}

#[test]
fn a_user_of_a_base_that_is_not_selected_is_decomposed() {
    let run = cases(&["--glyphs", "cross.*"], 0);
    assert_eq!(run.with_status("decomposed"), ["cross.dot", "cross.small"]);
    assert_eq!(run.with_status("fixed-in-base"), ["cross.dots"]);
    run.assert_untouched(&["cross"]);
    run.assert_varies_alike(TOLERANCE, |name| name.starts_with("cross."));
}

#[test]
fn components_that_are_to_be_kept_are_flagged_where_they_overlap() {
    let run = cases(&["--keep-components"], 1);
    assert_eq!(run.with_status("kept-components"), ["ring.bar", "ring.dots", "drifting"]);
    assert!(run.with_status("kept-components").iter().all(|name| is_flagged(&run.after, name)));
    assert!(DECOMPOSED.iter().all(|name| is_composite(&run.after, name)));
    assert!(run.glyph("tilting")["reason"].to_string().contains("whose components are to be kept"));
    run.assert_varies_alike(TOLERANCE, |name| name.starts_with("cross"));
    cases(&["--keep-components", "--glyphs", "ring*,cross*,drifting"], 0);
}
