// A program that uses only 32-bit CRCs.
package main

import "crc32c-ffi/crc"

func main() {
	model, _ := crc.FindModel("crc32")
	state, _ := model.New().(interface{ MarshalBinary() ([]byte, error) }).MarshalBinary()
	println(crc.Checksum(state))
}
