//! A soft outline as a polygon of a few corners, which mostly lies round it.

use kurbo::{BezPath, Line, PathEl, Point};

const MOST: usize = 12;
/// A corner that is worth less area than this goes even so.
const SLIGHT: f64 = 260.0;

pub(super) fn of(path: &BezPath) -> Vec<Vec<Point>> {
    let mut rings: Vec<Vec<Point>> = Vec::new();
    kurbo::flatten(path, 1.0, |element| match (element, rings.last_mut()) {
        (PathEl::MoveTo(at), _) => rings.push(vec![at]),
        (PathEl::LineTo(at), Some(ring)) if ring[0].distance(at) > 0.5 => ring.push(at),
        _ => {}
    });
    rings.iter_mut().for_each(simplify);
    rings
}

fn area(a: Point, b: Point, c: Point) -> f64 {
    (b - a).cross(c - b) / 2.0
}

fn simplify(ring: &mut Vec<Point>) {
    let sense = ring.windows(2).map(|it| area(ring[0], it[0], it[1])).sum::<f64>().signum();
    while ring.len() > 4 {
        // A corner is cut off, or two become the one in which their other sides meet.
        let ways = (0..ring.len()).flat_map(|at| {
            let [a, b, c, d] = [ring.len() - 1, 0, 1, 2].map(|by| ring[(at + by) % ring.len()]);
            let bulge = sense * area(a, b, c);
            let cut = (if bulge > 0.0 { 4.0 * bulge } else { -bulge }, at, None);
            let is_outside =
                |it: &Point| sense * area(b, *it, c) > 0.0 && (*it - b).dot(b - a) > 0.0;
            let meeting = Line::new(a, b).crossing_point(Line::new(d, c)).filter(is_outside);
            [Some(cut), meeting.map(|it| (area(b, it, c).abs(), at, Some(it)))]
        });
        let cheapest = ways.flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, at, meeting)) = cheapest.filter(|it| ring.len() > MOST || it.0 < SLIGHT)
        else {
            return;
        };
        let next = (at + 1) % ring.len();
        ring[next] = meeting.unwrap_or(ring[next]);
        ring.remove(at);
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Circle, Rect, Shape};

    use super::*;

    #[test]
    fn a_rounded_box_has_its_four_corners_and_a_circle_stays_inside_a_dozen() {
        let area = Rect::new(0.0, 0.0, 300.0, 120.0);
        let [corners] = &of(&area.to_rounded_rect(30.0).to_path(0.1))[..] else { panic!() };
        assert_eq!(corners.len(), 4);
        assert!(corners.iter().all(|it| (it.distance(area.center()) - 161.6).abs() < 4.0));
        let [corners] = &of(&Circle::new(Point::ZERO, 200.0).to_path(0.1))[..] else { panic!() };
        assert!(corners.len() <= MOST && corners.iter().all(|it| it.to_vec2().length() > 198.0));
    }
}
