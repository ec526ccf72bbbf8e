//! Smart glyphs whose poles are not all there, and what glyphs-reader makes of them.

use super::source::*;
use crate::common::Sandbox;

const AXIS: &str = "partsSettings = ({bottomValue = 100; name = Length; topValue = 500;});\n";

/// A bar of each length at these poles, the first in the master layer.
fn bar(poles: &[(i32, &str)]) -> String {
    let pole = |(index, &(length, poles)): (usize, &(i32, &str))| {
        let id = if index == 0 {
            String::new()
        } else {
            format!("associatedMasterId = m01; layerId = p{index}; ")
        };
        layer(
            &[&rectangle([0, 0, length, 100], "")],
            &format!("{id}partSelection = {{{poles}}};\n"),
        )
    };
    glyph_of_layers("_part.bar", &Vec::from_iter(poles.iter().enumerate().map(pole)), AXIS)
}

/// An L whose foot is that bar, at a length of 400.
fn with_foot(poles: &[(i32, &str)]) -> Sandbox {
    let shapes = ["{piece = {Length = 400;}; ref = _part.bar;}", &rectangle([0, 50, 80, 700], "")];
    font(&[glyph("a", &shapes, ""), bar(poles)], "")
}

const L: [(i32, i32); 6] = [(0, 0), (400, 0), (400, 100), (80, 100), (80, 700), (0, 700)];

#[test]
fn a_master_layer_without_a_pole_gives_way_to_layers_that_hold_both() {
    let name = "Poles2.glyphs";
    let sandbox = Sandbox::with(&format!("glyphs/{name}"));
    remove(&sandbox, name, &[]);
    assert_eq!(polygons(&load(&sandbox, name, "L", "m")), [L]);

    let [short, long] = [(100, "Length = 1;"), (500, "Length = 2;")];
    for poles in [[(30, ""), short, long], [(30, ""), long, short]] {
        let sandbox = with_foot(&poles);
        remove(&sandbox, FILE, &[]);
        assert_eq!(polygons(&load(&sandbox, FILE, "a", "m01")), [L]);
    }
}

#[test]
fn a_smart_component_that_the_two_readers_draw_differently_is_left() {
    // glyphsLib takes the master layer for the top, and glyphs-reader does not interpolate at all.
    let sandbox = with_foot(&[(500, ""), (100, "Length = 1;")]);
    assert_left(&sandbox, "unchecked", "fontc would draw this smart component in another way");

    rewrite(&sandbox, "{Length = 400;}", "{Length = 500;}");
    remove(&sandbox, FILE, &[]).says("1 changed");
}

#[test]
fn the_readers_are_compared_in_format_2_and_beside_a_use_that_is_broken() {
    let sandbox = Sandbox::new();
    sandbox.add("glyphs/Poles2.glyphs", FILE);
    let broken = "{glyphname = b; layers = ({components = ({name = _part.bar; \
                  piece = {Length = long;};}); layerId = m;});},";
    rewrite(&sandbox, "glyphs = (", &format!("glyphs = ({broken}"));
    rewrite(&sandbox, "glyphname = L;", "glyphname = a;");
    rewrite(&sandbox, "Length = 2;", "");
    rewrite(
        &sandbox,
        "\"100 0 LINE\",\n\"100 100 LINE\",\n\"0 100 LINE\"\n);\n}\n);\nwidth",
        "\"500 0 LINE\",\n\"500 100 LINE\",\n\"0 100 LINE\"\n);\n}\n);\nwidth",
    );
    assert_left(&sandbox, "unchecked", "fontc would draw this smart component in another way");
}

#[test]
fn a_panic_of_the_second_reader_is_not_seen() {
    // It asserts that an axis runs upwards.
    let sandbox = with_foot(&[(500, "Length = 1;"), (100, "Length = 2;")]);
    rewrite(&sandbox, "100; name = Length; topValue = 500", "500; name = Length; topValue = 100");
    assert!(!remove(&sandbox, FILE, &[]).stderr.contains("panicked"));
    assert!(sandbox.text(FILE).contains("(400,100,l)"));
}

#[test]
fn poles_that_do_not_settle_the_shape_are_named() {
    let [short, long] = [(100, "Length = 1;"), (500, "Length = 2;")];
    for (poles, status, cause) in [
        (&[(30, ""), long][..], "unchecked", "no layer that its interpolation could start from"),
        (&[short, long, (600, "Length = 2;")], "unchecked", "two different layers at the same"),
        (&[short, (500, "Width = 1;")], "unchecked", "an axis that it does not have"),
        (&[short, (500, "Length = 3;")], "unreadable", "a pole is neither 1 nor 2"),
    ] {
        assert_left(&with_foot(poles), status, cause);
    }
    for (old, new, status, cause) in [
        ("{Length = 400;}", "{Length = long;}", "unreadable", "is not a number"),
        ("name = Length;", "", "unchecked", "an axis that has no name"),
        (
            "partSelection = {Length = 2;};",
            "userData = {PartSelection = {Length = 2;};};",
            "unchecked",
            "its poles as in format 2",
        ),
    ] {
        let sandbox = with_foot(&[short, long]);
        rewrite(&sandbox, old, new);
        assert_left(&sandbox, status, cause);
    }
}
