//! Many short lists in one allocation.

use std::ops::Index;

/// A list for each key below some count.
#[derive(Debug)]
pub(crate) struct Lists<T> {
    firsts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups `entries` by key. Each list keeps the order of its entries.
    pub fn new(keys: usize, entries: &[(usize, T)]) -> Self {
        let mut firsts = vec![0; keys + 1];
        entries.iter().for_each(|&(key, _)| firsts[key] += 1);
        (0..keys).for_each(|key| firsts[key + 1] += firsts[key]);
        let mut items: Vec<T> = entries.iter().map(|&(_, item)| item).collect();
        for &(key, item) in entries.iter().rev() {
            firsts[key] -= 1;
            items[firsts[key]] = item;
        }
        Self { firsts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.firsts[key]..self.firsts[key + 1]]
    }
}
