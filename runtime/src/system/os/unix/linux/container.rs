//! The limit on memory that a container sets, beyond which the system kills the process.
//!
//! On Linux a container is a *control group*. Groups nest, and the limit of each holds for all that
//! are inside it.

use std::fs;
use std::path::Path;

/// It reads a few files, so a program that needs little memory should not ask.
pub fn memory_limit() -> Option<usize> {
    let membership = fs::read_to_string("/proc/self/cgroup").ok()?;
    limit_under(Path::new("/sys/fs/cgroup"), &membership)
}

/// Each line of `membership` is `number:controllers:group`.
fn limit_under(root: &Path, membership: &str) -> Option<usize> {
    let limit_of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        if controllers.is_empty() {
            least_limit(root, group, "memory.max")
        } else if controllers.split(',').any(|name| name == "memory") {
            // The first version of control groups has a tree for each controller.
            least_limit(&root.join("memory"), group, "memory.limit_in_bytes")
        } else {
            None
        }
    };
    membership.lines().filter_map(limit_of_line).min()
}

/// A container may see its own group as the top of the tree, so a missing folder is no error. Nor
/// is a file that says `max`.
fn least_limit(tree: &Path, group: &str, file: &str) -> Option<usize> {
    let limit_of = |group: &Path| {
        let text = fs::read_to_string(tree.join(group).join(file)).ok()?;
        text.trim().parse().ok()
    };
    let group = Path::new(group.trim_start_matches('/'));
    group.ancestors().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_given(membership: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        limit_under(root.path(), membership)
    }

    #[test]
    fn the_least_limit_of_the_enclosing_groups_holds() {
        let files = [
            ("a/b/memory.max", "max\n"),
            ("a/memory.max", "3000\n"),
            ("memory.max", "5000\n"),
            ("other/memory.max", "10\n"),
        ];
        assert_eq!(limit_given("0::/a/b\n", &files), Some(3000));
    }

    #[test]
    fn a_group_of_the_first_version_may_be_the_top_of_its_tree() {
        let files = [("memory/memory.limit_in_bytes", "4096\n")];
        let membership = "5:cpu:/box\n4:memory:/box/1f\n0::/\n";
        assert_eq!(limit_given(membership, &files), Some(4096));
    }

    #[test]
    fn there_may_be_no_limit() {
        assert_eq!(limit_given("0::/\n", &[("memory.max", "max\n")]), None);
    }
}
