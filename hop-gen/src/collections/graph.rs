//! Searches in directed graphs, given as each vertex's successors. None recurses.

use crate::collections::index::{Id, IdVec};

/// The distinct items, sorted.
pub fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// Which vertices lie on a path from one of `starts`, themselves included.
pub fn reachable<I: Id>(
    graph: &IdVec<I, Vec<I>>,
    starts: impl IntoIterator<Item = I>,
) -> IdVec<I, bool> {
    let mut seen = graph.filled(false);
    let mut pending = Vec::from_iter(starts);
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut seen[vertex], true) {
            pending.extend_from_slice(&graph[vertex]);
        }
    }
    seen
}

/// The graph with every edge turned round.
pub fn reversed<I: Id>(graph: &IdVec<I, Vec<I>>) -> IdVec<I, Vec<I>> {
    let mut sources = graph.filled(Vec::new());
    for (from, targets) in graph.entries() {
        for &to in targets {
            sources[to].push(from);
        }
    }
    sources
}

/// The vertices that `roots` reach, each after those that a depth-first search finds from it.
pub fn postorder<I: Id>(graph: &IdVec<I, Vec<I>>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let (mut seen, mut finished, mut path) = (graph.filled(false), Vec::new(), Vec::new());
    for root in roots {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, 0));
        }
        while let Some((vertex, next)) = path.pop() {
            let Some(&target) = graph[vertex].get(next) else {
                finished.push(vertex);
                continue;
            };
            path.push((vertex, next + 1));
            if !std::mem::replace(&mut seen[target], true) {
                path.push((target, 0));
            }
        }
    }
    finished
}

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each component comes after all that it reaches.
    pub members: Vec<Vec<I>>,
    /// Each vertex's place in `members`.
    pub of: IdVec<I, usize>,
}

impl<I: Id> Components<I> {
    /// Finds them by Kosaraju's two searches.
    pub fn new(graph: &IdVec<I, Vec<I>>) -> Self {
        let finished = postorder(&reversed(graph), graph.ids());
        let mut found = Self {
            members: Vec::new(),
            of: graph.filled(usize::MAX),
        };
        for root in finished.into_iter().rev() {
            let (mut pending, mut members) = (vec![root], Vec::new());
            while let Some(vertex) = pending.pop() {
                if found.of[vertex] == usize::MAX {
                    found.of[vertex] = found.members.len();
                    members.push(vertex);
                    pending.extend_from_slice(&graph[vertex]);
                }
            }
            if !members.is_empty() {
                members.sort_by_key(|vertex| vertex.index());
                found.members.push(members);
            }
        }
        found
    }

    /// Whether `vertex` lies on a cycle of `graph`.
    pub fn on_cycle(&self, graph: &IdVec<I, Vec<I>>, vertex: I) -> bool {
        graph[vertex]
            .iter()
            .any(|&next| self.of[next] == self.of[vertex])
    }
}

/// Adds to each vertex's sorted set the sets of all the vertices that it reaches.
pub fn gather<I: Id, T: Ord + Copy>(
    graph: &IdVec<I, Vec<I>>,
    mut sets: IdVec<I, Vec<T>>,
) -> IdVec<I, Vec<T>> {
    for members in Components::new(graph).members {
        let related = members
            .iter()
            .flat_map(|member| graph[*member].iter().chain([member]));
        let all = set(related.flat_map(|vertex| sets[*vertex].iter().copied()));
        for member in members {
            sets[member].clone_from(&all);
        }
    }
    sets
}
