use foldhash::{HashMap, HashMapExt};

use crate::error::Fault;
use crate::json::node::Node;
use crate::suggest;
use crate::text::quote;

/// The names of one kind of thing, in order of declaration.
pub(super) struct Names<'a> {
    what: &'static str,
    positions: HashMap<&'a str, usize>,
    pub in_order: Vec<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(what: &'static str, count: usize) -> Self {
        Self { what, positions: HashMap::with_capacity(count), in_order: Vec::with_capacity(count) }
    }

    pub fn declare(&mut self, node: Node<'a>) -> Result<&'a str, Fault> {
        let name = node.text("\"name\"")?;
        if self.positions.insert(name, self.in_order.len()).is_some() {
            return Err(node.fault(format!("two {}s are named {}", self.what, quote(name))));
        }
        self.in_order.push(name);
        Ok(name)
    }

    /// Tries `guess` and the position after it first, which spares a cache miss in a large table.
    pub fn find_near(&self, node: Node, guess: usize) -> Result<usize, Fault> {
        let name = node.as_text();
        let near = (guess..self.in_order.len()).take(2).find(|&position| Some(self.in_order[position]) == name);
        near.map_or_else(|| self.find(node), Ok)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn find(&self, node: Node) -> Result<usize, Fault> {
        let name = node.text(format_args!("a {}'s name", self.what))?;
        let unknown = || node.fault(suggest::unknown_name(self.what, name, self.in_order.iter().copied()));
        self.position(name).ok_or_else(unknown)
    }
}
