pub use crate::formats::read_map as read_relation;
