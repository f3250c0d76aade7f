//! Checks of the invariants that [`Network`] states, and of what its stages establish.
//!
//! Each gives the first fault that it finds, with its place. They are for tests: no grammar can
//! make one fail.

use super::marks::{GapId, Gaps, Key, Mark};
use super::{AMBIGUOUS, Network, Nonterminal, NonterminalId, State, StateId, Symbol, TerminalId};
use crate::collections::graph::{reachable, reversed, set};
use crate::collections::index::Id;
use crate::grammar::TokenId;

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

impl Network {
    /// Checks the invariants of the network, its automata and its gaps.
    pub fn validate(&self, gaps: &Gaps) -> Result<(), String> {
        self.validate_attached(gaps)?;
        self.each_state(|_, _, state| check_deterministic(state))?;
        self.each_rule(|_, rule| check_paths(rule))
    }

    /// Checks those that still hold once `tables` has attached the marks to terminals. An automaton
    /// may then be nondeterministic, and have spare states in any order.
    pub fn validate_attached(&self, gaps: &Gaps) -> Result<(), String> {
        self.check_terminals()?;
        self.each_rule(|_, rule| require(!rule.states.is_empty(), "it has no start"))?;
        self.each_state(|rule, _, state| {
            self.check_edges(&self.rules[rule], state)?;
            state.gaps().try_for_each(|gap| self.check_gap(gap, gaps))
        })?;
        self.check_roots()
    }

    /// Checks that a root reaches every rule, and that every rule but a root matches something.
    pub fn check_trimmed(&self) -> Result<(), String> {
        let (used, productive) = (self.used(), self.productive());
        self.each_rule(|id, _| {
            require(used[id], "no root reaches it")?;
            require(
                productive[id] || self.roots.contains(&id),
                "it matches nothing",
            )
        })
    }

    /// Checks that every match of a rule reads a symbol, and so in the end a terminal.
    pub fn check_no_empty_match(&self) -> Result<(), String> {
        self.each_rule(|_, rule| {
            let start = &rule.states[StateId::START];
            require(start.exits.is_empty(), "it has an empty match")
        })
    }

    /// Checks that no gap forbids a token.
    pub fn check_no_forbidden_token(&self, gaps: &Gaps) -> Result<(), String> {
        self.each_state(|_, _, state| {
            let is_free = state.gaps().all(|gap| gaps[gap].forbidden.is_empty());
            require(is_free, "a gap forbids a token")
        })
    }

    /// Checks that no match of a rule is one call and nothing else.
    pub fn check_no_copy_rule(&self) -> Result<(), String> {
        self.each_rule(|_, rule| {
            let mut first_calls = rule.states[StateId::START].calls();
            let goes_on = first_calls.all(|(edge, _)| rule.states[edge.to].exits.is_empty());
            require(goes_on, "it can be just another rule")
        })
    }

    /// Checks that no call follows another with no terminal between.
    pub fn check_operator_form(&self) -> Result<(), String> {
        self.each_state(|rule, _, state| {
            let states = &self.rules[rule].states;
            let mut targets = state.calls().map(|(edge, _)| &states[edge.to]);
            let is_apart = targets.all(|next| next.calls().next().is_none());
            require(is_apart, "two calls stand side by side")
        })
    }

    /// Checks that no [`Key::Level`] is left.
    pub fn check_fixed_keys(&self, gaps: &Gaps) -> Result<(), String> {
        self.each_state(|_, _, state| {
            let mut marks = state.gaps().flat_map(|gap| &gaps[gap].marks);
            let has_level = marks.any(|mark| {
                matches!(
                    mark,
                    Mark::Defer(_, Key::Level(_))
                        | Mark::Unwind(Key::Level(_))
                        | Mark::Resume(Key::Level(_), ..)
                )
            });
            require(!has_level, "a key is still a level")
        })
    }

    /// Checks all of the above, which `precedence` and `tables` need of a grammar in any form.
    pub fn check_in_form(&self, gaps: &Gaps) -> Result<(), String> {
        self.validate(gaps)?;
        self.check_trimmed()?;
        self.check_no_empty_match()?;
        self.check_no_forbidden_token(gaps)?;
        self.check_no_copy_rule()?;
        self.check_operator_form()?;
        self.check_fixed_keys(gaps)
    }

    fn each_rule(
        &self,
        check: impl Fn(NonterminalId, &Nonterminal) -> Result<(), String>,
    ) -> Result<(), String> {
        for (id, rule) in self.rules.entries() {
            check(id, rule).map_err(|fault| format!("rule {}: {fault}", id.0))?;
        }
        Ok(())
    }

    fn each_state(
        &self,
        check: impl Fn(NonterminalId, StateId, &State) -> Result<(), String>,
    ) -> Result<(), String> {
        self.each_rule(|rule, nonterminal| {
            for (id, state) in nonterminal.states.entries() {
                check(rule, id, state).map_err(|fault| format!("state {}: {fault}", id.0))?;
            }
            Ok(())
        })
    }

    /// How many tokens there are: the terminals that have their token's number.
    fn token_count(&self) -> usize {
        let terminals = self.terminals.entries();
        terminals.take_while(|(id, it)| it.token.0 == id.0).count()
    }

    fn check_terminals(&self) -> Result<(), String> {
        let tokens = self.token_count();
        require(tokens > 0, "the first terminal is not `#`")?;
        // For each token, the `after` of each of its roles.
        let mut roles = vec![Vec::new(); tokens];
        for terminal in self.terminals.iter() {
            let own = roles.get_mut(terminal.token.index());
            own.ok_or("a terminal is a role of no token")?
                .push(terminal.after.as_deref());
        }
        for (token, roles) in roles.into_iter().enumerate() {
            if roles == [None] {
                continue;
            }
            let fault = format!("the token before does not tell the roles of token {token} apart");
            let lists: Option<Vec<&[TokenId]>> = roles.into_iter().collect();
            let before = lists.ok_or_else(|| fault.clone())?.concat();
            require(set(&before).len() == before.len(), &fault)?;
            require(before.iter().all(|it| it.index() < tokens), &fault)?;
        }
        Ok(())
    }

    fn check_edges(&self, rule: &Nonterminal, state: &State) -> Result<(), String> {
        for edge in &state.edges {
            let exists = match edge.symbol {
                Symbol::Terminal(terminal) => terminal.index() < self.terminals.len(),
                Symbol::Call(callee) => callee.index() < self.rules.len(),
            };
            require(exists, "an edge reads an unknown symbol")?;
            require(edge.to.index() < rule.states.len(), "an edge leads nowhere")?;
            require(edge.to != StateId::START, "an edge leads to the start")?;
        }
        let is_sorted = state.edges.is_sorted_by_key(|edge| edge.symbol);
        require(is_sorted, "its edges are not sorted")
    }

    fn check_gap(&self, id: GapId, gaps: &Gaps) -> Result<(), String> {
        require(gaps.contains(id), "a gap is unknown")?;
        let gap = &gaps[id];
        let is_set = gap.forbidden.is_sorted_by(|a, b| a < b);
        require(is_set, "forbidden tokens are not a sorted set")?;
        if let Some(last) = gap.forbidden.last() {
            let exists = last.index() < self.token_count();
            require(exists, "a forbidden token is unknown")?;
        }
        for mark in &gap.marks {
            match *mark {
                Mark::Defer(variants, _) => {
                    let variants = gaps.variants().get(variants.index());
                    let variants = variants.ok_or("an entry's variants are unknown")?;
                    require(!variants.is_empty(), "an entry has no variant")?;
                    for &variant in variants {
                        self.check_variant(variant, id, gaps)?;
                    }
                }
                Mark::Resume(_, _, otherwise) => self.check_variant(otherwise, id, gaps)?,
                Mark::Hoist(hoisted) => self.check_inner_gap(hoisted, id, gaps)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks a gap that a mark of `outer` runs.
    fn check_inner_gap(&self, inner: GapId, outer: GapId, gaps: &Gaps) -> Result<(), String> {
        require(inner < outer, "a gap runs one that is not older")?;
        let is_free = gaps[inner].forbidden.is_empty();
        require(is_free, "a gap inside a mark forbids a token")?;
        self.check_gap(inner, gaps)
    }

    fn check_variant(&self, variant: GapId, outer: GapId, gaps: &Gaps) -> Result<(), String> {
        self.check_inner_gap(variant, outer, gaps)?;
        let has_control = gaps[variant].marks.iter().any(|mark| mark.is_control());
        require(!has_control, "a variant deals with entries itself")
    }

    fn check_roots(&self) -> Result<(), String> {
        require(!self.roots.is_empty(), "there is no root")?;
        let mut is_root = self.rules.filled(false);
        for &root in &self.roots {
            require(root.index() < self.rules.len(), "a root is unknown")?;
            require(!is_root[root], "a root is listed twice")?;
            is_root[root] = true;
        }
        self.each_state(|rule, id, state| {
            let calls_root = state.calls().any(|(_, callee)| is_root[callee]);
            require(!calls_root, "it calls a root")?;
            let ends_at_once = id == StateId::START && !state.exits.is_empty();
            require(!(is_root[rule] && ends_at_once), "a root ends without `#`")?;
            for edge in &state.edges {
                let next = &self.rules[rule].states[edge.to];
                if edge.symbol == Symbol::Terminal(TerminalId::END) {
                    require(is_root[rule], "it reads `#` outside a root")?;
                    require(next.edges.is_empty(), "a root reads on after `#`")?;
                } else if is_root[rule] {
                    require(next.exits.is_empty(), "a root ends without `#`")?;
                }
            }
            Ok(())
        })
    }
}

fn check_deterministic(state: &State) -> Result<(), String> {
    for pair in state.edges.windows(2) {
        let (first, second) = (pair[0].letter(), pair[1].letter());
        require(first != second, "two edges have one gap and symbol")?;
        require(first < second, "its edges are not sorted by gap")?;
    }
    require(state.exits.is_sorted(), "its exits are not sorted")?;
    let mut runs = state.exits.chunk_by(|a, b| a == b);
    let is_capped = runs.all(|run| run.len() <= AMBIGUOUS);
    require(is_capped, "an exit stands more than twice")
}

/// Checks that each state but the start is entered from an earlier one, and leads to an exit.
fn check_paths(rule: &Nonterminal) -> Result<(), String> {
    let mut targets = rule.states.filled(Vec::new());
    for (from, edge) in rule.edges() {
        targets[from].push(edge.to);
    }
    let sources = reversed(&targets);
    let can_end = |id: &StateId| !rule.states[*id].exits.is_empty();
    let leads_out = reachable(&sources, rule.states.ids().filter(can_end));
    for id in rule.states.ids().skip(1) {
        if !sources[id].iter().any(|source| *source < id) {
            return Err(format!("state {}: no earlier state leads to it", id.0));
        }
        if !leads_out[id] {
            return Err(format!("state {}: it leads to no exit", id.0));
        }
    }
    Ok(())
}
