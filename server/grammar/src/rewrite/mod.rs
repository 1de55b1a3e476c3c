//! Rewrites that keep the language.
//!
//! They work on a [`Draft`]: the author's rules with their groups and actions, where each term remembers the piece of
//! text that it came from, so that the caller can print the result in the author's own words.

mod corners;
mod direct;
mod draft;
mod left_corner;
mod left_factor;
mod left_recursion;
mod lower;
mod nonempty;
mod orphans;
mod substitution;
mod term;

pub use draft::{Draft, DraftRule, MAX_GROWTH, Purpose, Refusal};
pub use left_factor::{has_common_prefix, left_factor};
pub use left_recursion::remove_left_recursion;
pub use orphans::remove_orphans;
pub use term::{Group, Origin, RuleId, Sequence, Term, TermKind};
