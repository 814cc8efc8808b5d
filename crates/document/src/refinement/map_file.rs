pub use crate::formats::read_map;
