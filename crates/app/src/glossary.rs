//! The formal terms, read from the manual's glossary.

use std::sync::LazyLock;

pub(crate) struct Term {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    /// The name and its other forms, in lower case.
    forms: Vec<String>,
}

pub(crate) static TERMS: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let term = |entry: &'static str| {
        let (heading, meaning) = entry.split_once('\n')?;
        let (name, others) = heading.split_once(" (").unwrap_or((heading, ""));
        let forms =
            others.trim_end_matches(')').split(", ").chain([name]).filter(|form| !form.is_empty());
        Some(Term { name, meaning: meaning.trim(), forms: forms.map(str::to_lowercase).collect() })
    };
    include_str!("glossary.md").split("\n## ").skip(1).filter_map(term).collect()
});

impl Term {
    /// The terms with a form that starts a word of the text, the longest form first.
    pub(crate) fn all_in(text: &str) -> Vec<&'static Self> {
        let text = text.to_lowercase();
        let occurs = |form: &&String| {
            text.match_indices(form.as_str())
                .any(|(at, _)| !text[..at].ends_with(char::is_alphabetic))
        };
        let longest = |term: &'static Self| {
            Some((term.forms.iter().filter(occurs).map(String::len).max()?, term))
        };
        let mut found: Vec<_> = TERMS.iter().filter_map(longest).collect();
        found.sort_by_key(|(length, _)| std::cmp::Reverse(*length));
        found.into_iter().map(|(_, term)| term).collect()
    }

    pub(crate) fn answers(&self, query: &str) -> bool {
        let query = query.trim().to_lowercase();
        self.forms.iter().any(|form| form.contains(&query))
    }
}

/// Lets a right-click on the widget open the glossary at the terms in `text`. The wish goes
/// through egui, since widgets know no editor.
pub(crate) fn offer(response: &egui::Response, text: &str) {
    if response.contains_pointer() && response.ctx.input(|it| it.pointer.secondary_clicked()) {
        let terms = Term::all_in(text);
        if !terms.is_empty() {
            response.ctx.data_mut(|data| data.insert_temp(wish(), terms));
            response.ctx.request_repaint();
        }
    }
}

pub(crate) fn take_looked_up(ctx: &egui::Context) -> Option<Vec<&'static Term>> {
    ctx.data_mut(|data| data.remove_temp(wish()))
}

fn wish() -> egui::Id {
    egui::Id::unique("glossary terms")
}
