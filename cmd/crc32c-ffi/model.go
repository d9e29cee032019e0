package main

import (
	"cmp"
	"strings"
	"sync"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/files"
	"crc32c-ffi/internal/gf2"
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
	var found *files.Model
	if m, err := crc.FindModel(name); err == nil {
		found = newModel(tables.Catalogue32[:], name, m)
	} else if m, err := crc.FindModel64(name); err == nil {
		found = newModel(tables.Catalogue64[:], name, m)
	} else {
		return nil
	}
	found = cmp.Or(models.byName[found.Name], found)
	models.byName[name], models.byName[found.Name] = found, found
	return found
}

func newModel[W gf2.Word](catalogue []tables.Entry[W], name string, m files.Typed[W]) *files.Model {
	entry, _ := tables.Find(catalogue, name)
	own, _, _ := strings.Cut(entry.Names, " ")
	return files.NewModel(cmp.Or(shortTags[own], own), m)
}
