//! The lines of each item.
//!
//! An item stays on one line if it fits, has at most one action, and had no line break between its
//! alternatives. Otherwise it is a *head* and *rows*, one for each alternative:
//!
//! ```text
//! term -> u64                                      the head
//!     = text:NUMBER => { text.parse().unwrap() }   actions are aligned
//!     | "x"         => { 0 }
//!     | one | two;                                 rows with no action may share a line
//! ```

use hop_gen::internal::syntax::concrete::Usage;

use super::page::{Page, STEP, WIDTH, is_unbroken, width};
use super::words::{Word, Words};

/// The most spaces that aligning puts before an action.
const MOST_PADDING: usize = 48;

/// The formatted text.
pub fn file(file: &Words) -> String {
    let (mut page, mut indent) = (Page::default(), 0);
    let (mut rest, mut previous) = (&file.words[..], &[][..]);
    while !rest.is_empty() {
        let words;
        (words, rest) = rest.split_at(length(rest));
        let may_part = previous.last().is_none_or(|it: &Word| it.first != "{");
        let first = &words[0];
        if first.first == "}" {
            indent = 0;
            page.close(first, may_part);
        } else if shares_line(previous, words) && page.fits(words) {
            page.write(words, indent);
        } else {
            page.begin(first, indent, may_part);
            item(&mut page, words, indent);
        }
        if words[words.len() - 1].first == "{" {
            indent = STEP;
        }
        previous = words;
    }
    page.comments(&file.last_comments, 0, true);
    page.finish()
}

/// How many of `words` the first item has. A condition counts as one, and so do a mode's two ends.
fn length(words: &[Word]) -> usize {
    let is_last = |word: &Word| matches!(word.usage, Usage::End | Usage::Brace);
    match words[0].usage {
        Usage::Condition => 1,
        _ => words
            .iter()
            .position(is_last)
            .map_or(words.len(), |it| it + 1),
    }
}

/// Whether an item may stay on the line of the one before, as in `NAME; NUMBER;`.
fn shares_line(previous: &[Word], words: &[Word]) -> bool {
    let is_listed = |word: &Word| matches!(word.usage, Usage::Reference | Usage::Literal);
    let is_short_listing = |words: &[Word]| words.len() == 2 && is_listed(&words[0]);
    let is_empty = words[0].usage == Usage::End && !previous.is_empty();
    let both = is_short_listing(previous) && is_short_listing(words);
    (is_empty || both) && !words[0].follows_break
}

/// One alternative or pattern, or what follows the patterns of a token.
struct Row<'a> {
    /// All its words, from the sign before it to any `;`.
    words: &'a [Word<'a>],
    /// Those before any `=>`, and the others.
    elements: &'a [Word<'a>],
    action: &'a [Word<'a>],
}

impl<'a> Row<'a> {
    fn new(words: &'a [Word<'a>]) -> Self {
        let arrow = words.iter().position(|word| word.usage == Usage::Arrow);
        let (elements, action) = words.split_at(arrow.unwrap_or(words.len()));
        Self {
            words,
            elements,
            action,
        }
    }

    /// Whether a line ended beside its sign.
    fn follows_break(&self) -> bool {
        self.words.iter().take(2).any(|word| word.follows_break)
    }

    /// Whether it is one line at this `indent`.
    fn is_line(&self, indent: usize) -> bool {
        let is_flat = self.words.iter().all(Word::is_flat);
        is_flat && is_unbroken(self.words) && indent + width(self.words) <= WIDTH
    }

    fn follows_empty_line(&self) -> bool {
        let first = &self.words[0];
        first.follows_empty_line || first.above.iter().any(|it| it.follows_empty_line)
    }
}

/// The head of an item, and its rows.
fn split<'a>(words: &'a [Word<'a>]) -> (&'a [Word<'a>], Vec<Row<'a>>) {
    let mut starts = Vec::new();
    let mut has_ending = false;
    for (place, word) in words.iter().enumerate().skip(1) {
        let before = &words[place - 1];
        let begins = match word.usage {
            Usage::Equals | Usage::Level => true,
            // Patterns may begin with a `|`.
            Usage::Bar if matches!(words[0].first, "token" | "skip") => {
                place > 1 && before.usage != Usage::Equals
            }
            Usage::Bar => true,
            // One that stands before a `|` gets a line of its own.
            Usage::Condition => {
                let mut rest = words[place..].iter().map(|it| it.usage);
                rest.find(|it| *it != Usage::Condition) == Some(Usage::Bar)
            }
            Usage::Keyword => {
                let is_ending = matches!(word.first, "except" | "scan" | "push" | "pop" | "switch");
                let is_first = is_ending && !has_ending;
                has_ending |= is_first;
                is_first
            }
            _ => false,
        };
        starts.extend(begins.then_some(place));
    }
    starts.push(words.len());
    let rows = starts.windows(2).map(|it| Row::new(&words[it[0]..it[1]]));
    (&words[..starts[0]], rows.collect())
}

/// Writes an item whose first word is on the page already.
fn item<'a>(page: &mut Page<'a>, words: &'a [Word<'a>], indent: usize) {
    let (head, rows) = split(words);
    let indent = indent + STEP;
    let alternatives = rows
        .iter()
        .filter(|row| row.words[0].usage != Usage::Keyword);
    let has_several = alternatives
        .clone()
        .any(|row| row.words[0].usage != Usage::Equals);
    let was_broken = has_several && alternatives.clone().any(Row::follows_break);
    let actions = rows.iter().filter(|row| !row.action.is_empty()).count();
    // Only a lone alternative may go on for more lines from that of the head.
    let is_flat = |word: &Word| word.is_flat() || !has_several && word.usage == Usage::Action;
    let may_be_line = words[..words.len() - 1].iter().all(is_flat) && actions < 2 && !was_broken;
    if rows.is_empty() || may_be_line && page.fits(&words[1..]) {
        return page.write(&words[1..], indent);
    }

    page.write(&head[1..], indent);
    let columns = action_columns(&rows, indent);
    let mut is_open = false;
    for (place, row) in rows.iter().enumerate() {
        let is_plain = row.action.is_empty() && row.is_line(indent);
        let is_bar = row.words[0].usage == Usage::Bar;
        let stays = was_broken && is_bar && !row.follows_break();
        if is_open && is_plain && stays && page.fits(row.words) {
            page.write(row.words, indent);
            continue;
        }
        is_open = is_plain;
        page.begin(&row.words[0], indent, place > 0);
        page.wrap(&row.elements[1..], indent + 2);
        if let Some((arrow, block)) = row.action.split_first() {
            let is_odd_one = row.is_line(indent) && columns[place].is_none();
            if !is_odd_one && page.indent() == indent && page.fits(row.action) {
                page.pad(columns[place].map_or(0, |column| column - 1));
                page.write(&row.action[..1], indent + STEP);
            } else {
                page.begin(arrow, indent + STEP, false);
            }
            page.write(block, indent + STEP);
        }
    }
}

/// For each row that is one line with an action, the column of its `=>`.
///
/// Rows share a column for as long as all of them still fit. A single row that does not fit among
/// its neighbours gets none. An empty line or an action of several lines ends such a run.
fn action_columns(rows: &[Row], indent: usize) -> Vec<Option<usize>> {
    let mut columns = vec![None; rows.len()];
    let goes_on = |(_, row): &(usize, &Row), (_, next): &(usize, &Row)| {
        row.action.iter().all(|it| it.more.is_empty()) && !next.follows_empty_line()
    };
    for section in Vec::from_iter(rows.iter().enumerate()).chunk_by(goes_on) {
        let aligned = section
            .iter()
            .filter(|(_, row)| !row.action.is_empty() && row.is_line(indent));
        let aligned = Vec::from_iter(aligned.map(|(place, row)| (*place, Run::of(row, indent))));
        let mut rest = &aligned[..];
        while let Some(&(_, mut run)) = rest.first() {
            let mut members = Vec::new();
            while let Some(skipped) = rest.iter().take(2).position(|it| run.with(it.1).fits()) {
                let (place, own) = rest[skipped];
                (run, rest) = (run.with(own), &rest[skipped + 1..]);
                members.push(place);
            }
            assert!(!members.is_empty(), "a row that is one line fits by itself");
            members
                .into_iter()
                .for_each(|place| columns[place] = Some(run.column));
        }
    }
    columns
}

/// The measures of some rows whose actions are aligned.
#[derive(Clone, Copy)]
struct Run {
    /// The first and the last column at which one of the actions could begin.
    least: usize,
    column: usize,
    widest_action: usize,
}

impl Run {
    fn of(row: &Row, indent: usize) -> Self {
        let column = indent + width(row.elements) + 1;
        Self {
            least: column,
            column,
            widest_action: width(row.action),
        }
    }

    fn with(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            column: self.column.max(other.column),
            widest_action: self.widest_action.max(other.widest_action),
        }
    }

    fn fits(self) -> bool {
        self.column + self.widest_action <= WIDTH && self.column - self.least <= MOST_PADDING
    }
}
