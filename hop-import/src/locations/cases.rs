//! Where lalrpop puts the two ends of an inlined symbol that matched nothing.
//!
//! It starts at the end of the symbol before it, and ends at the start of the one after it. If one
//! of those is lacking the other serves for both, and with neither the production's own ends do.
//! Only those neighbours count that are still there in its turn: the ones with something on the
//! stack, and the ones that are inlined later.

use std::collections::{BTreeMap, BTreeSet};

use super::instances::{Instances, Part};
use super::shapes::{Shape, Shapes};
use crate::grammar::Side;

/// How many neighbours one end may depend on, and how many cases they may make.
const MAX_NEIGHBOURS: usize = 16;
const MAX_CASES: usize = 2000;

/// The shapes of some parts of a production, by their places.
pub type Assumed = BTreeMap<usize, Shape>;

/// The sides that the start and the end of an empty production may be on.
#[derive(Clone, Default)]
pub struct Ends {
    pub start: BTreeSet<Side>,
    pub end: BTreeSet<Side>,
}

#[derive(Clone, Copy)]
pub enum End {
    Start,
    End,
}

/// One production.
pub struct Sequence<'a> {
    pub instances: &'a Instances,
    pub shapes: &'a Shapes,
    pub parts: &'a [Part],
    pub own_ends: &'a Ends,
}

/// Where an end lies, or the place of a part whose shape that depends on.
type Found<T> = Result<T, usize>;

impl Sequence<'_> {
    /// The side of one `end` of the part at `place` when that is gone, in every case. Past a limit,
    /// both sides come with nothing to tell them apart.
    pub fn cases(&self, place: usize, end: End) -> Vec<(Assumed, Side)> {
        let mut cases = Vec::new();
        let mut pending = vec![Assumed::from([(place, Shape::Gone)])];
        while let Some(assumed) = pending.pop() {
            if assumed.len() > MAX_NEIGHBOURS || cases.len() > MAX_CASES {
                return [Side::Previous, Side::Next]
                    .map(|it| (Assumed::new(), it))
                    .into();
            }
            match self.sides(&assumed, place, end) {
                Ok(sides) => cases.extend(sides.into_iter().map(|side| (assumed.clone(), side))),
                Err(unknown) => {
                    for &shape in &self.shapes[self.parts[unknown].instance] {
                        let mut more = assumed.clone();
                        more.insert(unknown, shape);
                        pending.push(more);
                    }
                }
            }
        }
        cases
    }

    fn sides(&self, assumed: &Assumed, place: usize, end: End) -> Found<BTreeSet<Side>> {
        let side = match (*assumed.get(&place).ok_or(place)?, end) {
            (Shape::Gone, _) => return self.sides_of_gone(assumed, place, end),
            (Shape::EndsInToken, End::End) => Side::Previous,
            // An empty rule lies at the start of the next token.
            _ => Side::Next,
        };
        Ok(BTreeSet::from([side]))
    }

    fn sides_of_gone(&self, assumed: &Assumed, place: usize, end: End) -> Found<BTreeSet<Side>> {
        let (order, own) = match end {
            End::Start => ([End::End, End::Start], &self.own_ends.start),
            End::End => ([End::Start, End::End], &self.own_ends.end),
        };
        for facing in order {
            if let Some(neighbour) = self.neighbour(assumed, place, facing)? {
                return self.sides(assumed, neighbour, facing);
            }
        }
        Ok(own.clone())
    }

    /// The nearest part that is there in the turn of `place`, and faces it with this end.
    fn neighbour(&self, assumed: &Assumed, place: usize, facing: End) -> Found<Option<usize>> {
        let turn = |place: usize| self.instances[self.parts[place].instance].turn;
        let step = |&place: &usize| match facing {
            End::End => place.checked_sub(1),
            End::Start => Some(place + 1).filter(|&next| next < self.parts.len()),
        };
        for other in std::iter::successors(step(&place), step) {
            if turn(other) > turn(place) || *assumed.get(&other).ok_or(other)? != Shape::Gone {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }
}
