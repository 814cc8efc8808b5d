//! What a rule or a mend would change, drawn over the net as it is.

use kurbo::Vec2;
use refinet_core::net::Node;
use refinet_core::rules::Refusal;
use refinet_document::levels::derivation::Change;
use refinet_document::model::Id;
use refinet_document::scene::{
    Decor, Drawing, DrawnArc, DrawnNode, Ink, Shape, Stroke, TOKEN_RADIUS, Text,
};

use crate::editor::Model;

#[derive(Default)]
pub(crate) struct Ghost {
    under: Vec<Shape>,
    over: Vec<Shape>,
    /// What would move or go.
    gone_nodes: Vec<Node>,
    gone_arcs: Vec<(Node, Node)>,
    /// Nodes that would go, and stay on view until then.
    faded: Vec<Node>,
    lit: Vec<(Node, Ink)>,
}

impl Ghost {
    pub(crate) fn new(model: &Model, change: &Result<Change, Refusal>) -> Self {
        let mut ghost = Self::default();
        match change {
            Ok(change) => {
                ghost.draw_difference(&model.drawing, &Drawing::new(&change.after));
                change.fused.iter().for_each(|class| ghost.tie(model, class));
            }
            Err(refusal) => {
                let nodes = refusal.nodes().iter().filter_map(|id| model.net.find(id));
                ghost.lit.extend(nodes.map(|node| (node, Ink::Bad)));
            }
        }
        ghost
    }

    /// Nothing moves: new arcs and nodes are dashed, and arcs that would go are crossed out.
    pub(crate) fn of_mend(now: &Drawing, then: &Drawing) -> Self {
        let (mut ghost, stroke) = (Self::default(), Stroke::new(Ink::Good, 2.0));
        let is_in = |arc: &DrawnArc, own: &Drawing, other: &Drawing| {
            let ends =
                |arc: &DrawnArc, of: &Drawing| [arc.from, arc.to].map(|it| of.node(it).id.clone());
            let from = other.find(&own.node(arc.from).id);
            from.is_some_and(|from| {
                other.arcs_at(from.node).any(|it| ends(it, other) == ends(arc, own))
            })
        };
        for arc in then.arcs().iter().filter(|arc| !is_in(arc, then, now)) {
            arc.route.draw(arc.style, stroke.dashed(true), &mut ghost.over);
        }
        for arc in now.arcs().iter().filter(|arc| !is_in(arc, now, then)) {
            let middle = arc.route.along(0.5).0;
            for arm in [Vec2::new(6.0, 6.0), Vec2::new(6.0, -6.0)] {
                ghost.over.push(Shape::Line { from: middle - arm, to: middle + arm, stroke });
            }
        }
        for node in then.nodes().iter().filter(|it| now.find(&it.id).is_none()) {
            let fill = Some(Ink::Good.tint(12));
            ghost.over.push(node.outline.shape(0.0, fill, Some(stroke.dashed(true))));
            let tokens = (node.tokens > 0)
                .then(|| Text::new(node.tokens.to_string(), node.outline.centre()));
            ghost.over.extend(
                tokens
                    .into_iter()
                    .chain(node.caption.texts())
                    .map(|it| Shape::Text(it.colour(Ink::Good))),
            );
        }
        let gone = now.nodes().iter().filter(|it| it.fold.is_none() && then.find(&it.id).is_none());
        ghost.faded.extend(gone.map(|it| it.node));
        ghost
    }

    pub(crate) fn decorate(&self, decor: &mut Decor) {
        self.faded.iter().for_each(|node| decor.node(*node).faded = true);
        self.gone_nodes.iter().for_each(|node| decor.node(*node).hidden = true);
        for (from, to) in &self.gone_arcs {
            let look = decor.arc(*from, *to);
            look.hidden = true;
        }
        self.lit.iter().for_each(|(node, ink)| decor.light([*node], *ink));
        decor.under.extend_from_slice(&self.under);
        decor.over.extend_from_slice(&self.over);
    }

    fn draw_difference(&mut self, now: &Drawing, then: &Drawing) {
        let stays = |node: &DrawnNode, other: &Drawing| {
            other.find(&node.id).is_some_and(|it| it.outline == node.outline)
        };
        let lies_still = |arc: &DrawnArc, other: &Drawing| {
            other.find_arc(&arc.id).is_some_and(|it| it.route == arc.route)
        };
        self.gone_nodes.extend(now.nodes().iter().filter(|it| !stays(it, then)).map(|it| it.node));
        let gone = now.arcs().iter().filter(|arc| !lies_still(arc, then));
        self.gone_arcs.extend(gone.map(|arc| (arc.from, arc.to)));

        let is_new = |node: Node| now.find(&then.node(node).id).is_none();
        let stroke = |is_new: bool, old: Ink| {
            Stroke::new(if is_new { Ink::Accent } else { old }, 1.5).dashed(is_new)
        };
        for arc in then.arcs().iter().filter(|arc| !lies_still(arc, now)) {
            let stroke = stroke(is_new(arc.from) || is_new(arc.to), Ink::Arc);
            arc.route.draw(arc.style, stroke, &mut self.over);
        }
        for node in then.nodes().iter().filter(|it| !stays(it, now) && it.hidden_under.is_none()) {
            let (is_new, centre) = (is_new(node.node), node.outline.centre());
            let fill = Ink::Accent.tint(if is_new { 12 } else { 0 });
            self.over.push(node.outline.shape(0.0, Some(fill), Some(stroke(is_new, Ink::Text))));
            let ink = if is_new { Ink::Accent } else { Ink::Text };
            if node.is_final {
                self.over.push(node.outline.shape(-4.0, None, Some(Stroke::new(ink, 1.0))));
            }
            if node.tokens > 0 {
                self.over.push(Shape::disc(centre, TOKEN_RADIUS, ink));
            } else if node.is_silent {
                self.over.push(Shape::Text(Text::new("τ", centre).colour(Ink::Muted)));
            }
            self.over.extend(node.caption.texts().map(|text| Shape::Text(text.colour(ink))));
        }
    }

    /// A soft band through the nodes that would become one.
    fn tie(&mut self, model: &Model, class: &[Id]) {
        let mut members: Vec<&DrawnNode> =
            class.iter().filter_map(|id| model.drawing.find(id)).collect();
        self.lit.extend(members.iter().map(|member| (member.node, Ink::Accent)));
        members.sort_by(|a, b| {
            let (a, b) = (a.outline.centre(), b.outline.centre());
            a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
        });
        for pair in members.windows(2) {
            let (from, to) = (pair[0].outline.centre(), pair[1].outline.centre());
            self.under.push(Shape::Line {
                from,
                to,
                stroke: Stroke::new(Ink::Accent.faded(16), 22.0),
            });
        }
    }
}
