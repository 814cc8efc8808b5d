//! One search field for commands, and for nodes by name.

use egui::{Align2, Key, Margin, Modifiers, TextEdit, vec2};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::menus::mode_name;
use crate::action::Action;
use crate::editor::Editor;
use crate::feature::Features;
use crate::theme::{self, Theme};
use crate::widgets::{self, Row};

const MOST_NODES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Commands,
    Nodes,
}

enum Target {
    Command(Action),
    Node(Id),
}

struct Match {
    text: String,
    trailing: String,
    enabled: bool,
    target: Target,
}

#[derive(Default)]
pub(super) struct Palette {
    topic: Option<Topic>,
    query: String,
    chosen: usize,
}

impl Palette {
    pub(super) fn show(&mut self, editor: &mut Editor, features: &Features) {
        let mut is_new = false;
        for (command, topic) in
            [(Action::Palette, Topic::Commands), (Action::FindNode, Topic::Nodes)]
        {
            if editor.requests.take_view(command) {
                (*self, is_new) = (Self { topic: Some(topic), ..Self::default() }, true);
            }
        }
        let (Some(topic), ctx) = (self.topic, editor.ctx().clone()) else { return };
        let [up, down, enter, escape] = [Key::ArrowUp, Key::ArrowDown, Key::Enter, Key::Escape]
            .map(|key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let area = egui::Area::new(egui::Id::unique("palette"))
            .order(egui::Order::Foreground)
            .anchor(Align2::CENTER_TOP, vec2(0.0, 64.0));
        let shown = area.fade_in(false).show(&ctx, |ui| {
            let frame = Theme::of(&ctx).floating().corner_radius(12).inner_margin(8);
            frame.show(ui, |ui| {
                ui.set_width(500.0);
                ui.set_max_height(420.0);
                self.field(ui, topic);
                let found = if topic == Topic::Commands {
                    commands(&self.query, editor, features)
                } else {
                    nodes(&self.query, editor)
                };
                self.chosen = (self.chosen + usize::from(down))
                    .saturating_sub(usize::from(up))
                    .min(found.len().saturating_sub(1));
                let picked = self.list(ui, &found, up || down).or(enter.then_some(self.chosen));
                found.into_iter().nth(picked?).filter(|found| found.enabled)
            })
        });
        if escape || shown.inner.inner.is_some() || (!is_new && shown.response.clicked_elsewhere())
        {
            self.topic = None;
            ctx.memory_mut(egui::Memory::stop_text_input);
        }
        match shown.inner.inner.map(|found| found.target) {
            Some(Target::Command(action)) => editor.run(action),
            Some(Target::Node(id)) => editor.go_to_node(&id),
            None => {}
        }
    }

    fn field(&mut self, ui: &mut egui::Ui, topic: Topic) {
        let hint = if topic == Topic::Commands { "Type a command" } else { "Type a node’s name" };
        let edit = TextEdit::singleline(&mut self.query)
            .hint_text(hint)
            .font(theme::regular(15.0))
            .desired_width(f32::INFINITY);
        let response = ui
            .add(edit.frame(egui::Frame::new().inner_margin(Margin::same(8))))
            .accessible_name(hint);
        response.request_focus();
        if response.changed() {
            self.chosen = 0;
        }
        ui.separator();
    }

    /// Returns the row that was clicked.
    fn list(&self, ui: &mut egui::Ui, found: &[Match], follow: bool) -> Option<usize> {
        if found.is_empty() {
            widgets::inset(ui, |ui| widgets::muted(ui, "Nothing has such a name."));
        }
        let mut clicked = None;
        egui::ScrollArea::vertical().show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (index, it) in found.iter().enumerate() {
                let row = Row::new(&it.text)
                    .trailing(&it.trailing, Ink::Muted)
                    .selected(index == self.chosen);
                let response = ui.add_enabled_ui(it.enabled, |ui| row.show(ui)).inner;
                if follow && index == self.chosen {
                    response.scroll_to_me(None);
                }
                clicked = clicked.or(response.clicked().then_some(index));
            }
        });
        clicked
    }
}

/// Lower is better; `None` unless the text holds every word of the query.
fn rank(text: &str, query: &str) -> Option<(bool, usize)> {
    let [text, query] =
        [text, query.trim()].map(|it| refinet_core::words::composed(it).to_lowercase());
    let positions = query.split_whitespace().map(|word| text.find(word));
    Some((text != query, positions.sum::<Option<usize>>()?))
}

fn commands(query: &str, editor: &Editor, features: &Features) -> Vec<Match> {
    let entries = super::offered(editor, features).filter(|it| it.info.action != Action::Palette);
    let ranked = entries.filter_map(|entry| {
        let (info, label) = (&entry.info, entry.info.action.label());
        let text = info.submenu.map_or_else(|| label.to_owned(), |it| format!("{it}: {label}"));
        let by_name = rank(label, query).or(rank(&text, query));
        let rank = by_name.or(rank(&format!("{} {text}", info.action.search_words()), query))?;
        let enabled = features.is_enabled(entry, editor);
        let trailing = match info.mode.filter(|mode| *mode != editor.mode()) {
            Some(mode) => format!("in {}", mode_name(mode)),
            None => info.action.shortcut_text(editor.ctx()),
        };
        let found = Match { text, trailing, enabled, target: Target::Command(info.action) };
        Some(((!enabled, by_name.is_none(), rank), found))
    });
    best_first(ranked, usize::MAX)
}

fn nodes(query: &str, editor: &Editor) -> Vec<Match> {
    let Some(sheet) = editor.sheet() else { return Vec::new() };
    let ranked = sheet.node_ids().filter_map(|id| {
        Some((rank(sheet.title(id), query).or_else(|| rank(id.as_str(), query))?, id))
    });
    let described = |id: &Id| {
        let trailing =
            format!("{} {id}", if sheet.places.contains(id) { "place" } else { "transition" });
        Match {
            text: sheet.title(id).to_owned(),
            trailing,
            enabled: true,
            target: Target::Node(id.clone()),
        }
    };
    best_first(ranked, MOST_NODES).into_iter().map(described).collect()
}

fn best_first<R: Ord, T>(ranked: impl Iterator<Item = (R, T)>, most: usize) -> Vec<T> {
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    ranked.into_iter().take(most).map(|(_, item)| item).collect()
}

#[cfg(test)]
mod tests {
    use egui::{Key, Modifiers};

    use crate::driver::Driver;

    #[test]
    fn commands_are_found_by_the_words_of_the_field() {
        let mut driver = Driver::with_net("t: a > b; init a");
        for (word, found) in [
            ("R2", "Duplicate the transition"),
            ("reachability", "Draw the marking graph"),
            ("coverability", "Draw the marking graph"),
            ("liveness", "Show every check"),
            ("liveness", "Levels of liveness"),
            ("occurrence", "Show the unfolding"),
            ("visibility", "Seen by the observer"),
        ] {
            driver.keys(Modifiers::COMMAND, Key::K);
            driver.type_text(word);
            driver.expect(found);
            assert!(!driver.sees("Save as"));
            driver.key(Key::Escape);
        }
        driver.command("reversibility");
        driver.expect("Live: does not hold");
    }
}
