//! Finds the callers that a class can reach, so that only those get a move on it.
//!
//! Each group of each context is a node. It has an edge back to the group that it continues, or to
//! the caller at which it began. A class starts at the group that is reduced, and flows back.

use rustc_hash::FxHashSet;

use crate::collections::index::{IdVec, ids, pack};
use crate::contextual::automaton::{ClassId, ContextId, PredictionId};

ids! {
    /// A group, or a [`Reader`].
    OriginId;
}

/// What reads the classes that reach it.
#[derive(Clone, Copy, Debug)]
pub enum Reader {
    /// One caller.
    Context(ContextId),
    /// All the callers with this prediction.
    Prediction(PredictionId),
}

/// A node notes the first so many classes in bits. That is several times as fast as hashing in an
/// unoptimised build, but bits for every class could take too much memory.
const CLASSES_IN_BITS: usize = 1024;

#[derive(Default)]
struct Node {
    /// In the order that they came.
    classes: Vec<ClassId>,
    bits: [u64; CLASSES_IN_BITS / 64],
    earlier: Vec<OriginId>,
    reader: Option<Reader>,
}

/// The graph.
#[derive(Default)]
pub struct Origins {
    nodes: IdVec<OriginId, Node>,
    /// Each node with each of its classes that has no bit, and with each of its earlier nodes.
    known_classes: FxHashSet<u64>,
    known_edges: FxHashSet<u64>,
    visits: usize,
    /// The classes that have reached a reader since this was last emptied.
    pub arrivals: Vec<(Reader, ClassId)>,
}

impl Origins {
    pub fn add(&mut self, reader: Option<Reader>) -> OriginId {
        self.nodes.add(Node {
            reader,
            ..Node::default()
        })
    }

    /// How many times a class has come to a node.
    pub fn visits(&self) -> usize {
        self.visits
    }

    /// From now on `earlier` gets all the classes of `later`.
    pub fn connect(&mut self, later: OriginId, earlier: OriginId) {
        if self.known_edges.insert(pack(later.0, earlier.0)) {
            self.nodes[later].earlier.push(earlier);
            for class in self.nodes[later].classes.clone() {
                self.give(earlier, class);
            }
        }
    }

    /// Gives `class` to a node, and to all before it.
    pub fn give(&mut self, first: OriginId, class: ClassId) {
        let mut pending = Vec::new();
        let mut next = Some(first);
        let (word, bit) = (class.0 as usize / 64, 1 << (class.0 % 64));
        while let Some(id) = next {
            let node = &mut self.nodes[id];
            let is_new = if word < CLASSES_IN_BITS / 64 {
                let before = node.bits[word];
                node.bits[word] |= bit;
                before & bit == 0
            } else {
                self.known_classes.insert(pack(id.0, class.0))
            };
            if is_new {
                self.visits += 1;
                node.classes.push(class);
                pending.extend_from_slice(&node.earlier);
                if let Some(reader) = node.reader {
                    self.arrivals.push((reader, class));
                }
            }
            next = pending.pop();
        }
    }
}
