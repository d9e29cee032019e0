package files

import (
	"errors"
	"io"
	"syscall"
)

// A file that was opened with O_DIRECT takes only reads of whole blocks, into a buffer that is
// aligned, as one of ReadSize is. It refuses any other with EINVAL. That read is then made
// again with the blocks around it, so other files pay nothing.

// largestBlock is a multiple of every size of block that Linux has.
const largestBlock = 64 << 10

// readAt returns from 1 to most bytes at an offset from the start, or an error.
func (r *reader) readAt(buffer *[ReadSize]byte, offset, most int64) ([]byte, error) {
	p := buffer[:min(most, ReadSize)]
	n, err := r.file.ReadAt(p, r.start+offset)
	if n == len(p) {
		return p, nil
	}
	if !errors.Is(err, syscall.EINVAL) {
		return nil, err
	}
	p, err = r.readBlocks(buffer, offset)
	return p[:min(most, int64(len(p)))], err
}

// readNext reads at the file's position, which is that offset from the start.
func (r *reader) readNext(buffer *[ReadSize]byte, offset int64) ([]byte, error) {
	n, err := r.file.Read(buffer[:])
	if !r.sized || !errors.Is(err, syscall.EINVAL) {
		return buffer[:n], err
	}
	p, err := r.readBlocks(buffer, offset)
	if err == nil {
		_, err = r.file.Seek(int64(len(p)), io.SeekCurrent)
	}
	return p, err
}

// readBlocks fills the buffer from the start of a block, and returns the bytes from the offset on.
func (r *reader) readBlocks(buffer *[ReadSize]byte, offset int64) ([]byte, error) {
	place := r.start + offset
	unwanted := place % largestBlock
	n, err := r.file.ReadAt(buffer[:], place-unwanted)
	if int64(n) <= unwanted {
		return nil, err
	}
	return buffer[unwanted:n], nil
}
