//! A scanner for OpenStep property lists that remembers where each value stands in the text.
//!
//! <https://developer.apple.com/library/archive/documentation/Cocoa/Conceptual/PropertyLists/OldStylePlists/OldStylePLists.html>

use std::borrow::Cow;
use std::ops::Range;

use crate::model::limits::TEXT_DEPTH;

/// A key or a value. Those inside a list or a dictionary follow it, in the order of the text.
#[derive(Clone, Copy)]
struct Token {
    start: u32,
    end: u32,
    /// The first token that is not inside this one.
    next: u32,
}

/// The structure of one text.
pub struct Tokens(Vec<Token>);

impl Tokens {
    /// The error names the line and the cause.
    pub fn scan(text: &str) -> Result<Self, String> {
        if u32::try_from(text.len()).is_err() {
            return Err("the text is longer than 4 GiB".into());
        }
        let mut scanner = Scanner { bytes: text.as_bytes(), at: 0, tokens: Vec::new() };
        match scanner.document() {
            Ok(()) => Ok(Self(scanner.tokens)),
            Err(cause) => Err(format!("line {}: {cause}", line_at(text, scanner.at))),
        }
    }

    /// `text` must be what was scanned.
    pub fn root<'a>(&'a self, text: &'a str) -> Value<'a> {
        Value { text, tokens: &self.0, index: 0 }
    }
}

fn line_at(text: &str, position: usize) -> usize {
    let count = |end| text.bytes().take(position).filter(|&byte| byte == end).count();
    count(b'\n').max(count(b'\r')) + 1
}

/// The first position from `at` that is neither white space nor inside a whole comment.
pub fn skip_blank(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at += match &bytes[at..] {
            [byte, ..] if byte.is_ascii_whitespace() => 1,
            rest @ [b'/', b'/', ..] => rest.iter().take_while(|b| !b"\r\n".contains(b)).count(),
            [b'/', b'*', rest @ ..] => match rest.windows(2).position(|pair| pair == b"*/") {
                Some(length) => length + "/**/".len(),
                None => return at,
            },
            _ => return at,
        };
    }
}

/// How many bytes at the start of `bytes` can be a string without quotes.
fn word_length(bytes: &[u8]) -> usize {
    let ends_word = |at: &usize| match bytes[*at] {
        b'{' | b'}' | b'(' | b')' | b'<' | b'>' | b'=' | b';' | b',' | b'"' | 0..=b' ' => true,
        b'/' => bytes.get(at + 1) == Some(&b'*'),
        _ => false,
    };
    (0..bytes.len()).find(ends_word).unwrap_or(bytes.len())
}

struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    tokens: Vec<Token>,
}

impl Scanner<'_> {
    fn document(&mut self) -> Result<(), String> {
        self.value(0)?;
        self.eat(b';');
        match self.peek() {
            None => Ok(()),
            Some(_) => Err("there is text after the end of the property list".into()),
        }
    }

    fn value(&mut self, depth: usize) -> Result<(), String> {
        if depth > TEXT_DEPTH {
            return Err(format!("brackets nest deeper than the limit of {TEXT_DEPTH}"));
        }
        let first = self.peek();
        let (index, start) = (self.tokens.len(), self.at as u32);
        self.tokens.push(Token { start, end: start, next: 0 });
        match first {
            Some(b'{') => self.dictionary(depth)?,
            Some(b'(') => self.list(depth)?,
            Some(quote @ (b'"' | b'\'')) => self.enclosed(quote)?,
            Some(b'<') => self.enclosed(b'>')?,
            _ => match word_length(&self.bytes[self.at..]) {
                0 => return Err(self.expected("a value")),
                length => self.at += length,
            },
        }
        self.tokens[index] = Token { start, end: self.at as u32, next: self.tokens.len() as u32 };
        Ok(())
    }

    fn dictionary(&mut self, depth: usize) -> Result<(), String> {
        self.at += 1;
        while !self.eat(b'}') {
            if matches!(self.peek(), None | Some(b'{' | b'(' | b')' | b'<')) {
                return Err(self.expected("a key or '}'"));
            }
            for separator in *b"=;" {
                self.value(depth + 1)?;
                if !self.eat(separator) {
                    return Err(self.expected(&format!("'{}'", char::from(separator))));
                }
            }
        }
        Ok(())
    }

    fn list(&mut self, depth: usize) -> Result<(), String> {
        self.at += 1;
        while !self.eat(b')') {
            self.value(depth + 1)?;
            if !self.eat(b',') && self.peek() != Some(b')') {
                return Err(self.expected("',' or ')'"));
            }
        }
        Ok(())
    }

    fn enclosed(&mut self, closing: u8) -> Result<(), String> {
        let mut at = self.at + 1;
        while let Some(&byte) = self.bytes.get(at) {
            at += if byte == b'\\' { 2 } else { 1 };
            if byte == closing {
                self.at = at;
                return Ok(());
            }
        }
        Err(format!("the closing {} is missing", char::from(closing)))
    }

    fn peek(&mut self) -> Option<u8> {
        self.at = skip_blank(self.bytes, self.at);
        self.bytes.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> String {
        match &self.bytes[self.at..] {
            [] => format!("expected {what}, but the file ends"),
            [b'/', b'*', ..] => "a comment is never closed".into(),
            rest => {
                let found = rest.utf8_chunks().next().and_then(|run| run.valid().chars().next());
                format!("expected {what}, found {:?}", found.unwrap_or_default())
            }
        }
    }
}

/// A value in a scanned text. Asking for what it is not gives nothing.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    text: &'a str,
    tokens: &'a [Token],
    index: u32,
}

impl<'a> Value<'a> {
    fn token(self) -> Token {
        self.tokens[self.index as usize]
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

    pub fn line(self) -> usize {
        line_at(self.text, self.span().start)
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
        let text = self.get(key)?.unquoted()?;
        Some(!["0", "false", "no"].iter().any(|no| text.eq_ignore_ascii_case(no)))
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
            Some(b'0'..=b'7') => (digits(0..3, 8), 3),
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
            ("{ /* ", "line 1: a comment is never closed"),
            ("{}\n{}", "line 2: there is text after the end of the property list"),
            (&deep, "line 1: brackets nest deeper than the limit of 256"),
        ] {
            assert_eq!(Tokens::scan(text).err().as_deref(), Some(cause));
        }
    }
}
