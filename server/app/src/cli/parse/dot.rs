//! The graph of a search, or else the parse trees, for Graphviz.

use std::io::{self, Write};

use leftmost_ide::running::Runner;
use leftmost_run::search::{Fate, Search};
use leftmost_run::{Input, Label, ParseTree};

use super::strategies::Run;
use crate::cli::output::printable;

/// Graphviz reads escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn write(out: &mut dyn Write, runner: Runner, input: &Input, run: &Run) -> io::Result<()> {
    writeln!(
        out,
        "digraph parse {{\n  ordering=out;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];"
    )?;
    match &run.search {
        Some(search) => configurations(out, runner, input, search)?,
        None => {
            for (number, derivation) in run.derivations.iter().enumerate() {
                let tree = ParseTree::new(runner.analysis.grammar, derivation);
                for (index, (node, parent)) in tree.0.iter().zip(tree.parents()).enumerate() {
                    let shape = if matches!(node.label, Label::Rule(_)) { "ellipse" } else { "plaintext" };
                    writeln!(
                        out,
                        "  t{number}_{index} [shape={shape}, label=\"{}\"];",
                        escaped(&runner.label(node.label, Some(input)))
                    )?;
                    if index > 0 {
                        writeln!(out, "  t{number}_{parent} -> t{number}_{index};")?;
                    }
                }
            }
        }
    }
    writeln!(out, "}}")
}

fn configurations(out: &mut dyn Write, runner: Runner, input: &Input, search: &Search) -> io::Result<()> {
    for (index, configuration) in search.configurations.iter().enumerate() {
        let style = match configuration.fate {
            Fate::Accepting => ", color=darkgreen, penwidth=2, peripheries=2",
            Fate::OnSuccessfulPath => ", color=darkgreen, penwidth=2",
            Fate::Stuck => ", color=red, fontcolor=red, shape=octagon",
            Fate::Undecided => ", style=dotted",
            Fate::Doomed => ", color=red",
        };
        let (remaining, stack) = (runner.remaining(input, configuration.position), runner.stack(search.stack(index)));
        writeln!(out, "  c{} [label=\"{}\\n{}\"{style}];", index + 1, escaped(&remaining), escaped(&stack))?;
        for edge in search.edges(index) {
            let (label, line) = edge
                .prediction
                .map_or(("match".to_owned(), ", style=dashed"), |each| (runner.analysis.production_text(each), ""));
            let colour = if search.succeeds(edge.to) { ", color=darkgreen, penwidth=2" } else { "" };
            writeln!(out, "  c{} -> c{} [label=\"{}\"{line}{colour}];", index + 1, edge.to + 1, escaped(&label))?;
        }
    }
    Ok(())
}
