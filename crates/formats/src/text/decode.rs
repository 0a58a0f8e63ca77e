use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::patch::Charset;
use crate::error::Fault;
use crate::limits::MAX_FILE_BYTES;

/// Bytes looked at to tell UTF-16 from other text when there is no byte-order mark.
const SAMPLE_BYTES: usize = 512;

/// Opens the binary files of older Office programs.
const COMPOUND_FILE_MARK: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

const BYTE_ORDER_MARK: char = '\u{feff}';
const DOS_END_OF_FILE: char = '\u{1a}';

pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Set if the encoding was a guess.
    pub note: Option<String>,
    pub charset: Charset,
}

/// Decodes a file that should hold text, and drops the marks that editors put at its two ends.
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, Fault> {
    decode_as(bytes, None)
}

/// As [`decode`], with the name of the encoding to take if the file is not Unicode.
pub(crate) fn decode_as<'a>(bytes: &'a [u8], legacy: Option<&str>) -> Result<Decoded<'a>, Fault> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Fault::in_file(format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    if bytes.starts_with(COMPOUND_FILE_MARK) {
        return Err(Fault::in_file(
            "this is an .xls or .mpp file, or a workbook with a password; save it as plain xlsx, CSV or Project XML",
        ));
    }
    let legacy = legacy.map(encoding_named).transpose()?;
    if let Some(kind) = archive_kind(bytes) {
        return Err(Fault::in_file(format!("this is a {kind} archive, not a text file")));
    }
    let bytes = without_pod_wrapper(bytes)?;
    let Decoded { text, note, charset } = decode_characters(bytes, legacy.or_else(|| declared_encoding(bytes)))?;
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(trim_marks(text)),
        Cow::Owned(text) => Cow::Owned(trim_marks(&text).to_owned()),
    };
    if text.contains('\0') {
        return Err(Fault::in_file("this is not a text file: it holds zero bytes"));
    }
    if text.trim_start().is_empty() {
        return Err(Fault::in_file("the file is empty"));
    }
    Ok(Decoded { text, note, charset })
}

fn archive_kind(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some("zip"),
        [0x1f, 0x8b, ..] => Some("gzip"),
        _ => None,
    }
}

/// A ProjectLibre file is a serialised Java object, then a marker, and then the same project as XML.
pub(crate) fn without_pod_wrapper(bytes: &[u8]) -> Result<&[u8], Fault> {
    const MARKER: &[u8] = b"@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@";
    match bytes {
        [0xac, 0xed, 0, ..] => match bytes.windows(MARKER.len()).position(|window| window == MARKER) {
            Some(position) => Ok(&bytes[position + MARKER.len()..]),
            None => Err(Fault::in_file("this looks like a ProjectLibre file without XML in it; save it as XML")),
        },
        _ => Ok(bytes),
    }
}

/// The legacy encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

fn trim_marks(text: &str) -> &str {
    text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(DOS_END_OF_FILE)
}

fn encoding_named(name: &str) -> Result<&'static Encoding, Fault> {
    let examples = "windows-1250, windows-1251, macintosh, shift_jis, gbk, big5 or euc-kr";
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or_else(|| Fault::in_file(format!("unknown encoding {name:?}; expected one such as {examples}")))
}

fn decode_characters<'a>(bytes: &'a [u8], legacy: Option<&'static Encoding>) -> Result<Decoded<'a>, Fault> {
    let certain = |name: &str, charset, text: Option<_>| match text {
        Some(text) => Ok(Decoded { text, note: None, charset }),
        None => Err(Fault::in_file(format!("the file starts as {name} text, but is damaged or cut short"))),
    };
    // The little-endian UTF-32 mark begins with the UTF-16 one, so it is tried first.
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => {
            return certain("UTF-32", Charset::Utf32(u32::to_le_bytes), utf_32(bytes, u32::from_le_bytes));
        }
        [0, 0, 0xfe, 0xff, ..] => {
            return certain("UTF-32", Charset::Utf32(u32::to_be_bytes), utf_32(bytes, u32::from_be_bytes));
        }
        _ => {}
    }
    let strictly = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    if let Some(encoding) = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf_16(bytes)) {
        return certain(encoding.name(), Charset::Named(encoding), strictly(encoding));
    }
    if let Some(encoding) = legacy.filter(|_| strictly(UTF_8).is_none()) {
        let text =
            strictly(encoding).ok_or_else(|| Fault::in_file(format!("the file is not {} text", encoding.name())))?;
        return Ok(Decoded { text, note: None, charset: Charset::Named(encoding) });
    }
    Ok(match strictly(UTF_8) {
        Some(text) => Decoded { text, note: None, charset: Charset::Named(UTF_8) },
        None if is_mostly_utf_8(bytes) => {
            let parts = bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
            let note = "the file is UTF-8 with stray bytes, which were read as Windows-1252";
            Decoded { text: parts.collect::<String>().into(), note: Some(note.into()), charset: Charset::Named(UTF_8) }
        }
        None => Decoded {
            text: WINDOWS_1252.decode_without_bom_handling(bytes).0,
            note: Some(
                "the file is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding".into(),
            ),
            charset: Charset::Named(WINDOWS_1252),
        },
    })
}

/// As after pasting text from an older program. Other encodings form valid UTF-8 only by chance.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|it| !it.is_ascii()).count()).sum();
    valid >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

fn utf_32(bytes: &[u8], to_number: fn([u8; 4]) -> u32) -> Option<Cow<'static, str>> {
    bytes.chunks(4).map(|unit| char::from_u32(to_number(unit.try_into().ok()?))).collect()
}

/// Every format is rich in ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |many: usize, few: usize| many > sample.len() / 8 && many > 4 * few;
    let (even, odd) = (zeros(0), zeros(1));
    if dominates(odd, even) {
        Some(UTF_16LE)
    } else if dominates(even, odd) {
        Some(UTF_16BE)
    } else {
        None
    }
}
