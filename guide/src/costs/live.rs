//! The part of the grammar that the inside pass has work for. A node is **live** from the first
//! range that it derives, and a clause once all its nodes are. With the words of one input, much of
//! a grammar never is, and much else only on long ranges.

use rangeguide_runtime::base::budget::{Budget, Limit};

use super::grammar::{Splits, WeightedGrammar};
use super::project::Node;
use super::triangles::Triangles;
use super::weights::Weights;

#[derive(Clone, Copy)]
pub struct Product {
    pub head: Node,
    pub weight: u16,
    /// The offsets of the two triangles.
    pub operands: [usize; 2],
}

#[derive(Clone, Copy)]
pub struct Link {
    pub head: Node,
    pub call: Node,
    pub weight: u16,
}

#[derive(Default)]
pub struct Live {
    /// In the order of their triangles.
    pub nodes: Vec<Node>,
    /// For each kind of [`Splits`].
    pub products: [Vec<Product>; Splits::COUNT],
    /// For each stage.
    pub links: Vec<Vec<Link>>,
    /// The heads of live products that have derived nothing yet, and some that have.
    pub hopeful: Vec<Node>,
    was_hopeful: Vec<bool>,
    open: Vec<Node>,
}

impl Live {
    pub fn reset(&mut self, grammar: &WeightedGrammar) {
        self.nodes.clear();
        self.products.iter_mut().for_each(Vec::clear);
        self.links.resize_with(grammar.stages.len(), Vec::new);
        self.links.iter_mut().for_each(Vec::clear);
        self.hopeful.clear();
        self.was_hopeful.clear();
        self.was_hopeful.resize(grammar.node_count(), false);
        self.open.clear();
    }

    /// Makes a node live, and all that its links lead to.
    pub fn wake(
        &mut self,
        node: Node,
        (grammar, weights): (&WeightedGrammar, &Weights),
        inside: &mut Triangles,
        budget: &Budget,
    ) -> Result<(), Limit> {
        self.open.push(node);
        while let Some(call) = self.open.pop() {
            if inside.has(call) {
                continue;
            }
            inside.add(call, budget)?;
            self.nodes.push(call);
            let of_links = &weights.of_links[grammar.links.range(call as usize)];
            for (link, &weight) in grammar.links[call as usize].iter().zip(of_links) {
                self.links[link.stage as usize].push(Link { head: link.head, call, weight });
                if !inside.has(link.head) {
                    self.open.push(link.head);
                }
            }
            for product in &grammar.products[call as usize] {
                if inside.has(product.left) && inside.has(product.right) {
                    let operands = [inside.offset(product.left), inside.offset(product.right)];
                    let (head, weight) =
                        (product.head, weights.of_clauses[product.clause as usize]);
                    self.products[product.splits as usize].push(Product { head, weight, operands });
                    if !std::mem::replace(&mut self.was_hopeful[head as usize], true) {
                        self.hopeful.push(head);
                    }
                }
            }
        }
        Ok(())
    }
}
