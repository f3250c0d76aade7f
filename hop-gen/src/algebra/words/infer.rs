//! Word sets from tagged sentences.

use super::WordSet;
use super::contexts::{Contexts, either, shift};
use crate::algebra::{Error, ErrorKind};
use crate::network::TerminalId;
use crate::precedence::{Tag, Word, word_length};

/// Bounds the words, and the orders of reduction that one place has.
const MAX_WORDS: usize = 200_000;

/// A handle that has begun.
struct OpenHandle {
    /// The contexts after its last terminal.
    contexts: Contexts,
    /// Of those, the one in which all before it is reduced.
    reduced: Word,
}

/// `sentence` with the `#`s of `padding` at each end, in place of however many it has. `None` if it
/// is no sentence.
fn padded(sentence: &Word, padding: &Word) -> Option<Word> {
    let Word { terminals, tags } = sentence;
    let is_end = |it: &&TerminalId| **it == TerminalId::END;
    let first = terminals.iter().take_while(is_end).count();
    let end = first + terminals[first..].iter().position(|it| is_end(&it))?;
    let inner_tags = &tags[first.checked_sub(1)?..end];
    let is_enclosed = matches!(inner_tags, [Tag::Open, .., Tag::Close]);
    if !is_enclosed || !terminals[end..].iter().all(|it| is_end(&it)) {
        return None;
    }
    let inner = &terminals[first..end];
    Some(Word {
        terminals: [&padding.terminals, inner, &padding.terminals].concat(),
        tags: [&padding.tags, inner_tags, &padding.tags].concat(),
    })
}

impl WordSet {
    /// The `k`-words of tagged sentences, one a line, and those that their reductions meet.
    ///
    /// So the set's max-language has every example. A line may leave out the `#`s, or `# [` and
    /// `] #`. A reduction can bring two terminals together that no example has side by side: their
    /// tag is then `.`.
    ///
    /// # Errors
    /// If a line is malformed, or the examples conflict at this order.
    pub fn infer(examples: &str, k: usize) -> Result<Self, Error> {
        let mut set = Self::new(k)?;
        let mut sentences = set.alphabet.read_lines(examples, true)?;
        if sentences.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "there is no example"));
        }
        for (line, sentence) in &mut sentences {
            let Some(padded) = padded(sentence, &set.start()) else {
                let message = "a sentence stands between `# [` and `] #`, and has no `#` inside";
                return Err(Error::new(ErrorKind::Invalid, message).on_line(*line));
            };
            *sentence = padded;
            set.add_words(sentence, *line)?;
        }
        // Only now, so that no guessed tag conflicts with a later example.
        for (line, sentence) in &sentences {
            set.add_reductions(&sentence.terminals[k / 2..], *line)?;
        }
        Ok(set)
    }

    /// Adds the words that `sentence` has as it stands.
    fn add_words(&mut self, sentence: &Word, line: usize) -> Result<(), Error> {
        let length = word_length(self.order);
        let rows = sentence.terminals.windows(length);
        for (terminals, tags) in rows.zip(sentence.tags.windows(length - 1)) {
            let (terminals, tags) = (terminals.to_vec(), tags.to_vec());
            self.insert(Word { terminals, tags }, line)?;
        }
        Ok(())
    }

    /// Parses `terminals`, which end in `#`s, and adds the words of every order of reductions.
    fn add_reductions(&mut self, terminals: &[TerminalId], line: usize) -> Result<(), Error> {
        let mut handles = vec![OpenHandle {
            contexts: vec![self.start()],
            reduced: self.start(),
        }];
        for &terminal in terminals {
            // The contexts after `terminal`, however many of the handles before it are reduced.
            let mut contexts = Contexts::new();
            let (top, tag) = loop {
                let top = handles.pop().expect("the outermost is never closed");
                let tag = self.likely_tag(&top.reduced, terminal);
                let own = self.add_after(&top.contexts, tag, terminal, line)?;
                contexts = either(&own, &contexts);
                if tag != Tag::Close {
                    break (top, tag);
                }
            };
            let mut reduced = top.reduced.clone();
            shift(&mut reduced, tag, terminal);
            if tag == Tag::Open {
                handles.push(top);
            }
            handles.push(OpenHandle { contexts, reduced });
        }
        Ok(())
    }

    /// Adds the words that `tag` and `terminal` make of `contexts`, and returns the contexts after.
    fn add_after(
        &mut self,
        contexts: &[Word],
        tag: Tag,
        terminal: TerminalId,
        line: usize,
    ) -> Result<Contexts, Error> {
        let mut after = Vec::new();
        for mut context in contexts.iter().cloned() {
            let word = shift(&mut context, tag, terminal);
            self.insert(word, line)?;
            after.push(context);
        }
        if self.words.len() > MAX_WORDS {
            return Err(Error::too_large("more than 200,000 words").on_line(line));
        }
        Ok(after)
    }

    /// The tag before `next` of the word that goes on from `context`, or else of any word that ends
    /// in the same two terminals, or else `.`.
    fn likely_tag(&self, context: &Word, next: TerminalId) -> Tag {
        let last = context.terminals[context.terminals.len() - 1];
        match (last, next) {
            (TerminalId::END, TerminalId::END) => return Tag::Inside,
            (TerminalId::END, _) => return Tag::Open,
            (_, TerminalId::END) => return Tag::Close,
            _ => {}
        }
        let terminals = [&context.terminals[..], &[next]].concat();
        let same_pair = || self.words.iter().find(|it| it.0.ends_with(&[last, next]));
        match self.words.get_key_value(&terminals).or_else(same_pair) {
            Some((_, (tags, _))) => tags[tags.len() - 1],
            None => Tag::Inside,
        }
    }
}
