mod any_net;
mod covered;
mod reduction;

use crate::Budget;
use crate::morphism::{Finals, bisimilar_nets};
use crate::net::Net;
use crate::rules::{Outcome, Refusal, Rule, Step, apply};
use crate::testing::net;

fn applied(net: &Net, rule: Rule, at: &str) -> Result<Outcome, Refusal> {
    apply(net, &Step::new(rule, at.split(' ')), &Budget::default())
}

fn refusal(notation: &str, rule: Rule, at: &str) -> String {
    applied(&net(notation), rule, at).unwrap_err().to_string()
}

fn behave_alike(a: &Net, b: &Net, finals: Finals) -> bool {
    bisimilar_nets(a, b, finals, &Budget::default()).holds() == Some(true)
}
