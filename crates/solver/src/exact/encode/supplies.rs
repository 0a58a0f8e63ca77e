//! Stocks, energy resources and state resources.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use gantline_engine::View;
use gantline_model::exhaustive::KindCase;
use gantline_model::{Energy, Mode, Model, ResourceId, Stock};

use super::tasks::Shape;
use super::{Encoding, tasks_by_resource};
use crate::exact::propagate::reservoir::{self, Flow};
use crate::exact::propagate::{energy, linear, states};
use crate::problem::relaxation::amount;
use crate::problem::splitting::{lets_go, may_pause};

pub fn post(encoding: &mut Encoding, model: &Model) {
    let users = tasks_by_resource(model, |mode| {
        let amounts = mode.uses.iter().chain(&mode.consumes).chain(&mode.produces);
        amounts.map(|entry| entry.0).chain(mode.states.iter().map(|entry| entry.0))
    });
    for (index, (resource, users)) in model.resources.iter().zip(&users).enumerate() {
        let id = ResourceId::new(index);
        match resource.kind.case() {
            KindCase::Stock(stock) => post_stock(encoding, model, id, stock, users),
            KindCase::Energy(rule) => post_energy(encoding, model, id, rule, users),
            KindCase::State => post_states(encoding, model, id, users),
            KindCase::Renewable(_) => {}
        }
    }
}

fn post_stock(encoding: &mut Encoding, model: &Model, id: ResourceId, stock: &Stock, users: &[usize]) {
    let Encoding { engine, tasks, .. } = encoding;
    let mut flows = |at_start: bool| {
        let amounts = |mode: &Mode| amount(if at_start { &mode.consumes } else { &mode.produces }, id);
        let flow = |&task: &usize| {
            let (vars, modes) = (&mut tasks[task], &model.tasks[task].modes);
            Flow {
                time: if at_start { vars.start } else { vars.end },
                amount: vars.derive(engine, 0, |variant| amounts(&modes[variant.mode])),
            }
        };
        users
            .iter()
            .filter(|&&task| model.tasks[task].modes.iter().any(|mode| amounts(mode) > 0))
            .map(flow)
            .collect::<Vec<Flow>>()
    };
    let (mut consumers, mut producers) = (flows(true), flows(false));
    for delivery in &stock.deliveries {
        let flow = Flow { time: View::constant(delivery.time), amount: View::constant(delivery.amount.abs()) };
        if delivery.amount < 0 { &mut consumers } else { &mut producers }.push(flow);
    }
    let room = stock.capacity.map(|capacity| (capacity - stock.initial, &producers, &consumers));
    for (initial, takers, givers) in [(stock.initial, &consumers, &producers)].into_iter().chain(room) {
        linear::post(
            engine,
            takers.iter().map(|flow| (flow.amount, 1)).chain(givers.iter().map(|flow| (flow.amount, -1))),
            initial,
        );
        if !givers.is_empty() && (initial < 0 || !takers.is_empty()) {
            reservoir::post(engine, initial, takers, givers);
        }
    }
}

fn post_energy(encoding: &mut Encoding, model: &Model, id: ResourceId, rule: &Energy, users: &[usize]) {
    let mut items = Vec::new();
    for &task in users {
        for at in 0..encoding.tasks[task].variants.len() {
            let (vars, own) = (&encoding.tasks[task], &model.tasks[task]);
            let demand = amount(&own.modes[vars.variants[at].mode].uses, id);
            // Any other span avoids its breaks, so they do not matter here.
            let spans_breaks = matches!(vars.shape, Shape::Whole) && may_pause(model, own);
            let calendar = if spans_breaks { vars.variants[at].calendar.clone() } else { Default::default() };
            if demand > 0 {
                items.extend(encoding.spans_of(task, at, false).into_iter().map(|span| energy::Item {
                    span,
                    demand,
                    calendar: calendar.clone(),
                }));
            }
        }
    }
    energy::post(&mut encoding.engine, items, rule);
}

fn post_states(encoding: &mut Encoding, model: &Model, id: ResourceId, users: &[usize]) {
    let mut numbers: HashMap<&str, usize> = HashMap::new();
    let mut items: Vec<(_, FixedBitSet)> = Vec::new();
    for &task in users {
        for at in 0..encoding.tasks[task].variants.len() {
            let mode = &model.tasks[task].modes[encoding.tasks[task].variants[at].mode];
            let Some((_, names)) = mode.states.iter().find(|entry| entry.0 == id) else { continue };
            let accepted: FixedBitSet = names
                .iter()
                .map(|name| {
                    let next = numbers.len();
                    *numbers.entry(name).or_insert(next)
                })
                .collect();
            items.extend(
                encoding
                    .spans_of(task, at, !lets_go(&model.tasks[task]))
                    .into_iter()
                    .map(|span| (span, accepted.clone())),
            );
        }
    }
    items.iter_mut().for_each(|(_, accepted)| accepted.grow(numbers.len()));
    states::post(&mut encoding.engine, items, numbers.len());
}
