//! From a file's bytes to clean text, for every format.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{ReadError, limits};

/// Text with no byte-order mark, and with `\n` at the end of each line.
pub(super) struct Decoded {
    pub(super) text: String,
    /// Says so if the encoding had to be guessed.
    pub(super) warning: Option<String>,
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let failed = |error: std::io::Error| {
        let told = match error.kind() {
            ErrorKind::NotFound => ReadError::new("there is no such file"),
            _ if path.is_dir() => ReadError::new("it is a folder, not a file"),
            _ => ReadError::new(format_args!("it cannot be read: {error}")),
        };
        told.of_kind(super::ReadErrorKind::Io(error.kind()))
    };
    let file = File::open(path).map_err(failed)?;
    let size = usize::try_from(file.metadata().map_err(failed)?.len()).unwrap_or(usize::MAX);
    limits::BYTES.check(size)?;
    let mut bytes = Vec::with_capacity(size + 1);
    // A pipe has no size to check beforehand.
    file.take(limits::BYTES.most as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    limits::BYTES.check(bytes.len())?;
    Ok(bytes)
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    if let Some(refusal) = super::foreign::binary(&bytes) {
        return Err(refusal);
    }
    let mut warning = None;
    let text = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] => utf_32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf_32(&bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=127, 0, _, 0, ..] => strictly(UTF_16LE, &bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, _, ..] => strictly(UTF_16BE, &bytes)?,
        // Other encodings are all but never valid UTF-8, whereas editors often leave a stale
        // declaration behind.
        _ => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if error.as_bytes().starts_with(b"\xEF\xBB\xBF") => {
                strictly(UTF_8, error.as_bytes())?
            }
            Err(error) => match declared(error.as_bytes()) {
                Some(encoding) => strictly(encoding, error.as_bytes())?,
                None if is_damaged_utf_8(error.as_bytes()) => strictly(UTF_8, error.as_bytes())?,
                None => {
                    warning = Some(GUESSED.to_owned());
                    strictly(WINDOWS_1252, error.as_bytes())?
                }
            },
        },
    };
    let text = tidy(text);
    if text.contains('\0') {
        return Err(ReadError::new("it holds binary data, not text"));
    }
    Ok(Decoded { text, warning })
}

const GUESSED: &str = "The file is not in UTF-8 and names no other encoding, so it was read as \
                       Windows-1252. If its names look wrong, save it as UTF-8.";

/// Whether well-formed letters beyond ASCII are at least as many as the faults.
fn is_damaged_utf_8(bytes: &[u8]) -> bool {
    let letters = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|it| !it.is_ascii());
    letters.count() >= bytes.utf8_chunks().filter(|it| !it.invalid().is_empty()).count()
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, ReadError> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        return Err(ReadError::at(&text, offset, format!("this is not valid {}", encoding.name())));
    }
    Ok(text.into_owned())
}

fn utf_32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let letters = bytes.chunks(4).map(|unit| char::from_u32(number(unit.try_into().ok()?)));
    letters.collect::<Option<_>>().ok_or_else(|| ReadError::new("it is not valid UTF-32"))
}

/// The legacy encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = start.split(|byte| *byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

fn tidy(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    text.truncate(text.trim_end_matches(['\0', '\u{1A}']).len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // XML allows nothing before its declaration. Moving the blanks behind it keeps line numbers.
    let blanks = text.len() - text.trim_start().len();
    if blanks > 0
        && text[blanks..].starts_with("<?xml")
        && let Some(end) = text.find("?>")
    {
        text = [&text[blanks..end + 2], &text[..blanks], &text[end + 2..]].concat();
    }
    text
}

/// A whole number, which may be padded or written as `3.0`.
pub(super) fn count(text: &str) -> Result<u64, String> {
    let text = text.trim();
    let whole = match text.split_once('.') {
        // "1.000" might be a thousand.
        Some((whole, "0" | "00")) => whole,
        _ => text,
    };
    whole.parse().map_err(|error: std::num::ParseIntError| {
        let shown = super::error::excerpt(text);
        match error.kind() {
            std::num::IntErrorKind::PosOverflow => format!("{shown} is more than can be counted"),
            _ => format!("expected a whole number from 0 up, found {shown}"),
        }
    })
}

/// A position is not worth refusing a net for, so a broken one is none.
pub(super) fn coordinate(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().or_else(|_| text.replace(',', ".").parse::<f64>()).ok().filter(|it| it.is_finite())
}
