//! What each format gives to the code that opens and saves fonts.

use crate::model::changes::Changes;
use crate::{Error, FontReport, Options, Progress};

/// An opened font.
pub trait OpenedFont: Send + Sync {
    /// An extension of the same kind of file that promises other outlines than this font has.
    fn wrong_extension(&self) -> Option<&'static str> {
        None
    }

    /// Does the job in memory.
    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error>;
}
