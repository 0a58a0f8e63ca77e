use super::*;

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_format_survives_every_way_of_saving_it() {
    for (format, text) in SAMPLES {
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n\n{}\u{1a}", text.replace('\n', " \t\n\n")).into_bytes(),
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(text, u16::to_le_bytes),
            utf_16(text, u16::to_be_bytes),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
        ];
        let plain = load(text);
        for (index, bytes) in variants.iter().enumerate() {
            let loaded = load(bytes);
            assert_eq!((&loaded.model, &loaded.notes), (&plain.model, &plain.notes), "{format}, variant {index}");
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_with_a_note() {
    let loaded = load(b"{\"tasks\": [{\"name\": \"b\xe9ton \x80\", \"duration\": 1}]}");
    assert_eq!(loaded.model.tasks[0].name, "béton €");
    assert!(loaded.notes[0].contains("Windows-1252"));
    let mixed = load(b"Name,Duration\nb\xe9ton fa\xc3\xa7ade,1\n");
    assert_eq!(mixed.model.tasks[0].name, "béton façade");
    assert!(mixed.notes.iter().any(|note| note.contains("stray bytes")));
}

#[test]
fn lines_are_counted_alike_for_every_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        assert_refused(JSON.replace("\"max\"", "max").replace('\n', line_end), 14, "invalid JSON");
        assert_refused(JSON.replace("\"max\"", "\"mx\"").replace('\n', line_end), 14, "unknown key");
        assert_refused(JOB_SHOP.replace("16", "x").replace('\n', line_end), 4, "found \"x\"");
    }
}

#[test]
fn what_is_not_text_is_named() {
    assert_refused(" \n", None, "empty");
    assert_refused(b"PK\x03\x04rest", None, "zip archive");
    assert_refused(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0", None, "not a text file");
    assert_refused(b"\xff\xfe{\0}", None, "UTF-16LE");
    assert_refused(b"\xef\xbb\xbf{\xe9}", None, "UTF-8");
}
