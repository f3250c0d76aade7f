//! The sink that runs actions on a repaired sentence. The [`Ledger`] says which.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::ledger::{Ledger, Touches};
use super::{Act, Site, Source, Stacks};
use crate::code::Code;
use crate::error::Error;
use crate::tables::layout::{Effect, Output, Purpose, TokenBits};
use crate::tables::{Lists, Numbers, Tables};
use crate::text::Text;
use crate::token::RawToken;
use crate::walk::{self, Sink, Start, Subject};

/// What the evaluator needs beside the [`Tables`] when it recovers.
#[derive(Clone, Debug, Default)]
pub struct RecoveryTables {
    /// As `value_ops`, with a catch after each node of a rule with `%error`. Empty if there is no
    /// such rule.
    pub ops: Numbers,
    /// An [`Effect`] for each action, and after those for each catch.
    pub effects: Lists,
    /// The kinds of token whose text a repair cannot know, in order.
    pub named_kinds: Numbers,
}

impl RecoveryTables {
    /// The places of the missing tokens of those kinds.
    fn missing_named(&self, sentence: &Sentence) -> Vec<u32> {
        let is_named = |place: &u32| {
            let kind = TokenBits(sentence.tokens[*place as usize].label).kind();
            self.named_kinds.binary_search(&(kind as u16)).is_ok()
        };
        sentence.missing.iter().copied().filter(is_named).collect()
    }

    /// The number of the first catch, or one that no action has.
    fn first_catch(&self) -> u16 {
        let is_catch = |it: &u16| Effect::decode(self.effects.get(*it)).purpose == Purpose::Catch;
        let last_first = (0..self.effects.ends.len() as u16).rev();
        last_first.take_while(is_catch).last().unwrap_or(u16::MAX)
    }

    /// What a walk reads of `tables`, with the catches.
    fn with_catches(&self, tables: &Tables) -> Option<Tables> {
        (!self.ops.is_empty()).then(|| Tables {
            value_ops: self.ops.clone(),
            variants: tables.variants.clone(),
            hoists: tables.hoists,
            ..Tables::default()
        })
    }
}

/// A sentence that repairs may have made.
pub(crate) struct Sentence<'a> {
    pub tokens: &'a [RawToken],
    /// See [`Source::numbered`].
    pub numbered: Option<&'a [RawToken]>,
    pub steps: &'a [u16],
    /// The places of the tokens that repairs added, in order.
    pub missing: &'a [u32],
    /// `None` if the input needed no repair.
    pub touches: Option<Touches<'a>>,
}

struct Recovering<'a, 'input, T: ?Sized, S, F, E> {
    source: Source<'a, 'input, T>,
    stacks: &'a mut S,
    act: F,
    ledger: Ledger<'a>,
    first_catch: u16,
    /// What each failed action returned, and the bytes that it matched.
    failures: Vec<(E, Range<usize>)>,
}

impl<T: Text + ?Sized, S: Stacks, F, E> Recovering<'_, '_, T, S, F, E> {
    #[cold]
    fn fail(&mut self, action: u16, subject: Subject, error: E) {
        let span = self.source.span(subject.first_token, subject.end_token);
        self.failures.push((error, span));
        self.ledger.fail(action, self.stacks);
    }
}

impl<'input, T: Text + ?Sized, S: Stacks, F: Act<'input, T, S, E>, E> Sink
    for Recovering<'_, 'input, T, S, F, E>
{
    type Stop = Infallible;
    const OUTPUT: Output = Output::Values;

    fn cut(&mut self) {
        unreachable!("recovering actions run in no slice")
    }

    /// Frames keep this count, so it serves for the faults.
    #[inline(always)]
    fn nodes(&self) -> u32 {
        self.ledger.faults
    }

    #[inline(always)]
    fn close_value(&mut self, start: Start) {
        self.ledger.earlier_faults = start.nodes;
    }

    #[inline(always)]
    fn height(&self, stack: u16) -> u32 {
        self.stacks.height(stack.into()) as u32 + self.ledger.absent_count(stack)
    }

    #[inline(always)]
    fn act(&mut self, action: u16, subject: Subject) -> Result<(), Infallible> {
        let admitted = if self.ledger.is_idle() {
            (action < self.first_catch).then_some(subject)
        } else {
            self.ledger.admit(action, subject, self.stacks)
        };
        if let Some(subject) = admitted {
            let source = &self.source;
            if let Err(error) = (self.act)(self.stacks, action, Site { source, subject }) {
                self.fail(action, subject, error);
            }
        }
        Ok(())
    }
}

/// Runs the actions of the intact nodes and the catches of the others, in order. Returns whether
/// the start rule's value is left on its stack, and the errors of the actions that failed.
///
/// `C` may specialise the steps only if the grammar has no catch.
pub(crate) fn evaluate<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
    (tables, recovery): (&Tables, &RecoveryTables),
    text: &'input T,
    sentence: Sentence,
    stacks: &mut S,
    act: impl Act<'input, T, S, E>,
) -> (bool, Vec<Error<E>>) {
    let missing = recovery.missing_named(&sentence);
    let mut source = Source::whole(text, sentence.tokens);
    source.numbered = sentence.numbered;
    let mut sink = Recovering {
        source,
        stacks,
        act,
        ledger: Ledger::new(&recovery.effects, &missing, sentence.touches),
        first_catch: recovery.first_catch(),
        failures: Vec::new(),
    };
    let catching = recovery.with_catches(tables);
    let tables = catching.as_ref().unwrap_or(tables);
    if !tables.value_ops.is_empty() {
        let Ok(()) = walk::whole::<C, _>(tables, sentence.steps, &mut sink);
    }
    let errors = Error::of_actions(text.input(), sink.failures);
    (sink.ledger.has_value(), errors)
}
