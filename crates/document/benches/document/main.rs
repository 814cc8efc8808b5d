//! Benchmarks of files, layout and bubbles: `cargo bench -p refinet-document`.

mod bubbles;
mod formats;
mod layout;

fn main() {
    divan::main();
}
