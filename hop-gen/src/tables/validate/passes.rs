//! Checks the tables of the forward, backward and error passes.

use std::collections::{BTreeMap, BTreeSet};

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{Cell, Choices, Header, Link, Member, Move, Relation, Tag};

use super::{check_ends, exists, items, require, row_lengths};

/// A state's header and moves.
struct Row {
    header: Header,
    moves: Vec<Move>,
}

/// The tables, with what has been read out of them.
struct Passes<'t> {
    tables: &'t Tables,
    /// How many tokens each step passes.
    tokens: &'t [usize],
    /// The row of each state, by its offset.
    rows: BTreeMap<u32, Row>,
    /// The columns of the classes.
    classes: BTreeSet<u16>,
}

/// `tokens` has how many each step passes.
pub fn check(tables: &Tables, tokens: &[usize]) -> Result<(), String> {
    let rows = read_rows(tables)?;
    let passes = Passes {
        tables,
        tokens,
        classes: rows.values().filter_map(|row| row.header.class).collect(),
        rows,
    };
    passes.check_columns()?;
    passes.check_contexts()?;
    check_ends(&tables.lists.ends, tables.lists.items.len())?;
    passes.each_state(|_, row| passes.check_row(row))?;
    passes.check_starts()?;
    if !tables.is_deep {
        passes.check_order_3()?;
    }
    if tables.choices.is_empty() {
        passes.each_state(|_, row| passes.check_steps(row))
    } else {
        passes.check_choices()
    }
}

fn read_rows(tables: &Tables) -> Result<BTreeMap<u32, Row>, String> {
    let mut rows = BTreeMap::new();
    for (offset, numbers) in (0u32..).zip(items("cells", &tables.cells)?) {
        match Cell::decode(*numbers) {
            Cell::Free => {}
            Cell::Header(header) => {
                let moves = Vec::new();
                rows.insert(offset, Row { header, moves });
            }
            Cell::Move(it) => {
                let state = offset.checked_sub(Move::distance(it.column) as u32);
                let row = state.and_then(|state| rows.get_mut(&state));
                let row = row.ok_or_else(|| format!("cell {offset} is in no row"))?;
                row.moves.push(it);
            }
        }
    }
    Ok(rows)
}

impl Passes<'_> {
    fn each_state(&self, check: impl Fn(u32, &Row) -> Result<(), String>) -> Result<(), String> {
        for (&state, row) in &self.rows {
            check(state, row).map_err(|fault| format!("state {state}: {fault}"))?;
        }
        Ok(())
    }

    fn row(&self, state: u32) -> Result<&Row, String> {
        let row = self.rows.get(&state);
        row.ok_or_else(|| format!("there is no state {state}"))
    }

    fn is_terminal(&self, column: u16) -> bool {
        column < self.tables.width
    }

    fn relation(&self, context: u16, column: u16) -> Relation {
        let row = usize::from(context) * usize::from(self.tables.width);
        Relation::decode(self.tables.precedence[row + usize::from(column)])
    }

    fn list(&self, index: u16) -> Result<&[u16], String> {
        exists("list", index, self.tables.lists.ends.len())?;
        Ok(self.tables.lists.get(index))
    }

    fn check_columns(&self) -> Result<(), String> {
        let Tables { roles, columns, .. } = self.tables;
        let kinds = roles.len();
        if columns.is_empty() {
            return require(kinds <= self.tables.width.into(), "a kind has no column");
        }
        require(columns.len() % kinds == 0, "`columns` ends within a row")?;
        for &row in roles.iter() {
            exists("row of columns", row, columns.len() / kinds)?;
        }
        for &column in columns.iter() {
            exists("terminal column", column, self.tables.width.into())?;
        }
        Ok(())
    }

    fn check_contexts(&self) -> Result<(), String> {
        let tables = self.tables;
        let (contexts, width) = (tables.starts.len(), usize::from(tables.width));
        require(
            tables.precedence.len() == contexts * width,
            "`precedence` needs a row for each of `starts`",
        )?;
        exists("context", tables.initial, contexts)?;
        require(tables.initial != 0, "the initial context is dead")?;
        for (place, &number) in tables.precedence.iter().enumerate() {
            let relation = Relation::decode(number);
            exists("context", relation.context, contexts)?;
            if place < width {
                require(relation == Relation::DEAD, "context 0 is not dead")?;
            } else {
                require(relation.context != 0, "a context leads to the dead one")?;
            }
        }
        Ok(())
    }

    fn check_row(&self, row: &Row) -> Result<(), String> {
        if let Some(class) = row.header.class {
            require(!self.is_terminal(class), "its class is a terminal")?;
        }
        for it in &row.moves {
            let is_known = self.is_terminal(it.column) || self.classes.contains(&it.column);
            require(is_known, "it reads a class that no handle has")?;
            require(it.next != 0, "it leads to the dead state")?;
            self.row(it.next)?;
        }
        let members = self.list(row.header.members)?;
        items::<2>("its members", members)?;
        for member in Member::decode_all(members) {
            self.list(member.predicted)?;
        }
        Ok(())
    }

    fn check_starts(&self) -> Result<(), String> {
        let Tables { roots, starts, .. } = self.tables;
        let dead = self.row(0)?;
        require(
            dead.moves.is_empty() && dead.header.class.is_none() && starts[0] == 0,
            "state 0 must be dead, and be the start in context 0",
        )?;
        require(!roots.is_empty(), "there is no root")?;
        for &root in roots.iter() {
            let members = self.list(self.row(root)?.header.members)?;
            let count = Member::decode_all(members).count();
            require(count == 1, "a root must have one member")?;
        }
        for &start in roots.iter().chain(starts.iter()) {
            let can_end = self.row(start)?.header.class.is_some();
            require(!can_end, "a handle can be empty")?;
        }
        Ok(())
    }

    /// Checks what lets the forward pass skip the precedence table within a handle.
    fn check_order_3(&self) -> Result<(), String> {
        let Tables { initial, width, .. } = *self.tables;
        let after = |column| self.relation(initial, column).context;
        let live_rows = self.tables.precedence.chunks(width.into()).skip(1);
        for (column, number) in live_rows.flat_map(|row| (0..).zip(row)) {
            require(
                Relation::decode(*number).context == after(column),
                "at order 3 a context must depend only on the last terminal",
            )?;
        }
        let moves = self.rows.values().flat_map(|row| &row.moves);
        let shifts = moves.filter(|it| self.is_terminal(it.column));
        for (state, context) in BTreeSet::from_iter(shifts.map(|it| (it.next, after(it.column)))) {
            for it in &self.row(state)?.moves {
                if self.is_terminal(it.column)
                    && self.relation(context, it.column).tag != Some(Tag::Inside)
                {
                    return Err(format!("state {state} reads a token with no `.` before it"));
                }
            }
        }
        Ok(())
    }

    /// Checks the records of a row, where those are steps.
    fn check_steps(&self, row: &Row) -> Result<(), String> {
        for it in &row.moves {
            self.check_step(it.record, Some(it.column))?;
        }
        self.check_step(row.header.record, None)
    }

    /// Checks the step of a move on `column`, or of an exit.
    fn check_step(&self, step: u16, column: Option<u16>) -> Result<(), String> {
        exists("step", step, self.tokens.len())?;
        let tokens = self.tokens[usize::from(step)];
        match column {
            None => require(tokens == 0, "an exit passes a token"),
            Some(column) if self.is_terminal(column) => {
                require(tokens == 1, "a shift must pass one token")
            }
            Some(_) => require(step == 0, "a call has a step"),
        }
    }

    /// Checks that the backward pass stays within its rows, whatever path it follows.
    fn check_choices(&self) -> Result<(), String> {
        let ranks = self.count_ranks()?;
        let choices = Choices::new(&self.tables.choices);
        self.each_state(|state, row| {
            let exit = row.header.class.map(|_| (row.header.record, None));
            let moves = row.moves.iter().map(|it| (it.record, Some(it.column)));
            for (record, column) in moves.chain(exit) {
                let class = column.and_then(|column| ranks.of_classes.get(&column));
                for rank in 0..choices.ranks(record) {
                    let choice = choices.get(record, rank);
                    self.check_step(choice.step, column)?;
                    // No move leads to a start, so it has no count of its own.
                    let fits = match (ranks.of_states.get(&state), class, choice.link) {
                        (None, None, Link::Begin) => true,
                        (None, Some(&class), Link::Plain) => choice.previous < class,
                        (Some(&own), None, Link::Plain) => choice.previous < own,
                        (Some(&own), Some(&class), Link::Call { caller }) => {
                            choice.previous < class && caller < own
                        }
                        _ => false,
                    };
                    require(fits, "a choice has a wrong link, or leads to no rank")?;
                }
            }
            Ok(())
        })
    }

    fn count_ranks(&self) -> Result<Ranks, String> {
        let counts = row_lengths(self.tables)?;

        let count = |record| {
            let count = counts.get(&record).copied();
            count.ok_or_else(|| format!("record {record} is no row of choices"))
        };
        let mut ranks = Ranks::default();
        for Row { header, moves } in self.rows.values() {
            for it in moves {
                let count = count(it.record)?;
                let known = *ranks.of_states.entry(it.next).or_insert(count);
                require(known == count, "two moves disagree on a state's ranks")?;
            }
            if let Some(class) = header.class {
                let count = count(header.record)?;
                let known = *ranks.of_classes.entry(class).or_insert(count);
                require(known == count, "two exits disagree on a class's ranks")?;
            }
        }
        Ok(ranks)
    }
}

/// How many ranks there are after a move into each state, and after an exit with each class.
#[derive(Default)]
struct Ranks {
    of_states: BTreeMap<u32, u16>,
    of_classes: BTreeMap<u16, u16>,
}
