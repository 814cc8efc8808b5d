//! How many tokens a marking or an inscription stands for. All that it holds must be understood.

use refinet_core::net::ArcKind;
use roxmltree::Node;

use super::pages::NetReader;
use super::values::{number, text};
use crate::formats::draft::add;
use crate::formats::xml::{child, elements, error_at, tag};
use crate::formats::{ReadError, foreign};

fn content<'a, 'i>(label: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    elements(label).filter(|it| !matches!(tag(*it), "graphics" | "toolspecific"))
}

/// SNAKES wraps the weight of a special arc in its kind.
pub(super) fn unwrapped<'a, 'i>(
    inscription: Node<'a, 'i>,
) -> Result<(Option<ArcKind>, Node<'a, 'i>), ReadError> {
    let mut inner = content(inscription);
    match (inner.next().map(|it| (tag(it), it)), inner.next()) {
        (Some(("test", test)), None) => Ok((Some(ArcKind::Read), test)),
        (Some(("inhibitor", arc)), None) => {
            let says = |it: Node<'_, '_>| {
                String::from_iter(it.descendants().filter(Node::is_text).filter_map(|it| it.text()))
            };
            let is_known = |it: &Node<'_, '_>| {
                tag(*it) == "annotation" || (tag(*it) == "condition" && says(*it).trim() == "True")
            };
            match content(arc).find(|it| !is_known(it)) {
                Some(stray) => Err(unknown(stray)),
                None => Ok((Some(ArcKind::Inhibitor), child(arc, "annotation").unwrap_or(arc))),
            }
        }
        _ => Ok((None, inscription)),
    }
}

fn unknown(node: Node<'_, '_>) -> ReadError {
    let what = match tag(node) {
        "object" | "variable" | "expression" | "flush" | "tuple" | "condition" => {
            return error_at(
                node,
                foreign::unsupported("a SNAKES net with Python’s values", "use black tokens"),
            );
        }
        _ => node.parent_element().map(tag).unwrap_or_default(),
    };
    error_at(
        node,
        format!("<{}> in <{what}> is unknown, so the tokens cannot be counted", tag(node)),
    )
}

impl<'a, 'i> NetReader<'a, 'i, '_> {
    /// `None` if the label is blank.
    pub(super) fn amount(&mut self, label: Node<'a, 'i>) -> Result<Option<u64>, ReadError> {
        let mut total = None;
        for part in content(label) {
            let amount = match tag(part) {
                // Some tools say it twice, once in each dialect.
                "text" | "value"
                    if let Some(first) = total.filter(|_| content(part).next().is_none()) =>
                {
                    if self.amount(part)?.is_some_and(|it| it != first) {
                        return Err(error_at(part, "this number contradicts the one before it"));
                    }
                    continue;
                }
                "text" | "value" | "multiarc" | "multiset" => self.amount(part)?,
                "token" => {
                    let tokens = self.amount(part)?.unwrap_or(1);
                    part.attribute("id")
                        .into_iter()
                        .for_each(|colour| self.see_colour(colour, tokens));
                    Some(tokens)
                }
                "item" => {
                    let value = child(part, "value").ok_or_else(|| unknown(part))?;
                    let times =
                        child(part, "multiplicity").map_or(Ok(1), |it| number(it, &text(it)))?;
                    self.amount(value)?.map(|it| it.min(1) * times)
                }
                _ => return Err(unknown(part)),
            };
            if let Some(amount) = amount {
                total = Some(add(total.unwrap_or(0), amount).map_err(|it| error_at(part, it))?);
            }
        }
        match Some(text(label))
            .filter(|it| content(label).next().is_none() && !it.trim().is_empty())
        {
            Some(value) => self.tokens(label, value.trim()).map(Some),
            None => Ok(total),
        }
    }

    /// A number, a TAPAAL constant, or PIPE's list of colours and numbers: `Default,1,Red,0`.
    pub(super) fn tokens(&mut self, node: Node<'a, 'i>, value: &str) -> Result<u64, ReadError> {
        let value = self.constants.get(value).copied().unwrap_or(value);
        if !value.contains(',') || !value.starts_with(char::is_alphabetic) {
            return number(node, value);
        }
        let (mut parts, mut total) = (value.split(','), 0);
        while let Some(colour) = parts.next() {
            let tokens = number(node, parts.next().unwrap_or_default())?;
            self.see_colour(colour, tokens);
            total = add(total, tokens).map_err(|cause| error_at(node, cause))?;
        }
        Ok(total)
    }

    fn see_colour(&mut self, colour: &str, tokens: u64) {
        if tokens > 0 && self.token_colour.get_or_insert_with(|| colour.to_owned()) != colour {
            self.draft.ignore("the colours of tokens");
        }
    }
}
