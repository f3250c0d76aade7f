//! Two conflicting words, as a report shows them.

use std::ops::Range;

use crate::explain::show::cut;
use crate::grammar::Grammar;
use crate::network::{Network, TerminalId};
use crate::precedence::{Word, terminal_name};

/// The most terminals of a word that are shown, and the most characters.
const SHOWN: usize = 6;
const WORD_WIDTH: usize = 72;

/// The most characters of one terminal's name.
const NAME_WIDTH: usize = 20;

/// The place of the first tag that they do not share.
pub fn first_difference([one, other]: &[Word; 2]) -> usize {
    let mut pairs = one.tags.iter().zip(&other.tags);
    pairs.position(|(a, b)| a != b).unwrap_or_default()
}

/// Both, cut to the terminals in `range`.
fn slice(words: &[Word; 2], range: Range<usize>) -> [Word; 2] {
    words.each_ref().map(|word| Word {
        terminals: word.terminals[range.clone()].to_vec(),
        tags: word.tags[range.start..range.end - 1].to_vec(),
    })
}

/// Both, with no more than one `#` at each end. The others only fill a word up to its length.
pub fn unpadded(words: &[Word; 2]) -> [Word; 2] {
    let terminals = &words[0].terminals;
    let is_token = |terminal: &TerminalId| *terminal != TerminalId::END;
    let Some(first) = terminals.iter().position(is_token) else {
        return words.clone();
    };
    let last = terminals.iter().rposition(is_token).unwrap_or(first);
    let end = terminals.len().min(last + 2);
    slice(words, first.saturating_sub(1)..end)
}

/// Both, with `…` for the terminals that are left out.
pub fn shown(words: &[Word; 2], network: &Network, grammar: &Grammar) -> [String; 2] {
    let length = words[0].terminals.len();
    let centred = first_difference(words).saturating_sub(SHOWN / 2 - 1);
    let start = centred.min(length.saturating_sub(SHOWN));
    let end = length.min(start + SHOWN);
    let before = if start > 0 { "… " } else { "" };
    let after = if end < length { " …" } else { "" };
    slice(words, start..end).map(|word| {
        let text = word.show(network, grammar);
        cut(&format!("{before}{text}{after}"), WORD_WIDTH)
    })
}

/// The names of the two terminals between which they first differ.
pub fn neighbours(words: &[Word; 2], network: &Network, grammar: &Grammar) -> [String; 2] {
    let name = |place: usize, edge: &str| match words[0].terminals[place] {
        TerminalId::END => format!("the {edge} of input"),
        terminal => cut(&terminal_name(terminal, network, grammar), NAME_WIDTH),
    };
    let tag = first_difference(words);
    [name(tag, "start"), name(tag + 1, "end")]
}
