//! Why an outline was refused.

use std::fmt;

use kurbo::Point;

/// The largest coordinate accepted, in either direction.
pub const MAX_COORDINATE: f64 = 1e7;

/// Meetings of edges. Bounds the memory of one pass to a few hundred megabytes.
pub const MAX_CONTACTS: usize = 1_000_000;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN, infinite or beyond [`MAX_COORDINATE`].
    #[non_exhaustive]
    BadCoordinate {
        /// The offending value.
        value: f64,
    },
    /// The grid is not a positive, finite number.
    BadGrid,
    /// A location names no segment of the path, or has a parameter outside 0 to 1.
    BadLocation,
    /// The edges meet each other more often than the work limit allows.
    TooComplex,
    /// No result passed verification. This is a bug worth reporting.
    #[non_exhaustive]
    Unverified {
        /// Where the last attempt went wrong.
        near: Point,
    },
    /// A region does not have one delta for each point of the path.
    BadDeltas,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadCoordinate { value } if value.is_finite() => {
                write!(f, "the coordinate {value:e} is beyond the limit of {MAX_COORDINATE}")
            }
            Self::BadCoordinate { value } => write!(f, "a coordinate is {value}"),
            Self::BadGrid => write!(f, "the grid must be a positive number"),
            Self::BadLocation => write!(f, "a location is not on the path"),
            Self::BadDeltas => write!(f, "a region needs one delta for each point of the path"),
            Self::TooComplex => write!(
                f,
                "the edges meet, or nearly meet, too often: the work limit is {MAX_CONTACTS} meetings"
            ),
            Self::Unverified { near } => {
                write!(f, "the result could not be verified near ({:.1}, {:.1})", near.x, near.y)
            }
        }
    }
}

impl std::error::Error for Error {}
