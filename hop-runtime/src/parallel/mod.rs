//! One input on several threads. Each pass works on all slices at once, and a short serial *join*
//! follows it on the calling thread. A *slice* is one task's part of a section of the input.
//!
//! | pass | what a slice does not know | taught in |
//! | --- | --- | --- |
//! | lexer | where a token starts, and in which mode | `lexer::slices` |
//! | forward | the handles under its own | [`speculate`], [`contextual`] |
//! | backward | the rank at its end | [`backward`] |
//! | walk | the frames and values before it | [`walk`] |
//!
//! The result is that of one thread. Of several errors and panics, the one that one thread would
//! meet first counts, and the others are dropped.

mod actions;
mod backward;
mod contextual;
mod forward;
mod nodes;
mod plan;
pub(crate) mod profile;
mod records;
mod sentence;
mod speculate;
mod stacks;
mod stretch;
mod walk;

use crate::code::Code;
use crate::error::Error;
use crate::request::{Call, Evaluate, Request, Schedule, Threads};
use crate::team::{Team, panics};
use crate::text::Text;
use crate::tree::build::Nodes;
use crate::tree::{Rule, Tree};
use crate::values::{self, Site, Source, Stacks};
use plan::Plan;
use sentence::Sentence;
pub use stacks::SendStacks;

impl Schedule for Threads {
    fn tree<C: Code, R: Rule>(self, Request(mut call, _): Request<C>) -> Result<Tree<R>, Error> {
        let Some(plan) = Plan::new(self, call.length()) else {
            return call.tree::<C, R>();
        };
        let mut sentence = Sentence::derive(&mut call, &plan)?;
        let nodes = checked_nodes::<C>(&call, &mut sentence, &plan.team)?;
        // Returning memory takes time too.
        plan.team.each(sentence.steps.into_iter(), drop);
        Ok(Tree::new(call.tables, call.input, sentence.tokens, nodes))
    }

    fn evaluate_in_order<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
        self,
        Request(call, _): &mut Request<'input, C>,
        stacks: &mut S,
        act: impl FnMut(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>,
    ) -> Result<(), Error<E>> {
        let Some(plan) = Plan::new(self, call.length()) else {
            return call.evaluate::<C, T, S, E>(stacks, act);
        };
        let sentence = derive_shallow::<C>(call, &plan).map_err(Error::widen)?;
        // The actions need no helpers.
        drop(plan);
        let source = Source::new(call.text(), &sentence.tokens, &sentence.tokens.last);
        values::evaluate::<C, T, S, E>(call.tables, source, &sentence.all_steps(), stacks, act)
    }
}

impl<S: SendStacks, E: Send> Evaluate<S, E> for Threads {
    fn evaluate<'input, C: Code, T: Text + ?Sized>(
        self,
        request: &mut Request<'input, C>,
        stacks: &mut S,
        act: impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E> + Sync,
    ) -> Result<(), Error<E>> {
        // Slices run actions that come after a failed one, so they must be able to survive them.
        let can_fail = size_of::<Result<(), E>>() != 0;
        if request.0.tables.hoists || can_fail && !panics::CAN_CATCH {
            return self.evaluate_in_order(request, stacks, act);
        }
        let Some(plan) = Plan::new(self, request.0.length()) else {
            return request.0.evaluate::<C, T, S, E>(stacks, act);
        };
        let call = &mut request.0;
        let sentence = derive_shallow::<C>(call, &plan).map_err(Error::widen)?;
        actions::run::<C, T, S, E>(call.tables, call.text(), &sentence, &plan, stacks, &act)
    }
}

/// The nodes of a sentence, if they are not too deep.
fn checked_nodes<C: Code>(
    call: &Call,
    sentence: &mut Sentence,
    team: &Team,
) -> Result<Nodes, Error> {
    // Hoists can reach across slices, so with any the walk is serial.
    if C::MAY_HOIST && call.tables.hoists {
        let steps = sentence.all_steps();
        return call.nodes::<C>(&mut sentence.tokens, &steps);
    }
    let nodes = nodes::build::<C>(call.tables, sentence, team);
    call.max_depth
        .check_nodes(call.tables, call.input, &sentence.tokens, &nodes)?;
    Ok(nodes)
}

/// A sentence for actions: none may run on one that is too deep.
fn derive_shallow<C: Code>(call: &mut Call, plan: &Plan) -> Result<Sentence, Error> {
    let mut sentence = Sentence::derive(call, plan)?;
    let tokens = sentence.tokens.len() as usize;
    if call.max_depth.is_within_reach(call.tables, tokens) {
        checked_nodes::<C>(call, &mut sentence, &plan.team)?;
    }
    Ok(sentence)
}
