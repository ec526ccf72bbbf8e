//! What only Windows does: files that are open elsewhere, names without case, and wildcards.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::process::Stdio;
use std::time::Duration;

use crate::common::Sandbox;
use crate::ufo_fixture::*;

/// Opens a file as most programs do, so that it can be read but not replaced.
fn hold(sandbox: &Sandbox, name: &str) -> File {
    const FILE_SHARE_READ: u32 = 1;
    File::options().read(true).share_mode(FILE_SHARE_READ).open(sandbox.path(name)).unwrap()
}

#[test]
fn a_font_that_stays_open_elsewhere_is_named_and_left_whole() {
    let sandbox = Sandbox::with("binary/shapes.ttf");
    let before = sandbox.snapshot("");
    let held = hold(&sandbox, "shapes.ttf");
    let cause = "shapes.ttf: cannot write: is it open in another program?";
    sandbox.run(&["shapes.ttf"]).exits(2).says(cause);
    drop(held);
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn a_glyph_that_is_open_for_a_moment_is_replaced_afterwards() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    let entries = || fs::read_dir(sandbox.path("F.ufo")).unwrap().count();
    let (before, held) = (entries(), hold(&sandbox, "F.ufo/glyphs/a.glif"));
    let mut child = sandbox.command(&["F.ufo"]).stdout(Stdio::null()).spawn().unwrap();
    while entries() == before && child.try_wait().unwrap().is_none() {}
    std::thread::sleep(Duration::from_millis(200));
    drop(held);
    assert!(child.wait().unwrap().success());
    assert_eq!((sandbox.glif("a"), entries()), (glif(&merged()), before));
}

#[test]
fn a_read_only_file_stops_the_run_before_any_write() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed())), ("b", glif(&crossed()))]);
    let (before, file) = (sandbox.snapshot(""), sandbox.path("F.ufo/glyphs/b.glif"));
    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    sandbox.run(&["F.ufo"]).exits(2).says("b.glif: cannot write: it is read-only");
    assert_eq!(sandbox.snapshot(""), before);
    sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(0);
}

#[test]
fn two_results_whose_names_differ_only_in_case_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.add("binary/shapes.ttf", "one/Font.ttf");
    sandbox.add("binary/shapes.ttf", "two/FONT.ttf");
    sandbox.run(&["one/Font.ttf", "two/FONT.ttf", "-o", "out"]).exits(2).says("would be written");
}

#[test]
fn wildcards_are_expanded_and_brackets_are_not() {
    let sandbox = Sandbox::new();
    for name in ["A[wght].ttf", "B[wght].TTF", "Aw.ttf", "._A[wght].ttf"] {
        sandbox.add("binary/shapes.ttf", &format!("fonts/{name}"));
    }
    for (pattern, count) in [(r"fonts\*.ttf", 3), ("fonts/?[wght].ttf", 2)] {
        let report = sandbox.run(&["--check", "--format", "json", pattern]).exits(1).json();
        assert_eq!(report["fonts"].as_array().unwrap().len(), count, "{pattern}");
    }
    sandbox.run(&["--check", "fonts/*.otf"]).exits(2).says("*.otf: cannot read");
}
