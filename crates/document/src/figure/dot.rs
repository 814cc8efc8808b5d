//! Graphviz. `dot` lays it out afresh, and `neato -n` keeps our positions.

use std::fmt::{self, Write};

use kurbo::{Point, Vec2};
use refinet_core::net::Port;

use super::{Content, Figure, GraphContent, NetContent, Short, Style, TreeContent, hex};
use crate::model::ArcStyle;
use crate::scene::{ArcLook, Caption, Ink, Palette};

pub(super) fn write(figure: &Figure, style: &Style) -> Result<String, fmt::Error> {
    let mut out = String::new();
    let (ink, arc) = (hex(style.palette.rgba(Ink::Text)), hex(style.palette.rgba(Ink::Arc)));
    writeln!(out, "digraph {} {{", string(&figure.name))?;
    writeln!(out, r#"  graph [fontname="Helvetica", nodesep=0.6];"#)?;
    writeln!(
        out,
        r#"  node [fontname="Helvetica", fontsize=11, color="{ink}", fontcolor="{ink}"];"#
    )?;
    writeln!(out, r#"  edge [fontname="Helvetica", fontsize=10, color="{arc}", arrowsize=0.7];"#)?;
    for (number, panel) in figure.panels.iter().enumerate() {
        let mut body = String::new();
        let prefix = if figure.panels.len() > 1 { format!("{number}/") } else { String::new() };
        match &panel.content {
            Content::Net(it) => net(&mut body, it, &prefix, panel.shift, style.palette)?,
            Content::Graph(it) => graph(&mut body, it, style.palette)?,
            Content::Tree(it) => tree(&mut body, it, style.palette)?,
        }
        let indent = if panel.heading.is_some() { "    " } else { "  " };
        let body: String = body.lines().flat_map(|line| [indent, line, "\n"]).collect();
        match &panel.heading {
            None => out.push_str(&body),
            Some(heading) => {
                let label = string(&heading.text);
                writeln!(out, "  subgraph cluster_{number} {{\n    label={label};\n{body}  }}")?;
            }
        }
    }
    Ok(out + "}\n")
}

fn net(
    out: &mut String,
    net: &NetContent,
    prefix: &str,
    shift: Vec2,
    palette: Palette,
) -> fmt::Result {
    let name = |node| string(&format!("{prefix}{}", net.drawing.node(node).id));
    for node in net.nodes() {
        let (look, tokens) = net.look(node);
        let (shape, width) = match (node.node.is_place(), node.is_final) {
            (true, true) => ("doublecircle", 0.4),
            (true, false) => ("circle", 0.5),
            (false, _) => ("square", 0.42),
        };
        let inside = match tokens {
            0 if node.is_silent => "τ".to_owned(),
            few @ 0..=2 => "●".repeat(few as usize),
            many => many.to_string(),
        };
        let (name, at) = (name(node.node), position(node.outline.centre() + shift));
        write!(
            out,
            r#"{name} [shape={shape}, width={width}, fixedsize=true, label="{inside}", {at}"#
        )?;
        let badge = look.badge.iter().map(|(badge, _)| format!("({badge})"));
        let lines: Vec<String> = node.caption.texts().map(|line| line.text).chain(badge).collect();
        if !lines.is_empty() {
            write!(out, ", xlabel={}", string(&lines.join("\n")))?;
        }
        let outline = look.outline.or(look.glow);
        out.push_str(&node_style(&[], outline, look.tint, look.dashed, palette));
        writeln!(out, "];")?;
    }
    for (number, (label, members)) in net.groups.iter().enumerate() {
        let members: Vec<String> = members.iter().map(|node| name(*node)).collect();
        let (label, members) = (string(label), members.join("; "));
        writeln!(
            out,
            r#"subgraph "cluster_{prefix}b{number}" {{ label={label}; style=rounded; {members}; }}"#
        )?;
    }
    for (arc, [from, to]) in net.arcs() {
        let head = match arc.style {
            ArcStyle::Plain => None,
            ArcStyle::Read => Some("arrowhead=dot".to_owned()),
            ArcStyle::Inhibitor => Some("arrowhead=odot".to_owned()),
            ArcStyle::Reset => Some("arrowhead=normalnormal".to_owned()),
        };
        let label = (!arc.caption.is_empty()).then(|| format!("label={}", caption(&arc.caption)));
        let look = edge_style(net.decor.arc_look(arc.from, arc.to), palette);
        let options = head.into_iter().chain(label).chain(look).collect::<Vec<_>>().join(", ");
        let options = if options.is_empty() { options } else { format!(" [{options}]") };
        writeln!(out, "{} -> {}{options};", name(from), name(to))?;
    }
    for (number, note) in net.drawing.notes().iter().enumerate() {
        let name = format!("{prefix}note {number}");
        let name = crate::model::Id::fresh(&name, 0, |id| net.drawing.find(id).is_some());
        let (label, at) = (caption(&note.caption), position(note.rect().center() + shift));
        writeln!(out, "{} [shape=note, label={label}, {at}];", string(name.as_str()))?;
    }
    Ok(())
}

fn graph(out: &mut String, graph: &GraphContent, palette: Palette) -> fmt::Result {
    for (state, (text, look)) in graph.drawing.texts().zip(&graph.looks).enumerate() {
        let note: String = look.note.iter().map(|(note, _)| format!("\n({note})")).collect();
        let (label, at) =
            (string(&format!("{text}{note}")), position(graph.drawing.outline(state).centre()));
        write!(out, "{state} [shape=box, height=0.3, width=0.3, label={label}, {at}")?;
        out.push_str(&node_style(&["rounded"], look.glow, look.tint, look.dashed, palette));
        out.push_str(if look.is_initial { ", penwidth=2" } else { "" });
        out.push_str(if look.is_final { ", peripheries=2" } else { "" });
        writeln!(out, "];")?;
    }
    for (link, look) in graph.drawing.links().iter().zip(&graph.link_looks) {
        let look: String = edge_style(*look, palette).map(|it| format!(", {it}")).collect();
        // The bindings of a coloured transition share its name.
        for name in link.label.names.chunk_by(PartialEq::eq) {
            writeln!(
                out,
                "{} -> {} [label={}{look}];",
                link.source,
                link.target,
                string(&name[0])
            )?;
        }
    }
    Ok(())
}

/// A box for each service, with the verdict on the link to its parent, and an edge for each channel.
fn tree(out: &mut String, tree: &TreeContent, palette: Palette) -> fmt::Result {
    let services = &tree.diagram.services;
    writeln!(out, "rankdir=LR;")?;
    for (number, service) in services.iter().enumerate() {
        let sign = tree.diagram.links.iter().position(|link| link.child == service.id);
        let sign = sign.map_or(if number == 0 { "root" } else { "" }, |it| tree.verdicts[it].0);
        let label = string(format!("{}\n{sign}", service.name).trim_end());
        let style = node_style(&["rounded"], None, service.part.map(Ink::Hue), false, palette);
        let at = position(service.rect.center());
        writeln!(out, "{number} [shape=box, label={label}, {at}{style}];")?;
        for (slot, port) in service.ports.iter().enumerate().filter(|it| it.1.partner.is_none()) {
            let (end, label) = (format!("open_{number}_{slot}"), string(&port.name));
            writeln!(out, "{end} [shape=plaintext, label={label}, {}];", position(port.at))?;
            match port.direction {
                Port::Input => writeln!(out, "{end} -> {number} [style=dashed];")?,
                Port::Output => writeln!(out, "{number} -> {end} [style=dashed];")?,
            }
        }
    }
    for [(sender, slot), (receiver, _)] in tree.wires() {
        let label = string(&services[sender].ports[slot].name);
        // An edge from the parent to the child makes `dot` draw the root first.
        let is_reply = services[receiver].rect.x0 < services[sender].rect.x0;
        match is_reply {
            true => writeln!(out, "{receiver} -> {sender} [label={label}, dir=back];")?,
            false => writeln!(out, "{sender} -> {receiver} [label={label}];")?,
        }
    }
    Ok(())
}

/// Attributes, each after a comma.
fn node_style(
    shape: &[&str],
    outline: Option<Ink>,
    tint: Option<Ink>,
    dashed: bool,
    palette: Palette,
) -> String {
    let styles = [tint.map(|_| "filled"), dashed.then_some("dashed")].into_iter().flatten();
    let styles = shape.iter().copied().chain(styles).collect::<Vec<_>>().join(",");
    let attributes = [
        ("style", Some(styles).filter(|it| !it.is_empty())),
        ("color", outline.or(tint).map(|ink| hex(palette.rgba(ink)))),
        ("fillcolor", tint.map(|ink| hex(palette.rgba(ink.tint(13))))),
    ];
    let given = attributes.into_iter().filter_map(|(key, value)| Some((key, value?)));
    given.map(|(key, value)| format!(r#", {key}="{value}""#)).collect()
}

fn edge_style(look: ArcLook, palette: Palette) -> impl Iterator<Item = String> {
    let colour = look.ink.map(|ink| format!(r#"color="{}""#, hex(palette.rgba(ink))));
    colour.into_iter().chain(look.dashed.then(|| "style=dashed".to_owned()))
}

fn position(at: Point) -> String {
    format!(r#"pos="{},{}""#, Short(at.x), Short(-at.y))
}

fn caption(caption: &Caption) -> String {
    string(&caption.texts().map(|line| line.text).collect::<Vec<_>>().join("\n"))
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted string.
fn string(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '\\' | '"' => format!("\\{letter}"),
        '\n' => "\\n".to_owned(),
        '&' => "&amp;".to_owned(),
        _ if letter.is_control() => " ".to_owned(),
        _ => letter.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
