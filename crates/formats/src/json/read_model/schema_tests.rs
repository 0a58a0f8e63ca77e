//! The published schema says what the reader does.

use gantline_model::{PLAIN_TERMS, term_name};
use serde_json::{Value, json};

use super::logic::{FACT, RULE, RuleKind, SUMMAND};
use super::resource::{CHANGE, DELIVERY, Kind, RESOURCE, SETUP};
use super::task::{LEVELS, MODE, NEED, RANGE, SPLIT, TASK, UNCERTAIN};
use super::*;

fn schema() -> Value {
    serde_json::from_str(crate::model_schema()).unwrap()
}

fn assert_same_keys<const N: usize>(described: &Value, shape: &Shape<N>) {
    let mut in_schema: Vec<_> = described["properties"].as_object().unwrap().keys().collect();
    let mut in_reader = shape.keys;
    in_schema.sort_unstable();
    in_reader.sort_unstable();
    assert_eq!(in_schema, in_reader, "the keys of {}", shape.what);
    assert_eq!(described["additionalProperties"], false);
}

#[test]
fn the_schema_has_the_readers_keys() {
    let schema = schema();
    let definitions = &schema["$defs"];
    assert_same_keys(&schema, &MODEL);
    assert_same_keys(&definitions["calendar"], &calendar::CALENDAR);
    assert_same_keys(&definitions["own_calendar"], &calendar::OWN_CALENDAR);
    assert_same_keys(&definitions["resource"], &RESOURCE);
    assert_same_keys(&definitions["change"], &CHANGE);
    assert_same_keys(&definitions["setup"], &SETUP);
    assert_same_keys(&definitions["task"], &TASK);
    assert_same_keys(&definitions["mode"], &MODE);
    assert_same_keys(&definitions["range"], &RANGE);
    assert_same_keys(&definitions["uncertain"], &UNCERTAIN);
    assert_same_keys(&definitions["levels"], &LEVELS);
    assert_same_keys(&definitions["split"], &SPLIT);
    assert_same_keys(&definitions["link"], &LINK);
    assert_same_keys(&definitions["need"], &NEED);
    assert_same_keys(&definitions["delivery"], &DELIVERY);
    assert_same_keys(&definitions["fact"], &FACT);
    assert_same_keys(&definitions["summand"], &SUMMAND);
    assert_same_keys(&definitions["rule"], &RULE);
    for (index, kind) in RuleKind::ALL.into_iter().enumerate() {
        assert_eq!(definitions["rule"]["oneOf"][index]["propertyNames"]["enum"], json!(kind.keys()));
    }
    for (index, kind) in Kind::ALL.into_iter().enumerate() {
        assert_eq!(definitions["resource"]["oneOf"][index]["propertyNames"]["enum"], json!(kind.keys()));
    }
}

#[test]
fn the_schema_has_the_readers_choices_and_limits() {
    let schema = schema();
    let (properties, definitions) = (&schema["properties"], &schema["$defs"]);
    assert_eq!(definitions["term"]["anyOf"][0]["enum"], json!(PLAIN_TERMS.map(|term| term_name(&Model::new(), term))));
    assert_eq!(definitions["resource"]["properties"]["kind"]["enum"], json!(Kind::ALL.map(Kind::name)));
    assert_eq!(definitions["link"]["properties"]["type"]["enum"], json!(LINK_TYPES.map(link_type_name)));
    for (name, range) in [("amount", AMOUNTS), ("signed", SIGNED)] {
        assert_eq!(definitions[name]["minimum"], *range.start());
        assert_eq!(definitions[name]["maximum"], *range.end());
    }
    assert_eq!(definitions["levels"]["properties"]["levels"]["maxItems"], crate::limits::MAX_LEVELS);
    for (key, limit) in [("resources", MAX_RESOURCES), ("tasks", MAX_TASKS), ("links", MAX_LINKS)] {
        assert_eq!(properties[key]["maxItems"], limit);
    }
}
