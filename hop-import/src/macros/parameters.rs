//! What follows from the way that macros pass their parameters to one another.

use hop_gen::internal::collections::graph::{self, Components};
use hop_gen::internal::collections::index::{Id, IdVec};

use crate::grammar::{RuleId, Rules, Symbol, SymbolKind, all_within};
use crate::report::{self, Fallible};

/// One of the parameters of all rules.
#[derive(Clone, Copy)]
struct ParameterId(usize);

impl Id for ParameterId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

/// A parameter that stands in an argument of a macro.
struct Pass<'a> {
    from: ParameterId,
    to: ParameterId,
    argument: &'a Symbol,
}

/// The graph whose vertices are parameters, and whose edges are passes.
struct Flow<'a> {
    of_rule: IdVec<RuleId, Vec<ParameterId>>,
    passes: Vec<Pass<'a>>,
    successors: IdVec<ParameterId, Vec<ParameterId>>,
}

impl<'a> Flow<'a> {
    /// Has the passes in the rules `callers`.
    fn new(rules: &'a Rules, callers: impl Iterator<Item = RuleId>) -> Self {
        let mut successors = IdVec::<ParameterId, Vec<_>>::default();
        let mut of_rule = rules.filled(Vec::new());
        for (id, rule) in rules.entries() {
            of_rule[id].extend(rule.parameters.iter().map(|_| successors.add(Vec::new())));
        }
        let mut passes = Vec::new();
        for caller in callers {
            for (callee, arguments) in rules[caller].calls() {
                for (argument, &to) in arguments.iter().zip(&of_rule[callee]) {
                    for place in parameters_in(std::slice::from_ref(argument)) {
                        let from = of_rule[caller][place];
                        successors[from].push(to);
                        passes.push(Pass { from, to, argument });
                    }
                }
            }
        }
        Self {
            of_rule,
            passes,
            successors,
        }
    }
}

fn parameters_in(symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    all_within(symbols).filter_map(|symbol| match symbol.kind {
        SymbolKind::Parameter(place) => Some(place),
        _ => None,
    })
}

/// For each parameter of each rule, whether a string given for it needs a copy of its own.
///
/// It does if a condition may test the string. It also does if the string may never be matched:
/// as an argument in Hop it would be a token all the same, and take its text from the others.
pub fn that_fix_strings(rules: &Rules) -> IdVec<RuleId, Vec<bool>> {
    let flow = Flow::new(rules, rules.ids());
    let (mut tested, mut matched) = (Vec::new(), Vec::new());
    let mut is_always_there = flow.successors.filled(false);
    for (id, rule) in rules.entries() {
        let own = &flow.of_rule[id];
        for alternative in &rule.alternatives {
            if let Some((_, place)) = alternative.condition {
                tested.push(own[place]);
                continue;
            }
            parameters_in(&alternative.symbols).for_each(|it| is_always_there[own[it]] = true);
            find_matched(&alternative.symbols, &mut |place| matched.push(own[place]));
        }
    }

    let predecessors = graph::reversed(&flow.successors);
    let reaches_a_match = graph::reachable(&predecessors, matched);
    let doubtful = (predecessors.ids()).filter(|&it| !is_always_there[it] || !reaches_a_match[it]);
    let fixes = graph::reachable(&predecessors, doubtful.chain(tested));
    let of_rule = |own: &Vec<ParameterId>| own.iter().map(|&it| fixes[it]).collect();
    flow.of_rule.iter().map(of_rule).collect()
}

/// Calls `found` with each parameter in `symbols` that is in no argument.
fn find_matched(symbols: &[Symbol], found: &mut impl FnMut(usize)) {
    for symbol in symbols {
        match symbol.kind {
            SymbolKind::Parameter(place) => found(place),
            SymbolKind::Rule(..) => {}
            _ => find_matched(symbol.children(), found),
        }
    }
}

/// Refuses a macro among `kept` that comes back to itself with a larger argument.
pub fn check_growth(rules: &Rules, kept: &[RuleId]) -> Fallible<()> {
    let flow = Flow::new(rules, kept.iter().copied());
    let components = Components::new(&flow.successors);
    for Pass { from, to, argument } in flow.passes {
        let grows = !matches!(argument.kind, SymbolKind::Parameter(_));
        if grows && components.of[from] == components.of[to] {
            let message = "this argument grows each time that the macro uses itself, without end";
            return Err(report::too_large(argument.span, message).into());
        }
    }
    Ok(())
}
