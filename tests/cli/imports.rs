//! The imports show the design: they lead in no circle, and no feature knows another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path within its crate.
type Module = Vec<String>;

/// The code of each module, without tests and comments.
struct Sources(BTreeMap<Module, String>);

impl Sources {
    fn of(folder: &str) -> Self {
        let mut sources = Self(BTreeMap::new());
        sources.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[]);
        sources
    }

    fn read(&mut self, folder: &Path, module: &[String]) {
        for path in folder.read_dir().unwrap().map(|file| file.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let child = [module, std::slice::from_ref(&name)].concat();
            if matches!(name.as_str(), "tests" | "testing" | "driver" | "sweep") {
                continue;
            } else if path.is_dir() {
                self.read(&path, &child);
            } else if path.extension().is_some_and(|it| it == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
                let code = lines.filter(|line| !line.trim_start().starts_with("//"));
                let is_head = matches!(name.as_str(), "mod" | "lib" | "main");
                let module = if is_head { module.to_vec() } else { child };
                self.0.insert(module, Vec::from_iter(code).join("\n"));
            }
        }
    }

    /// The module in which the item at the end of a path is written, as far as re-exports tell.
    fn resolve(&self, from: &[String], path: &[String]) -> Module {
        let mut at = from.to_vec();
        for segment in path {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let exports = paths(&self.0[&at], "use ");
                    let within =
                        exports.iter().filter(|it| it.last() == Some(segment)).find_map(|it| {
                            let first = it.iter().find(|it| *it != "self")?;
                            let child = [&at[..], std::slice::from_ref(first)].concat();
                            self.0.contains_key(&child).then_some(child)
                        });
                    return within.unwrap_or(at);
                }
            }
        }
        at
    }

    /// Each import as an arrow between two modules of one parent, with a file that makes it.
    fn arrows(&self) -> BTreeMap<(Module, Module), String> {
        let mut arrows = BTreeMap::new();
        for (from, code) in &self.0 {
            for path in paths(code, "").iter().filter(|it| it[0] == "crate" || it[0] == "super") {
                let to = self.resolve(from, path);
                if let Some(depth) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    let example = format!("{} uses {}", from.join("/"), path.join("::"));
                    arrows.insert((from[..=depth].to_vec(), to[..=depth].to_vec()), example);
                }
            }
        }
        arrows
    }

    /// The imports that lie on a circle. Only the files within one folder may use each other freely.
    fn circles(&self) -> Vec<String> {
        let is_part = |module: &Module| {
            module.len() == 1 || self.0.keys().any(|it| it.starts_with(module) && it != module)
        };
        let mut arrows = self.arrows();
        arrows.retain(|(from, to), _| is_part(from) && is_part(to));
        let leads = |from: &Module, goal: &Module| {
            let (mut open, mut seen) = (vec![from], BTreeSet::from([from]));
            while let Some(at) = open.pop() {
                let next = arrows.keys().filter(|(from, _)| from == at).map(|(_, to)| to);
                open.extend(next.filter(|to| seen.insert(*to)));
            }
            seen.contains(goal)
        };
        arrows.iter().filter(|((from, to), _)| leads(to, from)).map(|(_, it)| it.clone()).collect()
    }
}

/// The paths that follow `lead`, with their braces multiplied out.
fn paths(code: &str, lead: &str) -> Vec<Vec<String>> {
    fn tree(rest: &mut &str, mut path: Vec<String>, found: &mut Vec<Vec<String>>) {
        loop {
            *rest = rest.trim_start();
            if rest.starts_with('{') {
                while let Some(inner) = rest.strip_prefix(['{', ',']) {
                    *rest = inner;
                    tree(rest, path.clone(), found);
                    *rest = &rest[rest.find([',', '}']).unwrap_or(rest.len())..];
                }
                *rest = rest.strip_prefix('}').unwrap_or(rest);
                return;
            }
            let (word, after) = rest.split_at(rest.find(|it| !is_letter(it)).unwrap_or(rest.len()));
            path.extend((!word.is_empty()).then(|| word.to_owned()));
            *rest = after.strip_prefix("::").unwrap_or(after);
            if !after.starts_with("::") {
                return found.extend((path.len() > 1).then_some(path));
            }
        }
    }
    let (mut rest, mut found) = (code, Vec::new());
    while let Some(start) = if lead.is_empty() { rest.find(is_letter) } else { rest.find(lead) } {
        rest = &rest[start + lead.len()..];
        tree(&mut rest, Vec::new(), &mut found);
    }
    found
}

fn is_letter(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

#[test]
fn imports_lead_in_no_circle() {
    let crates = ["crates/core/src", "crates/document/src", "crates/app/src", "crates/cli"];
    let circles = crates.map(|folder| (folder, Sources::of(folder).circles()));
    assert!(circles.iter().all(|(_, found)| found.is_empty()), "{circles:#?}");
}

#[test]
fn no_feature_imports_another_and_the_model_imports_nothing() {
    let mut features = Sources::of("crates/app/src").arrows();
    features.retain(|(from, _), _| from.len() == 2 && from[0] == "features");
    let mut model = Sources::of("crates/document/src").arrows();
    model.retain(|(from, _), _| *from == ["model"]);
    assert!(features.is_empty() && model.is_empty(), "{features:#?} {model:#?}");
}

#[test]
fn a_circle_is_found_through_braces_and_re_exports() {
    let modules = [
        ("", "pub use c::{Other, Thing};"),
        ("a", "use crate::{Thing, d::D};"),
        ("b", ""),
        ("b/inner", "fn f() { super::super::a::g(); }"),
        ("c", "use crate::b::{self, inner::{X as Y}};"),
        ("d", "use std::fmt;"),
    ];
    let module = |path: &str| path.split_terminator('/').map(str::to_owned).collect();
    let sources = Sources(modules.map(|(path, code)| (module(path), code.to_owned())).into());
    assert_eq!(
        sources.circles(),
        ["a uses crate::Thing", "b/inner uses super::super::a::g", "c uses crate::b::inner::X"]
    );
}
