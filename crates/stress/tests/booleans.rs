//! Laws of the boolean operations, on random and degenerate pairs.

use kurbo::{BezPath, Shape};
use overlap_core::{Direction, Operation, Options, boolean, find_overlaps};
use overlap_stress::{Generator, contours_of, fill_tolerance, oracle, path_of};
use rayon::prelude::*;

/// Each generated outline, dealt into two operands that touch, coincide and cross.
fn for_each_pair(test: impl Fn(&BezPath, &BezPath, u64) + Sync) {
    (100_000..100_700).into_par_iter().for_each(|seed| {
        let contours = contours_of(&Generator::default().case(seed).path);
        let deal =
            |first: usize| contours.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>();
        let unrelated = || Generator::default().case(seed + 1_000_000).path;
        let second =
            if contours.len() < 2 || seed % 8 == 0 { unrelated() } else { path_of(&deal(1)) };
        test(&path_of(&deal(0)), &second, seed);
    });
}

fn combine(a: &BezPath, b: &BezPath, operation: Operation) -> BezPath {
    let options = Options::default().with_direction(Direction::CounterClockwise);
    boolean(a, b, operation, &options).unwrap().path
}

fn tolerance(a: &BezPath, b: &BezPath) -> f64 {
    fill_tolerance(&a.iter().chain(b).collect(), &Options::default())
}

fn polygon_length(path: &BezPath) -> f64 {
    let cubics = path.segments().map(|segment| segment.to_cubic());
    cubics.map(|c| c.p0.distance(c.p1) + c.p1.distance(c.p2) + c.p2.distance(c.p3)).sum()
}

#[test]
fn areas_add_up() {
    for_each_pair(|a, b, seed| {
        let area = |a, b, operation| combine(a, b, operation).area();
        let (union, common) = (area(a, b, Operation::Union), area(a, b, Operation::Intersection));
        let (own, other) = (area(a, a, Operation::Union), area(b, b, Operation::Union));
        // A strip as wide as the snap distance, along every edge.
        let allowed = tolerance(a, b) / 25.0 * (polygon_length(a) + polygon_length(b));
        assert!((union + common - own - other).abs() <= allowed, "seed {seed}");
        assert!((area(a, b, Operation::Xor) - (union - common)).abs() <= allowed, "seed {seed}");
        assert!(
            (area(a, b, Operation::Difference) - (own - common)).abs() <= allowed,
            "seed {seed}"
        );
    });
}

#[test]
fn xor_is_union_minus_intersection() {
    for_each_pair(|a, b, seed| {
        let (union, common) =
            (combine(a, b, Operation::Union), combine(a, b, Operation::Intersection));
        let (xor, rest) =
            (combine(a, b, Operation::Xor), combine(&union, &common, Operation::Difference));
        let wrong =
            oracle::wrong_fill(&[&xor], |windings| windings[0] != 0, &rest, tolerance(a, b));
        assert_eq!(wrong, None, "seed {seed}");
    });
}

#[test]
fn a_path_minus_itself_is_empty() {
    for_each_pair(|a, b, seed| {
        let both: BezPath = a.iter().chain(b).collect();
        assert_eq!(combine(&both, &both, Operation::Difference), BezPath::new(), "seed {seed}");
    });
}

#[test]
fn results_agree_with_the_oracle_and_are_clean() {
    type Law = fn(bool, bool) -> bool;
    let laws: [(Operation, Law); 4] = [
        (Operation::Union, |a, b| a || b),
        (Operation::Intersection, |a, b| a && b),
        (Operation::Difference, |a, b| a && !b),
        (Operation::Xor, |a, b| a != b),
    ];
    for_each_pair(|a, b, seed| {
        for (operation, law) in laws {
            let result = combine(a, b, operation);
            let is_ink = |windings: &[i32]| law(windings[0] != 0, windings[1] != 0);
            assert_eq!(
                oracle::wrong_fill(&[a, b], is_ink, &result, tolerance(a, b)),
                None,
                "seed {seed}"
            );
            assert_eq!(find_overlaps(&result, &Options::default()).unwrap(), [], "seed {seed}");
        }
    });
}
