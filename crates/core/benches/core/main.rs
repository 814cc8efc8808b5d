//! Benchmarks of the mathematics: `cargo bench -p refinet-core`.

mod colour;
mod compose;
mod engines;
mod morphisms;
mod rules;
mod unfolding_and_synthesis;

fn main() {
    divan::main();
}
