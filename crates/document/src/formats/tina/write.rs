use std::fmt::{self, Write};

use refinet_core::net::{ArcKind, Net};

use crate::formats::scanner::enclose;
use crate::formats::writing::Writing;
use crate::model::{Aside, Sheet, Transition};

pub(in crate::formats) fn write(out: &mut Writing, sheet: &Sheet, net: &Net) -> fmt::Result {
    writeln!(out, "net {}", name(&sheet.name))?;
    if !sheet.description.is_empty() {
        writeln!(out, "nt description 1 {}", name(&sheet.description))?;
    }
    for place in net.places() {
        let (id, title) = (net.id(place), &net.place(place).name);
        write!(out, "pl {}", name(id))?;
        if title != id && !title.is_empty() {
            write!(out, " : {}", name(title))?;
        }
        match net.initial()[place] {
            0 => writeln!(out)?,
            tokens => writeln!(out, " ({tokens})")?,
        }
    }
    for transition in net.transitions() {
        let (id, label) = (net.id(transition), net.label(transition).unwrap_or_default());
        write!(out, "tr {}", name(id))?;
        if label != id {
            write!(out, " : {}", name(label))?;
        }
        if let Some(interval) = sheet.transitions.get(&id.into()).and_then(interval) {
            write!(out, " {interval}")?;
        }
        let (mut inputs, mut outputs) = (String::new(), String::new());
        for arc in net.arcs_of(transition) {
            let (side, sign) = match arc.kind {
                ArcKind::Input => (&mut inputs, "*"),
                ArcKind::Read => (&mut inputs, "?"),
                ArcKind::Inhibitor => (&mut inputs, "?-"),
                ArcKind::Output => (&mut outputs, "*"),
                ArcKind::Reset => continue,
            };
            write!(side, " {}", name(net.id(arc.place)))?;
            if (sign, arc.weight) != ("*", 1) {
                write!(side, "{sign}{}", arc.weight)?;
            }
        }
        writeln!(out, "{inputs} ->{outputs}")?;
    }
    Ok(())
}

fn name(text: &str) -> String {
    let is_word = !text.is_empty()
        && text.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '\''))
        && !super::KEYWORDS.contains(&text);
    if is_word { text.to_owned() } else { enclose(text, '{', '}') }
}

/// The time that is set aside, if Tina can say it.
pub(in crate::formats) fn interval(transition: &Transition) -> Option<&str> {
    let text = transition.aside.get(&Aside::Interval)?;
    let (earliest, latest) =
        text.strip_prefix(['[', ']'])?.strip_suffix(['[', ']'])?.split_once(',')?;
    let is_number = |it: &str| it.parse::<u64>().is_ok();
    (is_number(earliest) && (latest == "w" || is_number(latest))).then_some(text)
}
