package crc

import (
	"os"

	"crc32c-ffi/internal/files"
)

// ErrFileChanged is wrapped by the error for a file that shrank or was
// overwritten while it was read.
var ErrFileChanged = files.ErrChanged

// FileOptions says how [ChecksumFile] reads. The zero value suits most callers.
type FileOptions struct {
	// Workers is the most goroutines that read a large file, with 256 KiB each. If it
	// is not positive, it is GOMAXPROCS, up to 8; but a file on a FUSE filesystem, such
	// as a mount of cloud storage, is then read in order by one.
	Workers int

	// PartSize, if positive, asks for the composite checksum of S3's multipart
	// uploads: the CRC of the big-endian CRCs of each so many bytes. The last part
	// may be short, and an empty file is one empty part.
	PartSize int64

	// Progress, if set, is called now and then on the caller's goroutine. expected is
	// 0 if it is unknown.
	Progress func(done, expected int64)
}

// ChecksumFile returns the CRC-32C and the size of all that is in a file, pipe or
// device, from its position to its end. On Linux it does not read the holes of a
// sparse file in ext4, XFS, Btrfs or tmpfs.
//
// A file that is appended to gives the CRC of a prefix. It is an error if the file
// shrinks meanwhile, or if bytes are overwritten after they were read. An overwrite
// goes unseen if the file also grows, or if its times do not change, as with some
// writes through a mapping.
func ChecksumFile(f *os.File, options FileOptions) (crc uint32, size int64, err error) {
	return castagnoli().ChecksumFile(f, options)
}

// ChecksumFile is the package's [ChecksumFile] for this model.
func (m *model[W]) ChecksumFile(f *os.File, options FileOptions) (crc W, size int64, err error) {
	method := files.Method{Model: files.NewModel[W]("", m), PartSize: max(0, options.PartSize)}
	sums, size, err := files.Read(f, files.Options{Workers: options.Workers, Progress: options.Progress}, method)
	if err != nil {
		return 0, 0, err
	}
	return W(sums[0].CRC), size, nil
}
