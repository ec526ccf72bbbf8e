//! Why a variable outline keeps its overlaps.

use std::fmt;

use kurbo::Point;

use super::space::region::{Steps, location};
use super::tolerance::LEAST_TOLERANCE;
use crate::Error;

/// Why a variable outline got no result, and where in the design space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VariableError {
    /// In normalized coordinates. Axes that are left out are at their default.
    pub location: Vec<f64>,
    /// What stood in the way there.
    pub obstacle: Obstacle,
}

/// What can stand in the way of removal from a variable outline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The tolerance is too fine, or an axis does not hold its default.
    BadOptions,
    /// The outline at that location is refused.
    Outline(Error),
    /// Its contours join or part there, and the options forbid switching.
    NeedsSwitching,
    /// Its contours join or part there, in a way that would take too many switches.
    TooManySwitches,
    /// Following its crossings would take more regions or work than one outline may have.
    TooManyRegions,
    /// No result was both clean and within the tolerance there.
    #[non_exhaustive]
    Unverified {
        /// Where the last attempt went wrong.
        near: Point,
    },
}

impl VariableError {
    pub(super) fn at(location: &[f64], obstacle: impl Into<Obstacle>) -> Self {
        Self { location: location.into(), obstacle: obstacle.into() }
    }

    pub(super) fn at_place(place: &[Steps], obstacle: impl Into<Obstacle>) -> Self {
        Self::at(&location(place), obstacle)
    }
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Outline(error)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadOptions => write!(
                f,
                "the tolerance must be at least {LEAST_TOLERANCE}, and each axis must hold 0"
            ),
            Self::Outline(error) => error.fmt(f),
            Self::NeedsSwitching => write!(f, "its contours join or part, and switching is off"),
            Self::TooManySwitches => {
                write!(f, "its contours join or part in a way that takes too many switches")
            }
            Self::TooManyRegions => write!(f, "following its crossings takes too many regions"),
            Self::Unverified { near } => Error::Unverified { near: *near }.fmt(f),
        }
    }
}

impl fmt::Display for VariableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location.iter().any(|at| *at != 0.0) {
            true => write!(f, "at {:.4?}: {}", self.location, self.obstacle),
            false => self.obstacle.fmt(f),
        }
    }
}

impl std::error::Error for VariableError {}
