//! Which optional tasks are to be placed, within the `one_of` lists and the `all_or_none` rules.

use gantline_model::{Demand, Lists, Model, strong_components};

pub struct Presence {
    /// The tasks that are present together.
    pub classes: Lists<usize>,
    pub class_of: Vec<usize>,
    /// For each class, those with which it shares a `one_of` list, list by list.
    lists_of: Lists<usize>,
    lists: Lists<usize>,
    is_sure: Vec<bool>,
}

impl Presence {
    pub fn new(model: &Model) -> Self {
        let together = model
            .rules
            .iter()
            .filter_map(|it| if let Demand::AllOrNone(tasks) = &it.demand { Some(tasks) } else { None });
        let pairs = together.flat_map(|tasks| tasks.windows(2)).map(|pair| (pair[0].index(), pair[1].index()));
        let neighbours = Lists::new(model.tasks.len(), pairs.flat_map(|(a, b)| [(a, b), (b, a)]));
        let (class_of, count) = strong_components(&neighbours, &neighbours, |&task| task);
        let classes = Lists::new(count, class_of.iter().copied().zip(0..));
        let members =
            model.one_of.iter().enumerate().flat_map(|(list, tasks)| tasks.iter().map(move |it| (list, it.index())));
        let members = members.map(|(list, task)| (list, class_of[task]));
        Self {
            is_sure: classes.iter().map(|tasks| tasks.iter().any(|&task| !model.tasks[task].optional)).collect(),
            lists: Lists::new(model.one_of.len(), members.clone()),
            lists_of: Lists::new(count, members.map(|(list, class)| (class, list))),
            classes,
            class_of,
        }
    }

    /// Whether it may be left out with no consequence for any other task.
    pub fn is_loner(&self, task: usize) -> bool {
        let class = self.class_of[task];
        !self.is_sure[class] && self.classes[class].len() == 1 && self.lists_of[class].is_empty()
    }

    pub fn is_open(&self, class: usize) -> bool {
        !self.is_sure[class]
    }

    /// For each class, whether it is wanted at first: those that are sure, the shortest of each list, and
    /// the others if leaving them out has a price.
    pub fn first_choice(&self, model: &Model) -> Vec<bool> {
        let tasks = |class: usize| self.classes[class].iter().map(|&task| &model.tasks[task]);
        let pays = |class: usize| self.lists_of[class].is_empty() && tasks(class).any(|task| task.skip_cost > 0);
        let mut wanted: Vec<bool> = (0..self.classes.len()).map(|class| self.is_sure[class] || pays(class)).collect();
        for list in self.lists.iter() {
            let is_met = |list: usize| self.lists[list].iter().any(|&class| wanted[class]);
            let free = list.iter().copied().filter(|&class| !self.lists_of[class].iter().any(|&list| is_met(list)));
            if let Some(class) =
                free.min_by_key(|&class| tasks(class).map(|it| it.modes[0].duration.least()).sum::<i64>())
            {
                wanted[class] = true;
            }
        }
        wanted
    }

    /// The classes to flip so that this one changes, and its lists have no other member.
    pub fn flips(&self, class: usize, wanted: &[bool]) -> Vec<usize> {
        let rivals = self.lists_of[class].iter().flat_map(|&list| &self.lists[list]).copied();
        let mut flips: Vec<usize> = rivals.filter(|&other| wanted[other] && !self.is_sure[other]).collect();
        if flips.contains(&class) {
            return Vec::new();
        }
        flips.push(class);
        flips.sort_unstable();
        flips.dedup();
        flips
    }
}
