//! Operands that can hold more than their operator allows for.

use super::{Cause, Pair};
use crate::diagnostic::{Fix, Span};
use crate::explain::advice::Advice;
use crate::explain::advice::edits::{self, alternative_at, with_action};
use crate::explain::differences::reader;
use crate::explain::general::{Kind, Node, PhraseId, Production, Rules, Term};
use crate::explain::quote::{edited, element, written};
use crate::grammar::{Alternative, Associativity, Element, ElementKind, Grammar, Rule, RuleId};

/// An operand between two tokens, which can hold the second as an operator. Levels order only the
/// operands at the ends of an alternative.
pub fn middle(pair: &Pair) -> Option<Cause> {
    let mut nodes = pair.differences();
    nodes.find_map(|(side, node)| {
        let mut positions = 1..node.children.len().saturating_sub(2);
        positions.find_map(|position| middle_at(pair, side, node, position))
    })
}

/// The same where that operand is at `position` of `short`, and is longer on the other side.
fn middle_at(pair: &Pair, side: usize, short: &Node, position: usize) -> Option<Cause> {
    let (rules, grammar, production) = (pair.rules, pair.rules.grammar, pair.production(short));
    let [Term::Call(_), Term::Token(token)] = production.terms[position..position + 2] else {
        return None;
    };
    let end = short.bounds[position + 1];
    let is_longer = |it: &Node| {
        it.production == short.production
            && it.bounds[position] == short.bounds[position]
            && it.bounds[position + 1] > end
    };
    let rival = pair.production(reader(rules, &pair.trees[1 - side], end)?.0);
    if !pair.only(1 - side).any(is_longer) || !rules.operands(rival).0 {
        return None;
    }
    let (operand, token) = (production.elements[position], &grammar.tokens[token].name);
    let summary = format!(
        "this `{}` can hold the {token} that should end it",
        element(grammar, operand)
    );
    let mut cause = Cause::new(pair, production, summary, "");
    cause.labels = vec![(
        operand.span,
        "levels do not restrict an operand in the middle".into(),
    )];
    cause = cause.and(rival.span, format!("so this operator can take the {token}"));
    Some(cause.choices(tighter(rules, production, operand, rival)))
}

/// An operand that ends in a looser rule, which can take the next operator for itself.
pub fn open_end(pair: &Pair) -> Option<Cause> {
    (0..2).find_map(|side| open_end_on(pair, side))
}

/// The same where the operator is on top on `side`.
fn open_end_on(pair: &Pair, side: usize) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    let top = pair.head(side);
    let operator = pair.production(top);
    let is_list = operator.kind == Kind::More && operator.terms.len() == 3;
    if !rules.operands(operator).0 && !is_list {
        return None;
    }
    let short = stretching_operand(pair, side, top)?;
    let is_inside =
        |node: &Node| node.production == top.production && node.bounds[0] > short.bounds[0];
    if !pair.only(1 - side).any(is_inside) {
        return None;
    }

    let production = pair.production(short);
    let operand = production.elements.last()?;
    let last = element(grammar, operand);
    let what = if is_list { "separator" } else { "operator" };
    let summary = format!("nothing marks the end of this `{last}`");
    let remark = format!("so this {what} can stand inside it or after it");
    let mut cause = Cause::new(pair, production, summary, format!("ends in `{last}`"))
        .and(operator.span, remark);
    // One closing token would end every part of the alternative.
    let mut alternatives = grammar.rules[production.rule].alternatives.iter();
    let holder = alternatives.find(|it| it.span.contains(production.span));
    cause.blamed.extend(holder.map(|it| it.span));

    let is_holder = |it: &&Production| holder.is_some_and(|holder| holder.span == it.span);
    let holder = rules.productions.iter().find(is_holder);
    if !is_list {
        cause = cause.choices(loosest_prefix(pair, side, short, operator));
        cause.proposals.spares = tighter(rules, production, operand, operator);
    }
    cause
        .proposals
        .last_resorts
        .extend(holder.and_then(|it| edits::close(grammar, it)));
    Some(cause)
}

/// The innermost node on `side` that ends the first part of `top` with a call, and that is longer
/// on the other side.
fn stretching_operand<'p>(pair: &'p Pair, side: usize, top: &Node) -> Option<&'p Node> {
    let stretches = |short: &Node| {
        pair.only(1 - side).any(|long| {
            long.production == short.production
                && long.bounds[0] == short.bounds[0]
                && long.range().end > short.range().end
        })
    };
    let ends_in_call = |node: &Node| {
        let last = node.children.len().saturating_sub(1);
        node.children.get(last).is_some_and(Option::is_some)
            && !node.term(last).is_empty()
            && node.bounds[last] > node.bounds[0]
    };
    pair.only(side)
        .rfind(|node| node.range().end == top.bounds[1] && stretches(node) && ends_in_call(node))
}

/// Moves the alternative of `short` to a new first level of the rule of `operator`. If it is all
/// that its rule has, the alternative that calls it is moved, with it written out.
fn loosest_prefix(pair: &Pair, side: usize, short: &Node, operator: &Production) -> Option<Advice> {
    let (grammar, mut moved) = (pair.rules.grammar, pair.production(short));
    let rule = &grammar.rules[operator.rule];
    let (home, index) = alternative_at(grammar, moved.span)?;
    let whole = with_action(&home.alternatives[index]);
    let mut text = grammar.text[whole.start..whole.end].to_owned();
    let mut quoted = written(grammar, moved.span);
    if home.alternatives.len() == 1 && home.value.is_none() {
        let calls_it = |it: &&Node| {
            let last = it
                .children
                .len()
                .checked_sub(1)
                .and_then(|last| pair.child(side, it, last));
            last.is_some_and(|last| std::ptr::eq(last, short))
        };
        moved = pair.production(pair.only(side).find(calls_it)?);
        quoted = edited(
            grammar,
            moved.span,
            &[(moved.elements.last()?.span, quoted)],
        );
        text.clone_from(&quoted);
    }
    let is_bare = |span| alternative_at(grammar, span).is_some_and(|(it, _)| it.value.is_none());
    if rule.levels.is_empty() || moved.span != pair.production(short).span && !is_bare(moved.span) {
        return None;
    }
    let title = format!("move it to a new first level of `{}`", rule.name);
    let mut fix = Fix::new(&title, edits::extent_to_remove(grammar, moved)?, "");
    fix.edits.push((
        Span::empty(equals_sign(grammar, rule)? + 1),
        format!(" {text} >"),
    ));
    let help = format!("to have it reach as far as it can, {title}, as `{quoted} >`");
    Some(Advice::new(help, fix).sketch())
}

/// Where the `=` of `rule` stands.
fn equals_sign(grammar: &Grammar, rule: &Rule) -> Option<usize> {
    let heading = grammar
        .text
        .get(rule.span.end..rule.alternatives[0].span.start)?;
    Some(rule.span.end + heading.rfind('=')?)
}

/// The ways to put a rule that binds tighter than `rival` in place of `operand` of `production`.
pub fn tighter(
    rules: &Rules,
    production: &Production,
    operand: &Element,
    rival: &Production,
) -> Vec<Advice> {
    let grammar = rules.grammar;
    if !production.span.contains(operand.span) || !matches!(operand.kind, ElementKind::Rule(_)) {
        return Vec::new();
    }
    let replace = |name: &str| {
        let fix = Fix::new(format!("write `{name}`"), operand.span, name);
        (edited(grammar, production.span, &fix.edits), fix)
    };
    let mut found = Vec::new();
    if let Some((name, declaration)) = rule_of_tighter_levels(grammar, production, rival) {
        let (text, mut fix) = replace(&name);
        let (rule, new) = (&grammar.rules[rival.rule], format!(";\n{declaration}"));
        let end = rule.alternatives.last().map_or(0, |it| with_action(it).end);
        fix.edits.push((Span::empty(end), new));
        let help = match declaration.len() < 100 && !declaration.contains('\n') {
            true => format!("write `{text}`, with a rule for what binds tighter: `{declaration};`"),
            false => format!(
                "write `{text}`, with a rule `{name}` that has only the tighter levels of `{}`",
                rule.name
            ),
        };
        found.push(Advice::new(help, fix));
    }
    // In a ladder of rules: the rung that `production` is on, or else the next.
    let rungs = rungs_below(rules, rival.phrase);
    let own = rungs
        .iter()
        .find(|(phrase, _)| *phrase == production.phrase);
    if let Some((_, call)) = own.or(rungs.first()) {
        let (text, fix) = replace(&written(grammar, call.span));
        found.insert(
            0,
            Advice::new(format!("use a rule that binds tighter: `{text}`"), fix),
        );
    }
    found
}

/// The rules that `top` leads down to by alternatives of one call, each with that call.
fn rungs_below<'r>(rules: &Rules<'r>, top: PhraseId) -> Vec<(PhraseId, &'r Element)> {
    let mut rungs = Vec::<(PhraseId, &Element)>::new();
    loop {
        let rung = rungs.last().map_or(top, |it| it.0);
        let all = rules.phrases[rung].iter().map(|it| &rules.productions[*it]);
        let atoms = Vec::from_iter(all.filter(|it| rules.operands(it) == (false, false)));
        let mut copies = atoms.iter().filter(|it| rules.is_wrapper(it));
        if let (Some(only), None) = (copies.next(), copies.next())
            && let [Term::Call(next)] = only.terms[..]
            && rungs.iter().all(|it| it.0 != next)
        {
            rungs.push((next, only.elements[0]));
        } else {
            return rungs;
        }
    }
}

/// The name and the text of a new rule with the alternatives of the rule of `rival` that bind
/// tighter than both it and `production`. `None` if that rule has no levels.
fn rule_of_tighter_levels(
    grammar: &Grammar,
    production: &Production,
    rival: &Production,
) -> Option<(String, String)> {
    let (id, rule) = (rival.rule, &grammar.rules[rival.rule]);
    let level_of = |it: &Production| match it.kind {
        Kind::Alternative(index) if it.rule == id => Some(rule.alternatives[index].level),
        _ => None,
    };
    let loosest = level_of(rival).max(level_of(production))? + 1;
    let name = format!("tight_{}", rule.name);
    let (atoms, mut operators): (Vec<_>, Vec<_>) =
        (rule.alternatives.iter()).partition(|it| it.operands(id) == (false, false));
    operators.retain(|it| it.level >= loosest);
    if rule.levels.is_empty() || rule.catch.is_some() {
        return None;
    }

    let copy = |alternatives: &[&Alternative]| {
        let copies = alternatives
            .iter()
            .map(|it| with_operands(grammar, id, it, &name));
        Vec::from_iter(copies).join(" | ")
    };
    let mut levels = Vec::new();
    for level in operators.chunk_by(|one, other| one.level == other.level) {
        let associativity = match rule.levels[level[0].level] {
            Some(Associativity::Left) => "%left ",
            Some(Associativity::Right) => "%right ",
            Some(Associativity::Neither) => "%nonassoc ",
            None => "",
        };
        levels.push(format!("{associativity}{}", copy(level)));
    }
    levels.push(copy(&atoms));
    let heading = grammar.text[rule.span.end..equals_sign(grammar, rule)?].trim_end();
    let declaration = format!("{name}{heading} = {}", levels.join(" > "));
    Some((name, declaration))
}

/// The text of `alternative` of the rule `own`, with `name` for its operands.
fn with_operands(grammar: &Grammar, own: RuleId, alternative: &Alternative, name: &str) -> String {
    let (has_left, has_right) = alternative.operands(own);
    let left = alternative.matching().next().filter(|_| has_left);
    let right = alternative.matching().next_back().filter(|_| has_right);
    let renamed = left
        .into_iter()
        .chain(right)
        .map(|it| (it.span, name.to_owned()));
    edited(grammar, with_action(alternative), &Vec::from_iter(renamed))
}
