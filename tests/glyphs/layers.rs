//! Masters, and brace, bracket, colour and backup layers.

use super::source::*;
use crate::common::Sandbox;

const MASTERS: [&str; 2] = ["Masters2.glyphs", "Masters3.glyphs"];

fn sandbox_with(name: &str) -> Sandbox {
    Sandbox::with(&format!("glyphs/{name}"))
}

#[test]
fn several_masters_are_checked_but_not_changed_unasked() {
    for name in MASTERS {
        let sandbox = sandbox_with(name);
        let before = sandbox.read(name);
        let run =
            sandbox.run(&["--check", name]).exits(1).says("7 with overlaps").says("--per-master");
        run.says("plus [Bold]").says("plus [Light {500}]").says("plus [Light Color 0]");
        let run = sandbox.run(&[name]).exits(2).says("2 masters").says("--per-master");
        run.says("compile the variable font, then run overlap-remove on that");
        assert_eq!(sandbox.read(name), before);
    }
}

#[test]
fn a_component_in_a_brace_layer_is_interpolated() {
    for name in MASTERS {
        let sandbox = sandbox_with(name);
        remove(&sandbox, name, &["--per-master"]);
        let expected = [
            (0, 0),
            (100, 0),
            (100, 100),
            (400, 100),
            (400, 200),
            (100, 200),
            (100, 500),
            (0, 500),
        ];
        assert_eq!(polygons(&load(&sandbox, name, "bar.crossed", "crossed1")), [expected]);
        assert_eq!(bases(&load(&sandbox, name, "bar.crossed", "m01")), ["bar"]);
    }
}

#[test]
fn a_decomposed_glyph_keeps_the_alternate_that_its_component_gave_it() {
    for name in MASTERS {
        let sandbox = sandbox_with(name);
        remove(&sandbox, name, &["--per-master"]).says("bracket layers").says("dollar.crossed");
        let font = glyphs_reader::Font::load(&sandbox.path(name)).unwrap();
        let [light, bold] = &font.glyphs["dollar.crossed"].bracket_layers[..] else {
            panic!("{name}")
        };
        assert_eq!(bases(light), ["dollar"]);
        assert!(polygons(bold)[0].contains(&(0, 300)));
        assert_eq!(
            bold.attributes.axis_rules,
            font.glyphs["dollar"].bracket_layers[1].attributes.axis_rules
        );
    }
}

#[test]
fn layers_are_chosen_by_their_name_or_their_masters() {
    for name in MASTERS {
        let sandbox = sandbox_with(name);
        sandbox.run(&["--check", "--layer", "Bold", name]).exits(1).says("3 with overlaps");
        sandbox.run(&["--check", "--layer", "{500}", name]).exits(1).says("2 with overlaps");
        sandbox.run(&["--check", "--layer", "Thin", name]).exits(2).says("Light, Bold");
    }
}

#[test]
fn a_backup_is_processed_only_when_asked_for() {
    let name = "Features3.glyphs";
    let sandbox = sandbox_with(name);
    remove(&sandbox, name, &[]);
    sandbox.run(&["--check", "--all-layers", name]).exits(1).says("plus [Regular Sketch]");
    sandbox.run(&["--layer", "Sketch", name]).exits(0).says("1 changed");
    sandbox.run(&["--check", "--all-layers", name]).exits(0);
}

#[test]
fn a_component_in_a_colour_layer_draws_the_same_colour_of_its_base() {
    let colour = "associatedMasterId = m01;\nattr = {colorPalette = 1;};\nlayerId = c1;\n";
    let layers = |plain: &[&str], coloured: &[&str]| [layer(plain, ""), layer(coloured, colour)];
    let (small, large) = (rectangle([0, 0, 10, 10], ""), rectangle([0, 0, 100, 100], ""));
    let user = ["{ref = base;}", &rectangle([50, 0, 200, 100], "")];
    let glyphs = [
        glyph_of_layers("base", &layers(&[&small], &[&large]), ""),
        glyph_of_layers("a", &layers(&user, &user), ""),
    ];
    let sandbox = font(&glyphs, "");
    remove(&sandbox, FILE, &[]);
    assert_eq!(bases(&load(&sandbox, FILE, "a", "m01")), ["base"]);
    assert_eq!(
        polygons(&load(&sandbox, FILE, "a", "c1")),
        [[(0, 0), (200, 0), (200, 100), (0, 100)]]
    );
}

#[test]
fn paths_of_different_paints_are_not_merged() {
    let [red, blue] =
        ["255,0,0", "0,0,255"].map(|c| format!("attr = {{fillColor = ({c},255);}};\n"));
    let shapes = [
        rectangle([0, 0, 100, 100], &red),
        rectangle([50, 0, 200, 100], &red),
        rectangle([0, 50, 100, 300], &blue),
        rectangle([0, 200, 100, 400], &blue),
    ];
    let sandbox = font(&[glyph("a", &[&shapes.join(",\n")], "attr = {color = 1;};\n")], "");
    remove(&sandbox, FILE, &[]);
    let expected =
        [[(0, 0), (200, 0), (200, 100), (0, 100)], [(0, 50), (100, 50), (100, 400), (0, 400)]];
    assert_eq!(polygons(&load(&sandbox, FILE, "a", "m01")), expected);
    assert!(sandbox.text(FILE).contains(&red) && sandbox.text(FILE).contains(&blue));
}

#[test]
fn a_reversed_bracket_layer_stands_in_for_its_master() {
    let blank = "associatedMasterId = m01;\nattr = {axisRules = ({});};\nlayerId = b;\n";
    let base = [
        layer(&[&rectangle([0, 0, 100, 100], "")], "attr = {axisRules = ({min = 500;});};\n"),
        layer(&[&rectangle([0, 0, 10, 10], "")], blank),
    ];
    let user = glyph("a", &["{ref = base;}", &rectangle([50, 0, 200, 100], "")], "");
    let sandbox = font(&[glyph_of_layers("base", &base, ""), user], "");
    sandbox.run(&["--check", FILE]).exits(1).says("a [Regular [500]]").says("1 with overlaps");
}
