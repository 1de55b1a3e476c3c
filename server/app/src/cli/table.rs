//! Aligned columns of text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::output::printable;

/// A longer cell sticks out, so that one long set does not push every row's next column off the screen.
const MAX_COLUMN_WIDTH: usize = 48;

/// The first row is the heading.
pub fn write_table(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let Some(heading) = rows.first() else { return Ok(()) };
    let width = |column: usize| {
        rows.iter().map(|row| row[column].width()).filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..heading.len()).map(width).collect();
    let rule: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
    for row in [heading, &rule].into_iter().chain(&rows[1..]) {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| printable(cell) + &" ".repeat(width.saturating_sub(cell.width()) + 2));
        writeln!(out, "  {}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}

pub fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}
