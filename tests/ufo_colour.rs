//! The layers and paints that ufo2ft makes colour glyphs of.

use crate::common::Sandbox;
use crate::ufo_fixture::*;

const PALETTES: &str = "<key>com.github.googlei18n.ufo2ft.colorPalettes</key><array/>";
const PAINTS: &str = "<key>com.github.googlei18n.ufo2ft.colorLayers</key>";

fn mapping(layer: &str) -> String {
    let pair = format!("<array><string>{layer}</string><integer>0</integer></array>");
    format!("<key>com.github.googlei18n.ufo2ft.colorLayerMapping</key><array>{pair}</array>")
}

/// Every glyph of the layers `red` and `blue` overlaps. `b` asks for `blue`, where it uses `part`.
fn font(lib: &str) -> Sandbox {
    let plain = [("a", glif(&merged())), ("b", glif_with_lib(&merged(), &mapping("blue")))];
    let sandbox = Sandbox::with_ufo(&plain);
    sandbox.write("F.ufo/lib.plist", plist(&format!("<dict>{lib}</dict>")));
    sandbox.write_layers("F.ufo", &[("public.default", "glyphs"), ("red", "r"), ("blue", "b")]);
    let dirty = |name| (name, glif(&crossed()));
    sandbox.write_layer("F.ufo/r", &[dirty("a"), dirty("b"), dirty("sketch")]);
    sandbox
        .write_layer("F.ufo/b", &[dirty("a"), ("b", glif(&component("part", 0))), dirty("part")]);
    sandbox
}

#[test]
fn exported_colour_glyphs_are_processed_by_default() {
    let sandbox = font(&format!("{PALETTES}{}", mapping("red")));
    let document = "<designspace><sources><source filename='F.ufo'/></sources></designspace>";
    sandbox.write("F.designspace", document);
    for input in ["F.ufo", "F.designspace"] {
        sandbox.run(&[input, "--check"]).exits(1).says("a [red]").says("part [blue]");
    }
    sandbox.run(&["F.ufo", "--check", "--layer", "public.default"]).exits(0);
    sandbox.run(&["F.ufo"]).exits(0);
    let text = |file| sandbox.text(format!("F.ufo/{file}.glif"));
    assert_eq!(["r/a", "b/part"].map(text), [(); 2].map(|()| glif(&merged())));
    assert_eq!(["r/b", "r/sketch", "b/a"].map(text), [(); 3].map(|()| glif(&crossed())));
    sandbox.run(&["F.ufo", "--check"]).exits(0);
}

#[test]
fn layers_that_are_not_exported_are_left() {
    let red = mapping("red");
    for lib in [red.clone(), format!("{PALETTES}{red}{PAINTS}<dict/>")] {
        font(&lib).run(&["F.ufo", "--check"]).exits(0);
    }
}

#[test]
fn a_missing_colour_layer_is_named() {
    let sandbox = font(&format!("{PALETTES}{}", mapping("green")));
    sandbox.run(&["F.ufo"]).exits(0).says("the colour layer 'green' is missing");
}

#[test]
fn a_glyph_is_left_if_its_paint_would_show_the_rounding() {
    let outline = rectangle(0, 0, 100, 100) + &polygon(&[(90, 10), (120, 20), (120, 40), (90, 50)]);
    let with_scale = |scale: u32| {
        let glyph =
            "<dict><key>Format</key><integer>10</integer><key>Glyph</key><string>a</string></dict>";
        let paint =
            format!("<dict><key>scale</key><real>{scale}</real><key>Paint</key>{glyph}</dict>");
        let sandbox = Sandbox::with_ufo(&[("a", glif(&outline))]);
        let lib = format!("<dict>{PAINTS}<dict><key>emoji</key>{paint}</dict></dict>");
        sandbox.write("F.ufo/lib.plist", plist(&lib));
        sandbox
    };
    with_scale(1).run(&["F.ufo", "--grid", "1"]).exits(0);
    with_scale(20).run(&["F.ufo"]).exits(0);
    let sandbox = with_scale(20);
    sandbox.run(&["F.ufo", "--grid", "1"]).exits(1).says("painted at 20 times its size");
    assert_eq!(sandbox.glif("a"), glif(&outline));
}
