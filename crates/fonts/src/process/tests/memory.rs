//! The public entry points for outlines in memory.

use super::*;
use crate::Direction;
use crate::memory::{Operation, combine, crossings, process_glyphs};
use crate::process::merge::plain_contours;

#[test]
fn the_operations_give_their_areas() {
    let [subject, clip] = pair().map(|contour| [contour]);
    for (operation, area) in [
        (Operation::Union, 17_500.0),
        (Operation::Intersection, 2_500.0),
        (Operation::Difference, 7_500.0),
        (Operation::Xor, 15_000.0),
    ] {
        let result = combine(&subject, &clip, operation, Direction::Clockwise).unwrap();
        assert_eq!(Drawing::of(&plain_contours(&result)).path.area(), -area);
    }
}

#[test]
fn only_the_open_contours_of_the_subject_pass_through() {
    let subject = [contour("0,0m 9,9l"), square()];
    let clip = [contour("0,0m 5,5l"), square()];
    let result = combine(&subject, &clip, Operation::Difference, Direction::Keep).unwrap();
    assert_eq!(plain_contours(&result), subject[..1]);
}

#[test]
fn crossings_are_the_new_points_of_the_union() {
    assert_eq!(crossings(&pair()).unwrap(), [(100.0, 50.0).into(), (50.0, 100.0).into()]);
    assert!(crossings(&[contour("0,0l 9,0l 9,9o")]).is_err());
}

#[test]
fn a_base_beyond_the_last_glyph_is_missing() {
    let components = vec![Component { base: Ok(7), transform: Affine::IDENTITY }];
    let glyphs = [("a".to_owned(), Glyph { contours: Vec::new(), components })];
    let (report, _) = process_glyphs("Demo", &glyphs, 1000.0, &Options::default()).unwrap();
    assert_cause(report.glyphs[0].status.clone(), Status::Unreadable, "glyph 7");
}
