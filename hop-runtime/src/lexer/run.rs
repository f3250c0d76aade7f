//! Crossing a run of bytes of one set, 16 bytes a step.
//!
//! Everything is inlined into generated code, where the set is a constant and the loops over it
//! disappear.

/// A set of bytes, as a few inclusive ranges that each leave out some byte.
#[derive(Clone, Copy, Debug)]
pub enum ByteSet<'a> {
    /// The bytes in these ranges.
    Only(&'a [(u8, u8)]),
    /// The bytes in none of these ranges.
    Except(&'a [(u8, u8)]),
}

impl ByteSet<'_> {
    /// The first offset from `at` on whose byte is not in the set, or the length of `bytes`.
    // Without optimisation each inlined copy would have its own stack slots.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(self, bytes: &[u8], mut at: usize) -> usize {
        let (ranges, inside) = match self {
            Self::Only(ranges) => (ranges, true),
            Self::Except(ranges) => (ranges, false),
        };
        let stops_in = |chunk| in_ranges(chunk, ranges) ^ if inside { 0xffff } else { 0 };
        while let Some(chunk) = chunk_at(bytes, at) {
            let stops = stops_in(chunk);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 16;
        }
        // The last step overlaps bytes that are behind it, and the end stops it.
        if let Some(chunk) = bytes.last_chunk() {
            let behind = at + 16 - bytes.len();
            let stops = (stops_in(chunk) | 1 << 16) >> behind;
            return at + stops.trailing_zeros() as usize;
        }
        while let Some(&byte) = bytes.get(at) {
            let has_byte = |&(first, last): &(u8, u8)| byte.wrapping_sub(first) <= last - first;
            if ranges.iter().any(has_byte) != inside {
                break;
            }
            at += 1;
        }
        at
    }
}

/// Crosses the copies of `byte` from `at` on, but may leave the last few of `bytes`.
///
/// Indentation is most of a text's white space. This takes half as long as a vector step to tell
/// where it ends, and the next lexeme has to wait for that.
#[inline(always)]
pub fn skip_copies(byte: u8, bytes: &[u8], mut at: usize) -> usize {
    let copies = u64::from_le_bytes([byte; 8]);
    while let Some(word) = chunk_at(bytes, at) {
        let others = u64::from_le_bytes(*word) ^ copies;
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// The `N` bytes from `at` on, if there are so many.
#[inline(always)]
pub(super) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    // Written so that one comparison checks the bounds.
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use in_ranges_portable as in_ranges;

/// Bit `i` says whether byte `i` is in one of `ranges`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn in_ranges(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u32 {
    use core::arch::x86_64::*;
    // SAFETY: the target has SSE2, and the unaligned load reads exactly the 16 bytes of `chunk`.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut hits = _mm_setzero_si128();
        for &(first, last) in ranges {
            let hit = if first == last {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
            } else {
                // SSE2 compares with sign, so the range is moved to start at -128.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(first) as i8));
                _mm_cmplt_epi8(
                    moved,
                    _mm_set1_epi8((last - first).wrapping_add(0x81) as i8),
                )
            };
            hits = _mm_or_si128(hits, hit);
        }
        _mm_movemask_epi8(hits) as u32
    }
}

/// The same with ordinary arithmetic, eight bytes to a word.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn in_ranges_portable(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u32 {
    const ONES: u64 = u64::MAX / 0xff;
    const HIGH: u64 = ONES * 0x80;
    let half = |word: u64| {
        // The top bit of each byte says whether it is at least `bound`. No sum carries into the
        // next byte.
        let at_least = |bound: u64| match bound {
            0..=0x80 => ((word & !HIGH) + ONES * (0x80 - bound)) | word,
            _ => ((word & !HIGH) + ONES * (0x100 - bound)) & word,
        };
        let mut hits = 0;
        for &(first, last) in ranges {
            hits |= at_least(first.into()) & !at_least(u64::from(last) + 1);
        }
        // Gathers the eight top bits in the highest byte.
        ((hits & HIGH).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    let both = u128::from_le_bytes(*chunk);
    half(both as u64) | half((both >> 64) as u64) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_versions_classify_every_byte_for_ranges_of_every_kind() {
        let bounds = || {
            (0..=u8::MAX)
                .filter(|bound| bound % 13 == 0 || matches!(bound % 128, 0 | 1 | 126 | 127))
        };
        for range in bounds().flat_map(|first| bounds().map(move |last| (first, last))) {
            if range.0 > range.1 || range == (0, u8::MAX) {
                continue;
            }
            for base in 0..16 {
                let chunk: [u8; 16] =
                    core::array::from_fn(|index| (base * 16 + index).wrapping_mul(167) as u8);
                let is_hit = |byte: u8| (range.0..=range.1).contains(&byte) || byte == b'_';
                let expected = (0..16)
                    .map(|index| u32::from(is_hit(chunk[index])) << index)
                    .sum();
                assert_eq!(
                    in_ranges(&chunk, &[range, (b'_', b'_')]),
                    expected,
                    "{range:?}"
                );
                assert_eq!(
                    in_ranges_portable(&chunk, &[range, (b'_', b'_')]),
                    expected,
                    "{range:?}"
                );
            }
        }
    }

    #[test]
    fn copies_are_crossed_up_to_another_byte_or_to_near_the_end() {
        for (copies, rest) in (0..30).flat_map(|copies| (0..10).map(move |rest| (copies, rest))) {
            let text = ["a", &" ".repeat(copies), &"\t".repeat(rest)].concat();
            let crossed = skip_copies(b' ', text.as_bytes(), 1) - 1;
            let is_near_the_end = crossed < copies && copies + rest - crossed < 8;
            assert!(crossed == copies || is_near_the_end, "{text:?}");
        }
    }

    #[test]
    fn a_run_ends_at_the_first_other_byte_or_at_the_end() {
        for length in 0..50 {
            for stop in 0..=length {
                let bytes: alloc::vec::Vec<u8> = (0..length)
                    .map(|at| if at == stop { b'"' } else { b'a' })
                    .collect();
                assert_eq!(ByteSet::Only(&[(b'a', b'z')]).skip(&bytes, 0), stop);
                assert_eq!(
                    ByteSet::Except(&[(b'"', b'"')]).skip(&bytes, stop / 2),
                    stop
                );
            }
        }
    }
}
