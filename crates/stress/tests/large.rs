//! Outlines with so many hard places that no one attempt suits them all.

use kurbo::{Affine, BezPath, ParamCurve, ParamCurveNearest, PathEl};
use overlap_core::{FillRule, Operation, Options, PointOrigin, boolean, find_overlaps};
use overlap_stress::{Case, fill_tolerance, large, oracle, trial};
use rayon::prelude::*;

fn on_integers() -> Options {
    let mut options = Options::default().with_grid(1.0);
    options.implied_points = true;
    options
}

fn case(path: BezPath, options: Options) -> Case {
    Case { family: "large", path, options }
}

#[test]
fn twenty_five_thousand_ovals_come_right_on_the_integer_grid() {
    assert_eq!(trial(&case(large::ovals(100_000, 3), on_integers())).err(), None);
}

#[test]
fn every_kind_keeps_every_promise() {
    let rules = [FillRule::NonZero, FillRule::EvenOdd, FillRule::Positive];
    large::KINDS.into_par_iter().for_each(|(kind, make)| {
        for (seed, rule) in (0..).zip(rules) {
            let case = case(make(4000, seed), on_integers().with_fill_rule(rule));
            assert_eq!(trial(&case).err(), None, "{kind}, seed {seed}");
        }
    });
}

#[test]
fn patched_segments_name_their_origins() {
    let path = large::ovals(20_000, 1);
    let outcome = trial(&case(path.clone(), on_integers())).unwrap();
    let drawn = |index| Some((outcome.path.get_seg(index)?, outcome.origins[index]));
    let closes = |index: usize| outcome.path.elements()[index] == PathEl::ClosePath;
    let segments: Vec<_> =
        (0..outcome.origins.len()).filter(|&index| !closes(index)).filter_map(drawn).collect();
    assert!(segments.len() > 10_000);
    for (segment, origin) in segments {
        let is_near = |element: usize, point| {
            path.get_seg(element).unwrap().nearest(point, 1e-3).distance_sq < 3.0 * 3.0
        };
        assert!(is_near(origin.segment, segment.eval(0.5)), "{segment:?} {origin:?}");
        if let PointOrigin::Crossing(a, b) = origin.point {
            assert!(is_near(a, segment.end()) && is_near(b, segment.end()), "{origin:?}");
        }
    }
}

#[test]
fn two_large_operands_are_combined() {
    let (a, options) = (large::ovals(8000, 2), on_integers());
    // Magnified, so that some shapes lie all around a place that is retried.
    let b = Affine::scale(8.0) * large::ovals(128, 3);
    let is_ink: [fn(&[i32]) -> bool; 2] =
        [|turns| turns[0] != 0 && turns[1] != 0, |turns| (turns[0] != 0) != (turns[1] != 0)];
    for (operation, is_ink) in [Operation::Intersection, Operation::Xor].into_iter().zip(is_ink) {
        let result = boolean(&a, &b, operation, &options).unwrap().path;
        let tolerance = fill_tolerance(&a, &options);
        assert_eq!(oracle::wrong_fill(&[&a, &b], is_ink, &result, tolerance), None);
        assert_eq!(find_overlaps(&result, &options), Ok(vec![]));
    }
}
