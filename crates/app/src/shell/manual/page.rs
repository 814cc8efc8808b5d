//! One page of Markdown, as widgets.

use egui::{
    Align, ColorImage, CursorIcon, Label, Layout, RichText, Sense, TextureHandle, Ui, vec2,
};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use refinet_document::figure::Image;
use refinet_document::scene::Ink;

use crate::theme::{self, Theme};

const TEXT: f32 = 14.0;

#[derive(Clone, Default, PartialEq)]
struct Span {
    text: String,
    is_bold: bool,
    is_code: bool,
    link: Option<String>,
}

enum Block {
    Heading(HeadingLevel, String),
    /// With the bullet or the number of an item, or else nothing.
    Paragraph(String, Vec<Span>),
    Code(String),
    Table(Vec<Vec<Vec<Span>>>),
    /// It is decoded when it is first shown.
    Picture(String, Option<TextureHandle>),
}

pub(super) struct Page {
    pub(super) name: String,
    blocks: Vec<Block>,
    /// The heading to scroll to, once; empty for the top.
    anchor: Option<String>,
}

fn plain(spans: &[Span]) -> String {
    spans.iter().map(|span| span.text.as_str()).collect()
}

/// As GitHub makes it from a heading.
fn anchor_of(heading: &str) -> String {
    let kept = heading.chars().filter(|it| it.is_alphanumeric() || " -_".contains(*it));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

impl Page {
    pub(super) fn read(name: &str, markdown: &str, anchor: &str) -> Self {
        let (mut blocks, mut spans, mut style) = (Vec::new(), Vec::<Span>::new(), Span::default());
        let (mut lists, mut bullet, mut rows, mut row) =
            (Vec::new(), String::new(), Vec::new(), Vec::new());
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            let mut write = |text: &str, is_code: bool| match spans.last_mut() {
                Some(last)
                    if (last.is_bold, last.is_code, &last.link)
                        == (style.is_bold, is_code, &style.link) =>
                {
                    last.text += text
                }
                _ => spans.push(Span { text: text.to_owned(), is_code, ..style.clone() }),
            };
            match event {
                Event::Text(text) => write(&text, false),
                Event::Code(text) | Event::InlineHtml(text) => write(&text, true),
                Event::SoftBreak | Event::HardBreak => write(" ", false),
                Event::Start(Tag::Strong | Tag::TableHead) => style.is_bold = true,
                Event::End(TagEnd::Strong) => style.is_bold = false,
                Event::Start(Tag::Link { dest_url, .. }) => style.link = Some(dest_url.to_string()),
                Event::End(TagEnd::Link) => style.link = None,
                Event::Start(Tag::Image { dest_url, .. }) => {
                    blocks.push(Block::Picture(dest_url.to_string(), None))
                }
                Event::End(TagEnd::Image) => spans.clear(),
                Event::End(TagEnd::Heading(level)) => {
                    blocks.push(Block::Heading(level, plain(&std::mem::take(&mut spans))))
                }
                Event::End(TagEnd::CodeBlock) => {
                    blocks.push(Block::Code(plain(&std::mem::take(&mut spans))))
                }
                Event::End(TagEnd::TableCell) => row.push(std::mem::take(&mut spans)),
                Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                    style.is_bold = false;
                    rows.push(std::mem::take(&mut row));
                }
                Event::End(TagEnd::Table) => blocks.push(Block::Table(std::mem::take(&mut rows))),
                Event::Start(Tag::Item) => {
                    bullet = match lists.last_mut() {
                        Some(Some(number)) => {
                            format!("{}.", std::mem::replace(number, *number + 1))
                        }
                        _ => "•".to_owned(),
                    }
                }
                Event::End(TagEnd::List(_)) => _ = lists.pop(),
                Event::End(TagEnd::Paragraph | TagEnd::Item)
                | Event::Start(Tag::List(_) | Tag::CodeBlock(_)) => {
                    if !spans.is_empty() {
                        blocks.push(Block::Paragraph(
                            std::mem::take(&mut bullet),
                            std::mem::take(&mut spans),
                        ));
                    }
                    if let Event::Start(Tag::List(first)) = event {
                        lists.push(first);
                    }
                }
                _ => {}
            }
        }
        Self { name: name.to_owned(), blocks, anchor: Some(anchor.to_owned()) }
    }

    /// Returns the link that was clicked.
    pub(super) fn show(&mut self, ui: &mut Ui, files: crate::Manual) -> Option<String> {
        let (theme, mut clicked) = (Theme::of(ui.ctx()), None);
        let mut anchor = self.anchor.take_if(|_| !ui.is_sizing_pass());
        ui.set_width(ui.available_width() - 14.0);
        ui.spacing_mut().item_spacing.y = 8.0;
        for block in &mut self.blocks {
            match block {
                Block::Heading(level, text) => {
                    ui.add_space(6.0);
                    let size = if *level == HeadingLevel::H1 { 22.0 } else { 16.5 };
                    let heading = ui.label(RichText::new(text.as_str()).font(theme::bold(size)));
                    if anchor.take_if(|it| it.is_empty() || *it == anchor_of(text)).is_some() {
                        heading.scroll_to_me_animation(
                            Some(Align::TOP),
                            egui::style::ScrollAnimation::none(),
                        );
                    }
                }
                Block::Paragraph(bullet, spans) => {
                    let bullet = [Span { text: bullet.clone(), ..Span::default() }];
                    let indent = if bullet[0].text.is_empty() { 0.0 } else { 18.0 };
                    let cells =
                        [(&bullet[..], indent), (spans, ui.available_width() - indent - 10.0)];
                    columns(ui, cells.into_iter().skip(usize::from(indent == 0.0)), &mut clicked);
                }
                Block::Code(text) => {
                    egui::Frame::new().fill(theme.sunken).corner_radius(6).inner_margin(8).show(
                        ui,
                        |ui| {
                            ui.set_width(ui.available_width());
                            ui.label(RichText::new(text.trim_end()).monospace());
                        },
                    );
                }
                Block::Table(rows) => table(ui, rows, &mut clicked),
                Block::Picture(path, texture) => {
                    if texture.is_none() {
                        let file =
                            files.iter().find(|(name, _)| path.rsplit('/').next() == Some(name));
                        *texture =
                            file.and_then(|(_, bytes)| Image::from_png(bytes)).map(|image| {
                                let image =
                                    ColorImage::from_rgba_unmultiplied(image.size, &image.rgba);
                                ui.ctx().load_texture(path.as_str(), image, Default::default())
                            });
                    }
                    if let Some(texture) = texture {
                        ui.add(
                            egui::Image::new(&*texture)
                                .max_width(ui.available_width())
                                .corner_radius(6),
                        );
                    }
                }
            }
        }
        clicked
    }
}

/// A column's width grows with its longest cell, but more slowly.
fn table(ui: &mut Ui, rows: &[Vec<Vec<Span>>], clicked: &mut Option<String>) {
    let count = rows.first().map_or(0, Vec::len);
    let longest =
        |at: usize| rows.iter().filter_map(|row| row.get(at)).map(|it| plain(it).len()).max();
    let shares =
        Vec::from_iter((0..count).map(|at| (longest(at).unwrap_or(0) as f32 + 4.0).powf(0.6)));
    let unit = (ui.available_width() - 10.0 * count as f32) / shares.iter().sum::<f32>();
    for row in rows {
        columns(
            ui,
            row.iter().zip(&shares).map(|(cell, share)| (&cell[..], share * unit)),
            clicked,
        );
        let (across, below) = (ui.max_rect().x_range(), ui.cursor().top() - 4.0);
        ui.painter().hline(across, below, Theme::of(ui.ctx()).hairline());
    }
}

/// Texts side by side, each wrapped to its width.
fn columns<'a>(
    ui: &mut Ui,
    cells: impl Iterator<Item = (&'a [Span], f32)>,
    clicked: &mut Option<String>,
) {
    let theme = Theme::of(ui.ctx());
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        for (spans, width) in cells {
            let layout = Layout::left_to_right(Align::Max).with_main_wrap(true);
            ui.allocate_ui_with_layout(vec2(width, 18.0), layout, |ui| {
                ui.set_min_width(width);
                (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) =
                    (vec2(0.0, 2.0), 18.0);
                for span in spans {
                    let font = if span.is_bold { theme::bold(TEXT) } else { theme::regular(TEXT) };
                    let mut text = RichText::new(&span.text).font(font);
                    if span.is_code {
                        text = text.background_color(theme.sunken);
                    }
                    let Some(link) = &span.link else {
                        ui.label(text);
                        continue;
                    };
                    let label = Label::new(text.color(theme.ink(Ink::Accent)))
                        .selectable(false)
                        .sense(Sense::click());
                    if ui.add(label).on_hover_cursor(CursorIcon::PointingHand).clicked() {
                        *clicked = Some(link.clone());
                    }
                }
            });
        }
    });
}
