// Command goapi races the Go API against hash/crc32 and hash/crc64, and one worker against two.
// Its method and its output are those of bench/race.h.
package main

import (
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"crc32c-ffi/crc"
)

const rounds = 11

type contender struct {
	name string
	run  func(calls int) uint32
}

func (c contender) time(calls int) float64 {
	start := time.Now()
	c.run(calls)
	return float64(time.Since(start)) / float64(calls)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func race(table, label string, size int, contenders ...contender) {
	calls, times := make([]int, len(contenders)), make([][]float64, len(contenders))
	for i, c := range contenders {
		if c.run(1) != contenders[0].run(1) {
			log.Fatalf("%s, %s: %s disagrees", table, label, c.name)
		}
		for calls[i] = 1; c.time(calls[i])*float64(calls[i]) < float64(time.Millisecond); {
			calls[i] *= 2
		}
	}
	for round := range rounds {
		for turn := range contenders {
			i := (round + turn) % len(contenders)
			times[i] = append(times[i], contenders[i].time(calls[i]))
		}
	}
	for i, c := range contenders {
		ratios := make([]float64, rounds)
		for round := range ratios {
			ratios[round] = times[i][round] / times[0][round]
		}
		fmt.Printf("%s\t%s\t%s\t%d\t%.3f\t%.6g\n", table, label, c.name, size, median(times[i]), median(ratios))
	}
}

func label(size int) string {
	unit := 0
	for ; size%1024 == 0; unit++ {
		size /= 1024
	}
	return fmt.Sprint(size, []string{" B", " KiB", " MiB"}[unit])
}

func repeating(name string, checksum func() uint32) contender {
	return contender{name, func(calls int) (sum uint32) {
		for range calls {
			sum += checksum()
		}
		return sum
	}}
}

func raceSlices(data []byte) {
	castagnoli := crc32.MakeTable(crc32.Castagnoli)
	for _, size := range []int{16, 64, 256, 1 << 10, 4 << 10, 64 << 10, 4 << 20, len(data)} {
		p := data[:size]
		race("go", label(size), size,
			contender{"ours", func(calls int) (sum uint32) {
				for range calls {
					sum += crc.Checksum(p)
				}
				return sum
			}},
			contender{"hash/crc32", func(calls int) (sum uint32) {
				for range calls {
					sum += crc32.Checksum(p, castagnoli)
				}
				return sum
			}})
	}
}

// raceWide takes what begins each label.
func raceWide(name, prefix string, data []byte) {
	xz, _ := crc.FindModel64("xz") // which is there
	table := crc64.MakeTable(crc64.ECMA)
	for _, size := range []int{64, 256, 1 << 10, 4 << 10, 64 << 10, 1 << 20} {
		p := data[:size]
		race(name, prefix+label(size), size,
			repeating("ours", func() uint32 { return uint32(xz.Checksum(p)) }),
			repeating("hash/crc64", func() uint32 { return uint32(crc64.Checksum(p, table)) }))
	}
}

func raceWorkers(data []byte) error {
	for _, size := range []int{32 << 20, len(data)} {
		race("go-parallel", "slice, "+label(size), size,
			repeating("ours", func() uint32 { return crc.ChecksumParallel(data[:size], 2) }),
			repeating("one worker", func() uint32 { return crc.ChecksumParallel(data[:size], 1) }))
	}

	file, err := os.CreateTemp("", "crc32c-ffi")
	if err != nil {
		return err
	}
	if err := os.Remove(file.Name()); err != nil {
		return err
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	reading := func(workers int) func() uint32 {
		return func() uint32 {
			sum, err := crc.ChecksumReaderAt(file, int64(len(data)), workers)
			if err != nil {
				log.Fatal(err)
			}
			return sum
		}
	}
	race("go-parallel", "cached file, "+label(len(data)), len(data), repeating("ours", reading(2)), repeating("one worker", reading(1)))
	return file.Close()
}

func main() {
	data := make([]byte, 512<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // which cannot fail
	if slices.Contains(os.Args, "portable") {     // which is built without the assembly
		raceWide("portable", "Go CRC-64 `lags`, ", data)
		return
	}
	raceSlices(data)
	raceWide("go-crc64", "", data)
	if err := raceWorkers(data); err != nil {
		log.Fatal(err)
	}
}
