//! Packages, and files that are untidy or broken.

use super::outlines::{FEATURES, processed};
use super::source::*;
use crate::common::Sandbox;

const PACKAGE: &str = "Small.glyphspackage";

#[test]
fn a_package_changes_only_in_the_files_of_glyphs_that_overlap() {
    let sandbox = Sandbox::with("glyphs/Small.glyphspackage");
    sandbox.write("Small.glyphspackage/glyphs/._plus.glyph", [0, 5, 22, 7]);
    sandbox.write("Small.glyphspackage/UIState.plist", "{}");
    let before = sandbox.snapshot(PACKAGE);
    sandbox.run(&["--check", "--format", "github", PACKAGE]).exits(1).says("plus.glyph");
    sandbox.run(&["Small.glyphspackage/", "-o", "Copy.glyphspackage"]).exits(0);
    remove(&sandbox, PACKAGE, &[]);
    let after = sandbox.snapshot(PACKAGE);
    let changed = after.keys().filter(|&path| after[path] != before[path]);
    let changed: Vec<_> = changed.map(|path| path.file_name().unwrap()).collect();
    assert_eq!(changed, ["A_ogonek.glyph", "plus.glyph"]);
    assert_eq!(sandbox.snapshot("Copy.glyphspackage"), after);
    std::fs::remove_file(sandbox.path("Small.glyphspackage/glyphs/._plus.glyph")).unwrap();
    assert_eq!(polygons(&load(&sandbox, PACKAGE, "plus", "m01"))[0].len(), 12);
}

#[test]
fn a_broken_file_of_a_package_is_named() {
    let sandbox = Sandbox::with("glyphs/Small.glyphspackage");
    sandbox.write("Small.glyphspackage/glyphs/b.glyph", "{\nglyphname = b;\n<<<<<<< HEAD\n}");
    let before = sandbox.snapshot(PACKAGE);
    sandbox.run(&[PACKAGE]).exits(2).says("b.glyph: line 3: a merge conflict");
    assert_eq!(sandbox.snapshot(PACKAGE), before);
}

#[test]
fn a_merge_conflict_is_named_with_its_line_whatever_ends_the_lines() {
    let sandbox = font(&[glyph("a", &[&cross()], "note = \"one\ntwo\";\n")], "");
    let good = sandbox.text(FILE);
    // Among nodes, among keys, and from inside a string to beyond its end.
    for ours in ["(500,200,l),\n", "width = 600;\n", "two\";\n"] {
        let line = good[..good.find(ours).unwrap()].lines().count() + 1;
        for base in ["", "||||||| base\n"] {
            let conflict = format!("<<<<<<< HEAD\n{ours}{base}=======\n{ours}>>>>>>> theirs\n");
            for line_end in ["\n", "\r\n", "\r"] {
                let text = good.replacen(ours, &conflict, 1).replace('\n', line_end);
                sandbox.write(FILE, &text);
                sandbox.run(&[FILE]).exits(2).says(&format!("line {line}: a merge conflict"));
                assert_eq!(sandbox.text(FILE), text);
            }
        }
    }
}

#[test]
fn a_bad_node_is_named_with_its_line_whatever_ends_the_lines() {
    let sandbox = font(&[glyph("a", &[&cross().replace("(0,200,l)", "(0,x,l)")], "")], "");
    let text = sandbox.text(FILE);
    let line = text.lines().position(|line| line == "(0,x,l)").unwrap() + 1;
    for line_end in ["\n", "\r\n", "\r"] {
        sandbox.write(FILE, text.replace('\n', line_end));
        assert_left(&sandbox, "unreadable", &format!("line {line}: a node is not"));
    }
}

#[test]
fn encodings_line_ends_and_comments_stay_and_make_no_difference() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            format!("// !$*UTF8*$!\n{}", text.replace("width =", "/* ); */ width // é\n=")).into()
        },
    ];
    for name in FEATURES {
        let (sandbox, before, after) = processed(name);
        for form in forms {
            sandbox.write("Ünïcode.GLYPHS", form(&before));
            remove(&sandbox, "Ünïcode.GLYPHS", &[]);
            assert!(sandbox.read("Ünïcode.GLYPHS") == form(&after));
        }
    }
}

#[test]
fn a_bad_glyph_is_named_and_the_rest_is_processed() {
    let with = |node| cross().replace("(0,200,l)", node);
    for (shapes, cause) in [
        (with("(nan,200,l)"), "NaN"),
        (with("(inf,200,l)"), "inf"),
        (with("(1e300,200,l)"), "beyond the limit"),
        (with("(0,200,x)"), "known type: (0,200,x)"),
        (with("\"0 200 WIGGLE\""), "known type"),
        (with("(0)"), "known type"),
        ("{pos = (1); ref = plus;}".into(), "pos is not 2 numbers"),
        ("{ref = plus; scale = (nan,1);}".into(), "NaN"),
        ("{ref = bad;}".into(), "circular"),
        ("{ref = nothing;}".into(), "'nothing' is missing"),
        ("7".into(), "not a dictionary"),
    ] {
        let bad = glyph("bad", &[&shapes], "");
        let sandbox = font(&[bad.clone(), glyph("plus", &[&cross()], "")], "");
        let run = sandbox.run(&[FILE]).exits(1).says("bad: ").says(cause).says("1 changed");
        assert!(!run.stderr.contains("panicked") && sandbox.text(FILE).contains(&bad));
    }
}

#[test]
fn a_component_bomb_is_refused_at_once() {
    let twice = |n: usize| format!("{{ref = g{n};}}, {{ref = g{n};}}");
    let mut glyphs = vec![glyph("g0", &[&rectangle([0, 0, 9, 9], "")], "")];
    glyphs.extend((1..50).map(|n| glyph(&format!("g{n}"), &[&twice(n - 1)], "")));
    font(&glyphs, "").run(&["--check", "--glyphs", "g49", FILE]).exits(1).says("limit");
}

#[test]
fn what_is_no_source_is_refused_with_the_cause() {
    let sandbox = font(&[glyph("a", &[&cross()], "")], "");
    let good = sandbox.text(FILE);
    for (text, cause) in [
        (good[..good.len() / 2].to_owned(), "the file ends"),
        (good.replace(".formatVersion = 3", ".formatVersion = 9"), "format 9"),
        (good.replace("unitsPerEm", "gridLength = -1; unitsPerEm"), "gridLength"),
        (good.replace("glyphs = (", "glyphs = ({glyphname = a;},"), "two glyphs are named 'a'"),
        (format!("{{a = {}", "(".repeat(100_000)), "limit of 256"),
        ("{}".into(), "no master"),
        ("<?xml version=\"1.0\"?><plist/>".into(), "XML"),
    ] {
        sandbox.write(FILE, &text);
        sandbox.run(&[FILE]).exits(2).says(FILE).says(cause);
        assert_eq!(sandbox.text(FILE), text);
    }
}
