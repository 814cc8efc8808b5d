//! The formula files of the Model Checking Contest.

use std::path::Path;

use refinet_core::logic::{Formula, Query};
use refinet_core::net::{Net, Node, PlaceId};
use refinet_core::words::quoted;

use super::xml::{self, child, elements, error_at, tag};
use super::{FileError, ReadError, text};

type Element<'a, 'i> = roxmltree::Node<'a, 'i>;

/// The queries of a formula file, each after its id.
pub fn read_queries(path: &Path, net: &Net) -> Result<Vec<(String, Query)>, FileError> {
    let text = text::read_bytes(path).and_then(text::decode);
    text.and_then(|it| queries(&it.text, net)).map_err(|cause| FileError::new(path, cause))
}

pub(super) fn queries(text: &str, net: &Net) -> Result<Vec<(String, Query)>, ReadError> {
    let document = xml::parse(text)?;
    let root = document.root_element();
    if tag(root) != "property-set" {
        return Err(error_at(root, "a formula file begins with <property-set>"));
    }
    let mut read = Vec::new();
    for property in elements(root) {
        let part = |name| {
            let mut parts = elements(property).filter(|it| tag(*it) == name);
            let only =
                parts.next().filter(|_| parts.next().is_none() && tag(property) == "property");
            only.ok_or_else(|| {
                error_at(property, format!("a <property> with one <{name}> is needed"))
            })
        };
        let [body] = operands(part("formula")?)?;
        let formula = (tag(body) != "place-bound").then(|| formula(body, net)).transpose()?;
        read.push((content(part("id")?), body, formula));
    }
    // `A X p` is a formula of both logics, which differ at a dead marking. Its company tells.
    let is_only_linear = |it: &Formula| Query::ctl(it.clone()).is_none();
    let is_linear = read
        .iter()
        .any(|(id, _, it)| id.contains("-LTL") || it.as_ref().is_some_and(is_only_linear));
    let logics = if is_linear { [Query::ltl, Query::ctl] } else { [Query::ctl, Query::ltl] };
    let queries = read.into_iter().map(|(id, body, formula)| {
        let Some(formula) = formula else { return Ok((id, Query::bound(places(body, net)?))) };
        let query = logics.iter().find_map(|logic| logic(formula.clone()));
        Ok((id, query.ok_or_else(|| error_at(body, "this formula is neither CTL nor LTL"))?))
    });
    queries.collect()
}

fn content(element: Element) -> String {
    let texts = element.children().filter(|it| it.is_text()).filter_map(|it| it.text());
    texts.collect::<String>().trim().to_owned()
}

fn operands<'a, 'i, const N: usize>(
    element: Element<'a, 'i>,
) -> Result<[Element<'a, 'i>; N], ReadError> {
    Vec::from_iter(elements(element)).try_into().map_err(|found: Vec<_>| {
        error_at(
            element,
            format!("<{}> holds {} elements, and takes {N}", tag(element), found.len()),
        )
    })
}

fn formula(element: Element, net: &Net) -> Result<Formula, ReadError> {
    let inside = |element| Ok::<_, ReadError>(Box::new(formula(operands::<1>(element)?[0], net)?));
    let all = || elements(element).map(|part| formula(part, net)).collect::<Result<Vec<_>, _>>();
    Ok(match tag(element) {
        "all-paths" => Formula::OnAllRuns(inside(element)?),
        "exists-path" => Formula::OnSomeRun(inside(element)?),
        "globally" => Formula::Always(inside(element)?),
        "finally" => Formula::Eventually(inside(element)?),
        "next" => Formula::Next(inside(element)?),
        "negation" => Formula::Not(inside(element)?),
        "conjunction" => Formula::All(all()?),
        "disjunction" => Formula::Any(all()?),
        "true" => Formula::All(Vec::new()),
        "false" => Formula::Any(Vec::new()),
        "until" => {
            match (operands::<2>(element)?, child(element, "before"), child(element, "reach")) {
                (_, Some(before), Some(reach)) => Formula::Until(inside(before)?, inside(reach)?),
                _ => return Err(error_at(element, "<until> needs a <before> and a <reach>")),
            }
        }
        // The contest knows no final marking.
        "deadlock" => Formula::Not(Formula::Enabled(net.transitions().collect()).into()),
        "is-fireable" => Formula::Enabled(nodes(element, net, "transition", Node::transition)?),
        "integer-le" => {
            let (mut terms, mut least) = (Vec::new(), 0);
            for (side, sign) in operands::<2>(element)?.into_iter().zip([-1, 1]) {
                match tag(side) {
                    "tokens-count" => {
                        terms.extend(places(side, net)?.into_iter().map(|it| (it, sign)))
                    }
                    "integer-constant" => least -= i128::from(sign) * number(side)?,
                    other => return Err(unknown(side, other)),
                }
            }
            Formula::AtLeast(terms, least)
        }
        other => return Err(unknown(element, other)),
    })
}

fn unknown(element: Element, name: &str) -> ReadError {
    error_at(element, format!("<{name}> is not understood at this place in a formula"))
}

fn number(element: Element) -> Result<i128, ReadError> {
    let text = content(element);
    let number = text.parse().ok().filter(|it: &i128| it.unsigned_abs() < 1 << 100);
    number.ok_or_else(|| {
        error_at(element, format!("{} is no whole number of up to 30 digits", quoted(text)))
    })
}

fn places(element: Element, net: &Net) -> Result<Vec<PlaceId>, ReadError> {
    nodes(element, net, "place", Node::place)
}

/// By id, or else by a name that only one has.
fn nodes<N>(
    list: Element,
    net: &Net,
    kind: &str,
    of_kind: fn(Node) -> Option<N>,
) -> Result<Vec<N>, ReadError> {
    let node = |element: Element| {
        if tag(element) != kind {
            return Err(unknown(element, tag(element)));
        }
        let word = content(element);
        let mut named = net.nodes().filter(|it| net.name(*it) == word).filter_map(of_kind);
        let found = net
            .find(&word)
            .and_then(of_kind)
            .or_else(|| named.next().filter(|_| named.next().is_none()));
        found.ok_or_else(|| {
            error_at(element, format!("the net has no {kind} with the id {}", quoted(word)))
        })
    };
    elements(list).map(node).collect()
}
