//! Names and globs.

use std::path::Path;

use crate::Options;
use crate::process::{Selection, check_patterns};

const NAMES: [&str; 5] = ["a", "a.sc", "b.sc", "odd[", "[ab]"];

fn options(glyphs: &[&str], exclude: &[&str]) -> Options {
    let owned = |patterns: &[&str]| patterns.iter().map(|&pattern| pattern.to_owned()).collect();
    Options { glyphs: owned(glyphs), exclude: owned(exclude), ..Options::default() }
}

fn selected(options: &Options) -> Vec<&'static str> {
    NAMES.into_iter().filter(|name| Selection::new(options).includes(name)).collect()
}

#[test]
fn exclusion_wins() {
    assert_eq!(selected(&options(&[], &[])), NAMES);
    assert_eq!(selected(&options(&["*.sc", "a"], &["b*"])), ["a", "a.sc"]);
}

#[test]
fn a_pattern_is_also_a_plain_name() {
    assert_eq!(selected(&options(&["odd[", "[ab]"], &[])), ["a", "odd[", "[ab]"]);
}

#[test]
fn a_pattern_that_matches_nothing_is_refused() {
    let check = |options| check_patterns(Path::new("f.ufo"), NAMES.into_iter(), &options);
    assert!(check(options(&["odd[", "?.sc"], &["a"])).is_ok());
    let error = check(options(&["A", "a"], &["*.alt"])).unwrap_err();
    assert_eq!(error.to_string(), "f.ufo: no glyph matches 'A', '*.alt'");
}
