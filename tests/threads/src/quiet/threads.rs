//! What Linux shows of a parse's helpers.

use std::time::Duration;
use std::{fs, mem, thread};

use hop_threads_tests::{Value, blocks, script};

/// Parses on `count` threads, which must all come. `order` is what each then does.
fn parse_together(order: &str, count: usize, threads: usize) -> Vec<Value> {
    let text = blocks(&vec![format!("{order}@{count}").as_str(); count]);
    script().threads(threads).parse(&text).unwrap()
}

/// Has the process killed if a thread that a check waits for never comes, or never goes.
fn limit_waiting() {
    // SAFETY: it only sets a timer.
    unsafe { libc::alarm(60) };
}

/// Linux may list a thread for a moment after it was joined.
fn wait_for_thread_count(count: usize) {
    while fs::read_dir("/proc/self/task").unwrap().count() != count {
        thread::sleep(Duration::from_millis(10));
    }
}

pub fn ending() {
    limit_waiting();
    parse_together("ok", 4, 4);
    script().threads(0).tree(&blocks(&["ok"; 4])).unwrap();
    for last in ["fail@2", "panic@2"] {
        let parse = || script().threads(2).parse(&blocks(&["ok@2", last]));
        assert!(!matches!(std::panic::catch_unwind(parse), Ok(Ok(_))));
    }
    wait_for_thread_count(1);

    let pool = rayon::ThreadPoolBuilder::new().num_threads(2);
    let pool = pool.build().unwrap();
    pool.install(|| parse_together("ok", 4, 4));
    wait_for_thread_count(3);
}

pub fn scheduling() {
    limit_waiting();
    let check = || {
        let mut seen = parse_together("scheduling", 3, 3);
        seen.retain(|value| !matches!(value, Value::Plain));
        let own = hop_threads_tests::scheduling();
        let is_own = |value: &Value| matches!(value, Value::Scheduling(it) if *it == own);
        assert!(
            seen.len() == 3 && seen.iter().all(is_own),
            "{own}: {seen:?}"
        );
    };
    let pinned_and_niced = move || {
        // SAFETY: an empty set is all zeros, and the calls change only this thread's settings.
        unsafe {
            let mut cores: libc::cpu_set_t = mem::zeroed();
            libc::CPU_SET(libc::sched_getcpu() as usize, &mut cores);
            assert_eq!(libc::sched_setaffinity(0, size_of_val(&cores), &cores), 0);
            assert_eq!(libc::setpriority(libc::PRIO_PROCESS, 0, 19), 0);
        }
        check();
    };
    thread::spawn(pinned_and_niced).join().unwrap();
    check();
}

pub fn fork() {
    let cores = thread::available_parallelism().unwrap().get().min(256);
    let parse = || {
        limit_waiting();
        parse_together("ok", 3, 3);
        parse_together("ok", cores, 0);
    };
    parse();
    // SAFETY: the parses have left this thread the only one.
    let child = unsafe { libc::fork() };
    if child == 0 {
        return parse();
    }
    let mut status = -1;
    // SAFETY: it only writes to `status`.
    assert_eq!(unsafe { libc::waitpid(child, &mut status, 0) }, child);
    assert_eq!(status, 0);
}
