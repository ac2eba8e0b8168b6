//! Trees for the LaTeX package `forest`.

use super::diagram::{Diagram, Node};

/// Deeper nodes are indented no further, which keeps the text linear in the size of the tree.
const MOST_INDENTATION: usize = 40;

impl Node<'_> {
    /// The tree below it for the LaTeX package `forest`.
    pub fn to_latex(&self) -> String {
        self.written(write)
    }
}

fn write(diagram: &Diagram) -> String {
    // The package cannot cross branches, so there the words are numbered.
    let is_crossing = diagram.is_crossing();
    let mut text = String::from("\\begin{forest}");
    // `None` closes a bracket.
    let mut open = vec![Some((0, 1))];
    while let Some(next) = open.pop().filter(|_| diagram.watch.goes_on()) {
        let Some((index, depth)) = next else {
            text.push(']');
            continue;
        };
        let node = &diagram.nodes[index];
        let features: String = node
            .lines()
            .skip(1)
            .map(|line| format!("\\\\{{\\scriptsize {}}}", escaped(line)))
            .collect();
        let position = node.position.filter(|_| is_crossing);
        let number = position.map_or(String::new(), |position| format!("$_{{{position}}}$"));
        let (label, options) = match escaped(&node.label) {
            word if node.is_word => (format!("\\textit{{{word}}}{number}"), ", tier=word"),
            label if features.is_empty() => (label, ""),
            label => (label + &features, ", align=center"),
        };
        let indentation = "  ".repeat(depth.min(MOST_INDENTATION));
        diagram.watch.write(&mut text, &format!("\n{indentation}[{{{label}}}{options}"));
        open.push(None);
        open.extend(node.children.iter().rev().map(|&child| Some((child, depth + 1))));
    }
    text + "\n\\end{forest}"
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        'ε' => "$\\varepsilon$".into(),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}
