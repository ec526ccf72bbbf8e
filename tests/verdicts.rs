//! What fails a run and what does not: unexamined glyphs, directions, strokes, specks and holes.

use serde_json::Value;

use crate::common::{Run, Sandbox};
use crate::ufo_fixture::*;

fn stem() -> String {
    rectangle(100, 0, 200, 600)
}

/// A font in which `a` has this outline, among enough plain glyphs not to be a single-line font.
fn among_others(outline: &str) -> Sandbox {
    let others = ["b", "c", "d", "e"].map(|name| (name, glif(&stem())));
    Sandbox::with_ufo(&[&[("a", glif(outline))], &others[..]].concat())
}

fn first_glyph(run: &Run) -> Value {
    run.json()["fonts"][0]["glyphs"][0].take()
}

#[track_caller]
fn assert_clean(sandbox: &Sandbox, font: &str) {
    let before = sandbox.snapshot(font);
    for job in [&["--check"][..], &[]] {
        let run = sandbox.run(&[&[font, "--format", "json"], job].concat()).exits(0);
        assert_eq!(run.statuses(), [""; 0]);
    }
    assert_eq!(sandbox.snapshot(font), before);
}

#[test]
fn an_unexamined_glyph_fails_unless_it_is_allowed() {
    let sandbox = Sandbox::with("verdicts/strokes.glyphs");
    let check = |more: &[&str]| sandbox.run(&[&["--check", "strokes.glyphs"], more].concat());
    check(&[]).exits(1).says("0 with overlaps, 1 unchecked").says("add --allow-unchecked");
    check(&["-q"]).exits(1).says("error: strokes.glyphs: plus: unchecked: ");
    assert_eq!(check(&["--format", "json"]).exits(1).statuses(), ["plus unchecked"]);
    check(&["--format", "github"]).exits(1).says("::error file=strokes.glyphs");
    sandbox.run(&["strokes.glyphs"]).exits(1);

    check(&["--allow-unchecked"]).exits(0).says("warning: strokes.glyphs: plus: unchecked: ");
    check(&["--allow-unchecked", "--format", "github"]).exits(0).says("::warning file=");
    let quiet = check(&["--allow-unchecked", "-q", "--report", "p.html"]).exits(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    assert!(sandbox.text("p.html").contains("\"fails\":false"));
}

#[test]
fn many_glyphs_that_are_unchecked_for_one_cause_share_a_line() {
    let user = |n| {
        format!(
            "{{glyphname = u{n}; layers = ({{layerId = m; shapes = ({{ref = plus;}}); width = 600;}});}},\n"
        )
    };
    let users: String = (0..20).map(user).collect();
    let sandbox = Sandbox::with("verdicts/strokes.glyphs");
    let text =
        sandbox.text("strokes.glyphs").replace("glyphs = (\n", &format!("glyphs = (\n{users}"));
    sandbox.write("strokes.glyphs", text);
    for format in ["text", "github"] {
        let run = sandbox.run(&["--check", "-q", "strokes.glyphs", "--format", format]).exits(1);
        let run =
            run.says("u0 (it uses 'plus'), ").says("and 18 more: unchecked: ").says("(21 glyphs;");
        assert_eq!((run.stdout + &run.stderr).lines().count(), 1);
    }
    let all = sandbox.run(&["--check", "-v", "strokes.glyphs"]).says("u19: unchecked: it uses");
    assert_eq!(all.stderr.lines().count(), 21);
}

#[test]
fn warnings_of_one_cause_share_a_line_whatever_their_places() {
    let names: Vec<String> = (0..12).map(|n| format!("g{n}")).collect();
    let cancelling = |y| stem() + &polygon(&[(0, y), (0, y + 100), (300, y + 100), (300, y)]);
    let glyphs: Vec<_> = names.iter().zip(1..).map(|(n, y)| (&**n, glif(&cancelling(y)))).collect();
    let sandbox = Sandbox::with_ufo(&glyphs);
    let run = sandbox.run(&["--check", "F.ufo"]).says("g0 (10000 square units at (150, 51)), ");
    assert_eq!(
        run.says("and 9 more: ").says("(12 glyphs; -v lists all)").stderr.lines().count(),
        1
    );
    assert_eq!(sandbox.run(&["--check", "-v", "F.ufo"]).stderr.lines().count(), 12);
}

#[test]
fn exit_zero_names_the_glyphs_and_fails_only_on_an_error() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed())), ("b", glif(&component("gone", 0)))]);
    let run = sandbox.run(&["--check", "-q", "--exit-zero", "F.ufo"]).exits(0);
    run.says("a: crossing").says("b: unreadable");
    sandbox.run(&["--exit-zero", "F.ufo"]).exits(0).says("b: unreadable");
    sandbox.run(&["--check", "--exit-zero", "F.ufo", "gone.ttf"]).exits(2);
}

#[test]
fn a_check_fails_just_when_the_direction_or_the_fill_rule_would_change_the_font() {
    let dot = polygon(&[(100, 700), (100, 800), (200, 800), (200, 700)]);
    let glyphs = [("i", glif(&(stem() + &dot))), ("ii", glif(&component("i", 0)))];
    for option in ["--direction=ccw", "--direction=cw", "--fill-rule=positive"] {
        let sandbox = Sandbox::with_ufo(&glyphs);
        sandbox.run(&["--check", "F.ufo", "--fill-rule=evenodd"]).exits(0);
        let run = sandbox.run(&["--check", "F.ufo", option]).exits(1);
        let fix = format!("To fix: overlap-remove {} F.ufo", option.replace('=', " "));
        run.says("F.ufo: i: wrong direction: ").says("2 with a wrong direction").says(&fix);
        let run = sandbox.run(&["--check", "F.ufo", option, "--format=json"]);
        assert_eq!(run.statuses(), ["i wrong-direction", "ii wrong-direction"]);
        sandbox.run(&["F.ufo", option]).exits(0).says("1 changed");
        sandbox.run(&["--check", "F.ufo", option]).exits(0);
    }
}

#[test]
fn a_check_accepts_the_direction_of_components_that_are_kept() {
    let sandbox = Sandbox::with("verdicts/mirrored.ttf");
    let options = ["mirrored.ttf", "--keep-components", "--direction=cw"];
    sandbox.run(&options).exits(0).says("0 changed");
    sandbox.run(&[&options[..], &["--check"]].concat()).exits(0);
}

#[test]
fn the_box_of_a_colour_glyph_is_clean() {
    assert_clean(&Sandbox::with("verdicts/colour-base-box.ttf"), "colour-base-box.ttf");
}

#[test]
fn a_speck_is_like_a_lone_point() {
    let speck = polygon(&[(300, 300), (301, 300)]).replace("301", "300.1");
    assert_clean(&Sandbox::with_ufo(&[("l", glif(&(stem() + &speck)))]), "F.ufo");
    let sandbox = Sandbox::with_ufo(&[("a", glif(&(crossed() + &speck)))]);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.glif("a"), glif(&(merged() + &speck)));
    among_others(&(stem() + &polygon(&[(300, 300), (302, 300)])))
        .run(&["--check", "F.ufo"])
        .exits(1);
}

#[test]
fn a_single_line_font_is_refused_unless_glyphs_are_named() {
    let sandbox = Sandbox::with("verdicts/single-line.ttf");
    let before = sandbox.snapshot("");
    for job in [&[][..], &["--check"], &["--exit-zero"], &["-o", "out.ttf"]] {
        let run = sandbox.run(&[&["single-line.ttf"], job].concat()).exits(2);
        run.says("single-line.ttf: this is a single-line font").says("in 1 of 2 glyphs");
    }
    sandbox.run(&["single-line.ttf", "--glyphs", "T"]).exits(0).says("0 changed");
    sandbox.run(&["single-line.ttf", "--set-flags"]).exits(0);
    assert_eq!(sandbox.snapshot(""), before);

    let e = polygon(&[(400, 700), (0, 700), (0, 0), (400, 0)]) + &polygon(&[(0, 350), (300, 350)]);
    let spiked = polygon(&[(400, 700), (0, 700), (0, 350), (300, 350), (0, 350), (0, 0), (400, 0)]);
    let glyphs = [("E", glif(&e)), ("Xi", glif(&spiked)), ("a", glif(&crossed()))];
    let sandbox = Sandbox::with_ufo(&glyphs);
    sandbox.run(&["F.ufo"]).exits(2).says("--glyphs");
    sandbox.run(&["F.ufo", "--glyphs", "a"]).exits(0).says("1 changed");
    assert_eq!(sandbox.glif("E"), glif(&e));
}

#[test]
fn deleting_a_long_stroke_gets_a_warning() {
    let sandbox = among_others(&(stem() + &polygon(&[(300, 0), (300, 250)])));
    let warning = "a: removal deletes a stroke that has no width: 250 units at (300, 125)";
    sandbox.run(&["F.ufo", "--check"]).exits(1).says(warning);
    sandbox.run(&["F.ufo"]).exits(0).says(warning);
    assert_eq!(sandbox.glif("a"), glif(&stem()));
    let short = among_others(&(stem() + &polygon(&[(300, 0), (300, 19)])));
    let flat_corner = [(0, 0), (300, 0), (300, 99), (99, 99), (99, 50), (99, 600), (0, 600)];
    for quiet in [short, among_others(&polygon(&flat_corner))] {
        assert_eq!(quiet.run(&["F.ufo"]).exits(0).says("1 changed").stderr, "");
    }
}

#[test]
fn ink_that_cancels_gets_a_warning_in_every_format() {
    let sandbox = Sandbox::with("verdicts/mirrored.ttf");
    let place = "--fix-directions is given: 10000 square units at (350, 350)";
    for format in ["text", "json", "github"] {
        sandbox.run(&["mirrored.ttf", "--check", "--format", format]).exits(1).says(place);
    }
    sandbox.run(&["mirrored.ttf", "--report", "p.html"]).exits(0).says(place);
    assert!(sandbox.text("p.html").contains(place));
}

#[test]
fn fixing_directions_fills_the_hole_of_a_mirrored_component() {
    let sandbox = Sandbox::with("verdicts/mirrored.ttf");
    let cross =
        "m300 0l0 300l-200 0l0 100l200 0l0 300l100 0l0-300l200 0l0-100l-200 0l0-300l-100 0z";
    let fix = ["mirrored.ttf", "--fix-directions", "--report", "p.html"];
    let check = sandbox.run(&[&fix[..], &["--check"]].concat()).exits(1);
    check.says("To fix: overlap-remove --fix-directions mirrored.ttf");
    assert!(sandbox.text("p.html").contains(cross));
    let run = sandbox.run(&[&fix[..], &["--format=json"]].concat()).exits(0);
    assert_eq!(run.statuses(), ["cross decomposed"]);
    assert_eq!(first_glyph(&run)["warnings"], serde_json::json!([]));
    assert!(sandbox.text("p.html").contains(cross));
    assert_clean(&sandbox, "mirrored.ttf");
    sandbox.run(&[&fix[..], &["--fill-rule=evenodd"]].concat()).exits(2).says("nonzero");
}

#[test]
fn fixing_directions_fills_the_holes_of_reversed_contours_and_loops() {
    let reversed = stem() + &polygon(&[(0, 250), (0, 350), (300, 350), (300, 250)]);
    let loops = polygon(&[(100, 0), (300, 0), (300, 440), (340, 400), (60, 400), (100, 440)])
        + &rectangle(0, 380, 400, 600);
    let clean = stem() + &polygon(&[(100, 700), (100, 800), (200, 800), (200, 700)]);
    let glyphs = [("reversed", &reversed), ("loops", &loops), ("clean", &clean)];
    let sandbox = Sandbox::with_ufo(&glyphs.map(|(name, outline)| (name, glif(outline))));
    let run = sandbox.run(&["F.ufo", "-v", "-o", "G.ufo"]).exits(0);
    run.says("10000 square units at (150, 300)").says("800 square units at (");
    assert_eq!(sandbox.run(&["F.ufo", "--fix-directions"]).exits(0).stderr, "");
    let shape = |name| ["<contour>", "<point"].map(|tag| sandbox.glif(name).matches(tag).count());
    assert_eq!([shape("reversed"), shape("loops")], [[1, 12], [1, 8]]);
    assert_eq!(sandbox.glif("clean"), glif(&clean));
    assert_clean(&sandbox, "F.ufo");
}

#[test]
fn rounding_may_not_move_much_of_a_small_em_unasked() {
    let sandbox = Sandbox::with("verdicts/small-em.ttf");
    let before = sandbox.snapshot("");
    sandbox.run(&["small-em.ttf"]).exits(1).says("X: left as it was").says("more than 0.01 em");
    assert_eq!(sandbox.snapshot(""), before);
    sandbox.run(&["small-em.ttf", "--grid", "1"]).exits(0).says("1 changed");
}

#[test]
fn a_layer_that_is_painted_large_is_not_rounded_out_of_shape() {
    let sandbox = Sandbox::with("binary/unusual/scaled-paint.ttf");
    let before = sandbox.snapshot("");
    sandbox.run(&["scaled-paint.ttf"]).exits(1).says("small: left as it was").says("20 times");
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn the_warning_about_an_open_contour_allows_for_compilers_that_close_it() {
    let open = rectangle(150, 100, 300, 300).replacen("line", "move", 1);
    let run = Sandbox::with_ufo(&[("a", glif(&(stem() + &open)))]).run(&["--check", "F.ufo"]);
    run.exits(0).says("a: an open contour is passed over, though a compiler may close and fill it");
}

#[test]
fn a_font_that_says_it_is_stroked_is_refused() {
    let sandbox = Sandbox::with("binary/unusual/stroked.otf");
    sandbox.run(&["stroked.otf"]).exits(2).says("single-line font").says("PaintType");
    sandbox.run(&["stroked.otf", "--glyphs", "*"]).exits(0);
}

#[test]
fn a_variable_font_is_rewound_as_the_check_foretells() {
    let sandbox = Sandbox::with("binary/variable.ttf");
    let run = |more: &[&str]| sandbox.run(&[&["variable.ttf"], more].concat());
    run(&[]).exits(0);
    run(&["--direction=ccw", "--check"]).exits(1).says("wrong direction");
    run(&["--direction=ccw"]).exits(0);
    run(&["--direction=ccw", "--check"]).exits(0);
}

#[test]
fn a_variable_font_with_a_small_em_is_guarded_too() {
    let sandbox = Sandbox::with("binary/variable.ttf");
    let mut font = sandbox.read("variable.ttf");
    let entry = font.windows(4).position(|tag| tag == b"head").unwrap();
    let head = u32::from_be_bytes(font[entry + 8..entry + 12].try_into().unwrap()) as usize;
    font[head + 18..head + 20].copy_from_slice(&16u16.to_be_bytes());
    sandbox.write("variable.ttf", font);
    sandbox.run(&["variable.ttf"]).exits(1).says("the em is so small").says("0 changed");
    sandbox.run(&["variable.ttf", "--tolerance=2"]).exits(0);
}
