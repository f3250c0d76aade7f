//! The ways in which a symbol can match, as far as they change a location.

use std::collections::BTreeSet;

use hop_gen::internal::collections::index::IdVec;

use super::instances::{Form, InstanceId, Instances, Part};

/// What a match leaves on lalrpop's stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// Nothing, since it is inlined.
    Gone,
    /// Rules with no token.
    Empty,
    /// Something that ends with a token.
    EndsInToken,
    /// Tokens, and then a rule with none.
    EndsInEmpty,
}

impl Shape {
    pub fn has_tokens(self) -> bool {
        matches!(self, Self::EndsInToken | Self::EndsInEmpty)
    }

    fn then(self, next: Self) -> Self {
        match next {
            Self::Gone => self,
            Self::Empty if self.has_tokens() => Self::EndsInEmpty,
            _ => next,
        }
    }
}

/// The shapes of each instance, in input with no error. One that needs a `!` has none.
pub type Shapes = IdVec<InstanceId, BTreeSet<Shape>>;

pub fn of_instances(instances: &Instances) -> Shapes {
    let mut shapes = instances.filled(BTreeSet::new());
    let mut users = instances.filled(Vec::new());
    let mut pending = BTreeSet::from_iter(instances.ids());
    for (id, instance) in instances.entries() {
        if let Form::Terminal(_) = instance.form {
            shapes[id].insert(Shape::EndsInToken);
        }
        for part in instance.productions.iter().flat_map(|it| &it.parts) {
            users[part.instance].push(id);
        }
    }
    while let Some(id) = pending.pop_last() {
        let known = shapes[id].len();
        for production in &instances[id].productions {
            for shape in of_sequence(&shapes, &production.parts) {
                let is_reduced = shape == Shape::Gone && instances[id].turn.is_none();
                shapes[id].insert(if is_reduced { Shape::Empty } else { shape });
            }
        }
        if shapes[id].len() > known {
            pending.extend(&users[id]);
        }
    }
    shapes
}

pub fn of_sequence(shapes: &Shapes, parts: &[Part]) -> BTreeSet<Shape> {
    let mut so_far = BTreeSet::from([Shape::Gone]);
    for part in parts {
        let with_part = |first: Shape| shapes[part.instance].iter().map(move |&it| first.then(it));
        so_far = so_far.into_iter().flat_map(with_part).collect();
    }
    so_far
}
