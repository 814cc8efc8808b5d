//! Makes the serializer's text readable: it puts all that is attached to a net on one line, and
//! escapes the vowel signs and accents of many scripts.

use std::borrow::Cow;

const WIDTH: usize = 100;

pub(super) fn tidy(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 1);
    for line in text.lines() {
        let item = line.trim_start();
        write(&mut out, &line[..line.len() - item.len()], &unescaped(item));
    }
    out
}

/// Without the escapes that a reader does not need. Line breaks stay escaped, so that an editor
/// that changes line ends or blank lines changes no text.
fn unescaped(item: &str) -> Cow<'_, str> {
    if !item.contains('\\') {
        return item.into();
    }
    let (mut out, mut rest) = (String::new(), item);
    while let Some((before, escape)) = rest.split_once('\\') {
        out.push_str(before);
        let coded = escape.strip_prefix("u{").and_then(|it| it.split_once('}'));
        let coded = coded.and_then(|(code, after)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, after))
        });
        let (first, after) = escape.split_at(escape.ceil_char_boundary(1));
        rest = after;
        match (first, coded) {
            (_, Some((mark, after))) if is_visible(mark) => {
                out.push(mark);
                rest = after;
            }
            ("'", _) => out.push('\''),
            _ => out.extend(["\\", first]),
        }
    }
    (out + rest).into()
}

/// After a letter, `escape_debug` leaves a combining mark alone and escapes only what is unseen.
fn is_visible(letter: char) -> bool {
    format!("a{letter}").escape_debug().count() == 2
}

fn write(out: &mut String, indent: &str, item: &str) {
    // A table's entry, such as a node, stays whole, so that a change to it is one changed line.
    if item.starts_with('"') {
        return out.extend([indent, item, "\n"]);
    }
    match split(item).filter(|_| indent.len() + item.len() > WIDTH) {
        Some((head, parts, tail)) => {
            out.extend([indent, head, "\n"]);
            let deeper = format!("{indent}  ");
            parts.into_iter().for_each(|part| write(out, &deeper, &format!("{part},")));
            out.extend([indent, tail, "\n"]);
        }
        None => out.extend([indent, item, "\n"]),
    }
}

/// The text up to the first opening bracket, the items within, and the rest from its closing one.
fn split(item: &str) -> Option<(&str, Vec<&str>, &str)> {
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    let (mut head, mut start, mut parts) = ("", 0, Vec::new());
    for (at, byte) in item.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'(' | b'[' | b'{' => {
                depth += 1;
                if depth == 1 {
                    (head, start) = (&item[..=at], at + 1);
                }
            }
            b',' | b')' | b']' | b'}' if depth == 1 => {
                parts.extend(Some(item[start..at].trim()).filter(|part| !part.is_empty()));
                start = at + 1;
                if byte != b',' {
                    return Some((head, parts, &item[at..]));
                }
            }
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}
