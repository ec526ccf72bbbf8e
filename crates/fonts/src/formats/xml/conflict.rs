//! The markers that a merge leaves in a file. A lenient parser takes `<<<<<<< HEAD <point/>` for an
//! element, and the others for text.

use quick_xml::events::Event;

pub const CAUSE: &str = "a merge conflict is not resolved";

const START: &str = "<<<<<<<";
/// These count only at the start of a line, and may be part of what someone wrote in a note.
const OTHERS: [&str; 3] = ["|||||||", "=======", ">>>>>>>"];
const ELEMENTS_OF_TEXT: [&str; 4] = ["note", "string", "key", "labelname"];

/// Whether a cause from [`super::Document::parse`] is a conflict.
pub fn is_conflict(cause: &str) -> bool {
    cause.ends_with(CAUSE)
}

/// The markers that have not been passed yet, the next one last, and whether each starts a conflict.
pub struct Markers(Vec<(usize, bool)>);

impl Markers {
    pub fn of(text: &str) -> Self {
        let starts_line = |at: usize| {
            let before = text[..at].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with(['\n', '\r'])
        };
        let mut found = Vec::new();
        // Wherever a marker starts, it covers one of these words, and they are quick to compare.
        let words = text.as_bytes().as_chunks::<4>().0;
        let may_be_there = |marker: &&str| {
            let part = [marker.as_bytes()[0]; 4];
            words.iter().fold(false, |any, word| any | (*word == part))
        };
        for marker in OTHERS.into_iter().chain([START]).filter(may_be_there) {
            let places = text.match_indices(marker).map(|(at, _)| (at, marker == START));
            found.extend(places.filter(|&(at, is_start)| is_start || starts_line(at)));
        }
        found.sort_unstable_by(|a, b| b.cmp(a));
        Self(found)
    }

    pub fn next(&self) -> Option<usize> {
        self.0.last().map(|&(at, _)| at)
    }

    /// Passes the markers in `event`, which ends at `end`. False if one of them is a conflict.
    pub fn pass<'a>(
        &mut self,
        event: &Event,
        end: usize,
        parent: impl Fn() -> Option<&'a str>,
    ) -> bool {
        while let Some(&(_, is_start)) = self.0.last().filter(|(at, _)| *at < end) {
            let is_content = match event {
                Event::Comment(_) | Event::CData(_) => true,
                Event::Text(_) => {
                    !is_start && parent().is_some_and(|name| ELEMENTS_OF_TEXT.contains(&name))
                }
                _ => false,
            };
            if !is_content {
                return false;
            }
            self.0.pop();
        }
        true
    }
}
