//! A question that is being typed, or built by clicking.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{Key, Modifiers, TextEdit, Ui};
use refinet_core::colour::Gauged;
use refinet_core::logic::{Completion, Fairness, completions, spelling, split_fairness};
use refinet_core::net::{Node, TransitionId};
use refinet_document::scene::{Decor, Ink};

use super::answers::{Question, refusal};
use super::patterns::{Filling, PATTERNS};
use super::subject::Subject;
use super::tokens::Tokens;
use crate::editor::{Editor, Meaning, Mode, Pane};
use crate::widgets;

const MOST_COMPLETIONS: usize = 6;

/// What a click on the canvas adds to.
enum Picking {
    Tokens(Tokens),
    Pattern(Filling),
    Fair(Fairness, Vec<TransitionId>),
}

pub(super) struct Draft {
    /// The saved question that it is to take the place of.
    pub(super) replaces: Option<String>,
    text: String,
    refusal: Option<String>,
    /// The bytes to select as the field takes the keyboard.
    wants_focus: Option<Range<usize>>,
    completions: Vec<Completion>,
    picking: Option<(Meaning, Picking)>,
}

pub(super) enum Ending {
    NotYet,
    Cancelled,
    Asked(String),
}

/// The question with this fairness, or none, in place of its own.
pub(super) fn assuming(text: &str, fairness: &str) -> String {
    let (formula, _) = split_fairness(text);
    if fairness.is_empty() { formula.to_owned() } else { format!("{formula} assuming {fairness}") }
}

impl Draft {
    pub(super) fn new(replaces: Option<&str>) -> Self {
        let text = replaces.unwrap_or_default().to_owned();
        Self {
            replaces: replaces.map(str::to_owned),
            wants_focus: Some(text.len()..text.len()),
            text,
            refusal: None,
            completions: Vec::new(),
            picking: None,
        }
    }

    pub(super) fn follow(&mut self, editor: &Editor, subject: &Subject) {
        self.picking
            .take_if(|(meaning, _)| *meaning != subject.meaning || editor.mode() != Mode::Draw);
    }

    fn pick(&mut self, editor: &mut Editor, subject: &Subject, picking: Picking) {
        self.picking = Some((subject.meaning, picking));
        self.rewrite(subject);
        editor.selection.clear();
        editor.set_mode(Mode::Draw);
    }

    /// Makes the text say what has been picked.
    fn rewrite(&mut self, subject: &Subject) {
        let names = subject.named();
        (self.refusal, self.completions) = (None, Vec::new());
        self.text = match &self.picking {
            Some((_, Picking::Tokens(tokens))) => tokens.text(&names),
            Some((_, Picking::Pattern(filling))) => {
                assuming(&filling.text(&names), split_fairness(&self.text).1)
            }
            Some((_, Picking::Fair(fairness, to))) if !to.is_empty() => {
                let to = Vec::from_iter(to.iter().map(|it| spelling(&names, *it))).join(", ");
                assuming(&self.text, &format!("{fairness} of {to}"))
            }
            Some((_, Picking::Fair(fairness, _))) => assuming(&self.text, &fairness.to_string()),
            None => return,
        };
    }

    pub(super) fn gesture(&mut self, editor: &mut Editor, subject: &Subject, pane: &mut Pane) {
        let Some((_, picking)) = self.picking.as_mut().filter(|it| it.0 == subject.meaning) else {
            return;
        };
        editor.hint(match picking {
            Picking::Tokens(_) => "Click a place to ask for a token on it · Shift-click takes one away · Enter asks · Escape cancels",
            Picking::Pattern(_) => "Click a place (“it is marked”) or a transition (“it is enabled”) for each gap · Shift-click adds to the last gap · Enter asks",
            Picking::Fair(..) => "Click the transitions that are to be treated fairly; with none, all are · Enter asks · Escape cancels",
        });
        let with_shift = pane.canvas.modifiers().shift;
        match (picking, subject.clicked(editor, pane)) {
            (Picking::Tokens(tokens), Some(Node::Place(place))) => {
                tokens.add(place, if with_shift { -1 } else { 1 });
            }
            (Picking::Pattern(filling), Some(node)) => filling.add(node, with_shift),
            (Picking::Fair(_, to), Some(Node::Transition(transition))) => {
                if to.extract_if(.., |it| *it == transition).count() == 0 {
                    to.push(transition);
                }
            }
            _ => return,
        }
        self.rewrite(subject);
        editor.ctx().request_repaint();
    }

    pub(super) fn decorate(&self, subject: &Subject, decor: &mut Decor) {
        let badges: Vec<(String, Node)> = match &self.picking {
            Some((meaning, picking)) if *meaning == subject.meaning => match picking {
                Picking::Tokens(tokens) => return tokens.decorate(subject, decor),
                Picking::Pattern(filling) => {
                    filling.nodes().map(|(gap, node)| (gap.to_string(), node)).collect()
                }
                Picking::Fair(_, to) => {
                    to.iter().map(|it| ("fair".to_owned(), (*it).into())).collect()
                }
            },
            _ => return,
        };
        for (badge, node) in badges {
            decor.light([subject.drawn(node)], Ink::Accent);
            decor.node(subject.drawn(node)).badge = Some((badge, Ink::Accent));
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, subject: &Subject) -> Ending {
        let is_new = self.wants_focus.is_some();
        let has_keys = self.field(ui, subject) || self.picking.is_some();
        self.refusal.iter().for_each(|refusal| _ = widgets::inked(ui, refusal, Ink::Bad));
        if self.completions.is_empty() {
            self.offer_patterns(ui, editor, subject);
            self.offer_fairness(ui, editor, subject);
        } else {
            self.offer_completions(ui);
        }
        let [mut ask, mut cancel] = [Key::Enter, Key::Escape]
            .map(|key| has_keys && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let buttons = ui.horizontal(|ui| {
            ask |= widgets::primary_button(ui, "Ask").clicked();
            cancel |= widgets::button(ui, "Cancel").clicked();
        });
        if is_new {
            buttons.response.scroll_to_me(None);
        }
        match () {
            () if cancel => Ending::Cancelled,
            () if ask => self.checked(subject).map_or(Ending::NotYet, Ending::Asked),
            () => Ending::NotYet,
        }
    }

    /// The text, unless it is refused.
    fn checked(&mut self, subject: &Subject) -> Option<String> {
        if matches!(&self.picking, Some((_, Picking::Pattern(filling))) if !filling.is_full()) {
            self.refusal = Some("Click a place or a transition for each gap.".to_owned());
            return None;
        }
        let net = subject.named();
        let gauged = subject.is_coloured().then(|| Gauged::new(&net, [self.text.as_str()]));
        let Err(error) = Question::parse(&self.text, &net, gauged.as_ref()) else {
            return Some(self.text.trim().to_owned());
        };
        (self.refusal, self.completions) = (Some(refusal(&self.text, &error)), Vec::new());
        self.wants_focus = Some(error.span);
        None
    }

    /// Whether it has the keyboard, or had it until this frame.
    fn field(&mut self, ui: &mut Ui, subject: &Subject) -> bool {
        let id = ui.scope_id().with("question");
        if !self.completions.is_empty()
            && ui.memory(|memory| memory.has_focus(id))
            && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab))
        {
            self.complete(0);
        }
        if let Some(span) = self.wants_focus.take() {
            let cursor =
                |at: usize| CCursor::new(self.text.get(..at).unwrap_or(&self.text).chars().count());
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            state
                .cursor
                .set_char_range(Some(CCursorRange::two(cursor(span.start), cursor(span.end))));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        // It wraps, since a question is longer than the panel is wide, but Enter still asks.
        let field = TextEdit::multiline(&mut self.text)
            .id(id)
            .desired_rows(1)
            .return_key(None)
            .lock_focus(!self.completions.is_empty())
            .hint_text("whenever request, later answer")
            .margin(egui::Margin::symmetric(7, 4))
            .desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name("New question");
        if field.changed() {
            (self.refusal, self.picking) = (None, None);
            self.completions = completions(&self.text, &subject.named());
            self.completions.truncate(MOST_COMPLETIONS);
        }
        field.has_focus() || field.lost_focus()
    }

    fn complete(&mut self, index: usize) {
        let Completion { span, text, .. } =
            std::mem::take(&mut self.completions).swap_remove(index);
        self.text.replace_range(span, &text);
        self.wants_focus = Some(self.text.len()..self.text.len());
    }

    fn offer_completions(&mut self, ui: &mut Ui) {
        let mut chosen = None;
        ui.horizontal_wrapped(|ui| {
            for (index, completion) in self.completions.iter().enumerate() {
                if widgets::chip(ui, &completion.text, Ink::Accent, index == 0).clicked() {
                    chosen = Some(index);
                }
            }
        });
        widgets::muted(ui, "Tab takes the first.");
        chosen.into_iter().for_each(|index| self.complete(index));
    }

    fn offer_patterns(&mut self, ui: &mut Ui, editor: &mut Editor, subject: &Subject) {
        widgets::muted(ui, "Or choose a pattern, and click nodes:");
        let (mut chosen, mut has_changed) = (None, false);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(5.0, 5.0);
            for pattern in &PATTERNS {
                let is_on = matches!(&self.picking, Some((_, Picking::Pattern(it))) if it.pattern == pattern);
                if widgets::chip(ui, pattern.title, Ink::Accent, is_on).clicked() {
                    chosen = Some(Picking::Pattern(Filling::new(pattern)));
                }
            }
            let is_on = matches!(self.picking, Some((_, Picking::Tokens(_))));
            if widgets::chip(ui, "can reach these tokens", Ink::Accent, is_on).clicked() {
                chosen = Some(Picking::Tokens(Tokens::new(subject)));
            }
            if let Some((_, Picking::Tokens(tokens))) = &mut self.picking {
                has_changed = widgets::chip(ui, "and no others", Ink::Muted, tokens.is_exact).clicked();
                tokens.is_exact ^= has_changed;
            }
        });
        if let Some(picking) = chosen {
            self.pick(editor, subject, picking);
        } else if has_changed {
            self.rewrite(subject);
        }
    }

    fn offer_fairness(&mut self, ui: &mut Ui, editor: &mut Editor, subject: &Subject) {
        match &self.picking {
            Some((_, Picking::Tokens(_))) => return,
            Some((_, Picking::Pattern(filling))) if !filling.is_full() => return,
            _ if self.text.trim().is_empty() => return,
            _ => {}
        }
        let assumed = split_fairness(&self.text).1.to_lowercase();
        let [weak, strong] = [Fairness::Weak, Fairness::Strong].map(Some);
        let now =
            [weak, strong].into_iter().flatten().find(|it| assumed.starts_with(&it.to_string()));
        let choices = [(None, "Any run"), (weak, "Weakly fair"), (strong, "Strongly fair")];
        match widgets::segmented(ui, &choices, now, ui.available_width()) {
            Some(Some(fairness)) => {
                let to = match self.picking.take() {
                    Some((_, Picking::Fair(_, to))) => to,
                    _ => Vec::new(),
                };
                self.pick(editor, subject, Picking::Fair(fairness, to));
            }
            Some(None) => {
                (self.text, self.picking) = (assuming(&self.text, ""), None);
                self.wants_focus = Some(self.text.len()..self.text.len());
            }
            None => {}
        }
        widgets::muted(
            ui,
            match now {
                None => "A run may go round a loop for ever while other transitions wait.",
                Some(Fairness::Weak) => "A transition that stays enabled fires in the end.",
                Some(Fairness::Strong) => {
                    "A transition that is enabled again and again fires again and again."
                }
            },
        );
    }
}
