//! Paths, hints and the text around them.

use super::source::*;
use crate::common::Sandbox;

pub const FEATURES: [&str; 2] = ["Features2.glyphs", "Features3.glyphs"];

/// The text of a fixture before and after removal.
pub fn processed(name: &str) -> (Sandbox, String, String) {
    let sandbox = Sandbox::with(&format!("glyphs/{name}"));
    let before = sandbox.text(name);
    remove(&sandbox, name, &[]);
    let after = sandbox.text(name);
    (sandbox, before, after)
}

#[test]
fn a_check_names_what_overlaps_as_exported() {
    for name in FEATURES {
        let sandbox = Sandbox::with(&format!("glyphs/{name}"));
        let before = sandbox.read(name);
        let run = sandbox.run(&["--check", name]).exits(1).says("13 glyphs, 6 with overlaps");
        let named: Vec<_> = run.stdout.lines().filter_map(|line| line.split(": ").nth(1)).collect();
        let expected =
            ["Aogonek", "plus", "o", "opencorner.crossed", "serif.crossed", "smart.crossed"];
        assert_eq!(named[..6], expected);
        assert_eq!(sandbox.read(name), before);
    }
}

#[test]
fn only_the_layers_that_overlap_change() {
    for name in FEATURES {
        let (_, before, after) = processed(name);
        for clean in ["A", "Aacute", "opencorner", "serif", "smart", "_corner.serif", "_part.bar"] {
            assert_eq!(text_of(&after, clean), text_of(&before, clean), "{name}: {clean}");
        }
        // What precedes the hints is the background, and what follows the width is the backup.
        let around = |text| {
            let plus = text_of(text, "plus");
            (plus.split_once("hints").unwrap().0, plus.split_once("width").unwrap().1)
        };
        assert_eq!(around(&after), around(&before));
        assert_eq!(after.split("glyphname").next(), before.split("glyphname").next());
    }
}

#[test]
fn nodes_are_written_as_each_format_does_with_the_start_node_last() {
    let endings = [
        ["\"0 300 LINE\",\n\"0 200 LINE {name = west;}\"\n);", "\"400 200 CURVE SMOOTH\",\n"],
        [
            "(0,300,l),\n(0,200,l,{\nname = west;\n})\n);",
            "(336,29,o),\n(400,107,o),\n(400,200,cs),",
        ],
    ];
    for (name, [plus, o]) in FEATURES.into_iter().zip(endings) {
        let (sandbox, _, after) = processed(name);
        assert!(text_of(&after, "plus").contains(plus), "{after}");
        assert!(text_of(&after, "o").contains(o), "{after}");
        let outlines = polygons(&load(&sandbox, name, "plus", "m01"));
        assert_eq!(outlines.iter().map(Vec::len).collect::<Vec<_>>(), [12, 4]);
    }
}

#[test]
fn hints_follow_their_nodes() {
    let moved = [
        ["origin = \"{0, 11}\";\ntarget = \"{0, 10}\";", "origin = \"{1, 3}\";", "\"{200, 100}\""],
        ["origin = (0,11);\ntarget = (0,10);", "origin = (1,3);\ntarget = (1,0);", "(200,100)"],
    ];
    for (name, hints) in FEATURES.into_iter().zip(moved) {
        let (_, _, after) = processed(name);
        assert!(hints.iter().all(|hint| text_of(&after, "plus").contains(hint)), "{after}");
    }
}

#[test]
fn what_was_attached_to_a_node_that_goes_is_dropped_and_reported() {
    let buried = rectangle([50, 50, 200, 200], "").replace("(50,50,l)", "(50,50,l,{name = gone;})");
    let hints =
        "hints = (\n{origin = (1,3); target = (0,0);},\n{origin = (0,3); target = up;}\n);\n";
    let sandbox = font(&[glyph("a", &[&rectangle([0, 0, 100, 100], ""), &buried], hints)], "");
    remove(&sandbox, FILE, &[]).says("hints on nodes that are gone").says("names and user data");
    let text = sandbox.text(FILE);
    assert!(
        text.contains("hints = (\n{origin = (0,7); target = up;}\n);") && !text.contains("gone")
    );
}

#[test]
fn a_hint_on_the_node_of_a_component_goes_when_its_base_changes() {
    let hints = "hints = (\n{origin = (0,1,2);},\n{place = (0,100);}\n);\n";
    let sandbox = font(&[glyph("a", &[&cross()], ""), glyph("b", &["{ref = a;}"], hints)], "");
    remove(&sandbox, FILE, &[]).says("hints on the nodes of its components");
    assert!(sandbox.text(FILE).contains("hints = (\n{place = (0,100);}\n);"));
}

#[test]
fn drop_hinting_reaches_clean_layers_and_spares_corners() {
    let hints = "hints = (\n{place = (0,100); type = Stem;}\n);\n";
    let square = rectangle([0, 0, 100, 100], "");
    let sandbox = font(&[glyph("a", &[&cross()], hints), glyph("b", &[&square], hints)], "");
    remove(&sandbox, FILE, &["--drop-hinting"]);
    assert!(!sandbox.text(FILE).contains("hints"));

    let sandbox = Sandbox::with("glyphs/Features3.glyphs");
    remove(&sandbox, FEATURES[1], &["--drop-hinting"]);
    assert!(text_of(&sandbox.text(FEATURES[1]), "serif").contains("type = Corner"));
}

#[test]
fn new_nodes_lie_on_the_grid_of_the_font() {
    let wedge = path(&[(0, 0), (100, 0), (0, 70)], "");
    for (settings, node) in [
        ("", "(33,47,l)"),
        ("settings = {gridLength = 1; gridSubDivision = 4;};\n", "(33,47,l)"),
        ("settings = {gridSubDivision = 10;};\n", "(33,46.9,l)"),
        ("settings = {gridLength = 0;};\n", "(33,46.9,l)"),
    ] {
        let sandbox =
            font(&[glyph("a", &[&wedge, &rectangle([33, 10, 200, 200], "")], "")], settings);
        remove(&sandbox, FILE, &[]);
        assert!(sandbox.text(FILE).contains(node), "{settings}{}", sandbox.text(FILE));
    }
}

#[test]
fn a_coarse_grid_counts_only_if_the_font_is_drawn_on_it_and_it_does_not_show() {
    for (length, tip, crossing) in [
        (5, (420, 130), "(200,60,l)"),
        (5, (421, 130), "(200,59,l)"),
        (50, (420, 130), "(200,59,l)"),
    ] {
        let shapes = [rectangle([0, 0, 200, 200], ""), path(&[(110, 30), tip, (120, 310)], "")];
        let settings = format!("settings = {{gridLength = {length};}};\n");
        let sandbox = font(&[glyph("a", &[&shapes.join(",")], "")], &settings);
        remove(&sandbox, FILE, &[]);
        assert!(sandbox.text(FILE).contains(crossing), "{}", sandbox.text(FILE));
    }
    let shapes = [rectangle([0, 0, 200, 200], ""), path(&[(100, 50), (400, 100), (100, 300)], "")];
    let sandbox = font(&[glyph("a", &[&shapes.join(",")], "")], "settings = {gridLength = 50;};");
    remove(&sandbox, FILE, &[]);
    assert!(sandbox.text(FILE).contains("(200,67,l)"));
}

#[test]
fn an_outside_open_corner_does_not_become_ink() {
    for name in FEATURES {
        let (sandbox, ..) = processed(name);
        let expected = [
            (0, 0),
            (400, 0),
            (400, 100),
            (200, 100),
            (200, 300),
            (100, 300),
            (100, 100),
            (0, 100),
        ];
        assert_eq!(polygons(&load(&sandbox, name, "opencorner.crossed", "m01")), [expected]);
    }
}

#[test]
fn an_erased_corner_is_rounded_and_a_stored_fraction_is_not() {
    let spur = path(&[(0, 0), (420, 7), (400, -20), (410, 100), (0, 100)], "");
    let fraction = cross().replace("(0,200,l)", "(0.25,200,l)");
    let stem = rectangle([100, 50, 200, 300], "");
    let sandbox = font(&[glyph("a", &[&spur, &stem], ""), glyph("b", &[&fraction], "")], "");
    remove(&sandbox, FILE, &[]);
    let text = sandbox.text(FILE);
    assert!(text.contains("(402,7,l)") && text.contains("(0.25,200,l)"), "{text}");
}

#[test]
fn a_master_that_turns_the_filter_off_exports_its_open_corners() {
    let spur = path(&[(0, 0), (420, 0), (400, -20), (400, 100), (0, 100)], "");
    let sandbox = font(&[glyph("a", &[&spur], "")], "");
    sandbox.run(&["--check", FILE]).exits(0);
    let filters =
        "userData = {com.github.googlei18n.ufo2ft.filters = ({name = flattenComponents;});};";
    sandbox.write(FILE, sandbox.text(FILE).replace("name = Regular;", filters));
    sandbox.run(&["--check", FILE]).exits(1);
}

#[test]
fn open_and_empty_paths_pass_through() {
    let open = "{\nclosed = 0;\nnodes = (\n(0,0,l),\n(500,500,l)\n);\n}";
    let empty = "{\nclosed = 1;\n}";
    let sandbox = font(&[glyph("a", &[empty, &cross(), open], "")], "");
    remove(&sandbox, FILE, &[]).says("open contour");
    assert!(sandbox.text(FILE).contains(open) && sandbox.text(FILE).contains(empty));
}

#[test]
fn what_only_glyphs_can_draw_is_named_and_left() {
    let with = |attributes| rectangle([0, 0, 250, 250], attributes);
    let sandbox = font(
        &[
            glyph("stroked", &[&cross(), &with("attr = {strokeWidth = 20;};\n")], ""),
            glyph("masked", &[&cross(), &with("attr = {mask = 1;};\n")], ""),
            glyph(
                "capped",
                &[&cross()],
                "hints = ({name = _cap.a; origin = (0,0); type = Cap;});\n",
            ),
            glyph("user", &["{ref = stroked;}", &cross()], ""),
        ],
        "",
    );
    let before = sandbox.read(FILE);
    let run = sandbox.run(&[FILE]).exits(1).says("it uses 'stroked'");
    run.says("it has a stroke").says("it has a mask").says("it has a cap");
    assert_eq!(sandbox.read(FILE), before);
}
