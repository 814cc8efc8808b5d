//! Filling any polygons, since egui fills only convex ones.

use egui::epaint::Mesh;
use egui::{Color32, Pos2, pos2};

/// By the even-odd rule.
pub(super) fn polygons(outlines: &[&[Pos2]], colour: Color32) -> egui::Shape {
    match outlines {
        [triangle @ [_, _, _]] => {
            egui::Shape::convex_polygon(triangle.to_vec(), colour, egui::Stroke::NONE)
        }
        _ => egui::Shape::mesh(trapezoids(outlines, colour)),
    }
}

/// Cuts the area at the height of every corner; between two cuts the edges pair off.
fn trapezoids(outlines: &[&[Pos2]], colour: Color32) -> Mesh {
    let edges = outlines
        .iter()
        .flat_map(|points| points.iter().copied().zip(points.iter().copied().cycle().skip(1)));
    let mut edges: Vec<(Pos2, Pos2)> = edges
        .filter(|(a, b)| a.y != b.y)
        .map(|(a, b)| if a.y < b.y { (a, b) } else { (b, a) })
        .collect();
    edges.sort_by(|a, b| b.0.y.total_cmp(&a.0.y));
    let mut cuts: Vec<f32> = edges.iter().flat_map(|(top, bottom)| [top.y, bottom.y]).collect();
    cuts.sort_by(f32::total_cmp);
    cuts.dedup();
    let on = |(top, bottom): (Pos2, Pos2), y: f32| {
        pos2(egui::lerp(top.x..=bottom.x, (y - top.y) / (bottom.y - top.y)), y)
    };
    let (mut mesh, mut crossing) = (Mesh::default(), Vec::new());
    for band in cuts.windows(2) {
        let (top, bottom) = (band[0], band[1]);
        while let Some(edge) = edges.pop_if(|edge| edge.0.y <= top) {
            crossing.push(edge);
        }
        crossing.retain(|edge| edge.1.y > top);
        crossing.sort_by(|a, b| {
            (on(*a, top).x + on(*a, bottom).x).total_cmp(&(on(*b, top).x + on(*b, bottom).x))
        });
        for pair in crossing.chunks_exact(2) {
            add_quad(
                &mut mesh,
                [on(pair[0], top), on(pair[1], top), on(pair[1], bottom), on(pair[0], bottom)],
                colour,
            );
        }
    }
    mesh
}

fn add_quad(mesh: &mut Mesh, corners: [Pos2; 4], colour: Color32) {
    let first = mesh.vertices.len() as u32;
    corners.into_iter().for_each(|corner| mesh.colored_vertex(corner, colour));
    mesh.add_triangle(first, first + 1, first + 2);
    mesh.add_triangle(first, first + 2, first + 3);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_concave_shape_with_a_hole_is_covered_exactly() {
        let notched =
            [pos2(0.0, 0.0), pos2(5.0, 4.0), pos2(10.0, 0.0), pos2(10.0, 10.0), pos2(0.0, 10.0)];
        let hole = [pos2(2.0, 6.0), pos2(4.0, 6.0), pos2(4.0, 8.0), pos2(2.0, 8.0)];
        let mesh = trapezoids(&[&notched, &hole], Color32::RED);
        let area = |corners: &[u32]| {
            let [a, b, c] = [0, 1, 2].map(|at| mesh.vertices[corners[at] as usize].pos);
            (b - a).dot((c - a).rot90()).abs() / 2.0
        };
        assert_eq!(mesh.indices.chunks(3).map(area).sum::<f32>(), 100.0 - 20.0 - 4.0);
    }
}
