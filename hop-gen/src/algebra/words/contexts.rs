//! What can stand before a place in a sentence, over every order of reductions.

use crate::collections::graph::set;
use crate::network::TerminalId;
use crate::precedence::{Tag, Word};

/// The last terminals before a place with their tags, one terminal short of a word: one for each
/// way that the handles before it may have been reduced. Sorted.
pub type Contexts = Vec<Word>;

/// Moves `context` past `tag` and `terminal`, and returns the word that they complete.
pub fn shift(context: &mut Word, tag: Tag, terminal: TerminalId) -> Word {
    context.tags.push(tag);
    context.terminals.push(terminal);
    let word = context.clone();
    context.tags.remove(0);
    context.terminals.remove(0);
    word
}

/// The contexts after `tag` and `terminal`, unless `allow` refuses one of the words that they
/// complete.
pub fn advance(
    contexts: &[Word],
    tag: Tag,
    terminal: TerminalId,
    allow: impl Fn(&Word) -> bool,
) -> Option<Contexts> {
    let mut after = Vec::new();
    for mut context in contexts.iter().cloned() {
        if !allow(&shift(&mut context, tag, terminal)) {
            return None;
        }
        after.push(context);
    }
    Some(set(after))
}

/// The contexts of either.
pub fn either(first: &[Word], second: &[Word]) -> Contexts {
    set(first.iter().chain(second).cloned())
}
