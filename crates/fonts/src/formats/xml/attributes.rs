//! The attributes of an element.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::XmlVersion;
use quick_xml::events::attributes::Attributes;

use super::{Element, space_before};

impl<'a> Element<'a> {
    /// The names of the attributes, as far as they are well formed.
    pub fn attribute_names(self) -> impl Iterator<Item = &'a str> {
        self.attributes().map_while(Result::ok).map(|attribute| attribute.key.0)
    }

    pub fn has_malformed_attribute(self) -> bool {
        self.attributes().any(|attribute| attribute.is_err())
    }

    /// An `optional` attribute has a default, which must not stand in for a value under a mistyped
    /// name.
    pub fn check_spelling(self, optional: &[&str]) -> Result<(), String> {
        for name in self.attribute_names().filter(|name| !optional.contains(name)) {
            let distance = |meant: &&&str| {
                strsim::osa_distance(&name.to_ascii_lowercase(), &meant.to_ascii_lowercase())
            };
            if let Some(meant) = optional.iter().min_by_key(distance).filter(|m| distance(m) <= 1) {
                return Err(
                    self.error(format!("the attribute {name} is not known: is it {meant}?"))
                );
            }
        }
        Ok(())
    }

    fn attributes(self) -> Attributes<'a> {
        let tag = self.start_tag();
        let inside = tag.strip_suffix("/>").unwrap_or(&tag[..tag.len() - 1]);
        let name_end = (1 + self.name().len()).min(inside.len());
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
        let (key, value) = (self.offset_of(found.key.as_ref()), self.offset_of(&found.value));
        let value = value..value + found.value.len();
        Some((key - space_before(text, key).len()..value.end + 1, value))
    }
}
