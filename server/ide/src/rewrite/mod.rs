//! Rewrites as text edits: lift the tree to a draft, rewrite that, print what changed, and read it back to check.

pub(crate) mod bindings;
mod comments;
mod convert;
mod edits;
mod kinds;
mod layout;
mod lift;
mod naming;
mod native_text;
mod print;
mod verify;

pub use convert::{Converted, convert};
pub use kinds::{Rewrite, narrows_language};
pub use leftmost_grammar::rewrite::RefusalKind;
use leftmost_grammar::rewrite::{Refusal, remove_orphans};
use leftmost_syntax::{Span, TextEdit};

pub(crate) use self::edits::{by_line, new_rule};
pub(crate) use self::verify::prepend;
use crate::Analysis;

/// Each round removes faults and adds few, so far fewer are ever needed.
const MAX_ROUNDS: usize = 32;

/// Something that a rewrite had to leave as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refused {
    pub span: Span,
    pub reason: String,
    pub kind: RefusalKind,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// In order, and checked by reading the result back.
    pub edits: Vec<TextEdit>,
    pub refusals: Vec<Refused>,
    /// How many decisions of the result still have a conflict.
    pub conflicts_left: usize,
}

/// Applies the rewrites in turn, and again until nothing changes.
pub fn rewrite(analysis: Analysis, rewrites: &[Rewrite]) -> Outcome {
    if let [Rewrite::ToEbnf(rule)] = rewrites
        && matches!(analysis.model.notation, crate::Notation::Plain | crate::Notation::Compact)
    {
        return convert::plain_to_ebnf(analysis, *rule);
    }
    let lifted = lift::lift(analysis.model, analysis.sets);
    let mut draft = lifted.draft.clone();
    // A misspelled use must not cost the author the rule that was meant.
    for meant in crate::diagnostics::probably_meant(analysis) {
        draft.rule_mut(meant).is_entry = true;
    }
    let mut refusals = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let before = draft.revision();
        refusals.clear();
        for rewrite in rewrites {
            analysis.check_cancelled();
            refusals.extend(rewrite.apply(analysis, &lifted, &mut draft));
        }
        if draft.revision() == before {
            break;
        }
        remove_orphans(&mut draft);
        if !rewrites.iter().all(Rewrite::repeats) {
            break;
        }
    }
    let refused = |refusal: Refusal| {
        let place = analysis.model.nonterminal_place(refusal.rule);
        Refused {
            span: if place.is_local() { place.span } else { Span::default() },
            reason: refusal.reason + ".",
            kind: refusal.kind,
        }
    };
    let mut outcome = Outcome { refusals: refusals.into_iter().map(refused).collect(), ..Outcome::default() };
    outcome.refusals.sort_by_key(|refusal| (refusal.kind == RefusalKind::NoGain, refusal.span));
    outcome.refusals.dedup();
    outcome.conflicts_left = analysis.faults().conflicts.len();
    if draft.revision() > 0 {
        naming::name_new_rules(analysis, &mut draft);
        match verify::checked_edits(analysis, &lifted, &draft) {
            Ok((edits, conflicts_left)) => (outcome.edits, outcome.conflicts_left) = (edits, conflicts_left),
            Err(refused) => outcome.refusals.insert(0, refused),
        }
    }
    outcome
}
