//! The subset construction: a deterministic automaton whose every state is the set of states, its
//! *members*, that a nondeterministic one could be in.
//!
//! For the texts of `a` and `b` that end in `ab`:
//!
//! ```text
//! nondeterministic        subset       on a        on b
//! 0 -a-> 0   0 -b-> 0     A = {0}      B = {0,1}   A
//! 0 -a-> 1                B = {0,1}    B           C = {0,2}
//! 1 -b-> 2                C = {0,2}    B           A
//! ```
//!
//! [`Subsets::explore`] visits each row once. The caller says what a row holds, since alphabets
//! differ: it gathers the members' edges, groups them ([`by_letter`] does so for single letters),
//! and asks [`Subsets::number`] for each group's target. A target that is new becomes a later row.

use std::hash::Hash;
use std::ops::Deref;

use super::index::{Id, IdVec};
use super::intern::Interner;

/// The subsets found so far, numbered in the order of their discovery.
#[derive(Clone, Debug)]
pub struct Subsets<I, M>(Interner<I, Vec<M>>);

impl<I: Id, M: Clone + Eq + Hash> Subsets<I, M> {
    /// The number of a subset, which is added if it is new.
    ///
    /// Members are compared as a list, so the caller gives them in one order. It may list a member
    /// twice, to count the ways there.
    pub fn number(&mut self, members: &[M]) -> I {
        match self.0.find(members) {
            Some(id) => id,
            None => self.0.intern(members.to_vec()),
        }
    }

    /// Calls `state` for each subset in order, those that it numbers included, and returns what it
    /// made of each. There may be exponentially many, so `state` must give up at some limit.
    pub fn explore<S, E>(
        &mut self,
        mut state: impl FnMut(&mut Self, I, &[M]) -> Result<S, E>,
    ) -> Result<IdVec<I, S>, E> {
        let mut states = IdVec::default();
        let mut seen = 0;
        while let Some((id, members)) = self.0.next_after(&mut seen) {
            states.push(state(self, id, &members)?);
        }
        Ok(states)
    }
}

impl<I, M> Default for Subsets<I, M> {
    fn default() -> Self {
        Self(Interner::default())
    }
}

impl<I, M> Deref for Subsets<I, M> {
    type Target = IdVec<I, Vec<M>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// The groups of `edges` that read one letter, by rising letter. Each keeps its edges' order.
pub fn by_letter<E>(
    edges: &mut [E],
    letter: impl Fn(&E) -> u64 + Copy,
) -> impl Iterator<Item = &[E]> {
    edges.sort_by_key(letter);
    edges.chunk_by(move |a, b| letter(a) == letter(b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collections::index::ids;

    ids! {
        /// A row of the module's example.
        RowId;
    }

    const EDGES: [(u8, char, u8); 4] = [(0, 'a', 0), (0, 'b', 0), (0, 'a', 1), (1, 'b', 2)];

    /// The number of the subset that each letter leads to.
    fn row(subsets: &mut Subsets<RowId, u8>, members: &[u8]) -> Vec<(char, u32)> {
        let mut edges = EDGES.to_vec();
        edges.retain(|(from, _, _)| members.contains(from));
        let mut row = Vec::new();
        for alike in by_letter(&mut edges, |(_, letter, _)| u64::from(*letter)) {
            let targets: Vec<u8> = alike.iter().map(|(_, _, to)| *to).collect();
            row.push((alike[0].1, subsets.number(&targets).0));
        }
        row
    }

    #[test]
    fn texts_that_end_in_ab_need_three_subsets() {
        let mut subsets = Subsets::default();
        subsets.number(&[0]);
        let rows = subsets.explore(|subsets, _, members| Ok::<_, ()>(row(subsets, members)));
        assert_eq!(subsets.as_slice(), [vec![0], vec![0, 1], vec![0, 2]]);
        assert_eq!(
            *rows.unwrap(),
            [
                [('a', 1), ('b', 0)],
                [('a', 1), ('b', 2)],
                [('a', 1), ('b', 0)]
            ]
        );
    }

    #[test]
    fn a_limit_stops_the_construction() {
        let mut subsets = Subsets::default();
        subsets.number(&[0]);
        let rows = subsets.explore(|subsets, id, members| match subsets.len() {
            ..=2 => Ok(row(subsets, members)),
            _ => Err(id),
        });
        assert_eq!(rows, Err(RowId(2)));
    }
}
