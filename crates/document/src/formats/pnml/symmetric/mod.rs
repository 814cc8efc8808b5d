//! Symmetric nets. Their declarations and terms are put into the inscription language.

mod sorts;
mod terms;

use foldhash::{HashMap, HashSet};
use refinet_core::colour::is_free_name;
use refinet_core::words::quoted;
use roxmltree::Node;

use self::sorts::Sort;
use crate::formats::ReadError;
use crate::formats::xml::{child, elements, error_at, required, tag};

/// Sorts are known by their positions.
#[derive(Default)]
pub(super) struct Colours<'a, 'i> {
    pub(super) declarations: String,
    /// The sorts, constants, variables and operators of the file, by id.
    declared: HashMap<&'a str, Node<'a, 'i>>,
    sorts: Vec<Sort>,
    sort_ids: HashMap<&'a str, usize>,
    /// The name and the sort of each constant and variable that has been written.
    values: HashMap<&'a str, (String, usize)>,
    /// The functions that have been written, by what they do and for which sort.
    functions: HashMap<(&'static str, usize), String>,
    names: HashSet<String>,
    /// How many terms have been put into words, which named operators could multiply.
    work: usize,
}

impl<'a, 'i> Colours<'a, 'i> {
    /// `None` for a net without colours.
    pub(super) fn of(net: Node<'a, 'i>) -> Result<Option<Self>, ReadError> {
        let kind = net.attribute("type").unwrap_or_default();
        let is_typed =
            ["symmetricnet", "highlevelnet", "pt-hlpng"].iter().any(|it| kind.ends_with(it));
        let holders = || std::iter::once(net).chain(elements(net).filter(|it| tag(*it) == "page"));
        if !is_typed && holders().all(|it| child(it, "declaration").is_none()) {
            return Ok(None);
        }
        let lists = net.descendants().filter(|it| tag(*it) == "declarations");
        let all: Vec<Node> = lists.flat_map(elements).collect();
        if !is_typed && all.is_empty() {
            return Ok(None);
        }
        let mut colours = Self::default();
        let named =
            all.iter().flat_map(Node::descendants).filter_map(|it| Some((it.attribute("id")?, it)));
        colours.declared.extend(named);
        for &node in &all {
            match tag(node) {
                "namedsort" | "partition" => drop(colours.named_sort(node, 0)?),
                "variabledecl" | "namedoperator" => {}
                _ => return Err(unknown(node)),
            }
        }
        for node in all.into_iter().filter(|it| tag(*it) == "variabledecl") {
            let (sort, name) =
                (colours.sort(only_child(node)?, 0)?, colours.fresh_name(title(node), "v"));
            colours.declarations += &format!("var {name} : {};\n", colours.sorts[sort].name);
            colours.values.insert(required(node, "id")?, (name, sort));
        }
        Ok(Some(colours))
    }

    /// The sort of a place, and its name.
    pub(super) fn of_place(&mut self, place: Node<'a, 'i>) -> Result<(usize, String), ReadError> {
        let sort = match child(place, "type") {
            Some(label) => self.sort(structure(label)?, 0)?,
            None => self.dot(),
        };
        Ok((sort, self.sorts[sort].name.clone()))
    }

    /// An initial marking, or what an arc carries.
    pub(super) fn multiset(
        &mut self,
        label: Node<'a, 'i>,
        sort: usize,
    ) -> Result<String, ReadError> {
        Ok(self.term(structure(label)?, Some(sort), 0)?.into_multiset().text)
    }

    pub(super) fn guard(&mut self, label: Node<'a, 'i>) -> Result<String, ReadError> {
        Ok(self.term(structure(label)?, None, 0)?.text)
    }

    fn find(&self, node: Node<'a, 'i>, attribute: &str) -> Result<Node<'a, 'i>, ReadError> {
        let id = required(node, attribute)?;
        let missing = || error_at(node, format!("{} is not declared", quoted(id)));
        self.declared.get(id).copied().ok_or_else(missing)
    }

    /// A name of the language that is like `wanted`, and follows `prefix` if it starts with no letter.
    fn fresh_name(&mut self, wanted: &str, prefix: &str) -> String {
        let mut stem = wanted.trim().replace(|it: char| !it.is_alphanumeric(), "_");
        if !stem.starts_with(char::is_alphabetic) {
            stem = format!("{prefix}_{stem}");
        }
        let mut name = stem.clone();
        if !is_free_name(&name) {
            name.push('\'');
        }
        let mut number = self.names.len();
        while !self.names.insert(name.clone()) {
            (name, number) = (format!("{stem}'{number}"), number + 1);
        }
        name
    }
}

fn title<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").filter(|it| !it.is_empty()).or(node.attribute("id")).unwrap_or_default()
}

fn only_child<'a, 'i>(node: Node<'a, 'i>) -> Result<Node<'a, 'i>, ReadError> {
    let mut inner = elements(node);
    match (inner.next(), inner.next()) {
        (Some(only), None) => Ok(only),
        _ => Err(error_at(node, format!("this <{}> must hold one element", tag(node)))),
    }
}

/// A label's text is only for people.
fn structure<'a, 'i>(label: Node<'a, 'i>) -> Result<Node<'a, 'i>, ReadError> {
    let missing =
        || error_at(label, format!("this high-level <{}> has no <structure>", tag(label)));
    only_child(child(label, "structure").ok_or_else(missing)?)
}

fn unknown(node: Node<'_, '_>) -> ReadError {
    let name = tag(node);
    error_at(
        node,
        format!("<{name}> is no part of a symmetric net, the high-level PNML that Refinet reads"),
    )
}

fn integer(node: Node<'_, '_>, attribute: &str) -> Result<i64, ReadError> {
    let text = required(node, attribute)?.trim();
    text.parse().map_err(|_| error_at(node, format!("{} is no whole number", quoted(text))))
}

fn literal(number: i64) -> String {
    number.to_string().replace('-', "~")
}
