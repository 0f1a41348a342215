//! The time that editors add to a net. Rates are only ignored, but what forbids a step is refused.

use super::element::{Element, ONLY_PLAIN_NETS, Read, child, children, kind, setting, tag, value};
use crate::diagnostic::{Problem, Problems, quote};

/// How TAPAAL says that an arc takes tokens of any age.
const ANY_AGE: &str = "[0,inf)";
/// How TAPAAL says that tokens may stay in a place for ever.
const NO_INVARIANT: &str = "<inf";

fn constraint<'a>(node: Element<'_, 'a>, what: &str) -> Problem<'a> {
    let message = format!("this {} has the time constraint {what}", kind(node));
    Problem::error(tag(node), message).help(ONLY_PLAIN_NETS)
}

pub fn check_place<'a>(place: Element<'_, 'a>) -> Read<'a> {
    match setting(place, "invariant") {
        Some(bound) if bound.replace(' ', "") != NO_INVARIANT => {
            Err(constraint(place, &quote(&bound)))
        }
        _ => Ok(()),
    }
}

/// Returns whether an arc's inscription is an interval of ages, and refuses one that is bounded.
pub fn check_arc<'a>(arc: Element<'_, 'a>) -> Read<'a, bool> {
    let Some(interval) = setting(arc, "inscription").filter(|text| text.starts_with(['[', '(']))
    else {
        return Ok(false);
    };
    // A transport arc has the number of its pair after a colon.
    if interval.replace(' ', "").split(':').next() == Some(ANY_AGE) {
        Ok(true)
    } else {
        Err(constraint(arc, &quote(&interval)))
    }
}

pub fn check_transitions<'a>(
    transitions: &[Element<'_, 'a>],
    problems: &mut Problems<'a>,
) -> Read<'a> {
    let is_delayed =
        |transition: &&Element<'_, 'a>| child(**transition, "delay").is_some_and(is_bounded);
    if let Some(&delayed) = transitions.iter().find(is_delayed) {
        return Err(constraint(delayed, "of a firing interval"));
    }
    let differing = |setting: fn(Element<'_, '_>) -> Option<String>| {
        let first = setting(*transitions.first()?);
        transitions.iter().find(|&&other| setting(other) != first).map(|&other| tag(other))
    };
    let help = "the net is read without time, so no transition needs to fire first";
    if let Some(at) = differing(|transition| setting(transition, "priority")) {
        return Err(Problem::error(at, "transitions differ in priority").help(ONLY_PLAIN_NETS));
    } else if let Some(at) = differing(|transition| setting(transition, "timed")) {
        let message = "some transitions are timed and some immediate";
        problems.add(Problem::warning(at, message).help(help));
    } else if let Some(at) = differing(|transition| tool_setting(transition, "priority")) {
        problems.add(Problem::warning(at, "a tool's priorities are ignored").help(help));
    }
    let has_rate = |transition: &&Element<'_, 'a>| {
        setting(**transition, "rate").or(tool_setting(**transition, "distributionType")).is_some()
    };
    if let Some(&rated) = transitions.iter().find(has_rate) {
        problems
            .add(Problem::note(tag(child(rated, "rate").unwrap_or(rated)), "rates are ignored"));
    }
    Ok(())
}

/// Whether Tina's `<delay>` is any interval but that from 0 to infinity.
fn is_bounded(delay: Element<'_, '_>) -> bool {
    let Some(interval) = child(delay, "interval") else { return true };
    let ends: Vec<_> = interval.children().filter(Element::is_element).map(value).collect();
    ends != ["0", "infty"]
}

/// Returns a setting from a tool's own section, where ProM and pm4py write `<property key="..">`.
fn tool_setting(transition: Element<'_, '_>, key: &str) -> Option<String> {
    children(transition, "toolspecific").find_map(|section| {
        let property =
            children(section, "property").find(|each| each.attribute("key") == Some(key));
        property.map(value).or_else(|| setting(section, key))
    })
}
