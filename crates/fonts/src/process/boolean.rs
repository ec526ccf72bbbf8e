//! The boolean operations on point contours. Nothing is rounded.

use std::collections::HashSet;

use kurbo::BezPath;
use overlap_core::{Direction, FillRule, Operation, Outcome, PointOrigin};

use super::drawing::Drawing;
use super::rebuild::rebuild;
use super::remover::{Failure, call};
use crate::model::outline::{Contour, EditedContour};

/// Why an operation on contours gave no result: bad input, or a result that failed verification.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OutlineError(String);

impl From<Failure> for OutlineError {
    fn from((Failure::Left(cause) | Failure::Unreadable(cause)): Failure) -> Self {
        Self(cause)
    }
}

/// Combines the areas that two lists of contours fill by the nonzero rule.
///
/// The sources in the result number the contours of `clip` after those of `subject`. The open
/// contours and lone points of `subject` pass through; those of `clip` are ignored.
pub fn combine(
    subject: &[Contour],
    clip: &[Contour],
    operation: Operation,
    direction: Direction,
) -> Result<Vec<EditedContour>, OutlineError> {
    combine_with(subject, clip, operation, direction, FillRule::NonZero)
}

/// [`combine`], with each list read by `rule`.
pub fn combine_with(
    subject: &[Contour],
    clip: &[Contour],
    operation: Operation,
    direction: Direction,
    rule: FillRule,
) -> Result<Vec<EditedContour>, OutlineError> {
    let contours = [subject, clip].concat();
    let (drawing, outcome) = operate(&contours, subject.len(), operation, direction, rule)?;
    let mut result = rebuild(&contours, &drawing, &outcome, None);
    let is_ignored = |index: usize| index >= subject.len() && !contours[index].fills();
    result.retain(|contour| !contour.source.is_some_and(is_ignored));
    Ok(result)
}

/// The new points of the contours' union, each once: where edges meet on its outline.
pub fn crossings(contours: &[Contour]) -> Result<Vec<kurbo::Point>, OutlineError> {
    crossings_with(contours, FillRule::NonZero)
}

/// [`crossings`], with the contours read by `rule`.
pub fn crossings_with(
    contours: &[Contour],
    rule: FillRule,
) -> Result<Vec<kurbo::Point>, OutlineError> {
    let (_, outcome) = operate(contours, contours.len(), Operation::Union, Direction::Keep, rule)?;
    let mut seen = HashSet::new();
    Ok((outcome.path.iter().zip(&outcome.origins))
        .filter(|(_, origin)| matches!(origin.point, PointOrigin::Crossing(..)))
        .filter_map(|(element, _)| element.end_point())
        .filter(|point| seen.insert([point.x, point.y].map(f64::to_bits)))
        .collect())
}

/// The first `subjects` contours are the first operand.
fn operate(
    contours: &[Contour],
    subjects: usize,
    operation: Operation,
    direction: Direction,
    rule: FillRule,
) -> Result<(Drawing, Outcome), OutlineError> {
    for contour in contours {
        contour.count_segments().map_err(OutlineError)?;
    }
    let drawing = Drawing::of(contours);
    let elements = drawing.path.elements();
    let (a, b) = elements.split_at(drawing.spans.get(subjects).map_or(elements.len(), |s| s.start));
    let [a, b] = [a, b].map(|elements| BezPath::from_vec(elements.to_vec()));
    let options = overlap_core::Options::default().with_direction(direction).with_fill_rule(rule);
    let outcome = call(|| overlap_core::boolean(&a, &b, operation, &options))?;
    Ok((drawing, outcome))
}
