//! Letting a question name colours: `eating{ph(1)}`, `queue{fn n => n > 3}`.

use indexmap::IndexSet;

use super::language::{Checker, Machine, Truth, Type, parse_expression};
use super::{ColouredNet, StateSpace};
use crate::Budget;
use crate::logic::{colours_named, gauge_id};
use crate::net::{Net, Node, Place, PlaceId};
use crate::words::quoted;

/// A coloured net's skeleton, with one more place for each set of colours that questions name.
#[derive(Clone, Debug)]
pub struct Gauged {
    net: Net,
    /// What the added places count. After them comes one that is marked at an end.
    pub(super) named: Vec<(PlaceId, String)>,
}

impl Gauged {
    /// Nothing is evaluated yet, so this is quick.
    pub fn new<'a>(skeleton: &Net, questions: impl IntoIterator<Item = &'a str>) -> Self {
        let named = questions.into_iter().flat_map(|it| colours_named(it, skeleton));
        let named: Vec<_> = named.collect::<IndexSet<_>>().into_iter().collect();
        let naming = |(place, colours): &(PlaceId, String)| {
            (gauge_id(skeleton, *place, colours), format!("{}{{{colours}}}", skeleton.name(*place)))
        };
        let mut builder = skeleton.to_builder();
        for (id, name) in named.iter().map(naming).chain([("\0".into(), "{end}".into())]) {
            builder.place(Place { is_gauge: true, ..Place::new(id, name) }, 0);
        }
        Self { net: builder.build().unwrap_or_else(|_| skeleton.clone()), named }
    }

    /// The net in which to read the questions, and to word their answers.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The node of the skeleton that one of [`net`](Self::net) is, or counts tokens of.
    pub fn drawn(&self, node: Node) -> Option<Node> {
        let Some(gauge) = node.place().and_then(|it| self.position(it)) else { return Some(node) };
        Some(self.named.get(gauge)?.0.into())
    }

    /// Among the added places.
    pub(super) fn position(&self, place: PlaceId) -> Option<usize> {
        let is_gauge = self.net.place(place).is_gauge;
        is_gauge.then(|| place.index() + self.named.len() + 1 - self.net.place_count())
    }
}

impl StateSpace {
    /// For each token's number, whether it lies on the place and has one of the colours. They are
    /// given as an arc's would be, or by a test. The error is a clause.
    pub(super) fn tokens_among(
        &self,
        net: &ColouredNet,
        (place, colours): &(PlaceId, String),
        budget: &Budget,
    ) -> Result<Vec<bool>, String> {
        let (set, mut machine) = (net.set(*place), Machine::new(budget));
        let failed = |why: String| format!("in {}, {why}", quoted(format!("{{{colours}}}")));
        let tokens = (0..self.tokens.len()).map(|it| self.tokens.get(it));
        let test = parse_expression(colours)
            .and_then(|it| Checker::new(&net.program).compile(&it, &set.ty.to(&Type::bool())));
        let code = match (test, net.evaluated(colours, 1, set, &mut machine)) {
            (_, Ok(bag)) => {
                let is_among = |value| bag.entries().binary_search_by_key(&value, |it| &it.0);
                return Ok(tokens.map(|it| it.0 == *place && is_among(&it.1).is_ok()).collect());
            }
            (Ok((code, _)), _) => code,
            (Err(why), _) if colours.starts_with("fn ") => return Err(failed(why.message)),
            (_, Err(why)) => return Err(failed(why.message)),
        };
        let test = machine.evaluate(&code).map_err(|why| failed(why.to_string()))?;
        let passes = |(at, value): &(PlaceId, _)| {
            if at != place {
                return Ok(false);
            }
            let found = machine.restart().and_then(|()| machine.apply(&test, Clone::clone(value)));
            match found.map_err(|why| failed(why.to_string()))?.truth() {
                Truth::Unknown => Err(failed(format!("the test is ⊤ for {}", set.show(value)))),
                truth => Ok(truth == Truth::True),
            }
        };
        tokens.map(passes).collect()
    }
}
