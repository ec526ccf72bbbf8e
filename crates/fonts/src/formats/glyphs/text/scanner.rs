//! A scanner for OpenStep property lists that remembers where each value stands in the text.
//!
//! <https://developer.apple.com/library/archive/documentation/Cocoa/Conceptual/PropertyLists/OldStylePlists/OldStylePLists.html>

use crate::model::limits::TEXT_DEPTH;

/// A key or a value. Those inside a list or a dictionary follow it, in the order of the text.
#[derive(Clone, Copy)]
pub struct Token {
    pub start: u32,
    pub end: u32,
    /// The first token that is not inside this one.
    pub next: u32,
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

/// The error is where scanning stopped, and why. `text` must be shorter than 4 GiB.
pub fn scan(text: &str) -> Result<Vec<Token>, (usize, String)> {
    let mut scanner = Scanner { bytes: text.as_bytes(), at: 0, tokens: Vec::new() };
    scanner.document().map_err(|cause| (scanner.at, cause))?;
    Ok(scanner.tokens)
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
            } else if (byte, closing) == (b'<', b'>') {
                break;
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
