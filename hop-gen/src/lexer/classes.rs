//! The automaton of each class of characters, built once however often patterns use it.

use regex_syntax::hir::Class;
use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;

use super::budget::{Budget, Limit};
use super::dfa::{AcceptId, Dfa, START, StateId};

/// Minimal automata that each read one character, or one byte, and then accept.
#[derive(Clone, Default)]
pub(super) struct Classes {
    pub dfa: Dfa,
    starts: FxHashMap<Ranges, StateId>,
}

/// A class in a form that can be hashed.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Ranges {
    Bytes(Vec<(u8, u8)>),
    Chars(Vec<(char, char)>),
}

impl Classes {
    /// Where the automaton of `class` starts.
    pub fn of_class(&mut self, class: &Class, budget: &mut Budget) -> Result<StateId, Limit> {
        let ranges = match class {
            Class::Bytes(class) => Ranges::Bytes(
                class
                    .iter()
                    .map(|range| (range.start(), range.end()))
                    .collect(),
            ),
            Class::Unicode(class) => Ranges::Chars(
                class
                    .iter()
                    .map(|range| (range.start(), range.end()))
                    .collect(),
            ),
        };
        self.start(ranges, budget)
    }

    /// Where the automaton of just `byte` starts.
    pub fn of_byte(&mut self, byte: u8, budget: &mut Budget) -> Result<StateId, Limit> {
        self.start(Ranges::Bytes(vec![(byte, byte)]), budget)
    }

    fn start(&mut self, ranges: Ranges, budget: &mut Budget) -> Result<StateId, Limit> {
        if let Some(&start) = self.starts.get(&ranges) {
            return Ok(start);
        }
        let trie = trie(&ranges);
        for state in trie.states.iter() {
            budget.add_state(trie.states.len(), state.edges.len())?;
        }
        let start = self.dfa.append(trie.minimised(&mut [START]));
        self.starts.insert(ranges, start);
        Ok(start)
    }
}

fn trie(ranges: &Ranges) -> Dfa {
    let mut dfa = Dfa::default();
    let (start, end) = (dfa.add_state(), dfa.add_state());
    dfa.states[end].accept = Some(AcceptId(0));
    match ranges {
        Ranges::Bytes(ranges) => {
            for &(first, last) in ranges {
                dfa.states[start].push(first, last, end);
            }
        }
        Ranges::Chars(ranges) => {
            // After a range of several bytes, a sequence takes all that can follow. So no other
            // sequence begins with a part of that range, as `add_path` requires.
            for &(first, last) in ranges {
                for sequence in Utf8Sequences::new(first, last) {
                    let bytes = sequence.as_slice().iter();
                    dfa.add_path(start, bytes.map(|range| (range.start, range.end)), end);
                }
            }
        }
    }
    dfa
}
