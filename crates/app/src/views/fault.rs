//! How a fault is shown, in nets with colours and without.

use egui::Ui;
use refinet_core::diagnosis::Fault;
use refinet_core::net::{Net, Node};
use refinet_core::words::quoted;
use refinet_document::scene::{Decor, Ink, Shape, Text};

use crate::editor::Model;
use crate::theme::{self, Theme};

/// A net of fewer nodes is taken in as it is.
pub(crate) const WORTH_FOLDING: usize = 30;
const LINE: f64 = 17.0;
const LONGEST_LINE: usize = 18;

pub(crate) fn title(ui: &mut Ui, fault: &Fault) {
    let title = egui::RichText::new(fault.kind.title()).font(theme::bold(12.5));
    ui.label(title.color(Theme::of(ui.ctx()).ink(Ink::Text)));
}

/// Marks its ends. `net` is the one that it speaks of, and `drawn` finds those nodes in the model.
pub(crate) fn mark(
    decor: &mut Decor,
    model: &Model,
    (fault, net): (&Fault, &Net),
    drawn: impl Fn(Node) -> Node,
) {
    for (node, word) in &fault.pointers {
        let (name, node) = (net.name(*node), drawn(*node));
        let look = decor.node(node);
        (look.is_wanted, look.badge) = (true, Some(((*word).to_owned(), Ink::Bad)));
        look.outline.get_or_insert(Ink::Bad);
        // A nameless place has no caption, so where the sentence falls back on its id, that is shown.
        let shape = model.drawing.node(node);
        let is_bare = shape.caption.texts().next().is_none() && shape.hidden_under.is_none();
        if is_bare && fault.sentence.contains(&quoted(name)) {
            let body = shape.outline.bounds();
            let lines = lines(name).into_iter().zip(1..).map(|(line, number)| {
                Text::new(line, (body.center().x, body.y1 + LINE * f64::from(number)).into())
            });
            decor.over.extend(lines.map(|it| Shape::Text(it.colour(Ink::Bad))));
        }
    }
}

/// An id is broken after its punctuation.
fn lines(id: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in id.split_inclusive(['.', '_', '-', ' ']) {
        match lines.last_mut().filter(|it| it.len() + piece.len() <= LONGEST_LINE) {
            Some(line) => line.push_str(piece),
            None => lines.push(piece.to_owned()),
        }
    }
    lines
}
