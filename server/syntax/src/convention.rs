//! The habits of home-made grammars that go beyond the styles, by the names that `%conventions` gives them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Convention {
    Comments,
    Heads,
    Prose,
    Patterns,
    Slashes,
    Lines,
    LeadingBars,
    Punctuation,
    Suffixes,
    Slips,
    Names,
    Labels,
    Sets,
    Signs,
    SpareBars,
}

use Convention::*;

impl Convention {
    pub const ALL: [Convention; 15] = [
        Comments,
        Heads,
        Prose,
        Patterns,
        Slashes,
        Lines,
        LeadingBars,
        Punctuation,
        Suffixes,
        Slips,
        Names,
        Labels,
        Sets,
        Signs,
        SpareBars,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Comments => "comments",
            Heads => "heads",
            Prose => "prose",
            Patterns => "patterns",
            Slashes => "slashes",
            Lines => "lines",
            LeadingBars => "leading-bars",
            Punctuation => "punctuation",
            Suffixes => "suffixes",
            Slips => "slips",
            Names => "names",
            Labels => "labels",
            Sets => "sets",
            Signs => "signs",
            SpareBars => "spare-bars",
        }
    }

    pub fn named(name: &str) -> Option<Convention> {
        Convention::ALL.into_iter().find(|convention| convention.name() == name)
    }
}
