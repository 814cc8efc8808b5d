//! Bubbles as shapes of a scene.

use foldhash::HashMap;
use kurbo::{BezPath, Line, Point, Rect, Shape as _};
use refinet_core::net::Node;

use super::outline::Plan;
use super::{Abstraction, Region, RegionKind};
use crate::model::{Id, Project};
use crate::scene::{Align, Decor, Drawing, Ink, PLACE_RADIUS, Shape, Stroke, TEXT_SIZE, Text};

const BUBBLE_RADIUS: f64 = PLACE_RADIUS + 19.0;
const GROUP_RADIUS: f64 = 26.0;
/// Between the outline of a region and that of one inside it.
const NESTING: f64 = 14.0;
/// Between a member's name and the outline.
const NAME_MARGIN: f64 = 11.0;
/// A view of a net that is a single column still shows this much.
const NARROWEST_VIEW: f64 = 340.0;

/// Adds the sheet's bubbles to a picture of it, for a caller that draws it only once.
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
    /// A region that is drawn as one shape has no outline.
    pub fn update<'a>(&mut self, regions: impl IntoIterator<Item = &'a Region>, drawing: &Drawing) {
        let mut old = std::mem::take(&mut self.0);
        let mut open: Vec<(&Region, Vec<Node>)> =
            regions.into_iter().map(|it| (it, it.shapes(drawing))).collect();
        open.retain(|(_, shapes)| shapes.len() > 1);
        open.sort_by_key(|(region, _)| region.members.len());
        // How many outlines lie round each node so far, from the inside out.
        let mut depths: HashMap<Node, u8> = HashMap::default();
        for (region, shapes) in open {
            let depth = shapes.iter().filter_map(|it| depths.get(it)).max().copied().unwrap_or(0);
            depths.extend(shapes.iter().map(|it| (*it, (depth + 1).min(3))));
            let plan = plan(region, &shapes, depth, drawing);
            let kept =
                old.remove(&region.id).filter(|it| it.plan == plan && it.title.text == region.name);
            let traced = kept.unwrap_or_else(|| {
                let path = plan.trace();
                Traced { title: title(region, &plan, &path, drawing), plan, path }
            });
            self.0.insert(region.id.clone(), traced);
        }
    }

    /// A group of transitions has only a dashed line. All else is tinted and titled.
    pub fn draw<'a>(
        &self,
        regions: impl IntoIterator<Item = &'a Region>,
        drawing: &Drawing,
        decor: &mut Decor,
    ) {
        let mut titles = Vec::new();
        for region in regions {
            let (ink, is_part) = (region.ink(), region.kind == RegionKind::Part);
            let Some(Traced { path, title, .. }) = self.0.get(&region.id) else {
                let face = region.fold(drawing).filter(|_| !is_part);
                face.into_iter().for_each(|face| _ = decor.node(face.node).tint.get_or_insert(ink));
                continue;
            };
            if region.kind == RegionKind::Group {
                let dashes = Stroke::new(Ink::Muted.tint(70), 1.3).dashed(true);
                decor.under.push(Shape::curve(path.clone(), dashes));
                continue;
            }
            let fill = Some(ink.faded(if is_part { 6 } else { 12 }));
            let stroke = Some(Stroke::new(ink.tint(52), 1.4));
            decor.under.push(Shape::Path { path: path.clone(), fill, stroke });
            titles.push(title.clone().colour(ink).into());
        }
        decor.under.append(&mut titles);
    }

    pub fn path(&self, bubble: &Id) -> Option<&BezPath> {
        self.0.get(bubble).map(|traced| &traced.path)
    }

    pub fn title(&self, bubble: &Id) -> Option<Rect> {
        self.0.get(bubble).map(|traced| traced.title.bounds())
    }

    /// Whether the region's outline holds the point.
    pub fn holds(&self, region: &Region, point: Point) -> bool {
        self.path(&region.id).is_some_and(|path| path.winding(point) % 2 != 0)
    }
}

fn plan(region: &Region, shapes: &[Node], depth: u8, drawing: &Drawing) -> Plan {
    let radius = if region.kind == RegionKind::Group { GROUP_RADIUS } else { BUBBLE_RADIUS };
    let radius = radius + NESTING * f64::from(depth);
    let members = shapes.iter().map(|member| drawing.node(*member));
    // A folded part is wider than a node.
    let cards = members.clone().filter(|node| node.fold.is_some()).flat_map(|node| {
        let (centre, card) = (node.outline.centre(), node.outline.bounds().inset(-PLACE_RADIUS));
        let corners =
            [(card.x0, card.y0), (card.x1, card.y0), (card.x1, card.y1), (card.x0, card.y1)];
        corners.map(|corner| Line::new(centre, corner))
    });
    let named = members.clone().filter(|node| !node.caption.is_empty());
    let arms = named.filter_map(|node| {
        let (centre, name) = (node.outline.centre(), node.caption.rect());
        let far = if name.center().x < centre.x { name.x0 } else { name.x1 };
        let end = Point::new(far, name.center().y);
        let length = centre.distance(end) + NAME_MARGIN - radius.min(BUBBLE_RADIUS);
        (length > 0.0).then(|| Line::new(centre, centre + (end - centre).normalize() * length))
    });
    let mut plan = Plan {
        members: members.map(|node| node.outline).collect(),
        arms: arms.chain(cards).collect(),
        strangers: Vec::new(),
        radius,
    };
    let near = drawing.nodes_in(plan.reach());
    let strangers = near.filter(|it| shapes.binary_search(&it.node).is_err());
    plan.strangers = strangers.map(|node| node.outline).collect();
    plan
}

/// Above the bubble or else below it, on its outer side if nothing is drawn there.
fn title(bubble: &Region, plan: &Plan, path: &BezPath, drawing: &Drawing) -> Text {
    let bounds = path.bounding_box();
    let centres = plan.members.iter().map(|member| member.centre());
    let top = centres.min_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
    let is_left = drawing.bounds().is_some_and(|all| bounds.center().x < all.center().x - 1.0);
    let size = TEXT_SIZE * drawing.lettering.scale();
    let (above, below, beside) =
        (bounds.y0 - 7.5 - size / 2.0, bounds.y1 + 7.5 + size / 2.0, plan.radius + 8.0);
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
    let text = |(at, align)| Text::new(&bubble.name, at).bold().size(size).align(align);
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

impl Abstraction {
    /// For a picture of the refined net that is drawn only once: its bubbles and subprocesses.
    pub fn draw(&self, drawing: &Drawing, decor: &mut Decor) {
        let regions = || self.titled().map(|bubble| &bubble.region);
        let mut outlines = Outlines::default();
        outlines.update(regions(), drawing);
        outlines.draw(regions(), drawing, decor);
        self.mark_added(decor);
    }

    /// The bubbles and the subprocesses, without the groups of transitions.
    pub fn titled(&self) -> impl Iterator<Item = &super::Bubble> {
        self.bubbles.iter().filter(|bubble| bubble.kind != RegionKind::Group)
    }

    /// For the abstract net's picture: each refined node in the colour of its bubble.
    pub fn tint_images(&self, decor: &mut Decor) {
        self.titled().for_each(|bubble| decor.node(bubble.image).tint = Some(bubble.ink()));
    }

    /// For the refined net's picture: the nodes that a partial map adds.
    pub fn mark_added(&self, decor: &mut Decor) {
        for node in &self.added {
            let look = decor.node(*node);
            (look.tint, look.badge) = (Some(Ink::Accent), Some(("+".to_owned(), Ink::Accent)));
        }
    }
}
