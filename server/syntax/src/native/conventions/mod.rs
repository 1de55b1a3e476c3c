//! Finds the conventions that a file follows, and marks its text so that the rest of the reader sees plain rules.
//!
//! Each stage sees the file as the stages before it have left it. A stage looks only at the chunks that are
//! remarkable, so a large, regular file pays nothing for it.

mod angles;
mod annotations;
mod bars;
mod bracket_slips;
mod classes;
mod comment_signs;
mod commented;
mod comments;
mod compounds;
mod empties;
mod empty_odds;
mod enumerations;
mod findings;
mod guess;
mod headings;
mod headless;
mod heads;
mod layout;
mod margins;
mod mixed;
mod names;
mod negations;
mod paragraphs;
mod patterns;
mod prose;
mod punctuation;
mod quotes;
mod ranges;
mod recursion;
mod scene;
mod slips;
mod spare_bars;
mod suffixes;
mod words;

pub(super) use findings::Findings;
pub(super) use scene::Scene;

pub(super) const STAGES: [fn(&Scene, &mut Findings); 23] = [
    commented::mark,
    comments::mark,
    quotes::mark_in_lists,
    bracket_slips::mark,
    heads::mark,
    paragraphs::mark,
    prose::mark,
    slips::mark_arrows,
    comment_signs::mark,
    patterns::mark,
    slips::mark_quotes,
    angles::mark_hidden,
    angles::mark_signs,
    angles::mark_heads,
    annotations::mark,
    margins::mark,
    suffixes::mark,
    bars::mark,
    empties::mark,
    layout::mark,
    punctuation::mark,
    mixed::mark,
    bracket_slips::mark_spare,
];

/// The stages before this one do not depend on the style.
pub(super) const FIRST_STAGE_IN_STYLE: usize = 8;
