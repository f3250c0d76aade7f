//! What each `@L` and `@R` gives in lalrpop.
//!
//! Each is the end of the previous token or the start of the next, but its sign alone does not say
//! which. Take `"let" <name:Name?> <r:@R> ";"`. lalrpop inlines by name, so `@R` goes before
//! `Name?` and sees it as a symbol: `r` is the end of `Name?`. With no name, that end is taken from
//! the start of the symbol after it. So `r` is the name's end, or else the start of `";"`.
//!
//! | step | module |
//! | --- | --- |
//! | Macros, groups and repeats become nonterminals, with their turns to be inlined. | `instances` |
//! | Each gets the shapes that it can match in. | `shapes` |
//! | For the shapes of its neighbours, a location gets its side. | `cases` |
//! | The cases of all instances become one [`Choice`], by which neighbours have tokens. | here |

mod cases;
mod instances;
mod shapes;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Rules, Side};
use crate::report::Fallible;
use crate::syntax::Span;
use cases::{Assumed, End, Ends, Sequence};
use instances::Form;
use shapes::Shape;

/// The side of a location.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Always(Side),
    /// It depends on whether the symbol at `place` in the same sequence has tokens.
    Depends {
        place: usize,
        with_tokens: Box<Choice>,
        without: Box<Choice>,
    },
}

impl Choice {
    /// Whether it is where Hop's span of the symbol at `next` starts.
    pub fn is_start_of(&self, next: usize) -> bool {
        *self
            == Self::Depends {
                place: next,
                with_tokens: Self::Always(Side::Next).into(),
                without: Self::Always(Side::Previous).into(),
            }
    }
}

/// What is known of the symbols and alternatives of a file, by their spans.
#[derive(Default)]
pub struct Locations {
    cases: BTreeMap<Span, BTreeSet<Case>>,
    /// The alternatives that some instance can match with no `!`.
    pub matching: BTreeSet<Span>,
    /// The symbols that some instance cannot.
    pub failing: BTreeSet<Span>,
    /// The symbols that some instance matches with no token.
    pub nullable: BTreeSet<Span>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    /// For some places of the sequence, whether the symbol there has tokens.
    has_tokens: BTreeMap<usize, bool>,
    side: Side,
    /// The neighbour that ends in an empty rule, which no action can see.
    hidden: Option<String>,
}

/// Why a [`Choice`] is not always lalrpop's.
pub enum Doubt {
    /// The neighbour of this name may end in an empty rule.
    EndsInEmpty(String),
    /// The uses of its rule disagree.
    Uses,
}

impl Locations {
    pub fn of(rules: &Rules) -> Fallible<Self> {
        let instances = instances::expand(rules)?;
        let shapes = shapes::of_instances(&instances);
        let mut locations = Self::default();

        // An inlined production has its ends from its users, whose turns are later.
        let mut order = Vec::from_iter(instances.ids());
        order.sort_by_key(|&id| instances[id].turn.map(Reverse));
        let mut ends = instances.filled(Ends::default());
        for id in order {
            let own_ends = match instances[id].turn {
                Some(_) => std::mem::take(&mut ends[id]),
                None => Ends {
                    start: [Side::Next].into(),
                    end: [Side::Next].into(),
                },
            };
            for production in &instances[id].productions {
                let parts = &production.parts;
                let failing = parts.iter().filter(|it| shapes[it.instance].is_empty());
                locations.failing.extend(failing.map(|it| it.span));
                if shapes::of_sequence(&shapes, parts).is_empty() {
                    continue;
                }
                locations.matching.extend(production.source);
                let sequence = Sequence {
                    instances: &instances,
                    shapes: &shapes,
                    parts,
                    own_ends: &own_ends,
                };
                for (place, part) in parts.iter().enumerate() {
                    locations.add(&sequence, place, &mut ends[part.instance]);
                }
            }
        }
        Ok(locations)
    }

    /// Adds what `sequence` tells of its part at `place`, whose instance has these `ends`.
    fn add(&mut self, sequence: &Sequence, place: usize, ends: &mut Ends) {
        let part = sequence.parts[place];
        let shapes = &sequence.shapes[part.instance];
        if !shapes.iter().all(|shape| shape.has_tokens()) {
            self.nullable.insert(part.span);
        }
        if let Form::Location(side, span) = sequence.instances[part.instance].form {
            let end = match side {
                Side::Previous => End::Start,
                Side::Next => End::End,
            };
            // As an argument, it is written far from the neighbours that it gets.
            let sees_neighbours = span == part.span;
            let cases = sequence.cases(place, end).into_iter();
            let cases = cases.map(|(it, side)| case(sequence, &it, side, sees_neighbours));
            self.cases.entry(span).or_default().extend(cases);
        } else if shapes.contains(&Shape::Gone) {
            let sides = |end| sequence.cases(place, end).into_iter().map(|(_, side)| side);
            ends.start.extend(sides(End::Start));
            ends.end.extend(sides(End::End));
        }
    }

    /// The side of the location at `span`. Where it cannot be told, it is the `written` one.
    pub fn choice(&self, span: Span, written: Side) -> (Choice, Option<Doubt>) {
        let cases = Vec::from_iter(self.cases.get(&span).into_iter().flatten());
        let mut doubt = None;
        (choose(&cases, 0, written, &mut doubt), doubt)
    }
}

fn case(sequence: &Sequence, assumed: &Assumed, side: Side, sees_neighbours: bool) -> Case {
    let seen = assumed.iter().filter(|_| sees_neighbours);
    let hidden = assumed.iter().find(|(_, it)| **it == Shape::EndsInEmpty);
    let name = |place: usize| &sequence.instances[sequence.parts[place].instance].name;
    Case {
        has_tokens: seen.map(|(&place, it)| (place, it.has_tokens())).collect(),
        side,
        hidden: hidden.map(|(&place, _)| name(place).clone()),
    }
}

/// The choice among `cases`, which agree on the places before `from`.
fn choose(cases: &[&Case], from: usize, written: Side, doubt: &mut Option<Doubt>) -> Choice {
    let Some(first) = cases.first() else {
        return Choice::Always(written);
    };
    if cases.iter().all(|case| case.side == first.side) {
        return Choice::Always(first.side);
    }
    let next_place = |case: &&Case| Some(*case.has_tokens.range(from..).next()?.0);
    let Some(place) = cases.iter().filter_map(next_place).min() else {
        let hidden = (cases.iter().filter(|it| it.side == Side::Next)).map(|it| it.hidden.clone());
        // Input that ends in an empty rule is the exception.
        let (cause, side) = match hidden.min().flatten() {
            Some(name) => (Doubt::EndsInEmpty(name), Side::Previous),
            None => (Doubt::Uses, written),
        };
        doubt.get_or_insert(cause);
        return Choice::Always(side);
    };
    let [with_tokens, without] = [true, false].map(|has_tokens| {
        let fits = |case: &&Case| case.has_tokens.get(&place) != Some(&!has_tokens);
        let fitting = Vec::from_iter(cases.iter().copied().filter(fits));
        let is_possible = fitting.iter().any(|it| it.has_tokens.contains_key(&place));
        is_possible.then(|| choose(&fitting, place + 1, written, doubt))
    });
    match (with_tokens, without) {
        (Some(with_tokens), Some(without)) if with_tokens != without => Choice::Depends {
            place,
            with_tokens: with_tokens.into(),
            without: without.into(),
        },
        (one, other) => one.or(other).expect("some case has this place"),
    }
}
