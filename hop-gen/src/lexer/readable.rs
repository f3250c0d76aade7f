//! Texts and names for messages.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::dfa::{AcceptId, Dfa, Edge, StateId};
use crate::collections::index::ids;
use crate::collections::shortest::ShortestTexts;
use crate::grammar::{Grammar, Lexeme};

/// All bytes, those that read best first.
pub(super) static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut bytes =
        b"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ \n\"'_".to_vec();
    let mut others: Vec<u8> = (0..=u8::MAX).filter(|byte| !bytes.contains(byte)).collect();
    others.sort_by_key(|byte| !byte.is_ascii_graphic());
    bytes.extend(others);
    bytes
});

ids! {
    /// A state, and whether the text that leads there is *wordy*: it has a letter or a digit.
    GoalId;
}

impl GoalId {
    fn of(state: StateId, is_wordy: bool) -> Self {
        Self(2 * state.0 + u32::from(is_wordy))
    }

    fn state(self) -> StateId {
        StateId(self.0 / 2)
    }

    fn is_wordy(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A shortest text from `start` for each thing that `dfa` accepts.
///
/// Where `prefers_words`, a text may be a byte longer to be wordy: `"a"` reads better than `""`.
pub(super) fn texts(
    dfa: &Dfa,
    start: StateId,
    prefers_words: impl Fn(AcceptId) -> bool,
) -> BTreeMap<AcceptId, Vec<u8>> {
    // Each goal keeps the last step of its text: the goal before, and a byte.
    let mut search = ShortestTexts::<GoalId, Option<(GoalId, u8)>>::new(2 * dfa.states.len());
    let mut best = BTreeMap::<AcceptId, GoalId>::new();
    search.offer(GoalId::of(start, false), 0, None);
    // Every step is one byte, so goals come by rising length.
    search.settle_by_users(|search, goal| {
        let state = &dfa.states[goal.state()];
        let length = search.length(goal);
        if let Some(accept) = state.accept {
            let old = best.entry(accept).or_insert(goal);
            let old_length = search.length(*old);
            let is_worth_it = old_length > 1 && length <= old_length + 1;
            if prefers_words(accept) && goal.is_wordy() && !old.is_wordy() && is_worth_it {
                *old = goal;
            }
        }

        let mut moves: Vec<_> = state
            .edges
            .iter()
            .map(|edge| (best_place(edge), edge.target))
            .collect();
        moves.sort_unstable();
        for (place, target) in moves {
            let byte = BYTES[place];
            let is_wordy = goal.is_wordy() || byte.is_ascii_alphanumeric();
            search.offer(GoalId::of(target, is_wordy), length + 1, Some((goal, byte)));
        }
    });

    let text_of = |mut goal: GoalId| {
        let mut text = Vec::new();
        while let Some(&Some((before, byte))) = search.get(goal) {
            text.push(byte);
            goal = before;
        }
        text.reverse();
        text
    };
    best.into_iter()
        .map(|(accept, goal)| (accept, text_of(goal)))
        .collect()
}

/// The place in [`BYTES`] of the byte of `edge` that reads best.
pub(super) fn best_place(edge: &Edge) -> usize {
    // The bytes above ASCII come last, in order.
    if !edge.first.is_ascii() {
        return edge.first.into();
    }
    let is_on_edge = |&byte: &u8| edge.first <= byte && byte <= edge.last;
    BYTES
        .iter()
        .position(is_on_edge)
        .expect("an edge has a byte")
}

/// `text` as a literal of a grammar.
pub(super) fn literal(text: &[u8]) -> String {
    match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    }
}

/// What a message calls `lexeme`.
pub(super) fn describe(grammar: &Grammar, lexeme: &Lexeme) -> String {
    match lexeme.token {
        Some(token) => format!("token `{}`", grammar.tokens[token].name),
        None => "a skip".into(),
    }
}
