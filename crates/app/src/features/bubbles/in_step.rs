//! Offers to carry an edit that was made outside the bubbles up to the abstract net.

use egui::{Align2, Ui, vec2};
use foldhash::HashSet;
use refinet_core::words::{grouped, listed, quoted};
use refinet_document::levels::Difference;
use refinet_document::model::{Id, Project};

use super::view::{Stamp, View};
use crate::action::Action;
use crate::editor::{Editor, Mode, Pane};
use crate::job::Job;
use crate::theme::Theme;
use crate::widgets;

const MOST_NAMED: usize = 2;

#[derive(Default)]
pub(super) struct InStep {
    /// The file, the net and its abstract net.
    subject: Option<(u64, Id, Id)>,
    job: Job<Stamp, Vec<Difference>>,
    /// The differences that are meant: those of the file, of rules, and that the user has left.
    meant: Option<HashSet<Difference>>,
    /// The others, and the map that they were found for.
    offered: Option<(Stamp, Vec<Difference>)>,
}

impl InStep {
    pub(super) fn update(&mut self, editor: &Editor, view: Option<&View>) {
        let sheet = editor.sheet().filter(|it| !it.composition.is_live());
        let above = sheet
            .and_then(|it| it.refinement.target())
            .filter(|_| editor.project().exercise.is_none());
        let subject =
            above.map(|above| (editor.revision().0, editor.open_id().clone(), above.clone()));
        if self.subject != subject {
            *self = Self { subject, ..Self::default() };
        }
        let Some(view) = view.filter(|_| self.subject.is_some()) else { return };
        if self.offered.as_ref().is_some_and(|it| it.0 == view.stamp) {
            return;
        }
        let (project, sheet) = (editor.project().clone(), view.sheet.clone());
        let Some(all) = self.job.ensure(editor, view.stamp, move |_| project.differences(&sheet))
        else {
            return;
        };
        // A file whose abstract net has nodes of its own was edited up there and not below.
        let lags = all.iter().any(|it| matches!(it, Difference::Bare(_)));
        let meant =
            self.meant.get_or_insert_with(|| all.iter().filter(|_| !lags).cloned().collect());
        let is_by_rule = |it: &Difference| {
            matches!(editor.mode(), Mode::Rules | Mode::Bubbles)
                && !matches!(it, Difference::Name(_))
        };
        let (kept, new): (Vec<_>, _) =
            all.iter().cloned().partition(|it| meant.contains(it) || is_by_rule(it));
        (*meant, self.offered) = (kept.into_iter().collect(), Some((view.stamp, new)));
    }

    pub(super) fn offered(&self, view: &View) -> &[Difference] {
        self.offered.as_ref().filter(|it| it.0 == view.stamp).map_or(&[], |it| &it.1)
    }

    /// Whether the abstract net has something that the open one could take over.
    pub(super) fn can_carry_down(&self, view: &View) -> bool {
        self.offered(view).iter().any(|it| matches!(it, Difference::Bare(_)))
    }

    pub(super) fn carry(&self, editor: &mut Editor, view: &View, action: Action) {
        let carry = if action == Action::CarryUp { Project::carry_up } else { Project::carry_down };
        editor.edit(action.label(), |project| carry(project, &view.sheet, self.offered(view)));
    }

    pub(super) fn show(&mut self, ui: &Ui, editor: &mut Editor, pane: &Pane, view: &View) {
        let (offered, project) = (self.offered(view), editor.project());
        let [lower, upper, ..] = project.chain(&view.sheet)[..] else { return };
        if offered.is_empty() || editor.is_presenting || editor.mode() == Mode::Play {
            return;
        }
        let named = offered.iter().take(MOST_NAMED).map(|it| it.describe(lower, upper));
        let others = offered.len().checked_sub(MOST_NAMED).filter(|it| *it > 0);
        let named = listed(named.chain(others.map(|count| format!("{} more", grouped(count)))));
        let text = format!("This level differs from {} in {named}.", quoted(&upper.name));
        let (room, frame) = (pane.canvas.view.rect, Theme::of(ui.ctx()).floating());
        let actions = [Action::CarryUp]
            .into_iter()
            .chain(self.can_carry_down(view).then_some(Action::CarryDown));
        let at = room.center_bottom() - vec2(0.0, 58.0);
        let is_left = widgets::floating(ui, "in step", at, Align2::CENTER_BOTTOM, room, |ui| {
            let shown = frame.corner_radius(12).inner_margin(10).show(ui, |ui| {
                ui.set_width((room.width() - 60.0).clamp(200.0, 400.0));
                widgets::paragraph(ui, text);
                ui.horizontal_wrapped(|ui| {
                    for action in actions {
                        let button = if action == Action::CarryUp {
                            widgets::primary_button
                        } else {
                            widgets::button
                        };
                        if button(ui, action.label()).clicked() {
                            editor.run(action);
                        }
                    }
                    widgets::button(ui, "Leave it").clicked()
                })
            });
            shown.inner.inner
        });
        if let (true, Some(meant), Some((_, offered))) =
            (is_left, &mut self.meant, &mut self.offered)
        {
            meant.extend(offered.drain(..));
        }
    }
}
