package main

import (
	"cmp"
	"os"
	"strings"
	"sync"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/tables"
)

// model is a catalogued CRC of either width.
type model struct {
	tag           string // its name in a tagged line
	size          int    // of a CRC, in bytes
	checksumBytes func([]byte) uint64
	checksumFile  func(*os.File, crc.FileOptions) (uint64, int64, error)
}

// method is how a file becomes a checksum.
type method struct {
	model    *model
	partSize int64 // 0 unless the checksum is a composite one
}

// shortTags are the names that rhash and S3 have. Other models are tagged with the catalogue's.
var shortTags = map[string]string{"CRC-32/ISCSI": "CRC32C", "CRC-32/ISO-HDLC": "CRC32", "CRC-64/NVME": "CRC64NVME"}

// models has those that have been found, by each name that was asked for and by their tags.
var models = struct {
	sync.Mutex
	byName map[string]*model
}{byName: map[string]*model{}}

// findModel returns nil for an unknown name, and the same pointer for all of a model's names.
func findModel(name string) *model {
	models.Lock()
	defer models.Unlock()
	if m := models.byName[name]; m != nil {
		return m
	}
	var found *model
	if m, err := crc.FindModel(name); err == nil {
		found = newModel(tables.Catalogue32[:], name, m)
	} else if m, err := crc.FindModel64(name); err == nil {
		found = newModel(tables.Catalogue64[:], name, m)
	} else {
		return nil
	}
	found = cmp.Or(models.byName[found.tag], found)
	models.byName[name], models.byName[found.tag] = found, found
	return found
}

// either is a crc.Model or a crc.Model64.
type either[W gf2.Word] interface {
	Checksum([]byte) W
	ChecksumFile(*os.File, crc.FileOptions) (W, int64, error)
}

func newModel[W gf2.Word](catalogue []tables.Entry[W], name string, m either[W]) *model {
	entry, _ := tables.Find(catalogue, name)
	own, _, _ := strings.Cut(entry.Names, " ")
	return &model{
		tag: cmp.Or(shortTags[own], own), size: gf2.Degree[W]() / 8,
		checksumBytes: func(p []byte) uint64 { return uint64(m.Checksum(p)) },
		checksumFile: func(f *os.File, options crc.FileOptions) (uint64, int64, error) {
			value, size, err := m.ChecksumFile(f, options)
			return uint64(value), size, err
		},
	}
}

// result is a file's checksum.
type result struct {
	crc   uint64
	parts int64 // 0 unless it is a composite one
	err   error
}

const standardInput = "-"

func (m method) checksum(name string, progress func(done, expected int64)) (r result) {
	file := os.Stdin
	if name != standardInput {
		if file, r.err = os.Open(name); r.err != nil {
			return r
		}
		defer file.Close() //nolint:errcheck // it was only read
	}
	var size int64
	r.crc, size, r.err = m.model.checksumFile(file, crc.FileOptions{PartSize: m.partSize, Progress: progress})
	if m.partSize > 0 {
		r.parts = (max(size, 1)-1)/m.partSize + 1
	}
	return r
}
