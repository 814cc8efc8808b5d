use std::time::Duration;

use super::*;
use crate::Budget;
use crate::behaviour::{Engine, Property, Request, check};
use crate::graph::marking_graph;
use crate::testing::{Kind, TWO_REVIEWERS, for_seeds, net, random_net};

fn holds(net: &Net, property: Property) -> bool {
    let request = Request { engine: Engine::Explicit, threads: 1, ..Request::only([property]) };
    check(net, &request, &Budget::default(), |_| {}).verdict(property).unwrap().holds().unwrap()
}

fn best(notation: &str) -> Mend {
    mends_by_edits(&net(notation), &Budget::default(), |_| {}).unwrap().remove(0)
}

fn philosophers(count: usize) -> String {
    let seat = |i: usize| {
        let j = (i + 1) % count;
        format!(
            "left{i}: think{i} fork{i} > has{i}; right{i}: has{i} fork{j} > eat{i}; \
             done{i}: eat{i} > think{i} fork{i} fork{j}; init think{i} fork{i};"
        )
    };
    (0..count).map(seat).collect()
}

#[test]
fn a_join_after_a_choice_becomes_a_merge() {
    let mend =
        best("card: order > paid; bill: order > billed; ship: paid billed > done; init order");
    assert!(holds(&mend.net, Property::Sound) && mend.net.final_marking().is_none());
    assert_eq!(mend.changes, ["Let any one of “paid” and “billed” do for “ship”"]);
    assert_eq!(mend.extent, "Moves 1 arc, removes 1 place and 1 arc.");
}

#[test]
fn several_faults_take_several_edits() {
    let mend = best(
        "a: s > x; b: s > y; j: x y > u; fork: u > p q; c: p > m; d: q > m; \
         f: m > v; g: m > w; k: v w > e; init s",
    );
    assert!(holds(&mend.net, Property::Sound) && mend.changes.len() > 1);
    assert!(holds(&best(TWO_REVIEWERS).net, Property::Sound));
}

#[test]
fn a_philosopher_who_takes_both_forks_at_once_keeps_all_alive() {
    let mend = best(&philosophers(4));
    assert_eq!((mend.arcs_changed, &mend.drawback), (2, &None));
    assert!(holds(&mend.net, Property::Live) && holds(&mend.net, Property::Bounded));
}

#[test]
fn no_mend_comes_with_its_reason() {
    let (sound, budget) = (net("t: s > e; init s"), Budget::default());
    assert_eq!(mends_by_edits(&sound, &budget, |_| {}), Err(NoMend::NotNeeded));
    assert_eq!(mend_by_control(&sound, &budget), Err(NoMend::NotNeeded));
    let (stuck, no_time) = (net(TWO_REVIEWERS), budget.with_time(Duration::ZERO));
    let why = mends_by_edits(&stuck, &no_time, |_| {}).unwrap_err();
    assert_eq!(why.to_string(), "no mend was found before the time limit ran out");
}

#[test]
fn every_mend_by_edits_holds_in_the_whole_net() {
    let mut count = 0;
    for_seeds(1_000, |rng| {
        if count >= 12 {
            return;
        }
        let kind = [Kind::Elementary, Kind::Weighted, Kind::Extended][rng.usize(..3)];
        let (given, budget) = (random_net(rng, kind), Budget::default().with_states(2_000));
        let budget = budget.with_time(Duration::from_millis(200));
        for mend in mends_by_edits(&given, &budget, |_| {}).unwrap_or_default() {
            let aim = if given.goal().is_some() { Property::Sound } else { Property::DeadlockFree };
            let few = Budget::default().with_states(5_000);
            if marking_graph(&mend.net, mend.net.initial(), &few).stopped().is_none() {
                assert!(holds(&mend.net, aim) && holds(&mend.net, Property::QuasiLive));
                assert!(given.transitions().all(|it| mend.net.find(given.id(it)).is_some()));
                count += 1;
            }
        }
    });
    assert!(count >= 12, "{count}");
}

#[test]
fn one_monitor_leaves_a_seat_empty() {
    let mend = mend_by_control(&net(&philosophers(3)), &Budget::default()).unwrap();
    assert_eq!(mend.changes, ["“has0” + “has1” + “has2” ≤ 2"]);
    assert_eq!(mend.drawback, None);
    assert!(holds(&mend.net, Property::Reversible));
}

#[test]
fn a_bad_marking_between_good_ones_costs_a_good_one() {
    let given =
        net("aa: r*2 > a*2; bb: r*2 > b*2; ab: r*2 > a b; a_: a*2 > r*2; b_: b*2 > r*2; init r*2");
    let mend = mend_by_control(&given, &Budget::default()).unwrap();
    assert!(mend.drawback.unwrap().contains("these cost 1 good marking."));
    assert!(holds(&mend.net, Property::Reversible) && holds(&mend.net, Property::DeadlockFree));
}

#[test]
fn monitors_keep_the_good_markings_or_say_what_they_cost() {
    let mut exact = 0;
    for_seeds(1_500, |rng| {
        let kind = [Kind::Elementary, Kind::Weighted, Kind::Extended][rng.usize(..3)];
        let (given, budget) = (random_net(rng, kind), Budget::default().with_states(200));
        let Ok(mend) = mend_by_control(&given, &budget) else { return };
        let [before, after] =
            [&given, &mend.net].map(|it| marking_graph(it, it.initial(), &budget));
        let target = given.goal().unwrap_or_else(|| given.initial().clone());
        let good = before.graph().reaching(before.index_of(&target)).into_iter().filter(|it| *it);
        let is_exact = !mend.drawback.unwrap_or_default().contains("cost");
        assert_eq!(after.states().len() == good.count(), is_exact);
        let aim =
            if given.goal().is_some() { Property::WeaklyTerminating } else { Property::Reversible };
        assert!(holds(&mend.net, aim));
        exact += usize::from(is_exact);
    });
    assert!(exact > 20, "{exact}");
}

/// Choices that meet joins, one after another, each branch drawn as two arcs. Two ends run at once.
fn slips_in_a_row(count: usize) -> Net {
    let slip = |i: usize| {
        format!(
            "l{i}: s{i} > a{i} b{i}; r{i}: s{i} > c{i} d{i}; j{i}: a{i} b{i} c{i} d{i} > s{};",
            i + 1
        )
    };
    let ends = format!("both: s{count} > x y; one: s{count} > z; other: s{count} > w; init s0");
    net(&((0..count).map(slip).collect::<String>() + &ends))
}

#[test]
fn faults_in_a_row_are_cured_one_at_a_time_and_no_edit_is_needless() {
    let (given, budget) = (slips_in_a_row(4), Budget::default());
    let mut first = None;
    _ = mends_by_edits(&given, &budget, |found| {
        first.get_or_insert(found[0].clone());
        budget.cancel();
    });
    let mend = first.unwrap();
    assert!(holds(&mend.net, Property::Sound) && holds(&mend.net, Property::Safe));
    assert_eq!(mend.changes.len(), 5, "{:?}", mend.changes);
}

#[test]
fn an_edit_that_the_cure_can_do_without_is_left_out() {
    let given = net("a: s > x; b: s > y; j: x y > u; f: u > p q; k: p q > e; init s");
    let node = |id| given.find(id).unwrap();
    let (join, fork) = (node("j").transition().unwrap(), node("f").transition().unwrap());
    let (output, input) = (crate::net::ArcKind::Output, crate::net::ArcKind::Input);
    let split = |at, side, place| edit::Edit::Split {
        at,
        side,
        places: vec![node(place).place().unwrap()],
    };
    let late = split(node("k").transition().unwrap(), input, "p");
    let edits = [split(fork, output, "p"), late, split(join, input, "x")];
    let chain =
        edits.into_iter().try_fold(chain::Chain::new(&given), |it, edit| it.and(edit)).unwrap();
    let (budget, mut publish) = (Budget::default(), |_: &[Mend]| {});
    let pruned = search::Search::new(&given, &budget, &mut publish).unwrap().pruned(chain);
    assert_eq!(pruned.describe(), ["Let “j” wait either for “x” or for the rest"]);
}

#[test]
fn the_cure_of_one_fault_says_that_others_remain() {
    let (given, budget) = (slips_in_a_row(2), Budget::default());
    let faults =
        |net: &Net| crate::diagnosis::diagnose(net, Property::Sound, &budget).unwrap().faults;
    let mend = mend_one_fault(&given, &faults(&given)[0], &budget).unwrap();
    let told = "It cures only this one. The net is still not sound: 1 other fault is found.";
    assert_eq!(mend.drawback.as_deref(), Some(told));
    assert_eq!(
        faults(&mend.net)[0].sentence,
        "From “s1” a case goes one way, and “j1” waits for both."
    );
}
