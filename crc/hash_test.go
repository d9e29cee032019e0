package crc_test

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func state(h hash.Hash) []byte { return must(h.(encoding.BinaryMarshaler).MarshalBinary()) }
func restore(h hash.Hash, state []byte) error {
	return h.(encoding.BinaryUnmarshaler).UnmarshalBinary(state)
}

func TestStatesAreTheStandardLibrarys(t *testing.T) {
	for _, pair := range [][2]hash.Hash{
		{crc.New(), crc32.New(castagnoli)},
		{must(crc.FindModel("ieee")).New(), crc32.NewIEEE()},
		{must(crc.FindModel64("xz")).New(), crc64.New(crc64.MakeTable(crc64.ECMA))},
		{must(crc.FindModel64("go-iso")).New(), crc64.New(crc64.MakeTable(crc64.ISO))},
	} {
		ours, theirs := pair[0], pair[1]
		_, _ = theirs.Write([]byte("1234"))
		if err := restore(ours, state(theirs)); err != nil {
			t.Fatal(err)
		}
		for _, h := range pair {
			_, _ = h.Write(reference.Bytes(reference.Random(1), 5000))
		}
		appended := must(ours.(encoding.BinaryAppender).AppendBinary([]byte{1}))
		if !bytes.Equal(appended[1:], state(theirs)) || !bytes.Equal(ours.Sum(nil), theirs.Sum(nil)) || ours.Size() != theirs.Size() {
			t.Errorf("got %x, want %x", state(ours), state(theirs))
		}
	}
}

func TestAStateFitsOnlyItsModel(t *testing.T) {
	var hashes []hash.Hash
	for _, entry := range reference.Catalogue[uint32](t) {
		hashes = append(hashes, must(crc.FindModel(entry.Name)).New())
	}
	for _, entry := range reference.Catalogue[uint64](t) {
		hashes = append(hashes, must(crc.FindModel64(entry.Name)).New())
	}
	for _, from := range hashes {
		saved := state(from)
		for _, to := range hashes {
			if err := restore(to, saved); (err == nil) != (from == to) {
				t.Errorf("%x into %x: %v", saved, state(to), err)
			}
		}
		if restore(from, saved[:len(saved)-1]) == nil || restore(from, append(saved, 0)) == nil || restore(from, nil) == nil {
			t.Errorf("%x opened at another length", saved)
		}
	}
}

// Users keep these, which were saved after "1234". Add to the list; never change it.
func TestStoredStatesOpen(t *testing.T) {
	for _, c := range []struct {
		hash         hash.Hash
		stored, want string
	}{
		{crc.New(), "6372630177428481f63af4ee", "e3069283"},
		{must(crc.FindModel("bzip2")).New(), "63726301038f1487596a3b55", "fc891918"},
		{must(crc.FindModel64("nvme")).New(), "637263028ddd9ee4402c716329f5dbe7e2ff71d4", "ae8b14860a799888"},
		{must(crc.FindModel64("ecma-182")).New(), "63726302010c30e2bc98a6051e360c1891a60f78", "6c40df5f0b497347"},
		{must(crc.FindModel("modbus")).New(), "637263010b6ff82230ba", "4b37"},
		{must(crc.FindModel("crc-5/usb")).New(), "637263016c1c89fd0f", "19"},
		{must(crc.FindModel64("crc-40/gsm")).New(), "63726302da358eee244cd2a4500b5268db", "d4164fc646"},
	} {
		err := restore(c.hash, must(hex.DecodeString(c.stored)))
		if _, _ = c.hash.Write([]byte("56789")); err != nil || hex.EncodeToString(c.hash.Sum(nil)) != c.want {
			t.Errorf("%s: %x, %v", c.stored, c.hash.Sum(nil), err)
		}
	}
}
