//! Glyphs whose drawing is in doubt, or would suffer from a change, stay as they are, by name.

use skrifa::GlyphId;

use super::cff::charstring;
use super::damaged::with_global_subroutine;
use super::font::{Font, words};
use super::{Outcome, fixture};

impl Outcome {
    #[track_caller]
    fn assert_stays(&self, name: &str, status: &str, cause: &str) {
        let glyph = self.glyph(name);
        assert_eq!(glyph["status"], status, "{name}: {}", self.report);
        assert!(glyph["reason"].to_string().contains(cause), "{glyph}");
        let stored = |font: &Font, id: GlyphId| match font.table(b"glyf") {
            Some(_) => font.record(id).to_vec(),
            None => charstring(font, id.to_u32()).to_vec(),
        };
        let id = self.before.id(name);
        assert_eq!(stored(&self.after, id), stored(&self.before, id));
    }
}

#[test]
fn an_offset_on_which_rasterizers_disagree_is_unchecked() {
    for options in [&[][..], &["--check"], &["--set-flags"]] {
        let run = Outcome::of(fixture("unusual/scaled-offset.ttf"), options, 1);
        run.assert_stays("A", "unchecked", "SCALED_COMPONENT_OFFSET");
    }
    let run = Outcome::of(fixture("unusual/moving-offset.ttf"), &["--check"], 1);
    run.assert_stays("mirrored", "unchecked", "SCALED_COMPONENT_OFFSET");
}

#[test]
fn a_tricky_font_keeps_its_hinted_glyphs_unless_the_hints_are_to_go() {
    let run = Outcome::of(fixture("unusual/tricky.ttf"), &[], 1);
    run.assert_stays("A", "left", "--drop-hinting");
    let run = Outcome::of(fixture("unusual/tricky.ttf"), &["--drop-hinting"], 0);
    assert_eq!(run.with_status("changed"), ["A"]);
}

#[test]
fn in_a_tricky_font_the_instructions_of_components_count_too() {
    let tricky = Font::new(fixture("unusual/tricky.ttf"));
    let names = [(b"name", tricky.table(b"name").unwrap())];
    let run = Outcome::of(Font::new(fixture("shapes.ttf")).with_tables(&names), &[], 1);
    run.assert_stays("ring.bar", "left", "tricky");
    assert_eq!(run.glyph("discs")["status"], "changed");
}

#[test]
fn cubic_points_leave_the_glyph_and_its_users_unchecked() {
    // A triangle whose first side has two cubic handles, with every step as a word.
    let header = words(&[1, 0, 0, 300, 300, 3, 0]);
    let steps = words(&[0, 0, 300, 0, 0, 300, 0, -300]);
    let record = [header, vec![1, 0x80, 0x80, 1], steps].concat();
    let font = Font::new(fixture("shapes.ttf"));
    let run = Outcome::of(font.with_records(&[("ring", record)]), &[], 1);
    for name in ["ring", "ring.dot", "ring.bar"] {
        run.assert_stays(name, "unchecked", "cubic");
    }
    assert_eq!(run.glyph("discs")["status"], "changed");
}

#[test]
fn variable_components_are_unchecked_and_their_bases_stay() {
    let run = Outcome::of(fixture("unusual/variable-components.ttf"), &[], 1);
    run.assert_stays("assembled", "unchecked", "VARC");
    run.assert_stays("stroke", "left", "VARC");
    assert_eq!(run.with_status("changed"), ["free"]);
}

#[test]
fn a_table_that_may_draw_any_glyph_and_cannot_be_read_keeps_them_all() {
    let font = Font::new(fixture("shapes.ttf"));
    for (tag, status) in [(b"VARC", "unchecked"), (b"GLYF", "unchecked"), (b"COLR", "left")] {
        let run = Outcome::of(font.with_tables(&[(tag, &[0, 9, 0, 0])]), &[], 1);
        run.assert_stays("cross", status, str::from_utf8(tag).unwrap());
        assert!(run.after.file == run.before.file);
    }
}

#[test]
fn an_operator_without_one_meaning_leaves_its_glyphs_unchecked() {
    // A reserved operator, Type 1's `closepath`, and `random`. Each is followed by `return`.
    for (program, cause) in
        [(&[2, 11][..], "operator"), (&[9, 11], "operator"), (&[12, 23, 11], "random")]
    {
        let run = Outcome::of(with_global_subroutine(program), &[], 1);
        run.assert_stays("O", "unchecked", cause);
        assert_eq!(run.glyph("A")["status"], "changed");
    }
    let run = Outcome::of(with_global_subroutine(&[14]), &[], 1);
    run.assert_stays("O", "unchecked", "after its end");
}

#[test]
fn an_accented_character_built_on_another_is_unchecked() {
    let run = Outcome::of(fixture("unusual/nested-accent.otf"), &[], 1);
    run.assert_stays("Bacute", "unchecked", "accented character");
}

#[test]
fn a_flat_font_matrix_leaves_every_glyph_unchecked() {
    let run = Outcome::of(fixture("unusual/flat-matrix.otf"), &[], 1);
    assert_eq!(run.with_status("unchecked").len(), run.before.ids().count());
    assert!(run.after.file == run.before.file);
}
