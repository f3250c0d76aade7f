//! The search for a text in which the lexer gives a site its token.
//!
//! It lexes a token that can come before the site, any skips, and the site's own token. Then it
//! goes on with whatever may follow, until all of those have won. Every input that uses the site
//! has such a stretch, so if the search fails, there is none.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::race::{Attempt, Loss, OutOfSteps, Outcome, Place, Race, RivalsId};
use super::sites::{NodeId, Sites};
use crate::grammar::{Grammar, TokenId};
use crate::lexer::Kinds;
use crate::lexer::allowed::Allowed;

/// The lexemes so far, each with its kind.
pub(super) type Trail = Vec<(TokenId, Vec<u8>)>;

/// The loss that best shows why a search fails.
pub(super) struct Blame {
    /// Greater for one that came later, or in spite of a skip.
    weight: [bool; 3],
    pub trail: Trail,
    pub loss: Loss,
}

/// What the lexer is sure to try between two tokens.
#[derive(Clone, Copy)]
struct Rivals {
    /// Against a token and against a skip, if nothing was skipped yet.
    touching: [RivalsId; 2],
    apart: RivalsId,
    /// Those that keep a skip from being tried.
    glued: Option<RivalsId>,
    /// Whether the second token is also allowed glued, and so cannot touch the first.
    has_glued_twin: bool,
}

pub(super) struct Search<'a, 'g> {
    grammar: &'g Grammar,
    sites: &'a Sites,
    /// With none, the lexer tries every token everywhere.
    allowed: Option<&'a Allowed<'a>>,
    /// Whether the search heeds `allowed` just now.
    asks_parser: bool,
    race: Race<'a, 'g>,
    rivals: FxHashMap<(Option<TokenId>, TokenId, bool), Option<Rivals>>,
    is_thorough: bool,
    blame: Option<Blame>,
}

impl<'a, 'g> Search<'a, 'g> {
    pub fn new(
        grammar: &'g Grammar,
        sites: &'a Sites,
        allowed: Option<&'a Allowed<'a>>,
        race: Race<'a, 'g>,
    ) -> Self {
        Self {
            grammar,
            sites,
            allowed,
            race,
            rivals: FxHashMap::default(),
            asks_parser: false,
            is_thorough: false,
            blame: None,
        }
    }

    /// Why the site at `node` never gets its token of this `kind`, if that is so.
    pub fn blame(&mut self, node: NodeId, kind: TokenId) -> Result<Option<Blame>, OutOfSteps> {
        // Nearly every site is reached with short texts, and against all tokens.
        let has_glue = self.race.has_glue;
        let passes = [(has_glue, false), (true, false), (true, true)];
        for (asks_parser, is_thorough) in passes {
            (self.asks_parser, self.is_thorough, self.blame) = (asks_parser, is_thorough, None);
            for previous in self.sites.before(node) {
                if self.is_reached(previous, (node, kind))? {
                    return Ok(None);
                }
            }
        }
        Ok(self.blame.take())
    }

    fn is_reached(
        &mut self,
        (before, previous): (NodeId, TokenId),
        (node, kind): (NodeId, TokenId),
    ) -> Result<bool, OutOfSteps> {
        self.race.spend(1)?;
        let is_glued = |kind: TokenId| self.grammar.tokens[kind].unglued.is_some();
        let may_glue = self.race.has_glue && self.sites.after(before).any(|it| is_glued(it.1));
        let must_touch = is_glued(kind);
        let Some(rivals) = self.rivals(Some(previous), kind, may_glue) else {
            return Ok(false);
        };
        let mut pending = self.places_after(previous)?;
        if pending.is_empty() {
            // The fault is that of the previous site.
            return Ok(true);
        }
        let mut seen = FxHashSet::default();
        while let Some((place, trail)) = pending.pop() {
            if !seen.insert(place.clone()) {
                continue;
            }
            let [of_token, of_skip] = match place.touches {
                true => rivals.touching,
                false => [rivals.apart; 2],
            };
            if !(place.touches && rivals.has_glued_twin) {
                let outcome = self.read(&place, kind, Some(of_token), &trail, false)?;
                for (place, trail) in self.ways(&outcome, kind, &trail) {
                    if self.goes_on(node, place, trail)? {
                        return Ok(true);
                    }
                }
            }
            if !must_touch {
                let place = match rivals.glued {
                    Some(glued) if place.touches => place.without_match_of(glued),
                    _ => place,
                };
                let outcome = self.read(&place, TokenId::END, Some(of_skip), &trail, false)?;
                pending.extend(self.ways(&outcome, TokenId::END, &trail));
            }
        }
        Ok(false)
    }

    /// Where a token of `kind` can leave the lexer, whatever came before it.
    fn places_after(&mut self, kind: TokenId) -> Result<Vec<(Place, Trail)>, OutOfSteps> {
        let start = |mode| Place {
            mode,
            touches: true,
            watches: Vec::new(),
        };
        let mut modes = self.grammar.modes.ids().map(start);
        if kind == TokenId::END {
            return Ok(Vec::from_iter(modes.next().map(|it| (it, Trail::new()))));
        }
        let rivals = self.rivals(None, kind, self.race.has_glue);
        let mut places = Vec::new();
        for from in modes {
            let outcome = self.race.read(Attempt {
                from,
                kind: self.grammar.unglued(kind),
                rivals: rivals.map(|it| it.touching[0]),
                is_thorough: self.is_thorough,
            })?;
            places.extend(self.ways(&outcome, kind, &Trail::new()));
        }
        places.reverse();
        Ok(places)
    }

    /// Whether some text that may follow the site at `node` meets the watches of `place`.
    fn goes_on(&mut self, node: NodeId, place: Place, trail: Trail) -> Result<bool, OutOfSteps> {
        let (mut pending, mut seen) = (vec![(node, place, trail)], FxHashSet::default());
        while let Some((node, place, trail)) = pending.pop() {
            if place.watches.is_empty() {
                return Ok(true);
            }
            if !seen.insert((node, place.clone())) {
                continue;
            }
            let followers = self
                .sites
                .after(node)
                .map(|(next, kind)| (next, Some(kind)));
            let is_unglued = |it: (_, TokenId)| self.grammar.unglued(it.1) == it.1;
            let may_skip = !self.race.has_glue || self.sites.after(node).any(is_unglued);
            for (next, kind) in may_skip
                .then_some((node, None))
                .into_iter()
                .chain(followers)
            {
                if kind == Some(TokenId::END) {
                    match place.loss_at_end() {
                        Some(loss) => self.note(&loss, &trail, true),
                        None => return Ok(true),
                    }
                    continue;
                }
                let kind = kind.unwrap_or(TokenId::END);
                if !place.touches && self.grammar.tokens[kind].unglued.is_some() {
                    continue;
                }
                let outcome = self.read(&place, kind, None, &trail, true)?;
                if outcome.ways.iter().any(|(it, _)| it.watches.is_empty()) {
                    return Ok(true);
                }
                let ways = self.ways(&outcome, kind, &trail).into_iter();
                pending.extend(ways.map(|(place, trail)| (next, place, trail)));
            }
        }
        Ok(false)
    }

    fn read(
        &mut self,
        from: &Place,
        kind: TokenId,
        rivals: Option<RivalsId>,
        trail: &Trail,
        is_past_site: bool,
    ) -> Result<Rc<Outcome>, OutOfSteps> {
        let outcome = self.race.read(Attempt {
            from: from.clone(),
            kind: self.grammar.unglued(kind),
            rivals,
            is_thorough: self.is_thorough,
        })?;
        self.race.spend(outcome.ways.len() * (1 + trail.len()))?;
        for loss in &outcome.losses {
            self.note(loss, trail, is_past_site);
        }
        Ok(outcome)
    }

    fn ways(&self, outcome: &Outcome, kind: TokenId, trail: &Trail) -> Vec<(Place, Trail)> {
        let longer =
            |text: &Vec<u8>| [&trail[..], &[(self.grammar.unglued(kind), text.clone())]].concat();
        let ways = outcome.ways.iter();
        ways.map(|(place, text)| (place.clone(), longer(text)))
            .collect()
    }

    fn note(&mut self, loss: &Loss, trail: &Trail, is_past_site: bool) {
        let is_of_skip = loss.loser == TokenId::END;
        let weight = [
            is_past_site,
            loss.is_current && !is_of_skip,
            is_of_skip && !is_past_site,
        ];
        let is_better = |known: &Blame| {
            weight > known.weight
                || weight == known.weight && trail.len() <= known.trail.len() && is_past_site
        };
        if self.is_thorough && self.blame.as_ref().is_none_or(is_better) {
            self.blame = Some(Blame {
                weight,
                trail: trail.clone(),
                loss: loss.clone(),
            });
        }
    }

    /// The rivals of `kind` after `previous`, or after any token. `None` if it never stands there.
    fn rivals(
        &mut self,
        previous: Option<TokenId>,
        kind: TokenId,
        may_glue: bool,
    ) -> Option<Rivals> {
        let allowed = self.allowed.filter(|_| self.asks_parser);
        let key = match allowed {
            Some(_) => (previous, kind, may_glue),
            None => (None, TokenId::END, false),
        };
        if let Some(&known) = self.rivals.get(&key) {
            return known;
        }
        let grammar = self.grammar;
        let kinds = match allowed {
            Some(allowed) => allowed.beside(kind, previous),
            None => Some(grammar.tokens.ids().collect()),
        };
        let rivals = kinds.map(|kinds| {
            let is_glued = |it: &TokenId| grammar.tokens[*it].unglued.is_some();
            let (glued, mut apart): (Kinds, Kinds) = kinds.into_iter().partition(is_glued);
            let mut glued = Kinds::from_iter(glued.iter().map(|it| grammar.unglued(*it)));
            // Nothing says that a token touches the one before, unless that is known or it is glued.
            if previous.is_none() && !is_glued(&kind) {
                glued.clear();
            }
            let mut touching = &apart | &glued;
            let with_skips = &touching | &Kinds::from([TokenId::END]);
            touching.extend((!may_glue).then_some(TokenId::END));
            apart.insert(TokenId::END);
            let mut intern = |kinds| self.race.rivals.intern(kinds);
            Rivals {
                touching: [intern(touching), intern(with_skips)],
                apart: intern(apart),
                has_glued_twin: glued.contains(&kind),
                glued: (!glued.is_empty()).then(|| intern(glued)),
            }
        });
        self.rivals.insert(key, rivals);
        rivals
    }
}
