//! One input on several threads. Each pass works on all slices at once, and a short serial join
//! follows it.

mod backward;
mod forward;
pub(crate) mod pool;
mod speculate;
mod stacks;
mod walk;

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::code::Code;
use crate::driver::forward::Moves;
use crate::error::Error;
use crate::pieces::{Piece, Pieces};
use crate::request::{Call, Evaluate, Request, Schedule, Threads};
use crate::tables::{Tables, tag};
use crate::text::Text;
use crate::token::{RawToken, TokenSlice};
use crate::tree::build::Nodes;
use crate::tree::{Rule, Tree};
use crate::values::{self, Site, Source, Stacks};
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
    buffers: [Buffer<'static, u16>; 2],
    /// The parts of the buffers that count, in order.
    parts: Vec<(usize, Range<usize>)>,
}

impl Records {
    fn parts(&self) -> impl Iterator<Item = &[u16]> {
        self.parts
            .iter()
            .map(|(buffer, range)| &self.buffers[*buffer][range.clone()])
    }
}

/// A sentence in slices: one piece of tokens and one set of steps for each.
struct Sliced {
    tokens: Pieces<RawToken>,
    steps: Vec<Records>,
}

impl Sliced {
    fn joined_steps(&self) -> Vec<u16> {
        Vec::from_iter(self.steps.iter().flat_map(Records::parts)).concat()
    }

    /// The nodes, if they are not too deep. Hoists can reach across slices, so with any the walk is
    /// serial.
    fn nodes<C: Code>(&mut self, request: &Call) -> Result<Nodes, Error> {
        if C::MAY_HOIST && request.tables.hoists {
            let steps = self.joined_steps();
            return request.nodes::<C>(&mut self.tokens, &steps);
        }
        let nodes = walk::nodes::<C>(request.tables, self);
        request.check_depth(&self.tokens, &nodes).map(|()| nodes)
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
        let fitting = (pool.threads() > 1).then(|| {
            most.min(pool.threads() * SLICES_PER_THREAD)
                .max(length / LARGE_SLICE)
        });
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
    let tables = request.tables;
    let (mut lexed, outcome) = match request.own_tokens()? {
        Some(tokens) => {
            let chunks = tokens.chunks(tokens.len() / slices + 1);
            (
                pool::each(chunks, |chunk| TokenSlice {
                    buffer: chunk.to_vec(),
                    skip: 0,
                }),
                Ok(()),
            )
        }
        None => request
            .lexer
            .run_slices(request.input, slices, &|previous, kind| {
                may_follow(tables, previous, kind)
            }),
    };
    lexed.retain(|slice| !slice.tokens().is_empty());
    let mut tokens = Pieces::default();
    for TokenSlice { buffer, skip } in lexed {
        tokens.push(buffer, skip as u32, ());
    }
    let error = |tokens: &Pieces<_>, invalid| {
        request.syntax_error(&mut tokens.iter().flat_map(Piece::as_slice), invalid)
    };
    outcome.map_err(|invalid| error(&tokens, Some(invalid)))?;
    tokens.last.items.push(request.end_token());
    let mut steps = forward::run(request, &tokens).ok_or_else(|| error(&tokens, None))?;
    if !tables.choices.is_empty() {
        backward::run(tables, &mut steps);
    }
    Ok(Sliced { tokens, steps })
}

/// As [`derive`], for actions: none may run on a sentence that is too deep.
fn derive_shallow<C: Code>(request: &mut Call, slices: usize) -> Result<Sliced, Error> {
    let mut sliced = derive(request, slices)?;
    if request.may_be_too_deep(sliced.tokens.len() as usize) {
        sliced.nodes::<C>(request)?;
    }
    Ok(sliced)
}

impl Schedule for Threads {
    fn tree<C: Code, R: Rule>(self, Request(mut request, _): Request<C>) -> Result<Tree<R>, Error> {
        let Some((pool, slices)) = self.plan(&request) else {
            return request.tree::<C, R>();
        };
        pool.run(|| {
            let mut sliced = derive(&mut request, slices)?;
            let nodes = sliced.nodes::<C>(&request)?;
            // Returning memory takes time too.
            pool::each(sliced.steps.into_iter(), drop);
            Ok(Tree::new(
                request.tables,
                request.input,
                sliced.tokens,
                nodes,
            ))
        })
    }

    fn evaluate_in_order<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
        self,
        Request(request, _): &mut Request<'input, C>,
        stacks: &mut S,
        act: impl FnMut(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>,
    ) -> Result<(), Error<E>> {
        let Some((pool, slices)) = self.plan(request) else {
            return request.evaluate::<C, T, S, E>(stacks, act);
        };
        let sliced = pool
            .run(|| derive_shallow::<C>(request, slices))
            .map_err(Error::widen)?;
        let source = Source::new(request.text(), &sliced.tokens, &sliced.tokens.last);
        values::evaluate::<C, T, S, E>(request.tables, source, &sliced.joined_steps(), stacks, act)
    }
}

impl<S: SendStacks, E: Send> Evaluate<S, E> for Threads {
    fn evaluate<'input, C: Code, T: Text + ?Sized>(
        self,
        request: &mut Request<'input, C>,
        stacks: &mut S,
        act: impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E> + Sync,
    ) -> Result<(), Error<E>> {
        let Some((pool, slices)) = self.plan(&request.0).filter(|_| !request.0.tables.hoists)
        else {
            return self.evaluate_in_order(request, stacks, act);
        };
        let request = &mut request.0;
        pool.run(|| {
            let sliced = derive_shallow::<C>(request, slices).map_err(Error::widen)?;
            walk::values::<C, T, S, E>(request.tables, request.text(), &sliced, stacks, &act)
        })
    }
}
