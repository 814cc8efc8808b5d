//! Thousands of shapes of a few pixels each, as one mesh. Each is a quad or two that shows a
//! smooth-edged picture from a small texture, which takes a tenth of the triangles of an outline.

use egui::epaint::{Mesh, Vertex};
use egui::{Color32, ColorImage, Pos2, TextureHandle, TextureOptions, Vec2, pos2, vec2};

/// The widest stamp, in pixels.
pub(super) const LARGEST: f32 = 32.0;
const SIZES_PER_PIXEL: f32 = 4.0;
const SIZES: usize = (LARGEST * SIZES_PER_PIXEL) as usize;
/// Odd, so that the middle of a stamp is the middle of a texel.
const CELL: usize = LARGEST as usize + 3;
const COLUMNS: usize = (2 * SIZES).isqrt();
const SIDE: usize = COLUMNS * CELL;

#[derive(Clone, Copy)]
pub(super) enum Form {
    Disc,
    /// With the corners of a transition.
    Square,
}

/// Lengths are in points.
pub(super) struct Stamps {
    mesh: Mesh,
    pixels_per_point: f32,
}

impl Stamps {
    pub(super) fn new(ctx: &egui::Context, quads: usize) -> Self {
        let key = egui::Id::unique("stamps");
        let kept = ctx.data(|data| data.get_temp::<TextureHandle>(key));
        let texture = kept.unwrap_or_else(|| {
            let texture = ctx.load_texture("stamps", picture(), TextureOptions::LINEAR);
            ctx.data_mut(|data| data.insert_temp(key, texture.clone()));
            texture
        });
        let mut mesh = Mesh::with_texture(texture.id());
        mesh.reserve_vertices(4 * quads);
        mesh.reserve_triangles(2 * quads);
        Self { mesh, pixels_per_point: ctx.pixels_per_point() }
    }

    pub(super) fn fits(&self, width: f32) -> bool {
        width * self.pixels_per_point <= LARGEST
    }

    /// What has been stamped since the last call.
    pub(super) fn take(&mut self) -> Option<egui::Shape> {
        let empty = Mesh::with_texture(self.mesh.texture_id);
        (!self.mesh.is_empty()).then(|| egui::Shape::mesh(std::mem::replace(&mut self.mesh, empty)))
    }

    pub(super) fn dot(&mut self, form: Form, centre: Pos2, width: f32, colour: Color32) {
        let (middle, reach, share) = self.stamp(form, width);
        let (half, span) = (reach / self.pixels_per_point, reach / SIDE as f32);
        let corners = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)];
        let corners = corners.map(|way| (centre + way * half, middle + way * span));
        self.quad(corners, thinned(colour, share * share));
    }

    pub(super) fn line(&mut self, [from, to]: [Pos2; 2], width: f32, colour: Color32) {
        let (middle, reach, share) = self.stamp(Form::Square, width);
        let along = to - from;
        let length = along.length_sq().sqrt().max(f32::EPSILON);
        let side = along.rot90() * (reach / self.pixels_per_point / length);
        let [left, right] = [-reach, reach].map(|x| middle + vec2(x / SIDE as f32, 0.0));
        let corners =
            [(from + side, left), (to + side, left), (to - side, right), (from - side, right)];
        self.quad(corners, thinned(colour, share));
    }

    /// Its edges are not smoothed.
    pub(super) fn triangle(&mut self, corners: [Pos2; 3], color: Color32) {
        let (uv, first) = (middle(SIZES - 1), self.mesh.vertices.len() as u32);
        self.mesh.vertices.extend(corners.map(|pos| Vertex { pos, uv, color }));
        self.mesh.add_triangle(first, first + 1, first + 2);
    }

    /// Its middle in the texture, how many pixels it reaches from there, and the share of its
    /// width that is wanted, which is less than all below one pixel.
    fn stamp(&self, form: Form, width: f32) -> (Pos2, f32, f32) {
        let wanted = width * self.pixels_per_point;
        let size = (wanted.clamp(1.0, LARGEST) * SIZES_PER_PIXEL + 0.5) as usize;
        let reach = size as f32 / SIZES_PER_PIXEL / 2.0 + 1.0;
        (middle(form as usize * SIZES + size - 1), reach, wanted.min(1.0))
    }

    fn quad(&mut self, corners: [(Pos2, Pos2); 4], color: Color32) {
        let first = self.mesh.vertices.len() as u32;
        self.mesh.vertices.extend_from_slice(&corners.map(|(pos, uv)| Vertex { pos, uv, color }));
        self.mesh.indices.extend_from_slice(&[0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
}

fn thinned(colour: Color32, share: f32) -> Color32 {
    colour.gamma_multiply_u8((share * 255.0) as u8)
}

fn middle(cell: usize) -> Pos2 {
    let at = |index: usize| (index as f32 + 0.5) / COLUMNS as f32;
    pos2(at(cell % COLUMNS), at(cell / COLUMNS))
}

/// White discs of every size, then squares.
fn picture() -> ColorImage {
    let texel = |index: usize| {
        let (x, y) = (index % SIDE, index / SIDE);
        let cell = y / CELL * COLUMNS + x / CELL;
        let half = (cell % SIZES + 1) as f32 / SIZES_PER_PIXEL / 2.0;
        let corner = if cell < SIZES { half } else { half * 0.27 };
        let away =
            (vec2((x % CELL) as f32, (y % CELL) as f32) - Vec2::splat((CELL / 2) as f32)).abs();
        let beyond = away - Vec2::splat(half - corner);
        let outside =
            beyond.max(Vec2::ZERO).length_sq().sqrt() + beyond.max_elem().min(0.0) - corner;
        Color32::from_white_alpha(((0.5 - outside).clamp(0.0, 1.0) * 255.0) as u8)
    };
    ColorImage::new([SIDE; 2], (0..SIDE * SIDE).map(texel).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_has_the_ink_of_its_shape() {
        let (picture, ctx) = (picture(), egui::Context::default());
        for width in [4.0, 7.25, 18.5, LARGEST] {
            for (form, share) in [(Form::Disc, std::f32::consts::FRAC_PI_4), (Form::Square, 0.985)]
            {
                let mut stamps = Stamps::new(&ctx, 1);
                stamps.dot(form, Pos2::ZERO, width, Color32::WHITE);
                let [low, high] = [0, 2].map(|at| stamps.mesh.vertices[at].uv * SIDE as f32);
                let texels = |low: f32, high: f32| low.round() as usize..high.round() as usize;
                let ink: f32 = texels(low.y, high.y)
                    .flat_map(|y| texels(low.x, high.x).map(move |x| (x, y)))
                    .map(|at| f32::from(picture[at].a()) / 255.0)
                    .sum();
                assert!((ink / (share * width * width) - 1.0).abs() < 0.07, "{width}: {ink}");
            }
        }
    }
}
