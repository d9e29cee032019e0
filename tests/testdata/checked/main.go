// Command checked gives package crc memory that -race, -asan or -msan has a reason to watch.
//
//	checked SCENARIO FUNCTION BUFFER
//
// The function uses the first half of each buffer. The scenario is played on the one that is named.
package main

// #include <stdlib.h>
import "C"

import (
	"fmt"
	"os"
	"runtime"
	"testing"
	"unsafe"

	"crc32c-ffi/crc"
)

const (
	size      = 4096
	blockSize = 512
	count     = size / blockSize
)

var (
	input  = make([]byte, 2*size)
	output = make([]byte, 2*size)
	crcs   = make([]uint32, 2*count)

	narrow = must(crc.FindModel("modbus"))
	wide   = must(crc.FindModel64("xz"))
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var functions = map[string]func(){
	"Checksum":         func() { crc.Checksum(input[:size]) },
	"ChecksumParallel": func() { crc.ChecksumParallel(input[:size], 2) },
	"Write":            func() { must(crc.New().Write(input[:size])) },
	"Model":            func() { narrow.Checksum(input[:size]) },
	"Model64":          func() { wide.Update(0, input[:size]) },
	"Copy":             func() { must(crc.Copy(0, output, input[:size])) },
	"Blocks":           func() { must(crc.Blocks(0, input[:size], blockSize, crcs)) },
	"Many": func() {
		buffers := make([][]byte, count)
		buffers[count-1] = input[:size]
		must(0, crc.Many(crcs[:count], buffers))
	},
}

func main() {
	scenario, use, buffer := os.Args[1], functions[os.Args[2]], os.Args[3]
	switch buffer {
	case "input":
		play(scenario, use, &input)
	case "output":
		play(scenario, use, &output)
	case "crcs":
		play(scenario, use, &crcs)
	}
}

func play[T byte | uint32](scenario string, use func(), buffer *[]T) {
	last := len(*buffer)/2 - 1
	switch scenario {
	case "write-last":
		raceWith(use, func() { (*buffer)[last] = 1 })
	case "write-next":
		raceWith(use, func() { (*buffer)[last+1] = 1 })
	case "read-last":
		raceWith(use, func() { look((*buffer)[last]) })
	case "live":
		moveToC(buffer)
		use()
	case "freed":
		C.free(moveToC(buffer))
		use()
	case "then-read-last":
		moveToC(buffer)
		use()
		look((*buffer)[last])
	case "then-read-next":
		moveToC(buffer)
		use()
		look((*buffer)[last+1])
	case "allocations":
		fmt.Println(testing.AllocsPerRun(10, useTheStack))
	default:
		panic(scenario)
	}
}

//go:noinline
func look[T any](T) {}

// moveToC puts uninitialized memory from malloc in a buffer's place.
func moveToC[T any](buffer *[]T) unsafe.Pointer {
	memory := C.malloc(2 * size)
	*buffer = unsafe.Slice((*T)(memory), len(*buffer))
	return memory
}

// raceWith runs other and then use, in an order of which the race detector knows nothing.
//
//go:norace
func raceWith(use, other func()) {
	go runAndSay(other)
	for !otherRan {
		runtime.Gosched()
	}
	use()
}

var otherRan bool

//go:norace
func runAndSay(other func()) {
	other()
	otherRan = true
}

func useTheStack() {
	var from, to [64]byte
	var sums [1]uint32
	crc.Checksum(from[:])
	narrow.Checksum(from[:])
	wide.Checksum(from[:])
	must(crc.Copy(0, to[:], from[:]))
	must(crc.Blocks(0, from[:], len(from), sums[:]))
	must(0, crc.Many(sums[:], [][]byte{from[:]}))
}
