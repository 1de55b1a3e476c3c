//! The guesses that the user is told of.

use crate::convention::Convention::{self, *};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    Annotation,
    Skipping,
    Description,
    Set,
    Negation,
    Enumeration,
    Slash,
    LineEnd,
    LeadingBar,
    DoubledBar,
    SpareBar,
    MixedSigns,
    SquareGroup,
    BarAsTerminal,
    SignAsBar,
    QuoteAsTerminal,
    Plus,
    BarAsOperator,
    Label,
    InnerName,
    Commented,
    Suffix,
}

impl Guess {
    /// The convention that it is part of, and the title of the fix that gives the other reading.
    pub fn undoing(self) -> (Convention, &'static str) {
        match self {
            Guess::Annotation => (Comments, "Read such text as symbols"),
            Guess::Skipping => (Prose, "Report such text as errors"),
            Guess::Description => (Patterns, "Read no text as a pattern"),
            Guess::Set => (Patterns, "Read no brackets as a set"),
            Guess::Negation => (Sets, "Read such signs as terminals"),
            Guess::Enumeration => (Sets, "Read them as one sequence"),
            Guess::Slash => (Slashes, "Read `/` as a terminal"),
            Guess::LineEnd => (Lines, "Read the lines as one alternative"),
            Guess::LeadingBar => (LeadingBars, "Read an empty alternative before it"),
            Guess::DoubledBar => (LeadingBars, "Read an empty alternative between them"),
            Guess::MixedSigns => (Punctuation, "Read all such signs"),
            Guess::SquareGroup => (Punctuation, "Read square brackets as options"),
            Guess::BarAsTerminal => (Punctuation, "Read each `|` as parting alternatives"),
            Guess::SignAsBar => (Punctuation, "Read such signs as terminals"),
            Guess::QuoteAsTerminal => (Signs, "Read each quote as part of a literal"),
            Guess::Plus => (Signs, "Read `+` as a terminal or a repetition"),
            Guess::BarAsOperator => (Signs, "Read each `|` as parting alternatives"),
            Guess::Label => (Labels, "Read such text as symbols"),
            Guess::Commented => (Heads, "Read them as comments"),
            Guess::InnerName => (Names, "Read each name as it is written"),
            Guess::SpareBar => (SpareBars, "Read an empty alternative beside it"),
            Guess::Suffix => (Suffixes, "Read no such suffix as an operator"),
        }
    }
}
