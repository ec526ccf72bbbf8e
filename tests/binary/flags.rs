//! `--check --set-flags`.

use super::{Outcome, fixture};
use crate::common::Sandbox;

const CONFIRM: [&str; 2] = ["--check", "--set-flags"];

#[test]
fn the_check_fails_before_the_flags_are_set_and_passes_after() {
    for name in ["unusual/flagged.ttf", "variable.ttf", "shapes.ttf", "shapes.woff2", "shapes.ttc"]
    {
        let before = Outcome::of(fixture(name), &CONFIRM, 1);
        assert!(before.after.file == before.before.file, "{name}");
        let set = Outcome::of(fixture(name), &["--set-flags"], 0);
        let after = Outcome::of(set.after.file.clone(), &CONFIRM, 0);
        assert_eq!(after.with_status("flagged"), set.with_status("flagged"), "{name}");
    }
}

#[test]
fn a_missing_flag_and_a_needless_one_are_told_apart() {
    let run = Outcome::of(fixture("variable.ttf"), &CONFIRM, 1);
    for (name, reason) in [("heavy", "lacks"), ("clean", "no overlap"), ("apart", "no overlap")] {
        assert_eq!(run.glyph(name)["status"], "wrong-flag");
        assert!(run.glyph(name)["reason"].to_string().contains(reason), "{name}");
    }
    Outcome::of(fixture("shapes.ttf"), &["--check", "--set-flags", "--glyphs", "cross,ring"], 0);
}

#[test]
fn cff_has_none_to_confirm() {
    let sandbox = Sandbox::with("binary/shapes.otf");
    sandbox.run(&["shapes.otf", "--check", "--set-flags"]).exits(2).says("TrueType");
}
