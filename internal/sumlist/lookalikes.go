package sumlist

import (
	"iter"
	"slices"
	"sort"
)

// lookalikes is a folder's names, sorted by their keys, so that those which begin alike are tried together.
type lookalikes []lookalike

// A name's key is its skeleton and then its outline, each with a stop behind it. Words of all
// lengths fit the start of a lossy name, so with outlines alone, a search would try most of them.
type lookalike struct {
	key  []symbol
	name string
}

const stop symbol = 0 // which no name has

func newLookalikes(names iter.Seq[string]) lookalikes {
	all := lookalikes{}
	for name := range names {
		symbols := append(outline(name), stop)
		all = append(all, lookalike{slices.Concat(skeleton(symbols), symbols), name})
	}
	slices.SortFunc(all, func(a, b lookalike) int { return slices.Compare(a.key, b.key) })
	return all
}

// match returns a name that can have become a lossy one, or "".
func (all lookalikes) match(lossy string) string { return all.search(lossy, 0, []int{0}, false) }

// search is for keys that share so many symbols. It takes the places in the lossy name where those can end.
func (all lookalikes) search(lossy string, shared int, ends []int, inOutline bool) (name string) {
	for len(all) > 0 && len(ends) > 0 && name == "" {
		rest := all[0].key[shared:]
		if inOutline && ends[0]+len(rest)-1 > len(lossy) { // each symbol but the stop takes a byte or more
			all = all[1:]
			continue
		}
		alike := sort.Search(len(all), func(i int) bool { return all[i].key[shared] > rest[0] })
		switch {
		case rest[0] != stop:
			name = all[:alike].search(lossy, shared+1, rest[0].ends(lossy, ends), inOutline)
		case !slices.Contains(ends, len(lossy)):
		case inOutline:
			name = all[0].name
		default:
			name = all[:alike].search(lossy, shared+1, []int{0}, true)
		}
		all = all[alike:]
	}
	return name
}
