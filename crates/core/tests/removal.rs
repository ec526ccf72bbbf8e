//! What counts as an overlap, and what a result keeps.

use overlap_core::kurbo::{BezPath, ParamCurve, Shape};
use overlap_core::*;

fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn kinds(data: &str) -> Vec<OverlapKind> {
    let found = find_overlaps(&path(data), &Options::default()).unwrap();
    let mut kinds: Vec<_> = found.iter().map(|overlap| overlap.kind).collect();
    kinds.dedup();
    kinds
}

fn removed(data: &str, options: Options) -> String {
    remove_overlaps(&path(data), &options).unwrap().path.to_svg()
}

const SQUARE: &str = "M0 0 H100 V100 H0 Z";
const NESTED: &str = "M0 0 H100 V100 H0 Z M20 20 H80 V80 H20 Z";

#[test]
fn each_kind_of_overlap_is_named() {
    assert_eq!(kinds("M0 0 H100 V100 H0 Z M50 50 H150 V150 H50 Z"), [OverlapKind::Crossing]);
    assert_eq!(kinds("M0 0 L50 50 L100 100 V0 L50 50 L0 100 Z"), [OverlapKind::Crossing]);
    assert_eq!(kinds("M0 0 H100 V100 H0 Z M100 20 H150 V80 H100 Z"), [OverlapKind::SharedEdge]);
    assert_eq!(kinds("M0 0 H100 V200 V100 H0 Z"), [OverlapKind::SharedEdge]);
    assert_eq!(kinds(NESTED), [OverlapKind::WoundTwice]);
    assert_eq!(find_overlaps(&path(NESTED), &Options::default()).unwrap()[0].segments, [6, 4]);
}

#[test]
fn touches_cusps_and_near_misses_are_clean() {
    for clean in [
        "M0 0 H100 V100 H0 Z M100 100 H200 V200 H100 Z",
        "M0 0 H100 V100 H0 Z M100 50 L200 0 V100 Z",
        "M0 0 H100 V100 H0 Z M200 -50 V150 Q0 50 200 -50 Z",
        "M0 0 H100 V100 H0 Z M100.005 0 H200 V100 H100.005 Z",
        "M0 0 H100 V100 H0 Z M200 0 V100 H300 V0 Z",
        "M0 0 H300 C300 100 200 0 0 0 Z",
        "M0 0 H100 V100 H0 Z M50 50 Z M-50 50 H150",
    ] {
        assert_eq!(kinds(clean), [], "{clean}");
        let outcome = remove_overlaps(&path(clean), &Options::default().with_grid(7.0)).unwrap();
        assert_eq!((outcome.changed, outcome.path), (false, path(clean)));
    }
}

#[test]
fn the_fill_rule_says_how_the_input_is_read() {
    let area = |data, rule| path(&removed(data, Options::default().with_fill_rule(rule))).area();
    assert_eq!(area(NESTED, FillRule::NonZero), 10_000.0);
    assert_eq!(area(NESTED, FillRule::EvenOdd), 6400.0);
    assert_eq!(area("M0 0 H100 V100 H0 Z M200 0 V50 H250 V0 Z", FillRule::Positive), 10_000.0);
}

#[test]
fn ink_runs_the_way_most_of_it_ran_unless_told() {
    let area =
        |data, direction| path(&removed(data, Options::default().with_direction(direction))).area();
    let lopsided = "M0 0 L300 150 V-150 L0 150 Z";
    assert_eq!(area(lopsided, Direction::Keep), -37_500.0);
    assert_eq!(area(lopsided, Direction::CounterClockwise), 37_500.0);
    assert_eq!(
        removed(SQUARE, Options::default().with_direction(Direction::Clockwise)),
        "M0,0 L0,100 L100,100 L100,0 L0,0 Z"
    );
}

#[test]
fn order_start_points_and_open_contours_survive() {
    let data =
        "M500 0 H600 V100 Z M7 7 L9 9 M100 100 H0 V0 H40 H100 Z M50 -50 H150 V50 H50 Z M3 3 Z";
    let expected = "M500,0 L600,0 L600,100 L500,0 Z M7,7 L9,9 M100,100 L0,100 L0,0 L40,0 L50,0 L50,-50 L150,-50 L150,50 L100,50 L100,100 Z M3,3 Z";
    assert_eq!(removed(data, Options::default()), expected);
}

#[test]
fn origins_lead_back_to_the_input() {
    let input = path("M0 0 C60 -40 140 -40 200 0 Q100 300 0 0 Z M80 -90 H120 V400 H80 Z");
    let outcome = remove_overlaps(&input, &Options::default()).unwrap();
    let mut crossings = 0;
    for (index, origin) in outcome.origins.iter().enumerate() {
        let Some(segment) = outcome.path.get_seg(index) else { continue };
        let source = input.get_seg(origin.segment).unwrap();
        let middle = source.eval((origin.range[0] + origin.range[1]) / 2.0);
        assert!(segment.eval(0.5).distance(middle) < 1e-9);
        match origin.point {
            PointOrigin::Input(element) => {
                assert_eq!(input.elements()[element].end_point(), Some(segment.end()))
            }
            _ => crossings += 1,
        }
    }
    assert_eq!(crossings, 4);
}

#[test]
fn input_points_can_stay_off_the_grid() {
    let data = "M0.25 0.25 H100.25 V100.25 H0.25 Z M50 50 H150 V150 H50 Z";
    let mut options = Options::default().with_grid(1.0);
    assert!(removed(data, options).starts_with("M0,0 L100,0 L100,50"));
    options.keep_input_points = true;
    assert!(removed(data, options).starts_with("M0.25,0.25 L100.25,0.25 L100,50"));
}

#[test]
fn an_implied_point_follows_its_handles() {
    let data = "M0 0 H100 Q201 0 201.5 100.5 Q202 201 100 201 H0 Z M-50 50 H50 V150 H-50 Z";
    let mut options = Options::default().with_grid(1.0);
    assert!(removed(data, options).contains("Q201,0 202,101"));
    options.implied_points = true;
    assert!(removed(data, options).contains("Q201,0 201.5,100.5"));
}

#[test]
fn bad_numbers_are_errors() {
    for bad in [f64::NAN, f64::INFINITY, -1e300] {
        let mut input = path("M0 0 H100");
        input.quad_to((bad, 0.0), (0.0, 100.0));
        assert!(matches!(
            remove_overlaps(&input, &Options::default()),
            Err(Error::BadCoordinate { .. })
        ));
        assert_eq!(
            remove_overlaps(&path(SQUARE), &Options::default().with_grid(bad)),
            Err(Error::BadGrid)
        );
    }
}

#[test]
fn an_outline_that_crosses_itself_millions_of_times_is_refused() {
    let bars = (0..800)
        .map(|index| format!("M{0} -9 h2 v4000 h-2 Z M-9 {0} h4000 v2 h-4000 Z", index * 4));
    let mesh = path(&bars.collect::<String>());
    assert_eq!(remove_overlaps(&mesh, &Options::default()), Err(Error::TooComplex));
}

#[test]
fn a_crossing_beside_a_point_leaves_no_stub() {
    let data = "M0 0 H100 V100 H0 Z M50 20 L100.03 20 L200 50 L50 80 Z";
    assert!(
        removed(data, Options::default()).starts_with("M0,0 L100,0 L100.03,20 L200,50 L100,70 ")
    );
}
