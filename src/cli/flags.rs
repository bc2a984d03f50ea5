//! The flags that several commands share.

use crate::loader::{Loader, LoaderSettings};
use crate::machine::Engine;
use gracejit_frontend::grace::{Policies, Policy};

const SMALLEST_HEAP: usize = 1 << 20;

#[derive(clap::Args, Default)]
pub struct MachineFlags {
    /// How to execute the program
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,
    /// Collect garbage as often as possible and verify the heap, to test the runtime
    #[arg(long)]
    pub gc_stress: bool,
    /// Raise OutOfMemory when live objects need more than this, such as 256M or 2G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_heap: Option<usize>,
    /// Report compilations, deoptimisations and collections at the end
    #[arg(long)]
    pub stats: bool,
    /// Report each compilation and deoptimisation as it happens
    #[arg(long)]
    pub trace_jit: bool,
    /// Report the time spent in each method and primitive, and write a map of compiled code for `perf`
    #[arg(long)]
    pub profile: bool,
    /// What a command asks of the JIT beyond these flags.
    #[arg(skip)]
    pub jit: gracejit_jit::Settings,
}

#[derive(clap::Args, Default)]
pub struct PolicyFlags {
    /// Allow or deny one kind of duplicate, shadowing, conflict or access; may be repeated
    #[arg(long = "policy", value_name = "NAME=allow|deny", value_parser = parse_policy)]
    choices: Vec<(Policy, bool)>,
}

impl PolicyFlags {
    pub fn settings(&self) -> LoaderSettings {
        let mut policies = Policies::default();
        for &(policy, allow) in &self.choices {
            policies.set(policy, allow);
        }
        LoaderSettings {
            policies,
            ..LoaderSettings::from_environment()
        }
    }

    /// The same choices, for another process.
    pub fn as_flags(&self) -> impl Iterator<Item = String> {
        self.choices.iter().map(|&(policy, allow)| {
            let verdict = if allow { "allow" } else { "deny" };
            format!("--policy={}={verdict}", policy.name())
        })
    }

    pub fn loader(&self) -> Loader {
        Loader::new(self.settings())
    }
}

fn parse_policy(text: &str) -> Result<(Policy, bool), String> {
    let (name, allow) = match text.split_once('=') {
        Some((name, "allow")) => (name, true),
        Some((name, "deny")) => (name, false),
        _ => return Err("write NAME=allow or NAME=deny".into()),
    };
    let names = || {
        Policy::ALL
            .iter()
            .map(|policy| policy.name())
            .collect::<Vec<_>>()
            .join(", ")
    };
    Ok((
        name.parse()
            .map_err(|_| format!("the policies are {}", names()))?,
        allow,
    ))
}

fn parse_size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return Err("the unit is K, M or G, as in 256M".into()),
    };
    let number: f64 = number
        .trim()
        .parse()
        .map_err(|_| "write a number and a unit, as in 256M")?;
    let bytes = (number * f64::from(1 << shift)) as usize;
    if bytes < SMALLEST_HEAP {
        Err("the heap needs at least 1M".into())
    } else {
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_have_binary_units() {
        assert_eq!(parse_size("256M"), Ok(256 << 20));
        assert_eq!(parse_size("1.5 GiB"), Ok(3 << 29));
        assert_eq!(parse_size("2048kb"), Ok(2 << 20));
        assert!(
            ["256", "-1G", "M", "1T", "1,5G"]
                .iter()
                .all(|text| parse_size(text).is_err())
        );
    }
}
