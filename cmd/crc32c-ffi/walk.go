package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// namesAtOnce bounds the memory. A folder with more names is listed more than once.
var namesAtOnce = 1 << 16

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// walk visits the regular files under a folder, and what it cannot look into, in the
// bytewise order of their paths. It follows links to files but not to folders, so it
// cannot loop.
func walk(folder string, visit func(name string, err error)) {
	prefix := folder
	if !os.IsPathSeparator(folder[len(folder)-1]) {
		prefix += "/"
	}
	for last, more := "", true; more; {
		var entries []folderEntry
		var err error
		if entries, more, err = listAfter(folder, last); err != nil {
			visit(folder, err)
			return
		}
		for _, entry := range entries {
			last = entry.key
			switch path := prefix + entry.key; {
			case entry.kind.IsDir():
				walk(strings.TrimSuffix(path, "/"), visit)
			case entry.kind.IsRegular():
				visit(path, nil)
			case entry.kind&(fs.ModeSymlink|fs.ModeIrregular) != 0:
				if info, err := os.Stat(path); errors.Is(err, fs.ErrPermission) || err == nil && info.Mode().IsRegular() {
					visit(path, err)
				}
			}
		}
	}
}

type folderEntry struct {
	key  string // its name; a folder's ends in a slash, to sort as the paths in it do
	kind fs.FileMode
}

// listAfter returns the entries that come next after a key, and whether there are more.
func listAfter(folder, last string) (entries []folderEntry, more bool, err error) {
	file, err := os.Open(folder)
	if err != nil {
		return nil, false, err
	}
	defer file.Close() //nolint:errcheck // it was only read

	bound := "" // nothing from here on can be among the next
	trim := func() {
		slices.SortFunc(entries, func(a, b folderEntry) int { return strings.Compare(a.key, b.key) })
		if len(entries) > namesAtOnce {
			bound, entries = entries[namesAtOnce].key, entries[:namesAtOnce]
		}
	}
	for {
		found, err := file.ReadDir(batchSize)
		if errors.Is(err, io.EOF) {
			trim()
			return entries, bound != "", nil
		} else if err != nil {
			return nil, false, err
		}
		for _, entry := range found {
			key := entry.Name()
			if entry.IsDir() {
				key += "/"
			}
			if key > last && (bound == "" || key < bound) {
				entries = append(entries, folderEntry{key, entry.Type()})
			}
		}
		if len(entries) >= 2*namesAtOnce {
			trim()
		}
	}
}
