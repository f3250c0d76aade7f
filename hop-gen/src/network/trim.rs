//! Removes the parts of a network that no sentence uses.

use super::minimize::minimize;
use super::{Edge, Network, Nonterminal, NonterminalId, StateId, Symbol};
use crate::collections::graph::{Components, reachable};
use crate::collections::index::IdVec;

impl Network {
    /// Drops rules that match nothing or that no root reaches. A root stays, even with no edge
    /// left.
    pub fn trimmed(mut self) -> Self {
        let productive = self.productive();
        for rule in self.rules.iter_mut() {
            if rule.calls().any(|(_, _, callee)| !productive[callee]) {
                for state in rule.states.iter_mut() {
                    state
                        .edges
                        .retain(|edge| edge.callee().is_none_or(|callee| productive[callee]));
                }
                rule.states = minimize(std::mem::take(&mut rule.states));
            }
        }

        // Numbers keep their order, so edges stay sorted.
        let used = reachable(&self.callees(|_, _, _| true), self.roots.iter().copied());
        let mut numbers = self.rules.filled(NonterminalId::default());
        let mut rules = IdVec::default();
        for (old, rule) in self
            .rules
            .ids()
            .zip(self.rules.drain(..))
            .filter(|(old, _)| used[*old])
        {
            numbers[old] = rules.add(rule);
        }
        for state in rules
            .iter_mut()
            .flat_map(|rule: &mut Nonterminal| rule.states.iter_mut())
        {
            for Edge { symbol, .. } in &mut state.edges {
                if let Symbol::Call(callee) = symbol {
                    *callee = numbers[*callee];
                }
            }
        }
        Self {
            rules,
            roots: self.roots.iter().map(|root| numbers[*root]).collect(),
            terminals: self.terminals,
        }
    }

    fn productive(&self) -> IdVec<NonterminalId, bool> {
        let mut productive = self.rules.filled(false);
        for members in Components::new(&self.callees(|_, _, _| true)).members {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &id in &members {
                    if !productive[id] && can_end(&self.rules[id], &productive) {
                        (productive[id], changed) = (true, true);
                    }
                }
            }
        }
        productive
    }
}

fn can_end(rule: &Nonterminal, productive: &IdVec<NonterminalId, bool>) -> bool {
    let mut seen = rule.states.filled(false);
    let mut pending = vec![StateId::START];
    while let Some(id) = pending.pop() {
        if !rule.states[id].exits.is_empty() {
            return true;
        }
        for edge in &rule.states[id].edges {
            if edge.callee().is_none_or(|callee| productive[callee])
                && !std::mem::replace(&mut seen[edge.to], true)
            {
                pending.push(edge.to);
            }
        }
    }
    false
}
