//! Gives rules their types, bindings and actions as Hop writes them.
//!
//! In lalrpop everything has a value. Here a token, a parameter, or a rule with no Rust of its own
//! has one only if it is needed, which shows as the rules are carried over. So that is done again
//! until no new need shows.

mod catch;
mod draft;
mod elements;
mod sequence;
mod spans;
mod types;

use std::collections::{BTreeMap, BTreeSet};

use hop_gen::internal::collections::index::{Id, IdVec};

use crate::failure::Failure;
use crate::grammar::{self, Alternative, Rule, RuleId, Rules, TypePart};
use crate::interface::Interface;
use crate::locations::Locations;
use crate::report::{Fallible, Report};
use crate::syntax::{self, Span, Terminal};
use crate::tokens::Taken;
pub use types::spelled;
use types::{Types, outline};

/// What must have a value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Terminal(Terminal, Taken),
    Rule(RuleId),
    Parameter(RuleId, usize),
}

struct Carrier<'a, 'file> {
    rules: &'a Rules<'file>,
    twins: IdVec<RuleId, Vec<RuleId>>,
    interface: &'a Interface<'a>,
    failure: &'a Failure,
    locations: &'a Locations,
    types: Types<'a>,
    needs: BTreeSet<Need>,
    /// The rule that is being carried over.
    current: RuleId,
    /// The rules made of groups in this round. Their ids follow those of `rules`.
    lifted: Vec<Rule<'file>>,
    /// What this round has to say.
    notes: Vec<(Span, String)>,
    uncaught: Vec<(&'file syntax::Alternative, String)>,
}

/// `rules`, which have no conditions, with their Rust. And what that takes of terminals.
pub fn carry<'file>(
    rules: &Rules<'file>,
    interface: &Interface,
    failure: &Failure,
    locations: &Locations,
    report: &mut Report,
) -> Fallible<(Rules<'file>, BTreeMap<Terminal, Taken>)> {
    let mut carrier = Carrier {
        rules,
        twins: grammar::twins(rules),
        interface,
        failure,
        locations,
        types: Types::infer(rules, interface)?,
        needs: BTreeSet::new(),
        current: RuleId::new(0),
        lifted: Vec::new(),
        notes: Vec::new(),
        uncaught: Vec::new(),
    };
    let carried = carrier.all_rules()?;

    for (span, message) in carrier.notes {
        report.note(span, message);
    }
    for (alternative, reason) in carrier.uncaught {
        report.leave_out_alternative(alternative, &reason);
    }
    // Of two needs for one terminal, the greater comes last and stays.
    let terminals = carrier.needs.into_iter().filter_map(|need| match need {
        Need::Terminal(terminal, taken) => Some((terminal, taken)),
        _ => None,
    });
    Ok((carried, terminals.collect()))
}

impl<'file> Carrier<'_, 'file> {
    fn all_rules(&mut self) -> Fallible<Rules<'file>> {
        loop {
            let known = self.needs.len();
            self.lifted.clear();
            self.notes.clear();
            self.uncaught.clear();
            let rules: Vec<_> =
                (self.rules.ids().map(|id| self.rule(id))).collect::<Fallible<_>>()?;
            if self.needs.len() == known {
                return Ok(rules.into_iter().chain(self.lifted.drain(..)).collect());
            }
        }
    }

    fn is_unit(&self, id: RuleId) -> bool {
        outline(&self.types.of_rule(id)) == "()"
    }

    fn rule(&mut self, id: RuleId) -> Fallible<Rule<'file>> {
        self.current = id;
        let whole = &self.rules[id];
        let has_rust = whole.value_type.is_some()
            || (whole.source.alternatives.iter()).any(|it| it.code().is_some());
        let has_type = self.needs.contains(&Need::Rule(id))
            || (has_rust || whole.is_public) && !self.is_unit(id);

        let mut rule = whole.without_alternatives();
        rule.value_type = has_type.then(|| self.types.of_rule(id));
        let in_type = rule
            .value_type
            .iter()
            .flatten()
            .filter_map(TypePart::parameter);
        self.needs
            .extend(in_type.map(|place| Need::Parameter(id, place)));
        if outline(&self.types.of_rule(id)) != outline(&self.types.of_rule(self.twins[id][0])) {
            let message = "a type that is inferred from this rule is that of the first of its name";
            self.notes
                .push((whole.source.name.span, message.to_owned()));
        }

        let has_value = has_type && !self.is_unit(id);
        for alternative in &whole.alternatives {
            let mut carried = alternative.clone();
            if self.can_match(alternative) {
                let earlier = self.lifted.len();
                let (symbols, action) =
                    self.sequence(&alternative.symbols, alternative.source, has_value)?;
                for lifted in &mut self.lifted[earlier..] {
                    lifted.within = alternative.source;
                }
                carried.symbols = symbols;
                carried.action = action.filter(|it| has_type || !it.body.is_empty());
            }
            rule.alternatives.push(carried);
        }
        self.add_catch(&mut rule.alternatives, has_value)?;
        Ok(rule)
    }

    /// Whether `alternative` can match with no `!`.
    fn can_match(&self, alternative: &Alternative) -> bool {
        (alternative.source).is_none_or(|it| self.locations.matching.contains(&it.span))
    }
}
