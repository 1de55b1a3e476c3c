//! `leftmost fix`

use std::path::Path;

use leftmost_ide::apply_edits;
use leftmost_ide::diagnostics::{Code, diagnostics};
use leftmost_ide::rewrite::{RefusalKind, Refused, Rewrite, narrows_language, rewrite};

use super::Outcome;
use super::args::{Fix, FixName};
use super::document::{Document, is_stdin};
use super::output::{Failure, Status, note, print, printable};
use super::snippets::Snippets;
use crate::files;

const MAX_LEFTOVERS_SHOWN: usize = 5;

/// The fix that a rewrite is part of.
pub fn fix_for(rewrite: &Rewrite) -> Option<FixName> {
    match rewrite {
        Rewrite::LeftRecursion(_) => Some(FixName::LeftRecursion),
        Rewrite::LeftFactor(_) => Some(FixName::LeftFactor),
        Rewrite::Precedence(_) => Some(FixName::Precedence),
        Rewrite::Useless | Rewrite::Unreachable(_) | Rewrite::Duplicates(_) => Some(FixName::Useless),
        _ => None,
    }
}

pub fn run(arguments: Fix) -> Outcome {
    if arguments.write && is_stdin(&arguments.file) {
        return Err(Failure::unable("--write needs a file; standard input cannot be replaced"));
    }
    let mut document = Document::read_grammar(&arguments.file, &arguments.reading)?;
    let is_chosen = |fix: &Rewrite| fix_for(fix).is_some_and(|name| arguments.only.contains(&name));
    let chosen: Vec<Rewrite> = if arguments.only.is_empty() {
        vec![Rewrite::MakeLl1]
    } else {
        Rewrite::FIXES.into_iter().filter(is_chosen).collect()
    };
    let outcome = rewrite(document.analysis(), &chosen);
    let layers = arguments.only.is_empty() || arguments.only.contains(&FixName::Precedence);
    if layers && !outcome.edits.is_empty() && narrows_language(document.analysis(), None) {
        note("note: `%nonassoc` narrows the language on purpose: in the result, such operators cannot be chained");
    }
    let fixed = apply_edits(document.text(), &outcome.edits);
    if arguments.write {
        write_back(&document, &arguments.file, &fixed)?;
    } else if arguments.diff {
        print(|out| out.write_all(diff(&document, &fixed).as_bytes()))?;
    } else {
        print(|out| out.write_all(fixed.as_bytes()))?;
    }
    let status = report_refusals(&document, &outcome.refusals, false);
    if arguments.only.is_empty() {
        document.db.open(&arguments.file, fixed.into());
        report_leftovers(&mut document, &arguments);
    }
    Ok(status)
}

pub fn write_back(document: &Document, path: &Path, text: &str) -> Result<(), Failure> {
    if text == document.text() {
        return Ok(());
    }
    let written = document.format.encode(text).and_then(|bytes| files::replace(path, &bytes));
    written.map_err(|error| Failure::unable(format_args!("cannot write {}: {error}", document.name)))
}

pub fn diff(document: &Document, new: &str) -> String {
    let diff = similar::TextDiff::configure().algorithm(similar::Algorithm::Patience).diff_lines(document.text(), new);
    diff.unified_diff().header(&document.name, &document.name).to_string()
}

/// A fix that would gain nothing is worth a word, but is no failure.
pub fn report_refusals(document: &Document, refusals: &[Refused], of_whole_file: bool) -> Status {
    let mut snippets = Snippets::new(document, false);
    let failures = refusals.iter().filter(|refusal| refusal.kind != RefusalKind::NoGain).count();
    let shown = refusals.len().min(failures + MAX_LEFTOVERS_SHOWN);
    for refusal in &refusals[..shown] {
        let at = snippets.position(document.file, refusal.span.start);
        let place = if of_whole_file { String::new() } else { format!(":{}:{}", at.line, at.column) };
        note(format_args!("{}{place}: not rewritten: {}", document.name, printable(&refusal.reason)));
    }
    if shown < refusals.len() {
        note(format_args!(
            "{}: and {} more clashes that factoring would not remove",
            document.name,
            refusals.len() - shown
        ));
    }
    let status = |refusal: &Refused| match refusal.kind {
        RefusalKind::NoGain => Status::Fine,
        RefusalKind::Blocked | RefusalKind::Undeclared => Status::Faulty,
        RefusalKind::PastLimit => Status::Unable,
    };
    refusals.iter().map(status).max().unwrap_or(Status::Fine)
}

/// Says what still keeps the result from being LL(1).
fn report_leftovers(document: &mut Document, arguments: &Fix) {
    let (notation, start) = (arguments.reading.notation, arguments.reading.start.clone());
    let settings =
        leftmost_ide::Settings { notation, start, target: Some(leftmost_ide::Target::Ll1), ..Default::default() };
    document.db.configure(document.file, settings);
    let mut left = diagnostics(document.analysis(), usize::MAX);
    left.retain(|each| matches!(each.code, Code::LeftRecursion | Code::FirstFirstConflict | Code::FirstFollowConflict));
    if !left.is_empty() {
        note("The result is still not LL(1):");
    }
    for diagnostic in left.iter().take(MAX_LEFTOVERS_SHOWN) {
        note(format_args!("  {}: {}", diagnostic.code.name(), printable(&diagnostic.message)));
    }
    if left.len() > MAX_LEFTOVERS_SHOWN {
        note(format_args!(
            "  and {} more, which `leftmost check --target ll1` lists",
            left.len() - MAX_LEFTOVERS_SHOWN
        ));
    }
}
