//! PNML by the standard's grammar, or with the elements that ProM adds to it.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::net::{Port, Semantics};

use super::TOOL;
use crate::formats::WriteError;
use crate::formats::pages::{Pages, Placement};
use crate::formats::writing::{Spelling, Writing, identifiers};
use crate::formats::xml::{Escaped, can_hold};
use crate::layout::laid_out;
use crate::model::{Arc, ArcStyle, Aside, Id, Label, Place, Sheet, Transition};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    /// All that the grammar lacks is in our own `<toolspecific>`.
    Standard,
    Prom,
}

/// The letters that every edition of XML allows in a name, as far as they lie in long runs.
const XML_NAME: Spelling = Spelling {
    is_letter: |it| {
        matches!(it, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'α'..='ώ' | 'А'..='я' | '一'..='龥' | '_' | '-' | '.')
            || it.is_ascii_alphanumeric()
    },
    is_reserved: |word| word.starts_with(|it: char| it.is_ascii_digit() || it == '-' || it == '.'),
};

const INSIDE: &str = "        ";

pub(super) fn write(
    out: &mut Writing,
    sheet: &Sheet,
    dialect: Dialect,
    budget: &Budget,
) -> Result<(), WriteError> {
    if texts(sheet).any(|text| !text.chars().all(can_hold)) {
        out.warn("XML cannot hold control characters, so they became “\u{FFFD}”.");
    }
    let pages = if dialect == Dialect::Standard { Pages::of(sheet) } else { Pages::default() };
    let sheet = &*laid_out(sheet, budget)?;
    // The original ids are written too, so nothing is lost that a warning would have to name.
    let names = identifiers(sheet.node_ids().map(Id::as_str), &XML_NAME, &mut Writing::default());
    let names: HashMap<&Id, &str> =
        sheet.node_ids().zip(names.iter().map(String::as_str)).collect();
    let taken = names.values().copied().collect();
    Ok(Writer { sheet, dialect, pages: &pages, names, taken }.net(&mut out.text)?)
}

fn texts(sheet: &Sheet) -> impl Iterator<Item = &str> {
    (sheet.node_ids().flat_map(|id| [id.as_str(), sheet.title(id)]))
        .chain(sheet.transitions.values().filter_map(|it| it.action()))
        .chain(sheet.notes.values().map(|note| note.text.as_str()))
        .chain([sheet.name.as_str(), &sheet.description])
}

struct Writer<'a> {
    sheet: &'a Sheet,
    dialect: Dialect,
    pages: &'a Pages,
    names: HashMap<&'a Id, &'a str>,
    taken: HashSet<&'a str>,
}

impl Writer<'_> {
    /// All ids of a document must differ.
    fn unique(&self, wanted: &str) -> String {
        if !self.taken.contains(wanted) {
            return wanted.to_owned();
        }
        Id::fresh(&format!("{wanted}_"), 1, |it| self.taken.contains(it.as_str())).to_string()
    }

    fn net(&self, out: &mut String) -> fmt::Result {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#)?;
        let kind = "http://www.pnml.org/version-2009/grammar/ptnet";
        writeln!(out, r#"  <net id="{}" type="{kind}">"#, self.unique("net"))?;
        label(out, "    ", "name", &self.sheet.name)?;
        let (mut own, ending) = (settings(self.sheet)?, self.final_marking()?);
        own += if self.dialect == Dialect::Standard { &ending } else { "" };
        writeln!(out, r#"    <toolspecific tool="{TOOL}" version="1">{own}</toolspecific>"#)?;
        writeln!(out, "    <page id=\"{}\">\n{}    </page>", self.unique("page"), self.content()?)?;
        if self.dialect == Dialect::Prom && !ending.is_empty() {
            writeln!(out, "    {ending}")?;
        }
        writeln!(out, "  </net>\n</pnml>")
    }

    fn final_marking(&self) -> Result<String, fmt::Error> {
        if !self.sheet.declares_final {
            return Ok(String::new());
        }
        let mut places = String::new();
        for (id, place) in self.sheet.places.iter().filter(|(_, it)| it.final_tokens > 0) {
            let (id, tokens) = (self.names[id], place.final_tokens);
            write!(places, r#"<place idref="{id}"><text>{tokens}</text></place>"#)?;
        }
        for end in &self.sheet.other_ends {
            places += "</marking><marking>";
            for (id, tokens) in end.iter().filter(|(id, _)| self.sheet.places.contains(id)) {
                write!(
                    places,
                    r#"<place idref="{}"><text>{tokens}</text></place>"#,
                    self.names[id]
                )?;
            }
        }
        Ok(format!("<finalmarkings><marking>{places}</marking></finalmarkings>"))
    }

    /// What the outermost page holds. An arc is on its transition's page, and reaches a place on
    /// another through a reference.
    fn content(&self) -> Result<String, fmt::Error> {
        let slot = |id: &Id| self.pages.nodes.get(id).map_or(0, |page| page + 1);
        let mut texts = vec![String::new(); self.pages.list.len() + 1];
        self.sheet
            .places
            .iter()
            .try_for_each(|(id, it)| self.place(&mut texts[slot(id)], id, it))?;
        for (id, it) in self.sheet.transitions.iter() {
            self.transition(&mut texts[slot(id)], id, it)?;
        }
        let mut references = IndexMap::<(usize, &Id), String>::new();
        for (it, number) in self.sheet.arcs.values().zip(1..) {
            let page = slot(if self.sheet.places.contains(&it.from) { &it.to } else { &it.from });
            let ends = [&it.from, &it.to].map(|end| match slot(end) == page {
                true => self.names[end].to_owned(),
                false => {
                    let fresh = self.unique(&format!("ref{}", references.len() + 1));
                    references.entry((page, end)).or_insert(fresh).clone()
                }
            });
            self.arc(&mut texts[page], &self.unique(&format!("a{number}")), it, ends)?;
        }
        for ((page, place), id) in references {
            let out = &mut texts[page];
            writeln!(out, r#"      <referencePlace id="{id}" ref="{}">"#, self.names[place])?;
            graphics(out, self.sheet.position(place).as_slice())?;
            writeln!(out, "      </referencePlace>")?;
        }
        for (index, page) in self.pages.list.iter().enumerate().rev() {
            let mut whole =
                format!("      <page id=\"{}\">\n", self.unique(&format!("page{}", index + 1)));
            label(&mut whole, INSIDE, "name", &page.name)?;
            let is_folded = page.placement == Placement::InPlace { is_folded: true };
            for_ourselves(&mut whole, if is_folded { "<folded/>" } else { "" })?;
            writeln!(whole, "{}      </page>", std::mem::take(&mut texts[index + 1]))?;
            texts[page.outer.map_or(0, |it| it + 1)].insert_str(0, &whole);
        }
        Ok(texts.swap_remove(0))
    }

    /// What places and transitions alike have for us alone.
    fn own(
        &self,
        id: &Id,
        offset: Option<Vec2>,
        alias: &str,
        aside: &BTreeMap<Aside, String>,
    ) -> String {
        let original = Some(("id", id.as_str())).filter(|it| it.1 != self.names[id]);
        let alias = Some(("alias", alias)).filter(|it| !it.1.is_empty());
        let aside = aside.iter().map(|(kind, value)| (kind.title(), value.as_str()));
        let all = original.into_iter().chain(alias).chain(aside);
        name_offset(offset)
            + &String::from_iter(all.map(|(tag, text)| format!("<{tag}>{}</{tag}>", Escaped(text))))
    }

    fn place(&self, out: &mut String, id: &Id, place: &Place) -> fmt::Result {
        writeln!(out, r#"      <place id="{}">"#, self.names[id])?;
        label(out, INSIDE, "name", &place.name)?;
        graphics(out, &[place.at])?;
        if place.tokens > 0 {
            label(out, INSIDE, "initialMarking", &place.tokens.to_string())?;
        }
        let mut own = self.own(id, place.name_offset, &place.alias, &place.aside);
        if let Some(capacity) = place.capacity {
            write!(own, "<capacity>{capacity}</capacity>")?;
        }
        own.push_str(match place.port {
            Some(Port::Input) => "<input/>",
            Some(Port::Output) => "<output/>",
            None => "",
        });
        if place.observed {
            own.push_str("<observed/>");
        }
        for_ourselves(out, &own)?;
        writeln!(out, "      </place>")
    }

    fn transition(&self, out: &mut String, id: &Id, transition: &Transition) -> fmt::Result {
        writeln!(out, r#"      <transition id="{}">"#, self.names[id])?;
        // Other tools take the name for the label.
        let shown = transition.action().unwrap_or(&transition.name);
        label(out, INSIDE, "name", shown)?;
        graphics(out, &[transition.at])?;
        // The grammar allows no such attribute.
        if transition.action().is_none() && self.dialect == Dialect::Prom {
            writeln!(
                out,
                r#"{INSIDE}<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#
            )?;
        }
        let mut own = self.own(id, transition.name_offset, &transition.alias, &transition.aside);
        if shown != transition.name {
            write!(own, "<title>{}</title>", Escaped(&transition.name))?;
        } else if shown.is_empty() && transition.label == Label::Name {
            own.push_str("<unnamed/>");
        }
        if transition.label == Label::Silent {
            own.push_str("<silent/>");
        }
        for_ourselves(out, &own)?;
        writeln!(out, "      </transition>")
    }

    fn arc(&self, out: &mut String, id: &str, arc: &Arc, [from, to]: [String; 2]) -> fmt::Result {
        let (mut inside, mut own) =
            (String::new(), String::from(if arc.curved { "<curved/>" } else { "" }));
        if arc.weight != 1 {
            label(&mut inside, INSIDE, "inscription", &arc.weight.to_string())?;
        }
        let kind = match arc.style {
            ArcStyle::Plain => "",
            ArcStyle::Read => "read",
            ArcStyle::Inhibitor => "inhibitor",
            ArcStyle::Reset => "reset",
        };
        match self.dialect {
            Dialect::Standard => label(&mut own, "", "arctype", kind)?,
            Dialect::Prom => label(&mut inside, INSIDE, "arctype", kind)?,
        }
        graphics(&mut inside, &arc.bends)?;
        for_ourselves(&mut inside, own.trim_end())?;
        write!(out, r#"      <arc id="{id}" source="{from}" target="{to}""#)?;
        if inside.is_empty() {
            writeln!(out, "/>")
        } else {
            writeln!(out, ">\n{inside}      </arc>")
        }
    }
}

fn settings(sheet: &Sheet) -> Result<String, fmt::Error> {
    let mut own = String::new();
    if sheet.semantics == Semantics::Elementary {
        own.push_str("<elementary/>");
    }
    if !sheet.description.is_empty() {
        write!(own, "<description>{}</description>", Escaped(&sheet.description))?;
    }
    for what in &sheet.ignored {
        write!(own, "<ignored>{}</ignored>", Escaped(what))?;
    }
    for note in sheet.notes.values() {
        write!(own, r#"<note x="{}" y="{}">{}</note>"#, note.at.x, note.at.y, Escaped(&note.text))?;
    }
    Ok(own)
}

fn label(out: &mut String, indent: &str, tag: &str, text: &str) -> fmt::Result {
    if text.is_empty() {
        return Ok(());
    }
    writeln!(out, "{indent}<{tag}><text>{}</text></{tag}>", Escaped(text))
}

fn graphics(out: &mut String, points: &[Point]) -> fmt::Result {
    if points.is_empty() {
        return Ok(());
    }
    write!(out, "{INSIDE}<graphics>")?;
    points.iter().try_for_each(|at| write!(out, r#"<position x="{}" y="{}"/>"#, at.x, at.y))?;
    writeln!(out, "</graphics>")
}

fn name_offset(offset: Option<Vec2>) -> String {
    offset.map(|it| format!(r#"<nameOffset x="{}" y="{}"/>"#, it.x, it.y)).unwrap_or_default()
}

fn for_ourselves(out: &mut String, content: &str) -> fmt::Result {
    if content.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"{INSIDE}<toolspecific tool="{TOOL}" version="1">{content}</toolspecific>"#)
}
