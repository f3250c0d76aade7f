//! The backward pass in slices.
//!
//! Where a slice does not know the rank, it follows all ranks at once until they agree, and leaves
//! the records it passed on the way to the join.
//!
//! # Example
//!
//! With `line = NAME+ "?" | NAME+ "!"`, the state after a `NAME` has two members, and only the last
//! token tells them apart. Going backwards through a slice that ends inside a line:
//!
//! ```text
//! tokens           a    b    !    c      d
//! possible ranks   1    1    0    0, 1   0, 1
//! resolved by      the slice      the join
//! ```
//!
//! The slice cannot choose the steps of `d` and `c`. But both ranks lead back to the start of their
//! line, and the state after `!` has one member, so from there on the slice knows the path. The
//! join comes from the next slice with the true rank, resolves those two records, and jumps to the
//! slice's start.

use alloc::vec::Vec;

use super::records::{Author, Part, Records};
use crate::driver::backward::Backward;
use crate::tables::Tables;
use crate::tables::layout::Link;
use crate::team::Team;

/// What a slice leaves to the join.
enum Task {
    /// Resolve the record at a place in a buffer.
    Resolve(Author, usize),
    /// Go on with the rank of a caller that ends in a later slice.
    Resume,
}

/// Replaces all records with steps.
pub(super) fn run(tables: &Tables, slices: &mut [Records], team: Team) {
    let passes = team.each(slices.iter_mut(), |records| SlicePass::run(tables, records));
    let mut true_pass = Backward::new(tables, &mut []);
    for (records, pass) in slices.iter_mut().zip(passes).rev() {
        for task in &pass.tasks {
            match *task {
                Task::Resolve(author, place) => {
                    true_pass.resolve(&mut records.buffer(author)[place])
                }
                // Only the sentence's first record has no caller, and nothing comes after that.
                Task::Resume => true_pass.rank = true_pass.callers.pop().unwrap_or(0),
            }
        }
        if pass.knows_rank() {
            true_pass.rank = pass.backward.rank;
            true_pass
                .callers
                .extend(pass.backward.callers.iter().copied());
        }
    }
}

/// The backward pass in one slice.
struct SlicePass<'t> {
    /// The ranks that are possible, or none for all. Once there is just one, `backward` has the
    /// rank.
    ranks: Vec<u16>,
    /// It has callers only while the rank is known.
    backward: Backward<'t>,
    /// In the order of the pass.
    tasks: Vec<Task>,
}

impl<'t> SlicePass<'t> {
    /// Resolves what it can, and ends at the slice's start.
    fn run(tables: &'t Tables, records: &mut Records) -> Self {
        let mut pass = Self {
            ranks: Vec::new(),
            backward: Backward::new(tables, &mut []),
            tasks: Vec::new(),
        };
        for index in (0..records.parts.len()).rev() {
            let Part { author, range } = records.parts[index].clone();
            let buffer = records.buffer(author);
            let mut end = range.end;
            while end > range.start {
                let last = buffer[end - 1];
                if pass.ranks.is_empty() {
                    pass.allow_all_ranks(last);
                }
                if pass.knows_rank() {
                    end = range.start + pass.resolve_while_known(&mut buffer[range.start..end]);
                } else {
                    end -= 1;
                    pass.tasks.push(Task::Resolve(author, end));
                    pass.follow_all_ranks(last);
                }
            }
        }
        pass
    }

    fn knows_rank(&self) -> bool {
        self.ranks.len() == 1
    }

    fn allow_all_ranks(&mut self, record: u16) {
        debug_assert!(self.backward.callers.is_empty());
        self.ranks.extend(0..self.backward.choices.ranks(record));
        self.backward.rank = 0;
    }

    /// Resolves `records` from the last on, until a handle begins whose caller the slice has not
    /// seen. Returns how many are left.
    #[inline(never)]
    fn resolve_while_known(&mut self, records: &mut [u16]) -> usize {
        let mut left = records.iter_mut();
        while let Some(record) = left.next_back() {
            if !self.backward.try_resolve(record) {
                self.tasks.push(Task::Resume);
                self.ranks.clear();
                break;
            }
        }
        left.len()
    }

    /// Takes each possible rank back over `record`.
    fn follow_all_ranks(&mut self, record: u16) {
        let choices = self.backward.choices;
        let begins = |rank: &u16| choices.get(record, *rank).link == Link::Begin;
        if self.ranks.iter().any(begins) {
            // The handle may begin here, and only the join has its caller's rank.
            return self.ranks.clear();
        }
        for rank in &mut self.ranks {
            *rank = choices.get(record, *rank).previous;
        }
        self.ranks.sort_unstable();
        self.ranks.dedup();
        self.backward.rank = self.ranks[0];
    }
}
