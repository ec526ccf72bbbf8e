//! XML elements that know where they are in the text, so that a file can be edited without being
//! written afresh.

mod attributes;
mod conflict;
mod splices;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use self::conflict::Markers;
pub use self::conflict::is_conflict;
pub use self::splices::Splices;
use crate::model::limits::{TEXT_DEPTH, XML_ELEMENTS};
use crate::storage::line_after;

/// About the length of a point in a glyph file.
const USUAL_ELEMENT_BYTES: usize = 36;

/// A well-formed document. Errors are causes for the user, and start with their line.
pub struct Document<'a> {
    text: &'a str,
    /// In document order, the root first.
    nodes: Cow<'a, [Node]>,
}

/// Where the elements of a text are. Whoever keeps it need not parse that text again.
pub struct Layout(Box<[Node]>);

/// Its numbers are narrow, since a [`Layout`] may be kept for each file of a font.
#[derive(Clone)]
struct Node {
    whole: Range<u32>,
    /// Between the tags. For `<a/>`, empty and at the end of `whole`.
    content: Range<u32>,
    name_length: u32,
    /// The first node that is not inside this one.
    after: u32,
}

impl Node {
    fn name<'a>(&self, text: &'a str) -> &'a str {
        &text[self.whole.start as usize + 1..][..self.name_length as usize]
    }
}

fn widened(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        if u32::try_from(text.len()).is_err() {
            return Err(format!("the text is longer than the limit of {} bytes", u32::MAX));
        }
        let mut markers = Markers::of(text);
        // A conflict explains any other fault.
        Self::read(text, &mut markers).map_err(|cause| match markers.next() {
            Some(marker) => at_line(text, marker, conflict::CAUSE),
            None => cause,
        })
    }

    pub fn into_layout(self) -> Layout {
        Layout(self.nodes.into())
    }

    /// `layout` must be that of `text`.
    pub fn laid_out(text: &'a str, layout: &'a Layout) -> Self {
        Self { text, nodes: Cow::Borrowed(&layout.0) }
    }

    fn read(text: &'a str, markers: &mut Markers) -> Result<Self, String> {
        // The reader would skip a second byte-order mark without counting it.
        let body = text.trim_start_matches('\u{feff}');
        let position = |offset: u64| offset as usize + text.len() - body.len();
        let mut reader = Reader::from_str(body);
        let expected = (text.len() / USUAL_ELEMENT_BYTES).min(XML_ELEMENTS);
        let (mut nodes, mut open) = (Vec::<Node>::with_capacity(expected), Vec::new());
        loop {
            let start = position(reader.buffer_position());
            let event = reader.read_event();
            let event =
                event.map_err(|error| at_line(text, position(reader.error_position()), error))?;
            let end = position(reader.buffer_position());
            let fail = |cause: String| Err(at_line(text, start, cause));
            let parent = || open.last().map(|&index: &usize| nodes[index].name(text));
            if !markers.pass(&event, end, parent) {
                return fail(conflict::CAUSE.into());
            }
            match &event {
                Event::DocType(rules) if rules.contains("<!ATTLIST") => {
                    return fail("default attributes in a DOCTYPE are not supported".into());
                }
                Event::Start(tag) | Event::Empty(tag) => {
                    if open.is_empty() && !nodes.is_empty() {
                        return fail("there is a second root element".into());
                    } else if tag.name().as_ref().is_empty() || tag.name().as_ref().contains('<') {
                        return fail("a stray '<'".into());
                    } else if open.len() == TEXT_DEPTH {
                        return fail(format!(
                            "elements nest deeper than the limit of {TEXT_DEPTH}"
                        ));
                    } else if nodes.len() == XML_ELEMENTS {
                        return fail(format!("more elements than the limit of {XML_ELEMENTS}"));
                    }
                    if matches!(event, Event::Start(_)) {
                        open.push(nodes.len());
                    }
                    let [start, end, name_length, after] =
                        [start, end, tag.name().as_ref().len(), nodes.len() + 1].map(|n| n as u32);
                    nodes.push(Node { whole: start..end, content: end..end, name_length, after });
                }
                Event::End(_) => {
                    let Some(index) = open.pop() else { return fail("a stray end tag".into()) };
                    nodes[index].after = nodes.len() as u32;
                    (nodes[index].content.end, nodes[index].whole.end) = (start as u32, end as u32);
                }
                Event::Eof if nodes.is_empty() => return Err("the file holds no XML".into()),
                Event::Eof if open.is_empty() => return Ok(Self { text, nodes: nodes.into() }),
                Event::Eof => return fail("the file ends inside an element".into()),
                _ => {}
            }
        }
    }

    pub fn root(&self) -> Element<'_> {
        Element { document: self, index: 0 }
    }

    /// The root, which must be called `name`.
    pub fn root_named(&self, name: &str) -> Result<Element<'_>, String> {
        let root = self.root();
        if root.name() == name {
            Ok(root)
        } else {
            Err(root.error(format!("expected <{name}>, not <{}>", root.name())))
        }
    }
}

fn at_line(text: &str, position: usize, cause: impl Display) -> String {
    let before = &text.as_bytes()[..position.min(text.len())];
    format!("line {}: {cause}", line_after(before))
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.document.nodes[self.index]
    }

    /// The index of the first element that is not inside this one.
    fn after(self) -> usize {
        self.node().after as usize
    }

    pub fn name(self) -> &'a str {
        self.node().name(self.document.text)
    }

    pub fn span(self) -> Range<usize> {
        widened(&self.node().whole)
    }

    /// Where the text between the tags is.
    pub fn content_span(self) -> Range<usize> {
        widened(&self.node().content)
    }

    /// The element as it is written.
    pub fn raw(self) -> &'a str {
        &self.document.text[self.span()]
    }

    pub fn start_tag(self) -> &'a str {
        &self.document.text[self.span().start..self.content_span().start]
    }

    /// The white space before the element: in most files, a line end and the indentation.
    pub fn leading_space(self) -> &'a str {
        space_before(self.document.text, self.span().start)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: usize| (index < self.after()).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.after()))
    }

    /// The element and all that are inside it, in document order.
    pub fn with_descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.after()).map(move |index| Self { index, ..self })
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    /// What is between the child elements, trimmed, where it is more than white space.
    pub fn between_children(self) -> impl Iterator<Item = &'a str> {
        let content = self.content_span();
        let starts =
            [content.start].into_iter().chain(self.children().map(|child| child.span().end));
        let ends = self.children().map(|child| child.span().start).chain([content.end]);
        let gaps = starts.zip(ends).map(move |(start, end)| self.document.text[start..end].trim());
        gaps.filter(|gap| !gap.is_empty())
    }

    /// Fails if text that `matters` stands between the child elements. Comments are not text.
    pub fn check_loose_text(self, matters: impl Fn(&str) -> bool) -> Result<(), String> {
        for gap in self.between_children() {
            let text = character_data(gap);
            if !text.trim().is_empty() && matters(&text) {
                let cause = format!("<{}> holds text that is not an element", self.name());
                return Err(at_line(self.document.text, self.offset_of(gap), cause));
            }
        }
        Ok(())
    }

    /// Where `part`, which is borrowed from the text, starts.
    fn offset_of(self, part: &str) -> usize {
        part.as_ptr().addr() - self.document.text.as_ptr().addr()
    }

    /// The character data inside, without comments and with references resolved.
    pub fn text(self) -> Cow<'a, str> {
        character_data(&self.document.text[self.content_span()])
    }

    /// `cause`, with this element's line before it.
    pub fn error(self, cause: impl Display) -> String {
        at_line(self.document.text, self.span().start, cause)
    }
}

/// Whether loose text looks like what is left of a tag.
pub fn is_broken_tag(text: &str) -> bool {
    text.contains(['>', '&']) || text.contains("=\"") || text.contains("='")
}

/// A reference that is not known stays as it is written.
fn character_data(content: &str) -> Cow<'_, str> {
    if !content.contains('<') {
        return unescape(content).unwrap_or(content.into());
    }
    let (mut reader, mut text) = (Reader::from_str(content), String::new());
    loop {
        match reader.read_event() {
            Ok(Event::Text(part)) => text.push_str(&part.into_inner()),
            Ok(Event::CData(part)) => text.push_str(&part.into_inner()),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", name.into_inner());
                text.push_str(&unescape(&reference).unwrap_or(Cow::Borrowed(&reference)));
            }
            Ok(Event::Eof) | Err(_) => return text.into(),
            Ok(_) => {}
        }
    }
}

fn space_before(text: &str, position: usize) -> &str {
    &text[text[..position].trim_ascii_end().len()..position]
}
