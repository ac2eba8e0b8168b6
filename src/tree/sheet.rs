//! One SVG picture with several trees and lines of text, each under the last.

use unicode_width::UnicodeWidthStr;

use super::diagram::Diagram;
use super::svg::{self, COLUMN, LINE, MARGIN};

#[derive(Default)]
pub struct Sheet {
    body: String,
    width: usize,
    height: usize,
}

impl Sheet {
    /// The first line is a heading.
    pub fn add_lines(&mut self, lines: &[String]) {
        self.height += MARGIN;
        for (row, line) in lines.iter().enumerate() {
            self.height += LINE;
            self.width = self.width.max(2 * MARGIN + COLUMN * line.width());
            let (y, weight) = (self.height, if row == 0 { "bold" } else { "normal" });
            self.body += &format!(
                "<text x=\"{MARGIN}\" y=\"{y}\" text-anchor=\"start\" font-weight=\"{weight}\" \
                 xml:space=\"preserve\">{}</text>\n",
                svg::escaped(line)
            );
        }
    }

    pub fn add_diagram(&mut self, diagram: &Diagram) {
        let (picture, width, height) = svg::without_crossings(diagram);
        self.height += MARGIN / 2;
        self.body += &format!("<g transform=\"translate(0 {})\">\n{picture}\n</g>\n", self.height);
        (self.width, self.height) = (self.width.max(width), self.height + height);
    }

    pub fn finish(self) -> String {
        svg::start(self.width, self.height + MARGIN) + &self.body + "</svg>"
    }
}
