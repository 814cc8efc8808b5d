//! Slips that other tools write and read again, and whose meaning is plain.

use super::can_hold;

/// The text with `--` in comments, bare `&` and control characters made harmless, on the same lines.
pub(in crate::formats) fn mended(text: &str) -> String {
    let (mut result, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(letter) = rest.chars().next() {
        let mut length = letter.len_utf8();
        if let Some((comment, _)) = rest.strip_prefix("<!--").map(|it| until(it, "-->")) {
            result += "<!--";
            result.extend(comment.chars().map(|it| if it == '-' { ' ' } else { legal(it) }));
            length = "<!--".len() + comment.len();
        } else if rest.starts_with("<![CDATA[") {
            let (data, _) = until(rest, "]]>");
            result.extend(data.chars().map(legal));
            length = data.len();
        } else if letter == '&' && !starts_with_reference(&rest[1..]) {
            result += "&amp;";
        } else {
            result.push(legal(letter));
        }
        rest = &rest[length..];
    }
    result
}

fn until<'a>(text: &'a str, end: &str) -> (&'a str, &'a str) {
    text.split_at(text.find(end).unwrap_or(text.len()))
}

fn legal(letter: char) -> char {
    if can_hold(letter) { letter } else { ' ' }
}

fn starts_with_reference(text: &str) -> bool {
    let rest = text.trim_start_matches(|it: char| it.is_alphanumeric() || "#_-.:".contains(it));
    rest.len() < text.len() && rest.starts_with(';')
}
