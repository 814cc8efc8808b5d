//! Finds what a document holds beyond the words that its reader knows.

use foldhash::HashMap;
use indexmap::IndexSet;
use refinet_core::Stopped;
use roxmltree::Node;

use super::{elements, tag};
use crate::formats::reading::Meter;

/// Further findings would tell no more.
const MOST_FINDINGS: usize = 50;

/// What some elements may hold. Each field is a list of names, separated by blanks.
pub(in crate::formats) struct Words {
    pub(in crate::formats) elements: &'static str,
    /// `*-x` is any name with that ending.
    pub(in crate::formats) attributes: &'static str,
    /// A child may be repeated if `+` follows its name. One that has no `Words` holds only text.
    pub(in crate::formats) children: &'static str,
}

/// All that a reader understands, or knows to have no bearing on behaviour.
pub(in crate::formats) struct Vocabulary {
    pub(in crate::formats) words: &'static [Words],
    /// Elements that may stand anywhere and are not looked into: they are cosmetic, or their
    /// reader answers for all that they hold.
    pub(in crate::formats) closed: &'static str,
    /// Attributes that any element may have. So may it have those of another namespace.
    pub(in crate::formats) attributes: &'static str,
}

#[derive(Default)]
struct Allowed {
    attributes: Vec<&'static str>,
    /// With whether each may be repeated.
    children: HashMap<&'static str, bool>,
}

struct Audit<'m> {
    allowed: HashMap<&'static str, Allowed>,
    closed: Vec<&'static str>,
    common: Vec<&'static str>,
    meter: &'m mut Meter,
    findings: IndexSet<String>,
}

impl Vocabulary {
    /// What the document has besides, as noun phrases.
    pub(in crate::formats) fn unknown_in(
        &self,
        root: Node<'_, '_>,
        meter: &mut Meter,
    ) -> Result<IndexSet<String>, Stopped> {
        let mut allowed = HashMap::<_, Allowed>::default();
        for words in self.words {
            for element in words.elements.split_whitespace() {
                let own = allowed.entry(element).or_default();
                own.attributes.extend(words.attributes.split_whitespace());
                let children = words.children.split_whitespace();
                own.children
                    .extend(children.map(|it| (it.trim_end_matches('+'), it.ends_with('+'))));
            }
        }
        let [closed, common] =
            [self.closed, self.attributes].map(|it| it.split_whitespace().collect());
        let mut audit = Audit { allowed, closed, common, meter, findings: IndexSet::new() };
        audit.visit(root)?;
        Ok(audit.findings)
    }
}

impl Audit<'_> {
    fn visit(&mut self, node: Node<'_, '_>) -> Result<(), Stopped> {
        self.meter.step((0, 1))?;
        let own = tag(node);
        for name in node.attributes().filter(|it| it.namespace().is_none()).map(|it| it.name()) {
            let listed = self.allowed.get(own).map_or(&[][..], |it| &it.attributes);
            let fits =
                |it: &&str| it.strip_prefix('*').map_or(*it == name, |it| name.ends_with(it));
            if !self.common.iter().chain(listed).any(fits) {
                self.report(format!("the unknown attribute “{name}” of <{own}>"));
            }
        }
        let mut singles = Vec::new();
        for inner in elements(node) {
            let name = tag(inner);
            match self.allowed.get(own).and_then(|it| it.children.get(name)) {
                Some(true) => {}
                Some(false) if singles.contains(&name) => {
                    self.report(format!("a second <{name}> in <{own}>"));
                }
                Some(false) => singles.push(name),
                None if self.closed.contains(&name) => {}
                None => {
                    self.report(format!("the unknown <{name}> in <{own}>"));
                    continue;
                }
            }
            if !self.closed.contains(&name) {
                self.visit(inner)?;
            }
        }
        Ok(())
    }

    fn report(&mut self, finding: String) {
        if self.findings.len() < MOST_FINDINGS {
            self.findings.insert(finding);
        }
    }
}
