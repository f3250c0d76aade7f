//! Retraces births, to find a text that leads to a context and what happened on the way.

use super::automaton::{Birth, Conflict, ContextId, Member, Reading};
use super::build::Built;
use super::places::Places;
use crate::collections::index::Id;
use crate::network::shortest::MAX_TEXT;
use crate::network::{NonterminalId, TerminalId};

/// What led up to a move, since the input began or since one handle did.
#[derive(Default)]
pub struct History {
    /// The tokens. It has just the last [`MAX_TEXT`] of a longer text.
    pub text: Vec<TerminalId>,
    /// Where the input began, if it goes back that far.
    pub root: Option<NonterminalId>,
    /// Where the handle began.
    pub caller: Option<ContextId>,
    /// The conflicts that were carried, in order.
    pub conflicts: Vec<Conflict>,
    /// The first token that both the handle and a younger one read.
    pub overlap: Option<Conflict>,
}

/// How far to go back: to the push of the caller at this depth, or with `None` to the root.
type Goal = Option<u16>;

impl Built {
    /// All that led to `birth`.
    pub fn input(&self, birth: Birth, places: &Places) -> History {
        self.retrace(birth, None, places)
    }

    /// The part of it that belongs to the handle at `depth`.
    pub fn handle(&self, birth: Birth, depth: u16, places: &Places) -> History {
        self.retrace(birth, Some(depth), places)
    }

    fn retrace(&self, birth: Birth, goal: Goal, places: &Places) -> History {
        let birth_of = |context| self.automaton.contexts[context].birth;
        let mut history = History::default();
        // The last is a handle inside the one before it.
        let mut pending = vec![(birth, goal)];
        // A caller in which the outermost handle lies under a younger one, with its depth there.
        let mut buried = None;
        while history.text.len() < MAX_TEXT
            && let Some((birth, goal)) = pending.pop()
        {
            let is_outermost = pending.is_empty();
            // Only now is it known with which token its callee began.
            if is_outermost
                && let Some((caller, depth)) = buried.take()
                && let Some(&terminal) = history.text.last()
            {
                // A class keeps one text, which this caller might have dropped its youngest for.
                let others = (0..places.network.terminals.len()).map(TerminalId::new);
                let mut terminals = std::iter::once(terminal).chain(others);
                let overlap = terminals.find_map(|it| self.overlap(caller, it, depth, places));
                history.overlap = overlap.or(history.overlap);
            }
            let deeper = |by: u16| goal.map(|depth| depth + by);
            match birth {
                Birth::Root(root) => history.root = Some(root),
                Birth::Drop { from, pops } => pending.push((birth_of(from), deeper(pops))),
                Birth::Shift {
                    from,
                    terminal,
                    pushes,
                } => {
                    history.text.push(terminal);
                    if pushes && goal == Some(0) {
                        if is_outermost {
                            history.caller.get_or_insert(from);
                        }
                        continue;
                    }
                    let goal = goal.map(|depth| depth - u16::from(pushes));
                    if is_outermost && let Some(depth @ 1..) = goal {
                        let overlap = self.overlap(from, terminal, depth, places);
                        history.overlap = overlap.or(history.overlap);
                    }
                    pending.push((birth_of(from), goal));
                }
                Birth::Call {
                    caller,
                    class,
                    pops,
                } => {
                    let reduction = self.class_births[class];
                    let reduced = self.automaton.classes[class].depth;
                    history.conflicts.extend(reduction.conflict);
                    let goal = deeper(pops);
                    // A shared move knows only one of its callers, and this may be another.
                    if is_outermost && goal == Some(reduced) {
                        history.caller.get_or_insert(caller);
                    }
                    if goal.is_some_and(|depth| depth <= reduced) {
                        pending.push((birth_of(reduction.context), goal));
                    } else {
                        let goal = goal.map(|depth| depth - reduced - 1);
                        if is_outermost && let Some(depth @ 1..) = goal {
                            buried = Some((caller, depth));
                        }
                        pending.push((birth_of(caller), goal));
                        pending.push((birth_of(reduction.context), Some(reduced)));
                    }
                }
            }
        }
        history.text.reverse();
        history.conflicts.reverse();
        history
    }

    /// A member at `depth` and one of the youngest group, if both can read `terminal`.
    fn overlap(
        &self,
        context: ContextId,
        terminal: TerminalId,
        depth: u16,
        places: &Places,
    ) -> Option<Conflict> {
        let reading = |depth| {
            let reads =
                |it: &&Member| it.depth == depth && places[it.place].first.contains(terminal);
            let member = *self.automaton.contexts[context]
                .members
                .iter()
                .find(reads)?;
            let ends = false;
            Some(Reading { member, ends })
        };
        Some(Conflict {
            context,
            terminal,
            readings: [reading(depth)?, reading(0)?],
        })
    }
}
