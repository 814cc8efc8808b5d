//! Places, transitions and arcs.

use std::fmt::{self, Write};

use kurbo::Point;
use refinet_core::net::Node;

use super::{Picture, direct, millimetres, stacked};
use crate::figure::NetContent;
use crate::model::ArcStyle;
use crate::scene::{Caption, DrawnArc, DrawnNode};

const FADED: &str = "opacity=0.3";
const SIDES: [&str; 8] =
    ["right", "below right", "below", "below left", "left", "above left", "above", "above right"];

/// The ids in letters that TikZ takes in a name. The hyphen keeps those that had to change distinct.
fn node_names(nodes: &[DrawnNode]) -> Vec<String> {
    let name = |(index, node): (usize, &DrawnNode)| {
        let id = node.id.as_str();
        let plain = id.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if plain == id && !id.is_empty() { plain } else { format!("{plain}-{index}") }
    };
    nodes.iter().enumerate().map(name).collect()
}

impl Picture {
    pub(super) fn net(&mut self, content: &NetContent, prefix: &str) -> fmt::Result {
        let NetContent { drawing, decor, .. } = content;
        let names = node_names(drawing.nodes());
        let places = drawing.nodes().partition_point(|node| node.node.is_place());
        let name = |node: Node| match node {
            Node::Place(place) => format!("({prefix}{})", names[place.index()]),
            Node::Transition(it) => format!("({prefix}{})", names[places + it.index()]),
        };
        self.shapes(&decor.under)?;
        for note in drawing.notes() {
            self.styles.insert(
                "note/.style={draw=black!30, rounded corners, align=left, anchor=north west}",
            );
            let (at, text) = (self.point(note.rect().origin()), self.caption(&note.caption));
            writeln!(self.body, "  \\node[note] at {at} {{{text}}};")?;
        }
        for node in content.nodes() {
            self.node(content, node, &name(node.node))?;
        }
        self.body.push('\n');
        for (arc, ends) in content.arcs() {
            self.arc(content, arc, ends.map(name))?;
        }
        self.shapes(&decor.over)
    }

    fn node(&mut self, content: &NetContent, node: &DrawnNode, name: &str) -> fmt::Result {
        let mut options =
            vec![if node.node.is_place() { "place" } else { "transition" }.to_owned()];
        let mut inside = if node.is_silent { r"$\tau$".to_owned() } else { String::new() };
        let (look, tokens) = content.look(node);
        let is_a_card = node.fold.is_some() && !node.node.is_place();
        if node.fold.is_some() {
            self.styles.insert("folded/.style={very thick, align=center, inner sep=2mm}");
            options.push("folded".to_owned());
        }
        match tokens {
            _ if is_a_card => inside = self.caption(&node.caption),
            0 => {}
            few @ 1..=5 => options.push(format!("tokens={few}")),
            many @ ..1000 => inside = many.to_string(),
            many => inside = format!("\\tiny {many}"),
        }
        if node.is_final {
            self.styles.insert("final/.style={double, double distance=0.6mm, semithick}");
            options.push("final".to_owned());
        }
        options.extend(self.look(look.outline.or(look.glow), look.tint, look.dashed));
        options.extend(look.faded.then(|| FADED.to_owned()));
        if let Some((badge, _)) = &look.badge {
            options.push(format!("label={{above left:{{{}}}}}", self.escaped(badge)));
        }
        if look.missing > 0 {
            options.push(format!("label={{below left:{{\\scriptsize lacks {}}}}}", look.missing));
        }
        if look.hidden {
            options.push("opacity=0".to_owned());
        } else if !node.caption.is_empty() && !is_a_card {
            options.push(self.label(node));
        }
        let at = self.point(node.outline.centre());
        writeln!(self.body, "  \\node[{}] {name} at {at} {{{inside}}};", options.join(", "))
    }

    fn label(&mut self, node: &DrawnNode) -> String {
        let (centre, rect) = (node.outline.centre(), node.caption.rect());
        let nearest =
            Point::new(centre.x.clamp(rect.x0, rect.x1), centre.y.clamp(rect.y0, rect.y1));
        let eighths = ((nearest - centre).angle() / std::f64::consts::FRAC_PI_4).round();
        let side = SIDES[eighths.rem_euclid(8.0) as usize];
        let mut options = Vec::new();
        if node.caption.texts().count() > 1 {
            let align = match side {
                _ if side.ends_with("right") => "left",
                _ if side.ends_with("left") => "right",
                _ => "center",
            };
            options.push(format!("align={align}"));
        }
        let gap = node.outline.distance(nearest);
        if gap > 12.0 {
            options.push(format!("label distance={}", millimetres(gap - 4.0)));
        }
        let options =
            if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) };
        format!("label={{{options}{side}:{{{}}}}}", self.caption(&node.caption))
    }

    fn caption(&mut self, caption: &Caption) -> String {
        stacked(caption.texts().map(|text| self.line(&text)).collect())
    }

    fn arc(
        &mut self,
        content: &NetContent,
        arc: &DrawnArc,
        [from, to]: [String; 2],
    ) -> fmt::Result {
        let head = match arc.style {
            ArcStyle::Plain => None,
            ArcStyle::Read => Some("read/.style={-{Circle[length=2.2mm]}}"),
            ArcStyle::Inhibitor => Some("inhibitor/.style={-{Circle[open, length=2.3mm]}}"),
            ArcStyle::Reset => Some("reset/.style={->>}"),
        };
        self.styles.extend(head);
        let look = content.decor.arc_look(arc.from, arc.to);
        let inks = self.look(look.ink, None, look.dashed);
        let mut options = vec!["flow"];
        options.extend(head.and_then(|style| style.split('/').next()));
        options.extend(inks.iter().map(String::as_str).chain(look.faded.then_some(FADED)));
        let way = if arc.bends.is_empty() {
            direct(&arc.route, [arc.from, arc.to].map(|end| content.drawing.centre(end)))
                + &self.inscription(arc)
        } else if let Some(curve) = self.curve(&arc.route) {
            curve
        } else {
            options.push("rounded corners");
            arc.bends.iter().map(|bend| format!("-- {} ", self.point(*bend))).collect::<String>()
                + "--"
        };
        writeln!(self.body, "  \\draw[{}] {from} {way} {to};", options.join(", "))?;
        if !arc.bends.is_empty() {
            arc.caption.texts().try_for_each(|text| self.text(&text))?;
        }
        Ok(())
    }

    fn inscription(&mut self, arc: &DrawnArc) -> String {
        if arc.caption.is_empty() {
            return String::new();
        }
        let (middle, heading) = arc.route.along(0.5);
        let is_right = heading.cross(arc.caption.rect().center() - middle) > 0.0;
        let side = if is_right { "right" } else { "left" };
        let align = if arc.caption.texts().count() > 1 { ", align=center" } else { "" };
        format!(" node[auto={side}, inner sep=0.7mm{align}] {{{}}}", self.caption(&arc.caption))
    }
}
