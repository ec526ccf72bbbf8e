//! Text that goes back to disk in the encoding that it came in.

use encoding_rs::UTF_8;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// An XML declaration fits in this many bytes.
const DECLARATION_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
    Declared(&'static encoding_rs::Encoding),
}

/// A decoded file. Line ends are as they were, and the byte-order mark is not part of the text.
#[derive(Clone, Debug)]
pub struct Text {
    text: String,
    encoding: Encoding,
    marked: bool,
}

impl Text {
    /// Decodes UTF-8, UTF-16, or what an XML declaration names. The error is a cause for the user.
    /// See <https://www.w3.org/TR/xml/#sec-guessing>.
    pub fn decode(bytes: Vec<u8>) -> Result<Self, String> {
        let encoding = match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
                return Err("the file is binary or UTF-32: save it as UTF-8".into());
            }
            [0xff, 0xfe, ..] | [_, 0, ..] => Encoding::Utf16 { big_endian: false },
            [0xfe, 0xff, ..] | [0, _, ..] => Encoding::Utf16 { big_endian: true },
            _ => declared_encoding(&bytes).map_or(Encoding::Utf8, Encoding::Declared),
        };
        let mut text = match encoding {
            Encoding::Utf8 => decode_utf8(bytes)?,
            Encoding::Utf16 { big_endian } => decode_utf16(&bytes, big_endian)?,
            Encoding::Declared(declared) => declared
                .decode_without_bom_handling_and_without_replacement(&bytes)
                .filter(|text| *declared.encode(text).0 == bytes)
                .ok_or_else(|| format!("the text is not {}, as it declares", declared.name()))?
                .into_owned(),
        };
        let marked = text.starts_with(BYTE_ORDER_MARK);
        if marked {
            text.remove(0);
        }
        Ok(Self { text, encoding, marked })
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The bytes of `edited`, in this file's encoding and with its byte-order mark.
    pub fn encode(&self, mut edited: String) -> Vec<u8> {
        if self.marked {
            edited.insert(0, BYTE_ORDER_MARK);
        }
        match self.encoding {
            Encoding::Utf8 => edited.into_bytes(),
            Encoding::Utf16 { big_endian } => {
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                edited.encode_utf16().flat_map(to_bytes).collect()
            }
            Encoding::Declared(declared) => declared.encode(&edited).0.into_owned(),
        }
    }
}

/// The legacy encoding that an XML declaration names, if there is one.
fn declared_encoding(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let end = rest.iter().take(DECLARATION_BYTES).position(|&byte| byte == b'>')?;
    let (_, value) = str::from_utf8(&rest[..end]).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as bytes is not in UTF-16, whatever it says.
    let encoding = encoding_named(label)?.output_encoding();
    (encoding != UTF_8).then_some(encoding)
}

/// Font tools parse XML in Python, and so also take Python's names, such as `mac_roman`.
fn encoding_named(label: &str) -> Option<&'static encoding_rs::Encoding> {
    let known = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes());
    known(label).or_else(|| known(&label.replace('_', "-"))).or_else(|| {
        let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
        known(&bare.replace("windows", "cp")).or_else(|| {
            known(match &*bare {
                "macroman" | "macosroman" => "macintosh",
                "maccyrillic" => "x-mac-cyrillic",
                "latin9" => "l9",
                "cp874" => "windows-874",
                "cp932" | "shiftjis" => "shift_jis",
                "cp936" => "gbk",
                "cp949" | "euckr" => "euc-kr",
                "cp950" => "big5",
                "eucjp" => "euc-jp",
                _ => return None,
            })
        })
    })
}

/// The number of the line that goes on after these bytes. Lines end in LF, CR LF or CR.
pub fn line_after(before: &[u8]) -> usize {
    let ends = before.iter().filter(|&&byte| matches!(byte, b'\n' | b'\r')).count();
    1 + ends - before.windows(2).filter(|pair| pair == b"\r\n").count()
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = line_after(valid);
        format!("line {line}: the byte 0x{:02X} is not UTF-8: save the file as UTF-8", rest[0])
    })
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, String> {
    let from_bytes = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let (pairs, odd) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(from_bytes))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| odd.is_empty())
        .ok_or_else(|| "the text starts as UTF-16 but is not: save the file as UTF-8".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_decodes_and_comes_back_as_it_was() {
        let text = "<?xml version='1.0' encoding='UTF-8'?>\r\n<a>é</a>";
        let marked = format!("\u{feff}{text}");
        let latin = text.replace("UTF-8", "ISO-8859-1");
        let cases: [(Vec<u8>, &str); 7] = [
            (text.into(), text),
            (marked.clone().into(), text),
            (text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text),
            (text.encode_utf16().flat_map(u16::to_be_bytes).collect(), text),
            (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), text),
            (marked.encode_utf16().flat_map(u16::to_be_bytes).collect(), text),
            (latin.chars().map(|c| c as u8).collect(), &latin),
        ];
        for (bytes, expected) in cases {
            let decoded = Text::decode(bytes.clone()).unwrap();
            assert_eq!(decoded.as_str(), expected);
            assert_eq!(decoded.encode(expected.into()), bytes);
        }
    }

    #[test]
    fn an_encoding_is_known_by_any_of_its_usual_names() {
        for (label, bytes, expected) in [
            ("MacRoman", &b"\x8e"[..], 'é'),
            ("mac_roman", b"\x8e", 'é'),
            ("mac-cyrillic", b"\x80", 'А'),
            ("latin-1", b"\xe9", 'é'),
            ("Windows1252", b"\x80", '€'),
            ("iso8859_15", b"\xa4", '€'),
            ("cp932", b"\x82\xa0", 'あ'),
            ("euc_kr", b"\xb0\xa1", '가'),
            ("utf_8", b"\xc3\xa9", 'é'),
        ] {
            let file = [format!("<?xml encoding='{label}'?>").as_bytes(), bytes].concat();
            assert!(Text::decode(file).unwrap().as_str().ends_with(expected), "{label}");
        }
    }

    #[test]
    fn an_undeclared_code_page_is_not_guessed() {
        let cause = Text::decode(b"<a>\n\r\r\n\xe9</a>".to_vec()).unwrap_err();
        assert!(cause.starts_with("line 4: the byte 0xE9"), "{cause}");
    }
}
