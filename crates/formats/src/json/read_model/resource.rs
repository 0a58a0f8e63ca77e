use gantline_model::{CapacityChange, MAX_NUMBER, Point, Resource, Setup};

use super::{AMOUNTS, ModelReader, calendar};
use crate::error::Fault;
use crate::json::node::{Node, Shape};

pub(super) static RESOURCE: Shape<10> = Shape::closed(
    "a resource",
    ["name", "kind", "capacity", "changes", "breaks", "setups", "calendar", "whole", "initial", "period"],
);
pub(super) static CHANGE: Shape<3> = Shape::closed("a change", ["start", "end", "capacity"]);
pub(super) static SETUP: Shape<3> = Shape::closed("a setup", ["from", "to", "time"]);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Renewable,
    Stock,
    Energy,
    State,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Renewable, Self::Stock, Self::Energy, Self::State];

    pub fn name(self) -> &'static str {
        match self {
            Self::Renewable => "renewable",
            Self::Stock => "stock",
            Self::Energy => "energy",
            Self::State => "state",
        }
    }

    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Renewable => &["name", "kind", "capacity", "changes", "breaks", "setups", "calendar", "whole"],
            Self::Stock => &["name", "kind", "initial", "capacity"],
            Self::Energy => &["name", "kind", "period", "capacity"],
            Self::State => &["name", "kind"],
        }
    }
}

impl<'a> ModelReader<'a> {
    pub(super) fn read_resource(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let fields = RESOURCE.read(node)?;
        let name = self.resources.declare(fields.require("name")?)?;
        let kind =
            fields.get("kind").map_or(Ok(Kind::Renewable), |it| it.choice("resource kind", &Kind::ALL, Kind::name))?;
        for key in RESOURCE.keys.into_iter().filter(|key| !kind.keys().contains(key)) {
            if let Some(value) = fields.get(key) {
                let (kind, keys) = (kind.name(), kind.keys().join(", "));
                return Err(
                    value.fault(format!("a resource of kind \"{kind}\" has no \"{key}\"; its keys are: {keys}"))
                );
            }
        }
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
        };
        if let Some(renewable) = resource.as_renewable_mut() {
            let changes = fields.list("changes", usize::MAX)?.map(|change| self.read_change(change));
            renewable.changes = changes.collect::<Result<_, _>>()?;
            renewable.whole = fields.number("whole", 1..=MAX_NUMBER)?.unwrap_or(1);
            renewable.breaks = fields.intervals("breaks", AMOUNTS)?;
            renewable.calendar =
                fields.get("calendar").map(|own| self.calendars.read(own, self.model.clock.as_ref())).transpose()?;
            renewable.setups = fields.list("setups", usize::MAX)?.map(read_setup).collect::<Result<_, _>>()?;
        }
        let id = self.model.add_resource(resource);
        self.with_own_calendar.extend(fields.get("calendar").filter(|own| own.is_object()).map(|_| id));
        Ok(())
    }

    fn read_change(&self, node: Node) -> Result<CapacityChange, Fault> {
        let fields = CHANGE.read(node)?;
        let clock = self.model.clock.as_ref();
        let time = |key, point| calendar::read_time(fields.require(key)?, key, point, clock, &mut Vec::new());
        let (start, end) = (time("start", Point::Start)?, time("end", Point::Finish)?);
        Ok(CapacityChange::new(start, end, fields.required_number("capacity", AMOUNTS)?))
    }
}

fn read_setup(node: Node) -> Result<Setup, Fault> {
    let fields = SETUP.read(node)?;
    let family = |key| fields.require(key)?.text("a family");
    Ok(Setup::new(family("from")?, family("to")?, fields.required_number("time", AMOUNTS)?))
}
