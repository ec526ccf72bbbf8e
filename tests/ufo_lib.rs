//! What a UFO's libs say about an outline, and what happens to that when it changes.

use crate::common::Sandbox;
use crate::ufo_fixture::*;

const KEPT: &str = "<key>z</key><string>two\n  lines</string><key>a</key><real>1.0</real>";
const PROGRAM: &str = "<key>public.truetype.instructions</key><dict><key>id</key><string/></dict>";
const FLAG: &str = "<key>public.truetype.overlap</key><true/>";

fn filters(entry: &str) -> String {
    let key = "<key>com.github.googlei18n.ufo2ft.filters</key>";
    plist(&format!("<dict>{key}<array><dict>{entry}</dict></array></dict>"))
}

#[test]
fn hints_go_only_where_points_moved() {
    let old_hints = "<key>com.adobe.type.autohint</key><data><hintSetList/></data>";
    let lib = format!("{PROGRAM}{KEPT}{old_hints}{FLAG}");
    let square = rectangle(0, 0, 9, 9);
    let sandbox = Sandbox::with_ufo(&[
        ("a", glif_with_lib(&crossed(), &lib)),
        ("user", glif_with_lib(&component("a", 0), &lib)),
        ("clean", glif_with_lib(&square, &lib)),
    ]);
    sandbox
        .run(&["F.ufo"])
        .exits(0)
        .says("a, user: dropped the hints in public.truetype.instructions");
    assert_eq!(sandbox.glif("a"), glif_with_lib(&merged(), KEPT));
    assert_eq!(sandbox.glif("user"), glif_with_lib(&component("a", 0), KEPT));
    assert_eq!(sandbox.glif("clean"), glif_with_lib(&square, &lib));

    sandbox.run(&["F.ufo", "--drop-hinting"]).exits(0).says("clean: dropped the hints");
    assert_eq!(sandbox.glif("clean"), glif_with_lib(&square, &format!("{KEPT}{FLAG}")));
}

#[test]
fn object_libs_follow_their_points() {
    let named = |outline: String| {
        outline
            .replace("x=\"0\" y=\"0\"", "x=\"0\" y=\"0\" identifier=\"stays\"")
            .replace("x=\"50\" y=\"50\"", "x=\"50\" y=\"50\" identifier=\"goes\"")
    };
    let libs = |names: &[&str]| {
        let entries: String =
            names.iter().map(|name| format!("<key>{name}</key><dict/>")).collect();
        format!("<key>public.objectLibs</key><dict>{entries}</dict>")
    };
    let before = glif_with_lib(&named(crossed()), &libs(&["stays", "goes", "guide"]));
    let sandbox = Sandbox::with_ufo(&[("a", before)]);
    sandbox.run(&["F.ufo"]).exits(0).says("dropped the public.objectLibs");
    assert_eq!(sandbox.glif("a"), glif_with_lib(&named(merged()), &libs(&["stays", "guide"])));
}

#[test]
fn data_from_glyphs_follows_nodes_and_components() {
    let key = |name: &str| format!("<key>com.schriftgestaltung.{name}</key>");
    let node = |at: &str| key(&format!("Glyphs.nodeUserData.{at}")) + "<dict/>";
    let info = |index: u8| format!("<dict><key>index</key><integer>{index}</integer></dict>");
    let lib = |nodes: String, order: &str, infos: String, locks: &str| {
        let (order_key, info_key) = (key("Glyphs.shapeOrder"), key("Glyphs.ComponentInfo"));
        let locks = key("componentsLocked") + &format!("<array>{locks}</array>");
        format!("{nodes}{order_key}<string>{order}</string>{info_key}<array>{infos}</array>{locks}")
    };
    // Glyphs counts from the second point: 0.1 is (100, 100), and 0.2 is (0, 100).
    let before = lib(node("0.1") + &node("0.2"), "CPC", info(0) + &info(1), "<false/><true/>");
    let outline = rectangle(0, 0, 100, 100) + &component("b", 0) + &component("b", 500);
    let base = glif(&rectangle(50, 50, 150, 150));
    let sandbox = Sandbox::with_ufo(&[("a", glif_with_lib(&outline, &before)), ("b", base)]);
    sandbox.run(&["F.ufo"]).exits(0).says("dropped the Glyphs user data");
    let after = lib(node("0.6"), "PC", info(0), "<true/>");
    assert_eq!(sandbox.glif("a"), glif_with_lib(&(merged() + &component("b", 500)), &after));
}

#[test]
fn glyphs_with_corner_hints_are_left_and_named() {
    let hint = "<dict><key>type</key><string>Corner</string></dict>";
    let hints = format!("<key>com.schriftgestaltung.hints</key><array>{hint}</array>");
    let glyphs = [("a", glif_with_lib(&crossed(), &hints)), ("_corner.serif", glif(&crossed()))];
    let sandbox = Sandbox::with_ufo(&glyphs);
    let before = sandbox.snapshot("F.ufo");
    sandbox.run(&["F.ufo", "--drop-hinting"]).exits(1).says("F.ufo: a: ").says("corner or cap");
    assert_eq!(sandbox.snapshot("F.ufo"), before);

    sandbox.write_layers("F.ufo", &[("public.default", "glyphs"), ("background", "glyphs.other")]);
    sandbox.write_layer("F.ufo/glyphs.other", &[("user", glif(&component("a", 0)))]);
    sandbox.run(&["F.ufo", "--layer", "background"]).exits(1).says("it uses 'a': its lib attaches");
}

#[test]
fn a_glyph_that_loses_propagated_anchors_is_named() {
    let anchor = "<anchor x=\"0\" y=\"0\" name=\"top\"/><outline>";
    let anchored = |outline: &str| glif(outline).replace("<outline>", anchor);
    let twice = component("a", 0) + &component("a", 5);
    let base = anchored(&rectangle(0, 0, 9, 9));
    let sandbox =
        Sandbox::with_ufo(&[("a", base), ("bare", glif(&twice)), ("own", anchored(&twice))]);
    assert_eq!(sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(0).stderr, "");
    sandbox.write("F.ufo/lib.plist", filters("<key>name</key><string>propagateAnchors</string>"));
    sandbox.run(&["F.ufo"]).exits(0).says("F.ufo: bare: decomposed, so propagateAnchors");
}

#[test]
fn open_corners_are_erased_if_the_lib_asks_for_it() {
    let open = polygon(&[(0, 0), (110, 0), (100, -10), (100, 100), (0, 100)]);
    let both = open.clone() + &rectangle(50, 50, 150, 150);
    let sandbox = Sandbox::with_ufo(&[("open", glif(&open)), ("both", glif(&both))]);
    let check = ["F.ufo", "--check", "--glyphs", "open"];
    let filter = "<key>name</key><string>eraseOpenCorners</string>";
    sandbox.run(&check).exits(1);
    let exclude = "<key>exclude</key><array><string>open</string></array>";
    sandbox.write("F.ufo/lib.plist", filters(&format!("{filter}{exclude}")));
    sandbox.run(&check).exits(1);

    sandbox.write("F.ufo/lib.plist", filters(filter));
    sandbox.run(&check).exits(0);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("open"), glif(&open));
    assert_eq!(sandbox.glif("both"), glif(&merged()));
}

#[test]
fn a_broken_lib_matters_only_if_it_has_filters() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&merged()))]);
    sandbox.write("F.ufo/lib.plist", "<plist><dict>");
    sandbox.run(&["F.ufo"]).exits(0);
    sandbox.write("F.ufo/lib.plist", filters("<key>"));
    sandbox.run(&["F.ufo"]).exits(2).says("lib.plist: line 3");
}

#[test]
fn anchors_that_were_never_propagated_are_not_missed() {
    let with = |names: &[&str], outline: &str| {
        let anchor = |name| format!("<anchor x='1' y='1' name='{name}'/>");
        glif(outline)
            .replace("<outline>", &(String::from_iter(names.iter().map(anchor)) + "<outline>"))
    };
    let both = component("c", 0) + &component("cedilla", 0);
    let sandbox = Sandbox::with_ufo(&[
        ("c", with(&["top", "bottom"], &rectangle(0, 0, 100, 100))),
        ("cedilla", with(&["_bottom"], &rectangle(40, -40, 60, 10))),
        ("letter", with(&["top", "bottom"], &both)),
        ("mark", with(&["_top"], &both)),
    ]);
    sandbox.write("F.ufo/lib.plist", filters("<key>name</key><string>propagateAnchors</string>"));
    assert_eq!(sandbox.run(&["F.ufo"]).exits(0).says("2 decomposed").stderr, "");
}

#[test]
fn variable_glyphs_are_unchecked_in_every_layer() {
    let components = "<key>com.black-foundry.variable-components</key>\
        <array><dict><key>base</key><string>b</string></dict></array>";
    let sources = "<key>com.black-foundry.glyph-designspace</key>\
        <dict><key>sources</key><array><dict/></array></dict>";
    let sandbox = Sandbox::with_ufo(&[
        ("a", glif_with_lib("", components)),
        ("b", glif(&merged())),
        ("c", glif_with_lib(&crossed(), sources)),
        ("d", glif(&component("a", 0))),
        ("e", glif_with_lib(&merged(), "<key>com.black-foundry.variable-components</key><array/>")),
    ]);
    sandbox.write_layers("F.ufo", &[("public.default", "glyphs"), ("tall", "glyphs.tall")]);
    sandbox.write_layer("F.ufo/glyphs.tall", &[("c", glif(&crossed()))]);
    let before = sandbox.snapshot("");
    let run = |arguments: &[&str]| {
        sandbox.run(&[&["F.ufo", "--format", "json"], arguments].concat()).exits(1)
    };
    let plain = run(&[]).says("holds variable components").says("has sources of its own");
    assert_eq!(plain.statuses(), ["a unchecked", "c unchecked", "d unchecked"]);
    assert_eq!(run(&["--layer", "tall"]).statuses(), ["c unchecked"]);
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn a_filter_that_redraws_only_a_base_leaves_its_user_unchecked() {
    let only_a = "<key>include</key><array><string>a</string></array>";
    let twice = glif(&(component("a", 0) + &component("a", 5)));
    for name in ["transformations", "Reverse Contour Direction", "ufostroker.StrokeFilter"] {
        let sandbox = Sandbox::with_ufo(&[("a", glif(&merged())), ("user", twice.clone())]);
        let filter = format!("<key>name</key><string>{name}</string>{only_a}");
        sandbox.write("F.ufo/lib.plist", filters(&filter));
        let run = sandbox.run(&["F.ufo", "--format", "json"]).exits(1);
        assert!(run.statuses().contains(&"user unchecked".into()), "{name}");
        assert_eq!(sandbox.glif("user"), twice);
    }
}

#[test]
fn a_filter_that_is_not_known_is_named() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&merged()))]);
    let filter = "<key>name</key><string>Wobble</string><key>namespace</key><string>own</string>";
    sandbox.write("F.ufo/lib.plist", filters(filter));
    sandbox.run(&["F.ufo"]).exits(0).says("the filter 'Wobble' is not known");
}

#[test]
fn a_font_that_a_filter_strokes_is_refused() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    for filter in [
        "<key>name</key><string>ufostroker.StrokeFilter</string>",
        "<key>name</key><string>Stroke</string><key>namespace</key><string>ufostroker</string>",
    ] {
        sandbox.write("F.ufo/lib.plist", filters(filter));
        sandbox.run(&["F.ufo"]).exits(2).says("single-line font").says("ufostroker");
        assert_eq!(sandbox.glif("a"), glif(&crossed()));
    }
}
