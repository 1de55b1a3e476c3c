//! Rewrites as text edits: lift the tree to a draft, rewrite that, print what changed, and read it back to check.

mod comments;
mod edits;
mod layout;
mod lift;
mod naming;
mod print;
mod verify;

use leftmost_grammar::Nonterminal;
use leftmost_grammar::rewrite::{self as steps, Draft, Refusal};
use leftmost_syntax::{Span, TextEdit};

pub(crate) use self::edits::new_rule;
use crate::Analysis;

/// `None` in place of a rule means the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rewrite {
    LeftRecursion(Option<Nonterminal>),
    LeftFactor(Option<Nonterminal>),
}

impl Rewrite {
    pub fn title(&self, analysis: Analysis) -> String {
        let name = |rule: &Option<Nonterminal>| {
            rule.map_or("every rule".to_owned(), |rule| format!("`{}`", analysis.nonterminal_text(rule)))
        };
        match self {
            Rewrite::LeftRecursion(rule) => format!("Remove left recursion from {}", name(rule)),
            Rewrite::LeftFactor(rule) => format!("Left-factor {}", name(rule)),
        }
    }

    fn apply(&self, draft: &mut Draft) -> Vec<Refusal> {
        let only = |rule: Option<Nonterminal>| move |candidate| rule.is_none_or(|rule| rule == candidate);
        match *self {
            Rewrite::LeftRecursion(rule) => steps::remove_left_recursion(draft, &only(rule)),
            Rewrite::LeftFactor(rule) => steps::left_factor(draft, &only(rule)),
        }
    }
}

/// Something that a rewrite had to leave as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refused {
    pub span: Span,
    pub reason: String,
    pub past_limit: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// In order, and checked by reading the result back.
    pub edits: Vec<TextEdit>,
    pub refusals: Vec<Refused>,
}

/// Applies the rewrites in turn.
pub fn rewrite(analysis: Analysis, rewrites: &[Rewrite]) -> Outcome {
    let lifted = lift::lift(analysis.model, analysis.sets);
    let mut draft = lifted.draft.clone();
    let mut refusals = Vec::new();
    for rewrite in rewrites {
        analysis.check_cancelled();
        refusals.extend(rewrite.apply(&mut draft));
    }
    let refused = |refusal: Refusal| {
        let place = analysis.model.nonterminal_place(refusal.rule);
        let span = if place.is_local() { place.span } else { Span::default() };
        Refused { span, reason: refusal.reason + ".", past_limit: refusal.past_limit }
    };
    let mut outcome = Outcome { edits: Vec::new(), refusals: refusals.into_iter().map(refused).collect() };
    if draft.revision() > 0 {
        steps::remove_orphans(&mut draft);
        naming::name_new_rules(analysis, &mut draft);
        match verify::checked_edits(analysis, &lifted, &draft) {
            Ok(edits) => outcome.edits = edits,
            Err(refused) => outcome.refusals.push(refused),
        }
    }
    outcome
}
