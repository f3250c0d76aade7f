//! Chooses the views of a contextual lexer.
//!
//! Any view is right that has all that its states allow, so this decides only the speed. Few views
//! make small code and predictable branches. But a token must stay out of the view of a state that
//! does not allow it, if it would often win there. It is then a *rival* of what it would beat.
//!
//! ```text
//! state allows        rivals that it does not allow    view
//! KEY "["             VALUE                            0: KEY "[" "=" "\n"
//! "="                 VALUE                            0
//! VALUE "\n"                                           1: VALUE "\n"
//! ```

use std::collections::BTreeSet;

use super::dfa::START;
use super::mode::{Branch, ModeLexer};
use crate::collections::index::IdVec;
use crate::grammar::{Grammar, ModeId, TokenId};

/// Some kinds of token. In a view, [`TokenId::END`] stands for the skips.
pub type Kinds = BTreeSet<TokenId>;

/// With more views than this, states share one in spite of rivals.
const MAX_VIEWS: usize = 24;

/// A token that can go on with more characters than this, where another must end, is its rival.
const MANY_CHARACTERS: usize = 16;

/// How many pairs of states are looked at for two branches.
const MAX_PAIRS: usize = 48;

pub(super) struct Views {
    /// What each view has.
    pub kinds: Vec<Kinds>,
    /// The view of each set that was given.
    pub of_sets: Vec<u16>,
}

/// A view so far.
#[derive(Default)]
struct Draft {
    kinds: Kinds,
    /// The rivals that some of its states do not allow.
    unwanted: Kinds,
}

impl Views {
    /// For states that may allow these `sets` of kinds.
    pub fn choose(grammar: &Grammar, modes: &IdVec<ModeId, ModeLexer>, sets: &[Kinds]) -> Self {
        let mut of_sets = vec![0; sets.len()];
        let mut drafts = Vec::<Draft>::new();
        let rivals = if sets.is_empty() {
            IdVec::default()
        } else {
            rivals(grammar, modes)
        };
        let mut largest_first = Vec::from_iter(sets.iter().enumerate());
        largest_first.sort_by_key(|(_, set)| std::cmp::Reverse(set.len()));
        for (place, set) in largest_first {
            let mut kinds = set.clone();
            kinds.insert(TokenId::END);
            let all_rivals = kinds.iter().flat_map(|kind| &rivals[*kind]);
            let unwanted = Kinds::from_iter(all_rivals.filter(|it| !kinds.contains(it)).copied());

            let clashes = |draft: &Draft| {
                draft.unwanted.intersection(&kinds).count()
                    + unwanted.intersection(&draft.kinds).count()
            };
            let best = (drafts.iter().map(clashes).zip(0..)).min();
            let view = match best {
                Some((clashes, view)) if clashes == 0 || drafts.len() == MAX_VIEWS => view,
                _ => drafts.len(),
            };
            drafts.resize_with(drafts.len().max(view + 1), Draft::default);
            drafts[view].kinds.extend(kinds);
            drafts[view].unwanted.extend(unwanted);
            of_sets[place] = view as u16;
        }
        Self {
            kinds: drafts.into_iter().map(|it| it.kinds).collect(),
            of_sets,
        }
    }
}

/// The rivals of each kind, and under [`TokenId::END`] those of the skips.
fn rivals(grammar: &Grammar, modes: &IdVec<ModeId, ModeLexer>) -> IdVec<TokenId, Kinds> {
    // Each token's kinds: itself, and its glued one if it has that.
    let mut kinds_of = grammar.tokens.filled(Vec::new());
    for kind in grammar.tokens.ids() {
        kinds_of[grammar.unglued(kind)].push(kind);
    }
    let mut rivals = grammar.tokens.filled(Kinds::new());
    for mode in modes.iter() {
        for rival in mode.branches.iter().filter(|it| it.lexeme.token.is_some()) {
            let [token, ref glued @ ..] = kinds_of[rival.kind()][..] else {
                unreachable!("a token is one of its kinds");
            };
            // A literal takes just one text.
            if rival.is_literal() && glued.is_empty() {
                continue;
            }
            for other in mode.branches.iter().filter(|it| begin_alike(rival, it)) {
                let is_robbed = !rival.is_literal() && often_beats(rival, other);
                for &kind in &kinds_of[other.kind()] {
                    // A glued token also keeps skips from being tried.
                    rivals[kind].extend(glued);
                    rivals[kind].extend(is_robbed.then_some(token));
                }
            }
        }
    }
    rivals
}

fn begin_alike(first: &Branch, second: &Branch) -> bool {
    let edges = &first.dfa.states[START].edges;
    let mut others = second.dfa.states[START].edges.iter();
    others.any(|it| {
        edges
            .iter()
            .any(|own| own.first <= it.last && it.first <= own.last)
    })
}

/// Whether `rival` wins a tie with `other`, or can go on in many ways where `other` ends. Only ASCII
/// is tried.
fn often_beats(rival: &Branch, other: &Branch) -> bool {
    let mut pairs = vec![(START, START)];
    for place in 0..MAX_PAIRS {
        let Some(&(own, theirs)) = pairs.get(place) else {
            break;
        };
        let (own, theirs) = (&rival.dfa.states[own], &other.dfa.states[theirs]);
        let mut ways_on = 0;
        for edge in own.edges.iter().take_while(|edge| edge.first.is_ascii()) {
            for byte in edge.first..=edge.last.min(0x7f) {
                // A keyword does not match before more of a word anyway.
                let is_word = byte.is_ascii_alphanumeric() || byte == b'_';
                match theirs.next(byte) {
                    None if is_word && other.word_guard.is_some() => {}
                    None => ways_on += 1,
                    Some(next) if pairs.contains(&(edge.target, next)) => {}
                    Some(next) => pairs.push((edge.target, next)),
                }
            }
        }
        let wins_tie = own.accept.is_some() && rival.rank < other.rank;
        if theirs.accept.is_some() && (wins_tie || ways_on > MANY_CHARACTERS) {
            return true;
        }
    }
    false
}
