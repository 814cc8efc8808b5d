//! Arcs, and the other elements that refer to nodes.

use kurbo::Point;
use refinet_core::net::ArcKind;
use roxmltree::Node;

use super::amounts::unwrapped;
use super::nodes::undeclared;
use super::pages::{Found, NetReader, Target};
use super::values::{label, ours};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::xml::{child, elements, error_at, point, required, tag};
use crate::model::{Aside, Label};

impl<'a, 'i> NetReader<'a, 'i, '_> {
    pub(super) fn connect(&mut self, found: Found<'a, 'i>) -> Result<(), ReadError> {
        let node = found.node;
        let end = |attribute| required(node, attribute);
        let port = || end("idref").or_else(|missing| end("id").or(Err(missing)));
        let owner = || required(node.parent_element().unwrap_or(node), "id");
        match tag(node) {
            "referencePlace" | "referenceTransition" => {
                match (tag(node), self.resolve(found, end("id")?)?.target) {
                    (_, Target::Expanded)
                    | ("referencePlace", Target::Place(_))
                    | ("referenceTransition", Target::Transition(_)) => Ok(()),
                    _ => Err(error_at(node, "this reference is to a node of the other kind")),
                }
            }
            "send" => self.arc(found, owner()?, port()?),
            "receive" => self.arc(found, port()?, owner()?),
            "synchronize" => {
                self.draft.ignore("synchronous channels");
                if let Target::Transition(index) = self.resolve(found, owner()?)?.target {
                    let transition = &mut self.draft.transitions[index];
                    if transition.name.is_empty() {
                        transition.label = Label::of("", Some(port()?));
                    }
                }
                Ok(())
            }
            "transportArc" => {
                self.arc(found, end("source")?, end("transition")?)?;
                self.arc(found, end("transition")?, end("target")?)
            }
            _ => self.arc(found, end("source")?, end("target")?),
        }
    }

    fn arc(&mut self, found: Found<'a, 'i>, from: &'a str, to: &'a str) -> Result<(), ReadError> {
        let node = found.node;
        let (source, target) = (self.resolve(found, from)?, self.resolve(found, to)?);
        let (ends, plain) = match (source.target, target.target) {
            (Target::Expanded, _) | (_, Target::Expanded) => return Ok(()),
            (Target::Place(place), Target::Transition(it)) => ((place, it), ArcKind::Input),
            (Target::Transition(it), Target::Place(place)) => ((place, it), ArcKind::Output),
            (Target::Transition(_), _) if spelling(node) == "priority" => {
                self.draft.ignore("priorities");
                return Ok(());
            }
            _ => {
                let cause = format!("the arc from “{from}” to “{to}” joins nodes of the same kind");
                return Err(error_at(node, cause));
            }
        };
        let (wrapped, inscription) = child(node, "inscription").map(unwrapped).transpose()?.unzip();
        let kinds: &[ArcKind] = match spelling(node).as_str() {
            "" | "normal" | "regular" | "timed" | "transport" => {
                &[wrapped.flatten().unwrap_or(plain)]
            }
            "inhibitor" | "inhibit" | "inhibition" | "tapninhibitor" => &[ArcKind::Inhibitor],
            "read" | "test" => &[ArcKind::Read],
            "reset" => &[ArcKind::Reset],
            "biflow" => &[ArcKind::Input, ArcKind::Output],
            "stopwatch" | "stopwatch-inhibitor" => {
                self.draft.ignore("time");
                return Ok(());
            }
            other => {
                return Err(error_at(node, format!("the arc type {} is unknown", excerpt(other))));
            }
        };
        let weight = self.weight(node, inscription, ends, kinds[0])?;
        let multiset =
            match (child(node, "hlinscription"), &mut self.colours, self.sorts.get(&ends.0)) {
                (Some(label), Some(colours), Some(sort)) => Some(colours.multiset(label, *sort)?),
                (Some(_), ..) if self.repeats_counts => None,
                (Some(label), ..) => return Err(undeclared(label)),
                (None, Some(_), _) => Some(format!("{weight}`()"))
                    .filter(|_| matches!(kinds[0], ArcKind::Input | ArcKind::Output)),
                (None, None, _) => None,
            };
        elements(node).for_each(|part| self.extra(part, Some(ends.1)));
        // Bends lead to where the ends were drawn, which a node from another page is not.
        let is_local = self.is_ours || (source.page == found.page && target.page == found.page);
        let (bends, curved) = if is_local { route(node) } else { Default::default() };
        for &kind in kinds {
            let link = match &multiset {
                Some(multiset) => self.draft.inscribe(ends, kind, multiset).map(Some),
                None => self.draft.link(ends, kind, weight),
            };
            if let Some(link) = link.map_err(|cause| error_at(node, cause))? {
                (link.bends, link.curved) = (bends.clone(), curved);
                if (kind == ArcKind::Output) != (plain == ArcKind::Output) {
                    link.bends.reverse();
                }
            }
        }
        Ok(())
    }

    /// TAPAAL's inscriptions are intervals, for the age of tokens.
    fn weight(
        &mut self,
        arc: Node<'a, 'i>,
        inscription: Option<Node<'a, 'i>>,
        (place, transition): (usize, usize),
        kind: ArcKind,
    ) -> Result<u64, ReadError> {
        let mut written = label(arc, "inscription");
        let interval = written.take_if(|it| it.starts_with(['[', '(']));
        if let Some(interval) =
            interval.as_ref().filter(|it| !it.replace(' ', "").starts_with("[0,inf)"))
        {
            let place = self.draft.places.get_index(place).map_or("", |it| it.0);
            self.draft.set_aside(transition, Aside::Interval, &format!("{place} {interval}"));
        }
        // PIPE leaves an inhibitor arc's weight at "Default,0".
        let least = u64::from(
            kind == ArcKind::Inhibitor && written.as_ref().is_some_and(|it| it.contains(',')),
        );
        let weight = match (child(arc, "weight"), label(arc, "weight"), inscription) {
            (Some(weight), ..) => self.amount(weight)?,
            (None, Some(weight), _) => Some(self.tokens(arc, &weight)?),
            (.., Some(inscription)) if interval.is_none() => self.amount(inscription)?,
            _ => written.map(|it| self.tokens(arc, &it)).transpose()?,
        };
        Ok(weight.unwrap_or(1).max(least))
    }
}

/// The arc's type, in lower case.
fn spelling(node: Node<'_, '_>) -> String {
    if tag(node) == "inhibitorArc" {
        return "inhibitor".to_owned();
    }
    let own = || label(ours(node)?, "arctype");
    label(node, "type")
        .or_else(|| label(node, "arctype"))
        .or_else(own)
        .unwrap_or_default()
        .to_lowercase()
}

/// The bends, and whether the arc passes them in a curve.
fn route(node: Node<'_, '_>) -> (Vec<Point>, bool) {
    let mut curved = ours(node).is_some_and(|own| child(own, "curved").is_some());
    let mut bends = Vec::new();
    for step in elements(node).filter(|it| tag(*it) == "arcpath") {
        bends.extend(point(step, "x", "y").or(point(step, "xCoord", "yCoord")));
        curved |= step.attribute("curvePoint").or(step.attribute("arcPointType")) == Some("true");
    }
    // A path includes the arc's two ends.
    bends.pop();
    bends.drain(..bends.len().min(1));
    let graphics = child(node, "graphics").into_iter().flat_map(elements);
    for position in graphics.filter(|it| tag(*it) == "position") {
        bends.extend(point(position, "x", "y"));
    }
    (bends, curved)
}
