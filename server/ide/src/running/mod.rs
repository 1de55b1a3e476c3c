//! What it takes to run a file's grammar on input, and the results in the author's terms.

mod lexicon;
mod prints;
mod text;

use leftmost_grammar::Terminal;
use leftmost_run::translate::Prints;
use leftmost_run::{Budget, Language, Lexicon, Shortest, Tokenizer};

use crate::db::{self, Db};
use crate::{Analysis, File};

fn language(db: &dyn Db, file: File) -> Option<Language<'_>> {
    let grammar = db::grammar(db, file);
    Some(Language { grammar, sets: db::sets(db, file), start: grammar.start()? })
}

#[salsa::tracked]
fn lexicon_of(db: &dyn Db, file: File) -> Lexicon {
    lexicon::of(db::model(db, file))
}

#[salsa::tracked(no_eq)]
pub(crate) fn tokenizer(db: &dyn Db, file: File) -> Result<Tokenizer, String> {
    Tokenizer::new(lexicon_of(db, file))
}

#[salsa::tracked(no_eq)]
pub(crate) fn shortest(db: &dyn Db, file: File) -> Option<Shortest> {
    Some(Shortest::new(language(db, file)?, db::occurrences(db, file), &|| db.unwind_if_revision_cancelled()))
}

/// A grammar with a start symbol, ready to be run.
#[derive(Clone, Copy)]
pub struct Runner<'db> {
    pub analysis: Analysis<'db>,
    pub language: Language<'db>,
}

impl<'db> Analysis<'db> {
    /// `None` for a grammar with no rules.
    pub fn runner(&self) -> Option<Runner<'db>> {
        Some(Runner { analysis: *self, language: language(self.db, self.file)? })
    }
}

impl<'db> Runner<'db> {
    pub fn lexicon(&self) -> &'db Lexicon {
        lexicon_of(self.analysis.db, self.analysis.file)
    }

    pub fn tokenizer(&self) -> Result<&'db Tokenizer, &'db String> {
        tokenizer(self.analysis.db, self.analysis.file).as_ref()
    }

    pub fn shortest(&self) -> &'db Shortest {
        shortest(self.analysis.db, self.analysis.file).as_ref().expect("a runner has a start symbol")
    }

    pub fn prints(&self) -> Prints {
        prints::of(self.analysis)
    }

    /// Runs `work` within so many steps. An edit cancels it.
    pub fn within<T>(&self, steps: usize, work: impl FnOnce(&mut Budget) -> T) -> T {
        work(&mut Budget::new(steps, &|| self.analysis.check_cancelled()))
    }

    /// Text that is read as this terminal: its literal, a sample of its pattern, or its name.
    pub fn input_for(&self, terminal: Terminal) -> String {
        let sample = self.tokenizer().ok().and_then(|tokenizer| tokenizer.sample(self.lexicon(), terminal));
        sample.unwrap_or_else(|| self.word(terminal).to_owned())
    }
}
