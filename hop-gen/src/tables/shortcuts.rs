//! Works out the forward pass of a small grammar for every situation that it can get into.

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{Cells, Ending, Relation, Shortcut, Shortcuts, Situation, Tag};
use rustc_hash::FxHashSet;

use super::limit::narrow;
use crate::collections::index::{Id, ids};
use crate::collections::intern::Interner;

ids! {
    /// A [`Situation`].
    SituationId;
}

/// Larger shortcuts would not stay in the nearest cache, and would gain nothing.
const MAX_BYTES: usize = 16 << 10;

/// The shortcuts for `tables`, if they are in a HOP form and small enough.
pub fn build(tables: &Tables) -> Option<Shortcuts> {
    if tables.is_contextual() || size_of_val(&*tables.cells) > MAX_BYTES {
        return None;
    }
    let dead = Situation {
        state: 0,
        context: 0,
        reduced: None,
    };
    let mut search = Search {
        tables,
        situations: Interner::starting_with(dead),
        callers: FxHashSet::default(),
        classes: Vec::new(),
        found: Vec::new(),
    };
    for &state in tables.roots.iter() {
        let context = tables.initial;
        search.number(Situation {
            state,
            context,
            ..dead
        });
    }
    search.run()?;
    Some(search.pack()).filter(|it| 2 * (it.cells.len() + it.numbers.len()) <= MAX_BYTES)
}

struct Search<'a> {
    tables: &'a Tables,
    situations: Interner<SituationId, Situation>,
    /// The handles that get pushed, as situations with no class waiting.
    callers: FxHashSet<SituationId>,
    /// The classes that handles are reduced to.
    classes: Vec<u16>,
    /// Each shortcut, with its situation and its column.
    found: Vec<(SituationId, u16, Shortcut)>,
}

impl Search<'_> {
    fn number(&mut self, situation: Situation) -> SituationId {
        self.situations.intern(situation)
    }

    /// Finds all situations and their shortcuts, unless they are too many.
    fn run(&mut self) -> Option<()> {
        let mut seen = 1;
        // Which caller a class returns to is not followed, so each may wait after each.
        let mut paired = FxHashSet::default();
        while let Some((id, situation)) = self.situations.next_after(&mut seen) {
            if self.situations.len() * usize::from(self.tables.width) * 8 > MAX_BYTES {
                return None;
            }
            for column in 0..self.tables.width {
                let shortcut = self.shortcut(situation, column);
                self.found.extend(shortcut.map(|it| (id, column, it)));
            }
            let mut callers = Vec::from_iter(self.callers.iter().copied());
            callers.sort();
            for caller in callers {
                for class in self.classes.clone() {
                    if paired.insert((caller, class)) {
                        self.add_waiting(caller, class);
                    }
                }
            }
        }
        Some(())
    }

    /// What the forward pass does. It is the loop of `driver/forward.rs`, for one turn.
    fn shortcut(&mut self, situation: Situation, column: u16) -> Option<Shortcut> {
        let (tables, cells) = (self.tables, Cells::new(&self.tables.cells));
        let Situation {
            mut state, context, ..
        } = situation;
        let row = usize::from(context) * usize::from(tables.width);
        let relation = Relation::decode(tables.precedence[row + usize::from(column)]);
        let (tag, mut call) = (relation.tag?, None);
        if tag == Tag::Open {
            state = tables.starts[usize::from(context)];
        }
        if let Some(class) = situation.reduced {
            let read = cells.next(state, class)?;
            state = read.next;
            call = (!tables.choices.is_empty()).then_some(read.record);
        }

        let (record, ending) = if tag == Tag::Close {
            let exit = cells.header(state);
            let class = exit.class?;
            if !self.classes.contains(&class) {
                self.classes.push(class);
            }
            (exit.record, Ending::Reduce(class))
        } else {
            let shift = cells.next(state, column)?;
            let next = self.number(Situation {
                state: shift.next,
                context: relation.context,
                reduced: None,
            });
            (shift.record, Ending::Shift(narrow(next.index())))
        };
        let pushes = tag == Tag::Open;
        if pushes {
            let caller = self.number(Situation {
                reduced: None,
                ..situation
            });
            self.callers.insert(caller);
        }
        Some(Shortcut {
            pushes,
            call,
            record,
            ending,
        })
    }

    /// Adds the situation in which `class` waits for `caller`, if that or a new handle can read it.
    fn add_waiting(&mut self, caller: SituationId, class: u16) {
        let (situation, cells) = (self.situations[caller], Cells::new(&self.tables.cells));
        let readers = [
            situation.state,
            self.tables.starts[usize::from(situation.context)],
        ];
        if readers
            .iter()
            .all(|state| cells.next(*state, class).is_none())
        {
            return;
        }
        let reduced = Some(class);
        let waiting = self.number(Situation {
            reduced,
            ..situation
        });
        let shortcut = Shortcut {
            pushes: false,
            call: None,
            record: 0,
            ending: Ending::Shift(narrow(waiting.index())),
        };
        self.found.push((caller, class, shortcut));
    }

    fn pack(&self) -> Shortcuts {
        let count = self.situations.len();
        let columns = self.found.iter().map(|it| usize::from(it.1) + 1).max();
        let mut cells = vec![Shortcut::encode(None); count * columns.unwrap_or(0)];
        for &(situation, column, shortcut) in &self.found {
            cells[usize::from(column) * count + situation.index()] =
                Shortcut::encode(Some(shortcut));
        }

        let contexts = self.tables.starts.len();
        let mut numbers = Vec::new();
        for (id, situation) in self.situations.entries() {
            if situation.reduced.is_none() {
                let place = situation.state as usize * contexts + usize::from(situation.context);
                numbers.resize(numbers.len().max(place + 1), 0);
                numbers[place] = narrow(id.index());
            }
        }
        Shortcuts {
            situations: self.situations.iter().flat_map(|it| it.encode()).collect(),
            cells: cells.into_flattened().into(),
            contexts: narrow(contexts),
            numbers: numbers.into(),
        }
    }
}
