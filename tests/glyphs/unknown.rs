//! What may bear on the drawing and is not understood leaves the glyph as it is, by name.

use super::source::*;
use crate::common::Sandbox;

/// The glyph `a`, which overlaps, and a square for it to use.
fn crossed(shape: &str, in_layer: &str) -> Sandbox {
    let shapes = format!("{},\n{shape}", cross());
    font(&[glyph("a", &[&shapes], in_layer), glyph("b", &[&rectangle([0, 0, 9, 9], "")], "")], "")
}

#[test]
fn a_shape_that_is_not_understood_is_unchecked() {
    let square = |more| rectangle([0, 0, 250, 250], more);
    for (shape, cause) in [
        (square("warp = 2;\n"), "the shape key 'warp'"),
        (square("attr = {warp = 2;};\n"), "the attribute 'warp'"),
        (square("attr = {hidden = 1;};\n"), "'hidden', which is not known in format 3"),
        (square("").replace("closed = 1;", ""), "does not say whether it is closed"),
        ("{groupId = g;}".into(), "neither a path nor a component"),
        ("{name = b;}".into(), "neither a path nor a component"),
        ("{pos = (1,1); ref = b; transform = \"{1, 0, 0, 1, 5, 5}\";}".into(), "both format 2 and"),
        ("{masterId = m02; ref = b;}".into(), "another master"),
    ] {
        assert_left(&crossed(&shape, ""), "unchecked", cause);
    }
}

#[test]
fn a_layer_that_is_not_understood_is_named() {
    for (more, status, cause) in [
        (format!("paths = ({});", cross()), "unchecked", "'paths', which is not known in format 3"),
        ("components = ({name = b;});".into(), "unchecked", "the key 'components'"),
        ("attributes = {color = 1;};".into(), "unchecked", "the key 'attributes'"),
        ("hints = ({origin = (0,0); type = Warp;});".into(), "unchecked", "the hint type 'Warp'"),
        ("shapes = ({ref = b;});".into(), "unreadable", "shapes is given twice"),
        ("attr = {coordinates = (bold);};".into(), "unreadable", "coordinates are not numbers"),
        ("anchors = ({name = \"*origin\"; pos = (1);});".into(), "unreadable", "pos is not 2"),
    ] {
        assert_left(&crossed("{ref = b;}", &more), status, cause);
    }
}

#[test]
fn the_keys_of_format_3_are_not_passed_over_in_format_2() {
    let sandbox = crossed("{name = b; pos = (5,5);}", "");
    rewrite(&sandbox, ".formatVersion = 3;", "");
    assert_left(&sandbox, "unchecked", "'shapes', which is not known in format 2");
    rewrite(&sandbox, "shapes", "paths");
    rewrite(&sandbox, ",\n{name = b;", "); components = ({name = b;");
    assert_left(&sandbox, "unchecked", "'pos', which is not known in format 2");
}

#[test]
fn a_drawing_that_belongs_to_no_master_is_not_called_clean() {
    let pasted = layer(&[&cross()], "layerId = other;\n");
    let nameless = layer(&[&cross()], "").replace("layerId", "associatedMasterId");
    for stray in [&pasted, &nameless] {
        let sandbox = font(&[glyph_of_layers("a", std::slice::from_ref(stray), "")], "");
        assert_left(&sandbox, "unchecked", "no layer for this master");
    }
    let layers = [pasted, layer(&[&rectangle([0, 0, 9, 9], "")], "")];
    font(&[glyph_of_layers("a", &layers, "")], "").run(&["--check", FILE]).exits(0);
}

#[test]
fn nothing_is_interpolated_from_a_master_that_has_no_location() {
    let brace = |at, shapes: &[&str]| {
        let role =
            format!("associatedMasterId = m01; attr = {{coordinates = ({at});}}; layerId = b;");
        [layer(&[&rectangle([0, 0, 9, 9], "")], ""), layer(shapes, &role)]
    };
    let glyphs = [
        glyph_of_layers("a", &brace(200, &["{ref = b;}", &cross()]), ""),
        glyph_of_layers("b", &brace(300, &[&rectangle([0, 0, 900, 900], "")]), ""),
    ];
    assert_left(&font(&glyphs, ""), "unchecked", "a master has no axis values");
}

#[test]
fn a_glyph_that_is_stroked_as_a_component_keeps_its_paths() {
    let user = glyph("b", &["{attr = {strokeWidth = 9;}; ref = a;}"], "");
    let sandbox = font(&[glyph("a", &[&cross()], ""), user], "");
    let before = sandbox.read(FILE);
    sandbox.run(&[FILE]).exits(1).says("'b' draws it in a way that only Glyphs can");
    assert_eq!(sandbox.read(FILE), before);
}

#[test]
fn data_that_cannot_bear_on_the_drawing_passes_through() {
    let (of_path, of_layer) = ("com.example.tool = 1;\nlocked = 1;\n", "review = {by = me;};\n");
    let shapes = cross().replacen("closed", &format!("{of_path}closed"), 1);
    let sandbox = font(&[glyph("a", &[&shapes], of_layer)], "");
    remove(&sandbox, FILE, &[]).says("1 changed");
    assert!(sandbox.text(FILE).contains(of_path) && sandbox.text(FILE).contains(of_layer));
}
