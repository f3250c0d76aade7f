//! The places where rules use tokens, and which of them can stand side by side.
//!
//! All rules make one graph, in which a call may return to any caller. Levels and `!token` are left
//! out. So it has every sentence, and more.

use rustc_hash::FxHashSet;

use crate::collections::graph::reversed;
use crate::collections::index::{IdVec, ids};
use crate::diagnostic::Span;
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};

ids! {
    /// A site, or a point between two elements.
    NodeId;
}

/// One use of a token. Both ends of the input are uses of [`TokenId::END`].
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub token: TokenId,
    pub span: Span,
    pub rule: RuleId,
    /// The innermost alternative, option or repeated item that cannot match without it.
    pub part: Span,
}

#[derive(Default)]
pub(super) struct Sites {
    pub nodes: IdVec<NodeId, Option<Site>>,
    next: IdVec<NodeId, Vec<NodeId>>,
    previous: IdVec<NodeId, Vec<NodeId>>,
    /// Where each rule that is reached begins and ends.
    bounds: IdVec<RuleId, Option<[NodeId; 2]>>,
    unbuilt: Vec<RuleId>,
}

impl Sites {
    /// Those of the rules that a start rule reaches.
    pub fn new(grammar: &Grammar) -> Self {
        let mut sites = Self {
            bounds: grammar.rules.filled(None),
            ..Self::default()
        };
        let [start, end] = [(); 2].map(|()| sites.add(Some(Site::default()), &[]));
        for rule in grammar.starts() {
            let after = sites.call(rule, start);
            sites.next[after].push(end);
        }
        while let Some(rule) = sites.unbuilt.pop() {
            let [entry, exit] = sites.bounds[rule].expect("it was called");
            for alternative in &grammar.rules[rule].alternatives {
                let last = sites.row(&alternative.elements, entry, (rule, alternative.span));
                sites.next[last].push(exit);
            }
        }
        sites.previous = reversed(&sites.next);
        sites
    }

    /// The sites that can come just before `node`.
    pub fn before(&self, node: NodeId) -> impl Iterator<Item = (NodeId, TokenId)> {
        self.nearest(&self.previous, node)
    }

    /// Those that can come just after it.
    pub fn after(&self, node: NodeId) -> impl Iterator<Item = (NodeId, TokenId)> {
        self.nearest(&self.next, node)
    }

    /// It is lazy, since the first is mostly enough.
    fn nearest(
        &self,
        graph: &IdVec<NodeId, Vec<NodeId>>,
        node: NodeId,
    ) -> impl Iterator<Item = (NodeId, TokenId)> {
        let (mut pending, mut seen) = (graph[node].clone(), FxHashSet::default());
        std::iter::from_fn(move || {
            loop {
                let node = pending.pop()?;
                match self.nodes[node] {
                    Some(site) => return Some((node, site.token)),
                    None if seen.insert(node) => pending.extend_from_slice(&graph[node]),
                    None => {}
                }
            }
        })
    }

    fn add(&mut self, site: Option<Site>, sources: &[NodeId]) -> NodeId {
        let node = self.nodes.add(site);
        self.next.add(Vec::new());
        for &source in sources {
            self.next[source].push(node);
        }
        node
    }

    fn call(&mut self, rule: RuleId, from: NodeId) -> NodeId {
        let [entry, exit] = self.bounds[rule].unwrap_or_else(|| {
            self.unbuilt.push(rule);
            [self.add(None, &[]), self.add(None, &[])]
        });
        self.bounds[rule] = Some([entry, exit]);
        self.next[from].push(entry);
        self.add(None, &[exit])
    }

    /// Adds `elements` after `from`, and returns where they end.
    fn row(&mut self, elements: &[Element], from: NodeId, within: (RuleId, Span)) -> NodeId {
        let add = |from, element| self.element(element, from, within);
        elements.iter().fold(from, add)
    }

    /// The limit on nesting bounds the recursion.
    fn element(&mut self, element: &Element, from: NodeId, (rule, part): (RuleId, Span)) -> NodeId {
        let span = element.span;
        match &element.kind {
            &ElementKind::Token(token) => {
                let site = Site {
                    token,
                    span,
                    rule,
                    part,
                };
                self.add(Some(site), &[from])
            }
            ElementKind::Rule(callee) => self.call(*callee, from),
            ElementKind::Not(_) => from,
            ElementKind::Optional(item) => {
                let end = self.element(item, from, (rule, item.span));
                self.add(None, &[from, end])
            }
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let start = self.add(None, &[from]);
                let part = if *at_least_one { part } else { item.span };
                let end = self.element(item, start, (rule, part));
                let again = match separator {
                    Some(it) => self.element(it, end, (rule, it.span)),
                    None => end,
                };
                self.next[again].push(start);
                self.add(None, &[end, if *at_least_one { end } else { from }])
            }
            ElementKind::Group(choices) => {
                let add = |choice: &Vec<Element>| {
                    let part = match (choice.first(), choice.last()) {
                        (Some(first), Some(last)) if choices.len() > 1 => Span {
                            start: first.span.start,
                            end: last.span.end.max(first.span.end),
                        },
                        _ => part,
                    };
                    self.row(choice, from, (rule, part))
                };
                let ends = Vec::from_iter(choices.iter().map(add));
                self.add(None, &ends)
            }
        }
    }
}
