//! Sets of tagged k-words.

mod automaton;
mod contexts;
mod infer;
mod max;
mod reduce;
mod spelling;

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

pub use reduce::{Direction, Reduction};
use spelling::Alphabet;

use super::{Error, ErrorKind};
use crate::network::TerminalId;
use crate::precedence::{Tag, Word, word_length};
use crate::{limits, pipeline};

/// A set of tagged words of one length, no two of which differ in tags alone.
///
/// It reads from and prints as one word a line, such as `# [ "a" . "b"`. The word of nothing but
/// `#` is always in it.
///
/// ```
/// use hop_gen::algebra::{Direction, WordSet};
///
/// let words = WordSet::of_grammar(r#"pub s = "(" s? ")";"#, 3)?;
/// assert_eq!(words.tag("(())")?.unwrap(), r#"# [ "(" [ "(" . ")" ] ")" ] #"#);
/// assert_eq!(words.reduce("(())", Direction::Leftmost)?.last().unwrap(), "# . #");
/// # Ok::<(), hop_gen::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WordSet {
    order: usize,
    alphabet: Alphabet,
    /// The tags of each row of terminals, and the line that gave them.
    words: BTreeMap<Vec<TerminalId>, (Vec<Tag>, usize)>,
}

impl WordSet {
    fn new(order: usize) -> Result<Self, Error> {
        if !(3..=limits::ORDER).contains(&order) || order.is_multiple_of(2) {
            let message = format!(
                "the order is {order}, but must be odd and from 3 to {}",
                limits::ORDER
            );
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let ends = (
            vec![TerminalId::END; word_length(order)],
            (vec![Tag::Inside; order / 2], 0),
        );
        Ok(Self {
            order,
            alphabet: Alphabet::default(),
            words: BTreeMap::from([ends]),
        })
    }

    /// The tagged `k`-words of a `.hop` grammar as written.
    ///
    /// # Errors
    /// If the grammar is malformed or not in operator form, or its words conflict or are too many.
    pub fn of_grammar(grammar: &str, k: usize) -> Result<Self, Error> {
        Self::new(k)?;
        let (checked, diagnostics) = pipeline::read(grammar);
        let checked = checked.ok_or_else(|| Error::rejected(grammar, &diagnostics))?;
        let (words, _) =
            pipeline::words(&checked, k).map_err(|error| Error::failed(grammar, *error))?;
        words.join("\n").parse().map_err(|error| Error {
            line: None,
            ..error
        })
    }

    /// The k of its words.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The pairs of a word of this set and a word of `other` that differ in tags alone.
    ///
    /// Grammars whose sets have none are *structurally compatible*.
    pub fn conflicts(&self, other: &Self) -> Vec<(String, String)> {
        let mut conflicts = Vec::new();
        for theirs in other.iter() {
            let in_ours = |it: &TerminalId| self.alphabet.find(&other.alphabet, *it);
            let terminals: Option<Vec<_>> = theirs.terminals.iter().map(in_ours).collect();
            if let Some(terminals) = terminals
                && let Some((tags, _)) = self.words.get(&terminals)
                && *tags != theirs.tags
            {
                let tags = tags.clone();
                let ours = self.alphabet.show(&Word { terminals, tags });
                conflicts.push((ours, other.alphabet.show(&theirs)));
            }
        }
        conflicts
    }

    fn iter(&self) -> impl Iterator<Item = Word> {
        self.words.iter().map(|(terminals, (tags, _))| Word {
            terminals: terminals.clone(),
            tags: tags.clone(),
        })
    }

    fn contains(&self, word: &Word) -> bool {
        self.words
            .get(&word.terminals)
            .is_some_and(|(tags, _)| *tags == word.tags)
    }

    fn insert(&mut self, word: Word, line: usize) -> Result<(), Error> {
        let Some((tags, earlier)) = self.words.get(&word.terminals).cloned() else {
            self.words.insert(word.terminals, (word.tags, line));
            return Ok(());
        };
        if tags == word.tags {
            return Ok(());
        }
        let new = self.alphabet.show(&word);
        let old = self.alphabet.show(&Word { tags, ..word });
        let source = if earlier == 0 {
            "which every set has".to_owned()
        } else {
            format!("from line {earlier}")
        };
        let message = format!("`{new}` conflicts with `{old}`, {source}");
        Err(Error::new(ErrorKind::Conflict, message).on_line(line))
    }

    /// The context at the start of the input: a word of `#` that is one terminal short.
    fn start(&self) -> Word {
        Word {
            terminals: vec![TerminalId::END; self.order / 2],
            tags: vec![Tag::Inside; self.order / 2 - 1],
        }
    }
}

impl FromStr for WordSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut alphabet = Alphabet::default();
        let words = alphabet.read_lines(text, false)?;
        let length = |word: &Word| 2 * word.terminals.len() - 1;
        let (first_line, first) = words
            .first()
            .ok_or_else(|| Error::new(ErrorKind::Invalid, "there is no word"))?;
        let mut set = Self {
            alphabet,
            ..Self::new(length(first)).map_err(|error| error.on_line(*first_line))?
        };
        for (line, word) in &words {
            if length(word) != set.order {
                let message = format!(
                    "this word has length {}, and that on line {first_line} has {}",
                    length(word),
                    set.order
                );
                return Err(Error::new(ErrorKind::Invalid, message).on_line(*line));
            }
            set.insert(word.clone(), *line)?;
        }
        Ok(set)
    }
}

impl fmt::Display for WordSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<String> = self.iter().map(|word| self.alphabet.show(&word)).collect();
        lines.sort_unstable();
        lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
