//! Removes the parts of a network that no sentence uses.

use super::minimize::minimize;
use super::{Edge, Network, Nonterminal, NonterminalId, StateId, Symbol};
use crate::collections::graph::{Components, reachable};
use crate::collections::index::IdVec;

/// A yes or a no for each rule.
type RuleSet = IdVec<NonterminalId, bool>;

impl Network {
    /// Drops rules that match nothing or that no root reaches. A root stays, even with no edge
    /// left.
    pub fn trimmed(mut self) -> Self {
        self.drop_unproductive_calls();
        self.drop_unused_rules();
        self
    }

    fn drop_unproductive_calls(&mut self) {
        let productive = self.productive();
        for rule in self.rules.iter_mut() {
            if rule.calls().all(|(_, _, callee)| productive[callee]) {
                continue;
            }
            for state in rule.states.iter_mut() {
                state.edges.retain(|edge| can_pass(edge, &productive));
            }
            rule.states = minimize(std::mem::take(&mut rule.states));
        }
    }

    fn drop_unused_rules(&mut self) {
        let used = self.used();
        // Numbers keep their order, so edges stay sorted.
        let mut numbers = self.rules.filled(NonterminalId::default());
        for (old, rule) in used.ids().zip(std::mem::take(&mut *self.rules)) {
            if used[old] {
                numbers[old] = self.rules.add(rule);
            }
        }
        for rule in self.rules.iter_mut() {
            for state in rule.states.iter_mut() {
                for edge in &mut state.edges {
                    if let Symbol::Call(callee) = &mut edge.symbol {
                        *callee = numbers[*callee];
                    }
                }
            }
        }
        for root in &mut self.roots {
            *root = numbers[*root];
        }
    }

    /// The rules that a root reaches.
    pub(super) fn used(&self) -> RuleSet {
        reachable(&self.callees(|_, _, _| true), self.roots.iter().copied())
    }

    /// The rules that match some text.
    pub(super) fn productive(&self) -> RuleSet {
        let mut productive = self.rules.filled(false);
        // Callees come first, so only rules that call one another need several rounds.
        for members in Components::new(&self.callees(|_, _, _| true)).members {
            let mut changed = true;
            while changed {
                changed = false;
                for &id in &members {
                    if !productive[id] && can_end(&self.rules[id], &productive) {
                        productive[id] = true;
                        changed = true;
                    }
                }
            }
        }
        productive
    }
}

fn can_pass(edge: &Edge, productive: &RuleSet) -> bool {
    match edge.symbol {
        Symbol::Terminal(_) => true,
        Symbol::Call(callee) => productive[callee],
    }
}

/// Whether a path that calls only `productive` rules leads out of `rule`.
fn can_end(rule: &Nonterminal, productive: &RuleSet) -> bool {
    let mut seen = rule.states.filled(false);
    let mut pending = vec![StateId::START];
    while let Some(id) = pending.pop() {
        if !rule.states[id].exits.is_empty() {
            return true;
        }
        for edge in &rule.states[id].edges {
            if !seen[edge.to] && can_pass(edge, productive) {
                seen[edge.to] = true;
                pending.push(edge.to);
            }
        }
    }
    false
}
