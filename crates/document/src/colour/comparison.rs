//! All that can be said of a coloured net against a more abstract one.

use refinet_core::colour::{
    Abstraction, AbstractionError, Breach, ColouredNet, DataReport, Mismatch, Outlook, SetRule,
    refines, refines_with_termination, soundness, transitions_pair_off,
};
use refinet_core::words::sentence;
use refinet_core::{Budget, Verdict};

use super::{Case, Finding, Standing};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// From the initial markings.
    pub behavioural: Verdict<Mismatch>,
    /// From each colour of the source places; it applies to workflow nets.
    pub terminating: Verdict<Mismatch>,
    pub data: Result<DataReport, AbstractionError>,
    /// What the abstract net's soundness is, if a theorem lets it carry over.
    pub carried: Option<Outlook>,
}

pub fn compare(
    refined: &ColouredNet,
    abstracted: &ColouredNet,
    rules: &[SetRule],
    budget: &Budget,
) -> Comparison {
    let abstraction = Abstraction::new(refined, abstracted, rules, budget);
    let data = abstraction.as_ref().map(|it| it.check(budget)).map_err(Clone::clone);
    let onto = abstraction
        .as_ref()
        .ok()
        .filter(|_| data.as_ref().is_ok_and(|it| it.onto.holds() == Some(true)));
    let terminating = refines_with_termination(refined, abstracted, onto, budget);
    let by_behaviour =
        terminating.holds() == Some(true) && transitions_pair_off(refined, abstracted);
    let by_data =
        data.as_ref().is_ok_and(DataReport::carries_soundness) && refined.workflow_ends().is_some();
    let carried = (by_behaviour || by_data).then(|| soundness(abstracted, budget).sound.outlook());
    Comparison { behavioural: refines(refined, abstracted, budget), terminating, data, carried }
}

impl Comparison {
    /// Which soundness verdicts carry over between the nets of these names.
    pub fn carried_sentence(&self, refined: &str, abstracted: &str) -> String {
        let rule = format!(
            "Must-soundness carries down to {refined} and may-soundness up to {abstracted} (Theorem 6)."
        );
        match self.carried {
            Some(Outlook::Always) => format!("{rule} {abstracted} is sound however it is refined, so {refined} is too."),
            Some(Outlook::Never) => format!("{rule} {abstracted} is unsound however it is refined, so {refined} is too."),
            Some(Outlook::Depends) => format!("{rule} The soundness of {abstracted} depends on the data, so {refined} needs its own check."),
            Some(Outlook::Undecided) => rule,
            None => "No soundness verdict is shown to carry over: that needs a termination-preserving refinement with the same transitions, or a safe data refinement that is onto.".to_owned(),
        }
    }

    /// The nets and their names come as the abstract one, then the refined one.
    pub fn findings(&self, nets: [&ColouredNet; 2], names: [&str; 2]) -> Vec<Finding> {
        let mismatch = |it: &Mismatch| Case {
            mismatch: Some(it.clone()),
            ..Case::saying(it.describe(nets, names))
        };
        let breach =
            |it: &Breach| Case { nodes: it.nodes.clone(), ..Case::saying(it.sentence.clone()) };
        let definition = "Refinement: from the initial markings, this net keeps every must-step of the abstract one, and has only steps that it allows.";
        let mut found = vec![Finding::of(
            &self.behavioural,
            ["Refines its behaviour", "Does not refine its behaviour"],
            definition,
            mismatch,
        )];
        if nets.iter().all(|net| net.workflow_ends().is_some()) {
            let definition = "Termination-preserving refinement: the same from each colour of the source place, and the two nets finish together.";
            found.push(Finding::of(
                &self.terminating,
                ["Refines it in every case", "Does not refine it in every case"],
                definition,
                mismatch,
            ));
        }
        let titles = ["Safe data refinement", "No safe data refinement"];
        let definition = "Under the abstraction of the colours, every binding has the abstract guard unless that is ⊤, and the abstract outputs, and tokens match in one net if they do in the other.";
        match &self.data {
            Ok(data) => {
                found.push(Finding::of(&data.safe, titles, definition, breach));
                let onto = Finding::of(
                    &data.onto,
                    ["", "Some abstract colour is unused"],
                    "The abstraction must be onto for soundness to carry over.",
                    breach,
                );
                let initial = Finding::of(
                    &data.initial,
                    ["", "The initial markings differ"],
                    "The abstract initial marking should be the abstraction of this one.",
                    breach,
                );
                found.extend(
                    [onto, initial].into_iter().filter(|it| it.standing == Standing::Fails),
                );
            }
            Err(error) => {
                let standing = if let AbstractionError::Shape(_) = error {
                    Standing::Absent
                } else {
                    Standing::Open
                };
                let title =
                    if standing == Standing::Absent { "No data refinement" } else { titles[0] };
                found.push(Finding {
                    standing,
                    title,
                    detail: String::new(),
                    definition,
                    cases: vec![Case::saying(sentence(error))],
                    was_cut_short: false,
                });
            }
        }
        if nets.iter().all(|net| net.workflow_ends().is_some()) {
            let (standing, title) = match self.carried {
                Some(_) => (Standing::Holds, "Soundness verdicts carry over"),
                None => (Standing::Absent, "No verdict is shown to carry over"),
            };
            let definition = "Theorem 6 of Kouchnarenko, Sidorova and Trčka, whose hypotheses are the checks above.";
            let cases = vec![Case::saying(self.carried_sentence(names[1], names[0]))];
            found.push(Finding {
                standing,
                title,
                detail: String::new(),
                definition,
                cases,
                was_cut_short: false,
            });
        }
        found
    }
}
