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
//!
//! In a long list the ranks may never agree, as when two levels of one rule both have the list. But
//! then their steps mostly do. A slice writes such a step itself, and only tells the join to which
//! rank each has led. If all ranks call an item with the same rank, it knows the item's whole path.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::profile;
use super::records::{Author, Part, Records};
use crate::driver::backward::Backward;
use crate::tables::Tables;
use crate::tables::layout::{Choice, Link};
use crate::team::Team;

/// What a slice leaves to the join.
enum Task {
    /// Resolve the record at a place in a buffer.
    Resolve(Author, usize),
    /// Go on with the rank of a caller that ends in a later slice.
    Resume,
    /// Pass over records whose steps did not depend on the rank.
    Jump(Box<[Lane]>),
    /// Keep the rank as a caller's: the slice starts inside the handle that it calls.
    Keep,
}

/// One rank that the join may have after its latest task, and the one to which that has led since.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Lane {
    from: u16,
    to: u16,
}

impl Lane {
    fn new(rank: u16) -> Self {
        Self {
            from: rank,
            to: rank,
        }
    }
}

/// Replaces all records with steps.
pub(super) fn run(tables: &Tables, slices: &mut [Records], team: &Team) {
    let passes = team.each(slices.iter_mut(), |records| SlicePass::run(tables, records));
    let mut true_pass = Backward::new(tables, &mut []);
    for (records, pass) in slices.iter_mut().zip(passes).rev() {
        profile::count(|serial| serial.tasks += pass.tasks.len());
        for task in &pass.tasks {
            match *task {
                Task::Resolve(author, place) => {
                    true_pass.resolve(&mut records.buffer(author)[place])
                }
                // Only the sentence's first record has no caller, and nothing comes after that.
                Task::Resume => true_pass.rank = true_pass.callers.pop().unwrap_or(0),
                Task::Jump(ref lanes) => {
                    let lane = lanes.iter().find(|lane| lane.from == true_pass.rank);
                    true_pass.rank = lane.expect("every possible rank has a lane").to;
                }
                Task::Keep => true_pass.callers.push(true_pass.rank),
            }
        }
        if pass.knows_rank {
            true_pass.rank = pass.backward.rank;
            true_pass
                .callers
                .extend(pass.backward.callers.iter().copied());
        }
    }
}

/// The backward pass in one slice.
struct SlicePass<'t> {
    /// Whether `backward` has the rank. It has callers only then.
    knows_rank: bool,
    backward: Backward<'t>,
    /// While the rank is not known, those that are possible, or none for all. While it is, those of
    /// the caller under all of `backward`'s, or none if the join has that caller.
    lanes: Vec<Lane>,
    /// In the order of the pass.
    tasks: Vec<Task>,
}

impl<'t> SlicePass<'t> {
    /// Resolves what it can, and ends at the slice's start.
    fn run(tables: &'t Tables, records: &mut Records) -> Self {
        let mut pass = Self {
            knows_rank: false,
            backward: Backward::new(tables, &mut []),
            lanes: Vec::new(),
            tasks: Vec::new(),
        };
        for index in (0..records.parts.len()).rev() {
            let Part { author, range } = records.parts[index].clone();
            let buffer = records.buffer(author);
            let mut end = range.end;
            while end > range.start {
                if !pass.knows_rank && pass.lanes.is_empty() {
                    pass.allow_all_ranks(buffer[end - 1]);
                }
                if pass.knows_rank {
                    end = range.start + pass.resolve_while_known(&mut buffer[range.start..end]);
                    continue;
                }
                end -= 1;
                if !pass.resolve_for_all_ranks(&mut buffer[end]) {
                    pass.leave_to_join(buffer[end], Task::Resolve(author, end));
                }
            }
        }
        pass.report_lanes();
        if pass.knows_rank && !pass.lanes.is_empty() {
            pass.tasks.push(Task::Keep);
        }
        pass
    }

    fn allow_all_ranks(&mut self, record: u16) {
        debug_assert!(self.backward.callers.is_empty());
        let ranks = 0..self.backward.choices.ranks(record);
        self.lanes.extend(ranks.map(Lane::new));
        self.see_if_ranks_agree();
    }

    fn see_if_ranks_agree(&mut self) {
        let rank = self.lanes[0].to;
        if self.lanes.iter().all(|lane| lane.to == rank) {
            (self.knows_rank, self.backward.rank) = (true, rank);
            self.lanes.clear();
        }
    }

    /// Resolves `records` from the last on, until a handle begins whose caller's rank is not known.
    /// Returns how many are left.
    #[inline(never)]
    fn resolve_while_known(&mut self, records: &mut [u16]) -> usize {
        let mut left = records.iter_mut();
        while let Some(record) = left.next_back() {
            if !self.backward.try_resolve(record) {
                if self.lanes.is_empty() {
                    self.tasks.push(Task::Resume);
                }
                self.knows_rank = false;
                break;
            }
        }
        left.len()
    }

    /// Replaces `record` with its step, if that and any handle that it calls are the same for all
    /// possible ranks.
    fn resolve_for_all_ranks(&mut self, record: &mut u16) -> bool {
        let choices = self.backward.choices;
        let first = choices.get(*record, self.lanes[0].to);
        let is_alike = |other: Choice| match (first.link, other.link) {
            _ if other.step != first.step => false,
            (Link::Plain, Link::Plain) => true,
            (Link::Call { .. }, Link::Call { .. }) => other.previous == first.previous,
            _ => false,
        };
        let mut all = self.lanes.iter().map(|lane| choices.get(*record, lane.to));
        if !all.all(is_alike) {
            return false;
        }
        for lane in &mut self.lanes {
            let choice = choices.get(*record, lane.to);
            lane.to = match choice.link {
                Link::Call { caller } => caller,
                _ => choice.previous,
            };
        }
        *record = first.step;
        if first.link == Link::Plain {
            self.see_if_ranks_agree();
        } else {
            (self.knows_rank, self.backward.rank) = (true, first.previous);
        }
        true
    }

    /// Adds the `task` of resolving `record`, and takes each possible rank back over it.
    fn leave_to_join(&mut self, record: u16, task: Task) {
        self.report_lanes();
        self.tasks.push(task);
        let choices = self.backward.choices;
        let begins = |lane: &Lane| choices.get(record, lane.to).link == Link::Begin;
        if self.lanes.iter().any(begins) {
            // The handle may begin here, and only the join has its caller's rank.
            return self.lanes.clear();
        }
        for lane in &mut self.lanes {
            *lane = Lane::new(choices.get(record, lane.to).previous);
        }
        self.lanes.sort_unstable();
        self.lanes.dedup();
        self.see_if_ranks_agree();
    }

    /// Brings the join's rank to where the lanes are.
    fn report_lanes(&mut self) {
        if self.lanes.iter().any(|lane| lane.from != lane.to) {
            self.tasks.push(Task::Jump(self.lanes.as_slice().into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::layout::Choices;

    /// `[ x , x , … ]` in two ranks, which each `,` swaps. Only `[` has a step for each, and the
    /// last record chooses `rank`.
    fn list(items: usize, rank: u16) -> (Tables, Vec<u16>) {
        let mut tables = Tables::default();
        let mut record = |row: &[(u16, u16, Link)]| {
            let row = row.iter().map(|&(step, previous, link)| Choice {
                step,
                previous,
                link,
            });
            Choices::push_row(tables.choices.to_mut(), &Vec::from_iter(row)).unwrap()
        };
        let open = record(&[(1, 0, Link::Begin), (2, 0, Link::Begin)]);
        let name = record(&[(3, 0, Link::Begin)]);
        let call = record(&[0, 1].map(|caller| (4, 0, Link::Call { caller })));
        let comma = record(&[(5, 1, Link::Plain), (5, 0, Link::Plain)]);
        let close = record(&[(6, rank, Link::Plain)]);
        let inside = [name, call, comma].repeat(items);
        (tables, [&[open], &inside[..], &[close]].concat())
    }

    fn slice(records: &[u16]) -> Records {
        let mut slice = Records::default();
        *slice.buffer(Author::Slice) = records.to_vec().into();
        slice.add_part(Author::Slice, 0..records.len());
        slice
    }

    #[test]
    fn ranks_that_never_agree_are_followed_over_any_cut() {
        for (items, rank) in [(6, 0), (6, 1), (7, 0), (7, 1)] {
            let (tables, records) = list(items, rank);
            let first = 1 + (rank + items as u16) % 2;
            let wanted = [&[first], &[3, 4, 5].repeat(items)[..], &[6]].concat();
            for length in 1..records.len() {
                let mut slices = Vec::from_iter(records.chunks(length).map(slice));
                run(&tables, &mut slices, &Team::new(1));
                let steps = Vec::from_iter(slices.iter().flat_map(Records::runs)).concat();
                assert_eq!(steps, wanted, "in slices of {length}");
            }
        }
    }

    #[test]
    fn steps_that_all_ranks_share_are_no_work_for_the_join() {
        let (tables, records) = list(1000, 0);
        let pass = SlicePass::run(&tables, &mut slice(&records[2..2998]));
        assert!(matches!(pass.tasks[..], [Task::Jump(_), Task::Keep]));
    }
}
