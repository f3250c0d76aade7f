//! Reports words that conflict at a fixed order, and finds out whether another order would do.

mod search;
mod witness;
mod words;

use search::WaySearch;
use witness::{Part, Witness};

use super::show::{Drawing, Speller};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::FUEL;
use crate::grammar::Grammar;
use crate::limits;
use crate::network::{Network, TerminalId};
use crate::precedence::order::{Conflict, OrderSearch};
use crate::precedence::{Tag, Word};

/// What a higher order would do for a grammar that has conflicts.
pub enum Higher {
    /// This is the least with no conflict.
    Fits(usize),
    /// It is proved that each has one.
    Never,
    /// Each up to this has one.
    NotUpTo(usize),
    /// The search ran out of fuel.
    Unknown,
}

/// Tries the orders above the one at which `network` has `conflicts`.
pub fn higher(network: &Network, conflicts: &[Conflict]) -> Higher {
    let search = &WaySearch::new(network);
    if conflicts.iter().take(2).any(|it| is_endless(it, search)) {
        return Higher::Never;
    }
    match OrderSearch::new(network, FUEL).least_order(limits::ORDER) {
        Ok(Ok(order)) => Higher::Fits(order),
        Ok(Err(conflict)) if is_endless(&conflict, search) => Higher::Never,
        Ok(Err(_)) => Higher::NotUpTo(limits::ORDER),
        Err(_) => Higher::Unknown,
    }
}

/// Whether a conflict can be stretched to any length: by `#`, which repeats at the ends of a
/// sentence, or by terminals that both words can repeat.
fn is_endless(Conflict { words, .. }: &Conflict, search: &WaySearch) -> bool {
    if words[0].terminals.contains(&TerminalId::END) {
        return true;
    }
    let Some(both) = witnesses(words, search) else {
        return false;
    };
    let tag = words::first_difference(words);
    let repeats = |from, to| both.iter().all(|it| it.repeats(from, to, tag >= to));
    (1..words[0].terminals.len()).any(|to| (0..to).any(|from| repeats(from, to)))
}

fn witnesses([one, other]: &[Word; 2], search: &WaySearch) -> Option<[Witness; 2]> {
    Some([Witness::find(search, one)?, Witness::find(search, other)?])
}

/// What a conflict is about: the two terminals between which its words first differ.
pub fn in_brief(conflict: &Conflict, network: &Network, grammar: &Grammar) -> String {
    let [left, right] = words::neighbours(&conflict.words, network, grammar);
    format!("{left} followed by {right} can nest in two ways")
}

/// One error for each cause of `conflicts`, with no advice yet.
pub fn reports(
    speller: &Speller,
    network: &Network,
    k: usize,
    conflicts: &[Conflict],
) -> Vec<Diagnostic> {
    let (search, grammar) = (WaySearch::new(network), speller.grammar);
    let (mut errors, mut blamed) = (Vec::new(), Vec::<Span>::new());
    // A conflict between two tokens reads better than one at an end of the input.
    let mut conflicts = Vec::from_iter(conflicts);
    conflicts.sort_by_key(|conflict| conflict.pair.contains(&TerminalId::END));
    for conflict in conflicts {
        let message = format!("at k = {k}, {}", in_brief(conflict, network, grammar));
        let mut error = Diagnostic::error("conflict", message);
        let words = words::unpadded(&conflict.words);
        let Some(sides) = sides(&words, &search, speller) else {
            if errors.is_empty() {
                let start = &grammar.rules[network.rules[network.roots[0]].origin];
                let [one, other] = words::shown(&words, network, grammar);
                let note = format!("`{one}` conflicts with `{other}`");
                errors.push(error.at(start.span, "").note(note));
            }
            break;
        };
        if sides.iter().any(|side| blamed.contains(&side.site)) {
            continue;
        }
        for (number, side) in (1..).zip(sides) {
            blamed.push(side.site);
            error = error.at(side.site, format!("({number}) {}", side.remark));
            error = error.note(format!("({number}) gives the word {}", side.example));
        }
        errors.push(error);
    }
    errors.sort_by_key(|error| error.labels[0].0);
    errors
}

/// One of two conflicting words, as a report shows it.
struct Side {
    /// The place in the user's rules that gives it.
    site: Span,
    /// What its tag means.
    remark: String,
    /// The word, and under it an input that holds it.
    example: String,
}

/// Both sides of a conflict, if the search for their inputs succeeds.
fn sides(words: &[Word; 2], search: &WaySearch, speller: &Speller) -> Option<[Side; 2]> {
    let network = search.network;
    let tag = words::first_difference(words);
    let texts = words::shown(words, network, speller.grammar);
    let [left, right] = words::neighbours(words, network, speller.grammar);
    let both = witnesses(words, search)?;

    // Of the terminals around the tag, blame one that the two sides read in different places.
    let tells_little = |place: &usize| {
        let is_end = words[0].terminals[*place] == TerminalId::END;
        (is_end, both[0].sites[*place] == both[1].sites[*place])
    };
    let blamed = std::cmp::min_by_key(tag + 1, tag, tells_little);

    Some([0, 1].map(|side| {
        let remark = match words[side].tags[tag] {
            Tag::Open => format!("a phrase begins between {left} and {right}"),
            Tag::Inside => format!("{left} and {right} are in one phrase"),
            Tag::Close => format!("a phrase ends between {left} and {right}"),
        };
        let [line, under] = drawing(&both[side], network, speller).underlined();
        Side {
            site: both[side].sites[blamed],
            remark,
            example: format!("`{}`, as in\n  {line}\n  {under}", texts[side]),
        }
    }))
}

fn drawing(witness: &Witness, network: &Network, speller: &Speller) -> Drawing {
    let text = |terminal: TerminalId| speller.token(network.terminals[terminal].token);
    let mut drawing = Drawing::default();
    for part in &witness.parts {
        match *part {
            Part::Open => drawing.open(""),
            Part::Close => drawing.close(),
            Part::Terminal(terminal, true) => drawing.essential_token(text(terminal)),
            Part::Terminal(TerminalId::END, false) => {}
            Part::Terminal(terminal, false) => drawing.token(text(terminal)),
        }
    }
    drawing
}
