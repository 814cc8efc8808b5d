//! Quoting a file in a message.

/// A piece of the file for a message: quoted, and cut short if it is long.
pub(super) fn excerpt(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(60)];
    format!("“{shown}{}”", if shown.len() < text.len() { "…" } else { "" })
}
