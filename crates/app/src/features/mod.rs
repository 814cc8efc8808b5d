//! The parts of the editor.

pub(crate) mod analyses;
pub(crate) mod bubbles;
pub(crate) mod checks;
pub(crate) mod colour;
pub(crate) mod compose;
pub(crate) mod draw;
pub(crate) mod export;
pub(crate) mod files;
mod folds;
mod history;
mod nets;
pub(crate) mod play;
mod questions;
pub(crate) mod rules;
pub(crate) mod select;
pub(crate) mod teaching;
pub(crate) mod theory;
mod view;

use crate::faults::Faults;
use crate::feature::Features;

/// This is the order of menu entries, cards and tabs, and the order in which a gesture is offered.
pub(crate) fn all(faults: Faults) -> Features {
    Features::new(faults)
        .with::<files::Files>()
        .with::<export::Export>()
        .with::<history::History>()
        .with::<nets::Nets>()
        .with::<teaching::Teaching>()
        .with::<folds::Folds>()
        .with::<checks::Checks>()
        .with::<colour::Colour>()
        .with::<questions::Questions>()
        .with::<compose::Compose>()
        .with::<play::Play>()
        .with::<analyses::Analyses>()
        .with::<theory::Theory>()
        .with::<bubbles::Bubbles>()
        .with::<rules::Rules>()
        .with::<draw::Draw>()
        .with::<select::Select>()
        .with::<view::View>()
}

#[cfg(test)]
mod tests {
    use crate::action::Action;
    use crate::command::Subject;

    fn overlap(a: Subject, b: Subject) -> bool {
        let sheets = |subject| match subject {
            Subject::Nothing | Subject::Anything => 0b111,
            Subject::Net => 0b011,
            Subject::PlainNet => 0b001,
            Subject::ColouredNet => 0b010,
            Subject::System => 0b100,
        };
        sheets(a) & sheets(b) != 0
    }

    #[test]
    fn no_two_commands_share_a_name_or_a_shortcut() {
        let commands = super::all(Default::default()).commands;
        for (index, a) in commands.iter().map(|entry| &entry.info).enumerate() {
            let earlier = commands[..index].iter().map(|entry| &entry.info);
            for b in earlier.filter(|b| overlap(a.subject, b.subject)) {
                let same_mode = a.mode.zip(b.mode).is_none_or(|(a, b)| a == b);
                let (a, b) = (a.action, b.action);
                assert_ne!(a.label(), b.label());
                let same_keys = a.shortcuts().iter().any(|it| b.shortcuts().contains(it));
                assert!(!(same_mode && same_keys), "{a:?} and {b:?} share a shortcut");
            }
        }
    }

    #[test]
    fn every_action_has_a_command() {
        let commands = super::all(Default::default()).commands;
        for action in Action::LISTED {
            assert!(commands.iter().any(|it| it.info.action == *action), "{action:?}");
        }
    }
}
