//! The rewrites on offer, and the steps that make each.

use leftmost_grammar::Nonterminal;
use leftmost_grammar::rewrite::{self as steps, Draft, Operator, Refusal, RefusalKind, RuleId};
use leftmost_syntax::{Alternative, Span};

use super::bindings::Bindings;
use super::lift::Lifted;
use crate::Analysis;

/// `None` in place of a rule means the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rewrite {
    LeftRecursion(Option<Nonterminal>),
    LeftFactor(Option<Nonterminal>),
    /// By what the file declares.
    Precedence(Option<Nonterminal>),
    /// By the usual order of arithmetic, for a file that declares none.
    UsualPrecedence(Nonterminal),
    Useless,
    Unreachable(Nonterminal),
    Duplicates(Nonterminal),
    Inline(Nonterminal),
    Extract(Nonterminal, Span),
    ToBnf(Option<Nonterminal>),
    ToEbnf(Option<Nonterminal>),
    NoEpsilon,
    Chomsky,
    Greibach,
    /// All of [`Rewrite::FIXES`].
    MakeLl1,
}

impl Rewrite {
    /// In the order in which they are made.
    pub const FIXES: [Rewrite; 4] =
        [Rewrite::Useless, Rewrite::Precedence(None), Rewrite::LeftRecursion(None), Rewrite::LeftFactor(None)];

    pub fn title(&self, analysis: Analysis) -> String {
        let one = |rule: Nonterminal| format!("`{}`", analysis.nonterminal_text(rule));
        let name = |rule: Option<Nonterminal>| rule.map_or("the grammar".to_owned(), one);
        match *self {
            Rewrite::LeftRecursion(rule) => format!("Remove left recursion from {}", name(rule)),
            Rewrite::LeftFactor(rule) => format!("Left-factor {}", name(rule)),
            Rewrite::Precedence(rule) => {
                format!("Split {} into precedence levels{}", name(rule), narrowing(analysis, rule))
            }
            Rewrite::UsualPrecedence(rule) => {
                format!("Split {} into precedence levels, assuming the usual arithmetic order", one(rule))
            }
            Rewrite::Useless => "Remove useless rules and duplicate alternatives".to_owned(),
            Rewrite::Unreachable(rule) => format!("Remove the unreachable rule {}", one(rule)),
            Rewrite::Duplicates(rule) => format!("Remove duplicate alternatives from {}", one(rule)),
            Rewrite::Inline(rule) => format!("Inline {}", one(rule)),
            Rewrite::Extract(..) => "Extract the selection as a rule".to_owned(),
            Rewrite::ToBnf(rule) => format!("Convert {} to BNF", name(rule)),
            Rewrite::ToEbnf(rule) => format!("Convert {} to EBNF", name(rule)),
            Rewrite::NoEpsilon => "Remove empty alternatives".to_owned(),
            Rewrite::Chomsky => "Convert to Chomsky normal form".to_owned(),
            Rewrite::Greibach => "Convert to Greibach normal form".to_owned(),
            Rewrite::MakeLl1 => format!("Make LL(1){}", narrowing(analysis, None)),
        }
    }

    /// Whether one run can leave work for another.
    pub(super) fn repeats(&self) -> bool {
        Rewrite::FIXES.contains(self)
            || matches!(self, Rewrite::LeftFactor(_) | Rewrite::ToEbnf(None) | Rewrite::MakeLl1)
    }

    pub(super) fn apply(&self, analysis: Analysis, lifted: &Lifted, draft: &mut Draft) -> Vec<Refusal> {
        let rule_count = analysis.grammar.rules().len();
        // New rules exist only to serve the rule that was asked for.
        let only = |rule: Option<RuleId>| {
            move |candidate: RuleId| rule.is_none_or(|rule| rule == candidate || candidate.index() >= rule_count)
        };
        let one = |result: Result<(), Refusal>| result.err().into_iter().collect();
        match *self {
            Rewrite::LeftRecursion(rule) => steps::remove_left_recursion(draft, &only(rule)),
            Rewrite::LeftFactor(rule) => {
                let mut refusals = steps::left_factor(draft, &only(rule));
                let refused: rustc_hash::FxHashSet<RuleId> = refusals.iter().map(|refusal| refusal.rule).collect();
                refusals.extend(steps::factor_through_rules(draft, &|candidate| {
                    only(rule)(candidate) && !refused.contains(&candidate)
                }));
                refusals
            }
            Rewrite::Precedence(rule) => {
                let bindings = Bindings::new(analysis.model);
                let stated = |rule, operator: &Operator| {
                    bindings.stated(rule, written(analysis, lifted, rule, operator), operator)
                };
                steps::layer_operators(draft, &only(rule), &stated)
            }
            Rewrite::UsualPrecedence(rule) => {
                let bindings = Bindings::new(analysis.model);
                steps::layer_operators(draft, &only(Some(rule)), &|_, operator| bindings.usual(operator))
            }
            // A half-typed rule may be what makes the others useful.
            Rewrite::Useless
                if analysis.tree.items.iter().any(|item| item.is_broken())
                    || analysis.model.link_faults.iter().any(|fault| fault.hides_rules) =>
            {
                Vec::new()
            }
            Rewrite::Useless => steps::remove_useless(draft),
            Rewrite::Unreachable(rule) => {
                let below = leftmost_grammar::reachable_from(analysis.grammar, &[rule]);
                steps::remove_unreachable(draft, &|candidate| below[candidate.index()]);
                Vec::new()
            }
            Rewrite::Duplicates(rule) => steps::remove_duplicates(draft, &only(Some(rule))),
            Rewrite::Inline(rule) => one(steps::inline(draft, rule)),
            Rewrite::Extract(rule, selection) => {
                one(steps::extract(draft, rule, &|origin| selection.contains(lifted.span(origin))))
            }
            Rewrite::ToBnf(rule) => steps::to_bnf(draft, &only(rule)),
            Rewrite::ToEbnf(rule) => steps::to_ebnf(draft, &only(rule)),
            Rewrite::NoEpsilon => one(steps::to_no_epsilon(draft)),
            Rewrite::Chomsky => one(steps::to_chomsky(draft)),
            Rewrite::Greibach => one(steps::to_greibach(draft)),
            Rewrite::MakeLl1 => {
                let refusals = Rewrite::FIXES.iter().flat_map(|fix| fix.apply(analysis, lifted, draft));
                // Nobody asked for precedence levels by name, so a lack of declarations is no failure.
                refusals
                    .map(|refusal| {
                        if refusal.kind == RefusalKind::Undeclared {
                            Refusal { kind: RefusalKind::NoGain, ..refusal }
                        } else {
                            refusal
                        }
                    })
                    .collect()
            }
        }
    }
}

/// Whether precedence levels would, on purpose, leave out some sentences.
pub fn narrows_language(analysis: Analysis, rule: Option<Nonterminal>) -> bool {
    let bindings = Bindings::new(analysis.model);
    bindings.are_stated()
        && rule.map_or_else(|| analysis.grammar.rules().any(|rule| bindings.narrow(rule)), |rule| bindings.narrow(rule))
}

fn narrowing(analysis: Analysis, rule: Option<Nonterminal>) -> &'static str {
    if narrows_language(analysis, rule) {
        " (`%nonassoc` narrows the language: such operators cannot be chained)"
    } else {
        ""
    }
}

/// The alternative in the tree that an operator was read from.
fn written<'a>(analysis: Analysis<'a>, lifted: &Lifted, rule: RuleId, operator: &Operator) -> Option<&'a Alternative> {
    let span = lifted.span(operator.alternative.origin?);
    analysis.model.definitions(rule).iter().find_map(|&definition| {
        let (offset, node) = analysis.model.rule(definition);
        let index =
            node.alternatives.binary_search_by_key(&span, |alternative| alternative.span.shifted(offset)).ok()?;
        Some(&node.alternatives[index])
    })
}
