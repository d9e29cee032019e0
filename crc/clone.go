//go:build go1.25

package crc

import "hash"

func (d *digest32) Clone() (hash.Cloner, error) { return &digest32{d.digest}, nil }
func (d *digest64) Clone() (hash.Cloner, error) { return &digest64{d.digest}, nil }
