//! Sources that lack the bases of their components.

use crate::common::Sandbox;
use crate::ufo_fixture::*;

const FAMILY: &str = "F.designspace";
const LAYER: &str = "filename='Light.ufo' layer='mid'";
const MASTER: &str = "filename='Mid.ufo'";

fn stem(width: i32) -> String {
    glif(&rectangle(0, 0, width, 500))
}

/// `stem` is 100 wide at 0 and 300 at 100, and `post` is made of it. The sparse source has only `n`:
/// two posts, `offset` apart.
fn family(sparse: &str, location: &str, offset: i32) -> Sandbox {
    let sandbox = Sandbox::new();
    let n = |offset| ("n", glif(&(component("post", 0) + &component("post", offset))));
    for (font, width) in [("Light.ufo", 100), ("Bold.ufo", 300)] {
        let post = ("post", glif(&component("stem", 0)));
        sandbox.write_ufo(font, &[("stem", stem(width)), post, n(400)]);
    }
    sandbox.write_layers("Light.ufo", &[("public.default", "glyphs"), ("mid", "glyphs.mid")]);
    sandbox.write_layer("Light.ufo/glyphs.mid", &[n(offset)]);
    sandbox.write_ufo("Mid.ufo", &[n(offset)]);
    let source = |file: &str, at: &str| {
        format!("<source {file}><location><dimension name='W' {at}/></location></source>\n")
    };
    let sources = source("filename='Bold.ufo'", "xvalue='100'")
        + &source(sparse, location)
        + &source("filename='Light.ufo'", "xvalue='0'");
    let axis = "<axis tag='wght' name='W' minimum='400' default='400' maximum='800'>\
        <map input='400' output='0'/><map input='600' output='25'/><map input='800' output='100'/></axis>";
    let document = format!(
        "<designspace format='5.0'><axes>{axis}</axes><sources>\n{sources}</sources></designspace>"
    );
    sandbox.write(FAMILY, document);
    sandbox
}

#[test]
fn a_base_is_interpolated_at_the_location_of_the_source() {
    for (sparse, file) in
        [(LAYER, "Light.ufo/glyphs.mid/n.glif"), (MASTER, "Mid.ufo/glyphs/n.glif")]
    {
        for (location, width) in [("xvalue='50'", 200), ("uservalue='600'", 150)] {
            family(sparse, location, width + 1).run(&[FAMILY, "--check"]).exits(0);
            let sandbox = family(sparse, location, width - 1);
            sandbox.run(&[FAMILY, "--check"]).exits(1);
            sandbox.run(&[FAMILY, "--per-master"]).exits(0);
            assert_eq!(sandbox.text(file), stem(2 * width - 1));
            sandbox.run(&[FAMILY, "--check"]).exits(0);
        }
    }
}

#[test]
fn a_base_that_the_source_has_is_used_by_those_that_it_lacks() {
    let sandbox = family(MASTER, "xvalue='50'", 50);
    let n = sandbox.text("Mid.ufo/glyphs/n.glif");
    sandbox.write_ufo("Mid.ufo", &[("n", n), ("stem", stem(70))]);
    sandbox.run(&[FAMILY, "--per-master"]).exits(0);
    assert_eq!(sandbox.text("Mid.ufo/glyphs/n.glif"), stem(120));
}

#[test]
fn a_base_that_cannot_be_interpolated_leaves_its_user_unchecked() {
    let extra_point = "<contour><point x='0' y='9' type='line'/>";
    for (file, right, wrong, cause) in [
        ("Bold.ufo/glyphs/stem.glif", "<contour>", extra_point, "its masters are not compatible"),
        (FAMILY, "xvalue='100'", "xvalue='0'", "two sources are at one location"),
        (FAMILY, "xvalue='0'", "xvalue='10'", "no source is at the default location"),
        (FAMILY, "xvalue='50'", "xvalue='5O'", "is not a number"),
        (FAMILY, "xvalue='50'", "xvalue='50' yvalue='9'", "line 3: the location is anisotropic"),
        (FAMILY, "name='W' xvalue='50'", "name='V' xvalue='50'", "no axis is named 'V'"),
        (FAMILY, " default='400'", "", "<axis> has no default"),
        (FAMILY, "'Bold.ufo'>", "'Bold.ufo'><glyph name='stem' mute='1'/>", "it is muted"),
    ] {
        let sandbox = family(LAYER, "xvalue='50'", 50);
        sandbox.write(file, sandbox.text(file).replace(right, wrong));
        let before = sandbox.snapshot("");
        let run = sandbox.run(&[FAMILY, "--per-master", "--format", "json"]).exits(1).says(cause);
        assert_eq!(run.statuses(), ["n unchecked"]);
        assert_eq!(sandbox.snapshot(""), before);
    }
}

#[test]
fn a_sparse_layer_is_not_drawn_without_its_designspace() {
    let sandbox = family(LAYER, "xvalue='50'", 50);
    let before = sandbox.snapshot("");
    let run = sandbox.run(&["Light.ufo", "--all-layers", "--format", "json"]).exits(1);
    assert_eq!(run.says("its layer lacks the component 'post'").statuses(), ["n unchecked"]);
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn a_base_that_no_source_has_is_missing() {
    let sandbox = family(MASTER, "xvalue='50'", 50);
    sandbox.write("Mid.ufo/glyphs/n.glif", glif(&component("gone", 0)));
    sandbox.run(&[FAMILY, "--check"]).exits(1).says("its component 'gone' is missing");
}
