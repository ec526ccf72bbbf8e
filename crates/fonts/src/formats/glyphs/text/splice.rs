//! Edits to a scanned text that leave every other byte as it is, in the layout that Glyphs writes:
//! a key or an item to a line, and keys in alphabetical order.

use std::ops::Range;

use super::plist::Value;
use super::scanner::skip_blank;

/// Replacements in one text. They may touch, but not overlap.
#[derive(Clone, Default)]
pub struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn replace(&mut self, value: Value, text: String) {
        if value.raw() != text {
            self.0.push((value.span(), text));
        }
    }

    /// Replaces or adds an entry. Keys that are added must come in alphabetical order.
    pub fn set(&mut self, dictionary: Value, key: &str, text: String) {
        if let Some(value) = dictionary.get(key) {
            return self.replace(value, text);
        }
        let earlier = dictionary.entries().take_while(|(other, _)| other.unquoted() < Some(key));
        let text_after = |at| dictionary.document()[at..].trim_ascii_start();
        let mut rest = text_after(match earlier.last() {
            Some((_, value)) => entry_end(value),
            None => dictionary.span().start + "{".len(),
        });
        // A comment to the end of the line may be about the entry before; any other is about the next.
        if rest.starts_with("//") {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_ascii_start();
        }
        let at = dictionary.document().len() - rest.len();
        self.0.push((at..at, format!("{key} = {text};{}", line_end(dictionary))));
    }

    pub fn remove(&mut self, dictionary: Value, key: &str) {
        let bytes = dictionary.document().as_bytes();
        for (name, value) in dictionary.entries().filter(|(name, _)| name.unquoted() == Some(key)) {
            let end = entry_end(value);
            let blank = bytes[end..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            self.0.push((name.span().start..end + blank, String::new()));
        }
    }

    /// Puts the texts of each slot in the place of one item of the list under `key`, beginning at
    /// item `first`. A slot past the last item appends. A list that is left empty goes with its key.
    /// Unless the slots cover the list, one of them must hold a text.
    pub fn fill(&mut self, dictionary: Value, key: &str, first: usize, slots: &[Vec<String>]) {
        let items: Vec<Value> = dictionary.items_of(key).collect();
        let old = &items[first..items.len().min(first + slots.len())];
        if slots.iter().all(Vec::is_empty) {
            if !old.is_empty() {
                self.remove(dictionary, key);
            }
            return;
        }
        let line_end = line_end(dictionary);
        let (Some(head), Some(tail)) = (old.first(), old.last()) else {
            return self.set(dictionary, key, list(&slots.concat(), line_end));
        };
        let separator = format!(",{line_end}");
        let (mut text, mut follows_item) = (String::new(), false);
        for (index, slot) in slots.iter().enumerate() {
            let gap = match (index.checked_sub(1), old.get(index)) {
                (None, _) => "",
                (Some(i), Some(item)) => &item.document()[old[i].span().end..item.span().start],
                (_, None) => &separator,
            };
            if follows_item && !slot.is_empty() {
                push_apart(&mut text, gap);
            } else if gap.contains('/') {
                // The comma goes, but not the comments around it.
                let comma = skip_blank(gap.as_bytes(), 0);
                push_apart(&mut text, &gap[..comma]);
                push_apart(&mut text, &gap[comma + 1..]);
            }
            text += &slot.join(&separator);
            follows_item |= !slot.is_empty();
        }
        let span = head.span().start..tail.span().end;
        if would_join(&text, &dictionary.document()[span.end..]) {
            text.push(' ');
        }
        if dictionary.document()[span.clone()] != text {
            self.0.push((span, text));
        }
    }

    /// Adds items after `last`, the last item of its list.
    pub fn append(&mut self, last: Value, texts: &[String]) {
        let end = last.span().end;
        self.0.extend(texts.iter().map(|text| (end..end, format!(",{}{text}", line_end(last)))));
    }

    /// The new text of `value`, which must hold all the replacements.
    pub fn applied_to(&self, value: Value) -> String {
        self.applied(value.document(), value.span())
    }

    pub fn applied(&self, document: &str, span: Range<usize>) -> String {
        let mut sorted: Vec<_> = self.0.iter().collect();
        sorted.sort_by_key(|(range, _)| (range.start, range.end));
        let mut text = String::with_capacity(span.len());
        let mut at = span.start;
        for (range, replacement) in sorted {
            text.extend([&document[at..range.start], replacement]);
            at = range.end;
        }
        text + &document[at..span.end]
    }
}

/// Whether a comment at the start of `next` would be read as more of a word at the end of `text`.
fn would_join(text: &str, next: &str) -> bool {
    let may_be_word = |c: char| !c.is_ascii_whitespace() && !"})\">".contains(c);
    (next.starts_with("//") && text.ends_with(may_be_word))
        || (next.starts_with('/') && text.ends_with('/'))
}

fn push_apart(text: &mut String, next: &str) {
    text.extend([if would_join(text, next) { " " } else { "" }, next]);
}

/// Past the semicolon that follows the value of an entry.
fn entry_end(value: Value) -> usize {
    skip_blank(value.document().as_bytes(), value.span().end) + ";".len()
}

/// The line end that is used in `value`, or else after it.
pub fn line_end(value: Value) -> &'static str {
    // Far enough for any real line, and short enough for a file that is one long line.
    const REACH: usize = 1024;
    let near = &value.document().as_bytes()[value.span().start..];
    let at = near.iter().take(REACH).position(|byte| b"\r\n".contains(byte));
    match at.map(|at| &near[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

pub fn list(items: &[String], line_end: &str) -> String {
    format!("({line_end}{}{line_end})", items.join(&format!(",{line_end}")))
}

pub fn dictionary(entries: &[(&str, &str)], line_end: &str) -> String {
    let lines = entries.iter().map(|(key, value)| format!("{key} = {value};{line_end}"));
    format!("{{{line_end}{}}}", lines.collect::<String>())
}

/// Without an exponent, trailing zeros or a negative zero.
pub fn number(value: f64) -> String {
    let text = format!("{value:.5}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        text => text.into(),
    }
}

/// In quotes unless it is a plain word.
pub fn string(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "._".contains(c));
    if is_plain {
        text.into()
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

#[cfg(test)]
mod tests {
    use super::super::plist::Tokens;
    use super::*;

    fn edited(text: &str, edit: impl Fn(&mut Splices, Value)) -> String {
        let tokens = Tokens::scan(text).unwrap();
        let mut splices = Splices::default();
        edit(&mut splices, tokens.root(text));
        splices.applied_to(tokens.root(text))
    }

    fn filled(text: &str, slots: &[&[&str]]) -> String {
        let slots: Vec<_> =
            slots.iter().map(|slot| slot.iter().map(ToString::to_string).collect()).collect();
        edited(text, |splices, root| splices.fill(root, "k", 0, &slots))
    }

    #[test]
    fn keys_are_added_in_order_and_removed_with_their_line() {
        let result = edited("{\r\nb = 1;\r\nd = 2;\r\n}", |splices, root| {
            splices.remove(root, "b");
            for key in ["a", "c", "d", "e"] {
                splices.set(root, key, "0".into());
            }
        });
        assert_eq!(result, "{\r\na = 0;\r\nc = 0;\r\nd = 0;\r\ne = 0;\r\n}");
    }

    #[test]
    fn items_come_and_go_with_their_commas() {
        let text = "{\nk = (\na,\nb,\nc\n);\n}";
        assert_eq!(filled(text, &[&[], &["b", "x"], &[]]), "{\nk = (\nb,\nx\n);\n}");
        assert_eq!(filled(text, &[&["a"], &[], &[], &["x"]]), "{\nk = (\na,\nx\n);\n}");
        assert_eq!(filled(text, &[&[], &[], &[]]), "{\n}");
        assert_eq!(filled("{\n}", &[&["x"]]), "{\nk = (\nx\n);\n}");
    }

    #[test]
    fn comments_between_items_stay() {
        let text = "{k = (a /* 1,2 */, // two\nb);}";
        assert_eq!(filled(text, &[&["a"], &[]]), "{k = (a /* 1,2 */ // two\n);}");
        assert_eq!(filled("{k = (a,// b\nb);}", &[&["a"], &[]]), "{k = (a // b\n);}");
        assert_eq!(filled("{k = (a,{}// b\n);}", &[&["a"], &[]]), "{k = (a // b\n);}");
        assert_eq!(filled("{k = (a,{}//\n,c);}", &[&["a"], &[], &["c"]]), "{k = (a //\n,c);}");
        assert_eq!(filled(text, &[&[], &["b"]]), "{k = ( /* 1,2 */ // two\nb);}");
    }

    #[test]
    fn numbers_and_strings_are_written_as_glyphs_does() {
        assert_eq!([100.0, -0.000_001, 0.1 + 0.2, -2.5].map(number), ["100", "0", "0.3", "-2.5"]);
        assert_eq!(["_top.1", "*a\"", "12"].map(string), ["_top.1", r#""*a\"""#, "\"12\""]);
    }
}
