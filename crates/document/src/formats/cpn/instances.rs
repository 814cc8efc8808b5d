//! The copies of pages that substitution transitions stand for.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::words::{grouped, quoted};
use roxmltree::Node;

use super::children;
use super::elements::{id, inscription, name, page_name, position, refusal};
use crate::formats::xml::{child, elements};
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
    pub(super) shift: Vec2,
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

    pub(super) fn at(&self, node: Node<'_, '_>) -> Point {
        position(node) + self.shift
    }
}

fn substitutions<'a, 'i>(page: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    children(page, "trans").filter_map(|transition| child(transition, "subst"))
}

/// Breadth first, so that a socket comes before its ports.
pub(super) fn instantiate<'a, 'i>(
    net: Node<'a, 'i>,
    budget: &Budget,
) -> Result<Vec<Instance<'a, 'i>>, String> {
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
            return Err(refusal(
                page,
                format!(
                    "the page {} lies within itself or below such a page",
                    quoted(page_name(page))
                ),
            ));
        }
        if size > MOST_ELEMENTS || bytes > MOST_BYTES {
            return Err(format!(
                "flattened, it is too large: the limit is {} nodes and arcs",
                grouped(MOST_ELEMENTS)
            ));
        }
        budget.check().map_err(|stopped| stopped.to_string())?;
        for substitution in substitutions(page) {
            let subpage = substitution.attribute("subpage").and_then(|it| pages.get(it));
            let subpage = subpage
                .ok_or_else(|| refusal(substitution, "this substitution transition has no page"))?;
            open.push_back((*subpage, Some((instances.len(), substitution)), depth + 1));
        }
        let mut places = HashMap::default();
        for place in children(page, "place") {
            if places.insert(id(place), place_count).is_some() {
                return Err(refusal(place, format!("the id “{}” is used twice", id(place))));
            }
            place_count += 1;
        }
        let earlier = copies.entry(id(page)).or_default();
        instances.push(Instance { page, copy: *earlier, parent, places, shift: Vec2::ZERO });
        *earlier += 1;
    }
    match children(net, "page").find(|page| !copies.contains_key(id(*page))) {
        Some(page) => Err(refusal(
            page,
            format!("the page {} lies within itself or below such a page", quoted(page_name(page))),
        )),
        None => Ok(instances),
    }
}

/// Leaving any of these out would change what the net does.
pub(super) fn refuse_extensions(instances: &[Instance]) -> Result<(), String> {
    let pages = instances.iter().filter(|it| it.copy == 0).map(|it| it.page);
    let mut common_priority = None;
    for transition in
        pages.flat_map(|page| children(page, "trans")).filter(|it| child(*it, "subst").is_none())
    {
        let bare = |part| {
            inscription(transition, part).replace(|c: char| c.is_whitespace() || c == ';', "")
        };
        let priority = Some(bare("priority"))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| "P_NORMAL".to_owned());
        let (part, what) = if !bare("time").is_empty() {
            ("time", "a time delay")
        } else if !bare("code")
            .replace("input()", "")
            .replace("output()", "")
            .replace("action()", "")
            .is_empty()
        {
            ("code", "a code segment")
        } else if *common_priority.get_or_insert_with(|| priority.clone()) != priority {
            ("priority", "a priority that differs from another transition’s")
        } else if !bare("channel").is_empty() {
            ("channel", "a channel")
        } else {
            continue;
        };
        let page = quoted(transition.parent().map(page_name).unwrap_or_default());
        let cause = format!(
            "the transition {} on page {page} has {what}, which is outside Refinet’s language",
            quoted(name(transition))
        );
        return Err(refusal(child(transition, part).unwrap_or(transition), cause));
    }
    let mut constraints =
        instances.iter().flat_map(|it| children(it.page, "constraints")).flat_map(elements);
    constraints
        .next()
        .map_or(Ok(()), |it| Err(refusal(it, "a Declare constraint is outside Refinet’s language")))
}
