use super::*;
use crate::model::outline::{EditedContour, EditedPoint};

const FILE: &str = "<glyph name='a' format='2'><outline><contour>\
    <point x='0' y='0' type='line' identifier='p'/><point x='9' y='0' type='line'/>\
    <point x='9' y='7' type='line'/></contour><component base='b' xOffset='5'/></outline></glyph>";

fn file(text: &str) -> File {
    File::new(Text::decode(text.into()).unwrap())
}

#[test]
fn a_spoiled_splice_is_caught() {
    // The comment sends the file through the tidied copy.
    for text in [FILE.into(), FILE.replace("<outline>", "<outline><!---->")] {
        let file = file(&text);
        let expected = file.shapes().unwrap();
        let with = |old: &str, new: &str| {
            let (mut splices, start) = (Splices::default(), text.find(old).unwrap());
            splices.replace(start..start + old.len(), new);
            file.spliced(splices, &expected)
        };
        assert_eq!(with("y='7'", "y='7.0'").unwrap(), text.replace("'7'", "'7.0'").as_bytes());
        for (old, new) in [
            ("y='7'", "y='7.001'"),
            ("y='7' type='line'", "y='7' type='line' smooth='yes'"),
            ("y='7' type='line'", "y='7' type='curve'"),
            ("<point x='9' y='7' type='line'/>", ""),
            ("<point x='9' y='7'", "</contour><contour><point x='9' y='7'"),
            ("</contour>", ""),
            ("<component base='b' xOffset='5'/>", ""),
            ("xOffset='5'", "yOffset='5'"),
            ("base='b'", "base='c'"),
        ] {
            let cause = with(old, new).unwrap_err();
            assert!(cause.starts_with("its new file does not read back"), "{new}: {cause}");
        }
    }
}

#[test]
fn an_edit_that_norad_would_refuse_is_caught() {
    let file = file(FILE);
    let stored = file.shapes().unwrap();
    let with_first_point = |source| {
        let mut points: Vec<_> = (stored.contours[0].points.iter().zip(0..))
            .map(|(&point, at)| EditedPoint { point, source: Some((0, at)) })
            .collect();
        points.push(EditedPoint { source, ..points[0] });
        let contours = vec![EditedContour { points, source: Some(0), untouched: false }];
        let edit = Edit { contours, decomposed: Vec::new() };
        file.edited(&stored.contours, &stored.components, &edit, false).map(drop)
    };
    assert_eq!(with_first_point(None), Ok(()));
    // The same points, but one identifier is now used twice.
    assert!(with_first_point(Some((0, 0))).unwrap_err().contains("does not read back"));
}

#[test]
fn the_tidied_copy_reads_as_the_whole_file_does() {
    let text = FILE.replace("base='b'", "base='b&amp;&apos;' xyScale='.25' yxScale='-1e1'");
    let tidied = file(&text).with_glif(Shapes::of_flawed).unwrap();
    assert_eq!(tidied, Shapes::of_flawless(&text).unwrap());
    assert_eq!(tidied.components[0].0, "b&'");
    assert_eq!(tidied.components[0].1.as_coeffs(), [1.0, 0.25, -10.0, 1.0, 5.0, 0.0]);
}
