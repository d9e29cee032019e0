package crc_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

type partsAlgebra[W reference.Word] interface {
	RemovePrefix(W, uint64, W) W
	RemoveSuffix(W, uint64, W) W
	Replace(W, W, W, uint64) W
	AppendAll(W, []uint64, []W) (W, error)
}

func TestModelsOnParts(t *testing.T) {
	r := reference.Random(19)
	for _, m := range modelsOfEachWidth[uint32](t, r) {
		params := crc.Params{Poly: m.Poly, Init: m.Init, RefIn: m.RefIn, RefOut: m.RefOut, XorOut: m.XorOut}
		checkParts(t, r, m, must(crc.NewModelWidth(m.Width(), params)))
	}
	for _, m := range modelsOfEachWidth[uint64](t, r) {
		params := crc.Params64{Poly: m.Poly, Init: m.Init, RefIn: m.RefIn, RefOut: m.RefOut, XorOut: m.XorOut}
		checkParts(t, r, m, must(crc.NewModel64Width(m.Width(), params)))
	}
}

// modelsOfEachWidth returns the catalogue's, and two random ones of each width. One has RefIn unlike RefOut.
func modelsOfEachWidth[W reference.Word](t *testing.T, r *rand.Rand) (models []reference.Model[W]) {
	for _, entry := range reference.Catalogue[W](t) {
		models = append(models, entry.Model)
	}
	for spare := range 32 {
		m := reference.RandomNarrowModel[W](r, spare)
		models = append(models, m)
		m.RefOut = !m.RefOut
		models = append(models, m)
	}
	return models
}

func checkParts[W reference.Word](t *testing.T, r *rand.Rand, m reference.Model[W], ours partsAlgebra[W]) {
	of := func(parts ...[]byte) W { return m.Checksum(slices.Concat(parts...)) }
	dirty := func(crc W) W { return crc | W(r.Uint64())<<m.Width() } // which must not count

	for _, sizes := range [][]uint64{{7, 30, 5}, {0, 9, 0}, {4, 0, 3}, {0, 0, 0}} {
		a, b, c := reference.Bytes(r, int(sizes[0])), reference.Bytes(r, int(sizes[1])), reference.Bytes(r, int(sizes[2]))
		other := reference.Bytes(r, len(b))
		got := [...]W{
			ours.RemovePrefix(dirty(of(a)), sizes[1], dirty(of(a, b))),
			ours.RemoveSuffix(dirty(of(a, b)), sizes[1], dirty(of(b))),
			ours.Replace(dirty(of(a, b, c)), dirty(of(b)), dirty(of(other)), sizes[2]),
			must(ours.AppendAll(dirty(of(a)), sizes[1:], []W{dirty(of(b)), dirty(of(c))})),
			must(ours.AppendAll(dirty(of(a)), nil, nil)),
		}
		want := [...]W{of(b), of(a), of(a, other, c), of(a, b, c), of(a)}
		if got != want {
			t.Errorf("%+v, sizes %v: %x, want %x", m, sizes, got, want)
		}
	}

	n := r.Uint64() | 1<<32
	a, other := of([]byte("this")), of([]byte("that"))
	zeros, padded := m.AddZeros(m.Start(), n), m.AddZeros(a, n)
	got := [...]W{
		ours.RemovePrefix(a, n, padded), ours.RemoveSuffix(padded, n, zeros),
		ours.Replace(padded, a, other, n), must(ours.AppendAll(a, []uint64{n}, []W{zeros})),
	}
	want := [...]W{zeros, a, m.AddZeros(other, n), padded}
	if got != want {
		t.Errorf("%+v, %d zeros: %x, want %x", m, n, got, want)
	}

	same, err := ours.AppendAll(a, []uint64{1, 2}, []W{a})
	if same != a || !errors.Is(err, crc.ErrCounts) {
		t.Errorf("with a CRC too few: %x, %v", same, err)
	}
}
