//! Services as boxes. Their ports hang on them, and wires join the ports by name.

use std::fmt::{self, Write};

use refinet_core::net::Port;

use super::{PIXELS_PER_CM, Picture, Short, millimetres};
use crate::compose::{PortDot, ServiceBox};
use crate::figure::TreeContent;
use crate::scene::Ink;

impl Picture {
    pub(super) fn tree(&mut self, tree: &TreeContent) -> fmt::Result {
        self.styles.extend([
            "service/.style={draw, semithick, rounded corners=2.5mm}",
            "title/.style={anchor=north west, inner sep=3mm, font=\\small\\bfseries}",
            "port/.style={draw, circle, fill=white, inner sep=0pt, minimum size=2mm}",
            "verdict/.style={draw, rounded corners=2mm, font=\\footnotesize}",
        ]);
        let services = &tree.diagram.services;
        for (number, service) in services.iter().enumerate() {
            self.service(number, service)?;
        }
        for [from, to] in tree.wires() {
            let [out, into] = [from, to].map(|(service, port)| {
                if is_left(&services[service], &services[service].ports[port]) { 180 } else { 0 }
            });
            let [from, to] = [from, to].map(|(service, port)| format!("(s{service}-{port})"));
            writeln!(self.body, "  \\draw[flow] {from} to[out={out}, in={into}] {to};")?;
        }
        for (link, (text, ink)) in tree.diagram.links.iter().zip(&tree.verdicts) {
            let inks = self.look(None, Some(*ink), false).join(", ");
            let (at, text) = (self.point(link.rect.center()), self.escaped(text));
            writeln!(self.body, "  \\node[verdict, {inks}] at {at} {{{text}}};")?;
        }
        Ok(())
    }

    fn service(&mut self, number: usize, service: &ServiceBox) -> fmt::Result {
        let (rect, name) = (service.rect, format!("s{number}"));
        let inks = self.look(None, Some(Ink::Hue(number)), false).join(", ");
        let [width, height] = [rect.width(), rect.height()].map(millimetres);
        let (at, title) = (self.point(rect.center()), self.escaped(&service.name));
        let size = format!("minimum width={width}, minimum height={height}");
        writeln!(self.body, "  \\node[service, {inks}, {size}] ({name}) at {at} {{}};")?;
        writeln!(self.body, "  \\node[title] at ({name}.north west) {{{title}}};")?;
        for (slot, port) in service.ports.iter().enumerate() {
            let (corner, inward, outward) = if is_left(service, port) {
                ("west", "right", -0.7)
            } else {
                ("east", "left", 0.7)
            };
            let down = Short((rect.y0 - port.at.y) / PIXELS_PER_CM);
            let label = format!("{inward}:{{\\footnotesize {}}}", self.escaped(&port.name));
            writeln!(
                self.body,
                "  \\path ({name}.north {corner}) ++(0, {down}) node[port, label={{{label}}}] ({name}-{slot}) {{}};"
            )?;
            if port.partner.is_none() {
                let way = if port.direction == Port::Input { ", <-" } else { "" };
                let options = format!("flow, densely dashed{way}");
                writeln!(self.body, "  \\draw[{options}] ({name}-{slot}) -- ++({outward}, 0);")?;
            }
        }
        writeln!(self.body)
    }
}

fn is_left(service: &ServiceBox, port: &PortDot) -> bool {
    port.at.x < service.rect.center().x
}
