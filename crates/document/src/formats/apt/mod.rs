//! APT's nets and transition systems.

mod read;
mod write;

use super::table::{Entry, Reader};
use super::writing::net_of;

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| {
            it.is_dotted && SECTIONS.contains(&it.word) && !super::petrify::recognises(it)
        },
        read: read::read,
        first_pass: 0.25,
    }),
    write_net: Some(|out, sheet, _| Ok(write::write_net(out, sheet, &net_of(sheet)?)?)),
    write_system: Some(write::write_system),
    ..Entry::new("APT", &["apt"])
};

/// The first word of a file, after its dot.
pub(super) const SECTIONS: [&str; 12] = [
    "name",
    "type",
    "description",
    "options",
    "places",
    "transitions",
    "flows",
    "initial_marking",
    "final_markings",
    "states",
    "labels",
    "arcs",
];
