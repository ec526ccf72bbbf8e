use skrifa::raw::TableProvider;

use super::font::Font;
use super::{Outcome, fixture};

/// The version, the metadata with its unpacked length, and the private block.
fn extras(file: &[u8]) -> (usize, &[u8], usize, &[u8]) {
    let start = if file.starts_with(b"wOFF") { 20 } else { 24 };
    let field =
        |i: usize| u32::from_be_bytes(*file[start + 4 * i..].first_chunk().unwrap()) as usize;
    (field(0), &file[field(1)..][..field(2)], field(3), &file[field(4)..][..field(5)])
}

#[test]
fn a_web_font_keeps_its_format_and_its_metadata() {
    for (name, plain) in
        [("shapes.woff", "shapes.ttf"), ("shapes.woff2", "shapes.ttf"), ("cid.woff2", "cid.otf")]
    {
        let run = Outcome::removal(name);
        run.assert_sound();
        assert_eq!(run.after.file[..8], run.before.file[..8]);
        assert_eq!(extras(&run.after.file), extras(&run.before.file));
        assert_eq!(extras(&run.after.file).3, b"private");
        let plain = Outcome::removal(plain).after;
        assert!(plain.ids().all(|id| run.after.outline(id) == plain.outline(id)), "{name}");
        assert!(run.after.file.len() < plain.file.len());
    }
}

#[test]
fn woff2_carries_overlap_flags() {
    let run = Outcome::of(fixture("shapes.woff2"), &["--set-flags"], 0);
    let flagged = |name| super::truetype::simple(&run.after, name).has_overlapping_contours();
    assert_eq!(["discs", "ring"].map(flagged), [true, false]);
}

#[test]
fn a_collection_is_done_once_for_each_set_of_outlines_and_stays_shared() {
    let run = Outcome::removal("shapes.ttc");
    run.assert_sound();
    assert_eq!(run.report["glyph_count"], 15 + 8);
    assert_eq!(run.glyph("cross")["layer"], "faces 0, 1");
    assert_eq!(run.glyph("cid00001")["layer"], "faces 2, 3");

    let offset = |font: &Font, face: usize, tag: &str| {
        let face = font.faces().nth(face).unwrap();
        let records = face.tables().table_directory().table_records();
        records.iter().find(|record| record.tag() == tag).unwrap().offset()
    };
    for (a, b, tag) in
        [(0, 1, "glyf"), (0, 1, "loca"), (0, 1, "GPOS"), (2, 3, "CFF "), (0, 3, "name")]
    {
        assert_eq!(offset(&run.after, a, tag), offset(&run.after, b, tag), "{tag}");
    }
    let bearing = |face: Font| face.tables().hmtx().unwrap().side_bearing(face.id("spike"));
    assert_eq!(run.after.faces().take(2).map(bearing).collect::<Vec<_>>(), [Some(95), Some(150)]);
}
