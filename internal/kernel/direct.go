//go:build (amd64 || arm64) && !purego

package kernel

import (
	"runtime"
	"unsafe"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

// Go cannot preempt assembly, so long input is handed over in pieces.
const (
	piece = 1 << 20
	// copyPiece is long enough for the kernels to write around the cache.
	copyPiece = tables.Uncached + piece
)

// Entries is the address of each routine.
type Entries [roster.NumRoutines]uintptr

// Kernel is a set of assembly routines.
type Kernel struct {
	Name    string
	Entries Entries
}

func usable() []*Kernel {
	var kernels []*Kernel
	for _, listed := range roster.Usable(runtime.GOARCH, features()) {
		k := &Kernel{Name: listed.Name}
		for r := range roster.NumRoutines {
			k.Entries[r] = familyEntries(listed.Family(r))[r]
		}
		kernels = append(kernels, k)
	}
	return kernels
}

// call runs a routine with the given C arguments. A pointer must be converted
// to uintptr in the call expression itself, which keeps it alive and in place.
func call(entry, a, b, c, d, e, f uintptr) uint32

// callUpdate is call for the routines that checksum, with less to pass.
//
//go:noescape
func callUpdate(entry uintptr, crc uint32, size int, data *byte, t *tables.Tables) uint32

// preemptible does nothing, but begins with the stack check at which the
// scheduler and the garbage collector can stop a goroutine. Go leaves that
// check out of a function that calls no other.
//
//go:noinline
func preemptible() { nothing() }

//go:noinline
func nothing() {}

// Update extends crc by p.
func (k *Kernel) Update(t *tables.Tables, crc uint32, p []byte) uint32 {
	if len(p) > piece {
		return k.updateInPieces(t, crc, p)
	}
	return callUpdate(k.Entries[t.Route], crc, len(p), unsafe.SliceData(p), t)
}

func (k *Kernel) updateInPieces(t *tables.Tables, crc uint32, p []byte) uint32 {
	for ; len(p) > piece; p = p[piece:] {
		crc = k.Update(t, crc, p[:piece])
		preemptible()
	}
	return k.Update(t, crc, p)
}

// Copy copies src to dst and extends crc by it.
func (k *Kernel) Copy(crc uint32, dst, src []byte) uint32 {
	for len(src) > 0 {
		n := min(len(src), copyPiece)
		crc = call(k.Entries[roster.Copy], uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(&src[0])),
			uintptr(unsafe.Pointer(&dst[:n][0])), uintptr(unsafe.Pointer(CRC32C)), 0)
		dst, src = dst[n:], src[n:]
		preemptible()
	}
	return crc
}

// Blocks stores the CRC of each block of p, and extends crc by p.
func (k *Kernel) Blocks(crc uint32, p []byte, blockSize int, crcs []uint32) uint32 {
	if blockSize > piece {
		return k.blockByBlock(crc, p, blockSize, crcs)
	}
	for len(p) > 0 {
		n := min(len(p), piece/blockSize*blockSize)
		count := (n + blockSize - 1) / blockSize
		crc = call(k.Entries[roster.Blocks], uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(&p[0])),
			uintptr(blockSize), uintptr(unsafe.Pointer(&crcs[:count][0])), uintptr(unsafe.Pointer(CRC32C)))
		p, crcs = p[n:], crcs[count:]
		preemptible()
	}
	return crc
}

// AddZeros extends crc by n zero bytes.
func (k *Kernel) AddZeros(t *tables.Tables, crc uint32, n uint64) uint32 {
	return k.shift(roster.AddZeros, roster.ModelAddZeros, t, crc, n)
}

// RemoveZeros undoes AddZeros.
func (k *Kernel) RemoveZeros(t *tables.Tables, crc uint32, n uint64) uint32 {
	return k.shift(roster.RemoveZeros, roster.ModelRemoveZeros, t, crc, n)
}

func (k *Kernel) shift(crc32c, model roster.Routine, t *tables.Tables, crc uint32, n uint64) uint32 {
	if t.Route == roster.Update {
		return call(k.Entries[crc32c], uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(t)), 0, 0, 0)
	}
	return call(k.Entries[model], uintptr(unsafe.Pointer(t)), uintptr(crc), uintptr(n), 0, 0, 0)
}
