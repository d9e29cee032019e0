package main

import (
	"cmp"
	"sync"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/files"
	"crc32c-ffi/internal/kernel/tables"
)

// shortTags are the names that rhash and S3 have. Other models are tagged with the catalogue's.
var shortTags = map[string]string{"CRC-32/ISCSI": "CRC32C", "CRC-32/ISO-HDLC": "CRC32", "CRC-64/NVME": "CRC64NVME"}

// models has those that have been found, by each name that was asked for and by their tags.
var models = struct {
	sync.Mutex
	byName map[string]*files.Model
}{byName: map[string]*files.Model{}}

// findModel returns nil for an unknown name, and the same pointer for all of a model's names.
func findModel(name string) *files.Model {
	models.Lock()
	defer models.Unlock()
	if m := models.byName[name]; m != nil {
		return m
	}
	entry := tables.Find(name)
	if entry == nil {
		return nil
	}
	tag := cmp.Or(shortTags[entry.Name()], entry.Name())
	found := models.byName[tag]
	if found == nil {
		if m, err := crc.FindModel(name); err == nil {
			found = files.NewModel[uint32](tag, m)
		} else {
			m, _ := crc.FindModel64(name)
			found = files.NewModel[uint64](tag, m)
		}
	}
	models.byName[name], models.byName[tag] = found, found
	return found
}
