//! Code actions: quick-fixes for the diagnostics at the cursor, and refactorings of the rule there.

use leftmost_syntax::{Span, TextEdit};

use crate::Analysis;
use crate::diagnostics::{Diagnostic, recursion};
use crate::rewrite::{self, Rewrite};

/// In a larger grammar a rewrite is not tried until it is chosen, so that listing stays quick.
const MAX_PRODUCTIONS_TO_TRY: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Edits(Vec<TextEdit>),
    /// Ask again with [`resolve`].
    Deferred,
    Disabled(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub is_preferred: bool,
    /// The diagnostic that it mends.
    pub diagnostic: Option<Diagnostic>,
    pub effect: Effect,
}

/// The actions for a selection. `can_defer` says whether the caller can come back for the edits.
pub fn actions(
    analysis: Analysis,
    selection: Span,
    can_defer: bool,
    is_wanted: &dyn Fn(ActionKind) -> bool,
) -> Vec<Action> {
    let defers = can_defer && analysis.grammar.productions().len() > MAX_PRODUCTIONS_TO_TRY;
    let mut tried: Vec<(Rewrite, Option<Effect>)> = Vec::new();
    let mut actions = Vec::new();
    for Offer { mut action, rewrite } in offers(analysis, selection) {
        // One entry is enough where a refactoring is also a quick-fix.
        if !is_wanted(action.kind) || actions.iter().any(|known: &Action| known.title == action.title) {
            continue;
        }
        if let Some(rewrite) = rewrite.filter(|_| !defers) {
            if tried.iter().all(|(known, _)| *known != rewrite) {
                tried.push((rewrite.clone(), effect(analysis, &rewrite)));
            }
            let Some((_, Some(effect))) = tried.iter().find(|(known, _)| *known == rewrite) else { continue };
            action.effect = effect.clone();
        }
        actions.push(action);
    }
    actions
}

/// The edits of the action that was offered under this title, or why there are none.
pub fn resolve(analysis: Analysis, selection: Span, title: &str) -> Result<Vec<TextEdit>, String> {
    let offer = offers(analysis, selection).into_iter().find(|offer| offer.action.title == title);
    let effect =
        offer.and_then(|offer| offer.rewrite.map_or(Some(offer.action.effect), |rewrite| effect(analysis, &rewrite)));
    match effect {
        Some(Effect::Edits(edits)) => Ok(edits),
        Some(Effect::Disabled(reason)) => Err(reason),
        _ => Err("There is nothing to rewrite here.".to_owned()),
    }
}

fn effect(analysis: Analysis, rewrite: &Rewrite) -> Option<Effect> {
    let outcome = rewrite::rewrite(analysis, std::slice::from_ref(rewrite));
    match outcome.refusals.first() {
        _ if !outcome.edits.is_empty() => Some(Effect::Edits(outcome.edits)),
        refusal => refusal.map(|refusal| Effect::Disabled(refusal.reason.clone())),
    }
}

struct Offer {
    action: Action,
    rewrite: Option<Rewrite>,
}

impl Offer {
    fn rewrite(analysis: Analysis, rewrite: Rewrite, kind: ActionKind, diagnostic: Option<&Diagnostic>) -> Offer {
        let (title, is_preferred) =
            (rewrite.title(analysis), diagnostic.is_some_and(|found| found.rewrites[0] == rewrite));
        Offer {
            action: Action { title, kind, is_preferred, diagnostic: diagnostic.cloned(), effect: Effect::Deferred },
            rewrite: Some(rewrite),
        }
    }
}

fn offers(analysis: Analysis, selection: Span) -> Vec<Offer> {
    let (mut offers, mut elsewhere_in_rule): (Vec<Offer>, Vec<Offer>) = Default::default();
    let rule = analysis.rule_at(selection.start);
    for diagnostic in crate::db::editor_diagnostics(analysis.db, analysis.file) {
        let is_here = diagnostic.span.touches(selection);
        for (index, suggestion) in diagnostic.suggestions.iter().enumerate().filter(|_| is_here) {
            let effect = Effect::Edits(suggestion.edits.clone());
            let (title, diagnostic) = (suggestion.title.clone(), Some(diagnostic.clone()));
            offers.push(Offer {
                action: Action { title, kind: ActionKind::QuickFix, is_preferred: index == 0, diagnostic, effect },
                rewrite: None,
            });
        }
        // A rewrite mends a whole rule, so it is a quick-fix from anywhere in the rule.
        if is_here
            || !diagnostic.rewrites.is_empty() && rule.is_some() && analysis.rule_at(diagnostic.span.start) == rule
        {
            let quick_fix =
                |rewrite: &Rewrite| Offer::rewrite(analysis, rewrite.clone(), ActionKind::QuickFix, Some(diagnostic));
            let list = if is_here { &mut offers } else { &mut elsewhere_in_rule };
            list.extend(diagnostic.rewrites.iter().map(quick_fix));
        }
    }
    let Some(rule) = rule else { return offers };
    let group = analysis.faults().recursion.group(rule);
    let is_recursive = !group.is_empty() && recursion::has_base(analysis, group);
    let clashes = |conflict: &leftmost_grammar::Conflict| {
        analysis.grammar.owner(conflict.decision) == rule && !conflict.first_first.is_empty()
    };
    let refactorings = [
        is_recursive.then_some(Rewrite::LeftRecursion(Some(rule))),
        analysis.faults().conflicts.iter().any(clashes).then_some(Rewrite::LeftFactor(Some(rule))),
    ];
    offers.extend(
        refactorings.into_iter().flatten().map(|rewrite| Offer::rewrite(analysis, rewrite, ActionKind::Rewrite, None)),
    );
    offers.extend(elsewhere_in_rule);
    offers
}
