package crc_test

import (
	"errors"
	"hash/crc32"
	"hash/crc64"
	"slices"
	"strings"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

func TestCatalogue(t *testing.T) {
	for _, entry := range reference.Catalogue[uint32](t) {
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

func TestCatalogue64(t *testing.T) {
	for _, entry := range reference.Catalogue[uint64](t) {
		found := must(crc.FindModel64(strings.ToLower(entry.Name)))
		if must(crc.FindModel64(strings.TrimPrefix(entry.Name, "CRC-64/"))) != found {
			t.Errorf("%s has two models", entry.Name)
		}
		for _, model := range []*crc.Model64{found, must(crc.NewModel64(crc.Params64(entry.Model)))} {
			hash := model.New()
			_, _ = hash.Write([]byte(reference.CheckInput))
			if got := model.Checksum([]byte(reference.CheckInput)); got != entry.Check || hash.Sum64() != entry.Check {
				t.Errorf("%s: %x and %x, want %x", entry.Name, got, hash.Sum64(), entry.Check)
			}
		}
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

func TestAliases(t *testing.T) {
	for name, aliases := range map[string]string{
		"aixm": "CRC-32Q", "base91-d": "CRC-32D", "bzip2": "CRC-32/AAL5 CRC-32/DECT-B B-CRC-32", "cksum": "CRC-32/POSIX",
		"iscsi":    "CRC-32/BASE91-C CRC-32/CASTAGNOLI CRC-32/INTERLAKEN CRC-32C CRC-32/NVME crc32c castagnoli",
		"iso-hdlc": "CRC-32 CRC-32/ADCCP CRC-32/V-42 CRC-32/XZ PKZIP crc32 ieee",
	} {
		for alias := range strings.FieldsSeq(aliases) {
			if found, _ := crc.FindModel(alias); found != must(crc.FindModel(name)) {
				t.Errorf("%s is not %s", alias, name)
			}
		}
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
	for _, name := range []string{"", "crc64", "iſcsi", "xz", "nvme", "CRC-64/XZ", "crc32 crc-32"} {
		if _, err := crc.FindModel(name); !errors.Is(err, crc.ErrUnknownModel) {
			t.Errorf("%q: %v", name, err)
		}
	}
}
