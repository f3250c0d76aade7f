//! Reports words that conflict at a fixed order, and finds out whether another order would do.

mod witness;

pub use witness::Witnesses;
use witness::{Part, Witness};

use super::show::{Drawing, Speller, cut};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::FUEL;
use crate::grammar::Grammar;
use crate::limits;
use crate::network::{Network, TerminalId};
use crate::precedence::order::{Conflict, OrderSearch};
use crate::precedence::{Tag, Word, terminal_name};

/// The most terminals of a word that are shown.
const SHOWN: usize = 6;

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
    let witnesses = Witnesses::new(network);
    if conflicts
        .iter()
        .take(2)
        .any(|conflict| is_endless(conflict, &witnesses))
    {
        return Higher::Never;
    }
    match OrderSearch::new(network, FUEL).least_order(limits::ORDER) {
        Ok(Ok(order)) => Higher::Fits(order),
        Ok(Err(conflict)) if is_endless(&conflict, &witnesses) => Higher::Never,
        Ok(Err(_)) => Higher::NotUpTo(limits::ORDER),
        Err(_) => Higher::Unknown,
    }
}

/// Whether a conflict can be stretched to any length: by `#`, which repeats at the ends of a
/// sentence, or by terminals that both words can repeat.
fn is_endless(conflict: &Conflict, witnesses: &Witnesses) -> bool {
    let (words, gap) = (&conflict.words, first_difference(&conflict.words));
    if words[0].terminals.contains(&TerminalId::END) {
        return true;
    }
    let [Some(one), Some(other)] = words.each_ref().map(|word| witnesses.find(word)) else {
        return false;
    };
    let mut stretches =
        (1..words[0].terminals.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
    stretches.any(|(from, to)| {
        [&one, &other]
            .iter()
            .all(|witness| witness.repeats(from, to, gap >= to))
    })
}

/// The first gap that has two tags.
fn first_difference(words: &[Word; 2]) -> usize {
    words[0]
        .tags
        .iter()
        .zip(&words[1].tags)
        .position(|(one, other)| one != other)
        .unwrap_or_default()
}

/// Both words, cut to the terminals in `range`.
fn slice(words: &[Word; 2], range: std::ops::Range<usize>) -> [Word; 2] {
    let of = |word: &Word| Word {
        terminals: word.terminals[range.clone()].to_vec(),
        tags: word.tags[range.start..range.end - 1].to_vec(),
    };
    words.each_ref().map(of)
}

/// Both words with no more than one `#` at each end. The others only fill a word up to its length.
fn unpadded(words: &[Word; 2]) -> [Word; 2] {
    let terminals = &words[0].terminals;
    let is_token = |terminal: &TerminalId| *terminal != TerminalId::END;
    let (Some(first), Some(last)) = (
        terminals.iter().position(is_token),
        terminals.iter().rposition(is_token),
    ) else {
        return words.clone();
    };
    slice(
        words,
        first.saturating_sub(1)..terminals.len().min(last + 2),
    )
}

/// Both words, with `…` for the terminals that are left out.
fn shown(words: &[Word; 2], network: &Network, grammar: &Grammar) -> [String; 2] {
    let length = words[0].terminals.len();
    let start = first_difference(words)
        .saturating_sub(SHOWN / 2 - 1)
        .min(length.saturating_sub(SHOWN));
    let end = length.min(start + SHOWN);
    let (before, after) = (
        if start > 0 { "… " } else { "" },
        if end < length { " …" } else { "" },
    );
    slice(words, start..end).map(|word| {
        cut(
            &format!("{before}{}{after}", word.show(network, grammar)),
            72,
        )
    })
}

/// What a conflict is about: the two terminals between which its words first differ.
pub fn in_brief(conflict: &Conflict, network: &Network, grammar: &Grammar) -> String {
    let [left, right] = neighbours(&conflict.words, network, grammar);
    format!("{left} followed by {right} can nest in two ways")
}

fn neighbours(words: &[Word; 2], network: &Network, grammar: &Grammar) -> [String; 2] {
    let gap = first_difference(words);
    [(gap, "the start of input"), (gap + 1, "the end of input")].map(|(at, edge)| {
        match words[0].terminals[at] {
            TerminalId::END => edge.to_owned(),
            terminal => cut(terminal_name(terminal, network, grammar), 20),
        }
    })
}

/// One of two conflicting words, as a report shows it.
pub struct Side {
    /// The place in the user's rules that gives it.
    pub site: Span,
    /// What its tag means.
    remark: String,
    /// The word, and under it an input that holds it.
    pub example: String,
}

/// Both sides of a conflict, if the search for their inputs succeeds.
pub fn sides(conflict: &Conflict, witnesses: &Witnesses, speller: &Speller) -> Option<[Side; 2]> {
    let (words, network) = (unpadded(&conflict.words), witnesses.network);
    let (gap, texts) = (
        first_difference(&words),
        shown(&words, network, speller.grammar),
    );
    let [left, right] = neighbours(&words, network, speller.grammar);
    let both = [witnesses.find(&words[0])?, witnesses.find(&words[1])?];
    Some([0, 1].map(|side| {
        let remark = match words[side].tags[gap] {
            Tag::Open => format!("a phrase begins between {left} and {right}"),
            Tag::Inside => format!("{left} and {right} are in one phrase"),
            Tag::Close => format!("a phrase ends between {left} and {right}"),
        };
        let [line, under] = drawing(&both[side], network, speller).underlined();
        let example = format!("`{}`, as in\n  {line}\n  {under}", texts[side]);
        Side {
            site: site(&words, &both, side, gap),
            remark,
            example,
        }
    }))
}

/// One error for each cause of `conflicts`, with no advice yet.
pub fn reports(
    speller: &Speller,
    network: &Network,
    k: usize,
    conflicts: &[Conflict],
) -> Vec<Diagnostic> {
    let (witnesses, grammar) = (Witnesses::new(network), speller.grammar);
    let (mut errors, mut blamed) = (Vec::new(), Vec::<Span>::new());
    // A conflict between two tokens reads better than one at an end of the input.
    let mut conflicts: Vec<_> = conflicts.iter().collect();
    conflicts.sort_by_key(|conflict| conflict.pair.contains(&TerminalId::END));
    for conflict in conflicts {
        let mut error = Diagnostic::error(
            "conflict",
            format!("at k = {k}, {}", in_brief(conflict, network, grammar)),
        );
        let Some(sides) = sides(conflict, &witnesses, speller) else {
            if errors.is_empty() {
                let start = &grammar.rules[network.rules[network.roots[0]].origin];
                let [one, other] = shown(&unpadded(&conflict.words), network, grammar);
                errors.push(
                    error
                        .at(start.span, "")
                        .note(format!("`{one}` conflicts with `{other}`")),
                );
            }
            break;
        };
        if sides.iter().all(|side| !blamed.contains(&side.site)) {
            for (
                number,
                Side {
                    site,
                    remark,
                    example,
                },
            ) in (1..).zip(sides)
            {
                blamed.push(site);
                error = error
                    .at(site, format!("({number}) {remark}"))
                    .note(format!("({number}) gives the word {example}"));
            }
            errors.push(error);
        }
    }
    errors.sort_by_key(|error| error.labels[0].0);
    errors
}

/// The place that gives one side its tag at `gap`: that of the terminal which the two sides read in
/// different places.
fn site(words: &[Word; 2], both: &[Witness; 2], side: usize, gap: usize) -> Span {
    let mut order = [gap + 1, gap];
    order.sort_by_key(|at| {
        (
            words[0].terminals[*at] == TerminalId::END,
            both[0].sites[*at] == both[1].sites[*at],
        )
    });
    both[side].sites[order[0]]
}

fn drawing(witness: &Witness, network: &Network, speller: &Speller) -> Drawing {
    let mut drawing = Drawing::default();
    for part in &witness.parts {
        match *part {
            Part::Open => drawing.open(""),
            Part::Close => drawing.close(),
            Part::Terminal(terminal, true) => {
                drawing.marked(speller.token(network.terminals[terminal].token))
            }
            Part::Terminal(TerminalId::END, false) => {}
            Part::Terminal(terminal, false) => {
                drawing.token(speller.token(network.terminals[terminal].token))
            }
        }
    }
    drawing
}
