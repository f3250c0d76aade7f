//! The tables of the contextual form: a row of actions for each context.
//!
//! Written out, most of the table would be repeats. Three things keep it small:
//!
//! - The commonest of reducing and dropping needs no cell: it is done for any token without one.
//!   That delays an error by some reductions, but never past a shift.
//! - A context shares the cells of its prediction, or those that only its youngest group has.
//! - Only what the roots reach is written, and equal rows once.

mod draft;
mod pack;
mod used;

use draft::{Cells, Draft, Drop, SharedId, find};
use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{Action, Choice, Link};
use used::{Used, is_overruled, reductions};

use super::Views;
use super::limit::{Limit, narrow};
use super::ops::Steps;
use super::records::Rows;
use crate::collections::index::{Id, IdVec};
use crate::collections::intern::Interner;
use crate::contextual::automaton::{
    Automaton, ClassId, Context, ContextId, Letter, Move, PredictionId, Reduction, Source, Way,
};
use crate::network::marks::GapId;

/// Writes `width`, `roots`, `cells` and `choices`, for a grammar with so many `kinds` of token.
pub fn write(
    tables: &mut Tables,
    kinds: usize,
    (automaton, views): (&Automaton, &Views),
    steps: &mut Steps,
) -> Result<(), Limit> {
    let used = Used::new(automaton);
    let mut writer = Writer {
        automaton,
        views,
        columns: used.columns(kinds)?,
        is_decided: is_decided(automaton),
        steps,
        rows: Rows::default(),
        shared: Interner::starting_with(Vec::new()),
        of_predictions: automaton.predictions.filled(None),
        drafts: automaton.contexts.filled(None),
    };
    for &id in &used.contexts {
        writer.draft(id)?;
    }
    let (cells, offsets) = pack::pack(&writer.drafts, &writer.shared)?;
    tables.width = narrow(kinds);
    tables.cells = cells.into();
    tables.roots = automaton.roots.iter().map(|root| offsets[*root]).collect();
    tables.choices = writer.rows.choices.into();
    Ok(())
}

/// Whether the ways of every move agree on their marks, so that no backward pass is needed.
fn is_decided(automaton: &Automaton) -> bool {
    let agree = |ways: &[Way]| ways.iter().all(|way| way.gap == ways[0].gap);
    let all_agree = |moves: &Vec<Move>| moves.iter().all(|it| agree(&it.ways));
    let mut contexts = automaton.contexts.iter();
    automaton.predictions.iter().all(all_agree)
        && contexts.all(|it| all_agree(&it.moves) && reductions(it).all(|it| agree(&it.ways)))
}

struct Writer<'a, 's> {
    automaton: &'a Automaton,
    views: &'a Views,
    columns: IdVec<ClassId, Option<u16>>,
    is_decided: bool,
    steps: &'a mut Steps<'s>,
    rows: Rows,
    shared: Interner<SharedId, Cells>,
    of_predictions: IdVec<PredictionId, Option<SharedId>>,
    drafts: IdVec<ContextId, Option<Draft>>,
}

impl Writer<'_, '_> {
    /// Makes the row of `id`, and before it that of its rest. Those are at most 255 in a chain.
    fn draft(&mut self, id: ContextId) -> Result<(), Limit> {
        if self.drafts[id].is_some() {
            return Ok(());
        }
        let context = &self.automaton.contexts[id];
        let mut draft = Draft {
            otherwise: Action::Fail,
            shared: self.of_prediction(context.prediction)?,
            view: self.views.get(&id).copied().unwrap_or(0),
            cells: Vec::new(),
        };
        self.add_moves(&mut draft, context)?;
        for carry in &context.carries {
            let action = self.reduce(carry)?;
            draft.add_all(carry.terminals.list(), action);
        }

        let reduction = context.reduction.as_ref();
        let reduction = reduction.filter(|it| !it.terminals.is_empty());
        let rest = context.rest.as_ref().filter(|it| !it.terminals.is_empty());
        let reduces = reduction.map_or(0, |it| it.terminals.len());
        let mostly_drops = rest.is_some_and(|it| it.terminals.len() >= reduces);
        if let Some(reduction) = reduction {
            draft.otherwise = self.reduce(reduction)?;
            if mostly_drops {
                draft.add_all(reduction.terminals.list(), draft.otherwise);
            }
        }
        if let Some(rest) = rest {
            self.draft(rest.context)?;
            let next = self.drafts[rest.context]
                .as_ref()
                .expect("it was just made");
            let drop = Drop {
                pops: pops(rest.pops),
                to: rest.context,
                next,
                shared: &self.shared[next.shared],
            };
            draft.add_drops(&drop, rest.terminals.list(), mostly_drops);
        }
        draft.cells.sort_by_key(|(column, _)| *column);
        self.drafts[id] = Some(draft);
        Ok(())
    }

    /// Adds the context's own moves, and shares those of its youngest group if they are many.
    fn add_moves(&mut self, draft: &mut Draft, context: &Context) -> Result<(), Limit> {
        let older = context.members.partition_point(|it| it.depth > 0);
        let is_older =
            |way: &Way| matches!(way.source, Source::Rank(rank) if (rank as usize) < older);
        let mut of_youngest = Vec::new();
        for it in &context.moves {
            if is_overruled(context, it) {
                continue;
            }
            let Some(cell) = self.cell(it)? else {
                continue;
            };
            if find(&self.shared[draft.shared], cell.0) == Some(cell.1) {
                continue;
            }
            // The oldest member's way comes first.
            if older > 0 && matches!(it.letter, Letter::Terminal(_)) && !is_older(&it.ways[0]) {
                of_youngest.push(cell);
            } else {
                draft.cells.push(cell);
            }
        }

        let predicted = &self.shared[draft.shared];
        if of_youngest.len() <= predicted.len().max(1) {
            draft.cells.append(&mut of_youngest);
            return Ok(());
        }
        of_youngest.extend_from_slice(predicted);
        // The sort keeps the context's own cell ahead of the prediction's.
        of_youngest.sort_by_key(|(column, _)| *column);
        of_youngest.dedup_by_key(|(column, _)| *column);
        draft.shared = self.shared.intern(of_youngest);
        Ok(())
    }

    fn of_prediction(&mut self, id: Option<PredictionId>) -> Result<SharedId, Limit> {
        let Some(id) = id else {
            return Ok(SharedId(0));
        };
        if let Some(known) = self.of_predictions[id] {
            return Ok(known);
        }
        let mut cells = Vec::new();
        for it in &self.automaton.predictions[id] {
            cells.extend(self.cell(it)?);
        }
        cells.sort_by_key(|(column, _)| *column);
        let shared = self.shared.intern(cells);
        self.of_predictions[id] = Some(shared);
        Ok(shared)
    }

    /// The cell of a move, unless it reads a class that is not used.
    fn cell(&mut self, it: &Move) -> Result<Option<(u16, Action<ContextId>)>, Limit> {
        let column = match it.letter {
            Letter::Terminal(terminal) => Some(narrow(terminal.index())),
            Letter::Class(class) => self.columns[class],
        };
        let Some(column) = column else {
            return Ok(None);
        };
        let (record, next, pops) = (self.record(&it.ways)?, it.to, pops(it.pops));
        Ok(Some(if it.pushes {
            (column, Action::Push { record, next })
        } else {
            (column, Action::Shift { pops, record, next })
        }))
    }

    fn reduce(&mut self, reduction: &Reduction) -> Result<Action<ContextId>, Limit> {
        let class = self.columns[reduction.class].expect("a reduction uses its class");
        let record = self.record(&reduction.ways)?;
        Ok(match pops(self.automaton.classes[reduction.class].depth) {
            0 => Action::Reduce {
                pops: 0,
                record,
                class,
            },
            depth => Action::Peek {
                depth,
                record,
                class,
            },
        })
    }

    /// The record of a move or a reduction. It is 0 if the passes after have no need of it.
    fn record(&mut self, ways: &[Way]) -> Result<u16, Limit> {
        if self.is_decided {
            return self.steps.number(ways[0].gap);
        }
        let is_idle =
            |(rank, way): (u32, &Way)| way.gap == GapId::EMPTY && way.source == Source::Rank(rank);
        if (0..).zip(ways).all(is_idle) {
            return Ok(0);
        }
        let rank = |rank: u32| Limit::ROWS.index(rank as usize);
        let mut row = Vec::with_capacity(ways.len());
        for way in ways {
            let (previous, link) = match way.source {
                Source::Start => (0, Link::Begin),
                Source::Rank(previous) => (rank(previous)?, Link::Plain),
                Source::Call { caller, callee } => {
                    let caller = rank(caller)?;
                    (rank(callee)?, Link::Call { caller })
                }
            };
            row.push(Choice {
                step: self.steps.number(way.gap)?,
                previous,
                link,
            });
        }
        self.rows.record(row)
    }
}

fn pops(count: u16) -> u8 {
    u8::try_from(count).expect("the construction stops at a greater depth")
}
