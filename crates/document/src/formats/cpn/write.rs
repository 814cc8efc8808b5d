//! A sheet as a CPN Tools file, with a subpage for each part.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::colour::{Declared, Highlight, SetForm, highlights, outline};
use refinet_core::words::quoted;

use super::hierarchy::{self, Page};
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
    let pages = hierarchy::cut(&sheet);
    let mut writer = Writer { sheet: &sheet, plain_set, xml: HEAD.to_owned(), last_id: 0 };
    let globbox = declarations::write(&typed(&text), || writer.fresh_id());
    writer.xml += &format!("<globbox>\n{globbox}</globbox>\n");
    let ids = Vec::from_iter(pages.iter().map(|_| writer.fresh_id()));
    for (page, id) in pages.iter().zip(&ids) {
        let name = escaped(&page.sheet.name);
        writer.xml += &format!("<page id=\"{id}\">\n<pageattr name=\"{name}\"/>\n");
        writer.places(page);
        writer.transitions(page, &pages, &ids);
        writer.notes(page);
        writer.arcs(page)?;
        writer.xml += "</page>\n";
    }
    let [instance, binder, view] = [(); 3].map(|()| writer.fresh_id());
    let (top, below) = (&ids[0], writer.instances(&pages[0], &pages));
    let order = "<zorder><position value=\"0\"/></zorder>";
    writer.xml += &format!(
        "<instances><instance id=\"{instance}\" page=\"{top}\">{below}</instance></instances>\n<options/>\n\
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

/// A file lists its sockets between commas and brackets, so a place's id can have none.
fn listable(place: &Id) -> String {
    let spelled = |letter: char| match letter {
        '(' | ')' | ',' | '%' => format!("%{:X}", u32::from(letter)),
        _ => letter.to_string(),
    };
    place.as_str().chars().map(spelled).collect()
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
    fn plain_tokens(sheet: &Sheet, place: &Id, count: u64) -> String {
        match sheet.places.get(place).map(|it| it.colour_set.trim()) {
            None | Some("" | "unit") => format!("{count}`()"),
            Some(set) => format!("{count} ** {set}.all()"),
        }
    }

    fn instances(&mut self, page: &Page, pages: &[Page]) -> String {
        let instance = |(shape, subpage): (&Id, &usize)| {
            let (id, below) = (self.fresh_id(), self.instances(&pages[*subpage], pages));
            format!("<instance id=\"{id}\" trans=\"{shape}\">{below}</instance>")
        };
        page.subpages.iter().map(instance).collect()
    }

    fn substitution(&mut self, subpage: &Page, id: &str, at: Point) -> String {
        let pair =
            |(port, it): (&Id, &hierarchy::Port)| format!("({port},{})", listable(&it.socket));
        format!(
            "<subst subpage=\"{id}\" portsock=\"{}\"><subpageinfo id=\"{}\" name=\"{}\">{}\
             </subpageinfo></subst>",
            escaped(&String::from_iter(subpage.ports.iter().map(pair))),
            self.fresh_id(),
            escaped(&subpage.sheet.name),
            drawn(at + Vec2::new(0.0, 30.0), 0)
        )
    }

    fn places(&mut self, page: &Page) {
        for (id, place) in page.sheet.places.iter() {
            let is_counted = place.coloured_tokens.trim().is_empty() && place.tokens > 0;
            let tokens = if is_counted {
                Self::plain_tokens(&page.sheet, id, place.tokens)
            } else {
                place.coloured_tokens.clone()
            };
            let set = set_of(&place.colour_set, &self.plain_set).to_owned();
            let mut labels = self.label("type", place.at + Vec2::new(60.0, 36.0), &set)
                + &self.label("initmark", place.at + Vec2::new(60.0, -36.0), &tokens);
            if let Some(port) = page.ports.get(id) {
                let (id, tag) = (self.fresh_id(), drawn(place.at + Vec2::new(-36.0, 30.0), 0));
                labels += &format!("<port id=\"{id}\" type=\"{}\">{tag}</port>", port.direction());
            }
            let shape = "<ellipse w=\"60\" h=\"40\"/><token x=\"-10\" y=\"0\"/><marking x=\"0\" y=\"0\" hidden=\"false\"/>";
            let (id, name) = (escaped(&listable(id)), escaped(&place.name));
            self.xml += &format!(
                "<place id=\"{id}\">{}<text>{name}</text>{shape}{labels}</place>\n",
                drawn(place.at, 1)
            );
        }
    }

    fn transitions(&mut self, page: &Page, pages: &[Page], ids: &[String]) {
        for (id, transition) in page.sheet.transitions.iter() {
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
            let subpage = page.subpages.get(id);
            let below = subpage.map(|it| self.substitution(&pages[*it], &ids[*it], transition.at));
            let below = below.unwrap_or_default();
            let shape = format!("<box w=\"60\" h=\"40\"/>{below}<binding x=\"7.2\" y=\"-3\"/>");
            let (id, name) = (escaped(id.as_str()), escaped(&transition.name));
            self.xml += &format!(
                "<trans id=\"{id}\" explicit=\"false\">{}<text>{name}</text>{shape}{labels}</trans>\n",
                drawn(transition.at, 1)
            );
        }
    }

    fn notes(&mut self, page: &Page) {
        for note in page.sheet.notes.values() {
            let (id, text) = (self.fresh_id(), escaped(&note.text));
            self.xml += &format!(
                "<Aux id=\"{id}\">{}<label/><text>{text}</text></Aux>\n",
                drawn(note.at, 1)
            );
        }
    }

    fn arcs(&mut self, page: &Page) -> Result<(), String> {
        let sheet = &page.sheet;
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
                _ if [&arc.from, &arc.to].iter().any(|it| page.subpages.contains_key(*it)) => {
                    (String::new(), 1)
                }
                _ if arc.expression.trim().is_empty() => {
                    (Self::plain_tokens(sheet, place, arc.weight), 1)
                }
                _ if arc.weight > MOST_COPIES => {
                    return Err(refusal("its weight must be a part of its expression"));
                }
                _ => (arc.expression.clone(), arc.weight),
            };
            (0..copies).for_each(|_| self.arc(sheet, arc, is_input, orientation, &expression));
        }
        Ok(())
    }

    /// The bends are listed from the transition to the place.
    fn arc(
        &mut self,
        sheet: &Sheet,
        arc: &Arc,
        is_input: bool,
        orientation: &str,
        expression: &str,
    ) {
        let (mut ends, mut bends) = ([&arc.from, &arc.to], arc.bends.clone());
        if is_input {
            ends.reverse();
            bends.reverse();
        }
        let [start, end] = ends.map(|it| sheet.position(it).unwrap_or_default());
        let middle = bends.get(bends.len() / 2).copied().unwrap_or(start.midpoint(end));
        let [transition, place] = [ends[0].to_string(), listable(ends[1])].map(|it| escaped(&it));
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
