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
        let (next, obstacle) = match self.tagged(&terminals) {
            Ok(word) if matches!(word.tags[..], [Tag::Open, .., Tag::Close]) => (Some(word), None),
            Ok(_) => {
                let obstacle = "a sentence has a terminal, and stands between `# [` and `] #`";
                (None, Some(obstacle.to_owned()))
            }
            Err(obstacle) => (None, Some(obstacle)),
        };
        Ok(Reduction {
            set: self,
            direction,
            next,
            obstacle,
        })
    }

    /// The last tag of our word with these terminals, if its other tags are `earlier`.
    fn last_tag(&self, terminals: &[TerminalId], earlier: &[Tag]) -> Option<Tag> {
        let (tags, _) = self.words.get(terminals)?;
        let (&last, others) = tags.split_last()?;
        let is_padding = terminals.ends_with(&[TerminalId::END; 2]);
        if others != earlier || (is_padding && last != Tag::Inside) {
            return None;
        }
        Some(last)
    }

    /// The one tagging of `terminals` between `#`s in which every word is ours, or why there is
    /// none.
    fn tagged(&self, terminals: &[TerminalId]) -> Result<Word, String> {
        let (length, start) = (word_length(self.order), self.start());
        let padded = [&start.terminals, terminals, &start.terminals].concat();
        let mut tags = start.tags.clone();
        for (place, window) in padded.windows(length).enumerate() {
            let Some(tag) = self.last_tag(window, &tags[place..]) else {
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
        // One `#` stays at each end.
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

    /// The places in `tags` of the `[` and the `]` of the handle to reduce next.
    fn handle(&self, tags: &[Tag]) -> Option<(usize, usize)> {
        let mut handles = Vec::new();
        let mut open = None;
        for (place, tag) in tags.iter().enumerate() {
            match tag {
                Tag::Open => open = Some(place),
                Tag::Inside => {}
                Tag::Close => handles.extend(open.take().map(|open| (open, place))),
            }
        }
        match self.direction {
            Direction::Leftmost => handles.first().copied(),
            Direction::Rightmost => handles.last().copied(),
        }
    }

    /// The word without its next handle, if no other tag has to change for that.
    fn reduced(&self, Word { terminals, tags }: &Word) -> Result<Word, String> {
        let (open, close) = self.handle(tags).ok_or("no handle is left")?;
        let before = &terminals[1..=open];
        let after = &terminals[close + 1..terminals.len() - 1];
        let word = self.set.tagged(&[before, after].concat())?;
        let is_same =
            word.tags[..open] == tags[..open] && word.tags[open + 1..] == tags[close + 1..];
        let is_whole = matches!(word.tags[..], [Tag::Inside] | [Tag::Open, .., Tag::Close]);
        if !is_same || !is_whole {
            return Err("no tag can take the handle's place".to_owned());
        }
        Ok(word)
    }
}

impl Iterator for Reduction<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let word = self.next.take()?;
        if word.terminals.len() > 2 {
            match self.reduced(&word) {
                Ok(next) => self.next = Some(next),
                Err(obstacle) => self.obstacle = Some(obstacle),
            }
        }
        Some(self.set.alphabet.show(&word))
    }
}
