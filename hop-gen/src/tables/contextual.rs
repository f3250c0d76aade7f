//! The tables of the contextual form: a row of actions for each context.
//!
//! Written out, most of the table would be repeats. Three things keep it small:
//!
//! - The commonest of reducing and dropping needs no cell: it is done for any token without one.
//!   That delays an error by some reductions, but never past a shift.
//! - A context shares the cells of its prediction, or those that only its youngest group has.
//! - Only what the roots reach is written, and equal rows once.

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{Action, Choice, Link, Row};
use rustc_hash::FxHashMap;

use super::limit::{Limit, narrow};
use super::ops::Steps;
use super::records::Rows;
use super::space::Space;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::contextual::automaton::{
    Automaton, ClassId, Context, ContextId, Letter, Move, PredictionId, Reduction, Source, Way,
};
use crate::network::TerminalId;
use crate::network::marks::GapId;

/// A context with no more cells than this lends them to those that drop to it, which saves a move.
const FEW_CELLS: usize = 4;

ids! {
    /// A row that contexts share. The first is empty, and is the dead state too.
    SharedId;
}

/// The cells of a row, by rising column.
type Cells = Vec<(u16, Action<ContextId>)>;

/// A context's row, before any row has an offset.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Draft {
    otherwise: Action<ContextId>,
    shared: SharedId,
    cells: Cells,
}

/// Writes `width`, `roots`, `cells` and `choices`, for a grammar with so many `kinds` of token.
pub fn write(
    tables: &mut Tables,
    kinds: usize,
    automaton: &Automaton,
    steps: &mut Steps,
) -> Result<(), Limit> {
    let used = Used::new(automaton);
    let mut writer = Writer {
        automaton,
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
    let (cells, offsets) = writer.pack(&used.contexts)?;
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

/// The reductions of `context` that some token asks for.
fn reductions(context: &Context) -> impl Iterator<Item = &Reduction> {
    let all = context.reduction.iter().chain(&context.carries);
    all.filter(|it| !it.terminals.is_empty())
}

/// Whether a reduction takes the place of `shift`.
fn is_overruled(context: &Context, shift: &Move) -> bool {
    let Letter::Terminal(terminal) = shift.letter else {
        return false;
    };
    let mut carries = context.carries.iter();
    carries.any(|it| it.terminals.contains(terminal))
}

/// The contexts and classes that the roots reach.
struct Used {
    contexts: Vec<ContextId>,
    classes: IdVec<ClassId, bool>,
}

impl Used {
    fn new(automaton: &Automaton) -> Self {
        let mut used = Self {
            contexts: Vec::new(),
            classes: automaton.classes.filled(false),
        };
        let mut is_reached = automaton.contexts.filled(false);
        let mut is_predicted = automaton.predictions.filled(false);
        // For each class that no reduction gives yet, the contexts that reading it leads to.
        let mut waiting = automaton.classes.filled(Vec::new());
        let mut pending = automaton.roots.clone();
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_reached[id], true) {
                continue;
            }
            used.contexts.push(id);
            let context = &automaton.contexts[id];
            let mut shared = &[][..];
            if let Some(prediction) = context.prediction
                && !std::mem::replace(&mut is_predicted[prediction], true)
            {
                shared = &automaton.predictions[prediction];
            }
            let own = context.moves.iter().filter(|it| !is_overruled(context, it));
            for it in own.chain(shared) {
                match it.letter {
                    Letter::Class(class) if !used.classes[class] => waiting[class].push(it.to),
                    _ => pending.push(it.to),
                }
            }
            for reduction in reductions(context) {
                used.classes[reduction.class] = true;
                pending.append(&mut waiting[reduction.class]);
            }
            let rest = context.rest.iter().filter(|it| !it.terminals.is_empty());
            pending.extend(rest.map(|it| it.context));
        }
        used
    }

    /// The column of each class that is used.
    fn columns(&self, kinds: usize) -> Result<IdVec<ClassId, Option<u16>>, Limit> {
        let mut columns = self.classes.filled(None);
        let used = self.classes.ids().filter(|class| self.classes[*class]);
        for (column, class) in (kinds..).zip(used) {
            columns[class] = Some(Limit::ROWS.index(column)?);
        }
        Ok(columns)
    }
}

struct Writer<'a, 's> {
    automaton: &'a Automaton,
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

    /// The table's numbers, and the offset of each of `contexts`.
    fn pack(&self, contexts: &[ContextId]) -> Result<(Vec<u16>, IdVec<ContextId, u32>), Limit> {
        let mut space = Space::default();
        let mut rows = Vec::new();
        let mut place = |otherwise, shared, cells: &Cells| {
            let row = Row {
                otherwise,
                // This is set below. Until all rows have offsets, only the shape counts.
                shared: ContextId(0),
                cells: cells.clone(),
            };
            let offset = space.take(row.shape().collect());
            rows.push((offset, shared, row));
            offset
        };
        let mut of_shared = self.shared.filled(None);
        of_shared[SharedId(0)] = Some(place(Action::Fail, 0, &Vec::new()));
        let mut offsets = self.drafts.filled(0);
        let mut placed = FxHashMap::default();
        for &id in contexts {
            let draft = self.drafts[id]
                .as_ref()
                .expect("every used context has a row");
            let shared = *of_shared[draft.shared]
                .get_or_insert_with(|| place(Action::Fail, 0, &self.shared[draft.shared]));
            offsets[id] = *placed
                .entry(draft)
                .or_insert_with(|| place(draft.otherwise, shared, &draft.cells));
        }
        Limit::CELLS.check(space.len())?;

        let mut cells = vec![Row::FREE; space.len()];
        let with_offset = |action: Action<ContextId>| action.map(|context| offsets[context]);
        for (offset, shared, row) in rows {
            let actions = row.cells.iter().map(|it| (it.0, with_offset(it.1)));
            let row = Row {
                otherwise: with_offset(row.otherwise),
                shared,
                cells: actions.collect(),
            };
            row.encode(&mut cells[offset as usize..]);
        }
        Ok((cells.into_flattened(), offsets))
    }
}

/// The way from a context to its rest.
struct Drop<'a> {
    pops: u8,
    to: ContextId,
    /// The rest's row, and the cells that it shares.
    next: &'a Draft,
    shared: &'a Cells,
}

impl Drop<'_> {
    /// Dropping and then `action`, as one action if there is such a one.
    fn then(&self, action: Action<ContextId>) -> Action<ContextId> {
        let mut fused = action;
        match &mut fused {
            Action::Shift { pops, .. }
            | Action::Drop { pops, .. }
            | Action::Reduce { pops, .. } => {
                *pops += self.pops;
                fused
            }
            _ => self.alone(),
        }
    }

    fn alone(&self) -> Action<ContextId> {
        Action::Drop {
            pops: self.pops,
            next: self.to,
        }
    }
}

impl Draft {
    fn add_all(&mut self, terminals: Vec<TerminalId>, action: Action<ContextId>) {
        let columns = terminals.iter().map(|it| narrow(it.index()));
        self.cells.extend(columns.map(|column| (column, action)));
    }

    /// Makes the row drop for `terminals`, and with `is_usual` for any other that has no cell.
    fn add_drops(&mut self, drop: &Drop, terminals: Vec<TerminalId>, is_usual: bool) {
        let mut cells = Vec::new();
        let usual = drop.then(drop.next.otherwise);
        for terminal in terminals {
            let column = narrow(terminal.index());
            let cell = find(&drop.next.cells, column).or_else(|| find(drop.shared, column));
            let action = cell.map_or(usual, |action| drop.then(action));
            if !is_usual || action != usual {
                cells.push((column, action));
            }
            if is_usual && cells.len() > FEW_CELLS {
                self.otherwise = drop.alone();
                return;
            }
        }
        self.cells.append(&mut cells);
        if is_usual {
            self.otherwise = usual;
        }
    }
}

fn find(cells: &Cells, column: u16) -> Option<Action<ContextId>> {
    let place = cells.binary_search_by_key(&column, |(own, _)| *own).ok()?;
    Some(cells[place].1)
}

fn pops(count: u16) -> u8 {
    u8::try_from(count).expect("the construction stops at a greater depth")
}
