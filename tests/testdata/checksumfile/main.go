// Command checksumfile prints what crc.ChecksumFile gives for a file, with a number of workers.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"

	"crc32c-ffi/crc"
)

func main() {
	workers := flag.Int("jobs", 0, "the number of workers")
	flag.Parse()
	file, err := os.Open(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	sum, _, err := crc.ChecksumFile(file, crc.FileOptions{Workers: *workers})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%08x\n", sum)
}
