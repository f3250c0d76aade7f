//! `#[precedence]` and `#[assoc]` to Hop's levels, or to a rule for each level.
//!
//! To lalrpop the attributes mean a *ladder*: each level is a rule that also has the next tighter
//! one as an alternative, and every use of the rule's own name stands for that level or the next.
//!
//! ```text
//! E = {                                                                     e  = "-" e | e1;
//!     #[precedence(level = "0")] N,                                         e1 = e1 "*" e0 | e0;
//!     #[precedence(level = "1")] #[assoc(side = "left")] E "*" E,           e0 = N;
//!     #[precedence(level = "2")] "-" E,
//! };
//! ```
//!
//! Hop's levels read better, but mean what yacc's do: they would also accept `1 * -2` here. So they
//! are used only where [`as_levels`] finds that the two meanings agree.

use std::cmp::Reverse;

use hop_gen::internal::collections::index::Id;

use crate::attributes;
use crate::grammar::{Alternative, Level, Rule, RuleId, Rules, Symbol, SymbolKind, all_within};
use crate::report::{self, Fallible};
use crate::syntax::{Attribute, Text};

/// Which uses of the rule in an alternative stand for its own level. The rest are a level tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    None,
    All,
}

/// The alternatives of one level.
struct Rung<'file> {
    number: u32,
    alternatives: Vec<(Side, Alternative<'file>)>,
}

pub fn apply(rules: &mut Rules) -> Fallible<()> {
    for id in rules.ids() {
        let Some(rungs) = rungs(&rules[id])? else {
            continue;
        };
        match as_levels(id, &rungs) {
            Some(alternatives) => rules[id].alternatives = alternatives,
            None => add_ladder(rules, id, rungs),
        }
    }
    Ok(())
}

/// The levels of `rule`, loosest first, if it has more than one.
fn rungs<'file>(rule: &Rule<'file>) -> Fallible<Option<Vec<Rung<'file>>>> {
    let mut ranked = Vec::new();
    // An alternative inherits from the one before it, but a new level starts with `all` again.
    let (mut number, mut side) = (0, Side::All);
    for (source, alternative) in rule.source.alternatives.iter().zip(&rule.alternatives) {
        let precedence = attributes::find(&source.attributes, "precedence");
        let assoc = attributes::find(&source.attributes, "assoc");
        // `#[cfg]` has removed the first alternative, and lalrpop then ignores the attributes.
        if ranked.is_empty() && precedence.or(assoc).is_none() {
            return Ok(None);
        }
        if let Some(attribute) = precedence {
            (number, side) = (level_of(attribute)?, Side::All);
        }
        if let Some(attribute) = assoc {
            side = side_of(attribute)?;
        }
        ranked.push((number, (side, alternative.clone())));
    }
    ranked.sort_by_key(|&(number, _)| Reverse(number));

    let mut rungs = Vec::<Rung>::new();
    for (number, alternative) in ranked {
        match rungs.last_mut() {
            Some(rung) if rung.number == number => rung.alternatives.push(alternative),
            _ => rungs.push(Rung {
                number,
                alternatives: vec![alternative],
            }),
        }
    }
    check(rule, &rungs)?;
    Ok((rungs.len() > 1).then_some(rungs))
}

fn check(rule: &Rule, rungs: &[Rung]) -> Fallible<()> {
    let mut tightest = rungs.last().into_iter().flat_map(|it| &it.alternatives);
    if let Some((_, alternative)) = tightest.find(|(side, _)| *side != Side::All) {
        let span = alternative
            .source
            .unwrap_or(&rule.source.alternatives[0])
            .span;
        let message = "the lowest level has no level below it, so it cannot have an `#[assoc]`";
        return Err(report::error(span, message).into());
    }
    if rungs.len() > 1 && !rule.parameters.is_empty() {
        let message = "lalrpop does not allow several precedence levels in a macro";
        return Err(report::error(rule.source.name.span, message).into());
    }
    Ok(())
}

/// The string in `attribute(key = "...")`.
fn argument<'a>(attribute: &'a Attribute, key: &str) -> Option<&'a Text> {
    attributes::find(&attribute.arguments, key)?.value.as_ref()
}

fn level_of(attribute: &Attribute) -> Fallible<u32> {
    let number = argument(attribute, "level").and_then(|level| level.text.parse().ok());
    let message = "expected a whole number, as in `precedence(level = \"1\")`";
    number.ok_or_else(|| report::error(attribute.span, message).into())
}

fn side_of(attribute: &Attribute) -> Fallible<Side> {
    match argument(attribute, "side").map(|side| side.text.as_str()) {
        Some("left") => Ok(Side::Left),
        Some("right") => Ok(Side::Right),
        Some("none") => Ok(Side::None),
        Some("all") => Ok(Side::All),
        _ => {
            let message =
                "expected `left`, `right`, `none` or `all`, as in `assoc(side = \"left\")`";
            Err(report::error(attribute.span, message).into())
        }
    }
}

/// What an alternative is to Hop's levels.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Atom,
    Prefix,
    Postfix,
    Infix(&'static str),
}

/// The shape of an alternative of the rule `own`, if Hop would read it as lalrpop does.
fn shape(own: RuleId, side: Side, symbols: &[Symbol]) -> Option<Shape> {
    let is_own = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Rule(id, _) if id == own);
    let elements = Vec::from_iter(symbols.iter().filter(|it| !it.is_marker()));
    let (has_left, has_right) = match elements[..] {
        [first, .., last] => (is_own(first), is_own(last)),
        _ => (false, false),
    };
    // Away from the ends, the name means the whole rule to Hop, and one level to lalrpop.
    let uses = all_within(symbols).filter(|symbol| is_own(symbol)).count();
    if uses != usize::from(has_left) + usize::from(has_right) {
        return None;
    }
    match (has_left, has_right, side) {
        (false, false, _) => Some(Shape::Atom),
        (true, true, Side::Left) => Some(Shape::Infix("%left")),
        (true, true, Side::Right) => Some(Shape::Infix("%right")),
        (true, true, Side::None) => Some(Shape::Infix("%nonassoc")),
        (true, true, Side::All) | (_, _, Side::None) => None,
        (false, true, _) => Some(Shape::Prefix),
        (true, false, _) => Some(Shape::Postfix),
    }
}

/// The alternatives with Hop's levels, if those give the sentences and trees of the ladder.
fn as_levels<'file>(own: RuleId, rungs: &[Rung<'file>]) -> Option<Vec<Alternative<'file>>> {
    let mut alternatives = Vec::new();
    let (mut below_prefix, mut below_postfix) = (false, false);
    for (place, rung) in rungs.iter().enumerate() {
        // A recovery alternative will be left out, so its shape does not count.
        let is_recovery = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Recovery);
        let mut shapes = (rung.alternatives.iter())
            .filter(|(_, alternative)| !alternative.symbols.iter().any(is_recovery))
            .map(|(side, alternative)| shape(own, *side, &alternative.symbols));
        let shape = shapes.next()??;
        let is_uniform = shapes.all(|other| other == Some(shape));

        // Hop lets an atom of any level be any operand, a loose prefix operator end a tight
        // operand, and a loose postfix one begin it.
        let is_tightest = place + 1 == rungs.len();
        let agrees = match shape {
            Shape::Atom => is_tightest,
            Shape::Prefix => !below_prefix,
            Shape::Postfix => !below_postfix,
            Shape::Infix(_) => !below_prefix && !below_postfix,
        };
        if !is_uniform || !agrees {
            return None;
        }
        below_prefix |= shape == Shape::Prefix;
        below_postfix |= shape == Shape::Postfix;

        let level = Some(Level {
            number: rung.number,
            associativity: match shape {
                Shape::Infix(associativity) => Some(associativity),
                _ => None,
            },
        });
        for (_, alternative) in &rung.alternatives {
            alternatives.push(Alternative {
                level,
                ..alternative.clone()
            });
        }
    }
    Some(alternatives)
}

/// Makes `own` the loosest level, and adds a rule for each of the others.
fn add_ladder<'file>(rules: &mut Rules<'file>, own: RuleId, rungs: Vec<Rung<'file>>) {
    let source = rules[own].source;
    let (first_added, count) = (rules.len(), rungs.len());
    let id_of = |place: usize| match place {
        0 => own,
        _ => RuleId::new(first_added + place - 1),
    };
    for (place, rung) in rungs.into_iter().enumerate() {
        let (this, next) = (id_of(place), id_of(place + 1));
        let mut alternatives = Vec::new();
        for (side, mut alternative) in rung.alternatives {
            let mut uses = Vec::new();
            find_uses(own, &mut alternative.symbols, &mut uses);
            let last = uses.len().saturating_sub(1);
            for (index, used) in uses.into_iter().enumerate() {
                let is_this = match side {
                    Side::Left => index == 0,
                    Side::Right => index == last,
                    Side::None => false,
                    Side::All => true,
                };
                *used = if is_this { this } else { next };
            }
            alternatives.push(alternative);
        }
        if place + 1 < count {
            let step = Symbol::new(SymbolKind::Rule(next, Vec::new()), source.name.span);
            alternatives.push(Alternative::added(vec![step], None));
        }
        if this == own {
            rules[own].alternatives = alternatives;
        } else {
            let added = rules.add(Rule {
                suffix: rung.number.to_string(),
                is_public: false,
                alternatives,
                ..rules[own].without_alternatives()
            });
            debug_assert_eq!(added, this);
        }
    }
}

/// Adds the uses of the rule `own` in `symbols`, in the order of the text.
fn find_uses<'a>(own: RuleId, symbols: &'a mut [Symbol], uses: &mut Vec<&'a mut RuleId>) {
    for symbol in symbols {
        match &mut symbol.kind {
            SymbolKind::Rule(id, arguments) => {
                uses.extend((*id == own).then_some(id));
                find_uses(own, arguments, uses);
            }
            SymbolKind::Group(parts) => find_uses(own, parts, uses),
            SymbolKind::Repeat(item, _) => find_uses(own, std::slice::from_mut(item), uses),
            _ => {}
        }
    }
}
