//! Flaws that may bear on the drawing. Each is named with its line, and the file stays.

use crate::common::Sandbox;
use crate::ufo_fixture::*;

const CONFLICT: &str = "a merge conflict is not resolved";

/// `text`, with its line of this index on both sides of a conflict.
fn conflicted(text: &str, index: usize, with_ancestor: bool) -> String {
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    let line = &lines[index];
    let ancestor = if with_ancestor { format!("||||||| base\n{line}\n") } else { String::new() };
    lines[index] = format!("<<<<<<< HEAD\n{line}\n{ancestor}=======\n{line}\n>>>>>>> feature");
    lines.join("\n")
}

#[track_caller]
fn assert_unreadable(text: &str, cause: &str) {
    let user = glif(&(component("a", 0) + &component("a", 5)));
    let sandbox = Sandbox::with_ufo(&[("a", text.into()), ("user", user)]);
    let before = sandbox.snapshot("");
    let run = sandbox.run(&["F.ufo", "--format", "json"]).exits(1).says(cause);
    assert_eq!(run.statuses(), ["a unreadable", "user unreadable"], "{text}");
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn a_conflict_on_any_line_of_a_glyph_is_named() {
    let text = glif_with_lib(&crossed(), "\n<key>k</key><string>\none\n</string>\n");
    for index in 0..text.lines().count() {
        let cause = format!("a.glif: line {}: {CONFLICT}", index + 1);
        assert_unreadable(&conflicted(&text, index, index % 2 == 0), &cause);
    }
}

#[test]
fn what_is_left_of_a_conflict_is_named() {
    for marker in ["<<<<<<< HEAD", "||||||| base", "=======", ">>>>>>> feature"] {
        let text = glif(&crossed()).replacen("<contour>\n", &format!("<contour>\n{marker}\n"), 1);
        assert_unreadable(&text, &format!("line 6: {CONFLICT}"));
    }
}

#[test]
fn a_ruled_line_in_a_note_is_no_conflict() {
    let note = "<note>Title\n=======\n</note><!--\n<<<<<<<\n--><outline>";
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()).replace("<outline>", note))]);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("a"), glif(&merged()).replace("<outline>", note));
}

#[test]
fn a_conflict_in_a_file_of_the_font_stops_it() {
    let files = ["metainfo", "layercontents", "fontinfo", "lib", "glyphs/contents"];
    for file in
        files.map(|name| format!("F.ufo/{name}.plist")).iter().chain([&"F.designspace".into()])
    {
        for index in [0, 2] {
            let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
            sandbox.write("F.ufo/fontinfo.plist", plist("<dict/>"));
            sandbox.write("F.ufo/lib.plist", plist("<dict/>"));
            let document =
                "<designspace>\n<sources>\n<source filename='F.ufo'/>\n</sources></designspace>";
            sandbox.write("F.designspace", document);
            sandbox.write(file, conflicted(&sandbox.text(file), index, false));
            let before = sandbox.snapshot("");
            let name = file.rsplit('/').next().unwrap();
            let cause = format!("{name}: line {}: {CONFLICT}", index + 1);
            sandbox.run(&["F.designspace", "--per-master"]).exits(2).says(&cause);
            assert_eq!(sandbox.snapshot(""), before);
        }
    }
}

#[test]
fn a_shape_outside_the_outline_is_named() {
    let (square, good) = (rectangle(5, 5, 20, 20), glif(&rectangle(0, 0, 9, 9)));
    for (stray, name) in [
        (square.clone(), "contour"),
        (component("b", 0), "component"),
        ("<point x='1' y='2'/>".into(), "point"),
        (format!("<group>{square}</group>"), "group"),
        (format!("<anchor x='1' y='2'>{square}</anchor>"), "anchor"),
        (format!("<lib>{square}</lib>"), "contour"),
        (format!("<note>{square}</note>"), "contour"),
    ] {
        let after = good.replace("</glyph>", &format!("{stray}</glyph>"));
        assert_unreadable(&after, &format!("line 12: <{name}> holds part of an outline"));
        let before = good.replace("<outline>", &format!("{stray}<outline>"));
        assert_unreadable(&before, &format!("line 4: <{name}> holds part of an outline"));
    }
    assert_unreadable(&(good + &square), "line 13: there is a second root element");
}

#[test]
fn no_default_stands_in_for_what_is_mistyped() {
    let good = glif(&(crossed() + &component("b", 7)));
    for (right, wrong, cause) in [
        ("xOffset", "xoffset", "line 17: the attribute xoffset is not known: is it xOffset?"),
        ("xOffset", "xOfset", "line 17: the attribute xOfset is not known"),
        ("type=", "typ=", "line 6: the attribute typ is not known: is it type?"),
        ("<point", "point", "line 6: <contour> holds text that is not an element"),
        ("<point", "< point", "line 6: a stray '<'"),
        ("<point", "<p oint", "line 6: <p> holds part"),
        ("<component", "<comp onent", "line 17: <comp> holds part"),
        ("<component", "component", "line 17: <outline> holds text that is not an element"),
        ("<contour>", "<contour><contour/><Point x='1' y='1'/>", "line 5: <Point> holds part"),
        (
            "<glyph",
            "<!DOCTYPE glyph [<!ATTLIST point type CDATA 'line'>]><glyph",
            "line 2: default",
        ),
    ] {
        assert_unreadable(&good.replacen(right, wrong, 1), cause);
    }
}

#[test]
fn a_line_has_its_number_whatever_ends_it() {
    for end in ["\n", "\r\n", "\r"] {
        let text = glif(&crossed()).replacen("x=\"150\" y=\"150\"", "x=\"15O\" y=\"150\"", 1);
        assert_unreadable(&text.replace('\n', end), "a.glif: line 14: ");
    }
}

#[test]
fn a_layer_name_that_is_used_twice_is_not_chosen() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&merged()))]);
    sandbox.write_layers("F.ufo", &[("public.default", "glyphs"), ("x", "one"), ("x", "two")]);
    sandbox.run(&["F.ufo"]).exits(0);
    sandbox.run(&["F.ufo", "--layer", "x"]).exits(2).says("two layers are named 'x'");
}

#[test]
fn an_em_that_cannot_be_read_is_named() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&merged()))]);
    let info = plist("<dict><key>unitsPerEm</key><string>big</string></dict>");
    sandbox.write("F.ufo/fontinfo.plist", info);
    sandbox.run(&["F.ufo"]).exits(0).says("an em of 1000").says("line 3: unitsPerEm is 'big'");
}
