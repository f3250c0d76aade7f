//! Recognises the pattern behind two derivations, and names the edit that removes it.

use super::pair::Pair;
use crate::diagnostic::Span;
use crate::explain::general::{Kind, Node, Parse, Parser, Piece, Production, Texts};
use crate::explain::show::{element, elements};
use crate::grammar::{Element, ElementKind, TokenId};
use crate::network::graph::set;

/// How many places to try a `!token` at.
const GUARDS: usize = 12;

/// Why a sentence has two derivations.
pub struct Cause {
    /// What is wrong, to follow "`rule` is ambiguous: ".
    pub summary: String,
    /// The rule at fault.
    pub rule: String,
    /// The places to show, the one at fault first.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// The productions that the edit changes.
    pub blamed: Vec<Span>,
}

impl Cause {
    fn new(pair: &Pair, at: &Production, summary: impl Into<String>, remark: impl Into<String>) -> Self {
        let (summary, rule) = (summary.into(), pair.rules.grammar.rules[at.rule].name.clone());
        Self { summary, rule, labels: vec![(at.span, remark.into())], help: Vec::new(), blamed: vec![at.span] }
    }

    fn and(mut self, span: Span, remark: impl Into<String>) -> Self {
        if self.labels.iter().all(|(known, _)| *known != span) {
            self.labels.push((span, remark.into()));
        }
        self
    }

    fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }
}

/// The first pattern that fits. `parser` tries edits out.
pub fn of(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Cause {
    let known = empty_item(pair).or_else(|| cycle(pair)).or_else(|| operators(pair)).or_else(|| open_end(pair));
    let known = known.or_else(|| optional_token(pair)).or_else(|| early_end(pair, texts, parser));
    known.or_else(|| items(pair)).or_else(|| neighbours(pair)).unwrap_or_else(|| overlap(pair))
}

/// An option or a repeat of something that can be empty.
fn empty_item(pair: &Pair) -> Option<Cause> {
    let (_, node) = pair.differences().find(|(_, node)| match pair.production(node).kind {
        Kind::Present | Kind::First => node.range().is_empty(),
        Kind::More => node.bounds[1] == node.range().end,
        _ => false,
    })?;
    let (production, grammar) = (pair.production(node), pair.rules.grammar);
    let (item, fix) = match &production.part?.kind {
        ElementKind::Optional(item) => (item, "remove the `?`, or make"),
        ElementKind::Repeat { item, separator: None, .. } => (item, "make"),
        ElementKind::Repeat { item, at_least_one: false, .. } => (item, "write `++` for `**`, or make"),
        _ => return None,
    };
    let item = element(grammar, item);
    let remark = "an empty match here looks the same as no match";
    let mut cause = Cause::new(pair, production, format!("`{item}` can match nothing"), remark);
    let inside = pair.differences().map(|(_, it)| it).filter(|it| it.range().is_empty()).map(|it| pair.production(it));
    if let Some(empty) =
        inside.into_iter().find(|it| it.is_alternative() && !pair.rules.is_copy(it) && it.rule != production.rule)
    {
        cause = cause.and(empty.span, "this can match nothing");
        cause.blamed.push(empty.span);
    }
    Some(cause.help(format!("{fix} `{item}` match at least one token")))
}

/// A rule that can be nothing but itself.
fn cycle(pair: &Pair) -> Option<Cause> {
    let (production, side) = (0..2).find_map(|side| {
        let (tree, top) = (&pair.trees[side], pair.at_fork(side));
        let mut whole = tree.below(pair.fork).skip(1).filter(|id| tree.nodes[*id].range() == top.range());
        let inner = whole.find(|id| pair.production(&tree.nodes[*id]).phrase == pair.production(top).phrase)?;
        Some((pair.production(&tree.nodes[tree.parent(inner)?]), side))
    })?;
    let name = &pair.rules.grammar.rules[pair.production(pair.at_fork(side)).rule].name;
    let remark = format!("this leads back to `{name}` and reads no token");
    let cause = Cause::new(pair, production, format!("`{name}` can consist of just another `{name}`"), remark);
    Some(cause.help("make this alternative read at least one token of its own, or remove it"))
}

/// Two operators of one rule, either of which can be the other's operand.
fn operators(pair: &Pair) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    let (later, earlier) = (0..2).find_map(|side| {
        let (top, other) = (pair.at_fork(side), pair.at_fork(1 - side));
        let holds = |side, inner: &Node| pair.only(side).skip(1).any(|node| node.production == inner.production);
        let (later, earlier) = (pair.production(top), pair.production(other));
        (rules.operands(later).0 && rules.operands(earlier).1 && holds(side, other) && holds(1 - side, top))
            .then_some((later, earlier))
    })?;
    let (rule, own) = (&grammar.rules[later.rule], &rules.phrases[later.phrase]);
    let siblings = || own.iter().map(|id| &rules.productions[*id]);
    let mut cause = if later.span == earlier.span {
        let remark = format!("begins and ends with `{}`", rule.name);
        Cause::new(pair, later, "nothing says which way this operator groups", remark)
    } else {
        let [first, second] = if rules.operands(earlier).0 { [earlier, later] } else { [later, earlier] };
        let summary = "nothing says which of two operators binds tighter";
        Cause::new(pair, first, summary, "this operator").and(second.span, "and this one")
    };
    let operators: Vec<_> = siblings().filter(|it| rules.operands(it) != (false, false)).collect();
    let infix: Vec<_> = operators.iter().filter(|it| rules.operands(it) == (true, true)).collect();
    if !rule.levels.is_empty() {
        cause.blamed.extend([earlier.span, later.span]);
        return Some(
            cause.help("put `>` between them, the looser first, or begin their level with `%left` or `%right`"),
        );
    }
    cause.blamed.extend(operators.iter().map(|it| it.span));
    let tighter = siblings().find(|it| rules.is_copy(it)).filter(|_| siblings().count() == operators.len() + 1);
    if let ([only], Some(tighter)) = (infix.as_slice(), tighter) {
        let mut edited = only.elements.clone();
        edited.splice(edited.len() - 1.., tighter.elements.iter().copied());
        cause = cause.help(format!("to group to the left, write `{}`", elements(grammar, edited)));
    }
    let or = if cause.help.is_empty() { "" } else { "or " };
    Some(cause.help(match (infix.as_slice(), operators.len()) {
        ([only], 1) => {
            let text = elements(grammar, only.elements.iter().copied());
            format!("{or}write `%left {text}`, or `%right` or `%nonassoc`, and `>` before the other alternatives")
        }
        ([], _) => format!("{or}put `>` between them, the looser first"),
        _ => format!(
            "{or}list the operators from loosest to tightest, with `>` between levels\n\
             and `%left`, `%right` or `%nonassoc` before each level that has an infix one"
        ),
    }))
}

/// An operand that ends in a looser rule, which can take the next operator for itself.
fn open_end(pair: &Pair) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    (0..2).find_map(|side| {
        let (top, operator) = (pair.head(side), pair.production(pair.head(side)));
        let is_list = operator.kind == Kind::More && operator.pieces.len() == 3;
        (rules.operands(operator).0 || is_list).then_some(())?;
        let stretches = |short: &&Node| {
            let is_longer = |long: &Node| long.bounds[0] == short.bounds[0] && long.range().end > short.range().end;
            pair.only(1 - side).any(|long| long.production == short.production && is_longer(long))
        };
        let mut inner = pair.only(side).filter(|node| node.range().end == top.bounds[1]).filter(stretches);
        let short = inner.rfind(|node| {
            let last = node.children.len().saturating_sub(1);
            node.children.get(last).is_some_and(Option::is_some)
                && !node.piece(last).is_empty()
                && node.bounds[last] > node.bounds[0]
        })?;
        // The operator must be inside it on the other side.
        pair.only(1 - side)
            .any(|node| node.production == top.production && node.bounds[0] > short.bounds[0])
            .then_some(())?;
        let production = pair.production(short);
        let (last, name) = (element(grammar, production.elements.last()?), &grammar.rules[operator.rule].name);
        let what = if is_list { "separator" } else { "operator" };
        let cause = Cause::new(
            pair,
            production,
            format!("nothing marks the end of this `{last}`"),
            format!("ends in `{last}`"),
        )
        .and(operator.span, format!("so this {what} can stand inside it or after it"));
        Some(match (is_list, grammar.rules[operator.rule].levels.is_empty()) {
            (true, _) => cause.help("end it with a closing token, or give the two lists different separators"),
            (_, true) => cause.help(format!(
                "to have it reach as far as it can, move it up to the loosest rule, as a prefix operator;\n\
                 or end it with a closing token, or with a rule that binds tighter than `{name}`"
            )),
            (_, false) => cause.help(format!(
                "to have it reach as far as it can, make it an alternative of `{name}` that ends in `{name}`,\n\
                 on the first level; or end it with a closing token"
            )),
        })
    })
}

/// A separator or a leading token that was made optional, so that one side reads two things where the other reads one.
fn optional_token(pair: &Pair) -> Option<Cause> {
    let grammar = pair.rules.grammar;
    (0..2).find_map(|side| {
        let tree = &pair.trees[side];
        let (outer, absent) = pair.only(side).find_map(|node| {
            let is_copied = pair
                .only(1 - side)
                .any(|other| other.production == node.production && other.bounds[0] == node.bounds[0]);
            let mut children =
                node.children.iter().enumerate().filter(|_| !is_copied || pair.production(node).kind == Kind::More);
            children.find_map(|(position, child)| {
                let absent = pair.production(&tree.nodes[(*child)?]);
                let is_between = node.bounds[0] < node.bounds[position] && node.bounds[position] < node.range().end;
                let is_call = |at: usize| node.children[at].is_some();
                let is_token =
                    matches!(&absent.part?.kind, ElementKind::Optional(it) if matches!(it.kind, ElementKind::Token(_)));
                (absent.kind == Kind::Absent
                    && is_token
                    && is_between
                    && is_call(position - 1)
                    && is_call(position + 1))
                .then_some((node, absent))
            })
        })?;
        let ElementKind::Optional(token) = &absent.part?.kind else { return None };
        let token = element(grammar, token);
        let summary = format!("without {token}, nothing marks where one part ends and the next begins");
        let mut cause = Cause::new(pair, absent, summary, "this may be left out");
        cause.blamed.push(pair.production(outer).span);
        Some(cause.help(format!("remove the `?`, so that {token} is always there")))
    })
}

/// Something that may end before a token or go on with it, where a `!token` is seen to settle the matter.
fn early_end(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Option<Cause> {
    let (rules, grammar, text) = (pair.rules, pair.rules.grammar, &pair.sentence.text);
    let holds = |side: usize| pair.only(side).any(|node| node.production == pair.at_fork(1 - side).production);
    let is_nesting = holds(0) && holds(1) || (0..2).any(|side| pair.production(pair.head(side)).kind == Kind::More);
    let mut places = Vec::new();
    for (side, node) in pair.differences() {
        let production = pair.production(node);
        let is_option = production.kind == Kind::Absent && matches!(production.part?.kind, ElementKind::Optional(_));
        for (position, &at) in node.bounds.iter().enumerate().filter(|(_, at)| **at < pair.at_fork(0).range().end) {
            let is_end = position == production.pieces.len();
            let is_written = matches!(production.kind, Kind::Alternative(_) | Kind::Choice) && at > node.bounds[0];
            let is_meeting =
                !is_end && position > 0 && node.children[position - 1..=position].iter().all(Option::is_some);
            let is_shared = |it: &Node| it.production == node.production && it.bounds[position] == at;
            if (is_nesting && is_end && (is_written || is_option) || is_written && is_meeting)
                && !pair.only(1 - side).any(is_shared)
            {
                places.push((at, !is_end, node.range().len(), side, node, position));
            }
        }
    }
    // Innermost first: the sort is stable, and children follow their parents.
    places.reverse();
    places.sort_by_key(|&(at, is_inside, length, ..)| (at, is_inside, length));
    let involved = set(pair.differences().map(|(_, node)| node.production));
    let mut usable = |guard| {
        parser.guard = guard;
        let is_settled = matches!(parser.parse(pair.sentence.start, text), Parse::One(_));
        let is_usable = |id: &&_| {
            let production: &Production = &rules.productions[**id];
            let sentence = texts.of(&production.pieces).and_then(|it| texts.sentences(production.phrase, &it).next());
            match sentence.map(|sentence| parser.parse(sentence.start, &sentence.text)) {
                Some(Parse::One(tree)) => tree.nodes.iter().any(|node| node.production == **id),
                outcome => matches!(outcome, Some(Parse::Two(_))),
            }
        };
        let count = (is_settled || guard.is_none()).then(|| involved.iter().filter(is_usable).count());
        parser.guard = None;
        count
    };
    // The edit must leave one derivation, and must not make any production useless.
    let before = usable(None);
    let &(at, _, _, side, node, position) = places.iter().take(GUARDS).find(|&&(at, .., node, position)| {
        usable(Some((pair.production(node).first_dot + position, text[at]))) >= before
    })?;

    let (production, token) = (pair.production(node), &grammar.tokens[text[at]].name);
    let mut written: Vec<String> = production.elements.iter().map(|it| element(grammar, it)).collect();
    written.insert(position, format!("!{token}"));
    let (summary, remark, fix) = match production.part.map(|part| &part.kind) {
        Some(ElementKind::Optional(item)) => {
            let (inner, whole) = (bare(pair, item), element(grammar, production.part?));
            let fix = if production.part.is_some_and(has_binding) {
                format!("write the alternative twice: with `{inner}`, and with `!{token}` in its place")
            } else {
                format!("write `({inner} | !{token})` for `{whole}`")
            };
            (
                format!("{token} can belong to this part or to what comes after it"),
                format!("may be left out even before {token}"),
                fix,
            )
        }
        _ if position < production.pieces.len() => (
            format!("{token} can continue what is before it, or begin `{}`", written[position + 1]),
            format!("`{}` can begin with {token}", written[position + 1]),
            format!("write `{}`", written.join(" ")),
        ),
        _ => (
            format!("this can end before {token}, or go on with it"),
            format!("may end even before {token}"),
            format!("add `!{token}` at its end: `{}`", written.join(" ")),
        ),
    };
    let mut cause =
        Cause::new(pair, production, summary, remark).help(format!("to take {token} as early as possible, {fix}"));
    if let Some(span) = reader(pair, 1 - side, at, text[at]).filter(|span| !overlaps(*span, production.span)) {
        cause = cause.and(span, format!("{token} may be read here instead"));
    }
    let list = pair.production(pair.head(side));
    if let Some(Element { kind: ElementKind::Repeat { item, separator: None, .. }, .. }) = list.part {
        cause = cause.help(format!("or put a separator between the items: `{} ** \";\"`", element(grammar, item)));
    }
    Some(cause)
}

/// The element that reads the token at position `at` on one side.
fn reader(pair: &Pair, side: usize, at: usize, token: TokenId) -> Option<Span> {
    pair.trees[side].nodes.iter().find_map(|node| {
        let production = pair.production(node);
        let reads =
            |position: &usize| production.pieces[*position] == Piece::Token(token) && node.bounds[*position] == at;
        (0..production.pieces.len()).find(reads).map(|position| production.elements[position].span)
    })
}

/// A repeat whose text can be cut into items in two ways.
fn items(pair: &Pair) -> Option<Cause> {
    let (grammar, side) =
        (pair.rules.grammar, (0..2).find(|side| pair.production(pair.at_fork(*side)).kind == Kind::More)?);
    let (list, cut) = (pair.production(pair.at_fork(side)), pair.at_fork(side).bounds[1]);
    let ElementKind::Repeat { item, separator, at_least_one } = &list.part?.kind else { return None };
    let item = element(grammar, item);
    let summary = format!("nothing marks where one `{item}` ends and the next begins");
    let mut cause = Cause::new(pair, list, summary, "the same text can be cut into items in two ways");
    let across = (0..2).flat_map(|side| pair.only(side).rev()).find(|it| it.bounds[0] < cut && cut < it.range().end);
    if let Some(across) = across {
        cause = cause.and(pair.production(across).span, "this can reach across the cut");
    }
    Some(cause.help(match separator {
        Some(separator) => {
            format!("use a separator that `{item}` cannot hold, in place of `{}`", element(grammar, separator))
        }
        None => {
            let repeat = if *at_least_one { "++" } else { "**" };
            format!(
                "put a separator between the items, as in `{item} {repeat} \",\"`, or end each with a token of its own"
            )
        }
    }))
}

/// Two parts of one production, either of which can match some text.
fn neighbours(pair: &Pair) -> Option<Cause> {
    let (first, second, grammar) = (pair.at_fork(0), pair.at_fork(1), pair.rules.grammar);
    (first.production == second.production).then_some(())?;
    let production = pair.production(first);
    let mut moved = (0..production.pieces.len()).filter(|position| first.piece(*position) != second.piece(*position));
    let left = moved.next()?;
    let right = moved.find(|position| first.piece(*position).len() != second.piece(*position).len())?;
    let [left, right] = [left, right].map(|position| production.elements[position]);
    let [one, other] = [left, right].map(|it| element(grammar, it));
    let mut cause = Cause::new(pair, production, format!("`{one}` and `{other}` can match the same text"), "");
    cause.labels = vec![(left.span, "the text can go to this part".into())];
    let fix = "put a token between them that neither can hold, or change one so that they do not overlap";
    Some(cause.and(right.span, "or to this one").help(fix))
}

/// Two productions that match the same text.
fn overlap(pair: &Pair) -> Cause {
    let mut sides = [0, 1];
    sides.sort_by_key(|side| std::cmp::Reverse(pair.production(pair.at_fork(*side)).span));
    let [later, earlier] = sides.map(|side| pair.production(pair.at_fork(side)));
    let mut cause = Cause::new(pair, later, "two alternatives match the same text", "this matches it");
    cause = cause.and(earlier.span, "and so does this");
    for head in sides.map(|side| pair.production(pair.head(side))) {
        if head.is_alternative() && head.rule != later.rule {
            cause = cause.and(head.span, "by way of this");
        }
    }
    cause.help("remove the text from one of them: Hop does not prefer the earlier alternative")
}

/// An element without the brackets of a group that has one choice.
fn bare(pair: &Pair, item: &Element) -> String {
    match &item.kind {
        ElementKind::Group(choices) if choices.len() == 1 => elements(pair.rules.grammar, &choices[0]),
        _ => element(pair.rules.grammar, item),
    }
}

fn has_binding(element: &Element) -> bool {
    element.binding.is_some()
        || match &element.kind {
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => has_binding(item),
            ElementKind::Group(choices) => choices.iter().flatten().any(has_binding),
            _ => false,
        }
}

fn overlaps(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}
