//! The automaton of `until`: the longest text in which no closer begins.
//!
//! A state knows the closers that have begun and may yet be completed. It has no move that
//! completes one, and it accepts only if none is completed by the text after it. For `until "-->"`:
//!
//! ```text
//! text ends in    begun     guard
//! a               none      none
//! a-              -         !"->"
//! a--             -- and -  !(">" | "->")
//! ```

use regex_syntax::hir::Hir;

use super::budget::Limit;
use super::dfa::{AcceptId, Dfa, START, State, StateId, sweep};
use super::pattern::{Automaton, Compiler};
use crate::collections::index::Id;
use crate::collections::intern::Interner;
use crate::collections::subsets::Subsets;

pub(super) fn automaton(compiler: &mut Compiler, closers: &[Vec<u8>]) -> Result<Automaton, Limit> {
    let any_text = compiler.any_text(1);
    let text = compiler.regex(&any_text)?.minimised(&mut [START]);
    let closers = closers.iter().map(|closer| compiler.spellings(closer));
    let closers = compiler.regex(&Hir::alternation(closers.collect()))?;

    // A subset is a state of `text`, and then the sorted states of the closers that have begun.
    let mut subsets = Subsets::<StateId, StateId>::default();
    subsets.number(&[START]);
    let mut begun_sets = Interner::<AcceptId, Vec<StateId>>::starting_with(Vec::new());
    let states = subsets.explore(|subsets, _, members| {
        let (here, begun) = (&text.states[members[0]], &members[1..]);
        let mut state = State {
            edges: Vec::new(),
            accept: here.accept.map(|_| begun_sets.intern(begun.to_vec())),
        };
        let mut readers = vec![here];
        readers.extend(
            [&START]
                .into_iter()
                .chain(begun)
                .map(|it| &closers.states[*it]),
        );
        let steps = sweep(&readers, |first, last, targets| {
            let [(0, in_text), in_closers @ ..] = targets else {
                return;
            };
            let mut next = Vec::from_iter(in_closers.iter().map(|(_, target)| *target));
            if next.iter().all(|it| closers.states[*it].accept.is_none()) {
                next.sort_unstable();
                next.dedup();
                next.insert(0, *in_text);
                state.push(first, last, subsets.number(&next));
            }
        });
        compiler.budget.spend(steps)?;
        compiler
            .budget
            .add_state(subsets.len(), state.edges.len())?;
        Ok(state)
    })?;

    let mut guards = vec![None];
    for begun in &begun_sets.as_slice()[AcceptId(1).index()..] {
        let rests = begun.iter().map(|state| closers.reachable(&mut [*state]));
        guards.push(Some(compiler.add_guard(&Vec::from_iter(rests))?));
    }
    Ok(Automaton {
        dfa: Dfa { states }.minimised(&mut [START]),
        guards,
    })
}
