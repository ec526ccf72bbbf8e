//! Removal in a UFO: what changes, and what does not.

use std::path::Path;

use crate::common::Sandbox;
use crate::ufo_fixture::*;

#[test]
fn the_demo_comes_out_clean_and_then_stays() {
    let sandbox = Sandbox::with("Demo.ufo");
    let before = sandbox.snapshot("Demo.ufo");
    sandbox.run(&["Demo.ufo", "--check"]).exits(1);
    assert_eq!(sandbox.snapshot("Demo.ufo"), before);

    sandbox
        .run(&["Demo.ufo"])
        .exits(0)
        .says("Demo.ufo: 16 glyphs, 9 changed, 1 decomposed, 0 left");
    let after = sandbox.snapshot("Demo.ufo");
    assert!(after.keys().eq(before.keys()));
    let changed = after.iter().filter(|(path, content)| before[*path] != **content);
    let changed: Vec<_> = changed.map(|(path, _)| path.file_stem().unwrap()).collect();
    assert_eq!(changed, ["A_", "H_", "a", "e", "oslash", "p", "r", "t", "v"]);

    sandbox.run(&["Demo.ufo", "--check"]).exits(0);
    sandbox.run(&["Demo.ufo"]).exits(0).says("0 changed");
    assert_eq!(sandbox.snapshot("Demo.ufo"), after);
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let sandbox = Sandbox::with("Demo.ufo");
    sandbox.run(&["Demo.ufo", "-j1", "-o", "1.ufo"]).exits(0);
    sandbox.run(&["Demo.ufo", "-j7", "-o", "7.ufo"]).exits(0);
    assert_eq!(sandbox.snapshot("1.ufo"), sandbox.snapshot("7.ufo"));
}

#[test]
fn surviving_points_keep_their_tags_and_the_rest_its_place() {
    let tagged = |outline: String| {
        outline.replacen("<contour>", "<contour identifier=\"c1\">", 1).replace(
            "x=\"150\" y=\"150\"",
            "name=\"a&amp;b\" y=\"150.0\" x=\"150\" identifier=\"p\"",
        )
    };
    let rest = "    <!-- the dot -->\n".to_owned()
        + &component("dot", 400)
        + &rectangle(200, 0, 300, 100).replace("\"200\"", "'200.00'");
    let dot = glif(&rectangle(0, 0, 9, 9));
    let sandbox = Sandbox::with_ufo(&[("a", glif(&(tagged(crossed()) + &rest))), ("dot", dot)]);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("a"), glif(&(tagged(merged()) + &rest)));
}

#[test]
fn ufo_2_keeps_its_anchors_as_contours() {
    let anchor = "    <contour>\n      <point x=\"5\" y=\"5\" type=\"move\" name=\"top\"/>\n    </contour>\n";
    let old = |outline: String| {
        glif(&format!("{anchor}{outline}")).replace("format=\"2\"", "format=\"1\"")
    };
    let sandbox = Sandbox::with_ufo(&[("a", old(crossed()))]);
    let metainfo = sandbox.text("F.ufo/metainfo.plist").replace(">3<", ">2<");
    sandbox.write("F.ufo/metainfo.plist", &metainfo);
    std::fs::remove_file(sandbox.path("F.ufo/layercontents.plist")).unwrap();
    assert_eq!(sandbox.run(&["F.ufo"]).exits(0).stderr, "");
    assert_eq!(sandbox.glif("a"), old(merged()));
    assert_eq!(sandbox.text("F.ufo/metainfo.plist"), metainfo);
}

#[test]
fn open_and_one_point_contours_pass_through() {
    let open = polygon(&[(-20, 20), (200, 20)]).replacen("line", "move", 1);
    let rest = open + &polygon(&[(10, 10)]) + "    <contour/>\n";
    let sandbox = Sandbox::with_ufo(&[("a", glif(&(crossed() + &rest)))]);
    sandbox.run(&["F.ufo"]).exits(0).says("open contour");
    assert_eq!(sandbox.glif("a"), glif(&(merged() + &rest)));
}

#[test]
fn contours_of_handles_alone_stay_quadratic() {
    let handles = crossed().replace(" type=\"line\"", "");
    let sandbox = Sandbox::with_ufo(&[("a", glif(&handles))]);
    sandbox.run(&["F.ufo"]).exits(0);
    let text = sandbox.glif("a");
    assert_eq!(text.matches("<contour").count(), 1);
    assert!(text.contains("\"qcurve\"") && !text.contains("\"curve\""), "{text}");
    sandbox.run(&["F.ufo", "--check"]).exits(0);
}

#[test]
fn new_points_have_three_decimals_unless_a_grid_is_named() {
    let outline = rectangle(0, 0, 100, 100) + &polygon(&[(90, 10), (120, 20), (120, 40), (90, 50)]);
    let sandbox = Sandbox::with_ufo(&[("a", glif(&outline))]);
    sandbox.run(&["F.ufo", "-o", "fine.ufo"]).exits(0);
    assert!(sandbox.text("fine.ufo/glyphs/a.glif").contains("x=\"100\" y=\"13.333\""));
    sandbox.run(&["F.ufo", "--grid", "1"]).exits(0);
    assert!(sandbox.glif("a").contains("x=\"100\" y=\"13\""));
}

#[test]
fn a_decomposed_glyph_is_indented_like_its_file() {
    let tabs = |text: String| text.replace("  ", "\t");
    let both = component("a", 0) + &component("b", 0);
    let (a, b) = (glif(&rectangle(0, 0, 100, 100)), glif(&rectangle(50, 50, 150, 150)));
    let sandbox = Sandbox::with_ufo(&[("a", a), ("b", b), ("ab", tabs(glif(&both)))]);
    let kept = sandbox.run(&["F.ufo", "--keep-components", "--format", "json"]).exits(0);
    assert_eq!(kept.statuses(), ["ab kept-components"]);
    assert_eq!(sandbox.glif("ab"), tabs(glif(&both)));
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("ab"), tabs(glif(&merged())));
}

#[test]
fn direction_and_fill_rule_reach_the_outline() {
    let nested = rectangle(0, 0, 100, 100) + &rectangle(20, 20, 80, 80);
    let sandbox = Sandbox::with_ufo(&[("a", glif(&nested))]);
    sandbox.run(&["F.ufo", "--direction", "cw", "-o", "cw.ufo"]).exits(0);
    let clockwise = polygon(&[(0, 0), (0, 100), (100, 100), (100, 0)]);
    assert_eq!(sandbox.text("cw.ufo/glyphs/a.glif"), glif(&clockwise));
    sandbox.run(&["F.ufo", "--fill-rule", "evenodd"]).exits(0);
    let hole = polygon(&[(20, 20), (20, 80), (80, 80), (80, 20)]);
    assert_eq!(sandbox.glif("a"), glif(&(rectangle(0, 0, 100, 100) + &hole)));
}

#[test]
fn glyphs_are_chosen_by_name_and_glob() {
    let sandbox = Sandbox::with("Demo.ufo");
    let check = |arguments: &[&str]| {
        sandbox.run(&[&["Demo.ufo", "--check", "--format", "json"], arguments].concat())
    };
    assert_eq!(check(&["--glyphs", "A, H"]).statuses(), ["A overlapping", "H overlapping"]);
    assert_eq!(check(&["--glyphs", "a*", "--exclude", "a"]).statuses(), ["aacute overlapping"]);
    check(&["--glyphs", "A,Z"]).exits(2).says("no glyph matches 'Z'");
}

#[test]
fn layers_are_chosen_by_name_and_a_background_shows_the_default_layer() {
    let sandbox =
        Sandbox::with_ufo(&[("a", glif(&crossed())), ("box", glif(&rectangle(0, 0, 9, 9)))]);
    sandbox.write_layers("F.ufo", &[("background", "glyphs.b"), ("foreground", "glyphs")]);
    let boxes = glif(&(component("box", 0) + &component("box", 5)));
    sandbox.write_layer("F.ufo/glyphs.b", &[("boxes", boxes)]);
    let check = |arguments: &[&str]| {
        sandbox.run(&[&["F.ufo", "--check", "--format", "json"], arguments].concat())
    };
    assert_eq!(check(&[]).statuses(), ["a overlapping"]);
    assert_eq!(check(&["--layer", "public.default"]).statuses(), ["a overlapping"]);
    assert_eq!(check(&["--all-layers"]).statuses(), ["a overlapping", "boxes overlapping"]);
    check(&["--layer", "back"])
        .exits(2)
        .says("no layer is named 'back'; the font has 'foreground'");

    sandbox
        .run(&["F.ufo", "--layer", "background", "-v"])
        .exits(0)
        .says("boxes [background]: decomposed");
    assert_eq!(sandbox.glif("a"), glif(&crossed()));
    assert_eq!(sandbox.text("F.ufo/glyphs.b/boxes.glif"), glif(&rectangle(0, 0, 14, 9)));
}

#[test]
fn a_part_of_a_font_stands_for_it_only_in_a_check() {
    let sandbox = Sandbox::with("Demo.ufo");
    let parts = ["Demo.ufo/glyphs/l.glif", "Demo.ufo/lib.plist"];
    let json = sandbox.run(&["--check", "--format", "json", parts[0], parts[1]]).exits(1).json();
    assert_eq!(json["fonts"].as_array().unwrap().len(), 1);
    assert_eq!(Path::new(json["fonts"][0]["path"].as_str().unwrap()), Path::new("Demo.ufo"));
    sandbox.run(&parts[..1]).exits(2).says("only a part of a font: name Demo.ufo");
}

#[test]
fn flags_are_refused() {
    Sandbox::with("Demo.ufo").run(&["Demo.ufo", "--set-flags"]).exits(2).says("for TrueType fonts");
}
