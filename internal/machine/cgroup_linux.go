package machine

// A cgroup is a node in a tree, called a hierarchy. The limits of a group bind
// every group below it. /proc/self/cgroup gives the path of the process's group
// in each hierarchy, and /proc/self/mountinfo says where its files are: a mount
// shows one group, its root, and those below.
//
// In a container the root is often not the top of the hierarchy. If the group is
// /docker/abc/job, and /docker/abc is mounted at /sys/fs/cgroup/memory, then the
// files of the group are in /sys/fs/cgroup/memory/job.
//
// Version 1 has a hierarchy for each set of controllers, of which only the one
// with "memory" matters here. Version 2 has a single hierarchy. A machine may
// have both. See cgroups(7) and proc(5).

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A cgroupVersion is 1 or 2.
type cgroupVersion int

// A cgroup is a group in a hierarchy that can limit memory.
type cgroup struct {
	version cgroupVersion
	path    string
}

// A cgroupMount shows the files of the group root in the directory point.
type cgroupMount struct {
	root  cgroup
	point string
}

// usualMounts are assumed where the mounts cannot be read.
var usualMounts = []cgroupMount{
	{root: cgroup{version: 1, path: "/"}, point: "/sys/fs/cgroup/memory"},
	{root: cgroup{version: 2, path: "/"}, point: "/sys/fs/cgroup"},
}

// cgroupLimits returns the memory limits of the process's cgroups and their ancestors.
func cgroupLimits() []Limit {
	return cgroupLimitsIn(os.DirFS("/"))
}

// cgroupLimitsIn is cgroupLimits, with files in place of the file system.
func cgroupLimitsIn(files fs.FS) []Limit {
	mounts := parseMounts(readText(files, "/proc/self/mountinfo"))
	if len(mounts) == 0 {
		mounts = usualMounts
	}

	var limits []Limit
	for _, group := range parseMembership(readText(files, "/proc/self/cgroup")) {
		for _, dir := range directoriesOf(group, mounts) {
			limits = append(limits, limitsInDirectory(files, dir, group.version)...)
		}
	}
	return limits
}

// parseMembership returns the groups in the text of /proc/self/cgroup. Its lines
// are "number:controllers:path", with no controllers in version 2.
func parseMembership(text string) []cgroup {
	var groups []cgroup
	for line := range strings.SplitSeq(text, "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) != 3 {
			continue
		}

		controllers := fields[1]
		if controllers == "" {
			groups = append(groups, cgroup{version: 2, path: fields[2]})
		} else if listsMemory(controllers) {
			groups = append(groups, cgroup{version: 1, path: fields[2]})
		}
	}
	return groups
}

// parseMounts returns the mounts of cgroups in the text of /proc/self/mountinfo.
// Its lines are
//
//	id parent device root point options [tags...] - type source controllers
func parseMounts(text string) []cgroupMount {
	var mounts []cgroupMount
	for line := range strings.SplitSeq(text, "\n") {
		before, after, _ := strings.Cut(line, " - ")
		place := strings.Split(before, " ")
		kind := strings.Split(after, " ")
		if len(place) < 5 || len(kind) < 3 {
			continue
		}

		var version cgroupVersion
		switch {
		case kind[0] == "cgroup2":
			version = 2
		case kind[0] == "cgroup" && listsMemory(kind[2]):
			version = 1
		default:
			continue
		}
		root := cgroup{version: version, path: mountEscapes.Replace(place[3])}
		point := mountEscapes.Replace(place[4])

		// A later mount hides an earlier one at the same point.
		mounts = slices.DeleteFunc(mounts, func(m cgroupMount) bool { return m.point == point })
		mounts = append(mounts, cgroupMount{root: root, point: point})
	}
	return mounts
}

// mountEscapes undoes the octal escapes in the paths of mountinfo.
var mountEscapes = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// listsMemory reports whether a list such as "cpu,memory" has the memory controller.
func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// directoriesOf returns the directories of group and its ancestors, in every
// mount that shows the group.
func directoriesOf(group cgroup, mounts []cgroupMount) []string {
	var dirs []string
	for _, mount := range mounts {
		steps, shown := stepsDown(mount.root, group)
		if !shown {
			continue
		}

		dir := mount.point
		dirs = append(dirs, dir)
		for _, step := range steps {
			dir = path.Join(dir, step)
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// stepsDown returns the names that lead from ancestor down to group, and whether
// there is such a way.
func stepsDown(ancestor, group cgroup) (steps []string, found bool) {
	isSlash := func(r rune) bool { return r == '/' }
	start := strings.FieldsFunc(ancestor.path, isSlash)
	whole := strings.FieldsFunc(group.path, isSlash)
	if ancestor.version != group.version || len(start) > len(whole) {
		return nil, false
	}

	// The path of a group outside the process's cgroup namespace begins with "..".
	steps = whole[len(start):]
	if !slices.Equal(start, whole[:len(start)]) || slices.Contains(steps, "..") {
		return nil, false
	}
	return steps, true
}

// limitsInDirectory returns the limits that are set in the directory of one group.
func limitsInDirectory(files fs.FS, dir string, version cgroupVersion) []Limit {
	// For no limit, version 2 writes "max", and version 1 a number near 2^63.
	const unlimited = 1 << 62

	var limits []Limit
	add := func(name, value string) {
		bytes, err := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
		if err == nil && bytes >= 0 && bytes < unlimited {
			limits = append(limits, Limit{Name: "the cgroup's " + name, Resident: bytes})
		}
	}
	addFile := func(name string) {
		add(name, readText(files, path.Join(dir, name)))
	}

	if version == 2 {
		addFile("memory.max")
		addFile("memory.high") // past it, a process is not killed but slowed to a crawl
		return limits
	}

	// The hierarchical limit includes those of the ancestors that no mount shows.
	const hierarchical = "hierarchical_memory_limit"
	statistics := readText(files, path.Join(dir, "memory.stat"))
	addFile("memory.limit_in_bytes")
	add(hierarchical, wordAfter(hierarchical, statistics))
	return limits
}
