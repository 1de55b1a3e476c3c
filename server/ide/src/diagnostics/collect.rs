//! Runs each check, the most serious first.

use leftmost_db::{Db, Document};
use leftmost_syntax::{ProblemKind, Remedy, Span, Suggestion};

use super::diagnostic::{Code, Diagnostic, EDITOR_LIMIT, Severity, Sink};
use super::{ambiguity, conflicts, lr_conflicts, recursion, tokens, tool, undefined, useless, verdicts};
use crate::analysis::Analysis;
use crate::text_edits::prepend;

/// As many as an editor is sent, kept until the next change.
pub fn editor_diagnostics(analysis: Analysis<'_>) -> &[Diagnostic] {
    kept_diagnostics(analysis.db, analysis.document)
}

#[salsa::tracked(no_eq)]
fn kept_diagnostics<'db>(db: &'db dyn Db, document: Document<'db>) -> Vec<Diagnostic> {
    diagnostics(Analysis::new(db, document.file(db)), EDITOR_LIMIT)
}

/// The diagnostics in file order. Past `limit`, the least serious are left out and one more says how many.
pub fn diagnostics(analysis: Analysis, limit: usize) -> Vec<Diagnostic> {
    let mut sink = Sink::new(limit);
    let meant = report_possible_errors(analysis, &mut sink);
    useless::report_duplicates(analysis, &mut sink);
    conflicts::report(analysis, &mut sink);
    tokens::report_overlaps(analysis, &mut sink);
    useless::report_unreachable(analysis, meant, &mut sink);
    let Sink { mut found, left_out, .. } = sink;
    found.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.code));
    if left_out > 0 {
        let message =
            format!("Showing {limit} diagnostics and leaving out {left_out} more. `leftmost check` lists them all.");
        found.push(Diagnostic::new(Code::Limit, Severity::Information, Span::default(), message));
    }
    found
}

/// With the late ones and any `more`, in file order.
pub fn all_diagnostics(analysis: Analysis, more: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut all = diagnostics(analysis, usize::MAX);
    all.extend(late_diagnostics(analysis).iter().cloned().chain(more));
    all.sort_by_key(|diagnostic| diagnostic.span.start);
    all
}

/// Those that take a search or a table, which an editor sends after the others.
pub fn late_diagnostics(analysis: Analysis<'_>) -> &[Diagnostic] {
    kept_late_diagnostics(analysis.db, analysis.document)
}

#[salsa::tracked(no_eq)]
fn kept_late_diagnostics<'db>(db: &'db dyn Db, document: Document<'db>) -> Vec<Diagnostic> {
    let analysis = Analysis::new(db, document.file(db));
    let mut found = tokens::beaten(analysis);
    found.extend(ambiguity::ambiguity(analysis));
    found.extend(fixable_late_diagnostics(analysis).iter().cloned());
    found
}

/// What the file's own tool would say.
pub(crate) fn fixable_late_diagnostics(analysis: Analysis<'_>) -> &[Diagnostic] {
    kept_tool_diagnostics(analysis.db, analysis.document)
}

#[salsa::tracked(no_eq)]
fn kept_tool_diagnostics<'db>(db: &'db dyn Db, document: Document<'db>) -> Vec<Diagnostic> {
    let analysis = Analysis::new(db, document.file(db));
    if !analysis.model.target.is_bottom_up && analysis.model.notation.tool.is_none() {
        return Vec::new();
    }
    let quick = editor_diagnostics(analysis);
    let mut found = tool::find(analysis, quick, || analysis.lends_rules());
    // A rule that is cut short, or a misspelt name, would give the conflicts of another grammar.
    if !quick.iter().any(|it| it.severity == Severity::Error && it.code != Code::TestFailed) {
        found.extend(lr_conflicts::find(analysis));
    }
    found
}

/// The kinds of fault that a file's diagnostics cover, as phrases.
pub fn checked_for(analysis: Analysis) -> Vec<String> {
    let faults = Some(analysis.model.target.faults).filter(|faults| !faults.is_empty()).map(str::to_owned);
    faults.into_iter().chain(analysis.model.notation.tool.map(|tool| format!("what {} rejects", tool.name))).collect()
}

/// Reports every kind that can be an error, and gives the rules that misspelled names were probably meant to be.
fn report_possible_errors(analysis: Analysis, sink: &mut Sink) -> Vec<leftmost_grammar::Nonterminal> {
    reading_problems(analysis).for_each(|diagnostic| sink.add(|| diagnostic));
    verdicts::report(analysis, sink);
    let explained = recursion::report(analysis, sink);
    let meant = undefined::report(analysis, sink);
    useless::report_unproductive(analysis, &explained, sink);
    meant
}

pub(crate) fn errors(analysis: Analysis) -> Vec<Diagnostic> {
    let mut sink = Sink::new(usize::MAX);
    report_possible_errors(analysis, &mut sink);
    // A rewritten copy has no neighbours, so nothing is counted that one could supply.
    sink.found.extend(tool::find(analysis, &sink.found, || true));
    sink.found.retain(|diagnostic| diagnostic.severity == Severity::Error);
    sink.found
}

/// What went wrong, or may have, in reading the text.
pub fn reading_problems(analysis: Analysis) -> impl Iterator<Item = Diagnostic> {
    let problems = analysis.tree.problems().map(|problem| {
        let (code, severity) = match problem.kind {
            ProblemKind::Syntax | ProblemKind::Slip => (Code::SyntaxError, Severity::Error),
            ProblemKind::Note => (Code::AssumedReading, Severity::Information),
            ProblemKind::Doubt => (Code::AmbiguousNotation, Severity::Warning),
            ProblemKind::Unsupported => (Code::UnsupportedNotation, Severity::Information),
            ProblemKind::Limit => (Code::Limit, Severity::Error),
        };
        Diagnostic {
            suggestions: problem.suggestions,
            ..Diagnostic::new(code, severity, problem.span, problem.message)
        }
    });
    problems.chain(verdicts::faulty_patterns(analysis)).chain(guessed_start(analysis))
}

fn guessed_start(analysis: Analysis) -> Option<Diagnostic> {
    let Analysis { grammar, model, sets, tree, .. } = analysis;
    let start = grammar.start().filter(|_| model.is_start_guessed)?;
    let (name, reached) =
        (analysis.nonterminal_text(start), grammar.rules().filter(|&rule| sets.reachable(rule)).count());
    let reason = match tree.taken().is_some_and(|taken| taken.start.is_some()) {
        true => "a skipped line names it".to_owned(),
        false => format!("it reaches {reached} of the {} rules", grammar.rules().len()),
    };
    let message = format!("Took `{name}` as the start symbol, though it is not the first rule: {reason}.");
    let mut edits = Vec::new();
    prepend(&tree.text, &[format!("%start {name}")], &mut edits);
    Some(Diagnostic {
        suggestions: vec![Suggestion { remedy: Remedy::Pin, title: format!("Add `%start {name}`"), edits }],
        ..Diagnostic::new(Code::AssumedReading, Severity::Information, model.nonterminal_place(start).span, message)
    })
}

/// The rules that misspelled names were probably meant to be.
pub(crate) fn probably_meant(analysis: Analysis) -> Vec<leftmost_grammar::Nonterminal> {
    undefined::report(analysis, &mut Sink::new(0))
}
