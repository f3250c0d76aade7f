//! What can stand before a place in a sentence, over every order of reductions.

use crate::collections::graph::set;
use crate::network::TerminalId;
use crate::precedence::{Tag, Word};

/// The last terminals before a place with their tags, one terminal short of a word: one for each
/// way that the handles before it may have been reduced. Sorted.
pub type Contexts = Vec<Word>;

/// The contexts after `tag` and `terminal`, unless `allow` refuses one of the words that they
/// complete.
pub fn advance(
    contexts: &[Word],
    tag: Tag,
    terminal: TerminalId,
    mut allow: impl FnMut(&Word) -> bool,
) -> Option<Contexts> {
    let next = |context: &Word| {
        let mut word = context.clone();
        word.tags.push(tag);
        word.terminals.push(terminal);
        allow(&word).then(|| Word {
            terminals: word.terminals[1..].to_vec(),
            tags: word.tags[1..].to_vec(),
        })
    };
    contexts
        .iter()
        .map(next)
        .collect::<Option<Vec<_>>>()
        .map(set)
}

/// The contexts of either.
pub fn either(first: &[Word], second: &[Word]) -> Contexts {
    set(first.iter().chain(second).cloned())
}
