//! A forward pass that shows which callers its moves need.
//!
//! The pass stops between two moves when it lacks a caller. So a probe *hides* all callers, and
//! hands them back one by one as the pass stops. The driver thus needs no code to note them.

use alloc::vec::Vec;

use crate::driver::contextual::MAX_REACH;
use crate::driver::forward::Forward;
use crate::driver::moves::Handle;

pub(super) struct Probe<'t> {
    pub forward: Forward<'t>,
    /// The callers under those of `forward`.
    hidden: Vec<Handle>,
}

impl<'t> Probe<'t> {
    pub fn new(forward: Forward<'t>) -> Self {
        let hidden = Vec::new();
        Self { forward, hidden }
    }

    /// Replaces the whole stack. Nothing is hidden.
    pub fn set_stack(&mut self, callers: &[Handle], top: Handle) {
        self.hidden.clear();
        self.forward.below.truncate(0);
        self.forward.below.extend(callers.iter().copied());
        self.forward.top = top;
    }

    pub fn hide_callers(&mut self) {
        self.hidden.extend_from_slice(&self.forward.below);
        self.forward.below.truncate(0);
    }

    /// After a stop, gives the pass one more caller. `None` if that cannot help.
    pub fn hand_back_caller(&mut self) -> Option<Handle> {
        if self.forward.below.len() >= MAX_REACH {
            return None;
        }
        let caller = self.hidden.pop()?;
        self.forward.below.push(caller);
        self.forward.below.rotate_right(1);
        Some(caller)
    }

    /// How many callers no move has needed since they were hidden.
    pub fn hidden(&self) -> usize {
        self.hidden.len()
    }

    /// How many callers there are in all.
    pub fn height(&self) -> usize {
        self.hidden.len() + self.forward.below.len()
    }

    /// All callers, from the top down.
    pub fn callers(&self) -> impl Iterator<Item = Handle> {
        let all = self.hidden.iter().chain(&*self.forward.below);
        all.rev().copied()
    }
}
