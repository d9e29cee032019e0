package sumlist

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"crc32c-ffi/internal/files"
)

// StandardInput is its name, in a list or as an argument.
const StandardInput = "-"

// Finder finds the file that a name in a list means. That is the name itself if it exists.
// But an editor may have left blanks around it, Windows has its own slashes, and the list
// and the disk may spell one text in different bytes.
type Finder struct {
	exact bool              // blanks and backslashes are as they stand, since the lines end in NUL
	alone func(open func()) // runs open while no file is being read, so that a descriptor is free

	lock     sync.Mutex
	listings map[string]*listing // by folder; none is dropped, since a list may come back to it at any line
}

// NewFinder returns the Finder for one list.
func NewFinder(exact bool, alone func(open func())) *Finder {
	return &Finder{exact: exact, alone: alone, listings: map[string]*listing{}}
}

// listing is the names in a folder that are not ASCII.
type listing struct {
	names      map[string]string // by their lower case, which some filesystems take
	shapes     map[string]int    // how many names have each
	lookalikes lookalikes        // nil until they are needed
	err        error
}

// lstat does not find a name that ends in a space on Windows, which would drop that with no word.
func lstat(name string) (fs.FileInfo, error) {
	if runtime.GOOS == "windows" && strings.HasSuffix(name, " ") && !strings.HasPrefix(name, `\\?\`) {
		return nil, fs.ErrNotExist
	}
	return os.Lstat(name)
}

// EndsInBlank says whether Find may take a name for a shorter one.
func EndsInBlank(name string) bool { return strings.TrimRight(name, trailing) != name }

// Exists is also true where that may not be known, so that reading the file fails.
func Exists(name string) bool {
	_, err := lstat(name)
	return name == StandardInput || err == nil || errors.Is(err, fs.ErrPermission)
}

// Find returns the path to open, which need not exist; or an error if the name may mean
// a file, but it is not clear which.
func (f *Finder) Find(e Entry) (string, error) {
	likeliest := e.Name
	if !f.exact {
		likeliest = cmp.Or(strings.TrimRight(e.Name, trailing), e.Name)
		likeliest = withoutVerdict(likeliest)
	}
	if likeliest == e.indent+e.Name && isASCII(e.Name) && !strings.ContainsAny(e.Name, `\?`) {
		return e.Name, nil // which can mean nothing else, so there is no need to look
	}
	names := slices.Compact([]string{e.Name, likeliest})
	if e.indent != "" {
		names = append([]string{e.indent + e.Name, e.indent + likeliest}, names...)
	}
	if !f.exact && strings.Contains(e.Name, `\`) {
		for _, name := range names {
			names = append(names, withSlashes(name)...)
		}
	}
	if i := slices.IndexFunc(names, Exists); i >= 0 {
		return names[i], nil
	}
	if decomposed := norm.NFD.String(likeliest); decomposed != likeliest && e.indent+e.Name == likeliest && Exists(decomposed) {
		return decomposed, nil // as macOS may have stored it, which is too common to go step by step
	}

	f.lock.Lock()
	defer f.lock.Unlock()
	var doubt error
	for _, name := range names {
		paths := f.respell("", name, mayBeLossy(name), &doubt)
		if i := slices.IndexFunc(paths, func(path string) bool { return !sameFile(paths[0], path) }); i >= 0 {
			return "", fmt.Errorf("names a file that does not exist, and could mean %q or %q: save the list as UTF-8", paths[0], paths[i])
		} else if paths != nil {
			return paths[0], nil
		}
	}
	return likeliest, doubt
}

func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	first, _ := lstat(a)
	second, _ := lstat(b)
	return os.SameFile(first, second)
}

// respell returns the files in a folder that have some spelling of a path. It goes step by
// step, since a folder and its files may have come from different systems. If the whole name
// may be lossy, then even a step that is ASCII may stand for one that is not.
func (f *Finder) respell(folder, path string, lossy bool, doubt *error) (found []string) {
	if isASCII(path) && Exists(folder+path) {
		return []string{folder + path}
	}
	if isASCII(path) && !lossy {
		return nil
	}
	step, _, _ := strings.Cut(path, "/")
	rest := path[min(len(step)+1, len(path)):]
	known := false
	follow := func(spellings ...string) {
		for _, spelling := range spellings {
			if next := folder + spelling + path[len(step):len(path)-len(rest)]; Exists(next) {
				known, found = true, append(found, f.respell(next, rest, lossy, doubt)...)
			}
		}
	}
	follow(slices.Compact([]string{step, norm.NFC.String(step)})...)
	if decomposed := norm.NFD.String(step); found == nil && decomposed != step {
		follow(decomposed)
	}
	if found != nil || isASCII(step) && (known || !lossy) {
		return found
	}

	l := f.list(folder)
	if alike := l.shapes[shape(step)]; l.err != nil || alike > 1 || alike == 1 && !known {
		follow(slices.DeleteFunc(recoded(step), func(s string) bool { return s == step || l.lacks(s) })...)
	}
	if known || !lossy {
		return found
	}
	if l.err != nil {
		*doubt = fmt.Errorf("has a name that a code page may have garbled, in a folder that cannot be listed: %s", files.Describe(l.err))
	} else if file := l.lookalike(step); file != "" {
		*doubt = fmt.Errorf("has a name that may be %q, garbled by a code page that is uncommon or lacks its characters: save the list as UTF-8", folder+file)
	}
	return nil
}

func (f *Finder) list(folder string) *listing {
	if l := f.listings[folder]; l != nil {
		return l
	}
	l := &listing{names: map[string]string{}, shapes: map[string]int{}}
	f.alone(func() {
		l.err = files.EachEntry(folder+".", func(entry fs.DirEntry) {
			if name := entry.Name(); !isASCII(name) {
				l.names[strings.ToLower(name)] = name
				l.shapes[shape(name)]++
			}
		})
	})
	f.listings[folder] = l
	return l
}

func (l *listing) lacks(name string) bool {
	return l.err == nil && l.names[strings.ToLower(name)] == ""
}

// lookalike returns a name that a lossy one may stand for, or "".
func (l *listing) lookalike(lossy string) string {
	if l.lookalikes == nil {
		l.lookalikes = newLookalikes(maps.Values(l.names))
	}
	return l.lookalikes.match(lossy)
}
