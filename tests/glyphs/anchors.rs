//! Anchors that components supply.

use super::outlines::{FEATURES, processed};
use super::source::*;

fn letter(name: &str) -> String {
    let anchors = "anchors = ({name = bottom; pos = (50,0);}, {name = top; pos = (50,100);});\n";
    glyph(name, &[&rectangle([0, 0, 100, 100], "")], anchors)
}

fn mark() -> String {
    let anchors = "anchors = ({name = _top;}, {name = top; pos = (0,40);});\n";
    glyph("acutecomb", &[&rectangle([-10, 10, 10, 30], "")], anchors)
}

#[test]
fn the_anchors_of_a_decomposed_component_become_the_layers_own() {
    for name in FEATURES {
        let (sandbox, ..) = processed(name);
        let layer = load(&sandbox, name, "Aogonek", "m01");
        assert_eq!(anchors(&layer), [("ogonek", 450.0, 0.0), ("top", 300.0, 900.0)]);
    }
}

#[test]
fn a_ligature_numbers_them_and_its_own_win() {
    let own = "anchors = (\n{\nname = top_1;\npos = (1,2);\n}\n);\n";
    let ligature = glyph("f_i", &["{ref = f;}", "{pos = (80,0); ref = i;}"], own);
    let sandbox = font(&[letter("f"), letter("i"), ligature], "");
    remove(&sandbox, FILE, &[]);
    let expected = [
        ("bottom_1", 50.0, 0.0),
        ("bottom_2", 130.0, 0.0),
        ("top_1", 1.0, 2.0),
        ("top_2", 130.0, 100.0),
    ];
    assert_eq!(anchors(&load(&sandbox, FILE, "f_i", "m01")), expected);
}

#[test]
fn a_turned_component_swaps_top_and_bottom() {
    let shapes = ["{angle = 180; pos = (250,250); ref = e;}", &cross()];
    let sandbox = font(&[letter("e"), glyph("schwa", &shapes, "")], "");
    remove(&sandbox, FILE, &[]);
    let expected = [("bottom", 200.0, 150.0), ("top", 200.0, 250.0)];
    assert_eq!(anchors(&load(&sandbox, FILE, "schwa", "m01")), expected);
}

#[test]
fn none_are_added_if_the_font_does_not_propagate_them() {
    let off = "customParameters = ({name = \"Propagate Anchors\"; value = 0;});\n";
    let sandbox =
        font(&[letter("e"), glyph("a", &["{pos = (150,150); ref = e;}", &cross()], "")], off);
    remove(&sandbox, FILE, &[]);
    assert_eq!(anchors(&load(&sandbox, FILE, "a", "m01")), []);
}

#[test]
fn a_mark_that_stays_is_pinned() {
    let accent = "{alignment = 1; pos = (50,100); ref = acutecomb;}";
    let bar = glyph("bar", &[&rectangle([300, 0, 400, 100], "")], "");
    let shapes = ["{ref = e;}", "{ref = bar;}", accent, &rectangle([350, 40, 500, 60], "")];
    let sandbox = font(&[letter("e"), mark(), bar, glyph("a", &shapes, "")], "");
    remove(&sandbox, FILE, &[]);
    assert_eq!(bases(&load(&sandbox, FILE, "a", "m01")), ["e", "acutecomb"]);
    assert!(sandbox.text(FILE).contains("{alignment = -1; pos = (50,100); ref = acutecomb;}"));
}

#[test]
fn a_mark_that_would_hand_on_its_attachment_is_decomposed_too() {
    let accent = "{pos = (50,100); ref = acutecomb;}";
    let barred = glyph("a", &["{ref = e;}", accent, &rectangle([50, 40, 200, 60], "")], "");
    let sandbox = font(&[letter("e"), mark(), barred], "");
    remove(&sandbox, FILE, &[]);
    let layer = load(&sandbox, FILE, "a", "m01");
    assert!(bases(&layer).is_empty());
    assert_eq!(anchors(&layer), [("bottom", 50.0, 0.0), ("top", 50.0, 140.0)]);
}

#[test]
fn an_origin_anchor_moves_the_component() {
    let base =
        letter("e").replace("anchors = (", "anchors = ({name = \"*origin\"; pos = (-50,0);}, ");
    let user = glyph("a", &["{ref = e;}", &rectangle([120, 0, 300, 100], "")], "");
    let sandbox = font(&[base, user], "");
    remove(&sandbox, FILE, &[]);
    let layer = load(&sandbox, FILE, "a", "m01");
    assert_eq!(polygons(&layer), [[(50, 0), (300, 0), (300, 100), (50, 100)]]);
    assert_eq!(anchors(&layer), [("bottom", 100.0, 0.0), ("top", 100.0, 100.0)]);
}

#[test]
fn a_ligature_of_a_decomposed_ligature_keeps_its_numbers() {
    let glyphs = [
        letter("f"),
        letter("l"),
        glyph("f_f", &["{ref = f;}", "{pos = (80,0); ref = f;}"], ""),
        glyph("f_f_l", &["{ref = f_f;}", "{pos = (300,0); ref = l;}"], ""),
        glyph("l_f_f", &["{ref = l;}", "{pos = (300,0); ref = f_f;}"], ""),
    ];
    let sandbox = font(&glyphs, "");
    remove(&sandbox, FILE, &[]);
    let layer = load(&sandbox, FILE, "f_f_l", "m01");
    let tops = [("top_1", 50.0, 100.0), ("top_2", 130.0, 100.0), ("top_3", 350.0, 100.0)];
    assert_eq!(anchors(&layer)[3..], tops);
    assert_eq!(bases(&load(&sandbox, FILE, "l_f_f", "m01")), ["l", "f_f"]);

    font(&glyphs, "").run(&["--glyphs", "f_f", FILE]).exits(0).says("other numbers: f_f_l");
}

#[test]
fn of_two_anchors_that_get_one_number_the_later_counts() {
    let both = "anchors = ({name = top_1; pos = (1,1);}, {name = top; pos = (2,2);});\n";
    let base = glyph("f", &[&rectangle([0, 0, 100, 100], "")], both);
    let ligature = glyph("f_i", &["{pos = (150,150); ref = f;}", &cross()], "");
    let sandbox = font(&[base, ligature], "");
    remove(&sandbox, FILE, &[]);
    assert_eq!(anchors(&load(&sandbox, FILE, "f_i", "m01")), [("top_1", 152.0, 152.0)]);
}
