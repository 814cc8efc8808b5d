//! Times the engines on generated nets, beside Spin where that is installed, and prints tables:
//!
//! ```text
//! cargo run --release -p refinet-core --example race [list] [large] [edit] [cancel]
//! ```

mod nets;
mod spin;

use std::error::Error;
use std::time::{Duration, Instant};

use refinet_core::Budget;
use refinet_core::behaviour::{Answers, Engine, Property, Request, Size, check};
use refinet_core::net::Net;
use refinet_core::words::grouped;

use nets::{kanban, line, philosophers, servers, workflow};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let all = ["list", "large", "edit", "cancel"].map(str::to_owned);
    let named: Vec<String> = std::env::args().skip(1).collect();
    for table in if named.is_empty() { all.as_slice() } else { &named } {
        match table.as_str() {
            "list" => list()?,
            "large" => large()?,
            "edit" => edit()?,
            "cancel" => cancel()?,
            _ => return Err(format!("{table} is none of: {}", all.join(", ")).into()),
        }
        println!();
    }
    Ok(())
}

/// The answers, and the best wall-clock time of three runs.
fn timed(net: &Net, request: &Request) -> (Answers, Duration) {
    let once = || {
        let start = Instant::now();
        let budget = Budget::default().with_time(Duration::from_secs(60));
        (check(net, request, &budget, |_| {}), start.elapsed())
    };
    [once(), once()].into_iter().fold(once(), |best, run| if run.1 < best.1 { run } else { best })
}

fn counting(engine: Engine, threads: usize) -> Request {
    let mut request = Request::only([]);
    (request.size, request.engine, request.threads) = (true, engine, threads);
    request
}

fn markings(answers: &Answers) -> Outcome<String> {
    match answers.size() {
        Some(Size::Finite { states, .. }) => Ok(states.to_string()),
        size => Err(format!("no count: {size:?}").into()),
    }
}

fn header(columns: &[&str]) {
    println!("| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

fn millis(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

/// Every marking on one thread and on two, and the count by any engine.
fn list() -> Outcome {
    header(&["net", "markings", "Spin", "one thread", "two threads", "any engine"]);
    let mut ratios: [Vec<f64>; 3] = Default::default();
    for net in [kanban(5), philosophers(17), line(7), servers(9), workflow(7, 7)] {
        let (name, net) = net?;
        let requests = [
            counting(Engine::Explicit, 1),
            counting(Engine::Explicit, 2),
            counting(Engine::Auto, 0),
        ];
        let [one, two, any] = requests.map(|request| timed(&net, &request));
        let peer = spin::is_installed().then(|| spin::list(&net)).transpose()?;
        let count = markings(&one.0)?;
        let others = [markings(&two.0)?, markings(&any.0)?];
        if others.iter().chain(peer.as_ref().map(|(count, _)| count)).any(|other| *other != count) {
            return Err(format!("{name}: the counts differ: {count}, {others:?}, {peer:?}").into());
        }
        let peer = peer.map(|(_, time)| time);
        ratios[0].extend(peer.map(|peer| peer.div_duration_f64(one.1)));
        ratios[1].push(one.1.div_duration_f64(two.1));
        ratios[2].extend(peer.map(|peer| peer.div_duration_f64(any.1)));
        let times = [peer, Some(one.1), Some(two.1), Some(any.1)]
            .map(|time| time.map_or("–".to_owned(), millis));
        println!("| {name} | {} | {} |", grouped(count), times.join(" | "));
    }
    println!();
    let names = ["One thread against Spin", "Two threads against one", "Any engine against Spin"];
    for (name, ratios) in names.iter().zip(ratios).filter(|(_, ratios)| !ratios.is_empty()) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.into_iter().fold(f64::INFINITY, f64::min);
        println!("- {name}: {mean:.2} times as fast (geometric mean; worst {worst:.2}).");
    }
    Ok(())
}

/// Nets whose markings cannot be listed.
fn large() -> Outcome {
    header(&["net", "markings", "deadlock", "count", "every check"]);
    for net in [kanban(50), philosophers(200), line(100), servers(15), workflow(50, 10)] {
        let (name, net) = net?;
        let requests =
            [Request::only([Property::DeadlockFree]), counting(Engine::Auto, 0), Request::all()];
        let runs = requests.map(|request| timed(&net, &request));
        let count = markings(&runs[1].0)?;
        let times = runs.map(|(answers, time)| {
            let is_open = |(property, verdict): (Property, &refinet_core::Verdict<_>)| {
                verdict.holds().is_none() && (net.goal().is_some() || !property.needs_goal())
            };
            if answers.verdicts().any(is_open) { "undecided".to_owned() } else { millis(time) }
        });
        println!(
            "| {name} | {}.{}e{} | {} |",
            &count[..1],
            &count[1..2],
            count.len() - 1,
            times.join(" | ")
        );
    }
    Ok(())
}

/// What the editor does after each edit, on nets of the size that people draw.
fn edit() -> Outcome {
    header(&["net", "nodes", "markings", "every check"]);
    for net in [kanban(2), philosophers(10), line(4), servers(5), workflow(4, 9)] {
        let (name, net) = net?;
        let (answers, time) = timed(&net, &Request::all());
        println!(
            "| {name} | {} | {} | {} |",
            net.node_count(),
            grouped(markings(&answers)?),
            millis(time)
        );
    }
    Ok(())
}

/// How long a check takes to return once it is cancelled, at worst over several moments.
fn cancel() -> Outcome {
    header(&["net", "any engine", "explicit", "symbolic"]);
    for net in [kanban(1_000_000), line(1500)] {
        let (name, net) = net?;
        let worst = [Engine::Auto, Engine::Explicit, Engine::Symbolic].map(|engine| {
            let delays = [5, 50, 300, 1000, 3000].map(|after| cancelled(&net, engine, after));
            millis(delays.into_iter().max().unwrap_or_default())
        });
        println!("| {name} | {} |", worst.join(" | "));
    }
    Ok(())
}

fn cancelled(net: &Net, engine: Engine, after_millis: u64) -> Duration {
    let (mut request, budget) = (Request::all(), Budget::default());
    request.engine = engine;
    let moment = std::thread::scope(|scope| {
        scope.spawn(|| check(net, &request, &budget, |_| {}));
        std::thread::sleep(Duration::from_millis(after_millis));
        budget.cancel();
        Instant::now()
    });
    moment.elapsed()
}
