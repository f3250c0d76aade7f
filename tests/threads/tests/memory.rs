//! Memory follows what has been read, and not the length of the input.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use hop_threads_tests::{TokenKind, script};

const MIB: usize = 1 << 20;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(more: usize, less: usize) {
    let change = more.wrapping_sub(less);
    PEAK.fetch_max(HELD.fetch_add(change, SeqCst).wrapping_add(change), SeqCst);
}

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        unsafe { System.dealloc(block, layout) }
    }
}

/// The most bytes that `work` holds at a time.
fn peak(work: impl FnOnce()) -> usize {
    let before = HELD.load(SeqCst);
    PEAK.store(before, SeqCst);
    work();
    PEAK.load(SeqCst) - before
}

/// One test, since all would share the counters.
#[test]
fn memory_follows_what_has_been_read() {
    for threads in [1, 2] {
        an_early_error(threads);
        long_tokens(threads);
        own_tokens(threads);
    }
}

fn an_early_error(threads: usize) {
    for (offset, most) in [(0, MIB), (3 * MIB, 48 * MIB)] {
        for byte in ["?", "]"] {
            let mut text = "ok ".repeat(50 * MIB);
            text.replace_range(offset..=offset, byte);
            let parse = || script().threads(threads).parse(&text).unwrap_err();
            let used = peak(|| assert_eq!(parse().span().start, offset));
            assert!(used < most, "{byte} at {offset} on {threads}: {used}");
        }
    }
}

fn long_tokens(threads: usize) {
    let text = format!("\"{}\" ", "a".repeat(1000));
    let text = text.repeat(64 << 10);
    let used = peak(|| assert!(script().threads(threads).tree(&text).is_ok()));
    assert!(used < 40 * MIB, "on {threads}: {used}");
}

/// They take 12 bytes each, and are not held twice.
fn own_tokens(threads: usize) {
    let (text, count) = (" ".repeat(128 * MIB), MIB);
    let tokens = (0..count).map(|index| (TokenKind::CloseBracket, index..index + 1));
    let parse = || script().threads(threads).tree_tokens(&text, tokens);
    let used = peak(|| assert_eq!(parse().unwrap_err().span(), 0..1));
    assert!(used < 22 * count, "on {threads}: {used}");
}
