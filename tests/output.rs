//! What the command says: text, JSON, annotations and the proof page.

use serde_json::{Value, json};

use crate::common::{Run, Sandbox};
use crate::ufo_fixture::*;

fn one_overlap() -> Sandbox {
    Sandbox::with_ufo(&[("a", glif(&crossed())), ("clean", glif(&merged()))])
}

#[test]
fn a_check_is_short_and_ends_with_a_command_that_fixes_it() {
    let sandbox = Sandbox::new();
    sandbox.write_ufo("My Font.ufo", &[("a", glif(&crossed())), ("b", glif(&crossed()))]);
    let check = ["--check", "My Font.ufo", "--exclude", "b*", "--grid", "1"];
    let run = sandbox.run(&check).exits(1);
    let [finding, summary, fix] = run.stdout.lines().collect::<Vec<_>>()[..] else {
        panic!("{run:?}")
    };
    assert!(finding.starts_with("My Font.ufo: a: crossing at (") && finding.contains("(100, 50)"));
    assert!(summary.starts_with("My Font.ufo: 1 glyph, 1 with overlaps, "), "{summary}");
    assert_eq!(fix, "To fix: overlap-remove --exclude 'b*' --grid 1 'My Font.ufo'");
    sandbox.run(&check[1..]).exits(0);
    assert_eq!(sandbox.run(&check).exits(0).stdout.lines().count(), 1);
}

#[test]
fn quiet_says_only_what_fails_and_verbose_names_each_change() {
    let sandbox = one_overlap();
    assert_eq!(sandbox.run(&["F.ufo", "--check", "-q"]).exits(1).stdout.lines().count(), 1);
    let quiet = sandbox.run(&["F.ufo", "-q", "-o", "G.ufo"]).exits(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    sandbox.run(&["F.ufo", "-v"]).exits(0).says("F.ufo: a: changed; crossing at");
}

#[test]
fn edges_that_meet_in_one_place_are_named_once() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&rectangle(0, 0, 10, 10).repeat(3)))]);
    let run = sandbox.run(&["F.ufo", "--check", "-v"]).exits(1);
    assert_eq!(run.stdout.matches("shared edge at (5, 0)").count(), 1, "{run:?}");
}

#[test]
fn json_has_every_documented_field() {
    let mut report =
        one_overlap().run(&["F.ufo", "-o", "G.ufo", "--format", "json"]).exits(0).json();
    let findings = report["fonts"][0]["glyphs"][0]["findings"].take();
    let crossing = json!({"kind": "crossing", "x": 100.0, "y": 50.0, "components": false});
    assert!(findings.as_array().unwrap().contains(&crossing), "{findings}");
    let glyph = json!({
        "name": "a", "layer": null, "location": null, "status": "changed", "reason": null,
        "file": std::path::Path::new("F.ufo").join("glyphs").join("a.glif"),
        "findings": null, "warnings": [],
    });
    let font = json!({
        "path": "F.ufo", "output": "G.ufo", "glyph_count": 2, "warnings": [], "glyphs": [glyph],
        "sizes": null,
    });
    let expected =
        json!({"version": 1, "mode": "remove", "exit_status": 0, "fonts": [font], "errors": []});
    assert_eq!(report, expected);
}

#[test]
fn json_is_printed_for_an_error_too() {
    let report =
        one_overlap().run(&["--check", "F.ufo", "gone.ttf", "--format", "json"]).exits(2).json();
    assert_eq!(
        (&report["exit_status"], &report["errors"][0]["path"]),
        (&json!(2), &json!("gone.ttf"))
    );
    assert_eq!(report["fonts"][0]["glyphs"][0]["status"], "overlapping");
}

#[test]
fn annotations_name_the_glyph_file_from_the_root_of_the_repository() {
    let sandbox = Sandbox::new();
    sandbox.write_ufo("src/1,5%.ufo", &[("a", glif(&crossed()))]);
    let mut command = sandbox.command(&["--check", "--format", "github", "./1,5%.ufo"]);
    command.current_dir(sandbox.path("src")).env("GITHUB_WORKSPACE", sandbox.path(""));
    let run = Run::of(&mut command).exits(1);
    let start =
        "::error file=src/1%2C5%25.ufo/glyphs/a.glif,title=overlap-remove::./1,5%25.ufo: a: ";
    assert!(run.stdout.starts_with(start), "{}", run.stdout);
}

/// The glyphs of a proof page.
fn proof_glyphs(page: &str) -> Vec<Value> {
    let (_, data) = page.split_once("application/jsonl\">\n").unwrap();
    let (data, _) = data.split_once("</script>").unwrap();
    data.lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_proof_has_each_affected_glyph_before_and_after() {
    let sandbox = one_overlap();
    sandbox.run(&["F.ufo", "--check", "--report", "check.html"]).exits(1);
    sandbox.run(&["F.ufo", "--report", "pages/removal.html"]).exits(0);
    for page in ["check.html", "pages/removal.html"] {
        let [glyph] = &proof_glyphs(&sandbox.text(page))[..] else {
            panic!("one glyph is affected")
        };
        assert_eq!(glyph["before"].as_str().unwrap().matches('m').count(), 2);
        assert_eq!(glyph["after"], "m0 0l100 0l0 50l50 0l0 100l-100 0l0-50l-50 0l0-100z");
    }
    sandbox.run(&["--report", "G.ufo", "F.ufo"]).exits(2).says("needs a .html file");
}

#[test]
fn a_proof_that_cannot_be_written_stops_the_run_before_any_font_is() {
    let sandbox = one_overlap();
    sandbox.write("file", "not a folder");
    sandbox.write("locked.html", "read-only");
    let mut permissions = sandbox.path("locked.html").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("locked.html"), permissions).unwrap();
    let before = sandbox.snapshot("");
    for page in ["file/proof.html", "file/new/proof.html", "locked.html"] {
        sandbox.run(&["F.ufo", "--report", page]).exits(2).says(&format!("{page}: cannot write"));
        assert_eq!(sandbox.snapshot(""), before);
    }
}

#[test]
fn a_name_is_plain_text_in_every_format() {
    let name = "</script><b>\n::error::\u{1b}[31m%";
    let key = "&lt;/script>&lt;b>&#10;::error::&#27;[31m%";
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    let contents = format!("<dict><key>{key}</key><string>a.glif</string></dict>");
    sandbox.write("F.ufo/glyphs/contents.plist", plist(&contents));
    let check =
        |format| sandbox.run(&["F.ufo", "--check", "--format", format, "--report", "p.html"]);
    let spelled = "</script><b>\\n::error::\\u{1b}[31m%";
    assert_eq!(check("json").json()["fonts"][0]["glyphs"][0]["name"], name);
    assert_eq!(check("text").says(spelled).stdout.lines().count(), 3);
    assert_eq!(check("github").says(&format!("{spelled}25")).stdout.lines().count(), 3);
    assert_eq!(proof_glyphs(&sandbox.text("p.html"))[0]["name"], spelled);
}

#[cfg(unix)]
#[test]
fn no_line_of_text_is_a_workflow_command() {
    let sandbox = Sandbox::new();
    for font in ["::error::F.ufo", " ::stop-commands::F.ufo", "a##[error]F.ufo"] {
        sandbox.write_ufo(font, &[("a", glif(&crossed()))]);
        for (option, status) in [("--check", 1), ("-v", 0), ("--grid=\n::error::", 2)] {
            let run = sandbox.run(&[option, font]).exits(status);
            let said = run.stdout + &run.stderr;
            let is_command = |line: &str| line.trim().starts_with("::") || line.contains("##[");
            assert!(!said.is_empty() && !said.lines().any(is_command), "{said}");
        }
    }
}
