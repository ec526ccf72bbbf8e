use skrifa::GlyphId;
use skrifa::raw::TableProvider;
use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::ps::charstring::CommandSink;
use skrifa::raw::types::Fixed;

use super::font::Font;
use super::{Outcome, fixture};

/// All three begin with the same glyphs.
const FONTS: [&str; 3] = ["shapes.otf", "cid.otf", "cff2.otf"];
const CROSS: u32 = 1;
const CLEAN: u32 = 2;
const FRACTIONAL: u32 = 4;
const SPIKE: u32 = 5;

fn cff(font: &Font) -> CffFontRef<'_> {
    CffFontRef::new(font.table(b"CFF ").or(font.table(b"CFF2")).unwrap(), 0, None).unwrap()
}

pub fn charstring(font: &Font, glyph: u32) -> &[u8] {
    cff(font).charstrings().get(glyph as usize).unwrap()
}

#[derive(Default)]
struct Trace {
    points: Vec<(f64, f64)>,
    stems: usize,
    width: Option<Fixed>,
}

impl Trace {
    fn of(font: &Font, glyph: u32) -> Self {
        let (cff, id, mut trace) = (cff(font), GlyphId::new(glyph), Self::default());
        let subfont = cff.subfont(cff.subfont_index(id).unwrap(), &[]).unwrap();
        trace.width = cff.evaluate_charstring(&subfont, id, &[], &mut trace).unwrap();
        trace
    }
}

impl CommandSink for Trace {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.points.push((x.to_f64(), y.to_f64()));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.move_to(x, y);
    }

    fn curve_to(&mut self, _: Fixed, _: Fixed, _: Fixed, _: Fixed, x: Fixed, y: Fixed) {
        self.move_to(x, y);
    }

    fn close(&mut self) {}

    fn hstem(&mut self, _: Fixed, _: Fixed) {
        self.stems += 1;
    }
}

#[test]
fn overlaps_go_and_widths_stay() {
    for name in FONTS {
        let run = Outcome::removal(name);
        assert!(run.with_status("changed").len() >= 4, "{name}");
        run.assert_sound();
        for id in run.before.ids().map(GlyphId::to_u32) {
            assert_eq!(
                Trace::of(&run.after, id).width,
                Trace::of(&run.before, id).width,
                "{name} {id}"
            );
        }
    }
}

#[test]
fn glyphs_are_named_by_charset_or_cid() {
    assert_eq!(Outcome::removal("shapes.otf").with_status("changed"), ["A", "O", "F", "S", "Q"]);
    assert_eq!(Outcome::removal("cid.otf").with_status("changed").last(), Some(&"cid00020"));
}

#[test]
fn only_changed_glyphs_lose_their_hints() {
    for name in FONTS {
        let Outcome { before, after, report, .. } = Outcome::removal(name);
        assert_eq!(charstring(&after, CLEAN), charstring(&before, CLEAN));
        assert_eq!([CROSS, CLEAN].map(|glyph| Trace::of(&after, glyph).stems), [0, 1]);
        assert!(report["glyphs"][0]["warnings"].to_string().contains("hints"));
        let hinting = |font| format!("{:?}", cff(font).subfont_hinted(0, &[]).unwrap().1);
        assert_eq!(hinting(&after), hinting(&before));
    }
}

#[test]
fn a_new_charstring_is_compact() {
    // Width, a move, eleven lengths of which eight take two bytes, one operator and endchar.
    let run = Outcome::removal("shapes.otf");
    let program = charstring(&run.after, CROSS);
    assert!(program.len() <= 1 + 3 + (11 + 8) + 1 + 1, "{program:?}");
}

#[test]
fn subroutines_that_nothing_calls_any_more_are_emptied() {
    let run = Outcome::removal("cid.otf");
    assert!(cff(&run.before).global_subrs().get(0).unwrap().len() > 1);
    assert_eq!(cff(&run.after).global_subrs().get(0).unwrap(), [11]);
    let run = Outcome::of(fixture("shapes.otf"), &["--exclude", "O"], 0);
    assert_eq!(cff(&run.after).global_subrs().get(0), cff(&run.before).global_subrs().get(0));
}

#[test]
fn a_contour_that_changed_glyphs_share_becomes_a_subroutine() {
    let run = Outcome::removal("shapes.otf");
    for name in ["O", "Q"] {
        // A move, a call and endchar.
        assert!(charstring(&run.after, run.after.id(name).to_u32()).len() <= 5 + 2 + 1, "{name}");
    }
    run.assert_sound();
}

#[test]
fn fractions_stay_unless_a_grid_is_given() {
    let points = |options| {
        Trace::of(&Outcome::of(fixture("shapes.otf"), options, 0).after, FRACTIONAL).points
    };
    assert!(points(&[]).contains(&(0.25, 0.5)));
    assert!(points(&["--grid", "1"]).iter().all(|(x, y)| x.fract() == 0.0 && y.fract() == 0.0));
}

#[test]
fn an_accented_character_is_decomposed_only_if_its_parts_overlap() {
    let run = Outcome::removal("shapes.otf");
    assert_eq!(run.with_status("decomposed"), ["Bacute"]);
    assert_eq!(run.with_status("fixed-in-base"), ["Aacute", "Sacute"]);
    let id = run.before.id("Aacute").to_u32();
    assert_eq!(charstring(&run.after, id), charstring(&run.before, id));
}

#[test]
fn a_decomposed_accented_character_keeps_its_fractions_unless_a_grid_is_given() {
    // `20 50 250 66` becomes `20 250 50 70`: the accent lies on `F` instead of `B`.
    let (on_b, on_f) = ([159, 189, 247, 142, 205], [159, 247, 142, 189, 209]);
    let font = Font::new(fixture("shapes.otf"));
    let mut table = font.table(b"CFF ").unwrap().to_vec();
    let start = table.windows(on_b.len()).position(|bytes| bytes == on_b).unwrap();
    table[start..][..on_f.len()].copy_from_slice(&on_f);
    let points = |options| {
        let run = Outcome::of(font.with_tables(&[(b"CFF ", &table)]), options, 0);
        assert_eq!(run.with_status("decomposed"), ["Bacute"]);
        run.sandbox.run(&["font", "--check"]).exits(0);
        Trace::of(&run.after, run.after.id("Bacute").to_u32()).points
    };
    assert!(points(&[]).contains(&(0.25, 0.5)));
    assert!(points(&["--grid", "1"]).iter().all(|(x, y)| x.fract() == 0.0 && y.fract() == 0.0));
}

#[test]
fn boxes_and_bearings_follow_the_outlines() {
    let Outcome { after, .. } = Outcome::removal("shapes.otf");
    let font = after.tables();
    for id in [GlyphId::new(SPIKE), after.id("Sacute")] {
        assert_eq!(font.hmtx().unwrap().side_bearing(id), Some(100));
        assert_eq!(font.vmtx().unwrap().side_bearing(id), Some(880 - 400));
    }
    let head = font.head().unwrap();
    assert_eq!([head.x_min(), head.y_max()], [0, 700]);
    let font_box = cff(&after).metadata().unwrap().bbox();
    assert_eq!([font_box.x_min.to_i32(), font_box.y_max.to_i32()], [0, 700]);
}

#[test]
fn drop_hinting_leaves_no_stem_and_moves_no_point() {
    for name in FONTS {
        let run = Outcome::of(fixture(name), &["--drop-hinting"], 0);
        let (before, after) = (Trace::of(&run.before, CLEAN), Trace::of(&run.after, CLEAN));
        assert_eq!((after.stems, after.points, after.width), (0, before.points, before.width));
        run.assert_sound();
    }
}
