//! Benchmarks of files, layout, bubbles and marking: `cargo bench -p refinet-document`.

mod bubbles;
mod formats;
mod grading;
mod layout;

fn main() {
    divan::main();
}
