package kernel

import "unsafe"

// The checkers that -race, -asan and -msan build in cannot see into assembly, so they are told
// of the memory that it will use. Each has a file checker_*.go. Callers test hasChecker first,
// so that a build with none does not even compute the arguments.

func willRead[T byte | uint32](s []T) {
	if len(s) > 0 {
		markRead(hide(&s[0]), len(s)*int(unsafe.Sizeof(s[0])))
	}
}

func willWrite[T byte | uint32](s []T) { //nolint:unused // in a build without assembly
	if len(s) > 0 {
		markWrite(hide(&s[0]), len(s)*int(unsafe.Sizeof(s[0])))
	}
}

// hide returns the same address, by a way that the compiler cannot follow. A checker keeps
// nothing, but the compiler does not know that, and would move every caller's buffer to the heap.
// No check may be compiled in, since a call could move the stack while the address is a number.
//
//go:nocheckptr
//go:norace
func hide[T any](p *T) (hidden unsafe.Pointer) {
	*(*uintptr)(unsafe.Pointer(&hidden)) = uintptr(unsafe.Pointer(p))
	return hidden
}
