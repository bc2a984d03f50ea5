//! Turns what the sampler copied into stacks of places in the source.

use super::capture::Entry;
use super::{
    Activation, Activity, CodeMap, CodeTag, CrowdedSite, Profile, Sample, Stretch, Tier, Work,
};
use crate::machine::interpreter::primitive_at;
use crate::machine::{Place, Vm};
use crate::model::{CodeRef, Location, OpSlot};
use rustc_hash::FxHashMap;
use std::time::Duration;

pub(super) fn samples(
    vm: &Vm,
    entries: impl Iterator<Item = Entry>,
    mut code: Vec<CodeMap>,
) -> Profile {
    code.sort_by_key(|map| map.addresses.start);
    let mut decoder = Decoder {
        vm,
        code: &code,
        by_unit: code.iter().map(|map| (map.unit, map)).collect(),
        locations: Vec::new(),
        location_of: FxHashMap::default(),
    };
    let entries: Vec<Entry> = entries.collect();
    let same_sample = |_: &Entry, next: &Entry| !matches!(next, Entry::Start { .. });
    let samples = entries
        .chunk_by(same_sample)
        .filter_map(|entries| decoder.sample(entries));
    Profile {
        samples: samples.collect(),
        locations: decoder.locations,
        ..Profile::default()
    }
}

struct Decoder<'a> {
    vm: &'a Vm,
    /// In the order of their addresses.
    code: &'a [CodeMap],
    by_unit: FxHashMap<u32, &'a CodeMap>,
    locations: Vec<Location>,
    location_of: FxHashMap<Place, usize>,
}

/// Where compiled code had got to.
struct Running<'a> {
    map: &'a CodeMap,
    stretch: Option<&'a Stretch>,
}

impl<'a> Decoder<'a> {
    fn sample(&mut self, entries: &[Entry]) -> Option<Sample> {
        let &[
            Entry::Start {
                microseconds,
                activity,
            },
            Entry::Running {
                address,
                leaf_tag,
                is_in_leaf,
            },
            ref frames @ ..,
        ] = entries
        else {
            return None;
        };
        let in_own_code = self.running_at(address);
        let is_in_own_code = in_own_code.is_some();
        let running = in_own_code.or_else(|| {
            self.calling(CodeTag::from_bits(leaf_tag))
                .filter(|_| is_in_leaf)
        });

        let mut stack = Vec::new();
        let mut tag = None;
        let mut called = None;
        if let Some(Running { map, stretch }) = running {
            let activations =
                stretch.map_or(std::slice::from_ref(&map.entry), |it| &it.activations);
            self.add_compiled(activations, &mut stack);
            tag = Some(CodeTag {
                unit: map.unit,
                node: stretch.map_or(u32::MAX, |it| it.node),
            });
            called = stretch
                .and_then(|it| it.primitive)
                .or(primitive_at(activations[0]));
        }
        self.add_frames(frames, &mut stack);

        let work = match (activity, frames.first()) {
            _ if is_in_own_code => Work::Own,
            (Activity::Collecting, _) => Work::Collecting,
            (Activity::Compiling, _) => Work::Compiling,
            (
                Activity::Interpreting,
                Some(&Entry::Interpreted {
                    code: Some(code),
                    op,
                }),
            ) => primitive_at(place_of(code, op)).map_or(Work::Own, Work::Primitive),
            _ => called.map_or(Work::Glue, Work::Primitive),
        };
        Some(Sample {
            time: Duration::from_micros(microseconds),
            work,
            stack,
            is_cut_short: matches!(frames.last(), Some(Entry::CutShort)),
            tag,
        })
    }

    fn running_at(&self, address: usize) -> Option<Running<'a>> {
        let earlier = self
            .code
            .partition_point(|map| map.addresses.end <= address);
        let map = self
            .code
            .get(earlier)
            .filter(|map| map.addresses.contains(&address))?;
        let stretch = map.stretch_at(address);
        Some(Running { map, stretch })
    }

    fn calling(&self, tag: CodeTag) -> Option<Running<'a>> {
        let map = *self.by_unit.get(&tag.unit)?;
        let stretch = map
            .stretches
            .iter()
            .find(|stretch| stretch.node == tag.node);
        Some(Running { map, stretch })
    }

    fn add_frames(&mut self, frames: &[Entry], stack: &mut Vec<Activation>) {
        let mut is_lost = false;
        for &entry in frames {
            match entry {
                Entry::Interpreted {
                    code: Some(code),
                    op,
                } => {
                    stack.push(self.activation(place_of(code, op), Tier::Interpreted));
                }
                Entry::ReturnAddress(address) if !is_lost => {
                    match self.vm.native_frames.call_site(address) {
                        Some(call) => self.add_compiled(&call.activations, stack),
                        None => is_lost = true,
                    }
                }
                Entry::EndOfRun => is_lost = false,
                _ => {}
            }
        }
    }

    fn add_compiled(&mut self, activations: &[Place], stack: &mut Vec<Activation>) {
        if let Some((&root, inlined)) = activations.split_last() {
            stack.extend(
                inlined
                    .iter()
                    .map(|&place| self.activation(place, Tier::Inlined)),
            );
            stack.push(self.activation(root, Tier::Compiled));
        }
    }

    fn activation(&mut self, place: Place, tier: Tier) -> Activation {
        let location = *self.location_of.entry(place).or_insert_with(|| {
            self.locations.push(place.code.location(place.pc));
            self.locations.len() - 1
        });
        Activation { location, tier }
    }
}

/// A frame that was being pushed may have had the op of other code.
fn place_of(code: CodeRef, op: usize) -> Place {
    let pc = op.wrapping_sub(code.first_op_slot().addr()) / size_of::<OpSlot>();
    let pc = if pc < code.sites().len() { pc } else { 0 };
    Place { code, pc }
}

pub(super) fn crowded_sites(vm: &mut Vm) -> Vec<CrowdedSite> {
    let mut crowded = Vec::new();
    for code in vm.model.all_code().to_vec() {
        for pc in (0..code.sites().len()).filter(|&pc| !code.site(pc).receivers().is_empty()) {
            let request = vm.model.site_request(&code, pc);
            if !request.is_megamorphic_somewhere() {
                continue;
            }
            let mut layouts = request.cached_layouts();
            layouts.extend(
                code.site(pc)
                    .receivers()
                    .iter()
                    .map(|receiver| receiver.layout),
            );
            layouts.sort_unstable();
            layouts.dedup();
            crowded.push(CrowdedSite {
                location: code.location(pc),
                is_full: code.site(pc).is_megamorphic(),
                selector: request.selector().to_string(),
                layouts: layouts
                    .iter()
                    .map(|&layout| vm.model.layouts.name(layout))
                    .collect(),
            });
        }
    }
    crowded
}
