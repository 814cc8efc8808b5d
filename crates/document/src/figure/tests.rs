use kurbo::Point;
use refinet_core::Budget;

use super::*;
use crate::model::{Item, Project, Sheet};

const AWKWARD: &str = r#"a<b & "c"_1 \input{x} 50%"#;

/// A row `a → t → b → u → c`, far from the origin.
fn row() -> Project {
    let mut sheet = Sheet::from_net(AWKWARD, &"t: a*2 > b; u/: b > c; init a*2".parse().unwrap());
    for (id, step) in ["a", "t", "b", "u", "c"].into_iter().zip(0..) {
        sheet.set_position(&id.into(), Point::new(4000.0 + 80.0 * f64::from(step), -2000.0));
    }
    sheet.places.get_mut(&"a".into()).unwrap().name = AWKWARD.to_owned();
    Project::of(sheet)
}

fn figure(project: &Project, view: &View) -> Figure {
    Figure::new(project, &project.nets[0].id, view, None, &Budget::default()).unwrap()
}

fn text(figure: &Figure, kind: Kind) -> String {
    String::from_utf8(figure.render(kind, &Style::default()).unwrap().bytes).unwrap()
}

fn svg_texts(figure: &Figure) -> Vec<String> {
    let svg = text(figure, Kind::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn an_awkward_name_stays_text() {
    for view in [View::Whole, View::Markings] {
        let figure = figure(&row(), &view);
        // So long a name is wrapped.
        assert!(svg_texts(&figure).join(" ").contains(AWKWARD));
        let tex = r"a\textless{}b \& \texttt{\char34}c\texttt{\char34}\_1 \textbackslash{}input\{x\} 50\%";
        let tikz = text(&figure, Kind::Tikz).replace(r"}\\{", " ");
        assert!(tikz.contains(tex) && !tikz.contains(r"\input"), "{tikz}");
        assert!(text(&figure, Kind::Dot).contains(r#"a<b &amp; \"c\"_1 \\input{x} 50%""#));
    }
}

#[test]
fn tikz_names_its_nodes_and_joins_them_by_name() {
    let tikz = text(&figure(&row(), &View::Whole), Kind::Tikz);
    assert!(
        tikz.contains(r"\node[place, tokens=2, label={") && tikz.contains(r"{$\tau$};"),
        "{tikz}"
    );
    assert!(tikz.contains(r"\draw[flow] (b) -- (u);") && tikz.contains("{2} (t);"), "{tikz}");
}

#[test]
fn a_picture_is_cropped_scaled_and_grey_in_print() {
    let items = ["b", "u"].map(|id| Item::Node(id.into()));
    let figure = figure(&row(), &View::Selection(items.into()));
    let style = Style { palette: Palette::Print, scale: 3.0, ..Style::default() };
    let Image { size: [width, height], rgba } = figure.image(&style).unwrap();
    assert_eq!(width as f64, figure.bounds().width() * 3.0);
    let (pixels, _) = rgba.as_chunks::<4>();
    assert!(
        pixels
            .iter()
            .all(|[red, green, blue, alpha]| red == green && green == blue && *alpha == 255)
    );
    let inked: Vec<usize> = (0..pixels.len()).filter(|at| pixels[*at][0] < 128).collect();
    let columns = || inked.iter().map(|at| at % width);
    let (top, bottom) = (inked[0] / width, inked[inked.len() - 1] / width);
    let (left, right) = (columns().min().unwrap(), columns().max().unwrap());
    for margin in [top, height - bottom, left, width - right] {
        assert!((3..45).contains(&margin), "{margin}");
    }
    assert_eq!(svg_texts(&figure), ["τ", "b", "u"]);
}

#[test]
fn a_scale_that_gives_no_picture_is_refused() {
    let figure = figure(&row(), &View::Whole);
    for (scale, cause) in
        [(0.0, "above 0"), (-1.0, "above 0"), (f64::NAN, "above 0"), (1e6, "too large")]
    {
        let refused = figure.render(Kind::Png, &Style { scale, ..Style::default() });
        assert!(refused.unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_pdf_embeds_its_font_and_an_empty_net_still_gives_a_file() {
    let pdf = figure(&row(), &View::Whole).render(Kind::Pdf, &Style::default()).unwrap().bytes;
    assert!(pdf.starts_with(b"%PDF") && pdf.windows(9).any(|it| it == b"FontFile2"));
    let empty = figure(&Project::of(Sheet::new("")), &View::Whole);
    assert!(Kind::ALL.iter().all(|kind| empty.render(*kind, &Style::default()).is_ok()));
}

#[test]
fn bubbles_stand_beside_the_abstraction_and_both_show_the_marking() {
    let mut project = row();
    let id = project.nets[0].id.clone();
    project.bubble(&id, &["b", "u", "c"].map(Into::into));
    let marking = [0, 0, 1].into_iter().collect();
    let figure =
        Figure::new(&project, &id, &View::Bubbles, Some(&marking), &Budget::default()).unwrap();
    let [left, right] =
        [0, 1].map(|at| figure.panels[at].scene.bounds().unwrap() + figure.panels[at].shift);
    assert!(left.x1 < right.x0);
    let (tikz, dot) = (text(&figure, Kind::Tikz), text(&figure, Kind::Dot));
    assert_eq!((tikz.matches("tokens=1").count(), tikz.matches("tokens=2").count()), (2, 0));
    assert!(dot.contains(r#"style=rounded; "0/b"; "0/c"; "0/u"; }"#), "{dot}");
}

#[test]
fn a_wide_net_is_fitted_to_a_column_with_type_that_can_be_read() {
    let stage = |n: usize| {
        format!(
            "f{n}: p{n} > a{n} b{n}; x{n}: a{n} > c{n}; y{n}: b{n} > d{n}; j{n}: c{n} d{n} > p{};",
            n + 1
        )
    };
    let net = format!("{} init p0", (0..4).map(stage).collect::<String>());
    let mut sheet = Sheet::from_net("Wide", &net.parse().unwrap());
    sheet.transitions.change_all(|id, step| step.name = format!("handle the order {id}"));
    let options = crate::layout::Options {
        direction: crate::layout::Direction::LeftRight,
        is_straight: true,
        ..Default::default()
    };
    crate::layout::lay_out(&mut sheet, &options, &Budget::default()).unwrap();
    let project = Project::of(sheet);
    assert!(figure(&project, &View::Whole).centimetres(false).width > 30.0);
    let choices = (None, Some(Width::Column));
    let fitted =
        Figure::to_width(&project, &project.nets[0].id, &View::Whole, choices, &Budget::default())
            .unwrap();
    let (size, names) = (fitted.centimetres(false), svg_texts(&fitted).join(" "));
    assert!(
        size.width <= 8.001 && size.height <= 22.501 && fitted.smallest_type() >= 6.95,
        "{size:?}"
    );
    assert_eq!(names.matches("handle the order").count(), 16);
}
