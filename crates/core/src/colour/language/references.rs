//! Which references might change. Code that assigns is never run, so the others are constants.

use foldhash::{HashMap, HashSet};

use super::Name;
use super::declarations::Located;
use super::lexer::{Token, tokens};

/// The names that stand without `!` before them in what CPN Tools would run: `side_effects`, the
/// declarations that are no functions, and the functions that those name, directly or not.
pub(super) fn not_only_read(text: &str, all: &[Located], side_effects: &str) -> HashSet<Name> {
    let (mut functions, mut open) = (HashMap::<Name, Vec<&str>>::default(), vec![side_effects]);
    for declaration in all.iter().map(|it| &text[it.span.clone()]) {
        match &tokens(declaration)[..] {
            [(Token::Fixed("fun"), _), (Token::Name(name), _), rest @ ..]
                if rest.iter().all(|it| it.0 != Token::Fixed("and")) =>
            {
                functions.entry(name.clone()).or_default().push(declaration);
            }
            _ => open.push(declaration),
        }
    }
    let mut found = HashSet::default();
    while let Some(code) = open.pop() {
        let all = tokens(code);
        let before = std::iter::once(&Token::End).chain(all.iter().map(|it| &it.0));
        for (before, (token, _)) in before.zip(&all) {
            if let Token::Name(name) = token
                && !matches!(before, Token::Fixed("!" | "globref"))
            {
                open.extend(functions.remove(name).into_iter().flatten());
                found.insert(name.clone());
            }
        }
    }
    found
}
