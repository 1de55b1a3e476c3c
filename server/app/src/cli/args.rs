//! Commands and flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use leftmost_ide::{Notation, Target};

/// Tells whether a grammar can be parsed top-down, shows why not, and fixes it
#[derive(Parser)]
#[command(name = "leftmost", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_CODES: &str = "A FILE of `-` is standard input.

Exit codes:
  0  fine
  1  the grammar or the input has errors, or a fix could not be made
  2  wrong call, unreadable file, or past a limit";

#[derive(Subcommand)]
pub enum Command {
    /// Report left recursion, conflicts and other faults in files and folders
    Check(Check),
    /// Show nullable, FIRST, FOLLOW, the LL(1) table and the class
    Analyze(Analyze),
    /// Rewrite a grammar towards LL(1), keeping its language
    Fix(Fix),
    /// Print the same language in another form, in the native notation
    Convert(Convert),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the grammar")]
pub struct Reading {
    /// The notation, in place of the one detected
    #[arg(long, value_parser = named(Notation::ALL.map(Notation::name).into_iter().chain(["bison"]), Notation::from_name))]
    pub notation: Option<Notation>,
    /// The kind of parser that the grammar is for, which decides what is a fault
    #[arg(long, value_parser = named(Target::ALL.map(Target::name), Target::from_name))]
    pub target: Option<Target>,
    /// The start symbol
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

fn named<T: Clone + Send + Sync + 'static>(
    names: impl IntoIterator<Item = &'static str>,
    from_name: fn(&str) -> Option<T>,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names).try_map(move |name| from_name(&name).ok_or("unknown name"))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
    Sarif,
}

#[derive(Args)]
pub struct Check {
    /// Grammar files, or folders to search
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    pub strict: bool,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    pub format: CheckFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Analyze {
    /// The grammar
    pub file: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FixName {
    /// Remove left recursion of every kind
    LeftRecursion,
    /// Factor out common prefixes, also those hidden in other rules
    LeftFactor,
    /// Turn declared operator precedence into rules
    Precedence,
    /// Remove unreachable and unproductive rules, and duplicate alternatives
    Useless,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Form {
    /// No groups, options or loops
    Bnf,
    /// Loops and options in place of recursion and ε
    Ebnf,
    /// No ε, except at the start symbol
    NoEpsilon,
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
}

#[derive(Args)]
pub struct Convert {
    /// The grammar
    pub file: PathBuf,
    /// The form to convert to
    #[arg(long, value_enum, value_name = "FORM")]
    pub to: Form,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Fix {
    /// The grammar
    pub file: PathBuf,
    /// Make only these fixes, not all
    #[arg(long, value_enum, value_delimiter = ',', value_name = "FIX")]
    pub only: Vec<FixName>,
    /// Replace the file, instead of printing the result
    #[arg(long, conflicts_with = "diff")]
    pub write: bool,
    /// Print the changes as a unified diff
    #[arg(long)]
    pub diff: bool,
    #[command(flatten)]
    pub reading: Reading,
}
