//! `compare` for coloured nets: whether the first refines the second.

use anyhow::Result;
use refinet_core::colour::{AbstractionError, Breach, DataReport, Side};
use refinet_core::{Budget, Reason, Verdict, words};
use refinet_document::colour;

use super::{show_run, usable, with_run};
use crate::input::Input;
use crate::report::{Evidence, Report};

/// The abstraction of the colour sets is the one stored with the refined net, but for those in `by`.
pub(in crate::commands) fn compare(
    refined: &Input,
    abstracted: &Input,
    by: &[String],
    budget: &Budget,
) -> Result<Report> {
    let mut report = Report::default();
    let (below, above) =
        (usable(refined, &mut report, budget)?, usable(abstracted, &mut report, budget)?);
    let mut sheet = refinet_document::model::Sheet::clone(refined.sheet()?);
    super::override_rules(&mut sheet, &below, &[], by)?;
    let rules = sheet.data_refinement.rules();
    let found = colour::compare(&below, &above, &rules, budget);
    let (ours, theirs) = (&refined.sheet()?.name, &abstracted.sheet()?.name);
    let [ours, theirs] =
        if ours == theirs { [&refined.argument, &abstracted.argument] } else { [ours, theirs] }
            .map(words::quoted);
    for (name, verdict) in
        [("refines", &found.behavioural), ("termination-preserving", &found.terminating)]
    {
        report.property(name, verdict, |it| {
            let mut evidence = Evidence::new(it.describe([&above, &below], [&theirs, &ours]));
            let (side, net) = if it.side == Side::Refined { ("refined", &below) } else { ("abstract", &above) };
            if let Some((step, _)) = &it.unmatched {
                let binding = serde_json::Value::from_iter(net.binding(step));
                evidence = evidence.field("unmatched", serde_json::json!({"transition": net.skeleton().id(step.transition()), "binding": binding}));
            }
            with_run(with_run(evidence.field("side", side), "", &below, &it.refined_run), "other-", &above, &it.abstract_run)
        });
        verdict
            .evidence()
            .into_iter()
            .for_each(|it| show_run(&mut report, &below, &it.refined_run));
    }
    type Pick = fn(&DataReport) -> &Verdict<Breach>;
    let parts: [(&str, Pick); 3] = [
        ("safe-data-refinement", |it| &it.safe),
        ("onto", |it| &it.onto),
        ("initial-markings-agree", |it| &it.initial),
    ];
    for (index, (name, pick)) in parts.into_iter().enumerate() {
        match &found.data {
            Ok(data) => report.property(name, pick(data), |it| {
                Evidence::new(&it.sentence).nodes(below.skeleton(), it.nodes.iter().copied())
            }),
            Err(error) => {
                let reason = if matches!(error, AbstractionError::Shape(_)) {
                    Reason::NotApplicable
                } else {
                    Reason::NotShown
                };
                let verdict = Verdict::<()>::Undecided(reason(error.to_string()));
                if index == 0 {
                    report.property(name, &verdict, |()| Evidence::default())
                } else {
                    report.json_property(name, &verdict, Evidence::default())
                }
            }
        }
    }
    for name in ["isomorphic", "weakly-bisimilar"] {
        let verdict = Verdict::<()>::Undecided(Reason::NotApplicable(
            "a net is coloured; unfold it first".to_owned(),
        ));
        report.json_property(name, &verdict, Evidence::default());
    }
    report.field("soundness-carries-over", found.carried.is_some());
    report.line(found.carried_sentence(&ours, &theirs));
    Ok(report)
}
