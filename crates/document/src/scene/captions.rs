//! The text beside nodes and arcs: what it says, and where it keeps clear of the rest.

use kurbo::{Line, Point, Rect, Size, Vec2};
use refinet_core::net::Port;
use refinet_core::words::counted;

use super::text::{LINE_HEIGHT, wrapped};
use super::{Align, Ink, Outline, Route, Shape, TEXT_SIZE, Text, text_size};
use crate::model::{Arc, ArcStyle, Id, Label, Lettering, Part, Place, Sheet, Transition};

const DETAIL_SIZE: f64 = 11.5;
const GAP: f64 = 6.0;
const MOST_LINES: usize = 12;
const MOST_LETTERS: usize = 160;
/// A name that is wider is wrapped.
const WIDEST_NAME: f64 = 150.0;

/// A block of text: a name, then details in smaller type.
#[derive(Clone, Debug, PartialEq)]
pub struct Caption {
    lines: Vec<(String, f64, Ink)>,
    /// Its top left corner.
    origin: Point,
    size: Size,
    align: Align,
    lettering: Lettering,
}

/// The room that a node's caption takes; zero if it has none.
pub(crate) fn caption_size(sheet: &Sheet, node: &Id) -> Size {
    let of_place = sheet.places.get(node).map(|place| Caption::of_place(sheet, place));
    let caption = of_place
        .or_else(|| Some(Caption::of_transition(sheet, node, sheet.transitions.get(node)?)));
    caption.map_or(Size::ZERO, |caption| caption.size)
}

impl Caption {
    pub(super) fn new() -> Self {
        Self::in_type(Lettering::Usual)
    }

    fn in_type(lettering: Lettering) -> Self {
        Self {
            lines: Vec::new(),
            origin: Point::ZERO,
            size: Size::ZERO,
            align: Align::Middle,
            lettering,
        }
    }

    pub(super) fn of_place(sheet: &Sheet, place: &Place) -> Self {
        let mut caption = Self::in_type(sheet.lettering);
        caption.name(&place.name, Ink::Text);
        match place.port {
            Some(Port::Input) => caption.detail("input"),
            Some(Port::Output) => caption.detail("output"),
            None => {}
        }
        if let Some(capacity) = place.capacity {
            caption.detail(&format!("capacity {capacity}"));
        }
        if sheet.declares_final && place.final_tokens > 1 {
            caption.detail(&format!("final: {}", place.final_tokens));
        }
        if sheet.is_coloured() {
            caption.detail(&place.colour_set);
            caption.add(&place.coloured_tokens, DETAIL_SIZE, Ink::Good);
        }
        caption
    }

    pub(super) fn of_fold(sheet: &Sheet, part: &Part) -> Self {
        let mut caption = Self::in_type(sheet.lettering);
        caption.name(&part.name, Ink::Text);
        caption.shorten(3);
        caption.detail(&counted(part.nodes.len(), "node"));
        caption
    }

    /// One that has no name and was not made silent on purpose shows its id.
    pub(super) fn of_transition(sheet: &Sheet, id: &Id, transition: &Transition) -> Self {
        let mut caption = Self::in_type(sheet.lettering);
        caption.name(&transition.name, Ink::Text);
        if transition.name.is_empty() && transition.label == Label::Name {
            caption.name(id.as_str(), Ink::Muted);
        }
        if let Label::Action(action) = &transition.label {
            caption.add(action, DETAIL_SIZE, Ink::Accent);
        }
        match transition.guard.trim() {
            guard if guard.is_empty() || !sheet.is_coloured() => {}
            guard if guard.starts_with('[') => caption.detail(guard),
            guard => caption.detail(&format!("[{guard}]")),
        }
        if sheet.is_coloured() && !transition.priority.trim().is_empty() {
            caption.detail(&format!("priority {}", transition.priority.trim()));
        }
        caption
    }

    pub(super) fn of_arc(sheet: &Sheet, arc: &Arc) -> Self {
        let mut caption = Self::in_type(sheet.lettering);
        if sheet.is_coloured() && !arc.expression.is_empty() {
            let times = if arc.weight > 1 { format!("{} × ", arc.weight) } else { String::new() };
            caption.add(&format!("{times}{}", arc.expression.trim()), DETAIL_SIZE, Ink::Arc);
        } else if arc.weight != 1 && arc.style != ArcStyle::Reset {
            caption.add(&arc.weight.to_string(), 12.0, Ink::Text);
        }
        caption
    }

    /// A note is shown whole.
    pub(super) fn of_note(text: &str, top_left: Point) -> Self {
        let lines = text.lines().map(|line| (line.to_owned(), TEXT_SIZE, Ink::Text)).collect();
        let size = text_size(text, TEXT_SIZE).max(Size::new(TEXT_SIZE, TEXT_SIZE * LINE_HEIGHT));
        Self { lines, origin: top_left, size, align: Align::Start, ..Self::new() }
    }

    fn name(&mut self, name: &str, ink: Ink) {
        // Larger type is for where room is short, so it is wrapped sooner, but between words.
        let words = name.split_whitespace().filter(|_| self.lettering != Lettering::Usual);
        let longest = words.map(|word| text_size(word, TEXT_SIZE).width + 1.0).fold(0.0, f64::max);
        let widest = (WIDEST_NAME / self.lettering.scale().powf(1.3)).max(longest.min(WIDEST_NAME));
        self.add(&wrapped(name.trim(), TEXT_SIZE, widest), TEXT_SIZE, ink);
    }

    fn shorten(&mut self, most: usize) {
        if self.lines.len() > most {
            self.lines.truncate(most);
            self.lines[most - 1].0.push('…');
        }
        self.measure();
    }

    fn measure(&mut self) {
        let sizes = self.lines.iter().map(|(line, size, _)| (text_size(line, *size).width, size));
        self.size = sizes.fold(Size::ZERO, |all, (width, size)| {
            Size::new(all.width.max(width), all.height + size * LINE_HEIGHT)
        });
    }

    /// The first two lines of the name, without the details, and enlarged.
    pub(super) fn brief(&self, scale: f64) -> Self {
        let first = self.lines.first().map(|(_, size, ink)| (*size, *ink));
        let name = self.lines.iter().take_while(|(_, size, ink)| Some((*size, *ink)) == first);
        let lines = name.map(|(line, _, ink)| (line.clone(), TEXT_SIZE * scale, *ink)).collect();
        let mut brief = Self { lines, ..Self::new() };
        brief.shorten(2);
        brief
    }

    /// Cut short to fit.
    pub(super) fn within(mut self, room: Size) -> Self {
        if self.size.height > room.height {
            self.lines.truncate(2);
            let rest = self.lines.split_off(1.min(self.lines.len()));
            self.lines
                .iter_mut()
                .zip(rest)
                .for_each(|(line, rest)| line.0 += &format!(" {}", rest.0));
        }
        for (line, size, _) in &mut self.lines {
            while text_size(line, *size).width > room.width && line.chars().nth(2).is_some() {
                line.truncate(line.trim_end_matches('…').len());
                line.pop();
                *line = format!("{}…", line.trim_end());
            }
        }
        self.measure();
        self
    }

    pub(super) fn at(mut self, centre: Point, owner: Point) -> Self {
        self.put(centre, owner);
        self
    }

    fn detail(&mut self, text: &str) {
        self.add(text, DETAIL_SIZE, Ink::Muted);
    }

    fn add(&mut self, text: &str, size: f64, ink: Ink) {
        let size = if self.lettering == Lettering::Usual {
            size
        } else {
            TEXT_SIZE * self.lettering.scale()
        };
        for (index, line) in text.trim().lines().enumerate().take(MOST_LINES + 1) {
            let line = match line.char_indices().nth(MOST_LETTERS) {
                _ if index == MOST_LINES => "…".to_owned(),
                Some((end, _)) => format!("{}…", &line[..end]),
                None => line.to_owned(),
            };
            let width = text_size(&line, size).width.max(self.size.width);
            self.size = Size::new(width, self.size.height + size * LINE_HEIGHT);
            self.lines.push((line, size, ink));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn rect(&self) -> Rect {
        Rect::from_origin_size(self.origin, self.size)
    }

    /// All that it can come to cover or be crowded by, beside a node with these bounds.
    pub(super) fn area_beside(&self, node: Rect) -> Rect {
        node.inflate(self.size.width + 2.0 * GAP, self.size.height + GAP)
    }

    /// The same along an arc.
    pub(super) fn area_along(&self, arc: Rect) -> Rect {
        let Size { width, height } = self.size;
        arc.inflate(width + height / 2.0 + 2.0 * GAP, height + width / 2.0 + GAP)
    }

    /// Its lines, each at its position.
    pub fn texts(&self) -> impl Iterator<Item = Text> + '_ {
        let rect = self.rect();
        let x = match self.align {
            Align::Start => rect.x0,
            Align::Middle => rect.center().x,
            Align::End => rect.x1,
        };
        self.lines.iter().scan(rect.y0, move |top, (line, size, ink)| {
            let middle = *top + size * LINE_HEIGHT / 2.0;
            *top += size * LINE_HEIGHT;
            Some(Text::new(line, Point::new(x, middle)).align(self.align).size(*size).colour(*ink))
        })
    }

    pub(super) fn draw(&self, shapes: &mut Vec<Shape>) {
        shapes.extend(self.texts().map(Shape::Text));
    }

    pub(super) fn shift(&mut self, by: Vec2) {
        self.origin += by;
    }

    /// Centres it at `centre`, with its lines flush on the side of what it belongs to.
    pub(super) fn put(&mut self, centre: Point, owner: Point) {
        self.origin = centre - self.size.to_vec2() / 2.0;
        self.align = match () {
            () if owner.x < self.rect().x0 => Align::Start,
            () if owner.x > self.rect().x1 => Align::End,
            () => Align::Middle,
        };
    }

    /// Its centre on the first side of the node that is free, or else on the least crowded.
    pub(super) fn spot_beside(
        &self,
        outline: Outline,
        left_first: bool,
        crowding: impl Fn(Rect) -> f64,
    ) -> Point {
        let side = if left_first { -1.0 } else { 1.0 };
        let sides = [
            (side, 0.0),
            (-side, 0.0),
            (0.0, 1.0),
            (0.0, -1.0),
            (side, -1.0),
            (side, 1.0),
            (-side, -1.0),
            (-side, 1.0),
        ];
        let (half, reach) = (self.size / 2.0, outline.bounds().width() / 2.0);
        let centres = sides.map(|(x, y)| {
            let reach = match outline {
                _ if x == 0.0 => reach + GAP / 2.0,
                _ if y == 0.0 => reach + GAP,
                Outline::Circle(..) => reach * 0.78,
                Outline::Box(_) => reach,
            };
            outline.centre() + Vec2::new(x * (reach + half.width), y * (reach + half.height))
        });
        self.least_crowded(centres, crowding)
    }

    pub(super) fn spot_along(&self, route: &Route, crowding: impl Fn(Rect) -> f64) -> Point {
        let spots = [(0.5, 1.0), (0.5, -1.0), (0.3, 1.0), (0.3, -1.0), (0.7, 1.0), (0.7, -1.0)];
        let centres = spots.map(|(share, side)| {
            let (point, direction) = route.along(share);
            let normal = direction.turn_90() * side;
            point
                + normal
                    * (4.0
                        + (normal.x.abs() * self.size.width + normal.y.abs() * self.size.height)
                            / 2.0)
        });
        self.least_crowded(centres, crowding)
    }

    fn least_crowded<const N: usize>(
        &self,
        centres: [Point; N],
        crowding: impl Fn(Rect) -> f64,
    ) -> Point {
        let mut best = (f64::INFINITY, centres[0]);
        for centre in centres {
            let cost = crowding(Rect::from_center_size(centre, self.size));
            if cost < best.0 {
                best = (cost, centre);
            }
            if cost == 0.0 {
                break;
            }
        }
        best.1
    }
}

pub(crate) fn crosses(line: Line, rect: Rect) -> bool {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, step, low, high) in [
        (line.p0.x, line.p1.x - line.p0.x, rect.x0, rect.x1),
        (line.p0.y, line.p1.y - line.p0.y, rect.y0, rect.y1),
    ] {
        if step != 0.0 {
            let (a, b) = ((low - start) / step, (high - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if start < low || start > high {
            return false;
        }
    }
    enter <= leave
}
