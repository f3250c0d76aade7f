//! The backward pass in slices.
//!
//! Where a slice does not know the rank, it follows all ranks at once until they agree, and leaves
//! the records it passed on the way to the join.

use alloc::vec::Vec;

use super::{Records, pool};
use crate::driver::backward::Backward;
use crate::tables::{RESUME_CALLER, Tables};

/// What a slice leaves to the join.
enum Task {
    /// Resolve the record at a place in a buffer.
    Resolve(usize, usize),
    /// Go on with the caller's rank.
    Resume,
}

/// Replaces all records with steps.
pub(super) fn run(tables: &Tables, slices: &mut [Records]) {
    let left = pool::each(slices.iter_mut(), |records| slice(tables, records));
    let mut backward = Backward::new(tables, &mut []);
    for (records, (tasks, known)) in slices.iter_mut().zip(left).rev() {
        for task in tasks {
            match task {
                Task::Resolve(buffer, place) => {
                    backward.resolve(&mut records.buffers[buffer][place])
                }
                Task::Resume => backward.rank = backward.callers.pop().unwrap_or(0),
            }
        }
        if let Some(known) = known {
            backward.rank = known.rank;
            backward.callers.extend(known.callers.iter().copied());
        }
    }
}

/// Resolves what it can. Returns the rest, and the pass at the slice's start if the rank there is
/// known.
fn slice<'t>(tables: &'t Tables, records: &mut Records) -> (Vec<Task>, Option<Backward<'t>>) {
    let (mut backward, mut tasks) = (Backward::new(tables, &mut []), Vec::new());
    // The ranks that are possible, with none for all.
    let mut ranks = Vec::new();
    for (buffer, part) in records.parts.iter().rev() {
        let mut places = records.buffers[*buffer][part.clone()]
            .iter_mut()
            .zip(part.clone())
            .rev();
        while let Some((record, place)) = places.next() {
            let row = usize::from(*record);
            if ranks.is_empty() {
                ranks.extend(0..backward.choices[row - 1][0]);
                backward.rank = 0;
            }
            if ranks.len() == 1 {
                if !(backward.try_resolve(record)
                    && places
                        .by_ref()
                        .all(|(record, _)| backward.try_resolve(record)))
                {
                    tasks.push(Task::Resume);
                    ranks.clear();
                }
                continue;
            }
            tasks.push(Task::Resolve(*buffer, place));
            if backward.choices[row][2] == RESUME_CALLER {
                ranks.clear();
                continue;
            }
            ranks
                .iter_mut()
                .for_each(|rank| *rank = backward.choices[row + usize::from(*rank)][1]);
            ranks.sort_unstable();
            ranks.dedup();
            backward.rank = ranks[0];
        }
    }
    (tasks, (ranks.len() == 1).then_some(backward))
}
