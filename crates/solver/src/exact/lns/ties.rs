//! What binds tasks to each other beside links and resources, worked out once for all neighbourhoods.

use gantline_model::{Demand, Keep, Lists, Model, Resource, ResourceId, TaskId, strong_components};

use crate::problem::families::{BEGINNING, Families};

/// A longer rule does not make its tasks free together.
const MOST_TASKS_IN_A_BUNDLE: usize = 30;

pub struct Ties {
    /// Sets of tasks whose presence or resources can change only together, or in step.
    pub bundles: Lists<usize>,
    /// Sets of tasks of which a rule can be restated only if all that are present have a copy.
    pub partners: Vec<Vec<TaskId>>,
    /// The spans, each after its members.
    pub spans: Vec<TaskId>,
    families: Families,
    bare_resources: Vec<Resource>,
}

impl Ties {
    pub fn new(model: &Model) -> Self {
        let mut partners: Vec<Vec<TaskId>> =
            model.conditional_links.iter().map(|it| vec![it.link.from, it.link.to]).collect();
        let mut bound = model.one_of.clone();
        for rule in &model.rules {
            match &rule.demand {
                Demand::AnyOf(_) | Demand::Sum { .. } => {}
                Demand::AllOrNone(tasks) | Demand::Same(tasks, _) => {
                    partners.push(tasks.clone());
                    bound.extend((tasks.len() <= MOST_TASKS_IN_A_BUNDLE).then(|| tasks.clone()));
                }
                Demand::Different(..) | Demand::Consecutive(..) => partners.push(rule.tasks()),
                Demand::SameOrder(lists) => {
                    let column = |at: usize| lists.iter().map(|list| list[at]).collect::<Vec<_>>();
                    partners.extend((0..lists.first().map_or(0, Vec::len)).map(column));
                    bound.extend((0..lists.first().map_or(0, Vec::len)).map(column));
                }
            }
        }
        let pairs = bound.iter().flat_map(|tasks| tasks.windows(2)).map(|pair| (pair[0].index(), pair[1].index()));
        let neighbours = Lists::new(model.tasks.len(), pairs.flat_map(|(a, b)| [(a, b), (b, a)]));
        let (bundle_of, count) = strong_components(&neighbours, &neighbours, |&task| task);
        let bundled = (0..model.tasks.len()).filter(|&task| !neighbours[task].is_empty());
        let bundles = Lists::new(if bound.is_empty() { 0 } else { count }, bundled.map(|task| (bundle_of[task], task)));
        let mut bare_resources = model.resources.clone();
        bare_resources.iter_mut().filter_map(Resource::as_renewable_mut).for_each(|rule| rule.setups = Vec::new());
        Self { bundles, partners, spans: model.spans_bottom_up(), families: Families::new(model), bare_resources }
    }

    /// The model's resources, with only the setups between these tasks. One that `has_begun` has no first ones.
    pub fn resources_for(&self, model: &Model, tasks: &[(TaskId, Keep)], has_begun: &[bool]) -> Vec<Resource> {
        let mut is_met = vec![false; self.families.count];
        tasks.iter().for_each(|(task, _)| is_met[self.families.of_task[task.index()] as usize] = true);
        let met: Vec<u32> = (0..is_met.len() as u32).filter(|&family| is_met[family as usize]).collect();
        let mut resources = self.bare_resources.clone();
        for (index, (copy, original)) in resources.iter_mut().zip(&model.resources).enumerate() {
            let Some((copy, original)) = copy.as_renewable_mut().zip(original.as_renewable()) else { continue };
            let earlier = met.iter().copied().chain((!has_begun[index]).then_some(BEGINNING));
            let setups = earlier.flat_map(|from| self.families.after(ResourceId::new(index), from));
            let wanted = setups.filter(|(to, _)| is_met[*to as usize]);
            copy.setups = wanted.map(|&(_, position)| original.setups[position as usize].clone()).collect();
        }
        resources
    }
}
