//! A list for each of many keys, in one allocation.

use std::ops::Index;

/// A list for each key below some count, in compressed sparse rows.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups the entries by key, keeping their order.
    pub fn new(keys: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 2];
        let mut items: Vec<T> = Vec::new();
        for (key, item) in entries.clone() {
            starts[key + 2] += 1;
            items.push(item);
        }
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        for (key, item) in entries {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of items under all keys.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    /// The lists, by rising key.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|key| &self[key])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];
    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
