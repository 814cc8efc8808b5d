//! Checked mends: each shows as a ghost, and applies as one undo step.

use std::sync::Arc;
use std::time::Duration;

use egui::{Sense, Ui, UiBuilder};
use refinet_core::diagnosis::{
    Fault, Mend, NoMend, mend_by_control, mend_one_fault, mends_by_edits,
};
use refinet_core::net::{Net, Node};
use refinet_core::words::{counted, sentence};
use refinet_document::model::Sheet;
use refinet_document::scene::{Decor, Drawing, Ink};

use crate::editor::{Editor, Judged, Meaning};
use crate::job::{Job, Status};
use crate::theme::{self, Theme};
use crate::views::ghost::Ghost;
use crate::widgets;

/// Each time that the user asks for more, the search gets four times as long.
const FIRST_TRY: Duration = Duration::from_secs(8);
/// So many monitors are shown before their mend is chosen.
const MOST_LINES: usize = 2;
/// In bytes.
const LONGEST_LINE: usize = 200;
/// The cure of one fault is offered before a mend of more edits than this.
const FEW_EDITS: usize = 6;

type Found = Result<Vec<Arc<Mend>>, NoMend>;

#[derive(Default)]
pub(super) struct Mends {
    /// How often the user has asked.
    tries: u32,
    edits: Job<(Meaning, u32), Found>,
    control: Job<(Meaning, u32), Found>,
    /// For the fault at this position in the list.
    partial: Job<(Meaning, usize), Option<Arc<Mend>>>,
    /// It stays chosen when better ones arrive. Until then the best is.
    chosen: Option<Arc<Mend>>,
    preview: Option<(Arc<Mend>, Arc<Sheet>, Ghost)>,
}

impl Mends {
    pub(super) fn ask(&mut self) {
        self.tries = self.tries.max(1);
    }

    /// An exercise is the student's to mend, and an open net is judged without its ports.
    fn is_allowed(editor: &Editor, judged: &Judged) -> bool {
        editor.project().exercise.is_none()
            && editor.model().is_some_and(|it| it.net.place_count() == judged.net.place_count())
    }

    pub(super) fn can_be_asked_for(&self, editor: &Editor, judged: &Judged) -> bool {
        self.tries == 0 && Self::is_allowed(editor, judged)
    }

    /// `fault` is the chosen one, with its position.
    pub(super) fn update(
        &mut self,
        editor: &Editor,
        judged: &Judged,
        fault: Option<(usize, &Fault)>,
    ) {
        if self.tries == 0 || !Self::is_allowed(editor, judged) {
            return;
        }
        let (key, time) =
            ((judged.meaning, self.tries), FIRST_TRY * 4u32.pow(self.tries.min(5) - 1));
        let shared = |mends: &[Mend]| mends.iter().cloned().map(Arc::new).collect();
        let net = judged.net.clone();
        self.edits.ensure_in_steps(editor, key, move |budget, publish| {
            let found =
                mends_by_edits(&net, &budget.clone().with_time(time), |it| publish(Ok(shared(it))));
            found.err().into_iter().for_each(|why| publish(Err(why)));
        });
        let net = judged.net.clone();
        self.control.ensure(editor, key, move |budget| {
            let budget = budget.clone().with_time(time);
            mend_by_control(&net, &budget).map(|mend| vec![Arc::new(mend)])
        });
        let Some((position, fault)) = fault else { return self.partial.clear() };
        let (net, fault) = (judged.net.clone(), fault.clone());
        self.partial.ensure(editor, (judged.meaning, position), move |budget| {
            mend_one_fault(&net, &fault, &budget.clone().with_time(FIRST_TRY)).ok().map(Arc::new)
        });
    }

    pub(super) fn stop(&self) {
        self.edits.stop();
        self.control.stop();
        self.partial.stop();
    }

    fn found(&self) -> [Option<&Found>; 2] {
        [&self.edits, &self.control].map(|job| job.value_for(job.key()?))
    }

    /// Each with whether it adds monitors.
    fn all(&self) -> Vec<(Arc<Mend>, bool)> {
        let lists = self.found().into_iter().zip([false, true]);
        let mends = lists.flat_map(|(found, is_control)| {
            found.into_iter().flatten().flatten().map(move |mend| (mend.clone(), is_control))
        });
        let mut mends: Vec<_> = mends.collect();
        let partial = self.partial.key().and_then(|key| self.partial.value_for(key)?.clone());
        let edits = mends.iter().filter(|it| !it.1).map(|it| it.0.changes.len());
        if let Some(partial) = partial.filter(|_| edits.clone().all(|it| it > 1)) {
            let at = edits.take_while(|it| *it <= FEW_EDITS).take(1).count();
            mends.insert(at, (partial, false));
        }
        mends
    }

    fn chosen(&self) -> Option<Arc<Mend>> {
        let all = || self.all().into_iter().map(|(mend, _)| mend);
        all().find(|it| Some(it) == self.chosen.as_ref()).or_else(|| all().next())
    }

    /// The nodes at which the chosen mend changes an arc, unless they are too many to show.
    pub(super) fn touched(&self, judged: &Judged) -> Vec<Node> {
        const MOST: usize = 10;
        let nodes = self.chosen().map(|mend| touched(&judged.net, &mend.net));
        nodes.filter(|it| it.len() <= MOST).unwrap_or_default()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        if self.edits.key().is_none_or(|it| it.0 != judged.meaning) {
            return;
        }
        let (all, chosen, mut pointed) = (self.all(), self.chosen(), None);
        if !all.is_empty() {
            let title = egui::RichText::new("MENDS, EACH CHECKED").font(theme::bold(11.0));
            ui.add_space(4.0);
            ui.label(title.color(Theme::of(ui.ctx()).ink(Ink::Muted)));
        }
        for (mend, is_control) in &all {
            let is_chosen = chosen.as_ref().is_some_and(|it| Arc::ptr_eq(it, mend));
            let (response, is_applied) = item(ui, mend, *is_control, is_chosen);
            if response.contains_pointer() {
                judged.point(editor, &response, touched(&judged.net, &mend.net), Ink::Good);
                pointed = Some(mend.clone());
            }
            if is_applied {
                editor.edit_sheet("Mend the net", |sheet| sheet.take_mend(mend));
                let notes = [&mend.outcome].into_iter().chain(&mend.drawback).map(String::as_str);
                return editor.tell(format!("Mended. {}", Vec::from_iter(notes).join(" ")));
            } else if response.clicked() {
                self.chosen = Some(mend.clone());
            }
        }
        self.status(ui, judged, all.is_empty());
        self.prepare(editor, pointed.or(chosen));
    }

    fn status(&mut self, ui: &mut Ui, judged: &Judged, has_none: bool) {
        if [&self.edits, &self.control].iter().any(|job| job.progress().is_some()) {
            ui.horizontal(|ui| {
                widgets::link(ui, "Stop looking").clicked().then(|| self.stop());
                widgets::muted(ui, if has_none { "Trying mends…" } else { "There may be more…" });
            });
            return;
        }
        let mut is_cut_short = false;
        // Few workflows can be mended by forbidding, so that is worth a word only if nothing else can.
        let is_told = [true, has_none || judged.goal.is_none()];
        for ((found, way), is_told) in self
            .found()
            .into_iter()
            .zip(["For the whole net, by edits", "By monitor places"])
            .zip(is_told)
        {
            if let (Some(Err(why)), true) = (found, is_told) {
                is_cut_short |= matches!(why, NoMend::Stopped(_));
                widgets::muted(ui, sentence(format!("{way}: {why}")));
            }
        }
        for job in [&self.edits, &self.control] {
            if let Status::Crashed(message) = job.status() {
                let text = format!("The search ended through a fault in Refinet: {message}");
                widgets::inked(ui, text, Ink::Warning);
            }
        }
        if is_cut_short && widgets::link(ui, "Look for longer").clicked() {
            self.tries += 1;
        }
    }

    fn prepare(&mut self, editor: &Editor, mend: Option<Arc<Mend>>) {
        let old = self.preview.take();
        let Some((mend, model)) = mend.zip(editor.model()) else { return };
        let old = old.filter(|it| Arc::ptr_eq(&it.0, &mend) && Arc::ptr_eq(&it.1, &model.sheet));
        self.preview = old.or_else(|| {
            let mut after = Sheet::clone(&model.sheet);
            after.take_mend(&mend);
            Some((mend, model.sheet.clone(), Ghost::of_mend(&model.drawing, &Drawing::new(&after))))
        });
    }

    pub(super) fn decorate(&self, decor: &mut Decor) {
        self.preview.iter().for_each(|(.., ghost)| ghost.decorate(decor));
    }
}

/// The response of the whole, and whether "Apply" was clicked.
fn item(ui: &mut Ui, mend: &Mend, is_control: bool, is_chosen: bool) -> (egui::Response, bool) {
    let theme = Theme::of(ui.ctx());
    let title = match &mend.changes[..] {
        all if is_control && all.first().is_some_and(|it| it.len() > LONGEST_LINE) => {
            format!("Add {}", counted(all.len(), "monitor place"))
        }
        all if is_control => format!("Add {} to keep", counted(all.len(), "monitor place")),
        [only] => only.clone(),
        all => counted(all.len(), "edit"),
    };
    let lines = if is_control || mend.changes.len() > 1 { &mend.changes[..] } else { &[] };
    let shown = ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        let fill = match () {
            () if is_chosen => theme.ink(Ink::Good.tint(12)),
            () if ui.response().hovered() => theme.sunken,
            () => egui::Color32::TRANSPARENT,
        };
        let frame = egui::Frame::new().fill(fill).corner_radius(6.0).inner_margin(6.0);
        let body = frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.style_mut().interaction.selectable_labels = false;
            ui.spacing_mut().item_spacing.y = 3.0;
            let text = egui::RichText::new(&title).font(theme::bold(12.5));
            ui.add(egui::Label::new(text.color(theme.ink(Ink::Text))).wrap());
            // A long list comes last, so that it does not push the button out of sight.
            let fits = |line: &&String| is_control && line.len() <= LONGEST_LINE;
            let (first, rest) =
                lines.split_at(lines.iter().take(MOST_LINES).take_while(fits).count());
            first.iter().for_each(|line| _ = widgets::paragraph(ui, line));
            let outcome = if is_chosen { format!("{} ", mend.outcome) } else { String::new() };
            widgets::muted(ui, outcome + &mend.extent);
            mend.drawback.iter().for_each(|it| _ = widgets::inked(ui, it, Ink::Warning));
            let is_applied = is_chosen && widgets::primary_button(ui, "Apply").clicked();
            rest.iter().filter(|_| is_chosen).for_each(|line| _ = widgets::paragraph(ui, line));
            is_applied
        });
        body.inner
    });
    (shown.response, shown.inner)
}

/// The nodes of `given` at which the two nets differ in an arc.
fn touched(given: &Net, mended: &Net) -> Vec<Node> {
    let mut nodes = Vec::new();
    for (net, other) in [(given, mended), (mended, given)] {
        for arc in net.arcs() {
            let ids = [net.id(arc.place), net.id(arc.transition)];
            let twins = other.find(ids[1]).and_then(Node::transition).map(|it| other.arcs_of(it));
            let is_kept = twins.unwrap_or_default().iter().any(|it| {
                (other.id(it.place), it.kind, it.weight) == (ids[0], arc.kind, arc.weight)
            });
            nodes.extend(ids.into_iter().filter(|_| !is_kept).filter_map(|id| given.find(id)));
        }
    }
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
