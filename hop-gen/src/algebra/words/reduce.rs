//! The tagged language of a word set, and its reductions.

use super::WordSet;
use crate::algebra::Error;
use crate::network::TerminalId;
use crate::precedence::{Tag, Word, word_length};

/// Which handle to reduce first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The first.
    Leftmost,
    /// The last.
    Rightmost,
}

/// The tagged words that a reduction goes through, the input's first.
#[derive(Clone, Debug)]
pub struct Reduction<'a> {
    set: &'a WordSet,
    direction: Direction,
    /// The word to give next, with one `#` at each end.
    next: Option<Word>,
    obstacle: Option<String>,
}

impl WordSet {
    /// `input` with its tags, if it is in the set's strictly locally testable language.
    ///
    /// The input is terminals with or without spaces between. A named one is written as its name.
    ///
    /// # Errors
    /// If the input has text that is no terminal.
    pub fn tag(&self, input: &str) -> Result<Option<String>, Error> {
        Ok(self.reduce(input, Direction::Leftmost)?.next())
    }

    /// The steps that reduce `input`. They end in `# . #` if it is accepted.
    ///
    /// From order 5 on, a set that no grammar produced may accept in one direction only.
    ///
    /// # Errors
    /// If the input has text that is no terminal.
    pub fn reduce(&self, input: &str, direction: Direction) -> Result<Reduction<'_>, Error> {
        let terminals = self.alphabet.lex(input)?;
        let tagged = self
            .tagged(&terminals)
            .and_then(|word| match word.tags[..] {
                [Tag::Open, .., Tag::Close] => Ok(word),
                _ => {
                    Err("a sentence has a terminal, and stands between `# [` and `] #`".to_owned())
                }
            });
        Ok(Reduction {
            set: self,
            direction,
            obstacle: tagged.clone().err(),
            next: tagged.ok(),
        })
    }

    /// The one tagging of `terminals` between `#`s in which every word is ours, or why there is
    /// none.
    fn tagged(&self, terminals: &[TerminalId]) -> Result<Word, String> {
        let (length, start) = (word_length(self.order), self.start());
        let padded = [&start.terminals, terminals, &start.terminals].concat();
        let mut tags = start.tags.clone();
        for (place, window) in padded.windows(length).enumerate() {
            let own = self
                .words
                .get(window)
                .map(|(own, _)| own)
                .filter(|own| own[..length - 2] == tags[place..]);
            let is_padding = window[length - 2..] == [TerminalId::END; 2];
            let Some(tag) = own
                .map(|own| own[length - 2])
                .filter(|tag| !is_padding || *tag == Tag::Inside)
            else {
                let before = Word {
                    terminals: window[..length - 1].to_vec(),
                    tags: tags[place..].to_vec(),
                };
                let next = self.alphabet.name(window[length - 1]);
                return Err(format!(
                    "no word of the set has {next} after `{}`",
                    self.alphabet.show(&before)
                ));
            };
            tags.push(tag);
        }
        let outer = length - 2;
        Ok(Word {
            terminals: padded[outer..padded.len() - outer].to_vec(),
            tags: tags[outer..tags.len() - outer].to_vec(),
        })
    }
}

impl Reduction<'_> {
    /// Once the steps have run out: why they did not reach `# . #`, or `None` if they did.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacle.as_deref()
    }

    fn reduced(&self, Word { terminals, tags }: &Word) -> Result<Word, String> {
        let edges: Vec<usize> = (0..tags.len())
            .filter(|place| tags[*place] != Tag::Inside)
            .collect();
        let mut handles = edges
            .windows(2)
            .filter(|ends| (tags[ends[0]], tags[ends[1]]) == (Tag::Open, Tag::Close));
        let handle = if self.direction == Direction::Leftmost {
            handles.next()
        } else {
            handles.next_back()
        };
        let &[open, close] = handle.ok_or("no handle is left")? else {
            unreachable!("a window has two places")
        };
        let word = self.set.tagged(
            &[
                &terminals[1..=open],
                &terminals[close + 1..terminals.len() - 1],
            ]
            .concat(),
        )?;
        let is_same =
            word.tags[..open] == tags[..open] && word.tags[open + 1..] == tags[close + 1..];
        let is_whole = matches!(word.tags[..], [Tag::Inside] | [Tag::Open, .., Tag::Close]);
        (is_same && is_whole)
            .then_some(word)
            .ok_or_else(|| "no tag can take the handle's place".to_owned())
    }
}

impl Iterator for Reduction<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let word = self.next.take()?;
        if word.terminals.len() > 2 {
            self.next = self
                .reduced(&word)
                .map_err(|obstacle| self.obstacle = Some(obstacle))
                .ok();
        }
        Some(self.set.alphabet.show(&word))
    }
}
