package sumlist

import (
	"iter"
	"slices"
)

// lookalikes is a folder's names as a tree of skeletons, each of which leads to a tree of outlines. Words
// of all lengths fit the start of a lossy name, so with outlines alone, a search would visit most of them.
type lookalikes struct{ skeletons tree[*tree[string]] }

func newLookalikes(names iter.Seq[string]) *lookalikes {
	all := &lookalikes{}
	for name := range names {
		symbols := outline(name)
		leaf := all.skeletons.add(skeleton(symbols))
		if leaf.value == nil {
			leaf.value = &tree[string]{}
		}
		leaf.value.add(symbols).value = name
	}
	return all
}

// match returns a name that can have become a lossy one, or "".
func (all *lookalikes) match(lossy string) string {
	for outlines := range all.skeletons.matches(lossy) {
		for name := range outlines.matches(lossy) {
			return name
		}
	}
	return ""
}

// tree holds values by their sequences of symbols, with a branch for each next symbol.
type tree[V any] struct {
	symbol   symbol
	fewest   int // symbols from here to a value
	hasValue bool
	branches []*tree[V]
	value    V
}

// add returns the place for a sequence's value.
func (t *tree[V]) add(symbols []symbol) *tree[V] {
	for i, s := range symbols {
		left := len(symbols) - 1 - i
		at := slices.IndexFunc(t.branches, func(branch *tree[V]) bool { return branch.symbol == s })
		if at < 0 {
			at, t.branches = len(t.branches), append(t.branches, &tree[V]{symbol: s, fewest: left})
		}
		t = t.branches[at]
		t.fewest = min(t.fewest, left)
	}
	t.hasValue = true
	return t
}

// matches yields the value of each sequence that can have become a lossy name.
func (t *tree[V]) matches(lossy string) iter.Seq[V] {
	return func(yield func(V) bool) { t.search(lossy, []int{0}, yield) }
}

// search takes the places in the name where the symbols so far can end. It is false once yield is.
func (t *tree[V]) search(lossy string, ends []int, yield func(V) bool) bool {
	if len(ends) == 0 || ends[0]+t.fewest > len(lossy) {
		return true
	}
	if t.hasValue && ends[len(ends)-1] == len(lossy) && !yield(t.value) {
		return false
	}
	for _, branch := range t.branches {
		if !branch.search(lossy, branch.symbol.ends(lossy, ends), yield) {
			return false
		}
	}
	return true
}
