//! A transition's guard, delay, priority and code segment.

use refinet_core::colour::{Highlight, highlights, names_outside_delays};
use roxmltree::Node;

use super::elements::inscription;
use crate::model::{Aside, Sheet, Transition};

/// `arcs` are the expressions on its arcs.
pub(super) fn inscribe(transition: &mut Transition, node: Node<'_, '_>, arcs: &[String]) {
    (transition.guard, transition.priority) =
        (inscription(node, "cond"), inscription(node, "priority"));
    let (delay, code) = (inscription(node, "time"), inscription(node, "code"));
    if !without_comments(&delay).trim_matches(['@', '+', ' ', '\n']).is_empty() {
        transition.aside.insert(Aside::Delay, delay);
    }
    let bare = without_comments(&code);
    let (head, action) = split_at_word(&bare, "action").unwrap_or(("", &bare));
    let action = action.trim().trim_end_matches(';').trim();
    let outputs =
        split_at_word(head, "output").map_or("", |(_, it)| it.trim().trim_end_matches(';').trim());
    let is_needed = |name: &String| arcs.iter().any(|arc| names_outside_delays(arc).contains(name));
    if names_outside_delays(outputs).iter().any(is_needed) {
        // An equation in the guard binds the variables just as the code does.
        let guard = without_comments(&transition.guard);
        let guard = guard.trim().trim_end_matches(';');
        let guard =
            guard.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(guard).trim();
        transition.guard =
            format!("[{guard}{}{outputs} = ({action})]", if guard.is_empty() { "" } else { ", " });
    } else if !action.trim_matches(['(', ')', ' ']).is_empty() {
        transition.aside.insert(Aside::Code, code);
    }
}

/// Whether a guard, an arc or a function calls `time`.
pub(super) fn reads_the_clock(sheet: &Sheet) -> bool {
    let guards = sheet.transitions.values().map(|it| &it.guard);
    let arcs = sheet.arcs.values().map(|it| &it.expression);
    guards.chain(arcs).chain(&sheet.declarations).filter(|it| it.contains("time")).any(|text| {
        let bare = without_comments(text);
        bare.match_indices("time").any(|(at, word)| {
            let is_whole = !bare[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_');
            is_whole && bare[at + word.len()..].trim_start().starts_with("()")
        })
    })
}

fn without_comments(text: &str) -> String {
    let mut bare = text.to_owned();
    let comments = Vec::from_iter(highlights(text).filter(|it| it.1 == Highlight::Comment));
    comments.into_iter().rev().for_each(|(span, _)| bare.replace_range(span, " "));
    bare
}

fn split_at_word<'a>(text: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let is_letter = |it: char| it.is_alphanumeric() || "_'".contains(it);
    let mut halves =
        text.match_indices(word).map(|(at, _)| (&text[..at], &text[at + word.len()..]));
    // A variable of that name stands in brackets.
    halves.find(|(before, after)| {
        !before.ends_with(is_letter)
            && !after.starts_with(is_letter)
            && before.matches('(').count() == before.matches(')').count()
    })
}
