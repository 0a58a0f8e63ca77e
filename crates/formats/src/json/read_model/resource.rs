use gantline_model::{CapacityChange, Delivery, MAX_NUMBER, Resource, ResourceKind, Setup};

use super::calendar::{self, TimeRole};
use super::{AMOUNTS, ModelReader, SIGNED};
use crate::error::Fault;
use crate::json::node::{Node, Shape};

pub(super) static RESOURCE: Shape<16> = Shape::closed(
    "a resource",
    [
        "name",
        "kind",
        "capacity",
        "changes",
        "breaks",
        "setups",
        "calendar",
        "whole",
        "helper",
        "attached_setups",
        "skills",
        "rate",
        "peak_weight",
        "initial",
        "deliveries",
        "period",
    ],
);
pub(super) static CHANGE: Shape<4> = Shape::closed("a change", ["start", "end", "capacity", "adjustment"]);
pub(super) static SETUP: Shape<5> = Shape::closed("a setup", ["from", "to", "time", "cost", "forbidden"]);
pub(super) static DELIVERY: Shape<2> = Shape::closed("a delivery", ["time", "amount"]);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Renewable,
    Stock,
    Energy,
    State,
    Batch,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Renewable, Self::Stock, Self::Energy, Self::State, Self::Batch];

    pub fn name(self) -> &'static str {
        match self {
            Self::Renewable => "renewable",
            Self::Stock => "stock",
            Self::Energy => "energy",
            Self::State => "state",
            Self::Batch => "batch",
        }
    }

    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Renewable => &[
                "name",
                "kind",
                "capacity",
                "changes",
                "breaks",
                "setups",
                "calendar",
                "whole",
                "helper",
                "attached_setups",
                "skills",
                "rate",
                "peak_weight",
            ],
            Self::Stock => &["name", "kind", "initial", "capacity", "deliveries"],
            Self::Energy => &["name", "kind", "period", "capacity"],
            Self::State => &["name", "kind"],
            Self::Batch => &[
                "name",
                "kind",
                "capacity",
                "breaks",
                "setups",
                "calendar",
                "whole",
                "attached_setups",
                "skills",
                "rate",
                "peak_weight",
            ],
        }
    }
}

impl<'a> ModelReader<'a> {
    pub(super) fn read_resource(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let fields = RESOURCE.read(node)?;
        let name = self.resources.declare(fields.require("name")?)?;
        let kind =
            fields.get("kind").map_or(Ok(Kind::Renewable), |it| it.choice("resource kind", &Kind::ALL, Kind::name))?;
        fields.allow_only(kind.keys(), format_args!("a resource of kind \"{}\"", kind.name()))?;
        let capacity = fields.number("capacity", AMOUNTS)?;
        let mut resource = match kind {
            Kind::Renewable => Resource::renewable(name, capacity.unwrap_or(1)),
            Kind::Stock => Resource::stock(name, fields.number("initial", AMOUNTS)?.unwrap_or(0), capacity),
            Kind::Energy => {
                let needs = |key| node.fault(format!("a resource of kind \"energy\" needs \"{key}\""));
                let period = fields.number("period", 1..=MAX_NUMBER)?.ok_or_else(|| needs("period"))?;
                Resource::energy(name, period, capacity.ok_or_else(|| needs("capacity"))?)
            }
            Kind::State => Resource::state(name),
            Kind::Batch => Resource::batch(name, capacity.unwrap_or(1)),
        };
        if let Some(renewable) = resource.as_renewable_mut() {
            let changes = fields.list("changes", usize::MAX)?.map(|change| self.read_change(change));
            renewable.changes = changes.collect::<Result<_, _>>()?;
            renewable.whole = fields.number("whole", 1..=MAX_NUMBER)?.unwrap_or(1);
            renewable.helper = fields.flag("helper")?;
            renewable.breaks = fields.intervals("breaks", AMOUNTS)?;
            renewable.calendar =
                fields.get("calendar").map(|own| self.calendars.read(own, self.model.clock.as_ref())).transpose()?;
            renewable.setups = fields.list("setups", usize::MAX)?.map(read_setup).collect::<Result<_, _>>()?;
            renewable.attached_setups = fields.flag("attached_setups")?;
            let skills = fields.list("skills", usize::MAX)?.map(|skill| skill.text("a skill").map(str::to_owned));
            renewable.skills = skills.collect::<Result<_, _>>()?;
            renewable.rate = fields.number("rate", AMOUNTS)?.unwrap_or(0);
            renewable.peak_weight = fields.number("peak_weight", AMOUNTS)?.unwrap_or(0);
        }
        if let ResourceKind::Stock(stock) = &mut resource.kind {
            let deliveries = fields.list("deliveries", usize::MAX)?.map(|delivery| self.read_delivery(delivery));
            stock.deliveries = deliveries.collect::<Result<_, _>>()?;
        }
        let id = self.model.add_resource(resource);
        self.with_own_calendar.extend(fields.get("calendar").filter(|own| own.is_object()).map(|_| id));
        Ok(())
    }

    fn read_change(&self, node: Node) -> Result<CapacityChange, Fault> {
        let fields = CHANGE.read(node)?;
        let clock = self.model.clock.as_ref();
        let time = |key, role| calendar::read_time(fields.require(key)?, key, role, clock, &mut Vec::new());
        let (start, end) = (time("start", TimeRole::EarliestStart)?, time("end", TimeRole::LatestEnd)?);
        let mut change = CapacityChange::new(start, end, fields.required_number("capacity", AMOUNTS)?);
        change.adjustment = fields.number("adjustment", super::SIGNED)?.unwrap_or(0);
        Ok(change)
    }

    fn read_delivery(&self, node: Node) -> Result<Delivery, Fault> {
        let fields = DELIVERY.read(node)?;
        let amount = fields.required_number("amount", SIGNED)?;
        // What arrives on a date can be used from its start, and what is demanded can be made until its end.
        let role = if amount < 0 { TimeRole::LatestEnd } else { TimeRole::EarliestStart };
        let clock = self.model.clock.as_ref();
        Ok(Delivery::new(calendar::read_time(fields.require("time")?, "time", role, clock, &mut Vec::new())?, amount))
    }
}

fn read_setup(node: Node) -> Result<Setup, Fault> {
    let fields = SETUP.read(node)?;
    let to = fields.require("to")?.text("a family")?;
    let time = fields.number("time", AMOUNTS)?.unwrap_or(0);
    let mut setup = match fields.get("from") {
        Some(from) => Setup::new(from.text("a family")?, to, time),
        None => Setup::first(to, time),
    };
    setup.cost = fields.number("cost", AMOUNTS)?.unwrap_or(0);
    setup.forbidden = fields.flag("forbidden")?;
    Ok(setup)
}
