//! Fits the contextual form, and mends the network where two readings diverge.
//!
//! | if | then |
//! | --- | --- |
//! | merged lookaheads may have made one of the conflicts | split the rules by that token |
//! | the conflicts are real | inline the rules whose handles pile up, with recursion as loops |
//!
//! An LR(1) grammar has no real conflict, so it needs only the first. That ends, as each round
//! tracks another pair of a rule and a token.

use super::{Fit, Misfit};
use crate::contextual::automaton::Automaton;
use crate::contextual::{self, Dilemma, Divergence, Obstacle};
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::{Grammar, RuleId};
use crate::network::{Network, TooLarge};
use crate::tables::steps::{self, Calls};
use crate::tables::{Machine, leading};

/// Bounds the rounds of splitting. Only a grammar that is made for it needs more than two.
const MAX_SPLITS: usize = 40;

/// How many rounds of inlining one cause gets. A divergence that they cannot undo tends to grow.
const MAX_INLININGS: usize = 2;

/// How many rounds all causes get together.
const MAX_ROUNDS: usize = 24;

/// The most causes that a refusal has. Each takes a search of its own.
const MAX_CAUSES: usize = 3;

/// Tries the contextual form.
pub fn fit(rewriter: &mut Rewriter) -> Result<Fit, Misfit> {
    let mut network = rewriter.network(Form::Contextual)?;
    match mended(rewriter, &mut network, &[]) {
        Ok((attached, automaton)) => Ok(Fit {
            form: Form::Contextual,
            network,
            tags: None,
            machine: Machine::Contextual {
                attached,
                automaton,
            },
        }),
        Err(Stuck::Dilemma(first)) => Err(all_causes(rewriter, network, *first)),
        Err(Stuck::Other(misfit)) => Err(misfit),
    }
}

enum Stuck {
    Dilemma(Box<Dilemma>),
    Other(Misfit),
}

impl From<TooLarge> for Stuck {
    fn from(error: TooLarge) -> Self {
        Self::Other(error.into())
    }
}

/// Looks for other causes, by ignoring the conflicts of the rules that are blamed already.
fn all_causes(rewriter: &mut Rewriter, mut network: Network, first: Dilemma) -> Misfit {
    let rules = |dilemma: &Dilemma| dilemma.sides.each_ref().map(|side| side.rule);
    let mut excused = rules(&first).to_vec();
    let mut dilemmas = vec![first];
    while dilemmas.len() < MAX_CAUSES {
        match mended(rewriter, &mut network, &excused) {
            Err(Stuck::Dilemma(next)) if !rules(&next).iter().any(|it| excused.contains(it)) => {
                excused.extend(rules(&next));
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
) -> Result<(Network, Automaton), Stuck> {
    let (mut tracked, mut splits) = (Vec::new(), 0);
    let (mut cause, mut rounds) = (Cause::default(), 0);
    loop {
        let gaps = &mut rewriter.lowering.gaps;
        if let Some(pushed) = leading::push_down(network, gaps) {
            *network = pushed;
        }
        let attached = steps::advance(&steps::attach(network, Calls::Marked, gaps), gaps)?;
        let mut divergence = match contextual::automaton(&attached, excused, gaps) {
            Ok(automaton) => return Ok((attached, automaton)),
            Err(Obstacle::Divergence(divergence)) => divergence,
            Err(Obstacle::Ambiguous(sentences)) => {
                return Err(Stuck::Other(Misfit::Ambiguous(sentences)));
            }
            Err(Obstacle::TooLarge(error)) => return Err(cause.stuck(error)),
        };
        cause.update(&mut divergence, network, rewriter.lowering.grammar);

        divergence.doubtful.retain(|pair| !tracked.contains(pair));
        let is_doubtful = !divergence.doubtful.is_empty();
        if is_doubtful && splits < MAX_SPLITS {
            splits += 1;
            tracked.append(&mut divergence.doubtful);
            match rewriter.split_by_follow(network, &tracked) {
                Ok(split) => *network = split,
                Err(error) => return Err(cause.stuck(error)),
            }
        } else if cause.inlinings < MAX_INLININGS
            && rounds < MAX_ROUNDS
            && let Some(inlined) = rewriter.inlined(network, &divergence.nested)
        {
            cause.inlinings += 1;
            rounds += 1;
            *network = inlined;
        } else {
            let what = "too long a search for a parser that follows all its readings";
            return Err(cause.stuck(TooLarge::of_search(network, what)));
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
    inlinings: usize,
}

impl Cause {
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
        self.dilemma = self.dilemma.take().or(divergence.dilemma.take());
    }

    /// A dilemma shows that the grammar is not LR(1). Without one, only the `limit` is known.
    fn stuck(self, limit: TooLarge) -> Stuck {
        match self.dilemma {
            Some(dilemma) => Stuck::Dilemma(Box::new(dilemma)),
            None => limit.into(),
        }
    }
}
