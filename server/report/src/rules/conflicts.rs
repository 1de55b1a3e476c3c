//! The conflicts of one page of the table, each with example inputs.

use leftmost_grammar::{Conflict, ConflictKind, Nonterminal, Terminal};
use leftmost_ide::explain::{QUICK_LOOKAHEAD, lookahead_sentence};
use leftmost_ide::running::Runner;
use leftmost_run::explain::{Example, Lookahead};
use maud::{Markup, html};

use crate::text::{prose, rule_link, token};

/// Shared among the conflicts of a page. Each gets at least one example.
const EXAMPLES_A_PAGE: usize = 48;
const LOOKAHEAD_STEPS_A_PAGE: usize = 10 * QUICK_LOOKAHEAD;
const MAX_EXAMPLES_A_CONFLICT: usize = 8;

pub struct Explained<'a> {
    runner: Runner<'a>,
    conflicts: Vec<(&'a Conflict, Vec<Example>)>,
}

impl<'a> Explained<'a> {
    pub fn new(runner: Runner<'a>, decisions: &[Nonterminal]) -> Self {
        let all = &runner.analysis.faults().conflicts;
        let shown: Vec<&Conflict> = all.iter().filter(|conflict| decisions.contains(&conflict.decision)).collect();
        let wanted = (EXAMPLES_A_PAGE / shown.len().max(1)).clamp(1, MAX_EXAMPLES_A_CONFLICT);
        let examples = |conflict: &Conflict| {
            let tokens = conflict.tokens().take(MAX_EXAMPLES_A_CONFLICT);
            tokens.filter_map(|token| runner.example(conflict, token)).take(wanted).collect()
        };
        Explained { runner, conflicts: shown.into_iter().map(|conflict| (conflict, examples(conflict))).collect() }
    }

    fn entry(&self, decision: Nonterminal) -> Option<&(&'a Conflict, Vec<Example>)> {
        self.conflicts.iter().find(|(conflict, _)| conflict.decision == decision)
    }

    pub fn conflict(&self, decision: Nonterminal) -> Option<&'a Conflict> {
        self.entry(decision).map(|&(conflict, _)| conflict)
    }

    /// Where a cell's example is, or else its decision's.
    pub fn address(&self, decision: Nonterminal, token: Terminal) -> String {
        match self.entry(decision).is_some_and(|(_, examples)| examples.iter().any(|each| each.token == token)) {
            true => format!("#conflict-{}-{}", decision.0, token.0),
            false => format!("#conflict-{}", decision.0),
        }
    }

    pub fn draw(&self) -> Markup {
        html! {
            @if !self.conflicts.is_empty() { h2 { "Conflicts" } }
            @for (conflict, examples) in &self.conflicts { (self.card(conflict, examples)) }
        }
    }

    fn card(&self, conflict: &Conflict, examples: &[Example]) -> Markup {
        let (runner, analysis, decision) = (self.runner, self.runner.analysis, conflict.decision);
        let owner = analysis.grammar.owner(decision);
        let steps = (LOOKAHEAD_STEPS_A_PAGE / self.conflicts.len()).min(QUICK_LOOKAHEAD);
        html! {
            article.conflict #{ "conflict-" (decision.0) } tabindex="-1" {
                h3 {
                    (rule_link(analysis, owner))
                    @if owner != decision { " at " code { (analysis.nonterminal_text(decision)) } }
                }
                p {
                    @for (kind, tokens) in conflict.kinds() {
                        @match kind {
                            ConflictKind::FirstFirst => "FIRST/FIRST",
                            ConflictKind::FirstFollow => "FIRST/FOLLOW",
                        }
                        " conflict on " (prose(&analysis.token_list(tokens, 8))) ". "
                    }
                    @if analysis.faults().recursion.contains(decision) { "The rule is left-recursive. " }
                    @if examples.is_empty() {
                        "No sentence from " (rule_link(analysis, runner.language.start)) " gets to this choice."
                    } @else {
                        @match runner.lookahead(conflict, steps) {
                            Lookahead::Unknown => {},
                            known => (lookahead_sentence(known)),
                        }
                    }
                }
                @for example in examples {
                    table.example #{ "conflict-" (decision.0) "-" (example.token.0) } tabindex="-1" {
                        caption { "At the dot, with " (token(analysis, example.token)) " next:" }
                        @for (sentence, choice) in runner.example_rows(example) {
                            tr { td { (dotted(&sentence)) } td { span.faint { "needs " } code { (choice) } } }
                        }
                    }
                }
            }
        }
    }
}

fn dotted(sentence: &str) -> Markup {
    match sentence.split_once('•') {
        Some((before, after)) => html! { code { (before) b.dot { "•" } (after) } },
        None => html! { code { (sentence) } },
    }
}
