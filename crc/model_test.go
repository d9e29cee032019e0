package crc_test

import (
	"errors"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

func TestCatalogue(t *testing.T) {
	for _, entry := range reference.Catalogue(t) {
		found, err := crc.FindModel(strings.ToLower(entry.Name))
		made, err2 := crc.NewModel(crc.Params(entry.Model))
		if err != nil || err2 != nil {
			t.Fatal(err, err2)
		}
		for _, model := range []*crc.Model{found, made} {
			hash := model.New()
			_, _ = hash.Write([]byte(reference.CheckInput))
			if got := model.Checksum([]byte(reference.CheckInput)); got != entry.Check || hash.Sum32() != entry.Check {
				t.Errorf("%s: %08x and %08x, want %08x", entry.Name, got, hash.Sum32(), entry.Check)
			}
		}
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

func TestModelErrors(t *testing.T) {
	if _, err := crc.NewModel(crc.Params{Poly: crc32.IEEE}); !errors.Is(err, crc.ErrEvenPolynomial) {
		t.Errorf("a reflected polynomial: %v", err)
	}
	for _, name := range []string{"", "crc64", "iſcsi"} {
		if _, err := crc.FindModel(name); !errors.Is(err, crc.ErrUnknownModel) {
			t.Errorf("%q: %v", name, err)
		}
	}
}
