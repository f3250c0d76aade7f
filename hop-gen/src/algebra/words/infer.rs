//! Word sets from tagged sentences.

use super::WordSet;
use super::contexts::{Contexts, advance, either};
use crate::algebra::{Error, ErrorKind};
use crate::network::TerminalId;
use crate::precedence::{Tag, Word, word_length};

/// Bounds the words, and the orders of reduction that one place has.
const MAX_WORDS: usize = 200_000;

impl WordSet {
    /// The `k`-words of tagged sentences, one a line, and those that their reductions meet.
    ///
    /// So the set's max-language has every example. A line may leave out the `#`s, or `# [` and `]
    /// #`. A reduction can bring two terminals together that no example has side by side: their
    /// tag is then `.`.
    ///
    /// # Errors
    /// If a line is malformed, or the examples conflict at this order.
    pub fn infer(examples: &str, k: usize) -> Result<Self, Error> {
        let mut set = Self::new(k)?;
        let mut sentences = set.alphabet.read_lines(examples, true)?;
        let padding = set.start();
        for (line, Word { terminals, tags }) in &mut sentences {
            // A line may have more `#`s than one at either end.
            let first = terminals
                .iter()
                .position(|it| *it != TerminalId::END)
                .unwrap_or(0)
                .max(1);
            let end = terminals
                .iter()
                .skip(first)
                .position(|it| *it == TerminalId::END)
                .map_or(0, |it| first + it);
            if end == 0
                || (tags[first - 1], tags[end - 1]) != (Tag::Open, Tag::Close)
                || terminals[end..].iter().any(|it| it.0 > 0)
            {
                let message = "a sentence stands between `# [` and `] #`, and has no `#` inside";
                return Err(Error::new(ErrorKind::Invalid, message).on_line(*line));
            }
            *tags = [&padding.tags, &tags[first - 1..end], &padding.tags].concat();
            *terminals = [
                &padding.terminals,
                &terminals[first..end],
                &padding.terminals,
            ]
            .concat();
            for (terminals, tags) in terminals.windows(word_length(k)).zip(tags.windows(k / 2)) {
                set.insert(
                    Word {
                        terminals: terminals.to_vec(),
                        tags: tags.to_vec(),
                    },
                    *line,
                )?;
            }
        }
        if sentences.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "there is no example"));
        }
        sentences.iter().try_for_each(|(line, sentence)| {
            set.add_reductions(&sentence.terminals[k / 2..], *line)
        })?;
        Ok(set)
    }

    /// Parses `terminals`, which end in `#`s, and adds the words of every order of reductions.
    fn add_reductions(&mut self, terminals: &[TerminalId], line: usize) -> Result<(), Error> {
        // For each open handle: the contexts after its last terminal, and of those the one with all
        // before it reduced.
        let mut handles: Vec<(Contexts, Word)> = vec![(vec![self.start()], self.start())];
        for &terminal in terminals {
            let mut inner = Contexts::new();
            loop {
                let (contexts, reduced) = handles.pop().expect("the outermost is never closed");
                let tag = self.likely_tag(&reduced, terminal);
                let mut outcome = Ok(());
                let own = advance(&contexts, tag, terminal, |word| {
                    outcome = self.insert(word.clone(), line);
                    outcome.is_ok()
                });
                inner = either(&outcome.map(|()| own.unwrap_or_default())?, &inner);
                if self.words.len() > MAX_WORDS {
                    return Err(Error::too_large("more than 200,000 words").on_line(line));
                }
                if tag != Tag::Close {
                    let next = advance(std::slice::from_ref(&reduced), tag, terminal, |_| true)
                        .unwrap_or_default();
                    handles.extend((tag == Tag::Open).then_some((contexts, reduced)));
                    handles.push((inner, next[0].clone()));
                    break;
                }
            }
        }
        Ok(())
    }

    fn likely_tag(&self, context: &Word, next: TerminalId) -> Tag {
        let last = context.terminals[context.terminals.len() - 1];
        let last_tag = |(tags, _): &(Vec<Tag>, usize)| tags[tags.len() - 1];
        let same_pair = || {
            self.words
                .iter()
                .find(|(known, _)| known.ends_with(&[last, next]))
                .map(|(_, it)| it)
        };
        match (last, next) {
            (TerminalId::END, TerminalId::END) => Tag::Inside,
            (TerminalId::END, _) => Tag::Open,
            (_, TerminalId::END) => Tag::Close,
            _ => self
                .words
                .get(&[&context.terminals[..], &[next]].concat())
                .or_else(same_pair)
                .map_or(Tag::Inside, last_tag),
        }
    }
}
