//! Putting the texts of several nets together, so that each still means what it did.

use foldhash::{HashMap, HashSet};

use super::declarations::{Declaration, Located, parse_declarations};
use super::lexer::{Token, scan};
use super::{Kind, Name, SetForm, is_free_name, parse_expression};
use crate::words::quoted;

/// One of the nets whose declarations are merged.
#[derive(Clone, Copy, Debug)]
pub struct Declaring<'a> {
    /// What to call it.
    pub name: &'a str,
    /// Its declarations.
    pub declarations: &'a str,
    /// All its other texts.
    pub inscriptions: &'a [&'a str],
}

/// A name with whether it is that of a type, since a value may have it too.
type Key = (Name, bool);

fn constructors(declaration: &Declaration) -> Vec<Name> {
    let Declaration::Set { definition, .. } = declaration else { return Vec::new() };
    let names: Vec<&String> = match definition {
        SetForm::Unit(name) => name.iter().collect(),
        SetForm::Bool(names) => names.iter().flatten().collect(),
        SetForm::Enumeration(names) => names.iter().collect(),
        SetForm::Index(name, _) => vec![name],
        SetForm::Union(cases) => cases.iter().map(|it| &it.0).collect(),
        _ => Vec::new(),
    };
    names.into_iter().map(|it| it.as_str().into()).collect()
}

/// The names that it declares, and all that says what they mean.
fn meaning(located: &Located, text: &str) -> (Vec<Key>, Vec<Token>) {
    let own = located.names.iter().map(|it| (it.clone(), located.declares_type));
    let keys = own.chain(constructors(&located.declaration).into_iter().map(|it| (it, false)));
    let tokens = match &located.declaration {
        Declaration::Variables(_, (set, _)) => vec![Token::Name(set.clone())],
        _ => scan(&text[located.span.clone()]).map(|it| it.0).collect(),
    };
    let tokens = tokens.into_iter().filter(|it| !matches!(it, Token::Comment | Token::Fixed(";")));
    (keys.collect(), tokens.collect())
}

/// The declarations of them all, with each that several share only once. The error is a clause on a
/// name that means different things in two of them.
pub fn merged_declarations(nets: &[Declaring]) -> Result<String, String> {
    let parsed: Vec<Vec<Located>> =
        nets.iter().map(|it| parse_declarations(it.declarations)).collect();
    let meanings = |(net, all): (&Declaring, &Vec<Located>)| {
        let mut meanings: HashMap<Key, Vec<Vec<Token>>> = HashMap::default();
        for (keys, tokens) in all.iter().map(|it| meaning(it, net.declarations)) {
            keys.into_iter().for_each(|key| meanings.entry(key).or_default().push(tokens.clone()));
        }
        meanings
    };
    let meanings: Vec<_> = nets.iter().zip(&parsed).map(meanings).collect();
    let words = |net: &Declaring| -> HashSet<Name> {
        let texts = net.inscriptions.iter().chain([&net.declarations]);
        let tokens = texts.flat_map(|text| scan(text));
        tokens
            .filter_map(|it| if let Token::Name(name) = it.0 { Some(name) } else { None })
            .collect()
    };
    let (words, mut lines): (Vec<_>, Vec<String>) = (nets.iter().map(words).collect(), Vec::new());
    for (at, net) in nets.iter().enumerate() {
        for located in &parsed[at] {
            let (keys, capturing) =
                (meaning(located, net.declarations).0, constructors(&located.declaration));
            for (key, other) in keys.iter().flat_map(|key| (0..nets.len()).map(move |it| (key, it)))
            {
                let clashes = match meanings[other].get(key) {
                    Some(theirs) => *theirs != meanings[at][key],
                    None => {
                        words[other].contains(&key.0)
                            && (capturing.contains(&key.0) || !is_free_name(&key.0))
                    }
                };
                if clashes {
                    let [name, one, other] = [&*key.0, net.name, nets[other].name].map(quoted);
                    return Err(format!("{name} means one thing in {one}, and another in {other}"));
                }
            }
            let is_new = |key: &&Key| meanings[..at].iter().all(|it| !it.contains_key(*key));
            let new: Vec<&str> = keys.iter().filter(is_new).map(|it| &*it.0).collect();
            let text = net.declarations[located.span.clone()].trim().trim_end_matches(';');
            match &located.declaration {
                _ if new.is_empty() && !keys.is_empty() => {}
                Declaration::Variables(_, (set, _)) => {
                    lines.push(format!("var {} : {set};", new.join(", ")))
                }
                _ => lines.push(format!("{text};")),
            }
        }
    }
    Ok(lines.join("\n"))
}

/// One guard that holds where all of these do.
pub fn merged_guards<'a>(guards: impl IntoIterator<Item = &'a str>) -> String {
    let guards: Vec<&str> = guards.into_iter().map(str::trim).filter(|it| !it.is_empty()).collect();
    let conjuncts = |guard: &&'a str| match parse_expression(guard).map(|it| it.kind) {
        Ok(Kind::List(items)) => items.iter().map(|it| &guard[it.span.clone()]).collect(),
        _ => vec![*guard],
    };
    match guards[..] {
        [] | [_] => guards.concat(),
        _ => format!("[{}]", Vec::from_iter(guards.iter().flat_map(conjuncts)).join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(one: &str, other: &str, inscription: &str) -> Result<String, String> {
        let a = Declaring { name: "a", declarations: one, inscriptions: &[] };
        merged_declarations(&[
            a,
            Declaring { name: "b", declarations: other, inscriptions: &[inscription] },
        ])
    }

    #[test]
    fn what_is_shared_stands_once() {
        let both = merged(
            "colset V = with u | w; var x : V;",
            "colset V=with u|w (* same *) var y, x : V",
            "x",
        );
        assert_eq!(both.unwrap(), "colset V = with u | w;\nvar x : V;\nvar y : V;");
        assert_eq!(
            merged_guards(["[(x + 1) * 2 > 0, (y)]", " ", "⊤"]),
            "[(x + 1) * 2 > 0, (y), ⊤]"
        );
    }

    #[test]
    fn no_name_changes_its_meaning() {
        for (one, other, inscription, name) in [
            ("val n = 2;", "val n = 3;", "", "n"),
            ("var x : INT;", "var x : BOOL;", "", "x"),
            ("colset A = with k;", "fun f k = k;", "", "k"),
            ("fun length _ = 0;", "", "length [1]", "length"),
            ("colset INT = int with 0..1;", "", "INT", "INT"),
        ] {
            let refusal = format!("“{name}” means one thing in “a”, and another in “b”");
            assert_eq!(merged(one, other, inscription), Err(refusal));
        }
    }
}
