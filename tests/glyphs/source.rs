//! Writes small format 3 sources, and reads results with glyphs-reader, which shares no code with
//! the product's own reader.

use glyphs_reader::{Font, Layer, Shape};

use crate::common::{Run, Sandbox};

pub const FILE: &str = "Test.glyphs";

pub type Polygon = Vec<(i32, i32)>;

pub fn path(points: &[(i32, i32)], more: &str) -> String {
    let nodes: Vec<_> = points.iter().map(|(x, y)| format!("({x},{y},l)")).collect();
    format!("{{\n{more}closed = 1;\nnodes = (\n{}\n);\n}}", nodes.join(",\n"))
}

/// Its nodes 0 to 3 are the bottom right, top right, top left and bottom left.
pub fn rectangle([left, bottom, right, top]: [i32; 4], more: &str) -> String {
    path(&[(right, bottom), (right, top), (left, top), (left, bottom)], more)
}

/// Two bars that cross at (200, 200) to (300, 300).
pub fn cross() -> String {
    [rectangle([0, 200, 500, 300], ""), rectangle([200, 0, 300, 500], "")].join(",\n")
}

pub fn layer(shapes: &[&str], more: &str) -> String {
    let id = if more.contains("layerId") { "" } else { "layerId = m01;\n" };
    format!("{{\n{more}{id}shapes = (\n{}\n);\nwidth = 600;\n}}", shapes.join(",\n"))
}

pub fn glyph_of_layers(name: &str, layers: &[String], more: &str) -> String {
    format!("{{\n{more}glyphname = {name};\nlayers = (\n{}\n);\n}}", layers.join(",\n"))
}

pub fn glyph(name: &str, shapes: &[&str], in_layer: &str) -> String {
    glyph_of_layers(name, &[layer(shapes, in_layer)], "")
}

/// A sandbox that holds [`FILE`], with one master.
pub fn font(glyphs: &[String], more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let head =
        ".formatVersion = 3;\nfamilyName = Test;\nfontMaster = ({id = m01; name = Regular;});";
    let glyphs = glyphs.join(",\n");
    sandbox.write(
        FILE,
        format!("{{\n{head}\nglyphs = (\n{glyphs}\n);\n{more}unitsPerEm = 1000;\n}}\n"),
    );
    sandbox
}

/// Replaces a text that [`FILE`] must hold.
#[track_caller]
pub fn rewrite(sandbox: &Sandbox, old: &str, new: &str) {
    let text = sandbox.text(FILE);
    assert!(text.contains(old), "{old} is not in {text}");
    sandbox.write(FILE, text.replace(old, new));
}

/// Asserts that removal leaves the glyph `a` as it is, with this status and for this cause.
#[track_caller]
pub fn assert_left(sandbox: &Sandbox, status: &str, cause: &str) {
    let before = sandbox.text(FILE);
    let report = sandbox.run(&["--format", "json", FILE]).exits(1).says(cause).json();
    let mut glyphs = report["fonts"][0]["glyphs"].as_array().unwrap().iter();
    assert_eq!(glyphs.find(|glyph| glyph["name"] == "a").unwrap()["status"], status, "{cause}");
    assert_eq!(text_of(&sandbox.text(FILE), "a"), text_of(&before, "a"));
}

/// Removes overlaps in place, and asserts that a check then passes and a second run changes nothing.
#[track_caller]
pub fn remove(sandbox: &Sandbox, name: &str, options: &[&str]) -> Run {
    let arguments = [options, &[name]].concat();
    let run = sandbox.run(&arguments).exits(0);
    let result = sandbox.snapshot(name);
    sandbox.run(&["--check", name]).exits(0);
    sandbox.run(&arguments).exits(0);
    assert_eq!(sandbox.snapshot(name), result);
    run
}

/// A glyph's layer as fontc sees it: smart components have become paths, and corners are in.
pub fn load(sandbox: &Sandbox, name: &str, glyph: &str, layer_id: &str) -> Layer {
    let font = Font::load(&sandbox.path(name)).unwrap();
    let glyph = &font.glyphs[glyph];
    let mut layers = glyph.layers.iter().chain(&glyph.bracket_layers);
    layers.find(|layer| layer.layer_id == layer_id).unwrap().clone()
}

/// Each path from its lowest node, to compare whatever its start.
pub fn polygons(layer: &Layer) -> Vec<Polygon> {
    let polygon = |shape: &Shape| {
        let Shape::Path(path) = shape else { return None };
        let mut points: Polygon =
            path.nodes.iter().map(|n| (n.pt.x as i32, n.pt.y as i32)).collect();
        let lowest = (0..points.len()).min_by_key(|&index| points[index])?;
        points.rotate_left(lowest);
        Some(points)
    };
    layer.shapes.iter().filter_map(polygon).collect()
}

pub fn bases(layer: &Layer) -> Vec<&str> {
    let components = layer.shapes.iter().filter_map(|shape| match shape {
        Shape::Component(component) => Some(component.name.as_str()),
        Shape::Path(_) => None,
    });
    components.collect()
}

pub fn anchors(layer: &Layer) -> Vec<(&str, f64, f64)> {
    layer.anchors.iter().map(|anchor| (anchor.name.as_str(), anchor.pos.x, anchor.pos.y)).collect()
}

/// The text from a glyph's name to the next one's.
pub fn text_of<'a>(source: &'a str, glyph: &str) -> &'a str {
    let (_, rest) = source.split_once(&format!("glyphname = {glyph};")).unwrap();
    rest.split("glyphname").next().unwrap()
}
