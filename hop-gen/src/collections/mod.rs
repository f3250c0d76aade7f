//! Containers and algorithms that know nothing of grammars.

pub mod graph;
pub mod index;
pub mod intern;
pub mod partition;
pub mod shortest;
pub mod subsets;
