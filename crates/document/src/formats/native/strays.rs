//! What a project refers to in vain: ids that an edit by hand has left pointing nowhere, parts
//! that cannot be composed, and maps that lead in a circle.

use std::collections::BTreeSet;

use foldhash::HashSet;
use refinet_core::words::{listed, quoted};

use crate::maps::{Element, Mapping};
use crate::model::{Id, Project, Sheet};

pub(super) fn warnings(project: &Project) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut tell = |holder: String, unknown: BTreeSet<Id>| {
        if !unknown.is_empty() {
            let ids = listed(unknown.iter().map(quoted));
            warnings
                .push(format!("{holder} names what does not exist, so that is ignored: {ids}."));
        }
    };
    for sheet in &project.nets {
        let name = quoted(&sheet.name);
        tell(format!("The map of {name}"), in_refinement(project, sheet));
        let unknown = sheet.data_refinement.refines.iter().filter(|id| project.net(id).is_none());
        tell(format!("The data refinement of {name}"), unknown.cloned().collect());
    }
    for mapping in project.maps.iter() {
        let [from, to] = [mapping.from(), mapping.to()].map(|id| {
            quoted(project.contents().find(|it| it.0 == id).map_or(id.as_str(), |it| it.1))
        });
        tell(format!("The map from {from} to {to}"), in_mapping(project, mapping));
    }
    for sheet in &project.nets {
        let (name, trouble) = (quoted(&sheet.name), sheet.composition.trouble());
        warnings
            .extend(trouble.map(|why| format!("{name} cannot be built from its parts: {why}.")));
        if let Some(target) = sheet.refinement.target().and_then(|id| project.net(id))
            && project.maps.get(&sheet.id, &target.id).is_some()
        {
            warnings.push(format!("{name} has a second map onto {}, which differs from its bubbles. Both are kept, and the Families tab shows the second.", quoted(&target.name)));
        }
        let above = sheet.refinement.target().map(|target| project.chain(target));
        if above.is_some_and(|above| above.iter().any(|it| it.id == sheet.id)) {
            warnings.push(format!("{name} refines itself, since the maps lead in a circle."));
        }
    }
    warnings
}

fn in_refinement(project: &Project, sheet: &Sheet) -> BTreeSet<Id> {
    let refinement = &sheet.refinement;
    let nodes = refinement.pairs().map(|(node, _)| node).chain(refinement.added());
    let mut unknown: BTreeSet<Id> = nodes.filter(|node| !sheet.has_node(node)).cloned().collect();
    match refinement.target().map(|id| project.net(id).ok_or(id)) {
        Some(Ok(target)) => {
            let images = refinement.pairs().map(|(_, image)| image);
            unknown.extend(images.filter(|image| !target.has_node(image)).cloned());
        }
        Some(Err(id)) => _ = unknown.insert(id.clone()),
        None => {}
    }
    unknown
}

fn in_mapping(project: &Project, mapping: &Mapping) -> BTreeSet<Id> {
    let ends = [mapping.from(), mapping.to()];
    let [Some(ours), Some(theirs)] = ends.map(|id| elements(project, id)) else {
        return ends.into_iter().filter(|id| elements(project, id).is_none()).cloned().collect();
    };
    let sides = mapping.related().flat_map(|(element, image)| [(element, &ours), (image, &theirs)]);
    let unknown = sides.filter(|(element, known)| !known.contains(element));
    unknown.map(|(Element::Node(id) | Element::Event(id), _)| id).collect()
}

fn elements(project: &Project, id: &Id) -> Option<HashSet<Element>> {
    if let Some(sheet) = project.net(id) {
        return Some(sheet.node_ids().cloned().map(Element::Node).collect());
    }
    let system = project.system(id)?;
    let events = system.steps.values().map(|step| Element::Event(step.event.as_str().into()));
    Some(system.states.ids().cloned().map(Element::Node).chain(events).collect())
}
