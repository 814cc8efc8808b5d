//! States and steps.

use std::fmt::{self, Write};

use super::Picture;
use crate::figure::GraphContent;
use crate::scene::Outline;
use crate::scene::graph::Link;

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
        for (link, look) in graph.drawing.links().iter().zip(&graph.link_looks) {
            let ends = [link.source, link.target].map(|end| graph.drawing.outline(end).centre());
            let label = self.lines(&link.label.text);
            let way = match self.curve(&link.route) {
                _ if link.source == link.target => {
                    format!("to[out=120, in=60, min distance=8mm] node[event, above] {{{label}}}")
                }
                Some(curve) => curve,
                None => {
                    let way = super::direct(&link.route, ends);
                    format!("{way} node[event{}] {{{label}}}", placement(link))
                }
            };
            let inks = self.look(look.ink, None, look.dashed);
            let inks: String = inks.iter().flat_map(|it| [", ", it]).collect();
            let (source, target) = (link.source, link.target);
            writeln!(self.body, "  \\draw[flow{inks}] (s{source}) {way} (s{target});")?;
            if way.starts_with("..") {
                let at = self.point(link.label.at);
                writeln!(self.body, "  \\node[event] at {at} {{{label}}};")?;
            }
        }
        Ok(())
    }

    fn lines(&mut self, text: &str) -> String {
        super::stacked(text.lines().map(|line| self.escaped(line)).collect())
    }
}

/// The options that put a label where the drawing has it, on or beside its arrow.
fn placement(link: &Link) -> String {
    let offset = |percent: u8| {
        let (at, heading) = link.route.along(f64::from(percent) / 100.0);
        (link.label.at - at, heading)
    };
    let distance = |percent: &u8| offset(*percent).0.hypot();
    let shares = [50, 38, 62, 28, 72].into_iter();
    let percent = shares.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(50);
    let along = if percent == 50 { String::new() } else { format!(", pos=0.{percent}") };
    let (away, heading) = offset(percent);
    match heading.cross(away) {
        3.0.. => along + ", auto=right",
        ..=-3.0 => along + ", auto=left",
        _ => along,
    }
}
