package kernel

import (
	"bytes"
	"slices"
	"sync"
	"testing"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/tables"
	"crc32c-ffi/internal/reference"
)

var kernels = func() (each []*Kernel) {
	for _, name := range Names() {
		each = append(each, Choose(name))
	}
	return each
}()

func eachKernel(t *testing.T, test func(*testing.T, *Kernel)) {
	for _, k := range kernels {
		t.Run(k.Name, func(t *testing.T) {
			t.Parallel()
			test(t, k)
		})
	}
}

func bothWidths(t *testing.T, narrow, wide func(*testing.T)) {
	t.Run("32", narrow)
	t.Run("64", wide)
}

var derivedTables sync.Map

func bind[W reference.Word](k *Kernel, m reference.Model[W]) CRC[W] {
	derived, ok := derivedTables.Load(m)
	if !ok {
		derived, _ = derivedTables.LoadOrStore(m, tables.New(tables.Params[W](m)))
	}
	return Bind(k, derived.(*tables.Tables[W]))
}

// slow kernels have no path that depends on length or alignment. Nor has slice8, beyond its
// eight bytes; serial is slice8 for other polynomials.
func slow(k *Kernel) bool { return k.Name == "bitwise" || k.Name == "table" }

// lengths returns every length up to all, and those beside each power of two up
// to 2^maxLog, where the kernels change course.
func lengths(all, maxLog int) []int {
	var ns []int
	for n := range all {
		ns = append(ns, n)
	}
	for log := 10; log <= maxLog; log++ {
		for _, step := range []int{-1, 0, 1, 31, 63, 64, 577} {
			ns = append(ns, 1<<log+step)
		}
	}
	if maxLog >= 14 {
		for n := 8<<10 - 70; n < 8<<10+700; n += 3 { // where they begin to align
			ns = append(ns, n)
		}
	}
	slices.Sort(ns)
	return slices.Compact(ns)
}

// prefixes returns the reference CRC of data[:n] for each of the sorted ns.
func prefixes[W reference.Word](m reference.Model[W], crc W, data []byte, ns []int) []W {
	crcs, done := make([]W, len(ns)), 0
	for i, n := range ns {
		crc, done = m.Update(crc, data[done:n]), n
		crcs[i] = crc
	}
	return crcs
}

// at returns n bytes that start offset bytes past a multiple of 64.
func at(offset, n int) []byte {
	buffer := make([]byte, n+128)
	return buffer[offset+int(-uintptr(unsafe.Pointer(&buffer[0]))%64):][:n]
}

func checkLengths[W reference.Word](t *testing.T, m reference.Model[W], ns, offsets []int) {
	seed := ^W(0) / 7 * 3
	data := reference.Bytes(reference.Random(uint64(m.Poly)), ns[len(ns)-1])
	want := prefixes(m, seed, data, ns)
	eachKernel(t, func(t *testing.T, k *Kernel) {
		bound := bind(k, m)
		for nth, offset := range offsets {
			if slow(k) && nth > 0 || k.Name == "slice8" && nth >= 8 || k.Name == "serial" && m.Poly != 0x1edc6f41 && nth >= 8 {
				break
			}
			placed := at(offset, len(data))
			copy(placed, data)
			for i, n := range ns {
				if slow(k) && n > 300 && n < len(data) {
					continue
				}
				if got := bound.Update(seed, placed[:n]); got != want[i] {
					t.Fatalf("%+v: %d bytes at offset %d: %08x, want %08x", m, n, offset, got, want[i])
				}
			}
		}
	})
}

func allOffsets() (offsets []int) {
	for offset := range 64 {
		if !testing.Short() || offset%21 == 0 {
			offsets = append(offsets, offset)
		}
	}
	return offsets
}

func TestRFC3720(t *testing.T) {
	up, down := make([]byte, 32), make([]byte, 32)
	for i := range up {
		up[i], down[i] = byte(i), byte(31-i)
	}
	read := make([]byte, 48)
	read[0], read[1], read[16], read[22], read[27], read[31], read[32], read[40] = 1, 0xc0, 0x14, 4, 0x14, 0x18, 0x28, 2
	vectors := map[uint32][]byte{
		0x8a9136aa: make([]byte, 32), 0x62a8ab43: bytes.Repeat([]byte{0xff}, 32),
		0x46dd794e: up, 0x113fdb5c: down, 0xd9963a56: read,
	}
	eachKernel(t, func(t *testing.T, k *Kernel) {
		for want, data := range vectors {
			if got := k.CRC32C.Update(0, data); got != want {
				t.Errorf("%x: %08x, want %08x", data, got, want)
			}
		}
	})
}

func TestEveryLengthAndAlignment(t *testing.T) {
	if testing.Short() {
		checkLengths(t, reference.CRC32C, lengths(1700, 16), allOffsets())
	} else {
		checkLengths(t, reference.CRC32C, lengths(5000, 21), allOffsets())
	}
}

func TestLongInput(t *testing.T) {
	checkLengths(t, reference.CRC32C, []int{1<<20 - 1, 1 << 20, 2<<20 + 777}, []int{0, 5})
}

func TestCatalogue(t *testing.T) { bothWidths(t, testCatalogue[uint32], testCatalogue[uint64]) }

func testCatalogue[W reference.Word](t *testing.T) {
	eachKernel(t, func(t *testing.T, k *Kernel) {
		for _, entry := range reference.Catalogue[W](t) {
			bound := bind(k, entry.Model)
			if got := bound.Update(bound.Start(), []byte(reference.CheckInput)); got != entry.Check {
				t.Errorf("%s: %08x, want %08x", entry.Name, got, entry.Check)
			}
			added, removed := bound.AddZeros(entry.Check, reference.CheckZeros), bound.RemoveZeros(entry.Check, reference.CheckZeros)
			if added != entry.Added || removed != entry.Removed {
				t.Errorf("%s: %x with zeros and %x without, want %+v", entry.Name, added, removed, entry)
			}
		}
	})
}

// On arm64 that polynomial has instructions of its own.
func TestIEEEPolynomial(t *testing.T) {
	for _, refOut := range []bool{false, true} {
		m := reference.Model[uint32]{Poly: 0x04c11db7, Init: 1, RefIn: true, RefOut: refOut, XorOut: 0x1234}
		t.Run("", func(t *testing.T) { checkLengths(t, m, lengths(2400, 16), []int{0, 9}) })
	}
}

// From some size up, two kernels give that polynomial to a circuit.
func TestIEEECircuit(t *testing.T) {
	t.Run("fused512", func(t *testing.T) { testCircuit(t, Choose("fused512"), 64<<10) })
	t.Run("zen5", func(t *testing.T) { testCircuit(t, Choose("zen5"), 9<<10) })
}

// A round takes 26 vectors. The last lengths come in pieces of 1 MiB, and leave a piece on each side
// of the bound. On a processor that cannot run the circuit, k is its best kernel.
func testCircuit(t *testing.T, k *Kernel, from int) {
	const round = 26 * 64
	step := 1
	if testing.Short() {
		step = 61
	}
	var ns []int
	for n := from - 1; n <= from+round; n += step {
		ns = append(ns, n)
	}
	ns = append(ns, 1<<20+from-1, 1<<20+from)
	m := reference.Model[uint32]{Poly: 0x04c11db7, Init: 1, RefIn: true, RefOut: true, XorOut: 0x1234}
	data := reference.Bytes(reference.Random(14), ns[len(ns)-1])
	const first = 0x89abcdef
	want := prefixes(m, first, data, ns)
	bound := bind(k, m)
	for _, offset := range []int{0, 1, 63} {
		placed := at(offset, len(data))
		copy(placed, data)
		for i, n := range ns {
			got := bound.Update(first, placed[:n])
			if got != want[i] {
				t.Fatalf("%d bytes at offset %d: %08x, want %08x", n, offset, got, want[i])
			}
		}
	}
}

func TestRandomModels(t *testing.T) {
	bothWidths(t, testRandomModels[uint32], testRandomModels[uint64])
}

func testRandomModels[W reference.Word](t *testing.T) {
	r, ns := reference.Random(3), lengths(2000, 16)
	if !testing.Short() {
		ns = append(ns, 1<<20)
	}
	for order := range 4 {
		m := reference.RandomModel[W](r)
		m.RefIn, m.RefOut = order&1 != 0, order&2 != 0
		t.Run("", func(t *testing.T) { checkLengths(t, m, ns, allOffsets()) })
	}
	for range 30 {
		m := reference.RandomModel[W](r)
		t.Run("", func(t *testing.T) { checkLengths(t, m, []int{0, 1, 33, 200, 999, 9001}, []int{7}) })
	}
}

func TestEveryWidth(t *testing.T) { bothWidths(t, testEveryWidth[uint32], testEveryWidth[uint64]) }

// checkLengths begins with a CRC that has bits beyond the width.
func testEveryWidth[W reference.Word](t *testing.T) {
	r, ns := reference.Random(12), append(lengths(70, 0), 100, 200, 333, 999, 1700, 3001, 9001)
	var models []reference.Model[W]
	for _, entry := range reference.Catalogue[W](t) {
		models = append(models, entry.Model)
	}
	for i := range 4 * 32 {
		m := reference.RandomNarrowModel[W](r, i/4)
		m.RefIn, m.RefOut = i&1 != 0, i&2 != 0
		models = append(models, m)
	}
	for _, m := range models {
		t.Run("", func(t *testing.T) { checkLengths(t, m, ns, []int{7}) })
	}
}

// Only catalogued polynomials have lags. The lengths cross each of their thresholds, and several windows.
func TestPolynomialsWithLags(t *testing.T) {
	if !slices.Contains(Names(), "lags") {
		t.Skip("this build has assembly")
	}
	bothWidths(t, testPolynomialsWithLags[uint32], testPolynomialsWithLags[uint64])
}

func testPolynomialsWithLags[W reference.Word](t *testing.T) {
	k, r := Choose("lags"), reference.Random(13)
	data := reference.Bytes(r, 20000)
	var ns []int
	for n := 0; n < len(data)-8; n += 1 + r.IntN(map[bool]int{true: 400, false: 12}[testing.Short()]) {
		ns = append(ns, n)
	}
	for i, known := range &tables.KnownLags {
		if tables.Word(known.Width) != gf2.Degree[W]() {
			continue
		}
		m := reference.RandomNarrowModel[W](r, gf2.Degree[W]()-known.Width)
		m.Poly = W(known.Poly)
		bound, placed := bind(k, m), data[i%8:]
		for j, want := range prefixes(m, m.Init, placed, ns) {
			if got := bound.Update(m.Init, placed[:ns[j]]); got != want || bound.Tables.Lags != known.Lags {
				t.Fatalf("%+v: %d bytes: %x, want %x", m, ns[j], got, want)
			}
		}
	}
}

func TestModelWithoutASieve(t *testing.T) {
	r := reference.Random(9)
	for _, refIn := range []bool{false, true} {
		m := reference.RandomModel[uint32](r)
		for m.RefIn != refIn || tables.New(tables.Params[uint32](m)).Sieved != 0 {
			m = reference.RandomModel[uint32](r)
		}
		t.Run("", func(t *testing.T) { checkLengths(t, m, lengths(2400, 15), []int{0, 9}) })
	}
}

func TestCopy(t *testing.T) {
	ns := append(lengths(1700, 16), 1<<20+577)
	if !testing.Short() {
		ns = append(lengths(1700, 20), tables.Uncached, tables.Uncached+1000, tables.Uncached+1<<20+3)
	}
	data := reference.Bytes(reference.Random(4), ns[len(ns)-1])
	want := prefixes(reference.CRC32C, 5, data, ns)
	eachKernel(t, func(t *testing.T, k *Kernel) {
		buffer := at(0, len(data)+128)
		for i, n := range ns {
			for _, offset := range []int{0, 1 + i%63} {
				all := buffer[:offset+n+64]
				clear(all)
				got := k.Copy(5, all[offset:], data[:n])
				if got != want[i] || !bytes.Equal(all, slices.Concat(make([]byte, offset), data[:n], make([]byte, 64))) {
					t.Fatalf("%d bytes to offset %d: %08x, want %08x, or wrong bytes", n, offset, got, want[i])
				}
			}
		}
	})
}

func TestBlocks(t *testing.T) {
	data := reference.Bytes(reference.Random(5), 2<<20+100)
	for _, c := range [][2]int{
		{0, 1}, {5, 1}, {5, 9}, {100, 33}, {1000, 64}, {4096, 512}, {5000, 512}, {9000, 577}, {50000, 4096},
		{70000, 20001}, {len(data), 4099}, {len(data), 1<<20 + 1}, {10, 1<<31 - 1},
	} {
		p, blockSize := data[:c[0]], c[1]
		var want []uint32
		for block := range slices.Chunk(p, blockSize) {
			want = append(want, reference.CRC32C.Checksum(block))
		}
		want = append(want, 0) // which Blocks must leave
		whole := reference.CRC32C.Update(6, p)
		for _, k := range kernels {
			crcs := make([]uint32, len(want))
			if got := k.Blocks(6, p, blockSize, crcs); got != whole || !slices.Equal(crcs, want) {
				t.Errorf("%s: %d bytes in blocks of %d: %08x, want %08x, or wrong blocks", k.Name, len(p), blockSize, got, whole)
			}
		}
	}
}

func TestMany(t *testing.T) {
	r := reference.Random(10)
	data := reference.Bytes(r, 1<<20+5000)
	for _, c := range [][3]int{
		{0, 0, 1}, {1, 0, 1}, {200, 0, 70}, {150, 0, 3000}, {70, 512, 1}, {9, 1500, 1}, {65, 4096, 1}, {20, 8000, 600},
		{5, 16384, 1}, {12, 0, 40000}, {3, 1<<20 - 1, 3},
	} {
		count, least, spread := c[0], c[1], c[2]
		buffers, seeds, want := make([][]byte, count), make([]uint32, count), make([]uint32, count)
		for i := range buffers {
			if size := least + r.IntN(spread); size > 0 && i%17 != 16 {
				buffers[i] = data[r.IntN(len(data)-size):][:size]
			}
			seeds[i] = r.Uint32()
			want[i] = reference.CRC32C.Update(seeds[i], buffers[i])
		}
		for _, k := range kernels {
			crcs := slices.Clone(seeds)
			if k.Many(crcs, buffers); !slices.Equal(crcs, want) {
				t.Errorf("%s, %v: %08x, want %08x", k.Name, c, crcs, want)
			}
		}
	}
}

func TestChoose(t *testing.T) {
	for name, want := range map[string]string{"": kernels[0].Name, "unknown": kernels[0].Name, "table": "table"} {
		if got := Choose(name).Name; got != want {
			t.Errorf("Choose(%q) = %s, want %s", name, got, want)
		}
	}
}
