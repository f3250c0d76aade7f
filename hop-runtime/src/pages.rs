//! Has Linux map the pages of a large buffer many at a time.
//!
//! A long input spends more time on the first touch of each page of its tokens and nodes than on
//! parsing, and one call for 64 pages costs a third less than 64 faults. Huge pages would save more
//! on some machines, but cost twice as much in a virtual one that hands free memory back.

/// Whether [`map`] does anything. It needs the feature that brings in libc.
pub(crate) const CAN_MAP: bool = cfg!(all(feature = "parallel", target_os = "linux"));

/// How many bytes are worth one call, and still fit the cache when they are filled.
pub(crate) const STEP: usize = 256 << 10;

/// Says that so many `bytes` from `start` on are about to be written. Their contents stay.
/// Returns whether that helped, and so may help for the bytes after them.
#[cfg(all(feature = "parallel", target_os = "linux"))]
pub(crate) fn map(start: *mut u8, bytes: usize) -> bool {
    /// Linux knows it from 5.14 on. An older one refuses it, and pages then fault as usual.
    const MADV_POPULATE_WRITE: libc::c_int = 23;
    // SAFETY: it only reads a setting.
    let page = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).unwrap_or(1);
    let page_of = |place: *mut u8| place.wrapping_sub(place.addr() % page);
    let (first, last) = (
        page_of(start),
        page_of(start.wrapping_add(bytes).wrapping_sub(1)),
    );
    let (length, mut is_mapped) = (start.addr() - first.addr() + bytes, 0);
    // SAFETY: `mincore` writes one byte for one page. Neither call changes any other memory, or the
    // rights to it.
    unsafe {
        // Memory that is reused is mapped, and to map it again would cost a tenth of a parse.
        libc::mincore(last.cast(), 1, &mut is_mapped) == 0
            && is_mapped & 1 == 0
            && libc::madvise(first.cast(), length, MADV_POPULATE_WRITE) == 0
    }
}

#[cfg(not(all(feature = "parallel", target_os = "linux")))]
pub(crate) fn map(_: *mut u8, _: usize) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn mapping_changes_no_contents() {
        let pattern = || (0..=u8::MAX).cycle().take(3 * super::STEP / 2);
        let mut bytes = Vec::with_capacity(4 * super::STEP);
        bytes.extend(pattern());
        super::map(bytes[100..].as_mut_ptr(), 3 * super::STEP);
        assert!(bytes.into_iter().eq(pattern()));
    }
}
