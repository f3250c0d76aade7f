//! Which threads a parse gets, and what it does while it waits for them.

use std::collections::HashSet;
use std::sync::Mutex;
use std::thread::{self, Thread};

use hop_threads_tests::{Value, blocks, counting, script};
use rayon::prelude::*;

use crate::{GLOBAL_POOL, alone, cores, two_and_zero};

/// The threads that ran the actions of `who`.
fn workers(text: &str, threads: usize) -> Vec<Thread> {
    let values = script().threads(threads).parse(text).unwrap();
    let thread = |value| match value {
        Value::Thread(thread) => Some(thread),
        _ => None,
    };
    values.into_iter().filter_map(thread).collect()
}

fn distinct(threads: &[Thread]) -> usize {
    HashSet::<_>::from_iter(threads.iter().map(Thread::id)).len()
}

#[test]
fn a_worker_of_rayon_may_hold_a_lock_that_other_jobs_want() {
    let _turn = alone();
    let text = blocks(&["ok"; 8]);
    let words = text.split_whitespace().count();
    for threads in [2, 0] {
        let count = Mutex::new(0);
        (0..16).into_par_iter().for_each(|_| {
            let parser = counting::words().threads(threads);
            let mut count = count.lock().unwrap();
            parser.parse_with(&text, &mut count).unwrap();
            script().threads(threads).parse(&text).unwrap();
            script().threads(threads).tree(&text).unwrap();
        });
        assert_eq!(count.into_inner().unwrap(), 16 * words);
    }
}

#[test]
fn actions_may_use_rayon_or_parse_on_threads() {
    let _turn = alone();
    for order in ["rayon", "parse"] {
        let parse = |text: &str, threads| assert!(script().threads(threads).parse(text).is_ok());
        let on_both_threads = blocks(&[format!("{order}@2").as_str(); 2]);
        two_and_zero().for_each(|threads| parse(&on_both_threads, threads));

        // Every worker of the global pool is a caller that waits for its helper.
        let on_all_threads = blocks(&[format!("{order}@{}", 2 * GLOBAL_POOL).as_str(); 2]);
        rayon::broadcast(|_| parse(&on_all_threads, 2));
        let on_any_thread = blocks(&[order; 4]);
        rayon::broadcast(|_| parse(&on_any_thread, 0));
    }
}

#[test]
fn each_of_eight_callers_gets_its_two_threads() {
    let _turn = alone();
    let text = blocks(&["who@16"; 2]);
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                let workers = workers(&text, 2);
                assert_eq!(distinct(&workers), 2);
                assert!(workers.iter().any(|it| it.id() == thread::current().id()));
            });
        }
    });
}

#[test]
fn a_parse_uses_no_more_threads_than_it_asked_for() {
    let _turn = alone();
    assert_eq!(distinct(&workers(&blocks(&["who@6"; 6]), 6)), 6);
    assert_eq!(distinct(&workers(&blocks(&["who@2"; 12]), 2)), 2);
}

#[test]
fn zero_means_all_cores() {
    let _turn = alone();
    let text = blocks(&vec![format!("who@{}", cores()).as_str(); 3 * cores()]);
    assert_eq!(distinct(&workers(&text, 0)), cores());
}

#[test]
fn inside_a_pool_zero_means_its_workers() {
    let _turn = alone();
    let builder = rayon::ThreadPoolBuilder::new().num_threads(3);
    let pool = builder.thread_name(|_| "mine".into()).build().unwrap();
    let workers = pool.install(|| workers(&blocks(&["who@3"; 6]), 0));
    assert_eq!(distinct(&workers), 3);
    assert!(workers.iter().all(|it| it.name() == Some("mine")));
}
