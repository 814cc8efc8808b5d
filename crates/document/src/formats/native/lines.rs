//! Line breaks for what is attached to a net, which the serializer puts on one line however long.

const WIDTH: usize = 100;

pub(super) fn break_long(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 1);
    for line in text.lines() {
        let item = line.trim_start();
        write(&mut out, &line[..line.len() - item.len()], item);
    }
    out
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
        None if item.starts_with("declarations: ") => {
            // Splitting at escaped backslashes first keeps the `n` after one a letter.
            let pieces: Vec<String> = item.split(r"\\").map(|it| it.replace(r"\n", "\n")).collect();
            out.extend([indent, &pieces.join(r"\\"), "\n"]);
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
