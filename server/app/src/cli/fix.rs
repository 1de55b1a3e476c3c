//! `leftmost fix`

use std::path::Path;

use leftmost_ide::apply_edits;
use leftmost_ide::diagnostics::{Code, diagnostics};
use leftmost_ide::rewrite::{Refused, Rewrite, rewrite};

use super::Outcome;
use super::args::{Fix, FixName};
use super::document::{Document, is_stdin};
use super::output::{Failure, Status, note, print, printable};
use super::snippets::Snippets;
use crate::files;

/// In the order in which they are made.
const FIXES: [(FixName, Rewrite); 2] =
    [(FixName::LeftRecursion, Rewrite::LeftRecursion(None)), (FixName::LeftFactor, Rewrite::LeftFactor(None))];

const MAX_LEFTOVERS_SHOWN: usize = 5;

/// The `--only` name that makes a rewrite.
pub fn name_of(rewrite: &Rewrite) -> Option<&'static str> {
    match rewrite {
        Rewrite::LeftRecursion(_) => Some("left-recursion"),
        Rewrite::LeftFactor(_) => Some("left-factor"),
    }
}

pub fn run(arguments: Fix) -> Outcome {
    if arguments.write && is_stdin(&arguments.file) {
        return Err(Failure::unable("--write needs a file; standard input cannot be replaced"));
    }
    let mut document = Document::read_grammar(&arguments.file, &arguments.reading)?;
    let chosen = FIXES.into_iter().filter(|(name, _)| arguments.only.is_empty() || arguments.only.contains(name));
    let outcome = rewrite(document.analysis(), &chosen.map(|(_, rewrite)| rewrite).collect::<Vec<_>>());
    let fixed = apply_edits(document.text(), &outcome.edits);
    if arguments.write {
        write_back(&document, &arguments.file, &fixed)?;
    } else if arguments.diff {
        print(|out| out.write_all(diff(&document, &fixed).as_bytes()))?;
    } else {
        print(|out| out.write_all(fixed.as_bytes()))?;
    }
    let status = report_refusals(&document, &outcome.refusals);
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

pub fn report_refusals(document: &Document, refusals: &[Refused]) -> Status {
    let mut snippets = Snippets::new(document, false);
    for refusal in refusals {
        let at = snippets.position(document.file, refusal.span.start);
        note(format_args!(
            "{}:{}:{}: not rewritten: {}",
            document.name,
            at.line,
            at.column,
            printable(&refusal.reason)
        ));
    }
    refusals
        .iter()
        .map(|refusal| if refusal.past_limit { Status::Unable } else { Status::Faulty })
        .max()
        .unwrap_or(Status::Fine)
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
