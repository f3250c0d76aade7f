//! Parser stacks that share their lower levels, so that trying a repair copies nothing.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::driver::exact::{END, Exact, Level};
use crate::tables::Tables;
use crate::token::INVALID;

/// A place in [`Stacks::links`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LinkId(u32);

impl LinkId {
    /// Lies under every stack, and is no level.
    const GROUND: Self = Self(0);
}

/// A level, and all that lies under it.
#[derive(Clone, Copy)]
struct Link {
    level: Level,
    /// It is older, so the links of a stack have rising ids.
    below: LinkId,
    height: u32,
    fingerprint: u64,
}

/// The parser between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stack {
    pub top: LinkId,
    /// The kind of the last token read.
    previous: u32,
}

/// How many links there were at some time.
#[derive(Clone, Copy)]
pub(super) struct Age(usize);

/// What reading some tokens did to the top of a stack.
#[derive(Clone, Copy)]
pub(super) struct Effect {
    /// How many levels it looked at, and their fingerprint.
    depth: u32,
    fingerprint: u64,
    /// The stack after it, and how many of that one's levels stand in their place.
    after: Stack,
    count: u32,
}

/// What the moves have looked at.
struct Meter {
    /// How many levels. It stands in for time, so that limits are the same on every machine.
    work: Cell<u64>,
    /// The least height, since [`Stacks::watch`].
    lowest: Cell<u32>,
}

/// Every stack that is still in use.
pub(super) struct Stacks<'t> {
    exact: Exact<'t>,
    links: Vec<Link>,
    meter: Meter,
}

impl<'t> Stacks<'t> {
    /// With the stack at the start of the input.
    pub fn new(tables: &'t Tables, start: usize) -> (Self, Stack) {
        let exact = Exact::new(tables, start);
        let ground = Link {
            level: exact.root,
            below: LinkId::GROUND,
            height: 0,
            fingerprint: 0,
        };
        let mut stacks = Self {
            links: alloc::vec![ground],
            exact,
            meter: Meter {
                work: Cell::new(0),
                lowest: Cell::new(0),
            },
        };
        let top = stacks.push(LinkId::GROUND, ground.level);
        let previous = END;
        (stacks, Stack { top, previous })
    }

    pub fn kinds(&self) -> u32 {
        self.exact.kinds()
    }

    /// The view of a contextual lexer.
    pub fn view(&self, stack: Stack) -> u16 {
        self.exact.view(self.link(stack.top).level)
    }

    pub fn work(&self) -> u64 {
        self.meter.work.get()
    }

    pub fn age(&self) -> Age {
        Age(self.links.len())
    }

    /// Forgets every stack that was made since `age`.
    pub fn forget_since(&mut self, age: Age) {
        self.links.truncate(age.0);
    }

    /// The stack after a token of `kind`, if some sentence goes on with it.
    pub fn read(&mut self, stack: Stack, kind: u32) -> Option<Stack> {
        self.read_in_place(stack, kind, self.age())
    }

    /// The same, where `stack` is the only one in use that was made since `age`. If the token is
    /// read, the result takes its place.
    #[inline]
    pub fn read_in_place(&mut self, stack: Stack, kind: u32, age: Age) -> Option<Stack> {
        if kind == INVALID {
            return None;
        }
        let levels = Levels {
            links: &self.links,
            next: stack.top,
            meter: &self.meter,
        };
        let outcome = self.exact.outcome(levels, stack.previous, kind)?;
        let mut below = stack.top;
        for _ in 0..outcome.popped {
            below = self.below(below);
        }
        self.links.truncate(age.0.max(below.0 as usize + 1));
        if let Some(caller) = outcome.caller {
            below = self.push(below, caller);
        }
        Some(Stack {
            top: self.push(below, outcome.top),
            previous: kind,
        })
    }

    /// The stack after all of `kinds`.
    pub fn read_all(
        &mut self,
        mut stack: Stack,
        kinds: impl IntoIterator<Item = u32>,
    ) -> Option<Stack> {
        let age = self.age();
        for kind in kinds {
            stack = self.read_in_place(stack, kind, age)?;
        }
        Some(stack)
    }

    /// Starts on an [`Effect`].
    pub fn watch(&self) {
        self.meter.lowest.set(u32::MAX);
    }

    /// What the tokens read since [`Self::watch`] did, which led from `before` to `after`.
    pub fn effect(&self, before: Stack, after: Stack) -> Effect {
        let untouched = self.meter.lowest.get() - 1;
        let depth = self.height(before.top) - untouched;
        Effect {
            depth,
            fingerprint: self.fingerprint_of_top(before, depth as usize),
            after,
            count: self.height(after.top) - untouched,
        }
    }

    /// The stack after those same tokens, if the top of `stack` is as `effect` found it.
    pub fn repeat(&mut self, effect: &Effect, stack: Stack) -> Option<Stack> {
        let work = u64::from(effect.depth + effect.count);
        self.meter.work.set(self.work() + work);
        if self.fingerprint_of_top(stack, effect.depth as usize) != effect.fingerprint {
            return None;
        }
        let mut top = (0..effect.depth).fold(stack.top, |id, _| self.below(id));
        // A leg is short, so these are few.
        for depth in (0..effect.count).rev() {
            let id = (0..depth).fold(effect.after.top, |id, _| self.below(id));
            top = self.push(top, self.link(id).level);
        }
        Some(Stack {
            top,
            ..effect.after
        })
    }

    /// The kinds that some sentence goes on with.
    pub fn expected(&mut self, stack: Stack) -> Vec<u32> {
        let age = self.age();
        let kinds = (0..self.kinds()).filter(|kind| self.read(stack, *kind).is_some());
        let kinds = kinds.collect();
        self.forget_since(age);
        kinds
    }

    #[inline]
    fn push(&mut self, below: LinkId, level: Level) -> LinkId {
        let under = self.link(below);
        // Doubling would make the memory of a deep stack jump.
        if self.links.len() == self.links.capacity() {
            self.links.reserve_exact(256 + self.links.len() / 16);
        }
        self.links.push(Link {
            level,
            below,
            height: under.height + 1,
            fingerprint: mix(under.fingerprint, level.fingerprint()),
        });
        LinkId(self.links.len() as u32 - 1)
    }

    #[inline]
    fn link(&self, id: LinkId) -> Link {
        self.links[id.0 as usize]
    }

    #[inline]
    pub fn below(&self, id: LinkId) -> LinkId {
        self.link(id).below
    }

    pub fn height(&self, id: LinkId) -> u32 {
        self.link(id).height
    }

    /// Equal for stacks with the same future, and nearly always different for others. The forward
    /// pass checks the repaired tokens in any case.
    pub fn fingerprint(&self, stack: Stack) -> u64 {
        mix(self.link(stack.top).fingerprint, stack.previous.into())
    }

    /// The same for just the top `count` levels.
    pub fn fingerprint_of_top(&self, stack: Stack, count: usize) -> u64 {
        let (mut fingerprint, mut id) = (u64::from(stack.previous), stack.top);
        for _ in 0..count.min(self.height(id) as usize) {
            fingerprint = mix(fingerprint, self.link(id).level.fingerprint());
            id = self.below(id);
        }
        fingerprint
    }
}

#[inline]
fn mix(so_far: u64, more: u64) -> u64 {
    let product = (so_far.rotate_left(23) ^ more ^ 1 << 63).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

/// The levels of a stack, from the top.
#[derive(Clone)]
struct Levels<'a> {
    links: &'a [Link],
    next: LinkId,
    meter: &'a Meter,
}

impl Iterator for Levels<'_> {
    type Item = Level;

    #[inline]
    fn next(&mut self) -> Option<Level> {
        if self.next == LinkId::GROUND {
            return None;
        }
        let (link, Meter { work, lowest }) = (&self.links[self.next.0 as usize], self.meter);
        work.set(work.get() + 1);
        lowest.set(lowest.get().min(link.height));
        self.next = link.below;
        Some(link.level)
    }
}
