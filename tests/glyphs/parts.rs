//! Corner components and smart components.

use super::outlines::{FEATURES, processed};
use super::source::*;

const AXIS: &str = "partsSettings = ({bottomValue = 0; name = Width; topValue = 100;});\n";

/// A smart glyph whose master layer is at the bottom of its one axis.
fn smart(name: &str, narrow: &[&str], wide: &[&str], more: &str) -> String {
    let top =
        "associatedMasterId = m01;\nlayerId = wide;\nname = Wide;\npartSelection = {Width = 2;};\n";
    let layers = [layer(narrow, "partSelection = {Width = 1;};\n"), layer(wide, top)];
    glyph_of_layers(name, &layers, &format!("{more}{AXIS}"))
}

fn bar() -> String {
    smart("_part.bar", &[&rectangle([0, 0, 100, 100], "")], &[&rectangle([0, 0, 500, 100], "")], "")
}

#[test]
fn a_corner_is_baked_into_a_layer_that_changes() {
    for name in FEATURES {
        let (sandbox, _, after) = processed(name);
        assert!(!text_of(&after, "serif.crossed").contains("hints"));
        let expected = [
            (20, 10),
            (40, 10),
            (40, 0),
            (120, 0),
            (200, 0),
            (200, 700),
            (100, 700),
            (100, 30),
            (60, 30),
            (60, 200),
            (20, 200),
        ];
        assert_eq!(polygons(&load(&sandbox, name, "serif.crossed", "m01")), [expected]);
    }
}

/// The expected nodes are those that glyphsLib 6.17 gives for the unprocessed source.
#[test]
fn corners_are_fitted_as_glyphs_does() {
    let corner =
        "{closed = 0; nodes = ((0,60,l),(0,30,o),(-20,20,o),(-60,20,c),(-60,0,l),(30,0,l));}";
    let host = "{closed = 1; nodes = ((400,40,l),(400,700,l),(250,700,l),(250,400,o),(200,200,o),(100,0,c));}";
    let far_off = [rectangle([900, 0, 950, 50], ""), rectangle([920, 20, 990, 90], "")].join(",");
    for (hint, nodes) in [
        (
            "origin = (0,5);",
            "38,12 41,-8 130,4 400,40 400,700 250,700 250,427 209,237 126,54 113,27 78,17",
        ),
        (
            "options = 1; origin = (0,5);",
            "46,26 130,4 400,40 400,700 250,700 250,427 209,237 126,54 113,27 91,27 54,44",
        ),
        (
            "options = 2; origin = (0,5); scale = (1.5,1);",
            "11,14 145,6 400,40 400,700 250,700 250,427 209,237 126,54 113,27 73,24 14,34",
        ),
        (
            "origin = (0,0); scale = (-1,1);",
            "100,0 370,36 460,40 460,60 420,60 400,70 400,100 400,700 250,700 250,400 200,200",
        ),
    ] {
        let hints = format!("hints = ({{name = _corner.a; {hint} type = Corner;}});\n");
        let glyphs = [glyph("a", &[host, &far_off], &hints), glyph("_corner.a", &[corner], "")];
        let sandbox = font(&glyphs, "");
        remove(&sandbox, FILE, &[]);
        let outline = &polygons(&load(&sandbox, FILE, "a", "m01"))[0];
        let outline: Vec<_> = outline.iter().map(|(x, y)| format!("{x},{y}")).collect();
        assert_eq!(outline.join(" "), nodes, "{hint}");
    }
}

#[test]
fn smart_components_that_overlap_are_baked_and_the_others_stay() {
    for name in FEATURES {
        let (sandbox, _, after) = processed(name);
        assert_eq!(text_of(&after, "smart.crossed").matches("_part.bar").count(), 1);
        // One bar is mirrored, and taller than its axis goes.
        let merged = vec![
            (0, 200),
            (200, 200),
            (200, 0),
            (300, 0),
            (300, 200),
            (450, 200),
            (450, 300),
            (300, 300),
            (300, 600),
            (200, 600),
            (200, 300),
            (0, 300),
        ];
        let kept = vec![(0, 700), (200, 700), (200, 800), (0, 800)];
        assert_eq!(polygons(&load(&sandbox, name, "smart.crossed", "m01")), [merged, kept]);
    }
}

#[test]
fn nested_smart_components_and_their_anchors_are_interpolated() {
    let inner = |width| format!("{{piece = {{Width = {width};}}; ref = _part.bar;}}");
    let tip = |x| format!("anchors = ({{name = top; pos = ({x},100);}});\npartSelection");
    let bar = bar().replacen("partSelection = {Width = 1", &(tip(100) + " = {Width = 1"), 1);
    let bar = bar.replacen("partSelection = {Width = 2", &(tip(500) + " = {Width = 2"), 1);
    let user = ["{piece = {Width = 50;}; ref = _part.outer;}", &rectangle([0, 50, 100, 300], "")];
    let outer = smart("_part.outer", &[&inner(0)], &[&inner(50)], "");
    let sandbox = font(&[glyph("a", &user, ""), outer, bar], "");
    remove(&sandbox, FILE, &[]);
    let result = load(&sandbox, FILE, "a", "m01");
    assert_eq!(
        polygons(&result),
        [[(0, 0), (200, 0), (200, 100), (100, 100), (100, 300), (0, 300)]]
    );
    assert_eq!(anchors(&result), [("top", 200.0, 100.0)]);
}

#[test]
fn a_part_that_overlaps_stays_and_its_user_is_baked() {
    let part = smart("_part.cross", &[&cross()], &[&cross().replace("500,", "700,")], "");
    let user = glyph("a", &["{piece = {Width = 50;}; ref = _part.cross;}"], "");
    let sandbox = font(&[user, part.clone()], "");
    remove(&sandbox, FILE, &[]);
    assert!(sandbox.text(FILE).contains(&part));
    assert!(polygons(&load(&sandbox, FILE, "a", "m01"))[0].contains(&(600, 200)));
}

#[test]
fn an_exported_smart_glyph_changes_only_once_nothing_interpolates_it() {
    let part = smart("plus", &[&cross()], &[&cross().replace("500,", "700,")], "");
    let user = glyph("a", &["{piece = {Width = 50;}; ref = plus;}"], "");
    let sandbox = font(&[user, part.clone()], "");
    sandbox.run(&["--glyphs", "plus", FILE]).exits(1).says("interpolate it as a smart component");
    assert!(sandbox.text(FILE).contains(&part));

    remove(&sandbox, FILE, &[]).says("2 changed");
    assert!(polygons(&load(&sandbox, FILE, "a", "m01"))[0].contains(&(600, 200)));
}

#[test]
fn poles_that_do_not_match_are_named() {
    let part = smart("_part.odd", &[&cross()], &[&rectangle([0, 0, 9, 9], "")], "");
    let sandbox = font(&[glyph("a", &["{piece = {Width = 50;}; ref = _part.odd;}"], ""), part], "");
    sandbox.run(&[FILE]).exits(1).says("its layers are not compatible");
}

#[test]
fn circles_and_bombs_of_smart_components_spoil_only_their_users() {
    let uses = |name: &str| format!("{{piece = {{Width = 50;}}; ref = {name};}}");
    let nesting = |name: &str, inner: &str| {
        let shapes = [uses(inner), uses(inner)].join(",");
        smart(name, &[&shapes], &[&shapes], "")
    };
    let mut glyphs =
        vec![bar(), nesting("_part.0", "_part.bar"), nesting("_part.loop", "_part.loop")];
    glyphs.extend((1..40).map(|n| nesting(&format!("_part.{n}"), &format!("_part.{}", n - 1))));
    glyphs.push(glyph("bomb", &[&uses("_part.39")], ""));
    glyphs.push(glyph("circle", &[&uses("_part.loop")], ""));
    glyphs.push(glyph("plus", &[&cross()], ""));
    let run = font(&glyphs, "").run(&[FILE]).exits(1).says("1 changed");
    run.says("bomb").says("more than the limit").says("circle").says("circular");
}
