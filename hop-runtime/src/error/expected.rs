//! The tokens that could stand at an error, as a list in prose.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A snippet lists this many tokens in full. Of more it names just the likeliest few.
const MOST: usize = 7;
const FEW: usize = 3;

/// What could stand at an error.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    /// All the tokens, sorted.
    pub names: Vec<String>,
    /// The one that most likely mends the input, such as a closing bracket.
    pub likely: Option<String>,
}

impl Expected {
    /// `a, b or c`
    pub fn in_full(&self) -> String {
        let mut list = String::new();
        for (place, name) in self.names.iter().enumerate() {
            let is_last = place + 1 == self.names.len();
            if place > 0 {
                list.push_str(if is_last { " or " } else { ", " });
            }
            list.push_str(name);
        }
        list
    }

    /// The same if it is short. Otherwise `a, b, c or one of 20 other tokens`.
    pub fn in_brief(&self) -> String {
        if self.names.len() <= MOST {
            return self.in_full();
        }
        let mut list = String::new();
        let mut count = 0;
        for rank in 0..=RANKS {
            for name in &self.names {
                if count < FEW && self.rank(name) == rank {
                    list.push_str(if count > 0 { ", " } else { "" });
                    list.push_str(name);
                    count += 1;
                }
            }
        }
        format!("{list} or one of {} other tokens", self.names.len() - FEW)
    }

    /// People more often forget a separator or an operand than an operator.
    fn rank(&self, name: &str) -> usize {
        if self.likely.as_deref() == Some(name) {
            0
        } else if matches!(name, "\";\"" | "\",\"") {
            1
        } else if !name.starts_with('"') {
            2
        } else {
            RANKS
        }
    }
}

const RANKS: usize = 3;
