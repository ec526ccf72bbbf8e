//! What the fuzz targets do with a glyph file and with a zipped UFO.

use std::path::Path;

use super::Ufo;
use super::glif::{File, Shapes};
use super::store::Store;
use crate::model::outline::{Contour, Edit, EditedContour, EditedPoint, Point, PointKind};
use crate::storage::Text;

/// Whatever can be read can be edited, and then reads back as the edit.
pub fn glif(data: &[u8]) {
    let read = |bytes: Vec<u8>| {
        let file = File::new(Text::decode(bytes)?);
        file.shapes().map(|shapes| (file, shapes))
    };
    let Ok((file, shapes)) = read(data.to_vec()) else { return };
    let mut points = shapes.contours.iter().flat_map(|contour| &contour.points);
    if points.any(|point| point.x.is_nan() || point.y.is_nan())
        || shapes.components.iter().any(|(_, transform)| transform.is_nan())
    {
        return;
    }
    let edit = some_edit(&shapes, data.len());
    let Ok(encoded) = file.edited(&shapes.contours, &shapes.components, &edit, false) else {
        return assert!(shapes.contours.is_empty() && shapes.components.is_empty());
    };
    let (_, result) = read(encoded.data).expect("the result can be read");
    let expected = edit.contours.iter().map(|contour| Contour {
        points: contour.points.iter().map(|edited| edited.point).collect(),
    });
    assert_eq!(result.contours, expected.collect::<Vec<_>>());
    assert_eq!(result.components.len() + edit.decomposed.len(), shapes.components.len());
}

/// Keeps, drops and changes contours, adds one, and decomposes some components.
fn some_edit(shapes: &Shapes, seed: usize) -> Edit {
    let mut contours = Vec::new();
    for (index, contour) in shapes.contours.iter().enumerate() {
        let choice = (seed + index) % 3;
        let untouched = choice == 0 || contour.points[0].kind == PointKind::Move;
        let edited = |(&old, at): (&Point, u32)| {
            let kind = if at % 2 == 0 { PointKind::QCurve } else { PointKind::OffCurve };
            let new = Point { x: f64::from(at) / 8.0, kind, smooth: at % 4 == 0, ..old };
            EditedPoint {
                point: if untouched { old } else { new },
                source: Some((index as u32, at)),
            }
        };
        if choice != 1 {
            let points = contour.points.iter().zip(0..).map(edited).collect();
            contours.push(EditedContour { points, source: Some(index), untouched });
        }
    }
    let point = Point { x: -0.5, y: 7.0, kind: PointKind::Line, smooth: true };
    let points = vec![EditedPoint { point, source: None }; 2];
    contours.push(EditedContour { points, source: None, untouched: false });
    Edit { contours, decomposed: (0..shapes.components.len()).step_by(2).collect() }
}

/// Reads the zip file and its property lists. A replaced glyph file then reads back.
pub fn zipped(data: &[u8]) {
    let open = |bytes| Store::zipped(Path::new("font.ufoz"), bytes).and_then(Ufo::new);
    let Ok(ufo) = open(data.to_vec()) else { return };
    let Ok(listing) = ufo.list(&ufo.all_layers()) else { return };
    let Some(glyph) = listing.glyphs.iter().find(|glyph| ufo.store.read(&glyph.file).is_ok())
    else {
        return;
    };
    let changes = ufo.store.changes(vec![vec![(glyph.file.clone(), b"new".to_vec())]]);
    if let Ok(crate::model::changes::Changes::File(bytes)) = changes {
        let store = Store::zipped(Path::new("font.ufoz"), bytes).expect("the result can be read");
        assert_eq!(store.read(&glyph.file).expect("the glyph is there"), b"new");
    }
}

/// The bytes as each property list of a UFO in turn, which a zip file's checksums would keep from
/// the fuzzer.
pub fn property_lists(data: &[u8]) {
    use std::io::{Cursor, Write};
    let files = [
        ("metainfo.plist", "<dict><key>formatVersion</key><integer>3</integer></dict>"),
        (
            "layercontents.plist",
            "<array><array><string>a</string><string>glyphs</string></array></array>",
        ),
        ("glyphs/contents.plist", "<dict/>"),
        ("fontinfo.plist", "<dict/>"),
        ("lib.plist", "<dict/>"),
    ];
    for (fuzzed, _) in files {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        for (name, content) in files {
            zip.start_file(name, stored).expect("the name is valid");
            zip.write_all(if name == fuzzed { data } else { content.as_bytes() })
                .expect("it is in memory");
        }
        zipped(&zip.finish().expect("it is in memory").into_inner());
    }
}
