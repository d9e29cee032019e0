//go:build go1.25

package crc_test

import (
	"bytes"
	"hash"
	"testing"

	"crc32c-ffi/crc"
)

func TestClone(t *testing.T) {
	for _, h := range []hash.Hash{crc.New(), must(crc.FindModel64("nvme")).New()} {
		_, _ = h.Write([]byte("1234"))
		before := h.Sum(nil)
		twin := must(h.(hash.Cloner).Clone())
		_, _ = twin.Write([]byte("56789"))
		kept := bytes.Equal(h.Sum(nil), before)
		if _, _ = h.Write([]byte("56789")); !kept || !bytes.Equal(h.Sum(nil), twin.Sum(nil)) {
			t.Errorf("%x became %x, and its clone %x", before, h.Sum(nil), twin.Sum(nil))
		}
	}
}
