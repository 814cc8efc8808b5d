//! SVG, in which text stays text.

use std::fmt::{self, Write};

use kurbo::{BezPath, PathEl};

use super::{Figure, PIXELS_PER_CM, Short, Style, hex};
use crate::scene::{Align, Colour, Ink, Palette, Shape, Stroke, TEXT_SIZE, Text, with_direction};
use crate::storage::Escaped;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bold {
    ByWeight,
    /// For PDF, whose writer embeds a variable font at its regular weight only.
    ByOutline,
}

pub(super) fn write(figure: &Figure, style: &Style, bold: Bold) -> Result<String, fmt::Error> {
    let (mut out, bounds) = (String::new(), figure.bounds());
    let (x, y, width, height) =
        (Short(bounds.x0), Short(bounds.y0), bounds.width(), bounds.height());
    let [across, down] = [width, height].map(|it| Short(it * figure.scale(PIXELS_PER_CM)));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" viewBox="{x} {y} {width} {height}" font-family="Inter, 'Inter Variable', Helvetica, Arial, sans-serif" font-size="{TEXT_SIZE}" fill-rule="evenodd" stroke-linejoin="round">"#
    )?;
    writeln!(out, "<title>{}</title>", Escaped(&figure.name))?;
    if !style.transparent {
        let paint = paint("fill", Ink::Surface.into(), style.palette);
        writeln!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{paint}/>"#)?;
    }
    for it in &figure.scene().shapes {
        shape(&mut out, it, style.palette, bold)?;
    }
    Ok(out + "</svg>\n")
}

fn shape(out: &mut String, shape: &Shape, palette: Palette, bold: Bold) -> fmt::Result {
    let (fill, stroke) = match shape {
        Shape::Text(it) => return text(out, it, palette, bold),
        Shape::Circle { centre, radius, fill, stroke } => {
            let [x, y, radius] = [centre.x, centre.y, *radius].map(Short);
            write!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}""#)?;
            (*fill, *stroke)
        }
        Shape::Rect { rect, corner, fill, stroke } => {
            let [x, y, w, h, r] =
                [rect.x0, rect.y0, rect.width(), rect.height(), *corner].map(Short);
            write!(out, r#"<rect x="{x}" y="{y}" width="{w}" height="{h}" rx="{r}""#)?;
            (*fill, *stroke)
        }
        Shape::Line { from, to, stroke } => {
            let [x1, y1, x2, y2] = [from.x, from.y, to.x, to.y].map(Short);
            write!(out, r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}""#)?;
            (None, Some(*stroke))
        }
        Shape::Path { path, fill, stroke } => {
            write!(out, r#"<path d="{}""#, path_data(path))?;
            (*fill, *stroke)
        }
    };
    let fill = fill.map_or(r#" fill="none""#.to_owned(), |fill| paint("fill", fill, palette));
    writeln!(out, "{fill}{}/>", stroke.map(|it| outline(it, palette)).unwrap_or_default())
}

fn path_data(path: &BezPath) -> String {
    let command = |letter: char, points: &[kurbo::Point]| {
        let pairs: Vec<_> =
            points.iter().map(|it| format!("{},{}", Short(it.x), Short(it.y))).collect();
        format!("{letter}{}", pairs.join(" "))
    };
    let commands = path.iter().map(|element| match element {
        PathEl::MoveTo(to) => command('M', &[to]),
        PathEl::LineTo(to) => command('L', &[to]),
        PathEl::QuadTo(control, to) => command('Q', &[control, to]),
        PathEl::CurveTo(first, second, to) => command('C', &[first, second, to]),
        PathEl::ClosePath => command('Z', &[]),
    });
    commands.collect()
}

fn text(out: &mut String, text: &Text, palette: Palette, bold: Bold) -> fmt::Result {
    let (x, y) = (Short(text.at.x), Short(text.at.y + Text::BASELINE * text.size));
    write!(out, r#"<text x="{x}" y="{y}"{}"#, paint("fill", text.colour, palette))?;
    out.push_str(match text.align {
        Align::Start => "",
        Align::Middle => r#" text-anchor="middle""#,
        Align::End => r#" text-anchor="end""#,
    });
    if text.size != TEXT_SIZE {
        write!(out, r#" font-size="{}""#, Short(text.size))?;
    }
    match (text.bold, bold) {
        (false, _) => {}
        (true, Bold::ByWeight) => out.push_str(r#" font-weight="600""#),
        (true, Bold::ByOutline) => {
            out.push_str(&outline(Stroke::new(text.colour, text.size / 30.0), palette))
        }
    }
    if text.text.contains("  ") || text.text.starts_with(' ') {
        out.push_str(r#" xml:space="preserve""#);
    }
    writeln!(out, ">{}</text>", Escaped(&with_direction(&text.text)))
}

fn outline(stroke: Stroke, palette: Palette) -> String {
    let [dash, gap] = stroke.dash_pattern().map(Short);
    let dashes =
        if stroke.dashed { format!(r#" stroke-dasharray="{dash} {gap}""#) } else { String::new() };
    format!(
        r#"{} stroke-width="{}"{dashes}"#,
        paint("stroke", stroke.colour, palette),
        Short(stroke.width)
    )
}

fn paint(attribute: &str, colour: Colour, palette: Palette) -> String {
    let rgba = palette.rgba(colour);
    let solid = format!(r#" {attribute}="{}""#, hex(rgba));
    match rgba[3] {
        u8::MAX => solid,
        alpha => format!(r#"{solid} {attribute}-opacity="{}""#, Short(f64::from(alpha) / 255.0)),
    }
}
