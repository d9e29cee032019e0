/* arm64 with MSVC, which cannot take the assembly: the CRC32 instructions, and PMULL. */

#if defined(MSVC) && defined(_M_ARM64) && !defined(_KERNEL_MODE)

#include <arm_neon.h>
#include <intrin.h>

#define HAS_INSTRUCTION
#define HAS_IEEE_INSTRUCTION
FEED_FUNCTION {
    const uint32_t crc = (uint32_t)state;
    if (size == 8) {
        return ieee ? __crc32d(crc, word) : __crc32cd(crc, word);
    } else if (size == 4) {
        return ieee ? __crc32w(crc, (uint32_t)word) : __crc32cw(crc, (uint32_t)word);
    }
    return ieee ? __crc32b(crc, (uint8_t)word) : __crc32cb(crc, (uint8_t)word);
}

#define HAS_LANES
#define LANES_TARGET
typedef uint8x16_t crc32c_ffi_lane;
#define crc32c_ffi_add veorq_u8
#define crc32c_ffi_lane_of(word) vcombine_u8(vcreate_u8(word), vcreate_u8(0))
#define crc32c_ffi_low_word(lane) vgetq_lane_u64(vreinterpretq_u64_u8(lane), 0)
#define LOAD_LANE(at) vld1q_u8(at)
#define STORE_LANE(at, lane) vst1q_u8(at, lane)
#define crc32c_ffi_swap_words(lane) vextq_u8(lane, lane, 8)
#define crc32c_ffi_reverse_lane(lane) vrev64q_u8(crc32c_ffi_swap_words(lane))
/* MSVC gives vmull_p64 other parameters than Arm specifies, so this uses only the one for high words. */
#define TIMES_HIGH(a, b) vreinterpretq_u8_p128(vmull_high_p64(vreinterpretq_p64_u8(a), vreinterpretq_p64_u8(b)))
FOLD_FUNCTION {
    return veorq_u8(veorq_u8(TIMES_HIGH(lane, by), addend),
                    TIMES_HIGH(crc32c_ffi_swap_words(lane), crc32c_ffi_swap_words(by)));
}

TIMES_FUNCTION { return TIMES_HIGH(crc32c_ffi_swap_words(lane), crc32c_ffi_swap_words(by)); }

__declspec(dllimport) int __stdcall IsProcessorFeaturePresent(unsigned long);

INLINE unsigned crc32c_ffi_ask_processor(void) {
    const unsigned long ask_crypto = 30, ask_crc32 = 31;
    return (IsProcessorFeaturePresent(ask_crc32) ? FEATURE_CRC : 0) |
           (IsProcessorFeaturePresent(ask_crypto) ? FEATURE_CLMUL : 0);
}

#endif
