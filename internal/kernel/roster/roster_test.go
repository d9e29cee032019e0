package roster

import (
	"strings"
	"testing"
)

func TestRanking(t *testing.T) {
	const (
		plain    = "slice8 table bitwise"
		serials  = "serial " + plain
		haswell  = CRC | CLMUL | AVX2
		narrow   = "fused128 braid fold128 " + serials
		middling = "fused256 fused128 fold256 braid fold128 " + serials
	)
	for _, c := range []struct {
		processor, arch string
		have            Features
		want            string
	}{
		{"Core 2", "amd64", 0, plain},
		{"Nehalem", "amd64", CRC, serials},
		{"Westmere, Sandy Bridge, or no XSAVE", "amd64", CRC | CLMUL, "braid fused128 fold128 " + serials},
		{"Haswell", "amd64", haswell, narrow},
		{"Zen 2", "amd64", haswell | AMD, narrow},
		{"Skylake-X", "amd64", haswell | AVX512, narrow},
		{"Alder Lake", "amd64", haswell | VPCLMUL, middling},
		{"Zen 3", "amd64", haswell | VPCLMUL | AMD, middling},
		{"Ice Lake", "amd64", haswell | VPCLMUL | AVX512 | GFNI, "fold512 fused512 " + middling},
		{"Zen 4", "amd64", haswell | VPCLMUL | AVX512 | GFNI | AMD, "fused512 fold512 " + middling},
		{"Zen 4 guest without GFNI", "amd64", haswell | VPCLMUL | AVX512 | AMD, "fold512 " + middling},
		{"a guest without SSE4.2", "amd64", ^CRC, plain},
		{"a guest without PCLMULQDQ", "amd64", ^CLMUL, serials},
		{"bare ARMv8.0", "arm64", 0, plain},
		{"Raspberry Pi 4", "arm64", CRC, serials},
		{"Neoverse N1", "arm64", CRC | CLMUL, "fused128 fold128 braid " + serials},
	} {
		var names []string
		for _, k := range Usable(c.arch, c.have) {
			names = append(names, k.Name)
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.processor, got, c.want)
		}
	}
}
