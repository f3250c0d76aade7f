//! Fits the contextual form, and mends the network where two readings diverge.
//!
//! | if | then |
//! | --- | --- |
//! | merged lookaheads may have made one of the conflicts | split the rules by that token |
//! | the conflicts are real | inline the rules whose handles pile up, with recursion as loops |
//!
//! An LR(1) grammar has no real conflict, so it needs only the first. That ends, as each round
//! tracks another pair of a rule and a token. Inlining need not end, and so has a budget of work.

use super::{Fit, Misfit};
use crate::contextual::automaton::Automaton;
use crate::contextual::{self, Dilemma, Divergence, MAX_WORK, Obstacle};
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::{Grammar, RuleId};
use crate::network::{Network, TooLarge};
use crate::tables::steps::{self, Calls};
use crate::tables::{Machine, leading};

/// Bounds the rounds of splitting. Only a grammar that is made for it needs more than two.
const MAX_SPLITS: usize = 40;

/// A real cause gets this many rounds at any price. What they cannot undo tends to grow.
const SURE_ROUNDS: usize = 2;

/// It gets more while its constructions have taken less work than this.
const CHEAP_WORK: usize = 50_000;

/// Once a real cause has shown, a construction may take this many times the work of that one, or
/// else [`MENDED_WORK`]. A failed one has seen all the shallow contexts, which are most.
const MENDED_GROWTH: usize = 2;
const MENDED_WORK: usize = 300_000;

/// How many rounds all real causes get together.
const MAX_ROUNDS: usize = 32;

/// The most causes that a refusal has. Each takes a search of its own.
const MAX_CAUSES: usize = 3;

/// No further cause is looked for once those that are known have taken this much work.
const SEARCH_WORK: usize = 150_000;

/// What a round costs for each edge of the network, besides the work of its construction.
const WORK_PER_EDGE: usize = 20;

const LONG_SEARCH: &str = "too long a search for a parser that follows all its readings";

/// Tries the contextual form.
pub fn fit(rewriter: &mut Rewriter) -> Result<Fit, Misfit> {
    let mut network = rewriter.network(Form::Contextual)?;
    match mended(rewriter, &mut network, &[], &mut { usize::MAX }) {
        Ok((attached, automaton)) => Ok(Fit {
            form: Form::Contextual,
            network,
            tags: None,
            machine: Machine::Contextual {
                attached,
                automaton,
            },
        }),
        Err(Stuck::Dilemma(first, cause)) => Err(all_causes(rewriter, network, *first, *cause)),
        Err(Stuck::Other(misfit)) => Err(misfit),
    }
}

/// Tries the contextual form only for its verdict, and takes the work from `budget`. Conflicts of
/// the rules `excused` are ignored. A budget that runs out is reported as a limit.
pub fn within(
    rewriter: &mut Rewriter,
    excused: &[RuleId],
    budget: &mut usize,
) -> Result<(), Misfit> {
    let mut network = rewriter.network(Form::Contextual)?;
    match mended(rewriter, &mut network, excused, budget) {
        Ok(_) => Ok(()),
        Err(Stuck::Dilemma(..)) if *budget == 0 => {
            Err(TooLarge::of_search(&network, LONG_SEARCH).into())
        }
        Err(Stuck::Dilemma(first, _)) => Err(Failure::Dilemmas(vec![*first]).into()),
        Err(Stuck::Other(misfit)) => Err(misfit),
    }
}

enum Stuck {
    Dilemma(Box<Dilemma>, Box<Cause>),
    Other(Misfit),
}

impl From<TooLarge> for Stuck {
    fn from(error: TooLarge) -> Self {
        Self::Other(error.into())
    }
}

/// Looks for other causes, by ignoring the conflicts of the rules that are blamed already.
fn all_causes(
    rewriter: &mut Rewriter,
    mut network: Network,
    first: Dilemma,
    cause: Cause,
) -> Misfit {
    let (mut excused, mut work) = (cause.rules, cause.work);
    let mut dilemmas = vec![first];
    while dilemmas.len() < MAX_CAUSES && work < SEARCH_WORK {
        match mended(rewriter, &mut network, &excused, &mut { usize::MAX }) {
            Err(Stuck::Dilemma(next, mut cause))
                if !next.sides.iter().any(|it| excused.contains(&it.rule)) =>
            {
                excused.append(&mut cause.rules);
                work += cause.work;
                dilemmas.push(*next);
            }
            Err(Stuck::Other(ambiguous @ Misfit::Ambiguous(_))) => return ambiguous,
            _ => break,
        }
    }
    Failure::Dilemmas(dilemmas).into()
}

/// Rewrites `network` until it has an automaton. Also returns it with its marks attached.
fn mended(
    rewriter: &mut Rewriter,
    network: &mut Network,
    excused: &[RuleId],
    budget: &mut usize,
) -> Result<(Network, Automaton), Stuck> {
    let (mut tracked, mut splits) = (Vec::new(), 0);
    let (mut cause, mut rounds) = (Cause::default(), 0);
    // A search for further causes can do no more than improve a refusal.
    let mut max_work = if excused.is_empty() {
        MAX_WORK
    } else {
        SEARCH_WORK
    };
    loop {
        *budget = budget.saturating_sub(WORK_PER_EDGE * network.size());
        if *budget == 0 {
            return Err(cause.stuck(TooLarge::of_search(network, LONG_SEARCH)));
        }
        let gaps = &mut rewriter.lowering.gaps;
        if let Some(pushed) = leading::push_down(network, gaps) {
            *network = pushed;
        }
        let attached = steps::advance(&steps::attach(network, Calls::Marked, gaps), gaps)?;
        let (outcome, work) =
            contextual::automaton(&attached, excused, max_work.min(*budget), gaps);
        *budget = budget.saturating_sub(work);
        let mut divergence = match outcome {
            Ok(automaton) => return Ok((attached, automaton)),
            Err(Obstacle::Divergence(divergence)) => divergence,
            Err(Obstacle::Ambiguous(sentences)) => {
                return Err(Stuck::Other(Misfit::Ambiguous(sentences)));
            }
            Err(Obstacle::TooLarge(error)) => return Err(cause.stuck(error)),
        };
        cause.update(&mut divergence, network, rewriter.lowering.grammar);

        if divergence.is_real && max_work == MAX_WORK {
            max_work = (MENDED_GROWTH * divergence.work).clamp(MENDED_WORK, MAX_WORK);
        }
        divergence.doubtful.retain(|pair| !tracked.contains(pair));
        let may_go_on = rounds < MAX_ROUNDS && cause.deserves_a_round();
        let may_split = !divergence.doubtful.is_empty() && splits < MAX_SPLITS;
        // Splitting is what LR(1) grammars need, so no budget of work applies to it.
        let must_split = may_split && !divergence.is_real;
        if !must_split {
            cause.rounds += 1;
            rounds += 1;
        }
        if !must_split
            && may_go_on
            && let Some(inlined) = rewriter.inlined(network, &divergence.nested, &divergence.rivals)
        {
            *network = inlined;
        } else if must_split || may_split && may_go_on {
            splits += 1;
            tracked.append(&mut divergence.doubtful);
            match rewriter.split_by_follow(network, &tracked) {
                Ok(split) => *network = split,
                Err(error) => return Err(cause.stuck(error)),
            }
        } else {
            return Err(cause.stuck(TooLarge::of_search(network, LONG_SEARCH)));
        }
    }
}

/// The divergence that is being mended.
#[derive(Default)]
struct Cause {
    /// The user's rules that take part.
    rules: Vec<RuleId>,
    /// Its first. After inlining, a dilemma would tell of nestings that the user never wrote.
    dilemma: Option<Dilemma>,
    /// How many rounds it has had as a real one.
    rounds: usize,
    /// The sum of [`Divergence::work`].
    work: usize,
}

impl Cause {
    fn deserves_a_round(&self) -> bool {
        self.rounds < SURE_ROUNDS || self.work < CHEAP_WORK
    }

    /// Takes `divergence` for a new cause if it has no rule in common with this one, which must
    /// then have been mended.
    fn update(&mut self, divergence: &mut Divergence, network: &Network, grammar: &Grammar) {
        let nested = divergence.nested.iter();
        let mut rules = Vec::from_iter(nested.map(|id| network.rules[*id].origin));
        for side in divergence.dilemma.iter().flat_map(|it| &it.sides) {
            // An inlined rule shows only in the places of its elements.
            let has_site = |id: &RuleId| {
                let mut alternatives = grammar.rules[*id].alternatives.iter();
                alternatives.any(|it| it.span.contains(side.site))
            };
            rules.push(side.rule);
            rules.extend(grammar.rules.ids().find(has_site));
        }
        if !rules.iter().any(|rule| self.rules.contains(rule)) {
            *self = Self::default();
        }
        self.rules.append(&mut rules);
        self.work += divergence.work;
        self.dilemma = self.dilemma.take().or(divergence.dilemma.take());
    }

    /// A dilemma shows that the grammar is not LR(1). Without one, only the `limit` is known.
    fn stuck(mut self, limit: TooLarge) -> Stuck {
        match self.dilemma.take() {
            Some(dilemma) => Stuck::Dilemma(Box::new(dilemma), Box::new(self)),
            None => limit.into(),
        }
    }
}
