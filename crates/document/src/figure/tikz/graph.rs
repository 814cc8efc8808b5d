//! States and steps.

use std::fmt::{self, Write};

use super::Picture;
use crate::figure::GraphContent;
use crate::graphs::Link;
use crate::scene::Outline;

impl Picture {
    pub(super) fn graph(&mut self, graph: &GraphContent) -> fmt::Result {
        self.styles.extend([
            "state/.style={draw, semithick, rounded corners=1mm, inner sep=1.8mm, align=center, font=\\footnotesize}",
            "event/.style={fill=white, inner sep=0.5mm, align=center, font=\\scriptsize}",
        ]);
        self.shapes(&graph.backdrop.shapes)?;
        for (state, (text, look)) in graph.drawing.texts().zip(&graph.looks).enumerate() {
            let outline = graph.drawing.outline(state);
            let mut options = vec!["state".to_owned()];
            if matches!(outline, Outline::Circle(..)) {
                self.styles.insert("round/.style={circle, inner sep=0pt, minimum size=7.5mm}");
                options.push("round".to_owned());
            }
            options.extend(look.is_final.then(|| "double".to_owned()));
            options.extend(self.look(look.glow, look.tint, look.dashed));
            if let Some((note, _)) = &look.note {
                options.push(format!("label={{below:{{\\scriptsize {}}}}}", self.escaped(note)));
            }
            let (at, text) = (self.point(outline.centre()), self.lines(text));
            writeln!(self.body, "  \\node[{}] (s{state}) at {at} {{{text}}};", options.join(", "))?;
            if look.is_initial {
                writeln!(self.body, "  \\draw[flow] (s{state}.west) ++(-0.6, 0) -- (s{state});")?;
            }
        }
        self.body.push('\n');
        // The labels come last, so that no arrow strikes one out.
        let mut labels = String::new();
        let links = graph.drawing.links().iter().zip(&graph.link_looks);
        for (number, (link, look)) in links.enumerate() {
            let (source, target, spot) = (link.source, link.target, format!("(e{number})"));
            let (way, options, at) = match self.curve(&link.route) {
                _ if source == target => {
                    let way = format!("to[out=120, in=60, min distance=8mm] coordinate {spot}");
                    (way, ", above".to_owned(), spot)
                }
                Some(curve) => (curve, String::new(), self.point(link.label.at)),
                None => {
                    let ends = [source, target].map(|end| graph.drawing.outline(end).centre());
                    let (way, (share, shift)) = (super::direct(&link.route, ends), placement(link));
                    (format!("{way} coordinate[pos={share}] {spot}"), shift, spot)
                }
            };
            let inks = self.look(look.ink, None, look.dashed);
            let inks: String = inks.iter().flat_map(|it| [", ", it]).collect();
            writeln!(self.body, "  \\draw[flow{inks}] (s{source}) {way} (s{target});")?;
            let label = self.lines(&link.label.text);
            writeln!(labels, "  \\node[event{options}] at {at} {{{label}}};")?;
        }
        write!(self.body, "\n{labels}")
    }

    fn lines(&mut self, text: &str) -> String {
        super::stacked(text.lines().map(|line| self.escaped(line)).collect())
    }
}

/// How far along its arrow a label stands, and the option that moves it aside if it is not on it.
fn placement(link: &Link) -> (f64, String) {
    let offset = |share: f64| link.label.at - link.route.along(share).0;
    let shares = [0.5, 0.38, 0.62, 0.28, 0.72].into_iter();
    let share = shares.min_by(|a, b| offset(*a).hypot().total_cmp(&offset(*b).hypot()));
    let share = share.unwrap_or(0.5);
    let away = offset(share);
    let [x, y] = [away.x, -away.y].map(super::millimetres);
    (share, if away.hypot() < 1.0 { String::new() } else { format!(", shift={{({x}, {y})}}") })
}
