//! Finding the keywords in an automaton, so that direct code can read a whole word and then look it
//! up.

use super::moves::{Exit, Move, Moves, exit, guard_of, moves};
use crate::lexer::Built;
use crate::lexer::dfa::StateId;
use hop_runtime::internal::Keywords;

/// How many prefixes of keywords may begin with one byte.
const PREFIX_LIMIT: usize = 1000;
const SLOT_LIMIT: usize = 1 << 14;
/// How many multipliers are tried before the table is doubled.
const TRIES: usize = 400;

/// A keyword's key and kind.
type Word = (u128, u32);

/// The owned form of [`Keywords`].
pub(super) struct KeywordTable {
    pub fold: bool,
    pub multiplier: u64,
    pub slots: Vec<u16>,
    pub words: Vec<Word>,
}

pub(super) struct Found {
    /// A lexeme that begins with one of these is a word: a run of the bytes that `name` stays on.
    pub first_bytes: Vec<u8>,
    /// The moves of the state that reads the rest of a name.
    pub name: Moves,
    pub table: KeywordTable,
}

/// `first` are the moves of a lexeme's first byte.
pub(super) fn find(built: &Built, first: &Moves) -> Option<Found> {
    let state = name_state(built, first)?;
    let Exit::Token(kind) = exit(built, state) else {
        return None;
    };
    let mut name = moves(built, state);
    if name[0] == Move::Stay
        || name.iter().any(|step| {
            matches!(
                step,
                Move::Go(_) | Move::Last(_) | Move::Stop(Exit::Back(_))
            )
        })
    {
        return None;
    }
    let mut finder = KeywordFinder {
        built,
        state,
        name,
        kind,
        fold: true,
        words: Vec::new(),
        guarded: Vec::new(),
    };
    let (first_bytes, mut words) = finder.all(first).or_else(|| {
        finder.fold = false;
        finder.all(first)
    })?;
    if words.is_empty() {
        return None;
    }
    for byte in finder.guarded {
        name[byte] = Move::Stop(Exit::Tables);
    }
    words.sort_unstable();
    words.dedup();
    // An empty slot leads to the first word, which is the name.
    words.insert(0, (0, kind.into()));
    let (multiplier, slots) = perfect_hash(&words)?;
    Some(Found {
        first_bytes,
        name,
        table: KeywordTable {
            fold: finder.fold,
            multiplier,
            slots,
            words,
        },
    })
}

/// The accepting state with a loop that the most pairs of first bytes lead to.
fn name_state(built: &Built, first: &Moves) -> Option<StateId> {
    let states = &built.fast.states;
    let mut votes = states.filled(0);
    for step in &first[..0x80] {
        let Move::Go(state) = *step else { continue };
        for edge in states[state].edges.iter().filter(|edge| edge.last < 0x80) {
            votes[edge.target] += usize::from(edge.last - edge.first) + 1;
        }
    }
    let loops = |id: StateId| states[id].edges.iter().any(|edge| edge.target == id);
    let is_name =
        |&id: &StateId| votes[id] > 0 && matches!(exit(built, id), Exit::Token(_)) && loops(id);
    states.ids().filter(is_name).max_by_key(|&id| votes[id])
}

/// Walks the states that a word passes before it is surely a name.
struct KeywordFinder<'a> {
    built: &'a Built,
    /// The name's state, its moves and its kind.
    state: StateId,
    name: Moves,
    kind: u16,
    fold: bool,
    words: Vec<Word>,
    /// The bytes that end a name, but that some keyword's guard has to look at.
    guarded: Vec<usize>,
}

/// Why the lexemes that begin with some byte are not all words.
enum Misfit {
    /// They are, but bit 5 of a byte matters.
    Case,
    Shape,
}

impl KeywordFinder<'_> {
    /// The bytes that begin only words, and the keywords among those words. `None` if case cannot
    /// be ignored.
    fn all(&mut self, first: &Moves) -> Option<(Vec<u8>, Vec<Word>)> {
        let (mut bytes, mut words) = (Vec::new(), Vec::new());
        for byte in 1..=u8::MAX {
            let Move::Go(state) = first[usize::from(byte)] else {
                continue;
            };
            self.words.clear();
            match self.visit(state, self.key(byte), 1, &mut 0) {
                Ok(()) => bytes.push(byte),
                Err(Misfit::Case) => return None,
                Err(Misfit::Shape) => continue,
            }
            words.append(&mut self.words);
        }
        let has_case = |&byte: &u8| {
            bytes.contains(&(byte ^ 0x20))
                && first[usize::from(byte)] != first[usize::from(byte ^ 0x20)]
        };
        if self.fold && bytes.iter().any(has_case) {
            return None;
        }
        Some((bytes, words))
    }

    fn key(&self, byte: u8) -> u128 {
        (if self.fold { byte | 0x20 } else { byte }).into()
    }

    /// Collects the keywords that begin with the `length` bytes of `key`, which lead to `state`.
    fn visit(
        &mut self,
        state: StateId,
        key: u128,
        length: usize,
        visits: &mut usize,
    ) -> Result<(), Misfit> {
        if state == self.state {
            return Ok(());
        }
        *visits += 1;
        let Exit::Token(kind) = exit(self.built, state) else {
            return Err(Misfit::Shape);
        };
        if length > Keywords::LONGEST || *visits > PREFIX_LIMIT {
            return Err(Misfit::Shape);
        }
        let own = moves(self.built, state);
        let is_guarded = guard_of(self.built, state).is_some();
        let is_ascii = key.to_le_bytes().is_ascii();
        let mut onward = Vec::new();
        for (byte, pair) in self.name.iter().zip(&own).enumerate() {
            match pair {
                (Move::Stay, Move::Go(next)) if next.0 == self.state.0 => {}
                (Move::Stay, Move::Go(next)) => onward.push((byte, *next)),
                (Move::Stop(Exit::Token(_)), Move::Stop(Exit::Token(_))) => {}
                (Move::Stop(Exit::Tables), Move::Stop(Exit::Tables)) => {}
                // Text has no continuation byte after the ASCII letters of a keyword.
                (_, Move::Stop(_))
                    if !self.built.bytes && (0x80..0xc0).contains(&byte) && is_ascii => {}
                (Move::Stop(Exit::Token(_)), Move::Stop(Exit::Tables)) if is_guarded => {
                    self.guarded.push(byte);
                }
                _ => return Err(Misfit::Shape),
            }
        }
        if kind != self.kind {
            self.words.push((key, kind.into()));
        }
        for (byte, next) in onward {
            let has_twin = self.fold && self.name[byte ^ 0x20] == Move::Stay;
            if has_twin && own[byte ^ 0x20] != own[byte] {
                return Err(Misfit::Case);
            }
            if !has_twin || byte & 0x20 != 0 {
                self.visit(
                    next,
                    key | self.key(byte as u8) << (8 * length),
                    length + 1,
                    visits,
                )?;
            }
        }
        Ok(())
    }
}

/// A multiplier that gives each word but the first its own slot, and the slots.
fn perfect_hash(words: &[Word]) -> Option<(u64, Vec<u16>)> {
    // With n words, about one try in e^(n² / 2·size) succeeds.
    let mut size = (words.len().pow(2) / 12)
        .max(words.len())
        .max(2)
        .next_power_of_two();
    let mut multiplier = 0u64;
    while size <= SLOT_LIMIT {
        for _ in 0..TRIES {
            multiplier = multiplier
                .wrapping_mul(0x5851_f42d_4c95_7f2d)
                .wrapping_add(0x9e37_79b9_7f4a_7c15);
            if let Some(slots) = slots(words, multiplier, size) {
                return Some((multiplier, slots));
            }
        }
        size *= 2;
    }
    None
}

/// The place in `words` for each of `size` slots, unless two words want one slot.
fn slots(words: &[Word], multiplier: u64, size: usize) -> Option<Vec<u16>> {
    let mut slots = vec![0; size];
    for (index, (key, _)) in words.iter().enumerate().skip(1) {
        let slot = &mut slots[Keywords::slot(*key, multiplier, size)];
        if *slot != 0 {
            return None;
        }
        *slot = u16::try_from(index).expect("there are no more words than slots");
    }
    Some(slots)
}
