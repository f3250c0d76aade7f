//! Checks what the runtime assumes of a parser's tables.
//!
//! It reads them through the runtime's decoders and needs nothing else, so it serves for the tables
//! of a committed module too. It is for tests: no grammar can make it fail.

mod actions;
mod passes;
mod steps;

use std::collections::BTreeMap;

use hop_runtime::internal::layout::{Bracket, Choices, Label, Leaf, TokenBits};
use hop_runtime::internal::{Names, Tables};

/// Gives the first fault in `tables`, with its place.
///
/// The tables do not say how many actions and stacks there are, so those numbers go unchecked. So
/// does whether every sentence closes the frames that it opens.
pub fn validate(tables: &Tables) -> Result<(), String> {
    check_names(tables)?;
    check_labels(tables)?;
    let steps = steps::check(tables)?;
    if tables.is_contextual() {
        actions::check(tables, &steps)
    } else {
        passes::check(tables, &steps)
    }
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

/// Requires that `index` is one of `count` things.
fn exists(thing: &str, index: impl Into<usize>, count: usize) -> Result<(), String> {
    let index = index.into();
    if index >= count {
        return Err(format!("there is no {thing} {index}"));
    }
    Ok(())
}

/// The items of a table that has `N` numbers for each.
fn items<'t, const N: usize>(name: &str, table: &'t [u16]) -> Result<&'t [[u16; N]], String> {
    match table.as_chunks() {
        (items, []) => Ok(items),
        _ => Err(format!("`{name}` ends within an item")),
    }
}

/// How many choices each record has.
fn row_lengths(tables: &Tables) -> Result<BTreeMap<u16, u16>, String> {
    let entries = items::<3>("choices", &tables.choices)?.len();
    let choices = Choices::new(&tables.choices);
    let mut counts = BTreeMap::new();
    let mut row = 1;
    while row <= entries {
        let record = u16::try_from(row).map_err(|_| "`choices` is too long")?;
        let count = choices.ranks(record);
        require(count > 0, "a row has no choice")?;
        counts.insert(record, count);
        row += usize::from(count) + 1;
    }
    require(row == entries + 1, "`choices` ends within a row")?;
    Ok(counts)
}

/// Checks the ends of lists or names, which have `length` items together.
fn check_ends(ends: &[u32], length: usize) -> Result<(), String> {
    let last = ends.last().map_or(0, |end| *end as usize);
    require(
        ends.is_sorted() && last == length,
        "the ends of some lists or names do not fit their items",
    )
}

fn check_names(tables: &Tables) -> Result<(), String> {
    for Names { text, ends } in [&tables.token_names, &tables.rule_names, &tables.field_names] {
        check_ends(ends, text.len())?;
        let is_whole = ends.iter().all(|end| text.is_char_boundary(*end as usize));
        require(is_whole, "a name ends within a character")?;
    }
    let kinds = tables.token_names.ends.len();
    require(
        (1..=TokenBits::MAX_KINDS).contains(&kinds),
        "the kinds of token do not fit a token's bits",
    )?;
    require(
        (tables.roles.len() == kinds || tables.is_contextual()) && tables.brackets.len() == kinds,
        "`roles` and `brackets` need one number for each kind",
    )?;
    let is_bracket = |number: &u16| Bracket::decode(*number).encode() == *number;
    require(
        tables.brackets.iter().all(is_bracket),
        "`brackets` has a number with no meaning",
    )?;
    let fields = &tables.field_names.ends;
    require(fields.first() == Some(&0), "field 0 must have no name")?;
    require(
        fields.len() <= TokenBits::MAX_FIELDS,
        "the fields do not fit a token's bits",
    )
}

fn check_labels(tables: &Tables) -> Result<(), String> {
    let labels = items::<2>("labels", &tables.labels)?.len();
    for index in 0..labels {
        let label = Label::read(&tables.labels, index);
        exists("rule name", label.rule, tables.rule_names.ends.len())?;
    }
    let leaves = items::<2>("leaves", &tables.leaves)?.len();
    require(
        leaves <= TokenBits::MAX_LEAVES,
        "the leaves do not fit a token's bits",
    )?;
    for index in 0..leaves {
        let leaf = Leaf::read(&tables.leaves, index);
        exists("label", leaf.label, labels)?;
        exists("field", leaf.field, tables.field_names.ends.len())?;
    }
    Ok(())
}
