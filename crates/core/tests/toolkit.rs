//! Intersections, slicing, regions, containment and single curves.

use overlap_core::kurbo::{
    BezPath, CubicBez, Line, ParamCurve, ParamCurveArclen, PathSeg, Point, QuadBez, Shape, Vec2,
};
use overlap_core::*;

fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

const WAVE: CubicBez = CubicBez {
    p0: Point::new(-100.0, 0.0),
    p1: Point::new(1500.0, 100.0),
    p2: Point::new(-1200.0, 200.0),
    p3: Point::new(400.0, 300.0),
};
const SQUARE: &str = "M0 0 H100 V100 H0 Z";
const ROUND: &str = "M100 0 C100 55 55 100 0 100 C-55 100 -100 55 -100 0 C-100 -55 -55 -100 0 -100 C55 -100 100 -55 100 0 Z";

/// One letter for each intersection: x crossing, t touch, s shared.
fn kinds<At>(found: &[Intersection<At>]) -> String {
    let letter = |found: &Intersection<At>| match found {
        Intersection::Crossing { .. } => 'x',
        Intersection::Touch { .. } => 't',
        _ => 's',
    };
    found.iter().map(letter).collect()
}

fn path_kinds(first: &str, second: &str) -> String {
    kinds(&path_intersections(&path(first), &path(second)).unwrap())
}

#[test]
fn two_cubics_meet_nine_times_at_any_scale() {
    for scale in [1e-4, 1.0, 5e3] {
        let first = kurbo::Affine::scale(scale) * WAVE;
        let second = kurbo::Affine::new([0.0, 1.0, 1.0, 0.0, 7.0 * scale, -3.0 * scale]) * first;
        let found = segment_intersections(first.into(), second.into()).unwrap();
        assert_eq!(kinds(&found), "xxxxxxxxx");
        for found in found {
            let Intersection::Crossing { point, at: [t, u], .. } = found else { unreachable!() };
            let error = point.distance(first.eval(t)).max(point.distance(second.eval(u)));
            assert!(error < 1e-9 * 300.0 * scale, "{error}");
        }
    }
}

#[test]
fn a_tangent_touches_and_an_inflection_tangent_crosses() {
    let arch = QuadBez::new((0.0, 0.0), (80.0, 100.0), (100.0, 30.0));
    let (point, along) = (arch.eval(0.3), tangent(arch.into(), 0.3).unwrap());
    let mirrored = kurbo::Affine::reflect(point, along) * arch;
    for other in [Line::new(point - along * 20.0, point + along * 60.0).into(), mirrored.into()] {
        let found = segment_intersections(arch.into(), other).unwrap();
        let [Intersection::Touch { at: [t, _], .. }] = found[..] else { panic!("{found:?}") };
        assert!((t - 0.3).abs() < 1e-7, "{t}");
    }
    assert_eq!(path_kinds("M-90 -90 C-30 90 30 -90 90 90", "M-100 0 H100"), "x");
}

#[test]
fn a_shared_stretch_is_one_range_across_degrees_and_directions() {
    let arch = QuadBez::new((0.0, 0.0), (80.0, 100.0), (100.0, 30.0));
    let back = PathSeg::Cubic(arch.subsegment(0.25..1.5).raise()).reverse();
    let found = segment_intersections(arch.into(), back).unwrap();
    let [Intersection::Shared { from, to, .. }] = found[..] else { panic!("{found:?}") };
    for (found, expected) in from.into_iter().chain(to).zip([0.25, 1.0, 1.0, 0.4]) {
        assert!((found - expected).abs() < 1e-9, "{from:?} {to:?}");
    }
    assert_eq!(path_kinds("M0 0 H1000", "M999 0 H2000"), "s");
    assert_eq!(path_kinds("M0 0 H1000", "M1000 0 H2000"), "t");
}

#[test]
fn parts_of_one_loop_share_a_stretch_and_cross_elsewhere() {
    let looped = CubicBez::new((0.0, 0.0), (300.0, 100.0), (-200.0, 100.0), (100.0, 0.0));
    let found = segment_intersections(
        looped.subsegment(0.0..0.6).into(),
        looped.subsegment(0.4..1.0).into(),
    );
    assert_eq!(kinds(&found.unwrap()), "xs");
}

#[test]
fn paths_meet_once_at_a_joint() {
    assert_eq!(path_kinds(SQUARE, "M-50 -50 L150 150"), "xx");
    assert_eq!(path_kinds(SQUARE, "M50 150 L150 50"), "t");
    assert_eq!(path_kinds(ROUND, "M-200 0 H200"), "xx");
    assert_eq!(path_kinds(ROUND, "M-200 100 H200"), "t");
    assert_eq!(path_kinds(SQUARE, "M50 0 H100 V50"), "s");
    assert_eq!(path_kinds(SQUARE, "M0 50 V0 H50"), "s");
    assert_eq!(path_kinds(ROUND, ROUND), "s");
    assert_eq!(path_kinds(SQUARE, "M100 100 V0 H0 V100 Z"), "s");
    assert_eq!(path_kinds(SQUARE, "M300 0 H400"), "");
}

#[test]
fn locations_name_the_elements_of_each_path() {
    let found = path_intersections(&path(SQUARE), &path("M500 500 H600 M-50 25 H50")).unwrap();
    let [Intersection::Crossing { at, .. }] = found[..] else { panic!("{found:?}") };
    assert_eq!(at, [Location { segment: 4, t: 0.75 }, Location { segment: 3, t: 0.5 }]);
}

#[test]
fn only_a_loop_meets_itself() {
    let looped = CubicBez::new((0.0, 0.0), (300.0, 140.0), (-200.0, 100.0), (100.0, 10.0));
    let [t, u] = self_intersection(looped).unwrap().unwrap();
    assert!(u - t > 0.5 && looped.eval(t).distance(looped.eval(u)) < 1e-9);
    assert_eq!(self_intersection(WAVE), Ok(None));
    let cusp = CubicBez::new((0.0, 0.0), (100.0, 100.0), (0.0, 100.0), (100.0, 0.0));
    assert_eq!(self_intersection(cusp), Ok(None));
}

#[test]
fn slices_keep_the_whole_length() {
    let length = |path: &BezPath| path.segments().map(|segment| segment.arclen(1e-9)).sum::<f64>();
    let parts = slice_at_intersections(&path(ROUND), &path("M-200 30 H200 M0 0 V200")).unwrap();
    assert_eq!(parts.len(), 3);
    assert!((parts.iter().map(length).sum::<f64>() - length(&path(ROUND))).abs() < 1e-6);
    let cuts = [(1, 1.0), (2, 0.0), (4, 1.0), (1, 1.0)].map(|(segment, t)| Location { segment, t });
    let parts: Vec<_> = slice(&path(SQUARE), &cuts).unwrap().iter().map(BezPath::to_svg).collect();
    assert_eq!(parts, ["M100,0 L100,100 L0,100 L0,0", "M0,0 L100,0"]);
    assert_eq!(slice(&path(SQUARE), &[]).unwrap()[0].area(), 10_000.0);
    assert_eq!(slice(&path(SQUARE), &[Location { segment: 9, t: 0.5 }]), Err(Error::BadLocation));
}

fn region_areas(data: &str) -> Vec<f64> {
    let mut areas: Vec<_> =
        regions(&path(data)).unwrap().iter().map(|region| region.area().round()).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

#[test]
fn regions_are_the_faces_between_strokes() {
    let waves = "M0 0 Q50 60 100 0 T200 0 T300 0 M0 0 Q50 -60 100 0 T200 0 T300 0";
    assert_eq!(region_areas(waves), [4000.0; 3]);
    assert_eq!(
        region_areas("M0 0 H100 V100 H0 Z M-9 50 H109 M20 -9 V109"),
        [1000.0, 1000.0, 4000.0, 4000.0]
    );
    assert_eq!(region_areas("M0 0 H100 M50 -50 V50"), [0.0; 0]);
    assert_eq!(region_areas("M0 0 H100 V100 H0 Z M0 0 H100 V100 H0 Z"), [10_000.0]);
}

#[test]
fn a_region_has_its_holes_however_they_are_attached() {
    let nested = "M0 0 H100 V100 H0 Z M20 20 H80 V80 H20 Z M40 40 H60 V60 H40 Z";
    assert_eq!(region_areas(nested), [400.0, 3200.0, 6400.0]);
    assert_eq!(region_areas(&format!("{nested} M0 50 H20 M90 50 H95")), [400.0, 3200.0, 6400.0]);
    assert_eq!(region_areas("M0 0 H100 V100 H0 Z M0 50 L40 30 V70 Z"), [800.0, 9200.0]);
}

#[test]
fn a_ray_may_graze_vertices_extremes_and_edges() {
    let comb = path("M0 0 H300 V100 L250 50 L200 100 V50 H150 Q100 150 50 50 L0 100 Z");
    let at = |x, y| contains_point(&comb, Point::new(x, y), FillRule::NonZero).unwrap();
    assert_eq!([at(220.0, 50.0), at(280.0, 50.0), at(100.0, 50.0)], [Containment::Inside; 3]);
    assert_eq!([at(170.0, 100.0), at(400.0, 50.0), at(400.0, 0.0)], [Containment::Outside; 3]);
    assert_eq!([at(100.0, 100.0), at(170.0, 50.0), at(250.0, 50.0)], [Containment::OnEdge; 3]);
    assert!(contains_point(&comb, Point::new(f64::NAN, 0.0), FillRule::NonZero).is_err());
}

#[test]
fn a_contour_may_touch_what_contains_it() {
    let contains =
        |outer, inner| contains_path(&path(outer), &path(inner), FillRule::NonZero).unwrap();
    assert!(contains("M-100 -100 H100 V100 H-100 Z", ROUND));
    assert!(contains(ROUND, "M100 0 L0 100 L-100 0 Z"));
    assert!(contains(SQUARE, SQUARE));
    assert!(!contains(ROUND, SQUARE));
    assert!(!contains("M0 0 H100 V100 H0 Z M40 40 V60 H60 V40 Z", "M10 10 H90 V90 H10 Z"));
}

#[test]
fn the_degree_is_lowered_only_within_the_tolerance() {
    let flat =
        |bulge| PathSeg::Cubic(CubicBez::new((0.0, 0.0), (10.0, bulge), (20.0, 0.0), (90.0, 0.0)));
    assert!(matches!(lower_degree(flat(0.05), 0.1), PathSeg::Line(_)));
    assert_eq!(lower_degree(flat(5.0), 0.1), flat(5.0));
    let overshooting =
        PathSeg::Cubic(CubicBez::new((0.0, 0.0), (300.0, 0.0), (-200.0, 0.0), (90.0, 0.0)));
    assert_eq!(lower_degree(overshooting, 0.1), overshooting);
}

#[test]
fn a_retracted_handle_has_a_tangent() {
    let retracted = CubicBez::new((0.0, 0.0), (0.0, 80.0), (100.0, 80.0), (100.0, 80.0));
    assert_eq!(tangent(retracted.into(), 1.0), Some(Vec2::new(1.0, 0.0)));
    assert_eq!(tangent(Line::new((0.0, 0.0), (0.0, -5.0)).into(), 0.0), Some(Vec2::new(0.0, -1.0)));
    assert_eq!(tangent(Line::new((1.0, 1.0), (1.0, 1.0)).into(), 0.5), None);
}
