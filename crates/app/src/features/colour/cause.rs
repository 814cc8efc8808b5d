//! What a card says of a run that gets stuck: its cause, and that it may be meant as an end.

use egui::Ui;
use refinet_core::colour::{ColouredMarking, ColouredNet};
use refinet_core::diagnosis::Fault;
use refinet_core::net::Node;
use refinet_document::colour;
use refinet_document::scene::{Decor, Ink};

use crate::editor::{Editor, Meaning, Model};
use crate::views::fault::{self, WORTH_FOLDING};
use crate::widgets;

#[derive(Default)]
pub(super) struct Shown {
    /// The fault whose ends are marked in this frame, and the net that has it.
    pub(super) on_view: Option<(Meaning, Fault)>,
}

impl Shown {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, model: &Model, cause: &Fault) {
        let ends: Vec<Node> = cause.pointers.iter().map(|it| it.0).collect();
        fault::title(ui, cause);
        let sentence = widgets::paragraph(ui, &cause.sentence);
        editor.point(model, &sentence, ends.iter().copied(), Ink::Bad);
        if model.net.node_count() >= WORTH_FOLDING
            && widgets::button(ui, "Show only the fault")
                .on_hover_text("Folds away what is not to blame")
                .clicked()
        {
            editor.refold(&model.sheet.id, |it| {
                it.fold_to_fault(&model.net, None, &ends, &cause.scope)
            });
            editor.selection.clear();
            editor.main_camera().fit();
        }
        self.on_view.get_or_insert_with(|| (model.meaning, cause.clone()));
    }

    pub(super) fn decorate(&self, model: &Model, decor: &mut Decor) {
        if let Some((_, cause)) = self.on_view.as_ref().filter(|it| it.0 == model.meaning) {
            fault::mark(decor, model, (cause, &model.net), |node| node);
        }
    }
}

pub(super) fn offer_end(
    ui: &mut Ui,
    editor: &mut Editor,
    net: &ColouredNet,
    end: &ColouredMarking,
) {
    let (counts, skeleton) = (end.counts(), net.skeleton());
    let hint = |tokens: String| format!("From now on, to stop with {tokens} counts as finishing");
    let has_colours = counts.marked().any(|(place, _)| !net.is_plain(place));
    let exactly = match has_colours {
        true => format!("just these tokens on {}", net.describe(end)),
        false => counts.in_words(skeleton),
    };
    ui.horizontal_wrapped(|ui| {
        if widgets::link(ui, "This is an end").on_hover_text(hint(exactly)).clicked() {
            editor.edit_sheet("Declare an end", |sheet| colour::declare_end(sheet, net, end));
        }
        let loosely = hint(format!("{}, of whatever colours,", counts.in_words(skeleton)));
        if has_colours && widgets::link(ui, "…in any colours").on_hover_text(loosely).clicked() {
            let goal = net.goal();
            editor.edit_sheet("Declare an end", |it| {
                it.declare_end(skeleton, goal.as_ref(), &counts)
            });
        }
    });
}
