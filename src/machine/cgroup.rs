//! The memory limits of this process's control group and of the groups above it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::table::Table;

/// What one version of cgroups calls things.
#[derive(Debug)]
struct Version {
    file_system: &'static str,
    /// The controller that names the hierarchy. Version 2 has one hierarchy, and names none.
    controller: &'static str,
    /// The files that hold a limit. Beyond `memory.high` a process lives, but hardly moves.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The rows of `memory.stat` for cached files, which count as used but give way.
    cache: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
];

/// Version 1 has no word for "unlimited", and shows a number near 2⁶³.
const UNLIMITED: u64 = 1 << 62;

/// A group that has a memory limit.
#[derive(Debug)]
struct Group {
    folder: PathBuf,
    version: &'static Version,
}

/// The least bytes that any group of this process has left, if one has a limit.
pub fn room() -> Option<usize> {
    static GROUPS: LazyLock<Vec<Group>> = LazyLock::new(|| {
        let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        limited_groups(&read("/proc/self/cgroup"), &read("/proc/self/mountinfo"))
    });
    least_room(&GROUPS)
}

fn least_room(groups: &[Group]) -> Option<usize> {
    groups.iter().filter_map(Group::room).min()
}

/// The groups with a limit, from the texts of `/proc/self/cgroup` and `/proc/self/mountinfo`.
fn limited_groups(memberships: &str, mounts: &str) -> Vec<Group> {
    let mut groups = Vec::new();
    for version in &VERSIONS {
        let Some(own) = version.own_group(memberships) else { continue };
        for (root, mount_point) in mounts.lines().filter_map(|line| version.mount(line)) {
            // A container sees only a part of the hierarchy, which begins at `root`.
            let Ok(below_root) = own.strip_prefix(root) else { continue };
            let folders = below_root.ancestors().map(|group| mount_point.join(group));
            groups.extend(folders.map(|folder| Group { folder, version }));
        }
    }
    groups.retain(|group| group.limit().is_some());
    groups
}

impl Version {
    /// The path of this process's group, from lines such as `4:memory:/jobs/7`.
    fn own_group<'a>(&self, memberships: &'a str) -> Option<&'a Path> {
        memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|it| it == self.controller).then(|| Path::new(path))
        })
    }

    /// The group that a line of `mountinfo` mounts and where, if it is of this hierarchy.
    fn mount(&self, line: &str) -> Option<(PathBuf, PathBuf)> {
        let (mount, source) = line.split_once(" - ")?;
        let (mount, source): (Vec<_>, Vec<_>) =
            (mount.split(' ').collect(), source.split(' ').collect());
        let ([_, _, _, root, mount_point, ..], [file_system, _, options, ..]) =
            (&mount[..], &source[..])
        else {
            return None;
        };
        let has_controller =
            self.controller.is_empty() || options.split(',').any(|it| it == self.controller);
        let unescaped = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
        (*file_system == self.file_system && has_controller)
            .then(|| (unescaped(root), unescaped(mount_point)))
    }
}

impl Group {
    fn room(&self) -> Option<usize> {
        let statistics = Table::read(self.folder.join("memory.stat"));
        let cached: usize = self.version.cache.iter().filter_map(|row| statistics.bytes(row)).sum();
        let used = self.number(self.version.usage).unwrap_or(0).saturating_sub(cached as u64);
        self.limit()?.saturating_sub(used).try_into().ok()
    }

    fn limit(&self) -> Option<u64> {
        let limits = self.version.limits.iter().filter_map(|file| self.number(file));
        limits.min().filter(|&bytes| bytes < UNLIMITED)
    }

    fn number(&self, file: &str) -> Option<u64> {
        fs::read_to_string(self.folder.join(file)).ok()?.trim().parse().ok()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const V1: &str = "40 36 0:36 / HERE rw,relatime shared:9 - cgroup cgroup rw,cpu,memory";
    const V2: &str = "46 36 0:42 / HERE rw,relatime - cgroup2 cgroup2 rw,nsdelegate";

    /// The room in a hierarchy of these files, which is mounted where `mounts` says `HERE`.
    fn room_in(memberships: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let folder = tempfile::Builder::new().prefix("with space").tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        }
        let mount_point = folder.path().to_str().unwrap().replace(' ', "\\040");
        least_room(&limited_groups(memberships, &mounts.replace("HERE", &mount_point)))
    }

    #[test]
    fn the_group_with_the_least_room_counts_even_if_it_is_a_parent() {
        let files = [
            ("a/memory.max", "1000"),
            ("a/memory.current", "900"),
            ("a/b/memory.max", "max"),
            ("a/b/c/memory.max", "500"),
            ("a/b/c/memory.current", "10"),
            ("other/memory.max", "1"),
        ];
        assert_eq!(room_in("0::/a/b/c\n", V2, &files), Some(100));
        assert_eq!(room_in("0::/a/b/c\n", V2, &files[2..]), Some(490));
        assert_eq!(room_in("0::/a/b\n", V2, &files[2..]), None);
    }

    #[test]
    fn cached_files_give_way_and_the_high_mark_is_a_limit() {
        let files = [
            ("memory.max", "1000"),
            ("memory.high", "800"),
            ("memory.current", "700"),
            ("memory.stat", "anon 200\nfile 500\ninactive_file 300\nactive_file 100"),
        ];
        assert_eq!(room_in("0::/\n", V2, &files), Some(500));
    }

    #[test]
    fn version_1_is_found_among_other_hierarchies() {
        let memberships = "5:pids:/other\n4:cpu,memory:/job:7/step\n0::/\n";
        let mounts = format!("39 36 0:35 / HERE/other rw - cgroup cgroup rw,pids\n{V1}\n");
        let files = [
            ("memory.limit_in_bytes", "9223372036854771712"),
            ("other/memory.limit_in_bytes", "1"),
            ("job:7/memory.limit_in_bytes", "1000"),
            ("job:7/memory.usage_in_bytes", "400"),
            ("job:7/memory.stat", "inactive_file 1\ntotal_inactive_file 50"),
        ];
        assert_eq!(room_in(memberships, &mounts, &files), Some(650));
        assert_eq!(room_in(memberships, &mounts, &files[..2]), None);
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_mount_point() {
        let mounts = V1.replace(" / ", " /docker/abc ");
        let files = [("memory.limit_in_bytes", "1000"), ("memory.usage_in_bytes", "1200")];
        assert_eq!(room_in("4:memory:/docker/abc\n", &mounts, &files), Some(0));
        assert_eq!(room_in("4:memory:/docker/abcd\n", &mounts, &files), None);
    }

    #[test]
    fn damaged_tables_give_no_limit() {
        let files = [("memory.max", "1000")];
        assert_eq!(room_in("nonsense\n", V2, &files), None);
        assert_eq!(room_in("0::/\n", "1 2 - cgroup2\n\n", &files), None);
        assert_eq!(room_in("0::/\n", V2, &[("memory.max", "-")]), None);
    }
}
