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

#[test]
fn a_conflict_is_found_wherever_its_marker_starts() {
    for marker in ["<<<<<<<", "|||||||", "=======", ">>>>>>>"] {
        for indent in 0..8 {
            let text = format!("<a>\n{}{marker}", " ".repeat(indent));
            assert!(is_conflict(&Document::parse(&text).err().unwrap()), "{text}");
        }
    }
}
