//! A sheet as a CPN Tools file of one page.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::colour::{Declared, Highlight, SetForm, highlights, outline};
use refinet_core::words::quoted;

use super::losses::losses;
use super::{SCALE, declarations};
use crate::colour::make_coloured;
use crate::formats::xml::Escaped;
use crate::model::{Arc, ArcStyle, Aside, Id, Sheet};

const HEAD: &str = r#"<?xml version="1.0" encoding="iso-8859-1"?>
<!DOCTYPE workspaceElements PUBLIC "-//CPN//DTD CPNXML 1.0//EN" "http://cpntools.org/DTD/6/cpn.dtd">
<workspaceElements>
<generator tool="CPN Tools" version="4.0.1" format="6"/>
<cpnet>
"#;
/// A weight on an arc that has an expression is written as so many arcs.
const MOST_COPIES: u64 = 100;

/// The file, which is all ASCII, and what it does not keep.
pub(crate) fn write(sheet: &Sheet) -> Result<(String, Vec<String>), String> {
    let mut sheet = sheet.clone();
    make_coloured(&mut sheet, &Budget::default());
    let (text, plain_set) = with_standard_sets(&sheet);
    let mut writer = Writer { sheet: &sheet, plain_set, xml: HEAD.to_owned(), last_id: 0 };
    let globbox = declarations::write(&typed(&text), || writer.fresh_id());
    let (page, name) = (writer.fresh_id(), escaped(&sheet.name));
    writer.xml += &format!(
        "<globbox>\n{globbox}</globbox>\n<page id=\"{page}\">\n<pageattr name=\"{name}\"/>\n"
    );
    writer.nodes();
    writer.arcs()?;
    let [instance, binder, view] = [(); 3].map(|()| writer.fresh_id());
    let order = "<zorder><position value=\"0\"/></zorder>";
    writer.xml += &format!(
        "</page>\n<instances><instance id=\"{instance}\" page=\"{page}\"/></instances>\n<options/>\n\
         <binders><cpnbinder id=\"{binder}\" x=\"250\" y=\"30\" width=\"900\" height=\"600\"><sheets>\
         <cpnsheet id=\"{view}\" panx=\"0\" pany=\"0\" zoom=\"1\" instance=\"{instance}\">{order}</cpnsheet>\
         </sheets>{order}</cpnbinder></binders>\n<monitorblock name=\"Monitors\"/>\n</cpnet>\n</workspaceElements>\n"
    );
    Ok((writer.xml, losses(&sheet)))
}

pub(super) fn escaped(text: &str) -> String {
    let mut ascii = String::new();
    for letter in Escaped(text).to_string().chars() {
        _ = if letter.is_ascii() {
            ascii.write_char(letter)
        } else {
            write!(ascii, "&#{};", u32::from(letter))
        };
    }
    ascii
}

/// With `⊤` spelled `TOP`, but not within strings.
fn typed(text: &str) -> String {
    let mut result = text.to_owned();
    let tops: Vec<_> = highlights(text)
        .filter(|(span, role)| *role == Highlight::Unknown && &text[span.clone()] == "⊤")
        .collect();
    for (span, _) in tops.into_iter().rev() {
        let gap =
            |side: Option<char>| if side.is_some_and(char::is_alphanumeric) { " " } else { "" };
        let (before, after) =
            (gap(text[..span.start].chars().next_back()), gap(text[span.end..].chars().next()));
        result.replace_range(span, &format!("{before}TOP{after}"));
    }
    result
}

/// The declarations with the sets that CPN Tools does not know undeclared, and a name for `unit`.
fn with_standard_sets(sheet: &Sheet) -> (String, String) {
    let text = sheet.declarations.as_deref().unwrap_or_default();
    let declared = outline(text).into_iter().filter_map(|(_, it)| match it {
        Declared::Set { name, form, .. } => Some((name, form)),
        _ => None,
    });
    let declared: HashMap<String, SetForm> = declared.collect();
    let mut plain = "UNIT".to_owned();
    while declared.get(&plain).is_some_and(|form| !matches!(form, SetForm::Unit(_))) {
        plain.push('_');
    }
    let is_used = |name: &str| {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| word == name)
            || sheet.places.values().any(|it| set_of(&it.colour_set, &plain) == name)
    };
    let standard =
        [(plain.as_str(), "unit"), ("BOOL", "bool"), ("INT", "int"), ("STRING", "string")];
    let missing =
        standard.iter().filter(|(name, _)| !declared.contains_key(*name) && is_used(name));
    (
        missing.map(|(name, form)| format!("colset {name} = {form};\n")).collect::<String>() + text,
        plain,
    )
}

fn set_of<'a>(written: &'a str, plain: &'a str) -> &'a str {
    if written.trim().is_empty() { plain } else { written.trim() }
}

struct Writer<'a> {
    sheet: &'a Sheet,
    plain_set: String,
    xml: String,
    last_id: usize,
}

fn drawn(at: Point, thickness: u8) -> String {
    format!(
        "<posattr x=\"{:.6}\" y=\"{:.6}\"/><fillattr colour=\"White\" pattern=\"\" filled=\"false\"/>\
         <lineattr colour=\"Black\" thick=\"{thickness}\" type=\"Solid\"/><textattr colour=\"Black\" bold=\"false\"/>",
        at.x / SCALE,
        0.0 - at.y / SCALE
    )
}

impl Writer<'_> {
    fn fresh_id(&mut self) -> String {
        let id = Id::fresh("ID", self.last_id + 1, |id| self.sheet.has_node(id)).to_string();
        self.last_id = id["ID".len()..].parse().unwrap_or(self.last_id);
        id
    }

    fn label(&mut self, tag: &str, at: Point, text: &str) -> String {
        format!(
            "<{tag} id=\"{}\">{}<text>{}</text></{tag}>",
            self.fresh_id(),
            drawn(at, 0),
            escaped(&typed(text))
        )
    }

    /// So many of the only value of the place's colour set.
    fn plain_tokens(&self, place: &Id, count: u64) -> String {
        match self.sheet.places.get(place).map(|it| it.colour_set.trim()) {
            None | Some("" | "unit") => format!("{count}`()"),
            Some(set) => format!("{count} ** {set}.all()"),
        }
    }

    fn nodes(&mut self) {
        for (id, place) in self.sheet.places.iter() {
            let is_counted = place.coloured_tokens.trim().is_empty() && place.tokens > 0;
            let tokens = if is_counted {
                self.plain_tokens(id, place.tokens)
            } else {
                place.coloured_tokens.clone()
            };
            let set = set_of(&place.colour_set, &self.plain_set).to_owned();
            let labels = self.label("type", place.at + Vec2::new(60.0, 36.0), &set)
                + &self.label("initmark", place.at + Vec2::new(60.0, -36.0), &tokens);
            let shape = "<ellipse w=\"60\" h=\"40\"/><token x=\"-10\" y=\"0\"/><marking x=\"0\" y=\"0\" hidden=\"false\"/>";
            let (id, name) = (escaped(id.as_str()), escaped(&place.name));
            self.xml += &format!(
                "<place id=\"{id}\">{}<text>{name}</text>{shape}{labels}</place>\n",
                drawn(place.at, 1)
            );
        }
        for (id, transition) in self.sheet.transitions.iter() {
            let aside = |kind| transition.aside.get(&kind).map(String::as_str);
            let parts = [
                ("cond", transition.guard.as_str(), -46.0),
                (
                    "time",
                    aside(Aside::Delay).filter(|it| it.starts_with('@')).unwrap_or_default(),
                    -46.0,
                ),
                ("code", aside(Aside::Code).unwrap_or_default(), 70.0),
                ("priority", &transition.priority, 46.0),
            ];
            let labels = parts
                .map(|(tag, text, dy)| self.label(tag, transition.at + Vec2::new(-58.0, dy), text))
                .concat();
            let shape = "<box w=\"60\" h=\"40\"/><binding x=\"7.2\" y=\"-3\"/>";
            let (id, name) = (escaped(id.as_str()), escaped(&transition.name));
            self.xml += &format!(
                "<trans id=\"{id}\" explicit=\"false\">{}<text>{name}</text>{shape}{labels}</trans>\n",
                drawn(transition.at, 1)
            );
        }
        for note in self.sheet.notes.values() {
            let (id, text) = (self.fresh_id(), escaped(&note.text));
            self.xml += &format!(
                "<Aux id=\"{id}\">{}<label/><text>{text}</text></Aux>\n",
                drawn(note.at, 1)
            );
        }
    }

    fn arcs(&mut self) -> Result<(), String> {
        let sheet = self.sheet;
        let takes: HashSet<(&Id, &Id)> = sheet
            .arcs
            .values()
            .filter(|it| it.style == ArcStyle::Plain)
            .map(|it| (&it.from, &it.to))
            .collect();
        for arc in sheet.arcs.values() {
            let is_input = sheet.places.contains(&arc.from);
            let place = if is_input { &arc.from } else { &arc.to };
            let refusal = |what: &str| {
                format!(
                    "a CPN Tools file cannot hold the arc from {} to {}: {what}",
                    quoted(sheet.title(&arc.from)),
                    quoted(sheet.title(&arc.to))
                )
            };
            let orientation = match arc.style {
                ArcStyle::Plain if is_input => "PtoT",
                ArcStyle::Plain => "TtoP",
                ArcStyle::Read if takes.contains(&(&arc.from, &arc.to)) => {
                    return Err(refusal("it reads what another arc takes"));
                }
                ArcStyle::Read => "BOTHDIR",
                ArcStyle::Inhibitor if arc.weight > 1 => {
                    return Err(refusal("it is an inhibitor arc with a weight"));
                }
                ArcStyle::Inhibitor => "Inhibitor",
                ArcStyle::Reset => "Reset",
            };
            let (expression, copies) = match arc.style {
                ArcStyle::Inhibitor | ArcStyle::Reset => (String::new(), 1),
                _ if arc.expression.trim().is_empty() => (self.plain_tokens(place, arc.weight), 1),
                _ if arc.weight > MOST_COPIES => {
                    return Err(refusal("its weight must be a part of its expression"));
                }
                _ => (arc.expression.clone(), arc.weight),
            };
            (0..copies).for_each(|_| self.arc(arc, is_input, orientation, &expression));
        }
        Ok(())
    }

    /// The bends are listed from the transition to the place.
    fn arc(&mut self, arc: &Arc, is_input: bool, orientation: &str, expression: &str) {
        let (mut ends, mut bends) = ([&arc.from, &arc.to], arc.bends.clone());
        if is_input {
            ends.reverse();
            bends.reverse();
        }
        let [start, end] = ends.map(|it| self.sheet.position(it).unwrap_or_default());
        let middle = bends.get(bends.len() / 2).copied().unwrap_or(start.midpoint(end));
        let [transition, place] = ends.map(|it| escaped(it.as_str()));
        let mut xml = format!(
            "<arc id=\"{}\" orientation=\"{orientation}\" order=\"1\">{}<arrowattr headsize=\"1.2\" currentcyckle=\"2\"/>\
             <transend idref=\"{transition}\"/><placeend idref=\"{place}\"/>",
            self.fresh_id(),
            drawn(Point::ZERO, 1)
        );
        for (index, bend) in bends.into_iter().enumerate() {
            xml += &format!(
                "<bendpoint id=\"{}\" serial=\"{}\">{}</bendpoint>",
                self.fresh_id(),
                index + 1,
                drawn(bend, 0)
            );
        }
        xml += &self.label("annot", middle - Vec2::new(0.0, 16.0), expression);
        self.xml += &(xml + "</arc>\n");
    }
}
