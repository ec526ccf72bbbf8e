//! How the tolerances follow the size of a drawing, and do not follow that of a glyph.

use overlap_core::kurbo::{Affine, BezPath, Rect, Shape};
use overlap_core::*;

fn boxes(sides: &[[f64; 4]], scale: f64) -> BezPath {
    let contour = |&[x0, y0, x1, y1]: &[f64; 4]| Rect::new(x0, y0, x1, y1).path_elements(0.1);
    Affine::scale(scale) * sides.iter().flat_map(contour).collect::<BezPath>()
}

/// From a thousandth to 40, in steps that pass every size at which something could jump.
fn scales() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(0.001), |scale| Some(scale * 1.1)).take_while(|&scale| scale < 40.0)
}

#[test]
fn a_small_intersection_is_kept_at_any_size() {
    for (width, scale) in [7.0, 10.0, 100.0].into_iter().flat_map(|w| scales().map(move |s| (w, s)))
    {
        let bar = boxes(&[[0.0, 0.0, width, 1.0]], scale);
        let peg = boxes(&[[1.0, 0.9, 1.1, 2.0]], scale);
        let common = boolean(&bar, &peg, Operation::Intersection, &Options::default()).unwrap();
        let area = common.path.area() / (scale * scale);
        assert!((area - 0.01).abs() < 1e-9, "{area} for a width of {width}, times {scale}");
    }
}

#[test]
fn a_thin_gap_is_seen_at_any_size() {
    for scale in scales() {
        let apart = boxes(&[[0.0, 0.0, 5.0, 5.0], [5.0001, 1.0, 10.0, 4.0]], scale);
        assert_eq!(find_overlaps(&apart, &Options::default()), Ok(vec![]), "{scale}");
        let joined = boxes(&[[0.0, 0.0, 5.0, 5.0], [5.0, 1.0, 10.0, 4.0]], scale);
        assert_eq!(contains_path(&apart, &joined, FillRule::NonZero), Ok(false), "{scale}");
        assert_eq!(regions(&apart).unwrap().len(), 2, "{scale}");
    }
}

#[test]
fn a_small_glyph_has_the_tolerances_of_a_large_one() {
    let options = Options::default().in_font_units();
    let overlaps = |width: f64| {
        let apart = boxes(&[[0.0, 0.0, 5.0, 5.0], [5.0001, 1.0, width, 4.0]], 1.0);
        !find_overlaps(&apart, &options).unwrap().is_empty()
    };
    assert_eq!([7.0, 10.0, 100.0, 1000.0].map(overlaps), [false, true, true, true]);
}
