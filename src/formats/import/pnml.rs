//! Place/transition nets in PNML. Whatever is not known to be decoration is refused, because an
//! inhibitor arc or a capacity that went unnoticed would change the verdict.

use rustc_hash::{FxHashMap, FxHashSet};

use super::common::set_marking;
use super::scanner::whole_number;
use super::xml;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::Draft;
use crate::protocol::{Count, StateId};
use crate::syntax::limits;

type XmlNode<'d, 'a> = roxmltree::Node<'d, 'a>;
type Read<'a, T = ()> = Result<T, Problem<'a>>;

const DECORATION: &[&str] = &[
    "name",
    "graphics",
    "toolspecific",
    "labels",
    "arcpath",
    "orientation",
    "token",
    "tokenclass",
];
const ATTRIBUTES: &[&str] = &["id", "source", "target", "type", "ref"];
const ONLY_PLAIN_NETS: &str = "only plain place/transition nets are population protocols";

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Read<'a> {
    let document = xml::parse(text.trim_start())?;
    let net = only_net(document.root_element())?;
    if let Some(title) = label(net) {
        draft.protocol.title = title;
    }
    let mut parts = Parts::default();
    parts.collect(net)?;
    let states = parts.declare_places(draft);
    if draft.problems.has_errors() {
        return Ok(());
    }
    parts.check_timing(draft)?;
    let mut marking = Vec::new();
    for (&place, &state) in parts.places.iter().zip(&states) {
        marking.extend(draft.check(tokens(place)).map(|count| (state, count)));
    }
    let mut sides = vec![[Vec::new(), Vec::new()]; parts.transitions.len()];
    for &arc in &parts.arcs {
        draft.check(parts.connect(arc, &states, &mut sides));
    }
    if draft.problems.has_errors() {
        return Ok(());
    }
    for (&transition, [left, right]) in parts.transitions.iter().zip(sides) {
        let sides = (left.into_iter().collect(), right.into_iter().collect());
        draft.add_rule(Some(name(transition)), sides, tag(transition));
    }
    set_marking(draft, &marking.into_iter().collect(), tag(net));
    Ok(())
}

fn only_net<'d, 'a>(root: XmlNode<'d, 'a>) -> Read<'a, XmlNode<'d, 'a>> {
    let mut nets = root.children().filter(|node| kind(*node) == "net");
    match (kind(root), nets.next(), nets.next()) {
        ("pnml", Some(net), None) => only_children(root, &["net"]).map(|()| net),
        ("pnml", _, Some(second)) => {
            Err(Problem::error(tag(second), "a file may hold only one net"))
        }
        _ => Err(Problem::error(tag(root), "this XML is not PNML: expected a `<net>` in `<pnml>`")),
    }
}

#[derive(Clone, Copy)]
enum Target<'d> {
    Place(usize),
    Transition(usize),
    Reference(&'d str),
}

#[derive(Default)]
struct Parts<'d, 'a> {
    places: Vec<XmlNode<'d, 'a>>,
    transitions: Vec<XmlNode<'d, 'a>>,
    arcs: Vec<XmlNode<'d, 'a>>,
    ids: FxHashMap<&'d str, Target<'d>>,
}

impl<'d, 'a> Parts<'d, 'a> {
    fn collect(&mut self, page: XmlNode<'d, 'a>) -> Read<'a> {
        only_children(
            page,
            &["page", "place", "transition", "arc", "referencePlace", "referenceTransition"],
        )?;
        for node in page.children() {
            let target = match kind(node) {
                "page" => self.collect(node).map(|()| None)?,
                "place" => Some(Target::Place(push(&mut self.places, node))),
                "transition" => Some(Target::Transition(push(&mut self.transitions, node))),
                "referencePlace" | "referenceTransition" => {
                    only_children(node, &[])?;
                    Some(Target::Reference(attribute(node, "ref")?))
                }
                "arc" => {
                    self.arcs.push(node);
                    None
                }
                _ => None,
            };
            if let Some(target) = target
                && self.ids.insert(attribute(node, "id")?, target).is_some()
            {
                return Err(Problem::error(tag(node), "this id is used twice"));
            }
        }
        Ok(())
    }

    /// Declares a state for each place. States are named by the labels, or by the ids if two labels
    /// are equal.
    fn declare_places(&self, draft: &mut Draft<'a>) -> Vec<StateId> {
        let mut labels = FxHashSet::default();
        let clash = self.places.iter().find(|&&place| !labels.insert(name(place)));
        if let Some(&place) = clash {
            let message =
                "two places have the same label, so states are named by the ids of places";
            draft.problems.add(Problem::note(tag(place), message));
        }
        let name = |place| if clash.is_some() { id(place).into() } else { name(place) };
        self.places.iter().filter_map(|&place| draft.declare(&name(place), tag(place))).collect()
    }

    /// Reports the timing that an editor added to the net. Rates are only ignored, but differing
    /// priorities would forbid steps and are refused.
    fn check_timing(&self, draft: &mut Draft<'a>) -> Read<'a> {
        let known = ["rate", "timed", "priority", "infiniteServer"];
        self.transitions.iter().try_for_each(|&transition| only_children(transition, &known))?;
        let differing = |key| {
            let setting = |transition| child(transition, key).map(value);
            let first = setting(*self.transitions.first()?);
            self.transitions.iter().find(|&&other| setting(other) != first).map(|&other| tag(other))
        };
        if let Some(at) = differing("priority") {
            return Err(Problem::error(at, "transitions differ in priority").help(ONLY_PLAIN_NETS));
        } else if let Some(at) = differing("timed") {
            let help = "the net is read without time, so immediate transitions need not fire first";
            let message = "some transitions are timed and some immediate";
            draft.problems.add(Problem::warning(at, message).help(help));
        }
        if let Some(rate) =
            self.transitions.iter().find_map(|&transition| child(transition, "rate"))
        {
            draft.problems.add(Problem::note(tag(rate), "rates are ignored"));
        }
        Ok(())
    }

    fn connect(
        &self,
        arc: XmlNode<'d, 'a>,
        states: &[StateId],
        sides: &mut [[Vec<(StateId, Count)>; 2]],
    ) -> Read<'a> {
        only_children(arc, &["inscription", "type", "tagged"])?;
        let (place, transition, side) = match (self.end(arc, "source")?, self.end(arc, "target")?) {
            (Target::Place(place), Target::Transition(transition)) => (place, transition, 0),
            (Target::Transition(transition), Target::Place(place)) => (place, transition, 1),
            _ => return Err(Problem::error(tag(arc), "an arc must join a place and a transition")),
        };
        let types = arc
            .attribute("type")
            .map(String::from)
            .into_iter()
            .chain(child(arc, "type").map(value));
        let touched = match types.into_iter().find(|kind| kind != "normal").as_deref() {
            None => side..=side,
            Some("read" | "test") => 0..=1,
            Some(kind) => {
                let message = format!("the arc {} is of type {}", quote(id(arc)), quote(kind));
                let is_inhibitor = kind.to_lowercase().contains("inhibit");
                let inhibitor = is_inhibitor
                    .then_some("an inhibitor arc tests for absence, which no agent can observe");
                return Err(Problem::error(tag(arc), message)
                    .maybe_help(inhibitor)
                    .help(ONLY_PLAIN_NETS));
            }
        };
        let weight = child(arc, "inscription").map_or(Ok(1), number)?;
        touched.for_each(|side| sides[transition][side].push((states[place], weight)));
        Ok(())
    }

    fn end(&self, arc: XmlNode<'d, 'a>, end: &str) -> Read<'a, Target<'d>> {
        let mut id = attribute(arc, end)?;
        for _ in 0..limits::NESTING.most {
            let unknown = || {
                Problem::error(tag(arc), format!("no place or transition has the id {}", quote(id)))
            };
            match *self.ids.get(id).ok_or_else(unknown)? {
                Target::Reference(next) => id = next,
                target => return Ok(target),
            }
        }
        Err(Problem::error(
            tag(arc),
            "the references from this arc never reach a place or a transition",
        ))
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

fn tokens<'a>(place: XmlNode<'_, 'a>) -> Read<'a, Count> {
    only_children(place, &["initialMarking", "capacity"])?;
    match child(place, "capacity") {
        // Zero stands for no limit.
        Some(capacity) if number(capacity)? != 0 => {
            Err(Problem::error(tag(capacity), "this place has a capacity").help(ONLY_PLAIN_NETS))
        }
        _ => child(place, "initialMarking").map_or(Ok(0), number),
    }
}

/// Refuses children and attributes that could mean something unknown.
fn only_children<'a>(node: XmlNode<'_, 'a>, known: &[&str]) -> Read<'a> {
    let refusal = |at, what: String| {
        Err(Problem::error(at, format!("{what} is not understood")).help(ONLY_PLAIN_NETS))
    };
    let is_known = |kind| known.contains(&kind) || DECORATION.contains(&kind);
    if let Some(odd) = node.children().find(|&child| child.is_element() && !is_known(kind(child))) {
        return refusal(tag(odd), format!("the element {}", quote(kind(odd))));
    }
    let labels = ["initialMarking", "inscription", "capacity", "type"];
    let mut seconds =
        labels.iter().filter_map(|&key| node.children().filter(|&child| kind(child) == key).nth(1));
    if let Some(second) = seconds.next() {
        return refusal(tag(second), format!("a second {}", quote(kind(second))));
    }
    match node
        .attributes()
        .find(|each| each.namespace().is_none() && !ATTRIBUTES.contains(&each.name()))
    {
        Some(odd) => refusal(tag(node), format!("the attribute {}", quote(odd.name()))),
        None => Ok(()),
    }
}

fn kind<'d>(node: XmlNode<'d, '_>) -> &'d str {
    node.tag_name().name()
}

/// The start tag, as the place of a message.
fn tag<'a>(node: XmlNode<'_, 'a>) -> &'a str {
    let whole = &node.document().input_text()[node.range()];
    whole.split_inclusive('>').next().unwrap_or(whole)
}

fn child<'d, 'a>(node: XmlNode<'d, 'a>, key: &str) -> Option<XmlNode<'d, 'a>> {
    node.children().find(|&child| kind(child) == key)
}

fn attribute<'d, 'a>(node: XmlNode<'d, 'a>, key: &str) -> Read<'a, &'d str> {
    node.attribute(key)
        .ok_or_else(|| Problem::error(tag(node), format!("the attribute `{key}` is missing")))
}

fn id<'d>(node: XmlNode<'d, '_>) -> &'d str {
    node.attribute("id").unwrap_or_default()
}

/// Returns a label's text, which dialects put into `<text>`, `<value>`, an attribute, or the label
/// itself.
fn value(label: XmlNode<'_, '_>) -> String {
    let holder = child(label, "text").or_else(|| child(label, "value")).unwrap_or(label);
    let text: String =
        holder.children().filter(XmlNode::is_text).filter_map(|text| text.text()).collect();
    label.attribute("value").unwrap_or(&text).trim().into()
}

fn label(node: XmlNode<'_, '_>) -> Option<String> {
    child(node, "name").map(value).filter(|label| !label.is_empty())
}

fn name(node: XmlNode<'_, '_>) -> String {
    label(node).unwrap_or_else(|| id(node).into())
}

/// Reads the number in a label. Some editors write `Default,2` for two tokens of the only colour.
fn number<'a>(label: XmlNode<'_, 'a>) -> Read<'a, Count> {
    let text = value(label);
    whole_number(text.strip_prefix("Default,").unwrap_or(&text), tag(label)).unwrap_or_else(|| {
        Err(Problem::error(
            tag(label),
            format!("expected a number of tokens, found {}", quote(&text)),
        ))
    })
}
