//! The copies of pages that substitution transitions stand for.

use foldhash::{HashMap, HashSet};
use refinet_core::Budget;
use refinet_core::words::{grouped, quoted};
use roxmltree::Node;

use super::children;
use super::elements::{id, inscription, name, page_name};
use crate::formats::xml::{child, elements, error_at};
use crate::formats::{ReadError, ReadErrorKind, limits};
use crate::model::Id;

/// A few nested pages can stand for exponentially many nodes.
const MOST_ELEMENTS: usize = 300_000;
const MOST_BYTES: usize = 1 << 30;

pub(super) struct Instance<'a, 'i> {
    pub(super) page: Node<'a, 'i>,
    /// How many copies of the page came before it.
    pub(super) copy: usize,
    /// The instance and the `<subst>` that it stands for.
    pub(super) parent: Option<(usize, Node<'a, 'i>)>,
    /// The number of each place, among those of all instances.
    pub(super) places: HashMap<&'a str, usize>,
}

impl Instance<'_, '_> {
    pub(super) fn id(&self, node: Node<'_, '_>) -> Id {
        if self.copy == 0 {
            id(node).into()
        } else {
            format!("{}.{}", id(node), self.copy + 1).into()
        }
    }

    pub(super) fn numbered(&self, name: &str) -> String {
        if self.copy == 0 || name.is_empty() {
            name.to_owned()
        } else {
            format!("{name} ({})", self.copy + 1)
        }
    }
}

fn substitutions<'a, 'i>(page: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    children(page, "trans").filter_map(|transition| child(transition, "subst"))
}

/// Breadth first, so that a socket comes before its ports.
pub(super) fn instantiate<'a, 'i>(
    net: Node<'a, 'i>,
    budget: &Budget,
) -> Result<Vec<Instance<'a, 'i>>, ReadError> {
    let pages: HashMap<&str, Node> = children(net, "page").map(|page| (id(page), page)).collect();
    let used: HashSet<&str> = pages
        .values()
        .flat_map(|page| substitutions(*page))
        .filter_map(|it| it.attribute("subpage"))
        .collect();
    let mut open: std::collections::VecDeque<_> = children(net, "page")
        .filter(|page| !used.contains(id(*page)))
        .map(|page| (page, None, 0))
        .collect();
    let (mut instances, mut copies) = (Vec::new(), HashMap::<&str, usize>::default());
    let (mut size, mut bytes, mut place_count) = (0, 0, 0);
    while let Some((page, parent, depth)) = open.pop_front() {
        (size, bytes) = (size + 1 + elements(page).count(), bytes + page.range().len());
        if depth > pages.len() {
            return Err(error_at(
                page,
                format!(
                    "the page {} lies within itself or below such a page",
                    quoted(page_name(page))
                ),
            ));
        }
        if size > MOST_ELEMENTS || bytes > MOST_BYTES {
            return Err(ReadError::new(format!(
                "flattened, it is too large: the limit is {} nodes and arcs",
                grouped(MOST_ELEMENTS)
            ))
            .of_kind(ReadErrorKind::TooLarge));
        }
        limits::NESTING.check(depth)?;
        budget.check()?;
        for substitution in substitutions(page) {
            let subpage = substitution.attribute("subpage").and_then(|it| pages.get(it));
            let subpage = subpage.ok_or_else(|| {
                error_at(substitution, "this substitution transition has no page")
            })?;
            open.push_back((*subpage, Some((instances.len(), substitution)), depth + 1));
        }
        let mut places = HashMap::default();
        for place in children(page, "place") {
            if places.insert(id(place), place_count).is_some() {
                return Err(error_at(place, format!("the id “{}” is used twice", id(place))));
            }
            place_count += 1;
        }
        let earlier = copies.entry(id(page)).or_default();
        instances.push(Instance { page, copy: *earlier, parent, places });
        *earlier += 1;
    }
    match children(net, "page").find(|page| !copies.contains_key(id(*page))) {
        Some(page) => Err(error_at(
            page,
            format!("the page {} lies within itself or below such a page", quoted(page_name(page))),
        )),
        None => Ok(instances),
    }
}

/// Leaving any of these out would change what the net does.
pub(super) fn refuse_extensions(instances: &[Instance]) -> Result<(), ReadError> {
    let pages = instances.iter().filter(|it| it.copy == 0).map(|it| it.page);
    let mut transitions = pages.flat_map(|page| children(page, "trans"));
    if let Some(transition) = transitions.find(|it| !inscription(*it, "channel").is_empty()) {
        let page = quoted(transition.parent().map(page_name).unwrap_or_default());
        let name = quoted(name(transition));
        let cause = format!(
            "the transition {name} on page {page} has a channel, which is outside Refinet’s language"
        );
        return Err(error_at(transition, cause));
    }
    let mut constraints =
        instances.iter().flat_map(|it| children(it.page, "constraints")).flat_map(elements);
    constraints.next().map_or(Ok(()), |it| {
        Err(error_at(it, "a Declare constraint is outside Refinet’s language"))
    })
}
