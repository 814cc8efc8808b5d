//! Keeps every live sheet equal to what its recipe builds.

use std::sync::Arc;

use super::Touches;
use super::building::{build, build_plain};
use super::{By, Composition};
use crate::model::{Id, Project, Sheet, Table, is_default};

/// Runs after every edit, to drop or update what refers to nodes and nets that changed.
pub(crate) fn mend(project: &mut Project, before: &Project) {
    if project.nets.iter().all(|sheet| sheet.composition.by.is_none()) {
        return;
    }
    let on_interface = |it: &Arc<Sheet>| matches!(it.composition.by, Some(By::Interface { .. }));
    if project.nets.iter().any(on_interface) {
        // The build reads the parts' maps, which must have caught up with the edit.
        crate::levels::mend(project, before);
    }
    for index in 0..project.nets.len() {
        let recipe = updated_recipe(project, before, &project.nets[index]);
        if let Some(recipe) = recipe {
            Arc::make_mut(&mut project.nets[index]).composition = recipe;
        }
    }
    in_build_order(project, |project, sheet| refreshed(project, before, sheet));
}

impl Project {
    /// What a file holds: the live sheets with their recipes, and without their nodes.
    pub(crate) fn without_built_nets(&self) -> Self {
        let mut stored = self.clone();
        let live = stored.nets.iter_mut().filter(|sheet| sheet.composition.is_live());
        live.for_each(|sheet| Arc::make_mut(sheet).clear_net());
        stored
    }

    /// The inverse of [`without_built_nets`](Self::without_built_nets).
    pub(crate) fn build_live_nets(&mut self) {
        in_build_order(self, |project, sheet| Some(rebuilt(project, sheet)));
    }
}

/// Offers each live sheet for replacement, after the live sheets that it is built from.
fn in_build_order(project: &mut Project, replace: impl Fn(&Project, &Sheet) -> Option<Sheet>) {
    let mut waiting: Vec<usize> =
        (0..project.nets.len()).filter(|at| project.nets[*at].composition.is_live()).collect();
    loop {
        let is_waiting = |id: &&Id| waiting.iter().any(|at| project.nets[*at].id == **id);
        let is_ready =
            |at: &usize| !project.nets[*at].composition.sources(project).iter().any(is_waiting);
        let Some(next) = waiting.iter().position(is_ready) else { break };
        let index = waiting.remove(next);
        let sheet = replace(project, &project.nets[index]);
        if let Some(sheet) = sheet.filter(|sheet| *sheet != *project.nets[index]) {
            project.nets[index] = Arc::new(sheet);
        }
    }
    for index in waiting {
        let sheet = Arc::make_mut(&mut project.nets[index]);
        sheet.clear_net();
        sheet.composition.built.trouble = Some("it is built from itself".to_owned());
    }
}

fn rebuilt(project: &Project, sheet: &Sheet) -> Sheet {
    let mut sheet = sheet.clone();
    if build(project, &mut sheet).is_ok()
        && let Err(flaw) = sheet.validate()
    {
        // Parts near the edge of the drawing area can push one another out of it.
        sheet.clear_net();
        sheet.composition.built.trouble = Some(flaw.to_string());
    }
    sheet
}

/// The recipe without parts that are gone, and with those that a rule has just refined.
fn updated_recipe(project: &Project, before: &Project, sheet: &Sheet) -> Option<Composition> {
    let by = sheet.composition.by.as_ref()?;
    let mut recipe = sheet.composition.clone();
    recipe.parts.retain(|part| project.net(part).is_some());
    if *by == By::Labels && recipe.is_live() {
        let is_new = |it: &&Arc<Sheet>| before.net(&it.id).is_none() && !is_default(&it.derivation);
        for fork in project.nets.iter().filter(is_new) {
            let parts = recipe.parts.iter_mut();
            let refined = parts.filter(|part| fork.refinement.target() == Some(part));
            refined.for_each(|part| *part = fork.id.clone());
        }
    }
    let is_lost = match by {
        By::Interface { net, .. } => project.net(net).is_none() || recipe.parts.len() < 2,
        By::Places => recipe.parts.is_empty(),
        By::Labels => recipe.parts.len() < 2,
    };
    if is_lost {
        // What was built stays, as an ordinary net.
        return Some(Composition::default());
    }
    (recipe.parts != sheet.composition.parts).then_some(recipe)
}

fn refreshed(project: &Project, before: &Project, sheet: &Sheet) -> Option<Sheet> {
    let Some(old) = before.net(&sheet.id) else {
        let built = rebuilt(project, sheet);
        // A copy of a live sheet that was made to draw another net is an ordinary sheet.
        let is_altered = built.to_net() != sheet.to_net() && sheet.node_count() > 0;
        let plain = || Sheet { composition: Composition::default(), ..sheet.clone() };
        return Some(if is_altered { plain() } else { built });
    };
    let is_changed = |id: &&Id| match (project.net(id), before.net(id)) {
        (Some(now), Some(then)) => !Arc::ptr_eq(now, then),
        _ => true,
    };
    let sources = sheet.composition.sources(project);
    let has_new_map = sheet.composition.maps(project).ne(sheet.composition.maps(before));
    if sheet.composition != old.composition || has_new_map || sources.iter().any(is_changed) {
        return Some(rebuilt(project, sheet));
    }
    (!std::ptr::eq(sheet, old.as_ref())).then(|| edited_in_place(project, sheet, old))
}

/// Changes to the drawing, the ends and what is observed go into the recipe; any other freezes the sheet.
fn edited_in_place(project: &Project, sheet: &Sheet, old: &Sheet) -> Sheet {
    let mut edited = sheet.clone();
    let mut ending_as_before = sheet.clone();
    if sheet.final_tokens() != old.final_tokens() || sheet.other_ends != old.other_ends {
        edited.composition.final_tokens = sheet.final_tokens();
        edited.composition.other_ends.clone_from(&sheet.other_ends);
        ending_as_before.declare_final(old.final_tokens().as_ref());
        ending_as_before.other_ends.clone_from(&old.other_ends);
    }
    edited.composition.coloured_ends.clone_from(&sheet.coloured_ends);
    if ending_as_before.to_net() != old.to_net() || !sheet.is_inscribed_like(old) {
        edited.composition.frozen = true;
        edited.composition.built = Default::default();
        return edited;
    }
    let observed = |sheet: &Sheet| {
        sheet.places.iter().filter(|(_, it)| it.observed).map(|(id, _)| id.clone()).collect()
    };
    let now = observed(sheet);
    if now != observed(old) {
        (edited.composition.observed, edited.composition.attacker) = (now, None);
    }
    let mut plain = edited.clone();
    if build_plain(project, &mut plain).is_ok() {
        edited.composition.touches = Touches::between(&plain, sheet);
    }
    rebuilt(project, &edited)
}

impl Sheet {
    /// For a sheet with the same net.
    fn is_inscribed_like(&self, other: &Self) -> bool {
        self.declarations == other.declarations
            && (!self.is_coloured() || self.inscriptions().eq(other.inscriptions()))
    }

    /// `None` if no final marking is declared.
    fn final_tokens(&self) -> Option<Table<u64>> {
        let marked = self.places.iter().filter(|(_, place)| place.final_tokens > 0);
        self.declares_final.then(|| marked.map(|(id, it)| (id.clone(), it.final_tokens)).collect())
    }

    pub(crate) fn declare_final(&mut self, tokens: Option<&Table<u64>>) {
        self.declares_final = tokens.is_some();
        self.places.change_all(|id, place| {
            place.final_tokens = tokens.and_then(|it| it.get(id)).copied().unwrap_or(0);
        });
    }
}
