//go:build (amd64 || arm64) && !purego

package kernel

import (
	"runtime"
	"strconv"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/asm"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

// Go cannot preempt assembly, so long input is handed over in pieces.
const (
	piece = 1 << 20
	// copyPiece is long enough for the kernels to write around the cache.
	copyPiece = tables.Uncached + piece
	// batch is the most buffers that Many hands over at once.
	batch = 64
)

// Kernel is a set of assembly routines.
type Kernel struct {
	Name   string
	CRC32C CRC[uint32]

	listed             roster.Kernel
	copy, blocks, many uintptr
}

func usable() []roster.Kernel { return roster.Usable(runtime.GOARCH, features()) }

func load(listed roster.Kernel) *Kernel {
	k := &Kernel{Name: listed.Name, listed: listed}
	k.CRC32C = Bind(k, castagnoli)
	address := func(name string) uintptr { return Address[uint32](k, roster.Find(name)) }
	k.copy, k.blocks, k.many = address("copy"), address("blocks"), address("many")
	return k
}

// Address returns where one of the kernel's routines begins. W is the type of its CRC.
func Address[W gf2.Word](k *Kernel, r roster.Routine) uintptr {
	symbol := k.listed.Code(runtime.GOARCH, r).Symbol()
	if unsafe.Sizeof(W(0)) == 8 { // a constant, so the linker drops the other width
		return asm.Address64(symbol)
	}
	return asm.Address32(symbol)
}

// CRC is the routines that a kernel has for some tables.
type CRC[W gf2.Word] struct {
	Tables                        *tables.Tables[W]
	update, addZeros, removeZeros uintptr
}

// Bind joins a kernel to the tables of a CRC.
func Bind[W gf2.Word](k *Kernel, t *tables.Tables[W]) CRC[W] {
	model := "crc" + strconv.Itoa(gf2.Degree[W]()) + "_model_"
	algebra := model
	if t.Route == tables.RouteCRC32C {
		algebra = "crc32c_"
	}
	return CRC[W]{
		t, Address[W](k, roster.Serving(model + "update")[t.Route]),
		Address[W](k, roster.Serving(algebra + "add_zeros")[0]), Address[W](k, roster.Serving(algebra + "remove_zeros")[0]),
	}
}

// call runs a routine with the given C arguments, and with slots. A pointer must be
// converted to uintptr in the call expression itself, which keeps it alive and in place.
func call(entry, a, b, c, d, e, f uintptr) uint64

// callUpdate is call for the routines that checksum, with less to pass.
//
//go:noescape
func callUpdate(entry uintptr, crc uint64, size int, data *byte, t *tables.Common) uint64

// preemptible does nothing, but begins with the stack check at which the
// scheduler and the garbage collector can stop a goroutine. Go leaves that
// check out of a function that calls no other.
//
//go:noinline
func preemptible() { nothing() }

//go:noinline
func nothing() {}

// Update extends crc by p.
func (c *CRC[W]) Update(crc W, p []byte) W {
	if len(p) > piece {
		return c.updateInPieces(crc, p)
	}
	if hasChecker {
		willRead(p)
	}
	return W(callUpdate(c.update, uint64(crc), len(p), unsafe.SliceData(p), &c.Tables.Common))
}

func (c *CRC[W]) updateInPieces(crc W, p []byte) W {
	for ; len(p) > piece; p = p[piece:] {
		crc = c.Update(crc, p[:piece])
		preemptible()
	}
	return c.Update(crc, p)
}

// AddZeros extends crc by n zero bytes.
func (c *CRC[W]) AddZeros(crc W, n uint64) W {
	return W(call(c.addZeros, uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(c.Tables)), 0, 0, 0))
}

// RemoveZeros undoes AddZeros.
func (c *CRC[W]) RemoveZeros(crc W, n uint64) W {
	return W(call(c.removeZeros, uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(c.Tables)), 0, 0, 0))
}

// Copy copies src to dst and extends crc by it.
func (k *Kernel) Copy(crc uint32, dst, src []byte) uint32 {
	for len(src) > 0 {
		n := min(len(src), copyPiece)
		if hasChecker {
			willRead(src[:n])
			willWrite(dst[:n])
		}
		crc = uint32(call(k.copy, uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(&src[0])),
			uintptr(unsafe.Pointer(&dst[:n][0])), uintptr(unsafe.Pointer(castagnoli)), 0))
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
		if hasChecker {
			willRead(p[:n])
			willWrite(crcs[:count])
		}
		crc = uint32(call(k.blocks, uintptr(crc), uintptr(n), uintptr(unsafe.Pointer(&p[0])),
			uintptr(blockSize), uintptr(unsafe.Pointer(&crcs[:count][0])), uintptr(unsafe.Pointer(castagnoli))))
		p, crcs = p[n:], crcs[count:]
		preemptible()
	}
	return crc
}

// Many extends each CRC by its buffer.
func (k *Kernel) Many(crcs []uint32, buffers [][]byte) {
	var sizes [batch]int
	var starts [batch]*byte
	for len(buffers) > 0 {
		count := 0
		for left := piece; count < min(batch, len(buffers)) && len(buffers[count]) <= left; count++ {
			sizes[count], starts[count] = len(buffers[count]), unsafe.SliceData(buffers[count])
			left -= sizes[count]
			if hasChecker {
				willRead(buffers[count])
			}
		}
		if count == 0 { // the next is more than a piece by itself
			crcs[0], count = k.CRC32C.Update(crcs[0], buffers[0]), 1
		} else {
			if hasChecker {
				willWrite(crcs[:count])
			}
			call(k.many, uintptr(count), uintptr(unsafe.Pointer(&sizes)), uintptr(unsafe.Pointer(&starts)),
				uintptr(unsafe.Pointer(&crcs[:count][0])), uintptr(unsafe.Pointer(castagnoli)), 0)
		}
		crcs, buffers = crcs[count:], buffers[count:]
		preemptible()
	}
}
