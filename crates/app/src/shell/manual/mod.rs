//! The manual in the window, opened at the page for what is on screen.

mod page;

use egui::{Context, Ui};

use self::page::Page;
use crate::action::Action;
use crate::editor::{Editor, Mode};
use crate::tab::Tab;
use crate::widgets;

const CONTENTS: &str = "README.md#manual";

#[derive(Default)]
pub(super) struct Manual {
    /// The pages that led to the open one, and that one.
    trail: Vec<Page>,
    is_open: bool,
}

/// A dialog counts first, then a tab, then the kind of sheet, then the mode.
fn link_for(editor: &Editor, tab: Option<Tab>) -> &'static str {
    let is_open = |title: &&str| widgets::is_dialog_open(editor.ctx(), title);
    let is_teaching = editor.is_setting_an_exercise || ["Hand out", "Marks"].iter().any(is_open);
    let sheet = editor.sheet();
    match (tab.filter(|_| sheet.is_some() && !editor.project().hides_verdicts()), editor.mode()) {
        _ if editor.project().contents().next().is_none() => CONTENTS,
        _ if editor.is_presenting => "teaching.md#presenting",
        _ if is_teaching => "teaching.md",
        _ if is_open(&"Export") => "figures.md",
        (Some(Tab::MarkingGraph | Tab::Invariants | Tab::Structure), _) => "analyses.md",
        (Some(Tab::Unfolding), _) => "unfoldings.md",
        (Some(Tab::Families), _) => "families.md",
        (Some(Tab::CarriesOver), _) => "morphisms.md",
        (Some(Tab::Declarations), _) => "inscriptions.md",
        (Some(Tab::Whole), _) => "composition.md",
        (Some(Tab::MapsToParts), _) => "interfaces.md",
        (Some(Tab::ServiceTree), _) => "services.md",
        (Some(Tab::Visibility), _) => "visibility.md",
        _ if editor.project().exercise_around(editor.open_id()).is_some() => "exercises.md",
        _ if sheet.is_none() => "synthesis.md",
        _ if sheet.is_some_and(|it| it.is_coloured()) => "colours.md",
        (_, Mode::Play) => "debugging.md",
        (_, Mode::Bubbles) => "morphisms.md",
        (_, Mode::Rules) => "rules.md",
        _ if sheet.is_some_and(|it| it.composition.is_live()) => "composition.md",
        _ if sheet.is_some_and(|it| !it.parts.is_empty()) => "levels.md",
        _ => "editor.md",
    }
}

impl Manual {
    pub(super) fn show(&mut self, editor: &mut Editor, tab: Option<Tab>) {
        let is_asked = editor.requests.take_view(Action::Manual);
        if !is_asked && !self.is_open {
            return;
        }
        let (ctx, here): (Context, _) = (editor.ctx().clone(), link_for(editor, tab));
        // A tutorial is put aside for each step, and taken up where it was left.
        let is_following = self.trail.last().is_some_and(|page| page.name.starts_with("tutorial"));
        if !self.is_open && !is_following {
            self.trail.clear();
            self.follow(editor, here);
        }
        let mut is_open = (self.is_open ^ is_asked) && !self.trail.is_empty();
        widgets::dialog(&ctx, Action::Manual.label(), &mut is_open, 780.0, |ui| {
            self.contents(ui, editor, here)
        });
        self.is_open = is_open;
    }

    fn contents(&mut self, ui: &mut Ui, editor: &mut Editor, here: &str) {
        ui.horizontal(|ui| {
            if widgets::button(ui, "All pages").clicked() {
                self.follow(editor, CONTENTS);
            }
            if widgets::button(ui, "About what is on screen").clicked() {
                self.follow(editor, here);
            }
            if self.trail.len() > 1 && widgets::button(ui, "Back").clicked() {
                self.trail.pop();
            }
        });
        let depth = self.trail.len();
        let Some(page) = self.trail.last_mut() else { return };
        let area = egui::ScrollArea::vertical().id_salt((depth, &page.name)).auto_shrink(false);
        let height = ui.ctx().content_rect().height() - 220.0;
        let area = area.max_height(height).min_scrolled_height(height);
        if let Some(link) = area.show(ui, |ui| page.show(ui, editor.manual)).inner {
            self.follow(editor, &link);
        }
    }

    fn follow(&mut self, editor: &mut Editor, link: &str) {
        let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
        let name = path.rsplit('/').next().filter(|it| !it.is_empty());
        let name = name.or(self.trail.last().map(|it| it.name.as_str())).unwrap_or_default();
        match editor.manual.iter().find(|(file, _)| *file == name) {
            Some((name, text)) => {
                self.trail.push(Page::read(name, &String::from_utf8_lossy(text), anchor))
            }
            None if name == "glossary.md" => editor.run(Action::Glossary),
            None => {
                editor.tell(format!("{link} is not among the pages that this program carries."))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::Key;

    use crate::driver::Driver;

    #[test]
    fn f1_opens_the_page_for_what_is_on_screen_and_its_links_lead_on() {
        let mut driver = Driver::with_net("t: a > b; init a");
        driver.editor().manual = &[
            ("editor.md", b"# On drawing\n\n| key | does |\n| --- | --- |\n| `F` | see [the graphs](analyses.md#more) |"),
            ("analyses.md", b"# On graphs\n\n## More\n\n1. one\n2. two"),
        ];
        driver.key(Key::F1);
        driver.expect("On drawing");
        driver.click("the graphs");
        driver.expect("On graphs");
        driver.click("Back");
        driver.expect("On drawing");
        driver.key(Key::Escape);
        driver.click("Marking graph");
        driver.key(Key::F1);
        assert!(driver.sees("On graphs") && !driver.sees("On drawing"));
    }
}
