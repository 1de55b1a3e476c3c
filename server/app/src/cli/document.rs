//! A grammar file named on the command line.

use std::io;
use std::path::Path;
use std::sync::Arc;

use leftmost_ide::diagnostics::{Code, Diagnostic, Severity, reading_problems};
use leftmost_ide::running::Runner;
use leftmost_ide::{Analysis, Database, File, MAX_FILE_BYTES, Settings};

use super::args::Reading;
use super::output::{Failure, Status, note};
use super::snippets::Snippets;
use crate::files::{self, Format};

pub struct Document {
    pub db: Database,
    pub file: File,
    /// The path as it was given.
    pub name: String,
    pub format: Format,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

impl Document {
    pub fn read(path: &Path, reading: &Reading) -> Result<Document, Failure> {
        let (name, decoded) = match is_stdin(path) {
            true => ("<stdin>".to_owned(), files::read_from(io::stdin().lock(), MAX_FILE_BYTES)),
            false => (path.display().to_string(), files::read(path, MAX_FILE_BYTES)),
        };
        let decoded = decoded.map_err(|error| Failure::unable(format_args!("cannot read {name}: {error}")))?;
        let mut db = Database::new(Arc::new(files::read_import));
        let file = db.open(path, decoded.text.into());
        let Reading { notation, target, start } = reading.clone();
        db.configure(file, Settings { notation, target, start, ascii_edits: !decoded.format.is_unicode() });
        if let Some((start, None)) = &db.analysis(file).model.missing_start {
            return Err(Failure::unable(format_args!("{name} has no rule `{start}` to start from")));
        }
        Ok(Document { db, file, name, format: decoded.format })
    }

    /// Reads a file that must be a grammar with no syntax errors, and shows any doubt about how it was read.
    pub fn read_grammar(path: &Path, reading: &Reading) -> Result<Document, Failure> {
        let document = Document::read(path, reading)?;
        let mut problems: Vec<Diagnostic> = reading_problems(document.analysis()).collect();
        problems.iter_mut().for_each(promote_unsupported);
        document.show(&problems[..problems.len().min(20)]);
        let name = &document.name;
        match status(&problems, false) {
            // An ANTLR lexer is a grammar with tokens and no rules.
            Status::Fine
                if document.analysis().grammar.start().is_none() && document.analysis().model.notation.is_native() =>
            {
                Err(Failure::new(Status::Faulty, format_args!("{name} has no rules")))
            }
            Status::Fine => match &document.analysis().model.missing_start {
                Some((start, _)) => {
                    Err(Failure::new(Status::Faulty, format_args!("the start symbol `{start}` of {name} has no rule")))
                }
                None => Ok(document),
            },
            status => Err(Failure::new(status, format_args!("{name} could not be read as a grammar"))),
        }
    }

    pub fn analysis(&self) -> Analysis<'_> {
        self.db.analysis(self.file)
    }

    pub fn runner(&self) -> Result<Runner<'_>, Failure> {
        self.analysis()
            .runner()
            .ok_or_else(|| Failure::new(Status::Faulty, format_args!("{} has no parser rules", self.name)))
    }

    pub fn text(&self) -> &str {
        self.db.text(self.file)
    }

    /// Writes diagnostics to standard error.
    pub fn show(&self, diagnostics: &[Diagnostic]) {
        let mut snippets = Snippets::new(self, true);
        diagnostics.iter().for_each(|diagnostic| note(format_args!("{}\n", snippets.render(diagnostic, None))));
    }
}

/// Someone who names a file expects it to be a grammar.
pub fn promote_unsupported(diagnostic: &mut Diagnostic) {
    if diagnostic.code == Code::UnsupportedNotation {
        diagnostic.severity = Severity::Error;
    }
}

pub fn status(diagnostics: &[Diagnostic], strict: bool) -> Status {
    let of = |diagnostic: &Diagnostic| match diagnostic.severity {
        Severity::Error if diagnostic.code == Code::Limit => Status::Unable,
        Severity::Error => Status::Faulty,
        Severity::Warning if strict => Status::Faulty,
        _ => Status::Fine,
    };
    diagnostics.iter().map(of).max().unwrap_or(Status::Fine)
}
