//! LoLA's `.lola`, and the open nets of `.owfn`, which extend it.

mod read;
mod write;

use super::Content;
use super::table::{Entry, Reader};
use super::writing::net_of;

pub(super) const FORMAT: Entry = Entry {
    reader: Some(reader(|it| it.is_one_of(&["PLACE"]))),
    write_net: Some(|out, sheet, _| Ok(write::write_closed(out, &net_of(sheet)?)?)),
    ..Entry::new("LoLA", &["lola"])
};

pub(super) const OPEN_FORMAT: Entry = Entry {
    reader: Some(reader(|it| it.is_one_of(&["INTERFACE"]))),
    write_net: Some(|out, sheet, _| Ok(write::write_open(out, &net_of(sheet)?)?)),
    ..Entry::new("oWFN", &["owfn"])
};

/// Both formats may start with `PLACE`, so one reader takes them both.
const fn reader(recognises: fn(&super::recognition::Opening<'_>) -> bool) -> Reader {
    Reader::Text {
        recognises,
        read: |text, reading| read::read(text, reading).map(Content::net),
        first_pass: 0.5,
    }
}

fn is_letter(letter: char) -> bool {
    !letter.is_whitespace() && !matches!(letter, ',' | ';' | ':' | '(' | ')' | '{' | '}')
}

/// What may follow `PLACE` in an open net.
const SECTIONS: [&str; 10] = [
    "INTERFACE",
    "PLACE",
    "INTERNAL",
    "INPUT",
    "OUTPUT",
    "SYNCHRONOUS",
    "PORT",
    "PORTS",
    "ROLES",
    "INITIALMARKING",
];
