//! `check` for a coloured net.

use std::sync::Arc;

use anyhow::{Result, bail};
use refinet_core::colour::{ColouredNet, Counterexample, Failure, StateSpace, soundness};
use refinet_core::{Budget, Reason, Verdict, words};
use serde_json::Value;

use super::{show_run, usable, with_run};
use crate::commands::diagnose::fault_json;
use crate::input::Input;
use crate::report::{Evidence, Report};

const FROM_INITIAL_MARKING: [&str; 13] = [
    "states",
    "edges",
    "deadlock-free",
    "never-stuck",
    "may-deadlock-free",
    "must-deadlock-free",
    "may-livelock-free",
    "must-livelock-free",
    "bounded",
    "safe",
    "quasi-live",
    "live",
    "reversible",
];
const OF_WORKFLOWS: [&str; 4] = ["may-sound", "must-sound", "sound", "weakly-terminating"];

/// `only` names the properties to report; if it is empty, all are, and without it none.
pub(in crate::commands) fn check(
    input: &Input,
    only: Option<&[String]>,
    budget: &Budget,
) -> Result<(Report, Arc<ColouredNet>)> {
    let known = [&FROM_INITIAL_MARKING[..], &OF_WORKFLOWS, &["smd"]].concat();
    if let Some(name) = only.into_iter().flatten().find(|name| !known.contains(&name.as_str())) {
        bail!(
            "--only names {}, which for a coloured net is none of: {}",
            words::quoted(name),
            known.join(", ")
        );
    }
    let mut report = Report::default();
    let net = usable(input, &mut report, budget)?;
    let mut checker = Checker { report, net: &net, only, budget };
    let failed = |failure: &Failure| anyhow::anyhow!("{}: {failure}", input.argument);
    if FROM_INITIAL_MARKING.iter().any(|name| checker.wants(name)) {
        let space = StateSpace::of(&net, budget);
        if let Some(error @ Failure::Error { .. }) = space.failure() {
            return Err(failed(error));
        }
        checker.size(&space);
        checker.behaviour(&space);
    }
    if OF_WORKFLOWS.iter().any(|name| checker.wants(name)) {
        let found = soundness(&net, budget);
        if let Some((error, _)) = &found.error {
            return Err(failed(error));
        }
        checker.tell("may-sound", || found.sound.may.clone());
        checker.tell("must-sound", || found.sound.must.clone());
        checker.add_quietly("sound", || found.sound.settled());
        checker.add_quietly("weakly-terminating", || found.terminating.settled());
        if net.workflow_ends().is_some() {
            checker.report.line(words::sentence(found.sound.outlook().of_soundness()));
        }
    }
    checker.add_quietly("smd", || {
        Verdict::Undecided(Reason::NotApplicable("the net is coloured".to_owned()))
    });
    checker.report.rest_on(input);
    Ok((checker.report, Arc::clone(&net)))
}

struct Checker<'a> {
    report: Report,
    net: &'a ColouredNet,
    only: Option<&'a [String]>,
    budget: &'a Budget,
}

impl Checker<'_> {
    fn wants(&self, name: &str) -> bool {
        self.only.is_some_and(|only| only.is_empty() || only.iter().any(|it| it == name))
    }

    fn size(&mut self, space: &StateSpace) {
        if !self.wants("states") && !self.wants("edges") {
            return;
        }
        let (states, edges) = (space.graph().state_count(), space.graph().edge_count());
        for (name, count) in [("states", states), ("edges", edges)] {
            self.report.field(
                name,
                space.failure().map_or(Value::from(count.to_string()), |_| Value::Null),
            );
        }
        match space.unfinished() {
            Some(reason) => self.report.field("states-reason", reason.to_string()),
            None => self.report.field("states-method", "explicit search"),
        }
        self.report.line(match space.unfinished() {
            Some(reason) => format!("The markings are not counted, because {reason}."),
            None => {
                format!("{}, {}", words::counted(states, "marking"), words::counted(edges, "step"))
            }
        });
    }

    fn behaviour(&mut self, space: &StateSpace) {
        let (net, goal) = (self.net, self.net.goal());
        // Only the JSON calls it a deadlock to finish without a declared final marking.
        if self.wants("deadlock-free") {
            let strict = space.deadlock_free(net.skeleton().final_marking());
            self.report.json_property(
                "deadlock-free",
                &strict,
                evidence(net, &strict, self.budget),
            );
        }
        if self.wants("deadlock-free") || self.wants("never-stuck") {
            let verdict = space.deadlock_free(goal.as_ref());
            self.print("never-stuck", &verdict);
            let cause = |it: &Counterexample| net.cause(&it.run, Some(space), self.budget).ok()?;
            if let Some(fault) = verdict.evidence().and_then(cause) {
                self.report.line(format!("    {}. {}", fault.kind.title(), fault.sentence));
                self.report.field("faults", vec![fault_json(net.skeleton(), &fault)]);
            }
        }
        if self.wants("may-deadlock-free") || self.wants("must-deadlock-free") {
            let modal = space.modal_deadlock_free(goal.as_ref());
            self.add_quietly("may-deadlock-free", || modal.may);
            self.add_quietly("must-deadlock-free", || modal.must);
        }
        if self.wants("may-livelock-free") || self.wants("must-livelock-free") {
            let modal = space.modal_livelock_free(goal.as_ref());
            self.add_quietly("may-livelock-free", || modal.may);
            self.add_quietly("must-livelock-free", || modal.must);
        }
        self.tell("bounded", || space.bounded());
        self.tell("safe", || space.safe());
        self.tell("quasi-live", || space.quasi_live(net));
        // A net that is meant to finish is neither.
        if net.has_an_end() {
            self.add_quietly("live", || space.live(net));
            self.add_quietly("reversible", || space.reversible());
        } else {
            self.tell("live", || space.live(net));
            self.tell("reversible", || space.reversible());
        }
    }

    /// In the report for people too, unless it was not asked for by name and does not apply.
    fn tell(&mut self, name: &str, decide: impl FnOnce() -> Verdict<Counterexample>) {
        match self.wants(name).then(decide) {
            Some(verdict @ Verdict::Undecided(Reason::NotApplicable(_))) => {
                self.add_quietly(name, || verdict)
            }
            Some(verdict) => self.print(name, &verdict),
            None => {}
        }
    }

    /// In the report for people only if it was asked for by name.
    fn add_quietly(&mut self, name: &str, decide: impl FnOnce() -> Verdict<Counterexample>) {
        match self.wants(name).then(decide) {
            Some(verdict) if self.only == Some(&[]) => {
                self.report.json_property(name, &verdict, evidence(self.net, &verdict, self.budget))
            }
            Some(verdict) => self.print(name, &verdict),
            None => {}
        }
    }

    fn print(&mut self, name: &str, verdict: &Verdict<Counterexample>) {
        self.report.property(name, verdict, |_| evidence(self.net, verdict, self.budget));
        verdict.evidence().into_iter().for_each(|it| show_run(&mut self.report, self.net, &it.run));
    }
}

fn evidence(net: &ColouredNet, verdict: &Verdict<Counterexample>, budget: &Budget) -> Evidence {
    let Some(found) = verdict.evidence() else { return Evidence::default() };
    let evidence = Evidence::new(found.describe(net, budget)).nodes(net.skeleton(), found.nodes());
    if found.has_run() { with_run(evidence, "", net, &found.run) } else { evidence }
}
