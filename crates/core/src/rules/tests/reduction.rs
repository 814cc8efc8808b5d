//! Reductions keep their verdict, and their runs lift.

use super::any_net::{listed, random_refined, same_behaviour};
use crate::Budget;
use crate::behaviour::{Engine, Property, Request, check};
use crate::morphism::Morphism;
use crate::net::Net;
use crate::rules::reduce;
use crate::testing::for_seeds;

fn holds(net: &Net, property: Property) -> Option<bool> {
    let request = Request { engine: Engine::Explicit, threads: 1, ..Request::only([property]) };
    check(net, &request, &Budget::default(), |_| {}).verdict(property)?.holds()
}

#[test]
fn a_reduction_keeps_its_verdict_and_its_runs_lift() {
    let (budget, mut saved) = (Budget::default(), 0);
    for_seeds(1_000, |rng| {
        let net = random_refined(rng);
        for &property in Property::ALL {
            let small = reduce(&net, property, &budget).unwrap();
            assert_eq!(holds(&small.net, property), holds(&net, property), "{property}: {net:?}");
            assert!(same_behaviour(&Morphism::new(&net, &small.net, &small.map)), "{property}");
            let markings = listed(&small.net, 50_000).unwrap();
            let run = markings.run_to(rng.usize(..markings.expanded()));
            let lifted = small.lift(&net, &run, &budget).unwrap().unwrap();
            assert!(net.replay(&lifted).is_ok());
            assert!(lifted.iter().filter_map(|it| small.stands_for(&net, *it)).eq(run));
            saved += net.node_count() - small.net.node_count();
        }
    });
    assert!(saved > 20_000, "{saved}");
}
