//! What is written comes back, unless a warning said otherwise.

use fastrand::Rng;
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::net::{Port, Semantics};

use super::{load, project, summary, written};
use crate::formats::{Format, to_text};
use crate::model::{
    Arc, ArcStyle, Id, Label, Note, Place, Project, Sheet, State, Step, SystemSheet, Transition,
};

const AWKWARD: [&str; 14] = [
    r#"a<b & "c"_1 \input{x} 50%"#,
    " padded ",
    "место",
    "7",
    "7up",
    "PLACE",
    "tr",
    "a=b",
    "/* c",
    "x\\",
    "a1",
    "net",
    "a, b; c: d",
    "]]>",
];

/// Each feature is either absent or common, so that every format meets nets that it can keep whole.
fn random_sheet(rng: &mut Rng) -> Sheet {
    let [ids, names, labels, special, ports, drawn, extras] = [(); 7].map(|()| rng.u8(..4) == 0);
    let word = |rng: &mut Rng| AWKWARD[rng.usize(..AWKWARD.len())];
    let point = |rng: &mut Rng| Point::new(rng.f64() * 900.0 - 99.0, f64::from(rng.u8(..)));
    let mut sheet = Sheet::new(word(rng));
    sheet.declares_final = rng.u8(..4) == 0;
    for number in 0..rng.usize(2..9) {
        let id = Id::from(if ids { word(rng).to_owned() } else { format!("n{number}") });
        let name = if names { word(rng) } else { id.as_str() };
        let at = if drawn { point(rng) } else { Point::ORIGIN };
        if sheet.has_node(&id) {
        } else if number % 2 == 0 {
            let mut place = Place::new(name, at);
            place.tokens = [0, 1, 7, if extras { u64::MAX } else { 900 }][rng.usize(..4)];
            place.final_tokens = rng.u64(..3) * u64::from(sheet.declares_final);
            place.port =
                [None, Some(Port::Input), Some(Port::Output)][rng.usize(..3) * usize::from(ports)];
            place.capacity = extras.then(|| rng.u64(..3));
            (place.observed, place.name_offset) = (extras, extras.then(|| Vec2::new(1.5, -30.0)));
            sheet.places.insert(id, place);
        } else {
            let label =
                if labels { Label::of(name, rng.bool().then(|| word(rng))) } else { Label::Name };
            sheet.transitions.insert(id.clone(), Transition { label, ..Transition::new(name, at) });
        }
    }
    let styles = [ArcStyle::Plain, ArcStyle::Read, ArcStyle::Inhibitor, ArcStyle::Reset];
    for place in sheet.places.clone().ids() {
        for transition in sheet.transitions.clone().ids() {
            let style = styles[rng.usize(..4) * usize::from(special)];
            for (from, to, style) in [(place, transition, style), (transition, place, styles[0])] {
                let weight = if style == ArcStyle::Reset { 1 } else { rng.u64(1..4) };
                let bends = if drawn { vec![point(rng)] } else { Vec::new() };
                let arc = Arc {
                    style,
                    weight,
                    bends,
                    curved: drawn,
                    ..Arc::new(from.clone(), to.clone())
                };
                if rng.bool() {
                    sheet.add_arc(arc);
                }
            }
        }
    }
    if extras {
        (sheet.semantics, sheet.description) = (Semantics::Elementary, "two\nlines".to_owned());
        sheet.ignored.push("time".to_owned());
        sheet.notes.insert("note1".into(), Note::new(word(rng), point(rng)));
    }
    sheet
}

#[test]
fn a_net_comes_back_or_a_warning_tells_why_not() {
    for format in [Format::Lola, Format::OpenNet, Format::Tina, Format::Apt] {
        let mut whole = 0;
        for seed in 0..120 {
            let before = Project::of(random_sheet(&mut Rng::with_seed(seed)));
            let file = written(format, &before);
            let (before, after) = (&before.nets[0], &load(&file.text).project.nets[0]);
            assert_eq!(
                (after.places.len(), after.transitions.len()),
                (before.places.len(), before.transitions.len())
            );
            if file.warnings.is_empty() {
                assert_eq!(summary(after), summary(before), "seed {seed}: {}", file.text);
                assert_eq!(after.places, before.places, "seed {seed}: {}", file.text);
                let labels = |sheet: &Sheet| {
                    Vec::from_iter(
                        sheet.transitions.values().map(|it| it.action().map(str::to_owned)),
                    )
                };
                assert_eq!(labels(after), labels(before), "seed {seed}: {}", file.text);
                whole += 1;
            }
        }
        assert!(whole >= 10, "{format:?} kept only {whole} nets whole");
    }
}

#[test]
fn pnml_and_project_files_keep_a_drawn_net_whole() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut sheet = random_sheet(&mut rng);
        sheet.places.change_all(|_, place| place.at.x += 1.0 + rng.f64());
        let before = Project::of(sheet);
        for format in [Format::Pnml, Format::Project] {
            assert_eq!(load(written(format, &before).text).project, before, "seed {seed}");
        }
    }
}

#[test]
fn a_transition_system_comes_back() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..6);
        let state = |number: usize| Id::from((number % count).to_string());
        let step =
            |from| Step::new(state(from), AWKWARD[rng.usize(..AWKWARD.len())], state(from + 1));
        let mut before = Project::default();
        before.add_system(SystemSheet {
            name: "file".to_owned(),
            initial: state(seed as usize),
            states: (0..count).map(|number| (state(number), State::default())).collect(),
            steps: (1..)
                .map(|number| format!("e{number}").into())
                .zip((0..count).map(step))
                .collect(),
            ..SystemSheet::default()
        });
        for format in [Format::Aldebaran, Format::Apt] {
            let file = written(format, &before);
            let has_quote = before.systems[0].steps.values().any(|step| step.event.contains('"'));
            let is_whole = format == Format::Aldebaran || !has_quote;
            assert_eq!(load(&file.text).project == before, is_whole, "{}", file.text);
            assert_eq!(file.warnings.is_empty(), is_whole);
        }
    }
}

#[test]
fn a_change_of_behaviour_is_named() {
    let file = written(Format::Lola, &project("t: a ?a*3 !b > a*2; capacity a*9"));
    assert_eq!(summary(&load(&file.text).project.nets[0]), "t: a*3 > a*4");
    assert_eq!(
        file.warnings[..2],
        [
            "LoLA cannot keep inhibitor arcs and capacities, so the written net may behave differently.",
            "Each read arc became an arc in each direction."
        ]
    );
    let file = written(Format::CpnTools, &project("t: a > b; capacity b*2"));
    assert!(file.warnings[0].ends_with("may behave differently."), "{:?}", file.warnings);
}

#[test]
fn apt_text_has_no_escapes() {
    let mut project = project("t: a > b");
    let id = project.nets[0].id.clone();
    project.rename(&id, r#"say "C:\""#);
    let file = written(Format::Apt, &project);
    assert!(file.text.starts_with(r#".name "say 'C:\'""#) && file.warnings[0].contains("quote"));
    assert_eq!(load(r#".name "C:\\x\" .type PN"#).project.nets[0].name, r"C:\\x\");
}

#[test]
fn what_the_other_tool_would_misread_is_named() {
    for format in [Format::Lola, Format::Apt] {
        let warnings = written(format, &project("t: a > b; init a*2147483648")).warnings;
        assert!(warnings[0].ends_with("beyond 2,147,483,647."), "{warnings:?}");
        assert!(written(format, &project("t: a > b; init a*2147483647")).warnings.is_empty());
    }
    assert!(written(Format::Lola, &project("t: >")).warnings[0].contains("without a place"));
}

#[test]
fn a_net_is_written_to_aldebaran_as_its_marking_graph() {
    let file = written(Format::Aldebaran, &project("t/go: a > b; u/: b > a; init a"));
    assert_eq!(file.text, "des (0, 2, 2)\n(0, \"go\", 1)\n(1, \"i\", 0)\n");
}

#[test]
fn promela_guards_each_kind_of_arc() {
    let mut project = project("t: a*2 ?b !c ~d > a; init a*2; final a; capacity a*3");
    let text = written(Format::Promela, &project).text;
    let guard = "p_b >= 1 && p_c < 1 && p_a >= 2 && p_a - 2 <= 3 - 1";
    let effect = "p_a = p_a - 2; p_d = 0; assert(p_a <= 2147483646); p_a = p_a + 1";
    assert!(text.contains(&format!(":: d_step {{ {guard} -> {effect} }}")), "{text}");
    assert!(text.contains(":: p_a == 1 && p_b == 0 && p_c == 0 && p_d == 0 -> break"));

    let id = project.nets[0].id.clone();
    project.net_mut(&id).unwrap().name = "*/ c_code { x } /*".to_owned();
    assert!(written(Format::Promela, &project).text.starts_with("/* * / c_code { x } / * */\n"));
    project.net_mut(&id).unwrap().places.change_all(|_, place| place.tokens = 1 << 31);
    assert!(to_text(Format::Promela, &project, &id, &Budget::default()).is_err());
}
