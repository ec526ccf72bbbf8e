//! What format 4 adds.

use super::outlines::processed;
use super::source::*;
use crate::common::Sandbox;

const HIDDEN: &str = "attr = {hidden = 1;};\n";

fn upgraded(text: &str) -> String {
    assert!(text.contains(".formatVersion = 3"));
    text.replace(".formatVersion = 3", ".formatVersion = 4")
}

fn font_4(glyphs: &[String]) -> Sandbox {
    let sandbox = font(glyphs, "");
    sandbox.write(FILE, upgraded(&sandbox.text(FILE)));
    sandbox
}

#[test]
fn a_file_is_edited_as_in_format_3() {
    let (sandbox, before, after) = processed("Features3.glyphs");
    sandbox.write(FILE, upgraded(&before));
    remove(&sandbox, FILE, &[]);
    assert_eq!(sandbox.text(FILE), upgraded(&after));
}

#[test]
fn a_package_is_edited_as_in_format_3_and_keeps_its_new_files() {
    let sandbox = Sandbox::new();
    for package in ["3.glyphspackage", "4.glyphspackage"] {
        sandbox.add("glyphs/Small.glyphspackage", package);
        sandbox.write(format!("{package}/features/calt.fea"), "sub A by plus;\n");
        sandbox.write(format!("{package}/kerning.plist"), "{\n}\n");
        sandbox.write(format!("{package}/note.md"), "# Small\n");
    }
    let upgrade = |package| {
        let info = format!("{package}/fontinfo.plist");
        sandbox.write(&info, upgraded(&sandbox.text(&info)));
    };
    upgrade("4.glyphspackage");
    sandbox.run(&["4.glyphspackage", "-o", "Out.glyphspackage"]).exits(0).says("2 changed");
    remove(&sandbox, "3.glyphspackage", &[]);
    upgrade("3.glyphspackage");
    assert_eq!(sandbox.snapshot("Out.glyphspackage"), sandbox.snapshot("3.glyphspackage"));
}

#[test]
fn a_hidden_shape_is_not_ink_and_stays() {
    let (base, square) = (glyph("b", &[&rectangle([0, 0, 250, 250], "")], ""), [0, 0, 250, 250]);
    let in_group = rectangle(square, "attr = {group = inner;};\n");
    let groups =
        "{attr = {hidden = 1;}; groupId = outer;},\n{attr = {group = outer;}; groupId = inner;}";
    for hidden in [
        rectangle(square, HIDDEN),
        rectangle(square, "attr = {hidden = 1; strokeWidth = 20;};\n"),
        format!("{{{HIDDEN}ref = b;}}"),
        format!("{groups},\n{in_group}"),
    ] {
        let beside = glyph("a", &[&hidden, &rectangle([200, 0, 300, 500], "")], "");
        let user = glyph("c", &["{ref = a;}", &rectangle([0, 0, 100, 100], "")], "");
        font_4(&[beside, base.clone(), user]).run(&["--check", FILE]).exits(0);

        let sandbox = font_4(&[glyph("a", &[&hidden, &cross()], ""), base.clone()]);
        remove(&sandbox, FILE, &[]).says("1 changed");
        let text = sandbox.text(FILE);
        assert!(text.contains(&hidden) && text.contains("(200,200,l)"), "{text}");
    }
}

#[test]
fn hints_count_hidden_shapes_and_follow_them() {
    let hints = "hints = ({origin = (2,0); target = (2,1); type = Stem;});\n";
    let sandbox = font_4(&[glyph("a", &[&cross(), &rectangle([0, 0, 9, 9], HIDDEN)], hints)]);
    remove(&sandbox, FILE, &[]);
    assert!(sandbox.text(FILE).contains("origin = (1,0); target = (1,1);"));
}

#[test]
fn groups_images_and_the_new_letters_of_nodes_stay() {
    let others = "{groupId = g;},\n{imagePath = \"a.png\";}";
    let shapes = cross().replace("(0,200,l)", "(0,200,lX,{userData = {name = west;};})");
    let shapes = shapes.replace("closed", "attr = {group = g;};\nclosed");
    let sandbox = font_4(&[glyph("a", &[others, &shapes], "")]);
    remove(&sandbox, FILE, &[]).says("1 changed");
    for kept in [others, "(0,200,lX,{userData = {name = west;};})", "attr = {group = g;};"] {
        assert!(sandbox.text(FILE).contains(kept), "{kept}");
    }
}

#[test]
fn what_only_glyphs_can_draw_is_unchecked() {
    let with = |attributes| rectangle([0, 0, 250, 250], &format!("attr = {{{attributes}}};\n"));
    let own_axis = [
        layer(&[&rectangle([0, 0, 9, 9], "")], ""),
        layer(&[&cross()], "associatedMasterId = m01; attr = {coordinates = (9);}; layerId = w;"),
    ];
    let part = glyph_of_layers("_part.own", &own_axis, "axes = ({name = Width;});\n");
    for (shape, cause) in [
        (with("mask = 2;"), "a mask"),
        (with("compositing = multiply;"), "a compositing mode"),
        (with("opacity = 0.5;"), "an opacity"),
        (with("strokeWidth = \"$stem\";"), "a stroke"),
        (
            format!("{{attr = {{strokeWidth = 9;}}; groupId = g;}}, {}", with("group = g;")),
            "a stroke",
        ),
        (with("").replace("(0,0,l)", "(0,0,u)"), "quartic"),
        ("{piece = {Width = 5;}; ref = _part.own;}".into(), "axes of its own"),
    ] {
        assert_left(
            &font_4(&[glyph("a", &[&cross(), &shape], ""), part.clone()]),
            "unchecked",
            cause,
        );
    }
    let lost = glyph("a", &[&cross(), &with("group = gone;")], "");
    assert_left(&font_4(&[lost]), "unreadable", "a group is missing");
}
