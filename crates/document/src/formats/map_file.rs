//! A map file: one JSON object from ids to their images.

use std::fmt;
use std::path::Path;

use serde::Deserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde_json::Value;

use super::error::excerpt;
use super::{FileError, ReadError, text};

/// The pairs of an id and an image, in the order of the file and with a repeated key kept. An
/// image is an id, a list of ids, or `null` for none.
pub fn read_map(path: &Path) -> Result<Vec<(String, String)>, FileError> {
    text::read_bytes(path).and_then(from_bytes).map_err(|cause| FileError::new(path, cause))
}

pub(super) fn from_bytes(bytes: Vec<u8>) -> Result<Vec<(String, String)>, ReadError> {
    let text = text::decode(bytes)?.text;
    let mut reader = serde_json::Deserializer::from_str(&text);
    let pairs = reader.deserialize_map(Pairs).and_then(|pairs| reader.end().map(|()| pairs));
    pairs.map_err(|error| {
        let (line, bytes) = (error.line(), error.column());
        let cause = error.to_string().replace(&format!(" at line {line} column {bytes}"), "");
        // The parser's columns count bytes.
        let start: usize =
            text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let cause = format!("it is not a JSON object from ids to ids: {cause}");
        ReadError::at(&text, start + bytes.saturating_sub(1), cause)
    })
}

struct Pairs;

impl<'de> Visitor<'de> for Pairs {
    type Value = Vec<(String, String)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut pairs = Vec::new();
        while let Some((id, images)) = entries.next_entry::<String, Value>()? {
            for image in images.as_array().map_or(std::slice::from_ref(&images), Vec::as_slice) {
                match image {
                    Value::Null => {}
                    Value::String(image) => pairs.push((id.clone(), image.clone())),
                    // The states of an Aldebaran file are numbers.
                    Value::Number(number) => pairs.push((id.clone(), number.to_string())),
                    _ => {
                        let id = excerpt(&id);
                        return Err(A::Error::custom(format_args!("the image of {id} is no id")));
                    }
                }
            }
        }
        Ok(pairs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_is_an_id_a_list_or_nothing_in_any_encoding() {
        let text = "\u{FEFF}{\"é\": \"x\",\r\n\"b\": [\"y\", 7], \"c\": null, \"é\": \"z\"}";
        let wanted = [("é", "x"), ("b", "y"), ("b", "7"), ("é", "z")];
        for bytes in [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
            assert_eq!(from_bytes(bytes).unwrap(), wanted.map(|(a, b)| (a.into(), b.into())));
        }
    }

    #[test]
    fn a_fault_is_placed_by_letters() {
        let message = from_bytes("{\n\"éé\" 1}".into()).unwrap_err().to_string();
        assert!(message.starts_with("line 2, column 6: it is not a JSON object"), "{message}");
    }
}
