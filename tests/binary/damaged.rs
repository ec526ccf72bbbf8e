use super::font::{Font, words};
use super::{Outcome, fixture};
use crate::common::{Run, Sandbox};

/// Exit status 2, with the file named and left as it was.
#[track_caller]
fn refused(file: &[u8], options: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("bad.ttf", file);
    let run = sandbox.run(&[&["bad.ttf"], options].concat()).exits(2).says("bad.ttf");
    assert!(sandbox.read("bad.ttf") == file);
    run
}

fn composite_of(bases: &[i16]) -> Vec<u8> {
    let flags = |i| if i + 1 < bases.len() { 0x22 } else { 0x02 };
    let parts = bases.iter().enumerate().flat_map(|(i, base)| words(&[flags(i), *base, 0]));
    words(&[-1, 0, 0, 0, 0]).into_iter().chain(parts).collect()
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for name in ["shapes.ttf", "cid.otf", "shapes.woff", "shapes.woff2", "shapes.ttc"] {
        let file = fixture(name);
        for length in (4..file.len() - 4).step_by(file.len() / 12) {
            refused(&file[..length], &[]).says("truncated");
        }
    }
}

#[test]
fn a_cut_file_names_the_table_that_was_cut() {
    let font = Font::new(fixture("shapes.ttf"));
    let tables = font.tables();
    let glyf =
        tables.table_directory().table_records().iter().find(|record| record.tag() == "glyf");
    refused(&font.file[..glyf.unwrap().offset() as usize + 20], &[]).says("table 'glyf'");
}

#[test]
fn a_short_table_is_named() {
    let cases: [(&str, &[&[u8; 4]]); 4] = [
        ("shapes.ttf", &[b"head", b"maxp", b"hhea", b"hmtx", b"vmtx", b"loca", b"glyf", b"GPOS"]),
        ("shapes.otf", &[b"CFF "]),
        ("cff2.otf", &[b"CFF2"]),
        ("variable.ttf", &[b"fvar", b"gvar", b"avar"]),
    ];
    for (name, tags) in cases {
        let font = Font::new(fixture(name));
        for tag in tags {
            let data = font.table(tag).unwrap();
            let file = font
                .with_tables(&[(tag, &data[..if tag == &b"maxp" { 4 } else { data.len() / 2 }])]);
            let options: &[&str] = if name == "variable.ttf" { &["--check"] } else { &[] };
            refused(&file, options)
                .says(&format!("'{}'", str::from_utf8(*tag).unwrap().trim_end()));
        }
    }
}

#[test]
fn a_damaged_glyph_is_named_with_its_table() {
    let font = Font::new(fixture("shapes.ttf"));
    for name in ["ring", "ring.dot"] {
        let record = font.record(font.id(name));
        let file = font.with_records(&[(name, record[..record.len() - 6].to_vec())]);
        refused(&file, &[]).says("table 'glyf'").says(&format!("glyph '{name}'"));
    }
    // A call of a subroutine that does not exist.
    refused(&with_global_subroutine(&[139, 29]), &[]).says("table 'CFF'").says("glyph 'O'");
}

/// `shapes.otf` with another start to the global subroutine that `O` calls.
pub fn with_global_subroutine(program: &[u8]) -> Vec<u8> {
    let mut file = fixture("shapes.otf");
    let start = file.windows(4).position(|bytes| bytes == [247, 2, 229, 229]).unwrap();
    file[start..start + program.len()].copy_from_slice(program);
    file
}

#[test]
fn a_subroutine_that_calls_itself_fails_its_glyphs_alone() {
    let run = Outcome::of(with_global_subroutine(&[32, 29]), &[], 1);
    assert_eq!(run.with_status("unreadable"), ["O", "Q"]);
    assert!(run.glyph("O")["reason"].to_string().contains("subroutines"));
    assert_eq!(run.glyph("A")["status"], "changed");
}

#[test]
fn circular_components_and_bombs_fail_their_glyphs_alone() {
    let font = Font::new(fixture("shapes.ttf"));
    let id = |name| font.id(name).to_u32() as i16;
    let file = font.with_records(&[
        ("matched", composite_of(&[id("cross"), id("matched")])),
        // A billion dots, and a glyph that changes.
        ("scaled", composite_of(&[[id("ring.bar"); 1000].as_slice(), &[id("cross")]].concat())),
        ("ring.bar", composite_of(&[id("ring.dot"); 1000])),
        ("ring.dot", composite_of(&[id("dot"); 1000])),
    ]);
    let run = Outcome::of(file, &["--exclude", "ring.dot"], 1);
    for name in ["matched", "scaled", "ring.bar"] {
        assert!(run.glyph(name)["reason"].is_string(), "{}", run.glyph(name));
        assert_eq!(run.after.record(font.id(name))[10..], run.before.record(font.id(name))[10..]);
    }
    assert_eq!(run.glyph("discs")["status"], "changed");
}

#[test]
fn a_web_font_that_unpacks_too_far_is_refused() {
    let declaring = |length: u32| {
        let mut file = fixture("shapes.woff");
        let entry = file.windows(4).position(|bytes| bytes == b"glyf").unwrap();
        file[entry + 12..entry + 16].copy_from_slice(&length.to_be_bytes());
        file
    };
    refused(&declaring(u32::MAX), &[]).says("table 'glyf'").says("limit");
    // The stream holds more than it declares.
    refused(&declaring(16), &[]).says("table 'glyf'").says("declared length");

    let mut file = fixture("shapes.woff2");
    file.splice(49..50, [0x87, 0xFF, 0xFF, 0xFF, 0x7F]);
    refused(&file, &[]).says("limit");
}

#[test]
fn a_collection_of_too_many_faces_is_refused() {
    let mut file = fixture("shapes.ttc");
    file[8..12].fill(0xFF);
    refused(&file, &[]).says("faces");
}

#[test]
fn a_face_that_reads_shared_outlines_another_way_is_checked_too() {
    let second = Font::new(fixture("shapes.ttc")).faces().nth(1).unwrap();
    let tables = second.tables();
    let mut records = tables.table_directory().table_records().iter();
    let head = records.find(|record| record.tag() == "head").unwrap().offset() as usize;
    let mut file = second.file.clone();
    // Long offsets, for which the shared `loca` is too short.
    file[head + 51] = 1;
    refused(&file, &[]).says("table 'loca'");
}
