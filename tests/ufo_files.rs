//! UFOs as other tools and systems write them, and UFOs that are broken.

use std::fs::{self, File};
use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::common::Sandbox;
use crate::ufo_fixture::*;

fn utf16(text: String, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{}", text.replace("UTF-8", "UTF-16"))
        .encode_utf16()
        .flat_map(to_bytes)
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result_saved_that_way() {
    let ways: [fn(String) -> Vec<u8>; 12] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', "").replace("  ", "").into(),
        |text| text.replace("  ", "\t").into(),
        |text| text.replace('"', "'").into(),
        |text| text.replace("/>", " />").into(),
        |text| text.split_once('\n').unwrap().1.into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| [text.replace("UTF-8", "ISO-8859-1").as_bytes(), b"<!-- \xe9 -->"].concat(),
        |text| [text.replace("UTF-8", "MacRoman").as_bytes(), b"<!-- \x8e -->"].concat(),
    ];
    for (index, saved) in ways.into_iter().enumerate() {
        let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
        for (path, content) in sandbox.snapshot("") {
            sandbox.write(path, saved(String::from_utf8(content).unwrap()));
        }
        sandbox.run(&["F.ufo"]).exits(0);
        assert_eq!(sandbox.read("F.ufo/glyphs/a.glif"), saved(glif(&merged())), "way {index}");
    }
}

#[test]
fn what_a_strict_parser_refuses_passes_through() {
    let corner = "<point x=\"0\" y=\"0\" type=\"line\"/>";
    for (plain, odd) in [
        ("<outline>", "<!-- <outline/> --><outline><!-- é -->"),
        ("<contour>", "<contour app:id=\"1\">\n      <!-- inside -->"),
        ("</glyph>", "<lib/><note/><guideline angle=\"-1\"/><other/></glyph>"),
        ("</glyph>", "<lib><dict><key>no value</key></dict></lib></glyph>"),
        (
            "</glyph>",
            "<lib><dict><key>a</key><true/></dict></lib><lib><dict><key>b</key><true/></dict></lib></glyph>",
        ),
        (
            "</glyph>",
            "<lib><dict><key>old</key><contour><point x='1' y='1'/></contour></dict></lib></glyph>",
        ),
        ("</glyph>", "<advance/><unicode hex='none'/><anchor name=''/><image/></glyph>"),
        (" name=\"a\" format=\"2\"", ""),
        ("format=\"2\"", "format=\"2\" formatMinor=\"1\""),
        (corner, "<point x=\"0\" y=\"0\" type=\"line\" name=\"\"/>"),
        (corner, "<point x=\"0\" y=\"0\" type=\"line\" selected=\"1\"/>"),
        (corner, "<point x=\"0\" y=\"0\" type=\"line\"></point>"),
        (corner, "<point\nx = \" 0 \" y=\"+0e0\" type=\"line\" smooth=\"no\"/>"),
    ] {
        let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()).replacen(plain, odd, 1))]);
        sandbox.write("F.ufo/fontinfo.plist", "<plist><dict><key>unitsPerEm</key><string>big");
        sandbox.run(&["F.ufo"]).exits(0);
        assert_eq!(sandbox.glif("a"), glif(&merged()).replacen(plain, odd, 1));
    }
}

#[test]
fn any_spelling_of_the_path_works() {
    for (name, argument) in [("F.ufo", "F.ufo/"), ("F.UFO", "F.UFO"), ("字 é/f", "./字 é/f/.")]
    {
        let sandbox = Sandbox::new();
        sandbox.write_ufo(name, &[("é", glif(&crossed()))]);
        sandbox.run(&[argument]).exits(0);
        assert_eq!(sandbox.text(format!("{name}/glyphs/é.glif")), glif(&merged()));
    }
}

#[test]
fn a_bad_glyph_is_named_and_the_others_are_processed() {
    let with_x = |x: &str| glif(&crossed().replacen("x=\"0\"", &format!("x=\"{x}\""), 1));
    let contour = |types: &[&str]| {
        let point = |(at, kind)| format!("<point x='{at}' y='0' type='{kind}'/>");
        format!("<contour>{}</contour>", String::from_iter(types.iter().enumerate().map(point)))
    };
    let nested = format!("{}{}", "<a>".repeat(300), "</a>".repeat(300));
    for (text, cause) in [
        (with_x("NaN"), "NaN"),
        (with_x("-inf"), "inf"),
        (with_x("1e30"), "1e30"),
        (with_x("1,5"), "bad.glif: line 6: x=\"1,5\" is not a number"),
        (glif(&component("bad", 0)), "its component 'bad' is circular"),
        (glif(&component("gone", 0)), "its component 'gone' is missing"),
        (
            glif(&crossed().replacen(" type=\"line\"", "", 1)),
            "bad.glif: line 7: a line follows a handle",
        ),
        (
            glif(&crossed().replacen("<point", "<piont", 1)),
            "line 6: <piont> holds part of an outline",
        ),
        (glif(&crossed().replacen("contour>", "contuor>", 2)), "line 5: <contuor> holds part"),
        (glif(&(crossed() + "<compnent base='good'/>")), "<compnent> holds part"),
        (glif(&(crossed() + "<point/>")), "<point> holds part"),
        (glif(&crossed()).replace("outline>", "outlnie>"), "<outlnie> holds part"),
        (with_x("0\" x=\"9"), "line 6: x is given twice"),
        (glif(&contour(&["line", "move"])), "a move is inside a contour"),
        (glif(&contour(&["offcurve", "curve", "offcurve", "offcurve"])), "more than two handles"),
        (glif(&contour(&["line", "arc"])), "type=\"arc\" is not a type of point"),
        (glif(&crossed().replacen(" y=\"0\"", "", 1)), "line 6: a point has no y"),
        (glif(&crossed().replacen(" y=\"0\"", " y=0", 1)), "bad.glif: line 6: "),
        (glif("<component xOffset='1'/>"), "a component has no base"),
        (glif("<component base='good' xScale=''/>"), "xScale=\"\" is not a number"),
        (glif(&crossed())[..150].into(), "bad.glif: line 6: "),
        (glif_with_lib(&crossed(), &nested), "nest deeper than the limit of 256"),
        (String::new(), "the file holds no XML"),
    ] {
        let sandbox = Sandbox::with_ufo(&[("bad", text.clone()), ("good", glif(&crossed()))]);
        sandbox.run(&["F.ufo"]).exits(1).says("error: F.ufo: bad: unreadable: ").says(cause);
        assert_eq!((sandbox.glif("bad"), sandbox.glif("good")), (text, glif(&merged())));
    }
}

#[test]
fn a_component_bomb_is_refused_without_being_drawn() {
    let names: Vec<_> = (0..40).map(|level| format!("g{level}")).collect();
    let mut glyphs = vec![("good", glif(&crossed())), ("g0", glif(""))];
    for pair in names.windows(2) {
        glyphs.push((&pair[1], glif(&component(&pair[0], 0).repeat(1000))));
    }
    let sandbox = Sandbox::with_ufo(&glyphs);
    sandbox.run(&["F.ufo"]).exits(1).says("g39: unreadable").says("the limit of 500000 segments");
    assert_eq!(sandbox.glif("good"), glif(&merged()));
}

#[test]
fn a_missing_or_oversized_file_is_named() {
    let sandbox = Sandbox::with_ufo(&[("gone", glif("")), ("huge", glif(""))]);
    fs::remove_file(sandbox.path("F.ufo/glyphs/gone.glif")).unwrap();
    File::create(sandbox.path("F.ufo/glyphs/huge.glif")).unwrap().set_len((1 << 30) + 1).unwrap();
    let run = sandbox.run(&["F.ufo"]).exits(1);
    run.says("gone.glif: cannot read").says("huge.glif: the file has 1073741825 bytes");
}

#[test]
fn a_broken_table_of_contents_stops_the_font() {
    let contents = |name: &str| {
        ("glyphs/contents.plist", format!("<dict><key>a</key><string>{name}</string></dict>"))
    };
    let layers = "<array><array><string>a</string><string>../outside</string></array></array>";
    let version = "<dict><key>formatVersion</key><integer>4</integer></dict>";
    for ((file, value), cause) in [
        (contents("../../outside/a.glif"), "is not the name of a file inside the font"),
        (contents("..\\..\\outside\\a.glif"), "is not the name of a file inside the font"),
        (contents("ABSOLUTE"), "is not the name of a file inside the font"),
        (contents("a.glif</string><key>b</key><string>a.glif"), "'a.glif' is listed twice"),
        (contents("a.glif</string><string>"), "do not pair up"),
        (("layercontents.plist", layers.into()), "is not the name of a file inside the font"),
        (("metainfo.plist", version.into()), "UFO version 4 is not known"),
    ] {
        let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
        sandbox.write_layer("outside", &[("a", glif(&crossed()))]);
        let value = value.replace("ABSOLUTE", sandbox.path("outside/a.glif").to_str().unwrap());
        sandbox.write(format!("F.ufo/{file}"), plist(&value));
        let before = sandbox.snapshot("");
        sandbox.run(&["F.ufo", "--all-layers"]).exits(2).says(".plist: line 3").says(cause);
        assert_eq!(sandbox.snapshot(""), before);
    }
}

/// `F.ufo` under `folder` in a zip file, with one more entry.
fn zipped(sandbox: &Sandbox, folder: &str, extra: &str) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.set_comment("a comment").unwrap();
    let files = sandbox.snapshot("F.ufo").into_iter();
    let files = files.map(|(path, content)| (format!("{folder}{}", path.display()), content));
    for (name, content) in files.chain([(extra.into(), b"extra".into())]) {
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(0o640)).unwrap();
        zip.write_all(&content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn unzipped(bytes: Vec<u8>) -> Vec<(String, Option<u32>, String)> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
    assert_eq!(zip.comment(), b"a comment");
    let entry = |index| {
        let (mut entry, mut content) = (zip.by_index(index).unwrap(), String::new());
        entry.read_to_string(&mut content).unwrap();
        (entry.name().unwrap().into_owned(), entry.unix_mode(), content)
    };
    (0..5).map(entry).collect()
}

#[test]
fn a_zipped_ufo_keeps_all_its_other_entries() {
    for folder in ["Fé.ufo/", ""] {
        let sandbox = Sandbox::with_ufo(&[("é", glif(&crossed()))]);
        let extra = "__MACOSX/F.ufo/metainfo.plist";
        sandbox.write("font.ZIP", zipped(&sandbox, folder, extra));
        sandbox.run(&["font.ZIP", "F.ufo"]).exits(0);
        let once = sandbox.read("font.ZIP");
        assert_eq!(sandbox.glif("é"), glif(&merged()));
        assert_eq!(unzipped(once.clone()), unzipped(zipped(&sandbox, folder, extra)));
        sandbox.run(&["font.ZIP"]).exits(0);
        assert_eq!(sandbox.read("font.ZIP"), once);
    }
}

#[test]
fn a_bad_zip_file_is_refused() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    let good = zipped(&sandbox, "F.ufo/", "extra");
    // The unpacked size is 24 bytes into an entry of the central directory.
    let mut bomb = good.clone();
    let size = bomb.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    bomb[size..size + 4].copy_from_slice(&(1_u32 << 31).to_le_bytes());
    for (bytes, cause) in [
        (zipped(&sandbox, "F.ufo/", "../evil"), "the entry '../evil' leads out of the font"),
        (zipped(&sandbox, "F.ufo/", "G.ufo/metainfo.plist"), "holds several UFOs"),
        (bomb, "and the limit is 1073741824"),
        (good[..good.len() / 2].into(), "not a readable zip file"),
    ] {
        sandbox.write("F.ufoz", &bytes);
        sandbox.run(&["F.ufoz"]).exits(2).says("F.ufoz: ").says(cause);
        assert_eq!(sandbox.read("F.ufoz"), bytes);
    }
}
