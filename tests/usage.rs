//! Arguments and exit statuses.

use crate::common::Sandbox;

#[test]
fn help_and_version_succeed() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--help"]).exits(0).says("--check");
    sandbox.run(&["--version"]).exits(0).says(env!("CARGO_PKG_VERSION"));
}

#[test]
fn bad_usage_exits_2() {
    let sandbox = Sandbox::new();
    sandbox.run(&[]).exits(2).says("Usage");
    sandbox.run(&["a.ufo", "--check", "-o", "b.ufo"]).exits(2).says("cannot be used with");
    sandbox.run(&["a.ufo", "--glyphs", ""]).exits(2).says("a name is empty");
    sandbox.run(&["a.ufo", "-j", "0"]).exits(2).says("--jobs");
    for grid in ["0", "-1", "nan", "inf"] {
        sandbox.run(&["a.ufo", "--grid", grid]).exits(2).says("the grid must be a positive number");
    }
}

#[test]
fn what_is_not_a_font_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("folder/notes.txt", "not a font");
    sandbox.run(&["missing.ufo"]).exits(2).says("missing.ufo: cannot read");
    sandbox.run(&["folder"]).exits(2).says("folder: this folder is neither");
    sandbox.run(&["folder/notes.txt"]).exits(2).says("notes.txt: not a UFO");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Sandbox::new().run(&["--completions", shell]).exits(0).says("keep-components");
    }
}
