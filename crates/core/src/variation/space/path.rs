//! A path whose points move with the location.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::{Affine, BezPath, PathEl, Point, Vec2};

use super::interpolator::Interpolator;
use super::region::{Region, Steps};
use crate::Error;

/// Points at the default, and their deltas for each region.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VariablePoints {
    pub default: Vec<Point>,
    pub variations: BTreeMap<Region, Vec<Vec2>>,
}

impl VariablePoints {
    /// For many places, an [`Interpolator`] is quicker.
    pub fn at_place(&self, place: &[Steps]) -> Vec<Point> {
        let mut points = self.default.clone();
        for (region, deltas) in &self.variations {
            let weight = region.weight_at(place);
            if weight != 0.0 {
                points.iter_mut().zip(deltas).for_each(|(point, delta)| *point += weight * *delta);
            }
        }
        points
    }

    pub fn deltas_mut(&mut self, region: &Region) -> &mut [Vec2] {
        let count = self.default.len();
        self.variations.entry(region.clone()).or_insert_with(|| vec![Vec2::ZERO; count])
    }

    /// Appends copies of these points of `other`, each under `transform`.
    pub fn extend(&mut self, other: &Self, picked: &[usize], transform: Affine) {
        let first = self.default.len();
        self.default.extend(picked.iter().map(|&index| transform * other.default[index]));
        let count = self.default.len();
        self.variations.values_mut().for_each(|deltas| deltas.resize(count, Vec2::ZERO));
        let linear = transform.with_translation(Vec2::ZERO);
        for (region, deltas) in &other.variations {
            for (own, &index) in self.deltas_mut(region)[first..].iter_mut().zip(picked) {
                *own = (linear * deltas[index].to_point()).to_vec2();
            }
        }
    }

    /// Whether these points are in one place, at every location.
    fn coincide(&self, points: Range<usize>) -> bool {
        let same = |pair: &[Vec2]| pair[0] == pair[1];
        self.default[points.clone()].windows(2).all(|pair| pair[0] == pair[1])
            && self.variations.values().all(|deltas| deltas[points.clone()].windows(2).all(same))
    }

    fn drop_idle_regions(&mut self) {
        self.variations.retain(|_, deltas| deltas.iter().any(|delta| *delta != Vec2::ZERO));
    }
}

/// A path in a design space: its default shape, and deltas for its points in each of some regions.
///
/// Points are counted through the elements in order, handles before the point that they lead to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VariablePath {
    pub(crate) path: BezPath,
    pub(crate) points: VariablePoints,
    interpolator: Interpolator,
}

impl VariablePath {
    /// Deltas of equal regions add up. Fails unless each region has one delta for each point.
    pub fn new(
        default: BezPath,
        variations: impl IntoIterator<Item = (Region, Vec<Vec2>)>,
    ) -> Result<Self, Error> {
        let mut points = VariablePoints::default();
        for mut element in default.elements().iter().copied() {
            points.default.extend(points_of(&mut element).map(|point| *point));
        }
        for (region, deltas) in variations {
            if deltas.len() != points.default.len() {
                return Err(Error::BadDeltas);
            }
            let own = points.deltas_mut(&region).iter_mut();
            own.zip(deltas).for_each(|(own, delta)| *own += delta);
        }
        Ok(Self::from_parts(default, points))
    }

    /// `elements` gives only the kinds of the elements.
    pub(crate) fn from_parts(elements: BezPath, mut points: VariablePoints) -> Self {
        points.drop_idle_regions();
        let interpolator = Interpolator::new(&points);
        Self { path: with_points(elements, &points.default), points, interpolator }
    }

    /// The path that the deltas apply to.
    pub fn default_path(&self) -> &BezPath {
        &self.path
    }

    /// Each region that moves a point, with the deltas of all points.
    pub fn variations(&self) -> impl Iterator<Item = (&Region, &[Vec2])> {
        self.points.variations.iter().map(|(region, deltas)| (region, deltas.as_slice()))
    }

    /// The path at a location in normalized coordinates. Nothing is rounded.
    pub fn at(&self, location: &[f64]) -> BezPath {
        self.through(&self.interpolator.at(location))
    }

    pub(crate) fn points_at(&self, place: &[Steps]) -> Vec<Point> {
        self.interpolator.at_place(place)
    }

    pub(crate) fn through(&self, points: &[Point]) -> BezPath {
        with_points(self.path.clone(), points)
    }

    /// Adds the open contours and the lone points of `other`, rounded.
    pub(crate) fn with_inkless_contours_of(mut self, other: &Self) -> Self {
        let (mut picked, mut first) = (Vec::new(), 0);
        let contours = other.path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        for contour in contours {
            let count: usize =
                contour.iter().map(|element| points_of(&mut { *element }).count()).sum();
            let points = first..first + count;
            first += count;
            if !contour.contains(&PathEl::ClosePath) || other.points.coincide(points.clone()) {
                self.path.extend(contour.iter().copied());
                picked.extend(points);
            }
        }
        if picked.is_empty() {
            return self;
        }
        let first = self.points.default.len();
        self.points.extend(&other.points, &picked, Affine::IDENTITY);
        self.points.default[first..].iter_mut().for_each(|point| *point = point.round());
        let deltas = self.points.variations.values_mut().flat_map(|deltas| &mut deltas[first..]);
        deltas.for_each(|delta| *delta = delta.round());
        Self::from_parts(self.path, self.points)
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = &Region> {
        self.points.variations.keys()
    }
}

fn with_points(mut path: BezPath, points: &[Point]) -> BezPath {
    let mut rest = points;
    for element in path.elements_mut() {
        (*element, rest) = match (*element, rest) {
            (PathEl::MoveTo(_), [end, rest @ ..]) => (PathEl::MoveTo(*end), rest),
            (PathEl::LineTo(_), [end, rest @ ..]) => (PathEl::LineTo(*end), rest),
            (PathEl::QuadTo(..), [handle, end, rest @ ..]) => (PathEl::QuadTo(*handle, *end), rest),
            (PathEl::CurveTo(..), [first, second, end, rest @ ..]) => {
                (PathEl::CurveTo(*first, *second, *end), rest)
            }
            unchanged => unchanged,
        };
    }
    path
}

pub fn points_of(element: &mut PathEl) -> impl Iterator<Item = &mut Point> {
    match element {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => [Some(end), None, None],
        PathEl::QuadTo(handle, end) => [Some(handle), Some(end), None],
        PathEl::CurveTo(first, second, end) => [Some(first), Some(second), Some(end)],
        PathEl::ClosePath => [None, None, None],
    }
    .into_iter()
    .flatten()
}
