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
#[cfg(all(feature = "parallel", target_os = "linux"))]
pub(crate) fn map(start: *mut u8, bytes: usize) {
    /// Linux knows it from 5.14 on. An older one refuses it, and pages then fault as usual.
    const MADV_POPULATE_WRITE: libc::c_int = 23;
    // SAFETY: neither call changes the contents of any memory, or the rights to it.
    unsafe {
        let page = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).unwrap_or(1);
        let before = start.addr() % page;
        libc::madvise(
            start.wrapping_sub(before).cast(),
            before + bytes,
            MADV_POPULATE_WRITE,
        );
    }
}

#[cfg(not(all(feature = "parallel", target_os = "linux")))]
pub(crate) fn map(_: *mut u8, _: usize) {}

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
