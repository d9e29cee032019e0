package crc_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"slices"
	"strings"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

type eitherModel[W reference.Word] interface {
	comparable
	Width() int
	Checksum([]byte) W
}

func checkEntry[W reference.Word, M eitherModel[W]](t *testing.T, entry reference.Catalogued[W], find func(string) (M, error),
	made M, newHash func(M) hash.Hash,
) {
	found := must(find(strings.ToLower(entry.Name)))
	for _, alias := range entry.Aliases {
		got, err := find(alias)
		if ambiguous := alias == "CRC-8" || alias == "CRC-64"; ambiguous != (err != nil) || !ambiguous && got != found {
			t.Errorf("%s is not %s: %v", alias, entry.Name, err)
		}
	}
	digest := binary.BigEndian.AppendUint64(nil, uint64(entry.Check))[8-(entry.Width()+7)/8:]
	for _, model := range []M{found, made} {
		h := newHash(model)
		_, _ = h.Write([]byte(reference.CheckInput))
		got := model.Checksum([]byte(reference.CheckInput))
		if got != entry.Check || model.Width() != entry.Width() || !bytes.Equal(h.Sum(nil), digest) || h.Size() != len(digest) {
			t.Errorf("%s: %x and %x, want %x", entry.Name, got, h.Sum(nil), entry.Check)
		}
		if h32, ok := h.(hash.Hash32); ok && W(h32.Sum32()) != got || !ok && W(h.(hash.Hash64).Sum64()) != got {
			t.Errorf("%s: the hash's number differs from its bytes", entry.Name)
		}
	}
}

func TestCatalogue(t *testing.T) {
	var names []string
	for _, e := range reference.Catalogue[uint32](t) {
		made := must(crc.NewModelWidth(e.Width(), crc.Params{Poly: e.Poly, Init: e.Init, RefIn: e.RefIn, RefOut: e.RefOut, XorOut: e.XorOut}))
		checkEntry(t, e, crc.FindModel, made, func(m *crc.Model) hash.Hash { return m.New() })
		names = append(names, e.Name)
	}
	for _, e := range reference.Catalogue[uint64](t) {
		made := must(crc.NewModel64Width(e.Width(), crc.Params64{Poly: e.Poly, Init: e.Init, RefIn: e.RefIn, RefOut: e.RefOut, XorOut: e.XorOut}))
		checkEntry(t, e, crc.FindModel64, made, func(m *crc.Model64) hash.Hash { return m.New() })
		names = append(names, e.Name)
	}
	if len(names) != 112 || !slices.Equal(crc.ModelNames(), names) {
		t.Errorf("the names are %v", crc.ModelNames())
	}
}

func TestIEEE(t *testing.T) {
	m, err := crc.FindModel("ieee")
	if err != nil {
		t.Fatal(err)
	}
	r := reference.Random(3)
	a, b, zeros := reference.Bytes(r, 99), reference.Bytes(r, 20000), make([]byte, 20000)
	of := func(parts ...[]byte) uint32 { return crc32.ChecksumIEEE(slices.Concat(parts...)) }
	got := [...]uint32{
		m.Update(of(a), b), m.Append(of(a), 20000, of(b)), m.Xor(20000, of(b), of(b)),
		m.AddZeros(of(a), 20000), m.RemoveZeros(of(a, zeros), 20000),
	}
	if want := [...]uint32{of(a, b), of(a, b), of(zeros), of(a, zeros), of(a)}; got != want {
		t.Errorf("%08x, want %08x", got, want)
	}
}

func TestXZ(t *testing.T) {
	m, r := must(crc.FindModel64("xz")), reference.Random(3)
	a, b, zeros := reference.Bytes(r, 99), reference.Bytes(r, 20000), make([]byte, 20000)
	of := func(parts ...[]byte) uint64 {
		return crc64.Checksum(slices.Concat(parts...), crc64.MakeTable(crc64.ECMA))
	}
	got := [...]uint64{
		m.Update(of(a), b), m.Append(of(a), 20000, of(b)), m.Xor(20000, of(b), of(b)),
		m.AddZeros(of(a), 20000), m.RemoveZeros(of(a, zeros), 20000),
	}
	if want := [...]uint64{of(a, b), of(a, b), of(zeros), of(a, zeros), of(a)}; got != want {
		t.Errorf("%x, want %x", got, want)
	}
}

func findEither(name string) any {
	if m, err := crc.FindModel(name); err == nil {
		return m
	}
	return must(crc.FindModel64(name))
}

func TestReleasedNamesFindTheSameModels(t *testing.T) {
	for _, names := range reference.Rows(t, "released-names.tsv") {
		for _, name := range names[1:] {
			if findEither(name) != findEither(names[0]) {
				t.Errorf("%s is not %s", name, names[0])
			}
		}
	}
}

func TestFullWidthByDefault(t *testing.T) {
	if must(crc.NewModel(crc.Params{Poly: 7})).Width() != 32 || must(crc.NewModel64(crc.Params64{Poly: 7})).Width() != 64 {
		t.Error("a model has another width")
	}
}

func TestModelErrors(t *testing.T) {
	if _, err := crc.NewModel64(crc.Params64{Poly: crc64.ECMA}); !errors.Is(err, crc.ErrEvenPolynomial) {
		t.Errorf("a reflected polynomial: %v", err)
	}
	if _, err := crc.FindModel64("CRC-32/XZ"); !errors.Is(err, crc.ErrUnknownModel) {
		t.Errorf("the other width: %v", err)
	}
	if _, err := crc.NewModel(crc.Params{Poly: crc32.IEEE}); !errors.Is(err, crc.ErrEvenPolynomial) {
		t.Errorf("a reflected polynomial: %v", err)
	}
	for width, p := range map[int]crc.Params{-40: {Poly: 1}, 0: {}, 33: {Poly: 1}, 8: {Poly: 0x107}, 9: {Poly: 1, Init: 512}, 31: {Poly: 1, XorOut: 1 << 31}} {
		if _, err := crc.NewModelWidth(width, p); !errors.Is(err, crc.ErrWidth) {
			t.Errorf("%d bits of %+v: %v", width, p, err)
		}
	}
	for _, width := range []int{32, 65} {
		if _, err := crc.NewModel64Width(width, crc.Params64{Poly: 1}); !errors.Is(err, crc.ErrWidth) {
			t.Errorf("%d bits: %v", width, err)
		}
	}
	for _, name := range []string{"", "crc64", "iſcsi", "xz", "nvme", "CRC-64/XZ", "crc32 crc-32", "CRC-8", "crc-16", "gsm", "darc", "CRC-40/GSM"} {
		if _, err := crc.FindModel(name); !errors.Is(err, crc.ErrUnknownModel) {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestTheOtherFinderIsNamed(t *testing.T) {
	_, wide := crc.FindModel("crc64nvme")
	_, narrow := crc.FindModel64("modbus")
	for ending, err := range map[string]error{"64 bits, so call FindModel64": wide, "16 bits, so call FindModel": narrow} {
		if !errors.Is(err, crc.ErrUnknownModel) || !strings.HasSuffix(err.Error(), ending) {
			t.Errorf("%v does not end in %q", err, ending)
		}
	}
}
