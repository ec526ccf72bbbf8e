//! The public functions for variable outlines.

use overlap_core::kurbo::{BezPath, ParamCurveArclen, PathEl, Point, Shape, Vec2};
use overlap_core::{
    Direction, Error, FillRule, Obstacle, Region, VariableOptions, VariablePath,
    redraw_variable_from, remove_variable_overlaps, same_variable_fill, sample_locations,
};
use overlap_stress::oracle;

const STEP: f64 = 1.0 / 16384.0;
const UPPER: [f64; 3] = [0.0, 1.0, 1.0];

/// A stem 100 wide and a block 100 by 50 that starts at `left`, and moves to the right by `shift`.
fn stem_and_block(left: f64, shift: f64) -> VariablePath {
    let path = format!("M0 0 H100 V300 H0 Z M{left} 100 h100 v50 h-100 Z");
    let deltas = [[Vec2::ZERO; 4], [Vec2::new(shift, 0.0); 4]].concat();
    VariablePath::new(BezPath::from_svg(&path).unwrap(), [(Region::new([UPPER]), deltas)]).unwrap()
}

/// A slanted stroke through a stem. It tilts, so its crossings do not move linearly.
fn tilting() -> VariablePath {
    let path = BezPath::from_svg("M200 0 H300 V900 H200 Z M0 100 L330 700 V800 L0 200 Z").unwrap();
    let mut deltas = vec![Vec2::ZERO; 8];
    deltas[5..7].fill(Vec2::new(900.0, 0.0));
    VariablePath::new(path, [(Region::new([UPPER]), deltas)]).unwrap()
}

fn options() -> VariableOptions {
    VariableOptions::new([0.0..=1.0])
}

#[track_caller]
fn cleaned(path: &VariablePath, options: &VariableOptions) -> VariablePath {
    remove_variable_overlaps(path, options).unwrap().expect("it needs a change").path
}

#[track_caller]
fn assert_right_at(before: &VariablePath, after: &VariablePath, at: f64, tolerance: f64) {
    assert_right_at_location(before, after, &[at], tolerance);
}

#[track_caller]
fn assert_right_at_location(
    before: &VariablePath,
    after: &VariablePath,
    at: &[f64],
    tolerance: f64,
) {
    let (before, model, after) = (before.at(at), after.default_path(), after.at(at));
    let wrong = oracle::wrong_fill(&[&before], |windings| windings[0] != 0, &after, tolerance);
    assert_eq!((wrong, oracle::thick_overlap(&after, Some(model), 0.5)), (None, None), "at {at:?}");
}

#[test]
fn an_outline_that_never_overlaps_needs_no_change() {
    assert_eq!(remove_variable_overlaps(&stem_and_block(150.0, -40.0), &options()), Ok(None));
    assert_eq!(remove_variable_overlaps(&VariablePath::default(), &options()), Ok(None));
}

#[test]
fn an_edge_that_is_drawn_there_and_back_and_there_again_overlaps() {
    let path = moving("M0 0 H100 V60 V50 V100 H0 Z", 0, Vec2::new(5.0, 0.0));
    assert_eq!(path.overlaps_at(&[1.0]), Ok(true));
}

#[test]
fn only_the_part_of_the_space_that_can_be_reached_counts() {
    let path = stem_and_block(150.0, -80.0);
    assert_eq!([0.0, 0.5, 1.0].map(|at| path.overlaps_at(&[at])), [false, false, true].map(Ok));
    assert_eq!(remove_variable_overlaps(&path, &VariableOptions::new([0.0..=0.5])), Ok(None));
}

#[test]
fn crossings_that_move_linearly_are_exact_and_need_no_new_region() {
    let result = cleaned(&stem_and_block(50.0, 30.0), &options());
    let regions = Vec::from_iter(result.variations().map(|(region, _)| region.extent(0)));
    assert_eq!(regions, [UPPER]);
    assert_eq!(result.default_path().segments().count(), 8);
    let areas = [0.0, 0.5, 1.0].map(|at| result.at(&[at]).area());
    assert_eq!(areas, [50.0, 65.0, 80.0].map(|beyond| 30_000.0 + 50.0 * beyond));
}

#[test]
fn other_crossings_gain_regions_and_a_wider_tolerance_takes_fewer() {
    let counts = [2.0, 12.0].map(|tolerance| {
        let mut options = options();
        options.tolerance = tolerance;
        let result = cleaned(&tilting(), &options);
        (0..=37)
            .for_each(|at| assert_right_at(&tilting(), &result, f64::from(at) / 37.0, tolerance));
        assert_eq!(remove_variable_overlaps(&result, &options), Ok(None));
        assert_eq!(cleaned(&tilting(), &options), result);
        result.variations().count()
    });
    assert!(counts[0] > counts[1] && counts[1] > 1, "{counts:?}");
}

#[test]
fn shapes_that_join_switch_without_a_jump_in_their_shape() {
    let path = stem_and_block(150.0, -80.0);
    let result = cleaned(&path, &options());
    let extents = result.variations().map(|(region, _)| region.extent(0));
    let switches = Vec::from_iter(extents.filter(|[start, peak, _]| start == peak));
    assert!(!switches.is_empty());
    for at in switches.iter().flat_map(|[at, ..]| [at - STEP, *at, at + STEP]).chain([0.0, 1.0]) {
        assert_right_at(&path, &result, at.min(1.0), 2.0);
    }
}

#[test]
fn shapes_that_join_along_a_slanted_line_switch_by_a_staircase() {
    let path = BezPath::from_svg("M0 0 H100 V300 H0 Z M112 100 h100 v50 h-100 Z").unwrap();
    let deltas = || [[Vec2::ZERO; 4], [Vec2::new(-9.0, 0.0); 4]].concat();
    let regions = [[UPPER, [0.0; 3]], [[0.0; 3], UPPER]].map(Region::new);
    let path = VariablePath::new(path, regions.map(|region| (region, deltas()))).unwrap();
    let result = cleaned(&path, &VariableOptions::new([0.0..=1.0, 0.0..=1.0]));
    for axis in 0..2 {
        let mut extents = result.variations().map(|(region, _)| region.extent(axis));
        assert!(extents.any(|[start, peak, _]| start == peak && peak > 0.0), "axis {axis}");
    }
    for at in (0..19 * 19).map(|at| [at / 19, at % 19].map(|at| f64::from(at) / 18.0)) {
        assert_right_at_location(&path, &result, &at, 2.0);
    }
}

/// The first `fixed` points stay, and the others move by `shift`.
fn moving(path: &str, fixed: usize, shift: Vec2) -> VariablePath {
    let path = BezPath::from_svg(path).unwrap();
    let count = path.elements().iter().filter(|element| **element != PathEl::ClosePath).count();
    let deltas = (0..count).map(|point| if point < fixed { Vec2::ZERO } else { shift });
    VariablePath::new(path, [(Region::new([UPPER]), deltas.collect())]).unwrap()
}

#[test]
fn thin_counters_come_and_go_without_defeating_the_rest() {
    let frame = "M0 0 H400 V300 H0 Z M50 50 V150 H350 V50 Z";
    let outlines = [
        // A bar closes the counter to a slit, and then altogether.
        moving(&format!("{frame} M20 20 H380 V141 H20 Z"), 8, Vec2::new(0.0, 13.0)),
        // What it leaves is thin on the whole, but has a thick head.
        moving(
            &format!("{frame} M56 20 H380 V149 H56 Z M20 20 H60 V144 H20 Z"),
            8,
            Vec2::new(1.0, 0.0),
        ),
        // An open corner whose loop is a speck.
        moving(
            "M0 0 H300 V100 H98 L99 99 V300 H0 Z M20 250 h200 v30 h-200 Z",
            7,
            Vec2::new(9.0, 0.0),
        ),
    ];
    for path in outlines {
        let result = cleaned(&path, &options());
        (0..=53).for_each(|at| assert_right_at(&path, &result, f64::from(at) / 53.0, 2.0));
    }
}

#[test]
fn a_curve_that_retraces_itself_inside_the_ink_is_no_edge() {
    let hairpin = "M0 0 H300 V100 H100 Q90 99 100 100 V300 H0 Z M20 250 h200 v30 h-200 Z";
    let mut deltas = vec![Vec2::ZERO; 12];
    deltas[4..6].copy_from_slice(&[Vec2::new(0.0, 1.0), Vec2::new(0.0, -1.0)]);
    let path =
        VariablePath::new(BezPath::from_svg(hairpin).unwrap(), [(Region::new([UPPER]), deltas)])
            .unwrap();
    let result = cleaned(&path, &options());
    (0..=9).for_each(|at| assert_right_at(&path, &result, f64::from(at) / 9.0, 2.0));
}

#[test]
fn knots_are_round_numbers_which_glyphs_can_share() {
    let result = cleaned(&tilting(), &options());
    let peaks = Vec::from_iter(result.variations().map(|(region, _)| region.extent(0)[1]));
    assert!(peaks.len() > 2 && peaks.iter().all(|peak| (peak * 128.0).fract() == 0.0), "{peaks:?}");
}

#[test]
fn on_request_regions_are_halves_of_halves_and_spare_points_still_coincide() {
    let mut options = options();
    options.few_regions = true;
    // The far corner of the stroke comes out of the stem at a weight that is no round number.
    let mut deltas = vec![Vec2::ZERO; 8];
    deltas[5..7].fill(Vec2::new(777.0, 0.0));
    let path =
        BezPath::from_svg("M200 0 H300 V900 H200 Z M0 100 L230 700 L251 800 L0 200 Z").unwrap();
    let path = VariablePath::new(path, [(Region::new([UPPER]), deltas)]).unwrap();
    let result = cleaned(&path, &options);
    let extents = Vec::from_iter(result.variations().map(|(region, _)| region.extent(0)));
    let is_dyadic = |&[start, peak, end]: &[f64; 3]| {
        peak == 1.0 || (peak - start == end - peak && (start / (end - start)).fract() == 0.0)
    };
    assert!(extents.len() > 3 && extents.iter().all(is_dyadic), "{extents:?}");
    for at in (0..=256).map(|step| f64::from(step) / 256.0) {
        assert_right_at(&path, &result, at, 2.0);
    }
    let lengths =
        |at: f64| Vec::from_iter(result.at(&[at]).segments().map(|segment| segment.arclen(0.1)));
    let early = lengths(1.0 / 128.0);
    assert!(
        early.contains(&0.0) && early.iter().all(|length| *length == 0.0 || *length > 2.0),
        "{early:?}"
    );
}

#[test]
fn a_draft_is_held_to_the_shape_of_its_original() {
    let original = stem_and_block(50.0, 30.0);
    let from = |shift| redraw_variable_from(&stem_and_block(50.0, shift), &original, &options());
    assert_right_at(&original, &from(31.0).unwrap().path, 1.0, 2.0);
    assert!(matches!(from(36.0).unwrap_err().obstacle, Obstacle::Unverified { .. }));
}

#[test]
fn without_switching_they_are_refused_with_the_place_where_they_join() {
    let mut options = options();
    options.switching = false;
    let error = remove_variable_overlaps(&stem_and_block(150.0, -80.0), &options).unwrap_err();
    assert_eq!(error.obstacle, Obstacle::NeedsSwitching);
    assert!(error.location[0] > 0.6, "{error}");
}

#[test]
fn direction_and_fill_rule_apply_everywhere() {
    let (mut turned, mut even_odd) = (options(), options());
    (turned.direction, even_odd.fill_rule) = (Direction::Clockwise, FillRule::EvenOdd);
    assert_eq!(cleaned(&stem_and_block(150.0, 9.0), &turned).at(&[0.5]).area(), -35_000.0);
    let path = BezPath::from_svg("M0 0 H300 V300 H0 Z M100 100 H200 V200 H100 Z").unwrap();
    let deltas = [0.0, 0.0, 0.0, 0.0, 0.0, 40.0, 40.0, 0.0].map(|x| Vec2::new(x, 0.0));
    let frame = VariablePath::new(path, [(Region::new([UPPER]), deltas.into())]).unwrap();
    assert_eq!(cleaned(&frame, &even_odd).at(&[0.5]).area().abs(), 90_000.0 - 12_000.0);
    assert_eq!(cleaned(&frame, &options()).at(&[0.5]).area(), 90_000.0);
}

#[test]
fn an_open_contour_passes_through_with_its_deltas() {
    let path = BezPath::from_svg("M5 5 L9 9 M0 0 H99 V99 H0 Z M50 50 H150 V150 H50 Z").unwrap();
    let path = VariablePath::new(path, [(Region::new([UPPER]), vec![Vec2::new(7.0, 0.0); 10])]);
    let result = cleaned(&path.unwrap(), &options()).at(&[1.0]);
    let open = [PathEl::MoveTo(Point::new(12.0, 5.0)), PathEl::LineTo(Point::new(16.0, 9.0))];
    assert!(result.elements().ends_with(&open));
}

#[test]
fn bad_input_is_an_error() {
    let line = BezPath::from_svg("M0 0 L1 1").unwrap();
    assert_eq!(VariablePath::new(line, [(Region::new([UPPER]), vec![])]), Err(Error::BadDeltas));
    let obstacle = |path, options| remove_variable_overlaps(&path, &options).unwrap_err().obstacle;
    for tolerance in [1.0, f64::NAN, f64::INFINITY] {
        let mut options = options();
        options.tolerance = tolerance;
        assert_eq!(obstacle(tilting(), options), Obstacle::BadOptions);
    }
    assert_eq!(obstacle(tilting(), VariableOptions::new([0.5..=1.0])), Obstacle::BadOptions);
    for shift in [f64::NAN, f64::INFINITY, 1e300] {
        let found = obstacle(stem_and_block(50.0, shift), options());
        assert!(matches!(found, Obstacle::Outline(_)), "{shift}: {found:?}");
    }
}

#[test]
fn fills_are_compared_away_from_the_default_too() {
    let same = |shift| {
        same_variable_fill(&stem_and_block(50.0, 30.0), &stem_and_block(50.0, shift), &options())
    };
    assert_eq!([31.0, 36.0].map(same), [Ok(true), Ok(false)]);
}

#[test]
fn regions_weigh_as_in_opentype_and_their_peaks_are_sampled() {
    let region = Region::new([[0.25, 0.5, 1.0], [-1.0, -1.0, 0.0], [-1.0, 0.5, 1.0]]);
    assert_eq!(region.weight(&[0.75, -0.5, -1.0]), 0.25);
    assert_eq!((region.weight(&[0.5]), region.extent(2)), (0.0, [0.0; 3]));
    let locations = sample_locations([&region], &[0.0..=1.0, -1.0..=1.0]);
    assert!(locations[0] == [0.0, 0.0] && locations.contains(&vec![0.5, -1.0]));
}
