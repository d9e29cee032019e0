module crc32c-ffi

go 1.24.0

require (
	github.com/ebitengine/purego v0.10.2
	github.com/spf13/pflag v1.0.10
	golang.org/x/sys v0.41.0
	golang.org/x/term v0.40.0
	golang.org/x/text v0.34.0
)
