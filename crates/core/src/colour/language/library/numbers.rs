//! Real numbers, the clock and random choices. The clock stands still, since time is set aside.

use super::{Definition, Fault, Machine, Outcome, Value, error};

const OF_REAL: &str = "real -> real";
const ROUNDING: &str = "real -> int";

pub(super) const DEFINITIONS: &[Definition] =
    &[
        ("/", "real * real -> real", |_, a| Value::from_real(a[0].real() / a[1].real())),
        ("real Real.fromInt", "int -> real", |_, a| Value::from_real(a[0].real())),
        ("floor Real.floor", ROUNDING, |_, a| whole(a[0].real().floor())),
        ("ceil Real.ceil", ROUNDING, |_, a| whole(a[0].real().ceil())),
        ("trunc Real.trunc", ROUNDING, |_, a| whole(a[0].real().trunc())),
        ("round Real.round", ROUNDING, |_, a| whole(a[0].real().round_ties_even())),
        ("Real.min", "real * real -> real", |_, a| Value::from_real(a[0].real().min(a[1].real()))),
        ("Real.max", "real * real -> real", |_, a| Value::from_real(a[0].real().max(a[1].real()))),
        ("Math.sqrt", OF_REAL, |_, a| Value::from_real(a[0].real().sqrt())),
        ("Math.ln", OF_REAL, |_, a| Value::from_real(a[0].real().ln())),
        ("Math.exp", OF_REAL, |_, a| Value::from_real(a[0].real().exp())),
        ("Math.pow", "real * real -> real", |_, a| Value::from_real(a[0].real().powf(a[1].real()))),
        ("Real.toString", "real -> string", |m, a| {
            m.text(format!("{:?}", a[0].real()).replace('-', "~"))
        }),
        ("IntInf.toInt IntInf.fromInt Int.toLarge Int.fromLarge", "int -> int", |_, a| {
            Ok(a[0].clone())
        }),
        ("IntInf.toString", "int -> string", |m, a| m.text(a[0].to_string())),
        ("time", "unit -> 'number", |_, _| Ok(Value::Int(0))),
        ("ModelTime.toString", "'number -> string", |m, a| m.text(a[0].to_string())),
        ("ModelTime.fromInt", "int -> 'number", |_, a| Ok(a[0].clone())),
        ("discrete", "int * int -> int", |m, a| between(m, a[0].int(), a[1].int())),
        ("bernoulli", "real -> int", |m, a| successes(m, 1, a[0].real())),
        ("binomial", "int * real -> int", |m, a| successes(m, a[0].int(), a[1].real())),
        ("random", "'a ms -> 'a", |m, a| {
            Ok(a[0].items()[m.choose(a[0].items().len() as u64)? as usize].clone())
        }),
        (super::EXTREME, "real * real -> real", |m, a| {
            // The ends themselves have no chance.
            let (low, high) = (a[0].real(), a[1].real());
            let ends = if low < high { [low.next_up(), high.next_down()] } else { [low; 2] };
            Value::from_real(ends[m.choose(2)? as usize])
        }),
        ("exponential rayleigh", OF_REAL, endless),
        ("uniform normal beta gamma weibull", "real * real -> real", endless),
        ("erlang", "int * real -> real", endless),
        ("chisq student", "int -> real", endless),
        ("poisson", "real -> int", endless),
    ];

fn whole(number: f64) -> Outcome {
    if number.abs() < 9e18 { Ok(Value::Int(number as i64)) } else { Err(Fault::Overflow) }
}

fn between(machine: &mut Machine, low: i64, high: i64) -> Outcome {
    let alternatives = if low > high { 0 } else { high.abs_diff(low).saturating_add(1) };
    Ok(Value::Int(low + machine.choose(alternatives)? as i64))
}

fn successes(machine: &mut Machine, trials: i64, chance: f64) -> Outcome {
    between(machine, if chance >= 1.0 { trials } else { 0 }, if chance > 0.0 { trials } else { 0 })
}

fn endless(_: &mut Machine, _: &[Value]) -> Outcome {
    error(
        "a random number with infinitely many outcomes (“exponential”, “uniform” and the like) can stand only in a delay, and “uniform” in a comparison",
    )
}
