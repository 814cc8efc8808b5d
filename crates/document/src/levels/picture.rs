//! Bubbles as shapes of a scene.

use foldhash::{HashMap, HashSet};
use kurbo::{BezPath, Line, Point, Rect, Shape as _};
use refinet_core::net::Node;

use super::abstraction::middle;
use super::outline::Plan;
use super::{Abstraction, Bubble};
use crate::model::{Id, Project, Sheet};
use crate::scene::{Align, Decor, Drawing, Ink, PLACE_RADIUS, Shape, Stroke, Text};

const BUBBLE_RADIUS: f64 = PLACE_RADIUS + 19.0;
const GROUP_RADIUS: f64 = 26.0;
/// Between a member's name and the outline.
const NAME_MARGIN: f64 = 11.0;
/// A view of a net that is a single column still shows this much.
const NARROWEST_VIEW: f64 = 340.0;

/// Adds the sheet's bubbles to a picture of it, expanded, for a caller that draws it only once.
pub fn draw_bubbles(project: &Project, sheet: &Id, drawing: &Drawing, decor: &mut Decor) {
    let has_any = project.net(sheet).is_some_and(|sheet| !sheet.refinement.is_empty());
    if let Some(seen) = has_any.then(|| project.abstraction(sheet)).flatten() {
        seen.draw(drawing, decor);
    }
}

/// The outlines of a sheet's bubbles. Kept from frame to frame, it traces only those that change.
#[derive(Clone, Debug, Default)]
pub struct Outlines(HashMap<Id, Traced>);

#[derive(Clone, Debug)]
struct Traced {
    plan: Plan,
    path: BezPath,
    title: Text,
}

impl Outlines {
    pub fn update(&mut self, bubbles: &[Bubble], drawing: &Drawing) {
        let mut old = std::mem::take(&mut self.0);
        for bubble in bubbles.iter().filter(|bubble| !bubble.members.is_empty()) {
            let plan = plan(bubble, drawing);
            let kept =
                old.remove(&bubble.id).filter(|it| it.plan == plan && it.title.text == bubble.name);
            let traced = kept.unwrap_or_else(|| {
                let path = plan.trace();
                Traced { title: title(bubble, &plan, &path, drawing), plan, path }
            });
            self.0.insert(bubble.id.clone(), traced);
        }
    }

    /// A bubble is tinted and titled; a group of transitions has only a dashed line.
    pub fn draw(&self, bubbles: &[Bubble], decor: &mut Decor) {
        let traced = |is_place: bool| {
            let chosen = bubbles.iter().filter(move |it| it.image.is_place() == is_place);
            chosen.filter_map(|bubble| Some((bubble.ink(), self.0.get(&bubble.id)?)))
        };
        decor.under.extend(traced(true).map(|(ink, it)| Shape::Path {
            path: it.path.clone(),
            fill: Some(ink.faded(12)),
            stroke: Some(Stroke::new(ink.tint(52), 1.4)),
        }));
        let dashes = Stroke::new(Ink::Muted.tint(70), 1.3).dashed(true);
        decor.under.extend(traced(false).map(|(_, it)| Shape::curve(it.path.clone(), dashes)));
        decor.under.extend(traced(true).map(|(ink, it)| it.title.clone().colour(ink).into()));
    }

    pub fn path(&self, bubble: &Id) -> Option<&BezPath> {
        self.0.get(bubble).map(|traced| &traced.path)
    }

    pub fn title(&self, bubble: &Id) -> Option<Rect> {
        self.0.get(bubble).map(|traced| traced.title.bounds())
    }

    /// The first of the bubbles whose outline holds the point.
    pub fn at<'a>(&self, bubbles: &'a [Bubble], point: Point) -> Option<&'a Bubble> {
        bubbles.iter().find(|it| self.path(&it.id).is_some_and(|path| path.winding(point) % 2 != 0))
    }
}

fn plan(bubble: &Bubble, drawing: &Drawing) -> Plan {
    let radius = match (bubble.image.is_place(), bubble.is_collapsed) {
        (true, false) => BUBBLE_RADIUS,
        _ => GROUP_RADIUS,
    };
    let shown = if bubble.is_collapsed { &bubble.members[..1] } else { &bubble.members };
    let members = shown.iter().map(|member| drawing.node(*member));
    let named = members.clone().filter(|node| !node.caption.is_empty());
    let arms = named.filter_map(|node| {
        let (centre, name) = (node.outline.centre(), node.caption.rect());
        let far = if name.center().x < centre.x { name.x0 } else { name.x1 };
        let end = Point::new(far, name.center().y);
        let length = centre.distance(end) + NAME_MARGIN - radius;
        (length > 0.0).then(|| Line::new(centre, centre + (end - centre).normalize() * length))
    });
    let mut plan = Plan {
        members: members.map(|node| node.outline).collect(),
        arms: arms.collect(),
        strangers: Vec::new(),
        radius,
    };
    let near = drawing.nodes_in(plan.reach());
    let strangers = near.filter(|it| bubble.members.binary_search(&it.node).is_err());
    plan.strangers = strangers.map(|node| node.outline).collect();
    plan
}

/// Above the bubble or else below it, on its outer side if nothing is drawn there.
fn title(bubble: &Bubble, plan: &Plan, path: &BezPath, drawing: &Drawing) -> Text {
    let bounds = path.bounding_box();
    let centres = plan.members.iter().map(|member| member.centre());
    let top = centres.min_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
    let is_left = drawing.bounds().is_some_and(|all| bounds.center().x < all.center().x - 1.0);
    let (above, below, beside) = (bounds.y0 - 14.0, bounds.y1 + 14.0, plan.radius + 8.0);
    let mut spots = vec![
        (Point::new(top.x + 13.0, above), Align::Start),
        (Point::new(top.x - 13.0, above), Align::End),
        (Point::new(top.x + beside, top.y - plan.radius / 2.0), Align::Start),
        (Point::new(top.x - beside, top.y - plan.radius / 2.0), Align::End),
        (Point::new(bounds.x1 + 8.0, bounds.center().y), Align::Start),
        (Point::new(bounds.x0 - 8.0, bounds.center().y), Align::End),
        (Point::new(bounds.center().x + 13.0, below), Align::Start),
        (Point::new(bounds.center().x - 13.0, below), Align::End),
    ];
    if is_left {
        spots.chunks_mut(2).for_each(|pair| pair.reverse());
    }
    spots.insert(2, (Point::new(bounds.center().x, above), Align::Middle));
    let text = |(at, align)| Text::new(&bubble.name, at).bold().align(align);
    let texts: Vec<Text> = spots.into_iter().map(text).collect();
    // Further out, a view that fits the net would cut the title off.
    let all = drawing.bounds().unwrap_or(bounds);
    let in_view = all.inflate(((NARROWEST_VIEW - all.width()) / 2.0).max(36.0), 48.0);
    let crowding = |text: &Text| {
        let room = text.bounds().inflate(2.0, 0.0);
        let columns = (room.width() / 10.0).clamp(1.0, 30.0) as usize;
        let points = (0..=columns).flat_map(|column| {
            let x = room.x0 + room.width() * column as f64 / columns as f64;
            [Point::new(x, room.y0 + 3.0), Point::new(x, room.y1 - 3.0)]
        });
        let is_taken =
            |point: Point| drawing.hit(point, 5.0).is_some() || path.winding(point) % 2 != 0;
        points.filter(|point| !in_view.contains(*point) || is_taken(*point)).count()
    };
    let free = texts.iter().find(|text| crowding(text) == 0);
    free.or_else(|| texts.iter().min_by_key(|text| crowding(text))).unwrap_or(&texts[0]).clone()
}

impl Bubble {
    pub fn ink(&self) -> Ink {
        Ink::Hue(self.hue)
    }
}

impl Abstraction {
    /// For a picture of the refined net that is drawn only once: its bubbles, all expanded.
    pub fn draw(&self, drawing: &Drawing, decor: &mut Decor) {
        let bubbles = self.bubbles.iter().filter(|bubble| bubble.image.is_place());
        let bubbles: Vec<Bubble> =
            bubbles.map(|it| Bubble { is_collapsed: false, ..it.clone() }).collect();
        let mut outlines = Outlines::default();
        outlines.update(&bubbles, drawing);
        outlines.draw(&bubbles, decor);
        self.mark_added(decor);
    }

    /// For the abstract net's picture: each refined place in the colour of its bubble.
    pub fn tint_images(&self, decor: &mut Decor) {
        for bubble in self.bubbles.iter().filter(|bubble| bubble.image.is_place()) {
            decor.node(bubble.image).tint = Some(bubble.ink());
        }
    }

    /// For the refined net's picture: the nodes that a partial map adds.
    pub fn mark_added(&self, decor: &mut Decor) {
        for node in &self.added {
            let look = decor.node(*node);
            (look.tint, look.badge) = (Some(Ink::Accent), Some(("+".to_owned(), Ink::Accent)));
        }
    }

    /// The refined sheet with the members of each collapsed bubble on one spot, nameless and without
    /// the arcs between them, or `None` if none is collapsed. It has the same nodes in the same order.
    pub fn folded(&self, sheet: &Sheet) -> Option<Sheet> {
        let mut collapsed = self.bubbles.iter().filter(|bubble| bubble.is_collapsed).peekable();
        collapsed.peek()?;
        let (mut folded, mut home) = (sheet.clone(), HashMap::default());
        for bubble in collapsed {
            let members: Vec<Id> = bubble.members.iter().map(|it| self.id(*it)).collect();
            let centre = middle(members.iter().filter_map(|member| sheet.position(member)));
            for member in &members {
                folded.set_position(member, centre);
                folded.places.get_mut(member).into_iter().for_each(|place| place.name.clear());
                folded.transitions.get_mut(member).into_iter().for_each(|it| it.name.clear());
                home.insert(member.clone(), members[0].clone());
            }
        }
        let mut drawn = HashSet::default();
        folded.arcs = (sheet.arcs.iter())
            .filter_map(|(id, arc)| {
                let mut arc = arc.clone();
                for end in [&mut arc.from, &mut arc.to] {
                    let Some(first) = home.get(end) else { continue };
                    (*end, arc.bends) = (first.clone(), Vec::new());
                }
                let is_between_kinds = sheet.kind(&arc.from) != sheet.kind(&arc.to);
                let is_new = drawn.insert((arc.from.clone(), arc.to.clone(), arc.style));
                (is_between_kinds && is_new).then(|| (id.clone(), arc))
            })
            .collect();
        Some(folded)
    }

    /// The id of a node of the refined net.
    pub fn id(&self, node: Node) -> Id {
        self.refined.id(node).into()
    }
}
