//! Explains a conflict by inputs: an example of it, the lookahead that would settle it, and an ambiguous sentence.

mod ambiguity;
mod example;
mod lookahead;

pub use ambiguity::{Ambiguity, find_ambiguity};
pub use example::{Example, example};
pub use lookahead::{Lookahead, MAX_LOOKAHEAD, least_lookahead};
