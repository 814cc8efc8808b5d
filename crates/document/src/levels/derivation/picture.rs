//! The small nets that explain a rule.

use refinet_core::Budget;
use refinet_core::rules::{self, Effect, Rule, Step};

use crate::layout::{Options, lay_out};
use crate::model::{Id, Label, Sheet};

/// The rule's example before and after it is applied, each with the nodes that take part.
pub fn picture(rule: Rule) -> Option<[(Sheet, Vec<Id>); 2]> {
    let (budget, (notation, at)) = (Budget::default(), rule.about().example);
    let before = notation.parse().ok()?;
    let outcome = rules::apply(&before, &Step::new(rule, at), &budget).ok()?;
    let morphism = outcome.morphism(&before);
    let (detailed, plain) = (morphism.source(), morphism.target());
    let takes_part =
        |node: &_| outcome.map.get(*node).is_none_or(|it| morphism.preimage(it).len() > 1);
    let many = detailed.nodes().filter(takes_part);
    let few = many.clone().filter_map(|node| outcome.map.get(node)).map(|it| plain.id(it).into());
    let few: Vec<Id> = if outcome.effect == Effect::Extends {
        at.iter().map(|id| (*id).into()).collect()
    } else {
        few.collect()
    };
    let mut many: Vec<Id> = many.map(|node| detailed.id(node).into()).collect();
    if outcome.effect == Effect::Extends {
        many.extend(few.iter().cloned());
    }
    let mut pair = [(Sheet::from_net("", plain), few), (Sheet::from_net("", detailed), many)];
    for (sheet, lit) in &mut pair {
        // Only the nodes that take part and their neighbours, so that they can be drawn large.
        sheet.arcs.retain(|_, arc| lit.contains(&arc.from) || lit.contains(&arc.to));
        let arcs = sheet.arcs.clone();
        let is_joined = |node: &Id| arcs.values().any(|arc| arc.from == *node || arc.to == *node);
        sheet.places.retain(|id, _| is_joined(id));
        sheet.transitions.retain(|id, _| is_joined(id));
        // Names would be too small to read. A blank label still tells a transition from a silent one.
        sheet.places.change_all(|_, place| place.name.clear());
        sheet.transitions.change_all(|_, it| {
            (it.label, it.name) =
                (it.action().map_or(Label::Silent, |_| Label::Action(" ".into())), String::new())
        });
        lay_out(sheet, &Options::default(), &budget).ok()?;
    }
    if outcome.effect == Effect::Abstracts {
        pair.reverse();
    }
    Some(pair)
}
