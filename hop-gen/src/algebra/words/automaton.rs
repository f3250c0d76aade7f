//! The paper's symmetrical automaton, whose states know what is behind them and what is ahead.

use std::fmt::Write;

use super::WordSet;
use crate::algebra::Error;
use crate::collections::graph::{reachable, reversed};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::TerminalId;
use crate::precedence::{Tag, Word};

ids! {
    /// A look-back and a look-ahead, side by side.
    WindowId;
}

const MAX_STATES: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Letter {
    Terminal(TerminalId),
    Tag(Tag),
}

const END: Letter = Letter::Terminal(TerminalId::END);

impl WordSet {
    /// The symmetrical automaton of the set's tagged language, as a graph for Graphviz.
    ///
    /// # Errors
    /// If it has more than 100,000 states.
    pub fn automaton(&self) -> Result<String, Error> {
        let (half, too_large) = (self.order - 1, || {
            Error::too_large("more than 100,000 states")
        });
        let ends = [Letter::Tag(Tag::Inside), END].repeat(half / 2);
        let mut initial = vec![[&ends[..], &[Letter::Tag(Tag::Open)]].concat()];
        for _ in 1..half {
            initial = initial
                .iter()
                .flat_map(|text| self.extensions(text))
                .take(MAX_STATES + 1)
                .collect();
            (initial.len() <= MAX_STATES)
                .then_some(())
                .ok_or_else(too_large)?;
        }
        let mut windows = Interner::<WindowId, Vec<Letter>>::default();
        let initial: Vec<WindowId> = initial
            .into_iter()
            .map(|window| windows.intern(window))
            .collect();
        let mut graph = IdVec::<WindowId, Vec<WindowId>>::default();
        while let Some(window) = windows.get(graph.len()).cloned() {
            let longer = self
                .extensions(&window)
                .into_iter()
                .filter(|_| window[half] != END);
            graph.push(
                longer
                    .map(|text| windows.intern(text[1..].to_vec()))
                    .collect(),
            );
            (windows.len() <= MAX_STATES)
                .then_some(())
                .ok_or_else(too_large)?;
        }
        let is_final = |id: &WindowId| windows[*id][half] == END;
        let live = reachable(&reversed(&graph), windows.ids().filter(is_final));

        let show = |letters: &[Letter]| {
            let name = |letter: &Letter| match letter {
                Letter::Terminal(terminal) => self.alphabet.name(*terminal),
                Letter::Tag(tag) => tag.symbol().to_owned(),
            };
            Vec::from_iter(letters.iter().map(name))
                .join(" ")
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
        };
        let mut dot = String::from("digraph automaton {\n  rankdir=LR;\n  start [shape=point];\n");
        for id in windows.ids().filter(|id| live[*id]) {
            let ((behind, ahead), number) = (windows[id].split_at(half), id.0);
            let border = if is_final(&id) { ", peripheries=2" } else { "" };
            _ = writeln!(
                dot,
                "  q{number} [label=\"{}, {}\"{border}];",
                show(behind),
                show(ahead)
            );
            if initial.contains(&id) {
                _ = writeln!(dot, "  start -> q{number};");
            }
            for next in graph[id].iter().filter(|next| live[**next]) {
                _ = writeln!(
                    dot,
                    "  q{number} -> q{} [label=\"{}\"];",
                    next.0,
                    show(&ahead[..1])
                );
            }
        }
        Ok(dot + "}\n")
    }

    /// `text`, which has at least a word's length, with each letter that can follow it in a
    /// sentence between `#`s.
    fn extensions(&self, text: &[Letter]) -> Vec<Vec<Letter>> {
        let letters: Vec<Letter> = match *text {
            [.., END] => vec![Letter::Tag(Tag::Inside)],
            [.., Letter::Terminal(_)] => Tag::ALL.map(Letter::Tag).into(),
            _ => {
                let mut word = Word {
                    terminals: Vec::new(),
                    tags: Vec::new(),
                };
                text[text.len() + 1 - self.order..]
                    .iter()
                    .for_each(|letter| match letter {
                        Letter::Terminal(terminal) => word.terminals.push(*terminal),
                        Letter::Tag(tag) => word.tags.push(*tag),
                    });
                let (last, tag) = (
                    word.terminals[word.terminals.len() - 1],
                    word.tags[word.tags.len() - 1],
                );
                let is_padding = last == TerminalId::END && tag == Tag::Inside;
                let fits = |next: &TerminalId| {
                    if *next == TerminalId::END {
                        is_padding || tag == Tag::Close
                    } else {
                        !is_padding
                    }
                };
                let alike = self
                    .words
                    .range(word.terminals.clone()..)
                    .take_while(|it| it.0.starts_with(&word.terminals));
                let next = alike
                    .filter(|(_, (tags, _))| *tags == word.tags)
                    .map(|(it, _)| it[it.len() - 1]);
                next.filter(fits).map(Letter::Terminal).collect()
            }
        };
        letters
            .into_iter()
            .map(|letter| [text, &[letter]].concat())
            .collect()
    }
}
