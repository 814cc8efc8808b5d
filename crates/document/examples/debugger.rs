//! Times the debugger on files: `cargo run --release -p refinet-document --example debugger -- FILE…`.
//!
//! For each unsound workflow it prints the time to the reduced net, to the faults and to the first
//! mend, and at the end the median, the ninth decile and the worst of each.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use refinet_core::behaviour::{Property, decide};
use refinet_core::diagnosis::{diagnose, mend_one_fault, mends_by_edits};
use refinet_core::{Budget, rules};
use refinet_document::formats;

const PATIENCE: Duration = Duration::from_secs(3);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut columns =
        [("reduced net", Vec::new()), ("faults", Vec::new()), ("first mend", Vec::new())];
    let (mut unsound, mut unexplained) = (0, 0);
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let loaded = formats::read(&path, &Budget::default())?;
        let Some(sheet) = loaded.project.nets.first() else { continue };
        let (net, budget) = (sheet.to_net()?, || Budget::default().with_time(PATIENCE));
        let start = Instant::now();
        let small = rules::reduce(&net, Property::Sound, &budget())?.net;
        let reduced = start.elapsed();
        if decide(&small, Property::Sound, &budget()).holds() != Some(false) {
            continue;
        }
        let start = Instant::now();
        let faults =
            diagnose(&net, Property::Sound, &budget()).map(|it| it.faults).unwrap_or_default();
        let explained = (!faults.is_empty()).then(|| start.elapsed());
        let (start, search, mut mended) = (Instant::now(), budget(), None);
        let mends = mends_by_edits(&net, &search, |_| {
            mended.get_or_insert(start.elapsed());
            search.cancel();
        });
        let times = [Some(reduced), explained, mended];
        columns.iter_mut().zip(times).for_each(|((_, all), time)| all.extend(time));
        (unsound, unexplained) = (unsound + 1, unexplained + usize::from(faults.is_empty()));
        let kinds: Vec<&str> = faults.iter().map(|it| it.kind.name()).collect();
        let one = faults.first().map(|it| mend_one_fault(&net, it, &budget()).is_ok());
        let edits = mends.map(|it| it[0].changes.len()).map_err(|why| why.to_string());
        let sizes = (net.node_count(), small.node_count());
        println!(
            "{}: nodes {sizes:?}, {times:.1?}, {kinds:?}, edits {edits:?}, first fault alone {one:?}",
            path.display()
        );
    }
    println!("{unsound} unsound nets, {unexplained} without a named fault");
    for (title, mut times) in columns.into_iter().filter(|it| !it.1.is_empty()) {
        times.sort_unstable();
        let [median, decile, worst] =
            [50, 90, 100].map(|share| times[(times.len() - 1) * share / 100]);
        println!(
            "{title}: {} found; median {median:.1?}, 90% {decile:.1?}, worst {worst:.1?}",
            times.len()
        );
    }
    Ok(())
}
