//! Two sizes that the standard library does not tell. Only Linux is asked for them, and only
//! before a thread is started.
//!
//! This takes no system call that is new to the process. The standard library calls
//! `pthread_getattr_np` in every thread, and for the main one that reads a limit too.

/// The size of this thread's stack, or else a generous guess.
pub(super) fn own_stack() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(size) = linux::own_stack() {
        return size;
    }
    const GUESS: usize = 64 << 20;
    let default_of_threads = std::env::var("RUST_MIN_STACK").unwrap_or_default();
    GUESS.max(default_of_threads.parse().unwrap_or(0))
}

/// How much address space the process may use.
pub(super) fn address_space() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(limit) = linux::address_space() {
        return limit;
    }
    usize::MAX
}

#[cfg(target_os = "linux")]
mod linux {
    use core::mem::MaybeUninit;

    pub fn own_stack() -> Option<usize> {
        let (mut attributes, mut size) = (MaybeUninit::uninit(), 0);
        // SAFETY: the attributes are read and destroyed only after the first call has set them up.
        unsafe {
            if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let status = libc::pthread_attr_getstacksize(attributes.as_ptr(), &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            (status == 0).then_some(size)
        }
    }

    pub fn address_space() -> Option<usize> {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: the call only writes to `limit`.
        if unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } != 0 {
            return None;
        }
        limit.rlim_cur.try_into().ok()
    }

    #[test]
    fn the_stack_is_the_one_that_the_thread_was_given() {
        let builder = std::thread::Builder::new().stack_size(100 << 20);
        let size = builder.spawn(own_stack).unwrap().join().unwrap().unwrap();
        assert!((100 << 20..101 << 20).contains(&size), "{size}");
    }

    #[test]
    fn the_address_space_is_the_one_that_proc_shows() {
        let limits = std::fs::read_to_string("/proc/self/limits").unwrap();
        let (_, rest) = limits.split_once("Max address space").unwrap();
        let shown = rest.split_whitespace().next().unwrap().parse();
        assert_eq!(super::address_space(), shown.unwrap_or(usize::MAX));
    }
}
