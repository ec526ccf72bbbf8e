//! Small UFOs, written for a test.

use crate::common::{Run, Sandbox};

/// A rectangle, counter-clockwise.
pub fn rectangle(left: i32, bottom: i32, right: i32, top: i32) -> String {
    polygon(&[(left, bottom), (right, bottom), (right, top), (left, top)])
}

pub fn polygon(points: &[(i32, i32)]) -> String {
    let point = |(x, y): &(i32, i32)| format!("      <point x=\"{x}\" y=\"{y}\" type=\"line\"/>\n");
    format!("    <contour>\n{}    </contour>\n", points.iter().map(point).collect::<String>())
}

pub fn component(base: &str, x: i32) -> String {
    format!("    <component base=\"{base}\" xOffset=\"{x}\"/>\n")
}

/// Two squares that cross at (100, 50) and (50, 100).
pub fn crossed() -> String {
    rectangle(0, 0, 100, 100) + &rectangle(50, 50, 150, 150)
}

/// What [`crossed`] becomes.
pub fn merged() -> String {
    polygon(&[(0, 0), (100, 0), (100, 50), (150, 50), (150, 150), (50, 150), (50, 100), (0, 100)])
}

pub fn glif(outline: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<glyph name=\"a\" format=\"2\">\n  \
         <advance width=\"500\"/>\n  <outline>\n{outline}  </outline>\n</glyph>\n"
    )
}

pub fn glif_with_lib(outline: &str, entries: &str) -> String {
    glif(outline).replace("</glyph>", &format!("  <lib><dict>{entries}</dict></lib>\n</glyph>"))
}

pub fn plist(value: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">\n{value}\n</plist>\n"
    )
}

impl Sandbox {
    /// A sandbox with `F.ufo`, whose glyphs have these names and files.
    pub fn with_ufo(glyphs: &[(&str, String)]) -> Self {
        let sandbox = Self::new();
        sandbox.write_ufo("F.ufo", glyphs);
        sandbox
    }

    pub fn write_ufo(&self, font: &str, glyphs: &[(&str, String)]) {
        let version = "<dict><key>formatVersion</key><integer>3</integer></dict>";
        self.write(format!("{font}/metainfo.plist"), plist(version));
        self.write_layers(font, &[("public.default", "glyphs")]);
        self.write_layer(&format!("{font}/glyphs"), glyphs);
    }

    pub fn write_layers(&self, font: &str, layers: &[(&str, &str)]) {
        let pair = |(name, folder): &(&str, &str)| {
            format!("<array><string>{name}</string><string>{folder}</string></array>")
        };
        let pairs: String = layers.iter().map(pair).collect();
        self.write(
            format!("{font}/layercontents.plist"),
            plist(&format!("<array>{pairs}</array>")),
        );
    }

    pub fn write_layer(&self, folder: &str, glyphs: &[(&str, String)]) {
        let mut contents = String::new();
        for (name, text) in glyphs {
            self.write(format!("{folder}/{name}.glif"), text);
            contents += &format!("<key>{name}</key><string>{name}.glif</string>\n");
        }
        self.write(format!("{folder}/contents.plist"), plist(&format!("<dict>{contents}</dict>")));
    }

    /// The file of a glyph of `F.ufo`.
    pub fn glif(&self, name: &str) -> String {
        self.text(format!("F.ufo/glyphs/{name}.glif"))
    }
}

impl Run {
    /// "name status" for each glyph of each font that `--format json` printed.
    pub fn statuses(&self) -> Vec<String> {
        let json = self.json();
        let fonts = json["fonts"].as_array().unwrap().iter();
        let glyphs = fonts.flat_map(|font| font["glyphs"].as_array().unwrap());
        glyphs
            .map(|glyph| format!("{} {}", glyph["name"], glyph["status"]).replace('"', ""))
            .collect()
    }
}
