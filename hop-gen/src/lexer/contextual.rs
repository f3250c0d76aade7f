//! The automata of a contextual lexer: one for each token, which is all that its rules need, and
//! one for each view, which is quicker. The runtime's `lexer::contextual` says how they are used.

use std::collections::{BTreeMap, BTreeSet};

use hop_runtime::internal::{Contender, View};

use super::budget::Limit;
use super::dfa::{AcceptId, Dfa, START, State, sweep};
use super::link::{Candidate, Linker, StartId};
use super::mode::{Branch, ModeLexer};
use super::pattern::Compiler;
use super::union::Union;
use super::views::{Kinds, Views};
use super::{Built, tables, too_large};
use crate::collections::index::{Id, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId, PatternKind, TokenId};

/// A token that can begin with a letter and with so many signs is a catch-all.
const MANY_SIGNS: usize = 16;

/// A branch in one automaton, and the kind that it yields there.
type Entry<'b, 'g> = (&'b Branch<'g>, TokenId);

/// What an automaton is for.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    /// It is that of one token, or of the skips.
    Own { is_before_glued: bool },
    /// It is a view, and leaves to a contest each entry for which this says so.
    View(&'a dyn Fn(&Entry) -> bool),
}

/// A contender, before its automata have a place in the tables.
struct Draft {
    contender: Contender,
    start: StartId,
    before_glued: StartId,
}

struct Builder<'g> {
    linker: Linker<'g>,
    /// The glued kind of each token that has one.
    glued: BTreeMap<TokenId, TokenId>,
    /// The automata of the texts after each token's `except`.
    excepted: BTreeMap<TokenId, Vec<Dfa>>,
}

/// The lexer, and a view for each of the sets of kinds that the parser may allow.
///
/// With no such set it has no view, and can spell tokens but not be run.
pub(super) fn build(
    grammar: &Grammar,
    allowed: &[Kinds],
) -> Result<(Built, Vec<u16>), Box<Diagnostic>> {
    let mut compiler = Compiler::new(grammar);
    let mut modes = IdVec::<ModeId, _>::default();
    for mode in grammar.modes.iter() {
        modes.push(ModeLexer::without_union(&mut compiler, mode)?);
    }
    let views = Views::choose(grammar, &modes, allowed);
    // Views only save time. If they are too large, every token is found by a contest.
    let built = Builder::new(compiler.clone()).build(&modes, &views.kinds);
    let none = vec![Kinds::new(); views.kinds.len()];
    let built = built.or_else(|_| Builder::new(compiler).build(&modes, &none));
    let branches = modes.iter().flat_map(|mode| mode.branches.iter());
    let largest = branches.max_by_key(|branch| branch.dfa.states.len());
    let built = built.map_err(|limit| too_large::of_all(limit, largest.map(|it| it.pattern)))?;
    Ok((built, views.of_sets))
}

impl<'g> Builder<'g> {
    fn new(compiler: Compiler<'g>) -> Self {
        let tokens = compiler.grammar.tokens.entries();
        Self {
            glued: tokens
                .filter_map(|(id, it)| Some((it.unglued?, id)))
                .collect(),
            excepted: BTreeMap::new(),
            linker: Linker::new(compiler),
        }
    }

    fn build(
        mut self,
        modes: &IdVec<ModeId, ModeLexer<'g>>,
        views: &[Kinds],
    ) -> Result<Built, Limit> {
        let (mut drafts, mut skips, mut view_starts) = (Vec::new(), IdVec::default(), Vec::new());
        for (id, mode) in modes.entries() {
            self.read_exceptions(mode)?;
            self.add_contenders(id, mode, &mut drafts)?;
            skips.push(drafts[drafts.len() - 1].start);
            for kinds in views {
                view_starts.push(self.add_view(mode, kinds)?);
                self.linker.merge(false)?;
            }
        }
        self.linker.merge(true)?;

        let mut of_first_mode = drafts.iter().filter(|it| it.contender.mode == 0);
        let skip_bom = !of_first_mode.any(|it| self.linker.singles_out_bom(it.start));
        let (mut built, starts) = self.linker.finish(&skips, skip_bom);
        let number = |start: StartId| tables::number(starts.fast[start]);
        for draft in drafts {
            let Contender { mode, kind, .. } = draft.contender;
            if kind != 0 {
                let own = (TokenId(kind.into()), starts.exact[draft.start]);
                built.own_starts[ModeId(mode.into())].push(own);
            }
            built.extras.contenders.to_mut().push(Contender {
                start: number(draft.start),
                before_glued: number(draft.before_glued),
                ..draft.contender
            });
        }
        let view = |[touching, apart]: [StartId; 2]| View {
            touching: number(touching),
            apart: number(apart),
        };
        built.extras.views = view_starts.into_iter().map(view).collect();
        built.extras.view_count = views.len() as u16;
        let pair = |(token, glued): (&TokenId, &TokenId)| [token.0 as u16, glued.0 as u16];
        built.extras.glued = self.glued.iter().map(pair).collect();
        Ok(built)
    }

    fn read_exceptions(&mut self, mode: &ModeLexer) -> Result<(), Limit> {
        self.excepted.clear();
        for lexeme in mode.mode.lexemes.iter().filter(|it| !it.except.is_empty()) {
            let literal = |text: &Vec<u8>| PatternKind::Literal(text.clone());
            let compile = |text| self.linker.compiler.compile(&literal(text));
            let automata = lexeme
                .except
                .iter()
                .map(compile)
                .collect::<Result<_, _>>()?;
            self.excepted.extend(lexeme.token.map(|it| (it, automata)));
        }
        Ok(())
    }

    /// Adds a draft for each token of `mode`, after one for its glued kind. The skips come last.
    fn add_contenders(
        &mut self,
        id: ModeId,
        mode: &ModeLexer<'g>,
        drafts: &mut Vec<Draft>,
    ) -> Result<(), Limit> {
        let mut by_kind = BTreeMap::from([(TokenId::END, Vec::new())]);
        for branch in mode.branches.iter() {
            let kind = branch.kind();
            by_kind.entry(kind).or_default().push((branch, kind));
        }
        for (kind, entries) in by_kind.into_iter().rev() {
            let own = |is_before_glued| Purpose::Own { is_before_glued };
            let dfa = self.automaton(&entries, own(false))?;
            let begins = |byte: &u8| dfa.states[START].next(*byte).is_some();
            let signs = (0..0x80).filter(u8::is_ascii_punctuation).filter(begins);
            let is_catch_all = signs.count() >= MANY_SIGNS && begins(&b'e');

            let start = self.linker.add(dfa);
            let mut before_glued = start;
            if !self.glued.is_empty() && entries.iter().any(|it| it.0.word_guard.is_some()) {
                let dfa = self.automaton(&entries, own(true))?;
                before_glued = self.linker.add(dfa);
            }
            for &entered in self.glued.get(&kind).into_iter().chain([&kind]) {
                let contender = Contender {
                    mode: id.0 as u16,
                    kind: entered.0 as u16,
                    start: 0,
                    before_glued: 0,
                    is_glued: entered != kind,
                    is_catch_all,
                };
                drafts.push(Draft {
                    contender,
                    start,
                    before_glued,
                });
            }
        }
        Ok(())
    }

    /// Adds the automata for text that touches the last token, and for text that does not.
    fn add_view(&mut self, mode: &ModeLexer<'g>, kinds: &Kinds) -> Result<[StartId; 2], Limit> {
        let mut entries = Vec::new();
        for branch in mode.branches.iter() {
            let both = self.glued.get(&branch.kind()).copied().into_iter();
            let both = both.chain([branch.kind()]);
            let seen = both.filter(|kind| kinds.contains(kind));
            entries.extend(seen.map(|kind| (branch, kind)));
        }
        let is_glued = |(branch, kind): &Entry| *kind != branch.kind();
        let is_skip = |(_, kind): &Entry| *kind == TokenId::END;
        let all_but = |is_left_out: &dyn Fn(&Entry) -> bool| {
            Vec::from_iter(entries.iter().copied().filter(|it| !is_left_out(it)))
        };
        let apart = self.automaton(&all_but(&is_glued), Purpose::View(&|_| false))?;
        if !entries.iter().any(is_glued) {
            return Ok([self.linker.add(apart); 2]);
        }

        // Where a glued token can begin, no skip is tried. Should that token then not match, a skip
        // might have beaten the winner.
        let of_glued = first_bytes(entries.iter().copied().filter(is_glued));
        let shared = &of_glued & &first_bytes(entries.iter().copied().filter(is_skip));
        let is_doubtful = |it: &Entry| !is_glued(it) && !first_bytes([*it]).is_disjoint(&shared);
        let tokens = self.automaton(&all_but(&is_skip), Purpose::View(&is_doubtful))?;

        let mut touching = Dfa::default();
        touching.add_state();
        let starts = [touching.append(apart.clone()), touching.append(tokens)];
        let mut first = State::default();
        for byte in 0..=u8::MAX {
            let start = starts[usize::from(of_glued.contains(&byte))];
            if let Some(target) = touching.states[start].next(byte) {
                first.push(byte, byte, target);
            }
        }
        touching.states[START] = first;
        Ok([self.linker.add(touching), self.linker.add(apart)])
    }

    /// The union of `entries`, which are in the order that breaks ties.
    fn automaton(&mut self, entries: &[Entry<'_, 'g>], purpose: Purpose) -> Result<Dfa, Limit> {
        let mut automata = Vec::from_iter(entries.iter().map(|(branch, _)| &branch.dfa));
        // The token of each automaton after those of the entries.
        let mut owners = Vec::new();
        for (&token, texts) in &self.excepted {
            if entries.iter().any(|(branch, _)| branch.kind() == token) {
                automata.extend(texts);
                owners.extend(texts.iter().map(|_| token));
            }
        }
        let mut union = Union::default();
        union.join(&automata, &mut self.linker.compiler.budget)?;

        let mut dfa = union.dfa.clone();
        for id in union.dfa.states.ids() {
            let (mut accepting, mut excepted) = (Vec::new(), Vec::new());
            for (automaton, state) in union.accepting(id) {
                match entries.get(automaton.index()) {
                    Some(entry) => accepting.push((entry, entry.0.guard_at(state))),
                    None => excepted.push(owners[automaton.index() - entries.len()]),
                }
            }
            let mut accept = None;
            for (entry @ &(branch, kind), guard) in accepting.into_iter().rev() {
                let mut candidate = Candidate {
                    branch,
                    kind,
                    guard: branch.word_guard.or(guard),
                };
                let is_excepted = excepted.contains(&branch.kind());
                accept = match purpose {
                    Purpose::Own { is_before_glued } => {
                        if is_before_glued {
                            candidate.guard = guard;
                        }
                        Some(self.in_own(candidate, is_excepted, accept))
                    }
                    Purpose::View(is_doubtful) if is_doubtful(entry) => {
                        Some(self.linker.no_token())
                    }
                    Purpose::View(_) => Some(self.in_view(candidate, is_excepted, accept)),
                };
            }
            dfa.states[id].accept = accept;
        }
        Ok(dfa)
    }

    /// What a token's own automaton accepts, with `candidate` ahead of `others`.
    fn in_own(
        &mut self,
        candidate: Candidate<'_, 'g>,
        is_excepted: bool,
        others: Option<AcceptId>,
    ) -> AcceptId {
        match is_excepted {
            true => self.linker.no_token_unless(candidate.guard, others),
            false => self.linker.action(&candidate, others),
        }
    }

    /// The same in a view.
    fn in_view(
        &mut self,
        candidate: Candidate<'_, 'g>,
        is_excepted: bool,
        others: Option<AcceptId>,
    ) -> AcceptId {
        // If no other token has the text, the excepted one's shorter matches must not count.
        if is_excepted {
            return match others.filter(|it| self.linker.is_unguarded(*it)) {
                Some(other) => other,
                None => self.linker.no_token(),
            };
        }
        // Only the parser knows whether a glued token lets a keyword end inside a word.
        if candidate.branch.word_guard.is_some() && !self.glued.is_empty() {
            let contest = self.linker.no_token();
            return self.linker.action(&candidate, Some(contest));
        }
        self.linker.action(&candidate, others)
    }
}

fn first_bytes<'b, 'g: 'b>(entries: impl IntoIterator<Item = Entry<'b, 'g>>) -> BTreeSet<u8> {
    let starts = Vec::from_iter(entries.into_iter().map(|it| &it.0.dfa.states[START]));
    let mut bytes = BTreeSet::new();
    sweep(&starts, |first, last, _| bytes.extend(first..=last));
    bytes
}
