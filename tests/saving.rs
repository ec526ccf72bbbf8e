//! Output paths, and several fonts in one run.

use std::fs;

use crate::common::Sandbox;
use crate::ufo_fixture::*;

fn two_fonts() -> Sandbox {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    sandbox.write("F.ufo/data/notes.txt", "stray");
    sandbox.write_ufo("G.ufo", &[("a", glif(&merged()))]);
    sandbox
}

#[test]
fn a_copy_is_what_the_font_would_become() {
    let sandbox = two_fonts();
    let before = sandbox.snapshot("F.ufo");
    fs::create_dir(sandbox.path("folder")).unwrap();
    for output in ["new/Out.ufo", "Slash.ufo/", "folder", "made/", "G.ufo"] {
        sandbox.run(&["F.ufo", "-o", output]).exits(0);
    }
    assert_eq!(sandbox.snapshot("F.ufo"), before);
    sandbox.run(&["F.ufo", "-o", "./F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("a"), glif(&merged()));
    for copy in ["new/Out.ufo", "Slash.ufo", "folder/F.ufo", "made/F.ufo", "G.ufo"] {
        assert_eq!(sandbox.snapshot(copy), sandbox.snapshot("F.ufo"), "{copy}");
    }
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 6);
}

#[test]
fn several_fonts_go_into_a_folder_clean_ones_too() {
    let sandbox = two_fonts();
    sandbox.run(&["F.ufo", "G.ufo", "F.ufo/", "-o", "out"]).exits(0);
    assert_eq!(sandbox.text("out/F.ufo/glyphs/a.glif"), glif(&merged()));
    assert_eq!(sandbox.snapshot("out/G.ufo"), sandbox.snapshot("G.ufo"));
}

#[test]
fn an_output_that_would_lose_something_is_refused() {
    let sandbox = two_fonts();
    sandbox.write_ufo("other/F.ufo", &[]);
    sandbox.write("Papers.ufo/thesis.txt", "years of work");
    sandbox.write("file", "a file");
    let before = sandbox.snapshot("");
    for (arguments, cause) in [
        ("F.ufo -o Papers.ufo", "not a font, so it is not replaced"),
        ("F.ufo -o file", "a file of this name is in the way"),
        ("F.ufo -o F.ufo/data/F.ufo", "inside the input"),
        ("F.ufo -o F.ttf", "is not converted"),
        ("F.ufo G.ufo -o H.ufo", "the output must be a folder"),
        ("F.ufo other/F.ufo -o out", "would be written here"),
        ("F.ufo other/F.ufo -o other", "would replace the input"),
    ] {
        sandbox.run(&arguments.split(' ').collect::<Vec<_>>()).exits(2).says(cause);
        assert_eq!(sandbox.snapshot(""), before, "{arguments}");
    }
}

#[test]
fn nothing_is_written_unless_every_font_can_be_processed() {
    let sandbox = two_fonts();
    sandbox.write("G.ufo/glyphs/contents.plist", "<plist>");
    let before = sandbox.snapshot("");
    for last in ["G.ufo", "missing.ufo"] {
        assert_eq!(sandbox.run(&["F.ufo", last]).exits(2).says(last).stdout, "");
        assert_eq!(sandbox.snapshot(""), before);
    }
    sandbox.run(&["--check", "G.ufo", "F.ufo"]).exits(2).says("F.ufo: a: crossing");
}

#[test]
fn an_extension_for_other_outlines_is_refused_unless_the_input_has_it() {
    for (font, right, wrong) in
        [("shapes.ttf", "ttf", "otf"), ("shapes.otf", "otf", "TTF"), ("cff2.otf", "otf", "ttf")]
    {
        let sandbox = Sandbox::with(&format!("binary/{font}"));
        let (misnamed, right, wrong) =
            (format!("in.{wrong}"), format!("out.{right}"), format!("out.{wrong}"));
        sandbox.run(&[font, "-o", &wrong]).exits(2).says("is not converted");
        assert!(!sandbox.path(&wrong).exists());
        sandbox.write(&misnamed, sandbox.read(font));
        for (input, output) in [(font, &right), (&misnamed, &right), (&misnamed, &wrong)] {
            sandbox.run(&[input, "-o", output]).exits(0);
        }
    }
}
