//! Names from afar. As on a street map they keep their size on the screen, and where they would
//! collide the less important give way.

use kurbo::{ParamCurve, Point, Rect, Size, Vec2};

use super::drawing::Part;
use super::{
    Caption, Decor, Detail, Drawing, DrawnNode, Ink, Outline, Scene, Shape, TEXT_SIZE, Text,
};

/// The least size of a name on the screen.
const READABLE: f64 = 10.5;
/// On the screen.
const CELL: f64 = 3.0;
/// Further out, nodes are dust that a name may cover.
const DUST: f64 = 0.1;
/// On the screen. A folded part that is narrower has its name beside it.
const NARROWEST_CARD: f64 = 44.0;
const MOST_TRIED: usize = 900;
/// With more arcs in view, names do not look for a spot between them.
const MOST_ARCS: usize = 1500;

/// The first is the last to give way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Importance {
    Selected,
    Lit,
    Folded,
    End,
    Step,
    Place,
    Silent,
}

impl Drawing {
    /// What shows in the area at this zoom, with as many names as can be read.
    pub fn scene_at(&self, area: Rect, zoom: f64, detail: Detail, decor: &Decor) -> Scene {
        let scale = READABLE / TEXT_SIZE / zoom;
        if scale <= 1.0 {
            return self.scene_in(Some(area), detail, decor);
        }
        let parts = self.parts_near(Some(area));
        let mut scene = self.scene_of(&parts, detail, decor, Some(scale));
        let mut map = Map::new(area, zoom, scale);
        let mut named = Vec::new();
        let has_few_arcs =
            parts.iter().filter(|it| matches!(it, Part::Arc(_))).count() <= MOST_ARCS;
        for part in &parts {
            match *part {
                Part::Arc(at) if has_few_arcs => map.pass(self.arcs()[at].route.pieces()),
                Part::Node(at) => {
                    let node = &self.nodes()[at];
                    if zoom >= DUST {
                        map.fill(node.outline.bounds(), Use::Node);
                    }
                    named.extend(self.importance(node, decor).map(|rank| (rank, at)));
                }
                _ => {}
            }
        }
        if named.len() > MOST_TRIED {
            // Scattered, so that the names that are tried do not all lie in one corner.
            named.select_nth_unstable_by_key(MOST_TRIED, |(rank, at)| (*rank, at.reverse_bits()));
            named.truncate(MOST_TRIED);
        }
        named.sort_unstable();
        let (first, others) = named.split_at(named.partition_point(|it| it.0 <= Importance::Lit));
        first.iter().for_each(|(rank, at)| map.name(&self.nodes()[*at], *rank));
        let titles = scene.shapes.extract_if(..decor.under.len(), |it| is_title(it));
        titles.for_each(|title| map.title(title));
        others.iter().for_each(|(rank, at)| map.name(&self.nodes()[*at], *rank));
        for part in parts.iter().filter(|_| has_few_arcs) {
            if let Part::ArcCaption(at) = *part
                && !decor.arc_look(self.arcs()[at].from, self.arcs()[at].to).hidden
            {
                map.inscription(&self.arcs()[at].caption, self.arcs()[at].route.along(0.5).0);
            }
        }
        scene.shapes.append(&mut map.shapes);
        scene
    }

    fn importance(&self, node: &DrawnNode, decor: &Decor) -> Option<Importance> {
        let look = self.look_of(node, decor);
        let rank = match () {
            () if look.is_wanted => Importance::Selected,
            () if look.glow.is_some() || look.outline == Some(Ink::Bad) => Importance::Lit,
            () if node.fold.is_some() => Importance::Folded,
            () if node.is_silent || look.faded => Importance::Silent,
            () if node.is_final || decor.tokens(node.node, node.tokens) > 0 => Importance::End,
            () if node.node.is_place() => Importance::Place,
            () => Importance::Step,
        };
        (!look.hidden && !node.caption.is_empty()).then_some(rank)
    }
}

fn is_title(shape: &Shape) -> bool {
    matches!(shape, Shape::Text(text) if text.bold)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Free,
    Arc,
    Node,
    Name,
}

/// What each cell of the view is used for.
struct Map {
    area: Rect,
    /// Of a cell, and of a pixel, in the scene's units.
    cell: f64,
    pixel: f64,
    /// By how much text is enlarged.
    scale: f64,
    columns: usize,
    cells: Vec<Use>,
    shapes: Vec<Shape>,
}

impl Map {
    fn new(area: Rect, zoom: f64, scale: f64) -> Self {
        let cell = CELL / zoom;
        // Cells lie still in the scene, so that names do not flicker while it is panned.
        let area = area.scale_from_origin(1.0 / cell).expand().scale_from_origin(cell);
        let [columns, rows] = [area.width(), area.height()].map(|it| (it / cell) as usize + 1);
        let cells = vec![Use::Free; columns * rows];
        Self { area, cell, pixel: 1.0 / zoom, scale, columns, cells, shapes: Vec::new() }
    }

    fn rows(&self, rect: Rect) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let rect =
            (rect - self.area.origin().to_vec2()).scale_from_origin(1.0 / self.cell).expand();
        let (columns, rows) = (self.columns, self.cells.len() / self.columns);
        let [left, right] = [rect.x0, rect.x1].map(|it| (it as usize).min(columns));
        let [top, bottom] = [rect.y0, rect.y1].map(|it| (it as usize).min(rows));
        (top..bottom).map(move |row| row * columns + left..row * columns + right)
    }

    fn fill(&mut self, rect: Rect, usage: Use) {
        for row in self.rows(rect) {
            self.cells[row].iter_mut().for_each(|cell| *cell = usage.max(*cell));
        }
    }

    fn pass(&mut self, pieces: impl Iterator<Item = kurbo::Line>) {
        for piece in pieces {
            let count = (piece.length() / self.cell / 2.0).clamp(1.0, 300.0) as u32;
            for at in (0..=count).map(|it| piece.eval(f64::from(it) / f64::from(count))) {
                self.fill(Rect::from_center_size(at, (self.pixel, self.pixel)), Use::Arc);
            }
        }
    }

    /// The most important use of any cell there. What would be cut off counts as on a node.
    fn usage(&self, rect: Rect) -> Use {
        let used = self.rows(rect).filter_map(|row| self.cells[row].iter().max().copied()).max();
        let cut_off = if self.area.contains_rect(rect) { Use::Free } else { Use::Node };
        used.unwrap_or(Use::Free).max(cut_off)
    }

    /// The best of the spots, if it is used for no more than `most`.
    fn take(&mut self, centres: &[Point], size: Size, most: Use) -> Option<Point> {
        let spots = centres.iter().map(|at| Rect::from_center_size(*at, size));
        let (usage, rect) = spots.map(|it| (self.usage(it), it)).min_by_key(|it| it.0)?;
        (usage <= most).then_some(())?;
        let air = if self.pixel > 1.0 / DUST { 14.0 } else { 1.5 } * self.pixel;
        self.fill(rect.inflate(2.0 * air, air / 2.0), Use::Name);
        if usage > Use::Free || self.pixel > 1.0 / DUST {
            let (rect, corner) = (rect.inflate(2.0 * self.pixel, 0.0), 3.0 * self.pixel);
            self.shapes.push(Shape::Rect {
                rect,
                corner,
                fill: Some(Ink::Paper.faded(85)),
                stroke: None,
            });
        }
        Some(rect.center())
    }

    fn name(&mut self, node: &DrawnNode, rank: Importance) {
        let name = node.caption.brief(self.scale);
        let (body, size) = (node.outline.bounds(), name.rect().size());
        let room = body.inflate(-3.0 * self.pixel, 0.0).size();
        if body.contains(node.caption.rect().center())
            && room.width > size.width.min(NARROWEST_CARD * self.pixel)
        {
            return name.within(room).at(body.center(), body.center()).draw(&mut self.shapes);
        }
        if let Some(fold) = node.fold.as_ref().filter(|_| matches!(node.outline, Outline::Box(_))) {
            self.count(fold.members.len(), body);
        }
        let gap = self.cell + self.pixel;
        let reach = (body.size() + size).to_vec2() / 2.0 + Vec2::new(gap, gap);
        let own = node.caption.rect().center() - body.center();
        let side = |it: f64| if it.abs() < 4.0 { 0.0 } else { it.signum() };
        let sides = [(side(own.x), side(own.y)), (0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)];
        let corners = [(0.8, 1.0), (-0.8, 1.0), (0.8, -1.0), (-0.8, -1.0)];
        let spot = |(x, y): (f64, f64)| body.center() + Vec2::new(x * reach.x, y * reach.y);
        let spots: Vec<Point> = sides.into_iter().chain(corners).map(spot).collect();
        let most = if rank <= Importance::Folded { Use::Node } else { Use::Arc };
        if let Some(centre) = self.take(&spots, size, most) {
            name.at(centre, body.center()).draw(&mut self.shapes);
        }
    }

    /// A folded part that is too narrow for its name shows its size, and so is told from a step.
    fn count(&mut self, nodes: usize, body: Rect) {
        let size = TEXT_SIZE * self.scale;
        let text =
            Text { size, colour: Ink::Muted.into(), ..Text::new(nodes.to_string(), body.center()) };
        if body.contains_rect(text.bounds()) {
            self.shapes.push(text.into());
        }
    }

    fn title(&mut self, shape: Shape) {
        let Shape::Text(text) = shape else { return };
        let text = Text { size: text.size * self.scale, ..text };
        let (rect, up) = (text.bounds(), Vec2::new(0.0, -0.5 * text.size));
        let spots = [0.0, 1.0, 2.0, -1.0].map(|times| rect.center() + up * times);
        if let Some(centre) = self.take(&spots, rect.size(), Use::Node) {
            self.shapes.push(Text { at: text.at + (centre - rect.center()), ..text }.into());
        }
    }

    fn inscription(&mut self, caption: &Caption, arc: Point) {
        let text = caption.brief(self.scale);
        let away = (caption.rect().center() - arc) * self.scale;
        if let Some(centre) = self.take(&[arc + away, arc - away], text.rect().size(), Use::Arc) {
            text.at(centre, centre).draw(&mut self.shapes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Sheet;

    #[test]
    fn a_place_with_many_tokens_never_looks_empty() {
        let sheet = Sheet::from_net("", &"t: a > ; init a*20000".parse().unwrap());
        let drawing = Drawing::new(&sheet);
        for zoom in [0.21, 0.3, 0.41, 0.6, 1.0] {
            let area = Rect::new(-200.0, -200.0, 200.0, 200.0);
            let scene = drawing.scene_at(area, zoom, Detail::Full, &Decor::default());
            let shows_tokens = |shape: &Shape| match shape {
                Shape::Text(text) => text.text == "20000" && text.size * zoom >= 4.0,
                Shape::Circle { fill, .. } => *fill == Some(Ink::Text.into()),
                _ => false,
            };
            assert!(scene.shapes.iter().any(shows_tokens), "at {zoom}");
        }
    }

    #[test]
    fn far_names_are_readable_and_apart_and_a_lit_one_never_gives_way() {
        let step = |n| format!("step{n}: place{n} > place{};", n + 1);
        let mut sheet =
            Sheet::from_net("", &(0..60).map(step).collect::<String>().parse().unwrap());
        crate::layout::lay_out(&mut sheet, &Default::default(), &Default::default()).unwrap();
        let drawing = Drawing::new(&sheet);
        let mut decor = Decor::default();
        decor.light([drawing.find(&"place33".into()).unwrap().node], Ink::Bad);
        for zoom in [0.03, 0.15, 0.3, 0.6] {
            let area = drawing.bounds().unwrap().inflate(80.0 / zoom, 80.0 / zoom);
            let scene = drawing.scene_at(area, zoom, Detail::NoText, &decor);
            let names = scene.shapes.iter().filter_map(|shape| match shape {
                Shape::Text(text) => Some(text),
                _ => None,
            });
            let names: Vec<&Text> = names.collect();
            assert!(names.iter().any(|it| it.text == "place33"), "at {zoom}");
            assert!(zoom < 0.3 || names.len() > 30, "{} at {zoom}", names.len());
            for (at, name) in names.iter().enumerate() {
                assert!(name.size * zoom >= READABLE - 1e-9);
                assert!(names[..at].iter().all(|it| !it.bounds().overlaps(name.bounds())));
            }
        }
    }
}
