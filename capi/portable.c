//go:build !(amd64 || arm64) || purego

/* The addresses of the exports in portable.go. */

#include "_cgo_export.h"

#define go_update_lsb go_update
#define go_update_msb go_update
#define POINT_AT_EXPORT(name, parameters, arguments) [ROUTINE_##name] = (routine)go_##name,

const routine crc32c_ffi_through_cgo[NUM_ROUTINES] = {ROUTINES(POINT_AT_EXPORT)};
