//! Guesses where a closing bracket was forgotten, which the parser learns only far later.
//!
//! ```text
//! function f()        2. So this has no `end`, and the error is at the end of the input.
//!   if x then
//!     g()
//!   h()               3. This is the first line that has left the `if`. The `end` goes before it.
//! end                 1. This closes the `if`, but is indented less.
//! ```

use alloc::vec::Vec;

use crate::driver::diagnose::bracket;
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::RawToken;

/// How many places are tried for one bracket.
const PLACES: usize = 3;

/// Nobody indents brackets that nest deeper.
const MAX_DEPTH: usize = 1_000;

/// A bracket that seems to lack its closer.
pub(super) struct Suspect {
    pub opener: RawToken,
    /// The token that the closer would stand before.
    pub before: RawToken,
}

/// A bracket that is open.
struct Open {
    token: RawToken,
    /// That of its line.
    indentation: usize,
    /// Whether the next line is indented more, once that is known. If not, nothing can be told.
    is_indented: Option<bool>,
    /// The first tokens of its lines that are not indented more.
    dedents: Vec<RawToken>,
}

/// The likely places in `sentence`, best first. An added token has an empty span, and tells
/// nothing of its line.
pub(super) fn suspects(tables: &Tables, text: &[u8], sentence: &[RawToken]) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    let mut open = Vec::<Open>::new();
    // Kinds such as `else`, which stand level with a bracket that is closed where it should be.
    let mut is_divider = alloc::vec![false; tables.brackets.len()];
    let (mut indentation, mut previous_end) = (0, 0);
    for &token in sentence {
        let is_added = token.start == token.end;
        let mut starts_line = false;
        if !is_added {
            let gap = &text[previous_end..token.start as usize];
            let newline = gap.iter().rposition(|byte| *byte == b'\n');
            starts_line = newline.is_some() || previous_end == 0;
            if starts_line {
                let line = gap[newline.map_or(0, |place| place + 1)..].iter();
                indentation = line.take_while(|it| it.is_ascii_whitespace()).count();
            }
            previous_end = token.end as usize;
        }

        let role = bracket(tables, token.label);
        if starts_line && let Some(innermost) = open.last_mut() {
            innermost.note_line(token, indentation, role == Bracket::Closer);
        }
        if role == Bracket::Opener {
            if open.len() == MAX_DEPTH {
                return Vec::new();
            }
            open.push(Open {
                token,
                indentation,
                is_indented: None,
                dedents: Vec::new(),
            });
        } else if role == Bracket::Closer
            && let Some(closed) = open.pop()
        {
            let is_misplaced = is_added || starts_line && indentation < closed.indentation;
            for before in closed.dedents {
                if is_misplaced {
                    let opener = closed.token;
                    suspects.push(Suspect { opener, before });
                } else {
                    is_divider[before.label as usize] = true;
                }
            }
        }
    }
    // The sort is stable, so the bracket that closed first still leads.
    suspects.sort_by_key(|it| is_divider[it.before.label as usize]);
    suspects
}

impl Open {
    fn note_line(&mut self, first: RawToken, indentation: usize, is_closer: bool) {
        let is_deeper = indentation > self.indentation;
        let has_left = indentation < self.indentation || !is_deeper && !is_closer;
        if *self.is_indented.get_or_insert(is_deeper) && has_left && self.dedents.len() < PLACES {
            self.dedents.push(first);
        }
    }
}
