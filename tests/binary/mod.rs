//! Binary fonts. `testdata/binary/generate.py` draws them; results are read back with `skrifa`.

mod cff;
mod containers;
mod damaged;
mod flags;
mod font;
mod truetype;
mod uncertain;
mod unusual;
mod variable;
mod variable_cff2;
mod variable_components;
mod variable_directions;
mod variable_font;
mod variable_removal;

use serde_json::Value;

use self::font::Font;
use crate::common::Sandbox;

fn fixture(name: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.add(&format!("binary/{name}"), "font");
    sandbox.read("font")
}

/// A font before and after a run, and the report on it.
struct Outcome {
    before: Font,
    after: Font,
    report: Value,
    sandbox: Sandbox,
}

impl Outcome {
    /// The file has no extension, so every test shows that the content tells the format.
    #[track_caller]
    fn of(file: Vec<u8>, options: &[&str], status: i32) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("font", &file);
        let run = sandbox.run(&[&["font", "--format", "json"], options].concat()).exits(status);
        let (before, after) = (Font::new(file), Font::new(sandbox.read("font")));
        Self { before, after, report: run.json()["fonts"][0].clone(), sandbox }
    }

    #[track_caller]
    fn removal(name: &str) -> Self {
        Self::of(fixture(name), &[], 0)
    }

    fn glyph(&self, name: &str) -> &Value {
        let mut glyphs = self.report["glyphs"].as_array().unwrap().iter();
        glyphs.find(|glyph| glyph["name"] == name).unwrap_or(&Value::Null)
    }

    fn with_status(&self, status: &str) -> Vec<&str> {
        let glyphs = self.report["glyphs"].as_array().unwrap().iter();
        glyphs.filter(|g| g["status"] == status).map(|g| g["name"].as_str().unwrap()).collect()
    }

    /// The promises of every removal, for each face.
    #[track_caller]
    fn assert_sound(&self) {
        self.after.assert_checksums();
        for (before, after) in self.before.faces().zip(self.after.faces()) {
            after.assert_draws_like(&before);
        }
        let written = self.sandbox.read("font");
        self.sandbox.run(&["font", "--check"]).exits(0);
        self.sandbox.run(&["font"]).exits(0);
        assert!(self.sandbox.read("font") == written, "a second run changed the font");
    }
}
