//! Place/transition nets in PNML. Whatever is not known to be decoration is refused, because an
//! inhibitor arc or a capacity that went unnoticed would change the verdict.

mod arcs;
mod counts;
mod element;
mod timing;

use rustc_hash::{FxHashMap, FxHashSet};

use super::common::set_marking;
use super::xml;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::Draft;
use crate::protocol::{Count, StateId};
use crate::syntax::limits;
use arcs::Arcs;
use counts::Counts;
use element::{
    Element, ONLY_PLAIN_NETS, Read, Vocabulary, attribute, child, children, id, kind, label, name,
    tag,
};

const ROOT: Vocabulary = Vocabulary {
    children: &[
        "net",
        "finalmarkings",
        "declaration",
        "constant",
        "shared-place",
        "shared-transition",
        "query",
        "k-bound",
        "feature",
    ],
    attributes: &[],
};
const PAGE: Vocabulary = Vocabulary {
    children: &[
        "page",
        "place",
        "transition",
        "referencePlace",
        "referenceTransition",
        "arc",
        "inputArc",
        "outputArc",
        "inhibitorArc",
        "finalmarkings",
        "declaration",
        "variables",
        "definition",
        "stategroup",
    ],
    attributes: &["active"],
};
const REFERENCE: Vocabulary = Vocabulary { children: &[], attributes: &["ref"] };
const PLACE: Vocabulary = Vocabulary {
    children: &["initialMarking", "finalMarking", "capacity", "invariant"],
    attributes: &["initialMarking", "invariant"],
};
const TRANSITION: Vocabulary = Vocabulary {
    children: &["rate", "timed", "priority", "infiniteServer", "delay"],
    attributes: &[
        "invisible",
        "priority",
        "infiniteServer",
        "urgent",
        "player",
        "firingMode",
        "weight",
        "distribution",
        "value",
        "rate",
    ],
};
/// The elements that ask something of a net, and the note on each kind.
const QUESTIONS: [(&[&str], &str); 2] = [
    (&["finalmarkings", "finalMarking"], "the final marking is not used"),
    (&["query", "stategroup"], "the file's own queries are not used"),
];

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Read<'a> {
    draft.is_petri_net = true;
    let document = xml::parse(text.trim_start())?;
    let root = document.root_element();
    let net = only_net(root)?;
    if let Some(title) = label(net) {
        draft.protocol.title = title;
    }
    let mut parts = Parts::default();
    parts.collect(net)?;
    let states = parts.declare_places(draft);
    if draft.problems.has_errors() {
        return Ok(());
    }
    parts.transitions.iter().try_for_each(|&transition| TRANSITION.check(transition))?;
    timing::check_transitions(&parts.transitions, &mut draft.problems)?;
    let mut counts = Counts::new(root);
    let mut marking = Vec::new();
    for (&place, &state) in parts.places.iter().zip(&states) {
        marking.extend(draft.check(tokens(place, &mut counts)).map(|count| (state, count)));
    }
    let mut arcs = vec![Arcs::default(); parts.transitions.len()];
    for &arc in &parts.arcs {
        if let Some((place, transition, leads_in)) = draft.check(parts.ends(arc)) {
            draft.check(arcs[transition].add(arc, states[place], leads_in, &mut counts));
        }
    }
    if draft.problems.has_errors() {
        return Ok(());
    }
    for (&transition, arcs) in parts.transitions.iter().zip(arcs) {
        draft.add_rule(Some(name(transition)), arcs.sides(), tag(transition));
    }
    set_marking(draft, &marking.into_iter().collect(), tag(net));
    note_questions(root, draft);
    Ok(())
}

fn only_net<'d, 'a>(root: Element<'d, 'a>) -> Read<'a, Element<'d, 'a>> {
    let mut nets = children(root, "net");
    match (kind(root), nets.next(), nets.next()) {
        ("pnml", Some(net), None) => ROOT.check(root).map(|()| net),
        ("pnml", _, Some(second)) => {
            Err(Problem::error(tag(second), "a file may hold only one net"))
        }
        _ => Err(Problem::error(tag(root), "this XML is not PNML: expected a `<net>` in `<pnml>`")),
    }
}

fn note_questions<'a>(root: Element<'_, 'a>, draft: &mut Draft<'a>) {
    for (kinds, note) in QUESTIONS {
        if let Some(first) = root.descendants().find(|&node| kinds.contains(&kind(node))) {
            let help = "ask with an assertion, as in `iotui check --assert 'reachable p >= 1'`";
            draft.problems.add(Problem::note(tag(first), note).help(help));
        }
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
    places: Vec<Element<'d, 'a>>,
    transitions: Vec<Element<'d, 'a>>,
    arcs: Vec<Element<'d, 'a>>,
    ids: FxHashMap<&'d str, Target<'d>>,
}

impl<'d, 'a> Parts<'d, 'a> {
    fn collect(&mut self, page: Element<'d, 'a>) -> Read<'a> {
        if let Some(inner) = child(page, "net") {
            let help = "flatten the subprocess into its parent net";
            return Err(Problem::error(tag(inner), "a net within a net is not read").help(help));
        }
        PAGE.check(page)?;
        for node in page.children() {
            let target = match kind(node) {
                "page" => self.collect(node).map(|()| None)?,
                "place" => Some(Target::Place(push(&mut self.places, node))),
                "transition" => Some(Target::Transition(push(&mut self.transitions, node))),
                "referencePlace" | "referenceTransition" => {
                    REFERENCE.check(node)?;
                    Some(Target::Reference(attribute(node, "ref")?))
                }
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" => {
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

    /// Returns the positions of an arc's place and transition, and whether it leads to the latter.
    fn ends(&self, arc: Element<'d, 'a>) -> Read<'a, (usize, usize, bool)> {
        match (self.end(arc, "source")?, self.end(arc, "target")?) {
            (Target::Place(place), Target::Transition(transition)) => Ok((place, transition, true)),
            (Target::Transition(transition), Target::Place(place)) => {
                Ok((place, transition, false))
            }
            _ => Err(Problem::error(tag(arc), "an arc must join a place and a transition")),
        }
    }

    fn end(&self, arc: Element<'d, 'a>, end: &str) -> Read<'a, Target<'d>> {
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

fn tokens<'a>(place: Element<'_, 'a>, counts: &mut Counts<'_>) -> Read<'a, Count> {
    PLACE.check(place)?;
    timing::check_place(place)?;
    // Zero stands for no limit.
    if counts.given(place, &["capacity"])?.is_some_and(|capacity| capacity > 0) {
        return Err(Problem::error(tag(place), "this place has a capacity").help(ONLY_PLAIN_NETS));
    }
    Ok(counts.given(place, &["initialMarking"])?.unwrap_or(0))
}
