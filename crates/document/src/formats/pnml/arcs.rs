//! Arcs, and the other elements that refer to nodes.

use kurbo::Point;
use refinet_core::net::ArcKind;
use roxmltree::Node;

use super::pages::{Found, NetReader, Target, high_level};
use super::values::{label, ours, point, required};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::xml::{child, elements, error_at, tag};
use crate::model::Label;

impl<'a, 'i> NetReader<'a, 'i, '_> {
    pub(super) fn connect(&mut self, found: Found<'a, 'i>) -> Result<(), ReadError> {
        let node = found.node;
        let end = |attribute| required(node, attribute);
        let owner = || required(node.parent_element().unwrap_or(node), "id");
        match tag(node) {
            "referencePlace" | "referenceTransition" => {
                match (tag(node), self.resolve(found, end("id")?)?.target) {
                    ("referencePlace", Target::Place(_))
                    | ("referenceTransition", Target::Transition(_)) => Ok(()),
                    _ => Err(error_at(node, "this reference is to a node of the other kind")),
                }
            }
            "send" => self.arc(found, owner()?, end("idref")?),
            "receive" => self.arc(found, end("idref")?, owner()?),
            "synchronize" => {
                self.draft.ignore("synchronous channels");
                if let Target::Transition(index) = self.resolve(found, owner()?)?.target {
                    let transition = &mut self.draft.transitions[index];
                    if transition.name.is_empty() {
                        transition.label = Label::of("", Some(end("idref")?));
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
        let kinds: &[ArcKind] = match spelling(node).as_str() {
            "" | "normal" | "regular" | "timed" | "transport" => &[plain],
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
        let weight = self.weight(node, kinds[0])?;
        for part in elements(node) {
            match tag(part) {
                "name" | "graphics" | "inscription" | "type" | "arctype" | "arcpath" => {}
                "hlinscription" => return Err(high_level(part)),
                _ => self.extra(part),
            }
        }
        // Bends lead to where the ends were drawn, which a node from another page is not.
        let is_local = source.page == found.page && target.page == found.page;
        let (mut bends, curved) = if is_local { route(node)? } else { Default::default() };
        bends.iter_mut().for_each(|bend| *bend += self.shifts[found.page]);
        for &kind in kinds {
            let link =
                self.draft.link(ends, kind, weight).map_err(|cause| error_at(node, cause))?;
            if let Some(link) = link {
                (link.bends, link.curved) = (bends.clone(), curved);
                if (kind == ArcKind::Output) != (plain == ArcKind::Output) {
                    link.bends.reverse();
                }
            }
        }
        Ok(())
    }

    fn weight(&mut self, node: Node<'a, 'i>, kind: ArcKind) -> Result<u64, ReadError> {
        let mut inscription = label(node, "inscription");
        if let Some(interval) = inscription.take_if(|it| it.starts_with(['[', '(']))
            && !interval.replace(' ', "").starts_with("[0,inf)")
        {
            self.draft.ignore("time");
        }
        let Some(value) = label(node, "weight").or(inscription) else {
            return Ok(1);
        };
        let weight = self.tokens(node, &value)?;
        // PIPE leaves an inhibitor arc's weight at "Default,0".
        Ok(if kind == ArcKind::Inhibitor && value.contains(',') { weight.max(1) } else { weight })
    }
}

/// The arc's type, in lower case.
fn spelling(node: Node<'_, '_>) -> String {
    if tag(node) == "inhibitorArc" {
        return "inhibitor".to_owned();
    }
    label(node, "type").or_else(|| label(node, "arctype")).unwrap_or_default().to_lowercase()
}

/// The bends, and whether the arc passes them in a curve.
fn route(node: Node<'_, '_>) -> Result<(Vec<Point>, bool), ReadError> {
    let mut curved = ours(node).is_some_and(|own| child(own, "curved").is_some());
    let mut bends = Vec::new();
    for step in elements(node).filter(|it| tag(*it) == "arcpath") {
        bends.extend(point(step, "x", "y")?.or(point(step, "xCoord", "yCoord")?));
        curved |= step.attribute("curvePoint").or(step.attribute("arcPointType")) == Some("true");
    }
    // A path includes the arc's two ends.
    bends.pop();
    bends.drain(..bends.len().min(1));
    let graphics = child(node, "graphics").into_iter().flat_map(elements);
    for position in graphics.filter(|it| tag(*it) == "position") {
        bends.extend(point(position, "x", "y")?);
    }
    Ok((bends, curved))
}
