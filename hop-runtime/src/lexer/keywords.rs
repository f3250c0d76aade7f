//! Telling keywords from names by a perfect hash, which costs no mispredicted branch.

use super::run::chunk_at;

/// The keywords among the words of one kind of name.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// Whether bit 5 of each byte, the case of a letter, is ignored.
    pub fold: bool,
    /// See [`Keywords::slot`].
    pub multiplier: u64,
    /// An index of `words` for each slot. The length is a power of two.
    pub slots: &'a [u16],
    /// Each keyword as a little-endian number, and its kind. The first is the empty word,
    /// with the name's kind.
    pub words: &'a [(u128, u32)],
}

/// Bit 5 of every byte.
const CASE_BITS: u128 = u128::from_le_bytes([0x20; 16]);

/// `MASKS[n]` keeps `n` bytes.
static MASKS: [u128; 17] = {
    let mut masks = [u128::MAX; 17];
    let mut length = 0;
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

impl Keywords<'_> {
    /// A keyword is shorter than its key, so that no longer word has the same key.
    pub const LONGEST: usize = 15;

    /// Where `key` belongs among `slots` slots.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, slots: usize) -> usize {
        let mixed = (key as u64)
            .wrapping_add(((key >> 64) as u64).rotate_left(3))
            .wrapping_mul(multiplier);
        (mixed >> (64 - slots.trailing_zeros())) as usize
    }

    /// The kind of the word at `start..end`, which has no zero byte.
    #[inline(always)]
    pub fn kind(self, bytes: &[u8], start: usize, end: usize) -> u32 {
        let case = if self.fold { CASE_BITS } else { 0 };
        let key = (number_at(bytes, start) | case) & MASKS[(end - start).min(16)];
        let slot = Self::slot(key, self.multiplier, self.slots.len());
        let (word, kind) = self.words[usize::from(self.slots[slot])];
        let (_, kind_of_names) = self.words[0];
        core::hint::select_unpredictable(word == key, kind, kind_of_names)
    }
}

/// Up to 16 bytes from `start` on, as a little-endian number.
#[inline(always)]
fn number_at(bytes: &[u8], start: usize) -> u128 {
    if let Some(chunk) = chunk_at(bytes, start) {
        return u128::from_le_bytes(*chunk);
    }
    let highest_first = bytes[start..].iter().rev();
    highest_first.fold(0, |number, &byte| number << 8 | u128::from(byte))
}
