//! Finds the operands that other rules and groups hide. Nothing here recurses, since a chain of
//! rules can be of any length.

use rustc_hash::FxHashSet;

use super::{Branch, Segment, Side, is_lookahead};
use crate::collections::index::{IdVec, ids};
use crate::diagnostic::Span;
use crate::grammar::{Element, ElementKind, Grammar, RuleId};

ids! {
    /// A [`Layer`].
    LayerId;
}

/// The alternative being opened, or an alternative of the one rule or group that a layer is.
struct Layer<'g> {
    elements: &'g [Element],
    span: Span,
    parent: Option<Parent>,
    /// Whether an operator lies below it, so that its children are branches in its place.
    is_entered: bool,
}

#[derive(Clone, Copy)]
struct Parent {
    layer: LayerId,
    /// The place there of the rule or group.
    place: usize,
    /// Which of its alternatives the child is.
    choice: usize,
}

/// The branches of one alternative of `own`, or `None` if it hides no operand.
pub fn open(grammar: &Grammar, own: RuleId, index: usize) -> Option<Vec<Branch<'_>>> {
    let opener = Opener { grammar, own };
    let layers = opener.layers(index);
    let mut branches = Vec::new();
    for (id, layer) in layers.entries() {
        let is_reached = layer.parent.is_none_or(|it| layers[it.layer].is_entered);
        if is_reached && !layer.is_entered {
            branches.push(opener.branch(index, &layers, id));
        }
    }
    branches.iter().any(Branch::enters).then_some(branches)
}

struct Opener<'g> {
    grammar: &'g Grammar,
    own: RuleId,
}

impl<'g> Opener<'g> {
    /// The alternative `index` and all the layers below it, in the order written.
    fn layers(&self, index: usize) -> IdVec<LayerId, Layer<'g>> {
        let alternative = &self.grammar.rules[self.own].alternatives[index];
        let mut pending = vec![(alternative.elements.as_slice(), alternative.span, None)];
        let mut layers = IdVec::<LayerId, Layer>::default();
        let mut seen = FxHashSet::default();
        while let Some((elements, span, parent)) = pending.pop() {
            let layer = layers.add(Layer {
                elements,
                span,
                parent,
                is_entered: false,
            });
            if self.operands(elements).iter().any(Option::is_some) {
                enter_ancestors(&mut layers, layer);
            }
            let Some(place) = self.only_place(elements) else {
                continue;
            };
            // A second way to one rule is an ambiguity, which a later stage reports.
            if matches!(elements[place].kind, ElementKind::Rule(rule) if !seen.insert(rule)) {
                continue;
            }
            let choices = self.choices(&elements[place]).into_iter().enumerate();
            for (choice, (elements, span)) in choices.rev() {
                let parent = Parent {
                    layer,
                    place,
                    choice,
                };
                pending.push((elements, span, Some(parent)));
            }
        }
        layers
    }

    /// The branch that goes down to the layer `id`.
    fn branch(&self, index: usize, layers: &IdVec<LayerId, Layer<'g>>, id: LayerId) -> Branch<'g> {
        let mut path = Vec::new();
        let mut above = layers[id].parent;
        while let Some(parent) = above {
            path.push(parent);
            above = layers[parent.layer].parent;
        }

        let mut segments = Vec::new();
        for parent in path.iter().rev() {
            let elements = layers[parent.layer].elements;
            push_margin(&elements[..parent.place], &mut segments);
            segments.push(Segment::Enter(&elements[parent.place], parent.choice));
        }
        let [left, right] = self.push_innermost(layers[id].elements, &mut segments);
        for parent in &path {
            segments.push(Segment::Leave);
            let elements = layers[parent.layer].elements;
            push_margin(&elements[parent.place + 1..], &mut segments);
        }
        Branch {
            alternative: index,
            level: self.grammar.rules[self.own].alternatives[index].level,
            segments,
            has_left: left.is_some(),
            has_right: right.is_some(),
            span: layers[id].span,
            depth: path.len(),
        }
    }

    /// Adds `elements` with their operands laid open, and returns the places of those.
    fn push_innermost(
        &self,
        elements: &'g [Element],
        segments: &mut Vec<Segment<'g>>,
    ) -> [Option<usize>; 2] {
        let [left, right] = self.operands(elements);
        if let Some(left) = left {
            push_margin(&elements[..left], segments);
            self.push_operand(&elements[left], Side::Left, segments);
        }
        let between = left.map_or(0, |left| left + 1)..right.unwrap_or(elements.len());
        segments.extend(elements[between].iter().map(Segment::Element));
        if let Some(right) = right {
            self.push_operand(&elements[right], Side::Right, segments);
            push_margin(&elements[right + 1..], segments);
        }
        [left, right]
    }

    fn push_operand(&self, mut element: &'g Element, side: Side, segments: &mut Vec<Segment<'g>>) {
        let mut closing_margins = Vec::new();
        while let Some((elements, place)) = self.wrapped(element) {
            segments.push(Segment::Enter(element, 0));
            push_margin(&elements[..place], segments);
            closing_margins.push(&elements[place + 1..]);
            element = &elements[place];
        }
        segments.push(Segment::Operand(element, side));
        for margin in closing_margins.into_iter().rev() {
            push_margin(margin, segments);
            segments.push(Segment::Leave);
        }
    }

    /// The places of the left and the right operand. One element alone is no operator.
    fn operands(&self, elements: &'g [Element]) -> [Option<usize>; 2] {
        let first = elements.iter().position(|it| !self.is_margin(it));
        let last = elements.iter().rposition(|it| !self.is_margin(it));
        if first == last {
            return [None, None];
        }
        [first, last].map(|end| end.filter(|place| self.is_operand(&elements[*place])))
    }

    fn is_operand(&self, mut element: &'g Element) -> bool {
        // Every rule can end, so no wrapper leads back to itself.
        while let Some((elements, place)) = self.wrapped(element) {
            element = &elements[place];
        }
        matches!(element.kind, ElementKind::Rule(rule) if rule == self.own)
    }

    /// If `element` is a wrapper, its elements and the place of the one that it wraps.
    fn wrapped(&self, element: &'g Element) -> Option<(&'g [Element], usize)> {
        let [(elements, _)] = self.choices(element)[..] else {
            return None;
        };
        Some((elements, self.only_place(elements)?))
    }

    /// The place of the one element that can match any text, if there is just one.
    fn only_place(&self, elements: &'g [Element]) -> Option<usize> {
        let first = elements.iter().position(|it| !self.is_margin(it))?;
        let is_alone = elements[first + 1..].iter().all(|it| self.is_margin(it));
        is_alone.then_some(first)
    }

    /// Whether `element` is a `!token` or a marker.
    fn is_margin(&self, element: &'g Element) -> bool {
        is_lookahead(element) || matches!(self.choices(element)[..], [([], _)])
    }

    /// The alternatives of `element` with their places, or none if it cannot be seen through.
    fn choices(&self, element: &'g Element) -> Vec<(&'g [Element], Span)> {
        match &element.kind {
            ElementKind::Group(choices) => {
                let placed = |choice: &'g Vec<Element>| (&choice[..], span_of(choice, element));
                choices.iter().map(placed).collect()
            }
            ElementKind::Rule(id) if *id != self.own => {
                let rule = &self.grammar.rules[*id];
                if !rule.levels.is_empty() {
                    return Vec::new();
                }
                let alternatives = rule.alternatives.iter();
                alternatives.map(|it| (&it.elements[..], it.span)).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn enter_ancestors(layers: &mut IdVec<LayerId, Layer>, mut id: LayerId) {
    while let Some(parent) = layers[id].parent {
        id = parent.layer;
        if std::mem::replace(&mut layers[id].is_entered, true) {
            break;
        }
    }
}

/// Adds `!token`s and markers. A marker is entered, so that no call stands outside an operand.
fn push_margin<'g>(margin: &'g [Element], segments: &mut Vec<Segment<'g>>) {
    for element in margin {
        if is_lookahead(element) {
            segments.push(Segment::Element(element));
        } else {
            segments.extend([Segment::Enter(element, 0), Segment::Leave]);
        }
    }
}

/// The place of one alternative of `group`.
fn span_of(choice: &[Element], group: &Element) -> Span {
    match (choice.first(), choice.last()) {
        (Some(first), Some(last)) => Span {
            start: first.span.start,
            end: last.span.end,
        },
        _ => group.span,
    }
}
