//! The table of families, and the clauses of the one that is chosen.

use egui::{Align2, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use refinet_core::Verdict;
use refinet_core::families::Membership;
use refinet_core::morphism::{Clause, Violation};
use refinet_core::words::sentence;
use refinet_document::scene::Ink;

use super::Families;
use crate::theme::{self, Theme};
use crate::widgets::{self, Check, Outcome, paint_line};

const ROW: f32 = 21.0;
const MOST_SENTENCES: usize = 4;

fn violations(row: &Membership) -> &[Violation] {
    row.verdict.evidence().map_or(&[], Vec::as_slice)
}

impl Families {
    pub(super) fn show_table(&mut self, ui: &mut Ui, table: &[Membership]) {
        let holds = |row: &&Membership| row.verdict.holds() == Some(true);
        let chosen = table.iter().find(|row| Some(row.key) == self.chosen);
        let Some(chosen) = chosen.or(table.iter().rfind(holds)).or(table.first()) else { return };
        // It stays chosen when an edit of the map breaks it, which is when its clauses matter.
        self.chosen = Some(chosen.key);
        let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.56);
        let mut column = |name: &str, rect: egui::Rect, contents: &mut dyn FnMut(&mut Ui)| {
            let mut ui = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().auto_shrink(false).show(&mut ui, contents);
        };
        column("families", left, &mut |ui| {
            for row in table {
                let response = family_row(ui, row, row.key == chosen.key);
                if response.hovered() {
                    self.light(violations(row));
                }
                if response.clicked() {
                    self.chosen = Some(row.key);
                }
            }
        });
        column(chosen.key, right.with_min_x(right.left() + 14.0), &mut |ui| {
            self.clauses(ui, chosen)
        });
        if self.lit.iter().all(Vec::is_empty) {
            self.light(violations(chosen).iter().take(1));
        }
    }

    fn light<'a>(&mut self, violations: impl IntoIterator<Item = &'a Violation>) {
        for violation in violations {
            self.lit[0].extend(&violation.nodes);
            self.lit[1].extend(&violation.images);
        }
    }

    fn clauses(&mut self, ui: &mut Ui, row: &Membership) {
        widgets::inset(ui, |ui| {
            let heading = format!("{}-morphism", row.symbol);
            ui.label(egui::RichText::new(heading).font(theme::bold(theme::TEXT)))
                .on_hover_text(format!("Defined on {}.", row.domain));
            let text = match &row.verdict {
                Verdict::Undecided(reason) => sentence(format!("not judged, because {reason}")),
                Verdict::Holds(_) => row.guarantee.to_owned(),
                Verdict::Fails(..) => return,
            };
            widgets::paragraph(ui, text);
        });
        let broken = |clause| violations(row).iter().filter(move |it| it.clause == clause);
        let mut clauses = row.clauses.clone();
        clauses.sort_by_key(|clause| broken(*clause).next().is_none());
        for clause in clauses {
            let check = |outcome| Check::new(outcome, clause.demand()).detail(clause.name());
            if broken(clause).next().is_some() {
                let (line, _) = check(Outcome::Fails).show_open(ui, |ui| {
                    for violation in broken(clause).take(MOST_SENTENCES) {
                        if widgets::paragraph(ui, &violation.sentence).hovered() {
                            self.light([violation]);
                        }
                    }
                });
                if line.hovered() {
                    self.light(broken(clause));
                }
            } else if row.verdict.holds() == Some(true) {
                check(Outcome::Holds).show(ui);
            } else {
                // Some clauses are judged only once others hold, so the rest get no tick.
                widgets::inset(ui, |ui| {
                    widgets::muted(ui, format!("{} ({})", clause.demand(), clause.name()))
                });
            }
        }
    }
}

fn family_row(ui: &mut Ui, row: &Membership, is_chosen: bool) -> egui::Response {
    let is_broken = |clause: &&Clause| violations(row).iter().any(|it| it.clause == **clause);
    let clauses: Vec<&str> = row.clauses.iter().filter(is_broken).map(|it| it.name()).collect();
    let is_numbered =
        clauses.first().is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    let numbered = if is_numbered { "clause " } else { "" };
    let (outcome, word, ink) = match &row.verdict {
        Verdict::Holds(_) => (Outcome::Holds, "yes".to_owned(), Ink::Text),
        Verdict::Fails(..) => {
            (Outcome::Fails, format!("fails {numbered}{}", clauses.join(", ")), Ink::Muted)
        }
        Verdict::Undecided(refinet_core::Reason::NotApplicable(_)) => {
            (Outcome::Absent, "does not apply".to_owned(), Ink::Muted)
        }
        Verdict::Undecided(_) => (Outcome::Undecided, "undecided".to_owned(), Ink::Muted),
    };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, is_chosen, format!("{}: {word}", row.symbol))
    });
    let shade = if is_chosen { Ink::Accent.faded(13) } else { Ink::Muted.faded(9) };
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 6.0, Theme::of(ui.ctx()).ink(shade));
    }
    let at = |x: f32| rect.left_center() + vec2(x, 0.0);
    outcome.paint(ui.painter(), at(14.0));
    let small = || theme::regular(theme::SMALL);
    paint_line(
        ui,
        at(30.0),
        Align2::LEFT_CENTER,
        row.symbol,
        theme::bold(theme::TEXT),
        Ink::Text,
        60.0,
    );
    paint_line(ui, at(92.0), Align2::LEFT_CENTER, &word, small(), ink, 114.0);
    paint_line(
        ui,
        at(212.0),
        Align2::LEFT_CENTER,
        row.guarantee,
        small(),
        ink,
        rect.width() - 218.0,
    );
    response.on_hover_text(row.guarantee)
}
