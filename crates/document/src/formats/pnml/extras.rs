//! What tools attach to nodes and arcs, and the net does without.

use roxmltree::Node;

use super::TOOL;
use super::pages::NetReader;
use super::values::text;
use crate::formats::xml::{elements, tag};
use crate::model::Aside;

/// What WoPeD and Yasper note of their windows, or repeat from elsewhere in the file.
const OF_THE_VIEW: &str = "bounds scale treeWidth treeWidthRight overviewPanelVisible \
    treeHeightOverview treePanelVisible verticalLayout resources simulations partnerLinks variables \
    orientation timeUnit subprocess displayProbabilityOn displayProbabilityPosition roles cost \
    connectionWeight unknownToolSpecs";

impl<'a, 'i> NetReader<'a, 'i, '_> {
    /// Notes an element of the vocabulary that is not kept, unless it holds a default.
    /// `transition` is the one that it belongs to.
    pub(super) fn extra(&mut self, node: Node<'a, 'i>, transition: Option<usize>) {
        let value = text(node);
        let says =
            |defaults: &[&str]| !value.trim().is_empty() && !defaults.contains(&value.trim());
        let aside = match tag(node) {
            "toolspecific" => return self.tool_data(node, transition),
            "delay" | "processingTime" => Aside::Delay,
            "time" if says(&["0"]) => Aside::Delay,
            "timed" if says(&["false"]) => return self.draft.ignore("time"),
            "rate" if says(&["1", "1.0"]) => Aside::Rate,
            "probability" if says(&["1", "1.0"]) => Aside::Weight,
            "priority" if says(&["1"]) => Aside::Priority,
            "trigger" => return self.draft.ignore("triggers"),
            "emitor" | "collector" | "tokenCaseSensitive" if says(&["false"]) => {
                return self.draft.ignore("the separation of cases");
            }
            "variables" if elements(node).next().is_none() => return,
            "variables" | "readVariable" | "writeVariable" | "condition" => {
                return self.draft.ignore("data");
            }
            "transitionResource" | "role" => return self.reading.leave_out("resources and roles"),
            "operator" => {
                return self.reading.leave_out("the grouping of transitions into operators");
            }
            "label" => return self.reading.leave_out("Tina's labels"),
            "description" if says(&[]) => return self.reading.leave_out("descriptions"),
            _ => return,
        };
        match transition {
            Some(index) => self.draft.set_aside(index, aside, &words(node)),
            None => self.draft.ignore(aside.noun()),
        }
    }

    fn tool_data(&mut self, node: Node<'a, 'i>, transition: Option<usize>) {
        let is_on_arc = node.parent_element().is_some_and(|it| tag(it) == "arc");
        match node.attribute("tool").unwrap_or_default() {
            TOOL | "org.pnml.tool" | "ProM" => {}
            "StochasticPetriNet" => match transition {
                Some(index) => self.draft.set_aside(index, Aside::Rate, &words(node)),
                None => self.draft.ignore("rates"),
            },
            "nupn" => self.reading.leave_out("the division into units (NUPN)"),
            tool @ ("WoPeD" | "Yasper") => {
                for part in elements(node) {
                    match tag(part) {
                        "time" | "processingTime" | "probability" | "trigger" | "operator"
                        | "emitor" | "collector" | "tokenCaseSensitive" | "transitionResource"
                        | "role" => {
                            self.extra(part, transition);
                        }
                        name if OF_THE_VIEW.split_whitespace().any(|it| it == name) => {}
                        name => self.reading.leave_out(format!("{tool}’s <{name}>")),
                    }
                }
            }
            // That is where a tool would say that an arc is of a special kind.
            tool if is_on_arc => self.draft.ignore(&format!("what the tool “{tool}” says of arcs")),
            tool => self.reading.leave_out(format!("the data of the tool “{tool}”")),
        }
    }
}

/// All the text within it, and the keys that it is filed under.
fn words(node: Node<'_, '_>) -> String {
    let pieces = node
        .descendants()
        .filter_map(|it| if it.is_text() { it.text() } else { it.attribute("key") });
    let pieces = Vec::from_iter(pieces.flat_map(str::split_whitespace));
    if pieces.is_empty() { text(node) } else { pieces.join(" ") }
}
