//! Parses under a seccomp filter that kills the process at any call outside a list.

use std::collections::BTreeMap;

use hop_threads_tests::{blocks, script};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

/// The calls that may be made. One with rules must meet one of them.
type Allowed = BTreeMap<libc::c_long, Vec<SeccompRule>>;

const ALLOCATOR: &[libc::c_long] = &[
    libc::SYS_brk,
    libc::SYS_mmap,
    libc::SYS_mremap,
    libc::SYS_munmap,
];

/// To report a failed assertion, and to leave `main`.
const ENDING: &[libc::c_long] = &[libc::SYS_write, libc::SYS_sigaltstack, libc::SYS_exit_group];

/// To start a named `std::thread`, send to it on a channel, and join it.
const THREAD: &[libc::c_long] = &[
    libc::SYS_clone,
    libc::SYS_clone3,
    libc::SYS_exit,
    libc::SYS_futex,
    libc::SYS_gettid,
    libc::SYS_mprotect,
    libc::SYS_prctl,
    libc::SYS_rseq,
    libc::SYS_rt_sigaction,
    libc::SYS_rt_sigprocmask,
    libc::SYS_sched_getaffinity,
    libc::SYS_sched_yield,
    libc::SYS_set_robust_list,
];

/// What `std` does to find the stack before `main`, and to count cores.
const SIZES: &[libc::c_long] = &[
    libc::SYS_close,
    libc::SYS_fstat,
    libc::SYS_lseek,
    libc::SYS_newfstatat,
    libc::SYS_openat,
    libc::SYS_prlimit64,
    libc::SYS_read,
    libc::SYS_statx,
];

/// The advice that glibc gives for a thread's stack: `MADV_GUARD_INSTALL` is 102.
const STACK_ADVICE: [u64; 2] = [libc::MADV_DONTNEED as u64, 102];

pub fn of_one_thread() {
    allow_only(any_of(&[ALLOCATOR, ENDING]));
    // The second is too short for threads.
    for (threads, words) in [(1, 1_500_000), (0, 15_000)] {
        let (parser, text) = (script().threads(threads), "ok ".repeat(words));
        assert_eq!(parser.parse(&text).unwrap().len(), words);
        parser.tree(&text).unwrap();
    }
    let damaged = "ok ".repeat(15_000) + "]";
    script().parse(&damaged).unwrap_err();
    assert_eq!(script().recover(&damaged).1.len(), 1);
}

pub fn of_helpers() {
    let mut allowed = any_of(&[ALLOCATOR, ENDING, THREAD, SIZES]);
    let rules = STACK_ADVICE.map(|advice| {
        let is_given = SeccompCondition::new(2, SeccompCmpArgLen::Dword, SeccompCmpOp::Eq, advice);
        SeccompRule::new(vec![is_given.unwrap()]).unwrap()
    });
    allowed.insert(libc::SYS_madvise, rules.into());
    allow_only(allowed);

    script().threads(2).parse(&blocks(&["ok@2"; 2])).unwrap();
    let dense = "ok ".repeat(500_000);
    for threads in [3, 0] {
        let parser = script().threads(threads);
        parser.parse(&dense).unwrap();
        parser.tree(&dense).unwrap();
        parser.parse(&blocks(&["ok", "fail", "ok"])).unwrap_err();
    }
}

fn any_of(lists: &[&[libc::c_long]]) -> Allowed {
    Allowed::from_iter(lists.concat().into_iter().map(|call| (call, Vec::new())))
}

fn allow_only(allowed: Allowed) {
    let (otherwise, listed) = (SeccompAction::KillProcess, SeccompAction::Allow);
    let machine = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(allowed, otherwise, listed, machine).unwrap();
    seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
}
