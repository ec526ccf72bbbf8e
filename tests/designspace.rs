//! A designspace as input.

use serde_json::json;

use crate::common::Sandbox;
use crate::ufo_fixture::*;

const DOCUMENT: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<designspace format="5.0">
  <axes>
    <axis tag="wght" name="Weight" minimum="400" maximum="700" default="400">
      <map input="400" output="80"/>
      <map input="700" output="140"/>
    </axis>
  </axes>
  <sources>
    <source filename="masters/Light.ufo"><location><dimension name="Weight" xvalue="80"/></location></source>
    <source filename="masters\Light.ufo" layer="middle"><location><dimension name="Weight" xvalue="100"/></location></source>
    <source filename="../Bold.ufo"><location><dimension name="Weight" xvalue="140"/></location></source>
  </sources>
</designspace>
"#;
const FAMILY: &str = "src/F.designspace";

fn family() -> Sandbox {
    let sandbox = Sandbox::new();
    let light = "src/masters/Light.ufo";
    sandbox.write(FAMILY, DOCUMENT);
    sandbox.write_ufo(light, &[("a", glif(&merged()))]);
    let layers = [("public.default", "glyphs"), ("middle", "glyphs.m"), ("sketch", "glyphs.s")];
    sandbox.write_layers(light, &layers);
    sandbox.write_layer(&format!("{light}/glyphs.m"), &[("a", glif(&crossed()))]);
    sandbox.write_layer(&format!("{light}/glyphs.s"), &[("a", glif(&crossed()))]);
    sandbox.write_ufo("Bold.ufo", &[("b", glif(&crossed()))]);
    sandbox
}

#[test]
fn a_check_covers_every_source_and_sparse_layer() {
    let sandbox = family();
    let run = sandbox.run(&[FAMILY, "--check", "--format", "json"]).exits(1);
    assert_eq!(run.statuses(), ["a overlapping", "b overlapping"]);
    let sparse = &run.json()["fonts"][0]["glyphs"][0];
    assert_eq!(
        (&sparse["layer"], &sparse["location"]),
        (&json!("middle"), &json!({"wght": 500.0}))
    );
    let run = sandbox.run(&[FAMILY, "--check", "--glyphs", "b"]).exits(1).says("b at wght=700: ");
    assert!(run.stdout.ends_with(&format!("overlap-remove --per-master --glyphs b {FAMILY}\n")));
    sandbox.run(&[FAMILY, "--check", "--glyphs", "c"]).exits(2).says("no glyph matches 'c'");
    sandbox.run(&[FAMILY, "--check", "--layer", "sketch"]).exits(1).says("a [sketch]: ");
}

#[test]
fn removal_needs_per_master() {
    let sandbox = family();
    let before = sandbox.snapshot("");
    sandbox
        .run(&[FAMILY])
        .exits(2)
        .says("would no longer interpolate")
        .says("--per-master")
        .says("Compile the variable font, then run");
    assert_eq!(sandbox.snapshot(""), before);
    sandbox.run(&[FAMILY, "--per-master"]).exits(0);
    sandbox.run(&[FAMILY, "--check"]).exits(0);
    assert_eq!(sandbox.text("src/masters/Light.ufo/glyphs.s/a.glif"), glif(&crossed()));
}

#[test]
fn a_copy_takes_its_sources_along() {
    let sandbox = family();
    sandbox.run(&[FAMILY, "--per-master", "-o", "out"]).exits(0);
    assert_eq!(sandbox.text("out/F.designspace"), DOCUMENT.replace("../Bold", "Bold"));
    sandbox.run(&["out/F.designspace", "--check"]).exits(0);
    sandbox
        .run(&[FAMILY, "--per-master", "-o", "src/G.designspace"])
        .exits(2)
        .says("would replace");
    sandbox.run(&[FAMILY, "Bold.ufo", "--per-master", "-o", "both"]).exits(0);
    sandbox.run(&[FAMILY, "--check"]).exits(1);
}

#[test]
fn a_font_is_not_written_twice_with_different_results() {
    let sandbox = family();
    sandbox.write("src/G.designspace", DOCUMENT.replace("middle", "sketch"));
    let both = [FAMILY, "src/G.designspace", "--per-master"];
    sandbox.run(&[&both[..], &["-o", "out"]].concat()).exits(2).says("is named twice");
    sandbox.run(&both).exits(0);
    sandbox.run(&[FAMILY, "--check", "--all-layers"]).exits(0);
}

#[test]
fn a_broken_document_is_named() {
    for (good, bad, cause) in [
        ("../Bold.ufo", "Gone.ufo", "Gone.ufo: cannot read"),
        ("../Bold.ufo", "F.designspace", "the source 'F.designspace' is not a UFO"),
        ("filename=\"../Bold.ufo\"", "", "F.designspace: line 12: a source has no filename"),
        ("middle", "gone", "no layer is named 'gone'"),
        ("</sources>", "", "F.designspace: line 14: "),
        ("sources>", "other>", "has no sources"),
        ("layer=", "Layer=", "line 11: the attribute Layer is not known"),
        ("</sources>", "</sources><source filename='G.ufo'/>", "line 13: <source> names a source"),
        ("</sources>", "<sorce filename='G.ufo'/></sources>", "line 13: <sorce> names a source"),
        ("format=\"5.0\"", "format=\"6.0\"", "designspace format 6.0 is not known"),
    ] {
        let sandbox = family();
        sandbox.write(FAMILY, DOCUMENT.replace(good, bad));
        sandbox.run(&[FAMILY, "--check"]).exits(2).says(cause);
    }
}
