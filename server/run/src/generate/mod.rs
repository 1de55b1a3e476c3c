//! Writes a recursive-descent parser: one function a rule, a loop for each loop, and `print` actions in place.

mod plan;
mod python;
mod rust;

use leftmost_grammar::{Conflict, Nonterminal, Terminal};
use rustc_hash::FxHashSet;

use crate::translate::Prints;
use crate::{Language, Lexicon};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Rust,
    Python,
}

pub struct Request<'a> {
    pub language: Language<'a>,
    pub lexicon: &'a Lexicon,
    pub prints: &'a Prints,
    /// The lines of each rule, for the comment on its function.
    pub describe: &'a dyn Fn(Nonterminal) -> Vec<String>,
}

/// Python compiles no more than 20 loops inside one another.
const MAX_PYTHON_NESTING: usize = 18;

/// Whether always taking the alternative that reads the token settles a conflict, as it does for a dangling else.
pub fn greed_settles(language: Language, conflict: &Conflict) -> bool {
    let Language { grammar, sets, .. } = language;
    let nullable =
        grammar.alternatives(conflict.decision).iter().filter(|&&each| sets.all_nullable(grammar.body(each)));
    conflict.first_first.is_empty() && nullable.count() == 1
}

/// The grammar must have no left recursion, and only conflicts that greed settles.
pub fn generate(request: &Request, host: Host) -> Result<String, String> {
    let functions = plan::functions(request);
    match host {
        Host::Rust => Ok(rust::write(request, &functions)),
        Host::Python => match functions.iter().find(|function| plan::depth(&function.body) > MAX_PYTHON_NESTING) {
            Some(deep) => Err(format!(
                "`{}` nests deeper than Python's limit of {MAX_PYTHON_NESTING} blocks",
                request.language.grammar.rule_name(deep.rule)
            )),
            None => Ok(python::write(request, &functions)),
        },
    }
}

impl Request<'_> {
    fn kind(&self, terminal: Terminal) -> &str {
        if terminal == Terminal::END { "end of input" } else { self.language.grammar.terminal_name(terminal) }
    }

    /// A function name for each rule, in ASCII, with no two alike.
    fn function_names(&self) -> Vec<String> {
        let grammar = self.language.grammar;
        let mut taken = FxHashSet::default();
        let name = |rule: Nonterminal| {
            let spelled = grammar.rule_name(rule).replace('\'', "_prime").to_lowercase();
            let words: Vec<&str> =
                spelled.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
            let stem =
                format!("parse_{}", if words.is_empty() { format!("rule_{}", rule.0 + 1) } else { words.join("_") });
            let mut numbered = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}_{number}") });
            numbered.find(|name| taken.insert(name.clone())).unwrap_or_default()
        };
        grammar.rules().map(name).collect()
    }
}

/// Text for a line comment, with nothing that could end it or confuse a reader.
fn comment(text: &str) -> String {
    let escaped =
        |c: char| if c == '\\' || c == '\'' || c == '"' { c.to_string() } else { c.escape_debug().to_string() };
    text.split_whitespace().map(|word| word.chars().map(escaped).collect::<String>()).collect::<Vec<_>>().join(" ")
}

/// Lines of code.
#[derive(Default)]
struct Code {
    text: String,
    depth: usize,
}

impl Code {
    fn line(&mut self, line: impl AsRef<str>) {
        let indent = if line.as_ref().is_empty() { 0 } else { self.depth };
        self.text.extend([&"    ".repeat(indent), line.as_ref(), "\n"]);
    }

    fn indented(&mut self, write: impl FnOnce(&mut Code)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }
}

/// Puts each filling in place of the template's next `@@`. A grammar's own text is never searched for marks.
fn fill(template: &str, fillings: &[String]) -> String {
    template
        .split("@@")
        .zip(fillings.iter().map(|filling| filling.trim_end_matches('\n')).chain([""]))
        .flat_map(|(fixed, filling)| [fixed, filling])
        .collect()
}
