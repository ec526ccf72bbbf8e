//! `memory::process_ufo`, which must do to a `norad::Font` what the command does to its files.

use overlap_fonts::memory::norad::{Font, Identifier};
use overlap_fonts::memory::process_ufo;
use overlap_fonts::{Mode, Options, Status};

use crate::common::Sandbox;
use crate::ufo_fixture::*;

#[test]
fn the_result_is_that_of_the_command() {
    let sandbox = Sandbox::with("Demo.ufo");
    let original = Font::load(sandbox.path("Demo.ufo")).unwrap();
    let (mut font, mut options) = (original.clone(), Options::default());
    options.mode = Mode::Check;
    let report = process_ufo("Demo", &mut font, &options).unwrap();
    assert!(report.glyphs.iter().any(|glyph| glyph.status == Status::Overlapping));
    assert_eq!(font, original);

    process_ufo("Demo", &mut font, &Options::default()).unwrap();
    sandbox.run(&["Demo.ufo"]).exits(0);
    assert_ne!(font, original);
    assert_eq!(font, Font::load(sandbox.path("Demo.ufo")).unwrap());
}

#[test]
fn what_survives_keeps_its_data_and_stale_hints_go() {
    let outline = crossed().replacen("x=\"0\"", "x=\"0\" name=\"corner\" identifier=\"p\"", 1);
    let lib = "<key>public.objectLibs</key><dict><key>p</key><dict><key>k</key><true/></dict></dict>\
        <key>text</key><string>two\n lines</string><key>public.postscript.hints</key><dict/>";
    let glyphs =
        [("a", glif_with_lib(&outline, lib)), ("b", glif_with_lib(&component("a", 0), lib))];
    let sandbox = Sandbox::with_ufo(&glyphs);
    sandbox.write_layers("F.ufo", &[("foreground", "glyphs")]);
    let mut font = Font::load(sandbox.path("F.ufo")).unwrap();
    process_ufo("F", &mut font, &Options::default()).unwrap();
    let points = &font.get_glyph("a").unwrap().contours[0].points;
    assert_eq!((points.len(), points[0].name.as_deref()), (8, Some("corner")));
    assert_eq!(points[0].identifier(), Identifier::new("p").ok().as_ref());
    assert!(points[0].lib().unwrap().contains_key("k"));
    for glyph in font.default_layer().iter() {
        assert_eq!(Vec::from_iter(glyph.lib.keys()), ["text"]);
        assert_eq!(glyph.lib["text"].as_string(), Some("two\n lines"));
    }
}

#[test]
fn a_bad_glyph_is_named_and_the_others_are_processed() {
    let sandbox = Sandbox::with_ufo(&[("bad", glif(&crossed())), ("good", glif(&crossed()))]);
    let mut font = Font::load(sandbox.path("F.ufo")).unwrap();
    font.get_glyph_mut("bad").unwrap().contours[0].points[0].x = f64::INFINITY;
    let bad = font.get_glyph("bad").cloned();
    let report = process_ufo("F", &mut font, &Options::default()).unwrap();
    let statuses = Vec::from_iter(report.glyphs.iter().map(|glyph| glyph.status.name()));
    assert_eq!(statuses, ["unreadable", "changed"]);
    assert_eq!(font.get_glyph("bad").cloned(), bad);
}
