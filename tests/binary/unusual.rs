//! Fonts that are odd, but can be processed.

use skrifa::GlyphId;
use skrifa::raw::TableProvider;

use super::font::Font;
use super::{Outcome, fixture};

#[test]
fn boxes_follow_the_font_matrix() {
    let run = Outcome::removal("unusual/font-matrix.otf");
    assert_eq!(run.with_status("changed"), ["B"]);
    assert_eq!(run.after.tables().head().unwrap().x_max(), 710);
}

#[test]
fn the_matrix_of_a_font_dict_counts_too() {
    let Outcome { before, after, .. } = Outcome::removal("unusual/nested-matrices.otf");
    let head = after.tables().head().unwrap();
    assert_eq!([head.x_min(), head.x_max()], [0, 2 * 650]);
    // The spike that is gone reached 300 units to the left.
    let bearing = |font: &Font| font.tables().hmtx().unwrap().side_bearing(GlyphId::new(5));
    assert_eq!(bearing(&after), bearing(&before).map(|old| old + 2 * 300));
}

#[test]
fn a_decomposed_glyph_tells_of_the_hints_of_its_components() {
    let run = Outcome::removal("unusual/component-hints.ttf");
    assert_eq!(run.with_status("decomposed"), ["D"]);
    assert!(run.glyph("D")["warnings"].to_string().contains("instructions"));
    let run = Outcome::removal("shapes.otf");
    assert!(run.glyph("Bacute")["warnings"].to_string().contains("hints"));
}

#[test]
fn a_font_of_bitmaps_with_stubs_for_outlines_gets_a_warning() {
    for options in [&[][..], &["--check"]] {
        let run = Outcome::of(fixture("unusual/bitmaps-only.otb"), options, 0);
        assert!(run.report["warnings"].to_string().contains("only bitmaps"));
        assert!(run.after.file == run.before.file);
    }
}

#[test]
fn a_malformed_cache_is_dropped_with_a_warning() {
    let font = Font::new(fixture("shapes.ttf"));
    let cut = |tag| (font.with_tables(&[(tag, &font.table(tag).unwrap()[..11])]), tag);
    let short_rows = (fixture("unusual/short-hdmx.ttf"), b"hdmx");
    for (file, tag) in [short_rows, cut(b"hdmx"), cut(b"LTSH"), cut(b"VDMX")] {
        let run = Outcome::of(file, &[], 0);
        assert_eq!(run.after.table(tag), None);
        assert!(run.report["warnings"].to_string().contains(str::from_utf8(tag).unwrap()));
        run.assert_sound();
    }
}

#[test]
fn outlines_without_deltas_are_static_whatever_axes_the_font_has() {
    for name in ["unusual/no-deltas.ttf", "unusual/no-blends.otf"] {
        let run = Outcome::removal(name);
        assert_eq!(run.with_status("changed"), ["A"], "{name}");
        assert_eq!(run.after.table(b"fvar"), run.before.table(b"fvar"));
        run.assert_sound();
    }
}

#[test]
fn a_font_that_is_still_being_built_gets_the_same_outlines_and_bearings() {
    for (name, outlines) in [("shapes.ttf", b"glyf"), ("shapes.otf", b"CFF ")] {
        let Outcome { before, after: whole, .. } = Outcome::removal(name);
        let run = Outcome::of(before.without_tables(&[b"hhea", b"vhea"]), &[], 0);
        for tag in [outlines, b"hmtx", b"vmtx"] {
            assert_eq!(run.after.table(tag), whole.table(tag), "{name}");
        }
        let run = Outcome::of(before.without_tables(&[b"hhea", b"hmtx"]), &[], 0);
        assert_eq!(run.after.table(outlines), whole.table(outlines), "{name}");
    }
}
