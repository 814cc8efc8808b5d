//! A service tree as boxes and wires, with the root on the left.

use foldhash::HashMap;
use kurbo::{BezPath, Point, Rect, Vec2};
use refinet_core::net::Port;

use crate::model::{Id, Project, Sheet};
use crate::scene::{Align, Ink, Scene, Shape, Stroke, Text, text_size};

const HEADING: f64 = 34.0;
const LINE: f64 = 22.0;
const PORT_TEXT: f64 = 12.0;
const GAP: Vec2 = Vec2::new(130.0, 22.0);
const DOT: f64 = 6.0;
const SIGN: Vec2 = Vec2::new(46.0, 22.0);

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PortDot {
    pub service: Id,
    pub place: Id,
    pub name: String,
    pub direction: Port,
    pub at: Point,
    /// The position of the service at the channel's other end.
    pub partner: Option<usize>,
    is_left: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ServiceBox {
    pub id: Id,
    pub name: String,
    pub rect: Rect,
    pub ports: Vec<PortDot>,
    /// Its position among the tree's parts; an open net that could join the tree has none.
    pub(crate) part: Option<usize>,
    parent: Option<usize>,
}

/// Where the verdict on a link stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkSign {
    pub parent: Id,
    pub child: Id,
    pub rect: Rect,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TreeDiagram {
    pub services: Vec<ServiceBox>,
    pub links: Vec<LinkSign>,
}

impl TreeDiagram {
    /// It needs no composition to exist, so that a tree that cannot be built can be mended.
    pub fn new(project: &Project, tree: &Sheet) -> Self {
        let parts = tree.composition.parts();
        let members =
            parts.iter().enumerate().filter_map(|(at, id)| Some(boxed(project.net(id)?, Some(at))));
        let others =
            project.nets.iter().filter(|it| !parts.contains(&it.id) && it.composition.by.is_none());
        let spare = others.map(|sheet| boxed(sheet, None)).filter(|it| !it.ports.is_empty());
        let mut diagram = Self { services: members.chain(spare).collect(), links: Vec::new() };
        diagram.find_partners();
        let order = diagram.find_parents();
        diagram.place(&order);
        diagram
    }

    pub fn ports(&self) -> impl Iterator<Item = &PortDot> {
        self.services.iter().flat_map(|service| &service.ports)
    }

    /// The port whose dot, or whose name, is at the point.
    pub fn port_at(&self, point: Point) -> Option<&PortDot> {
        let is_near = |port: &&PortDot| {
            let inward = (point.x - port.at.x) * if port.is_left { 1.0 } else { -1.0 };
            (point.y - port.at.y).abs() <= LINE / 2.0 && (-14.0..48.0).contains(&inward)
        };
        self.ports().find(is_near)
    }

    pub fn service_at(&self, point: Point) -> Option<&ServiceBox> {
        self.services.iter().find(|service| service.rect.contains(point))
    }

    pub fn link_at(&self, point: Point) -> Option<&LinkSign> {
        self.links.iter().find(|link| link.rect.inflate(4.0, 4.0).contains(point))
    }

    fn find_partners(&mut self) {
        let mut owners: HashMap<(String, Port), usize> = HashMap::default();
        for (index, service) in self.services.iter().enumerate().filter(|it| it.1.part.is_some()) {
            owners.extend(
                service.ports.iter().map(|port| ((port.name.clone(), port.direction), index)),
            );
        }
        for (index, service) in
            self.services.iter_mut().enumerate().filter(|it| it.1.part.is_some())
        {
            for port in &mut service.ports {
                let wanted = if port.direction == Port::Input { Port::Output } else { Port::Input };
                port.partner =
                    owners.get(&(port.name.clone(), wanted)).copied().filter(|it| *it != index);
            }
        }
    }

    /// Returns the services with each before its children.
    fn find_parents(&mut self) -> Vec<usize> {
        let (mut order, mut is_met) = (Vec::new(), vec![false; self.services.len()]);
        for root in 0..self.services.len() {
            let mut open =
                Vec::from_iter((!std::mem::replace(&mut is_met[root], true)).then_some(root));
            while let Some(parent) = open.pop() {
                order.push(parent);
                let mut children: Vec<_> =
                    self.services[parent].ports.iter().filter_map(|it| it.partner).collect();
                children.retain(|child| !std::mem::replace(&mut is_met[*child], true));
                children.sort_unstable_by(|a, b| b.cmp(a));
                children.iter().for_each(|child| self.services[*child].parent = Some(parent));
                open.extend(children);
            }
        }
        order
    }

    fn place(&mut self, order: &[usize]) {
        // How far down each column is filled.
        let mut floors: Vec<f64> = Vec::new();
        let mut columns = vec![0; self.services.len()];
        self.services.iter_mut().for_each(ServiceBox::sort_ports);
        let width = self.services.iter().map(ServiceBox::width).fold(130.0, f64::max);
        for &index in order {
            let parent = self.services[index].parent;
            // What is not wired to the root waits beside it, where a short drag reaches it.
            let column = parent.map_or(usize::from(index > 0), |parent| columns[parent] + 1);
            floors.resize(floors.len().max(column + 1), 0.0);
            let top =
                parent.map_or(0.0, |parent| self.services[parent].rect.y0).max(floors[column]);
            self.services[index].settle(Point::new(column as f64 * (width + GAP.x), top), width);
            (columns[index], floors[column]) = (column, self.services[index].rect.y1 + GAP.y);
        }
        for (index, child) in self.services.iter().enumerate() {
            let Some(parent) = child.parent.map(|parent| &self.services[parent]) else { continue };
            let near = parent.ports.iter().filter(|port| port.partner == Some(index));
            let ends: Vec<Point> = near
                .chain(child.ports.iter().filter(|it| it.partner == child.parent))
                .map(|it| it.at)
                .collect();
            let centre = ends.iter().map(|it| it.to_vec2()).sum::<Vec2>() / ends.len() as f64;
            let rect = Rect::from_center_size(centre.to_point(), SIGN.to_size());
            self.links.push(LinkSign { parent: parent.id.clone(), child: child.id.clone(), rect });
        }
    }

    /// `verdict` gives each link's text and ink; `open` is the service to set off.
    pub fn scene(&self, open: &Id, verdict: impl Fn(&LinkSign) -> (&'static str, Ink)) -> Scene {
        let mut scene = Scene::default();
        for port in self.ports().filter(|port| port.direction == Port::Output) {
            let mut others = port.partner.into_iter().flat_map(|at| &self.services[at].ports);
            if let Some(other) =
                others.find(|it| it.name == port.name && it.direction == Port::Input)
            {
                scene.push(port.wire_to(other.at, other.is_left, Ink::Arc));
            }
        }
        self.services.iter().for_each(|service| service.draw(service.id == *open, &mut scene));
        for link in &self.links {
            let (text, ink) = verdict(link);
            let (fill, stroke) = (Some(ink.tint(14)), Some(Stroke::new(ink, 1.2)));
            scene.push(Shape::Rect { rect: link.rect, corner: SIGN.y / 2.0, fill, stroke });
            scene.push(Text::new(text, link.rect.center()).size(PORT_TEXT).bold().colour(ink));
        }
        scene
    }
}

fn boxed(sheet: &Sheet, part: Option<usize>) -> ServiceBox {
    let steps = sheet.transitions.values().map(|transition| transition.at.x);
    let middle = steps.sum::<f64>() / sheet.transitions.len().max(1) as f64;
    let ports = sheet.places.iter().filter_map(|(id, place)| {
        let (service, name) =
            (sheet.id.clone(), refinet_core::words::composed(sheet.title(id)).into_owned());
        let direction = place.port?;
        Some(PortDot {
            service,
            place: id.clone(),
            name,
            direction,
            at: place.at,
            partner: None,
            is_left: place.at.x < middle,
        })
    });
    let (id, name) = (sheet.id.clone(), sheet.name.clone());
    ServiceBox { id, name, rect: Rect::ZERO, ports: ports.collect(), part, parent: None }
}

impl ServiceBox {
    /// Those that face the parent go on the left, and a child's loose port stays on the side that
    /// it is drawn on. Both ends of a link list its channels by name, so its wires do not cross.
    fn sort_ports(&mut self) {
        for port in &mut self.ports {
            port.is_left = match (port.partner, self.parent) {
                (Some(_), _) => port.partner == self.parent,
                (None, Some(_)) => port.is_left,
                (None, None) => self.part != Some(0),
            };
        }
        self.ports
            .sort_by_cached_key(|port| (port.partner.unwrap_or(usize::MAX), port.name.clone()));
    }

    fn width(&self) -> f64 {
        let widest = |is_left| {
            let side = self.ports.iter().filter(|port| port.is_left == is_left);
            side.map(|port| text_size(&port.name, PORT_TEXT).width).fold(0.0, f64::max)
        };
        (widest(true) + widest(false) + 48.0).max(text_size(&self.name, 14.0).width + 70.0)
    }

    fn settle(&mut self, corner: Point, width: f64) {
        let mut lines = [0.0_f64; 2];
        for port in &mut self.ports {
            let line = &mut lines[usize::from(port.is_left)];
            port.at = corner
                + Vec2::new(if port.is_left { 0.0 } else { width }, HEADING + (*line + 0.5) * LINE);
            *line += 1.0;
        }
        self.rect =
            Rect::from_origin_size(corner, (width, HEADING + lines[0].max(lines[1]) * LINE + 8.0));
    }

    fn draw(&self, is_open: bool, scene: &mut Scene) {
        let ink = self.part.map_or(Ink::Muted, Ink::Hue);
        let stroke = if is_open { Stroke::new(ink, 2.2) } else { Stroke::new(ink.tint(55), 1.2) };
        let (fill, stroke) = (Some(ink.tint(9)), Some(stroke.dashed(self.part.is_none())));
        scene.push(Shape::Rect { rect: self.rect, corner: 10.0, fill, stroke });
        let heading = self.rect.origin() + Vec2::new(14.0, HEADING / 2.0 + 1.0);
        scene.push(Text::new(&self.name, heading).align(Align::Start).bold().colour(ink));
        let role = match self.part {
            Some(0) => "root",
            None => "spare",
            Some(_) => "",
        };
        let corner = Point::new(self.rect.x1 - 12.0, heading.y);
        scene.push(Text::new(role, corner).align(Align::End).size(11.0).colour(Ink::Muted));
        self.ports.iter().for_each(|port| port.draw(ink, scene));
    }
}

impl PortDot {
    /// A curve that leaves the port's side of its box, and arrives from the left or the right.
    pub fn wire_to(&self, to: Point, arrives_from_left: bool, ink: Ink) -> Shape {
        let reach = |is_left| Vec2::new(if is_left { -0.5 } else { 0.5 } * GAP.x, 0.0);
        let mut path = BezPath::new();
        path.move_to(self.at);
        path.curve_to(self.at + reach(self.is_left), to + reach(arrives_from_left), to);
        Shape::curve(path, Stroke::new(ink, 1.5))
    }

    /// An arrowhead in the direction of the messages, hollow while the port has no partner.
    fn draw(&self, ink: Ink, scene: &mut Scene) {
        let inward = if self.is_left { 1.0 } else { -1.0 };
        let onward = if self.direction == Port::Input { inward } else { -inward };
        let mut path = BezPath::new();
        path.move_to(self.at + Vec2::new(DOT * onward, 0.0));
        [DOT, -DOT]
            .into_iter()
            .for_each(|y| path.line_to(self.at + Vec2::new(-0.8 * DOT * onward, y)));
        path.close_path();
        let fill = Some(if self.partner.is_some() { ink.into() } else { Ink::Surface.into() });
        scene.push(Shape::Path { path, fill, stroke: Some(Stroke::new(ink, 1.3)) });
        let align = if self.is_left { Align::Start } else { Align::End };
        scene.push(
            Text::new(&self.name, self.at + Vec2::new(14.0 * inward, 0.0))
                .align(align)
                .size(PORT_TEXT),
        );
    }
}
