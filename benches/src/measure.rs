//! Interleaved timing.

use std::hint::black_box;
use std::time::Instant;

/// The seconds that `work` takes. Its result is dropped afterwards.
pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    let result = black_box(work());
    let seconds = began.elapsed().as_secs_f64();
    drop(result);
    seconds
}

/// As [`time`], with no free memory at hand. glibc keeps small blocks for reuse and not large ones,
/// which would spare slices and small inputs the page faults that one large buffer pays.
pub fn time_cold<T>(work: impl FnOnce() -> T) -> f64 {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            // SAFETY: this is its signature in glibc, and it takes any size.
            safe fn malloc_trim(keep: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
    time(work)
}

/// One way to do a piece of work.
pub struct Contender<'a> {
    score: Score,
    run: Box<dyn FnMut() -> f64 + 'a>,
}

/// How a contender did.
#[derive(Clone, Copy)]
pub struct Score {
    pub name: &'static str,
    pub seconds: f64,
}

impl<'a> Contender<'a> {
    /// `run` does the work once, and returns its seconds.
    pub fn new(name: &'static str, run: impl FnMut() -> f64 + 'a) -> Self {
        Self {
            score: Score { name, seconds: 0.0 },
            run: Box::new(run),
        }
    }
}

/// The median time of each. Every round has its own order, so that none always inherits one
/// neighbour's heap.
pub fn race(mut contenders: Vec<Contender>, rounds: usize) -> Vec<Score> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut times = vec![Vec::new(); contenders.len()];
    let mut order: Vec<usize> = (0..contenders.len()).collect();
    for _ in 0..rounds {
        random.shuffle(&mut order);
        for &index in &order {
            settle_heap();
            times[index].push((contenders[index].run)());
        }
    }
    contenders
        .iter()
        .zip(times)
        .map(|(it, times)| Score {
            seconds: median(times),
            ..it.score
        })
        .collect()
}

/// glibc merges freed blocks at the next large request, which would bill one contender for
/// another's drop.
fn settle_heap() {
    drop(black_box(Vec::<u8>::with_capacity(16 << 10)));
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
