//! Checks the tables of the forward and backward passes in the contextual form.

use std::collections::{BTreeMap, BTreeSet};

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{Action, Actions, Choices, Link, Row};

use super::{exists, items, require, row_lengths};

/// `tokens` has how many each step passes.
pub fn check(tables: &Tables, tokens: &[usize]) -> Result<(), String> {
    items::<4>("cells", &tables.cells)?;
    let rows = Actions::new(&tables.cells).rows();
    let checker = Checker {
        tables,
        tokens,
        rows: BTreeMap::from_iter(rows.ok_or("a cell is in no row")?),
        lengths: row_lengths(tables)?,
    };
    let kinds = tables.token_names.ends.len();
    require(kinds == tables.width.into(), "each kind needs a column")?;
    let dead = checker.row(0)?;
    require(
        dead.cells.is_empty() && dead.otherwise == Action::Fail && dead.shared == 0,
        "state 0 must be dead",
    )?;
    require(!tables.roots.is_empty(), "there is no root")?;
    for &root in tables.roots.iter() {
        checker.row(root)?;
    }
    for (state, row) in &checker.rows {
        let checked = checker.check_row(row);
        checked.map_err(|fault| format!("state {state}: {fault}"))?;
    }
    checker.check_classes()
}

struct Checker<'t> {
    tables: &'t Tables,
    tokens: &'t [usize],
    rows: BTreeMap<u32, Row>,
    /// How many choices each record has.
    lengths: BTreeMap<u16, u16>,
}

impl Checker<'_> {
    fn row(&self, state: u32) -> Result<&Row, String> {
        let row = self.rows.get(&state);
        row.ok_or_else(|| format!("there is no state {state}"))
    }

    fn check_row(&self, row: &Row) -> Result<(), String> {
        self.row(row.shared)?;
        let reads = matches!(row.otherwise, Action::Shift { .. } | Action::Push { .. });
        require(!reads, "it reads a token that has no cell")?;
        self.check_action(row.otherwise, true)?;
        for &(column, action) in &row.cells {
            let is_token = column < self.tables.width;
            let fits = is_token || matches!(action, Action::Shift { .. });
            require(fits, "a class can only be shifted")?;
            self.check_action(action, is_token)?;
        }
        Ok(())
    }

    fn check_action(&self, action: Action, is_token: bool) -> Result<(), String> {
        if let Action::Shift { next, .. } | Action::Push { next, .. } | Action::Drop { next, .. } =
            action
        {
            require(next != 0, "it leads to the dead state")?;
            self.row(next)?;
        }
        match action {
            Action::Fail => Ok(()),
            // Otherwise the pass could go round for ever.
            Action::Drop { pops, .. } => require(pops > 0, "a drop pops nothing"),
            Action::Push { record, .. } => {
                self.check_record(record, 1, |link| !matches!(link, Link::Call { .. }))
            }
            Action::Shift { record, .. } if is_token => {
                self.check_record(record, 1, |link| link == Link::Plain)
            }
            Action::Shift { record, .. } => self.check_record(record, 0, |it| it != Link::Begin),
            Action::Reduce { record, class, .. } | Action::Peek { record, class, .. } => {
                require(class >= self.tables.width, "its class is a token")?;
                self.check_record(record, 0, |link| link == Link::Plain)
            }
        }
    }

    /// Checks that every step of `record` passes so many `tokens`.
    fn check_record(
        &self,
        record: u16,
        tokens: usize,
        may_link: impl Fn(Link) -> bool,
    ) -> Result<(), String> {
        let check_step = |step: u16| {
            exists("step", step, self.tokens.len())?;
            let passed = self.tokens[usize::from(step)];
            require(passed == tokens, "a step passes too few or too many tokens")
        };
        if self.tables.choices.is_empty() || record == 0 {
            return check_step(record);
        }
        let length = self.lengths.get(&record);
        for rank in 0..*length.ok_or("a record is no row of choices")? {
            let choice = Choices::new(&self.tables.choices).get(record, rank);
            check_step(choice.step)?;
            require(may_link(choice.link), "a choice has a wrong link")?;
        }
        Ok(())
    }

    /// Checks that each class which is read is one that some reduction gives.
    fn check_classes(&self) -> Result<(), String> {
        let (mut given, mut read) = (BTreeSet::new(), BTreeSet::new());
        for row in self.rows.values() {
            let columns = row.cells.iter().map(|(column, _)| *column);
            read.extend(columns.filter(|column| *column >= self.tables.width));
            for action in row.cells.iter().map(|it| it.1).chain([row.otherwise]) {
                if let Action::Reduce { class, .. } | Action::Peek { class, .. } = action {
                    given.insert(class);
                }
            }
        }
        require(read.is_subset(&given), "a class is read but never given")
    }
}
