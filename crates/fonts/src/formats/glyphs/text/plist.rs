//! The values of a property list, each with its place in the text.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::lines::{Lines, conflict_marker, conflicts};
use super::scanner::{self, Token};

/// The structure of one text.
pub struct Tokens {
    all: Vec<Token>,
    /// Only messages need them.
    lines: OnceLock<Lines>,
}

impl Tokens {
    /// The error names the line and the cause.
    pub fn scan(text: &str) -> Result<Self, String> {
        if u32::try_from(text.len()).is_err() {
            return Err("the text is longer than 4 GiB".into());
        }
        let at_line = |at, cause: &str| format!("line {}: {cause}", Lines::of(text).number_at(at));
        let conflict_at = |at| at_line(at, "a merge conflict is not resolved");
        let all = scanner::scan(text).map_err(|(at, cause)| {
            conflict_marker(text, at).map_or_else(|| at_line(at, &cause), conflict_at)
        })?;
        // Within one string, a conflict is mere text. Markers in several strings scan too, but then
        // the values between them are those of both sides.
        let tokens_before = |at: usize| all.partition_point(|token| (token.start as usize) < at);
        let spans_values =
            |span: &Range<usize>| tokens_before(span.start) < tokens_before(span.end);
        if let Some(span) = conflicts(text).find(spans_values) {
            return Err(conflict_at(span.start));
        }
        Ok(Self { all, lines: OnceLock::new() })
    }

    /// `text` must be what was scanned.
    pub fn root<'a>(&'a self, text: &'a str) -> Value<'a> {
        Value { text, tokens: self, index: 0 }
    }
}

/// A value in a scanned text. Asking for what it is not gives nothing.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    text: &'a str,
    tokens: &'a Tokens,
    index: u32,
}

impl<'a> Value<'a> {
    fn token(self) -> Token {
        self.tokens.all[self.index as usize]
    }

    /// The whole text that this value is a part of.
    pub fn document(self) -> &'a str {
        self.text
    }

    pub fn span(self) -> Range<usize> {
        self.token().start as usize..self.token().end as usize
    }

    /// The value as it is written.
    pub fn raw(self) -> &'a str {
        &self.text[self.span()]
    }

    /// The value without comments and white space, for a reader that is stricter.
    pub fn tidied(self) -> String {
        if self.is_list() {
            format!("({})", Vec::from_iter(self.items().map(Self::tidied)).join(","))
        } else if self.is_dictionary() {
            let entry = |(key, value): (Self, Self)| format!("{}={};", key.raw(), value.tidied());
            format!("{{{}}}", self.entries().map(entry).collect::<String>())
        } else {
            self.raw().into()
        }
    }

    pub fn line(self) -> usize {
        self.tokens.lines.get_or_init(|| Lines::of(self.text)).number_at(self.span().start)
    }

    pub fn is_dictionary(self) -> bool {
        self.raw().starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.raw().starts_with('(')
    }

    /// A string without its quotes, but with its escapes.
    pub fn unquoted(self) -> Option<&'a str> {
        let raw = self.raw();
        match raw.as_bytes()[0] {
            b'{' | b'(' | b'<' => None,
            b'"' | b'\'' => Some(&raw[1..raw.len() - 1]),
            _ => Some(raw),
        }
    }

    pub fn string(self) -> Option<Cow<'a, str>> {
        self.unquoted().map(unescape)
    }

    pub fn number(self) -> Option<f64> {
        self.unquoted()?.trim().parse().ok()
    }

    /// Glyphs writes 0 and 1; other programs also write words.
    pub fn flag(self) -> Option<bool> {
        let text = self.unquoted()?;
        let is_among = |words: [&str; 3]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
        let is_true = is_among(["1", "true", "yes"]);
        (is_true || is_among(["0", "false", "no"])).then_some(is_true)
    }

    /// The parts of a tuple, written `(1,2)` in format 3 and `"{1, 2}"` in format 2.
    pub fn tuple(self) -> Option<Vec<&'a str>> {
        if self.is_list() {
            return self.items().map(Self::unquoted).collect();
        }
        let inner = self.unquoted()?.trim().strip_prefix('{')?.strip_suffix('}')?;
        Some(inner.split(',').map(str::trim).collect())
    }

    pub fn numbers(self) -> Option<Vec<f64>> {
        self.tuple()?.into_iter().map(|part| part.parse().ok()).collect()
    }

    fn children(self, wanted: bool) -> impl Iterator<Item = Self> {
        let end = if wanted { self.token().next } else { 0 };
        let inside = move |index| (index < end).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.token().next))
    }

    pub fn items(self) -> impl Iterator<Item = Self> {
        self.children(self.is_list())
    }

    /// The keys and values of a dictionary.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        let mut children = self.children(self.is_dictionary());
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    /// If a key is repeated, the last one counts, as in the compilers.
    pub fn get(self, key: &str) -> Option<Self> {
        let end = if self.is_dictionary() { self.token().next } else { 0 };
        let (mut index, mut found) = (self.index + 1, None);
        while index < end {
            let (name, value) = (Self { index, ..self }, Self { index: index + 1, ..self });
            // Its length, bare or in quotes, rules out most keys without a look at the text.
            let length = name.span().len();
            if (length == key.len() || length == key.len() + 2) && name.unquoted() == Some(key) {
                found = Some(value);
            }
            index = value.token().next;
        }
        found
    }

    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.get(key).into_iter().flat_map(Self::items)
    }

    pub fn string_of(self, key: &str) -> Option<Cow<'a, str>> {
        self.get(key)?.string()
    }

    pub fn number_of(self, key: &str) -> Option<f64> {
        self.get(key)?.number()
    }

    pub fn flag_of(self, key: &str) -> Option<bool> {
        self.get(key)?.flag()
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    // In UTF-16, because `\U` escapes come in surrogate pairs.
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((before, escape)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let digits = |range, radix| u16::from_str_radix(escape.get(range)?, radix).ok();
        let (unit, length) = match escape.as_bytes().first() {
            Some(b'U' | b'u') => (digits(1..5, 16), 5),
            Some(b'0'..=b'7') => {
                let length =
                    escape.bytes().take(3).take_while(|b| matches!(b, b'0'..=b'7')).count();
                (digits(0..length, 8), length)
            }
            Some(b'n') => (Some(b'\n'.into()), 1),
            Some(b'r') => (Some(b'\r'.into()), 1),
            Some(b't') => (Some(b'\t'.into()), 1),
            Some(b'\\') => (Some(b'\\'.into()), 1),
            _ => (None, 0),
        };
        units.extend(unit);
        rest = if unit.is_some() { &escape[length..] } else { escape };
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_keep_their_text() {
        let text = "// top\r\n{a = (1, \"{2, 3}\",); /* b = 0; */ 'b' = <0f>; c = {d = x/y;};}\n";
        let tokens = Tokens::scan(text).unwrap();
        let root = tokens.root(text);
        let list: Vec<_> = root.items_of("a").collect();
        assert_eq!((list.len(), list[0].number()), (2, Some(1.0)));
        assert_eq!(list[1].numbers(), Some(vec![2.0, 3.0]));
        assert_eq!(root.get("b").unwrap().raw(), "<0f>");
        assert_eq!(root.get("c").unwrap().string_of("d").unwrap(), "x/y");
        assert_eq!(root.get("c").unwrap().line(), 2);
    }

    #[test]
    fn a_conflict_is_text_only_within_one_string() {
        let merged =
            |side| format!("{{a = \"\n<<<<<<< a\n{side}\n=======\n{side}\n>>>>>>> b\n\";}}");
        assert!(Tokens::scan(&merged("sub a by b;")).is_ok());
        let cause = Tokens::scan(&merged("\"; b = 1; c = \"")).err();
        assert_eq!(cause.as_deref(), Some("line 2: a merge conflict is not resolved"));
    }

    #[test]
    fn escapes_are_read() {
        assert_eq!(unescape(r#"a\012\"\\n\UD83D\UDE00\é"#), "a\n\"\\n😀é");
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        let deep = "(".repeat(100_000);
        for (text, cause) in [
            ("{\na = 1\n}", "line 3: expected ';', found '}'"),
            ("{\na = \"1;\n}", "line 2: the closing \" is missing"),
            ("(1,\n2", "line 2: expected ',' or ')', but the file ends"),
            ("{\ra = 1;\r\nb = 2;\nc\r}", "line 5: expected '=', found '}'"),
            ("{ /* ", "line 1: a comment is never closed"),
            ("{}\n{}", "line 2: there is text after the end of the property list"),
            (&deep, "line 1: brackets nest deeper than the limit of 256"),
        ] {
            assert_eq!(Tokens::scan(text).err().as_deref(), Some(cause));
        }
    }
}
