//! The order in which the automaton is explored.
//!
//! Shallow contexts come first, which finds the shortest ambiguity. But where two readings never
//! come together, the contexts of each depth can be many times those of the one before. So after a
//! while the agenda *dives*: it takes the deepest first, and soon finds one that is too deep. If
//! there is none, the order changes nothing.

use std::collections::VecDeque;

use super::origins::Reader;
use crate::contextual::automaton::{ClassId, ContextId};

/// LR(1) grammars have many contexts up to this depth, so those count as one level.
const USUAL_DEPTH: usize = 2;

/// A piece of work.
#[derive(Clone, Copy)]
pub enum Task {
    /// Give a new context its moves on tokens.
    Expand(ContextId),
    /// Add the move on a class.
    Read(Reader, ClassId),
}

/// The tasks still to do.
#[derive(Default)]
pub struct Agenda {
    /// The last level is not empty.
    levels: Vec<VecDeque<Task>>,
    /// The level of the last task.
    current: usize,
    pub is_diving: bool,
}

impl Agenda {
    /// Adds a task whose oldest group has `depth`.
    pub fn add(&mut self, task: Task, depth: u16) {
        let level = usize::from(depth).saturating_sub(USUAL_DEPTH);
        if self.levels.len() <= level {
            self.levels.resize_with(level + 1, VecDeque::new);
        }
        self.levels[level].push_back(task);
    }

    pub fn next(&mut self) -> Option<Task> {
        self.current = if self.is_diving {
            self.levels.len().checked_sub(1)?
        } else {
            self.levels.iter().position(|level| !level.is_empty())?
        };
        let task = self.levels[self.current].pop_front();
        while self.levels.pop_if(|level| level.is_empty()).is_some() {}
        task
    }

    /// Whether no task is left at the level of the last one.
    pub fn is_level_done(&self) -> bool {
        self.levels.get(self.current).is_none_or(VecDeque::is_empty)
    }
}
