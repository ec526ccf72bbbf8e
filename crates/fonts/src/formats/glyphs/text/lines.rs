//! The lines of a text, for messages. A line ends with LF, CR or both.

use std::ops::Range;

/// Where each line but the first begins.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        Self(ends.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1).collect())
    }

    /// Counted from 1.
    pub fn number_at(&self, position: usize) -> usize {
        self.0.partition_point(|&start| start <= position) + 1
    }
}

/// From the first marker of each merge conflict to its last.
pub fn conflicts(text: &str) -> impl Iterator<Item = Range<usize>> {
    let find = move |marker: &'static str, from: usize| {
        // `contains` is much the faster search.
        let rest = Some(&text[from..]).filter(|rest| rest.contains(marker))?;
        let mut places = rest.match_indices(marker).map(|(at, _)| from + at);
        places.find(|&at| text[..at].ends_with(['\n', '\r']))
    };
    let after = move |from| find("<<<<<<<", from).and_then(|at| Some(at..find(">>>>>>>", at)?));
    std::iter::successors(after(0), move |last| after(last.end))
}

/// The marker of a merge conflict that explains why scanning stopped at `position`. The one that
/// opens a conflict may stand well before it, inside a string.
pub fn conflict_marker(text: &str, position: usize) -> Option<usize> {
    let starts = std::iter::once(0).chain(Lines::of(text).0);
    let starts: Vec<_> = starts.take_while(|&start| start <= position).collect();
    let opening = starts.iter().find(|&&start| text[start..].starts_with("<<<<<<<"));
    let is_remnant = |&&start: &&usize| {
        ["|||||||", "=======", ">>>>>>>"].iter().any(|marker| text[start..].starts_with(marker))
    };
    opening.or(starts.last().filter(is_remnant)).copied()
}
