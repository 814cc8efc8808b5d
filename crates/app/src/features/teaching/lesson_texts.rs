//! What the lessons say, and what they wait for.

use refinet_core::net::{Net, Node};
use refinet_core::rules::Rule;
use refinet_document::model::{Id, Item, Project, Sheet};

use crate::action::Action;
use crate::editor::{Editor, Game, Mode};

pub(super) struct Lesson {
    pub(super) action: Action,
    /// The net to start from, in the one-line notation, in which `_` stands for a space in a name.
    net: &'static str,
    positions: &'static [(&'static str, i32, i32)],
    pub(super) steps: &'static [Step],
    pub(super) moral: &'static str,
}

pub(super) struct Step {
    pub(super) text: &'static str,
    pub(super) is_done: fn(&Editor) -> bool,
}

impl Lesson {
    pub(super) fn project(&self) -> Project {
        let mut sheet = Sheet::from_net(
            self.action.label(),
            &self.net.parse().expect("a test opens every lesson"),
        );
        for (id, x, y) in self.positions {
            sheet.set_position(&(*id).into(), (f64::from(*x), f64::from(*y)).into());
            sheet.set_text(&Item::Node((*id).into()), &id.replace('_', " "));
        }
        Project::of(sheet)
    }
}

fn net_is(editor: &Editor, test: impl Fn(&Net) -> bool) -> bool {
    editor.model().is_some_and(|model| test(&model.net))
}

fn game_is(editor: &Editor, test: impl Fn(&Net, &Game) -> bool) -> bool {
    editor.mode() == Mode::Play
        && editor.game(editor.open_id()).is_some_and(|game| net_is(editor, |net| test(net, game)))
}

fn has_fired(editor: &Editor, id: &str) -> bool {
    game_is(editor, |net, game| {
        net.find(id)
            .and_then(Node::transition)
            .is_some_and(|it| game.run()[..game.at()].contains(&it))
    })
}

fn has_finished(editor: &Editor) -> bool {
    game_is(editor, |net, game| net.final_marking() == Some(game.marking()))
}

fn has_applied(editor: &Editor, rule: Rule) -> bool {
    editor
        .sheet()
        .is_some_and(|sheet| sheet.derivation.steps().iter().any(|step| step.rule() == Some(rule)))
}

/// Whether these nodes, and no others, are one bubble.
fn is_bubble(editor: &Editor, nodes: &[&str]) -> bool {
    editor.sheet().is_some_and(|sheet| {
        let image = sheet.refinement.image(&nodes[0].into());
        let members: Vec<&Id> = sheet
            .refinement
            .pairs()
            .filter(|(_, other)| Some(*other) == image)
            .map(|(node, _)| node)
            .collect();
        members.len() == nodes.len()
            && members.iter().all(|member| nodes.contains(&member.as_str()))
    })
}

pub(super) static LESSONS: [Lesson; 5] = [
    Lesson {
        action: Action::LessonOfFirstNet,
        net: "",
        positions: &[],
        steps: &[
            Step {
                text: "Double-click the canvas to draw a place, and type a name such as “off”. A place is a state that something can be in.",
                is_done: |editor| net_is(editor, |net| net.place_count() > 0),
            },
            Step {
                text: "Drag from the place’s rim to an empty spot. You get an arc and a transition: something that can happen. Call it “switch on”.",
                is_done: |editor| {
                    net_is(editor, |net| net.transitions().any(|it| !net.inputs(it).is_empty()))
                },
            },
            Step {
                text: "Drag from the transition’s rim to an empty spot, for the place that it leads to: “on”.",
                is_done: |editor| {
                    net_is(editor, |net| {
                        net.transitions()
                            .any(|it| !net.inputs(it).is_empty() && !net.outputs(it).is_empty())
                    })
                },
            },
            Step {
                text: "Drag from the second place’s rim to the first place. The transition between them is drawn for you.",
                is_done: |editor| {
                    net_is(editor, |net| {
                        net.transition_count() > 1
                            && net.places().filter(|it| !net.producers(*it).is_empty()).count() > 1
                    })
                },
            },
            Step {
                text: "Click the first place and press + to put a token on it. Tokens show the state that the net is in.",
                is_done: |editor| net_is(editor, |net| net.initial().total() > 0),
            },
            Step {
                text: "Click Play at the top, then click the green transition.",
                is_done: |editor| game_is(editor, |_, game| game.at() > 0),
            },
        ],
        moral: "That is a Petri net: places hold tokens, and transitions move them. The checks below followed each of your edits.",
    },
    Lesson {
        action: Action::LessonOfTokenGame,
        net: "accept: ordered > to_pack to_bill; reject: ordered > closed; pack: to_pack > packed; bill: to_bill > paid; ship: packed paid > closed; init ordered; final closed",
        positions: &[
            ("ordered", 0, 0),
            ("accept", 0, 80),
            ("reject", 240, 240),
            ("to_pack", -80, 160),
            ("to_bill", 80, 160),
            ("pack", -80, 240),
            ("bill", 80, 240),
            ("packed", -80, 320),
            ("paid", 80, 320),
            ("ship", 0, 400),
            ("closed", 0, 480),
        ],
        steps: &[
            Step {
                text: "Click Play at the top. A transition turns green when each of its input places holds a token.",
                is_done: |editor| editor.mode() == Mode::Play,
            },
            Step {
                text: "Two transitions want the one token: they are in conflict. Fire “accept”, and see “reject” go out.",
                is_done: |editor| has_fired(editor, "accept"),
            },
            Step {
                text: "Now there are two tokens, and “pack” and “bill” are concurrent: neither waits for the other. Fire both, in any order.",
                is_done: |editor| has_fired(editor, "pack") && has_fired(editor, "bill"),
            },
            Step { text: "“ship” had to wait for both. Fire it.", is_done: has_finished },
            Step {
                text: "Go back to the start on the timeline below, or with ←, and fire “reject” instead.",
                is_done: |editor| has_fired(editor, "reject"),
            },
        ],
        moral: "Choice, concurrency and waiting all come from one rule: a transition takes a token from each input place, and puts one on each output place.",
    },
    Lesson {
        action: Action::LessonOfDeadlock,
        net: "Ann_takes_pen: Ann_waits pen > Ann_has_pen; Ann_signs: Ann_has_pen paper > Ann_done pen paper; \
              Bo_takes_paper: Bo_waits paper > Bo_has_paper; Bo_signs: Bo_has_paper pen > Bo_done pen paper; \
              init Ann_waits Bo_waits pen paper; final Ann_done Bo_done pen paper",
        positions: &[
            ("Ann_waits", -160, 0),
            ("Ann_takes_pen", -160, 80),
            ("Ann_has_pen", -160, 200),
            ("Ann_signs", -160, 320),
            ("Ann_done", -160, 400),
            ("Bo_waits", 160, 400),
            ("Bo_takes_paper", 160, 320),
            ("Bo_has_paper", 160, 200),
            ("Bo_signs", 160, 80),
            ("Bo_done", 160, 0),
            ("pen", 0, 80),
            ("paper", 0, 320),
        ],
        steps: &[
            Step {
                text: "Ann and Bo each need the pen and the paper. The checks below have found a deadlock: click “Deadlock-free” to see a shortest run that leads there.",
                is_done: |editor| game_is(editor, |net, game| net.is_deadlock(game.marking())),
            },
            Step {
                text: "The dashed tokens are those that will never come: each holds what the other needs. Step back once, with ← or on the timeline.",
                is_done: |editor| game_is(editor, |_, game| game.at() == 1),
            },
            Step {
                text: "Here all could still end well, so the next step was the point of no return. Take the other way, and play to the end.",
                is_done: has_finished,
            },
            Step {
                text: "Now mend it. In Draw, add a place with one token and arcs to both “takes”, so that only one of them can start; then an arc back to it from each “signs”.",
                is_done: |editor| {
                    let touches = |net: &Net, side: &[_], ids: [&str; 2]| {
                        side.iter().map(|it| net.id(Node::Transition(*it))).eq(ids)
                    };
                    net_is(editor, |net| {
                        net.initial().marked().any(|(place, tokens)| {
                            tokens == 1
                                && touches(
                                    net,
                                    net.consumers(place),
                                    ["Ann_takes_pen", "Bo_takes_paper"],
                                )
                                && touches(net, net.producers(place), ["Ann_signs", "Bo_signs"])
                        })
                    })
                },
            },
            Step {
                text: "The new token is still there at the end, so the net cannot finish yet. Right-click its place, and choose “Final place”.",
                is_done: |editor| {
                    net_is(editor, |net| net.final_marking().is_some_and(|it| it.total() == 5))
                },
            },
        ],
        moral: "The circle of waiting is broken, and the net is sound: whoever starts can finish, and then so can the other.",
    },
    Lesson {
        action: Action::LessonOfRefinement,
        net: "submit: draft > in_review; publish: in_review > published; init draft; final published; elementary",
        positions: &[
            ("draft", 0, 0),
            ("submit", 0, 80),
            ("in_review", 0, 160),
            ("publish", 0, 240),
            ("published", 0, 320),
        ],
        steps: &[
            Step {
                text: "This net says nothing of what happens during the review. Click Rules at the top.",
                is_done: |editor| editor.mode() == Mode::Rules,
            },
            Step {
                text: "Click the place “in review”. The rules that fit it appear beside it; hover over one to see what it would do.",
                is_done: |editor| editor.selection.contains(&Item::Node("in_review".into())),
            },
            Step {
                text: "Click R3, which puts a silent step inside the place.",
                is_done: |editor| has_applied(editor, Rule::R3),
            },
            Step {
                text: "The new nodes are a bubble, and the net on the right is as it was. Click the silent transition and apply R2: there are then two ways through the review.",
                is_done: |editor| has_applied(editor, Rule::R2),
            },
            Step {
                text: "Play the refined net to its end, and watch the token on the right stand still while the bubble works.",
                is_done: has_finished,
            },
        ],
        moral: "The green α says that each run of the refined net is a run of the abstract one. The rules keep it so, however many you apply.",
    },
    Lesson {
        action: Action::LessonOfBubble,
        net: "order: hungry > raw; bake/: raw > baked; slice/: baked > sliced; serve: sliced > fed; init hungry; final fed; elementary",
        positions: &[
            ("hungry", 0, 0),
            ("order", 0, 70),
            ("raw", 0, 140),
            ("bake", 0, 210),
            ("baked", 0, 280),
            ("slice", 0, 350),
            ("sliced", 0, 420),
            ("serve", 0, 490),
            ("fed", 0, 560),
        ],
        steps: &[
            Step {
                text: "The guest does not care what happens in the kitchen. To hide it, click Bubbles at the top.",
                is_done: |editor| editor.mode() == Mode::Bubbles,
            },
            Step {
                text: "Drag “baked” onto “raw”. The two places and the step between them become one bubble, and one place in the net on the right.",
                is_done: |editor| {
                    is_bubble(editor, &["raw", "bake", "baked"])
                        || is_bubble(editor, &["raw", "bake", "baked", "slice", "sliced"])
                },
            },
            Step {
                text: "Drag “sliced” onto “raw” too.",
                is_done: |editor| is_bubble(editor, &["raw", "bake", "baked", "slice", "sliced"]),
            },
            Step {
                text: "Double-click the bubble to fold it to its place.",
                is_done: |editor| editor.is_folded(&"raw".into()),
            },
        ],
        moral: "Your bubble defines a map onto a smaller net, and the green α says that it is a faithful one. When a bubble is not, the nodes at fault light up, and a sentence says why.",
    },
];
