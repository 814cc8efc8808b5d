//! Net arguments: a file in any readable format, or `project.ron#net-name`.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use refinet_core::net::{Net, Node, Semantics};
use refinet_core::{Budget, words};
use refinet_document::formats;
use refinet_document::model::{Id, Project, Sheet, SystemSheet};

/// A file, and the net or transition system in it that the argument names.
pub(crate) struct Input {
    pub(crate) argument: String,
    pub(crate) project: Project,
    pub(crate) chosen: Id,
    pub(crate) warnings: Vec<String>,
}

impl Input {
    pub(crate) fn read(argument: &Path) -> Result<Self> {
        let (path, name) = split(argument);
        let loaded = formats::read(path, &Budget::default())?;
        let chosen = choose(&loaded.project, name).with_context(|| path.display().to_string())?;
        Ok(Self {
            argument: argument.display().to_string(),
            project: loaded.project,
            chosen,
            warnings: loaded.warnings,
        })
    }

    pub(crate) fn sheet(&self) -> Result<&Arc<Sheet>> {
        let Some(sheet) = self.project.net(&self.chosen) else {
            bail!("{}: this is a transition system, and a net is needed", self.argument);
        };
        if let Some(why) = sheet.composition.trouble() {
            bail!("{}: its parts cannot be composed: {why}", self.argument);
        }
        Ok(sheet)
    }

    pub(crate) fn system(&self) -> Option<&Arc<SystemSheet>> {
        self.project.system(&self.chosen)
    }

    /// Refuses a coloured net, whose arcs alone would give wrong answers.
    pub(crate) fn net(&self) -> Result<Net> {
        let sheet = self.sheet()?;
        if sheet.is_coloured() {
            bail!("{}: this is a coloured net, and a net without colours is needed", self.argument);
        }
        sheet.to_net().with_context(|| self.argument.clone())
    }

    /// The nodes with these ids.
    pub(crate) fn nodes(&self, net: &Net, ids: &[String]) -> Result<Vec<Node>> {
        let find = |id: &String| {
            net.find(id).ok_or_else(|| anyhow!("{}: no node has the id “{id}”", self.argument))
        };
        ids.iter().map(find).collect()
    }
}

/// Both a file's name and a net's may hold a `#`, so the longest path that exists wins.
fn split(argument: &Path) -> (&Path, Option<&str>) {
    let Some(text) = argument.to_str().filter(|_| !argument.exists()) else {
        return (argument, None);
    };
    let mut splits =
        text.rmatch_indices('#').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    splits.find(|(path, _)| path.exists()).unwrap_or((argument, None))
}

fn choose(project: &Project, wanted: Option<&str>) -> Result<Id> {
    let Some(wanted) = wanted else {
        return project.contents().next().map(|(id, _)| id.clone()).context("it holds no net");
    };
    let named =
        project.contents().find(|(_, name)| words::composed(name) == words::composed(wanted));
    let found = named.or_else(|| project.contents().find(|(id, _)| id.as_str() == wanted));
    found.map(|(id, _)| id.clone()).with_context(|| {
        let names = words::listed(project.contents().map(|(_, name)| words::quoted(name)));
        format!("no net is named “{wanted}”; it holds {names}")
    })
}

/// The values of `--semantics`.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum FiringRule {
    /// Markings are sets, and a marked output place blocks a transition
    Elementary,
    /// Place/transition
    Pt,
}

impl From<FiringRule> for Semantics {
    fn from(rule: FiringRule) -> Self {
        match rule {
            FiringRule::Elementary => Self::Elementary,
            FiringRule::Pt => Self::PlaceTransition,
        }
    }
}
