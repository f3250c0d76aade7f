//! Containers and algorithms that know nothing of grammars.
//!
//! `index` and `intern` stand in for the crates `index_vec` and `indexmap`. Build scripts run
//! unoptimised, and there those take 6% and 5% more instructions to generate Lua's parser.

pub mod graph;
pub mod index;
pub mod intern;
pub mod partition;
pub mod shortest;
pub mod subsets;
