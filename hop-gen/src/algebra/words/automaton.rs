//! The paper's symmetrical automaton, whose states know what is behind them and what is ahead.

use std::fmt::Write;

use super::WordSet;
use crate::algebra::Error;
use crate::collections::graph::{reachable, reversed};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::TerminalId;
use crate::precedence::Tag;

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

/// The states that a start reaches. Each is k-1 letters behind and k-1 ahead.
struct Windows {
    letters: Interner<WindowId, Vec<Letter>>,
    initial: Vec<WindowId>,
    /// Where reading the first letter ahead can lead.
    next: IdVec<WindowId, Vec<WindowId>>,
}

fn check_size(states: usize) -> Result<(), Error> {
    if states > MAX_STATES {
        return Err(Error::too_large("more than 100,000 states"));
    }
    Ok(())
}

/// Whether the `#` after the sentence comes next.
fn is_final(window: &[Letter]) -> bool {
    window[window.len() / 2] == END
}

impl WordSet {
    /// The symmetrical automaton of the set's tagged language, as a graph for Graphviz.
    ///
    /// # Errors
    /// If it has more than 100,000 states.
    pub fn automaton(&self) -> Result<String, Error> {
        let Windows {
            letters,
            initial,
            next,
        } = self.windows()?;
        let finals = letters.ids().filter(|id| is_final(&letters[*id]));
        let live = reachable(&reversed(&next), finals);

        let mut dot = String::from("digraph automaton {\n  rankdir=LR;\n  start [shape=point];\n");
        for (id, window) in letters.entries().filter(|(id, _)| live[*id]) {
            let from = id.0;
            let (behind, ahead) = window.split_at(window.len() / 2);
            let label = format!("{}, {}", self.label(behind), self.label(ahead));
            let border = if is_final(window) {
                ", peripheries=2"
            } else {
                ""
            };
            _ = writeln!(dot, "  q{from} [label=\"{label}\"{border}];");
            if initial.contains(&id) {
                _ = writeln!(dot, "  start -> q{from};");
            }
            let read = self.label(&ahead[..1]);
            for to in next[id].iter().filter(|to| live[**to]) {
                _ = writeln!(dot, "  q{from} -> q{} [label=\"{read}\"];", to.0);
            }
        }
        Ok(dot + "}\n")
    }

    fn windows(&self) -> Result<Windows, Error> {
        let mut letters = Interner::<WindowId, Vec<Letter>>::default();
        let mut initial = Vec::new();
        for window in self.initial_windows()? {
            initial.push(letters.intern(window));
        }
        let mut next = IdVec::default();
        while let Some(window) = letters.get(next.len()).cloned() {
            let mut targets = Vec::new();
            if !is_final(&window) {
                for letter in self.letters_after(&window) {
                    targets.push(letters.intern([&window[1..], &[letter]].concat()));
                }
            }
            next.push(targets);
            check_size(letters.len())?;
        }
        Ok(Windows {
            letters,
            initial,
            next,
        })
    }

    /// Nothing but `#` behind, and each way for a sentence to begin ahead.
    fn initial_windows(&self) -> Result<Vec<Vec<Letter>>, Error> {
        let half = self.order - 1;
        let mut first = [Letter::Tag(Tag::Inside), END].repeat(half / 2);
        first.push(Letter::Tag(Tag::Open));
        let mut windows = vec![first];
        for _ in 1..half {
            let mut longer = Vec::new();
            for window in &windows {
                for letter in self.letters_after(window) {
                    longer.push([window, &[letter][..]].concat());
                }
                check_size(longer.len())?;
            }
            windows = longer;
        }
        Ok(windows)
    }

    /// The letters that can follow `text` in a sentence between `#`s. It has at least a word's
    /// length.
    fn letters_after(&self, text: &[Letter]) -> Vec<Letter> {
        match text {
            [.., END] => vec![Letter::Tag(Tag::Inside)],
            [.., Letter::Terminal(_)] => Tag::ALL.map(Letter::Tag).into(),
            _ => self.terminals_after(&text[text.len() + 1 - self.order..]),
        }
    }

    /// The terminals that make a word of `letters`, which lack just that.
    fn terminals_after(&self, letters: &[Letter]) -> Vec<Letter> {
        let (mut terminals, mut tags) = (Vec::new(), Vec::new());
        for letter in letters {
            match *letter {
                Letter::Terminal(terminal) => terminals.push(terminal),
                Letter::Tag(tag) => tags.push(tag),
            }
        }
        // Only `#` follows `# .`, and elsewhere it needs a `]`.
        let is_padding = letters.ends_with(&[END, Letter::Tag(Tag::Inside)]);
        let may_end = is_padding || tags.last() == Some(&Tag::Close);

        let mut found = Vec::new();
        for (word, (own_tags, _)) in self.words.range(terminals.clone()..) {
            if !word.starts_with(&terminals) {
                break;
            }
            let next = Letter::Terminal(word[word.len() - 1]);
            let fits = if next == END { may_end } else { !is_padding };
            if fits && *own_tags == tags {
                found.push(next);
            }
        }
        found
    }

    /// `letters`, escaped for a string of Graphviz.
    fn label(&self, letters: &[Letter]) -> String {
        let name = |letter: &Letter| match letter {
            Letter::Terminal(terminal) => self.alphabet.name(*terminal),
            Letter::Tag(tag) => tag.symbol().to_owned(),
        };
        Vec::from_iter(letters.iter().map(name))
            .join(" ")
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    }
}
