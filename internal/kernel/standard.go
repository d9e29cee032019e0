//go:build !(amd64 || arm64) || purego

package kernel

import (
	"hash/crc32"
	"runtime"
	"unsafe"

	"crc32c-ffi/internal/kernel/tables"
)

// On some architectures that have no assembly here, hash/crc32 has some. The kernel "stdlib"
// hands it the two polynomials that it knows, and is lags for the rest.
const (
	standardName   = "stdlib"
	standardIsFast = runtime.GOARCH == "s390x" || runtime.GOARCH == "ppc64le" || runtime.GOARCH == "loong64"
)

// standardTable returns nil for another polynomial.
func standardTable(route tables.Route) *crc32.Table {
	switch route {
	case tables.RouteCRC32C:
		return crc32.MakeTable(crc32.Castagnoli) // which makes it once
	case tables.RouteIEEE:
		return crc32.IEEETable
	}
	return nil
}

// standard advances a register. crc32.Update keeps nothing of p, but calls through a variable,
// so the compiler would move every caller's buffer to the heap if it could follow the pointer.
func standard(table *crc32.Table, register uint32, p []byte) uint32 {
	if hasChecker {
		willRead(p)
	}
	hidden := (*byte)(hide(unsafe.SliceData(p)))
	register = ^crc32.Update(^register, table, unsafe.Slice(hidden, len(p)))
	runtime.KeepAlive(p)
	return register
}
