//! XML elements that know where they are in the text, so that a file can be edited without being
//! written afresh.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use crate::model::limits::{TEXT_DEPTH, XML_ELEMENTS};

/// About the length of a point in a glyph file.
const USUAL_ELEMENT_BYTES: usize = 36;

/// A well-formed document. Errors are causes for the user, and start with their line.
pub struct Document<'a> {
    text: &'a str,
    /// In document order, the root first.
    nodes: Vec<Node>,
}

struct Node {
    whole: Range<usize>,
    /// Between the tags. For `<a/>`, empty and at the end of `whole`.
    content: Range<usize>,
    name_length: usize,
    /// The first node that is not inside this one.
    after: usize,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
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
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    if open.is_empty() && !nodes.is_empty() {
                        return fail("there is a second root element".into());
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
                    let (name_length, after) = (tag.name().as_ref().len(), nodes.len() + 1);
                    nodes.push(Node { whole: start..end, content: end..end, name_length, after });
                }
                Event::End(_) => {
                    let Some(index) = open.pop() else { return fail("a stray end tag".into()) };
                    nodes[index].after = nodes.len();
                    (nodes[index].content.end, nodes[index].whole.end) = (start, end);
                }
                Event::Eof if nodes.is_empty() => return Err("the file holds no XML".into()),
                Event::Eof if open.is_empty() => return Ok(Self { text, nodes }),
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
    let line = text.bytes().take(position).filter(|&byte| byte == b'\n').count() + 1;
    format!("line {line}: {cause}")
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.document.nodes[self.index]
    }

    pub fn name(self) -> &'a str {
        &self.raw()[1..=self.node().name_length]
    }

    pub fn span(self) -> Range<usize> {
        self.node().whole.clone()
    }

    /// Where the text between the tags is.
    pub fn content_span(self) -> Range<usize> {
        self.node().content.clone()
    }

    /// The element as it is written.
    pub fn raw(self) -> &'a str {
        &self.document.text[self.span()]
    }

    pub fn start_tag(self) -> &'a str {
        &self.document.text[self.node().whole.start..self.node().content.start]
    }

    /// The white space before the element: in most files, a line end and the indentation.
    pub fn leading_space(self) -> &'a str {
        space_before(self.document.text, self.span().start)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside =
            move |index: usize| (index < self.node().after).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.node().after))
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

    fn attributes(self) -> Attributes<'a> {
        let tag = self.start_tag();
        let inside = tag.strip_suffix("/>").unwrap_or(&tag[..tag.len() - 1]);
        let name_end = (1 + self.node().name_length).min(inside.len());
        let mut attributes = Attributes::new(inside, name_end);
        // The search for repeated names takes quadratic time.
        attributes.with_checks(false);
        attributes
    }

    /// Some attributes, in one pass. Fails if one is repeated, or if any attribute is malformed.
    pub fn attributes_named<const N: usize>(
        self,
        names: [&str; N],
    ) -> Result<[Option<Cow<'a, str>>; N], String> {
        let mut values = [const { None }; N];
        for attribute in self.attributes() {
            let attribute = attribute.map_err(|error| self.error(error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|error| self.error(error))?;
            if let Some(index) = names.iter().position(|&name| attribute.key.as_ref() == name)
                && values[index].replace(value).is_some()
            {
                return Err(self.error(format!("{} is given twice", names[index])));
            }
        }
        Ok(values)
    }

    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        let found = self.attributes().map_while(Result::ok).find(|a| a.key.as_ref() == name)?;
        found.normalized_value(XmlVersion::Implicit1_0).ok()
    }

    /// Where an attribute is, from the space before it to its closing quote, and where its value is.
    pub fn attribute_spans(self, name: &str) -> Option<(Range<usize>, Range<usize>)> {
        let found = self.attributes().map_while(Result::ok).find(|a| a.key.as_ref() == name)?;
        let text = self.document.text;
        // Both are borrowed from the text.
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        let (key, value) = (offset(found.key.as_ref()), offset(&found.value));
        let value = value..value + found.value.len();
        Some((key - space_before(text, key).len()..value.end + 1, value))
    }

    /// The character data inside, without comments and with references resolved.
    pub fn text(self) -> Cow<'a, str> {
        let content = &self.document.text[self.content_span()];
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
                    text.push_str(&unescape(&reference).unwrap_or_default());
                }
                Ok(Event::Eof) | Err(_) => return text.into(),
                Ok(_) => {}
            }
        }
    }

    /// `cause`, with this element's line before it.
    pub fn error(self, cause: impl Display) -> String {
        at_line(self.document.text, self.span().start, cause)
    }
}

fn space_before(text: &str, position: usize) -> &str {
    &text[text[..position].trim_ascii_end().len()..position]
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elements_know_their_text() {
        let text = "<?xml version='1.0'?><a>\n <b k = 'x&amp;y' /><!-- <c/> -->\n <c>1<!---->&lt;<![CDATA[&]]></c></a>";
        let document = Document::parse(text).unwrap();
        let [b, c] = document.root().children().collect::<Vec<_>>()[..] else { panic!() };
        assert_eq!((b.name(), b.leading_space(), &*b.attribute("k").unwrap()), ("b", "\n ", "x&y"));
        let (whole, value) = b.attribute_spans("k").unwrap();
        assert_eq!((&text[whole], &text[value]), (" k = 'x&amp;y'", "x&amp;y"));
        assert_eq!(c.text(), "1<&");
        assert_eq!(document.root().between_children().collect::<Vec<_>>(), ["<!-- <c/> -->"]);
    }

    #[test]
    fn the_first_element_past_the_limit_is_refused() {
        let text = format!("<a>{}\n<b/>\n<b/></a>", "<b/>".repeat(XML_ELEMENTS - 1));
        let error = Document::parse(&text).err().unwrap();
        assert_eq!(error, format!("line 2: more elements than the limit of {XML_ELEMENTS}"));
    }

    #[test]
    fn faults_name_their_line() {
        let deep = "<a>".repeat(TEXT_DEPTH + 1);
        for (text, cause) in [
            ("<a>\n<b>\n</a>", "line 3: "),
            ("<a>\n", "line 2: the file ends inside"),
            ("<a/>\n<a/>", "line 2: there is a second root"),
            (&deep, "line 1: elements nest deeper"),
        ] {
            let error = Document::parse(text).err().unwrap();
            assert!(error.starts_with(cause), "{error}");
        }
    }
}
