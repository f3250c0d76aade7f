//! Telling keywords from names by a perfect hash, which costs no mispredicted branch.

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
        let chunk = match bytes
            .get(start..start.wrapping_add(16))
            .and_then(|chunk| chunk.first_chunk())
        {
            Some(chunk) => u128::from_le_bytes(*chunk),
            None => bytes[start..]
                .iter()
                .rev()
                .fold(0, |chunk, &byte| chunk << 8 | u128::from(byte)),
        };
        let case = if self.fold {
            u128::MAX / 0xff * 0x20
        } else {
            0
        };
        let key = (chunk | case) & MASKS[(end - start).min(16)];
        let (word, kind) =
            self.words[usize::from(self.slots[Self::slot(key, self.multiplier, self.slots.len())])];
        core::hint::select_unpredictable(word == key, kind, self.words[0].1)
    }
}
