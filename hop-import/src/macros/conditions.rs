//! The conditions of macros, such as `if Goal != "all"`.

use std::collections::btree_map::{BTreeMap, Entry};

use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::report::{self, Fallible};
use crate::syntax::{Condition, Span};

#[derive(Default)]
pub struct Conditions {
    /// The regular expressions so far, by their places.
    searches: BTreeMap<Span, PikeVM>,
}

impl Conditions {
    /// Whether `condition` holds for an argument that is this string, or with `None` is no string.
    pub fn holds(&mut self, condition: &Condition, argument: Option<&str>) -> Fallible<bool> {
        let Some(argument) = argument else {
            let name = &condition.parameter.text;
            let message =
                format!("this needs a string, and some use gives `{name}` another symbol");
            return Err(report::coded("arguments", condition.span, message).into());
        };
        let operand = &condition.operand;
        if !condition.is_search {
            return Ok((argument == operand.text) != condition.is_negated);
        }
        let search = match self.searches.entry(operand.span) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(PikeVM::new(&operand.text).map_err(|_| {
                let message = "this is no valid regular expression";
                report::coded("bad-pattern", operand.span, message)
            })?),
        };
        Ok(search.is_match(&mut search.create_cache(), argument) != condition.is_negated)
    }
}
