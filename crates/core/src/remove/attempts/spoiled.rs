//! The verifier earns its place: results spoiled on purpose are rejected.

use kurbo::{BezPath, Vec2};
use overlap_stress::{Generator, oracle};

use super::Solver;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::fill::Fill;
use crate::geometry::shape::{OpenContours, Shape};
use crate::remove::job::Job;
use crate::trace::output;
use crate::{FillRule, Options};

/// Spoils each contour of many results in turn. Whatever the oracle can tell from the right result,
/// with twice the engine's tolerance, must be rejected.
fn assert_rejected(spoil: impl Fn(&mut Shape, usize, f64)) {
    let (mut input, mut solver, mut spoiled) = (ArrangedShape::default(), Solver::default(), 0);
    let fill = Fill::Rule(FillRule::NonZero);
    for seed in 0..1000 {
        let case = Generator::default().case(seed);
        let options = Options { grid: case.options.grid, font_units: true, ..Options::default() };
        input.read(&[case.path.elements()], OpenContours::SetAside, options.units()).unwrap();
        input.arrange_for_removal().unwrap();
        let job = Job::new(&input, fill, &options);
        solver.solve(&mut input, fill, &options, true).unwrap();
        let right = std::mem::take(&mut solver.result.shape);
        for contour in 0..right.contours.len().min(3) {
            let (segments, contours) = (right.segments.clone(), right.contours.clone());
            solver.result.shape = Shape { segments, contours, ..Shape::default() };
            spoil(&mut solver.result.shape, contour, job.tolerance);
            let result = output::changed(
                &solver.result.shape,
                &input.shape,
                case.path.elements(),
                Vec::new(),
            );
            if is_wrong(&case.path, &result.path, job.tolerance) {
                spoiled += 1;
                solver.coverage.reset(input.shape.segments.len());
                let accepted = solver.check(&job).unwrap().is_none()
                    && solver.compare(&input, &job, &Err).is_ok();
                assert!(!accepted, "seed {seed}, contour {contour}: {}", result.path.to_svg());
            }
        }
    }
    assert!(spoiled >= 100, "only {spoiled} results were spoiled");
}

fn is_wrong(before: &BezPath, after: &BezPath, tolerance: f64) -> bool {
    oracle::wrong_fill(&[before], |windings| windings[0] != 0, after, 2.0 * tolerance).is_some()
        || oracle::overlap(after, true).is_some()
}

#[test]
fn a_dropped_contour_is_rejected() {
    assert_rejected(|shape, contour, _| _ = shape.contours.remove(contour));
}

#[test]
fn a_flipped_contour_is_rejected() {
    assert_rejected(|shape, contour, _| {
        let segments = &mut shape.segments[shape.contours[contour].segments.clone()];
        segments.reverse();
        segments.iter_mut().for_each(|segment| *segment = segment.part([1.0, 0.0]));
    });
}

#[test]
fn a_moved_point_is_rejected() {
    assert_rejected(|shape, contour, tolerance| {
        let segments = shape.contours[contour].segments.clone();
        let moved = shape.segments[segments.start].points[0] + Vec2::new(4.0, 3.0) * tolerance;
        shape.segments[segments.start].points[0] = moved;
        shape.segments[segments.end - 1].points[3] = moved;
    });
}

#[test]
fn a_moved_handle_is_rejected() {
    assert_rejected(|shape, contour, tolerance| {
        let first = &mut shape.segments[shape.contours[contour].segments.start];
        first.points[1..3]
            .iter_mut()
            .for_each(|handle| *handle += Vec2::new(-6.0, 8.0) * tolerance);
    });
}
