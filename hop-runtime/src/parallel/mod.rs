//! One input on several threads. Each pass works on all slices at once, and a short serial join follows it.

mod backward;
mod forward;
pub(crate) mod pool;
mod speculate;
mod stacks;
mod walk;

use alloc::vec::Vec;
use core::ops::Range;

use crate::code::Code;
use crate::driver::Derivation;
use crate::driver::forward::Moves;
use crate::error::Error;
use crate::pieces::Pieces;
use crate::request::{Call, Evaluate, Request, Schedule, Threads};
use crate::tables::{Tables, tag};
use crate::text::Text;
use crate::token::{RawToken, TokenSlice};
use crate::tree::{Rule, Tree};
use crate::values::Site;
use pool::Pool;
pub use stacks::SendStacks;

/// A smaller slice costs more to hand over than to parse.
const MIN_SLICE: usize = 48 << 10;

/// A slice of this size stays in the cache through a pass.
const LARGE_SLICE: usize = 1 << 20;

/// Several slices a thread even out slices of unequal cost.
const SLICES_PER_THREAD: usize = 8;

/// The records of one slice, and later its steps.
#[derive(Default)]
struct Records {
    /// What its own thread recorded, then what the join did.
    buffers: [Vec<u16>; 2],
    /// The parts of the buffers that count, in order.
    parts: Vec<(usize, Range<usize>)>,
}

impl Records {
    fn parts(&self) -> impl Iterator<Item = &[u16]> {
        self.parts.iter().map(|(buffer, range)| &self.buffers[*buffer][range.clone()])
    }
}

/// A sentence in slices: one piece of tokens and one set of steps for each.
struct Sliced {
    tokens: Pieces<RawToken>,
    steps: Vec<Records>,
}

impl Sliced {
    fn joined(self) -> Derivation {
        let parts: Vec<&[u16]> = self.steps.iter().flat_map(Records::parts).collect();
        Derivation { tokens: self.tokens, steps: parts.concat() }
    }
}

impl Threads {
    /// The pool and the number of slices, unless the input is best left on the calling thread.
    fn plan(self, request: &Call) -> Option<(Pool, usize)> {
        let length = request.input.bytes().len();
        let most = length / MIN_SLICE;
        if self.slices.is_none() && (self.count == 1 || most < 2) {
            return None;
        }
        let pool = Pool::new(self.count)?;
        let fitting =
            (pool.threads() > 1).then(|| most.min(pool.threads() * SLICES_PER_THREAD).max(length / LARGE_SLICE));
        self.slices.or(fitting).map(|slices| (pool, slices.max(1)))
    }
}

/// Whether a token can follow another in some sentence, as far as the precedence table tells.
fn may_follow(tables: &Tables, previous: u32, kind: u32) -> bool {
    let moves = Moves::new(tables);
    // Roles and longer contexts depend on more than two tokens.
    if tables.columns.len() > tables.roles.len() || tables.is_deep {
        return true;
    }
    let (_, context) = moves.relation(tables.initial, moves.column(0, previous));
    moves.relation(context, moves.column(previous, kind)).0 != tag::NONE
}

fn derive(request: &mut Call, slices: usize) -> Result<Sliced, Error> {
    let tables = request.forward.tables;
    let (mut lexed, outcome) = match request.own_tokens()? {
        Some(tokens) => {
            let chunks = tokens.chunks(tokens.len() / slices + 1);
            (pool::each(chunks, |chunk| TokenSlice { buffer: chunk.to_vec(), skip: 0 }), Ok(()))
        }
        None => request.lexer.run_slices(request.input, slices, &|previous, kind| may_follow(tables, previous, kind)),
    };
    lexed.retain(|slice| !slice.tokens().is_empty());
    let mut tokens = Pieces::default();
    for TokenSlice { buffer, skip } in lexed {
        tokens.push(buffer, skip as u32, ());
    }
    if let Err(invalid) = outcome {
        return Err(request.syntax_error(&tokens, Some(invalid)));
    }
    tokens.last.items.push(request.end_token());
    let Some(mut steps) = forward::run(request.forward.clone(), &tokens) else {
        return Err(request.syntax_error(&tokens, None));
    };
    if !tables.choices.is_empty() {
        backward::run(tables, &mut steps);
    }
    Ok(Sliced { tokens, steps })
}

impl Schedule for Threads {
    fn derive(self, request: &mut Call) -> Result<Derivation, Error> {
        match self.plan(request) {
            Some((pool, slices)) => pool.run(|| derive(request, slices).map(Sliced::joined)),
            None => request.derive(),
        }
    }

    fn tree<C: Code, R: Rule>(self, Request(mut request, _): Request<C>) -> Result<Tree<R>, Error> {
        let Some((pool, slices)) = self.plan(&request).filter(|_| !request.forward.tables.hoists) else {
            let derivation = self.derive(&mut request)?;
            return request.tree::<C, R>(derivation);
        };
        pool.run(|| {
            let mut sliced = derive(&mut request, slices)?;
            let nodes = walk::nodes::<C>(request.forward.tables, &mut sliced);
            request.check_depth(&sliced.tokens, &nodes)?;
            // Returning memory takes time too.
            pool::each(sliced.steps.into_iter(), drop);
            Ok(Tree::new(request.forward.tables, request.input, sliced.tokens, nodes))
        })
    }
}

impl<S: SendStacks, E: Send> Evaluate<S, E> for Threads {
    fn evaluate<'input, C: Code, T: Text + ?Sized>(
        self,
        request: Request<'input, C>,
        act: impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E> + Sync,
    ) -> Result<S, Error<E>> {
        let Some((pool, slices)) = self.plan(&request.0).filter(|_| !request.0.forward.tables.hoists) else {
            return self.evaluate_in_order(request, act);
        };
        let mut request = request.0;
        pool.run(|| {
            let mut sliced = derive(&mut request, slices).map_err(Error::widen)?;
            if request.limits_depth() {
                let nodes = walk::nodes::<C>(request.forward.tables, &mut sliced);
                request.check_depth(&sliced.tokens, &nodes).map_err(Error::widen)?;
            }
            let text = T::of(request.input, 0..request.input.bytes().len());
            walk::values::<C, T, S, E>(request.forward.tables, text, &sliced, &act)
        })
    }
}
