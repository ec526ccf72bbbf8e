//! Editing a text where it stands.

use std::ops::Range;

use super::Element;

/// Replacements in a text, given in any order.
#[derive(Default)]
pub struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    pub fn replace(&mut self, span: Range<usize>, new: impl Into<String>) {
        self.0.push((span, new.into()));
    }

    /// Removes an element and the white space before it.
    pub fn remove(&mut self, element: Element) {
        let span = element.span();
        self.replace(span.start - element.leading_space().len()..span.end, "");
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The part `span` of `text`, with the replacements. One that lies inside another is void.
    pub fn apply(mut self, text: &str, span: Range<usize>) -> String {
        self.0.sort_by_key(|(span, _)| (span.start, !span.is_empty(), std::cmp::Reverse(span.end)));
        let (mut result, mut done) = (String::with_capacity(span.len()), span.start);
        for (replaced, new) in self.0 {
            if replaced.start >= done {
                result.extend([&text[done..replaced.start], &new]);
                done = replaced.end;
            }
        }
        result + &text[done..span.end]
    }
}
