//! Iterators over a node's children and over all that lies under it.

use alloc::vec::Vec;
use core::fmt;

use super::{Child, ErrorNode, Node, Rule, Token, build};

/// How far the children of one node have been read.
#[derive(Clone, Copy)]
struct Cursor<'tree, 'input, R> {
    parent: Node<'tree, 'input, R>,
    /// Where the next child starts.
    token: u32,
    /// How many of the waiting nodes are this parent's.
    nodes: usize,
    /// The first token before which an error node may still come.
    unchecked: u32,
}

impl<'tree, 'input, R: Rule> Cursor<'tree, 'input, R> {
    /// Adds the children of `parent` that are in the node sequence to `waiting`, the first on top.
    fn new(parent: Node<'tree, 'input, R>, waiting: &mut Vec<u32>) -> Self {
        let before = waiting.len();
        // Its descendants stand right before it, and end with its last child. A leaf has none.
        let mut end = parent.index.unwrap_or(0);
        let first = end - parent.raw.descendants;
        while end > first {
            let child = end - 1;
            waiting.push(child);
            end = child - build::node_at(&parent.tree.nodes, child).descendants;
        }
        Self {
            parent,
            token: parent.raw.first_token,
            nodes: waiting.len() - before,
            unchecked: 0,
        }
    }

    fn next(&mut self, waiting: &mut Vec<u32>) -> Option<Child<'tree, 'input, R>> {
        let Self { parent, token, .. } = *self;
        let tree = parent.tree;
        if tree.damage.is_some()
            && let Some(error) = self.error_node(waiting)
        {
            return Some(Child::Error(error));
        }
        // A node comes first, as it is either empty or holds the token.
        let starts_here =
            |index: &mut u32| build::node_at(&tree.nodes, *index).first_token == token;
        if self.nodes > 0
            && let Some(index) = waiting.pop_if(starts_here)
        {
            let node = Node::inner(tree, index, parent.offset);
            self.token = node.raw.end_token;
            self.nodes -= 1;
            return Some(Child::Node(node));
        }
        if token >= parent.raw.end_token {
            return None;
        }
        self.token += 1;
        // Within a leaf, its token is only a token.
        if parent.index.is_some()
            && let Some(leaf) = Node::leaf(tree, token)
        {
            return Some(Child::Node(leaf));
        }
        Some(Child::Token(Token::new(tree, token)))
    }

    /// The error node that comes next, if one does.
    #[cold]
    fn error_node(&mut self, waiting: &[u32]) -> Option<ErrorNode<'tree, 'input, R>> {
        let Self { parent, token, .. } = *self;
        let (tree, first, end) = (parent.tree, parent.raw.first_token, parent.raw.end_token);
        let is_inside = first < token && token < end;
        if token < self.unchecked || !is_inside && !parent.is_root() {
            return None;
        }
        let skip = tree.damage.as_ref()?.skip_before(token)?;
        // An empty node stands right after the token before, and so ahead of what was skipped.
        if self.nodes > 0 && (token > first || first == end) {
            let next = build::node_at(&tree.nodes, *waiting.last()?);
            if next.end_token == token {
                return None;
            }
        }
        self.unchecked = token + 1;
        Some(ErrorNode { tree, skip })
    }
}

/// The children of a node, from [`Node::children`].
#[derive(Clone)]
pub struct Children<'tree, 'input, R> {
    cursor: Cursor<'tree, 'input, R>,
    waiting: Vec<u32>,
}

impl<'tree, 'input, R: Rule> Children<'tree, 'input, R> {
    pub(super) fn new(parent: Node<'tree, 'input, R>) -> Self {
        let mut waiting = Vec::new();
        Self {
            cursor: Cursor::new(parent, &mut waiting),
            waiting,
        }
    }
}

impl<'tree, 'input, R: Rule> Iterator for Children<'tree, 'input, R> {
    type Item = Child<'tree, 'input, R>;

    fn next(&mut self) -> Option<Self::Item> {
        self.cursor.next(&mut self.waiting)
    }
}

/// One moment of a walk through a tree.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Event<'tree, 'input, R> {
    /// A node begins.
    Enter(Node<'tree, 'input, R>),
    /// A token passes.
    Token(Token<'tree, 'input, R>),
    /// A node ends.
    Leave(Node<'tree, 'input, R>),
    /// Input that recovery skipped passes. Its tokens get no events.
    Error(ErrorNode<'tree, 'input, R>),
}

impl<R: Rule> fmt::Debug for Event<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(f, "Enter({node:?})"),
            Self::Token(token) => write!(f, "Token({token:?})"),
            Self::Leave(node) => write!(f, "Leave({node:?})"),
            Self::Error(error) => write!(f, "Error({error:?})"),
        }
    }
}

/// A walk through a node, from [`Node::events`].
#[derive(Clone)]
pub struct Events<'tree, 'input, R> {
    root: Option<Node<'tree, 'input, R>>,
    path: Vec<Cursor<'tree, 'input, R>>,
    waiting: Vec<u32>,
}

impl<'tree, 'input, R: Rule> Events<'tree, 'input, R> {
    pub(super) fn new(root: Node<'tree, 'input, R>) -> Self {
        Self {
            root: Some(root),
            path: Vec::new(),
            waiting: Vec::new(),
        }
    }
}

impl<'tree, 'input, R: Rule> Iterator for Events<'tree, 'input, R> {
    type Item = Event<'tree, 'input, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = match self.root.take() {
            Some(root) => Some(Child::Node(root)),
            None => self.path.last_mut()?.next(&mut self.waiting),
        };
        match child {
            Some(Child::Node(node)) => {
                self.path.push(Cursor::new(node, &mut self.waiting));
                Some(Event::Enter(node))
            }
            Some(Child::Token(token)) => Some(Event::Token(token)),
            Some(Child::Error(error)) => Some(Event::Error(error)),
            None => self.path.pop().map(|done| Event::Leave(done.parent)),
        }
    }
}
